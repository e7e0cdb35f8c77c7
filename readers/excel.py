"""XLSX and XLS workbooks."""

import io
import itertools
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import xlrd
from python_calamine import CalamineSheet, SheetTypeEnum, SheetVisibleEnum

from readers.dates import SHOWN_AS_MONTH
from readers.problems import UnreadableFile
from readers.sheets import (
    FROM_ABOVE,
    FROM_LEFT,
    MOST_CELLS,
    NO_RESULT,
    STRUCK,
    WITH_TIME,
    Sheet,
    check_extent,
    stored_text,
    unit_shown,
)
from readers.xlsx_package import Package

_Marks = dict[int, dict[int, str]]  # by row and column: an error's text, or a number format that matters
_Merge = tuple[int, int, int, int]  # first row, first column, last row, last column

_LONG_SHEET = 5 << 20  # bytes
_FILLED = re.compile(rb'[<:]c [^>]*?\br="([A-Z]+)(\d+)"[^>/]*>')
_ERROR = re.compile(rb'[<:]c ([^>]*\bt="e"[^>]*)>(?:[^#]{0,2000}?v>(#[^<]*))?')
_NO_RESULT = re.compile(rb"[<:]c ([^>]*)><(?:\w+:)?f\b[^>]*(?:/>|>[^<]*</[^>]*>)(?:<v ?/>|<v></v>)?</(?:\w+:)?c>")
_RESULT = re.compile(rb"[<:]c ([^>]*)><(?:\w+:)?f\b[^>]*(?:/>|>[^<]*</[^>]*>)<(?:\w+:)?v>([^<]+)<")
_PLACE = re.compile(rb'\br="([A-Z]+)(\d+)"')


@dataclass
class _Scan:
    marks: _Marks = field(default_factory=lambda: defaultdict(dict))
    zeros: list[tuple[int, int]] = field(default_factory=list)  # formulas whose saved result is 0
    has_results: bool = False  # some formula has another


def xlsx_sheets(path: Path, file: str, archive: zipfile.ZipFile) -> list[Sheet]:
    """Calamine reads values fast, but shows errors as blanks and knows no formats: those come from the XML."""
    package = Package(archive)
    formats = _style_formats(package.styles)
    scans = {name: _scan(archive, part, formats, file, name) for name, part in package.sheet_parts.items()}
    # A program that cannot calculate saves 0 for every formula, and asks whatever opens the file to do it.
    if package.awaits_calculation and not any(scan.has_results for scan in scans.values()):
        for scan in scans.values():
            for row, column in scan.zeros:
                scan.marks[row][column] = NO_RESULT
    sheets = []
    with package.for_calamine(path) as book:
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name)
                hidden = about.visible != SheetVisibleEnum.Visible
                rows = partial(_xlsx_rows, sheet, scans[about.name].marks)
                size, from_1904 = sheet.total_height, package.counts_from_1904
                sheets.append(Sheet(file, about.name, rows, hidden=hidden, size=size, counts_from_1904=from_1904))
    return sheets


def _xlsx_rows(sheet: CalamineSheet, marks: _Marks) -> Iterator[list[str]]:
    def texts() -> Iterator[list[str]]:
        margin = [""] * sheet.start[1] if sheet.start else []
        for index, values in enumerate(sheet.iter_rows() if sheet.start else ()):
            row = margin + [value.replace("\x00", "") if type(value) is str else stored_text(value) for value in values]
            for column, mark in marks.get(index, {}).items():
                row += [""] * (column + 1 - len(row))
                if mark.startswith("#"):
                    row[column] = mark
                elif row[column]:
                    row[column] = stored_text(values[column - len(margin)], mark)
            yield row

    return _merged(texts(), [(*first, *last) for first, last in sheet.merged_cell_ranges or ()])


def _merged(rows: Iterable[list[str]], merges: list[_Merge]) -> Iterator[list[str]]:
    starting = defaultdict(list)
    for merge in merges:
        starting[merge[0]].append(merge)
    open_merges: list[tuple[_Merge, str]] = []
    for index, row in enumerate(rows):
        if open_merges or index in starting:
            open_merges = [(merge, text) for merge, text in open_merges if merge[2] >= index]
            open_merges += [(merge, row[merge[1]]) for merge in starting.get(index, ()) if merge[1] < len(row)]
            for (top, left, _, right), text in open_merges:
                for column in range(left + (index == top), min(right + 1, len(row))):
                    row[column] = (FROM_LEFT if column > left else FROM_ABOVE) + text
        yield row


def _style_formats(styles: ElementTree.Element) -> dict[bytes, str]:
    codes = {"9": "0%", "10": "0.00%", "17": "mmm-yy", "22": "m/d/yy h:mm"}
    codes |= {code.get("numFmtId", ""): code.get("formatCode", "") for code in styles.iterfind("{*}numFmts/*")}
    fonts = (font.find("{*}strike") for font in styles.iterfind("{*}fonts/*"))
    struck = {str(at) for at, mark in enumerate(fonts) if mark is not None and mark.get("val") not in ("0", "false")}
    used = (
        _that_matters(codes.get(style.get("numFmtId", ""), ""), struck=style.get("fontId") in struck)
        for style in styles.iterfind("{*}cellXfs/*")
    )
    return {b"%d" % index: code for index, code in enumerate(used) if code}


