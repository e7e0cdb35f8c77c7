"""A sheet's ingredients: the rows of its composition table, and those that only another table gives a share."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import NamedTuple

from readers.cas import cas_number
from readers.datasheets.pages import Cell, Line, place_of
from readers.datasheets.sections import COMPOSITION, FIRST_AID, REGULATIONS, Section
from readers.datasheets.sheet import Listed
from readers.datasheets.tables import SECRET, Share, Table, as_typed, cas_numbers, shares_on, tables_in
from readers.figures import read_figure
from rulebook.chemistry.chemicals import classify

_NOT_A_NAME = re.compile(
    r"\W*(?:c\.?a\.?s|ec|einecs|reach|index|ghs|rtecs|osha|acgih|twa|stel|n[./]?[ade]|none|no data|yes|no)\b"
    r"|GHS\d|[HR]\d\d|[\d\W]+$|[xyn]$|.*\b(?:flam|tox|irrit|sens|carc)\.|.*\d ?(?:ppm|mg)"
    r"|.*:$|.*\bnone$|telephone|.* (?:is|are|should) ",
    re.IGNORECASE,
)
_NAME_LABEL = re.compile(r"^(?:ingred\w* |chemical )?name ?: ?|^\d\d?\. |^[*:] ?|\W*\bcas\b\W*(?:no|number)?\W*$", re.I)
_A_CLASS = re.compile(r"compounds?\b|ethers\b|polycyclic", re.IGNORECASE)
_IN_REGULATIONS = "It is listed only among the regulations: check that the figure is its share."
_ELSEWHERE = "It is not in the composition section: check that the figure is its share."
_NO_NUMBER = "Not given"
_LINES_APART = 6  # the most that a share stands from its CAS number


class Ingredients(NamedTuple):
    rows: list[Listed]
    warnings: list[str]
    is_several: bool = False  # the file holds more than one product's sheet


@dataclass
class _Row:
    at: int  # among its table's lines
    number: Cell | None
    shares: list[Share] = field(default_factory=list)
    shares_at: int = 0


def ingredients_of(sections: Sequence[Section]) -> Ingredients:
    lists, warnings = [], []
    for section in (each for each in sections if each.kind == COMPOSITION):
        tables = [_read(table, strictly=False) for table in tables_in(_body(section))]
        lists.append(_once_each([row for rows, _ in tables for row in rows]))
        if any(is_family for _, is_family in tables):
            warnings = ["The sheet gives shares for several products, side by side. Type those of yours."]
            lists[-1] = [row._replace(wt_pct="") for row in lists[-1]]
    numbers = {frozenset(row.cas for row in rows if row.wt_pct) for rows in lists} - {frozenset()}
    is_several = any(not (one <= other or other <= one) for one in numbers for other in numbers)
    # A second sheet whose list was not found may be another product's too.
    kinds = [kind for kind, _ in groupby(each.kind for each in sections if each.kind in (FIRST_AID, REGULATIONS))]
    sheets = 1 + list(pairwise(kinds)).count((REGULATIONS, FIRST_AID))
    is_several = is_several or sheets > max(sum(any(row.wt_pct for row in rows) for rows in lists), 1)
    rows = [row for each in lists for row in each]
    rows = rows if is_several else _once_each(rows)
    rows += _only_elsewhere(sections, rows)
    rows = [row._replace(note=_note(row) or row.note) for row in rows]
    return Ingredients(rows, warnings, is_several)


def unlisted(lines: Sequence[Line], rows: Sequence[Listed]) -> list[Listed]:
    """Each valid CAS number of the sheet that the rows lack. HAPs come first."""
    found: dict[str, Listed] = {}
    for line in lines:
        for cell in cas_numbers(line):
            if (cas := cas_number(cell.text.replace(" ", ""))) and all(row.cas != cas for row in rows):
                name = classify(cas).name or next((each.text for each in _names(line, [cell])), "")[:60]
                note = "It is a HAP." if classify(cas).hap else ""
                found.setdefault(cas, Listed(cas, name, "", line.page, line.text, place_of([cell]), note, False))
    return sorted(found.values(), key=lambda row: not row.note)


def _body(section: Section) -> list[Line]:
    """A table's heading may be a margin too, and is kept."""
    return [
        line
        for line in section.lines
        if not (
            line.is_margin and re.search(r"(?i)page|date|product|\d", line.text) and not next(cas_numbers(line), None)
        )
    ]


def _only_elsewhere(sections: Sequence[Section], listed: list[Listed]) -> list[Listed]:
    """A HAP below the composition table's cut-off may show only among the regulations."""
    found = [
        row._replace(note=_IN_REGULATIONS if section.kind == REGULATIONS else _ELSEWHERE)
        for section in sections
        if section.kind != COMPOSITION
        for table in tables_in(_body(section))
        for row in _read(table, strictly=True)[0]
        if row.wt_pct and (cas_number(row.cas) or _A_CLASS.search(row.name))
    ]
    return [row for row in _once_each(found) if all(_key(row) != _key(other) for other in listed)]


