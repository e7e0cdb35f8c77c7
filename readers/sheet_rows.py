"""Walking down one sheet: titles, a heading, records, totals and notes, and perhaps another heading."""

import itertools
import re
from collections.abc import Generator, Iterator
from decimal import Decimal
from pathlib import PurePath
from typing import NamedTuple

from readers.amounts import split_unit
from readers.block import Block, Values
from readers.cells import LEAVE_OUT, NOTHING_USED, LeftOut, Setting
from readers.completing import complete
from readers.findings import Findings
from readers.heading_words import says_used
from readers.layouts.derived_amounts import figure_at
from readers.layouts.heading_rows import find_layout
from readers.layouts.layout import Layout, is_figure
from readers.layouts.mapping import arrange
from readers.not_records import CALCULATION, NOTE, TOTAL, what_else
from readers.noted_totals import NotedTotals, speaks_of_a_total
from readers.numbers import read_number
from readers.plausible import Plausible
from readers.problems import Faults, Problem, Question, Unreadable
from readers.sections import Sections
from readers.sheets import ROWS_SEARCHED, Numbered, Sheet, own_text
from rulebook.words import name_key


class Row(NamedTuple):
    """A record. One row of a grid, or of a mix written as a ratio, gives several."""

    source: "SheetRows"
    number: int
    values: Values
    cells: list[str]


