"""Many usage entries at once, as the office types or pastes them."""

import datetime as dt
import re
from collections.abc import Mapping
from typing import Any

from django import forms

from ledger.errors import WHOLE_ROW, Conflict, Invalid
from ledger.forms import JournalForm
from ledger.models import Record
from ledger.tables import Values
from ledger.validation import Context, clean
from materials.services import log_usage
from materials.tables import USAGE
from readers.amounts import read_amount, read_unit
from readers.columns import Kind
from readers.dates import read_date
from readers.keywords import read_keyword
from readers.problems import Unreadable

USUAL_COLUMNS = ("date", "line", "material", "amount", "unit", "job", "note")
COLUMNS = (
    *USUAL_COLUMNS,
    "shift",
    "batch",
    "purpose",
    "category",
    "cure",
    "method",
    "exemption",
    "sector",
    "entered_by",
)
MOST_ROWS = 1000
_WITHOUT_YEAR = re.compile(r"\d\d?[/-]\d\d?|\d\d?[- ][a-z]{3,9}|[a-z]{3,9}[-. ]+\d\d?", re.IGNORECASE)


class GridForm(JournalForm):
    """`cell_errors` holds each row's faults by column, and `WHOLE_ROW` for those of no column."""

    rows = forms.JSONField(required=False)

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.cell_errors: dict[int, dict[str, str]] = {}
        self.conflicted = False

    def clean_rows(self) -> dict[int, Values]:
        rows = self.cleaned_data["rows"] or []
        if not isinstance(rows, list) or not all(map(_is_row, rows)):
            raise forms.ValidationError("The grid could not be read. Reload the page.")
        filled = {number: row for number, row in enumerate(rows) if any(map(str.strip, row.values()))}
        if not filled:
            raise forms.ValidationError("The grid is empty.")
        if len(filled) > MOST_ROWS:
            raise forms.ValidationError(f"The grid takes {MOST_ROWS:,} rows at a time. Import a longer log as a file.")
        context = Context(self.facility)
        entries = {number: self._entry(number, row, context) for number, row in filled.items()}
        if count := len(self.cell_errors):
            raise forms.ValidationError(f"{count} of {len(filled)} rows cannot be stored: mend the marked cells.")
        return entries

    def _entry(self, number: int, row: Mapping[str, str], context: Context) -> Values:
        values: Values = {}
        errors = {}
        for name in COLUMNS:
            if text := row.get(name, "").strip():
                try:
                    values |= _read(name, text, values, context.today)
                except Unreadable as error:
                    errors[name] = f"{error}."
        try:
            clean(USAGE, values, context)
        except Invalid as error:
            errors = error.errors | errors
        if errors:
            self.cell_errors[number] = errors
        return values

    def save(self) -> list[Record] | None:
        if not self.is_valid():
            return None
        entries, reason, key = (self.cleaned_data[name] for name in ("rows", "reason", "key"))
        try:
            return log_usage(
                facility=self.facility, actor=self.actor, entries=list(entries.values()), reason=reason, key=key
            )
        except Invalid as error:
            self.conflicted = isinstance(error, Conflict)
            if error.errors.keys() <= {"reason", WHOLE_ROW}:
                self.show_refusal(error)
            else:
                self.cell_errors[list(entries)[error.index]] = error.errors
                self.add_error(None, "Mend the marked cells.")
            return None


def _is_row(row: object) -> bool:
    return isinstance(row, dict) and row.keys() <= set(COLUMNS) and all(isinstance(text, str) for text in row.values())


def _read(name: str, text: str, before: Values, today: dt.date) -> Values:
    column = USAGE.fields[name]
    if name == "date":
        return {name: _day(text, today)}
    if name == "amount":
        amount, unit = read_amount(text)
        return {name: amount, "unit": unit}
    if name == "unit":
        unit = read_unit(text)
        if before.get("unit") not in (None, "", unit):
            raise Unreadable(f"the amount is in {before['unit']}, but the unit is {unit}")
        return {name: unit}
    return {name: read_keyword(text, column.choices) if column.kind == Kind.KEYWORD else text}


def _day(text: str, today: dt.date) -> dt.date:
    """A date with no year is the nearest such day, so a slip a few days ahead is refused, not put a year back."""
    if not _WITHOUT_YEAR.fullmatch(text):
        return read_date(text)
    numbered = not re.search("[a-z]", text, re.IGNORECASE)
    start = text.replace("-", "/") + "/" if numbered else f"{text} "
    day = read_date(f"{start}{today.year}")
    return read_date(f"{start}{today.year - 1}") if (day - today).days > 183 else day
