"""What saving a material's form would change: its figures, and the verdicts. Nothing is stored."""

import dataclasses
import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.views.decorators.http import require_POST

from compliance.engine.recompute import recompute
from compliance.engine.source import source_of
from facilities.access import Access, FacilityRequest, facility_view
from imports.verdicts import verdicts_from
from ledger.errors import Invalid
from ledger.services import Edit
from ledger.validation import clean
from materials.forms.materials import FIGURES, MaterialForm
from materials.models import Material
from materials.tables import INGREDIENTS, MATERIALS
from rulebook import records
from rulebook.chemistry.chemicals import classify_ingredient
from rulebook.dates import latest, start_of
from rulebook.engine.plant import Plant


class Change(NamedTuple):
    label: str
    before: Decimal | None
    after: Decimal | None


@facility_view(Access.MANAGE)
@require_POST
def changes(request: FacilityRequest) -> HttpResponse:
    """`corrects` in the query string is the version that the form corrects."""
    facility, corrects = request.facility, request.GET.get("corrects", "")
    is_correction = corrects.isdecimal() and len(corrects) < 18
    record = get_object_or_404(Material.of(facility), pk=corrects) if is_correction else None
    form = MaterialForm(request.POST, facility=facility, actor=request.actor, table=MATERIALS, record=record)
    form.fields["reason"].required = False
    name = record.material if record else form.stored_name(form.data.get("material", ""))
    source = source_of(facility)
    if not any(row.material == name for row in source.plant.materials):
        return HttpResponse()
    try:
        edits = _cleaned_edits(form)
    except Invalid:
        return render(request, "binder/changes.html", {"is_unfinished": True})
    plant = _with(source.plant, edits)
    rows = [values for edit in edits for values in (edit.values, edit.replaces and edit.table.values_of(edit.replaces))]
    reaches = [MATERIALS.reach(dict(values), facility.zone) for values in rows if values and MATERIALS.reach]
    day = (edits[0].values or {}).get("from_date") or dt.date.min
    recompute(facility, wait=True)
    page = {
        "name": name,
        "changes": list(_differences(source.plant, plant, name, day)),
        "report": {"verdicts": verdicts_from(facility, source._replace(plant=plant), reaches, lambda *_: None)},
        "starts_today": day >= facility.today(),
    }
    return render(request, "binder/changes.html", page)


def _cleaned_edits(form: MaterialForm) -> list[Edit]:
    if not form.is_valid():
        raise Invalid("The form is not finished.")
    edits = form.edits()
    for edit in edits:
        if edit.replaces:
            form.known.forget(edit.table, edit.replaces)
    return [
        edit._replace(values=clean(edit.table, _without_the_file(edit.values), form.known)) if edit.values else edit
        for edit in edits
    ]


def _without_the_file(values: Mapping[str, Any]) -> dict[str, Any]:
    return {field: value for field, value in values.items() if field != "data_sheet"}


def _with(plant: Plant, edits: Sequence[Edit]) -> Plant:
    """The edits are made in memory: a draft that corrected a row would stand in the way of saving the form."""

    def edited(rows: Sequence[Any], table: Any, row_class: Any) -> list[Any]:
        names = {field.name for field in dataclasses.fields(row_class)}
        own = [edit for edit in edits if edit.table is table]
        gone = {edit.replaces.pk for edit in own if edit.replaces}
        new = [
            row_class(**{key: value for key, value in edit.values.items() if key in names})
            for edit in own
            if edit.values
        ]
        return [*(row for row in rows if row.id not in gone), *new]

    return dataclasses.replace(
        plant,
        materials=edited(plant.materials, MATERIALS, records.Material),
        ingredients=edited(plant.ingredients, INGREDIENTS, records.Ingredient),
    )


def _differences(before: Plant, after: Plant, name: str, day: dt.date) -> Iterator[Change]:
    old, new = (_facts(plant, name, day) for plant in (before, after))
    for key in dict.fromkeys([*old, *new]):
        label = (new.get(key) or old[key])[0]
        was, now = (facts.get(key, ("", None))[1] for facts in (old, new))
        if was != now:
            yield Change(label, was, now)


def _facts(plant: Plant, name: str, day: dt.date) -> dict[str, tuple[str, Decimal | None]]:
    """The maker's figures on a day, and the share of each ingredient, each with its label."""
    versions = [row for row in plant.materials if (row.material, row.source) == (name, "manufacturer")]
    version = max((row for row in reversed(versions) if start_of(row) <= day), key=start_of, default=None)
    facts = {field: (MATERIALS.fields[field].label, getattr(version, field, None)) for field in FIGURES}
    for row in latest([row for row in plant.ingredients if row.material == name], day):
        chemical = classify_ingredient(row)
        key = row.cas if row.cas[0].isdigit() else row.name.casefold()
        label = f"{row.name or chemical.name}{', a HAP' * chemical.hap} (% by weight)"
        facts[key] = (label, row.wt_pct + (facts.get(key, ("", None))[1] or 0))
    return facts


urlpatterns = [path("materials/changes/", changes, name="material-changes")]
