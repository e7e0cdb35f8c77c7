"""Until when each year's records must be kept. Nothing is ever deleted: this only says when the duty ends."""

import datetime as dt
from typing import NamedTuple

from compliance.engine.inputs import plant_of
from compliance.engine.source import judged_months
from compliance.models import StoredResult
from facilities.models import Facility
from ledger.models import Event
from reports.models import IssuedReport
from rulebook.dates import add_months, month_end


class Reliance(NamedTuple):
    """Something made on `day` that rests on the records from `first` to `last`."""

    day: dt.date
    what: str
    first: dt.date
    last: dt.date


class KeptYear(NamedTuple):
    year: int
    reliance: Reliance  # the latest
    until: dt.date | None  # None under a legal hold


def kept_years(facility: Facility) -> list[KeptYear]:
    """The latest year first. Set-up and material data are records of every year in which they were in force."""
    profile, today = facility.profile(), facility.today()
    months = judged_months(facility, plant_of(facility), today)
    years = range(today.year, months[0].year - 1, -1) if months else ()
    reliances = [*_results(facility), *_changes(facility), *_reports(facility)]
    kept = []
    for year in years:
        first, last = dt.date(year, 1, 1), dt.date(year, 12, 31)
        own = Reliance(last, "The year's own results", first, last)
        latest = max((each for each in (own, *reliances) if each.first <= last and first <= each.last), key=_day)
        until = month_end(add_months(latest.day.replace(day=1), 12 * int(profile.retention_years or 5)))
        kept.append(KeptYear(year, latest, None if profile.legal_hold else until))
    return kept


def _day(reliance: Reliance) -> dt.date:
    return reliance.day


def _results(facility: Facility) -> list[Reliance]:
    """Results that reach back over a year's end, and the rolling windows that are still to come."""
    longer = StoredResult.of(facility).exclude(stage=StoredResult.Stage.DAY).values_list("start", "end").distinct()
    found = [Reliance(end, "A rolling result", start, end) for start, end in longer if start.year < end.year]
    today = facility.today()
    if any(each.last >= add_months(today.replace(day=1), -11) and (each.last - each.first).days > 31 for each in found):
        for year in (today.year - 1, today.year):
            start, end = dt.date(year, 12, 1), dt.date(year + 1, 11, 30)
            found.append(Reliance(end, "A rolling result", start, end))
    return found


def _reports(facility: Facility) -> list[Reliance]:
    """A report rests on its period, and on the eleven months before it that its rolling windows hold."""
    issued = IssuedReport.current(facility).values_list("event__at", "start", "end")
    return [
        Reliance(at.astimezone(facility.zone).date(), "An issued report", add_months(start, -11), end)
        for at, start, end in issued
    ]


def _changes(facility: Facility) -> list[Reliance]:
    """A correction gives new results for old days."""
    corrections = Event.of(facility).filter(sequence__isnull=False, affects_results=True).exclude(reason="")
    return [
        Reliance(at.astimezone(facility.zone).date(), "A correction", *map(dt.date.fromisoformat, reach[:2]))
        for at, reaches in corrections.values_list("at", "reaches").iterator()
        for reach in reaches
    ]
