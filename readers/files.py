"""Opening a file as sheets. Its content decides what it is, since its name often misleads."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from readers.excel import xls_sheets, xlsx_sheets
from readers.html_tables import html_sheet, is_html
from readers.ods import ods_sheets
from readers.problems import UnreadableFile
from readers.sheets import MOST_BYTES, Sheet, check_extent, check_unpacked_size
from readers.text_files import TextFile, delimited_sheet
from readers.xlsx_package import workbook_part

SUFFIXES = (".csv", ".tsv", ".txt", ".tab", ".xlsx", ".xlsm", ".xls", ".ods", ".html", ".htm")

_SAVE_AS = "save it as CSV, XLSX, XLS or ODS"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml", "[Content_Types].xml", "_rels/.rels"}


def open_sheets(path: Path, name: str = "") -> list[Sheet]:
    """`name` is what messages call the file. Raises UnreadableFile, as reading a sheet's rows later can."""
    name = name or path.name
    try:
        if path.stat().st_size > MOST_BYTES:
            raise UnreadableFile(name, f"it is larger than the limit of {MOST_BYTES >> 20} MB: split it")
        with path.open("rb") as raw:
            start = raw.read(8)
        if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            return _workbook(path, name, zipped=start.startswith(b"PK"))
        if start.startswith(b"%PDF"):
            raise UnreadableFile(name, f"it is a PDF, not a table: {_SAVE_AS}")
        text = TextFile(path, name)
    except OSError as error:
        raise UnreadableFile(name, f"it cannot be opened: {error.strerror}") from error
    if not text.start.strip():
        raise UnreadableFile(name, "it is empty")
    if "urn:schemas-microsoft-com:office:spreadsheet" in text.start and "<Worksheet" in text.start:
        raise UnreadableFile(name, f"it is an Excel 2003 XML file: {_SAVE_AS}")
    return [_guarded(html_sheet(text)) if is_html(text) else delimited_sheet(text)]


def is_folder_zip(path: Path) -> bool:
    """Whether this is a zip of files, rather than a workbook, which is a zip too."""
    try:
        with zipfile.ZipFile(path) as archive:
            return not _WORKBOOK_PARTS.intersection(archive.namelist())
    except (zipfile.BadZipFile, OSError):
        return False


def _workbook(path: Path, name: str, *, zipped: bool) -> list[Sheet]:
    with _refusing_faults(name):
        sheets = _zipped(path, name) if zipped else xls_sheets(path, name)
    check_extent(name, "", sum(sheet.size for sheet in sheets), 1)
    if not sheets:
        raise UnreadableFile(name, "it has no sheet of cells")
    return list(map(_guarded, sheets))


@contextmanager
def _refusing_faults(name: str, sheet: str = "") -> Iterator[None]:
    """Each library has its own errors for a damaged file, and a Rust panic arrives as no Exception at all."""
    try:
        yield
    except (UnreadableFile, GeneratorExit, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        cause = "it is damaged, cut short or locked with a password: open it and save a copy without one"
        raise UnreadableFile(name, cause, sheet=sheet) from error


def _guarded(sheet: Sheet) -> Sheet:
    """Cells are parsed only as the rows are read, so a fault can come then too."""

    def rows() -> Iterator[list[str]]:
        with _refusing_faults(sheet.file, sheet.name):
            yield from sheet.rows()

    return replace(sheet, rows=rows)


def _zipped(path: Path, name: str) -> list[Sheet]:
    with zipfile.ZipFile(path) as archive:
        check_unpacked_size(archive, name)
        if workbook_part(archive).endswith(".xml"):
            return xlsx_sheets(path, name, archive)
        if "content.xml" in archive.namelist():
            return ods_sheets(name, archive)
    raise UnreadableFile(name, f"it is not a kind of workbook that can be read: {_SAVE_AS}")
