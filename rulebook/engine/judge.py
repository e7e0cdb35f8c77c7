"""The way in. Days are judged from their entries, months from the days' sums, and long windows from the months'."""

import datetime as dt
import hashlib
import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from rulebook.dates import Horizon, add_months, days_between, month_end, months_between
from rulebook.engine.control import NO_DEVICE
from rulebook.engine.day import parts_at_worst, split_day
from rulebook.engine.monitoring import Monitor
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result
from rulebook.engine.shares import Part, Quantity, Share, tally_parts
from rulebook.engine.sums import (
    History,
    Sums,
    Tally,
    add_sums,
    add_tallies,
    dump_sums,
    load_sums,
    pool_of,
    split_key,
    undeferred,
)
from rulebook.engine.usage import LineDay
from rulebook.engine.verdicts import Case, Period
from rulebook.engine.worse_figures import attach, has_doubts, judged_both_ways
from rulebook.records import Use
from rulebook.rules.registry import RULES
from rulebook.words import name_key

__all__ = [
    "DayOutcome", "History", "Horizon", "Quantity", "Share", "Sums", "Tally", "WindowOutcome", "add_sums", "dump_sums",
    "edition", "first_month", "judge_day", "judge_month", "judge_windows", "load_sums", "month_reach",
    "spread_months", "trace_day",
]  # fmt: skip

_THIRTY_DAYS = "rolling-30-days"
_DAYS_BEFORE = dt.timedelta(days=29)


class DayOutcome(NamedTuple):
    results: list[Result]
    sums: Sums


class WindowOutcome(NamedTuple):
    results: list[Result]
    carry: str


def judge_day(plant: Plant, day: dt.date, uses: Sequence[Use], monitor: Monitor, horizon: Horizon) -> DayOutcome:
    """`uses` are all the facility's entries of that day. There may be none."""
    parts, line_days, results, sums = split_day(plant, day, uses, monitor, horizon)
    pools = tally_parts(parts)
    if any(map(has_doubts, line_days.values())):
        attach(pools, tally_parts(parts_at_worst(line_days.values())))
    period = Period(plant, "day", day, day, horizon)
    cases = []
    for key, members in sorted(pools.items()):
        pool = pool_of(key)
        if pool.window == "day":
            control = line_days[pool.line].control if pool.line in line_days else NO_DEVICE
            cases.append(Case(period, key, members, control=control))
        else:
            for member, tally in members.items():
                sums[f"{key}|{member}"] = tally.shortened()
    return DayOutcome(results + _judge(period, cases), sums)


def trace_day(
    plant: Plant,
    day: dt.date,
    uses: Sequence[Use],
    monitor: Monitor,
    also: Callable[[LineDay], Iterable[Part]] = lambda line_day: (),
) -> list[Share]:
    """What each use adds to each pool, taking the day as ended. `also` adds pools that no limit asks for."""
    parts, line_days, _, _ = split_day(plant, day, uses, monitor, Horizon(dt.date.max, dt.date.max))
    parts += [part for line_day in line_days.values() for part in also(line_day)]
    by_key = {name_key(name): line_day for name, line_day in line_days.items()}
    shares, last, own = [], None, None
    for use, rate, size, factor in parts:
        if use is not last or own is None:
            last, own = use, plant.product_on(use.material, day).versions
        pool, spread_to = undeferred(rate.pool)
        top = None if rate.numerator is None else rate.numerator * size
        bottom = None if rate.denominator is None else rate.denominator * size
        line_day = by_key[name_key(use.line)]
        control = line_day.control if spread_to in (None, day) else line_day.control_on(spread_to or day)
        origin = (rate.versions or own, rate.marks, rate.formula, size, control, bool(line_day.removal))
        shares.append(
            Share(use, pool, spread_to or day, top, rate.numerator_is, bottom, rate.denominator_is, factor, *origin)
        )
    return shares


def judge_month(plant: Plant, month: dt.date, history: History, horizon: Horizon) -> list[Result]:
    """The calendar month, the 30-day windows that end in it, and daily results that no one day's entries give."""
    sums = history.month(month)
    period = Period(plant, "month", month, month_end(month), horizon, history)
    results = _judge(period, [Case(period, key, members) for key, members in _pools(sums, "month").items()])
    cases = []
    for key, members in _pools(sums, "spread").items():
        own_key, day = undeferred(key)
        if day and day <= horizon.through:
            cases.append(Case(Period(plant, "day", day, day, horizon), own_key, members))
    if _pools(sums, _THIRTY_DAYS):
        cases += _thirty_day_cases(period, history)
    return results + judged_both_ways(_judge_pools, period, cases)


