"""The list of materials and mixes, a product's page, and what its form shows while it is typed."""

import datetime as dt
from collections.abc import Callable
from itertools import groupby
from operator import attrgetter
from typing import Any

from django.contrib import messages
from django.db.models import Count, Max, Min
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST, require_safe

from facilities.access import Access, FacilityRequest, facility_view
from facilities.models import Facility, Retirement
from facilities.pages import bound_form, form_page
from ledger.listing import in_asked_order, page_of
from ledger.models import Attachment
from ledger.tables import table_of
from materials import products
from materials.forms.versions import VoidVersionForm, typed_form
from materials.models import Ingredient, Material, MixPart, Usage
from materials.products import Listed
from materials.tables import MATERIALS
from rulebook import words
from rulebook.chemistry.chemicals import classify_ingredient
from rulebook.chemistry.products import deciding_version
from rulebook.dates import latest, start_of
from rulebook.engine.plant import Plant
from rulebook.figures import figures_on

_SHOWN = {"": "In use", "missing": "Lacking figures", "mixes": "Mixes", "retired": "Retired"}
_SORTED_BY = ("kind", "category", "density_lb_gal", "voc_lb_gal", "content_lb_gal", "monomer_pct")
_ORDERS: dict[str, Callable[[Listed], Any]] = {
    "name": lambda row: row.name.casefold(),
    **{name: attrgetter(f"figures.{name}") for name in _SORTED_BY},
}


@facility_view(Access.READ)
@require_safe
def materials(request: FacilityRequest) -> HttpResponse:
    everything, retired = products.listing(request.facility), request.facility.retired("material")
    wanted = request.GET.get("q", "").casefold().split()
    found = [row for row in everything if all(word in _searched(row) for word in wanted)]
    in_use = [row for row in found if row.name not in retired]
    groups = {
        "": in_use,
        "missing": [row for row in in_use if row.figures.missing],
        "mixes": [row for row in in_use if row.page == "mix"],
        "retired": [row for row in found if row.name in retired],
    }
    shown = asked if (asked := request.GET.get("show", "")) in groups else ""
    page = {
        "page": page_of(request, in_asked_order(request, groups[shown], _ORDERS), 100),
        "groups": [(key, label, len(groups[key])) for key, label in _SHOWN.items()],
        "shown": shown,
        "has_any": bool(everything),
        "has_resins": any(row.figures.monomer_pct is not None for row in everything),
    }
    return render(request, "materials/materials.html", page)


def _searched(row: Listed) -> str:
    return f"{row.name} {row.manufacturer} {row.kind} {row.figures.category}".casefold()


@facility_view(Access.READ)
@require_safe
def material(request: FacilityRequest, record_id: int) -> HttpResponse:
    """Any row of the product, even a corrected one, leads to the product as it stands."""
    return _product_page(request, get_object_or_404(Material.of(request.facility), pk=record_id).history()[-1].material)


@facility_view(Access.READ)
@require_safe
def mix(request: FacilityRequest, record_id: int) -> HttpResponse:
    return _product_page(request, get_object_or_404(MixPart.of(request.facility), pk=record_id).history()[-1].mix)


def _product_page(request: FacilityRequest, name: str) -> HttpResponse:
    facility = request.facility
    plant = products.shelf(facility, [name])
    versions = sorted(Material.current(facility).filter(material=name).order_by("id"), key=start_of)[::-1]
    parts = sorted(MixPart.current(facility).filter(mix=name).order_by("id"), key=start_of, reverse=True)
    day = products.shown_day([*versions, *parts], facility.today())
    figures = figures_on(plant, name, day)
    makers = [row for row in versions if row.source == "manufacturer"]
    sheets = Attachment.current(facility).filter(sha256__in=[row.data_sheet for row in versions])
    sheet_names = dict(sheets.values_list("sha256", "name"))
    holders = sorted({row.mix for row in plant.mixes if row.component == name}, key=str.casefold)
    links = products.addresses(facility, [*holders, *(part.component for part in parts)])
    stored = {row.pk: row for row in Ingredient.current(facility).filter(material=name)}
    listed = sorted((row for row in plant.ingredients if row.material == name), key=start_of, reverse=True)
    page = {
        "name": name,
        "day": day,
        "figures": figures,
        "kind": words.KINDS.get(figures.kind, ""),
        "table": MATERIALS,
        "record": next((row for row in versions if row.pk in figures.versions), None),
        "newest": makers[0] if makers else None,
        "versions": [(row, _as_published(plant, row), sheet_names.get(row.data_sheet)) for row in versions],
        "source": MATERIALS.fields["source"],
        "recipes": _recipes(plant, parts, day, links),
        "ingredient_lists": [
            (start, [(stored[row.id], classify_ingredient(row)) for row in rows])
            for start, rows in groupby(listed, lambda row: row.from_date)
        ],
        "ingredients_from": next((row.from_date for row in latest(listed, day)), None),
        "holders": [(holder, links[holder]) for holder in holders],
        "uses": _uses(facility, name),
        "retirement": Retirement.current(facility).filter(material=name).first(),
    }
    return render(request, "materials/product.html", page)