def _key(row: Listed) -> str:
    return row.cas if row.cas[0].isdigit() else f"{row.name.casefold()} {row.wt_pct}"


def _once_each(rows: list[Listed]) -> list[Listed]:
    """A later table names the same chemicals again. Two shares of one chemical, such as two grades, both count."""
    kept: list[Listed] = []
    for row in rows:
        twins = [other for other in kept if _key(other) == _key(row)]
        if twins and row.wt_pct and not twins[0].wt_pct:
            kept[kept.index(twins[0])] = row
        elif not twins or (row.wt_pct and all(_are_two_grades(row, twin) for twin in twins)):
            kept.append(row)
    return kept


def _are_two_grades(row: Listed, twin: Listed) -> bool:
    same_table = abs(row.place.right - twin.place.right) < 40 and row.page - twin.page <= 1
    return same_table and (row.name != twin.name or row.wt_pct != twin.wt_pct)


def _note(row: Listed) -> str:
    if not cas_number(row.cas):
        return "It has no valid CAS number: say in its row whether it is a HAP."
    return "" if row.wt_pct else "Its share was not found: type it in its row."


def _read(table: Table, *, strictly: bool) -> tuple[list[Listed], bool]:
    """Its rows, and whether it has a column for each of several products. If `strictly`, no share is inferred."""
    shares = [shares_on(line, table) for line in table.lines]
    if strictly or sum(any(share.is_said for share in found) for found in shares) > 0:
        shares = [[share for share in found if share.is_said] for found in shares]
    rows = [
        _Row(at, number, shares[at], at) for at, line in enumerate(table.lines) if (number := _number(line, shares[at]))
    ]
    rows = _without_mentions(rows, table)
    if strictly:
        rows = _until_the_first_break(rows, table)
    is_family = sum(len(row.shares) > 2 for row in rows) > len(rows) / 4
    taken = {row.at for row in rows}
    spare = [at for at, found in enumerate(shares) if found and at not in taken]
    for row, at in _shares_from_other_lines(rows, spare, table):
        row.shares, row.shares_at = shares[at], at
        spare.remove(at)
    last = rows[-1].at if rows else -1
    for at in spare:
        if shares[at][0].is_said and at <= last + (_LINES_APART if shares[at][0].is_labeled else 3):
            rows.append(_Row(at, None, shares[at], at))
            last = max(last, at)
    rows.sort(key=lambda row: row.at)
    listed = [_listed(row, rows, table) for row in rows]
    return [row for row in listed if row.cas[0].isdigit() or (row.name and row.wt_pct)], is_family


def _number(line: Line, shares: list[Share]) -> Cell | None:
    """The row's CAS number, or the words that stand for one. "Substance/mixture: Mixture" is no row."""
    secrets = (cell for cell in line.cells if SECRET.fullmatch(cell.text) and (shares or len(line.cells) > 2))
    return next(cas_numbers(line), None) or next(secrets, None)


def _without_mentions(rows: list[_Row], table: Table) -> list[_Row]:
    """Where the numbers have a column, one in the running text of another column is a synonym's, and starts no row."""
    column = [row.number for row in rows if row.number and row.number in table.lines[row.at].cells and row.shares]

    def is_mentioned(row: _Row) -> bool:
        number, cells = row.number, table.lines[row.at].cells
        return bool(number and not row.shares and number not in cells and not any(map(number.overlaps, column)))

    return [row for row in rows if len(column) < 2 or not is_mentioned(row)]


def _until_the_first_break(rows: list[_Row], table: Table) -> list[_Row]:
    """Outside the composition section, what follows a table is seldom more of it."""
    kept: list[_Row] = []
    last = -1
    for row in rows:
        turned = table.lines[row.at].page != (table.lines[last].page if kept else table.page)
        if row.at - last <= (_LINES_APART if turned else 4) or any(share.is_labeled for share in row.shares):
            kept.append(row)
            last = row.at
    return kept


