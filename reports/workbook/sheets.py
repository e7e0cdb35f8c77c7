"""Sheets that are written a row at a time, on which text is never taken for a formula."""

import datetime as dt
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from decimal import Decimal
from pathlib import Path
from typing import IO, Any, NamedTuple

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from ledger.errors import Invalid
from ledger.sheets import cell_text, write_text
from ledger.xlsx import serial_of
from reports.workbook.formulas import UNKNOWN, Formula, number

_MOST_ROWS = 1_048_576
_STYLES: dict[str, dict[str, object]] = {
    "heading": {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#0B3C44", "font_color": "#FFFFFF"},
    "title": {"bold": True, "font_size": 15, "font_color": "#0B3C44"},
    "label": {"bold": True, "valign": "top"},
    "prose": {"text_wrap": True, "valign": "top", "align": "left"},
    "date": {"num_format": "yyyy-mm-dd", "align": "left"},
    "input": {"font_color": "#0000FF"},
    "stored": {"font_color": "#55636E", "bg_color": "#EEF2F4", "italic": True},
    "figure": {"num_format": "#,##0.0000"},
    "fail": {"bg_color": "#FDE8E6", "font_color": "#B0221B"},
    "incomplete": {"bg_color": "#FDF0CF", "font_color": "#7D5200"},
}


class Input(NamedTuple):
    """A recorded figure that formulas depend on."""

    value: Decimal | None


class Stored(NamedTuple):
    """A figure or a word that the product worked out, and no formula."""

    value: Decimal | str | None


class Book(ExitStack):
    """Its files lie in a scratch folder, and are closed when the `with` block ends."""

    def __init__(self, folder: Path, *, title: str, footer: str) -> None:
        super().__init__()
        self.path = folder / "book.xlsx"
        self.file = xlsxwriter.Workbook(self.path, {"constant_memory": True, "use_zip64": True, "tmpdir": folder})
        self.file.set_properties({"title": title, "comments": "Made by VOC Ledger"})
        self.styles = {name: self.file.add_format(style) for name, style in _STYLES.items()}
        self.footer = footer

    def scratch_file(self) -> IO[bytes]:
        return self.enter_context(tempfile.TemporaryFile(dir=self.path.parent))


class Worksheet:
    def __init__(self, book: Book, name: str) -> None:
        self.name, self.styles = name, book.styles
        self.page = book.file.add_worksheet(name)
        self.page.set_landscape()
        self.page.set_footer(f"&L{book.footer}&C&A&RPage &P of &N")
        self.row = 1  # the next to be written, numbered as a spreadsheet does
        self._letters: dict[str, str] = {}

    def head(self, headings: Sequence[str], widths: Sequence[int] = (), *, frozen: int = 0) -> None:
        for column, heading in enumerate(headings):
            self.page.set_column(column, column, widths[column] if column < len(widths) else 15)
            write_text(self.page, 0, column, heading, self.styles["heading"])
            self._letters[heading] = xl_col_to_name(column)
        self.page.set_row(0, 15 * min(6, 2 + max(map(len, headings)) // 15))
        self.page.freeze_panes(1, frozen)
        self.page.repeat_rows(0)
        self.row = 2

    def cell(
        self, heading: str, value: Formula | Decimal | None, *, here: bool = False, stored: bool = False
    ) -> Formula:
        """A reference to a cell of the next row: from that row itself if `here`, or else from another sheet."""
        if not (held := number(value)).known:
            return UNKNOWN
        letter = self._letters[heading]
        return Formula(
            f"{letter}{self.row}" if here else f"{self.name}!${letter}${self.row}",
            held.value,
            stored=stored or held.stored,
        )

    def span(self, heading: str, first: int, last: int) -> str:
        return f"{self.name}!${self._letters[heading]}${first}:${self._letters[heading]}${last}"

    def add(self, cells: Iterable[object]) -> None:
        self.add_sparse(enumerate(cells))

    def refuse_overflow(self) -> None:
        if self.row > _MOST_ROWS:
            raise Invalid(f"The {self.name} sheet needs more rows than a workbook can hold. Choose a shorter period.")

    def add_sparse(self, cells: Iterable[tuple[int, object]]) -> None:
        self.refuse_overflow()
        page, row, styles = self.page, self.row - 1, self.styles
        for column, value in cells:
            if type(value) is Formula and value.known:
                style = styles["figure"] if isinstance(value.value, float) else None
                page.write_formula(row, column, value.text, style, value.value)
            elif type(value) is Formula:
                write_text(page, row, column, "unknown")
            elif value is not None and value != "":
                self._write(page, row, column, value)
        self.row += 1

    def _write(self, page: Any, row: int, column: int, value: object) -> None:
        if isinstance(value, str):
            write_text(page, row, column, value)
        elif isinstance(value, Input):
            if value.value is not None:
                page.write_number(row, column, float(value.value), self.styles["input"])
        elif isinstance(value, Stored):
            if isinstance(value.value, str):
                write_text(page, row, column, value.value, self.styles["stored"])
            elif value.value is not None:
                page.write_number(row, column, float(value.value), self.styles["stored"])
        elif isinstance(value, bool | dt.datetime):
            write_text(page, row, column, cell_text(value))
        elif isinstance(value, dt.date):
            page.write_number(row, column, serial_of(value), self.styles["date"])
        elif isinstance(value, Decimal | int | float):
            page.write_number(row, column, float(value))
        else:
            raise TypeError(f"A cell cannot hold a {type(value).__name__}.")

    def highlight(self, heading: str, words: dict[str, str]) -> None:
        """Gives each of the words a style wherever the column holds it."""
        cells = f"{self._letters[heading]}2:{self._letters[heading]}{self.row}"
        for word, style in words.items():
            rule = {"type": "cell", "criteria": "==", "value": f'"{word}"', "format": self.styles[style]}
            self.page.conditional_format(cells, rule)

    def offer_filter(self) -> None:
        self.page.autofilter(0, 0, self.row - 2, len(self._letters) - 1)
