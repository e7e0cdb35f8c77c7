"""A device's day on the clock: when it ran, stood still and was bypassed. Every time here is in UTC."""

import datetime as dt
from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from itertools import chain, pairwise
from operator import attrgetter
from typing import NamedTuple
from zoneinfo import ZoneInfo

from rulebook.dates import DAY, days_between
from rulebook.engine.monitoring.monitor import LogEntry, Monitor, Reading
from rulebook.engine.monitoring.records import Controls, Shift, rows_of
from rulebook.engine.monitoring.words import LOG_KINDS, WEEKDAYS

HOUR = dt.timedelta(hours=1)
# A rolling period that ends at 01:00 starts this long before midnight.
LOOK_BACK = 2 * HOUR


class Span(NamedTuple):
    start: dt.datetime
    end: dt.datetime

    def holds(self, time: dt.datetime) -> bool:
        return self.start <= time < self.end

    def overlaps(self, other: "Span") -> bool:
        return self.start < other.end and other.start < self.end


def on_clock(day: dt.date, time: dt.time, zone: ZoneInfo) -> dt.datetime:
    return dt.datetime.combine(day, time, zone).astimezone(dt.UTC)


@lru_cache(maxsize=4096)
def day_span(day: dt.date, zone: ZoneInfo) -> Span:
    return Span(on_clock(day, dt.time(), zone), on_clock(day + DAY, dt.time(), zone))


def days_of(span: Span, zone: ZoneInfo) -> list[dt.date]:
    """The local days that it touches. A span of no length touches one."""
    last = max(span.start, span.end - dt.timedelta.resolution)
    return days_between(span.start.astimezone(zone).date(), last.astimezone(zone).date())


def blocks(day: dt.date, zone: ZoneInfo, minutes: int = 180) -> list[Span]:
    """By the local clock, so that one block is an hour shorter or longer on a day when the clocks change."""
    edges = {on_clock(day, dt.time(*divmod(minute, 60)), zone) for minute in range(0, 24 * 60, minutes)}
    return [Span(*pair) for pair in pairwise([*sorted(edges), day_span(day, zone).end])]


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


def without(spans: Iterable[Span], holes: Sequence[Span]) -> list[Span]:
    """What is left of each span."""
    left = []
    for span in spans:
        edges = [span.start, *chain.from_iterable(within(holes, span)), span.end]
        left += [Span(start, end) for start, end in zip(edges[::2], edges[1::2], strict=True) if start < end]
    return left