def _shares_from_other_lines(rows: list[_Row], spare: list[int], table: Table) -> list[tuple[_Row, int]]:
    """A table sets all its shares above their CAS numbers or all below: the side that serves more rows wins."""
    lines, starts = table.lines, [-1, *(row.at for row in rows), len(table.lines)]

    def distance(pair: tuple[_Row, int]) -> float:
        first, second = lines[pair[0].at], lines[pair[1]]
        return abs(first.middle - second.middle) / first.cells[0].height if first.page == second.page else _LINES_APART

    above, below = [], []
    for index, row in enumerate(rows):
        withheld = any(
            table.columns.nearest(cell) is table.columns.shares
            for cell in lines[row.at].cells
            if cell.text in ("*", "-") or SECRET.fullmatch(cell.text)
        )
        if not row.shares and not withheld:
            above += [(row, at) for at in spare if max(starts[index], row.at - _LINES_APART - 1) < at < row.at][-1:]
            below += [(row, at) for at in spare if row.at < at < min(starts[index + 2], row.at + _LINES_APART + 1)][:1]
    level = {id(row): (row, at) for row, at in above + below if distance((row, at)) < 0.8}
    used = [at for _, at in level.values()]
    if len(set(used)) < len(used):
        level, used = {}, []
    sides = [[(row, at) for row, at in side if id(row) not in level and at not in used] for side in (above, below)]
    return [
        *level.values(),
        *min(
            sides, key=lambda side: (-len(side), round(sum(map(distance, side)) * (1 if side is sides[0] else 1.1), 1))
        ),
    ]


def _listed(row: _Row, rows: list[_Row], table: Table) -> Listed:
    line, share_line = table.lines[row.at], table.lines[row.shares_at]
    share = _the_share(row.shares)
    printed = row.number.text if row.number else _NO_NUMBER
    cas = cas_number(printed.replace(" ", "")) or printed
    marked = [cell for cell in (row.number, share if share_line.page == line.page or not row.number else None) if cell]
    source = line.text if share_line is line else f"{line.text} … {share_line.text}"
    name = _name(row, rows, table) or classify(cas).name
    return Listed(
        cas, name[:200], as_typed(share.text) if share else "", line.page, source, place_of(marked or line.cells)
    )


def _the_share(shares: list[Share]) -> Cell | None:
    """Of separate columns for the least and the most, the most. None if several cells could be it."""
    if len(shares) == 2 and all(share.is_said for share in shares):
        return max((share.cell for share in shares), key=lambda cell: read_figure(as_typed(cell.text), "wt_pct"))
    return shares[0].cell if len(shares) == 1 else None


def _names(line: Line, taken: Sequence[Cell]) -> Iterator[Cell]:
    """What is left of each cell without the number and the share, if it could be a chemical's name."""
    for cell in line.cells:
        inside = [other for other in taken if other.overlaps(cell) and abs(other.middle - cell.middle) < 1]
        free = [not any(other.left <= left < other.right for other in inside) for left, _ in cell.edges]
        for run in re.finditer(r"1+", "".join("01"[each] for each in free)):
            part = cell.part(*run.span())
            part.text = _NAME_LABEL.sub("", part.text).strip(" :,")
            if (
                re.search(r"[A-Za-z]{2}", part.text)
                and not _NOT_A_NAME.match(part.text)
                and not SECRET.fullmatch(part.text)
            ):
                yield part


def _name(row: _Row, rows: list[_Row], table: Table) -> str:
    """It stands beside the number or the share, or else on the line above or below. A long one wraps in its column."""
    lines = table.lines
    taken = [cell for cell in (row.number, *(share.cell for share in row.shares)) if cell]
    own = {at for each in rows for at in (each.at, each.shares_at)}
    is_labeled = any(share.is_labeled for share in row.shares)
    places = [
        row.at,
        *[row.shares_at] * (not is_labeled),
        *(at for at in (row.at - 1, row.at + 1) if at not in own and row.number),
    ]
    found = ((at, cell) for at in places if 0 <= at < len(lines) for cell in _names(lines[at], taken))
    start, first = next(found, (0, None))
    if not first or (not row.number and (is_labeled or ":" in lines[row.at].text)):
        return ""
    parts = [first]
    for step in (1, -1):
        at = start + step
        at += step * (at == row.at)  # a number may be centered beside a name of two lines
        while 0 <= at < len(lines) and at not in own and lines[at].page == lines[start].page and len(parts) < 4:
            more = next((cell for cell in _names(lines[at], ()) if abs(cell.left - first.left) < 2), None)
            edge = parts[-1] if step == 1 else parts[0]
            if not more or abs(more.middle - edge.middle) > 1.3 * first.height or not _wraps(at, step, own, lines):
                break
            parts.insert(len(parts) if step == 1 else 0, more)
            at += step
    return " ".join(cell.text for cell in parts)


def _wraps(at: int, step: int, own: set[int], lines: list[Line]) -> bool:
    """A line between two rows goes on with the row above it, unless it is plainly nearer the one below."""
    up = min((lines[at].middle - lines[other].middle for other in own if at - 3 <= other < at), default=99)
    down = min((abs(lines[other].middle - lines[at].middle) for other in own if at < other <= at + 3), default=99)
    is_sentence = len(lines[at].text) > 60 and len(lines[at].cells) == 1
    return not is_sentence and (down < 0.8 * lines[at].cells[0].height < abs(up)) == (step == -1)
