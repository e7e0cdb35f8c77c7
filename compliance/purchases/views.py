"""Purchases and stock, and logging what they show to be missing."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_safe

from compliance.engine.inputs import plant_of
from compliance.models import StoredResult
from compliance.pages import render_results
from compliance.purchases.forms import UnloggedForm
from compliance.purchases.stock import never_logged, stock_of
from compliance.wording import counted
from facilities.access import Access, FacilityRequest, facility_view
from facilities.pages import bound_form, form_page
from ledger.listing import page_of
from ledger.validation import Context
from rulebook.rules.permit.reconciliation import RECONCILIATION
from rulebook.words import name_key


@facility_view(Access.READ)
@require_safe
def stock(request: FacilityRequest) -> HttpResponse:
    facility, today = request.facility, request.facility.today()

    def gather() -> dict[str, Any]:
        results = StoredResult.of(facility).filter(stage=StoredResult.Stage.MONTH, check_name=RECONCILIATION.key)
        return {
            "title": "Purchases and stock",
            "today": today,
            "never_logged": list(never_logged(facility, today)),
            "page": page_of(request, results.defer("working").order_by("-end", "group"), 25),
            "materials": stock_of(facility, today),
        }

    return render_results(request, "compliance/stock.html", gather)


@facility_view(Access.MANAGE)
@form_page
def log_unlogged(request: FacilityRequest) -> HttpResponse:
    facility = request.facility
    if not (material := Context(facility).names("material").get(name_key(request.GET.get("material", "")))):
        raise Http404("No such material.")
    is_cleaner = plant_of(facility).product_on(material, facility.today()).kind == "cleaner"
    initial = {name: request.GET.get(name) for name in ("gallons", "first", "last")}
    initial["purpose"] = "cleaning" if is_cleaner else "production"
    form = bound_form(request, UnloggedForm, material=material, initial=initial)
    if form.is_bound and (rows := form.save()):
        messages.success(request, f"{material}: logged for {counted(len(rows), 'month')}.")
        return redirect(facility.url("stock"))
    return render(request, "compliance/log_unlogged.html", {"form": form, "title": f"Log the missing {material}"})


urlpatterns = [
    path("stock/", stock, name="stock"),
    path("stock/log/", log_unlogged, name="stock-log"),
]
