"""Gathers what a device's charts draw: readings, thresholds, excursions, gaps and stops."""

import datetime as dt
import itertools
from dataclasses import dataclass, field
from decimal import Decimal

from compliance.charts import Limit, Point, Span
from compliance.devices.daily_record import STOPS, findings_of
from compliance.devices.summaries import read_day
from compliance.devices.window import Window
from compliance.models.devices import ReadingsDay
from facilities.models import Facility
from facilities.models.devices import LogEntry
from rulebook.dates import days_between
from rulebook.engine.checks import EXCURSION, MONITORING_GAP
from rulebook.engine.monitoring.hours import blocks, day_span
from rulebook.engine.monitoring.monitor import Series, series_of
from rulebook.engine.monitoring.served import regime_of
from rulebook.engine.monitoring.thresholds import Threshold, thresholds_on
from rulebook.engine.monitoring.watch import mean_of, part_of
from rulebook.engine.monitoring.words import PER_CYCLE, QUANTITIES
from rulebook.engine.plant import Plant
from rulebook.words import name_key

_HALF_A_BLOCK = 5400  # seconds
_TONES = {"bypass": "fail", "outage": "review", "maintenance": "plain"}


@dataclass
class Trace:
    """What is known of one quantity in the window. Times are in the facility's zone."""

    label: str
    unit: str
    points: list[Point] = field(default_factory=list)  # readings in a day's window, and otherwise 3-hour averages
    cycles: list[Point] = field(default_factory=list)
    left_out: list[Point] = field(default_factory=list)
    means: list[tuple[dt.datetime, dt.datetime, Decimal]] = field(default_factory=list)
    limits: dict[str, list[Limit]] = field(default_factory=dict)  # by the threshold's label
    excursions: list[Point] = field(default_factory=list)


def thresholds_of(plant: Plant, device: str, day: dt.date) -> list[Threshold]:
    return thresholds_on(plant.controls, device=device, day=day, regime=regime_of(plant, device, day))


class Gathered:
    def __init__(self, facility: Facility, plant: Plant, device: str, window: Window) -> None:
        self._facility, self._plant, self._device, self._zone = facility, plant, device, facility.zone
        self.window = window
        self.traces: dict[str, Trace] = {}
        self.spans: list[Span] = []
        self._add_thresholds()
        if window.span == "day":
            self._add_readings()
        else:
            self._add_averages()
        self._add_stops()
        self._add_findings()

    def _trace(self, quantity: str, unit: str = "") -> Trace:
        key = name_key(quantity)
        if key not in self.traces:
            self.traces[key] = Trace(*QUANTITIES.get(quantity, (quantity, unit)))
        return self.traces[key]

    def _add_thresholds(self) -> None:
        days = days_between(self.window.first, self.window.last)
        for thresholds, group in itertools.groupby(days, lambda day: thresholds_of(self._plant, self._device, day)):
            run = list(group)
            for threshold in thresholds:
                trace = self._trace(threshold.quantity, threshold.unit)
                if threshold.limit is not None:
                    trace.limits.setdefault(threshold.label, []).append(Limit(threshold.limit, run[0], run[-1]))

    def _is_drawn(self, quantity: str) -> bool:
        """The temperature after a catalyst is seen in the rise, unless it has a limit of its own."""
        return quantity != "outlet_temp_f" or quantity in self.traces

    def _points(self, series: Series) -> list[Point]:
        return [Point(time.astimezone(self._zone), value) for time, value in series]

    def _add_readings(self) -> None:
        readings, counted = read_day(self._facility, self._plant.controls, self._device, self.window.day)
        others = sorted(set(readings).difference(counted), key=lambda row: row.time)
        quantities = dict.fromkeys([*QUANTITIES, *(row.parameter for row in readings if row.parameter)])
        for quantity in filter(self._is_drawn, quantities):
            series, left_out = series_of(counted, quantity), series_of(others, quantity)
            if not series and not left_out:
                continue
            trace = self._trace(quantity)
            trace.left_out = self._points(left_out)
            if quantity in PER_CYCLE:
                trace.cycles = self._points(series)
                continue
            trace.points = self._points(series)
            trace.means = [
                (block.start.astimezone(self._zone), block.end.astimezone(self._zone), mean_of(part))
                for block in blocks(self.window.day, self._zone)
                if len(part := part_of(series, block)) > 1
            ]

    def _add_averages(self) -> None:
        days = ReadingsDay.of(self._facility).filter(
            device=self._device, day__range=(self.window.first, self.window.last)
        )
        for series in days.order_by("day").values_list("series", flat=True):
            for quantity, points in series.items():
                if self._is_drawn(quantity):
                    trace, shift = self._trace(quantity), 0 if quantity in PER_CYCLE else _HALF_A_BLOCK
                    drawn = trace.cycles if quantity in PER_CYCLE else trace.points
                    drawn += [Point(dt.datetime.fromtimestamp(time + shift, self._zone), y) for time, y in points]

    def _add_stops(self) -> None:
        start, end = day_span(self.window.first, self._zone).start, day_span(self.window.last, self._zone).end
        log = LogEntry.current(self._facility).filter(device=self._device, kind__in=STOPS, start__lt=end, end__gt=start)
        for kind, *times in log.values_list("kind", "start", "end"):
            began, ended = (time.astimezone(self._zone) for time in times)
            self.spans.append(Span(began, ended, f"{kind.capitalize()} from {_when(began)}", _TONES[kind]))

    def _add_findings(self) -> None:
        found = findings_of(self._facility, self.window.first, self.window.last).filter(line=self._device)
        gaps: list[list[dt.datetime]] = []
        for row in found:
            whole = day_span(row.start, self._zone).start, day_span(row.end, self._zone).end
            times = (row.start_time, row.end_time) if row.start_time and row.end_time else whole
            start, end = (time.astimezone(self._zone) for time in times)
            if row.check_name == MONITORING_GAP.key and gaps and gaps[-1][1] == start:
                gaps[-1][1] = end
            elif row.check_name == MONITORING_GAP.key:
                gaps.append([start, end])
            elif row.check_name == EXCURSION.key and row.start_time:
                url = self._facility.url("working", row.key)
                mark = Point(start, row.value, "fail", url, f"Excursion from {_when(start)}", until=end)
                self._trace(self._quantity_of(row.topic), row.unit).excursions.append(mark)
        self.spans += [Span(start, end, f"Gap from {_when(start)}", "incomplete") for start, end in gaps]

    def _quantity_of(self, topic: str) -> str:
        """An excursion's topic begins with its quantity, whose own name may hold a slash."""
        known = [key for key in self.traces if f"{topic}/".startswith(f"{key}/")]
        return max(known, key=len, default=topic.rpartition("/")[0] or topic)


def _when(time: dt.datetime) -> str:
    return f"{time:%b} {time.day}, {time:%H:%M}"
