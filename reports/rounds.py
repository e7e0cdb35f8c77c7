"""How the checklists that a permit asks for were kept in a period."""

import datetime as dt
from collections.abc import Iterable
from typing import NamedTuple

from compliance.deadlines.checklists import missed_periods
from compliance.permit.conditions import Condition
from facilities.models import Facility
from facilities.models.inspections import InspectedItem
from facilities.services.inspections import rounds
from rulebook.words import name_key


class Rounds(NamedTuple):
    missed: list[dt.date]  # the last day of each period without one
    findings: int
    watched: bool  # rounds were asked for from the first day on, so that none can be missing unseen


def rounds_kept(
    facility: Facility, conditions: Iterable[Condition], first: dt.date, last: dt.date
) -> dict[str, Rounds]:
    """By the condition's name."""
    kept = {}
    for condition in (each for each in conditions if each.table == "checklists"):
        key, span = name_key(condition.name), (max(first, condition.first or first), min(last, condition.last or last))
        missed = (each.periods for each in missed_periods(facility, *span) if name_key(each.checklist.name) == key)
        found = InspectedItem.current(facility).filter(date__range=span, outcome="finding")
        findings = sum(name_key(name) == key for name in found.values_list("checklist", flat=True))
        watched = any(name_key(each.name) == key and each.since <= span[0] for each in rounds(facility, span[1]))
        kept[condition.name] = Rounds(next(missed, []), findings, watched)
    return kept
