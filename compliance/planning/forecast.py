"""Each rolling 12-month limit, twelve months ahead."""

import datetime as dt
from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from django.utils.formats import date_format

from compliance.engine.source import source_of
from compliance.models import StoredResult
from facilities.models import Facility
from rulebook.dates import Horizon, add_months, month_end, months_between
from rulebook.engine.results import Result, Status
from rulebook.engine.run import DAYS_ON_RECORD, Kept, Plan, run
from rulebook.engine.sums import Sums, Tally, add_sums, pool_of, split_key

_RATE_MONTHS = 3
_AHEAD = 12
_ROLLING = "rolling-12-months"


class Forecast(NamedTuple):
    """One limit's windows, from the one that ends with this month."""

    windows: list[Result]

    @property
    def crossing(self) -> Result | None:
        """The first window over the limit or, for Missouri's threshold, the first in which the rule applies."""
        return next((each for each in self.windows if each.status in (Status.FAIL, Status.APPLIES)), None)

    @property
    def unknown(self) -> Result | None:
        return next((each for each in self.windows if each.status is Status.INCOMPLETE), None)


class Outlook(NamedTuple):
    forecasts: list[Forecast]
    assumption: str


class _Projected(Kept):
    """The recorded months, with each day after today at the recent rate."""

    def __init__(self, recorded: Kept, today: dt.date, recent: Sums, recent_days: int) -> None:
        self._recorded, self._today, self._recent_days = recorded, today, recent_days
        self._recent = _rolling(recent)
        self._months: dict[dt.date, Sums] = {}

    def month(self, first_day: dt.date, without: frozenset[dt.date] = frozenset()) -> Sums:
        if first_day not in self._months:
            known = _rolling(self._recorded.month(first_day)) if first_day <= self._today else {}
            days = (month_end(first_day) - max(self._today, first_day - dt.timedelta(days=1))).days
            share = Decimal(days) / self._recent_days
            to_come = {key: _scaled(tally, share) for key, tally in self._recent.items()} if days > 0 else {}
            self._months[first_day] = add_sums([known, to_come])
        return self._months[first_day]

    def carry(self, month: dt.date) -> str | None:
        return self._recorded.carry(month)


def _rolling(sums: Sums) -> Sums:
    wanted = (key for key in sums if key == DAYS_ON_RECORD or pool_of(split_key(key)[0]).window == _ROLLING)
    return {key: sums[key] for key in wanted}


def _scaled(tally: Tally, share: Decimal) -> Tally:
    return Tally(tally.numerator * share, tally.denominator * share, tally.span, tally.marks, tally.versions)


def outlook(facility: Facility) -> Outlook:
    """As fresh as the stored results. Soonest crossing first."""
    source, today = source_of(facility), facility.today()
    plant, recorded = source.plant, source.kept
    this_month, start = today.replace(day=1), plant.profile.records_start
    if not start or start > today:
        return Outlook([], "")
    # Whole months, unless the records are so young that this month is all there is, or a good part of it.
    first = max(add_months(this_month, -_RATE_MONTHS), start)
    last = this_month - dt.timedelta(days=1) if start <= add_months(this_month, -1) else today
    recent = add_sums(map(recorded.month, months_between(first, last)))
    projected = source._replace(kept=_Projected(recorded, today, recent, (last - first).days + 1))
    by_pool, months = defaultdict(list), months_between(this_month, add_months(this_month, _AHEAD))
    for judged in run(projected, Horizon(month_end(months[-1]), dt.date.max), Plan(windows=months)):
        for result in judged.results:
            if result.check == "applicability" or pool_of(result.pool).window == _ROLLING:
                by_pool[result.check, result.pool].append(result)
    applies = "applicability" if _already_applies(facility, this_month) else ""
    forecasts = [Forecast(windows) for (check, _), windows in by_pool.items() if check != applies]
    forecasts.sort(key=lambda each: (each.crossing.end if each.crossing else dt.date.max, each.windows[0].group))
    assumption = (
        f"Usage goes on at the daily average of {date_format(first)} to {date_format(last)}, "
        "with the same materials and control credit, while each month drops out of the window a year after it ends."
    )
    if start > add_months(this_month, -11):
        assumption += " Months before the records start count only where they have opening totals."
    return Outlook(forecasts, assumption)


def _already_applies(facility: Facility, month: dt.date) -> bool:
    stored = StoredResult.of(facility).filter(stage=StoredResult.Stage.WINDOW, filed=month)
    return stored.filter(status=Status.APPLIES).exists()
