"""Templates to fill in: a table's heading, with each column explained and formatted so that Excel spoils nothing."""

from collections.abc import Sequence
from typing import IO

import xlsxwriter

from ledger.fields import FieldColumn
from ledger.tables import Table
from readers.columns import Kind

_ROWS = 10_000
_LONGEST_LIST = 255  # characters, in Excel's drop-down lists
# As text, 00417 keeps its zeros and the CAS number 50-00-0 does not become a date.
_FORMATS = {Kind.NAME: "@", Kind.TEXT: "@", Kind.DATE: "yyyy-mm-dd", Kind.TIME: "yyyy-mm-dd hh:mm"}


def choices_of(column: FieldColumn) -> list[str]:
    return ["yes", "no"] if column.kind == Kind.YES_NO else [choice for choice in column.choices if choice]


def write_template(out: IO[bytes], tables: Sequence[Table]) -> None:
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        for table in tables:
            sheet = book.add_worksheet(table.name)
            sheet.freeze_panes(1, 0)
            for place, column in enumerate(table.columns):
                cells = book.add_format({"num_format": _FORMATS.get(column.kind, "General")})
                sheet.set_column(place, place, max(14, len(column.name) + 3), cells)
                sheet.write_string(0, place, column.name, book.add_format({"bold": column.required, "bottom": 1}))
                choices = choices_of(column)
                notes = [column.label + (" (required)" if column.required else ""), column.help, ", ".join(choices)]
                sheet.write_comment(0, place, "\n".join(filter(None, notes)), {"x_scale": 2, "y_scale": 2})
                if 0 < len(",".join(choices)) <= _LONGEST_LIST:
                    sheet.data_validation(1, place, _ROWS, place, {"validate": "list", "source": choices})
