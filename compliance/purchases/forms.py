"""Turning an amount that was never logged into an entry for each month."""

import datetime as dt
from decimal import ROUND_DOWN, Decimal
from typing import Any

from django import forms

from ledger.errors import Invalid
from ledger.forms import JournalForm
from ledger.models import Record
from ledger.tables import Values
from ledger.validation import Context
from ledger.widgets import DayInput, FigureField, choice_field
from materials.services import log_usage
from rulebook.dates import month_end, months_between

_PURPOSES = {"cleaning": "Cleaning", "production": "Production"}
_MOST_MONTHS = 60
_STEP = Decimal("0.001")


def monthly_shares(gallons: Decimal, first: dt.date, last: dt.date) -> dict[dt.date, Decimal]:
    """By the last of its days in each month, that month's share of the days. The shares add up exactly."""
    ends = {min(month_end(month), last): max(month, first) for month in months_between(first, last)}
    whole = (last - first).days + 1
    shares = {
        end: (gallons * ((end - start).days + 1) / whole).quantize(_STEP, ROUND_DOWN) for end, start in ends.items()
    }
    shares[last] += gallons - sum(shares.values())
    return {end: share for end, share in shares.items() if share}


class UnloggedForm(JournalForm):
    gallons = FigureField("gallons", label="Gallons that were used")
    first = forms.DateField(label="From", widget=DayInput)
    last = forms.DateField(label="To", widget=DayInput, help_text="Each month gets its share of the days.")

    def __init__(self, *arguments: Any, material: str, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.material = material
        lines = sorted(Context(self.facility).names("line").values(), key=str.casefold)
        self.fields["line"] = choice_field({name: name for name in lines}, label="Line that used it")
        self.fields["purpose"] = choice_field(_PURPOSES, label="Used for")
        self.initial.setdefault("line", lines[0] if len(lines) == 1 else None)

    def clean(self) -> None:
        gallons, first, last = (self.cleaned_data.get(name) for name in ("gallons", "first", "last"))
        if gallons is not None and not 0 < gallons < 10**9:
            self.add_error("gallons", "Give the gallons that were used: more than 0, and less than a billion.")
        if last and last > self.facility.today():
            self.add_error("last", "That day is still to come.")
        elif first and last and first > last:
            self.add_error("last", "The last day is before the first.")
        elif first and last and (last - first).days > _MOST_MONTHS * 31:
            self.add_error("first", "Spread it over five years at most.")

    def _entries(self) -> list[Values]:
        given = self.cleaned_data
        shared = {"line": given["line"], "material": self.material, "unit": "gal", "purpose": given["purpose"]}
        note = f"Its share of {given['gallons']:f} gal, found from purchases, for {given['first']} to {given['last']}."
        return [
            shared | {"date": day, "amount": share, "covers": "month", "note": note}
            for day, share in monthly_shares(given["gallons"], given["first"], given["last"]).items()
        ]

    def save(self) -> list[Record] | None:
        if not self.is_valid():
            return None
        terms = {name: self.cleaned_data[name] for name in ("reason", "key")}
        try:
            return log_usage(facility=self.facility, actor=self.actor, entries=self._entries(), **terms)
        except Invalid as error:
            self.show_refusal(error)
            return None
