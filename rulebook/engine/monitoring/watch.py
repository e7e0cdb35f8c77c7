"""One device's hours, thresholds and readings on one day, from which its excursions and gaps are found."""

import datetime as dt
from bisect import bisect_left
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from operator import itemgetter
from zoneinfo import ZoneInfo

from rulebook.dates import Horizon
from rulebook.engine.monitoring.hours import LOOK_BACK, Hours, Span, blocks, days_of, hours_on, log_around
from rulebook.engine.monitoring.monitor import LogEntry, Monitor, Reading, Series, series_of
from rulebook.engine.monitoring.records import Controls, Device, Parameter
from rulebook.engine.monitoring.thresholds import Regime, Threshold, thresholds_on
from rulebook.engine.monitoring.words import READING_INTERVALS
from rulebook.engine.results import Figure, Result, Status
from rulebook.words import name_key


def part_of(series: Series, span: Span) -> Series:
    first, last = (bisect_left(series, time, key=itemgetter(0)) for time in span)
    return series[first:last]


def mean_of(series: Series) -> Decimal:
    return sum(map(itemgetter(1), series), Decimal(0)) / len(series)


@dataclass(frozen=True, kw_only=True)
class Watch:
    """It sees all of `hours.reach`, so some of its findings may be those of the day before or after."""

    controls: Controls
    monitor: Monitor
    device: str
    day: dt.date
    zone: ZoneInfo
    regime: Regime
    horizon: Horizon
    off_schedule: Collection[dt.date] = ()  # days with no production, on which the weekly schedule does not hold
    _series: dict[str, Series] = field(default_factory=dict, init=False)

    @cached_property
    def described(self) -> Device:
        return self.controls.device_on(self.device, self.day)

    @property
    def rolling(self) -> bool:
        return self.described.averaging == "rolling"

    @cached_property
    def log(self) -> Sequence[LogEntry]:
        return log_around(self.monitor, self.device, self.day, self.zone)

    def entries_behind(self, kind: str, spans: Sequence[Span]) -> tuple[Figure, ...]:
        """The log's entries that make up these spans, for a working."""
        return tuple(
            Figure(
                f"{kind.capitalize()} from {row.start.astimezone(self.zone):%Y-%m-%d %H:%M} "
                f"to {row.end.astimezone(self.zone):%Y-%m-%d %H:%M}",
                None,
                table="device_log",
                id=row.id,
            )
            for row in self.log
            if row.kind == kind and any(span.overlaps(Span(row.start, row.end)) for span in spans)
        )

    @cached_property
    def hours(self) -> Hours:
        return hours_on(
            self.controls, self.log, device=self.device, day=self.day, zone=self.zone, off_schedule=self.off_schedule
        )

    @cached_property
    def thresholds(self) -> list[Threshold]:
        return thresholds_on(self.controls, device=self.device, day=self.day, regime=self.regime)

    @cached_property
    def timetable(self) -> dict[str, Parameter]:
        """By `name_key`, the parameters that say how often a reading is due. Of two for one quantity, the stricter."""
        rows = [row for row in self.controls.parameters_on(self.device, self.day) if row.every]
        rows.sort(key=lambda row: list(READING_INTERVALS).index(row.every), reverse=True)
        return {name_key(row.parameter): row for row in rows}

    @cached_property
    def days(self) -> list[dt.date]:
        return days_of(self.hours.reach, self.zone)

    def periods(self, minutes: int = 180) -> list[Span]:
        return [
            span for day in self.days for span in blocks(day, self.zone, minutes) if span.overlaps(self.hours.reach)
        ]

    @cached_property
    def readings(self) -> Sequence[Reading]:
        """Those that count, for the whole of each block. Under rolling averages they start earlier still."""
        periods = self.periods()
        start = periods[0].start - LOOK_BACK if self.rolling else periods[0].start
        return self.hours.counted(self.monitor.readings(self.device, start, periods[-1].end))

    def series(self, quantity: str) -> Series:
        if quantity not in self._series:
            self._series[quantity] = series_of(self.readings, quantity)
        return self._series[quantity]

    def is_over(self, span: Span) -> bool:
        """Its readings should be in by now: it lies before today, or there is a later one."""
        return self.date_of(span.start) < self.horizon.today or bool(
            self.readings and span.end <= self.readings[-1].time
        )

    def date_of(self, time: dt.datetime) -> dt.date:
        return time.astimezone(self.zone).date()

    def finding(self, check: str, span: Span | None, note: str, *, day: dt.date | None = None) -> Result:
        """It falls on the day of its last moment. It is `incomplete` until the caller says otherwise."""
        day = day or (days_of(span, self.zone)[-1] if span else self.day)
        return Result(
            check=check,
            rule=self.regime.rule,
            line=self.device,
            start=day,
            end=day,
            start_time=span.start.astimezone(self.zone) if span else None,
            end_time=span.end.astimezone(self.zone) if span else None,
            status=Status.INCOMPLETE,
            final=self.horizon.ended(day),
            citation=self.regime.policy.citation,
            note=note,
        )
