"""The control devices, one device's charts, and its daily record."""

import datetime as dt
from collections import Counter
from typing import Any

from django import forms
from django.http import HttpResponse, HttpResponseBase
from django.urls import path
from django.views.decorators.http import require_safe

from compliance.devices import daily_record
from compliance.devices.chart import charts_of
from compliance.devices.summaries import catch_up
from compliance.devices.traces import Gathered, thresholds_of
from compliance.devices.window import SPANS, Window
from compliance.engine.inputs import plant_of
from compliance.engine.recompute import recompute
from compliance.freshness import is_current
from compliance.pages import render_results
from facilities.access import Access, FacilityRequest, facility_view
from facilities.models import Facility
from facilities.models.devices import LogEntry, PerformanceTest, Reading, RecorderFile
from facilities.monitor import StoredMonitor
from facilities.services.devices import device_names, remarks_on
from facilities.views.devices import asked_device, device_url
from ledger import sheets
from ledger.listing import page_of
from rulebook.engine.monitoring.events import device_events
from rulebook.engine.monitoring.hours import day_span
from rulebook.engine.monitoring.served import served_among
from rulebook.engine.monitoring.thresholds import label_of
from rulebook.engine.monitoring.words import ALL_TYPES, AVERAGING, READING_INTERVALS
from rulebook.rules.permit.control import is_required

_RECENT = dt.timedelta(days=29)


class _Asked(forms.Form):
    span = forms.ChoiceField(choices=list(SPANS.items()))
    day = forms.DateField()
    loaded = forms.IntegerField(min_value=1, max_value=2**62)

    def window(self, otherwise: Window) -> Window:
        self.is_valid()
        day = self.cleaned_data.get("day", otherwise.day)
        return Window(self.cleaned_data.get("span", otherwise.span), day if 1971 <= day.year < 2199 else otherwise.day)


def _standing(facility: Facility, device: str) -> dict[str, Any]:
    plant, today = plant_of(facility), facility.today()
    test, described = plant.controls.test_on(device, today), plant.controls.device_on(device, today)
    times = Reading.current(facility).filter(device=device).order_by("-time").values_list("time", flat=True)
    return {
        "name": device,
        "type": ALL_TYPES.get(test.type if test and not described.is_equipment else described.type, ""),
        "averaging": AVERAGING[described.averaging],
        "described": described.id,
        "lines": [line.line for line in served_among(plant, device, today, plant.lines_on(today))],
        "test": test,
        "is_equipment": described.is_equipment,
        "required": not described.is_equipment and is_required(plant, described, today),
        "minimums": described.minimums,
        "timetable": [
            (label_of(row.parameter), READING_INTERVALS[row.every])
            for row in plant.controls.parameters_on(device, today)
            if row.every
        ],
        "thresholds": thresholds_of(plant, device, today),
        "latest": times.first(),
    }


@facility_view(Access.READ)
@require_safe
def devices(request: FacilityRequest) -> HttpResponse:
    facility = request.facility

    def gather() -> dict[str, Any]:
        today, retired = facility.today(), facility.retired("device")
        found = Counter(daily_record.findings_of(facility, today - _RECENT, today).values_list("line", "check_name"))
        listed = [
            _standing(facility, name)
            | {
                "excursions": found[name, "excursion"],
                "gaps": found[name, "monitoring-gap"],
                "retired": name in retired,
            }
            for name in device_names(facility)
        ]
        return {"devices": listed, "title": "Devices"}

    return render_results(request, "compliance/devices.html", gather)


@facility_view(Access.READ)
@require_safe
def device(request: FacilityRequest) -> HttpResponse:
    facility, name, asked = request.facility, asked_device(request), _Asked(request.GET)

    def gather() -> dict[str, Any]:
        standing = _standing(facility, name)
        asked.is_valid()
        loaded = RecorderFile.current(facility).filter(pk=asked.cleaned_data.get("loaded", 0), device=name).first()
        window = asked.window(_usual_window(facility, standing["latest"], loaded))
        if is_current(facility):
            catch_up(facility)
        gathered = Gathered(facility, plant_of(facility), name, window)
        start, end = day_span(window.first, facility.zone).start, day_span(window.last, facility.zone).end
        events = device_events(plant_of(facility), StoredMonitor(facility), window.first, window.last)
        findings = daily_record.findings_of(facility, window.first, window.last).filter(line=name)
        tests = PerformanceTest.current(facility).filter(device=name).order_by("-date")
        log = LogEntry.current(facility).filter(device=name, end__gte=start, start__lt=end)
        return {
            "title": name,
            "device": standing,
            "loaded": loaded,
            "window": window,
            "spans": SPANS,
            "charts": charts_of(
                gathered, lambda part: device_url(facility, "device", name, span=part.span, day=part.day)
            ),
            "events": [event for event in events if event.device == name],
            "page": page_of(request, findings, 25),
            "log": log.order_by("start") if window.span in ("day", "week") else None,
            "tests": [(test, test.capture_pct * test.destruction_pct / 100, remarks_on(test)) for test in tests],
            "log_day": window.day if window.span == "day" else facility.today(),
        }

    return render_results(request, "compliance/device.html", gather)


def _usual_window(facility: Facility, latest: dt.datetime | None, loaded: RecorderFile | None) -> Window:
    """The shortest that holds the file just loaded, or else the month of the latest reading."""
    if loaded and loaded.first and loaded.last:
        first, last = (time.astimezone(facility.zone).date() for time in (loaded.first, loaded.last))
        windows = [Window(span, last) for span in reversed(SPANS)]
        return next((window for window in windows if window.first <= first), windows[-1])
    return Window("month", latest.astimezone(facility.zone).date() if latest else facility.today())


@facility_view(Access.READ)
@require_safe
def record(request: FacilityRequest, file_format: str = "") -> HttpResponseBase:
    facility, name = request.facility, asked_device(request)
    window = _Asked(request.GET).window(Window("month", facility.today()))
    days = daily_record.daily_records(facility, window.first, window.last, device=name)
    if file_format:
        recompute(facility, wait=True)  # a file cannot say that it is updating
        return sheets.download(
            name=f"{name} daily record {window.first} to {window.last}",
            file_format=file_format,
            headings=daily_record.HEADINGS,
            rows=(day.row() for day in days),
        )
    page = {"title": f"{name}: daily record", "name": name, "window": window, "spans": SPANS}
    return render_results(request, "compliance/device_record.html", lambda: page | {"days": list(days)})


urlpatterns = [
    path("devices/", devices, name="devices"),
    path("devices/chart/", device, name="device"),
    path("devices/daily-record/", record, name="device-record"),
    path("devices/daily-record.<slug:file_format>", record, name="device-record-download"),
]
