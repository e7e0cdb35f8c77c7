"""Where each limit stands now, and how it got there."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.safestring import SafeString

from compliance import wording
from compliance.charts import Limit, Point, Series, chart
from compliance.deviations.advice import Thresholds
from compliance.deviations.series import series_of
from compliance.models import StoredResult
from compliance.wording import Judged
from facilities.models import Facility
from ledger.templatetags.ledger import figure
from rulebook import catalog
from rulebook.dates import add_months
from rulebook.engine.checks import Check, Kind
from rulebook.engine.results import Status
from rulebook.engine.sums import pool_of

Stage = StoredResult.Stage

RECENT = dt.timedelta(days=35)
SEVERITY = {Status.FAIL.value: 0, Status.INCOMPLETE.value: 1, Status.REVIEW.value: 2}
FIELDS = (
    *("key", "stage", "check_name", "rule", "line", "group", "topic", "pool", "start", "end", "start_time", "end_time"),
    *("value", "limit", "unit", "status", "final", "at_least", "rounding_decides", "note"),
)
_TOTALS = (Kind.CAP, Kind.APPLICABILITY)
_DAYS_CHARTED = dt.timedelta(days=60)
_MONTHS_CHARTED = 18


def rows_of(results: QuerySet[StoredResult]) -> list[Judged]:
    return list(results.values_list(*FIELDS, named=True))


@dataclass
class Position:
    """The latest result of one check of one pool."""

    result: Judged
    advice: bool = False

    @cached_property
    def series(self) -> str:
        return series_of(self.result)

    @cached_property
    def check(self) -> Check:
        return wording.check_of(self.result)

    @property
    def limit_label(self) -> str:
        return "Threshold" if self.check.kind in (Kind.APPLICABILITY, Kind.DEVICE) else "Limit"

    @cached_property
    def window(self) -> str:
        result = self.result
        return pool_of(result.pool).window if result.pool and result.start != result.end else "day"

    @property
    def daily(self) -> bool:
        return self.window in ("day", "rolling-30-days")

    @property
    def is_cap(self) -> bool:
        return self.check.kind in _TOTALS and self.result.status != Status.APPLIES

    def is_running(self, today: dt.date) -> bool:
        """Its period holds today, or ended only yesterday."""
        return bool((today - self.result.end).days <= 1)

    @property
    def charted(self) -> bool:
        return self.check.kind not in (Kind.DEVICE, Kind.RECORD)

    @cached_property
    def percent(self) -> int | None:
        """How much of a ceiling is used, rounded down. There is none for a floor."""
        result = self.result
        if (
            result.value is None
            or not result.limit
            or result.at_least
            or result.status == Status.APPLIES
            or not self.charted
        ):
            return None
        return int(result.value * 100 / result.limit)

    @property
    def rank(self) -> tuple[int, int]:
        return SEVERITY.get(self.result.status, 3), -(self.percent or 0)

    @property
    def name(self) -> tuple[str, str, str]:
        return self.result.check_name, self.result.line, self.result.group


def limit_key(result: Judged) -> tuple[str, ...]:
    """Tells one limit from another. A named limit that has a result for each coating on a line is still one."""
    check = wording.check_of(result)
    for_each_coating = check.named_by_group and check.kind is Kind.CONTENT and result.line and result.pool
    return check.key, result.line, pool_of(result.pool).detail if for_each_coating else result.group, result.rule


def positions(facility: Facility, thresholds: Thresholds) -> list[Position]:
    """Worst first: all that was judged in the last five weeks, and the latest of each check that has no period."""
    since, stored = facility.today() - RECENT, StoredResult.of(facility)
    occasional = [key for key, check in catalog.CHECKS.items() if check.kind is Kind.RECORD and not check.window]
    older = stored.filter(stage=Stage.MONTH, filed__lte=since, check_name__in=occasional, end__lt=since)
    columns = ("pk", "rule", "check_name", "line", "group", "pool", "status", "end")
    listed = [
        row
        for results in (older, stored.filter(end__gte=since))
        for row in results.order_by("start_time").values_list(*columns, named=True)
    ]
    listed.sort(key=lambda row: (row.end, -SEVERITY.get(row.status, len(SEVERITY))))
    of_each_group = {row[1:5]: place for place, row in enumerate(listed)}
    latest = {limit_key(listed[place]): listed[place].pk for place in sorted(of_each_group.values())}
    rows = rows_of(StoredResult.everywhere.filter(pk__in=set(latest.values())))
    found = [Position(row, thresholds.is_advice(row)) for row in rows]
    return sorted(found, key=lambda position: (position.rank, position.name))


def charts_of(facility: Facility, wanted: Sequence[Position], last: dt.date) -> list[tuple[Position, SafeString]]:
    """Each one's results up to the last day, in two queries."""
    first_day, first_month = last - _DAYS_CHARTED, add_months(last, 1 - _MONTHS_CHARTED)
    periods = {
        True: Q(end__range=(first_day, last)),
        False: Q(stage__in=(Stage.MONTH, Stage.WINDOW), filed__range=(first_month, last)),
    }
    history = defaultdict(list)
    for daily, period in periods.items():
        series = [each.name for each in wanted if each.daily == daily]
        if series:
            either = Q(*(Q(check_name=c, line=line, group=group) for c, line, group in series), _connector=Q.OR)
            for row in rows_of(StoredResult.of(facility).filter(period, either)):
                history[series_of(row)].append(row)
    return [(each, _chart(facility, each, history[each.series], first_day, last)) for each in wanted]


def _chart(facility: Facility, position: Position, rows: list[Judged], first: dt.date, last: dt.date) -> SafeString:
    result, base = position.result, facility.url("results")
    rows = sorted((row for row in rows if row.unit == result.unit), key=lambda row: row.end)
    points = [
        Point(
            row.end if position.daily else row.start if position.window == "calendar-year" else row.end.replace(day=1),
            row.value,
            row.status,
            f"{base}{row.key}/",
            f"{wording.period_of(row)}: {figure(row.value)} {row.unit}, {row.status}{'' if row.final else ' so far'}",
            until=row.end,
            hollow=not row.final,
        )
        for row in rows
    ]
    total = position.check.kind in _TOTALS
    days: dict[str, Any] = {"first": first, "last": last} if position.daily else {}
    return chart(
        title=f"{wording.title_of(result)} against its limit",
        unit=result.unit,
        series=[Series(points, "bars" if total else "points" if position.window == "day" else "line")],
        limits=_steps(zip(points, rows, strict=True), days.get("first"), days.get("last")),
        limit_label="At least" if result.at_least else position.limit_label,
        from_zero=total,
        **days,
    )


def _steps(history: Iterable[tuple[Point, Judged]], first: dt.date | None, last: dt.date | None) -> list[Limit]:
    """Each limit is drawn until the next one starts."""
    steps: list[Limit] = []
    for point, row in history:
        if row.limit is not None and not (steps and steps[-1].value == row.limit):
            if steps:
                steps[-1] = steps[-1]._replace(last=point.when - dt.timedelta(days=1))
            steps.append(Limit(row.limit, point.when if steps else first, last))
    return steps


def as_positions(facility: Facility, results: Sequence[Judged]) -> list[Position]:
    """Any results, each marked if it is only advice."""
    ends = [min(result.end, facility.today()) for result in results]
    thresholds = Thresholds(facility, min(ends, default=dt.date.min), max(ends, default=dt.date.min))
    return [Position(result, thresholds.is_advice(result)) for result in results]
