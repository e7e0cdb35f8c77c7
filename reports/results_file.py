"""A facility's results in the three forms that the command line prints."""

import csv
import datetime as dt
import json
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import IO

from compliance.results import HEADINGS, as_row, results_through
from facilities.models import Facility
from ledger.fields import plain
from ledger.sheets import cell_text, write_csv
from rulebook.engine.results import Status

_Row = list[object]
_WIDEST = 60


def write_results(
    out: IO[str], facility: Facility, through: dt.date, file_format: str, since: dt.date = dt.date.min
) -> int:
    """Returns how many final results are `fail` or `incomplete`."""
    statuses: Counter[tuple[Status, bool]] = Counter()

    def rows() -> Iterator[_Row]:
        for result in results_through(facility, through, since=since):
            statuses[result.status, result.final] += 1
            yield as_row(result)

    {"csv": _write_csv, "json": _write_json, "table": _write_table}[file_format](out, rows())
    return statuses[Status.FAIL, True] + statuses[Status.INCOMPLETE, True]


def _write_csv(out: IO[str], rows: Iterable[_Row]) -> None:
    write_csv(out, HEADINGS, rows)


def _write_json(out: IO[str], rows: Iterable[_Row]) -> None:
    """A list of objects with the CSV's columns and words. `value` and `limit` are numbers, or null."""
    out.write("[")
    for index, row in enumerate(rows):
        cells = [float(cell) if isinstance(cell, Decimal) else None if cell is None else _text(cell) for cell in row]
        out.write(f"{',' if index else ''}\n{json.dumps(dict(zip(HEADINGS, cells, strict=True)), ensure_ascii=False)}")
    out.write("\n]\n")


def _write_table(out: IO[str], rows: Iterable[_Row]) -> None:
    """The widths are known only at the end, so the rows wait in a file rather than in memory."""
    widths = [len(heading) for heading in HEADINGS]
    with tempfile.TemporaryFile("w+", encoding="utf-8", newline="") as waiting:
        writer = csv.writer(waiting)
        writer.writerow(HEADINGS)
        for row in rows:
            texts = [plain(Decimal(f"{cell:.6e}")) if isinstance(cell, Decimal) else _text(cell) for cell in row]
            widths = list(map(max, widths, map(len, texts)))
            writer.writerow(texts)
        waiting.seek(0)
        aligned = (
            f"{{:{'>' if h in ('value', 'limit') else '<'}{min(w, _WIDEST)}}}"
            for h, w in zip(HEADINGS, widths, strict=True)
        )
        pattern = "  ".join(aligned)
        out.writelines(f"{pattern.format(*texts).rstrip()}\n" for texts in csv.reader(waiting))


def _text(cell: object) -> str:
    return cell if isinstance(cell, str) else cell_text(cell)
