"""The day on which a sheet was last revised."""

import datetime as dt
import re
from collections.abc import Iterator, Sequence

from readers.datasheets.pages import Cell, Line

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<name>{'|'.join(_MONTHS)})[a-z]*\.?"
_YEAR = r"(?P<year>(?:19|20)\d\d|\d\d)"
# With slashes or dashes the month comes first, as in the United States, unless it cannot be a month.
_FORMS = [
    re.compile(rf"[\s:.-]*{form}(?![\d/]|[.-]\d)", re.IGNORECASE)
    for form in (
        r"(?P<year>\d{4})[/.-](?P<month>\d\d?)[/.-](?P<day>\d\d?)",
        rf"(?P<month>0?\d|1[0-2])[/-](?P<day>\d\d?)[/-]{_YEAR}",
        rf"(?P<day>\d\d?)[/.-](?P<month>\d\d?)[/.-]{_YEAR}",
        rf"(?P<day>\d\d?)[ /-]{_MONTH}[ ,/-]+{_YEAR}",
        rf"{_MONTH}[ -](?P<day>\d\d?)[ ,-]+{_YEAR}",
        rf"{_MONTH}[ ,-]+(?P<year>\d{{4}})",
        r"(?P<month>\d\d?)/(?P<year>\d{4})",
    )
]
_LABEL = re.compile(
    r"(?:(?:revis(?:ion|ed)|rev\b\.?|reviewed|updated|issued?|issuing|effective|validation|prepar(?:ed|ation)"
    r"|m?sds date)"
    r"(?: date| on)?|^date)(?![a-z])(?! ?(?:/|of))",
    re.IGNORECASE,
)
_ANOTHER_DAY = re.compile(
    r"(?:previous|prior|super[sc]ed|replac|print|initial|first|original)\w*\W+(?:\w+ ){0,2}$", re.I
)
_LONGEST_LEAD = 45  # before the label in its cell: more makes it a sentence


def revision_of(lines: Sequence[Line]) -> str:
    """In ISO form, or blank. A sheet may say when it was prepared, issued and revised, and the latest counts."""
    days = [day for row in range(len(lines)) for day in _labeled_days(lines, row)]
    return max(days).isoformat() if days else ""


def _labeled_days(lines: Sequence[Line], row: int) -> Iterator[dt.date]:
    cells = lines[row].cells
    for index, cell in enumerate(cells):
        for label in _LABEL.finditer(cell.text):
            lead, rest = cell.text[: label.start()], cell.text[label.end() :]
            if len(lead) > _LONGEST_LEAD or _ANOTHER_DAY.search(lead):
                continue
            around = [*cells[index + 1 : index + 2], *_near(cell, lines[row + 1 : row + 3])]
            places = [rest] if rest.strip(" :.") else [other.text for other in around]
            if day := next(filter(None, map(_day, places)), None):
                yield day


def _near(label: Cell, lines: Sequence[Line]) -> list[Cell]:
    """Halfway down a label of two lines, or under the label."""
    cells = [cell for line in lines for cell in line.cells]
    level = [cell for cell in cells if cell.left > label.right and abs(cell.middle - label.middle) < label.height * 0.7]
    return level[:1] + [cell for cell in cells if cell.overlaps(label)][:1]


def _day(text: str) -> dt.date | None:
    if not (found := next(filter(None, (form.match(text) for form in _FORMS)), None)):
        return None
    parts = found.groupdict()
    year = int(parts["year"])
    year += 0 if year > 99 else 1900 if year > 69 else 2000
    month = _MONTHS.index(parts["name"].lower()) + 1 if "name" in parts else int(parts["month"])
    try:
        return dt.date(year, month, int(parts.get("day", 1))) if 1970 <= year < 2070 else None
    except ValueError:
        return None
