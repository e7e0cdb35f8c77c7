"""Which pools a workbook needs, over which days, and which columns of the Usage sheet each one has."""

import datetime as dt
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from rulebook.catalog import CHECKS
from rulebook.engine.results import Result
from rulebook.engine.sums import pool_of

_NO_SUMS = ("equipment", "control-efficiency")  # their pools only serve to estimate an excess
_BY_MEMBER = ("filled-resin", "cleaning-solvent")


@dataclass(slots=True, eq=False)
class Lane:
    """A shared lane holds many pools, and starts with a column that says which one a row adds to."""

    key: str
    headings: tuple[str, ...]
    shared: bool
    sides: int = 1  # 2 where it has a denominator
    column: int = 0  # of its numerator, once the sheet is laid out


@dataclass(slots=True)
class Pool:
    label: str
    lane: Lane
    first: dt.date
    last: dt.date
    daily: bool = False  # it is added up by day, and otherwise by month
    spread: bool = False  # an entry may count on a day other than its own
    by_member: bool = False  # its worst member can decide

    def label_on(self, day: dt.date) -> str:
        return f"{self.label}/{day.day}" if self.spread else self.label


def pools_for(results: Iterable[Result], emitted: Mapping[str, str], first: dt.date, last: dt.date) -> dict[str, Pool]:
    """`emitted` names the substance of each pool whose emissions are wanted from `first` to `last`."""
    pools: dict[str, Pool] = {}
    lanes: dict[str, Lane] = {}
    for result in results:
        if not result.pool or not result.working.headings or result.check in _NO_SUMS:
            continue
        if not (pool := pools.get(result.pool)):
            lane = _lane(result)
            pool = Pool(f"P{len(pools) + 1}", lanes.setdefault(lane.key, lane), result.start, result.end)
            pool.daily = pool_of(result.pool).window in ("day", "rolling-30-days")
            pool.spread = result.check == "topcoat-rate"
            pools[result.pool] = pool
        pool.first, pool.last = min(pool.first, result.start), max(pool.last, result.end)
        pool.by_member |= result.check in _BY_MEMBER or "unweighted" in result.working.readings
    for key, name in emitted.items():
        pool = pools.setdefault(key, Pool("", Lane(key, (f"Emissions: {name} (lb)",), shared=False), first, last))
        pool.first, pool.last = min(pool.first, first), max(pool.last, last)
    return pools


def _lane(result: Result) -> Lane:
    title, quantities = CHECKS[result.check].title, result.working.headings[:2]
    if result.check in ("permit", "applicability") or (result.check, result.rule) == ("exemption-cap", "nc-0963"):
        title = result.group or title
        return Lane(result.pool, tuple(f"{title}: {quantity}" for quantity in quantities), False, len(quantities))
    return Lane(
        result.check, tuple(f"{title}: {quantity}" for quantity in ("pool", *quantities)), True, len(quantities)
    )
