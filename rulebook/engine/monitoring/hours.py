"""A device's day on the clock: when it ran, stood still and was bypassed. Every time here is in UTC."""

import datetime as dt
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, pairwise
from operator import attrgetter
from typing import NamedTuple
from zoneinfo import ZoneInfo

from rulebook.engine.monitoring.monitor import LogEntry, Reading
from rulebook.engine.monitoring.records import Controls, Shift, rows_of
from rulebook.engine.monitoring.words import WEEKDAYS

DAY = dt.timedelta(days=1)
HOUR = dt.timedelta(hours=1)
# A rolling period that ends at 01:00 starts this long before midnight.
LOOK_BACK = 2 * HOUR


class Span(NamedTuple):
    start: dt.datetime
    end: dt.datetime

    def holds(self, time: dt.datetime) -> bool:
        return self.start <= time < self.end


def on_clock(day: dt.date, time: dt.time, zone: ZoneInfo) -> dt.datetime:
    return dt.datetime.combine(day, time, zone).astimezone(dt.UTC)


def day_span(day: dt.date, zone: ZoneInfo) -> Span:
    return Span(on_clock(day, dt.time(), zone), on_clock(day + DAY, dt.time(), zone))


def blocks(day: dt.date, zone: ZoneInfo) -> list[Span]:
    """By the local clock, so the first block has two or four hours on a day when the clocks change."""
    edges = [on_clock(day, dt.time(hour), zone) for hour in range(0, 24, 3)]
    return [Span(*pair) for pair in pairwise([*edges, day_span(day, zone).end])]


def rolling_periods(day: dt.date, zone: ZoneInfo) -> list[Span]:
    """The three hours up to the end of each hour of the day."""
    start, end = day_span(day, zone)
    return [Span(start + n * HOUR - LOOK_BACK, start + (n + 1) * HOUR) for n in range((end - start) // HOUR)]


def within(spans: Iterable[Span], bounds: Span) -> list[Span]:
    """The time that the spans cover inside the bounds, as spans in order that do not touch."""
    merged: list[Span] = []
    for start, end in sorted(Span(max(span.start, bounds.start), min(span.end, bounds.end)) for span in spans):
        if start >= end:
            continue
        if merged and start <= merged[-1].end:
            merged[-1] = Span(merged[-1].start, max(end, merged[-1].end))
        else:
            merged.append(Span(start, end))
    return merged


def hours_in(spans: Iterable[Span], bounds: Span) -> Decimal:
    length = sum((end - start for start, end in within(spans, bounds)), dt.timedelta())
    return Decimal(length // dt.timedelta(seconds=1)) / 3600


@dataclass(frozen=True)
class Hours:
    """The spans may reach beyond `day`."""

    day: Span
    operating: Sequence[Span]
    maintenance: Sequence[Span]
    outage: Sequence[Span]
    bypass: Sequence[Span]
    chart_checked: bool
    scheduled: bool  # the operating hours are the weekly schedule's

    @property
    def has_operating(self) -> bool:
        return bool(within(self.operating, self.day))

    @property
    def bypassed(self) -> bool:
        return bool(within(self.bypass, self.day))

    def running(self, bounds: Span) -> Decimal:
        """Hours of operation, less those in which the line stood still."""
        stopped = [*self.maintenance, *self.outage]
        return hours_in([*self.operating, *stopped], bounds) - hours_in(stopped, bounds)

    def controlled_share(self) -> Decimal:
        """The part of the day's time in `operating` or `bypass` that was not a bypass."""
        if not self.bypassed:
            return Decimal(1)
        return 1 - hours_in(self.bypass, self.day) / hours_in([*self.operating, *self.bypass], self.day)

    def counted(self, readings: Sequence[Reading]) -> list[Reading]:
        """The readings are in time order."""

        def places(span: Span) -> slice:
            return slice(*(bisect_left(kept, time, key=attrgetter("time")) for time in span))

        kept = list(readings)
        for span in (*self.maintenance, *self.outage):
            del kept[places(span)]
        if not self.has_operating:
            return kept
        spans = within(self.operating, Span(self.day.start - LOOK_BACK, self.day.end))
        return list(chain.from_iterable(kept[places(span)] for span in spans))


def hours_on(controls: Controls, log: Iterable[LogEntry], *, device: str, day: dt.date, zone: ZoneInfo) -> Hours:
    """The weekly schedule stands in for `operating` periods on a day on which none starts."""
    bounds = day_span(day, zone)
    spans: dict[str, list[Span]] = {"operating": [], "maintenance": [], "outage": [], "bypass": [], "chart-checked": []}
    for entry in log:
        spans[entry.kind].append(Span(entry.start.astimezone(dt.UTC), entry.end.astimezone(dt.UTC)))
    planned = [
        span
        for date in (day - DAY, day)
        if not any(day_span(date, zone).holds(logged.start) for logged in spans["operating"])
        for span in _shifts(rows_of(controls.schedules, device), date, zone)
    ]
    charts = spans["chart-checked"]
    return Hours(
        bounds,
        [*spans["operating"], *planned],
        spans["maintenance"],
        spans["outage"],
        spans["bypass"],
        chart_checked=bool(within(charts, bounds)) or any(bounds.holds(chart.start) for chart in charts),
        scheduled=bool(within(planned, bounds)),
    )


def _shifts(schedule: Sequence[Shift], day: dt.date, zone: ZoneInfo) -> list[Span]:
    """The rows with the latest start make up the whole week."""
    newest = max((row.from_date for row in schedule if row.from_date and row.from_date <= day), default=None)
    weekday = list(WEEKDAYS)[day.weekday()]
    return [
        Span(
            on_clock(day, dt.time.fromisoformat(row.start), zone),
            on_clock(day if row.end > row.start else day + DAY, dt.time.fromisoformat(row.end), zone),
        )
        for row in schedule
        if row.from_date == newest and row.weekday == weekday and day <= (row.until or day)
    ]
