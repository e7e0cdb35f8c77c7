"""Where a device's readings break its thresholds."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby

from rulebook.engine.monitoring.hours import HOUR, Span, day_span, days_of, rolling_periods
from rulebook.engine.monitoring.monitor import Series
from rulebook.engine.monitoring.records import ChartExcursion, rows_of
from rulebook.engine.monitoring.thresholds import Threshold
from rulebook.engine.monitoring.watch import Watch, mean_of, part_of
from rulebook.engine.monitoring.words import QUANTITIES
from rulebook.engine.results import Figure, Result, Status, Term, Working
from rulebook.words import name_key

CHECK = "excursion"


def measured_excursions(watch: Watch) -> Iterator[Result]:
    for threshold in watch.thresholds:
        series = part_of(watch.series(threshold.quantity), watch.hours.reach)
        if threshold.limit is None:
            for day in dict.fromkeys(watch.date_of(time) for time, _ in series):
                yield _unjudged(watch, threshold, day)
        elif threshold.over == "average":
            yield from _averages(watch, threshold)
        elif threshold.over == "cycle":
            for time, value in series:
                if threshold.breached_by(value):
                    yield _breach(watch, threshold, Span(time, time), value, "The cycle's value")
        else:
            for day in watch.days:
                yield from _runs(watch, threshold, part_of(series, day_span(day, watch.zone)))


def entered_excursions(watch: Watch) -> Iterator[Result]:
    """Those read off a paper chart, with a row for each day that one touches."""
    reach = watch.hours.reach
    for row in rows_of(watch.controls.chart_excursions, watch.device):
        if row.start < reach.end and (row.end > reach.start or row.start >= reach.start):
            for day in days_of(Span(max(row.start, reach.start), min(row.end, reach.end)), watch.zone):
                start, end = day_span(day, watch.zone)
                yield _entered(watch, row, Span(max(row.start, start), min(row.end, end)))


def _entered(watch: Watch, row: ChartExcursion, span: Span) -> Result:
    label, unit = QUANTITIES.get(row.parameter, (row.parameter, ""))
    own = [each for each in watch.thresholds if name_key(each.quantity) == name_key(row.parameter)]
    broken = [each for each in own if row.value is None or each.breached_by(row.value)] or own
    result = watch.finding(CHECK, span, row.note)
    result.status, result.unit = watch.regime.policy.excursion, unit
    if threshold := max(broken, key=lambda each: each.breach is Status.FAIL, default=None):
        _hold_against(result, threshold)
        result.status = threshold.breach
    result.group, result.topic = f"{label}, from the paper chart", f"{name_key(row.parameter)}/chart"
    result.value = row.value
    figure = Figure("Read off the paper chart", row.value, unit, "chart_excursions", row.id)
    result.working = Working(figures=(figure,), readings=("paper-chart",))
    return result


def _averages(watch: Watch, threshold: Threshold) -> Iterator[Result]:
    series, reach = watch.series(threshold.quantity), watch.hours.reach
    periods = watch.periods()
    if watch.rolling:
        hourly = (span for day in watch.days for span in rolling_periods(day, watch.zone))
        periods = [span for span in hourly if reach.start < span.end and span.end - HOUR < reach.end]
    for period in periods:
        if (part := part_of(series, period)) and threshold.breached_by(mean := mean_of(part)):
            yield _breach(watch, threshold, period, mean, "The 3-hour average", part)


def _runs(watch: Watch, threshold: Threshold, series: Series) -> Iterator[Result]:
    for breached, points in groupby(series, lambda point: threshold.breached_by(point[1])):
        if breached:
            run = list(points)
            worst = (min if threshold.floor else max)(value for _, value in run)
            yield _breach(watch, threshold, Span(run[0][0], run[-1][0]), worst, "The worst reading", run)


def _breach(
    watch: Watch, threshold: Threshold, span: Span, value: Decimal, what: str, part: Series | None = None
) -> Result:
    result = watch.finding(CHECK, span, f"{what} is {'below' if threshold.floor else 'above'} the threshold.")
    _hold_against(result, threshold)
    result.value, result.status = value, threshold.breach
    figures = [threshold.source, Figure("Threshold", threshold.limit, threshold.unit)]
    if part:
        figures.append(Figure("Readings", Decimal(len(part))))
    if threshold.over == "average" and part:
        figures.append(Figure("Sum of the readings", sum((v for _, v in part), Decimal(0)), threshold.unit))
    figures.append(Figure(what, value, threshold.unit))
    readings = {
        "average": "rolling-periods" if watch.rolling else "three-hour-blocks",
        "cycle": "regeneration-cycles",
        "each-reading": "each-reading",
    }
    result.working = Working(
        equations=("three-hour-average",) if threshold.over == "average" else (),
        headings=(f"Reading ({threshold.unit})" if threshold.unit else "Reading",) if part else (),
        terms=tuple(Term(f"{time.astimezone(watch.zone):%H:%M:%S}", (v,)) for time, v in part or ()),
        figures=tuple(figures),
        readings=(readings[threshold.over], "counted-readings", "thresholds"),
    )
    return result


def _unjudged(watch: Watch, threshold: Threshold, day: dt.date) -> Result:
    note = f"{watch.device}: enter the {threshold.label.lower()} seen during a performance test that passed."
    result = watch.finding(CHECK, None, note, day=day)
    _hold_against(result, threshold)
    result.working = Working(figures=(threshold.source,), readings=("thresholds",))
    return result


def _hold_against(result: Result, threshold: Threshold) -> None:
    result.group, result.topic = threshold.label, threshold.topic
    result.limit, result.unit, result.at_least = threshold.limit, threshold.unit, threshold.floor
    result.rule, result.citation = threshold.rule, threshold.citation
