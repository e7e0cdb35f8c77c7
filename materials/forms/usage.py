"""A usage entry: as the log's add and correct pages ask for it, and as a line's own page does."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.core import signing

from facilities.models import Line
from ledger.errors import Conflict, Invalid
from ledger.fields import as_given
from ledger.forms import JournalForm, RecordForm
from ledger.models import Event, Record
from ledger.tables import Values
from ledger.widgets import DayInput, FigureField, choice_field
from materials.offers import lines_on, offers
from materials.services import declare_idle, log_usage
from materials.tables import USAGE
from readers.amounts import read_amount
from readers.problems import Unreadable
from rulebook.chemistry.units import WEIGHT_UNITS

_DEFAULTED = ("sector", "category", "cure", "method")
_FOLDED = ("date", "purpose", *_DEFAULTED, "exemption", "covers", "job", "note")
_SIGNER = "materials.entered-by"


class UsageForm(RecordForm):
    """It offers what the entry's line has, or what any line has until one is chosen."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        del self.fields["entered_by"]
        self.fields["amount"] = forms.CharField(label="Amount", max_length=40)
        self.fields["date"].initial = self.known.today
        if isinstance(amount := self.initial.get("amount"), Decimal):
            self.initial["amount"] = as_given(amount)
        day = self._day()
        for name, choices in offers(self.facility, self.lines(day), day).items():
            if self.record and (kept := getattr(self.record, name)):
                choices = {kept: USAGE.fields[name].choices.get(kept, kept)} | choices
            if not choices:
                del self.fields[name]
                continue
            usual = "As usual" if name in (*_DEFAULTED, "purpose") else "—"
            label = USAGE.fields[name].label
            self.fields[name] = choice_field({"": usual} | choices, blank=False, label=label, required=False)

    def lines(self, day: dt.date) -> Sequence[Line]:
        every = lines_on(self.facility, day)
        return [row for row in every if row.line == self._given("line")] or every

    def _given(self, name: str) -> Any:
        return (self.data if self.is_bound else self.initial).get(name)

    def _day(self) -> dt.date:
        try:
            return self.fields["date"].to_python(self._given("date")) or self.known.today
        except forms.ValidationError:
            return self.known.today

    def clean(self) -> dict[str, Any]:
        typed = self.cleaned_data
        if text := typed.get("amount"):
            try:
                typed["amount"], unit = read_amount(text)
            except Unreadable as error:
                self.add_error("amount", f"{error}.")
            else:
                typed["unit"] = unit or typed.get("unit")
        return typed

    def values(self) -> Values:
        return super().values() if self.record else super().values() | {"entered_by": self.actor.name}

    def save(self) -> list[Record] | None:
        if self.record or not self.is_valid():
            return super().save()
        typed = self.cleaned_data
        try:
            return log_usage(
                facility=self.facility,
                actor=self.actor,
                entries=[self.values()],
                unlisted=typed["material"] if typed.get("unlisted") else "",
                reason=typed["reason"],
                key=typed["key"],
            )
        except Invalid as error:
            self.show_refusal(error)
            return None


class FloorForm(UsageForm):
    """An entry may wait on a shared phone until someone else signs in, so it carries who made it, signed."""

    maker = forms.CharField(required=False, widget=forms.HiddenInput)
    unlisted = forms.BooleanField(required=False, label="It is not on the list: record it under this name")
    start_weight = FigureField("weight", label="Weight at the start", required=False)
    end_weight = FigureField("weight", label="Weight at the end", required=False)

    def __init__(self, *arguments: Any, line: Line, **options: Any) -> None:
        self.line, self.conflicted = line, False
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

    def lines(self, day: dt.date) -> Sequence[Line]:
        return [row for row in lines_on(self.facility, day) if row.line == self.line.line]

    @property
    def folded(self) -> list[forms.BoundField]:
        return [self[name] for name in _FOLDED if name in self.fields]

    @property
    def unfolded(self) -> bool:
        return any(field.errors or field.value() for field in self.folded)

    def clean_maker(self) -> str:
        try:
            return str(signing.loads(text, salt=_SIGNER)) if (text := self.cleaned_data["maker"]) else self.actor.name
        except signing.BadSignature:
            raise forms.ValidationError("It was not made on this server's page. Check it and save it again.") from None

    def clean(self) -> dict[str, Any]:
        typed = super().clean()
        start, end = typed.get("start_weight"), typed.get("end_weight")
        if self.errors.keys() & {"amount", "start_weight", "end_weight"}:
            return typed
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
        return typed

    def values(self) -> Values:
        typed = self.cleaned_data
        fixed = {"line": self.line.line, "date": typed["date"] or self.known.today, "entered_by": typed["maker"]}
        return super().values() | fixed

    def stored_before(self) -> bool:
        """Whether an earlier try was stored, although the set-up has since changed and this one is refused."""
        key = self.cleaned_data.get("key")
        return bool(key) and not self.conflicted and Event.of(self.facility).filter(key=key).exists()

    def show_refusal(self, error: Invalid) -> None:
        self.conflicted = isinstance(error, Conflict)
        super().show_refusal(error)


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
