"""Writing rows as CSV or XLSX from one source, so that the two agree and no text can run as a formula."""

import csv
import datetime as dt
import io
import itertools
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import IO, Any

from django.db.models import QuerySet
from django.http import FileResponse, Http404
from django.utils.text import slugify

from ledger.fields import as_given
from ledger.tables import Table
from ledger.xlsx import xlsx_pieces

Rows = Iterable[Sequence[object]]

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")
_ROWS_PER_PIECE = 1000
_CONTENT_TYPES = {"csv": "text/csv", "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}


def cell_text(value: object) -> str:
    """A value as the record set spells it. Text that a spreadsheet would run gets a leading apostrophe."""
    if isinstance(value, str):
        return f"'{value}" if value.startswith(_FORMULA_STARTS) else value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Decimal):
        return as_given(value)
    if isinstance(value, dt.date):
        return value.isoformat()
    return "" if value is None else str(value)


def local_rows(rows: QuerySet[Any], table: Table, zone: dt.tzinfo) -> Iterator[list[object]]:
    """Each row's values in the table's order, with times as the facility's clock showed them."""
    for row in rows.values_list(*table.fields).iterator():
        yield [value.astimezone(zone) if isinstance(value, dt.datetime) else value for value in row]


def write_csv(out: IO[str], headings: Sequence[str], rows: Rows) -> None:
    writer = csv.writer(out)
    writer.writerow(headings)
    writer.writerows([cell_text(value) for value in row] for row in rows)


def write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    """XlsxWriter would copy text between <r> and </r> into the file as its own markup."""
    sheet.write_string(row, column, f"{text} " if text.startswith("<r>") else text, style)


def _csv_pieces(headings: Sequence[str], rows: Rows) -> Iterator[bytes]:
    out, remaining = io.StringIO(), iter(rows)
    out.write("\ufeff")  # Excel reads UTF-8 only after this mark
    writer = csv.writer(out)
    writer.writerow(headings)
    while piece := out.getvalue():
        yield piece.encode()
        out.seek(0)
        out.truncate()
        writer.writerows([cell_text(value) for value in row] for row in itertools.islice(remaining, _ROWS_PER_PIECE))


def _for_xlsx(row: Sequence[object]) -> list[object]:
    """A time is text, because a cell's own time cannot carry its UTC offset."""
    return [cell_text(value) if isinstance(value, bool | dt.datetime) else value for value in row]


def download(*, name: str, file_format: str, headings: Sequence[str], rows: Rows, sheet: str = "") -> FileResponse:
    """The rows are read while the response is being sent, after the view has returned."""
    if file_format not in _CONTENT_TYPES:
        raise Http404("Tables download as csv or xlsx.")
    if file_format == "xlsx":
        pieces = xlsx_pieces(sheet or slugify(name), headings, map(_for_xlsx, rows))
    else:
        pieces = _csv_pieces(headings, rows)
    disposition = f'attachment; filename="{slugify(name)}.{file_format}"'
    return FileResponse(pieces, content_type=_CONTENT_TYPES[file_format], headers={"Content-Disposition": disposition})
