"""What each version of a limit adds up, and the pools in which it does."""

import datetime as dt
import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from rulebook.engine.limits import category_key
from rulebook.engine.plant import Plant
from rulebook.engine.rule import Condition
from rulebook.engine.sums import Pool, Tally, pool_of, split_key
from rulebook.engine.verdicts import Case, Period
from rulebook.records import PermitLimit
from rulebook.rules.permit.measures import spelled
from rulebook.rules.permit.records import ContentLimit, keys_in
from rulebook.rules.permit.versions import Limit, Version, limits_of, stage_of, window_around
from rulebook.rules.permit.words import CONTENT, KEY, TOTAL, USAGE_MEASURES
from rulebook.words import name_key

# The window of a day's pool that is judged with its month, because its waste credit rests on the month's uses.
DAY_IN_MONTH = "day-in-month"


@dataclass(frozen=True, kw_only=True)
class Scope:
    """What is added up. Names are held as their keys, and no lines or materials means all.

    It names the stored sums, so it must rest on the limit's own rows alone: only a change to those has every day added
    up again.
    """

    check: str
    name: str
    window: str
    measure: str
    lines: frozenset[str] = frozenset()
    materials: frozenset[str] = frozenset()
    category: str = ""
    per: str = ""
    limit: str = ""  # of a content, as printed
    with_cleaning: bool = True
    after_control: bool = True
    waste_credit: bool = False
    until: dt.date | None = None  # set where a later version goes on adding to the same window

    def has(self, line: str) -> bool:
        return not self.lines or name_key(line) in self.lines

    @property
    def waste_controlled(self) -> bool:
        """A control device could have caught some of the waste that it credits."""
        return self.waste_credit and self.after_control

    @cached_property
    def tag(self) -> str:
        facts = [sorted(value) if isinstance(value, frozenset) else value for value in astuple(self)]
        return hashlib.sha256(repr(facts).encode()).hexdigest()[:12]

    @cached_property
    def stage(self) -> str:
        stage = stage_of(self.window)
        return DAY_IN_MONTH if stage == "day" and self.waste_controlled else stage

    def pool(self, hap: str = "", shift: str = "") -> str:
        detail = " ".join((self.tag, hap, shift)).rstrip()
        return Pool(self.check, KEY, self.stage, group=self.name, limit=self.limit, detail=detail).key


class Split(NamedTuple):
    """Which of a scope's pools one is. The pool with neither holds the whole."""

    hap: str = ""
    shift: str = ""


@lru_cache(maxsize=4096)
def split_of(pool: Pool) -> tuple[str, Split]:
    tag, *rest = pool.detail.split(" ", 2)
    return tag, Split(*rest)


class Judged(NamedTuple):
    """A version of a limit, with what it adds up."""

    version: Version[Any]
    scope: Scope


def total_limits(plant: Plant) -> list[Limit[PermitLimit]]:
    return limits_of(plant.limits)


def content_limits(plant: Plant) -> list[Limit[ContentLimit]]:
    return limits_of(plant.rows(ContentLimit))


def all_versions(plant: Plant) -> list[Judged]:
    found = []
    limits: list[Limit[Any]] = [*plant.remember(total_limits), *plant.remember(content_limits)]
    for limit in limits:
        scopes = [_scope(version) for version in limit.versions]
        for index, (version, scope) in enumerate(zip(limit.versions, scopes, strict=True)):
            shared = version.last < window_around(scope.window, version.last)[1] and scope in scopes[index + 1 :]
            found.append(Judged(version, replace(scope, until=version.last) if shared else scope))
    return found


def conditions(plant: Plant) -> Iterator[Condition]:
    """For the account of what is checked."""
    for version, scope in plant.remember(all_versions):
        table = "limits" if scope.check == TOTAL else "content_limits"
        daily = stage_of(scope.window) == "day" and scope.window != "each-material"
        yield Condition(version.name, table, version.row.id, version.first, version.last, scope.has, daily)
    tables: dict[str, list[Limit[Any]]] = {"limits": total_limits(plant), "content_limits": content_limits(plant)}
    for table, limits in tables.items():
        for name, row in ((limit.name, row) for limit in limits for row in limit.never_in_force()):
            yield Condition(name, table, row.id, dt.date.max, dt.date.min, lambda line: False)


def _scope(version: Version[Any]) -> Scope:
    row = version.row
    scope = Scope(
        check=TOTAL,
        name=version.name,
        window=row.window,
        measure=spelled(row.measure),
        lines=keys_in(row.lines),
        waste_credit=bool(row.waste_credit) and row.window != "each-material",
    )
    if isinstance(row, PermitLimit):
        emitted = scope.measure not in USAGE_MEASURES
        return replace(scope, materials=keys_in(row.materials), with_cleaning=emitted, after_control=emitted)
    return replace(
        scope,
        check=CONTENT,
        category=category_key(row.category),
        per=row.per,
        limit="" if row.printed is None else f"{row.printed:f}",
        with_cleaning=bool(row.with_cleaning) and row.window != "each-material",
        after_control=bool(row.after_control),
    )


def counting_on(plant: Plant, day: dt.date, line: str) -> Sequence[Judged]:
    """One version for each scope that a line's usage of this day adds to. Equal answers are the same object."""
    key = (counting_on, day, line)
    if key not in plant.memo:
        found: dict[str, Judged] = {}
        for version, scope in plant.remember(all_versions):
            if version.counts_from <= day <= version.last and scope.has(line):
                found.setdefault(scope.tag, Judged(version, scope))
        same = (counting_on, tuple(id(each.version) for each in found.values()))
        plant.memo[key] = plant.memo.setdefault(same, list(found.values()))
    counting: Sequence[Judged] = plant.memo[key]
    return counting


def periods_judged(period: Period, cases: Sequence[Case]) -> Iterator[tuple[Judged, Period, list[Case]]]:
    """Each version that this period decides, with the period up to its own last day, and its cases."""
    versions = period.plant.remember(all_versions)
    yield from _deciding(period, cases, [each for each in versions if each.scope.stage == period.window])
    waiting = [each for each in versions if each.scope.stage == DAY_IN_MONTH]
    if waiting and period.window == "month" and period.history:
        for day, sums in period.history.days(period.start, min(period.end, period.horizon.through)).items():
            pools: dict[str, dict[str, Tally]] = defaultdict(dict)
            for key, tally in sums.items():
                pool, member = split_key(key)
                if pool_of(pool).window == DAY_IN_MONTH:
                    pools[pool][member] = tally
            one_day = period._replace(window="day", start=day, end=day)
            yield from _deciding(one_day, [Case(one_day, *pool) for pool in sorted(pools.items())], waiting)


def _deciding(
    period: Period, cases: Sequence[Case], versions: Sequence[Judged]
) -> Iterator[tuple[Judged, Period, list[Case]]]:
    by_tag = defaultdict(list)
    for case in cases:
        by_tag[split_of(case.pool)[0]].append(case)
    for each in versions:
        if each.version.judges(period):
            own = period._replace(end=each.version.last) if each.version.cut_short(period) else period
            yield each, own, [replace(case, period=own) for case in by_tag[each.scope.tag]]
