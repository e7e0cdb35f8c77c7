"""A line's entry page, for a phone."""

import datetime as dt
from contextlib import suppress
from decimal import Decimal
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from facilities.access import Access, FacilityRequest, facility_view
from facilities.links import full_url, qr_code
from facilities.models import Facility, IdleDay, Line, PermitLimit
from facilities.pages import bound_form, form_page
from ledger.forms import JournalForm
from materials.floor.forms import BatchVoidForm, FloorForm, IdleForm
from materials.floor.unusual_amounts import habits_of, size_of
from materials.models import Usage
from materials.offers import lines_on
from materials.tables import USAGE
from rulebook import catalog

_ONE_TAP = 8
_RECENT = dt.timedelta(days=90)
_RECENT_ENTRIES = 400


def line_of(request: FacilityRequest, record_id: int) -> Line:
    """A printed code keeps working through later versions and corrections of its line."""
    name = get_object_or_404(Line.of(request.facility), pk=record_id).history()[-1].line
    for line in lines_on(request.facility, request.facility.today()):
        if line.line == name:
            return line
    raise Http404("This line was voided.")


def _lines_in_use(facility: Facility) -> list[Line]:
    retired = facility.retired("line")
    return [line for line in lines_on(facility, facility.today()) if line.line not in retired]


def _asked_day(request: FacilityRequest) -> dt.date:
    today = request.facility.today()
    with suppress(ValueError):
        return min(dt.date.fromisoformat(request.GET.get("date", "")), today)
    return today


@facility_view(Access.RECORD)
@require_safe
def lines(request: FacilityRequest) -> HttpResponse:
    facility, today = request.facility, request.facility.today()
    page = {
        "lines": _lines_in_use(facility),
        "worked": set(Usage.current(facility).filter(date=today).values_list("line", flat=True)),
        "idle": set(IdleDay.current(facility).filter(date=today).values_list("line", flat=True)),
    }
    return render(request, "materials/log_lines.html", page)


@facility_view(Access.RECORD)
@require_safe
def codes(request: FacilityRequest) -> HttpResponse:
    asked = request.GET.get("line")
    lines = [line for line in _lines_in_use(request.facility) if asked in (None, line.line)]
    urls = {line.line: full_url(request, request.facility.url("log", line.pk)) for line in lines}
    page = {
        "codes": [(name, url, qr_code(url)) for name, url in urls.items()],
        "local": any(f"//{host}" in url for url in urls.values() for host in ("localhost", "127.", "[::1]")),
    }
    return render(request, "materials/log_codes.html", page)


@facility_view(Access.RECORD)
@form_page
@never_cache  # the page tells the phone the server's time
def log(request: FacilityRequest, record_id: int) -> HttpResponse:
    facility, line = request.facility, line_of(request, record_id)
    record, *others = _batch(request, line, request.GET["correct"]) if "correct" in request.GET else [None]
    day, units = record.date if record else _asked_day(request), _recent_units(facility, line)
    usual_unit, back = catalog.usual_unit(line.rule), _page_for(request, record_id, day)
    initial = {"unit": usual_unit, "date": day if day != facility.today() else None}
    form = bound_form(request, FloorForm, line=line, initial=initial, record=record, others=others)
    if form.is_bound:
        saved = bool(form.save()) or form.stored_before()
        if _from_outbox(request):
            return _answer(form, saved=saved)
        if saved:
            messages.success(request, "Corrected. The earlier entry stays on record." if record else "Saved.")
            return redirect(back)
    offered = list(form.offered("material"))
    recent = [name for name in units if name in offered][:_ONE_TAP]
    page = {
        "form": form,
        "one_tap": offered if len(offered) <= _ONE_TAP else sorted(recent, key=str.casefold),
        "back": back,
        "by_shift": PermitLimit.current(facility).filter(window="shift").exists(),
        "retired": line.line in facility.retired("line"),
        "facts": {
            "line": line.line,
            "zone": facility.time_zone,
            "now": timezone.now().timestamp() * 1000,
            "offered": offered,
            "known": list(form.known.names("material").values()),
            "units": units,
            "usualUnit": usual_unit,
            "habits": habits_of(facility, line.line),
            "sizes": {unit: size_of(Decimal(1), unit) for unit in USAGE.fields["unit"].choices},
        },
    }
    return render(request, "materials/log.html", page | _day(facility, line, day))


