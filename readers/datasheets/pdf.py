"""A PDF's letters and its pages' pictures, through pdfium. The server runs this only in a child: see `reading`."""

import math
import struct
import unicodedata
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from readers.datasheets.pages import Cell, Line, Place, UnreadableSheet, lines_of
from readers.datasheets.sheet import MOST_PAGES
from readers.numbers import tidy

_MOST_LETTERS = 30_000  # on one page
_PICTURE_PIXELS = 1700  # along the longer side
_LEFT_OUT = "™®©"
_LOOKALIKES = {"\x02": "-", "\xad": "-", "\ufffe": "-", "‐": "-", "˚": "°", "º": "°", "³": "3", "¹": "*", "²": "*"}


class Frame(NamedTuple):
    """Turns a place in a page's text into one on its picture, which is `width` by `height` points."""

    width: int
    height: int
    origin: complex
    across: complex
    down: complex

    def on_picture(self, place: Place) -> Place:
        corners = [self.origin + x * self.across + y * self.down for x, y in (place[:2], place[2:])]
        xs, ys = sorted(round(c.real, 1) for c in corners), sorted(round(c.imag, 1) for c in corners)
        return Place(xs[0], ys[0], xs[1], ys[1])


class Text(NamedTuple):
    lines: list[Line]
    frames: list[Frame]
    is_recognized: bool  # by the program that scanned it, and so liable to hold wrong digits


@contextmanager
def _opened(content: bytes) -> Iterator[Any]:
    try:
        with closing(pdfium.PdfDocument(content)) as document:
            if len(document) > MOST_PAGES:
                raise UnreadableSheet(
                    f"It has {len(document)} pages, and {MOST_PAGES} is the most that is read. "
                    "Save each product's sheet as a PDF of its own."
                )
            yield document
    except pdfium.PdfiumError as error:
        locked = "password" in str(error).lower()
        raise UnreadableSheet("The PDF needs a password." if locked else "The PDF is damaged.") from error


def read_text(content: bytes) -> Text:
    pages, frames, is_recognized = [], [], False
    with _opened(content) as document:
        for number in range(len(document)):
            with closing(document[number]) as page, closing(page.get_textpage()) as text:
                if text.count_chars() > _MOST_LETTERS:
                    raise UnreadableSheet(f"Page {number + 1} holds too much text to be a data sheet's.")
                letters, turn = _letters(text)
                pages.append(letters)
                frames.append(_frame(page, turn))
                is_recognized = is_recognized or _is_invisible(text)
    return Text(lines_of(pages), frames, is_recognized)


def _is_invisible(text: Any) -> bool:
    """A scanner lays the words that it has recognized, unseen, over its picture."""
    count = text.count_chars()
    drawn = [pdfium_c.FPDFText_GetTextObject(text, index) for index in range(0, count, max(count // 20, 1))]
    modes = [pdfium_c.FPDFTextObj_GetTextRenderMode(each) for each in drawn if each]
    return modes.count(pdfium_c.FPDF_TEXTRENDERMODE_INVISIBLE) > len(modes) / 2


def _letters(text: Any) -> tuple[list[Cell], complex]:
    """Upright as the page is read, and the turn that makes them so. Slanted text, such as a watermark, is left out."""
    count = text.count_chars()
    angles = [_angle(text, index) for index in range(count)]
    letters = [chr(min(pdfium_c.FPDFText_GetUnicode(text, index), 0x10FFFF)) for index in range(count)]
    turns = Counter(angle for angle, letter in zip(angles, letters, strict=True) if not letter.isspace())
    usual = max(turns, key=turns.__getitem__, default=0)
    turn = complex(math.cos(math.radians(usual)), -math.sin(math.radians(usual)))
    cells = []
    for index, letter in enumerate(letters):
        if letter.isspace():
            cells.append(Cell(" ", 0, 0, 0, 0))
        elif angles[index] == usual:
            shown = _shown(letter)
            left, bottom, right, top = text.get_charbox(index, loose=True)
            first, second = complex(left, bottom) * turn, complex(right, top) * turn
            left, right = sorted((first.real, second.real))
            middle, height = -(first.imag + second.imag) / 2, max(abs(first.imag - second.imag), 1)
            cells.append(Cell(shown, left, right, middle, height, [(left, right)] * len(shown)))
    return cells, turn


def _shown(letter: str) -> str:
    """pdfium marks a hyphen at the end of a line with a control character."""
    if letter in _LOOKALIKES or letter in _LEFT_OUT:
        return _LOOKALIKES.get(letter, "")
    return "�" if unicodedata.category(letter)[0] == "C" else tidy(letter)


def _angle(text: Any, index: int) -> int:
    """Of the baseline, in degrees. pdfium's own angle would count a slanted typeface as turned."""
    matrix = pdfium_c.FS_MATRIX()
    pdfium_c.FPDFText_GetMatrix(text, index, matrix)
    return round(math.degrees(math.atan2(matrix.b, matrix.a)) / 10) * 10 % 360


def _frame(page: Any, turn: complex) -> Frame:
    width, height = (max(round(side), 1) for side in page.get_size())
    converter = pdfium.PdfPosConv(page, (0, 0, width, height, 0))

    def on_picture(x: float, y: float) -> complex:
        point = complex(x, -y) / turn
        return complex(*converter.to_bitmap(point.real, point.imag))

    origin, far = on_picture(0, 0), 1000
    return Frame(width, height, origin, (on_picture(far, 0) - origin) / far, (on_picture(0, far) - origin) / far)


def draw_page(content: bytes, number: int) -> bytes:
    """As a gray PNG."""
    with _opened(content) as document:
        if not 1 <= number <= len(document):
            raise UnreadableSheet(f"The PDF has no page {number}.")
        with closing(document[number - 1]) as page:
            scale = _PICTURE_PIXELS / max(*page.get_size(), 1)
            bitmap = page.render(scale=scale, grayscale=True, force_bitmap_format=pdfium_c.FPDFBitmap_Gray)
            pixels, width, stride = bytes(bitmap.buffer), bitmap.width, bitmap.stride
    rows = b"".join(b"\0" + pixels[start : start + width] for start in range(0, len(pixels), stride))
    header = struct.pack(">IIBBBBB", width, len(pixels) // stride, 8, 0, 0, 0, 0)
    chunks = (b"IHDR" + header, b"IDAT" + zlib.compress(rows), b"IEND")
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks
    )
