"""The rows under one heading, turned into values."""

import datetime as dt
import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import Any

from readers.amounts import period_of
from readers.cells import NOTHING, NOTHING_USED, SIGNS, Blank, Cells, LeftOut, Setting
from readers.chemical_shares import CHEMICALS, ChemicalCells, settle_ingredient
from readers.columns import Kind
from readers.dates import BARE_DAY, WholeMonth, month_alone
from readers.figures import worse_end
from readers.headings import BALANCE
from readers.layouts.chemical_columns import CHEMICAL_LIST
from readers.layouts.derived_amounts import figure_at
from readers.layouts.layout import Layout, Part
from readers.meanings import CHEMICAL
from readers.mix_rows import components
from readers.plausible import Implausible, Plausible
from readers.problems import Faults, Question, Unreadable, quoted
from readers.product_kinds import category_of_type, kind_of_name, kind_of_type
from readers.row_amounts import added, settle_balance, settle_unit
from readers.sheets import FROM_LEFT, NO_RESULT, Sheet, own_text, shown_text
from readers.totals_and_notes import says_idle
from readers.unread_cells import watched

Values = dict[str, Any]  # by field name, without blanks

FILL_DOWN = Question(
    "fill-down",
    "Does a blank date or name mean the same as in the row above?",
    {"yes": "Yes: fill them in from above", "no": "No"},
)
_PERIODS = {"day": "day", "month": "month"}  # by a limit's window; the others are a year
_DITTO = {"", '"', "''", "〃", "”", "ditto", "same"}
_NO_AMOUNT = re.compile(r"[-–—0.,]*|x|n/?a|none", re.IGNORECASE)
_WHOLE_ROW = Part(is_main=True)


