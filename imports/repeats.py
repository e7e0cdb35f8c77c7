"""Whether rows that equal entries on record are those entries, or further use that happens to be the same.

A later copy of a log holds all that the earlier one had for the days that they share. Another shift's log does not.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from imports.on_record import OnRecord
from ledger.tables import Values
from readers.problems import Problem, Question
from readers.sheet_rows import Row

if TYPE_CHECKING:
    from imports.table_load import TableLoad

REPEATS = Question(
    "repeats",
    "Some rows equal entries on record. Are they the same entries?",
    {"same": "Yes: add nothing twice", "add": "No: they are further use, so add them"},
)

_MOST_HELD = 50_000  # so many equal rows are a copy
_SHIFT = re.compile(r"(?i)shift|night|evening|swing")
_ANOTHER_LOG, _IN_DOUBT = 0.4, 0.2  # the share of the earlier file's entries on those days that this one lacks


class Repeats:
    def __init__(self, load: TableLoad, on_record: OnRecord) -> None:
        self._load, self._on_record = load, on_record
        self._is_open = load.reader.headings.is_log and REPEATS.key not in load.answers
        self._equal: dict[int, list[tuple[Row, Values]]] = defaultdict(list)  # by the event of their entries
        self._count = 0
        self._other_notes: Counter[int] = Counter()
        self._other_shifts: Counter[int] = Counter()
        self._same_file: set[int] = set()
        self._new: set[tuple[object, str]] = set()  # the days and lines of the rows that equal no entry

    def is_on_record(self, row: Row, values: Values) -> bool:
        entry = self._on_record.take(values, row.source.sheet.file)
        self._count += bool(entry)
        if not self._is_open or self._count > _MOST_HELD:
            return bool(entry)
        if not entry:
            self._new.add((values["date"], values["line"]))
            return False
        event, note = entry.first_event, values.get("note", "")
        self._equal[event].append((row, values))
        self._other_notes[event] += bool(note and entry.note and note != entry.note)
        said = f"{note} {values.get('shift', '')}", f"{entry.note} {entry.shift}"
        self._other_shifts[event] += note != entry.note and all(map(_SHIFT.search, said))
        if entry.file == row.source.sheet.file:
            self._same_file.add(event)
        return True

    def further_use(self) -> Iterator[tuple[Row, Values]]:
        """Once all the rows are read: those that were held back as repeats, and turn out to be none."""
        for event, rows in self._equal.items() if self._count <= _MOST_HELD else ():
            lacking = self._on_record.lacking(event)
            has_others = any((entry.day, entry.line) in self._new for entry in lacking)
            share = len(lacking) / (len(lacking) + len(rows)) if has_others else 0
            is_noted, is_same_file = self._other_notes[event] == len(rows), event in self._same_file
            file = rows[0][0].source.sheet.file
            is_of_another_shift = self._other_shifts[event] == len(rows) and (not is_same_file or share)
            is_unlike = share >= _ANOTHER_LOG and (is_noted or (len(lacking) > 1 and not is_same_file))
            if is_of_another_shift or is_unlike:
                self._on_record.forget(event)
                self._load.offers.append(REPEATS)
                cause = (
                    f"{len(rows):,} of its rows equal entries on record. It is another log than theirs, so they were "
                    f"added"
                )
                self._load.warnings.append(Problem(file, cause))
                yield from rows
            elif not is_same_file and (is_noted or (share >= _IN_DOUBT and len(lacking) > 1)):
                cause = (
                    f"{len(rows):,} of its rows equal entries from another file, and it may be a copy of that one or "
                    f"further use"
                )
                self._load.findings.refuse(Problem(file, cause, question=REPEATS))
