"""Calendar months, and which dated row is in force on a day."""

import calendar
import datetime as dt
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple, Protocol, TypeVar

DAY = dt.timedelta(days=1)
MONTHS_IN = {"month": 1, "quarter": 3, "half-year": 6, "year": 12, "2-years": 24, "5-years": 60}


class Horizon(NamedTuple):
    """`through` is the last day counted, and `today` the facility's own date."""

    through: dt.date
    today: dt.date

    def ended(self, day: dt.date) -> bool:
        return day <= self.through and day < self.today


class Dated(Protocol):
    @property
    def from_date(self) -> dt.date | None: ...


class Bounded(Dated, Protocol):
    @property
    def until(self) -> dt.date | None: ...


D = TypeVar("D", bound=Dated)


def start_of(row: Dated) -> dt.date:
    return row.from_date or dt.date.min


def covers(row: Bounded, day: dt.date) -> bool:
    return start_of(row) <= day <= (row.until or dt.date.max)


def latest(rows: Iterable[D], day: dt.date) -> list[D]:
    """The rows with the latest start on or before the day, in their given order."""
    started = [row for row in rows if start_of(row) <= day]
    newest = max(map(start_of, started), default=None)
    return [row for row in started if start_of(row) == newest]


def change_days(rows: Iterable[Dated]) -> list[dt.date]:
    """Each day on which one of the rows comes into force, or is first out of force."""
    days = set()
    for row in rows:
        days.add(start_of(row))
        until = getattr(row, "until", None)
        if until and until < dt.date.max:
            days.add(until + DAY)
    return sorted(days)


@lru_cache(maxsize=4096)
def add_months(month: dt.date, count: int) -> dt.date:
    year, index = divmod(month.year * 12 + month.month - 1 + count, 12)
    return dt.date(year, index + 1, 1)


@lru_cache(maxsize=4096)
def month_end(month: dt.date) -> dt.date:
    return month.replace(day=calendar.monthrange(month.year, month.month)[1])


def months_between(first: dt.date, last: dt.date) -> list[dt.date]:
    """The first day of each month from that of `first` to that of `last`."""
    return [add_months(first, n) for n in range((last.year - first.year) * 12 + last.month - first.month + 1)]


def days_between(first: dt.date, last: dt.date) -> list[dt.date]:
    return [first + dt.timedelta(days=n) for n in range((last - first).days + 1)]
