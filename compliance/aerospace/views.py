"""Recalculating aerospace results with an inspector's values, and the record of each recalculation."""

import datetime as dt

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_safe

from compliance.aerospace.forms import DaysForm, RecalculationForm
from compliance.aerospace.recalculation import Inspection
from compliance.models import Recalculation
from compliance.tables.recalculations import RECALCULATIONS
from facilities.access import Access, FacilityRequest, facility_view
from facilities.pages import bound_form, form_page
from ledger.listing import page_of


@facility_view(Access.READ)
@require_safe
def recalculations(request: FacilityRequest) -> HttpResponse:
    rows = Recalculation.current(request.facility).order_by(*RECALCULATIONS.ordering)
    return render(request, "compliance/aerospace/recalculations.html", {"page": page_of(request, rows)})


@facility_view(Access.MANAGE)
@form_page
def recalculate(request: FacilityRequest) -> HttpResponse:
    facility, today = request.facility, request.facility.today()
    last_month = today.replace(day=1) - dt.timedelta(days=1)
    days = DaysForm(request.GET or None, today=today, initial={"first": last_month.replace(day=1), "last": last_month})
    page: dict[str, object] = {"days": days}
    if days.is_valid():
        inspection = Inspection(facility, days.cleaned_data["first"], days.cleaned_data["last"])
        form = page["form"] = bound_form(request, RecalculationForm, inspection=inspection, initial={"date": today})
        if "save" in request.POST and form.save() is not None:
            messages.success(request, "The new values now decide. The earlier results stay on record beside them.")
            return redirect(facility.url("recalculations"))
        if form.is_valid():
            page["comparisons"] = form.comparisons()
    return render(request, "compliance/aerospace/recalculate.html", page)


urlpatterns = [
    path("rules/recalculations/", recalculations, name="recalculations"),
    path("rules/recalculations/new/", recalculate, name="recalculate"),
]
