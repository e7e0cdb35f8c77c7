"""What needs attention at a facility."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from django.db.models import Count

from compliance import attention, wording
from compliance.attention import Item, Kind, Level
from compliance.deviations.listing import Explanations
from compliance.models import ChangedResult
from compliance.overview import missing, suspect_records
from compliance.overview.crossings import crossings
from compliance.overview.limits import Position, rows_of
from compliance.overview.survey import Survey
from compliance.overview.unchecked import unchecked
from compliance.wording import Judged, counted, link
from facilities.services.inspections import overdue_inspections
from rulebook import catalog
from rulebook.engine import checks
from rulebook.engine.results import Status
from rulebook.rules.registry import RULES

_LISTED = 5  # of one sort; the rest are counted


def concerns(survey: Survey, own: Sequence[Item] | None = None) -> list[Item]:
    """Worst first. `own` is what `own_concerns` gave, if the caller has kept that."""
    wired = (item for source in attention.SOURCES for item in source(survey.facility, survey.today))
    return sorted([*(own_concerns(survey) if own is None else own), *wired], key=lambda item: item.level)


def own_concerns(survey: Survey) -> list[Item]:
    """These follow from the journal, the results and today's date alone."""
    return [item for source in _OWN_SOURCES for item in source(survey)]


def _headline(result: Judged) -> str:
    return f"{wording.title_of(result)}: {wording.period_of(result)}"


def _upgrades(survey: Survey) -> Iterator[Item]:
    unseen = ChangedResult.of(survey.facility).filter(upgrade__compared=True, upgrade__seen_at=None)
    for upgrade, count in unseen.values_list("upgrade").annotate(Count("pk")).order_by("upgrade"):
        yield Item(
            level=Level.WARNING,
            title=f"An upgrade of VOC Ledger changed {counted(count, 'earlier result')}",
            advice="Your records are as they were. See what came out differently, and why.",
            url=link(survey.facility, "upgrade", upgrade=upgrade),
            action="See what changed",
            alert=Kind.REVIEW,
            key=f"upgrade {upgrade}",
        )


def _failing_now(survey: Survey) -> Iterator[Item]:
    """Limits that are exceeded in a period that is not over, and are not listed as an open deviation."""
    facility = survey.facility
    over = [
        each
        for each in survey.positions
        if each.result.status == Status.FAIL and not each.advice
        if not each.result.final or each.result.end >= survey.today
    ]
    if not over:
        return
    listed = set(survey.open_deviations.filter(end__gte=survey.today).values_list("series", flat=True))
    running = [each.result for each in over if each.series not in listed]
    for result in running[:_LISTED]:
        mendable = "The period is not over yet." if result.end >= survey.today else "The window is not whole yet."
        advice = f"{wording.against_limit(result)} {'It is still over.' if result.final else mendable}"
        url = facility.url("working", result.key)
        yield Item(level=Level.FAIL, title=_headline(result), advice=advice, url=url, thing="limit")
    if rest := len(running[_LISTED:]):
        url = link(facility, "results", status="fail", first=survey.since)
        title = f"{counted(rest, 'more result')} failing now"
        yield Item(level=Level.FAIL, title=title, url=url, count=rest, thing="limit")


def _deviations(survey: Survey) -> Iterator[Item]:
    facility = survey.facility
    listed = list(survey.open_deviations[: _LISTED + 1])
    for each in listed[:_LISTED]:
        ongoing = bool(each.lasts_until and each.lasts_until > survey.today)
        wanted = "lasts until this is done" if ongoing else "needs its cause and corrective action"
        yield Item(
            level=Level.FAIL,
            title=_headline(each),
            advice=f"{wording.against_limit(each)} Deviation D-{each.number} {wanted}.",
            url=facility.url("deviation", f"D-{each.number}"),
            action="Open" if ongoing else "Explain",
            thing="deviation",
        )
    if len(listed) > _LISTED:
        rest, url = survey.open_deviations.count() - _LISTED, link(facility, "deviations", state="open")
        title = f"{counted(rest, 'earlier deviation')} still open"
        yield Item(level=Level.FAIL, title=title, url=url, count=rest, thing="deviation")
    for entered in survey.entered_unexplained:
        yield Item(
            level=Level.FAIL,
            title=f"{entered.title}: {wording.days(entered.start, entered.end)}",
            advice=f"Deviation {entered.label} needs its cause and corrective action.",
            url=facility.url("deviation", entered.label),
            action="Explain",
            thing="deviation",
        )
    if done := survey.explained_deviations.filter(end__gte=survey.since).count():
        yield Item(
            level=Level.NOTE,
            title=f"{counted(done, 'explained deviation')} in the last five weeks",
            advice="They go in the next report.",
            url=facility.url("deviations"),
            count=done,
            thing="explained deviation",
        )


