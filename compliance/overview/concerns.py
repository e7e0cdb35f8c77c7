"""What needs attention at a facility."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from django.db.models import Count, Max, Min

from compliance import attention, wording
from compliance.attention import Item, Kind, Level
from compliance.deviations.findings import GAP
from compliance.deviations.listing import State, entered
from compliance.overview import doubts
from compliance.overview.crossings import crossings
from compliance.overview.limits import Position, is_advice, rows_of
from compliance.overview.survey import Survey
from compliance.wording import Judged, counted, link
from facilities.services.inspections import overdue_inspections
from rulebook import catalog
from rulebook.engine.monitoring.day import HAS_GAP
from rulebook.engine.results import Status
from rulebook.rules.missouri.tables import KEY as MISSOURI

_LISTED = 5  # of one sort; the rest are counted
_DAYS_LISTED = 3
_ADVICE = "Missouri's rule is not known to apply, so this opens no deviation."


def concerns(survey: Survey) -> list[Item]:
    """Worst first."""
    items = [item for source in _OWN_SOURCES for item in source(survey)]
    items += [item for source in attention.SOURCES for item in source(survey.facility, survey.today)]
    return sorted(items, key=lambda item: item.level)


def _headline(result: Judged) -> str:
    return f"{wording.title_of(result)}: {wording.period_of(result)}"


def _fails(survey: Survey) -> Iterator[Item]:
    facility = survey.facility
    is_explained = survey.is_explained
    unexplained = survey.deviations.filter(~is_explained)
    listed = list(unexplained[: _LISTED + 1])
    open_now = {(each.check_name, each.line, each.group) for each in listed[:_LISTED] if each.end >= survey.today}
    running = [
        each.result
        for each in survey.positions
        if each.result.status == Status.FAIL
        and (not each.result.final or each.result.end >= survey.today)
        and not each.advice
        and each.series not in open_now
    ]
    for result in running[:_LISTED]:
        mendable = "The period is not over yet." if result.end >= survey.today else "The window is not whole yet."
        advice = f"{wording.against_limit(result)} {'It is still over.' if result.final else mendable}"
        yield Item(level=Level.FAIL, title=_headline(result), advice=advice, url=facility.url("working", result.key))
    if rest := running[_LISTED:]:
        url = link(facility, "results", status="fail", first=survey.since)
        yield Item(level=Level.FAIL, title=f"{counted(len(rest), 'more result')} failing now", url=url)
    for each in listed[:_LISTED]:
        yield Item(
            level=Level.FAIL,
            title=_headline(each),
            advice=f"{wording.against_limit(each)} Deviation D-{each.number} needs its cause and corrective action.",
            url=facility.url("deviation", f"D-{each.number}"),
            action="Explain",
        )
    if len(listed) > _LISTED:
        title = f"{counted(unexplained.count() - _LISTED, 'earlier deviation')} with no explanation"
        yield Item(level=Level.FAIL, title=title, url=link(facility, "deviations", state="unexplained"))
    if explained := survey.deviations.filter(is_explained, end__gte=survey.since).count():
        title = f"{counted(explained, 'explained deviation')} in the last five weeks"
        yield Item(level=Level.NOTE, title=title, advice="For the next report.", url=facility.url("deviations"))


def _entered(survey: Survey) -> Iterator[Item]:
    for each, _ in entered(survey.facility):
        if each.state == State.UNEXPLAINED:
            yield Item(
                level=Level.FAIL,
                title=f"{each.title}: {wording.days(each.start, each.end)}",
                advice=f"Deviation {each.label} needs its cause and corrective action.",
                url=survey.facility.url("deviation", each.label),
                action="Explain",
            )


def _advice(survey: Survey) -> Iterator[Item]:
    if not survey.standing.not_applying():
        return
    failed = survey.results.filter(status=Status.FAIL, rule=MISSOURI, end__gte=survey.since).order_by("-end")
    if rows := [row for row in rows_of(failed) if is_advice(survey.standing, row)]:
        yield Item(
            level=Level.WARNING,
            title=f"Advice only: {counted(len(rows), 'result')} over a Missouri limit in the last five weeks",
            advice=f"The latest is {_headline(rows[0])}. {_ADVICE}",
            url=link(survey.facility, "results", status="fail", first=survey.since),
            action="It applies",
            action_url=link(survey.facility, "record-add", "approvals", subject="rule-applies", rule=MISSOURI),
        )


def _incomplete(survey: Survey) -> Iterator[Item]:
    """Gathered by what is to be supplied: a note names the material, line or device first."""
    facility = survey.facility
    unknown = survey.results.filter(status=Status.INCOMPLETE)
    notes = unknown.values_list("check_name", "line", "note").annotate(Count("pk"), Min("end"), Max("end"))
    materials = {row.material: row.id for row in survey.plant.materials}
    gathered = defaultdict(list)
    for check, line, note, *span in notes:
        named = note.partition(": ")[0]
        device = line if check == GAP else named.removesuffix(HAS_GAP) if named.endswith(HAS_GAP) else ""
        gathered[bool(device), device or (named if named in materials else note)].append((note, *span))
    latest_first = sorted(gathered.items(), key=lambda pair: max(row[3] for row in pair[1]), reverse=True)
    listed = 0
    for (gap, subject), rows in latest_first:
        count, first, last = sum(row[1] for row in rows), min(row[2] for row in rows), max(row[3] for row in rows)
        if gap and last < survey.since:
            continue  # it is a deviation, and is listed as one until it is explained
        if (listed := listed + 1) > _LISTED:
            url = link(facility, "results", status="incomplete")
            yield Item(level=Level.UNKNOWN, title="More results are incomplete", url=url)
            return
        when = f" ({wording.days(first, last)})" if last <= survey.today else ""
        held_up = f"{counted(count, 'result')} cannot be judged{when}."
        if gap:
            yield Item(
                level=Level.UNKNOWN,
                title=f"{subject} has gaps in its readings",
                advice=f"{held_up} Add the readings, or log the paper chart as checked.",
                url=link(facility, "results", check=GAP, line=subject),
            )
        elif subject in materials:
            needs = re.findall(rf"{re.escape(subject)}: (.+?\.)(?= |$)", " ".join(row[0] for row in rows))
            yield Item(
                level=Level.UNKNOWN,
                title=f"{subject} lacks data",
                advice=" ".join([*(need[0].upper() + need[1:] for need in dict.fromkeys(needs)), held_up]),
                url=link(facility, "results", status="incomplete", search=subject),
                action="Open the material",
                action_url=facility.url("material", materials[subject]),
            )
        else:
            url = link(facility, "results", status="incomplete", search=subject[:100])
            yield Item(level=Level.UNKNOWN, title=subject or "Some results are incomplete", advice=held_up, url=url)


def missing_day_items(survey: Survey) -> Iterator[Item]:
    """The latest first."""
    for day, lines in reversed(survey.logbook.missing()):
        yield Item(
            level=Level.UNKNOWN,
            title=f"No entry for {day:%A}, {wording.days(day, day)}",
            advice=f"{', '.join(lines)}: log what was used, or declare the day idle.",
            url=survey.facility.url("day", day),
            idle=tuple(f"{day} {line}" for line in lines),
            key=str(day),
        )


def _missing_days(survey: Survey) -> Iterator[Item]:
    missing = survey.logbook.missing()
    yield from (item for _, item in zip(range(_DAYS_LISTED), missing_day_items(survey), strict=False))
    if rest := missing[:-_DAYS_LISTED]:
        yield Item(
            level=Level.UNKNOWN,
            title=f"{counted(len(rest), 'earlier working day')} with no entry",
            advice=f"{wording.days(rest[0].day, rest[-1].day)}. A day is not idle until someone says so.",
            url=survey.facility.url("missing-days"),
        )


def _lumped(survey: Survey) -> Iterator[Item]:
    months = defaultdict(list)
    for month, line in survey.logbook.lumped():
        months[line].append(month)
    for line, found in months.items():
        others = f" and {counted(len(found) - 1, 'earlier month')}" if found[1:] else ""
        yield Item(
            level=Level.UNKNOWN,
            title=f"{line}: the usage of {found[-1]:%B %Y}{others} stands on one day",
            advice="Its rule needs daily volumes. Enter each day's usage, or declare the other days idle.",
            url=link(survey.facility, "missing-days", line=line, first=found[0]),
        )


def _unjudged(survey: Survey) -> Iterator[Item]:
    """With nothing to judge, nothing fails. That must not read as a pass."""
    url = survey.facility.url
    if not survey.logbook.has_entries:
        advice = "Set up the lines and materials, then log or import what was used."
        title, page = "No usage is on record yet", url("records", "usage")
        yield Item(level=Level.UNKNOWN, title=title, advice=advice, url=page, action="Set up", action_url=url("setup"))
    elif not survey.positions and not survey.results.exists():
        advice = "Give a line its rule, or enter the permit's limits."
        yield Item(level=Level.UNKNOWN, title="No limit applies to the usage", advice=advice, url=url("rules"))


def _near(position: Position, survey: Survey) -> bool:
    running = position.result.end >= survey.today or (survey.today - position.result.end).days == 1
    within = position.result.status in (Status.PASS, Status.BELOW)
    return position.is_cap and running and within and (position.percent or 0) >= survey.threshold


def _caps(survey: Survey) -> Iterator[Item]:
    for position in survey.positions:
        if _near(position, survey):
            result = position.result
            name = "Missouri's threshold" if result.check_name == "applicability" else wording.title_of(result)
            yield Item(
                level=Level.WARNING,
                title=f"{name}: {position.percent}% used",
                advice=f"{wording.period_of(result)}: {wording.against_limit(result)}",
                url=survey.facility.url("working", result.key),
                alert=Kind.THRESHOLD,
                key=result.key,
            )


def _excursions(survey: Survey) -> Iterator[Item]:
    recent = survey.results.filter(status=Status.REVIEW, end__gte=survey.since)
    for device, count, last in recent.values_list("line").annotate(Count("pk"), Max("end")):
        yield Item(
            level=Level.WARNING,
            title=f"{device}: {counted(count, 'excursion')} in the last five weeks",
            advice=f"The latest was on {wording.days(last, last)}. Excursions go on record; look for the cause.",
            url=link(survey.facility, "results", status="review", line=device, first=survey.since),
        )


def _paperwork(survey: Survey) -> Iterator[Item]:
    facility = survey.facility
    for each in overdue_inspections(facility, survey.today):
        yield Item(
            level=Level.UNKNOWN,
            title="An inspection is overdue",
            advice=f"{each.name}. It was due by {wording.days(each.due, each.due)}.",
            url=facility.url("inspections"),
            action="Record it",
            action_url=each.url,
        )
    for (subject, rule, line), notice in catalog.absent_references(survey.plant, survey.today).items():
        back = facility.url("dashboard")
        yield Item(
            level=Level.NOTE,
            title=notice.removesuffix("."),
            advice="It changes no figure, but an inspector may ask for it.",
            url=facility.url("rules"),
            action="Add it",
            action_url=link(facility, "record-add", "approvals", subject=subject, rule=rule, line=line, next=back),
        )


_OWN_SOURCES: tuple[Callable[[Survey], Iterable[Item]], ...] = (
    *(_fails, _entered, _incomplete, _missing_days, _lumped, _unjudged),
    *(crossings, _caps, _advice, _excursions, _paperwork),
    *(doubts.contradictory_figures, doubts.unused_limits, doubts.claimed_exemptions),
)
