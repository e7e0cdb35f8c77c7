"""The two big tables, readings and the device log, which the rules ask for a span at a time."""

import datetime as dt
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple, Protocol

from rulebook.engine.monitoring.words import MEASURED
from rulebook.words import name_key


class Reading(NamedTuple):
    """`parameter` and `value` hold a further quantity. `dead` names the columns that held a dead sensor's mark."""

    device: str
    time: dt.datetime
    temp_f: Decimal | None = None
    outlet_temp_f: Decimal | None = None
    outlet_ppm: Decimal | None = None
    steam_lb: Decimal | None = None
    bed_temp_f: Decimal | None = None
    parameter: str = ""
    value: Decimal | None = None
    dead: tuple[str, ...] = ()


class LogEntry(NamedTuple):
    device: str
    start: dt.datetime
    end: dt.datetime
    kind: str
    note: str = ""
    id: int = 0
    line_stopped: bool | None = None  # of an outage


Series = list[tuple[dt.datetime, Decimal]]

_MEASURED = slice(Reading._fields.index(MEASURED[0]), Reading._fields.index(MEASURED[-1]) + 1)
_NONE_MEASURED = (None,) * len(MEASURED)


def series_of(readings: Sequence[Reading], quantity: str) -> Series:
    """Each known value of one quantity, with its time."""
    if quantity == "bed_rise_f":
        # The two ends of the bed may have been recorded in rows of their own.
        outlets = series_of(readings, "outlet_temp_f")
        inlets = dict(series_of(readings, "temp_f")) if outlets else {}
        return [(time, outlet - inlets[time]) for time, outlet in outlets if time in inlets]
    if quantity in MEASURED:
        place = Reading._fields.index(quantity)
        return [(row.time, row[place]) for row in readings if row[place] is not None]  # type: ignore[misc]
    key = name_key(quantity)
    return [(row.time, row.value) for row in readings if row.value is not None and name_key(row.parameter) == key]


def with_values(readings: Sequence[Reading]) -> list[Reading]:
    return [row for row in readings if row.temp_f or row.value is not None or row[_MEASURED] != _NONE_MEASURED]


class Monitor(Protocol):
    """All times are in UTC. A span includes its start and not its end."""

    def readings(self, device: str, start: dt.datetime, end: dt.datetime) -> Sequence[Reading]:
        """In time order."""

    def log(self, device: str, start: dt.datetime, end: dt.datetime) -> Sequence[LogEntry]:
        """The entries that overlap the span, and those of no length that lie in it."""


class MemoryMonitor:
    def __init__(self, readings: Iterable[Reading] = (), log: Iterable[LogEntry] = ()) -> None:
        self._readings: dict[str, list[Reading]] = defaultdict(list)
        self._log: dict[str, list[LogEntry]] = defaultdict(list)
        # Two times of one zone compare by the wall clock, which is wrong in the hour that repeats.
        for row in sorted(readings, key=lambda row: row.time.timestamp()):
            self._readings[name_key(row.device)].append(row._replace(time=row.time.astimezone(dt.UTC)))
        for entry in log:
            in_utc = entry._replace(start=entry.start.astimezone(dt.UTC), end=entry.end.astimezone(dt.UTC))
            self._log[name_key(entry.device)].append(in_utc)

    def readings(self, device: str, start: dt.datetime, end: dt.datetime) -> Sequence[Reading]:
        rows = self._readings.get(name_key(device), [])
        first, last = (bisect_left(rows, time, key=lambda row: row.time) for time in (start, end))
        return rows[first:last]

    def log(self, device: str, start: dt.datetime, end: dt.datetime) -> Sequence[LogEntry]:
        entries = self._log.get(name_key(device), [])
        return [entry for entry in entries if entry.start < end and (entry.end > start or entry.start >= start)]


class _AsTested:
    def __init__(self, recorded: Monitor) -> None:
        self._recorded = recorded

    def readings(self, device: str, start: dt.datetime, end: dt.datetime) -> Sequence[Reading]:
        return self._recorded.readings(device, start, end)

    def log(self, device: str, start: dt.datetime, end: dt.datetime) -> Sequence[LogEntry]:
        return [*self._recorded.log(device, start, end), LogEntry(device, start, end, "chart-checked")]


def as_tested(recorded: Monitor) -> Monitor:
    """For planning: readings that are still to come are taken to be in order. Trouble already on record stays."""
    return _AsTested(recorded)


NO_READINGS = MemoryMonitor()
AS_TESTED = as_tested(NO_READINGS)
