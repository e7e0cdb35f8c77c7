"""A PDF's text as it lies on the page: lines of cells, whatever order the file draws them in."""

import math
import threading
import time
import unicodedata
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from readers.numbers import tidy

MOST_BYTES = 30 * 1024 * 1024
MOST_PAGES = 40
_MOST_LETTERS = 20_000  # on one page
_MOST_SECONDS = 20
_FEWEST_LETTERS = 40
# Gaps, in heights of the letters beside them.
_WORD_GAP, _CELL_GAP, _SAME_LINE = 0.16, 0.85, 0.45

_PDFIUM = threading.Lock()  # it is not thread-safe, even for separate documents


class UnreadableSheet(Exception):
    """Its text is the cause, for the person who gave the file."""


@dataclass
class Cell:
    text: str
    left: float
    right: float
    middle: float  # from the top of the page
    height: float

    def overlaps(self, other: "Cell") -> bool:
        return self.left < other.right and other.left < self.right


class Line(NamedTuple):
    page: int
    cells: list[Cell]

    @property
    def text(self) -> str:
        return "  ".join(cell.text for cell in self.cells)


def read_lines(content: bytes) -> list[Line]:
    if b"%PDF" not in content[:1024]:
        raise UnreadableSheet("Only a PDF can be read for its figures.")
    if len(content) > MOST_BYTES:
        raise UnreadableSheet(f"A PDF over {MOST_BYTES >> 20} MB is not read for its figures.")
    try:
        with _PDFIUM, closing(pdfium.PdfDocument(content)) as document:
            pages = _pages(document)
    except pdfium.PdfiumError as error:
        locked = "password" in str(error).lower()
        raise UnreadableSheet("The PDF needs a password." if locked else "The PDF is damaged.") from error
    lines = [line for number, runs in enumerate(pages, 1) for line in _lines(number, runs)]
    if sum(letter.isalpha() for line in lines for letter in line.text) < _FEWEST_LETTERS:
        raise UnreadableSheet("This PDF holds no text to read: it is probably a scan.")
    return lines


def _pages(document: Any) -> list[list[Cell]]:
    if len(document) > MOST_PAGES:
        raise UnreadableSheet(f"It has {len(document)} pages. One product's sheet, of {MOST_PAGES} at most, is read.")
    pages, deadline = [], time.monotonic() + _MOST_SECONDS
    for number in range(len(document)):
        if time.monotonic() > deadline:
            raise UnreadableSheet("The PDF takes too long to read.")
        with closing(document[number]) as page, closing(page.get_textpage()) as text:
            pages.append(_runs(_letters(text)))
    return pages


def _letters(text: Any) -> Iterator[Cell]:
    """Upright as the page is read. Slanted text, such as a watermark, is left out."""
    count = min(text.count_chars(), _MOST_LETTERS)
    angles = [_angle(text, index) for index in range(count)]
    letters = [chr(min(pdfium_c.FPDFText_GetUnicode(text, index), 0x10FFFF)) for index in range(count)]
    turns = Counter(angle for angle, letter in zip(angles, letters, strict=True) if not letter.isspace())
    usual = max(turns, key=turns.__getitem__, default=0)
    turn = complex(math.cos(math.radians(usual)), -math.sin(math.radians(usual)))
    for index, letter in enumerate(letters):
        if letter.isspace():
            yield Cell(" ", 0, 0, 0, 0)
        elif angles[index] == usual:
            left, bottom, right, top = text.get_charbox(index, loose=True)
            first, second = complex(left, bottom) * turn, complex(right, top) * turn
            # pdfium marks a hyphen at the end of a line with a control character.
            shown = "-" if letter in "\x02\xad\ufffe" else "�" if unicodedata.category(letter)[0] == "C" else letter
            left, right = sorted((first.real, second.real))
            yield Cell(shown, left, right, -(first.imag + second.imag) / 2, max(abs(first.imag - second.imag), 1))


def _angle(text: Any, index: int) -> int:
    """Of the baseline, in degrees. pdfium's own angle would count a slanted typeface as turned."""
    matrix = pdfium_c.FS_MATRIX()
    pdfium_c.FPDFText_GetMatrix(text, index, matrix)
    return round(math.degrees(math.atan2(matrix.b, matrix.a)) / 10) * 10 % 360


def _runs(letters: Iterator[Cell]) -> list[Cell]:
    """Letters that are drawn one after another, close together."""
    runs: list[Cell] = []
    spaced = False
    for letter in letters:
        if letter.text == " ":
            spaced = True
            continue
        last = runs[-1] if runs else None
        if last and _level(last, letter) and -last.height < letter.left - last.right < _CELL_GAP * last.height:
            raised = letter.height < 0.8 * last.height and letter.middle < last.middle - 0.1 * last.height
            footnote = raised and letter.text.isdigit() and last.text[-1].isdigit()  # 12¹ is not 121
            last.text += "*" if footnote else f" {letter.text}" if spaced else letter.text
            last.right = max(last.right, letter.right)
        else:
            runs.append(letter)
        spaced = False
    return runs


def _level(first: Cell, second: Cell) -> bool:
    return abs(first.middle - second.middle) < _SAME_LINE * max(first.height, second.height)


def _lines(page: int, runs: list[Cell]) -> Iterator[Line]:
    rows: list[list[Cell]] = []
    for run in sorted(runs, key=lambda run: run.middle):
        if rows and abs(run.middle - rows[-1][0].middle) < _SAME_LINE * min(run.height, rows[-1][0].height):
            rows[-1].append(run)
        else:
            rows.append([run])
    for row in rows:
        cells: list[Cell] = []
        for run in sorted(row, key=lambda run: run.left):
            gap = (run.left - cells[-1].right) / run.height if cells else math.inf
            if gap >= _CELL_GAP:
                cells.append(run)
            elif gap > -1 or not cells[-1].text.endswith(run.text):  # bold is faked by drawing twice
                cells[-1].text += f" {run.text}" if abs(gap) > _WORD_GAP else run.text
                cells[-1].right = max(cells[-1].right, run.right)
        for cell in cells:
            cell.text = tidy(cell.text.replace("³", "3").replace("™", "").replace("®", ""))[:600]
        yield Line(page, cells)
