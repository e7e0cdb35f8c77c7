"""The one loop over days, months and windows.

`run` takes records from a `Source` and yields the results a month at a time. Whoever iterates is the sink: it stores
them, compares them with what is stored, or shows them.
"""

import datetime as dt
import itertools
import json
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache, lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from rulebook.dates import Horizon, add_months, days_between, month_end, months_between
from rulebook.engine import judge
from rulebook.engine.fates import WINDOW as ACCOUNT
from rulebook.engine.monitoring import Monitor
from rulebook.engine.monitoring.idle import judge_idle_devices
from rulebook.engine.monitoring.served import devices_of
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result
from rulebook.engine.sums import Pool, Sums, Tally, add_sums, dump_sums, load_sums, pool_of, split_key
from rulebook.records import Use

# Counts the days with an entry or an idle declaration, so a month's sums are empty only if it has neither.
DAYS_ON_RECORD = Pool("days-on-record", "", "none").key + "|"
_ONE_DAY: Sums = {DAYS_ON_RECORD: Tally(Decimal(1))}
LONG_WINDOWS = frozenset({"rolling-12-months", "calendar-year"})  # those that a `Plan` calls windows
_SHORT_WINDOWS = ("month", "spread", "rolling-30-days", ACCOUNT)
_LONG_AGO = dt.datetime(1900, 1, 1, tzinfo=dt.UTC)

Entries = Callable[[Sequence[dt.date]], Mapping[dt.date, Sequence[Use]]]


@lru_cache(maxsize=512)
def long_sums(text: str) -> Sums:
    """A month's sums without those that only its own results need, which are most of them. Callers share the answer."""
    rows = json.loads(text or "[]")
    return load_sums(json.dumps([row for row in rows if pool_of(split_key(row[0])[0]).window not in _SHORT_WINDOWS]))


class Kept:
    """What an earlier run worked out, for the days and months that are not judged again. This one kept nothing."""

    def month(self, first_day: dt.date) -> Sums:
        return self.month_with(first_day, {})

    def month_with(self, first_day: dt.date, judged: Mapping[dt.date, Sums]) -> Sums:
        """The month's sums, with these days' in place of those that were kept."""
        return add_sums({**self.days(first_day, month_end(first_day)), **judged}.values())

    def for_windows(self, first_day: dt.date) -> Sums:
        """The month's sums, or at least those that `long_sums` gives."""
        return self.month(first_day)

    def days(self, first: dt.date, last: dt.date) -> Mapping[dt.date, Sums]:
        return {}

    def carry(self, month: dt.date) -> str | None:
        """What the month's windows handed to the next month's. None if they have not been judged."""
        return None


class Source(NamedTuple):
    plant: Plant
    monitor: Monitor
    entries: Entries  # asked for days of one month; a day that was declared idle has an empty list
    kept: Kept = Kept()


class Plan(NamedTuple):
    """What to judge. Months go by their first days, and a window by its last month."""

    days: Collection[dt.date] = ()
    months: Collection[dt.date] = ()
    windows: Collection[dt.date] = ()
    follow_carry: bool = False  # go on to the next month's windows for as long as what is handed on has changed


class History:
    """The kept sums, with those of the days that this run has judged in their place.

    Sums are read back from their text, as kept ones are, so that a figure's digits never depend on which run gave them.
    """

    def __init__(self, kept: Kept) -> None:
        self._kept = kept
        self._judged: dict[dt.date, Mapping[dt.date, Sums]] = {}
        self._months: dict[dt.date, str] = {}
        self._days: dict[dt.date, str] = {}
        self._long: dict[dt.date, Sums] = {}
        self._read: dict[dt.date, Sums] = {}

    def put(self, month: dt.date, days: Mapping[dt.date, Sums]) -> None:
        for earlier in list(self._judged):  # text is far smaller, which counts in a run over many years
            self.month_text(earlier)
        self._judged[month], self._read = days, {}

    def month_text(self, month: dt.date) -> str:
        """The sums of a month in which days were judged, as they are to be kept."""
        if (days := self._judged.pop(month, None)) is not None:
            self._months[month] = dump_sums(self._kept.month_with(month, days))
            self._days |= {day: dump_sums(sums) if sums else "" for day, sums in days.items()}
        return self._months[month]

    def day_text(self, day: dt.date) -> str:
        """Blank for a day with no sums."""
        self.month_text(day.replace(day=1))
        return self._days[day]

    def _is_judged(self, month: dt.date) -> bool:
        return month in self._judged or month in self._months

    def month(self, first_day: dt.date, /) -> Sums:
        if first_day not in self._read:
            judged = self._is_judged(first_day)
            self._read[first_day] = load_sums(self.month_text(first_day)) if judged else self._kept.month(first_day)
        return self._read[first_day]

    def for_windows(self, month: dt.date) -> Sums:
        if month not in self._long:
            judged = self._is_judged(month)
            self._long[month] = long_sums(self.month_text(month)) if judged else self._kept.for_windows(month)
        return self._long[month]

    def days(self, first: dt.date, last: dt.date, /) -> Mapping[dt.date, Sums]:
        for month in list(self._judged):
            self.month_text(month)
        judged = {day: load_sums(self._days[day]) for day in days_between(first, last) if day in self._days}
        return {day: sums for day, sums in sorted({**self._kept.days(first, last), **judged}.items()) if sums}


