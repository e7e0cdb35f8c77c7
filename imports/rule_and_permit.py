"""“Your rule and permit”: a rule for each line that has none, and the caps that most permits have, in one form."""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from django import forms

from facilities.models import Approval, Facility, Line, OwnLimit, PermitLimit
from ledger.errors import Conflict, Invalid
from ledger.forms import JournalForm
from ledger.services import Edit
from ledger.tables import TABLES
from ledger.widgets import FigureField, choice_field
from materials.products import current_before, rule_rows
from rulebook import catalog, records
from rulebook.engine.rule import Rule
from rulebook.rules.registry import RULEBOOK

_RULE_APPLIES = "rule-applies"
_MEASURES = {"voc": "VOC", "single-hap": "Each HAP", "hap": "All HAPs"}
_WINDOWS = {"rolling-12-months": ("in any 12 months", "ton"), "month": ("in a calendar month", "lb")}
_UNITS = {"ton": "tons", "lb": "lb"}
_CHOSEN = ("rule", "sector", "category", "cure", "method", "option")
_BLANKS = {"rule": "None of these", "category": "By the product"}


def rules_in_doubt(facility: Facility, keys: Collection[str], *, key: str = "") -> list[Rule]:
    """Those of the rules that bind only above a threshold, and are not on record as applying."""
    asking = [rule for rule in RULEBOOK.values() if rule.key in keys and rule.applicability]
    approvals = current_before(Approval, facility, key).filter(subject=_RULE_APPLIES)
    settled = set(approvals.values_list("rule", flat=True)) if asking else set()
    return [rule for rule in asking if not settled & {"", rule.key}]


class Booth(NamedTuple):
    line: Line
    fields: dict[str, str]  # the form's field for each column that the rule asks for


class Cap(NamedTuple):
    measure: str
    window: str
    field: str
    on_record: PermitLimit | None


