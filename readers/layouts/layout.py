"""A table's heading, and what the steps have made of each of its columns."""

import hashlib
import itertools
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from readers.dates import months_named
from readers.headings import BALANCE
from readers.meanings import Meaning
from readers.problems import Question
from readers.sheets import Numbered, column_letter, own_text

_FIGURE = re.compile(
    r"[-+(<>≤≥$]? ?(\d[\d.,/ ]*|\.\d+|[¼-¾])[-)%]? ?[a-zA-Z#/. ]{0,8}|[\d.]+ ?%? ?[-–] ?[\d.]+ ?%?"
    r"|#FORMULA!|[\d.]+[eE][-+]?\d+"
)
_NO_VALUE = re.compile(r"[-–—]+|n/?a|nd|none|#.*", re.IGNORECASE)


@dataclass
class Part:
    """One of the several records that each row holds: a month's use, or the catalyst beside the paint."""

    stated: dict[str, str] = field(default_factory=dict)  # by column name: what its heading says
    places: dict[str, list[int]] = field(default_factory=dict)  # its own columns, which stand before the shared ones
    is_main: bool = False  # every row must have it


class Doubt(NamedTuple):
    place: int
    cause: str
    question: Question


@dataclass
class Layout:
    """Positions count from 0, and rows from 1."""

    first_row: int
    last_row: int
    cells: list[list[str]]  # of the heading's own rows
    headings: list[str]
    meanings: dict[int, Meaning]
    across: dict[int, str] = field(default_factory=dict)  # headings that are each a "date", "month" or "material"
    stacks: list[list[str]] = field(default_factory=list)  # the texts over each column, its group's name first
    sample: list[Numbered] = field(default_factory=list)  # the first rows under the heading
    answers: dict[int, str] = field(default_factory=dict)  # what a person has said of a column
    places: dict[str, list[int]] = field(default_factory=dict)  # by column name: what all of a row's records share
    parts: list[Part] = field(default_factory=list)
    units: dict[int, str] = field(default_factory=dict)
    is_mixed: bool = False  # the parts of a row are one batch
    derived: dict[int, str] = field(default_factory=dict)  # columns that only restate others, each with how
    taken: frozenset[int] = frozenset()  # by another table
    used_names: frozenset[str] = frozenset()  # as on its sheet
    doubts: list[Doubt] = field(default_factory=list)
    doubts_if_filled: dict[int, Doubt] = field(default_factory=dict)  # for columns with no figure in the first rows

    @property
    def found(self) -> set[str]:
        """The columns that the heading gives, or that can be worked out from it."""
        names = {name for meaning in self.meanings.values() for name in meaning.columns[:1]}
        names |= {*self.across.values(), *self.given}
        if self.across or {"opening", "closing"} <= names:
            names.add("amount")
        return names | {"date"} if "month" in names else names

    @property
    def given(self) -> set[str]:
        """The columns that have been given a place, or that the headings of the parts state."""
        return {*self.places, *(name for part in self.parts for name in (*part.places, *part.stated))}

    @property
    def score(self) -> float:
        """A point for each column found: less where it is in doubt, and more where it comes with its unit."""
        distinct = {(meaning.columns, meaning.chemical): meaning for meaning in self.meanings.values()}.values()
        points = (1 + bool(m.unit) / 4 - (len(m.columns) > 1) / 2 - m.guessed / 4 for m in distinct)
        return sum(points) + 2 * bool(self.across)

    @property
    def read_as(self) -> dict[int, str]:
        groups = (self.places, *(part.places for part in self.parts))
        return {place: name for places in groups for name, ats in places.items() for place in ats}

    @property
    def open_places(self) -> list[int]:
        """Those that no step has accounted for."""
        settled = {*self.read_as, *self.derived, *self.taken}
        return [place for place in range(len(self.headings)) if place not in settled]

    @property
    def unread(self) -> list[int]:
        return [place for place in self.open_places if self.headings[place] or self.column(place)]

    @property
    def has_balance(self) -> bool:
        return bool(self.given & BALANCE.keys())

    @property
    def is_record_set(self) -> bool:
        """Whether it is headed letter for letter as the record set is, and so means just what it says."""
        named = [self.headings[place] == meaning.columns[0] for place, meaning in self.meanings.items()]
        return sum(named) >= min(4, len(self.headings)) and not self.across

    def label(self, place: int) -> str:
        return " ".join(self.headings[place].split()) or column_letter(place)

    def key(self, place: int) -> str:
        """What a choice for this column is kept under. It holds for every sheet with that heading in that place."""
        return f"column:{place}:{self.label(place)}"

    def column(self, place: int) -> list[str]:
        """The first cells of a column that are not blank."""
        return [text for _, cells in self.sample if place < len(cells) and (text := own_text(cells[place]))]

    def holds_figures(self, place: int) -> bool:
        """True of an empty column too."""
        texts = [text for text in self.column(place) if not _NO_VALUE.fullmatch(text) and text != self.headings[place]]
        return sum(map(is_figure, texts)) * 2 >= len(texts)

    def holds_words(self, place: int) -> bool:
        return not self.holds_figures(place)

    def doubt(self, place: int, cause: str, text: str, options: dict[str, str]) -> None:
        self.doubts.append(Doubt(place, cause, Question(self.key(place), text, options)))


def is_figure(text: str) -> bool:
    return bool(_FIGURE.fullmatch(text))


def shape_of(rows: list[Numbered]) -> str:
    """The same for sheets that differ only in their figures, dates and months: it goes by the first row of words."""
    filled = ([text for cell in cells if (text := own_text(cell))] for _, cells in rows)
    words = ([text.casefold() for text in texts if not (is_figure(text) or months_named(text))] for texts in filled)
    several, single = itertools.tee(filter(None, words))
    heading = next((texts for texts in several if len(texts) > 1), None) or next(single, [])
    return hashlib.sha256(re.sub(r"\d", "", "\t".join(heading)).encode(errors="replace")).hexdigest()[:12]
