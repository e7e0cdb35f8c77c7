"""Which days, months and windows a change touches."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.db.models import Q

from facilities.models import Facility
from facilities.monitor import StoredMonitor
from ledger.models import Event
from ledger.reach import Reach, merged
from materials.models import MixPart, Usage
from rulebook.dates import days_between
from rulebook.engine.monitoring.idle import reach_through_devices
from rulebook.engine.monitoring.served import devices_of
from rulebook.engine.plant import Plant
from rulebook.engine.run import Plan, plan_after_change

_MOST_NAMED = 30  # beyond this, judging some days needlessly is quicker than finding which
_CONDITIONS_PER_QUERY = 200  # SQLite refuses a deeper expression


def plan_for(
    facility: Facility,
    plant: Plant,
    months: Sequence[dt.date],
    reaches: Sequence[Reach],
    *,
    including: Event | None = None,
) -> Plan:
    """What must be judged again, within these months, after changes with these reaches."""
    if not months:
        return Plan()
    today = facility.today()
    # A line's set-up says how its device is judged, and a device has days of its own.
    has_devices = bool(devices_of(plant))
    monitor = StoredMonitor(facility, including=including)
    reaches = [
        reach if reach.material else Reach(*reach_through_devices(plant, monitor, *reach[:2]), reach.line)
        for reach in merged(reaches)
    ]
    whole = [reach for reach in reaches if not reach.material and (has_devices or not reach.line)]
    spans = merged(Reach(max(reach.first, months[0]), min(reach.last, today)) for reach in whole)
    days = {day for span in spans for day in days_between(span.first, span.last)}
    if named := set(reaches).difference(whole):
        days |= {day for day in affected_days(facility, named, including=including) if day >= months[0]}
    return plan_after_change(plant, months, days, [reach[:2] for reach in merged(reaches)])


def affected_days(facility: Facility, reaches: Iterable[Reach], *, including: Event | None = None) -> set[dt.date]:
    """The days within reach that have usage, or had before a correction or void."""
    spans = merged(reaches)
    if sum(bool(span.line or span.material) for span in spans) > _MOST_NAMED:
        spans = merged(Reach(span.first, span.last) for span in spans)
    whole = [span for span in spans if not span.line and not span.material]
    named = [span for span in spans if not any(wide.first <= span.first and span.last <= wide.last for wide in whole)]
    mixes = _mixes_holding(facility, including) if any(span.material for span in named) else {}
    conditions = [Q(date__range=span[:2]) for span in whole]
    for first, last, line, material in named:
        name = Q(line=line) if line else Q(material__in=_with_its_mixes(material, mixes))
        conditions.append(name & Q(date__range=(first, last)))
    entries = Usage.of(facility, including=including)
    days: set[dt.date] = set()
    for start in range(0, len(conditions), _CONDITIONS_PER_QUERY):
        either = Q(*conditions[start : start + _CONDITIONS_PER_QUERY], _connector=Q.OR)
        days.update(entries.filter(either).values_list("date", flat=True).distinct())
    return days


def _mixes_holding(facility: Facility, including: Event | None) -> dict[str, set[str]]:
    mixes = defaultdict(set)
    for mix, component in MixPart.current(facility, including=including).values_list("mix", "component"):
        mixes[component].add(mix)
    return mixes


def _with_its_mixes(material: str, mixes: dict[str, set[str]]) -> set[str]:
    names, waiting = {material}, [material]
    while waiting:
        new = mixes.get(waiting.pop(), set()) - names
        names |= new
        waiting.extend(new)
    return names