def _advice(survey: Survey) -> Iterator[Item]:
    for rule in survey.thresholds.not_reached():
        failed = survey.results.filter(status=Status.FAIL, rule=rule, end__gte=survey.since).order_by("-end")
        if rows := [row for row in rows_of(failed) if survey.thresholds.is_advice(row)]:
            called = RULES[rule].called
            yield Item(
                level=Level.WARNING,
                title=f"Advice only: {counted(len(rows), 'result')} over a limit of {called} in the last five weeks",
                advice=f"The latest is {_headline(rows[0])}. The rule is not known to apply, so none is a deviation.",
                url=link(survey.facility, "results", status="fail", first=survey.since),
                action="It applies",
                action_url=link(survey.facility, "record-add", "approvals", subject="rule-applies", rule=rule),
                count=len(rows),
                thing="result",
            )


def _near(position: Position, survey: Survey) -> bool:
    within = position.result.status in (Status.PASS, Status.BELOW)
    running = position.is_cap and position.is_running(survey.today)
    return running and within and (position.percent or 0) >= survey.threshold


def _caps(survey: Survey) -> Iterator[Item]:
    for position in survey.positions:
        if _near(position, survey):
            result = position.result
            yield Item(
                level=Level.WARNING,
                title=f"{wording.title_of(result)}: {position.percent}% used",
                advice=f"{wording.period_of(result)}: {wording.against_limit(result)}",
                url=survey.facility.url("working", result.key),
                alert=Kind.THRESHOLD,
                key=result.key,
            )


def _to_review(survey: Survey) -> Iterator[Item]:
    """An excursion leaves the list once it has its cause. Anything else stays for as long as it is the latest."""
    facility = survey.facility
    recent = rows_of(survey.results.filter(status=Status.REVIEW, end__gte=survey.since).order_by("-end", "-start_time"))
    older = [each.result for each in survey.positions if each.result.status == Status.REVIEW]
    rows = recent + [row for row in older if row.end < survey.since]
    if not rows:
        return
    explanations, gathered = Explanations(facility, min(row.start for row in rows)), defaultdict(list)
    for row in rows:
        if not explanations.all_of(row):
            gathered[row.check_name, row.line].append(row)
    for (check, line), (latest, *earlier) in gathered.items():
        count, url = len(earlier) + 1, facility.url("working", latest.key)
        if wording.check_of(latest).kind is checks.Kind.DEVICE:
            title, thing = f"{line}: {counted(count, 'excursion')} in the last five weeks with no cause", "excursion"
            advice = f"The latest was on {wording.days(latest.end, latest.end)}. Say why, and what was done about it."
        else:
            title, thing = f"{wording.check_of(latest).title}: {counted(count, 'result')} to review", "result"
            advice = f"{wording.subject_of(latest)}, {wording.period_of(latest)}. {latest.note}"
        yield Item(
            level=Level.WARNING,
            title=title,
            advice=advice,
            url=link(facility, "results", status="review", check=check, line=line) if earlier else url,
            action="Give the cause",
            action_url=url,
            count=count,
            thing=thing,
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
            thing="inspection",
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
    *(_failing_now, _deviations, missing.incomplete_results, missing.missing_days, missing.lumped_months, unchecked),
    *(_upgrades, crossings, _caps, _advice, _to_review, _paperwork),
    *(suspect_records.contradictory_figures, suspect_records.unused_limits, suspect_records.claimed_exemptions),
)
