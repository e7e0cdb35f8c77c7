"""OpenDocument spreadsheets, read from their XML so that errors, percentages and merged cells all show."""

import datetime as dt
import re
import zipfile
from xml.etree.ElementTree import Element, iterparse

from readers.dates import SHOWN_AS_MONTH, month_alone
from readers.sheets import (
    FROM_ABOVE,
    FROM_LEFT,
    MOST_COLUMNS,
    NO_RESULT,
    STRUCK,
    Sheet,
    check_extent,
    stored_text,
    unit_shown,
)

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_STRIKE = f"{_STYLE}text-line-through-style"


def ods_sheets(file: str, archive: zipfile.ZipFile) -> list[Sheet]:
    struck: set[str | None] = set()
    sheets, hidden_styles, grid = [], set(), _Grid(file, struck)
    with archive.open("content.xml") as xml:
        for _, element in iterparse(xml):
            if element.tag == f"{_TABLE}table-row":
                grid.add(element)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                name, hidden = element.get(f"{_TABLE}name", ""), element.get(f"{_TABLE}style-name") in hidden_styles
                sheets.append(Sheet(file, name, grid.rows.__iter__, hidden=hidden, size=len(grid.rows)))
                grid = _Grid(file, struck)
                element.clear()
            elif element.tag == f"{_STYLE}style" and any(part.get(f"{_TABLE}display") == "false" for part in element):
                hidden_styles.add(element.get(f"{_STYLE}name"))
            elif element.tag == f"{_STYLE}style" and any(part.get(_STRIKE, "none") != "none" for part in element):
                struck.add(element.get(f"{_STYLE}name"))
    return sheets


class _Grid:
    """Blank rows and cells are written once with a count, often to the sheet's edge, so they wait for a filled one."""

    def __init__(self, file: str, struck: set[str | None]) -> None:
        self.file, self._struck = file, struck
        self.rows: list[list[str]] = []
        self._blank_rows = self._width = 0
        self._covering: dict[int, str] = {}  # by column: what a covered cell there shows

    def add(self, element: Element) -> None:
        row: list[str] = []
        column = 0
        for cell in element:
            count = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            if cell.tag == f"{_TABLE}covered-table-cell":
                texts = [self._covering.get(column + step, "") for step in range(min(count, MOST_COLUMNS))]
            else:
                text = _text(cell)
                if cell.get(f"{_TABLE}style-name") in self._struck and f"{_OFFICE}value" in cell.attrib:
                    text += STRUCK
                self._note_span(cell, column, text)
                texts = [text] * min(count, MOST_COLUMNS + 1) if text else []
            if any(texts):
                check_extent(self.file, "", len(self.rows) + 1, column + len(texts))
                row += [""] * (column - len(row)) + texts
            column += count
        count = int(element.get(f"{_TABLE}number-rows-repeated", 1))
        if not row:
            self._blank_rows += count
            return
        self._width = max(self._width, len(row))
        check_extent(self.file, "", len(self.rows) + self._blank_rows + count, self._width, in_memory=True)
        self.rows += [[]] * self._blank_rows + [row] * count
        self._blank_rows = 0

    def _note_span(self, cell: Element, column: int, text: str) -> None:
        across = min(int(cell.get(f"{_TABLE}number-columns-spanned", 1)), MOST_COLUMNS)
        if across > 1 or f"{_TABLE}number-rows-spanned" in cell.attrib:
            self._covering |= {column + step: (FROM_LEFT if step else FROM_ABOVE) + text for step in range(across)}


def _text(cell: Element) -> str:
    shown = "\n".join(_words(paragraph) for paragraph in cell.iterfind(f"{_TEXT}p"))
    if shown.startswith(("#", "Err:")):
        return shown
    match cell.get(f"{_OFFICE}value-type"):
        case "percentage":
            return stored_text(float(cell.attrib[f"{_OFFICE}value"]), "%")
        case "float" | "currency":
            padding = "0" * len(shown) if shown.isdigit() else unit_shown(shown.lstrip("0123456789.,- "))
            return stored_text(float(cell.attrib[f"{_OFFICE}value"]), padding)
        case "date":
            day = cell.attrib[f"{_OFFICE}date-value"]
            day = day if ":" in shown else day.removesuffix("T00:00:00")
            day += " 00:00:00" * (":" in shown and len(day) == 10)
            return (
                stored_text(dt.date.fromisoformat(day), SHOWN_AS_MONTH)
                if len(day) == 10 and month_alone(shown)
                else day
            )
        case "time":
            clock = re.findall(r"(\d+)[.\d]*[HMS]", cell.attrib[f"{_OFFICE}time-value"])
            return ":".join(clock[:2] if clock[2:] == ["00"] else clock)
        case "boolean":
            return cell.attrib[f"{_OFFICE}boolean-value"].upper()
        case None if f"{_TABLE}formula" in cell.attrib and not len(cell):
            return NO_RESULT
    return shown


def _words(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), 200)
    if element.tag in (f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_words(child) + (child.tail or "") for child in element)
