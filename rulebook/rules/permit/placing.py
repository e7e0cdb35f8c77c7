"""Which coating, and which category, each of a line's entries of one day belongs to under a content limit."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rulebook.engine.limits import category_key
from rulebook.engine.usage import Entry, LineDay
from rulebook.words import name_key


class Placed(NamedTuple):
    """More than one category or coating leaves it in doubt. A coating's own `coatings` are itself."""

    entry: Entry
    categories: frozenset[str]  # as keys; "" is a blank one
    coatings: Sequence[Entry]  # those that it may have gone into


def is_coating(entry: Entry) -> bool:
    return entry.applied.purpose == "production" and not entry.applied.additive


def category_of(entry: Entry) -> str:
    return category_key(entry.applied.category)


def place(line_day: LineDay) -> Iterator[Placed]:
    """A thinner, hardener or cleaner joins its batch; else its own category; else the line's only one that day."""
    coatings = [entry for entry in line_day.entries if is_coating(entry)]
    for entry in line_day.entries:
        own, batch = frozenset({category_of(entry)}), name_key(entry.use.batch)
        if is_coating(entry):
            yield Placed(entry, own, [entry])
        elif mixed := [coating for coating in coatings if batch and name_key(coating.use.batch) == batch]:
            yield Placed(entry, frozenset(map(category_of, mixed)), mixed)
        elif entry.applied.own_category or not coatings or not entry.applied.additive:
            yield Placed(entry, own, coatings)
        else:
            yield Placed(entry, frozenset(map(category_of, coatings)), coatings)


def as_applied(coatings: Sequence[Entry], day: Sequence[Entry]) -> list[str]:
    """The name of each different coating and batch among them. A batch is spelled one way throughout the day."""
    names = set()
    for use, _, applied in coatings:
        key = name_key(use.batch)
        batch = key and min(
            each.use.batch.strip() for each in day if each.use.batch and name_key(each.use.batch) == key
        )
        names.add(f"{applied.product.name}, batch {batch}" if batch else applied.product.name)
    return sorted(names)
