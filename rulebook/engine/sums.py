"""Running totals of each pool. They add exactly, so days make months and months make windows in any order."""

import datetime as dt
import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Context, Decimal
from functools import lru_cache
from typing import Any, NamedTuple, Protocol
from urllib.parse import unquote

from rulebook.chemistry.amounts import ZERO, Amount, needs
from rulebook.dates import month_end, months_between

EXACT = Context(prec=300)  # wide enough never to round a product or a sum of the figures that can be stored
_STEP = Decimal("1e-18")


class Pool(NamedTuple):
    """Usage that is judged together. `window` is a key of `words.PERIODS`, "rolling-12-months" or "calendar-year"."""

    check: str
    rule: str
    window: str
    line: str = ""
    group: str = ""
    limit: str = ""  # as printed, so that usage under different limits is never averaged
    detail: str = ""
    topic: str = ""  # the group in keywords, if the group is our own wording

    @property
    def key(self) -> str:
        return _key(self)

    def under_own_limit(self) -> "Pool":
        """A window can hold usage under the printed limit and under the facility's own, each with its result."""
        return self._replace(group=f"{self.group} (own limit of {self.limit})", topic=f"{self.topic}/{self.limit}")


@lru_cache(maxsize=16384)
def _key(pool: Pool) -> str:
    return "|".join(part.replace("%", "%25").replace("|", "%7C") for part in pool)


@lru_cache(maxsize=16384)
def pool_of(key: str) -> Pool:
    return Pool(*map(unquote, key.split("|")))


@lru_cache(maxsize=16384)
def split_key(key: str) -> tuple[str, str]:
    """A key of `Sums` is a pool's key and then a member: a material, a line or nothing."""
    *pool, member = key.split("|", len(Pool._fields))
    return "|".join(pool), member


# What a result must say about a sum, each as (kind, text):
#   missing     what must be supplied before there can be a verdict
#   unweighted  what must be supplied to weight an average; its members' own contents may still decide
#   doubt       what must be settled before a pass can stand that the worse figures would not give
#   notice      shown with the result;  warning  shown in its working only
#   reading, citation, and flag (a fact for the check's own judge; a `Flag` goes on to the result)
Marks = frozenset[tuple[str, str]]
NO_MARKS: Marks = frozenset()


@lru_cache(maxsize=8192)
def marked(kind: str, *texts: str) -> Marks:
    return frozenset((kind, str(text)) for text in texts if text)


@lru_cache(maxsize=8192)
def shared(marks: Marks) -> Marks:
    """The one copy of equal marks, so that telling them apart costs nothing."""
    return marks


def lacking(*amounts: Amount) -> Marks:
    wanting = needs(*amounts)
    return marked("missing", *wanting) if wanting else NO_MARKS


@lru_cache(maxsize=8192)
def texts_by_kind(marks: Marks) -> dict[str, tuple[str, ...]]:
    found: dict[str, tuple[str, ...]] = {}
    for kind, text in sorted(marks):
        found[kind] = (*found.get(kind, ()), text)
    return found


@dataclass(slots=True)
class Tally:
    """The known part of a sum. `span` is the lowest and highest content among what it holds."""

    numerator: Decimal = ZERO
    denominator: Decimal = ZERO
    span: tuple[Decimal, Decimal] | None = None
    marks: Marks = NO_MARKS
    versions: tuple[int, ...] = ()  # in order
    worse: "Tally | None" = None  # the same sum on the worse of any figures that disagree, if there are some

    def copy(self) -> "Tally":
        return Tally(self.numerator, self.denominator, self.span, self.marks, self.versions, self.worse)

    def add(self, other: "Tally") -> None:
        if self.worse or other.worse:
            worse = (self.worse or self).copy()
            worse.add(other.worse or other)
            self.worse = worse
        self.numerator = EXACT.add(self.numerator, other.numerator)
        self.denominator = EXACT.add(self.denominator, other.denominator)
        self.note(other.span, other.marks, other.versions)

    def note(self, span: tuple[Decimal, Decimal] | None, marks: Marks, versions: tuple[int, ...]) -> None:
        if span:
            low, high = self.span or span
            self.span = (span[0] if span[0] < low else low, span[1] if span[1] > high else high)
        if marks is not self.marks and not marks <= self.marks:
            self.marks = shared(self.marks | marks)
        if versions and versions != self.versions:
            self.versions = tuple(sorted({*self.versions, *versions}))

    def shortened(self) -> "Tally":
        """A day's sum as it is stored: to eighteen decimals, nine more than a comparison looks at."""
        numerator, denominator = EXACT.quantize(self.numerator, _STEP), EXACT.quantize(self.denominator, _STEP)
        return Tally(
            numerator, denominator, self.span, self.marks, self.versions, self.worse and self.worse.shortened()
        )


Sums = dict[str, Tally]
_NOTHING = Tally()


class History(Protocol):
    def month(self, first_day: dt.date, /) -> Sums:
        """The month's sums up to the horizon's last day. Empty if there are none."""

    def days(self, first: dt.date, last: dt.date, /) -> Mapping[dt.date, Sums]:
        """The sums of each day with usage."""


def sums_between(history: History, first: dt.date, last: dt.date) -> Iterator[Sums]:
    """Whole months are read as such, which is far quicker."""
    for month in months_between(first, last):
        if first <= month and month_end(month) <= last:
            yield history.month(month)
        else:
            yield from history.days(max(first, month), min(last, month_end(month))).values()


def add_tallies(tallies: Iterable[Tally]) -> Tally:
    """The whole of a pool. Only its members keep their versions."""
    rest = iter(tallies)
    first = next(rest, _NOTHING)
    whole = first.copy()
    for tally in rest:
        whole.versions = tally.versions  # so that there are none to merge
        whole.add(tally)
    whole.versions = ()
    return whole


def add_sums(parts: Iterable[Sums]) -> Sums:
    whole: Sums = {}
    for sums in parts:
        for key, tally in sums.items():
            if key in whole:
                whole[key].add(tally)
            else:
                whole[key] = tally.copy()
    return whole


def _text(number: Decimal) -> str:
    return str(EXACT.normalize(number)) if number else "0"


def _dumped(tally: Tally) -> list[Any]:
    row = [_text(tally.numerator), _text(tally.denominator), [*map(_text, tally.span or ())], sorted(tally.marks)]
    return [*row, tally.versions, *([_dumped(tally.worse)] if tally.worse else ())]


def _loaded(
    top: str, bottom: str, span: list[str], marks: list[list[str]], versions: list[int], worse: Any = ()
) -> Tally:
    ends = (Decimal(span[0]), Decimal(span[1])) if span else None
    noted = frozenset((kind, words) for kind, words in marks)
    return Tally(Decimal(top), Decimal(bottom), ends, noted, tuple(versions), _loaded(*worse) if worse else None)


def dump_sums(sums: Sums) -> str:
    """The same sums always give the same text."""
    return json.dumps([[key, *_dumped(tally)] for key, tally in sorted(sums.items())], separators=(",", ":"))


def load_sums(text: str) -> Sums:
    return {key: _loaded(*row) for key, *row in json.loads(text or "[]")}


def deferred(key: str, day: dt.date) -> str:
    """The key under which a day's pool waits for the rest of its month, since usage is spread onto it."""
    return pool_of(key)._replace(window="spread", detail=day.isoformat()).key


@lru_cache(maxsize=16384)
def undeferred(key: str) -> tuple[str, dt.date | None]:
    pool = pool_of(key)
    if pool.window != "spread":
        return key, None
    return pool._replace(window="day", detail="").key, dt.date.fromisoformat(pool.detail)