def _as_published(plant: Plant, version: Material) -> Any:
    """The figures that this version gives on its first day, or None if another beats it there."""
    deciding = deciding_version([row for row in plant.materials if row.material == version.material], start_of(version))
    return figures_on(plant, version.material, start_of(version)) if deciding and deciding.id == version.pk else None


def _recipes(plant: Plant, parts: list[MixPart], day: dt.date, links: dict[str, str]) -> list[dict[str, Any]]:
    recipes = []
    for start, group in groupby(parts, start_of):
        rows = list(group)
        in_force = rows[0] in latest(parts, day)
        on, whole = day if in_force else start, sum(row.parts for row in rows)
        recipes.append(
            {
                "first": rows[0],
                "in_force": in_force,
                "by_weight": any(row.basis == "weight" for row in rows),
                "figures": figures_on(plant, rows[0].mix, on),
                "rows": [
                    (row, links.get(row.component), row.parts / whole * 100, figures_on(plant, row.component, on))
                    for row in rows
                ],
            }
        )
    return recipes


def _uses(facility: Facility, name: str) -> Any:
    by_line = Usage.current(facility).filter(material=name).values("line").order_by("line")
    return by_line.annotate(entries=Count("id"), first=Min("date"), last=Max("date"))


@facility_view(Access.MANAGE)
@require_POST
def preview(request: FacilityRequest) -> HttpResponse:
    """What the figures typed so far come to. Nothing is stored."""
    form = typed_form(request)
    page: dict[str, Any] = {"form": form}
    if draft := form.draft():
        plant = products.shelf(request.facility, [draft.name, *(row.component for row in draft.recipe)])
        page |= {"draft": draft, "figures": figures_on(draft.within(plant), draft.name, draft.day)}
    category = form.cleaned_data.get("category", "")
    offered = {words.keyword_key(name) for name in form.categories}
    page["odd_category"] = category if offered and words.keyword_key(category) not in offered else ""
    page["unread"] = [field for field in form.visible_fields() if field.errors and field.value()]
    return render(request, "materials/preview.html", page)


@facility_view(Access.MANAGE)
@form_page
def void_material(request: FacilityRequest, record_id: int) -> HttpResponse:
    return _void_page(request, get_object_or_404(Material.of(request.facility), pk=record_id), "its ingredients")


@facility_view(Access.MANAGE)
@form_page
def void_mix(request: FacilityRequest, record_id: int) -> HttpResponse:
    return _void_page(request, get_object_or_404(MixPart.of(request.facility), pk=record_id), "all its components")


def _void_page(request: FacilityRequest, record: Material | MixPart, along_with: str) -> HttpResponse:
    form, back = bound_form(request, VoidVersionForm, record=record), request.facility.url("materials")
    if form.is_bound and form.save():
        messages.success(request, "Version voided. It stays on record.")
        return redirect(back)
    page = {"table": table_of(record), "form": form, "voided": record, "back": back}
    return render(request, form.page_template, page | {"title": f"Void this version, with {along_with}"})


urlpatterns = [
    path("materials/", materials, name="materials"),
    path("materials/preview/", preview, name="material-preview"),
    path("materials/<int:record_id>/", material, name="material"),
    path("materials/<int:record_id>/void/", void_material, name="material-void"),
    path("materials/mixes/<int:record_id>/", mix, name="mix"),
    path("materials/mixes/<int:record_id>/void/", void_mix, name="mix-void"),
]
