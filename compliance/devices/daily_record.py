"""A device's hours, readings, stops and findings day by day, for the page and the reports."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import QuerySet

from compliance.devices.summaries import catch_up
from compliance.engine.inputs import plant_of
from compliance.models import StoredResult
from compliance.models.devices import ReadingsDay
from facilities.models import Facility
from facilities.monitor import StoredMonitor
from facilities.services.devices import device_names
from ledger.fields import plain
from materials.models import Usage
from rulebook import catalog
from rulebook.dates import DAY, days_between
from rulebook.engine.checks import EXCURSION, MONITORING_GAP, Kind
from rulebook.engine.monitoring import LogEntry, MemoryMonitor, PerformanceTest
from rulebook.engine.monitoring.hours import Hours, day_span, hours_in, hours_on, log_around, without
from rulebook.engine.monitoring.served import devices_of, served_among
from rulebook.engine.monitoring.words import ALL_TYPES
from rulebook.engine.plant import Plant

STOPS = ("maintenance", "outage", "bypass")
HEADINGS = (
    "Date",
    "Device",
    "Type",
    "Lines that ran",
    "Lines ran (h)",
    "Device ran (h)",
    "Clock hours with readings",
    "Hours are from",
    "Maintenance (h)",
    "Outage (h)",
    "Bypass (h)",
    "Readings",
    "Paper chart checked",
    "Test in force",
    "Excursions",
    "Monitoring gaps",
    "Notes",
)


@dataclass(frozen=True, kw_only=True)
class DailyRecord:
    """Hours of operation are None where neither the log nor a schedule gives them."""

    day: dt.date
    device: str
    type: str
    lines: Sequence[str]  # those with production usage
    judged: bool
    line_hours: Decimal | None
    device_hours: Decimal | None
    monitored_hours: int
    scheduled: bool
    maintenance_hours: Decimal
    outage_hours: Decimal
    bypass_hours: Decimal
    readings: int
    chart_checked: bool
    test: PerformanceTest | None
    excursions: Sequence[str]
    gaps: Sequence[str]
    notes: Sequence[str]

    def row(self) -> list[object]:
        """In the order of HEADINGS."""
        source = "" if self.line_hours is None else "Weekly schedule" if self.scheduled else "Log"
        stops = (self.maintenance_hours, self.outage_hours, self.bypass_hours)
        return [
            *(self.day, self.device, self.type, "; ".join(self.lines)),
            *(self.line_hours, self.device_hours, self.monitored_hours, source, *stops),
            *(self.readings, self.chart_checked, self.test.date if self.test else "None"),
            *("; ".join(texts) for texts in (self.excursions, self.gaps, self.notes)),
        ]


def findings_of(facility: Facility, first: dt.date, last: dt.date) -> QuerySet[StoredResult]:
    """The stored excursions and monitoring gaps of those days."""
    # None of them ever passes, and saying so lets an index skip the results that do.
    alarms = StoredResult.of(facility).filter(status__in=("review", "fail", "incomplete"), end__range=(first, last))
    found = alarms.filter(check_name__in=catalog.checks_of_kind(Kind.DEVICE))
    return found.defer("working").order_by("filed", "start_time")


def daily_records(facility: Facility, first: dt.date, last: dt.date, *, device: str = "") -> Iterator[DailyRecord]:
    """By device, each day with production, hours or readings. Bring the results up to date first."""
    catch_up(facility)
    plant, zone, last = plant_of(facility), facility.zone, min(last, facility.today())
    ran = _lines_that_ran(facility, plant, first, last)
    found = defaultdict(list)
    for result in findings_of(facility, first, last):
        found[result.line, result.filed, result.check_name].append(_described(result, zone))
    for name in [device] if device else device_names(facility):
        stored = StoredMonitor(facility).log(name, day_span(first - DAY, zone).start, day_span(last + DAY, zone).end)
        log = MemoryMonitor(log=stored)
        days = ReadingsDay.of(facility).filter(device=name, day__range=(first, last))
        counts = {day: (count, hours) for day, count, hours in days.values_list("day", "count", "hours")}
        for day in days_between(first, last):
            bounds = day_span(day, zone)
            entries = log.log(name, *bounds)
            count, monitored = counts.get(day, (0, 0))
            excursions, gaps = found[name, day, EXCURSION.key], found[name, day, MONITORING_GAP.key]
            if not (entries or count or ran[name, day] or excursions or gaps):
                continue
            alone = plant.controls.parameters_on(name, day) and not served_among(plant, name, day, plant.lines_on(day))
            logged = any(entry.kind == "operating" for entry in entries)
            hours = hours_on(plant.controls, log_around(log, name, day, zone), device=name, day=day, zone=zone)
            test = plant.controls.test_on(name, day)
            line_hours, device_hours = _hours_run(hours)
            yield DailyRecord(
                day=day,
                device=name,
                type=ALL_TYPES.get(test.type if test else plant.controls.device_on(name, day).type, ""),
                lines=sorted(ran[name, day]),
                judged=bool(ran[name, day] or logged or (alone and count) or excursions or gaps),
                line_hours=line_hours,
                device_hours=device_hours,
                monitored_hours=monitored,
                scheduled=hours.scheduled,
                maintenance_hours=round(hours_in(hours.maintenance, bounds), 2),
                outage_hours=round(hours_in(hours.outage, bounds), 2),
                bypass_hours=round(hours_in(hours.bypass, bounds), 2),
                readings=count,
                chart_checked=hours.chart_checked,
                test=test,
                excursions=excursions,
                gaps=gaps,
                notes=[_noted(entry, zone) for entry in entries if entry.note or entry.kind in STOPS],
            )


def _hours_run(hours: Hours) -> tuple[Decimal | None, Decimal | None]:
    """The lines' and the device's."""
    if not hours.has_operating:
        return None, None
    stopped = [*hours.maintenance, *hours.outage]
    lines = [*without(hours.operating, stopped), *hours.bypass]
    return round(hours_in(lines, hours.day), 2), round(hours_in(without(lines, hours.bypass), hours.day), 2)


def _lines_that_ran(
    facility: Facility, plant: Plant, first: dt.date, last: dt.date
) -> dict[tuple[str, dt.date], set[str]]:
    vented = {
        line.line for line in plant.lines if line.device or any(row.serves(line.line) for row in plant.controls.devices)
    }
    uses = Usage.current(facility).filter(date__range=(first, last), line__in=vented, purpose__in=("", "production"))
    ran = defaultdict(set)
    for day, name, material, purpose in uses.values_list("date", "line", "material", "purpose").distinct():
        if (line := plant.line_on(name, day)) and (purpose or plant.product_on(material, day).kind != "cleaner"):
            for device in devices_of(plant):
                if served_among(plant, device, day, [line]):
                    ran[device, day].add(name)
    return ran


def _clock(start: dt.datetime, end: dt.datetime, zone: dt.tzinfo) -> str:
    return " to ".join(dict.fromkeys(f"{time.astimezone(zone):%H:%M}" for time in (start, end)))


def _described(result: StoredResult, zone: dt.tzinfo) -> str:
    when = _clock(result.start_time, result.end_time, zone) if result.start_time and result.end_time else "All day"
    if result.check_name == MONITORING_GAP.key:
        when = when if result.start == result.end else f"The week from {result.start}"
        return f"{when}: {result.group}" if result.group else when
    if result.value is None or result.limit is None:
        return f"{when}: {result.group}. {result.note}".strip()
    value, limit = (plain(round(figure, 3)) for figure in (result.value, result.limit))
    return f"{when}: {result.group} {value} {result.unit}, {'below' if result.at_least else 'above'} {limit}"


def _noted(entry: LogEntry, zone: dt.tzinfo) -> str:
    start, end = entry.start.astimezone(zone), entry.end.astimezone(zone)
    when = _clock(start, end, zone) if start.date() == end.date() else f"{start:%Y-%m-%d %H:%M} to {end:%Y-%m-%d %H:%M}"
    return f"{entry.kind.capitalize()} {when}" + (f": {entry.note}" if entry.note else "")
