"""Devices on days when none of their lines had production, and findings that need more than one day's entries."""

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache
from zoneinfo import ZoneInfo

from rulebook.dates import DAY, Horizon
from rulebook.engine.checks import BYPASS
from rulebook.engine.monitoring.excursions import entered_excursions, measured_excursions
from rulebook.engine.monitoring.gaps import gaps, has_weekly_reading, week_of, weekly_gap
from rulebook.engine.monitoring.hours import day_span, minutes_in, within, without
from rulebook.engine.monitoring.monitor import Monitor
from rulebook.engine.monitoring.records import rows_of
from rulebook.engine.monitoring.served import devices_of, producing_lines, regime_of, served_among, vents_to, watch_of
from rulebook.engine.monitoring.watch import Watch
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure, Result, Status, Working
from rulebook.records import Line, Use

_EARLIEST, _LATEST = dt.date(1969, 1, 1), dt.date(2200, 12, 31)  # no record lies outside these
_MOMENT = dt.timedelta(seconds=1)


def reach_through_devices(plant: Plant, monitor: Monitor, first: dt.date, last: dt.date) -> tuple[dt.date, dt.date]:
    """The days whose results can change with those from `first` to `last`.

    Work that runs over midnight ties a day to its neighbour, and a reading that is due weekly ties it to its week.
    """
    if not devices_of(plant):
        return first, last
    bounded = max(first, _EARLIEST), min(last, _LATEST)
    start = bounded[0] - DAY if first > _EARLIEST and _works_into(plant, monitor, first) else bounded[0]
    end = bounded[1] + DAY if last < _LATEST and _works_into(plant, monitor, last + DAY) else bounded[1]
    if any(row.every == "week" for row in plant.controls.parameters):
        start, end = week_of(start)[0], week_of(end)[-1]
    return min(first, start), max(last, end)


def _works_into(plant: Plant, monitor: Monitor, day: dt.date) -> bool:
    """Some device's work may have gone on up to or over the midnight at which the day begins."""
    if any(row.end <= row.start for row in plant.controls.schedules):
        return True
    midnight = day_span(day, ZoneInfo(plant.profile.time_zone)).start
    entries = (
        entry for name in devices_of(plant) for entry in monitor.log(name, midnight - _MOMENT, midnight + _MOMENT)
    )
    return any(entry.kind in ("operating", "bypass") for entry in entries)


def judge_idle_devices(
    plant: Plant, day: dt.date, uses_on: Callable[[dt.date], Sequence[Use]], monitor: Monitor, horizon: Horizon
) -> list[Result]:
    """The rows that `judge_day` does not give. `uses_on` gives the facility's entries of any day."""

    @cache
    def running(date: dt.date) -> list[Line]:
        return producing_lines(plant, date, uses_on(date))

    results: list[Result] = []
    bounds = day_span(day, ZoneInfo(plant.profile.time_zone))
    for device in devices_of(plant):
        judge = _IdleDevice(plant, monitor, horizon, device, running)
        kinds = {entry.kind for entry in monitor.log(device, *bounds)}
        if judge.may_have_run(day, kinds) and not judge.lines(day):
            results += judge.findings(day)
        if "bypass" in kinds:
            results += judge.unused_bypasses(day)
        if day.weekday() == 6:
            results += judge.weekly_gaps(day)
    return results


class _IdleDevice:
    def __init__(
        self, plant: Plant, monitor: Monitor, horizon: Horizon, device: str, running: Callable[[dt.date], list[Line]]
    ) -> None:
        self._plant, self._monitor, self._horizon = plant, monitor, horizon
        self._device, self._running = device, running
        self._watches: dict[dt.date, Watch] = {}

    def lines(self, day: dt.date) -> list[Line]:
        """Those of its lines that had production."""
        return served_among(self._plant, self._device, day, self._running(day))

    def may_have_run(self, day: dt.date, logged_kinds: set[str]) -> bool:
        """A quick look, which spares most days the rest."""
        controls = self._plant.controls
        nights = any(row.end <= row.start for row in rows_of(controls.schedules, self._device))
        on_paper = rows_of(controls.chart_excursions, self._device)
        return "operating" in logged_kinds or nights or bool(on_paper) or self._stands_alone(day)

    def _stands_alone(self, day: dt.date) -> bool:
        """It has parameters and no line, as a burn-off oven has."""
        plant, device = self._plant, self._device
        has_parameters = bool(plant.controls.parameters_on(device, day))
        return has_parameters and not served_among(plant, device, day, plant.lines_on(day))

    def _watch(self, day: dt.date) -> Watch:
        if day not in self._watches:
            scheduled = rows_of(self._plant.controls.schedules, self._device)
            idle = (
                [date for date in (day - DAY, day) if not self.lines(date)] if scheduled and not self.lines(day) else []
            )
            regime = regime_of(self._plant, self._device, day)
            self._watches[day] = watch_of(self._plant, self._monitor, self._horizon, self._device, day, regime, idle)
        return self._watches[day]

    def _ran_alone(self, day: dt.date) -> bool:
        return self._stands_alone(day) and bool(self._monitor.readings(self._device, *self._watch(day).hours.day))

    def _was_judged(self, day: dt.date) -> bool:
        return bool(self.lines(day)) or self._watch(day).hours.begins_operating or self._ran_alone(day)

    def findings(self, day: dt.date) -> list[Result]:
        watch = self._watch(day)
        found = list(entered_excursions(watch))
        whole_day = self._was_judged(day)
        if whole_day or watch.hours.has_operating:
            if not whole_day and (lines := self.lines(day - DAY)):  # the night belongs to the day before
                watch = replace(watch, regime=regime_of(self._plant, self._device, day, lines))
            found += [*measured_excursions(watch), *gaps(watch, whole_day=whole_day)]
        return [result for result in found if result.end == day]

    def unused_bypasses(self, day: dt.date) -> Iterator[Result]:
        """A row for each bypass that no vented line's day takes in, since nothing else would show it."""
        watch = self._watch(day)
        spans = within(watch.hours.bypass, watch.hours.day)
        for date in (day, day - DAY, day + DAY) if spans else ():
            if any(vents_to(line, self._device) for line in self.lines(date)):
                spans = without(spans, [self._watch(date).hours.reach])
        served = ", ".join(line.line for line in self.lines(day)) if spans else ""
        for span in spans:
            if served:
                note = f"{self._device} was bypassed on a day of production on {served}."
            else:
                note = (
                    f"{self._device} was bypassed, but no line that vents to it has production logged, so the bypass "
                    "changes no figure. Log what was used, or correct the device log."
                )
            result = watch.finding(BYPASS.key, span, note)
            result.rule, result.citation = watch.regime.general, watch.described.citation or "Permit"
            result.status = Status.FAIL if served and watch.described.said_to_be_required else Status.REVIEW
            result.value, result.limit, result.unit = minutes_in([span]), Decimal(0), "minutes"
            length = Figure("Bypassed", result.value, "minutes", name="minutes")
            result.working = Working(figures=(*watch.entries_behind("bypass", [span]), length))
            yield result

    def weekly_gaps(self, sunday: dt.date) -> Iterator[Result]:
        if not any(row.every == "week" for row in rows_of(self._plant.controls.parameters, self._device)):
            return
        if sunday >= self._horizon.today:
            return
        due = {
            key: (self._watch(day), row)
            for day in week_of(sunday)
            for key, row in self._watch(day).timetable.items()
            if row.every == "week" and self._was_judged(day)
        }
        for watch, row in due.values():
            if not has_weekly_reading(watch, row, self._was_judged):
                yield weekly_gap(watch, row)
