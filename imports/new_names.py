"""Lines and products that a log names and nothing lists. They are added, unless they look like a slip of the pen."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from rapidfuzz import utils
from rapidfuzz.distance import OSA

from ledger.tables import TABLES, Table
from ledger.validation import Context
from readers.cells import LEAVE_OUT, NEW
from readers.problems import Question, quoted
from readers.product_kinds import kind_of_name
from readers.sheet_rows import Row
from rulebook.words import keyword_key, name_key

if TYPE_CHECKING:
    from imports.table_load import TableLoad

_LISTED_IN = {"line": "lines", "material": "materials"}
_LACKS = {"line": "with no rule", "material": "with no figures"}
_ALIKE = 80  # of 100
_MOST = 1000  # more new names than this are a wrong column, and not new products


@dataclass
class _Name:
    kind: str
    name: str
    load: TableLoad
    first: Row
    rows: int = 0

    @property
    def key(self) -> str:
        return f"name:{self.kind}:{name_key(self.name)}"


class NewNames:
    """With `is_seen`, a person looks the names over first. Without it, a likely misspelling is a problem."""

    def __init__(self, context: Context, kinds: Collection[str], *, is_seen: bool) -> None:
        self.context, self.kinds, self.is_seen = context, kinds, is_seen
        self._new: dict[tuple[str, str], _Name] = {}

    def noting(self, load: TableLoad, rows: Iterable[Row]) -> Iterator[Row]:
        fields = [
            (field, c.refers_to) for field, c in load.table.fields.items() if c.refers_to in self.kinds and not c.many
        ]
        known = {kind: self.context.names(kind) for kind in self.kinds}
        for row in rows:
            for field, kind in fields:
                key = name_key(name := row.values.get(field, ""))
                if name and key not in known[kind] and len(self._new) < _MOST:
                    known[kind][key] = name
                    self._new[kind, key] = _Name(kind, name, load, row)
                if new := self._new.get((kind, key)):
                    new.rows += 1
            yield row

    def rows(self) -> Iterator[tuple[Table, Row]]:
        """The row that lists each new name."""
        for new in self._new.values():
            values = {new.kind: new.name}
            if not self.is_seen:
                self._speak_of(new)
                values |= {"kind": kind} if new.kind == "material" and (kind := kind_of_name(new.name)) else {}
            yield TABLES[_LISTED_IN[new.kind]], new.first._replace(values=values)

    def _speak_of(self, new: _Name) -> None:
        row, similar = new.first, self._similar(new)
        if similar and new.key not in new.load.answers:
            options = {name: name for name in similar} | {NEW: "It is new", LEAVE_OUT: "Leave those rows out"}
            question = Question(new.key, f"Which {new.kind} is {quoted(new.name)}?", options, typed=True)
            cause = f"there is no such {new.kind} as {quoted(new.name)}; the closest is {quoted(similar[0])}"
            row.source.refuse(row.number, row.cells, row.source.place_of(new.kind), cause, question)
        else:
            cause = f"the {new.kind} {quoted(new.name)} is new, and was added {_LACKS[new.kind]}"
            new.load.warnings.append(row.source.problem(cause, row.number))

    def _similar(self, new: _Name) -> list[str]:
        """Of two new spellings, the rarer is offered the commoner."""
        order = {id(each): index for index, each in enumerate(self._new.values())}
        rarer = {
            each.name
            for each in self._new.values()
            if each.kind == new.kind and (each.rows, -order[id(each)]) <= (new.rows, -order[id(new)])
        }
        others = [name for name in self.context.names(new.kind).values() if name not in rarer]
        listed = [name for name in others if (new.kind, name_key(name)) not in self._new]
        return [name for name in misspelled(new.name, others) if name in listed or _likeness(new.name, name) > _ALIKE]

    def as_data(self, loads: Sequence[TableLoad], earlier: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
        """Names that have been merged or left out stay listed, so that the answer can be changed."""
        answers = {load.table.name: load.answers for load in loads}
        listed = {each["key"]: each for each in earlier if each["key"] in answers.get(each["table"], {})}
        for new in self._new.values():
            facts = {"table": new.load.table.name, "key": new.key, "kind": new.kind, "name": new.name, "rows": new.rows}
            listed[new.key] = facts | {"similar": self._similar(new)}
        return [each | {"answer": answers[each["table"]].get(key, "")} for key, each in listed.items()]


def misspelled(name: str, known: Iterable[str]) -> list[str]:
    """The known names that this one may be meant for, the likeliest first. Booth 2 is no misspelling of Booth 1."""
    scores = {other: _likeness(name, other) for other in known}
    return sorted((other for other, score in scores.items() if score >= _ALIKE), key=lambda other: -scores[other])[:3]


def _likeness(name: str, other: str) -> float:
    if keyword_key(name).lstrip("0") == keyword_key(other).lstrip("0"):
        return 100
    ours, theirs = (utils.default_process(each) for each in (name, other))
    marks = [[mark.lstrip("0") for mark in re.findall(r"\d+|\b[a-z]\b", each)] for each in (ours, theirs)]
    if marks[0] != marks[1] and all(marks):
        return 0
    words = [set(each.split()) for each in (ours, theirs)]
    if words[0] < words[1] or words[1] < words[0]:
        return _ALIKE
    own = [" ".join(sorted(words[side] - words[1 - side])) for side in (0, 1)]
    slips = min(OSA.distance(*own), OSA.distance(ours, theirs))  # North Booth is two from South Booth
    is_cut_short = len(min(own, key=len)) > 2 and max(own, key=len).startswith(min(own, key=len))
    return 99 - slips if slips <= 1 + len(own[0]) // 8 else _ALIKE * is_cut_short
