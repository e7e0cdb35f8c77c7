"""The dashboard's items about what is missing: figures, readings and whole days."""

import datetime as dt
import itertools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from django.db.models import Count, Max, Min

from compliance import wording
from compliance.attention import Item, Level
from compliance.deviations.findings import GAP
from compliance.overview.survey import Survey
from compliance.wording import counted, link
from rulebook.chemistry.amounts import needs
from rulebook.engine.results import Flag, Status

_LISTED = 5  # the rest are counted
_DAYS_LISTED = 3
_NOTES_READ = 60
_LONGEST_TITLE = 90


@dataclass
class _Hole:
    """The results that wait for one thing: a device's readings, a material's figures, or what their note says."""

    device: str
    material: str
    note: str  # the latest, where it is neither
    title: str = ""  # of the latest result
    check: str = ""
    count: int = 0
    first: dt.date = dt.date.max
    last: dt.date = dt.date.min
    needs: dict[str, None] = field(default_factory=dict)


class _Materials:
    def __init__(self, survey: Survey) -> None:
        self._plant = survey.plant
        self.ids = {row.material: row.id for row in survey.plant.materials}

    def needed_by(self, note: str, day: dt.date) -> tuple[str, list[str]]:
        """The first material whose own requests for a figure the note passes on, and those requests."""
        for name in (name for name in self.ids if name in note):
            product = self._plant.product_on(name, day)
            if passed_on := [need for need in needs(*product.per_gal, *product.per_lb) if need in note]:
                return name, passed_on
        return "", []


def _holes(survey: Survey, materials: _Materials) -> tuple[list[_Hole], int]:
    """The latest first, and how many results wait for something else. Only the latest notes are looked into."""
    unknown = survey.results.filter(status=Status.INCOMPLETE)
    names = ("rule", "check_name", "line", "group", "flags", "note")
    by_note = unknown.values(*names).annotate(results=Count("pk"), first=Min("end"), last=Max("end"))
    notes = list(
        by_note.order_by("-last", "note").values_list(*names, "results", "first", "last", named=True)[:_NOTES_READ]
    )
    unread = unknown.count() - sum(row.results for row in notes) if len(notes) == _NOTES_READ else 0
    holes: dict[tuple[str, str, str], _Hole] = {}
    latest_note: dict[tuple[str, ...], str] = {}  # the windows of one limit word the same hole in many ways
    for row in notes:
        _, check, line, _, flags, note, count, first, last = row
        device = line if check == GAP else ""
        if not device and Flag.MONITORING_GAP in flags.split() and (set_up := survey.plant.line_on(line, last)):
            device = set_up.device
        material, asked = ("", []) if device else materials.needed_by(note, min(last, survey.today))
        about = (device, material, "" if device or material else latest_note.setdefault(row[:4], note))
        hole = holes.setdefault(about, _Hole(*about, wording.title_of(row), check))
        hole.count, hole.first, hole.last = hole.count + count, min(hole.first, first), max(hole.last, last)
        hole.needs |= dict.fromkeys(asked)
    # An older gap is a deviation, and is listed as one until it is explained.
    return [hole for hole in holes.values() if not hole.device or hole.last >= survey.since], unread


def incomplete_results(survey: Survey) -> Iterator[Item]:
    facility, materials = survey.facility, _Materials(survey)
    holes, unread = _holes(survey, materials)
    for hole in holes[:_LISTED]:
        when = f" ({wording.days(hole.first, hole.last)})" if hole.last <= survey.today else ""
        title, advice = hole.note, f"{counted(hole.count, 'result')} cannot be judged{when}."
        url = link(facility, "results", status="incomplete", search=hole.material, check=hole.note and hole.check)
        if hole.device:
            title = f"{hole.device} has gaps in its readings"
            advice += " Add the readings, or log the paper chart as checked."
            url = link(facility, "results", check=GAP, line=hole.device)
        elif hole.material:
            title, advice = f"{hole.material} lacks data", " ".join([*hole.needs, advice])
        elif not 0 < len(hole.note) <= _LONGEST_TITLE:
            title, advice = f"{hole.title} is incomplete", f"{hole.note} {advice}".strip()
        yield Item(
            level=Level.UNKNOWN,
            title=title,
            advice=advice,
            url=url,
            action="Open the material" if hole.material else "",
            action_url=facility.url("material", materials.ids[hole.material]) if hole.material else "",
            count=hole.count,
            thing="result",
        )
    if rest := unread + sum(hole.count for hole in holes[_LISTED:]):
        title, url = f"{counted(rest, 'more result')} cannot be judged", link(facility, "results", status="incomplete")
        yield Item(level=Level.UNKNOWN, title=title, url=url, count=rest, thing="result")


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
            thing="day",
        )


def missing_days(survey: Survey) -> Iterator[Item]:
    yield from itertools.islice(missing_day_items(survey), _DAYS_LISTED)
    if rest := survey.logbook.missing()[:-_DAYS_LISTED]:
        yield Item(
            level=Level.UNKNOWN,
            title=f"{counted(len(rest), 'earlier working day')} with no entry",
            advice=f"{wording.days(rest[0].day, rest[-1].day)}. A day is not idle until someone says so.",
            url=survey.facility.url("missing-days"),
            count=len(rest),
            thing="day",
        )


def lumped_months(survey: Survey) -> Iterator[Item]:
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
            count=len(found),
            thing="month",
        )
