"""One version of a material with its ingredients, typed as the data sheet prints them."""

import dataclasses
import datetime as dt
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django import forms
from django.core import signing
from django.core.files import File
from django.core.files.base import ContentFile

from ledger import files
from ledger.errors import Conflict, Invalid
from ledger.models import Record
from ledger.services import Edit
from ledger.tables import Values
from ledger.validation import clean
from ledger.widgets import FigureField, yes_no_field
from materials.checks import likely_slip
from materials.chemical_lists import NOTHING_LISTED
from materials.drafts import Draft
from materials.forms.products import ProductForm, replacing, without_blanks
from materials.models import Ingredient, Material
from materials.products import current_before, is_only_named, own_ingredients
from materials.tables import INGREDIENTS
from readers.cas import cas_number
from rulebook import records
from rulebook.chemistry.chemicals import Chemical, classify_ingredient
from rulebook.dates import latest, start_of

_LIQUIDS = "coating adhesive thinner hardener cleaner"
_COATINGS = "coating adhesive thinner hardener"
_RESINS = "resin gel-coat"
# Each figure with the kinds that need it. The page hides the others while they are blank.
FIGURES = {
    "density_lb_gal": "",
    "voc_wt_pct": f"{_LIQUIDS} filler",
    "voc_actual_lb_gal": _LIQUIDS,
    "voc_regulatory_lb_gal": _COATINGS,
    "water_wt_pct": _LIQUIDS,
    "exempt_vol_pct": _LIQUIDS,
    "solids_wt_pct": _COATINGS,
    "solids_vol_pct": _COATINGS,
    "monomer_wt_pct": f"{_RESINS} thinner",
    "non_monomer_wt_pct": _RESINS,
    "filler_wt_pct": "resin",
    "emission_factor_lb_ton": _RESINS,
    "vapor_pressure_mmhg": "cleaner",
}
_HINTS = {
    "density_lb_gal": "Such as 9.8, 1175 g/L or SG 1.18.",
    "voc_actual_lb_gal": "Per whole gallon: 2.8 or 336 g/L.",
    "water_wt_pct": "0 if it holds none.",
    "exempt_vol_pct": "Or list them as ingredients.",
}
_KEPT_SHEET = "materials.kept-sheet"


class Figure(NamedTuple):
    field: forms.BoundField
    kinds: str


class IngredientForm(forms.Form):
    cas = forms.CharField(label="CAS number", max_length=200)
    name = forms.CharField(label="Chemical", required=False, max_length=200)
    wt_pct = FigureField("wt_pct", label="% by weight")
    hap = yes_no_field(label="HAP", required=False)
    exempt = yes_no_field(label="Exempt", required=False)
    density_lb_gal = FigureField("density_lb_gal", label="Density, lb/gal", required=False)

    @property
    def chemical(self) -> Chemical | None:
        """What the row is taken for, as soon as it has a CAS number or says so itself."""
        typed = getattr(self, "cleaned_data", {})
        number = cas_number(typed.get("cas", ""))
        if not number and typed.get("hap") is None:
            return None
        row = {"cas": "", "wt_pct": Decimal(0), **typed}
        return classify_ingredient(records.Ingredient(material="", **row))


