"""What comes of reading a data sheet."""

import datetime as dt
import json
from typing import Any, NamedTuple

from readers.datasheets.pages import Place

MOST_BYTES = 30 * 1024 * 1024
MOST_PAGES = 40


class Proposal(NamedTuple):
    field: str  # blank for what was seen and passed over
    text: str  # as the form takes it
    page: int
    source: str  # the sheet's own words
    place: Place
    doubt: str = ""  # why it is not ticked


class Listed(NamedTuple):
    """An ingredient."""

    cas: str
    name: str
    wt_pct: str  # as printed; blank if it was not found
    page: int
    source: str
    place: Place
    note: str = ""
    ticked: bool = True


class Sheet(NamedTuple):
    """Its places are on the pages' pictures, in points from the top left corner."""

    proposals: list[Proposal]
    ingredients: list[Listed]
    passed_over: list[Proposal]
    unlisted: list[Listed]  # chemicals whose CAS numbers the sheet gives, and `ingredients` lacks
    warnings: list[str]
    sizes: list[tuple[int, int]]  # of each page
    is_scan: bool = False
    revised: str = ""  # in ISO form

    @property
    def revised_on(self) -> dt.date | None:
        return dt.date.fromisoformat(self.revised) if self.revised else None

    def ticked(self) -> dict[str, str]:
        return {each.field: each.text for each in self.proposals if not each.doubt}

    def dumps(self) -> str:
        return json.dumps(self)


def load_sheet(text: str | bytes) -> Sheet:
    def rows(kind: Any, stored: list[list[Any]]) -> list[Any]:
        return [kind(*(Place(*value) if isinstance(value, list) else value for value in row)) for row in stored]

    proposals, ingredients, passed_over, unlisted, warnings, sizes, *rest = json.loads(text)
    return Sheet(
        rows(Proposal, proposals),
        rows(Listed, ingredients),
        rows(Proposal, passed_over),
        rows(Listed, unlisted),
        warnings,
        [(width, height) for width, height in sizes],
        *rest,
    )
