"""Keeps each device's block averages in step with the journal."""

import datetime as dt
import itertools
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from operator import attrgetter

from django.db import transaction

from compliance.engine.inputs import plant_of
from compliance.models.devices import ReadingsCursor, ReadingsDay
from facilities.models import Facility
from facilities.models.devices import Reading as StoredReading
from facilities.monitor import StoredMonitor
from facilities.services.devices import device_names
from ledger.locks import exclusive
from ledger.models import Event
from ledger.reach import Reach, merged
from rulebook.dates import DAY
from rulebook.engine.judge import edition
from rulebook.engine.monitoring import Controls, Reading
from rulebook.engine.monitoring.hours import HOUR, blocks, day_span, hours_on, log_around
from rulebook.engine.monitoring.monitor import series_of, with_values
from rulebook.engine.monitoring.watch import mean_of, part_of
from rulebook.engine.monitoring.words import PER_CYCLE, QUANTITIES
from rulebook.words import name_key

_SOURCES = {"readings", "device_log", "schedules", "facility"}  # the tables that decide which readings count when
_DAYS_AT_ONCE = 31


def catch_up(facility: Facility) -> None:
    with exclusive(f"summaries-{facility.pk}", wait=True):
        cursor = ReadingsCursor.of(facility).filter(edition=edition()).first()
        events = Event.of(facility).filter(sequence__gt=cursor.sequence if cursor else 0).order_by("-sequence")
        if not (head := events.values_list("sequence", flat=True).first()):
            return
        reaches = [Reach()]
        if cursor:
            changes = events.filter(affects_results=True).values_list("contents", "reaches")
            reaches = [Reach.load(r) for tables, spans in changes if _SOURCES.intersection(tables) for r in spans]
        if reaches:
            _summarize(facility, reaches)
        ReadingsCursor.everywhere.update_or_create(facility=facility, defaults={"sequence": head, "edition": edition()})


def _summarize(facility: Facility, reaches: list[Reach]) -> None:
    facility.refresh_from_db()
    controls, names = plant_of(facility).controls, device_names(facility)
    for first, last, *_ in merged(Reach(reach.first, reach.last) for reach in reaches):
        ReadingsDay.of(facility).filter(day__range=(first, last)).delete()
        for device in names:
            days = _days_with_readings(facility, device, first, last)
            while rows := [_summary(facility, controls, device, day) for day in itertools.islice(days, _DAYS_AT_ONCE)]:
                with transaction.atomic():
                    ReadingsDay.everywhere.bulk_create(rows)


def _days_with_readings(facility: Facility, device: str, first: dt.date, last: dt.date) -> Iterator[dt.date]:
    times = StoredReading.current(facility).filter(device=device).order_by("time").values_list("time", flat=True)
    day = max(first, dt.date(1969, 1, 1))
    while time := times.filter(time__gte=day_span(day, facility.zone).start).first():
        if (day := time.astimezone(facility.zone).date()) > last:
            return
        yield day
        day += DAY


def read_day(
    facility: Facility, controls: Controls, device: str, day: dt.date
) -> tuple[Sequence[Reading], list[Reading]]:
    """All the day's readings, and those that count."""
    monitor, zone = StoredMonitor(facility), facility.zone
    start, end = day_span(day, zone)
    log = log_around(monitor, device, day, zone)
    readings = monitor.readings(device, start, end)
    return readings, hours_on(controls, log, device=device, day=day, zone=zone).counted(readings)


def _summary(facility: Facility, controls: Controls, device: str, day: dt.date) -> ReadingsDay:
    counted = with_values(read_day(facility, controls, device, day)[1])
    periods, found = blocks(day, facility.zone), {}
    for quantity in {*QUANTITIES, *(name_key(row.parameter) for row in counted if row.parameter)}:
        if not (series := series_of(counted, quantity)):
            continue
        if quantity not in PER_CYCLE:
            series = [(block.start, mean_of(part)) for block in periods if (part := part_of(series, block))]
        found[quantity] = [[int(time.timestamp()), round(float(value), 4)] for time, value in series]
    start, end = day_span(day, facility.zone)
    edges = {bisect_left(counted, start + n * HOUR, key=attrgetter("time")) for n in range((end - start) // HOUR + 1)}
    return ReadingsDay(
        facility=facility, device=device, day=day, count=len(counted), hours=len(edges) - 1, series=found
    )
