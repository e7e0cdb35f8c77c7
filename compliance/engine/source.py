"""A facility's stored records and sums, as the source that `rulebook.engine.run` judges from."""

import datetime as dt
from collections.abc import Mapping, Sequence
from functools import cached_property, partial

from compliance.engine.inputs import first_usage, load_plant, plant_of, uses_by_day
from compliance.models import DaySums, MonthSums
from facilities.models import Facility, IdleDay
from facilities.monitor import StoredMonitor
from ledger.models import Event
from rulebook.dates import month_end
from rulebook.engine.plant import Plant
from rulebook.engine.run import Kept, Source, months_on_record
from rulebook.engine.sums import Sums, load_sums
from rulebook.records import Use


class StoredSums(Kept):
    """Counts no day after `through`."""

    def __init__(self, facility: Facility, through: dt.date) -> None:
        self._facility, self._through = facility, through
        self._texts: dict[dt.date, str] = {}
        self._months: dict[tuple[dt.date, frozenset[dt.date]], Sums] = {}

    def month(self, first_day: dt.date, without: frozenset[dt.date] = frozenset()) -> Sums:
        if (first_day, without) not in self._months:
            self._months[first_day, without] = self._sum_month(first_day, without)
        return self._months[first_day, without]

    def _sum_month(self, first_day: dt.date, without: frozenset[dt.date]) -> Sums:
        last_day = month_end(first_day)
        if len(without) == last_day.day:
            return {}
        if without or self._through < min(last_day, self._facility.today()):
            return super().month(first_day, without)
        if first_day not in self._texts:  # windows ask for neighboring months next
            near = (first_day - dt.timedelta(days=370), first_day + dt.timedelta(days=740))
            self._texts.update(MonthSums.of(self._facility).filter(month__range=near).values_list("month", "sums"))
        return load_sums(self._texts.setdefault(first_day, ""))

    def days(self, first: dt.date, last: dt.date) -> Mapping[dt.date, Sums]:
        stored = DaySums.of(self._facility).filter(day__range=(first, min(last, self._through))).order_by("day")
        return {day: load_sums(sums) for day, sums in stored.values_list("day", "sums")}

    @cached_property
    def carries(self) -> dict[dt.date, str | None]:
        return dict(MonthSums.of(self._facility).values_list("month", "carry"))

    def carry(self, month: dt.date) -> str | None:
        return self.carries.get(month)


def _entries(facility: Facility, including: Event | None, days: Sequence[dt.date]) -> dict[dt.date, list[Use]]:
    found = uses_by_day(facility, days, including=including)
    if unused := [day for day in days if day not in found]:
        idle = IdleDay.current(facility, including=including).filter(date__in=unused)
        found |= {day: [] for day in idle.values_list("date", flat=True)}
    return found


def source_of(facility: Facility, *, through: dt.date | None = None, including: Event | None = None) -> Source:
    """With `including`, the rows of that draft count as well."""
    return Source(
        load_plant(facility, including=including) if including else plant_of(facility),
        StoredMonitor(facility, including=including),
        partial(_entries, facility, including),
        StoredSums(facility, through or facility.today()),
    )


def judged_months(
    facility: Facility, plant: Plant, through: dt.date, *, including: Event | None = None
) -> list[dt.date]:
    monitor = StoredMonitor(facility, including=including)
    return months_on_record(plant, monitor, first_usage(facility, including=including), through)
