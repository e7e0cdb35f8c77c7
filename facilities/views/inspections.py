"""The pages on which an inspection is done, and a finding's fix is recorded."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path

from facilities.access import Access, FacilityRequest, facility_view
from facilities.forms.inspections import ChecklistForm, CoversForm, FixForm
from facilities.pages import bound_form, form_page
from facilities.services.inspections import Round, rounds
from facilities.tables.inspections import COVER_INSPECTIONS, INSPECTIONS


@facility_view(Access.RECORD)
@form_page
def inspect_checklist(request: FacilityRequest) -> HttpResponse:
    return _inspect(request, ChecklistForm)


@facility_view(Access.RECORD)
@form_page
def inspect_covers(request: FacilityRequest) -> HttpResponse:
    return _inspect(request, CoversForm)


def _asked_round(request: FacilityRequest) -> Round | None:
    for found in rounds(request.facility, request.facility.today()):
        page, _, query = found.url.partition("?")
        if page == request.path and (not query or found.name == request.GET.get("checklist")):
            return found
    return None


def _inspect(request: FacilityRequest, form_class: type[ChecklistForm]) -> HttpResponse:
    if not (inspection := _asked_round(request)):
        if request.method == "POST":
            raise Http404("No such inspection.")
        messages.warning(request, "That inspection is not among this facility's.")
        return redirect(request.facility.url("inspections"))
    form = bound_form(request, form_class, inspection=inspection)
    if form.is_bound and form.save():
        messages.success(request, f"{inspection.name}: saved.")
        return redirect(request.facility.url("inspections"))
    return render(request, "facilities/inspect.html", {"form": form, "title": inspection.name})


@facility_view(Access.RECORD)
@form_page
def fix(request: FacilityRequest, table_name: str, record_id: int) -> HttpResponse:
    if not (table := {table.name: table for table in (INSPECTIONS, COVER_INSPECTIONS)}.get(table_name)):
        raise Http404("No such table.")
    finding = get_object_or_404(table.model.of(request.facility), pk=record_id)
    form, back = bound_form(request, FixForm, table=table, record=finding), request.facility.url("inspections")
    if form.is_bound and form.save():
        messages.success(request, "Fix recorded.")
        return redirect(back)
    return render(request, form.page_template, {"table": table, "form": form, "title": "Record the fix", "back": back})


urlpatterns = [
    path("inspections/fix/<slug:table_name>/<int:record_id>/", fix, name="inspection-fix"),
    path("inspections/checklist/", inspect_checklist, name="inspect-checklist"),
    path("inspections/covers/", inspect_covers, name="inspect-covers"),
]
