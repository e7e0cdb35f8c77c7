"""The Permit page, and the way a condition is added to it."""

import datetime as dt
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.module_loading import import_string
from django.views.decorators.http import require_POST, require_safe

from compliance.pages import render_results
from compliance.permit.choices import KINDS, ConditionKind, federal, ready_made
from compliance.permit.conditions import conditions_in
from compliance.permit.coverage import line_coverage, permits_held
from compliance.permit.describing import describe
from compliance.permit.production import Slot, needed, production
from compliance.permit.standing import Survey
from facilities.access import Access, FacilityRequest, facility_view
from facilities.pages import bound_form, form_page
from ledger.errors import Invalid
from ledger.forms import RecordForm
from ledger.tables import TABLES
from ledger.validation import clean


@facility_view(Access.READ)
@require_safe
def permit(request: FacilityRequest) -> HttpResponse:
    facility, today = request.facility, request.facility.today()

    def gather() -> dict[str, Any]:
        survey = Survey(facility, conditions_in(facility, today, dt.date.max))
        retired = facility.retired("line")
        lines = {
            line: rows for line, rows in line_coverage(facility, survey.plant, today).items() if line not in retired
        }
        ended = conditions_in(facility, dt.date.min, today)
        return {
            "rows": survey.rows(),
            "ended": [each for each in ended if each.last and each.last < today],
            "permits": permits_held(facility, survey.plant, today),
            "permit_number": facility.profile().permit_number,
            "lines": lines.items(),
            "needs_production": any(needed(survey.plant, Slot(today, line)) for line in lines),
        }

    return render_results(request, "permit/page.html", gather)


@facility_view(Access.MANAGE)
@require_safe
def choose(request: FacilityRequest) -> HttpResponse:
    page = {"kinds": KINDS, "ready_made": ready_made(request.facility.today()), "federal": federal()}
    return render(request, "permit/choose.html", page)


def _kind(name: str) -> ConditionKind:
    if name not in KINDS:
        raise Http404("No such kind of condition.")
    return KINDS[name]


def _form(request: FacilityRequest, kind: ConditionKind, **options: Any) -> RecordForm:
    table = TABLES[kind.table]
    form: RecordForm = bound_form(request, import_string(kind.form or table.form), table=table, **options)
    form.order_fields(["citation"])
    return form


@facility_view(Access.MANAGE)
@form_page
def add(request: FacilityRequest, kind_name: str) -> HttpResponse:
    facility, kind = request.facility, _kind(kind_name)
    offered = (ready_made(facility.today()) | federal()).get(request.GET.get("ready", ""))
    ready = offered if offered and offered.kind == kind_name else None
    form = _form(request, kind, initial=dict(ready.values) if ready else {})
    if form.is_bound and (saved := form.save()):
        messages.success(request, f"Condition added: {describe(saved[0])[0]}")
        return redirect(facility.url("permit"))
    page = {"form": form, "title": ready.title if ready else kind.says, "kind": kind, "ready": ready}
    page |= {"kind_name": kind_name, "back": facility.url("condition-choose")}
    return render(request, "permit/condition_form.html", page)


@facility_view(Access.MANAGE)
@require_POST
def read_back(request: FacilityRequest, kind_name: str) -> HttpResponse:
    """The form as it stands, as a sentence. Nothing is saved."""
    form = _form(request, _kind(kind_name))
    for name in ("replaces", "reason"):  # neither is part of the sentence
        form.fields.pop(name, None)
    if hasattr(form, "others"):
        form.others = {}
    if form.table.name != "obligations" and "name" in form.fields and not form.data.get("name"):
        form.data = request.POST.copy()
        form.data["name"] = "Condition"
    page: dict[str, Any] = {}
    if form.is_valid():
        table, values, _ = form.edits()[0]
        try:
            form.known.learn_names(table, values or {})
            page["sentence"] = describe(table.model(**clean(table, values or {}, form.known)))[0]
        except Invalid as error:
            page["problem"] = " ".join(error.errors.values())
    else:
        blank = [
            str(form[name].label) for name in form.errors if name in form.fields and form.has_error(name, "required")
        ]
        page["problem"] = f"Still to fill in: {', '.join(blank)}." if blank else next(iter(form.errors.values()))[0]
    return render(request, "permit/read_back.html", page)


urlpatterns = [
    path("permit/", permit, name="permit"),
    path("permit/add/", choose, name="condition-choose"),
    path("permit/add/<slug:kind_name>/", add, name="condition-add"),
    path("permit/add/<slug:kind_name>/read-back/", read_back, name="condition-read-back"),
    path("production/", production, name="production"),
]
