"""The permits that a facility holds, and what allows each of its lines to run."""

import datetime as dt
from collections.abc import Iterator
from typing import NamedTuple

from compliance import wording
from compliance.attention import Item, Kind, Level
from compliance.engine.inputs import plant_of
from compliance.permit.describing import day_in_words
from facilities.forms.conditions import renewal_name
from facilities.models import Facility
from facilities.models.permits import LinePermit, Permit
from materials.models import Usage
from rulebook.dates import covers, start_of
from rulebook.engine.plant import Plant
from rulebook.rules.permit.deadlines import DueDate, timetables
from rulebook.rules.permit.records import Attestation, TextCondition
from rulebook.words import name_key

IN_USE_DAYS = 365  # a line counts as in use for this long after an entry
_ATTEST_FROM_MONTH = 12


class Held(NamedTuple):
    permit: Permit
    renewal: DueDate | None
    expired: bool


def permits_held(facility: Facility, plant: Plant, today: dt.date) -> list[Held]:
    permits = list(Permit.current(facility).order_by("permit"))
    due_dates = (due for timetable in timetables(plant, today) for due in timetable.due_dates) if permits else ()
    latest = {name_key(due.obligation.name): due for due in due_dates}
    return [
        Held(permit, latest.get(name_key(renewal_name(permit.permit))), (permit.expires or dt.date.max) < today)
        for permit in permits
    ]


def line_coverage(facility: Facility, plant: Plant, today: dt.date) -> dict[str, list[LinePermit]]:
    """Each line that is set up, with its permits or its exemption in force today."""
    lines: dict[str, list[LinePermit]] = {line.line: [] for line in plant.lines_on(today)}
    for row in LinePermit.current(facility).order_by("id"):
        if row.line in lines and covers(row, today):
            lines[row.line].append(row)
    return dict(sorted(lines.items(), key=lambda pair: pair[0].casefold()))


def permit_items(facility: Facility, today: dt.date) -> Iterator[Item]:
    """For the dashboard: lines in use with no permit or exemption, permits that lapse, and attestations due."""
    plant, page = plant_of(facility), facility.url("permit")
    coverage = line_coverage(facility, plant, today)
    if bare := [line for line, rows in coverage.items() if not rows]:
        used = Usage.current(facility).filter(line__in=bare, date__gte=today - dt.timedelta(days=IN_USE_DAYS))
        if lines := sorted(used.values_list("line", flat=True).distinct()):
            yield Item(
                level=Level.WARNING,
                title=f"{wording.counted(len(lines), 'line')} in use with no permit or exemption on record",
                advice=f"Name the permit or the exemption of {', '.join(lines)}.",
                url=f"{page}#lines",
                count=len(lines),
                thing="line",
            )
    relied_on = {row.permit for rows in coverage.values() for row in rows}
    for permit, renewal, expired in permits_held(facility, plant, today):
        if not permit.expires or (expired and permit.permit not in relied_on):
            continue
        if expired:
            applied = renewal is not None and renewal.met
            yield Item(
                level=Level.NOTE if applied else Level.WARNING,
                title=f"Permit {permit.permit} expired on {day_in_words(permit.expires)}",
                advice="Enter the renewed permit when it comes." if applied else "Lines still run under it.",
                url=f"{page}#permits",
                alert=None if applied else Kind.DEADLINE,
                key=f"permit-expired/{permit.permit}/{permit.expires}",
            )
        elif renewal is None:
            yield Item(
                level=Level.NOTE,
                title=f"Permit {permit.permit} has no renewal deadline",
                advice=f"It expires on {day_in_words(permit.expires)}. Enter the date by which you must apply.",
                url=f"{page}#permits",
            )
    yield from _attestations_due(plant, today, page)


def _attestations_due(plant: Plant, today: dt.date, page: str) -> Iterator[Item]:
    """Once the year has ended, each one that is lacking is an incomplete result instead."""
    given = {name_key(row.condition) for row in plant.rows(Attestation) if row.year == today.year}
    conditions = (row for row in plant.rows(TextCondition) if start_of(row) <= today <= (row.until or today))
    if today.month >= _ATTEST_FROM_MONTH and (
        due := [row.name for row in conditions if name_key(row.name) not in given]
    ):
        yield Item(
            level=Level.DUE,
            title=f"{wording.counted(len(due), 'permit condition')} to attest for {today.year}",
            advice=", ".join(due),
            url=page,
            alert=Kind.DEADLINE,
            key=f"attestations/{today.year}",
            count=len(due),
            thing="condition",
        )