class MaterialForm(ProductForm):
    page_template = "materials/material_form.html"
    row_form = IngredientForm
    record: Material | None

    kept_sheet = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        for name, hint in _HINTS.items():
            self.fields[name].help_text = hint
        if not self.initial.get("kind"):
            versions = Material.current(self.facility).filter(material=self._first_name()).exclude(kind="")
            self.initial["kind"] = versions.values_list("kind", flat=True).last() or ""
        if self.record and is_only_named(self.record):
            self.fields["kind"].required = True
        elif not self.initial["kind"] and not self._first_name():
            self.initial["kind"] = "coating"

    def _first_name(self) -> str:
        return self.stored_name(str(self.initial.get("material", "")).replace("\x00", ""))

    def stored_rows(self) -> Sequence[Mapping[str, Any]]:
        day = start_of(self.record) if self.record else dt.date.max
        return [INGREDIENTS.values_of(row) for row in self._listed(self._first_name(), day)]

    def _listed(self, name: str, day: dt.date, *, but: Sequence[Record] = ()) -> list[Ingredient]:
        rows = current_before(Ingredient, self.facility, self.sent_key).filter(material=name).order_by("id")
        return latest([row for row in rows if row not in but], day)

    @property
    def figures(self) -> list[Figure]:
        return [Figure(self[name], kinds) for name, kinds in FIGURES.items()]

    @property
    def from_maker(self) -> bool:
        """A laboratory result leaves the ingredients as they are."""
        return self["source"].value() in ("manufacturer", "", None)

    @property
    def filled_rows(self) -> list[forms.Form]:
        return super().filled_rows if self.from_maker else []

    def clean(self) -> dict[str, Any]:
        typed = super().clean()
        new = {name for name, value in typed.items() if value and value != self.initial.get(name)}
        for name in new & FIGURES.keys():
            if slip := likely_slip(name, self.data[name], typed[name], kind=typed.get("kind", "")):
                self.add_error(name, slip)
        return typed

    def values(self) -> Values:
        values = super().values()
        if not self.cleaned_data.get("data_sheet") and (kept := self.kept):
            values["data_sheet"] = ContentFile(files.path_of(kept["sha256"]).read_bytes(), kept["name"])
        return values

    def edits(self) -> list[Edit]:
        values = self.values()
        return [Edit(self.table, values, self.record), *(self._ingredient_edits(values) if self.from_maker else ())]

    def _ingredient_edits(self, version: Values) -> list[Edit]:
        name, start = self.stored_name(version["material"]), version.get("from_date")
        moved = self.record and (self.record.material, self.record.from_date) != (name, start)
        old = own_ingredients(self.record, self.sent_key) if self.record and moved else []
        standing = self._listed(name, start or dt.date.min, but=old)
        dated = without_blanks({"material": name, "from_date": start})
        new = [dated | without_blanks(row.cleaned_data) for row in self.filled_rows]
        if [_facts(values) for values in new] == [_facts(INGREDIENTS.values_of(row)) for row in standing]:
            return replacing(INGREDIENTS, old, [], paired_by="cas")
        old += [row for row in standing if row.from_date == start]
        if not new and self._listed(name, start or dt.date.min, but=old):
            # With no rows of its own the earlier list would stay in force, and any list counts as whole.
            if not version.get("hap_free"):
                raise Invalid(
                    {"hap_free": "An earlier version lists ingredients. List this one's, or answer Yes here."}
                )
            new = [dated | NOTHING_LISTED]
        return replacing(INGREDIENTS, old, new, paired_by="cas")

    def show_refusal(self, error: Invalid) -> None:
        if not isinstance(error, Conflict) and 0 < error.index <= len(self.filled_rows):
            self.refuse_row(self.filled_rows[error.index - 1], error)
        else:
            super().show_refusal(error)

    def save(self) -> list[Record] | None:
        saved = super().save()
        if not saved and (sheet := self.cleaned_data.get("data_sheet")) and sheet.size <= files.MOST_BYTES:
            self._keep(sheet)
        return saved

    def _keep(self, sheet: "File[Any]") -> None:
        """A browser empties its file box when the form comes back, so the file waits here for the next try."""
        described = files.describe(sheet)
        files.keep(sheet, described["sha256"])
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data["kept_sheet"] = signing.dumps(described, salt=_KEPT_SHEET)

    @property
    def kept(self) -> Values | None:
        try:
            described: Values = signing.loads(self.data.get("kept_sheet", ""), salt=_KEPT_SHEET)
        except signing.BadSignature:
            return None
        return described if files.path_of(described["sha256"]).exists() else None

    def draft(self) -> Draft:
        self.fields["material"].required = False
        self.is_valid()
        typed = without_blanks(self.cleaned_data)
        name = self.stored_name(typed.get("material", "")) or "This material"
        values = {
            field.name: typed[field.name] for field in dataclasses.fields(records.Material) if field.name in typed
        }
        values["material"] = name
        try:
            clean(self.table, values, self.known)
        except Invalid as error:
            super().show_refusal(error)
            values = {field: value for field, value in values.items() if field not in error.errors}
            values["material"] = name
        ingredients = [
            records.Ingredient(material=name, **row.cleaned_data)
            for row in self.filled_rows
            if row.is_valid() and isinstance(row, IngredientForm) and row.chemical
        ]
        version = dataclasses.replace(records.Material(**values), from_date=None, until=None)
        return Draft(name, max(self.known.today, values.get("from_date", dt.date.min)), version, tuple(ingredients))


def _facts(values: Values) -> Values:
    facts = {name: value for name, value in values.items() if name in IngredientForm.base_fields}
    return facts | {"cas": cas_number(facts["cas"]) or facts["cas"]}
