"""A round of an inspection on one page, made for a phone."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from django import forms

from facilities.models.inspections import OUTCOMES
from facilities.services.inspections import Round
from facilities.tables.inspections import COVER_INSPECTIONS, INSPECTIONS
from ledger.forms import JournalForm, RecordForm
from ledger.services import Edit
from ledger.tables import Values
from ledger.widgets import DayInput

_DETAILS = ("finding", "fix", "photo")


class ContainerRowForm(RecordForm):
    def offered(self, kind: str) -> Collection[str]:
        return sorted(self.known.names(kind).values(), key=str.casefold)


class FixForm(ContainerRowForm):
    """Corrects a finding by adding what was done about it."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields = {name: self.fields[name] for name in ("fix", "key", "reason")}
        self.fields["fix"].required = True
        self.fields["fix"].help_text = f"Found: {self.initial.get('finding', 'not covered')}"
        self.initial["reason"] = "The finding was put right."


@dataclass(frozen=True)
class Item:
    outcome: forms.BoundField
    details: list[forms.BoundField]

    @classmethod
    def of(cls, form: forms.Form, n: int) -> "Item":
        return cls(form[f"outcome_{n}"], [form[f"{name}_{n}"] for name in _DETAILS])

    @property
    def has_details(self) -> bool:
        return any(field.errors or field.value() for field in self.details)


def add_item_fields(
    form: forms.Form, n: int, item: str, outcomes: Mapping[str, str] = OUTCOMES, *, required: bool = True
) -> None:
    choices = list(outcomes.items())
    form.fields[f"outcome_{n}"] = forms.ChoiceField(
        label=item, choices=choices, widget=forms.RadioSelect, required=required
    )
    for name, label in (("finding", "What was found"), ("fix", "What was done about it")):
        box = forms.Textarea({"rows": 2})
        form.fields[f"{name}_{n}"] = forms.CharField(label=label, required=False, max_length=4000, widget=box)
    camera = forms.FileInput({"accept": "image/*"})
    form.fields[f"photo_{n}"] = forms.FileField(label="Photo", required=False, widget=camera)


def item_values(given: Values, n: int) -> Values:
    return {name: given[f"{name}_{n}"] for name in _DETAILS}


class ChecklistForm(JournalForm):
    outcomes = OUTCOMES

    date = forms.DateField(label="Date", widget=DayInput)
    listed = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, *arguments: Any, inspection: Round, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.inspection = inspection
        self.initial = {"date": self.facility.today(), "listed": "|".join(inspection.items)}
        for n, item in enumerate(inspection.items):
            add_item_fields(self, n, item, self.outcomes)

    @property
    def items(self) -> list[Item]:
        return [Item.of(self, n) for n in range(len(self.inspection.items))]

    def clean_listed(self) -> None:
        """Answers go by position, so they must be to the list that was shown."""
        if self.cleaned_data["listed"] != self.initial["listed"]:
            raise forms.ValidationError("The list has changed.")

    def clean(self) -> None:
        for n in range(len(self.inspection.items)):
            if self.cleaned_data.get(f"outcome_{n}") == "finding" and not self.cleaned_data.get(f"finding_{n}"):
                self.add_error(f"finding_{n}", "Say what was found.")

    def edits(self) -> list[Edit]:
        given = self.cleaned_data
        shared = {"date": given["date"], "inspector": self.actor.name}
        edits = (
            self.edit(item, given[f"outcome_{n}"], shared | item_values(given, n))
            for n, item in enumerate(self.inspection.items)
        )
        return [edit for edit in edits if edit]

    def edit(self, item: str, outcome: str, values: Values) -> Edit | None:
        return Edit(INSPECTIONS, values | {"checklist": self.inspection.name, "item": item, "outcome": outcome})


class CoversForm(ChecklistForm):
    outcomes = {"ok": "Covered", "finding": "Open or has gaps", "skipped": "Not seen"}

    def clean(self) -> None:
        super().clean()
        if all(self.cleaned_data.get(f"outcome_{n}") == "skipped" for n in range(len(self.inspection.items))):
            raise forms.ValidationError("No container was seen, so there is nothing to save.")

    def edit(self, item: str, outcome: str, values: Values) -> Edit | None:
        if outcome == "skipped":
            return None
        return Edit(COVER_INSPECTIONS, values | {"container": item, "covered": outcome == "ok"})
