"""One version of a mix: all its components at once, by parts or by a ratio."""

import datetime as dt
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from django import forms

from ledger.errors import Conflict, Invalid
from ledger.services import Edit
from ledger.tables import Values
from ledger.widgets import FigureField, choice_field
from materials.drafts import Draft
from materials.forms.products import ProductForm, replacing, without_blanks
from materials.models import Material, MixPart
from materials.products import current_before, is_only_named, recipe_of
from materials.tables import MATERIALS
from readers.amounts import read_ratio
from readers.problems import Unreadable
from rulebook import records, words
from rulebook.dates import latest

_OF_THE_MIX = ("mix", "from_date", "basis", "sector", "category")


class ComponentForm(forms.Form):
    component = forms.CharField(
        label="Component", max_length=200, widget=forms.TextInput({"list": "components", "autocomplete": "off"})
    )
    parts = FigureField("parts", label="Parts", required=False)


class MixForm(ProductForm):
    """Correcting any one component's row opens its whole version."""

    page_template = "materials/mix_form.html"
    row_form = ComponentForm
    fewest_rows = 3
    record: MixPart | None

    ratio = forms.CharField(
        required=False, max_length=200, help_text="In place of parts, in the components' order: 4:1:½ or 4:1 + 10%."
    )

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        del self.fields["component"], self.fields["parts"]
        self.fields["basis"] = choice_field(words.BASES, blank=False, label="Measured", required=False)
        self.fields["mix"].widget = forms.TextInput()
        self.components = self.offered("material")

    def stored_rows(self) -> Sequence[Mapping[str, Any]]:
        name = self.stored_name(str(self.initial.get("mix", "")).replace("\x00", ""))
        versions = MixPart.current(self.facility).filter(mix=name).order_by("id")
        recipe = recipe_of(self.record) if self.record else latest(versions, dt.date.max)
        rows = [self.table.values_of(part) for part in recipe]
        shared = {name: value for row in rows for name, value in row.items() if name in ("basis", "sector", "category")}
        self.initial = {**self.initial, **shared}
        return rows

    def clean_ratio(self) -> list[Decimal]:
        try:
            return read_ratio(text) if (text := self.cleaned_data["ratio"]) else []
        except Unreadable as error:
            raise forms.ValidationError(f"{error}.") from error

    def clean(self) -> dict[str, Any]:
        typed, rows = super().clean(), self.filled_rows
        ratio = typed.get("ratio")
        if not rows:
            self.add_error(None, "Name the mix's components.")
        elif ratio and len(ratio) != len(rows):
            self.add_error("ratio", f"The ratio has {len(ratio)} parts, but there are {len(rows)} components.")
        elif ratio:
            for row, parts in zip(rows, ratio, strict=True):
                if row.cleaned_data.get("parts") not in (None, parts):
                    self.add_error("ratio", "The ratio and the parts disagree. Clear one of them.")
                    break
                row.cleaned_data["parts"] = parts
        return typed

    def _recipe(self) -> list[Values]:
        shared = {name: self.cleaned_data.get(name) for name in _OF_THE_MIX}
        return [without_blanks(shared | row.cleaned_data) for row in self.filled_rows]

    def edits(self) -> list[Edit]:
        name, old = self.stored_name(self.cleaned_data["mix"]), []
        if self.record and self.record not in (old := recipe_of(self.record, self.sent_key)):
            raise Conflict("Someone has already corrected or voided this mix. Open it again.")
        parts = current_before(MixPart, self.facility, self.sent_key).filter(mix=name)
        if set(parts.filter(from_date=self.cleaned_data["from_date"])) - set(old):
            raise Invalid({"from_date": "This mix has a version from that date. Correct it, or give another date."})
        # An operator may have logged the mix before it was on the list, which left a material with no figures.
        makers = current_before(Material, self.facility, self.sent_key).filter(material=name, source="manufacturer")
        blanks = [row for row in makers if is_only_named(row)]
        if len(blanks) < len(makers) and not parts:
            raise Invalid({"mix": "A material has this name. Give the mix another."})
        voids = [Edit(MATERIALS, replaces=row) for row in blanks]
        return [*replacing(self.table, old, self._recipe(), paired_by="component"), *voids]

    def show_refusal(self, error: Invalid) -> None:
        if error.errors.keys() & ComponentForm.base_fields.keys():
            self.refuse_row(self.filled_rows[error.index], error)
        elif "There is already such" in error.errors.get("mix", ""):
            self.refuse_row(self.filled_rows[error.index], Invalid({"component": "This is listed twice."}))
        else:
            super().show_refusal(error)

    def draft(self) -> Draft | None:
        self.fields["mix"].required = False
        self.is_valid()
        name = self.stored_name(self.cleaned_data.get("mix", "")) or "This mix"
        rows = self._recipe()
        if not rows or not all("component" in row and row.get("parts", 0) > 0 for row in rows):
            return None
        for row in rows:
            row.update(mix=name, from_date=None, component=self.stored_name(row["component"]))
        recipe = tuple(records.MixPart(**row) for row in rows)
        return Draft(name, max(self.known.today, self.cleaned_data.get("from_date") or dt.date.min), recipe=recipe)
