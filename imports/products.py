"""A plant's own product data as materials and ingredients. It may be spread over sheets, or repeated down a log."""

from __future__ import annotations

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING

from imports.found import VOC_FIGURES
from imports.ingredients import NO_DENSITY, percent_by_weight
from imports.new_names import misspelled
from ledger.seals import spelled
from ledger.tables import Values
from materials.tables import INGREDIENTS, MATERIALS, USAGE
from readers.chemical_names import NamedChemical, hap_called
from readers.chemical_shares import CHEMICALS, Share
from readers.meanings import TOTAL_HAP
from readers.problems import Question, quoted
from readers.product_kinds import kind_of_name
from readers.sheet_rows import Row
from readers.sheets import MOST_COLUMNS
from readers.tables import TableReader
from rulebook.chemistry.chemicals import classify
from rulebook.words import name_key

if TYPE_CHECKING:
    from imports.table_load import TableLoad

LOG_FIGURES = Question(
    "log-figures",
    "The log gives some products other figures than their list or their record does. Which are right?",
    {"log": "The log's: start a new version on that day", "list": "The list's or the record's"},
)
_ROUNDING = Decimal("0.051")  # a log often repeats a figure with one decimal
_UNEXPLAINED_HAP = Decimal("0.15")  # percent by weight, which rounding the columns can leave
_NO_OTHER_HAP = re.compile(
    r"(?i)\b(only|every|all|no other|blank|empty)\b[^.]*\bhaps?\b|\bno haps? other|\bblanks?\b.*\b(none|zero|0)\b"
)


@dataclass
class _Version:
    row: Row | None  # None for one that is on record
    values: Values
    shares: dict[NamedChemical, Share] = field(default_factory=dict)
    is_listed: bool = True  # and not known from a log alone
    last_seen: dt.date | None = None

    @property
    def start(self) -> dt.date:
        return self.values.get("from_date") or dt.date.min

    def conflict(self, other: _Version) -> str:
        """A figure that both give, and give differently."""
        tolerance = _ROUNDING if self.is_listed and not other.is_listed else 0
        pairs = [(MATERIALS.fields[f].label, v, other.values.get(f)) for f, v in self.values.items() if f != "material"]
        pairs += [(c.name, s.figure, other.shares[c].figure) for c, s in self.shares.items() if c in other.shares]
        for label, ours, theirs in pairs:
            if ours is None or theirs is None or ours == theirs or (tolerance and not isinstance(ours, Decimal)):
                continue
            if not isinstance(ours, Decimal) or abs(ours - theirs) > tolerance:
                return f"{label} is {spelled(theirs)} here, and {spelled(ours)}"
        return ""

    def fill_from(self, other: _Version) -> None:
        self.values = other.values | self.values
        self.shares = other.shares | {
            c: s for c, s in self.shares.items() if s.figure is not None or c not in other.shares
        }


