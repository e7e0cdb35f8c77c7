"""From a new facility to its first verdict: the workbook, its products, the rule and permit, and the checklist."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from compliance.months.guard import closed_months
from facilities.access import Access, FacilityRequest, administrator_view, facility_view, live_memberships
from facilities.forms.people import refusals_on
from facilities.models import Facility, Line, PermitLimit
from facilities.pages import bound_form, form_page
from facilities.services.facilities import create_facility
from facilities.services.people import open_invitations
from imports import staging
from imports.forms import WorkbookForm
from imports.next_steps import brought_lines_with_no_rule, new_products
from imports.rule_and_permit import RuleAndPermitForm, rules_in_doubt
from ledger.models import Import
from materials.forms.product_grid import ProductGridForm
from materials.models import Material, Usage
from materials.views.product_grid import grid_context, saved
from rulebook.rules.registry import RULEBOOK


@administrator_view
@form_page
def add_facility(request: FacilityRequest) -> HttpResponse:
    form = WorkbookForm(request.POST, request.FILES) if request.method == "POST" else WorkbookForm()
    if form.is_valid():
        with refusals_on(form):
            files = form.cleaned_data.pop("files")
            facility = create_facility(actor=request.actor, values=form.cleaned_data)
            if not files:
                return redirect(facility.url("setup"))
            return redirect(facility.url("job", staging.stage(facility=facility, actor=request.actor, files=files).pk))
    return render(request, "imports/add_facility.html", {"form": form})


def _usual_reason(facility: Facility, reason: str) -> str:
    """Setting up needs no reason from anyone, unless it could alter a month that is closed."""
    return "" if closed_months(facility) else reason


@facility_view(Access.MANAGE)
@form_page
@never_cache
def products(request: FacilityRequest, import_id: int) -> HttpResponse:
    facility = request.facility
    staged = get_object_or_404(Import.of(facility).exclude(state=Import.State.STAGED), pk=import_id)
    goes_on = brought_lines_with_no_rule(staged)
    reason = _usual_reason(facility, f"Completed after the import of {staged.name}")
    form = bound_form(
        request, ProductGridForm, names=new_products(staged), initial={"reason": reason}, needs_kinds=True
    )
    if not form.rows or saved(request, form):
        return redirect(facility.url("setup-rule") if goes_on else facility.url("import", staged.pk))
    page: dict[str, Any] = {"staged": staged, "goes_on": goes_on, "usual_reason": reason}
    return render(request, "imports/products.html", page | grid_context(request, form))


@facility_view(Access.MANAGE)
@form_page
@never_cache
def rule_and_permit(request: FacilityRequest) -> HttpResponse:
    """A choice of rule or sector posts the form too, only to have the booths drawn again."""
    facility = request.facility
    initial = {"reason": _usual_reason(facility, "Entered while setting up")}
    if request.method == "POST" and (changed := request.headers.get("HX-Trigger-Name")):
        form = RuleAndPermitForm(facility=facility, actor=request.actor, initial=request.POST.dict(), changed=changed)
        return render(request, "imports/booths.html", {"form": form})
    form = bound_form(request, RuleAndPermitForm, initial=initial)
    if form.is_valid() and (not form.edits() or form.save()):
        return redirect(facility.url("dashboard"))
    page = {"form": form, "usual_reason": initial["reason"], "has_usage": Usage.current(facility).exists()}
    return render(request, "imports/rule_and_permit.html", page)


@facility_view(Access.MANAGE)
@require_safe
def checklist(request: FacilityRequest) -> HttpResponse:
    facility = request.facility
    lines = list(Line.current(facility).order_by("line").values_list("line", "rule"))
    page = {
        "profile": facility.profile(),
        "rules": RULEBOOK.values(),
        "lines": list(dict.fromkeys(name for name, _ in lines)),
        "has_lines_with_no_rule": any(not rule for _, rule in lines),
        "in_doubt": rules_in_doubt(facility, {rule for _, rule in lines}),
        "materials": Material.current(facility).values("material").distinct().count(),
        "limits": PermitLimit.current(facility).values("name").distinct().count(),
        "people": live_memberships().filter(facility=facility).count(),
        "invited": open_invitations().filter(facility=facility).count(),
        "has_usage": Usage.current(facility).exists(),
    }
    return render(request, "imports/checklist.html", page)


urlpatterns = [
    path("setup/", checklist, name="setup"),
    path("setup/rule/", rule_and_permit, name="setup-rule"),
    path("imports/<int:import_id>/products/", products, name="import-products"),
]
