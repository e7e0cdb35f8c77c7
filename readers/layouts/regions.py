"""Finding the tables on a sheet that holds several: products above the log, or beside it, or a summary below."""

import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from readers import totals_and_notes
from readers.dates import month_alone
from readers.headings import Headings
from readers.layouts.layout import is_figure
from readers.sheets import ROWS_SEARCHED, Sheet, column_letter, own_text, shown_text

_MOST_ROWS = 20_000  # a longer sheet is one log
_COMPONENT = re.compile(r"(?i)catalyst|hardener|activator|thinner|reducer|part [bc]")

_Rows = list[list[str]]


def tables_on(sheet: Sheet, vocabularies: Sequence[Headings], holds: Callable[[Sheet], object]) -> list[Sheet]:
    """Each table as a sheet of its own, with the rest blanked so that rows and columns keep their numbers.

    `holds` says what a table is. Tables of one sort that follow each other stay together, under their shared titles.
    """
    if sheet.size > _MOST_ROWS:
        return [sheet]
    rows = list(sheet.rows())
    if turned := _products_in_columns(rows, vocabularies):
        products, log = turned
        listed = replace(sheet, rows=partial(_copied, products), corner="its top, read by columns")
        return [
            listed,
            *[replace(sheet, rows=partial(_copied, log))] * any(map(is_figure, _texts([*itertools.chain(*log)]))),
        ]
    found = [table for side in _sides(rows, vocabularies) for table in _stacked(sheet, side, vocabularies, holds)]
    if len(found) < 2:
        return [sheet]
    return [replace(sheet, rows=partial(_copied, table), corner=_corner(table, top)) for top, table in found]


def _products_in_columns(rows: _Rows, vocabularies: Sequence[Headings]) -> tuple[_Rows, _Rows] | None:
    """Where each product has a column, with its figures under its name: those turned into rows, and the log below."""
    of_logs, of_products = vocabularies
    labels = [_texts(cells[:2])[:1] for cells in rows[:ROWS_SEARCHED]]
    meanings = [of_products.meaning(label[0]) if label else None for label in labels]
    own = [at for at, m in enumerate(meanings) if m and m.columns != ("material",) and len(_texts(rows[at])) > 1]
    figures = [at for at in own if any(map(is_figure, _texts(rows[at])[1:]))]
    said = {meaning.columns[0] for at in figures if (meaning := meanings[at])}
    if len(figures) < 2 or not any(name.startswith(("density", "voc_")) for name in said):
        return None
    own = [at for at in own if at <= figures[0] + len(own)]
    near = (
        at
        for at in (*range(own[0] - 1, own[0] - 3, -1), own[-1] + 1)
        if 0 <= at < len(rows) and len(_texts(rows[at])) > 1
    )
    top = next((at for at in near if sum(map(is_figure, _texts(rows[at]))) * 2 < len(_texts(rows[at]))), None)
    if top is None or (
        any(map(of_products.meaning, _texts(rows[top])[2:]))
        and len(_texts(rows[top])) > 2
        and all(map(of_products.meaning, _texts(rows[top])[1:3]))
    ):
        return None
    side = next(place for place, cell in enumerate(rows[figures[0]]) if own_text(cell))
    names = [shown_text(cell) for cell in rows[top]]
    turned = [["Product", *(rows[at][side] for at in own)]]
    for place, name in enumerate(names[side + 1 :], side + 1):
        cells = [rows[at][place] if place < len(rows[at]) else "" for at in own]
        turned += [[]] * (place - len(turned)) + [[name, *cells] if any(cells) else []]
    log = [[] if at in own else list(cells) for at, cells in enumerate(rows)]
    log[top][side] = "" if of_products.meaning(names[side]) else names[side]
    below = next((at for at in range(max(own[-1], top) + 1, len(rows)) if len(_texts(rows[at])) > 1), top)
    if (
        below != top
        and (meaning := of_logs.meaning(shown_text(rows[below][side])))
        and meaning.columns[0] in ("date", "month")
    ):
        pairs = itertools.zip_longest(log[top], rows[below], fillvalue="")
        log[top], log[below] = (
            [],
            [text if at <= side or text == name else f"{name} {text}".strip() for at, (name, text) in enumerate(pairs)],
        )
    return turned, log


def _copied(rows: _Rows) -> Iterator[list[str]]:
    return map(list, rows)


