"""CSV and its relatives, streamed: the encoding and the separator are found from the file itself."""

import codecs
import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from readers.problems import UnreadableFile
from readers.sheets import Sheet, check_extent

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_UTF_8 = "utf-8-sig"
_WINDOWS = "vocledger-windows-1252"
_BLOCK = 1 << 20
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*\r?\n?', re.IGNORECASE)
# Bytes that Windows-1252 lacks, or three letters in a row beyond ASCII, which Western words hardly have.
_OTHER_CODE_PAGE = re.compile("[\udc81\udc8d\udc8f\udc90\udc9d]|[\udc80-\udc9f\udca1-\udcff][^\x00-\x7f\udca0]{2}")


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    """Bytes that are not UTF-8 are Windows-1252, so a file that was edited under both is read right as well."""
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252"), error.end


codecs.register_error(_WINDOWS, _as_windows)


class TextFile:
    """A file whose every byte is known to decode."""

    def __init__(self, path: Path, name: str) -> None:
        self.path, self.name = path, name
        with path.open("rb") as raw:
            self.encoding = _encoding(raw.read(4096))
        self.has_endless_line = self.has_nul = False  # a NUL is dropped, since PostgreSQL can store none
        self.lines = self._count_lines()
        with self.open() as text:
            self.start = text.read(1 << 16)
        if len(re.findall("[\x00-\x08\x0e-\x19]", self.start)) > 2 + len(self.start) // 10:
            raise UnreadableFile(name, "it is not a table: save it as CSV, XLSX, XLS or ODS")

    def open(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(self.path.open("rb"), encoding=self.encoding, errors=_WINDOWS, newline="")

    def _count_lines(self) -> int:
        errors = "surrogateescape" if self.encoding == _UTF_8 else "strict"
        lines = run = 0
        try:
            with self.path.open(encoding=self.encoding, errors=errors) as text:
                while block := text.read(_BLOCK):
                    if not block.isascii() and (found := _OTHER_CODE_PAGE.search(block)):
                        cause = "its encoding is not UTF-8, UTF-16 or Windows-1252: save it as CSV UTF-8"
                        raise UnreadableFile(self.name, cause, row=lines + block.count("\n", 0, found.start()) + 1)
                    self.has_nul |= "\x00" in block
                    lines += block.count("\n")
                    run = 0 if "\n" in block else run + 1
                    self.has_endless_line |= run > 1
        except UnicodeError as error:
            raise UnreadableFile(self.name, f"its {self.encoding.upper()} text is damaged or cut short") from error
        return lines


def _encoding(start: bytes) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    if start[1::2].count(0) > len(start) // 3:
        return "utf-16-le"
    return "utf-16-be" if start[::2].count(0) > len(start) // 3 else _UTF_8


def delimited_sheet(file: TextFile) -> Sheet:
    check_extent(file.name, "", file.lines, 1)
    if file.has_endless_line:
        raise UnreadableFile(file.name, "it has a line of over a million characters, so it is not a table")
    lines = io.StringIO(file.start, newline="").readlines()[:200]
    declared = _SEPARATOR_LINE.fullmatch(lines[0]) if lines else None
    delimiter = declared[1] if declared else max(",;\t|", key=lambda candidate: _fit(lines, candidate))
    return Sheet(file.name, "", lambda: _rows(file, delimiter, bool(declared)), delimiter, size=file.lines)


def _fit(lines: list[str], delimiter: str) -> int:
    """How well a separator splits the lines into rows of one width."""
    try:
        widths = Counter(len(row) for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True) if row)
    except csv.Error:
        return 0
    return max((count * count * (width - 1) for width, count in widths.items()), default=0)


def _rows(file: TextFile, delimiter: str, declared: bool) -> Iterator[list[str]]:
    with file.open() as text:
        lines: Iterator[str] = (line.replace("\x00", "") for line in text) if file.has_nul else text
        if declared:
            next(text)
            lines = itertools.chain(["\n"], lines)
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
        number = extra_lines = 0
        try:
            for number, row in enumerate(reader, 1):
                if reader.line_num != number + extra_lines:
                    extra_lines = reader.line_num - number
                    if _swallowed_a_row(row, delimiter):
                        number -= 1
                        raise csv.Error
                yield row
        except csv.Error as error:
            cause = 'a quotation mark (") is not closed where its cell ends, so the rows cannot be told apart'
            raise UnreadableFile(file.name, cause, row=number + 1) from error


def _swallowed_a_row(row: list[str], delimiter: str) -> bool:
    """Two stray quotation marks, such as ditto marks, make one cell of all that lies between them."""
    later_lines = (line for cell in row for line in cell.splitlines()[1:])
    return any(line.count(delimiter) >= max(3, len(row) - 2) and re.search(r"\d", line) for line in later_lines)
