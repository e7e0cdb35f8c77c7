"""Holes in the usage log: working days with no entry, and months whose usage stands on one day."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from django.db import DatabaseError

from compliance.engine.inputs import plant_of
from compliance.models import Activity
from facilities.models import Facility, IdleDay
from ledger.models import Event
from ledger.reach import Reach, merged
from ledger.tables import EARLIEST
from materials.models import Usage
from rulebook import catalog
from rulebook.dates import DAY, add_months, month_end, months_between, start_of

_EPOCH = EARLIEST.toordinal()
_MOST_SPANS = 50
_DAYS_WORTH_KEEPING = 14  # fewer are left to the next review


class MissingDay(NamedTuple):
    day: dt.date
    lines: tuple[str, ...]


class LumpedMonth(NamedTuple):
    month: dt.date
    line: str


def missing_days(facility: Facility, first: dt.date = dt.date.min, last: dt.date = dt.date.max) -> list[MissingDay]:
    """Each ended working day on which a line in service has no entry and was not declared idle, from the earliest."""
    return Logbook(facility).missing(first, last)


def _bits(first: dt.date, last: dt.date) -> int:
    """A set of days is one integer with a bit for each, so that years of them are compared at once."""
    low, high = (max(day.toordinal() - _EPOCH, 0) for day in (first, last + DAY))
    return (1 << high) - (1 << low) if low < high else 0


def _days(bits: int) -> Iterator[dt.date]:
    digits = f"{bits:b}"[::-1]
    at = -1
    while (at := digits.find("1", at + 1)) >= 0:
        yield dt.date.fromordinal(_EPOCH + at)


class Logbook:
    """Which lines have entries on which days: what was stored, brought up to the journal."""

    def __init__(self, facility: Facility) -> None:
        self.facility, self.today, self.plant = facility, facility.today(), plant_of(facility)
        stored = Activity.of(facility).first()
        self._sequence = stored.sequence if stored else 0
        self._used = defaultdict(int, {line: int(bits, 16) for line, bits in (stored.days if stored else {}).items()})
        # The events are read before the entries, so that a change made meanwhile is taken up next time.
        reaches = []
        later = Event.of(facility).filter(sequence__gt=self._sequence)
        for sequence, contents, touched in later.values_list("sequence", "contents", "reaches"):
            self._sequence = max(self._sequence, sequence or 0)
            if "usage" in contents:
                reaches += [Reach(*Reach.load(reach)[:2]) for reach in touched]
        if reaches:
            spans = merged(reaches)
            self._read(spans)
            if sum((span.last - span.first).days + 1 for span in spans) > _DAYS_WORTH_KEEPING:
                with suppress(DatabaseError):  # a full disk must not stop a page from being read
                    self.keep()

    def _read(self, spans: list[Reach]) -> None:
        if len(spans) > _MOST_SPANS:
            spans = [Reach(min(span.first for span in spans), max(span.last for span in spans))]
        for span in spans:
            for line in self._used:
                self._used[line] &= ~_bits(span.first, min(span.last, self.today + DAY))
        entries = Usage.current(self.facility)
        for span in spans:  # one at a time: given several, SQLite reads the whole log
            for day, line in entries.filter(date__range=span[:2]).values_list("date", "line").distinct():
                self._used[line] |= 1 << day.toordinal() - _EPOCH

    def keep(self) -> None:
        """Stores it, so that the next reader has less to catch up on."""
        values = {"sequence": self._sequence, "days": {line: f"{bits:x}" for line, bits in self._used.items()}}
        Activity.everywhere.update_or_create(facility=self.facility, defaults=values)

    @property
    def has_entries(self) -> bool:
        return any(self._used.values())

    @property
    def last_day(self) -> dt.date | None:
        """The last day with an entry."""
        latest = max(self._used.values(), default=0)
        return dt.date.fromordinal(_EPOCH + latest.bit_length() - 1) if latest else None

    def used_days(self, first: dt.date, last: dt.date, line: str = "") -> set[dt.date]:
        span = _bits(first, last)
        return {day for name, bits in self._used.items() if line in ("", name) for day in _days(bits & span)}

    @cached_property
    def _missing(self) -> list[MissingDay]:
        start = self.plant.profile.records_start
        if not start:
            return []
        weekdays = self.facility.profile().working_weekdays
        week = "".join("1" if (start.weekday() + n) % 7 in weekdays else "0" for n in reversed(range(7)))
        weeks = int(week * (max((self.today - start).days, 0) // 7 + 1), 2) << start.toordinal() - _EPOCH
        expected = weeks & _bits(start, self.today - DAY)
        idle: dict[str, int] = defaultdict(int)
        for day, name in IdleDay.current(self.facility).values_list("date", "line"):
            idle[name] |= 1 << day.toordinal() - _EPOCH
        retired, found = self.facility.retired("line"), defaultdict(list)
        for line in sorted({row.line for row in self.plant.lines}):
            set_up = start_of(self.plant.line_versions(line)[0])
            in_service = _bits(set_up, retired.get(line, self.today) - DAY)
            for day in _days(expected & in_service & ~(self._used.get(line, 0) | idle[line] | idle[""])):
                found[day].append(line)
        return [MissingDay(day, tuple(found[day])) for day in sorted(found)]

    def missing(self, first: dt.date = dt.date.min, last: dt.date = dt.date.max) -> list[MissingDay]:
        return [each for each in self._missing if first <= each.day <= last]

    def lumped(self) -> list[LumpedMonth]:
        """Ended months in which a line has entries on one day only, and its other days are not declared idle."""
        start = self.plant.profile.records_start
        unaccounted = {(each.day.replace(day=1), line) for each in self._missing for line in each.lines}
        found = []
        for month in months_between(start, add_months(self.today, -1)) if start else ():
            span = _bits(month, month_end(month))
            single = {
                line: list(_days(bits & span))
                for line, bits in self._used.items()
                if (month, line) in unaccounted and (bits & span).bit_count() == 1
            }
            found += [LumpedMonth(month, line) for line in catalog.lumped_lines(self.plant, month, single)]
        return found