def _corner(rows: _Rows, top: int) -> str:
    number, cells = next((row for row in enumerate(rows, 1) if row[0] > top and any(row[1])), (1, ["."]))
    return f"{column_letter(next(place for place, cell in enumerate(cells) if cell))}{number}"


def _texts(cells: list[str]) -> list[str]:
    return [text for cell in cells if (text := own_text(cell))]


def _is_heading(cells: list[str], vocabularies: Sequence[Headings]) -> bool:
    texts = _texts(cells)
    if len(texts) < 2 or any(is_figure(text) and not month_alone(text) for text in texts[:3]) or ":" in texts[0]:
        return False
    products = vocabularies[0].names.get("material", {})
    named = [text for text in texts if any(each.meaning(text) for each in vocabularies)]
    if texts[0].casefold() in products or (texts[0][:1].isdigit() and not month_alone(texts[0])):
        return False
    others = [t for t in texts if month_alone(t) or totals_and_notes.is_calculation(t) or t.casefold() in products]
    return len({*named, *others}) >= max(2, len(set(texts)) / 3) and (bool(named) or len(others) > 2)


def _sides(rows: _Rows, vocabularies: Sequence[Headings]) -> list[_Rows]:
    """A blank column parts two tables if the one on its right has a name or a date of its own."""
    top = next((index for index, cells in enumerate(rows) if _is_heading(cells, vocabularies)), len(rows))
    used = sorted({place for cells in rows[top:] for place, cell in enumerate(cells) if own_text(cell)})
    starts = [after for before, after in itertools.pairwise(used) if after - before > 1]
    edges = [0]
    for start, end in itertools.pairwise([*starts, max(used, default=0) + 1]):
        above = [cells[start:end] for cells in rows[max(top - 1, 0) : top + 12]]
        heading = next((cells for cells in above if _is_heading(cells, vocabularies)), [])
        meanings = {m.columns[0] for text in _texts(heading) if (m := vocabularies[0].meaning(text))}
        is_component = any(_COMPONENT.search(text) for cells in above[:2] for text in _texts(cells)[:1])
        if meanings & {"material", "date", "month"} and not is_component:
            edges.append(start)
    if len(edges) == 1:
        return [rows]
    sides = []
    for start, end in itertools.pairwise([*edges, used[-1] + 1]):
        side = [[""] * start + cells[start:end] for cells in rows]
        for index in range(top):  # a title over both
            side[index] = side[index] if any(side[index]) or len(_texts(rows[index])) > 1 or index else rows[index]
        sides.append(side)
    return sides


def _stacked(
    sheet: Sheet, rows: _Rows, vocabularies: Sequence[Headings], holds: Callable[[Sheet], object]
) -> list[tuple[int, _Rows]]:
    """Each table, with the index at which its own rows start."""
    starts, first, has_records = [0], -1, False
    for index, cells in enumerate(rows):
        is_apart = index and len(_texts(rows[index - 1])) <= 1
        if (first < 0 or (has_records and is_apart)) and _is_heading(cells, vocabularies):
            if first >= 0:
                starts.append(_start_of_titles(rows, index))
            first, has_records = index if first < 0 else first, False
        else:
            has_records |= first >= 0 and any(map(is_figure, _texts(cells)))
    # The sheet's first title is for all its tables. One just over the first heading may be for that table alone.
    shared = max(_start_of_titles(rows, first), 0) if first > 0 else 0

    def table(start: int, end: int) -> _Rows:
        return [cells if index >= start or index < shared else [] for index, cells in enumerate(rows[:end])]

    spans: list[tuple[int, int, object]] = []
    for start, end in itertools.pairwise([*starts, len(rows)]):
        sort = holds(replace(sheet, rows=partial(_copied, table(start, end)))) if len(starts) > 1 else None
        if spans and sort and spans[-1][2] == sort:
            start = spans.pop()[0]
        spans.append((start, end, sort))
    return [(start, table(start, end)) for start, end, _ in spans]


def _start_of_titles(rows: _Rows, heading: int) -> int:
    """The titles of a table are the lone texts over its heading, as far as a blank row that is not just above it."""
    start = heading - (heading > 0 and not any(rows[heading - 1]))
    while start and len(texts := _texts(rows[start - 1])) == 1 and not is_figure(texts[0]):
        start -= 1
    return start if any(map(any, rows[start:heading])) else heading
