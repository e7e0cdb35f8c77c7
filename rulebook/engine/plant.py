"""Everything that a facility has on record but its usage and readings, indexed for dated look-ups."""

import datetime as dt
from bisect import bisect_right
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

from rulebook import records
from rulebook.chemistry import products
from rulebook.chemistry.products import Product
from rulebook.dates import Dated, change_days, covers, latest, start_of
from rulebook.engine.monitoring import Controls
from rulebook.grouping import by_name
from rulebook.words import name_key

T = TypeVar("T")
R = TypeVar("R", bound=records.Row)


def _matches(wanted: str, name: str) -> bool:
    return not wanted or name_key(wanted) == name_key(name)


@dataclass(frozen=True, kw_only=True, eq=False)
class Plant:
    """The fields are the record set's tables. It never changes, so threads may share it and what it remembers."""

    profile: records.Profile
    lines: Sequence[records.Line] = ()
    materials: Sequence[records.Material] = ()
    ingredients: Sequence[records.Ingredient] = ()
    figure_choices: Sequence[records.FigureChoice] = ()
    mixes: Sequence[records.MixPart] = ()
    limits: Sequence[records.PermitLimit] = ()
    own_limits: Sequence[records.OwnLimit] = ()
    exclusions: Sequence[records.Exclusion] = ()
    approvals: Sequence[records.Approval] = ()
    opening_totals: Sequence[records.OpeningTotal] = ()
    transfer: Sequence[records.Transfer] = ()
    controls: Controls = field(default_factory=Controls)
    tables: Mapping[type[records.Row], Sequence[Any]] = field(default_factory=dict)  # those that the rules declare
    worst: bool = False  # of two figures that disagree, its materials take the worse

    @cached_property
    def at_worst(self) -> "Plant":
        return self if self.worst else replace(self, worst=True)

    def rows(self, row_class: type[R]) -> Sequence[R]:
        """The rows of a table that a rule declares."""
        return self.tables.get(row_class, ())

    @cached_property
    def memo(self) -> dict[Hashable, Any]:
        return {}

    def remember(self, work_out: "Callable[[Plant], T]") -> T:
        """The answer of a function of the plant alone, worked out once."""
        if work_out not in self.memo:
            self.memo[work_out] = work_out(self)
        answer: T = self.memo[work_out]
        return answer

    def line_versions(self, name: str) -> Sequence[records.Line]:
        return self._lines.get(name_key(name), ())

    def line_on(self, name: str, day: dt.date) -> records.Line | None:
        return next((line for line in reversed(self.line_versions(name)) if start_of(line) <= day), None)

    def lines_on(self, day: dt.date) -> list[records.Line]:
        days, found = self._line_timeline
        index = bisect_right(days, day)
        if index not in found:
            found[index] = [line for name in self._lines if (line := self.line_on(name, day))]
        return list(found[index])

    def product_on(self, name: str, day: dt.date) -> Product:
        """A material or mix. A name that is not on record, or has no data that day, has only unknown figures."""
        timeline = self._timelines.get(name)
        if timeline is None:
            timeline = self._timelines[name] = (change_days(self._rows_behind(name_key(name), set())), {})
        days, found = timeline
        index = bisect_right(days, day)
        if index not in found:
            found[index] = self._product(name, day, ())
        return found[index]

    def approval(
        self, subject: str, day: dt.date, *, rule: str, line: str = "", material: str = ""
    ) -> records.Approval | None:
        for row in self.approvals:
            named = _matches(row.rule, rule) and _matches(row.line, line) and _matches(row.material, material)
            if row.subject == subject and named and covers(row, day):
                return row
        return None

    def exclusion(self, line: str, material: str, day: dt.date) -> records.Exclusion | None:
        for row in self.exclusions:
            if _matches(row.line, line) and _matches(row.material, material) and covers(row, day):
                return row
        return None

    @cached_property
    def _lines(self) -> dict[str, list[records.Line]]:
        return by_name(sorted(self.lines, key=start_of), lambda row: row.line)

    @cached_property
    def _line_timeline(self) -> tuple[list[dt.date], dict[int, list[records.Line]]]:
        return change_days(self.lines), {}

    @cached_property
    def _materials(self) -> dict[str, list[records.Material]]:
        return by_name(self.materials, lambda row: row.material)

    @cached_property
    def _ingredients(self) -> dict[str, list[records.Ingredient]]:
        return by_name(self.ingredients, lambda row: row.material)

    @cached_property
    def _mixes(self) -> dict[str, list[records.MixPart]]:
        return by_name(self.mixes, lambda row: row.mix)

    @cached_property
    def _timelines(self) -> dict[str, tuple[list[dt.date], dict[int, Product]]]:
        return {}

    def _rows_behind(self, key: str, seen: set[str]) -> list[Dated]:
        if key in seen:
            return []
        seen.add(key)
        parts = self._mixes.get(key, [])
        rows: list[Dated] = [*self._materials.get(key, ()), *self._ingredients.get(key, ()), *parts]
        return rows + [row for part in parts for row in self._rows_behind(name_key(part.component), seen)]

    def _product(self, name: str, day: dt.date, within: tuple[str, ...]) -> Product:
        key = name_key(name)
        if key in within:
            return products.unknown_product(name, f"{name}: correct the mix, which contains itself.")
        versions = self._materials.get(key, [])
        version = products.deciding_version(versions, day)
        row = version and products.with_defaults(version, versions, day)
        ingredients = latest(self._ingredients.get(key, ()), day)
        choices = [choice for choice in self.figure_choices if name_key(choice.material) == key]
        if recipe := latest(self._mixes.get(key, ()), day):
            mix = products.from_mix(recipe, [self._product(part.component, day, (*within, key)) for part in recipe])
            undated_result = row and not row.from_date and row.source != "manufacturer"
            if row and (row.until or undated_result or start_of(row) >= start_of(recipe[0])):
                return products.tested_mix(row, ingredients, mix, choices, worst=self.worst)
            return mix
        if row:
            return products.from_material(row, ingredients, choices, worst=self.worst)
        return products.unknown_product(name, f"{name}: enter data that covers the days on which it was used.")
