"""Sorting a plant's own sheets into products, usage, and what only sums those up."""

import datetime as dt
import itertools
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from readers import totals_and_notes
from readers.columns import Column
from readers.dates import months_named
from readers.heading_words import PLACE_IN_TEXT, says_used
from readers.headings import Headings, Names
from readers.layouts.heading_rows import find_layout
from readers.layouts.layout import Layout, is_figure
from readers.layouts.mapping import arrange
from readers.layouts.regions import tables_on
from readers.meanings import CHEMICAL
from readers.sheets import Sheet, own_text
from readers.tables import TableReader
from rulebook.chemistry.units import in_base_unit
from rulebook.words import name_key

PRODUCTS, LOG = "materials", "usage"

_FIGURES = re.compile(rf"density|voc_|solids|water|monomer|emission_factor|{CHEMICAL}(_list)?$")
_SUMMARY = re.compile(
    r"(?i)summary|totals?\b|pivot|chart|rolling|emission|calc|dashboard|report|recap|ytd|annual|roll-?up"
)
_BESIDE_THE_POINT = re.compile(r"(?i)instruction|read ?me|help|example|price|cost|order|budget|forecast")
_NO_PLACE = re.compile(
    r"(?i)\b(daily|monthly|usage|use|logs?|data|sheet\d*|records?|page|part|cont\w*|q[1-4]|week|wk)\b|[\W\d_]"
)


_ANY_LINE = "(any)"

_Sums = dict[tuple[dt.date, str, str], Decimal]


class Holding(NamedTuple):
    """How a table reads as a product list and as a log. Both may fit, or neither."""

    products: Layout | None
    log: Layout | None


@dataclass
class Sorted:
    products: list[Sheet] = field(default_factory=list)
    logs: list[Sheet] = field(default_factory=list)
    summaries: list[Sheet] = field(default_factory=list)
    others: list[Sheet] = field(default_factory=list)


