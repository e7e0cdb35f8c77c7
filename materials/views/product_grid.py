"""Every product's figures in one grid. An import's “Your products” shows the same grid."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from facilities.access import Access, FacilityRequest, facility_view
from facilities.pages import bound_form, form_page
from materials.forms.product_grid import FIGURES, ProductGridForm
from materials.offers import lines_on, offers
from rulebook.words import KINDS


def saved(request: FacilityRequest, form: ProductGridForm) -> bool:
    """Whether what was sent is stored now, or changed nothing."""
    if not form.is_valid():
        return False
    if not form.edits():
        return True
    if stored := bool(form.save()):
        count = len(form.changed_rows)
        messages.success(request, f"Saved the figures of {count} product{'s' * (count != 1)}.")
    return stored


def grid_context(request: FacilityRequest, form: ProductGridForm) -> dict[str, Any]:
    """For `materials/product_grid.html`."""
    facility, today = request.facility, request.facility.today()
    states = {row.stored.version.pk: row.state for row in form.rows}
    has_coatings = any(row.texts["kind"] in ("coating", "") for row in form.rows)
    return {
        "form": form,
        "states": states,
        "headings": [(heading, heading.rare or (heading.of_coatings and not has_coatings)) for heading in FIGURES],
        "rows": [(row, [(each, row.texts[each.field], row.was[each.field]) for each in FIGURES]) for row in form.rows],
        "kinds": KINDS,
        "categories": offers(facility, lines_on(facility, today), today)["category"],
    }


@facility_view(Access.MANAGE)
@form_page
@never_cache
def grid(request: FacilityRequest) -> HttpResponse:
    form = bound_form(request, ProductGridForm)
    if saved(request, form):
        return redirect(request.path)
    return render(request, "materials/product_grid_page.html", grid_context(request, form))


@facility_view(Access.MANAGE)
@require_POST
def check(request: FacilityRequest) -> HttpResponse:
    """The marks of the rows in `ids`, with what has been typed so far. Nothing is stored."""
    form, wanted = bound_form(request, ProductGridForm), request.POST.get("ids", "").split(",")
    form.is_valid()
    return JsonResponse({row.stored.version.pk: row.state for row in form.rows if str(row.stored.version.pk) in wanted})


urlpatterns = [
    path("materials/grid/", grid, name="product-grid"),
    path("materials/grid/check/", check, name="product-grid-check"),
]
