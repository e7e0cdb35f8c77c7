"""Tables of chemicals: their headings, their columns, and the CAS number and shares on each line."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from readers.cas import cas_number
from readers.datasheets.pages import Cell, Line
from readers.figures import read_figure
from readers.problems import Unreadable


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


_CAS = re.compile(r"(?<![\d-])(?<!\d[.,])\d{2,9} ?- ?\d\d ?- ?\d(?![\d-]|[.,]\d)")
_CAS_WITH_GAPS = re.compile(r"(?<![\d-])\d[\d ]{1,10}- ?\d ?\d ?- ?\d(?![\d-])")
SECRET = _words(r"(?:trade secret|proprietary|confidential|cbi|mixture|not available|not assigned)\W*")
_END = r"(?:(?:[<>]=?|[≤≥]) ?)?(?:\d{1,3}(?:[.,]\d+)?|\.\d+)(?: ?%)?"
_SHARE = _words(
    rf"(?<![^\s:(])(?>{_END}(?: ?(?:-|to) ?{_END})?)(?=[\s*;)]|,? |$|wt|w/w)"
    r"(?! ?(?:-|ppm|pp?b|mg|mm|g/|lb|kg|°|f\b|micron|[µμu]m|hour|hr|min\b|@|\(mm))"
)
_LABEL = _words(
    r"(?:concentration|weight percent|(?:%|pct|percent|fraction) by (?:wt|weight)|(?:wt|weight)\W{0,2}%"
    r"|percent(?:age)?)"
    r"(?: range| \(\W*\w*\W*\w*\W*\))?[ .]*[:=]? ?$"
)
_AFTER_A_SHARE = _words(r"[ *%]*(?:\(?(?:w/w|wt|by w\w+)\)? ?%?|trade secret\W*)?")
_A_LIMIT = _words(r" (?:[\d.]+ ?(?:ppm|mg)|n[./]?[ade]\b|not |none)")
_CAS_HEADING = _words(r"\bc\.?a\.?s\b\.?(?:[ -]?(?:no\b|number|#|rn\b))?|identifiers?")
_SHARE_HEADING = _words(
    r"(?:(?:%|percent\w*|pct|\bconc\w*|\bweight\b|\bwei\w+t\b|\bwg?t\b|\bamount|\bcontent\b|\brange\b|\bm(?:in|ax)\b"
    r"|proportion|w/w|quantity)(?:\W|by\b|less than|range|\bopt)*)+"
)
_BY_WEIGHT = _words(r"weight|\bwg?t\b|w/w")
_ANOTHER_QUANTITY = _words(
    r"\bvol(?:ume|\b)|v/v|thresh|minimis|limit|element|pressure|\b(?:tlv|pel|twa|stel|osha|acgih|lel|uel|rq)\b"
    r"|factor|\bl[cd] ?50|molecular|reportable|\bv\.?p\b"
)
_ANOTHER_PERCENTAGE = _words(r"vol|v/v|%|thresh|minimis|limit")
_EXPOSURE_LIMIT = _words(r"tlv|pel|twa|stel|osha|acgih")  # never a percentage, so one beside it is another column
_HEADING_LINES, _LONGEST_HEADING = 4, 45


class Columns(NamedTuple):
    shares: list[Cell]
    others: list[Cell]  # of quantities that are not shares by weight
    rest: list[Cell]
    titles: list[Cell]  # the line with the most of them

    def nearest(self, cell: Cell) -> list[Cell] | None:
        """The group of headings that a cell stands under."""
        distances = [
            (max(cell.left, heading.left) - min(cell.right, heading.right), order)
            for order, group in enumerate(self[:3])
            for heading in group
        ]
        if any(gap < 0 and order == 0 for gap, order in distances) and not any(map(cell.overlaps, self.others)):
            return self.shares
        return self[min(distances)[1]] if distances and min(distances)[0] < 4 * cell.height else None


class Table(NamedTuple):
    columns: Columns
    page: int  # of its heading
    lines: list[Line]


class Share(NamedTuple):
    cell: Cell
    is_said: bool  # to be a share, by a label or by its column's heading
    is_labeled: bool = False


def cas_numbers(line: Line) -> Iterator[Cell]:
    """A scanner may put gaps in a number. They are closed only if that mends its check digit."""
    for cell in line.cells:
        gapped = [found for found in _CAS_WITH_GAPS.finditer(cell.text) if cas_number(found[0].replace(" ", ""))]
        for found in _CAS.finditer(cell.text):
            whole = next((each for each in gapped if each.end() == found.end()), None)
            gapped = [each for each in gapped if each is not whole]
            is_valid = cas_number(found[0].replace(" ", ""))
            if whole and (not is_valid or re.match(r"0\d", whole[0])):
                yield cell.part(*whole.span())
            elif is_valid or " " not in found[0]:
                yield cell.part(*found.span())
        yield from (cell.part(*found.span()) for found in gapped)


def tables_in(lines: Sequence[Line]) -> Iterator[Table]:
    """A table runs from its heading to the next table's. The first may have none."""
    heading: list[Line] = []
    body: list[Line] = []
    for line in lines:
        if not _is_heading(line):
            body.append(line)
            continue
        if any(next(cas_numbers(each), None) for each in body) or len(body) >= _HEADING_LINES:
            yield _table(heading, body)
            heading = []
        elif heading and _names_cas(line) and any(map(_names_cas, heading)):
            heading = []
        heading += [*(each for each in body[-2:] if _may_head(each) and _is_close(each, line)), line]
        body = []
    yield _table(heading, body)


