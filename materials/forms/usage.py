"""A usage entry: as the log's add and correct pages ask for it."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django import forms

from facilities.models import Line
from ledger.errors import Invalid
from ledger.fields import as_given, plain
from ledger.forms import RecordForm
from ledger.models import Record
from ledger.services import Edit
from ledger.widgets import choice_field
from materials.floor.unusual_amounts import doubt_about, habits_of, is_one_use
from materials.offers import lines_on, offers
from materials.services import write_usage
from materials.tables import USAGE
from readers.amounts import read_amount
from readers.problems import Unreadable
from rulebook.words import name_key

_DEFAULTED = ("sector", "category", "cure", "method")
_FOLDED = ("date", "purpose", *_DEFAULTED, "exemption", "covers", "shift", "batch", "job", "note")


class UsageForm(RecordForm):
    """It offers what the entry's line has, or what any line has until one is chosen."""

    page_template = "materials/usage_form.html"
    always_shown: tuple[str, ...] = ("date", "line", "material", "amount", "unit")

    confirmed = forms.BooleanField(required=False, label="I have checked the amount, and it is right")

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

    @property
    def asked(self) -> list[forms.BoundField]:
        return [self[name] for name in self.always_shown]

    @property
    def folded(self) -> list[forms.BoundField]:
        return [self[name] for name in _FOLDED if name in self.fields and name not in self.always_shown]

    @property
    def unfolded(self) -> bool:
        return any(field.errors or (field.value() and not self.record) for field in self.folded)

    @property
    def asks_confirmation(self) -> bool:
        return bool(self["confirmed"].errors or self["confirmed"].value())

    def read_amounts(self) -> None:
        typed = self.cleaned_data
        if text := typed.get("amount"):
            try:
                typed["amount"], unit = read_amount(text)
            except Unreadable as error:
                self.add_error("amount", f"{error}.")
            else:
                typed["unit"] = unit or typed.get("unit")

    def clean(self) -> dict[str, Any]:
        self.read_amounts()
        if not self.errors and not self.cleaned_data["confirmed"]:
            for doubt in filter(None, map(self._doubt_about, self.edits())):
                self.add_error("confirmed", doubt)
        return self.cleaned_data

    def _doubt_about(self, edit: Edit) -> str:
        new, old = edit.values or {}, USAGE.values_of(edit.replaces) if edit.replaces else {}
        amount, unit = new.get("amount", 0), new.get("unit", "")
        if amount <= 0 or unit not in USAGE.fields["unit"].choices:  # it is refused for that
            return ""
        if (amount, unit) == (old.get("amount"), old.get("unit")) or not is_one_use(new):
            return ""
        material = self.known.names("material").get(name_key(new["material"]), new["material"])
        usual = doubt_about(habits_of(self.facility, new["line"]), material, amount, unit)
        return usual and f"Is {plain(amount)} {unit} of {material} right? {usual}"

    def unlisted_names(self) -> list[str]:
        return []

    def save(self) -> list[Record] | None:
        if not self.is_valid():
            return None
        writer = {name: self.cleaned_data[name] for name in ("reason", "key")}
        try:
            return write_usage(
                facility=self.facility, actor=self.actor, edits=self.edits(), unlisted=self.unlisted_names(), **writer
            )
        except Invalid as error:
            self.show_refusal(error)
            return None