class Block:
    def __init__(self, sheet: Sheet, layout: Layout, setting: Setting, plausible: Plausible) -> None:
        self.layout, self.setting, headings = layout, setting, setting.headings
        self.columns, self.measured = headings.columns, headings.measured
        self.width = max(map(len, layout.cells))
        read_as = layout.read_as
        self.readers = {
            place: self._reader(place, name)
            for place, name in read_as.items()
            if name in self.columns and name not in (CHEMICAL, "movement")
        }
        self.amounts = {place for place, name in read_as.items() if name == "amount" or name in BALANCE}
        own = layout.parts[0].places if layout.is_mixed else {}
        self.required = [ats[0] for ats in (layout.places | own).values() if ats[0] in self.readers]
        self.required = [place for place in self.required if self.readers[place].column.required]
        self.fixed: Values = {}  # for every row, from the titles or an answer
        self.part_values: dict[int, Values] = {}  # by part: what its heading says, or the Unreadable that it gave
        self.previous: list[str] = []  # the last row that was a record
        self._watched = watched(sheet, layout, setting)
        self._quick_plan: list[tuple[str, dict[str, Any], int]] = [
            ("", watch, at) for at, watch in self._watched.items()
        ]
        self._quick_plan += [(reader.column.field_name, reader, place) for place, reader in self.readers.items()]
        kinds = {reader.column.kind for reader in self.readers.values()}
        self._plausible = plausible if Kind.PERCENT in kinds or "density_lb_gal" in layout.given else None
        self._chemicals = ChemicalCells(layout, setting) if layout.given & {CHEMICAL, CHEMICAL_LIST} else None
        self._heading_unit = self._unit_of(layout.places)
        self._batches: Counter[tuple[object, ...]] = Counter()
        is_derived = layout.given & headings.helpers - {"movement"} or layout.parts or len(read_as) > len(layout.places)
        is_set_up = (
            headings.is_product_list or headings.is_chemical_list or headings.is_recipe or "window" in layout.places
        )
        self.is_plain = not (is_derived or is_set_up)
        if headings.is_log and self._is_negative():
            for place in self.amounts:
                self.readers[place].is_negative = True

    def _reader(self, place: int, name: str) -> Cells:
        column, layout, unit = self.columns[name], self.layout, self.layout.units.get(place, "")
        if name == "month" and self.setting.headings.is_log:
            column = replace(column, required=True)
        elif (name == "amount" and layout.has_balance) or (name == "cas" and "name" in layout.places):
            column = replace(column, required=False)
        elif name == "wt_pct" and (len(layout.places[name]) > 1 or "unit" in layout.places or "/" in unit):
            column, unit = replace(column, required=len(layout.places[name]) == 1), ""
        return Cells(column, self.setting, unit=unit, heading=layout.label(place))

    def _unit_of(self, places: dict[str, list[int]]) -> str:
        names = ("wt_pct",) if self.setting.headings.is_chemical_list else (self.measured, *BALANCE)
        return next(filter(None, (self.layout.units.get(at) for name in names for at in places.get(name, ()))), "")

    def _is_negative(self) -> bool:
        """Whether all the use in the first rows is negative, in a file that is no record set's."""
        if answer := self.setting.answers.get(SIGNS.key):
            return answer == "negative"
        figures: list[Decimal] = []
        for _, cells in self.layout.sample if "amount" in self.layout.places else ():
            with suppress(Unreadable, IndexError):
                for place in self.layout.places.get("movement", ()):
                    self._watched[place][cells[place]]
                figures += filter(None, [figure_at(cells, self.layout.places["amount"][0])])
        is_export = "movement" in self.layout.places or (len(figures) > 1 and not self.layout.is_record_set)
        return is_export and bool(figures) and max(figures) < 0

    def quickly(self, cells: list[str]) -> Values:
        """An ordinary row. Any Unreadable only means that `carefully` has to look."""
        values = {}
        for field, reader, place in self._quick_plan:
            value = reader[cells[place]]
            if value is not None:
                values[field] = value
        return self._finish(values, self._heading_unit)

    def carefully(self, cells: list[str]) -> list[Values]:
        """Raises LeftOut for a row to skip, and Faults for one that is wrong."""
        if self.setting.answers.get(FILL_DOWN.key) == "yes" and self.previous:
            cells[:] = [self.previous[at] if self._may_repeat(at, cell) else cell for at, cell in enumerate(cells)]
        faults = self._said_elsewhere(cells)
        parts = [(index, part) for index, part in enumerate(self.layout.parts) if self._is_filled(part, cells)]
        if self.layout.parts and not parts and not faults:
            raise LeftOut(NOTHING_USED if self.setting.headings.is_log else "")
        mixed = components(self.layout.places, self.readers, cells)
        places = {
            name: ats for name, ats in self.layout.places.items() if not (mixed and name in ("component", "parts"))
        }
        shared, records = self._values(places, cells, faults), []
        for index, part in parts or [(-1, _WHOLE_ROW)]:
            try:
                values = shared | self._stated(index, part, faults) | self._values(part.places, cells, faults)
                if not faults:
                    records += [self._record(values | each, part, cells) for each in mixed or [{}]]
            except LeftOut:
                if len(parts) <= 1:
                    raise
            except Implausible as fault:
                faults[(places | part.places)[fault.column][0]] = fault
            except Unreadable as fault:
                at = places | part.places
                faults[next((at[name][0] for name in ("closing", "unit", self.measured, "name") if name in at), -1)] = (
                    fault
                )
        if faults:
            raise Faults(faults)
        if self.layout.is_mixed and len(records) > 1 and "batch" in self.columns:
            self._mark_as_one_batch(records)
        return records

    def _is_filled(self, part: Part, cells: list[str]) -> bool:
        texts = (own_text(cells[at]) for name, ats in part.places.items() for at in ats if name != "unit")
        if self.setting.headings.is_product_list:
            return bool(shown_text(cells[part.places["material"][0]]).strip("0").lower() not in {"", *NOTHING})
        return part.is_main or any(not (_NO_AMOUNT.fullmatch(text) or says_idle(text)) for text in texts)

    def _stated(self, index: int, part: Part, faults: dict[int, Unreadable]) -> Values:
        stated = self.part_values.get(index, {})
        for value in stated.values():
            if isinstance(value, LeftOut):
                raise value.with_traceback(None)
            if isinstance(value, Unreadable):
                faults[min(min(ats) for ats in part.places.values())] = value
        return stated

    def _said_elsewhere(self, cells: list[str]) -> dict[int, Unreadable]:
        """What the rest of a row says against its values."""
        faults = {}
        for place, watch in self._watched.items():
            try:
                watch[cells[place]]
            except LeftOut:
                raise
            except Unreadable as fault:
                faults[place] = fault
        for place in self.layout.across.keys() & self.amounts:
            if cells[place].startswith(FROM_LEFT) and re.match(r"[\d.,]*[1-9]", shown_text(cells[place])):
                faults[place] = Unreadable("an amount is merged across days, months or products: give each its own")
        return faults

    def remember(self, cells: list[str]) -> None:
        """Keeps a row's date and names for the rows below, if those turn out to repeat them."""
        above = self.previous or cells
        self.previous = [above[at] if self._may_repeat(at, cell) else cell for at, cell in enumerate(cells)]

    def _may_repeat(self, place: int, cell: str) -> bool:
        column = self.readers[place].column if place in self.required else None
        is_label = column and (column.kind in (Kind.NAME, Kind.DATE) or column.name == "month")
        return bool(is_label) and shown_text(cell).lower() in _DITTO

    def _values(self, places: dict[str, list[int]], cells: list[str], faults: dict[int, Unreadable]) -> Values:
        values: Values = {}
        for name, place in ((name, at) for name, ats in places.items() for at in ats if at in self.readers):
            field = self.columns[name].field_name
            try:
                if name == "date" and "month" in self.layout.places and BARE_DAY.fullmatch(shown_text(cells[place])):
                    values["day"] = shown_text(cells[place])
                elif (value := self._value(name, place, cells[place])) is not None:
                    values[field] = self._together(name, values[field], value) if field in values else value
            except LeftOut:
                raise
            except Unreadable as fault:
                can_ask = self.previous and FILL_DOWN.key not in self.setting.answers
                is_repeat = can_ask and self._may_repeat(place, cells[place])
                faults[place] = Blank(str(fault), FILL_DOWN) if is_repeat else fault
        if self._chemicals and places.keys() & {CHEMICAL, CHEMICAL_LIST}:
            values[CHEMICALS] = self._chemicals.read(places, cells)
        return values

    def _value(self, name: str, place: int, cell: str) -> Any:
        if name in BALANCE and re.fullmatch(r"[-–—]", own_text(cell)):
            cell = "0"  # as an accountant writes it
        if name == "amount" and self.layout.has_balance and (cell == NO_RESULT or _NO_AMOUNT.fullmatch(own_text(cell))):
            return None  # the row's other figures give it
        return self.readers[place].read(cell)

    def _together(self, name: str, first: Any, second: Any) -> Any:
        if name in BALANCE:
            return added(first, second)
        return min(first, second) if worse_end(name) == "low" else max(first, second)

    def _record(self, values: Values, part: Part, cells: list[str]) -> Values:
        headings, unit = self.setting.headings, self._unit_of(part.places)
        if unit and ("material" in part.stated or "material" in part.places) and "unit" not in part.places:
            values.pop("unit", None)  # the row's unit is that of its first product
        if headings.is_log:
            self._settle_date(values)
            if self.layout.has_balance:
                settle_balance(values)
        elif headings.is_product_list:
            self._settle_kind(values, part, cells)
        elif headings.is_chemical_list:
            settle_ingredient(values, self._heading_unit, self.setting)
        for place in self.layout.places.get("unit", ()) if "window" in values else ():
            if (period := period_of(shown_text(cells[place]))[1]) and period != _PERIODS.get(values["window"], "year"):
                raise Unreadable(f"the unit is for a {period}, but the window is {values['window']}")
        return self._finish(values, unit or self._heading_unit)

    def _settle_date(self, values: Values) -> None:
        """From the columns of the month, the year and the day, where the row has those."""
        day, month, year = (values.pop(name, "") for name in ("day", "month", "year"))
        if month and "date" not in values:
            text = f"{month}/{year or self.setting.titles.year}" if month.isdigit() and len(month) < 3 else month
            text = f"{text} {year}" if year and month_alone(text) and not re.search(r"\d", text) else text
            whole = Cells(self.columns["date"], self.setting).read(text) if re.search(r"\d", text) else None
            whole = whole or self.setting.titles.whole_month(text)
            if not whole:
                raise Unreadable(f"{quoted(month)} is a month of no known year: write it as March 2025")
            try:
                values["date"] = (
                    dt.date(whole.year, whole.month, int(re.sub(r"\D", "", day))) if day else WholeMonth.on(whole)
                )
            except ValueError:
                raise Unreadable(f"{whole:%B %Y} has no day {day}") from None
        if type(date := values.get("date")) is WholeMonth:
            values["date"] = dt.date(date.year, date.month, date.day)
            values.setdefault("covers", "month")

    def _settle_kind(self, values: Values, part: Part, cells: list[str]) -> None:
        has_shares = any(share.figure is not None for share in values.get(CHEMICALS, ()))
        if self.layout.taken and values.keys() <= {"material", CHEMICALS} and not has_shares:
            raise LeftOut("")  # a row of a log that gives no figures of its product
        places = self.layout.places | part.places
        if (
            "kind" in places
            and "category" not in values
            and (category := category_of_type(shown_text(cells[places["kind"][0]])))
        ):
            values["category"] = category
        if "kind" not in values and not self.layout.is_record_set and category_of_type(values.get("category", "")):
            values["kind"] = kind_of_type(values["category"])
        if part.stated.get("kind") == "coating" and not any(own_text(cells[at]) for at in places.get("kind", ())):
            values["kind"] = kind_of_name(values["material"]) or "coating"  # gun wash is often logged under “Paint”

    def _mark_as_one_batch(self, records: list[Values]) -> None:
        """By its first product and not by its row, so that a later copy of the log gives the same batches."""
        first = records[0]
        self._batches[key := (first["date"], first["line"], first["material"])] += 1
        for values in records:
            values.setdefault("batch", f"{first['material'][:180]}, mix {self._batches[key]}")

    def _finish(self, values: Values, heading_unit: str) -> Values:
        if self.fixed:
            values = self.fixed | values
            if type(values.get("date")) is WholeMonth:
                self._settle_date(values)
        if self._plausible:
            self._plausible.settle(values)
        if self.measured:
            unit = values.get("unit")
            if heading_unit or not unit or unit == "oz" or type(values.get(self.measured)) is tuple:
                settle_unit(values, heading_unit, self.setting)
        return values
