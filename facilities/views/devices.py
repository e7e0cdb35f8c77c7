"""Loading a recorder's file, and a device's weekly schedule."""

import itertools
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_safe

from facilities.access import Access, FacilityRequest, facility_view
from facilities.forms.devices import WeekForm
from facilities.forms.recorders import MappingForm, UploadForm
from facilities.models import Facility
from facilities.models.devices import RecorderFile
from facilities.pages import bound_form, form_page
from facilities.services import recorders
from facilities.services.devices import device_names
from facilities.tables.devices import FIGURES, RECORDER_FILES
from ledger import services
from ledger.errors import Invalid
from ledger.forms import VoidForm
from ledger.jobs import start_job
from ledger.listing import page_of
from ledger.models import Attachment
from ledger.validation import Context
from readers.marks import DEAD
from readers.problems import UnreadableFile
from readers.recorder_rows import RecorderRows, mapping_fault
from readers.recorders import RecorderMapping, Recording
from rulebook.engine.monitoring.words import QUANTITIES
from rulebook.words import name_key

_PREVIEWED = 8


def asked_device(request: FacilityRequest) -> str:
    """The device that the query string names. A name can hold any character, so it is no part of the path."""
    if not (name := Context(request.facility).names("device").get(name_key(request.GET.get("device", "")))):
        raise Http404("No such control device.")
    return name


def device_url(facility: Facility, page: str, device: str, **query: object) -> str:
    return f"{facility.url(page)}?{urlencode({'device': device, **query})}"


@facility_view(Access.RECORD)
@form_page
def upload(request: FacilityRequest) -> HttpResponse:
    facility = request.facility
    sent = (request.POST, request.FILES) if request.method == "POST" else ()
    form = UploadForm(*sent, devices=device_names(facility), initial={"device": request.GET.get("device")})
    if form.is_bound and form.is_valid():
        file = form.cleaned_data["file"]
        stored = services.attach(facility=facility, actor=request.actor, file=file)
        try:
            recorders.open_recorder_file(stored.sha256, stored.name)
        except Invalid as error:
            form.add_error("file", str(error))
        else:
            return redirect(device_url(facility, "recorder-mapping", form.cleaned_data["device"], file=stored.sha256))
    return render(request, "facilities/recorder_upload.html", {"form": form, "title": "Load a recorder file"})


@facility_view(Access.RECORD)
@form_page
def mapping(request: FacilityRequest) -> HttpResponse:
    facility, device = request.facility, asked_device(request)
    attached = Attachment.current(facility).filter(sha256=request.GET.get("file", "")).order_by("id")
    if not (file := attached.first()):
        raise Http404("No such file.")
    try:
        recording = recorders.open_recorder_file(file.sha256, file.name)[0]
    except Invalid as error:
        messages.error(request, str(error))
        return redirect(device_url(facility, "recorder-upload", device))
    suggested, earlier = (
        recorders.suggested_mapping(facility, device, recording),
        recorders.remembered_mapping(facility, device),
    )
    sent = (request.POST,) if request.method == "POST" else ()
    form = MappingForm(
        *sent, recording=recording, suggested=suggested, parameters=recorders.own_parameters(facility, device)
    )
    chosen = (form.mapping() if form.is_valid() else None) if sent else suggested
    preview = _preview(recording, chosen, facility) if chosen else {}
    if chosen and "load" in request.POST and "fault" not in preview:
        arguments = {"device": device, "sha256": file.sha256, "name": file.name, "mapping": chosen.dump()}
        arguments |= {name: form.cleaned_data[name] for name in ("keep_stored", "reason")}
        title = f"Loading {file.name}"
        job = start_job(facility=facility, actor=request.actor, kind="load-readings", title=title, arguments=arguments)
        return redirect(facility.url("job", job.pk))
    page = {"form": form, "device": device, "title": file.name, "notes": recording.notes[:12], **preview}
    page["remembered"] = earlier is not None and earlier.roles == suggested.roles
    return render(request, "facilities/recorder_mapping.html", page)


def _preview(recording: Recording, chosen: RecorderMapping, facility: Facility) -> dict[str, Any]:
    if fault := mapping_fault(recording, chosen):
        return {"fault": fault}
    try:
        rows = list(itertools.islice(RecorderRows(recording, chosen, facility.zone), _PREVIEWED))
    except UnreadableFile as error:
        return {"fault": f"{error.problem}."}
    shown = []
    for number, values in rows:
        figures = [
            (*QUANTITIES.get(field, (values.get("parameter"), "")), None if values[field] == DEAD else values[field])
            for field in FIGURES
            if field in values
        ]
        shown.append((number, values["time"], figures))
    return {"preview": shown}


@facility_view(Access.READ)
@require_safe
def files(request: FacilityRequest) -> HttpResponse:
    loads = RecorderFile.current(request.facility).select_related("event").order_by("-id")
    return render(
        request, "facilities/recorder_files.html", {"page": page_of(request, loads), "title": "Recorder files"}
    )


@facility_view(Access.MANAGE)
@form_page
def void_file(request: FacilityRequest, file_id: int) -> HttpResponse:
    facility = request.facility
    loaded = get_object_or_404(RecorderFile.current(facility), pk=file_id)
    form = bound_form(request, VoidForm, table=RECORDER_FILES, record=loaded)
    if form.is_bound and form.is_valid():
        arguments = {"file_id": loaded.pk, "reason": form.cleaned_data["reason"]}
        title = f"Voiding the readings from {loaded.name}"
        job = start_job(facility=facility, actor=request.actor, kind="void-readings", title=title, arguments=arguments)
        return redirect(facility.url("job", job.pk))
    return render(request, "facilities/recorder_void.html", {"form": form, "loaded": loaded, "title": "Void a file"})


@facility_view(Access.MANAGE)
@form_page
def week(request: FacilityRequest) -> HttpResponse:
    device = asked_device(request)
    form = bound_form(request, WeekForm, device=device)
    back = device_url(request.facility, "device", device)
    if form.is_bound and form.save():
        messages.success(request, "Weekly schedule saved.")
        return redirect(back)
    return render(request, "facilities/week.html", {"form": form, "back": back, "title": "Weekly schedule"})


urlpatterns = [
    path("devices/load/", upload, name="recorder-upload"),
    path("devices/load/columns/", mapping, name="recorder-mapping"),
    path("devices/files/", files, name="recorder-files"),
    path("devices/files/<int:file_id>/void/", void_file, name="recorder-void"),
    path("devices/schedule/", week, name="device-week"),
]
