"""A recorder's times in UTC. Each distinct date and time of day is read once, and a row's time is their sum."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from readers.conventions import Conventions
from readers.dates import read_date, read_time, read_time_of_day
from readers.problems import Unreadable
from readers.recorders import DATE, LOCAL, MOMENT, OFFSET, STANDARD, TIME, RecorderMapping
from readers.sheets import shown_text

_NO_TIME = dt.timedelta()


class Twice(NamedTuple):
    """A time in the hour that repeats when the clocks go back."""

    early: dt.datetime
    late: dt.datetime


class RecorderTimes:
    def __init__(
        self, places: Mapping[str, int], conventions: Conventions, zone: ZoneInfo, mapping: RecorderMapping
    ) -> None:
        self._moment, self._date, self._time, self._offset = (places.get(r, -1) for r in (MOMENT, DATE, TIME, OFFSET))
        self._conventions, self._zone, self._clock = conventions, zone, mapping.clock
        if "/" in mapping.clock:
            self._zone, self._clock = ZoneInfo(mapping.clock), LOCAL
        self._chosen_order = mapping.date_order
        self._day = lru_cache(100_000)(self._read_day)
        self._time_of_day = lru_cache(100_000)(_read_time_of_day)

    def read(self, cells: Sequence[str]) -> dt.datetime | Twice:
        offset = f" {shown_text(cells[self._offset])}" if self._offset >= 0 else ""
        if self._date >= 0:
            return self._sum(self._day(cells[self._date]), self._time_of_day(cells[self._time] + offset))
        text = cells[self._moment] + offset
        day, _, rest = text.partition("T" if text[10:11] == "T" else " ")
        if ":" in rest[:3]:
            try:
                parts = self._day(day), self._time_of_day(rest)
            except Unreadable:
                pass
            else:
                return self._sum(*parts)
        written = read_time(shown_text(text), order=self._order(text))
        return self._sum(self._day(written.date().isoformat()), self._time_of_day(written.timetz().isoformat()))

    def _order(self, text: str) -> str:
        return self._chosen_order or self._conventions.date_order(text)

    def _sum(
        self, day: tuple[dt.datetime, dt.datetime | None], clock: tuple[dt.timedelta, bool]
    ) -> dt.datetime | Twice:
        (utc_midnight, midnight), (since, has_offset) = day, clock
        if has_offset:
            return utc_midnight + since
        if midnight:
            return midnight + since
        written = utc_midnight + since
        early, late = (written.replace(tzinfo=self._zone, fold=fold).astimezone(dt.UTC) for fold in (0, 1))
        if early > late:
            raise Unreadable(
                f"{written:%Y-%m-%d %H:%M} did not exist here, since the clocks went forward. If the recorder's "
                "clock never changes, choose standard time all year"
            )
        return early if early == late else Twice(early, late)

    def _read_day(self, text: str) -> tuple[dt.datetime, dt.datetime | None]:
        """The date's midnight in UTC, and by the recorder's clock unless that changes during the day."""
        day = read_date(shown_text(text), order=self._order(text))
        start, end = (dt.datetime.combine(day, time, self._zone) for time in (dt.time.min, dt.time.max))
        utc_midnight, offset = start.replace(tzinfo=dt.UTC), start.utcoffset() or _NO_TIME
        if self._clock == STANDARD:
            offset -= start.dst() or _NO_TIME
        elif self._clock != LOCAL:
            offset = dt.datetime.strptime(self._clock, "UTC%z").utcoffset() or _NO_TIME
        elif offset != end.utcoffset():
            return utc_midnight, None
        return utc_midnight, utc_midnight - offset


def _read_time_of_day(cell: str) -> tuple[dt.timedelta, bool]:
    """How long after midnight, and whether that is UTC's midnight because the text has an offset."""
    text = re.sub(r"^1899-12-3\d ", "", shown_text(cell))  # a workbook's time of day, stored as a date
    text, ends_the_day = re.subn(r"^24(?=:00(:00)?(?![:\d]))", "00", text)
    clock = read_time_of_day(text)
    since = dt.timedelta(days=ends_the_day, hours=clock.hour, minutes=clock.minute, seconds=clock.second)
    return since - (clock.utcoffset() or _NO_TIME), clock.tzinfo is not None


def settle(times: Sequence[Twice], first: dt.datetime, last: dt.datetime) -> list[dt.datetime]:
    """Which passing each row of one repeated hour is in. `first` and `last` are the times of the file's end rows."""
    if first > last:
        return settle(times[::-1], last, first)[::-1]
    steps_back = [at for at in range(1, len(times)) if times[at] <= times[at - 1]]
    if len(steps_back) == 1:
        return [time.late if at >= steps_back[0] else time.early for at, time in enumerate(times)]
    if not steps_back:
        runs_on_from_it = first == times[0].early and last > times[-1].early
        return [time.late if runs_on_from_it else time.early for time in times]
    # The rows are in no order. Both passings lie in one 3-hour block, so its average is right either way.
    seen: Counter[Twice] = Counter()
    settled = []
    for time in times:
        settled.append(time.late if seen[time] else time.early)
        seen[time] += 1
    return settled
