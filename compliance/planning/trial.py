"""A day that is judged again and again, each time with some entries added."""

import datetime as dt
from collections.abc import Collection, Sequence
from dataclasses import replace

from compliance.engine.source import source_of
from facilities.models import Facility
from rulebook import catalog
from rulebook.dates import Horizon, month_end
from rulebook.engine import judge
from rulebook.engine.checks import Kind
from rulebook.engine.monitoring import AS_TESTED, LogEntry, Monitor, Reading, as_tested
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result, Status
from rulebook.engine.rule import Assumption
from rulebook.engine.run import LONG_WINDOWS, Kept, Plan, Source, run
from rulebook.engine.sums import pool_of
from rulebook.records import Use
from rulebook.rules.registry import RULES

_ALARMS = (Status.FAIL, Status.INCOMPLETE)


def kind_of(pool: str) -> Kind | None:
    about = pool_of(pool)
    return catalog.check_of(about.rule, about.check).kind if about.check in catalog.CHECKS else None


def _as_planned(plant: Plant, day: dt.date) -> tuple[Plant, list[Assumption]]:
    """With the rows that each rule takes for granted until the day is over."""
    if (key := (_as_planned, day)) not in plant.memo:
        assumed, tables = [each for rule in RULES.values() for each in rule.assumptions(plant, day)], dict(plant.tables)
        for _, row, _ in assumed:
            tables[type(row)] = (*tables.get(type(row), ()), row)
        plant.memo[key] = replace(plant, tables=tables) if assumed else plant, assumed
    planned: tuple[Plant, list[Assumption]] = plant.memo[key]
    return planned


class _Remembered:
    """A trial asks for the same readings each time."""

    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor
        self._readings: dict[object, Sequence[Reading]] = {}
        self._log: dict[object, Sequence[LogEntry]] = {}

    def readings(self, device: str, start: dt.datetime, end: dt.datetime) -> Sequence[Reading]:
        if (span := (device, start, end)) not in self._readings:
            self._readings[span] = self._monitor.readings(*span)
        return self._readings[span]

    def log(self, device: str, start: dt.datetime, end: dt.datetime) -> Sequence[LogEntry]:
        if (span := (device, start, end)) not in self._log:
            self._log[span] = self._monitor.log(*span)
        return self._log[span]


class Trial:
    def __init__(
        self, plant: Plant, day: dt.date, *, uses: Sequence[Use], monitor: Monitor, others: Kept, today: dt.date
    ) -> None:
        """`uses` are the day's entries so far, and `others` the sums of every other day."""
        self.plant, self._assumed = _as_planned(plant, day) if day >= today else (plant, [])
        self.day, self.uses = day, uses
        self._monitor = _Remembered(monitor if day < today else as_tested(monitor))  # today's readings are to come
        self._others = others
        self._horizon = Horizon(through=min(month_end(day), today), today=today)

    @classmethod
    def of(cls, facility: Facility, day: dt.date) -> "Trial":
        """The day as it is on record. The other days are as last recomputed."""
        plant, monitor, entries, kept = source_of(facility)
        return cls(plant, day, uses=entries([day]).get(day, []), monitor=monitor, others=kept, today=facility.today())

    @classmethod
    def alone(cls, plant: Plant, day: dt.date, uses: Sequence[Use] = ()) -> "Trial":
        """A day with nothing before it, on which every device works as it did in its test."""
        return cls(plant, day, uses=uses, monitor=AS_TESTED, others=Kept(), today=day)

    def assumed(self, line: str) -> str:
        """What the answers for a line count on while its day is still running, to follow "This counts on"."""
        set_up = self.plant.line_on(line, self.day)
        device = set_up.device if set_up and self.day >= self._horizon.today else ""
        words = [each.words for each in self._assumed if each.line == line]
        return ", and ".join([f"{device} working as it did in its last test", *words] if device else words)

    def uses_on(self, line: str) -> list[Use]:
        return [use for use in self.uses if use.line == line]

    def pools_of(self, *uses: Use, after: Sequence[Use] = ()) -> set[str]:
        """The pools that entries of one line fall in, were they added to the day after those others."""
        shares = self._shares(uses[0].line, [*after, *uses])
        return {share.pool for share in shares if any(share.use is use for use in uses)}

    def pools_of_line(self, line: str) -> set[str]:
        return {share.pool for share in self._shares(line, [])}

    def _shares(self, line: str, added: Sequence[Use]) -> list[judge.Share]:
        """A rule's threshold is left out, since reaching it is no breach, and so are sums that nothing judges."""
        shares = judge.trace_day(self.plant, self.day, [*self.uses_on(line), *added], self._monitor)
        return [share for share in shares if kind_of(share.pool) not in (None, Kind.APPLICABILITY)]

    def findings(self, added: Sequence[Use], line: str) -> list[Result]:
        """What is wrong with the line's day whatever the amounts, such as a bypass of a device that must run."""
        found = self._judge([*self.uses_on(line), *added], Plan([self.day]))
        return [each for each in found if not each.pool and each.line == line and each.status in _ALARMS]

    def _judge(self, uses: Sequence[Use], plan: Plan) -> list[Result]:
        source = Source(self.plant, self._monitor, lambda _: {self.day: uses}, self._others)
        return next(run(source, self._horizon, plan)).results

    def results(self, added: Sequence[Use], pools: Collection[str]) -> dict[str, Result]:
        """How each of these pools would stand, in the period that the day decides. One with no usage is left out."""
        about = [pool_of(pool) for pool in pools]
        windows, lines = {pool.window for pool in about}, {pool.line for pool in about}
        uses = [use for use in (*self.uses, *added) if "" in lines or use.line in lines]
        month = self.day.replace(day=1)
        monthly = windows - LONG_WINDOWS - {"day"} or month in judge.spread_months(self.plant)
        plan = Plan([self.day], [month] if monthly else [], [month] if windows & LONG_WINDOWS else [])
        found = self._judge(uses, plan)
        deciding = [result for result in found if result.pool and self._decides(result)]
        by_pool = {result.pool: result for result in deciding if result.pool in pools}
        for key, pool in zip(pools, about, strict=True):
            # One row can stand for all of a limit's pools, as when some of the day's entries have no shift.
            whole = (each for each in deciding if pool_of(each.pool)[:5] == pool[:5] and each.group == pool.group)
            if key not in by_pool and (row := next(whole, None)) and row.pool not in pools:
                by_pool[key] = replace(row, pool=key)
        return by_pool

    def _decides(self, result: Result) -> bool:
        if pool_of(result.pool).window == "rolling-30-days":
            return result.end == self.day
        return result.start <= self.day <= result.end
