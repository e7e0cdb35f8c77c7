"""Rows gathered under a key. The keys, and the rows under each, keep their given order."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from rulebook.words import name_key

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)


def grouped(rows: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    found = defaultdict(list)
    for row in rows:
        found[key(row)].append(row)
    return dict(found)


def by_name(rows: Iterable[T], name: Callable[[T], str]) -> dict[str, list[T]]:
    return grouped(rows, lambda row: name_key(name(row)))
