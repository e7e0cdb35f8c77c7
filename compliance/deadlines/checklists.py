"""The periods for which a checklist was not done."""

import datetime as dt
from collections import defaultdict
from typing import NamedTuple

from compliance.gaps import Logbook
from facilities.models import Facility
from facilities.models.inspections import InspectedItem
from facilities.services.inspections import COVERS, Round, period_end, rounds
from rulebook.dates import DAY
from rulebook.words import name_key


class Missed(NamedTuple):
    checklist: Round
    periods: list[dt.date]  # the last day of each


def missed_periods(facility: Facility, first: dt.date, last: dt.date) -> list[Missed]:
    """For each checklist in force on `last`: its periods that ended on these days, before today, without it.

    A daily checklist is due on the days that have usage.
    """
    last = min(last, facility.today() - DAY)
    checklists = [each for each in rounds(facility, last) if each.name != COVERS]
    if not checklists:
        return []
    done = defaultdict(set)
    inspected = InspectedItem.current(facility).filter(date__range=(first - 366 * DAY, last))
    for name, date in inspected.values_list("checklist", "date").distinct():
        done[name_key(name)].add(date)
    worked = Logbook(facility).used_days(first, last) if any(each.every == "day" for each in checklists) else set()
    found = []
    for each in checklists:
        start = max(first, each.since)
        ends = sorted(day for day in worked if day >= start) if each.every == "day" else _ends(each.every, start, last)
        served = {period_end(each.every, date) for date in done[name_key(each.name)]}
        if periods := [end for end in ends if end not in served]:
            found.append(Missed(each, periods))
    return found


def _ends(every: str, first: dt.date, last: dt.date) -> list[dt.date]:
    ends, end = [], period_end(every, first)
    while end <= last:
        ends.append(end)
        end = period_end(every, end + DAY)
    return ends
