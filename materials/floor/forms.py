"""A usage entry as a line's own page asks for it: one material, or a batch of several."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

from django import forms
from django.core import signing

from facilities.models import Line
from ledger.errors import Conflict, Invalid
from ledger.fields import as_given
from ledger.forms import JournalForm
from ledger.journal import has_key
from ledger.services import Edit
from ledger.tables import Values
from ledger.widgets import DayInput, FigureField, choice_field
from materials.forms.usage import UsageForm
from materials.models import Usage
from materials.offers import lines_on
from materials.services import declare_idle
from materials.tables import USAGE
from readers.amounts import read_amount
from readers.problems import Unreadable
from rulebook.chemistry.units import WEIGHT_UNITS

_SIGNER = "materials.entered-by"
_MOST_PARTS = 11  # beside the one in hand
_OF_A_PART = ("material", "amount", "unit")


class FloorForm(UsageForm):
    """`parts` holds what else was mixed into the batch. In a correction, `others` are the batch's other entries.

    An entry may wait on a shared phone until someone else signs in, so it carries who made it, signed.
    """

    always_shown = _OF_A_PART

    maker = forms.CharField(required=False, widget=forms.HiddenInput)
    parts = forms.JSONField(required=False, widget=forms.HiddenInput)
    unlisted = forms.BooleanField(required=False, label="It is not on the list: record it under this name")
    start_weight = FigureField("weight", label="Weight at the start", required=False)
    end_weight = FigureField("weight", label="Weight at the end", required=False)

    def __init__(self, *arguments: Any, line: Line, others: Sequence[Usage] = (), **options: Any) -> None:
        self.line, self.others, self.conflicted = line, others, False
        super().__init__(*arguments, table=USAGE, **options)
        del self.fields["line"]
        self.fields["maker"].initial = signing.dumps(self.actor.name, salt=_SIGNER)
        self.fields["date"] = forms.DateField(required=False, widget=DayInput, help_text="Leave blank for today.")
        self.fields["material"].widget = forms.TextInput(
            {"placeholder": "Tap one above, or search", "autocomplete": "off", "autocapitalize": "off"}
        )
        self.fields["amount"].required = False
        self.fields["unit"] = choice_field({unit: unit for unit in USAGE.fields["unit"].choices}, blank=False)
        for name in ("amount", "start_weight", "end_weight"):
            self.fields[name].widget.attrs |= {"inputmode": "decimal", "autocomplete": "off"}
        if others:
            self.initial["parts"] = [
                {"id": row.pk, "material": row.material, "amount": as_given(row.amount), "unit": row.unit}
                for row in others
            ]

    def lines(self, day: dt.date) -> Sequence[Line]:
        return [row for row in lines_on(self.facility, day) if row.line == self.line.line]

    def clean_maker(self) -> str:
        try:
            return str(signing.loads(text, salt=_SIGNER)) if (text := self.cleaned_data["maker"]) else self.actor.name
        except signing.BadSignature:
            raise forms.ValidationError("It was not made on this server's page. Check it and save it again.") from None

    def clean_parts(self) -> list[Values]:
        parts = self.cleaned_data["parts"] or []
        if not isinstance(parts, list) or not all(map(_is_part, parts)):
            raise forms.ValidationError("The batch could not be read. Reload the page.")
        if len(parts) > _MOST_PARTS:
            self.add_error(None, f"A batch can have {_MOST_PARTS + 1} parts at most.")
        read = []
        for part in parts:
            try:
                amount, unit = read_amount(part["amount"])
            except Unreadable as error:
                self.add_error(None, f"{part['material']}: {error}.")
            else:
                read.append(part | {"amount": amount, "unit": unit or part["unit"]})
        return read

    def read_amounts(self) -> None:
        super().read_amounts()
        typed = self.cleaned_data
        start, end = typed.get("start_weight"), typed.get("end_weight")
        if self.errors.keys() & {"amount", "start_weight", "end_weight"}:
            return
        if start is None and end is None:
            if not typed["amount"]:
                self.add_error("amount", "Give the amount, or the weights at the start and the end.")
        elif start is None or end is None:
            self.add_error("start_weight" if start is None else "end_weight", "Give both weights, or neither.")
        elif not 0 <= end < start:
            self.add_error("end_weight", "The weight at the end must be below the one at the start, and not below 0.")
        elif typed.get("unit") not in WEIGHT_UNITS:
            self.add_error("unit", "Choose the unit that the scale shows.")
        elif typed["amount"] and typed["amount"] != start - end:
            self.add_error("amount", f"The weights come to {start - end}. Clear the amount, or the weights.")
        else:
            typed["amount"] = start - end
            typed["note"] = f"Weighed {start} {typed['unit']} at the start and {end} at the end. {typed['note']}"

    def values(self) -> Values:
        typed = self.cleaned_data
        values = super().values() | {"line": self.line.line, "date": typed["date"] or self.known.today}
        if typed["parts"] and not typed["batch"]:
            values["batch"] = f"B-{typed['key'][:6]}"
        return values if self.record else values | {"entered_by": typed["maker"]}

    def edits(self) -> list[Edit]:
        """The part in hand comes last. In a correction, a part that was taken out of the batch is voided."""
        own, left = self.values(), {row.pk: row for row in self.others}
        before = USAGE.values_of(self.record) if self.record else {}
        shared = {name: value for name, value in own.items() if name != "note"}
        changed = {name: value for name, value in shared.items() if (value or None) != before.get(name)}
        edits = []
        for part in self.cleaned_data["parts"]:
            typed = {name: part[name] for name in _OF_A_PART}
            if not (row := left.pop(part.get("id"), None)):
                edits.append(Edit(USAGE, shared | typed | {"note": part.get("note", "")}))
            elif (values := USAGE.values_of(row) | changed | typed) != USAGE.values_of(row):
                edits.append(Edit(USAGE, values, row))
        return [*edits, *(Edit(USAGE, replaces=row) for row in left.values()), Edit(USAGE, own, self.record)]

    def unlisted_names(self) -> list[str]:
        typed = self.cleaned_data
        return [part["material"] for part in (*typed["parts"], typed) if part.get("unlisted")]

    def stored_before(self) -> bool:
        """Whether an earlier try was stored, although the set-up has since changed and this one is refused."""
        return not self.conflicted and has_key(self.facility, self.cleaned_data.get("key", ""))

    def show_refusal(self, error: Invalid) -> None:
        self.conflicted = isinstance(error, Conflict)
        edits = self.edits()
        if error.index < len(edits) - 1 and error.errors.keys() & _OF_A_PART:
            self.add_error(None, f"{(edits[error.index].values or {}).get('material', '')}: {error}")
        else:
            super().show_refusal(error)


def _is_part(part: object) -> bool:
    shapes: dict[str, type] = {"id": int, "material": str, "amount": str, "unit": str, "unlisted": bool, "note": str}
    return (
        isinstance(part, dict)
        and part.keys() >= {*_OF_A_PART}
        and all(isinstance(value, shapes.get(name, ())) for name, value in part.items())
    )


class BatchVoidForm(JournalForm):
    reason = forms.CharField(label="Reason for voiding it", max_length=2000)

    def __init__(self, *arguments: Any, batch: Sequence[Usage], **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.batch = batch

    def edits(self) -> list[Edit]:
        return [Edit(USAGE, replaces=row) for row in self.batch]


class IdleForm(JournalForm):
    date = forms.DateField(required=False)

    def __init__(self, *arguments: Any, line: Line, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.line = line

    def declare(self) -> bool:
        if not self.is_valid():
            return False
        day, key = self.cleaned_data["date"] or self.facility.today(), self.cleaned_data["key"]
        try:
            declare_idle(facility=self.facility, actor=self.actor, line=self.line.line, day=day, key=key)
        except Invalid as error:
            self.show_refusal(error)
        return not self.errors
