"""The blocks that `report.typ` can set."""

import datetime as dt
import itertools
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from ledger.templatetags.ledger import figure
from reports.listings import Listing

Block = dict[str, Any]
Blocks = Iterator[Block]

# Typst needs about 70 MB for each thousand rows, so longer logs go in the workbook.
MOST_ROWS = 800
MOST_FINDINGS = 3000
_MOST_RUNS_IN_FULL = 4


class Toned(NamedTuple):
    text: str
    tone: str


class Remark(NamedTuple):
    """The last cell of a row, set beneath the others at the table's full width."""

    text: str


class Number(str):
    """A figure that is already written out."""

    __slots__ = ()


def heading(text: str, level: int = 1) -> Block:
    return {"type": "heading", "text": text, "level": level}


def paragraph(text: str, *, leads: bool = False) -> Block:
    """One that `leads` stays on the page of what follows it."""
    return {"type": "paragraph", "text": text, "leads": leads}


def note(text: str) -> Block:
    return {"type": "note", "text": text}


def bullets(items: Iterable[str]) -> Block:
    return {"type": "bullets", "items": list(items)}


def finding(title: str, when: str | Toned, about: str, said: Sequence[tuple[str, str]]) -> Block:
    """`said` is what people wrote about it, each with its label."""
    return {"type": "finding", "title": title, "when": when, "about": about, "said": said}


def facts(*pairs: tuple[str, str]) -> Block:
    return {"type": "facts", "pairs": [pair for pair in pairs if pair[1]]}


def table(
    listing: Listing,
    widths: Sequence[float],
    *,
    title: str = "",
    most: int = MOST_ROWS,
    sheet: str = "",
    otherwise: str = "",
) -> Blocks:
    """The title is repeated on each page that the table reaches. `sheet` is where the workbook has all the rows."""
    if otherwise and not listing.rows:
        yield paragraph(otherwise)
        return
    rows = listing.rows[:most]
    figures = [any(_is_figure(row[column]) for row in rows) for column in range(len(widths))]
    cells = [[_cell(value) for value in row if value != Remark("")] for row in rows]
    yield {
        "type": "table",
        "title": title,
        "headings": listing.headings,
        "widths": widths,
        "figures": figures,
        "rows": cells,
    }
    if len(listing.rows) > most:
        rest = f"the workbook's {sheet} sheet" if sheet else "the workbook"
        yield paragraph(f"This table stops after {most:,} of its {len(listing.rows):,} rows. The rest are in {rest}.")


def _is_figure(value: object) -> bool:
    shown = value.text if isinstance(value, Toned) else value
    return isinstance(shown, Number | Decimal) or type(shown) is int


def _cell(value: object) -> object:
    if isinstance(value, Remark):
        return {"remark": value.text}
    if isinstance(value, str | Toned):
        return value
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, dt.date):
        return value.isoformat()
    if isinstance(value, int):
        return f"{value:,}"
    return figure(value, 2) if isinstance(value, Decimal) else Toned("unknown", "incomplete")


def span(first: dt.date, last: dt.date) -> str:
    return str(first) if first == last else f"{first} to {last}"


def runs(days: Iterable[dt.date]) -> str:
    """Days in a row, gathered. Many are given month by month, as "Jul 2025: 1-4, 7"."""
    found: list[list[dt.date]] = []
    for day in sorted(set(days)):
        if found and (day - found[-1][1]).days == 1 and day.day > 1:
            found[-1][1] = day
        else:
            found.append([day, day])
    if len(found) <= _MOST_RUNS_IN_FULL:
        return ", ".join(span(*run) for run in found)
    return "; ".join(
        f"{month}: {', '.join('–'.join(str(day.day) for day in dict.fromkeys(run)) for run in its_runs)}"
        for month, its_runs in itertools.groupby(found, lambda run: f"{run[0]:%b %Y}")
    )
