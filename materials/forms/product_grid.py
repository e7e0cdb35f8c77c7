"""Many products' figures corrected at once. The page sends only the cells that were changed."""

import dataclasses
from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from django import forms

from ledger.errors import WHOLE_ROW, Conflict, Invalid
from ledger.fields import as_given
from ledger.forms import JournalForm
from ledger.services import Edit
from ledger.tables import Values
from ledger.validation import Context, clean
from materials import chemical_lists
from materials.checks import likely_slip
from materials.forms.products import replacing, without_blanks
from materials.product_rows import CHEMICALS, ProductRow, product_rows
from materials.tables import INGREDIENTS, MATERIALS
from readers.figures import read_figure
from readers.problems import Unreadable


class Heading(NamedTuple):
    field: str
    title: str
    unit: str = ""
    rare: bool = False  # shown only on request, or where a product has or needs it
    of_coatings: bool = False  # the same, at a plant that has no coating


FIGURES = (
    Heading("density_lb_gal", "Density", "lb/gal"),
    Heading("voc_wt_pct", "VOC", "% wt"),
    Heading("voc_actual_lb_gal", "VOC, actual", "lb/gal", of_coatings=True),
    Heading("voc_regulatory_lb_gal", "VOC less water, exempt", "lb/gal", of_coatings=True),
    Heading("monomer_wt_pct", "Monomer", "% wt", rare=True),
    Heading("non_monomer_wt_pct", "Other VOC", "% wt", rare=True),
    Heading("emission_factor_lb_ton", "Emission factor", "lb/ton", rare=True),
    Heading("vapor_pressure_mmhg", "Vapor pressure", "mm Hg", rare=True),
    Heading("solids_wt_pct", "Solids", "% wt", of_coatings=True),
    Heading("solids_vol_pct", "Solids", "% vol", of_coatings=True),
    Heading("water_wt_pct", "Water", "% wt"),
    Heading("exempt_vol_pct", "Exempt solvent", "% vol"),
)
_CELLS = ("kind", *(heading.field for heading in FIGURES), CHEMICALS, "hap_free", "category")
_LONGEST_CELL = 4000
_NO_KIND = "Choose its kind: with none, it would count as a coating."


class GridRow:
    """A product with what was typed over it. `errors` holds the faults by cell, and `now` all that could be read."""

    def __init__(self, stored: ProductRow, typed: Mapping[str, str], context: Context) -> None:
        self.stored, self.errors = stored, dict[str, str]()
        self.was = {cell: _text(stored.values.get(cell)) for cell in _CELLS}
        self.was[CHEMICALS] = chemical_lists.written(stored.ingredients)
        self.typed = {cell: text.strip() for cell, text in typed.items() if text.strip() != self.was[cell]}
        self.texts = self.was | self.typed
        self.now = self._read(context) if self.typed else stored

    def _read(self, context: Context) -> ProductRow:
        values, ingredients = dict(self.stored.values), self.stored.ingredients
        for cell, text in self.typed.items():
            try:
                if cell == CHEMICALS:
                    ingredients = chemical_lists.read_list(text, ingredients)
                else:
                    values[cell] = self._value(cell, text)
            except Unreadable as error:
                self.errors[cell] = f"{str(error)[0].upper()}{str(error)[1:].rstrip('.')}."
        try:
            values = clean(MATERIALS, values, context)
        except Invalid as error:
            self.errors |= error.errors
            values = {cell: value for cell, value in without_blanks(values).items() if cell not in error.errors}
        now = dataclasses.replace(self.stored, values=values, ingredients=ingredients)
        self.errors = self._contradictions(now) | self.errors
        return now

    def _value(self, cell: str, text: str) -> object:
        if cell in ("kind", "category") or not text:
            return text
        if cell == "hap_free":
            return True
        figure = read_figure(text, cell)
        if slip := likely_slip(cell, text, figure, kind=self.texts["kind"]):
            raise Unreadable(slip)
        return figure

    def _contradictions(self, now: ProductRow) -> dict[str, str]:
        found, values, typed = {}, now.values, self.typed.keys()
        if "kind" not in values:
            found["kind"] = _NO_KIND
        if typed & {CHEMICALS, "hap_free"} and values.get("hap_free") and now.has_hap:
            found["hap_free"] = "It lists a HAP. Take that out, or untick “No HAP”."
        if CHEMICALS in typed and not now.ingredients and now.has_earlier_list and not values.get("hap_free"):
            found[CHEMICALS] = "An earlier version lists ingredients. List this one's, or tick “No HAP”."
        is_dry = values.get("water_wt_pct") == values.get("exempt_vol_pct") == 0
        if typed & {CHEMICALS, "exempt_vol_pct"} and values.get("exempt_vol_pct") == 0 and now.has_exempt:
            found["exempt_vol_pct"] = "It lists an exempt solvent, so this cannot be 0. Leave it blank."
        elif typed & {"water_wt_pct", "exempt_vol_pct"} and is_dry and now.shows_water:
            found["water_wt_pct"] = "Its two VOC figures differ, so it holds water or an exempt solvent."
        return found

    def edits(self) -> list[Edit]:
        stored, edits = self.stored, list[Edit]()
        if self.typed.keys() - {CHEMICALS}:
            edits.append(Edit(MATERIALS, self.now.values, stored.version))
        if CHEMICALS in self.typed:
            start = stored.listed[0].from_date if stored.listed else stored.version.from_date
            dated = {"material": stored.name, "from_date": start}
            rows: list[Values] = [*self.now.ingredients] or [chemical_lists.NOTHING_LISTED] * stored.has_earlier_list
            new = [without_blanks(row | dated) for row in rows]
            old = [row for row in stored.listed if INGREDIENTS.values_of(row) not in new]
            edits += replacing(INGREDIENTS, old, [row for row in new if row not in stored.ingredients], paired_by="cas")
        return edits

    @property
    def state(self) -> dict[str, Any]:
        """What the page marks in the row."""
        now = self.now
        notes = [note for note in now.notes if "kind" not in self.errors or note != now.notes[0]]
        return {
            "gaps": now.gaps,
            "errors": self.errors,
            "notes": notes,
            "suggested": "" if "kind" in now.values else now.suggested_kind,
            "mayBeWet": now.may_be_wet,
            "likelyHasHap": now.likely_has_hap,
        }


