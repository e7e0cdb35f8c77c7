"""Gathers what a device's charts draw: readings, thresholds, excursions, gaps and stops."""

import datetime as dt
import itertools

from compliance.devices.chart import Band, Point, TimeAxis, Trace
from compliance.devices.daily_record import STOPS, findings_of
from compliance.devices.summaries import read_day
from compliance.models.devices import ReadingsDay
from facilities.models import Facility
from facilities.models.devices import LogEntry
from rulebook.dates import days_between
from rulebook.engine.monitoring.hours import blocks, day_span
from rulebook.engine.monitoring.monitor import Series, series_of
from rulebook.engine.monitoring.served import regime_of
from rulebook.engine.monitoring.thresholds import Threshold, thresholds_on
from rulebook.engine.monitoring.watch import mean_of, part_of
from rulebook.engine.monitoring.words import PER_CYCLE, QUANTITIES
from rulebook.engine.plant import Plant
from rulebook.words import name_key

_HALF_A_BLOCK = 5400


def thresholds_of(plant: Plant, device: str, day: dt.date) -> list[Threshold]:
    return thresholds_on(plant.controls, device=device, day=day, regime=regime_of(plant, device, day))


class Gathered:
    def __init__(self, facility: Facility, plant: Plant, device: str, axis: TimeAxis) -> None:
        self._facility, self._plant, self._device, self._axis = facility, plant, device, axis
        self._window, self._zone = axis.window, facility.zone
        self._quantity_of: dict[str, str] = {}  # by the group of its excursions
        self.traces: dict[str, Trace] = {}
        self.bands: list[Band] = []
        self._add_thresholds()
        if self._window.span == "day":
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
        days = days_between(self._window.first, self._window.last)
        daily = ((day, thresholds_of(self._plant, self._device, day)) for day in days)
        for thresholds, pairs in itertools.groupby(daily, lambda pair: pair[1]):
            run = [day for day, _ in pairs]
            start, end = day_span(run[0], self._zone).start.timestamp(), day_span(run[-1], self._zone).end.timestamp()
            for threshold in thresholds:
                trace = self._trace(threshold.quantity, threshold.unit)
                self._quantity_of[threshold.label] = self._quantity_of[trace.label] = threshold.quantity
                if threshold.limit is not None:
                    trace.limits.setdefault(threshold.label, []).append((start, end, float(threshold.limit)))

    def _is_drawn(self, quantity: str) -> bool:
        """The temperature after a catalyst is seen in the rise, unless it has a limit of its own."""
        return quantity != "outlet_temp_f" or quantity in self.traces

    def _add_readings(self) -> None:
        readings, counted = read_day(self._facility, self._plant.controls, self._device, self._window.day)
        others = sorted(set(readings).difference(counted), key=lambda row: row.time)
        for quantity in filter(
            self._is_drawn, dict.fromkeys([*QUANTITIES, *(r.parameter for r in readings if r.parameter)])
        ):
            series, left_out = series_of(counted, quantity), series_of(others, quantity)
            if not series and not left_out:
                continue
            trace = self._trace(quantity)
            trace.left_out = _points(left_out)
            if quantity in PER_CYCLE:
                trace.cycles = _points(series)
                continue
            trace.points = _points(series)
            trace.means = [
                (block.start.timestamp(), block.end.timestamp(), float(mean_of(part)))
                for block in blocks(self._window.day, self._zone)
                if (part := part_of(series, block))
            ]

    def _add_averages(self) -> None:
        days = ReadingsDay.of(self._facility).filter(
            device=self._device, day__range=(self._window.first, self._window.last)
        )
        for series in days.order_by("day").values_list("series", flat=True):
            for quantity, points in series.items():
                if quantity in PER_CYCLE:
                    self._trace(quantity).cycles += points
                elif self._is_drawn(quantity):
                    self._trace(quantity).points += [(start + _HALF_A_BLOCK, mean) for start, mean in points]

    def _add_stops(self) -> None:
        start, end = day_span(self._window.first, self._zone).start, day_span(self._window.last, self._zone).end
        log = LogEntry.current(self._facility).filter(device=self._device, kind__in=STOPS, start__lt=end, end__gt=start)
        for kind, began, ended in log.values_list("kind", "start", "end"):
            self.bands.append(self._axis.band(kind, began, ended, f"{kind.capitalize()} from {self._when(began)}"))

    def _add_findings(self) -> None:
        found = findings_of(self._facility, self._window.first, self._window.last).filter(line=self._device)
        gaps: list[list[dt.datetime]] = []
        for check, group, day, began, ended, value in found.values_list(
            "check_name", "group", "filed", "start_time", "end_time", "value"
        ):
            start, end = (began, ended) if began and ended else day_span(day, self._zone)
            if check == "monitoring-gap" and gaps and gaps[-1][1] == start:
                gaps[-1][1] = end
            elif check == "monitoring-gap":
                gaps.append([start, end])
            elif began:
                label = group.removesuffix(", from the paper chart")
                middle = (start.timestamp() + end.timestamp()) / 2
                mark = (middle, None if value is None else float(value), f"Excursion from {self._when(start)}")
                self._trace(self._quantity_of.get(label, label)).excursions.append(mark)
        self.bands += [self._axis.band("gap", start, end, f"Gap from {self._when(start)}") for start, end in gaps]

    def _when(self, time: dt.datetime) -> str:
        local = time.astimezone(self._zone)
        return f"{local:%b} {local.day}, {local:%H:%M}"


def _points(series: Series) -> list[Point]:
    return [(time.timestamp(), float(value)) for time, value in series]
