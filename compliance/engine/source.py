"""A facility's stored records and sums, as the source that `rulebook.engine.run` judges from."""

import datetime as dt
from collections.abc import Mapping, Sequence
from functools import cached_property, partial

from compliance.engine.inputs import first_usage, load_plant, plant_of, uses_by_day
from compliance.engine.sql import rows
from facilities.models import Facility, IdleDay
from facilities.monitor import StoredMonitor
from ledger.models import Event
from rulebook.dates import month_end, months_between
from rulebook.engine.plant import Plant
from rulebook.engine.run import Kept, Source, long_sums, months_on_record
from rulebook.engine.sums import Sums, Tally, add_sums, load_sums
from rulebook.records import Use

_MONTHS = "SELECT month, sums FROM compliance_monthsums WHERE facility_id = %s AND month BETWEEN %s AND %s"
_CARRIES = "SELECT month, carry FROM compliance_monthsums WHERE facility_id = %s"
_DAYS = "SELECT day, sums FROM compliance_daysums WHERE facility_id = %s AND day BETWEEN %s AND %s ORDER BY day"
_YEAR = dt.timedelta(days=366)
_FEW_DAYS = 7


class StoredSums(Kept):
    """Counts no day after `through`. It reads each sum once, so it serves one run or one page."""

    def __init__(self, facility: Facility, through: dt.date) -> None:
        self._facility, self._through, self._today = facility, through, facility.today()
        self._texts: dict[dt.date, str] = {}
        self._months: dict[dt.date, Sums] = {}
        self._last_days: tuple[object, dict[dt.date, Sums]] = (None, {})

    def _is_cut_short(self, month: dt.date) -> bool:
        return self._through < min(month_end(month), self._today)

    def _text(self, month: dt.date) -> str:
        if month not in self._texts:  # windows ask for the months around it next
            self._texts = dict(rows(_MONTHS, self._facility.pk, month - _YEAR, month + _YEAR)) | self._texts
            self._texts |= {each: "" for each in months_between(month, month + _YEAR) if each not in self._texts}
        return self._texts[month]

    def month(self, first_day: dt.date) -> Sums:
        if first_day not in self._months:
            whole = not self._is_cut_short(first_day)
            self._months[first_day] = load_sums(self._text(first_day)) if whole else super().month_with(first_day, {})
        return self._months[first_day]

    def for_windows(self, first_day: dt.date) -> Sums:
        return self.month(first_day) if self._is_cut_short(first_day) else long_sums(self._text(first_day))

    def month_with(self, first_day: dt.date, judged: Mapping[dt.date, Sums]) -> Sums:
        if len(judged) == month_end(first_day).day:
            return add_sums(judged.values())
        if judged and (max(judged) - min(judged)).days < _FEW_DAYS:
            before = self.days(min(judged), max(judged))
            growths = [_growth(before.get(day, {}), sums) for day, sums in judged.items()]
            if None not in growths:
                return add_sums([self.month(first_day), *filter(None, growths)])
        return super().month_with(first_day, judged)

    def days(self, first: dt.date, last: dt.date) -> Mapping[dt.date, Sums]:
        if self._last_days[0] != (first, last):  # a trial asks for the same days again and again
            stored = rows(_DAYS, self._facility.pk, first, min(last, self._through))
            self._last_days = (first, last), {day: load_sums(sums) for day, sums in stored}
        return self._last_days[1]

    @cached_property
    def carries(self) -> dict[dt.date, str | None]:
        return dict(rows(_CARRIES, self._facility.pk))

    def carry(self, month: dt.date) -> str | None:
        return self.carries.get(month)


def _growth(before: Sums, after: Sums) -> Sums | None:
    """What a day has gained, which spares reading the rest of its month.

    None if it has lost a pool, a remark, a version or an end of its span: only the other days can tell whether the
    month has lost it too.
    """
    growth = dict(after)
    for key, old in before.items():
        if not (new := after.get(key)) or old.worse or new.worse:
            return None
        grown = new.copy()
        grown.note(old.span, old.marks, old.versions)
        if grown != new:
            return None
        grown.add(Tally(old.numerator.copy_negate(), old.denominator.copy_negate()))
        growth[key] = grown
    return growth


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
