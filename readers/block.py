"""The rows under one heading, turned into values."""

import re
from contextlib import suppress
from decimal import Decimal
from typing import Any

from readers import asides
from readers.amounts import OUNCES, period_of, read_ratio, read_unit, unit_named
from readers.cells import NOTHING, Blank, Cells, LeftOut, Setting
from readers.columns import Kind
from readers.layout import Layout
from readers.plausible import Implausible, Plausible
from readers.problems import Question, Unreadable, quoted
from readers.sheets import FROM_LEFT, own_text, shown_text
from readers.unread import watched
from rulebook.words import UNITS

Values = dict[str, Any]  # by field name, without blanks

NO_UNIT = Question("unit", "What unit are the amounts in, where none is given?", UNITS)
FILL_DOWN = Question(
    "fill-down",
    "Does a blank date or name mean the same as in the row above?",
    {"yes": "Yes: fill them in from above", "no": "No"},
)
_PERIODS = {"day": "day", "month": "month"}  # by a limit's window; the others are a year
_DITTO = {"", '"', "''", "〃", "”", "ditto", "same"}


class Faults(Exception):
    """All that is wrong with a row, by position; -1 is the row as a whole."""

    def __init__(self, faults: dict[int, Unreadable]) -> None:
        self.faults = faults


class Block:
    def __init__(self, layout: Layout, setting: Setting, plausible: Plausible) -> None:
        self.layout, self.setting = layout, setting
        self.columns, self.measured = setting.headings.columns, setting.headings.measured
        self.width = max(map(len, layout.cells))
        self.readers = {
            place: Cells(self.columns[name], setting, unit=layout.units.get(name, ""), heading=layout.label(place))
            for name, places in layout.places.items()
            for place in places
        }
        self.fixed: Values = {}  # for every row, from the titles or an answer
        self.day_of: dict[int, Any] = {}
        self.previous: list[str] = []  # the last row that was a record
        self._spread = {
            place: Cells(self.columns["amount"], setting, heading=layout.label(place))
            for place in (*layout.days, *layout.additives)
        }
        self._plan = [(reader.column.field_name, reader, place) for place, reader in self.readers.items()]
        self._watched = watched(layout, setting)
        self._quick_plan: list[tuple[str, dict[str, Any], int]] = [*self._plan]
        self._quick_plan += [("", watch, place) for place, watch in self._watched.items()]
        kinds = {reader.column.kind for reader in self.readers.values()}
        self._plausible = plausible if Kind.PERCENT in kinds or "density_lb_gal" in layout.places else None
        self._heading_unit = layout.units.get(self.measured, "")
        self.is_plain = not self._spread and "component" not in layout.places and "window" not in layout.places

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
        amounts = {at: cells[at] for at in self._spread if not re.fullmatch(r"[-–—0.,]*", own_text(cells[at]))}
        if self.layout.days and not amounts:
            raise LeftOut("nothing was used")
        components = self._components(cells)
        values, faults = self._values(cells, skipping=("component", "parts") if components else ())
        faults |= self._said_elsewhere(cells, values)
        if faults:
            raise Faults(faults)
        try:
            if components:
                return [self._finish(values | part, "") for part in components]
            rows = [] if self.layout.days else [self._finish(dict(values), self._heading_unit)]
        except Implausible as fault:
            raise Faults({self.layout.places[fault.column][0]: fault}) from None
        except Unreadable as fault:
            places = self.layout.places
            raise Faults({places.get("unit", places.get(self.measured, [-1]))[0]: fault}) from None
        return rows + self._spread_rows(values, amounts)

    def _said_elsewhere(self, cells: list[str], values: Values) -> dict[int, Unreadable]:
        """What the rest of a row says against its values."""
        faults = {}
        for place, watch in self._watched.items():
            try:
                watch[cells[place]]
            except LeftOut:
                raise
            except Unreadable as fault:
                faults[place] = fault
        for place in self.layout.days:
            if cells[place].startswith(FROM_LEFT) and re.match(r"[\d.,]*[1-9]", shown_text(cells[place])):
                faults[place] = Unreadable("an amount is merged across days: give each day its own")
        for place in self.layout.places.get("unit", ()) if "window" in values else ():
            if (period := period_of(shown_text(cells[place]))[1]) and period != _PERIODS.get(values["window"], "year"):
                faults[place] = Unreadable(f"the unit is for a {period}, but the window is {values['window']}")
        return faults

    def remember(self, cells: list[str]) -> None:
        """Keeps a row's date and names for the rows below, if those turn out to repeat them."""
        above = self.previous or cells
        self.previous = [above[at] if self._may_repeat(at, cell) else cell for at, cell in enumerate(cells)]

    def _may_repeat(self, place: int, cell: str) -> bool:
        column = self.readers[place].column if place in self.readers else None
        is_label = column and column.required and column.kind in (Kind.NAME, Kind.DATE)
        return bool(is_label) and shown_text(cell).lower() in _DITTO

    def _values(self, cells: list[str], skipping: tuple[str, ...]) -> tuple[Values, dict[int, Unreadable]]:
        values, faults = {}, {}
        for field, reader, place in self._plan:
            try:
                if field not in skipping and (value := reader.read(cells[place])) is not None:
                    values[field] = value
            except LeftOut:
                if not (field == "amount" and any(own_text(cells[at]) for at in self.layout.additives)):
                    raise
                faults[place] = Unreadable("it is zero, yet the row has another amount: give that one a row of its own")
            except Unreadable as fault:
                can_ask = self.previous and FILL_DOWN.key not in self.setting.answers
                faults[place] = (
                    Blank(str(fault), FILL_DOWN) if can_ask and self._may_repeat(place, cells[place]) else fault
                )
        return values, faults

    def _spread_rows(self, values: Values, amounts: dict[int, str]) -> list[Values]:
        rows, faults = [], {}
        for place, cell in amounts.items():
            try:
                row, unit = values | {"amount": self._spread[place].read(cell)}, ""
                if place in self.layout.additives:
                    row["material"] = self.layout.additives[place]
                    if unit := self.setting.headings.unit_in(self.layout.headings[place], "amount"):
                        row.pop("unit", None)
                elif isinstance(day := self.day_of[place], Unreadable):
                    raise day
                else:
                    row["date"] = day
                rows.append(self._finish(row, unit or self._heading_unit))
            except LeftOut:
                continue
            except Unreadable as fault:
                faults[place] = fault
        if faults:
            raise Faults(faults)
        return rows

    def _components(self, cells: list[str]) -> list[Values]:
        """The rows of a mix that is written on one: its components, and a ratio such as 4:1."""
        places = self.layout.places
        if "component" not in places or "parts" not in places:
            return []
        at, ratio = places["component"][0], shown_text(cells[places["parts"][0]])
        if not re.search(r"\d ?(:|\+|to)", ratio) and len(places["component"]) == 1:
            return []
        try:
            parts = read_ratio(ratio)
            names = [name for place in places["component"] if (name := shown_text(cells[place]))]
            names = [name for name in names if name.lower() not in NOTHING or self.readers[at].is_known(name)]
            for separator in (";", ":", "+", " / ", ",", "/") if len(names) == 1 else ():
                if names[0].count(separator) == len(parts) - 1:
                    names = names[0].split(separator)
                    break
            if len(names) != len(parts):
                raise Unreadable(f"{quoted(ratio)} has {len(parts)} parts, and the row names {len(names)} components")
            return [{"component": self.readers[at].read(n), "parts": p} for n, p in zip(names, parts, strict=True)]
        except LeftOut:
            raise
        except Unreadable as fault:
            raise Faults({at if fault.question else places["parts"][0]: fault}) from None

    def _finish(self, values: Values, heading_unit: str) -> Values:
        if self.fixed:
            values = self.fixed | values
        if self._plausible:
            self._plausible.settle(values)
        if self.measured:
            unit = values.get("unit")
            if heading_unit or not unit or unit == "oz" or type(values.get(self.measured)) is tuple:
                self._settle_unit(values, heading_unit)
        return values

    def _settle_unit(self, values: Values, heading_unit: str) -> None:
        figure, answers = values.get(self.measured), self.setting.answers
        amount, in_cell = figure if isinstance(figure, tuple) else (figure, "")
        in_column = values.get("unit", "")
        beside = in_cell or (heading_unit and unit_named(heading_unit))
        if beside and in_column and beside != in_column:
            raise Unreadable(f"the unit is {in_column} here, but {beside} in the amount's cell or heading")
        unit = beside or in_column or answers.get(NO_UNIT.key)
        if not unit and not heading_unit:
            unit = unit_named(self.setting.titles.stated.get("unit", ""))
        if not unit:
            cause = f"{quoted(heading_unit)} is not a unit" if heading_unit else "the amount has no unit"
            raise Unreadable(f"{cause}: give one in a unit column, the heading or the cell, as in 12 gal", NO_UNIT)
        if unit == "oz":
            unit = answers.get(OUNCES.key) or read_unit(unit)
            if unit == "weight" and amount is not None:
                amount, unit = amount / Decimal(16), "lb"
        values[self.measured], values["unit"] = amount, unit

    def aside(self, cells: list[str]) -> str:
        """What a row is, if it is surely no record."""
        filled = {place: text for place, cell in enumerate(cells) if (text := own_text(cell))}
        if self._is_total(cells, filled):
            return "a total"
        first = next(iter(filled.values()))
        has_figures = any(self._holds(place, cells, Kind.NUMBER, Kind.PERCENT) for place in filled)
        if has_figures or any(map(asides.is_unsplit_row, filled.values())) and not asides.is_note(first):  # noqa: RUF021
            return ""
        if asides.is_note(first) and (len(filled) == 1 or self._lacks(cells)):
            return "a note"
        if self.setting.headings.table == "usage":
            others = [p for p in filled if not self._holds(p, cells, Kind.DATE, Kind.KEYWORD)]
            others = [p for p in others if p not in self.layout.places.get("line", ()) or len(filled) == 1]
            if all(asides.says_idle(filled[place]) for place in others):
                return "nothing was used"
        return "a note" if len(filled) == 1 and self._is_lone_note(cells, *filled.popitem()) else ""

    def _is_lone_note(self, cells: list[str], place: int, text: str) -> bool:
        reader = self.readers.get(place)
        if reader is None or asides.is_sentence(text):
            return place not in self._spread
        if reader.column.name == "line" and self._lacks(cells):
            return self.setting.headings.table == "usage"
        is_first = place == min(self.readers)
        return self._lacks(cells) and not reader.is_known(text) and (is_first or not reader.column.required)

    def _lacks(self, cells: list[str]) -> bool:
        """Whether a required cell is blank or unreadable."""
        required = (place for place, reader in self.readers.items() if reader.column.required)
        return bool(self.layout.days) or not all(self._holds(place, cells, *Kind) for place in required)

    def _holds(self, place: int, cells: list[str], *kinds: Kind) -> bool:
        reader = self.readers.get(place)
        reader = self._spread.get(place) if reader is None else reader
        with suppress(Unreadable):
            return reader is not None and reader.column.kind in kinds and reader.read(cells[place]) is not None
        return False

    def _is_total(self, cells: list[str], filled: dict[int, str]) -> bool:
        required = [place for place, reader in self.readers.items() if reader.column.required]
        blanks = sum(not shown_text(cells[place]) for place in required)
        for place, text in filled.items():
            reader = self.readers.get(place)
            if not asides.mentions_total(text) or (reader is not None and reader.is_known(text)):
                continue
            if reader is None or (reader.column.kind == Kind.TEXT and not reader.column.required):
                found = blanks >= min(2, len(required)) and asides.is_total(text)
            elif reader.column.kind not in (Kind.NAME, Kind.TEXT):
                found = asides.is_total(text) or blanks > 0
            elif reader.column.refers_to:
                found = blanks >= 2 or (asides.is_total(text) and (blanks > 0 or asides.is_only_total(text)))
            else:
                is_described = any(self._holds(other, cells, Kind.KEYWORD) for other in filled)
                found = asides.is_only_total(text) and (blanks > 0 or (len(required) == 1 and not is_described))
            if found:
                return True
        return False