def hours_in(spans: Iterable[Span], bounds: Span) -> Decimal:
    length = sum((end - start for start, end in within(spans, bounds)), dt.timedelta())
    return Decimal(length // dt.timedelta(seconds=1)) / 3600


def minutes_in(spans: Iterable[Span]) -> Decimal:
    """The spans must not overlap."""
    return Decimal(sum((end - start for start, end in spans), dt.timedelta()) // dt.timedelta(seconds=1)) / 60


@dataclass(frozen=True, kw_only=True)
class Hours:
    """A day's hours. The lists of spans may reach beyond it."""

    day: Span
    reach: Span  # the day, and the whole of each period that runs into it or out of it over midnight
    own: Span  # the day, and the rest of each period that began in it
    operating: Sequence[Span]
    maintenance: Sequence[Span]
    outage: Sequence[Span]
    open_outage: Sequence[Span]  # those of which nobody has said that the line stood still
    bypass: Sequence[Span]
    charted: Sequence[Span]  # the time for which a paper chart stands in for readings
    chart_checked: bool
    scheduled: bool  # the operating hours are the weekly schedule's

    @property
    def has_operating(self) -> bool:
        return bool(within(self.operating, self.day))

    @property
    def begins_operating(self) -> bool:
        """It has running time other than the end of the night before."""
        begun = [span for span in self.operating if self.day.holds(span.start)]
        return any(self.running(span) for span in begun)

    def running(self, bounds: Span) -> list[Span]:
        """The operating time, less that in which the device stood still."""
        return without(within(self.operating, bounds), [*self.maintenance, *self.outage])

    @property
    def bypassed(self) -> list[Span]:
        return within(self.bypass, self.reach)

    @property
    def unexplained_outage(self) -> list[Span]:
        """When the device was down and the line may have run. With no operating hours, that is any outage."""
        hours = within(self.operating, self.reach) if self.has_operating else [self.reach]
        return without((part for span in hours for part in within(self.open_outage, span)), self.bypass)

    def controlled_share(self) -> Decimal:
        """The part of the time in `operating` or `bypass` that was neither a bypass nor an unexplained outage."""
        lost = [*self.bypassed, *self.unexplained_outage]
        if not lost:
            return Decimal(1)
        worked = without(self.operating, without(self.outage, self.open_outage))
        return 1 - hours_in(lost, self.reach) / hours_in([*worked, *lost], self.reach)

    def counted(self, readings: Sequence[Reading]) -> list[Reading]:
        """The readings are in time order."""

        def places(span: Span) -> slice:
            return slice(*(bisect_left(kept, time, key=attrgetter("time")) for time in span))

        kept = list(readings)
        for span in (*self.maintenance, *self.outage):
            del kept[places(span)]
        if not self.has_operating or not kept:
            return kept
        spans = within(self.operating, Span(kept[0].time, kept[-1].time + HOUR))
        return list(chain.from_iterable(kept[places(span)] for span in spans))


def log_around(monitor: Monitor, device: str, day: dt.date, zone: ZoneInfo) -> Sequence[LogEntry]:
    """All the entries that `hours_on` needs."""
    return monitor.log(device, day_span(day - DAY, zone).start, day_span(day + DAY, zone).end)


def hours_on(
    controls: Controls,
    log: Iterable[LogEntry],
    *,
    device: str,
    day: dt.date,
    zone: ZoneInfo,
    off_schedule: Collection[dt.date] = (),
) -> Hours:
    """The weekly schedule stands in for `operating` periods on a day on which none starts, but not `off_schedule`."""
    bounds = day_span(day, zone)
    spans: dict[str, list[Span]] = {kind: [] for kind in LOG_KINDS}
    open_outage = []
    for entry in log:
        spans[entry.kind].append(span := Span(entry.start.astimezone(dt.UTC), entry.end.astimezone(dt.UTC)))
        if entry.kind == "outage" and not entry.line_stopped:
            open_outage.append(span)
    planned = [
        span
        for date in (day - DAY, day)
        if date not in off_schedule and not any(day_span(date, zone).holds(run.start) for run in spans["operating"])
        for span in _shifts(rows_of(controls.schedules, device), date, zone)
    ]
    operating = [*spans["operating"], *planned]
    periods = list(_periods(operating, spans["bypass"], day, zone))

    def with_its_nights(date: dt.date) -> Span:
        whole = day_span(date, zone)
        return Span(whole.start, max([whole.end, *(period.end for period in periods if whole.holds(period.start))]))

    charts = spans["chart-checked"]
    checked = [
        date
        for date in (day - DAY, day, day + DAY)
        if any(chart.overlaps(day_span(date, zone)) or day_span(date, zone).holds(chart.start) for chart in charts)
    ]
    own = with_its_nights(day)
    return Hours(
        day=bounds,
        reach=Span(min([own.start, *(period.start for period in periods if period.overlaps(bounds))]), own.end),
        own=own,
        operating=[part for span in operating for part in _by_day(span, day, zone)],
        maintenance=spans["maintenance"],
        outage=spans["outage"],
        open_outage=open_outage,
        bypass=spans["bypass"],
        charted=[with_its_nights(date) for date in checked],
        chart_checked=day in checked,
        scheduled=bool(within(planned, bounds)),
    )


def _is_long(span: Span, zone: ZoneInfo) -> bool:
    """It runs through more than one midnight."""
    return span.end > day_span(span.start.astimezone(zone).date() + DAY, zone).end


def _by_day(span: Span, day: dt.date, zone: ZoneInfo) -> list[Span]:
    """A run of several days begins anew each day at the time of day at which it started. Only those near `day`."""
    if not _is_long(span, zone):
        return [span]
    clock = span.start.astimezone(zone).time()
    edges = [on_clock(day + n * DAY, clock, zone) for n in range(-2, 3)]
    return [part for pair in pairwise(edges) for part in within([span], Span(*pair))]


def _periods(operating: Sequence[Span], bypass: Sequence[Span], day: dt.date, zone: ZoneInfo) -> Iterator[Span]:
    """Each stretch of work that may tie the day to the one before or after it.

    The line runs during a bypass, so one outside the operating hours lengthens the period that it follows, or is a
    period itself. Of a run of several days, each day takes only the part that began in it.
    """
    bounds = day_span(day, zone)
    near = Span(day_span(day - DAY, zone).start, day_span(day + DAY, zone).end)
    overtime = within(without(bypass, operating), near)
    for span in operating:
        for part in _by_day(span, day, zone):
            if bounds.holds(part.start) or not _is_long(span, zone):
                end = next((extra.end for extra in overtime if extra.start == part.end), part.end)
                yield Span(part.start, min(end, near.end))
    ends = {span.end for span in operating}
    yield from (extra for extra in overtime if extra.start not in ends and not _is_long(extra, zone))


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
