"""The two steps of a recalculation under 40 CFR 63.750(f)(5): which days, then which values."""

import datetime as dt
import hashlib
from dataclasses import dataclass
from typing import Any

from django import forms

from compliance.aerospace.recalculation import Coating, Comparison, Inspection
from ledger.errors import Invalid
from ledger.forms import JournalForm
from ledger.models import Event, Record
from ledger.services import Edit
from ledger.tables import Values
from ledger.validation import Context, clean
from ledger.widgets import DayInput, FigureField, choice_field
from materials.tables import MATERIALS
from rulebook import words

_CONTENT = "voc_regulatory_lb_gal"
_LABORATORY = ("density_lb_gal", "voc_wt_pct", "water_wt_pct", "exempt_vol_pct")
_MOST_DAYS = 366


class DaysForm(forms.Form):
    first = forms.DateField(label="First day", widget=DayInput)
    last = forms.DateField(label="Last day", widget=DayInput)

    def __init__(self, *arguments: Any, today: dt.date, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.today = today

    def clean_last(self) -> dt.date:
        last: dt.date = self.cleaned_data["last"]
        if last > self.today:
            raise forms.ValidationError("The last day cannot be in the future.")
        if (first := self.cleaned_data.get("first")) and (
            first.year < 1970 or not 0 <= (last - first).days < _MOST_DAYS
        ):
            raise forms.ValidationError("The last day must be on or after the first, and within a year of it.")
        return last


@dataclass(frozen=True)
class Sample:
    coating: Coating
    content: forms.BoundField
    laboratory: list[forms.BoundField]

    @property
    def has_laboratory(self) -> bool:
        return any(field.value() or field.errors for field in self.laboratory)


def _tag(*names: str) -> str:
    """Fields are tied to names, not positions, since usage may be logged while the form is open."""
    return hashlib.sha256(repr(names).encode()).hexdigest()[:12]


class RecalculationForm(JournalForm):
    date = forms.DateField(label="Date of the inspection", widget=DayInput)
    reference = forms.CharField(label="Inspection report", max_length=200, help_text="Its number or title.")
    report = forms.FileField(label="The laboratory's report", required=False, help_text="Choose it just before saving.")

    def __init__(self, *arguments: Any, inspection: Inspection, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.inspection = inspection
        self._coatings = inspection.coatings()
        self._others = {_tag(*pair): pair for pair in inspection.others()}
        self._versions: list[Values] = []
        for coating in self._coatings:
            for name in (_CONTENT, *_LABORATORY):
                label = "Method 24 content (lb/gal)" if name == _CONTENT else MATERIALS.fields[name].label
                self.fields[f"{_tag(coating.name)}-{name}"] = FigureField(name, label=label, required=False)
        if self._others:
            self.fields["others"] = forms.MultipleChoiceField(
                label="Coatings to bring into the average",
                required=False,
                choices=[(tag, f"{material}, on {line}") for tag, (line, material) in self._others.items()],
                widget=forms.CheckboxSelectMultiple,
            )
            periods = {period: words.PERIODS[period] for period in inspection.periods()}
            self.fields["period"] = choice_field(periods, blank=False, label="The average's period")

    @property
    def samples(self) -> list[Sample]:
        return [
            Sample(coating, self[f"{tag}-{_CONTENT}"], [self[f"{tag}-{name}"] for name in _LABORATORY])
            for coating in self._coatings
            if (tag := _tag(coating.name))
        ]

    def clean(self) -> dict[str, Any]:
        context = Context(self.facility)
        for coating in self._coatings:
            if figures := self._figures(coating):
                self._add_version(coating, figures, context)
        if not self.errors and not self._versions and not self.cleaned_data.get("others"):
            raise forms.ValidationError("Enter the inspector's value for at least one coating, or tick one to add.")
        return self.cleaned_data

    def _figures(self, coating: Coating) -> Values:
        tag = _tag(coating.name)
        typed = {name: self.cleaned_data.get(f"{tag}-{name}") for name in (_CONTENT, *_LABORATORY)}
        figures = {name: value for name, value in typed.items() if value is not None}
        if figures.keys() - {_CONTENT}:
            for name in (name for name in _LABORATORY if name not in figures and f"{tag}-{name}" not in self.errors):
                self.add_error(f"{tag}-{name}", "Give all four of the laboratory's figures (0 if none), or none.")
        return figures

    def _add_version(self, coating: Coating, figures: Values, context: Context) -> None:
        try:
            self._versions.append(clean(MATERIALS, self.inspection.version(coating, figures), context))
        except Invalid as error:
            for name, message in error.errors.items():
                self.add_error(f"{_tag(coating.name)}-{name if name in figures else _CONTENT}", message)

    def _inclusions(self) -> list[Values]:
        ticked = (self._others[tag] for tag in self.cleaned_data.get("others", ()))
        return [self.inspection.inclusion(line, material, self.cleaned_data["period"]) for line, material in ticked]

    def comparisons(self) -> list[Comparison]:
        return self.inspection.compare(self._versions, self._inclusions())

    def edits(self) -> list[Edit]:
        data = self.cleaned_data
        return self.inspection.edits(
            self._versions, self._inclusions(), date=data["date"], reference=data["reference"], report=data["report"]
        )

    def clean_key(self) -> str:
        return self._key_of_what_was_sent()

    def _key_of_what_was_sent(self) -> str:
        sent = sorted((name, value) for name, value in self.data.items() if name != "csrfmiddlewaretoken")
        ticked = forms.SelectMultiple().value_from_datadict(self.data, self.files, "others")
        return hashlib.sha256(repr((sent, ticked)).encode()).hexdigest()

    def save(self) -> list[Record] | None:
        """Once it is saved, "before" is no longer what it was. So a repeat is known by what was sent."""
        if Event.of(self.facility).filter(key=self._key_of_what_was_sent()).exists():
            return []
        return super().save()
