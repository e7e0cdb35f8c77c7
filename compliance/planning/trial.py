"""A day that is judged again and again, each time with some entries added."""

import datetime as dt
from collections.abc import Collection, Mapping, Sequence

from compliance.engine.inputs import plant_of, uses_by_day
from compliance.engine.storage import StoredHistory
from facilities.models import Facility
from facilities.monitor import StoredMonitor
from rulebook.dates import month_end
from rulebook.engine import judge
from rulebook.engine.judge import History, Horizon, Sums
from rulebook.engine.monitoring import LogEntry, MemoryMonitor, Monitor, Reading
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result
from rulebook.engine.sums import pool_of
from rulebook.records import Use

_LONG_WINDOWS = {"rolling-12-months", "calendar-year"}


class _NoHistory:
    def month(self, first_day: dt.date, /) -> Sums:
        return {}

    def days(self, first: dt.date, last: dt.date, /) -> Mapping[dt.date, Sums]:
        return {}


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


class _WithDay:
    """A history that lacks one day, with that day's sums put in."""

    def __init__(self, others: History, day: dt.date, sums: Sums) -> None:
        self._others, self._day, self._sums = others, day, sums

    def month(self, first_day: dt.date, /) -> Sums:
        sums = self._others.month(first_day)
        return judge.add_sums([sums, self._sums]) if first_day == self._day.replace(day=1) else sums

    def days(self, first: dt.date, last: dt.date, /) -> Mapping[dt.date, Sums]:
        return {**self._others.days(first, last), self._day: self._sums}


class Trial:
    def __init__(
        self, plant: Plant, day: dt.date, *, uses: Sequence[Use], monitor: Monitor, others: History, today: dt.date
    ) -> None:
        """`uses` are the day's entries so far, and `others` the sums of every other day."""
        self.plant, self.day, self.uses = plant, day, uses
        self._monitor = _Remembered(monitor)
        self._others = others
        self._horizon = Horizon(through=min(month_end(day), today), today=today)

    @classmethod
    def of(cls, facility: Facility, day: dt.date) -> "Trial":
        """The day as it is on record. The other days are as last recomputed."""
        today = facility.today()
        uses = uses_by_day(facility, [day]).get(day, [])
        others = StoredHistory(facility, today, instead={day: {}})
        return cls(plant_of(facility), day, uses=uses, monitor=StoredMonitor(facility), others=others, today=today)

    @classmethod
    def alone(cls, plant: Plant, day: dt.date, uses: Sequence[Use] = ()) -> "Trial":
        """A day with nothing before it, on which every device works as it did in its test."""
        midnight = dt.datetime.combine(day, dt.time(), dt.UTC)
        span = (midnight - dt.timedelta(days=1), midnight + dt.timedelta(days=2))
        charts = [LogEntry(line.device, *span, "chart-checked") for line in plant.lines if line.device]
        return cls(plant, day, uses=uses, monitor=MemoryMonitor(log=charts), others=_NoHistory(), today=day)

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
        found, sums = judge.judge_day(self.plant, self.day, uses, self._monitor, self._horizon)
        month, history = self.day.replace(day=1), _WithDay(self._others, self.day, sums)
        if windows - _LONG_WINDOWS - {"day"} or month in judge.spread_months(self.plant):
            found += judge.judge_month(self.plant, month, history, self._horizon)
        if windows & _LONG_WINDOWS:
            found += judge.judge_windows(self.plant, month, history, self._horizon, "").results
        return {result.pool: result for result in found if result.pool in pools and self._decides(result)}

    def _decides(self, result: Result) -> bool:
        if pool_of(result.pool).window == "rolling-30-days":
            return result.end == self.day
        return result.start <= self.day <= result.end