def _names_cas(line: Line) -> bool:
    return any(_CAS_HEADING.search(cell.text) for cell in line.cells)


def _is_heading(line: Line) -> bool:
    if not _may_head(line):
        return False
    shared = any(_SHARE_HEADING.search(cell.text) and len(cell.text) < _LONGEST_HEADING for cell in line.cells)
    if len(line.cells) == 1:
        return _names_cas(line) and bool(_SHARE_HEADING.search(line.text))
    return (_names_cas(line) or shared) and not any(SECRET.fullmatch(cell.text) for cell in line.cells[1:2])


def _may_head(line: Line) -> bool:
    """It has no figures, and is no sentence."""
    figures = any(
        _LABEL.search(cell.text[: found.start()].strip()) or not cell.text[: found.start()].strip(": ")
        for cell in line.cells
        for found in _SHARE.finditer(cell.text)
    )
    return not (figures or next(cas_numbers(line), None) or re.search(r" (?:the|is|are|this|of a) ", line.text))


def _is_a_caption(line: Line) -> bool:
    return len(line.cells) == 1 and len(line.text) > _LONGEST_HEADING and not _names_cas(line)


def _is_close(first: Line, second: Line) -> bool:
    return first.page == second.page and abs(first.middle - second.middle) < 2.6 * first.cells[0].height


def _table(heading: list[Line], body: list[Line]) -> Table:
    """A heading may go on under its first line: "% by", and then "Volume"."""
    heading = [line for line in heading[-_HEADING_LINES:] if not _is_a_caption(line)]
    below = [line for line in body[:2] if heading and _may_head(line) and _is_close(heading[-1], line)]
    shares, others, rest = [], [], []
    for cell in (cell for line in heading for cell in line.cells):
        named = [cell.part(*found.span()) for found in _SHARE_HEADING.finditer(cell.text)]
        limits = [cell.part(*found.span()) for found in _ANOTHER_QUANTITY.finditer(cell.text)]
        numbers = [cell.part(*found.span()) for found in _CAS_HEADING.finditer(cell.text)]
        is_several = bool(numbers) or (_BY_WEIGHT.search(cell.text) and not re.search(r"(?i)molecular", cell.text))
        is_several = is_several or any(_EXPOSURE_LIMIT.fullmatch(each.text) for each in limits)
        if limits and not (is_several and (named or numbers)):
            others.append(cell)
        else:
            shares += named
            others += limits
            rest += numbers or ([] if named else [cell])
    others += [
        cell for line in below for cell in line.cells if _ANOTHER_QUANTITY.search(cell.text) and len(cell.text) < 20
    ]
    stacked = [cell for cell in shares if not _BY_WEIGHT.search(cell.text) and any(map(cell.overlaps, others))]
    titles = max((line.cells for line in heading), key=len, default=[])
    columns = Columns([cell for cell in shares if cell not in stacked], others + stacked, rest, titles)
    return Table(columns, heading[-1].page if heading else 0, body)


def shares_on(line: Line, table: Table) -> list[Share]:
    """The numbers on a line that could be a share by weight. If any is said to be one, only those."""
    columns, numbers = table.columns, list(cas_numbers(line))
    found = []
    for index, cell in enumerate(line.cells):
        for match in _SHARE.finditer(cell.text):
            part = cell.part(*match.span())
            if any(map(part.overlaps, numbers)) or not _is_percentage(part.text):
                continue
            before, after = cell.text[: match.start()], cell.text[match.end() :]
            if _LABEL.search(before.strip() or (line.cells[index - 1].text if index else "")):
                found.append(Share(part, True, True))
                continue
            by_number = any(
                abs(gap) < part.height for n in numbers for gap in (part.left - n.right, n.left - part.right)
            )
            alone = not before and bool(_AFTER_A_SHARE.fullmatch(after) or _A_LIMIT.match(after))
            group = columns.nearest(_under_its_title(part, index, line, table))
            ends_a_name = (
                not after and not re.search(r"[\d.] ?$|-$", before) and any(map(part.overlaps, columns.shares))
            )
            starts_a_name = not before and part.text.endswith("%") and bool(numbers)
            if group is columns.shares and (alone or by_number or ends_a_name or starts_a_name):
                found.append(Share(part, True))
            elif (alone or by_number) and _may_be_a_share(part, group, columns):
                found.append(Share(part, False))
    return [share for share in found if share.is_said] or found


def _may_be_a_share(part: Cell, group: list[Cell] | None, columns: Columns) -> bool:
    """Though no heading over it says so. A bare number in a table with no column of shares may be a vapor pressure."""
    if group is columns.others:
        return "%" in part.text and not any(_ANOTHER_PERCENTAGE.search(cell.text) for cell in columns.others)
    return bool(columns.shares or re.search(r"[%<≤-]|to", part.text))


def _under_its_title(part: Cell, index: int, line: Line, table: Table) -> Cell:
    """On a later page the columns may have other widths, so a full row goes by the order of its cells."""
    titles = table.columns.titles
    return titles[index] if line.page != table.page and len(line.cells) == len(titles) else part


def _is_percentage(text: str) -> bool:
    try:
        read_figure(as_typed(text), "wt_pct")
    except Unreadable:
        return False
    return True


def as_typed(share: str) -> str:
    """No share runs into thousands, so its comma is a decimal mark."""
    return share.replace(",", ".")
