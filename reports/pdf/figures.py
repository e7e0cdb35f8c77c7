"""Results as a reader sees them: figures that never hide a verdict, series, and charts."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

from compliance import charts
from compliance.deviations.listing import Deviation
from ledger.fields import plain
from ledger.templatetags.ledger import figure
from reports.facts import used
from reports.pdf.blocks import Block, Number, Toned, span
from reports.report import says_if_it_applies
from rulebook.catalog import CHECKS
from rulebook.dates import DAY, month_end
from rulebook.engine.results import Result, Status

_WORDS = {Status.APPLIES: "Applies", Status.BELOW: "Below"}


def value_and_limit(found: Result | Deviation) -> tuple[Number, Number]:
    """With as many decimals as it takes for a value that is not at its limit to look so."""
    value, limit = found.value, found.limit
    places = 2 if value is None or abs(value) >= 10 else 3 if abs(value) >= 1 or not value else 4
    if value is not None and limit is not None:
        while places < 9 and round(value, places) == round(limit, places) and round(value, 9) != round(limit, 9):
            places += 1
    printed = limit is not None and int(limit.as_tuple().exponent) >= -4 and limit == Decimal(plain(round(limit, 4)))
    return (
        Number("–" if value is None else figure(value, places)),
        Number("–" if limit is None else f"{limit:,f}" if printed else figure(limit, places)),
    )


def verdict(result: Result) -> Toned:
    word = _WORDS.get(result.status, result.status.capitalize())
    settled = result.final or result.status is Status.APPLIES
    return Toned(f"{word}{'' if settled else ' so far'}{'*' if result.rounding_decides else ''}", result.status)


def period(result: Result) -> str:
    if result.start_time and result.end_time:
        until = "" if result.end_time == result.start_time else f" to {result.end_time:%H:%M}"
        return f"{result.start_time:%Y-%m-%d %H:%M}{until}"
    if by_month(result):
        return " to ".join(dict.fromkeys(f"{day:%b %Y}" for day in (result.start, result.end)))
    return span(result.start, result.end)


def dates(deviation: Deviation) -> str:
    return f"since {deviation.start}, still open" if deviation.ongoing else span(deviation.start, deviation.end)


def cited(citation: str) -> str:
    """A permit limit with no condition on record is cited only as "Permit", which says nothing."""
    return "" if citation in ("", "Permit") else f"{citation}."


def subject(result: Result) -> str:
    return ": ".join(filter(None, (result.line, result.group))) or "Whole facility"


def in_series(results: Iterable[Result]) -> list[list[Result]]:
    """Each check of one line and group, through time."""
    series, order = defaultdict(list), list(CHECKS)
    for result in results:
        series[order.index(result.check), result.line, result.group, result.unit].append(result)
    return [sorted(series[key], key=lambda result: result.end) for key in sorted(series)]


def worst(series: Sequence[Result]) -> Result:
    return max(series, key=lambda r: (r.status is Status.FAIL, r.status is Status.REVIEW, used(r), r.value is not None))


def chart(series: Sequence[Result]) -> Block:
    one = series[0]
    points = [
        charts.Point(r.end.replace(day=1) if by_month(r) else r.end, r.value, r.status, until=r.end, hollow=not r.final)
        for r in series
    ]
    steps = [
        charts.Limit(result.limit, point.when, point.until if following is None else following.when - DAY)
        for result, point, following in zip(series, points, [*points[1:], None], strict=True)
        if result.limit is not None
    ]
    limits = []
    for value, alike in itertools.groupby(steps, lambda step: step.value):
        run = list(alike)
        limits.append(charts.Limit(round(value, 3), run[0].first, run[-1].last))
    title = CHECKS[one.check].title
    picture = charts.chart(
        title=title,
        unit=one.unit,
        series=[charts.Series(points, "bars" if by_month(one) else "points")],
        limits=limits,
        limit_label="At least" if one.at_least else "Threshold" if says_if_it_applies(one) else "Limit",
        width=400,
        height=190,
    )
    return {"title": subject(one), "caption": title, "svg": picture}


def by_month(result: Result) -> bool:
    return result.start.day == 1 and result.end == month_end(result.end)
