"""The limits of a permit, own limits and opening totals."""

import datetime as dt
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django import forms

from facilities.models import Line
from ledger.forms import RecordForm
from ledger.models import Record
from ledger.services import Edit
from ledger.tables import Values
from ledger.widgets import SuggestInput, choice_field
from readers.chemical_names import chemical_named
from rulebook import catalog, records
from rulebook.chemistry.units import lb_gal_from_g_l
from rulebook.dates import start_of
from rulebook.rules.permit import words
from rulebook.rules.permit.measures import is_chemical, read_measure, terms_of
from rulebook.rules.permit.records import keys_in, names_in

_CHEMICAL, _VOC_PLUS = "chemical", "voc-plus"
_NO = "no"
_GRAMS_IN = {"g/L": 1, "kg/L": 1000}


def lines_field(names: list[str], help_text: str) -> forms.MultipleChoiceField:
    choices = [(name, name) for name in dict.fromkeys(names)]
    return forms.MultipleChoiceField(
        label="Lines", required=False, choices=choices, widget=forms.CheckboxSelectMultiple, help_text=help_text
    )


class TickedLinesForm(RecordForm):
    """The lines are ticked, and not typed."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        ticked = names_in(self.initial.get("lines", ""))
        self.initial = {**self.initial, "lines": ticked}
        help_text = "Tick none for the whole facility, lines added later included."
        self.fields["lines"] = lines_field([*self.offered("line"), *ticked], help_text)

    def values(self) -> Values:
        return super().values() | {"lines": "; ".join(self.cleaned_data["lines"])}


class _MeasureForm(RecordForm):
    """The measure is picked from a list. Chemicals are typed beside it, by name or CAS number."""

    measures: Mapping[str, str]

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        choices = {**self.measures, _CHEMICAL: "One chemical, or several added up", _VOC_PLUS: "VOC plus chemicals"}
        self.fields["measure"] = choice_field(choices, label=self.fields["measure"].label)
        self.fields["cas"] = forms.CharField(
            label="Chemicals",
            required=False,
            help_text="Only if you chose chemicals: each by name or CAS number, with + between them.",
        )
        names = list(self.fields)
        self.order_fields([*names[: names.index("measure") + 1], "cas"])
        if (measure := self.initial.get("measure")) and measure not in choices:
            terms = terms_of(measure)
            chosen = _VOC_PLUS if "voc" in terms else _CHEMICAL
            typed = " + ".join(term for term in terms if term != "voc")
            self.initial = {**self.initial, "measure": chosen, "cas": typed}

    def clean_cas(self) -> str:
        """The whole measure, where chemicals were chosen."""
        typed, chosen = self.cleaned_data["cas"], self.cleaned_data.get("measure")
        if chosen not in (_CHEMICAL, _VOC_PLUS):
            if typed and chosen:
                raise forms.ValidationError("Clear this, or choose chemicals as what is limited.")
            return ""
        if not typed:
            raise forms.ValidationError("Name the chemical, or give its CAS number.")
        terms = ["voc"] if chosen == _VOC_PLUS else []
        for text in re.split(r"[+;]", typed):
            named = chemical_named(text.strip())
            terms.append(named.cas if named and not named.is_class else text)
        try:
            measure = read_measure("+".join(terms), self.measures)
        except ValueError as error:
            raise forms.ValidationError(
                "We do not know that chemical. Give its CAS number, and check each digit against the data sheet."
            ) from error
        if len(terms) == 1 and not is_chemical(measure):
            raise forms.ValidationError("That is not a chemical. Choose it from the list instead.")
        return measure

    def values(self) -> Values:
        values = super().values()
        return values | {"measure": self.cleaned_data["cas"] or values["measure"]}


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


class _LimitForm(_MeasureForm, _PrintedForm, TickedLinesForm):
    """A new limit may replace another, which then ends the day before it begins."""

    page_template = "permit/condition_form.html"
    kind: str  # of condition, for the sentence that the page reads back

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["name"].help_text = "Short, for the dashboard and reports."
        rows = () if self.record else self.table.model.current(self.facility).order_by("name", "from_date")
        self.others: dict[str, Any] = {str(row.pk): row for row in rows}
        if self.others:
            choices = {_NO: "No, it holds beside the others"} | {key: _label(row) for key, row in self.others.items()}
            self.fields["replaces"] = choice_field(
                choices,
                label="Does it replace another limit?",
                required=False,
                help_text="That one then ends the day before this one begins.",
            )

    def clean(self) -> None:
        if self.errors or not self.others:
            return
        values, answer = self.values(), self.cleaned_data["replaces"]
        since = values["from_date"] or dt.date.min
        if replaced := self.others.get(answer):
            if since <= start_of(replaced):
                self.add_error("from_date", "Give the day on which it takes over. That must be after the other began.")
            return
        namesakes = [
            row
            for row in self.others.values()
            if keys_in(row.name) == keys_in(values["name"]) and since <= (row.until or dt.date.max)
        ]
        if answer == _NO and any(self._limits_the_same(row, values) for row in namesakes):
            self.add_error("name", "A limit of this name on the same thing would be replaced. Give it another name.")
        elif not answer and any(not self._limits_the_same(row, values) for row in namesakes):
            self.add_error("replaces", "Another limit has this name. Say whether this one replaces it.")

    def _limits_the_same(self, row: Record, values: Values) -> bool:
        fields = (name for name in self.table.identity or () if name != "from_date")
        return all(keys_in(getattr(row, name)) == keys_in(values[name]) for name in fields)

    def _ending(self) -> list[Edit]:
        replaced, since = self.others.get(self.cleaned_data.get("replaces", "")), self.cleaned_data["from_date"]
        if not replaced or (replaced.until and replaced.until < since):
            return []
        return [Edit(self.table, self.table.values_of(replaced) | {"until": since - dt.timedelta(days=1)}, replaced)]

    def edits(self) -> list[Edit]:
        return [*super().edits(), *self._ending()]

    def save(self) -> list[Record] | None:
        if self.is_valid() and self._ending() and not self.cleaned_data["reason"]:
            self.cleaned_data["reason"] = f"A new limit takes over on {self.cleaned_data['from_date']}."
        return super().save()


def _label(row: Any) -> str:
    dates = " ".join(f"{word} {day}" for word, day in (("from", row.from_date), ("until", row.until)) if day)
    limit = "no limit" if row.limit is None else f"{row.limit:,f} {getattr(row, 'unit', '')}".strip()
    return f"Yes: {row.name} ({', '.join(filter(None, (limit, row.lines, dates)))})"


class PermitLimitForm(_LimitForm):
    kind, measures = "total", words.TOTAL_MEASURES

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["window"].help_text = (
            "An hourly limit is judged on the day's total over its hours. That cannot show a peak, so use it only if "
            "the permit accepts a daily average."
        )
        first = ["citation", "name", "measure", "cas", "limit", "unit", "less_than", "window", "lines", "materials"]
        self.order_fields([*first, "waste_credit", "from_date", "until", "replaces", "owner"])


class ContentLimitForm(_LimitForm):
    kind, measures = "content", words.CONTENT_MEASURES

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["printed_in"] = choice_field(
            {"": "Pounds, or percent"} | {unit: unit for unit in _GRAMS_IN},
            blank=False,
            label="Printed in",
            required=False,
            help_text="Metric limits are converted to pounds per gallon.",
        )
        used = {*Line.current(self.facility).values_list("category", flat=True)}
        used |= {row.category for row in self.others.values()}
        self.fields["category"].widget = SuggestInput(sorted(used - {""}))
        first = ["citation", "name", "measure", "cas", "limit", "printed_in", "per", "window", "category", "lines"]
        flags = ["with_cleaning", "after_control", "waste_credit"]
        self.order_fields([*first, *flags, "from_date", "until", "replaces", "owner"])

    def clean(self) -> None:
        typed = self.cleaned_data
        if typed.get("printed_in") and typed.get("per") not in (None, *words.VOLUME_PERS):
            self.add_error("printed_in", "Only a limit per gallon can be given in g/L or kg/L.")
        if typed.get("window") == "each-material":
            if typed.get("per") == "unit":
                self.add_error("window", "Pounds for each job or part need a day or a longer window.")
            for name in ("with_cleaning", "waste_credit"):
                if typed.get(name):
                    self.add_error(name, "This applies to an average. It is no part of one coating as applied.")
        super().clean()

    def values(self) -> Values:
        values, grams = super().values(), _GRAMS_IN.get(self.cleaned_data["printed_in"])
        if grams and values["limit"] is not None:  # to the nine decimals that a comparison looks at
            values["limit"] = round(lb_gal_from_g_l(values["limit"] * grams), 9)
        return values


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