class Sorter:
    """`columns` and `answers` are by table. `names` is what is on record, and grows by the products that are found."""

    def __init__(
        self, columns: Mapping[str, Sequence[Column]], names: Names, answers: Mapping[str, Mapping[str, str]]
    ) -> None:
        self._columns, self._answers = columns, answers
        self.names = {kind: dict(names.get(kind, {})) for kind in ("line", "material")}
        self._headings = {table: Headings(table, columns[table], self.names) for table in (LOG, PRODUCTS)}
        self._layouts: dict[tuple[Sheet, str, int], Layout | None] = {}
        self.unfit: dict[str, list[Sheet]] = {}  # by table: sheets that are named for it, where none reads as it

    def learn(self, table: str, kind: str, sheets: Sequence[Sheet]) -> None:
        """Takes the names that these sheets list, whatever else is wrong with them."""
        headings = Headings(table, self._columns[table])
        for sheet in sheets:
            if layout := self._layout(sheet, headings):
                places = [at for at, name in layout.read_as.items() if name == ("mix" if headings.is_recipe else kind)]
                figures = [at for at in layout.read_as if at not in places]
                for number, cells in enumerate(sheet.rows(), 1):
                    if number > layout.last_row and (not figures or any(map(own_text, _at(cells, figures)))):
                        texts = (own_text(cell) for cell in _at(cells, places))
                        self.names[kind] |= {name_key(t): t for t in texts if t and t not in layout.headings}

    def sort(self, sheets: Sequence[Sheet], named: Mapping[Sheet, str]) -> Sorted:
        """`named` gives the table of each sheet that is known to hold one. It may hold the other as well."""
        vocabularies = list(self._headings.values())
        tables = {
            sheet: [sheet] if self._is_plain(sheet, named) else tables_on(sheet, vocabularies, self._sort_of)
            for sheet in sheets
        }
        tables = {sheet: [self._with_used_names(each, tables) for each in found] for sheet, found in tables.items()}
        every = [table for found in tables.values() for table in found]
        lists = [sheet for sheet in every if self._as_products(sheet) or named.get(sheet) == PRODUCTS]
        self.learn(PRODUCTS, "material", lists)
        holdings = {sheet: Holding(self._as_products(sheet), self._as_log(sheet)) for sheet in every}
        for table in set(named.values()):  # where none fits, reading them says what is wrong
            own = [sheet for sheet in named if named[sheet] == table]
            if not any(holdings[each][table == LOG] for sheet in own for each in tables[sheet]):
                self.unfit[table] = own
                holdings = {each: held for each, held in holdings.items() if not any(each in tables[s] for s in own)}
        found = self._share_out(holdings, named)
        self._set_summaries_aside(found)
        found.logs = self._with_lines(found.logs)
        return found

    def _with_used_names(self, sheet: Sheet, tables: Mapping[Sheet, list[Sheet]]) -> Sheet:
        """A list that gives both a code and a name must call its products what the logs do."""
        layout = self._as_products(sheet)
        if not layout or sum(meaning.columns == ("material",) for meaning in layout.meanings.values()) < 2:
            return sheet
        others = (other for found in tables.values() for other in found if other is not sheet)
        texts = (own_text(cell) for other in others for _, cells in other.top() for cell in cells)
        return replace(sheet, used_names=frozenset(map(name_key, texts)))

    def _is_plain(self, sheet: Sheet, named: Mapping[Sheet, str]) -> bool:
        layout = self._layout(sheet, self._headings[named[sheet]]) if sheet in named else None
        return bool(layout and layout.is_record_set)

    def _share_out(self, holdings: Mapping[Sheet, Holding], named: Mapping[Sheet, str]) -> Sorted:
        found = Sorted()
        has_list = any(products and not log for products, log in holdings.values())
        for sheet, (products, log) in holdings.items():
            if (
                products
                and log
                and named.get(sheet) != PRODUCTS
                and ((has_list and products.doubts) or log.is_record_set)
            ):
                products = None
            if products and log:
                own = set(products.read_as) | {
                    doubt.place for doubt in products.doubts if doubt.place not in log.read_as
                }
                found.products.append(replace(sheet, taken=frozenset({*log.read_as, *log.derived})))
                found.logs.append(replace(sheet, taken=frozenset(own)))
            elif products or log:
                (found.logs if log else found.products).append(sheet)
            else:
                (found.summaries if self._is_summary(sheet) else found.others).append(sheet)
        return found

    def _layout(self, sheet: Sheet, headings: Headings) -> Layout | None:
        key = (sheet, headings.table, len(self.names["material"]) * headings.is_log)
        if key not in self._layouts:
            answers = self._answers.get(headings.table, {})
            row = answers.get(f"heading:{sheet.label}", "")
            self._layouts[key] = layout = find_layout(sheet.top(), headings, at=int(row) if row.isdecimal() else 0)
            if layout:
                arrange(layout, sheet, headings, answers)
        return self._layouts[key]

    def _sort_of(self, sheet: Sheet) -> tuple[bool, bool] | None:
        sort = bool(self._as_products(sheet)), bool(self._as_log(sheet))
        return sort if any(sort) else None

    def _as_products(self, sheet: Sheet) -> Layout | None:
        layout = self._layout(sheet, self._headings[PRODUCTS])
        if not layout or "material" not in layout.given:
            return None
        doubted = [layout.meanings[place].columns[0] for place, _, _ in layout.doubts if place in layout.meanings]
        figures = [name for name in (*layout.given, *doubted) if _FIGURES.match(name)]
        return layout if figures or ("kind" in layout.given and "date" not in self._said_as_log(layout)) else None

    def _said_as_log(self, layout: Layout) -> set[str]:
        return {m.columns[0] for text in layout.headings if text and (m := self._headings[LOG].meaning(text))}

    def _as_log(self, sheet: Sheet) -> Layout | None:
        layout = self._layout(sheet, self._headings[LOG])
        if not layout or "material" not in layout.given or not ("amount" in layout.given or layout.has_balance):
            return None
        titles = _titles(sheet, layout)
        across = [name_key(part.stated["material"]) for part in layout.parts if "material" in part.stated]
        has_unit = any(layout.units.values()) or re.search(
            r"(?i)\b(gal(lon)?s?|lbs?|pounds|lit(er|re)s)\b", " ".join(titles)
        )
        if across and not self.names["material"].keys() & set(across) and (self.names["material"] or not has_unit):
            return None  # any table of figures by date looks so
        is_dated = layout.given & {"date", "month"} or any(map(months_named, titles))
        is_dated = is_dated or any(re.search(r"\d[-/.]\d+[-/.]\d", text) for text in titles)
        is_emitted = any(
            re.search(r"(?i)\bemi(tted|ssion)|\b(voc|hap)s?\b.*\b(lbs?|pounds|tons)\b", t) for t in titles[1:]
        )
        says_use = any(
            says_used(t) or re.search(r"(?i)\bgal", t) for t in (*titles[1:], *(s[0] for s in layout.stacks if s))
        )
        return layout if is_dated and not (layout.across and is_emitted and not says_use) else None

    def _is_summary(self, sheet: Sheet) -> bool:
        texts = [text for _, cells in sheet.top()[:8] for cell in cells if (text := own_text(cell))]
        if _SUMMARY.search(sheet.name) and not sheet.corner:
            return True
        return any(map(totals_and_notes.is_calculation, texts)) and not self.seems_to_hold_records(sheet)

    def seems_to_hold_records(self, sheet: Sheet) -> bool:
        """Whether it has figures beside products, and either dates or a heading of amounts or of contents."""
        rows = [[text for cell in cells if (text := own_text(cell))] for _, cells in sheet.top()]
        meanings = (each.meaning(text) for texts in rows[:10] for text in texts for each in self._headings.values())
        said = {meaning.columns[0] for meaning in meanings if meaning}
        is_headed = any(_FIGURES.match(name) or name in ("amount", "opening") for name in said)
        rows = [texts for texts in rows if any(map(is_figure, texts[1:]))]
        is_dated = any(
            re.match(r"\d{4}-\d\d-\d\d(?! \()|\d\d?[-/.]\d\d?[-/.]\d\d", text) for texts in rows for text in texts
        )
        is_named = any(name_key(text) in self.names["material"] for texts in rows for text in texts)
        return is_headed + is_dated + is_named >= 2 and not _BESIDE_THE_POINT.search(sheet.name)

    def is_product_list(self, sheet: Sheet) -> bool:
        return bool(self._as_products(sheet))

    def has_tables(self, sheet: Sheet) -> bool:
        return any(map(self._sort_of, tables_on(sheet, list(self._headings.values()), self._sort_of)))

    def is_log(self, sheet: Sheet) -> bool:
        return bool(self._as_log(sheet))

    def _set_summaries_aside(self, found: Sorted) -> None:
        """A table of months' totals that the other logs add up to would count everything twice."""
        undated = [sheet for sheet in found.logs if (layout := self._as_log(sheet)) and "date" not in layout.given]
        suspects = [sheet for sheet in undated if _SUMMARY.search(sheet.name) or len(undated) < len(found.logs)]
        suspects = suspects or [s for s in undated if (layout := self._as_log(s)) and "month" in layout.given]
        if not suspects or len(found.logs) == 1:
            return
        sums = {sheet: self._sums(sheet) for sheet in found.logs}
        for sheet in sorted(suspects, key=lambda sheet: (not _SUMMARY.search(sheet.name), -len(sums[sheet]))):
            own, is_named = sums[sheet], _SUMMARY.search(sheet.name)
            rest = _added(sums[other] for other in found.logs if other is not sheet)
            shared = [key for key in own if key in rest and (key[2] or all(not line for _, _, line in own))]
            is_sum = all(key in rest and abs(rest[key] - amount) <= Decimal("0.51") for key, amount in own.items())
            is_daily_too = len(undated) < len(found.logs)
            if rest and is_sum and (own or is_named):
                found.summaries.append(sheet)
            elif shared and (is_named or is_daily_too):
                found.others.append(sheet)
            else:
                continue
            found.logs.remove(sheet)
            found.products = [each for each in found.products if each.label != sheet.label or len(found.products) == 1]

    def _sums(self, sheet: Sheet) -> _Sums:
        """Gallons or pounds by month, product and line, and again with a blank for every line together."""
        answers = {"unit": "gal", **self._answers.get(LOG, {})}
        sums: _Sums = defaultdict(Decimal)
        unnamed = replace(sheet, line=_ANY_LINE)
        for row in TableReader(
            LOG, self._columns[LOG], [unnamed], answers=answers, names=self.names, creates=self.names
        ):
            month, material = row.values["date"].replace(day=1), name_key(row.values["material"])
            for line in {"", name_key(row.values["line"]).replace(_ANY_LINE, "")}:
                sums[month, material, line] += in_base_unit(row.values["amount"], row.values["unit"])
        return sums

    def _with_lines(self, logs: list[Sheet]) -> list[Sheet]:
        """Where sheets name no line in a column, each may be the log of the booth that its name or its title gives."""
        lines = {}
        for sheet in logs:
            if (layout := self._as_log(sheet)) and "line" not in layout.given:
                found = (PLACE_IN_TEXT.search(text) for text in _titles(sheet, layout)[1:])
                place = next(
                    (re.sub(r"(?i)^(the|in|for|daily|monthly|of) ", "", each[0]) for each in found if each), ""
                )
                is_named = len(logs) > 1 and not months_named(sheet.name) and _NO_PLACE.sub("", sheet.name)
                lines[sheet] = place or (sheet.name if is_named else "")
        is_telling = len(set(lines.values())) > 1 or not self.names["line"]
        return [replace(sheet, line=lines[sheet]) if is_telling and lines.get(sheet) else sheet for sheet in logs]


def _added(tables: Iterable[_Sums]) -> _Sums:
    together: _Sums = defaultdict(Decimal)
    for key, amount in itertools.chain.from_iterable(sums.items() for sums in tables):
        together[key] += amount
    return together


def _at(cells: list[str], places: Iterable[int]) -> list[str]:
    return [cells[place] for place in places if place < len(cells)]


def _titles(sheet: Sheet, layout: Layout) -> list[str]:
    """The file's name, the sheet's, and the rows over the heading."""
    rows = (" ".join(filter(None, map(own_text, cells))) for number, cells in sheet.top() if number < layout.first_row)
    return [sheet.file.replace("_", " "), sheet.name, *rows]
