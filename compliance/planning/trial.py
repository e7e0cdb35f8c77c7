"""A day that is judged again and again, each time with some entries added."""

import datetime as dt
from collections.abc import Collection, Sequence

from compliance.engine.source import source_of
from facilities.models import Facility
from rulebook.dates import Horizon, month_end
from rulebook.engine import judge
from rulebook.engine.monitoring import LogEntry, MemoryMonitor, Monitor, Reading
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result
from rulebook.engine.run import Kept, Plan, Source, run
from rulebook.engine.sums import pool_of
from rulebook.records import Use

_LONG_WINDOWS = {"rolling-12-months", "calendar-year"}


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
        self.plant, self.day, self.uses = plant, day, uses
        self._monitor = _Remembered(monitor)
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
        midnight = dt.datetime.combine(day, dt.time(), dt.UTC)
        span = (midnight - dt.timedelta(days=1), midnight + dt.timedelta(days=2))
        charts = [LogEntry(line.device, *span, "chart-checked") for line in plant.lines if line.device]
        return cls(plant, day, uses=uses, monitor=MemoryMonitor(log=charts), others=Kept(), today=day)

    def pools_of(self, use: Use, *, after: Sequence[Use] = ()) -> set[str]:
        """The pools that the use falls in, were it added to the day after those others."""
        return {share.pool for share in self._shares(use.line, [*after, use]) if share.use is use}

    def pools_of_line(self, line: str) -> set[str]:
        return {share.pool for share in self._shares(line, [])}

    def _shares(self, line: str, added: Sequence[Use]) -> list[judge.Share]:
        """Applicability is left out: reaching it is no breach."""
        uses = [use for use in (*self.uses, *added) if use.line == line]
        shares = judge.trace_day(self.plant, self.day, uses, self._monitor)
        return [share for share in shares if pool_of(share.pool).check != "applicability"]

    def results(self, added: Sequence[Use], pools: Collection[str]) -> dict[str, Result]:
        """How each of these pools would stand, in the period that the day decides. One with no usage is left out."""
        about = [pool_of(pool) for pool in pools]
        windows, lines = {pool.window for pool in about}, {pool.line for pool in about}
        uses = [use for use in (*self.uses, *added) if "" in lines or use.line in lines]
        month = self.day.replace(day=1)
        monthly = windows - _LONG_WINDOWS - {"day"} or month in judge.spread_months(self.plant)
        plan = Plan([self.day], [month] if monthly else [], [month] if windows & _LONG_WINDOWS else [])
        source = Source(self.plant, self._monitor, lambda _: {self.day: uses}, self._others)
        found = next(run(source, self._horizon, plan)).results
        return {result.pool: result for result in found if result.pool in pools and self._decides(result)}

    def _decides(self, result: Result) -> bool:
        if pool_of(result.pool).window == "rolling-30-days":
            return result.end == self.day
        return result.start <= self.day <= result.end