class RuleAndPermitForm(JournalForm):
    """`changed` names the field just chosen in the first booth, which the others take over where theirs is blank."""

    def __init__(self, *arguments: Any, changed: str = "", **options: Any) -> None:
        super().__init__(*arguments, **options)
        facility, key = self.facility, str(self.data.get("key", "")).replace("\x00", "")
        self._own = rule_rows(OwnLimit.current(facility), records.OwnLimit)
        self._changed = changed
        lines = sorted(current_before(Line, facility, key), key=lambda row: row.line.casefold())
        versions = Counter(row.line for row in lines)
        self.booths: list[Booth] = []
        for line in lines:
            if not line.rule and versions[line.line] == 1:
                self.booths.append(self._booth(line))
        self.settled = sorted(versions.keys() - {booth.line.line for booth in self.booths}, key=str.casefold)
        self._in_doubt = rules_in_doubt(facility, {self._given(booth.fields["rule"]) for booth in self.booths}, key=key)
        for rule in self._in_doubt:
            self._ask_whether_it_applies(rule)
        limits = list(current_before(PermitLimit, facility, key))
        self._caps = [self._cap(measure, window, limits) for measure in _MEASURES for window in _WINDOWS]
        self._fields_of_edits: list[dict[str, str]] = []

    def _given(self, name: str) -> str:
        return str((self.data if self.is_bound else self.initial).get(name) or "")

    def _booth(self, line: Line) -> Booth:
        booth, chosen = Booth(line, {}), dict[str, str]()
        for column in _CHOSEN:
            if not (choices := self._choices(column, chosen)):
                continue
            name, first = f"{column}-{line.pk}", self.booths[0].fields.get(column) if self.booths else None
            if first == self._changed and self._given(name) not in choices:
                self.initial[name] = self.initial.get(first)
            self.initial.setdefault(name, getattr(line, column))
            blank = {} if column == "option" else {"": _BLANKS.get(column, "Choose")}
            label = TABLES["lines"].fields[column].label
            field = choice_field(blank | dict(choices), blank=False, label=label, required=column == "sector")
            if column in ("rule", "sector") or not self.booths:
                field.widget.attrs |= {"hx-post": self.facility.url("setup-rule")}
            self.fields[name], booth.fields[column] = field, name
            chosen[column] = self._given(name) if self._given(name) in choices else ""
        return booth

    def _choices(self, column: str, chosen: Mapping[str, str]) -> Mapping[str, str]:
        rule, sector = chosen.get("rule", ""), chosen.get("sector", "")
        if column == "rule":
            return catalog.RULE_NAMES
        if column == "sector":
            return catalog.sectors(rule)
        if not rule or (catalog.sectors(rule) and not sector):
            return {}
        if column == "category":
            return {name: name for name in catalog.categories(rule, sector, self.facility.today(), self._own)}
        if column == "option":
            return options if len(options := catalog.options(rule, sector)) > 1 else {}
        return catalog.cures(rule, sector) if column == "cure" else catalog.methods(rule)

    def _ask_whether_it_applies(self, rule: Rule) -> None:
        assert rule.applicability
        threshold = rule.applicability.threshold
        self.fields[f"applies-{rule.key}"] = forms.BooleanField(
            required=False,
            label=f"{rule.applicability.question} Tick for yes.",
            help_text=f"If not, a day over a limit is only advice until your own totals reach {threshold}.",
        )

    def _cap(self, measure: str, window: str, limits: list[PermitLimit]) -> Cap:
        whole = (row for row in limits if (row.measure, row.window) == (measure, window) and not row.lines)
        cap, (over, unit) = Cap(measure, window, f"cap-{measure}-{window}", next(whole, None)), _WINDOWS[window]
        if not cap.on_record:
            label = f"{_MEASURES[measure]} {over}"
            self.fields[cap.field] = FigureField("limit", label=label, required=False)
            self.fields[cap.field].widget.attrs |= {"inputmode": "decimal", "autocomplete": "off"}
            self.fields[f"{cap.field}-unit"] = choice_field(_UNITS, blank=False, initial=unit, required=False)
            self.fields[f"{cap.field}-unit"].widget.attrs["aria-label"] = f"Unit of the cap on {label}"
        return cap

    @property
    def booth_fields(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(booth.line.line, [self[name] for name in booth.fields.values()]) for booth in self.booths]

    @property
    def applies_fields(self) -> list[forms.BoundField]:
        return [self[f"applies-{rule.key}"] for rule in self._in_doubt]

    @property
    def cap_fields(self) -> list[dict[str, Any]]:
        return [
            {"limit": cap.on_record}
            if cap.on_record
            else {"amount": self[cap.field], "unit": self[f"{cap.field}-unit"]}
            for cap in self._caps
        ]

    def clean(self) -> dict[str, Any]:
        if any(
            name.startswith(("rule-", "cap-")) and self.data[name] and name not in self.fields for name in self.data
        ):
            self.add_error(None, "Someone has just changed a line or a cap. Check this page, and save it again.")
        return self.cleaned_data

    def edits(self) -> list[Edit]:
        typed, lines = self.cleaned_data, TABLES["lines"]
        found: list[tuple[Edit, dict[str, str]]] = []
        for line, fields in self.booths:
            if rule := typed[fields["rule"]]:
                values = {column: typed[fields[column]] if column in fields else "" for column in _CHOSEN}
                values["option"] = values["option"] or next(iter(catalog.options(rule, values["sector"])))
                found.append((Edit(lines, lines.values_of(line) | values, line), fields))
        for doubted in self._in_doubt:
            if typed[f"applies-{doubted.key}"]:
                values = {"subject": _RULE_APPLIES, "rule": doubted.key, "reference": "The facility's permit"}
                found.append((Edit(TABLES["approvals"], values), {}))
        for measure, window, field, on_record in self._caps:
            if not on_record and typed[field] is not None:
                values = {"name": str(self.fields[field].label), "measure": measure, "window": window}
                values |= {"limit": typed[field], "unit": typed[f"{field}-unit"]}
                found.append((Edit(TABLES["limits"], values), dict.fromkeys(values, field)))
        self._fields_of_edits = [fields for _, fields in found]
        return [edit for edit, _ in found]

    def show_refusal(self, error: Invalid) -> None:
        if not isinstance(error, Conflict):
            fields = self._fields_of_edits[error.index]
            error = Invalid({fields.get(column, column): message for column, message in error.errors.items()})
        super().show_refusal(error)
