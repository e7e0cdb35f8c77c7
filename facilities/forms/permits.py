"""Permit limits, own limits and opening totals."""

from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import Any

from django import forms

from facilities.models import Line
from ledger.forms import RecordForm
from ledger.tables import Values
from ledger.widgets import SuggestInput, choice_field
from rulebook import catalog, records, words
from rulebook.chemistry.chemicals import normalize_cas

_CHEMICAL = "chemical"


class OwnNamesForm(RecordForm):
    """For the tables that name a permit or a text condition, neither of which is ever retired."""

    def offered(self, kind: str) -> Collection[str]:
        return super().offered(kind) if kind == "line" else sorted(self.known.names(kind).values())


class _MeasureForm(RecordForm):
    """The measure is picked from a list, or is one chemical with its CAS number beside it."""

    measures: Mapping[str, str]

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        choices = {**self.measures, _CHEMICAL: "One chemical"}
        self.fields["measure"] = choice_field(choices, label=self.fields["measure"].label)
        self.fields["cas"] = forms.CharField(
            label="CAS number", required=False, help_text="For one chemical only. Hyphens are optional."
        )
        names = list(self.fields)
        self.order_fields([*names[: names.index("measure") + 1], "cas"])
        if (measure := self.initial.get("measure")) and measure not in choices:
            self.initial = {**self.initial, "measure": _CHEMICAL, "cas": measure}

    def clean_cas(self) -> str:
        cas: str = self.cleaned_data["cas"]
        if self.cleaned_data.get("measure") == _CHEMICAL and not normalize_cas(cas):
            raise forms.ValidationError("Give the chemical's CAS number. Check each digit against the data sheet.")
        return cas

    def values(self) -> Values:
        values = super().values()
        return values | {"measure": self.cleaned_data["cas"]} if values["measure"] == _CHEMICAL else values


class _PrintedForm(RecordForm):
    """The limit is typed as the permit prints it, and its decimals follow from that."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        del self.fields["decimals"]
        self.fields["limit"].help_text += " Type it as it is printed: 3.0, not 3."
        if isinstance(limit := self.initial.get("limit"), Decimal):
            printed = records.Printed(limit=limit, decimals=self.initial.get("decimals")).printed
            self.initial = {**self.initial, "limit": f"{printed:f}"}

    def values(self) -> Values:
        return super().values() | {"decimals": None}


class PermitLimitForm(_MeasureForm, _PrintedForm):
    measures = words.MEASURES

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        ticked = [name.strip() for name in self.initial.get("lines", "").split(";") if name.strip()]
        self.initial = {**self.initial, "lines": ticked}
        self.fields["lines"] = forms.MultipleChoiceField(
            label="Lines",
            required=False,
            choices=[(name, name) for name in dict.fromkeys([*self.offered("line"), *ticked])],
            widget=forms.CheckboxSelectMultiple,
            help_text="Tick none for the whole facility, lines added later included.",
        )

    def values(self) -> Values:
        return super().values() | {"lines": "; ".join(self.cleaned_data["lines"])}


class OwnLimitForm(_PrintedForm):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        lines = set(Line.current(self.facility).values_list("rule", "sector"))
        today = self.known.today
        names = {name for rule, sector in lines for name in catalog.categories(rule, sector, today)}
        self.fields["category"].widget = SuggestInput(sorted(names))
        self.fields["category"].help_text = "One that the rule prints, or a new one."


class OpeningTotalForm(_MeasureForm):
    measures = words.OPENING_MEASURES
