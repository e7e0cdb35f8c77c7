"""Which of a file's rows are on record already.

Each entry on record stands for one row of the file at most, so two honest identical rows stay two. An entry stands for
any version that it ever had: next month's longer copy of a log does not bring back what was corrected or voided here.
"""

from __future__ import annotations

import datetime as dt
import itertools
import operator
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from django.db.models import Max, Min, Q, QuerySet

from ledger.models import Import
from ledger.tables import Table, Values
from readers.columns import Kind
from rulebook.dates import month_end

if TYPE_CHECKING:
    from facilities.models import Facility

_DAY = dt.timedelta(days=1)
# One copy of a log may give these and another not: an earlier release did not read them all.
_PARTICULARS = ("shift", "batch", "covers", "job", "entered_by")

_Key = tuple[object, ...]


@dataclass(slots=True)
class StoredEntry:
    """A row with its corrections."""

    id: int
    first_event: int
    day: dt.date | None
    line: str
    note: str
    shift: str
    file: str  # that it was imported from
    month_of: str = ""  # the product, if this is a month's total
    counts: bool = True  # it is neither voided nor corrected to another day
    taken: bool = False


class OnRecord:
    """Reads the table a day at a time, and only the days that the file has. A month's total stands on its last day."""

    def __init__(self, facility: Facility, table: Table) -> None:
        self._table = table
        self._rows: QuerySet[Any] = table.model.of(facility)
        self._particulars = [field for field in _PARTICULARS if field in table.fields]
        self._compared = [field for field in table.fields if field not in ("note", *self._particulars)]
        self._days: dict[dt.date | None, dict[_Key, dict[_Key, list[StoredEntry]]]] = {}
        self._lines: set[tuple[dt.date | None, str]] = set()
        self._totals: set[tuple[dt.date | None, str, str]] = set()
        self._events: set[int] = set()
        voided = Import.of(facility).filter(state=Import.State.VOIDED).values_list("event_number", "void_event_number")
        self._undone = {imported for imported, _ in voided}
        self._undoing = {voiding for _, voiding in voided}
        self.is_empty = not self._rows.exists()
        if table.date_field and not self.is_empty:
            ends = self._rows.aggregate(first=Min(table.date_field), last=Max(table.date_field))
            self._span = (_day_of(ends["first"]), month_end(_day_of(ends["last"])))

    def take(self, values: Values, file: str = "") -> StoredEntry | None:
        """The entry that stands for this row, and from now on for no other."""
        day = _day_of(values[self._table.date_field]) if self._table.date_field in values else None
        if day and values.get("covers") == "month":
            self._totals.add((month_end(day), values["line"], values["material"]))
            if entry := self._take(values | {"date": month_end(day)}, month_end(day), file):
                return entry
        return self._take(values, day, file)

    def _take(self, values: Values, day: dt.date | None, file: str) -> StoredEntry | None:
        if self.is_empty or (day and not self._span[0] <= day <= self._span[1]):
            return None
        if day not in self._days:
            self._days[day] = self._load(day)
        self._lines.add((day, values.get("line", "")))
        variants = self._days[day].get(tuple([values.get(field) for field in self._compared]))
        if not variants:
            return None
        ours = (*(values.get(field, "") for field in self._particulars), values.get("note", ""), file)
        for entries in itertools.chain([variants.get(ours, [])], _likeliest(variants, ours)):
            while entries:
                if not (entry := entries.pop()).taken:
                    entry.taken = True
                    self._events.add(entry.first_event)
                    return entry
        return None

    def lacking(self, event: int) -> list[StoredEntry]:
        """That event's entries for which the file has no row, on the days and lines that it has."""
        return [entry for entry in self._left() if entry.first_event == event]

    def forget(self, event: int) -> None:
        """The file is no copy of the one that this event stored."""
        self._events.discard(event)

    def dropped(self) -> Iterator[int]:
        """Ids of entries that came with an earlier copy of this file, and that it has lost or changed."""
        for entry in self._left():
            if entry.first_event in self._events or (entry.day, entry.line, entry.month_of) in self._totals:
                yield entry.id

    def _left(self) -> Iterable[StoredEntry]:
        lists = (
            entries for by_key in self._days.values() for variants in by_key.values() for entries in variants.values()
        )
        left = (entry for entries in lists for entry in entries if entry.day and entry.counts and not entry.taken)
        return {entry.id: entry for entry in left if (entry.day, entry.line) in self._lines}.values()

    def _of_day(self, day: dt.date | None) -> QuerySet[Any]:
        field = self._table.date_field
        if not day:
            return self._rows
        if self._table.fields[field].kind == Kind.TIME:
            start = dt.datetime.combine(day, dt.time(), dt.UTC)
            return self._rows.filter(**{f"{field}__gte": start, f"{field}__lt": start + _DAY})
        if "covers" not in self._table.fields:
            return self._rows.filter(**{field: day})
        if day != month_end(day):
            return self._rows.filter(date=day).exclude(covers="month")
        return self._rows.filter(Q(date=day) | Q(covers="month"), date__range=(day.replace(day=1), day))

    def _load(self, day: dt.date | None) -> dict[_Key, dict[_Key, list[StoredEntry]]]:
        by_id: dict[int, StoredEntry] = {}
        found: dict[_Key, dict[_Key, list[StoredEntry]]] = {}
        about = ("id", "replaces_id", "event_id", "voided", "origin", "event__actor")
        fields, author = list(self._table.fields), self._table.author_field
        for pk, replaces, event, voided, origin, actor, *cells in (
            self._of_day(day).order_by("id").values_list(*about, *fields)
        ):
            values = {field: cell for field, cell in zip(fields, cells, strict=True) if cell is not None and cell != ""}
            if author and values.get(author) == actor:
                del values[author]  # the journal filled it in, not the file
            month_of = values["material"] if values.get("covers") == "month" else ""
            values |= {"date": day} if month_of else {}
            line, note, shift = (values.get(field, "") for field in ("line", "note", "shift"))
            file = origin.partition(", sheet ")[0].partition(", row ")[0]
            entry = by_id[pk] = by_id.get(replaces) or StoredEntry(pk, event, day, line, note, shift, file, month_of)
            entry.id, entry.counts = pk, not voided
            if voided and event in self._undoing:
                entry.taken = True
            elif not voided and event not in self._undone:
                variants = found.setdefault(tuple([values.get(field) for field in self._compared]), {})
                theirs = (*(values.get(field, "") for field in self._particulars), note, entry.file)
                variants.setdefault(theirs, []).append(entry)
        return found


def _likeliest(variants: dict[_Key, list[StoredEntry]], ours: _Key) -> Iterator[list[StoredEntry]]:
    """The entries whose particulars say nothing against ours, those with the most in common first."""
    fitting = [
        theirs
        for theirs, entries in variants.items()
        if entries and all(a == b or not a or not b for a, b in zip(ours[:-2], theirs[:-2], strict=True))
    ]
    fitting.sort(key=lambda theirs: -sum(map(operator.eq, ours, theirs)))
    yield from (variants[theirs] for theirs in fitting)


def _day_of(moment: dt.date) -> dt.date:
    return moment.astimezone(dt.UTC).date() if isinstance(moment, dt.datetime) else moment