def _thirty_day_cases(month: Period, history: History) -> list[Case]:
    last = min(month.end, month.horizon.through)
    days = {
        day: {key: tally for key, tally in sums.items() if pool_of(split_key(key)[0]).window == _THIRTY_DAYS}
        for day, sums in history.days(month.start - _DAYS_BEFORE, last).items()
    }
    cases = []
    for day in days_between(month.start, last):
        if used := _pools(days.get(day, {}), _THIRTY_DAYS):
            period = month._replace(window=_THIRTY_DAYS, start=day - _DAYS_BEFORE, end=day)
            window = _pools(add_sums(days.get(each, {}) for each in days_between(period.start, day)), _THIRTY_DAYS)
            cases += [Case(period, key, window[key]) for key in used]
    return cases


def judge_windows(plant: Plant, month: dt.date, history: History, horizon: Horizon, carry: str) -> WindowOutcome:
    """The twelve months that end with this one, and its calendar year if this is the year's last month so far."""
    months = {first: history.month(first) for first in months_between(add_months(month, -11), month)}
    period = Period(plant, "rolling-12-months", min(months), month_end(month), horizon, history)
    cases = _window_cases(period, months)
    results = _judge(period, cases)
    states = json.loads(carry or "{}")
    for rule in RULES.values():
        if rule.standing:
            standing, states[rule.key] = rule.standing(period, cases, states.get(rule.key, ""))
            results += standing
    if month.month == 12 or month == horizon.through.replace(day=1):
        year = Period(plant, "calendar-year", month.replace(month=1), dt.date(month.year, 12, 31), horizon, history)
        results += _judge(year, _window_cases(year, months))
    states = {key: state for key, state in states.items() if state}
    return WindowOutcome(results, json.dumps(states, sort_keys=True) if states else "")


def _pools(sums: Sums, window: str) -> dict[str, dict[str, Tally]]:
    pools: dict[str, dict[str, Tally]] = defaultdict(dict)
    for key, tally in sums.items():
        pool, member = split_key(key)
        if pool_of(pool).window == window:
            pools[pool][member] = tally
    return dict(sorted(pools.items()))


def _window_cases(period: Period, months: Mapping[dt.date, Sums]) -> list[Case]:
    inside = {first: sums for first, sums in months.items() if first >= period.start}
    by_month: dict[str, dict[str, Tally]] = defaultdict(dict)
    by_member = defaultdict(list)
    for first, sums in inside.items():
        for key, members in _pools(sums, period.window).items():
            by_month[key][f"{first:%Y-%m}"] = add_tallies(members.values())
            by_member[key].append(members)
    return [Case(period, key, add_sums(by_member[key]), by_month[key]) for key in sorted(by_month)]


def _judge(period: Period, cases: Sequence[Case]) -> list[Result]:
    return judged_both_ways(_judge_period, period, cases)


def _judge_period(period: Period, cases: Sequence[Case]) -> list[Result]:
    results = _judge_pools(period, cases)
    for rule in RULES.values():
        if rule.judge_period:
            results += rule.judge_period(period, [case for case in cases if case.pool.rule == rule.key])
    return results


def _judge_pools(period: Period, cases: Iterable[Case]) -> list[Result]:
    results = []
    for case in cases:
        check = RULES[case.pool.rule].check(case.pool.check)
        if check and check.judge and (result := check.judge(case, check.layout)):
            results.append(result)
    return results


def month_reach(plant: Plant) -> int:
    """How many days after a changed day a result of `judge_month` can still depend on it."""
    return max(rule.month_reach(plant) for rule in RULES.values())


def spread_months(plant: Plant) -> frozenset[dt.date]:
    """Months in which a rule spreads usage over the days, so that one day's record can change any day's sums."""
    return frozenset(day.replace(day=1) for rule in RULES.values() for day in rule.spread_days(plant))


def first_month(plant: Plant) -> dt.date | None:
    """The first month that has results apart from usage."""
    days = [plant.profile.records_start, *(row.month for row in plant.opening_totals)]
    days += [day for rule in RULES.values() for day in rule.dates(plant)]
    return min((day.replace(day=1) for day in days if day), default=None)


@cache
def edition() -> str:
    """A digest of the rulebook's code and data. Results stored under another edition must be worked out again."""
    root = Path(__file__).parents[1]
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(root).as_posix() for path in root.rglob("*") if path.suffix in (".py", ".csv")):
        digest.update(name.encode() + b"\0" + (root / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]
