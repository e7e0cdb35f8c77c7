"""Where a line's day and windows will stand once an entry is saved, and how to recover if one goes over."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from compliance.planning.headroom import Headroom, Remedy, headroom, remedy
from compliance.planning.trial import Trial
from facilities.models import Facility
from materials.models import Usage
from rulebook.chemistry.units import WEIGHT_UNITS
from rulebook.engine.results import Result, Status
from rulebook.figures import figures_on
from rulebook.records import Use

_RECENT_DAYS = dt.timedelta(days=60)
_RECENT_ENTRIES = 1000
_CANDIDATES_PER_CATEGORY = 3
_WORST_FIRST = {Status.FAIL: 0, Status.INCOMPLETE: 1}


class Standing(NamedTuple):
    result: Result
    own: bool  # the entry counts toward it
    room: Headroom | None = None  # for the entry's material, where the entry takes the pool over
    remedy: Remedy | None = None


def recent_uses(facility: Facility, line: str, day: dt.date) -> list[Use]:
    """Each way in which the line has lately been run, latest first, as an entry for this day in gallons or pounds."""
    stored = Usage.current(facility).filter(line=line, date__range=(day - _RECENT_DAYS, day)).order_by("-date", "-id")
    retired = facility.retired("material")
    uses = map(Use._make, stored.values_list(*Use._fields)[:_RECENT_ENTRIES])
    usual = (use for use in uses if use.purpose in ("", "production") and use.material not in retired)
    latest: dict[object, Use] = {}
    for use in usual:
        unit = "lb" if use.unit in WEIGHT_UNITS else "gal"
        latest.setdefault((use.material, *use[5:11]), use._replace(date=day, amount=Decimal(1), unit=unit, id=0))
    return list(latest.values())


def standing(facility: Facility, line: str, day: dt.date, entry: Use | None) -> list[Standing]:
    """The pools of the line's day, worst first. With an entry, those that it is not in only if they are alarms."""
    trial = Trial.of(facility, day)
    added = [entry] if entry else []
    own = trial.pools_of(entry) if entry else set()
    pools = own | trial.pools_of_line(line)
    results = sorted(trial.results(added, pools).values(), key=_order) if pools else []
    if entry:
        results = [result for result in results if result.pool in own or result.status in _WORST_FIRST]
    if not any(result.status is Status.FAIL for result in results):
        return [Standing(result, result.pool in own) for result in results]
    candidates = _leanest(trial, recent_uses(facility, line, day))
    if entry and entry.material not in {use.material for use in candidates}:  # it may be new to the line
        candidates += _leanest(trial, [entry])
    found = []
    for result in results:
        if result.status is not Status.FAIL:
            found.append(Standing(result, result.pool in own))
            continue
        room = headroom(trial, entry, only=[result.pool]) if entry else []
        can_recover = result.check != "permit" and result.value is not None
        cure = remedy(trial, result, candidates, after=added) if can_recover else None
        found.append(Standing(result, result.pool in own, room[0] if room and room[0].amount else None, cure))
    return found


def _order(result: Result) -> tuple[int, bool, dt.timedelta, str]:
    return _WORST_FIRST.get(result.status, 2), result.check == "permit", result.end - result.start, result.group


def _leanest(trial: Trial, uses: list[Use]) -> list[Use]:
    """The few of each category with the least VOC, since trying each takes time and only these can help most."""
    by_category: dict[str, list[tuple[Decimal, Use]]] = {}
    for use in uses:
        figures = figures_on(trial.plant, use.material, trial.day)
        content = figures.content_lb_gal if figures.monomer_pct is None else figures.monomer_pct
        if content is not None and not use.exemption and figures.kind not in ("thinner", "hardener", "cleaner"):
            by_category.setdefault(use.category or figures.category, []).append((content, use))
    ranked = [sorted(group, key=lambda each: each[0]) for group in by_category.values()]
    return [use for group in ranked for _, use in group[:_CANDIDATES_PER_CATEGORY]]