class SheetRows:
    def __init__(
        self, sheet: Sheet, layout: Layout, setting: Setting, plausible: Plausible, findings: Findings
    ) -> None:
        self.sheet, self.layout, self.setting, self.findings = sheet, layout, setting, findings
        self.origin = f"{sheet.file}, sheet {sheet.name}" if sheet.name else sheet.file
        self._plausible = plausible
        self._sums = [Decimal(0), Decimal(0)]  # of the amounts since the last total, and before it
        self._sections = Sections(sheet.name, setting)
        self._last_record = 0
        self._has_summed = False
        self._noted_totals = NotedTotals(sheet, setting.answers)
        self._in_calculations = False  # under a label such as “VOC emitted”, where products are listed again

    def place_of(self, column: str) -> int:
        own = (part.places[column] for part in self.layout.parts[:1] if column in part.places and part.is_main)
        return next(own, self.layout.places.get(column, [-1]))[0]

    def problem(self, cause: str, number: int = 0, place: int = -1, question: Question | None = None) -> Problem:
        column = self.layout.label(place) if place >= 0 else ""
        return Problem(self.sheet.file, cause, self.sheet.name, number, column, question)

    def refuse(self, number: int, cells: list[str], place: int, cause: str, question: Question | None = None) -> None:
        """Without a question of its own, a faulty row can at least be left out."""
        where = f"row {number}" + (f" of {self.sheet.name}" if self.sheet.name else "")
        question = question or Question(self._row_key(number), f"What about {where}?", {LEAVE_OUT: "Leave it out"})
        column = self.layout.label(place) if place >= 0 else ""
        shown = tuple(map(own_text, cells))
        self.findings.refuse(Problem(self.sheet.file, cause, self.sheet.name, number, column, question, shown))

    def _row_key(self, number: int) -> str:
        return f"row:{self.sheet.name}:{number}"

    def skip(self, number: int, cells: list[str], why: str) -> None:
        self.findings.skip(Problem(self.sheet.file, why, self.sheet.name, number, cells=tuple(map(own_text, cells))))

    def __iter__(self) -> Iterator[Row]:
        self.setting.titles.read([PurePath(self.sheet.file).stem.replace("_", " ")])
        self._read_title(0, [self.sheet.name])
        below: Iterator[Numbered] = enumerate(self.sheet.rows(), 1)
        for number, cells in itertools.islice(below, self.layout.last_row):
            if number < self.layout.first_row and any(map(own_text, cells)):
                if self._is_record(cells) and self._row_key(number) not in self.setting.answers:
                    self.refuse(number, cells, -1, "it seems to be a record, but stands above the heading: move it")
                    continue
                self._read_title(number, cells)
                self.skip(number, cells, "above the heading")
        first = list(itertools.islice(below, 1))
        for _, cells in first:  # a label for the first rows may stand under the heading, as the later ones do
            if len(set(_texts(cells)) - {""}) == 1:
                self.setting.titles.read(cells)
        ahead: Iterator[Numbered] = iter(first)
        while block := self._block():
            heading = yield from self._rows(block, itertools.chain(ahead, below))
            if not heading:
                break
            following = [heading, *ahead]
            following += itertools.islice(below, max(0, ROWS_SEARCHED - len(following)))
            self.layout = find_layout(following, self.setting.headings, at=heading[0]) or self.layout
            arrange(self.layout, self.sheet, self.setting.headings, self.setting.answers)
            ahead = iter([row for row in following if row[0] > self.layout.last_row])
        for label in self._sections.open:
            if label.row < self._last_record:
                self.findings.refuse(self.problem(label.cause, label.row, question=label.question))

    def _read_title(self, number: int, cells: list[str]) -> None:
        self.setting.titles.read_top(cells)
        self._sections.title(number, " ".join(filter(None, map(own_text, cells))), self.layout.given)

    def _is_record(self, cells: list[str]) -> bool:
        places = [self.place_of(name) for name in ("date", "material", "amount")]
        if min(places) < 0 or max(places) >= len(cells):
            return False
        date, material, amount = (own_text(cells[place]) for place in places)
        return (
            date[:1].isdigit() and amount[:1].isdigit() and name_key(material) in self.setting.names.get("material", {})
        )

    def _block(self) -> Block | None:
        layout, before = self.layout, self.findings.counts["problems"]
        for place, cause, question in layout.doubts:
            self.findings.refuse(self.problem(cause, layout.first_row, place, question))
        self.findings.layouts.append((self.sheet, layout))
        block = Block(self.sheet, layout, self.setting, self._plausible)
        self._complete(block)
        return block if self.findings.counts["problems"] == before else None

    def _complete(self, block: Block) -> None:
        for remark in complete(block, self.sheet):
            if isinstance(remark, Unreadable):
                self.findings.refuse(self.problem(str(remark), self.layout.first_row, question=remark.question))
            else:
                self.findings.notice(str(self.problem(remark)))
        block.fixed |= {name: choice for name, choice in self._sections.chosen.items() if choice}

    def _rows(self, block: Block, rows: Iterator[Numbered]) -> Generator[Row, None, Numbered | None]:
        """Ends at the sheet's end, or returns a heading that calls for a new layout."""
        prefix = self._row_key(0)[:-1]
        left_out = {key.removeprefix(prefix) for key in self.setting.answers if key.startswith(prefix)}
        width, quickly, measured, sums = (
            block.width if block.is_plain else -1,
            block.quickly,
            block.measured,
            self._sums,
        )
        for number, cells in rows:
            if left_out and str(number) in left_out:
                self.skip(number, cells, "left out by choice")
                continue
            if len(cells) == width:
                try:
                    values = quickly(cells)
                    if "note" in values and speaks_of_a_total(values["note"]):
                        raise Unreadable("its row needs a closer look")
                except Unreadable:
                    pass
                else:
                    block.previous, self._last_record = cells, number
                    if measured:
                        sums[0] += values[measured]
                    if values:
                        yield Row(self, number, values, cells)
                    continue
            if not any(map(own_text, cells)):
                continue
            cells = cells + [""] * (len(self.layout.headings) - len(cells))
            if self._starts_anew(number, cells):
                self.skip(number, cells, "a repeated heading")
                return number, cells
            for values in self._unusual(block, number, cells):
                sums[0] += values.get(measured, 0)
                self._last_record = number
                yield Row(self, number, values, cells)
        return None

    def _starts_anew(self, number: int, cells: list[str]) -> bool:
        if _texts(cells) == _texts(self.layout.cells[0]):
            return len(self.layout.cells) > 1 or bool(self.layout.across)
        known = sum(bool(self.setting.headings.meaning(text)) for text in _texts(cells) if text[:1].isalpha())
        if known < min(1 if self.layout.across else 2, len(self.layout.meanings)):
            return False
        other = find_layout([(number, cells)], self.setting.headings, at=number)
        if other and not other.across and any(text[:1].isdigit() for text in _texts(cells)):
            return False
        return other is not None and len(other.found & self.layout.found) >= max(2, len(self.layout.found) * 0.7)

    def _unusual(self, block: Block, number: int, cells: list[str]) -> list[Values]:
        try:
            if _texts(cells) == _texts(self.layout.cells[0]):
                raise LeftOut("a repeated heading")
            why = what_else(block, cells) or self._bare_total(block, cells)
            if why := why or CALCULATION * (self._in_calculations or self._is_below_the_products(block, cells)):
                self._take_note(block, number, cells, why)
                raise LeftOut(why)
            headed = len(_texts(self.layout.headings))
            if (
                self.sheet.delimiter
                and len(cells) > block.width
                and (any(map(own_text, cells[headed:])) or self._spills(block, cells))
            ):
                cause = f"it has more cells than the heading: put quotes around any that holds {self.sheet.delimiter!r}"
                raise Faults({-1: Unreadable(cause)})
            found = block.carefully(cells)
            if found and speaks_of_a_total(found[0].get("note", "")) and self.setting.headings.is_log:
                self._noted_totals.settle(self.layout, number, found)
        except LeftOut as reason:
            if str(reason):
                self.skip(number, cells, str(reason))
            if str(reason) == NOTHING_USED:
                block.remember(cells)
            return []
        except Faults as wrong:
            for place, fault in wrong.faults.items():
                self.refuse(number, cells, place, str(fault), fault.question)
            found = []
        block.remember(cells)
        return found

    def _is_below_the_products(self, block: Block, cells: list[str]) -> bool:
        """Where each product has its figures on its row, an unknown name with none, under a total, is no product."""
        place = self.place_of("material")
        if not (self._has_summed and self.layout.across and self.layout.taken and place >= 0):
            return False
        has_figures = any(own_text(cells[at]) for at in self.layout.taken if at < len(cells))
        return not has_figures and not block.readers[place].is_known(own_text(cells[place]))

    def _spills(self, block: Block, cells: list[str]) -> bool:
        """Whether an unquoted 1,200 pushed the row's last cell, which is blank, beyond the heading."""
        place = self.place_of(block.measured)
        is_split = place >= 0 and re.fullmatch(r"\d{1,3},\d{3}(\.\d+)?", ",".join(cells[place : place + 2]))
        return bool(is_split) and self.sheet.delimiter == "," and len(cells) != len(block.previous)

    def _bare_total(self, block: Block, cells: list[str]) -> str:
        """A sum without a label is known by its value."""
        places = self.layout.places
        filled = [place for place, cell in enumerate(cells) if own_text(cell) and place in block.readers]
        if self.layout.across and filled and set(filled) <= block.amounts:
            total = sum((figure_at(cells, place) or Decimal(0) for place in filled), Decimal(0))
            return TOTAL if min(abs(total - self._sums[0]), abs(total - sum(self._sums))) < Decimal("0.01") else ""
        if [place for place in filled if place not in places.get("unit", ())] != places.get(block.measured):
            return ""
        text = cells[places[block.measured][0]]
        try:
            figure = read_number(split_unit(text)[0], decimal_mark=self.setting.conventions.decimal_mark(text))
        except Unreadable:
            return ""
        return TOTAL if min(abs(figure - self._sums[0]), abs(figure - sum(self._sums))) < Decimal("0.01") else ""

    def _take_note(self, block: Block, number: int, cells: list[str], why: str) -> None:
        """A note between the rows can name another line or month for those below it."""
        texts = [text for cell in cells if (text := own_text(cell))]
        self._has_summed |= why in (TOTAL, CALCULATION) and bool(self._last_record)
        if why == CALCULATION and self._last_record and not any(map(is_figure, texts[1:])):
            self._in_calculations = "date" not in self.layout.places
        elif why == TOTAL:
            self._sums[:] = Decimal(0), sum(self._sums, Decimal(0))
        elif why == NOTE:
            self._in_calculations &= not (says_used(texts[0]) or self.setting.titles.names_something(cells))
            titles, sections = self.setting.titles, self._sections
            before = (dict(titles.stated), titles.year, titles.month, dict(sections.chosen))
            titles.read(cells)
            sections.label(number, " ".join(texts), self.layout.given, understood=titles.names_something(cells))
            if before != (titles.stated, titles.year, titles.month, sections.chosen):
                for reader in block.readers.values():
                    reader.clear()
                self._complete(block)


def _texts(cells: list[str]) -> list[str]:
    texts = [own_text(cell).lstrip("\ufeff").casefold() for cell in cells]
    while texts and not texts[-1]:
        texts.pop()
    return texts
