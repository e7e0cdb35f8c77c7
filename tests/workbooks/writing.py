"""Saving the invented workbooks, and reading them as an import would, with nothing stored."""

from collections import defaultdict

import openpyxl

from facilities.models import Facility
from imports.loading import Loading
from imports.report import report_of
from imports.sources import opened
from ledger.journal import Entry
from tests.workbooks.other_plants import Merged, Shown


def save(book, path):
    """`book` holds each sheet's rows by its name."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in book.items():
        sheet = workbook.create_sheet(name)
        for row, cells in enumerate(rows, 1):
            for column, value in enumerate(cells, 1):
                if isinstance(value, Shown):
                    sheet.cell(row, column, value.value).number_format = value.number_format
                elif isinstance(value, Merged):
                    sheet.cell(row, column, value.text)
                    sheet.merge_cells(
                        start_row=row, end_row=row, start_column=column, end_column=column + value.width - 1
                    )
                elif value is not None:
                    sheet.cell(row, column, value)
    workbook.save(path)
    return path


class Stored(defaultdict):
    """Stands in for a draft, and keeps each table's rows by its name."""

    def __bool__(self):
        return True

    def write(self, table, entries: list[Entry]):
        self[table.name] += [entry.values for entry in entries]


def read(path, answers=None, **options):
    """The rows that a new facility would get, and the report."""
    with opened(path, **options) as source:
        source.answers = answers or {}
        loading, stored = Loading(Facility(pk=0, name="Plant", time_zone="America/Chicago"), source, {}), Stored(list)
        loading.run(stored)
        return stored, report_of(loading)


def causes(report):
    return [f"{problem['place']}: {problem['cause']}" for problem in report["problems"]]
