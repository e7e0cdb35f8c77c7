"""A sheet: rows of text, whatever kind of file they came from. And the limits on what is read."""

import datetime as dt
import itertools
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from readers.amounts import unit_named
from readers.dates import SHOWN_AS_MONTH, is_first_or_last
from readers.figures import unit_for
from readers.problems import UnreadableFile

Numbered = tuple[int, list[str]]  # a row, and its number as a spreadsheet shows it

ROWS_SEARCHED = 60
MOST_BYTES = 250 * 1024 * 1024
MOST_UNPACKED_BYTES = 1024 * 1024 * 1024
MOST_ROWS = 6_000_000
MOST_COLUMNS = 2000
MOST_CELLS = 25_000_000  # of a workbook's sheet, which is held in memory

# A cell hidden under a merged one holds that one's text behind one of these private-use marks.
FROM_ABOVE = "\ue000"
FROM_LEFT = "\ue001"
STRUCK = " (struck out)"  # after a number, so that it is asked about
WITH_TIME = "h:mm"  # in place of a format that shows the time of day, so that a midnight is no bare date
NO_RESULT = "#FORMULA!"  # stands for a formula that was saved without its result


class Stored(str):
    """A number that a workbook stores as a number, so that its decimal mark is not in doubt."""


@dataclass(frozen=True, eq=False)
class Sheet:
    file: str
    name: str  # blank in a file that has no sheets
    rows: Callable[[], Iterator[list[str]]]  # starts again at each call, and keeps blank rows so that numbers hold
    delimiter: str = ""  # of a text file
    hidden: bool = False
    size: int = 0  # about how many rows, to show progress by
    corner: str = ""  # the first cell, where this is one of several tables on its sheet
    taken: frozenset[int] = frozenset()  # the columns that another table reads
    used_names: frozenset[str] = frozenset()  # of a list with codes and names: those that the other sheets go by
    counts_from_1904: bool = False  # its workbook's day counts start then, and not in 1900
    line: str = ""  # for rows that name none, where its own name is all that tells it from its neighbours

    @property
    def label(self) -> str:
        return f"{self.name} at {self.corner}".strip() if self.corner else self.name

    def top(self) -> list[Numbered]:
        """The first filled rows, among which the heading must be."""
        return list(itertools.islice((row for row in enumerate(self.rows(), 1) if any(row[1])), ROWS_SEARCHED))


def own_text(cell: str) -> str:
    """What was typed in this very cell."""
    return "" if cell.startswith((FROM_ABOVE, FROM_LEFT)) else cell.strip()


def shown_text(cell: str) -> str:
    """What a person sees at this cell."""
    return cell.lstrip(FROM_ABOVE + FROM_LEFT).strip()


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def stored_text(value: object, number_format: str = "") -> str:
    """A workbook's value as text. `number_format` is "%", a run of zeros that pads a code, or a space and words."""
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, float | int):
        digits = f"{value:.15g}"  # all that a spreadsheet keeps: 0.1 + 0.2 is 0.3
        if number_format == "%":
            return Stored(f"{Decimal(digits).scaleb(2):f}%")
        if number_format.startswith(" ") and number_format != SHOWN_AS_MONTH:
            return Stored(digits + number_format)
        return Stored(digits) if "." in digits else digits.zfill(number_format.count("0"))
    if number_format == SHOWN_AS_MONTH and isinstance(value, dt.date) and is_first_or_last(value):
        return f"{value:%Y-%m-%d}{SHOWN_AS_MONTH}"
    if number_format == WITH_TIME and type(value) is dt.date:
        return f"{value} 00:00:00"
    if isinstance(value, dt.datetime):
        return (value + dt.timedelta(milliseconds=500)).isoformat(" ", "seconds")
    if isinstance(value, dt.time):
        return value.isoformat("seconds" if value.second else "minutes")
    if isinstance(value, dt.timedelta):  # what a spreadsheet makes of a ratio such as 50:1
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return str(value)


def unit_shown(words: str) -> str:
    """As `stored_text` takes it, the unit that a cell's format prints after its number, or ""."""
    words = words.strip()
    is_unit = unit_named(words) or unit_for("voc_lb_gal", words) or unit_for("temp_f", words)
    return f" {words}" if is_unit and words.lower() != "g" else ""


def check_unpacked_size(archive: zipfile.ZipFile, file: str) -> None:
    """Goes by the sizes that the archive declares: `zipfile` never unpacks more than those."""
    if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise UnreadableFile(file, f"it unpacks to more than the limit of {MOST_UNPACKED_BYTES >> 20:,} MB: split it")


def check_extent(file: str, sheet: str, rows: int, columns: int, *, in_memory: bool = False) -> None:
    if rows > MOST_ROWS:
        raise UnreadableFile(file, f"it has more than the limit of {MOST_ROWS:,} rows: split it", sheet=sheet)
    if columns > MOST_COLUMNS or (in_memory and rows * columns > MOST_CELLS):
        cause = (
            f"its cells reach to {column_letter(columns - 1)}{rows}, and the limits are {MOST_COLUMNS:,} columns and "
            f"{MOST_CELLS:,} cells a sheet: delete any stray cell, or save it as CSV"
        )
        raise UnreadableFile(file, cause, sheet=sheet)
