"""A line's set-up. It offers only what the chosen rule and sector have."""

import dataclasses
import datetime as dt
from collections.abc import Mapping, Sequence
from typing import Any

from django import forms

from facilities.models import Line, OwnLimit
from facilities.services.permits import permit_categories
from ledger.forms import RecordForm
from ledger.services import Edit
from ledger.tables import TABLES, Values
from ledger.widgets import SuggestInput, choice_field
from rulebook import catalog, records
from rulebook.dates import start_of
from rulebook.engine.exemptions import Exemption
from rulebook.rules.registry import RULEBOOK
from rulebook.words import keyword_key, name_key

_NO_LONGER_HELP = (
    "Cite the paragraph or the permit condition. Without it, each day of usage will be incomplete, in case the rule "
    "was left blank by mistake."
)


class LineForm(RecordForm):
    page_template = "facilities/line_form.html"

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.rule = self._given("rule")
        sectors = catalog.sectors(self.rule)
        self.sector = sector if (sector := self._given("sector")) in sectors else ""
        self._offer("sector", sectors)
        offered = catalog.options(self.rule, self.sector)
        self._offer("option", offered if self.rule else {})
        self._offer("cure", catalog.cures(self.rule, self.sector))
        self._offer("method", catalog.methods(self.rule) if self.rule else {})
        self._offer_categories()
        set_ups = [records.Line(line="", rule=self.rule, sector=self.sector, option=option) for option in offered]
        for name in set.intersection(*map(catalog.unused_columns, set_ups)):
            del self.fields[name]
        if not self.rule and (earlier := self._earlier_rule()):
            self.fields["no_longer"] = forms.CharField(
                label=f"Why does {earlier} no longer apply?", required=False, max_length=200, help_text=_NO_LONGER_HELP
            )
        self.order_fields(["line", "from_date", "rule", "sector", "option"])
        for name in {"rule", "sector", "from_date"} & self.fields.keys():
            self.fields[name].widget.attrs.update(self._redraws())

    def _given(self, name: str) -> str:
        return str((self.data if self.is_bound else self.initial).get(name) or "")

    def _earlier_rule(self) -> str:
        """What the rule is called that the line had before this set-up starts, if it had one."""
        versions = Line.current(self.facility).filter(line__iexact=self._given("line").strip()).exclude(rule="")
        starts = next(iter(self._start()), dt.date.max)
        earlier = [row.rule for row in sorted(versions, key=start_of) if row != self.record and start_of(row) < starts]
        return RULEBOOK[earlier[-1]].called if earlier and earlier[-1] in RULEBOOK else ""

    def _redraws(self) -> dict[str, str]:
        return {
            "hx-post": self.facility.url("line-choices"),
            "hx-target": "#line-choices",
            "hx-swap": "outerHTML",
            "hx-sync": "closest form:replace",
        }

    def _offer(self, name: str, choices: Mapping[str, str]) -> None:
        if not choices:
            del self.fields[name]
            return
        column = self.table.fields[name]
        self.fields[name] = choice_field(
            choices, blank=column.default is None, label=column.label, required=False, initial=column.default
        )

    def _offer_categories(self) -> None:
        """Today's, and those of the day on which the set-up starts. A category already on the line stays on offer."""
        names = [field.name for field in dataclasses.fields(records.OwnLimit)]
        self.own = [records.OwnLimit(**row) for row in OwnLimit.current(self.facility).values(*names)]
        days = (self.known.today, *self._start())
        offered = [name for day in days for name in catalog.categories(self.rule, self.sector, day, self.own)]
        if self.rule in RULEBOOK and (how := RULEBOOK[self.rule].compound_categories.get(self.sector)):
            self.fields["category"].widget = SuggestInput(dict.fromkeys(offered))
            self.fields["category"].help_text += f" {how}"
            return
        of_permit = () if offered else permit_categories(self.facility, [self._given("line")])
        if not self.rule or of_permit:  # no rule lists them, so they are the permit's own words
            self.fields["category"].widget = SuggestInput(of_permit)
            return
        given = self._given("category")
        if offered and given and catalog.knows_category(self.rule, self.sector, given, self.own):
            offered.append(given)
        self._offer("category", {name: name for name in offered})
        if offered:
            self.fields["category"].help_text = self.table.fields["category"].help

    def _start(self) -> list[dt.date]:
        try:
            return [day] if (day := self.fields["from_date"].to_python(self._given("from_date"))) else []
        except forms.ValidationError:
            return []

    def clean_category(self) -> str:
        category: str = self.cleaned_data["category"]
        if category and not catalog.knows_category(self.rule, self.sector, category, self.own):
            raise forms.ValidationError(f"The rule has no limit for “{category}”. Pick one from the list.")
        return category

    def clean_device(self) -> str:
        """A new name makes a new device, so one that differs only in punctuation is taken for a slip."""
        typed: str = self.cleaned_data["device"]
        known = self.known.names("device")
        if typed and name_key(typed) not in known:
            for name in known.values():
                if keyword_key(name) == keyword_key(typed):
                    raise forms.ValidationError(f"Did you mean “{name}”? Pick it from the list.")
        return typed

    def values(self) -> Values:
        """What the rule has no use for is cleared, so that nothing unseen stays on the line."""
        return {name: value for name, value in super().values().items() if name in self.fields}

    def edits(self) -> list[Edit]:
        """A line that leaves its rule is excluded from it, until any later set-up that has a rule."""
        citation, values = self.cleaned_data.get("no_longer"), self.values()
        if not citation or not values.get("from_date"):
            return super().edits()
        later = Line.current(self.facility).filter(line__iexact=values["line"], from_date__gt=values["from_date"])
        back = min((start_of(row) for row in later if row.rule), default=None)
        exclusion = {"line": values["line"], "from_date": values["from_date"], "citation": citation}
        return [
            *super().edits(),
            Edit(TABLES["exclusions"], exclusion | {"until": back and back - dt.timedelta(days=1)}),
        ]

    @property
    def chosen_fields(self) -> list[forms.BoundField]:
        """Those that depend on the rule."""
        return [field for field in self.visible_fields() if field.name not in ("line", "from_date", "rule", "reason")]

    @property
    def exemptions(self) -> Sequence[Exemption]:
        waiting = catalog.sectors(self.rule) and not self.sector
        return () if waiting else catalog.exemptions(self.rule, self.sector)