def _that_matters(code: str, *, struck: bool) -> str:
    """A percent format shows a hundred times the value, a run of zeros pads a product number, and words are a unit."""
    if struck:
        return STRUCK
    if "%" in re.sub(r'"[^"]*"|[\\_].', "", code):
        return "%"
    letters = set(re.sub(r'"[^"]*"|\[[^]]*\]|\\.', "", code.partition(";")[0]).lower())
    if {"d", "h"} <= letters:
        return WITH_TIME
    if "m" in letters and not letters & set("dhs0#"):
        return SHOWN_AS_MONTH
    if words := re.fullmatch(r'(?:General|[#0,.?/ ]+)((?:"[^"]*"|\\.| )+)', code.partition(";")[0]):
        return unit_shown(re.sub(r'["\\]', "", words[1]))
    return code if re.fullmatch("00+", code) else ""


def _scan(archive: zipfile.ZipFile, part: str, formats: dict[bytes, str], file: str, sheet: str) -> _Scan:
    scan = _Scan()
    if archive.getinfo(part).file_size > _LONG_SHEET:  # a recorder's, where a mark for each time would fill the memory
        formats = {style: code for style, code in formats.items() if code != WITH_TIME}
    styled = re.compile(rb'[<:]c ([^>]*\bs="(%b)"[^>/]*)>' % b"|".join(formats))

    def place_of(attributes: bytes) -> tuple[int, int]:
        if not (place := _PLACE.search(attributes)):
            raise UnreadableFile(file, "its cells have no addresses: open it and save it again", sheet=sheet)
        return int(place[2]) - 1, _column_index(place[1])

    def mark(attributes: bytes, text: str) -> None:
        row, column = place_of(attributes)
        scan.marks[row][column] = text

    _check_cell_count(archive, part, file, sheet)
    height = width = 0
    for block in _whole_rows(archive, part):
        if filled := _FILLED.findall(block):
            height = max(height, *(int(row) for row in {row for _, row in filled}))
            width = max(width, *(_column_index(letters) + 1 for letters in {letters for letters, _ in filled}))
            check_extent(file, sheet, height, width, in_memory=True)
        for attributes, style in styled.findall(block) if formats else ():
            mark(attributes, formats[style])
        for attributes, error in _ERROR.findall(block) if b't="e"' in block else ():
            mark(attributes, error.decode() or "#VALUE!")
        has_formulas = b"<f" in block or b":f" in block
        for attributes in (
            (each for each in _NO_RESULT.findall(block) if b't="str"' not in each) if has_formulas else ()
        ):
            mark(attributes, NO_RESULT)
        if has_formulas and not scan.has_results:
            results = _RESULT.findall(block)
            scan.has_results = any(result != b"0" for _, result in results)
            scan.zeros += [place_of(attributes) for attributes, _ in results]
    return scan


def _check_cell_count(archive: zipfile.ZipFile, part: str, file: str, sheet: str) -> None:
    """Counting is ten times as quick as the scan, so a sheet far too large is refused without one."""
    if archive.getinfo(part).file_size > MOST_CELLS * len("<c><v>1</v></c>"):
        counts = itertools.accumulate(block.count(b"</c>") for block in _whole_rows(archive, part))
        if any(count > MOST_CELLS for count in counts):
            cause = f"it has more than the limit of {MOST_CELLS:,} cells a sheet: split it, or save it as CSV"
            raise UnreadableFile(file, cause, sheet=sheet)


def _whole_rows(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    rest = b""
    with archive.open(part) as xml:
        while block := xml.read(1 << 20):
            done, end, rest = (rest + block).rpartition(b"row>")
            yield done + end
            if len(rest) > 1 << 26:
                raise ValueError("a row without an end")


def _column_index(letters: bytes) -> int:
    index = 0
    for letter in letters:
        index = index * 26 + letter - 64
    return index - 1


def xls_sheets(path: Path, file: str) -> list[Sheet]:
    """By xlrd, which reports the errors and formats of this older kind of file."""
    book = xlrd.open_workbook(str(path), formatting_info=True, ragged_rows=True, logfile=io.StringIO(), use_mmap=False)
    struck = {index for index, font in enumerate(book.font_list) if font.struck_out}
    formats = [
        _that_matters(getattr(book.format_map.get(xf.format_key), "format_str", ""), struck=xf.font_index in struck)
        for xf in book.xf_list
    ]

    def text(cell: xlrd.sheet.Cell) -> str:
        value = cell.value
        if isinstance(value, str):
            return value.replace("\x00", "")
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(int(value), "#VALUE!")
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= value < 200_000:
            moment = xlrd.xldate_as_datetime(value, book.datemode)
            return stored_text(
                moment.time() if value < 1 else moment if value % 1 else moment.date(), formats[cell.xf_index or 0]
            )
        return stored_text(value, formats[cell.xf_index or 0])

    def rows(sheet: xlrd.sheet.Sheet) -> Iterator[list[str]]:
        texts = ([*map(text, row), *[""] * (sheet.ncols - len(row))] for row in sheet.get_rows())
        return _merged(texts, [(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells])

    return [
        Sheet(
            file,
            s.name.replace("\x00", ""),
            partial(rows, s),
            hidden=bool(s.visibility),
            size=s.nrows,
            counts_from_1904=bool(book.datemode),
        )
        for s in book.sheets()
    ]
