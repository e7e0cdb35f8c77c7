"""Which of a file's rows are on record already.

Each entry on record stands for one row of the file at most, so two honest identical rows stay two. An entry stands for
any version that it ever had: next month's longer copy of a log does not bring back what was corrected or voided here.
"""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.db.models import Max, Min

from ledger.models import Import
from ledger.tables import Table, Values

if TYPE_CHECKING:
    from facilities.models import Facility

_DAY = dt.timedelta(days=1)


@dataclass(slots=True)
class _Entry:
    """A row with its corrections."""

    id: int
    first_event: int
    line: str
    counts: bool = True  # it is neither voided nor corrected to another day
    taken: bool = False


class OnRecord:
    """Reads the table a day at a time, and only the days that the file has."""

    def __init__(self, facility: Facility, table: Table) -> None:
        self._table = table
        self._rows = table.model.of(facility)
        self._compared = [field for field in table.fields if field != "note"]
        self._days: dict[dt.date | None, dict[tuple[object, ...], list[_Entry]]] = {}
        self._lines: set[tuple[dt.date | None, str]] = set()
        self._events: set[int] = set()
        voided = Import.of(facility).filter(state=Import.State.VOIDED).values_list("event_number", "void_event_number")
        self._undone = {imported for imported, _ in voided}
        self._undoing = {voiding for _, voiding in voided}
        self.is_empty = not self._rows.exists()
        if table.date_field and not self.is_empty:
            ends = self._rows.aggregate(first=Min(table.date_field), last=Max(table.date_field))
            self._span = (_day_of(ends["first"]), _day_of(ends["last"]))

    def take(self, values: Values) -> bool:
        """Whether an entry stands for this row. If so it stands for no other."""
        day = _day_of(values[self._table.date_field]) if self._table.date_field in values else None
        if day and not self._span[0] <= day <= self._span[1]:
            return False
        if day not in self._days:
            self._days[day] = self._load(day)
        self._lines.add((day, values.get("line", "")))
        key = tuple([values.get(field) for field in self._compared])
        entries = self._days[day].get(key, [])
        while entries:
            entry = entries.pop()
            if not entries:
                del self._days[day][key]
            if not entry.taken:
                entry.taken = True
                self._events.add(entry.first_event)
                return True
        return False

    def dropped(self) -> Iterator[int]:
        """Ids of entries that came with an earlier copy of this file, and that it has lost from a day that it has."""
        for day, by_values in self._days.items():
            entries = {entry.id: entry for found in by_values.values() for entry in found}
            for entry in entries.values():
                is_ours = entry.first_event in self._events and (day, entry.line) in self._lines
                if day and is_ours and entry.counts and not entry.taken:
                    yield entry.id

    def _load(self, day: dt.date | None) -> dict[tuple[object, ...], list[_Entry]]:
        rows, field = self._rows, self._table.date_field
        if day and self._table.fields[field].kind == "time":
            start = dt.datetime.combine(day, dt.time(), dt.UTC)
            rows = rows.filter(**{f"{field}__gte": start, f"{field}__lt": start + _DAY})
        elif day:
            rows = rows.filter(**{field: day})
        by_id: dict[int, _Entry] = {}
        found = defaultdict(list)
        stored = rows.order_by("id").values_list(
            "id", "replaces_id", "event_id", "voided", "event__actor", *self._compared
        )
        for pk, replaces, event, voided, actor, *cells in stored:
            key = tuple([None if cell == "" else cell for cell in cells])
            line = key[self._compared.index("line")] if "line" in self._compared else ""
            entry = by_id[pk] = by_id.get(replaces) or _Entry(pk, event, line or "")
            entry.id, entry.counts = pk, not voided
            if voided and event in self._undoing:
                entry.taken = True
            elif not voided and event not in self._undone:
                found[key].append(entry)
                if (author := self._table.author_field) and key[at := self._compared.index(author)] == actor:
                    found[(*key[:at], None, *key[at + 1 :])].append(entry)  # the journal filled it in, not the file
        return dict(found)


def _day_of(moment: dt.date) -> dt.date:
    return moment.astimezone(dt.UTC).date() if isinstance(moment, dt.datetime) else moment
