"""Each bypass, unexplained outage and failed test, whether or not it changes a result."""

import datetime as dt
from collections.abc import Iterator
from typing import NamedTuple
from zoneinfo import ZoneInfo

from rulebook.dates import DAY, days_between
from rulebook.engine.monitoring.hours import Span, day_span, days_of, hours_on, log_around, minutes_in
from rulebook.engine.monitoring.monitor import LogEntry, Monitor
from rulebook.engine.monitoring.records import rows_of
from rulebook.engine.monitoring.served import devices_of, vents_to
from rulebook.engine.plant import Plant


class DeviceEvent(NamedTuple):
    kind: str  # "bypass", "outage" or "failed-test"
    device: str
    first: dt.date
    last: dt.date  # a failed test stands until the next one, or else until date.max
    lines: tuple[str, ...]  # those that vent to the device
    what: str  # a whole sentence
    effect: str  # what it does to the results, as a whole sentence
    table: str
    id: int
    note: str = ""  # from the log


def device_events(plant: Plant, monitor: Monitor, first: dt.date, last: dt.date) -> list[DeviceEvent]:
    """Those that bear on any day from `first` to `last`, in order. A night shift's are in both of its days."""
    found = [
        event
        for device in devices_of(plant)
        for event in (*_stops(plant, monitor, device, first, last), *_failed_tests(plant, device))
        if event.first <= last and first <= event.last
    ]
    return sorted(found, key=lambda event: (event.first, event.device, event.id))


def _lines(plant: Plant, device: str, first: dt.date, last: dt.date) -> tuple[str, ...]:
    days = {first, *(row.from_date for row in plant.lines if row.from_date and first < row.from_date <= last)}
    return tuple(sorted({line.line for day in days for line in plant.lines_on(day) if vents_to(line, device)}))


def _stops(plant: Plant, monitor: Monitor, device: str, first: dt.date, last: dt.date) -> Iterator[DeviceEvent]:
    zone = ZoneInfo(plant.profile.time_zone)
    near = max(first, dt.date(1969, 1, 1)) - DAY, min(last, dt.date(2200, 12, 31)) + DAY
    for entry in monitor.log(device, day_span(near[0], zone).start, day_span(near[1], zone).end):
        if entry.kind == "bypass" or (entry.kind == "outage" and not entry.line_stopped):
            days = _days_borne_on(plant, monitor, entry, zone)
            if days:
                yield _stop(entry, days, _lines(plant, device, days[0], days[-1]), zone)


def _days_borne_on(plant: Plant, monitor: Monitor, entry: LogEntry, zone: ZoneInfo) -> list[dt.date]:
    span = Span(entry.start, entry.end)
    own, found = days_of(span, zone), []
    for day in days_between(own[0] - DAY, own[-1] + DAY):
        log = log_around(monitor, entry.device, day, zone)
        hours = hours_on(plant.controls, log, device=entry.device, day=day, zone=zone)
        if any(
            span.overlaps(each) for each in (hours.bypassed if entry.kind == "bypass" else hours.unexplained_outage)
        ):
            found.append(day)
    return found


def _stop(entry: LogEntry, days: list[dt.date], lines: tuple[str, ...], zone: ZoneInfo) -> DeviceEvent:
    start, end = entry.start.astimezone(zone), entry.end.astimezone(zone)
    until = f"{end:%H:%M}" if start.date() == end.date() else f"{end:%Y-%m-%d %H:%M}"
    when = f"for {minutes_in([Span(entry.start, entry.end)]):,.0f} minutes, from {start:%Y-%m-%d %H:%M} to {until}"
    if entry.kind == "outage":
        what = f"{entry.device} was down {when}, and nobody has said whether the line kept running."
        effect = "Until someone does, a day of production that relies on the device is incomplete."
    else:
        what = f"{entry.device} was bypassed {when}."
        effect = "It takes control credit from that day's production. With none logged, it has a result of its own."
    if not lines:
        effect = "No line vents to the device, so it changes no figure."
    return DeviceEvent(
        entry.kind, entry.device, days[0], days[-1], lines, what, effect, "device_log", entry.id, entry.note
    )


def _failed_tests(plant: Plant, device: str) -> Iterator[DeviceEvent]:
    tests = sorted(rows_of(plant.controls.tests, device), key=lambda test: test.date)
    for test in tests:
        if not test.passed:
            last = min((later.date - DAY for later in tests if later.date > test.date), default=dt.date.max)
            lines = _lines(plant, device, test.date, last)
            what = f"The test of {device} on {test.date} is marked as not passed."
            effect = "Until the next test, a result that passes only on its efficiency is incomplete."
            if not lines:
                effect = "No line vents to the device, so it changes no figure."
            yield DeviceEvent("failed-test", device, test.date, last, lines, what, effect, "tests", test.id)