class ProductGridForm(JournalForm):
    """`changes` holds, by the id of a product's version, the text of each changed cell.

    With `needs_kinds`, no product may be left to count as a coating only because it has no kind.
    """

    changes = forms.JSONField(required=False, widget=forms.HiddenInput)

    def __init__(
        self, *arguments: Any, names: Collection[str] | None = None, needs_kinds: bool = False, **options: Any
    ) -> None:
        super().__init__(*arguments, **options)
        self._context, self._needs_kinds = Context(self.facility), needs_kinds
        self._stored = product_rows(self.facility, names=names, key=str(self.data.get("key", "")).replace("\x00", ""))
        self.rows = [GridRow(stored, {}, self._context) for stored in self._stored]
        self._owners: list[GridRow] = []

    def clean_changes(self) -> None:
        changes = self.cleaned_data["changes"] or {}
        if not isinstance(changes, dict) or not all(map(_is_row, changes.values())):
            raise forms.ValidationError("The grid could not be read.")
        self.rows = [GridRow(row, changes.pop(str(row.version.pk), {}), self._context) for row in self._stored]
        if changes:
            count = f"{len(changes)} of these products" if len(changes) > 1 else "one of these products"
            self.add_error(
                None, f"Someone has just changed {count}, and it now shows their figures. Check, and save again."
            )

    def clean(self) -> dict[str, Any]:
        for row in self.rows if self._needs_kinds else ():
            if "kind" not in row.now.values and row.now.figures.kind:
                row.errors["kind"] = _NO_KIND
        if faulty := [row.stored.name for row in self.rows if row.errors]:
            more = f" and {len(faulty) - 3} more" if len(faulty) > 3 else ""
            self.add_error(None, f"Nothing was saved. Mend what is marked in red: {', '.join(faulty[:3])}{more}.")
        return self.cleaned_data

    @property
    def changed_rows(self) -> list[GridRow]:
        return [row for row in self.rows if row.typed]

    def edits(self) -> list[Edit]:
        owned = [(row, edit) for row in self.changed_rows for edit in row.edits()]
        self._owners = [row for row, _ in owned]
        return [edit for _, edit in owned]

    def show_refusal(self, error: Invalid) -> None:
        if isinstance(error, Conflict) or error.errors.keys() <= {"reason", WHOLE_ROW}:
            return super().show_refusal(error)
        row = self._owners[error.index]
        row.errors[CHEMICALS] = str(error)  # the version's own cells were checked as they were read
        return self.add_error(None, f"Nothing was saved. Mend what is marked in red: {row.stored.name}.")


def _is_row(row: object) -> bool:
    if not isinstance(row, dict) or not row.keys() <= set(_CELLS):
        return False
    return all(isinstance(text, str) and len(text) <= _LONGEST_CELL for text in row.values())


def _text(value: object) -> str:
    if isinstance(value, Decimal):
        return as_given(round(value, 4).normalize() + 0 if value != round(value, 4) else value)
    return "yes" if value is True else str(value or "")
