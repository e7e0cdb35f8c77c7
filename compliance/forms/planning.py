"""The questions that the planning pages take. They are asked in the address, and store nothing."""

import datetime as dt
import itertools
from decimal import Decimal
from typing import Any, NamedTuple

from django import forms
from django.http import QueryDict

from compliance.planning.what_if import Scenario
from facilities.models import Facility
from ledger.errors import Invalid
from ledger.validation import Context, clean
from ledger.widgets import FigureField, SuggestInput, choice_field
from materials.tables import MATERIALS, USAGE
from readers.amounts import read_amount
from readers.problems import Unreadable
from rulebook import catalog
from rulebook.engine.plant import Plant
from rulebook.records import Use
from rulebook.words import name_key

_MOST_PARTS = 12
_THIS_BATCH = "in hand"  # a result then speaks of the "batch in hand"


class TypedBatch(NamedTuple):
    line: str
    day: dt.date
    uses: list[Use]  # those that have their material and amount yet


def typed_batch(query: QueryDict, facility: Facility) -> TypedBatch:
    """The batch that is being typed: `material`, `amount` and `unit` once for each part of it. Raises Invalid."""
    shared: dict[str, Any] = {name: query.get(name, "") for name in Use._fields if name in USAGE.fields}
    try:
        shared["date"] = dt.date.fromisoformat(shared["date"]) if shared["date"] else facility.today()
    except ValueError as error:
        raise Invalid(str(error)) from error
    parts = list(itertools.zip_longest(*map(query.getlist, ("material", "amount", "unit")), fillvalue=""))
    if len(parts) > _MOST_PARTS:
        raise Invalid(f"A batch can have {_MOST_PARTS} parts at most.")
    if len(parts) > 1:
        shared["batch"] = shared["batch"] or _THIS_BATCH
    context = Context(facility)
    typed = [_typed_part(shared, context, *part) for part in parts or [("", "", "")]]
    return TypedBatch(typed[0][0].line, typed[0][0].date, [use for use, whole in typed if whole])


def _typed_part(shared: dict[str, Any], context: Context, material: str, typed: str, unit: str) -> tuple[Use, bool]:
    try:
        amount, its_unit = read_amount(typed) if typed.strip() else (None, "")
    except (Unreadable, ValueError) as error:
        raise Invalid(str(error)) from error
    material = material.strip()
    context.learn_names(MATERIALS, {"material": material or "-"})  # one that is not on record yet has unknown figures
    own = {"material": material or "-", "amount": amount or Decimal(1), "unit": its_unit or unit or "gal"}
    values = clean(USAGE, shared | own, context)
    return Use(**{name: values[name] for name in Use._fields if name in values}), bool(material and amount)


class _Question(forms.Form):
    def __init__(self, query: Any, *, facility: Facility, plant: Plant, **options: Any) -> None:
        super().__init__(query or None, **options)
        self._materials = Context(facility).names("material")
        retired = facility.retired("line")
        self.lines = sorted(
            (row for row in plant.lines_on(facility.today()) if row.line not in retired), key=lambda row: row.line
        )
        blank = [] if self.fields["line"].required else [("", "Every line")]
        self.fields["line"].choices = [*blank, *((row.line, row.line) for row in self.lines)]  # type: ignore[attr-defined]
        for field in self.fields.values():
            if isinstance(field, _MaterialField):
                field.known, field.widget = self._materials, SuggestInput(sorted(self._materials.values()))


class _MaterialField(forms.CharField):
    known: dict[str, str]

    def clean(self, value: Any) -> str:
        typed = super().clean(value)
        if typed and name_key(typed) not in self.known:
            raise forms.ValidationError("Choose a material from the list.")
        return self.known[name_key(typed)] if typed else ""


class HeadroomForm(_Question):
    line = forms.ChoiceField()
    material = _MaterialField(required=False, help_text="Blank for the one last used.")
    unit = choice_field({"gal": "Gallons", "lb": "Pounds"}, required=False)


class ThinnerForm(_Question):
    mix = _MaterialField(label="Mix or coating")
    thinner = _MaterialField(required=False, help_text="Blank for every thinner on record.")
    line = forms.ChoiceField(required=False)


class WhatIfForm(_Question):
    line = forms.ChoiceField(required=False)
    material = _MaterialField(label="Swap this material", required=False)
    instead = _MaterialField(label="For this one", required=False, help_text="In the same amounts.")
    method = choice_field({}, label="Application method", required=False)
    option = choice_field({}, label="Way to comply", required=False)
    volume_pct = FigureField("volume", label="Volume (% of actual)", required=False, help_text="120 is a fifth more.")

    def __init__(self, query: Any, **options: Any) -> None:
        super().__init__(query, **options)
        methods = {key for row in self.lines if row.rule for key in catalog.methods(row.rule)}
        ways = {key for row in self.lines if row.rule for key in catalog.options(row.rule, row.sector)}
        for name, offered, labels in (("method", methods, catalog.METHODS), ("option", ways, catalog.OPTIONS)):
            choices = [(key, label) for key, label in labels.items() if key in offered]
            self.fields[name].choices = [("", "As it was"), *choices]  # type: ignore[attr-defined]
        # A way to comply can be tried in one click, unless it needs a control device that a line does not have.
        plain = [(key, label) for key, label in catalog.OPTIONS.items() if key in ways and "control" not in key]
        self.other_options = plain if len(plain) > 1 else []

    def clean(self) -> dict[str, Any]:
        asked = self.cleaned_data
        for given, wanting in (("material", "instead"), ("instead", "material")):
            if asked.get(given) and asked.get(wanting) == "":
                self.add_error(wanting, "Name both materials of the swap.")
        if (volume := asked.get("volume_pct")) is not None and not 0 < volume <= 10_000:
            self.add_error("volume_pct", "Give a percentage above 0, and 10,000 at most.")
        return asked

    def scenario(self) -> Scenario:
        return Scenario(**{name: value for name, value in self.cleaned_data.items() if value})