class _ForWindows:
    def __init__(self, history: History) -> None:
        self.month, self.days = history.for_windows, history.days


class Judged(NamedTuple):
    """One month of a run. `monthly` and `windows` are None where the plan left them alone."""

    month: dt.date
    days: dict[dt.date, list[Result]]
    monthly: list[Result] | None
    windows: list[Result] | None
    carry: str
    history: History

    @property
    def results(self) -> list[Result]:
        return [*itertools.chain(*self.days.values()), *(self.monthly or ()), *(self.windows or ())]


def run(source: Source, horizon: Horizon, plan: Plan) -> Iterator[Judged]:
    """Every planned day is judged, with or without entries: a device can have records of its own."""
    plant, history = source.plant, History(source.kept)
    days_of = defaultdict(list)
    for day in sorted(day for day in plan.days if day <= horizon.through):
        days_of[day.replace(day=1)].append(day)
    planned = {*days_of, *plan.months, *plan.windows}
    if not planned:
        return
    carry: str | None = None  # known once this run has judged the windows of the month before
    carry_changed = False
    for month in months_between(min(planned), horizon.through):
        if month not in planned and not carry_changed:
            carry = None
            continue
        days = _judge_days(source, days_of.get(month, ()), horizon)
        if days:
            history.put(month, {day: outcome.sums for day, outcome in days.items()})
        monthly = judge.judge_month(plant, month, history, horizon) if month in plan.months else None
        if month in plan.windows or carry_changed:
            handed = source.kept.carry(add_months(month, -1)) if carry is None else carry
            windows, carry = judge.judge_windows(plant, month, _ForWindows(history), horizon, handed or "")
            carry_changed = plan.follow_carry and carry != source.kept.carry(month)
        else:
            windows, carry = None, None
        yield Judged(month, {day: each.results for day, each in days.items()}, monthly, windows, carry or "", history)


def _judge_days(source: Source, days: Sequence[dt.date], horizon: Horizon) -> dict[dt.date, judge.DayOutcome]:
    entries = source.entries(days) if days else {}
    outcomes = {day: judge.judge_day(source.plant, day, entries.get(day, ()), source.monitor, horizon) for day in days}
    for day in entries.keys() & outcomes.keys():
        outcomes[day].sums.update(_ONE_DAY)

    @cache
    def uses_on(day: dt.date) -> Sequence[Use]:
        return (entries if day in outcomes else source.entries([day])).get(day, ())

    for day, outcome in outcomes.items():
        outcome.results.extend(judge_idle_devices(source.plant, day, uses_on, source.monitor, horizon))
    return outcomes


def months_on_record(plant: Plant, monitor: Monitor, first_entry: dt.date | None, through: dt.date) -> list[dt.date]:
    """Each month from the first that has an entry, a device's record or anything else to judge."""
    starts = [day for day in (judge.first_month(plant), first_entry) if day]
    first = min(starts, default=add_months(through, 1)).replace(day=1)
    # Device records are asked for only before that month, where there are seldom any.
    before = dt.datetime.combine(first, dt.time(), ZoneInfo(plant.profile.time_zone))
    times = [row.start for row in plant.controls.chart_excursions]
    for device in devices_of(plant):
        times += [entry.start for entry in monitor.log(device, _LONG_AGO, before)]
        times += [reading.time for reading in monitor.readings(device, _LONG_AGO, before)[:1]]
    return months_between(min([first, *(time.astimezone(before.tzinfo).date() for time in times)]), through)


def whole_plan(months: Sequence[dt.date], through: dt.date) -> Plan:
    """Everything in these months, which follow one another."""
    days = days_between(months[0], min(month_end(months[-1]), through)) if months else ()
    return Plan(days, set(months), set(months))


def plan_after_change(
    plant: Plant, months: Sequence[dt.date], days: Collection[dt.date], spans: Iterable[tuple[dt.date, dt.date]]
) -> Plan:
    """The days, and those of the months and windows that hold any part of the spans that changed."""
    changed = list(spans)
    reach = dt.timedelta(days=judge.month_reach(plant))

    def touched(first_day: dt.date, month: dt.date) -> bool:
        last_day = month_end(month)
        return any(first <= last_day and first_day <= last for first, last in changed)

    spread = [month for month in judge.spread_months(plant).intersection(months) if touched(month, month)]
    return Plan(
        {*days, *(day for month in spread for day in days_between(month, month_end(month)))},
        {month for month in months if touched(month - reach, month)},
        {month for month in months if touched(add_months(month, -11) - reach, month)},
        follow_carry=True,
    )


def judge_all(
    plant: Plant, uses: Iterable[Use], monitor: Monitor, horizon: Horizon, idle_days: Iterable[dt.date] = ()
) -> list[Result]:
    """A whole record set, in memory."""
    by_day: dict[dt.date, list[Use]] = defaultdict(list)
    for use in uses:
        if use.date <= horizon.through:
            by_day[use.date].append(use)
    first_entry = min(by_day, default=None)
    if plant.profile.records_start is None and first_entry:
        plant = replace(plant, profile=replace(plant.profile, records_start=first_entry))
    entries = {day: by_day[day] for day in {*by_day, *idle_days}}
    plan = whole_plan(months_on_record(plant, monitor, first_entry, horizon.through), horizon.through)
    source = Source(plant, monitor, lambda days: {day: entries[day] for day in days if day in entries})
    return [result for judged in run(source, horizon, plan) for result in judged.results]
