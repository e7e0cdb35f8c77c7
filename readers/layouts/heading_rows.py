"""Finding the row or rows that head a table."""

import itertools
import re
from collections.abc import Sequence

from readers.headings import Headings
from readers.layouts.across import columns_across
from readers.layouts.layout import Layout
from readers.sheets import FROM_LEFT, Numbered, own_text, shown_text

_WEEKDAY = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?|[mtwrfs]|mo|tu|we|th|fr|sa|su", re.IGNORECASE)


def find_layout(rows: Sequence[Numbered], headings: Headings, *, at: int = 0) -> Layout | None:
    """The first row that heads the table well enough, or the row numbered `at`."""
    layout = _best_heading(rows, headings, at)
    if layout:
        above = next((cells for number, cells in rows if number == layout.first_row - 1), [])
        layout.stacks = _stacks([above] * _names_groups(above, layout) + layout.cells, len(layout.headings))
        layout.sample = [row for row in rows if row[0] > layout.last_row]
    return layout


def _names_groups(cells: list[str], layout: Layout) -> bool:
    """Whether the row above a heading names groups of its columns, and is no title."""
    filled = [place for place, cell in enumerate(cells) if own_text(cell)]
    first = next((place for place, heading in enumerate(layout.headings) if heading), 0)
    return bool(filled) and filled[-1] > first and not any(":" in cells[place] for place in filled)


def _stacks(rows: list[list[str]], width: int) -> list[list[str]]:
    """The texts over each column, from the top. A group's name that is not merged holds until the next one."""
    stacks: list[list[str]] = [[] for _ in range(width)]
    for cells, below in zip(rows, [*rows[1:], []], strict=True):
        is_merged, group = any(cell.startswith(FROM_LEFT) for cell in cells), ""
        for place in range(width):
            text = shown_text(cells[place]) if place < len(cells) else ""
            group = text or ("" if is_merged or place >= len(below) or not own_text(below[place]) else group)
            if group and group not in stacks[place]:
                stacks[place].append(group)
    return stacks


def _best_heading(rows: Sequence[Numbered], headings: Headings, at: int) -> Layout | None:
    needed = headings.required
    if rows and not at:
        first = _layout_at(rows[:3], headings)
        is_title = len(first.cells) > 1 and _layout_at(rows[1:4], headings).score >= first.score
        if len(first.meanings) == len(first.headings) > 2 and needed <= first.found and not is_title:
            return first
    candidates = [
        _layout_at(rows[index : index + 3], headings)
        for index, (number, cells) in enumerate(rows)
        if (number == at if at else any(cells))
    ]
    if at or not candidates:
        return next(iter(candidates), None)
    best = max(candidate.score for candidate in candidates)
    most = max(len(candidate.found & needed) for candidate in candidates)
    good = [c for c in candidates if c.score and c.score >= best * 0.6 and len(c.found & needed) >= min(most, 3)]
    good = good or [candidate for candidate in candidates if candidate.score == best > 0]
    if not good:
        return None
    # A row of group names can pass for the top of a heading, but it adds nothing to the row below it.
    return max((c for c in good if c.first_row <= good[0].last_row), key=lambda c: (c.score, c.first_row))


def _layout_at(rows: Sequence[Numbered], headings: Headings) -> Layout:
    number, cells = rows[0]
    layout = _read_as_heading(number, [cells], [shown_text(cell) for cell in cells], headings)
    for number_below, below in rows[1:]:
        texts = [own_text(cell) for cell in below]
        joined = _joined(layout, texts, headings) if any(texts) and number_below == layout.last_row + 1 else None
        if joined is None:
            break
        taller = _read_as_heading(number, [*layout.cells, below], joined, headings)
        if not (taller.score > layout.score or all(_explains(layout, text, headings) for text in texts if text)):
            break
        layout = taller
    return layout


def _explains(layout: Layout, text: str, headings: Headings) -> bool:
    divides_a_group = layout.across and not re.match(r"\W*\d", text) and _is_grouped(layout)
    return headings.is_hint(text) or bool(divides_a_group or (layout.across and _WEEKDAY.fullmatch(text)))


def _is_grouped(layout: Layout) -> bool:
    """Whether each month or the like stands over several columns."""
    own = [place for place in layout.across if any(map(own_text, layout.cells[0][place : place + 1]))]
    return len(layout.cells) == 1 and len(own) > 1 and all(b - a > 1 for a, b in itertools.pairwise(own))


def _read_as_heading(number: int, cells: list[list[str]], texts: list[str], headings: Headings) -> Layout:
    last = [own_text(cell) for cell in cells[-1]]
    meanings = {
        place: meaning
        for place, text in enumerate(texts)
        # The rest of a cell that is merged across is no second column, unless a row below divides it.
        if text and (any(own_text(row[place]) for row in cells if place < len(row)))
        if (meaning := headings.meaning(text))
    }
    across = columns_across(texts, meanings, headings) if headings.is_log and any(last) else {}
    meanings = {place: meaning for place, meaning in meanings.items() if place not in across}
    return Layout(number, number + len(cells) - 1, cells, texts, meanings, across)


def _joined(layout: Layout, below: list[str], headings: Headings) -> list[str] | None:
    """The heading with one more row, or None if that row holds data."""
    across = columns_across(below, layout.meanings, headings) if headings.is_log else {}
    joined, group = [], ""
    for place, (top, text) in enumerate(itertools.zip_longest(layout.headings, below, fillvalue="")):
        group = top or group
        if place in across or not text or place in layout.across:
            if place in layout.across and text and not (place in across or _explains(layout, text, headings)):
                return None
            joined.append(text if place in across else top)
        elif headings.meaning(f"{group} {text}") and (top or not headings.meaning(text) or "voc" in group.lower()):
            joined.append(f"{group} {text}")
        elif headings.is_hint(text) and (place in layout.meanings or not headings.meaning(text)):
            joined.append(f"{top} ({text.strip('()[]')})" if top else "")
        elif not any(map(str.isalpha, text)) or (place in layout.meanings and not headings.meaning(text)):
            return None
        else:
            joined.append(text if headings.meaning(text) else f"{top} {text}".strip())
    return joined
