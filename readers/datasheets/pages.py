"""A sheet's text as it lies on the page: lines of cells in reading order, whatever order the file draws them in."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

# Gaps, in heights of the letters beside them.
_WORD_GAP, _CELL_GAP, _SAME_LINE = 0.16, 0.85, 0.45
_BETWEEN_CELLS = "  "
_RULING = re.compile(r"\||(?:[._] ?){4,}|[-=*]{4,}")  # as a typewriter draws a table
_ENDS_HALFWAY = re.compile(r"(?:^| )[<>≤≥=]*[\d.,]+ ?%? ?(?:-|to|±)$|^(?:[<>]=?|[≤≥:])$")
_STARTS_HALFWAY = re.compile(r"(?:-|to|±) ?[<≤]?=? ?(?:[\d.,]+ ?%?)?$|%$")
_ENDS_IN_A_NUMBER = re.compile(r"(?:^| )[<>≤≥=]*[\d.,]*\d ?%?$")
_PROSE, _PROSE_LINES = 35, 6  # the letters in a line of running text, and the lines that make a column of it
_MARGIN_LINES = 4


class UnreadableSheet(Exception):
    """Its text is the cause, for the person who gave the file."""


@dataclass
class Cell:
    text: str
    left: float
    right: float
    middle: float  # grows down the page
    height: float
    edges: list[tuple[float, float]] = field(default_factory=list, repr=False)  # of each letter

    def overlaps(self, other: "Cell") -> bool:
        return self.left < other.right and other.left < self.right

    def part(self, start: int, end: int | None = None) -> "Cell":
        """Some of its letters, with their own place."""
        text = self.text[start:end]
        start += len(text) - len(text.lstrip())
        edges = self.edges[start : start + len(text.strip())] or [(self.right, self.right)]
        return Cell(text.strip(), edges[0][0], edges[-1][1], self.middle, self.height, edges)

    def extend(self, other: "Cell", between: str = " ") -> None:
        self.text += between + other.text
        self.edges += [(self.right, other.left)] * len(between) + other.edges
        self.right = max(self.right, other.right)


class Line(NamedTuple):
    page: int
    cells: list[Cell]
    is_margin: bool = False  # a header or footer, which other pages have too

    @property
    def text(self) -> str:
        return _BETWEEN_CELLS.join(cell.text for cell in self.cells)

    @property
    def middle(self) -> float:
        return self.cells[0].middle


class Place(NamedTuple):
    """Where on its page something was read."""

    left: float
    top: float
    right: float
    bottom: float


def place_of(cells: Iterable[Cell]) -> Place:
    boxes = [(c.left, c.middle - c.height / 2, c.right, c.middle + c.height / 2) for c in cells]
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Place(min(lefts), min(tops), max(rights), max(bottoms))


def lines_of(pages: Iterable[Iterable[Cell]]) -> list[Line]:
    """From the letters of each page, in the order in which they are drawn."""
    lines = [
        Line(number, _whole_figures(cells))
        for number, letters in enumerate(pages, 1)
        for cells in _by_column(list(filter(None, map(_cells, _rows(_runs(letters))))))
    ]
    return _with_margins(lines)


def _runs(letters: Iterable[Cell]) -> list[Cell]:
    """Letters that are drawn one after another, close together."""
    runs: list[Cell] = []
    spaced = False
    for letter in letters:
        if letter.text == " ":
            spaced = True
            continue
        last = runs[-1] if runs else None
        if not letter.text:  # a trademark's sign is left out, and leaves no gap
            if last and abs(letter.left - last.right) < last.height:
                last.right, spaced = letter.right, True
            continue
        if last and _level(last, letter) and -last.height < letter.left - last.right < _CELL_GAP * last.height:
            raised = letter.height < 0.8 * last.height and letter.middle < last.middle - 0.1 * last.height
            if raised and letter.text.isdigit() and last.text[-1].isdigit():  # 12¹ is not 121
                letter.text, spaced = "*", False
            last.extend(letter, " " if spaced else "")
        else:
            runs.append(letter)
        spaced = False
    return runs


def _level(first: Cell, second: Cell) -> bool:
    return abs(first.middle - second.middle) < _SAME_LINE * max(first.height, second.height)


def _rows(runs: Iterable[Cell]) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for run in sorted(runs, key=lambda run: run.middle):
        if rows and abs(run.middle - rows[-1][0].middle) < _SAME_LINE * min(run.height, rows[-1][0].height):
            rows[-1].append(run)
        else:
            rows.append([run])
    return [sorted(row, key=lambda run: run.left) for row in rows]


def _cells(row: list[Cell]) -> list[Cell]:
    cells: list[Cell] = []
    for run in row:
        gap = (run.left - cells[-1].right) / run.height if cells else math.inf
        if gap >= _CELL_GAP:
            cells.append(run)
        elif gap > -1 or not cells[-1].text.endswith(run.text):  # bold is faked by drawing twice
            cells[-1].extend(run, " " if abs(gap) > _WORD_GAP else "")
    return [part for cell in cells for part in _between_rulings(cell) if part.text]


def _between_rulings(cell: Cell) -> Iterator[Cell]:
    start = 0
    for ruling in _RULING.finditer(cell.text):
        yield cell.part(start, ruling.start())
        start = ruling.end()
    yield cell.part(start)


def _by_column(rows: list[list[Cell]]) -> Iterator[list[Cell]]:
    """Where running text is set in columns, one column after the other."""
    starts = Counter(round(cell.left / 4) for row in rows for cell in row[1:] if len(cell.text) >= _PROSE)
    if not starts:
        yield from rows
        return
    gutter = starts.most_common(1)[0][0] * 4 - 6
    left, right = min(row[0].left for row in rows), max(row[-1].right for row in rows)
    is_central = abs(gutter - (left + right) / 2) < (right - left) / 20
    for is_across, group in groupby(rows, lambda row: any(cell.left < gutter < cell.right for cell in row)):
        band = list(group)
        sides = [[cell for row in band for cell in row if (cell.left < gutter) == first] for first in (True, False)]
        fewer, more = sorted(map(_lines_of_prose, sides))
        if not is_across and (fewer >= _PROSE_LINES or (is_central and fewer and more >= 2 * _PROSE_LINES)):
            for side in sides:
                yield from _by_column(_rows(side))
        else:
            yield from band


def _lines_of_prose(cells: Sequence[Cell]) -> int:
    """Long lines that end a sentence or go on with one. A column of labels or of chemicals has few such."""
    long = [cell.text for cell in cells if len(cell.text) >= _PROSE]
    return sum(text.count(" ") >= 6 and (text[0].islower() or text[-1] == ".") for text in long)


def _whole_figures(cells: list[Cell]) -> list[Cell]:
    """A range is one value, though its ends may be set in columns of their own: "≥ 2 | - < 7"."""
    whole: list[Cell] = []
    for cell in cells:
        last = whole[-1].text if whole else ""
        if (_ENDS_HALFWAY.search(last) and (last == ":" or re.match(r"[<≤]?=? ?\.?\d|[<≤]$", cell.text))) or (
            _ENDS_IN_A_NUMBER.search(last) and _STARTS_HALFWAY.match(cell.text) and _goes_on(cell, cells)
        ):
            whole[-1].extend(cell)
        else:
            whole.append(cell)
    return whole


def _goes_on(cell: Cell, cells: list[Cell]) -> bool:
    """A dash with no number after it is an empty cell."""
    following = cells[cells.index(cell) + 1 :]
    return cell.text != "-" or bool(following and re.fullmatch(r"[<≤]?=? ?[\d.,]+ ?%?", following[0].text))


def _with_margins(lines: list[Line]) -> list[Line]:
    outermost: list[Line] = []
    for _, group in groupby(lines, lambda line: line.page):
        page = sorted(group, key=lambda line: line.middle)
        outermost += page[:_MARGIN_LINES] + page[_MARGIN_LINES:][-_MARGIN_LINES:]
    pages: dict[tuple[str, int], set[int]] = {}
    for line in outermost:
        pages.setdefault(_likeness(line), set()).add(line.page)
    repeated = {id(line) for line in outermost if len(pages[_likeness(line)]) > 1}
    return [line._replace(is_margin=id(line) in repeated) for line in lines]


def _likeness(line: Line) -> tuple[str, int]:
    """Its words and its height on the page. Only a page's number may differ."""
    return re.sub(r"(?i)(page|sheet)\W*\d+|\d+ ?(?:/|of) ?\d+$|^\d+$", "", line.text), round(line.middle / 10)
