"""Headroom, forecasts and what-ifs, and the verdicts that the entry and material pages show before a save."""

from decimal import Decimal
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.safestring import SafeString
from django.views.decorators.http import require_safe

from compliance import charts, wording
from compliance.engine.inputs import plant_of
from compliance.forms.planning import HeadroomForm, ThinnerForm, WhatIfForm, typed_batch
from compliance.pages import render_results
from compliance.planning import single_material, what_if
from compliance.planning.before_spraying import ADDITIVES, recent_uses, standing
from compliance.planning.cuts import cut_in_words
from compliance.planning.forecast import Forecast, Outlook
from compliance.planning.headroom import headroom
from compliance.planning.trial import Trial
from facilities.access import Access, FacilityRequest, facility_view
from facilities.pages import form_page
from ledger.errors import Invalid
from materials.forms.versions import typed_form
from rulebook.records import Use
from rulebook.words import name_key


@facility_view(Access.READ)
@require_safe
def standing_fragment(request: FacilityRequest) -> HttpResponse:
    try:
        line, day, batch = typed_batch(request.GET, request.facility)
    except Invalid:
        return HttpResponse()  # the entry's own form says what is wrong with it

    def gather() -> dict[str, Any]:
        return {"standing": standing(request.facility, line, day, batch), "line": line, "batch": batch}

    return render_results(request, "planning/standing.html", gather)


@facility_view(Access.READ)
@form_page
def complies(request: FacilityRequest) -> HttpResponse:
    """For a material on record or, posted, for the figures in its form."""
    facility = request.facility
    plant, name, day = plant_of(facility), request.GET.get("material", ""), facility.today()
    if request.method == "POST":
        if not request.actor.manages:
            raise PermissionDenied("Only a manager can try a new material.")
        if not (draft := typed_form(request).draft()):
            return HttpResponse()
        plant, name, day = draft.within(plant), draft.name, draft.day
    if plant.product_on(name, day).kind in ("", "thinner", "hardener", "filler"):
        return HttpResponse()  # nothing that is used by itself
    retired = facility.retired("line")
    lines = sorted(row.line for row in plant.lines_on(day) if row.line not in retired)
    return render(request, "planning/complies.html", {"lines": single_material.on_each_line(plant, name, day, lines)})


@facility_view(Access.READ)
@require_safe
def headroom_page(request: FacilityRequest) -> HttpResponse:
    facility, today = request.facility, request.facility.today()
    plant = plant_of(facility)
    form = HeadroomForm(request.GET, facility=facility, plant=plant)

    def gather() -> dict[str, Any]:
        asked = form.cleaned_data if form.is_valid() else {"line": form.lines[0].line} if form.lines else {}
        if form.errors or not asked:
            return {"form": form}
        line, material = asked["line"], asked.get("material")
        recent = (use for use in recent_uses(facility, line, today) if not use.exemption)
        coatings = (use for use in recent if plant.product_on(use.material, today).kind not in ADDITIVES)
        use = next((use for use in recent if use.material == material) if material else coatings, None)
        if not use and material:
            use = Use(today, line, material, Decimal(1), single_material.natural_unit(plant, material, today))
        if not use:
            return {"form": form, "line": line}
        use = use._replace(unit=asked.get("unit") or use.unit)
        trial = Trial.of(facility, today)
        page = {"rooms": headroom(trial, use), "findings": trial.findings([use], line)}
        return {"form": form, "use": use, "assumed": trial.assumed(line), **page}

    return render_results(request, "planning/headroom.html", gather)


@facility_view(Access.READ)
@require_safe
def forecast_page(request: FacilityRequest) -> HttpResponse:
    def gather() -> dict[str, Any]:
        outlook = Outlook(request.facility)
        forecasts = [
            (each, _chart(each), each.crossing and cut_in_words(request.facility, outlook, each))
            for each in outlook.forecasts
        ]
        return {"forecasts": forecasts, "assumption": outlook.assumption}

    return render_results(request, "planning/forecast.html", gather)


def _chart(forecast: Forecast) -> SafeString:
    months = [(each, each.end.replace(day=1)) for each in forecast.windows]
    points = [
        charts.Point(start, r.value, r.status, title=f"12 months to {start:%b %Y}", until=r.end, hollow=True)
        for r, start in months
    ]
    limits = [charts.Limit(r.limit, start, r.end) for r, start in months if r.limit is not None]
    first = forecast.windows[0]
    title = f"Forecast of {wording.full_title_of(first)}"
    return charts.chart(title=title, unit=first.unit, series=[charts.Series(points, "dashed")], limits=limits)


@facility_view(Access.READ)
@require_safe
def what_if_page(request: FacilityRequest) -> HttpResponse:
    facility = request.facility
    form = WhatIfForm(request.GET, facility=facility, plant=plant_of(facility))

    def gather() -> dict[str, Any]:
        first, last = what_if.last_year(facility.today())
        page = {"form": form, "first": first, "last": last, "options": form.other_options}
        if form.is_valid():
            rows = what_if.compare(facility, form.scenario())
            page |= {
                "rows": rows,
                "actual": sum(r.actual.alarms for r in rows),
                "tried": sum(r.tried.alarms for r in rows),
            }
        return page

    return render_results(request, "planning/what_if.html", gather)


@facility_view(Access.READ)
@require_safe
def most_thinner_page(request: FacilityRequest) -> HttpResponse:
    facility, today = request.facility, request.facility.today()
    plant = plant_of(facility)
    form = ThinnerForm(request.GET, facility=facility, plant=plant)
    page: dict[str, Any] = {"form": form}
    if form.is_valid():
        mix, asked = form.cleaned_data["mix"], form.cleaned_data
        names = sorted({row.material for row in plant.materials} - facility.retired("material").keys())
        products = (plant.product_on(name, today) for name in names)
        thinners = (
            [asked["thinner"]]
            if asked["thinner"]
            else [p.name for p in products if p.kind == "thinner" and not p.inert]
        )
        by_weight = any(part.basis == "weight" for part in plant.mixes if name_key(part.mix) == name_key(mix))
        unit = "lb" if by_weight else single_material.natural_unit(plant, mix, today)
        rows = [
            (
                row.line,
                thinner,
                single_material.most_thinner(plant, today, line=row.line, mix=mix, thinner=thinner, unit=unit),
            )
            for row in form.lines
            if asked["line"] in ("", row.line)
            for thinner in thinners
        ]
        page |= {"mix": mix, "unit": unit, "batch": single_material.BATCH, "rows": [row for row in rows if row[2]]}
    return render(request, "planning/most_thinner.html", page)


urlpatterns = [
    path("standing/", standing_fragment, name="standing"),
    path("complies/", complies, name="complies"),
    path("headroom/", headroom_page, name="headroom"),
    path("forecast/", forecast_page, name="forecast"),
    path("what-if/", what_if_page, name="what-if"),
    path("most-thinner/", most_thinner_page, name="most-thinner"),
]
