"""The composition table of a safety data sheet."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from readers.cas import cas_number
from readers.datasheets.pages import Cell, Line
from readers.figures import read_figure
from readers.problems import Unreadable

_NUMBERED = r"\W*(?:section\W*)?(?:(?:\d\d?(?:\.\d)?|[ivx]+)\b\W*)?"
_OPENS = re.compile(
    rf"{_NUMBERED}(?:(?:chemical |product )?composition|(?:hazardous |volatile )?(?:ingredients|components)\W*$"
    r"|information on (?:hazardous )?ingredients|hazardous ingredients)",
    re.IGNORECASE,
)
_CLOSES = re.compile(
    rf"\W*section\W*(?![23]\b)\d|{_NUMBERED}(?:first.aid|hazards? identification|physical (?:data|and)|fire.fighting"
    r"|exposure controls|health hazard|volatile organic compounds)",
    re.IGNORECASE,
)
_REGULATIONS = re.compile(rf"{_NUMBERED}regulatory information\W*$", re.IGNORECASE)
_CAS = re.compile(r"(?<![\d-])\d{2,7} ?- ?\d\d ?- ?\d(?![\d-])")
_SECRET = re.compile(r"(?:trade secret|proprietary|confidential|cbi|mixture|not available)\W*", re.IGNORECASE)
_END = r"(?:[<>]=?|[≤≥])? ?\d{1,3}(?:[.,]\d+)?(?: ?%)?"
_SHARE = rf"{_END}(?: ?(?:-|to) ?{_END})?"
_SHARE_CELL = re.compile(
    rf"(?:(?:concentration|weight|percent|fraction by w)[^:]*: ?)?({_SHARE})[ *%]*(?:\(?w/w\)?|trade secret\W*)?",
    re.IGNORECASE,
)
_SHARE_AFTER = re.compile(rf"\W??\s*({_SHARE})(?![\w.,-])(?! ?(?:ppm|mg|mm))")
_SHARE_BEFORE = re.compile(rf"(?:^|\s)({_SHARE})[ *]*$")
_SHARE_HEADING = re.compile(r"%|percent|conc|weight|\bwt\b|amount|content|\bm(?:in|ax)\b", re.IGNORECASE)
_ANOTHER_HEADING = re.compile(r"\bvol(?:ume)?\b|v/v|threshold|minimis|limit", re.IGNORECASE)
_NOT_A_NAME = re.compile(
    r"\W*(?:cas|ec|einecs|reach|index|ghs)\b|GHS\d|H\d{3}|[\d\W]+$|[yn]$|.*\b(?:flam|tox|irrit|sens|carc)\.",
    re.IGNORECASE,
)
_NO_NUMBER = "Not given"
_ROW_HEIGHTS = 2.6  # how far a row's cells may lie above or below its CAS number


class Listed(NamedTuple):
    cas: str
    name: str
    wt_pct: str  # as printed; blank if it was not found
    page: int
    source: str
    elsewhere: bool = False  # than in the composition table

    @property
    def doubt(self) -> str:
        if not cas_number(self.cas):
            return "It has no valid CAS number: say in its row whether it is a HAP."
        if self.elsewhere:
            return "It is listed only among the regulations: check that the figure is its share."
        return "" if self.wt_pct else "Its share was not found: type it in its row."


def ingredient_proposals(lines: Sequence[Line]) -> list[Listed]:
    """Other sections name chemicals too, with exposure limits and reporting thresholds that are not shares."""
    found: list[Listed] = []
    for section in _sections(lines):
        earlier = {row.cas for row in found}
        found += [row for row in _rows(section) if row.cas not in earlier]
    for table in _regulatory_tables(lines):  # a HAP below the composition table's cut-off may show only there
        for row in _rows(table, headed=True):
            if row.wt_pct and cas_number(row.cas) and row.cas not in {other.cas for other in found}:
                found.append(row._replace(elsewhere=True))
    return found


def _regulatory_tables(lines: Sequence[Line]) -> Iterator[list[Line]]:
    """Each from its heading to the first break in its CAS numbers."""
    start = max((at for at, line in enumerate(lines) if _REGULATIONS.match(line.text)), default=len(lines))
    for at in range(start, len(lines)):
        if re.search(r"\bCAS\b", lines[at].text) and not _CAS.search(lines[at].text):
            yield [lines[at], *takewhile(lambda line: _CAS.search(line.text), lines[at + 1 :])]


def _sections(lines: Sequence[Line]) -> Iterator[list[Line]]:
    section: list[Line] | None = None
    for line in lines:
        if _OPENS.match(line.text) and not _CAS.search(line.text):
            section = section or []
        elif section is not None and _CLOSES.match(line.text):
            yield section
            section = None
        if section is not None:
            section.append(line)
    if section:
        yield section


def _rows(section: list[Line], *, headed: bool = False) -> Iterator[Listed]:
    # "Substance/mixture: Mixture" stands above the table, and is no row of it.
    anchors = [
        (line, cell) for line in section if (cell := _anchor(line)) and (len(line.cells) > 2 or _CAS.search(cell.text))
    ]
    if not anchors:
        return
    top = [cell for line in section[: section.index(anchors[0][0])][-4:] for cell in line.cells if len(cell.text) < 40]
    others = [cell for cell in top if _ANOTHER_HEADING.search(cell.text)]
    headings = [cell for cell in top if _SHARE_HEADING.search(cell.text) and not any(map(cell.overlaps, others))]
    if headed and not headings:
        return
    titles = {cell.text for cell in (*headings, *others)}  # they come again on each page
    loose = [line for line in section if not _anchor(line) and titles.isdisjoint(cell.text for cell in line.cells)]
    shares = {id(line): _share(line.cells, headings, others) for line in loose}
    first_line, first = anchors[0]
    # Some sheets put the number on a line of its own, under the name.
    is_under = len(first_line.cells) == 1 and any(shares[id(line)] for line in loose if _is_just_above(line, first))
    for line, anchor in anchors:
        near = [other for other in loose if _nearest(other, anchors, below=is_under) is anchor]
        near.sort(key=lambda other: abs(other.cells[0].middle - anchor.middle))
        number = _CAS.search(anchor.text)
        before, after = (anchor.text[: number.start()], anchor.text[number.end() :]) if number else ("", "")
        share = _share([cell for cell in line.cells if cell is not anchor], headings, others)
        beside = _SHARE_AFTER.match(after) or _SHARE_BEFORE.search(before)
        if not share and beside and _readable(beside[1]):
            share, before = beside[1], _SHARE_BEFORE.sub("", before)
        source = line.text
        for other in near if not share else ():
            if share := shares[id(other)]:
                source, shares[id(other)] = f"{source} … {other.text}", ""
                break
        near = [other for other in near if not shares[id(other)]]
        if number or share:
            cas = number[0].replace(" ", "") if number else anchor.text
            name = _name(line, anchor, near, before or _SHARE_AFTER.sub("", after))
            yield Listed(cas_number(cas) or cas, name[:200], share, line.page, source)
    columns = [cell for line, _ in anchors for cell in line.cells]
    for line in loose if headings else ():
        start = line.cells[0]
        is_row = any(abs(start.left - cell.left) < 2 for cell in columns) and not re.search(
            ":|^page", line.text.lower()
        )
        if shares[id(line)] and is_row and not _NOT_A_NAME.match(start.text):
            yield Listed(_NO_NUMBER, start.text[:200], shares[id(line)], line.page, line.text)


def _is_just_above(line: Line, cell: Cell) -> bool:
    return 0 < cell.middle - line.cells[0].middle < _ROW_HEIGHTS * cell.height


def _name(line: Line, anchor: Cell, near: list[Line], around_the_number: str) -> str:
    """A long name wraps in its column."""
    cells = [cell for each in (line, *near) for cell in each.cells if cell is not anchor]
    names = [cell for cell in cells if not _NOT_A_NAME.match(cell.text) and not _SHARE_CELL.fullmatch(cell.text)]
    own = around_the_number.strip(" :,")
    if own and not _NOT_A_NAME.match(own):
        return own
    column = [cell for cell in names if abs(cell.left - names[0].left) < 2]
    column = [
        cell for cell in column if not cell.overlaps(anchor) or (len(line.cells) == 1 and cell.middle < anchor.middle)
    ]
    return " ".join(cell.text for cell in sorted(column, key=lambda cell: cell.middle))


def _anchor(line: Line) -> Cell | None:
    """The cell with the row's CAS number, or with the words that stand for one."""
    numbered = next((cell for cell in line.cells if _CAS.search(cell.text)), None)
    return numbered or next((cell for cell in line.cells[1:] if _SECRET.fullmatch(cell.text)), None)


