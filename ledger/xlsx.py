"""A workbook of plain rows that is sent while it is being written, however many rows there are."""

import datetime as dt
import io
import itertools
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any
from xml.sax.saxutils import escape

import xlsxwriter

_ROWS_PER_SHEET = 1_048_575
_ROWS_PER_PIECE = 500
_DAY_ZERO = dt.date(1899, 12, 30).toordinal()
_TO_ENCODE = re.compile("_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ufffe\uffff]")


def serial_of(day: dt.date) -> int:
    """The number under which a spreadsheet stores a day."""
    return day.toordinal() - _DAY_ZERO


def text_cell(text: str) -> str:
    """A text cell's XML, from after its address up to its closing tag. Such a cell never runs as a formula."""
    encoded = escape(_TO_ENCODE.sub(lambda found: f"_x{ord(found[0]):04X}_", text))
    return f' t="inlineStr"><is><t xml:space="preserve">{encoded}</t></is>'


class _Pieces(io.RawIOBase):
    """Holds what a zip has written until it is taken."""

    def __init__(self) -> None:
        self._held = bytearray()

    def write(self, data: Any) -> int:
        self._held += data
        return len(data)

    def take(self) -> bytes:
        piece, self._held = bytes(self._held), bytearray()
        return piece


def _empty_book(title: str, headings: Sequence[str], sheets: int) -> tuple[dict[str, bytes], int]:
    """The parts of a workbook that holds only the headings, and the number of its style for dates."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        date = book.add_format({"num_format": "yyyy-mm-dd"})._get_xf_index()  # there is no public way to ask
        bold = book.add_format({"bold": True, "bottom": 1})
        for number in range(1, sheets + 1):
            sheet = book.add_worksheet(f"{title[:26]} {number}" if number > 1 else title[:31])
            sheet.set_column(0, len(headings) - 1, 16)
            sheet.freeze_panes(1, 0)
            for column, heading in enumerate(headings):
                sheet.write_string(0, column, heading, bold)
    with zipfile.ZipFile(out) as parts:
        return {name: parts.read(name) for name in parts.namelist()}, date


def _row(number: int, letters: Sequence[str], values: Sequence[object], date_style: int) -> str:
    cells = []
    for letter, value in zip(letters, values, strict=False):
        if value is None or value == "":
            continue
        if isinstance(value, dt.date):
            rest = f' s="{date_style}"><v>{serial_of(value)}</v>'
        else:
            rest = f"><v>{value}</v>" if isinstance(value, Decimal | int | float) else text_cell(str(value))
        cells.append(f'<c r="{letter}{number}"{rest}</c>')
    return f'<row r="{number}">{"".join(cells)}</row>'


def xlsx_pieces(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[bytes]:
    """Takes text, numbers and days. Rows beyond what one sheet holds go on to further sheets.

    The sheets come first in the zip, since only their end tells how many the workbook must list.
    """
    letters = [xlsxwriter.utility.xl_col_to_name(column) for column in range(len(headings))]
    out, remaining, sheets = _Pieces(), iter(rows), 0
    ahead = list(itertools.islice(remaining, 1))
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as book:
        while ahead or not sheets:
            sheets += 1
            parts, date_style = _empty_book(title, headings, sheets)
            name = f"xl/worksheets/sheet{sheets}.xml"
            head, end, tail = re.sub(rb"<dimension [^>]*>", b"", parts[name]).partition(b"</sheetData>")
            with book.open(name, "w") as sheet:
                sheet.write(head)
                numbered = enumerate(itertools.islice(itertools.chain(ahead, remaining), _ROWS_PER_SHEET), 2)
                while some := list(itertools.islice(numbered, _ROWS_PER_PIECE)):
                    sheet.write("".join(_row(number, letters, row, date_style) for number, row in some).encode())
                    if piece := out.take():
                        yield piece
                sheet.write(end + tail)
            ahead = list(itertools.islice(remaining, 1))
        for name, part in parts.items():
            if not name.startswith("xl/worksheets/"):
                book.writestr(name, part)
    yield out.take()
