"""A sheet of millions of cells, whose rows are written as XML and put into the workbook once XlsxWriter has closed it.

XlsxWriter looks through each formula for functions that need renaming, which is most of the time that five years take.
"""

import datetime as dt
import re
import shutil
import zipfile
from collections.abc import Iterable
from pathlib import Path
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_col_to_name

from ledger.xlsx import serial_of, text_cell
from reports.workbook.formulas import Formula
from reports.workbook.sheets import Book, Input, Worksheet

_STYLED = ("figure", "input", "date")
_LETTERS = [xl_col_to_name(column) for column in range(16_384)]


class LongWorksheet(Worksheet):
    def __init__(self, book: Book, name: str) -> None:
        super().__init__(book, name)
        self._part = f"xl/worksheets/sheet{len(book.file.worksheets())}.xml"
        self._rows = book.scratch_file()
        # XlsxWriter has no public way to ask for a style's number.
        self._figure, self._input, self._date = (book.styles[style]._get_xf_index() for style in _STYLED)
        self._texts: dict[str, str] = {}

    def add_sparse(self, cells: Iterable[tuple[int, object]]) -> None:
        self.refuse_overflow()
        row, figure = self.row, self._figure
        parts = [
            f'<c r="{_LETTERS[column]}{row}" s="{figure}"><f>{escape(value.text)}</f><v>{value.value:.16g}</v></c>'
            if type(value) is Formula and value.known
            else f'<c r="{_LETTERS[column]}{row}"{self._rest(value)}</c>'
            for column, value in sorted(cells)
            if value is not None and value != ""
        ]
        self._rows.write(f'<row r="{row}">{"".join(parts)}</row>'.encode())
        self.row += 1

    def _rest(self, value: object) -> str:
        if isinstance(value, Formula):
            return self._rest("unknown")
        if isinstance(value, str):
            return self._texts.get(value) or self._texts.setdefault(value, text_cell(value))
        if isinstance(value, Input):
            return f' s="{self._input}"><v>{value.value:f}</v>'
        if isinstance(value, dt.date):
            return f' s="{self._date}"><v>{serial_of(value)}</v>'
        return f"><v>{value:d}</v>"

    def insert_into(self, source: Path, target: Path) -> None:
        """Copies the closed workbook, with this sheet's rows after its headings."""
        with (
            zipfile.ZipFile(source) as book,
            zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as copy,
        ):
            for member in book.infolist():
                large = member.file_size + self._rows.tell() > zipfile.ZIP64_LIMIT
                with book.open(member) as part, copy.open(member.filename, "w", force_zip64=large) as out:
                    if member.filename != self._part:
                        shutil.copyfileobj(part, out)
                        continue
                    head, end, tail = part.read().partition(b"</sheetData>")
                    out.write(re.sub(rb'(<dimension ref="A1:[A-Z]+)1"', rb'\g<1>%d"' % (self.row - 1), head))
                    self._rows.seek(0)
                    shutil.copyfileobj(self._rows, out)
                    out.write(end + tail)