def _nearest(line: Line, anchors: list[tuple[Line, Cell]], *, below: bool) -> Cell | None:
    middle = line.cells[0].middle
    cells = [cell for own, cell in anchors if own.page == line.page and (cell.middle > middle or not below)]
    nearest = min(cells, key=lambda cell: abs(cell.middle - middle), default=None)
    return nearest if nearest and abs(nearest.middle - middle) < _ROW_HEIGHTS * nearest.height else None


def _share(cells: list[Cell], headings: list[Cell], others: list[Cell]) -> str:
    """Of separate columns for the least and the most, the most. Blank if several cells could be it."""
    cells = [cell for cell in cells if not any(map(cell.overlaps, others))]
    shares = [(cell, found[1]) for cell in cells if (found := _SHARE_CELL.fullmatch(cell.text)) and _readable(found[1])]
    headed = [text for cell, text in shares if any(map(cell.overlaps, headings))]
    if headed:
        return max(headed, key=lambda text: read_figure(text, "wt_pct"))
    if any(cell.overlaps(heading) for cell in cells for heading in headings):
        return ""  # its own column holds something else, so another number on the line is not it
    return shares[0][1] if len(shares) == 1 else ""


def _readable(share: str) -> bool:
    try:
        read_figure(share, "wt_pct")
    except Unreadable:
        return False
    return True
