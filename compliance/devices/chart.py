"""A chart of each quantity that a device is watched on."""

import datetime as dt
import itertools
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from django.utils.safestring import SafeString

from compliance.charts import Point, Series, chart
from compliance.devices.traces import Gathered, Trace
from compliance.devices.window import Window
from ledger.templatetags.ledger import figure

_LONGEST_JOIN = dt.timedelta(hours=4.1)  # the most between two 3-hour averages, when the clocks go back
_SPAN_NAMES = {"fail": "Bypass", "review": "Outage", "plain": "Maintenance", "incomplete": "Gap"}


class DeviceChart(NamedTuple):
    trace: Trace
    svg: SafeString
    thresholds: str
    spans: dict[str, str]  # by tone, what its shaded spans are


def charts_of(gathered: Gathered, address_of: Callable[[Window], str]) -> list[DeviceChart]:
    """A mark for a day's readings leads to that day."""
    window, found = gathered.window, []
    for trace in gathered.traces.values():
        limits = [limit for steps in trace.limits.values() for limit in steps]
        svg = chart(
            title=f"{trace.label}, {window.title}. The table below lists each excursion and gap.",
            unit=trace.unit,
            series=list(_series(trace, window, address_of)),
            limits=limits,
            limit_label="",
            spans=gathered.spans,
            first=window.first,
            last=window.last,
            from_zero=False,
            height=240,
        )
        thresholds = ", ".join(dict.fromkeys(figure(Decimal(limit.value)) for limit in limits))
        found.append(
            DeviceChart(trace, svg, thresholds, {span.tone: _SPAN_NAMES[span.tone] for span in gathered.spans})
        )
    return found


def _series(trace: Trace, window: Window, address_of: Callable[[Window], str]) -> Iterator[Series]:
    if not trace.points and not trace.cycles:  # a cold device's readings would flatten those that count
        yield Series(trace.left_out, "points", "plain")
    if window.span == "day":
        yield from (Series(run, "line") for run in _runs(trace.points))
        for start, end, mean in trace.means:
            yield Series([Point(start, mean), Point(end, mean)], "line", "review")
    else:
        yield Series(list(_by_day(trace.points, window, address_of)), "band")
        if window.span != "year":
            yield Series([point._replace(url=address_of(Window("day", _day(point)))) for point in trace.points])
    yield Series(trace.cycles)
    yield Series(trace.excursions)


def _day(point: Point) -> dt.date:
    return dt.date(point.when.year, point.when.month, point.when.day)


def _by_day(points: Sequence[Point], window: Window, address_of: Callable[[Window], str]) -> Iterator[Point]:
    """Each day's range, from its lowest average to its highest."""
    for day, group in itertools.groupby(points, _day):
        values = [float(point.value) for point in group if point.value is not None]
        closer = Window("month" if window.span == "year" else "day", day)
        title = f"{day:%b} {day.day}: {min(values):,.6g} to {max(values):,.6g}"
        yield Point(day, max(values), url=address_of(closer), title=title, low=min(values))


def _runs(points: Sequence[Point]) -> Iterator[list[Point]]:
    """Broken wherever readings stop, so that a gap is never drawn as a temperature."""
    waits = [after.when - before.when for before, after in itertools.pairwise(points)]
    longest = min(sorted(waits)[len(waits) // 2] * 1.6, _LONGEST_JOIN) if waits else _LONGEST_JOIN
    starts = [0, *(n + 1 for n, wait in enumerate(waits) if wait > longest), len(points)]
    return (list(points[first:last]) for first, last in itertools.pairwise(starts))