@facility_view(Access.RECORD)
@form_page
def void(request: FacilityRequest, record_id: int, entry_id: int) -> HttpResponse:
    batch = _batch(request, line_of(request, record_id), str(entry_id))
    form, back = bound_form(request, BatchVoidForm, batch=batch), _page_for(request, record_id, batch[0].date)
    if form.is_bound and form.save():
        messages.success(request, "Voided. It stays on record.")
        return redirect(back)
    return render(request, "materials/log_void.html", {"form": form, "batch": batch, "back": back})


def _batch(request: FacilityRequest, line: Line, entry_id: str) -> list[Usage]:
    """An entry, and then the others that it was mixed with."""
    if not (entry_id.isdecimal() and len(entry_id) < 18):
        raise Http404("No such entry.")
    entry = get_object_or_404(Usage.of(request.facility), pk=entry_id, line=line.line)
    mixed = Usage.current(request.facility).filter(date=entry.date, line=line.line, batch=entry.batch)
    return [entry, *(mixed.exclude(pk=entry.pk).order_by("id") if entry.batch else ())]


def _page_for(request: FacilityRequest, record_id: int, day: dt.date) -> str:
    return request.facility.url("log", record_id) + (f"?date={day}" if day != request.facility.today() else "")


def _recent_units(facility: Facility, line: Line) -> dict[str, str]:
    """What the line has used of late, newest first, each with the unit of its last entry."""
    rows = Usage.current(facility).filter(line=line.line, date__gte=facility.today() - _RECENT)
    units: dict[str, str] = {}
    for material, unit in rows.order_by("-date", "-id").values_list("material", "unit")[:_RECENT_ENTRIES]:
        units.setdefault(material, unit)
    return units


def _day(facility: Facility, line: Line, day: dt.date) -> dict[str, Any]:
    rows = Usage.of(facility).filter(line=line.line, date=day, voided=False).annotate(replaced=Usage.is_replaced())
    entries = list(rows.select_related("event").order_by("id"))
    batches: dict[object, list[Usage]] = {}
    for row in entries:
        batches.setdefault(row.batch if row.batch and not row.replaced else row.pk, []).append(row)
    return {
        "line": line,
        "day": day,
        "is_today": day == facility.today(),
        "entries": list(batches.values())[::-1],
        "amount": USAGE.fields["amount"],
        "particulars": [USAGE.fields[name] for name in ("purpose", "category", "exemption")],
        "worked": any(not row.replaced for row in entries),
        "idle": IdleDay.current(facility).filter(line=line.line, date=day).first(),
    }


@facility_view(Access.RECORD)
@require_safe
@never_cache
def entries(request: FacilityRequest, record_id: int) -> HttpResponse:
    page = _day(request.facility, line_of(request, record_id), _asked_day(request))
    return render(request, "materials/log_entries.html", page)


@facility_view(Access.RECORD)
@require_POST
def idle(request: FacilityRequest, record_id: int) -> HttpResponse:
    form = bound_form(request, IdleForm, line=line_of(request, record_id))
    declared = form.declare()
    if _from_outbox(request):
        return _answer(form, saved=declared)
    for error in (error for errors in form.errors.values() for error in errors):
        messages.error(request, error)
    return redirect(request.facility.url("log", record_id))


@facility_view(Access.RECORD)
@require_safe
@never_cache
def token(request: FacilityRequest) -> HttpResponse:
    """A page that was opened before someone signed in again holds a stale token."""
    return JsonResponse({"token": get_token(request)})


def _from_outbox(request: FacilityRequest) -> bool:
    return request.headers.get("Accept") == "application/json"


def _answer(form: JournalForm, *, saved: bool) -> JsonResponse:
    return JsonResponse({"saved": True}) if saved else JsonResponse({"errors": form.errors}, status=422)


urlpatterns = [
    path("log/", lines, name="log-lines"),
    path("log/codes/", codes, name="log-codes"),
    path("log/token/", token, name="log-token"),
    path("log/<int:record_id>/", log, name="log"),
    path("log/<int:record_id>/entries/", entries, name="log-entries"),
    path("log/<int:record_id>/idle/", idle, name="log-idle"),
    path("log/<int:record_id>/void/<int:entry_id>/", void, name="log-void"),
]
