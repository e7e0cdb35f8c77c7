"""Each rolling 12-month limit, twelve months ahead."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from django.utils.formats import date_format

from compliance.engine.source import source_of
from compliance.models import StoredResult
from compliance.wording import check_of
from facilities.models import Facility
from rulebook.dates import Horizon, add_months, month_end, months_between
from rulebook.engine.checks import Kind
from rulebook.engine.results import Result, Status
from rulebook.engine.run import LONG_WINDOWS, Kept, Plan, run
from rulebook.engine.sums import Pool, Sums, Tally, add_sums, pool_of, split_key

_RATE_MONTHS = 3
_AHEAD = 12
_ROLLING = "rolling-12-months"


class Forecast(NamedTuple):
    """One limit's windows, from the one that ends with this month."""

    windows: list[Result]

    @property
    def crossing(self) -> Result | None:
        """The first window over the limit or, for a rule's threshold, the first in which the rule applies."""
        return next((each for each in self.windows if each.status in (Status.FAIL, Status.APPLIES)), None)

    @property
    def unknown(self) -> Result | None:
        return next((each for each in self.windows if each.status is Status.INCOMPLETE), None)


class _Projected(Kept):
    """The recorded months, with each day after today at a given rate. Of rolling pools, only those that are wanted."""

    def __init__(self, recorded: Kept, today: dt.date, wanted: Callable[[Pool], bool], rate: Sums, days: int) -> None:
        self._recorded, self._today, self._wanted, self._days = recorded, today, wanted, days
        self._rate = self._only_wanted(rate)

    def _only_wanted(self, sums: Sums) -> Sums:
        pools = ((key, pool_of(split_key(key)[0])) for key in sums)
        return {key: sums[key] for key, pool in pools if pool.window not in LONG_WINDOWS or self._wanted(pool)}

    def month(self, first_day: dt.date) -> Sums:
        known = self._only_wanted(self._recorded.for_windows(first_day)) if first_day <= self._today else {}
        days = (month_end(first_day) - max(self._today, first_day - dt.timedelta(days=1))).days
        if days <= 0:
            return known
        return add_sums([known, {key: _scaled(tally, Decimal(days) / self._days) for key, tally in self._rate.items()}])

    def days(self, first: dt.date, last: dt.date) -> Mapping[dt.date, Sums]:
        return self._recorded.days(first, last)

    def carry(self, month: dt.date) -> str | None:
        return self._recorded.carry(month)


def _scaled(tally: Tally, share: Decimal) -> Tally:
    worse = tally.worse and _scaled(tally.worse, share)
    return replace(tally, numerator=tally.numerator * share, denominator=tally.denominator * share, worse=worse)


def _can_be_forecast(result: Result) -> bool:
    """An average for each job or part cannot: what it is divided by is not in the usage log."""
    if not result.pool or pool_of(result.pool).window != _ROLLING:
        return False
    return check_of(result).kind is not Kind.CONTENT or len(result.working.headings) > 1


class Outlook:
    """As fresh as the stored results. The days to come take the daily average of `first` to `last`."""

    def __init__(self, facility: Facility) -> None:
        self._facility, self._source, self._today = facility, source_of(facility), facility.today()
        self._month, self._start = self._today.replace(day=1), self._source.plant.profile.records_start or dt.date.max
        # Whole months, unless the records are so young that this month is all there is, or a good part of it.
        self.first = max(add_months(self._month, -_RATE_MONTHS), self._start)
        self.last = self._month - dt.timedelta(days=1) if self._start <= add_months(self._month, -1) else self._today
        self.days = (self.last - self.first).days + 1

    @cached_property
    def _recent(self) -> Sums:
        return add_sums(map(self._source.kept.for_windows, months_between(self.first, self.last)))

    def _judged(self, wanted: Callable[[Pool], bool], rate: Sums) -> dict[str, Forecast]:
        source = self._source._replace(kept=_Projected(self._source.kept, self._today, wanted, rate, self.days))
        by_series, months = defaultdict(list), months_between(self._month, add_months(self._month, _AHEAD))
        for judged in run(source, Horizon(month_end(months[-1]), dt.date.max), Plan(windows=months)):
            for result in judged.results:
                if _can_be_forecast(result):
                    by_series[result.identity].append(result)
        return {series: Forecast(windows) for series, windows in by_series.items()}

    @cached_property
    def forecasts(self) -> list[Forecast]:
        """Soonest crossing first. A threshold that has been reached is left out."""
        if self._start > self._today:
            return []
        stored = StoredResult.of(self._facility).filter(stage=StoredResult.Stage.WINDOW, filed=self._month)
        reached = set(stored.filter(status=Status.APPLIES).values_list("rule", "check_name"))
        found = self._judged(lambda pool: pool.window == _ROLLING, self._recent).values()
        return sorted(
            (each for each in found if (each.windows[0].rule, each.windows[0].check) not in reached),
            key=lambda each: (each.crossing.end if each.crossing else dt.date.max, each.windows[0].group),
        )

    def changed(self, forecast: Forecast, change: Tally) -> Forecast:
        """The same limit, had its pool's recent sum differed by this much."""
        last = forecast.windows[-1]
        rate = add_sums([self._recent, {f"{last.pool}|": change}])
        own = pool_of(last.pool)
        found = self._judged(lambda pool: pool[:3] == own[:3], rate)  # those of its check, rule and window
        return found.get(last.identity, Forecast([]))

    @property
    def assumption(self) -> str:
        if self._start > self._today:
            return ""
        words = (
            f"Usage goes on at the daily average of {date_format(self.first)} to {date_format(self.last)}, "
            "with the same materials and control credit, while each month drops out of the window a year after it ends."
        )
        if self._start > add_months(self._month, -11):
            words += " Months before the records start count only where they have opening totals."
        return words