class Products:
    def __init__(self, load: TableLoad, usage_answers: Mapping[str, str], *, has_ingredients: bool) -> None:
        self._load, self._usage_answers, self._has_ingredients = load, usage_answers, has_ingredients
        self._versions: dict[str, list[_Version]] = defaultdict(list)
        self._on_record = {name_key(values["material"]) for values in load.context.rows(MATERIALS).values()}
        self.materials: list[Row] = []
        self.ingredients: list[Row] = []
        rows = list(load.reader)
        is_logged = [bool(row.source.sheet.taken) for row in rows]
        for row in (row for row, logged in zip(rows, is_logged, strict=True) if not logged):
            self._list(row)
        for row in sorted((row for row, logged in zip(rows, is_logged, strict=True) if logged), key=self._day):
            self._log(row)
        for versions in self._versions.values():
            for version in versions:
                self._finish(version)
        self.materials.sort(key=lambda row: (load.sheets.index(row.source.sheet), row.number))

    def _list(self, row: Row) -> None:
        new, versions = _version(row), self._versions[name_key(row.values["material"])]
        for old in versions:
            is_same = all(old.values.get(name) == new.values.get(name) for name in ("from_date", "until"))
            is_spread = old.row and (new.shares or old.row.source.sheet is not row.source.sheet)
            if is_same and is_spread and not old.conflict(new):
                old.fill_from(new)
                return
        versions.append(new)

    def _log(self, row: Row) -> None:
        """A figure that changes down a log starts a new version of its product."""
        new, key, day = _version(row, is_listed=False), name_key(row.values["material"]), self._day(row)
        if key not in self._versions:
            stored = (v for v in self._load.context.rows(MATERIALS).values() if name_key(v["material"]) == key)
            self._versions[key] = [_Version(None, v) for v in stored if VOC_FIGURES & v.keys() and "until" not in v]
        versions = self._versions[key]
        old = max((each for each in versions if each.start <= day), key=lambda each: each.start, default=None)
        answer = self._load.answers.get(LOG_FIGURES.key)
        if old is None:
            versions.append(old := new)
        elif not (conflict := old.conflict(new)):
            if old.row:
                old.fill_from(new)
            elif new.shares and not self._lists_ingredients(key):
                self._add_ingredients(row, old.values, new.shares)
        elif old.is_listed and answer != "log":
            if not answer:
                row.source.refuse(
                    row.number, row.cells, -1, f"its {conflict} where it is listed: mend either", LOG_FIGURES
                )
        elif day in (old.last_seen, dt.date.min):
            row.source.refuse(row.number, row.cells, -1, f"its {conflict} in another row of that day: mend either")
        else:
            new.values["from_date"] = day
            new.fill_from(old)
            versions.append(old := new)
            cause = f"{quoted(new.values['material'])} has a new version from {day}: its {conflict} before"
            self._load.warnings.append(row.source.problem(cause, row.number))
        old.last_seen = day

    def _lists_ingredients(self, key: str) -> bool:
        known = (*self._load.context.rows(INGREDIENTS).values(), *(row.values for row in self.ingredients))
        return any(name_key(values["material"]) == key for values in known)

    def _day(self, row: Row) -> dt.date:
        sheet = row.source.sheet
        return self._days.get((sheet.file, sheet.label, row.number), dt.date.min)

    @cached_property
    def _days(self) -> dict[tuple[str, str, int], dt.date]:
        """The first day that each row of a log is for."""
        days: dict[tuple[str, str, int], dt.date] = {}
        names = self._load.reader.names
        for sheet in (sheet for sheet in self._load.sheets if sheet.taken):
            answers = {"unit": "gal", f"fixed:{sheet.name}:line": "any", **self._usage_answers}
            log = replace(sheet, taken=frozenset(range(MOST_COLUMNS)))  # only its dates matter here
            for row in TableReader(USAGE.name, USAGE.columns, [log], answers=answers, names=names, creates=names):
                day = row.values["date"].replace(day=1) if row.values.get("covers") == "month" else row.values["date"]
                days.setdefault((sheet.file, sheet.label, row.number), day)
        return days

    def _finish(self, version: _Version) -> None:
        if not (row := version.row):
            return
        values, is_new = version.values, name_key(version.values["material"]) not in self._on_record
        if is_new and len(values) == 1 and version.shares:
            self._mind_the_spelling(row)
        if is_new and "kind" not in values:
            self._mind_the_kind(row, values)
        shares = self._add_ingredients(row, values, version.shares)
        monomers = [figure for chemical, figure in shares.items() if classify(chemical.cas).monomer]
        if monomers and values.get("kind") not in ("coating", "adhesive", "thinner"):
            values.setdefault("monomer_wt_pct", sum(monomers))
        haps = [figure for chemical, figure in shares.items() if chemical.hap]
        if haps and not any(haps) and is_new and not self._has_ingredients:
            values.setdefault("hap_free", True)
        self.materials.append(row._replace(values=values))

    def _mind_the_spelling(self, row: Row) -> None:
        """Chemicals on a sheet of their own must not go to a product that is only a slip for another."""
        name = row.values["material"]
        described = [each[0].values["material"] for each in self._versions.values() if each and len(each[0].values) > 1]
        if similar := misspelled(name, [*described, *self._load.context.names("material").values()]):
            cause = f"there is no such material as {quoted(name)}; the closest is {quoted(similar[0])}"
            row.source.refuse(row.number, row.cells, row.source.place_of("material"), cause)

    def _mind_the_kind(self, row: Row, values: Values) -> None:
        """With no kind a product counts as a coating, which a thinner or a gun wash must not do unseen."""
        name, density = values["material"], values.get("density_lb_gal")
        kind = kind_of_name(name)
        is_solvent = values.get("voc_wt_pct", 0) >= 97 or (
            density and values.get("voc_actual_lb_gal", 0) >= density * 97 / 100
        )
        if self._load.new_names.is_seen or not (kind or is_solvent):
            return
        if kind and not row.source.layout.is_record_set:
            values["kind"] = kind
            cause = f"{quoted(name)} has no kind, and was taken as a {kind} by its name"
        else:
            cause = f"{quoted(name)} has no kind and so counts as a coating, though it seems to be none: give its kind"
        self._load.warnings.append(row.source.problem(cause, row.number))

    def _add_ingredients(
        self, row: Row, values: Values, shares: dict[NamedChemical, Share]
    ) -> dict[NamedChemical, Decimal]:
        """Returns each share that is known, in percent by weight."""
        density, known = values.get("density_lb_gal"), {}
        for chemical, share in shares.items():
            if share.figure and share.per_gallon and not density:
                row.source.refuse(row.number, row.cells, -1, f"{chemical.name}: {NO_DENSITY}")
            elif share.figure and share.per_gallon and density:
                known[chemical] = percent_by_weight(share.figure, density)
            elif share.figure is not None or self._blank_is_none:
                known[chemical] = share.figure or Decimal(0)
        if TOTAL_HAP in known:
            named = sum(figure for chemical, figure in known.items() if chemical.hap and chemical != TOTAL_HAP)
            rest = known.pop(TOTAL_HAP) - named
            is_told = self._has_ingredients or self._lists_ingredients(name_key(values["material"])) and not named  # noqa: RUF021
            if not is_told or not rest:
                known[hap_called("Other HAP") if named and hap_called("Other HAP") not in known else TOTAL_HAP] = (
                    rest if rest > _UNEXPLAINED_HAP * bool(named) else Decimal(0)
                )
        if not any(chemical.hap for chemical in known) and not values.get("hap_free"):
            if any(known.values()):  # a list of ingredients would say that it holds no HAP
                cause = f"the chemicals of {quoted(values['material'])} were not stored, since its HAPs are not given"
                self._load.warnings.append(row.source.problem(cause, row.number))
            return known
        for chemical, figure in known.items():
            if figure:
                facts = {"material": values["material"], "cas": chemical.cas, "name": chemical.name, "wt_pct": figure}
                facts |= {"from_date": values.get("from_date"), "hap": chemical.hap if chemical.is_class else None}
                self.ingredients.append(row._replace(values=facts))
        return known

    @cached_property
    def _blank_is_none(self) -> bool:
        """Whether a note says that the columns list every HAP."""
        return any(_NO_OTHER_HAP.search(" ".join(note.cells)) for note in self._load.findings.skipped)


def _version(row: Row, *, is_listed: bool = True) -> _Version:
    values = dict(row.values)
    shares: dict[NamedChemical, Share] = {}
    for share in values.pop(CHEMICALS, ()):
        other = shares.get(share.chemical)
        if other is None or (share.figure or 0) >= (other.figure or 0) and share.figure is not None:  # noqa: RUF021
            shares[share.chemical] = share  # of Min and Max, the larger
    return _Version(row, values, shares, is_listed)
