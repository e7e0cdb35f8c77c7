"""The excursions and monitoring gaps in one device's day."""

import datetime as dt
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from operator import attrgetter, itemgetter
from zoneinfo import ZoneInfo

from rulebook.engine.monitoring.hours import Hours, Span, blocks, rolling_periods
from rulebook.engine.monitoring.monitor import Reading, Series, series_of, with_values
from rulebook.engine.monitoring.records import ChartExcursion
from rulebook.engine.monitoring.thresholds import CITATIONS, MISSOURI, Threshold, has_margins
from rulebook.engine.monitoring.words import QUANTITIES
from rulebook.engine.results import Figure, Result, Status, Term, Working
from rulebook.words import name_key

_WHAT_TO_DO = "Add the readings, or log the paper chart as checked."


def part_of(series: Series, span: Span) -> Series:
    first, last = (bisect_left(series, time, key=itemgetter(0)) for time in span)
    return series[first:last]


def mean_of(series: Series) -> Decimal:
    return sum(map(itemgetter(1), series), Decimal(0)) / len(series)


@dataclass(frozen=True, kw_only=True)
class Watch:
    """`readings` are those that count. Under rolling averages they start before the day does."""

    device: str
    day: dt.date
    zone: ZoneInfo
    rule: str
    ended: bool
    rolling: bool
    hours: Hours
    thresholds: Sequence[Threshold]
    readings: Sequence[Reading]

    @cached_property
    def _series(self) -> dict[str, Series]:
        return {quantity: series_of(self.readings, quantity) for quantity in {t.quantity for t in self.thresholds}}

    def excursions(self) -> Iterator[Result]:
        for threshold in self.thresholds:
            series = self._series[threshold.quantity]
            today = part_of(series, self.hours.day)
            if threshold.limit is None:
                if today:
                    yield self._unjudged(threshold)
            elif threshold.over == "average":
                yield from self._averages(threshold, series)
            elif threshold.over == "cycle":
                for time, value in today:
                    if threshold.breached_by(value):
                        yield self._breach(threshold, Span(time, time), value, "The cycle's value")
            else:
                yield from self._runs(threshold, today)

    def entered(self, row: ChartExcursion) -> Result:
        """The part that falls in this day."""
        label, unit = QUANTITIES.get(row.parameter, (row.parameter, ""))
        threshold = next((t for t in self.thresholds if name_key(t.quantity) == name_key(row.parameter)), None)
        figures = (Figure("Read off the paper chart", row.value, unit, "chart_excursions", row.id),)
        span = Span(max(row.start, self.hours.day.start), min(row.end, self.hours.day.end))
        result = self._result("excursion", f"{label}, from the paper chart", span, row.note)
        result.status, result.value, result.unit = self._breach_status, row.value, unit
        result.working = Working(figures=figures, readings=("paper-chart",))
        if threshold:
            result.limit, result.unit, result.at_least = threshold.limit, threshold.unit, threshold.floor
        return result

    def gaps(self) -> Iterator[Result]:
        if self.hours.chart_checked:
            return
        today = self.readings[bisect_left(self.readings, self.hours.day.start, key=attrgetter("time")) :]
        known = [row.time for row in with_values(today)]
        if not known:
            yield self._gap(None, "no readings")
            return
        # Without a log of the hours, a quantity that is absent all day cannot be placed in any block.
        if not self.hours.has_operating and (absent := self._absent(self.hours.day, known)):
            yield self._gap(None, absent)
            return
        marked = [row for row in today if row.dead]
        cycles = {t.quantity for t in self.thresholds if t.over == "cycle"}
        for block in blocks(self.day, self.zone):
            due = self.ended or block.end <= today[-1].time
            dead = {column for row in marked if block.holds(row.time) for column in row.dead}
            if due and (dead or self.hours.running(block)) and (absent := self._absent(block, known)):
                yield self._gap(block, absent)
            elif dead & cycles:
                yield self._gap(block, "a dead sensor's mark for a regeneration cycle")

    def _absent(self, span: Span, known: Sequence[dt.datetime]) -> str:
        if bisect_left(known, span.start) == bisect_left(known, span.end):
            return "no readings"
        needed = {t.quantity for t in self.thresholds if t.over != "cycle" and t.limit is not None}
        lacking = sorted(quantity for quantity in needed if not part_of(self._series[quantity], span))
        names = [QUANTITIES[quantity].label.lower() if quantity in QUANTITIES else quantity for quantity in lacking]
        return f"no readings of {' or '.join(names)}" if names else ""

    def _averages(self, threshold: Threshold, series: Series) -> Iterator[Result]:
        for period in (rolling_periods if self.rolling else blocks)(self.day, self.zone):
            if part := part_of(series, period):
                mean = mean_of(part)
                if threshold.breached_by(mean):
                    yield self._breach(threshold, period, mean, "The 3-hour average", part)

    def _runs(self, threshold: Threshold, series: Series) -> Iterator[Result]:
        for breached, points in groupby(series, lambda point: threshold.breached_by(point[1])):
            if breached:
                run = list(points)
                worst = (min if threshold.floor else max)(value for _, value in run)
                yield self._breach(threshold, Span(run[0][0], run[-1][0]), worst, "The worst reading", run)

    @property
    def _breach_status(self) -> Status:
        return Status.REVIEW if has_margins(self.rule) else Status.FAIL

    def _breach(
        self, threshold: Threshold, span: Span, value: Decimal, what: str, part: Series | None = None
    ) -> Result:
        note = f"{what} is {'below' if threshold.floor else 'above'} the threshold."
        result = self._against(threshold, span, note)
        result.value, result.status = value, self._breach_status
        figures = [threshold.source, Figure("Threshold", threshold.limit, threshold.unit)]
        if part:
            figures.append(Figure("Readings", Decimal(len(part))))
        if threshold.over == "average" and part:
            figures.append(Figure("Sum of the readings", sum((v for _, v in part), Decimal(0)), threshold.unit))
        figures.append(Figure(what, value, threshold.unit))
        readings = {
            "average": "rolling-periods" if self.rolling else "three-hour-blocks",
            "cycle": "regeneration-cycles",
            "each-reading": "each-reading",
        }
        result.working = Working(
            equations=("three-hour-average",) if threshold.over == "average" else (),
            headings=(f"Reading ({threshold.unit})" if threshold.unit else "Reading",) if part else (),
            terms=tuple(Term(f"{time.astimezone(self.zone):%H:%M:%S}", (v,)) for time, v in part or ()),
            figures=tuple(figures),
            readings=(readings[threshold.over], "counted-readings", "thresholds"),
        )
        return result

    def _unjudged(self, threshold: Threshold) -> Result:
        note = f"{self.device}: enter the {threshold.label.lower()} seen during a performance test that passed."
        result = self._against(threshold, None, note)
        result.working = Working(figures=(threshold.source,), readings=("thresholds",))
        return result

    def _against(self, threshold: Threshold, span: Span | None, note: str) -> Result:
        result = self._result("excursion", threshold.label, span, note)
        result.limit, result.unit, result.at_least = threshold.limit, threshold.unit, threshold.floor
        result.citation = threshold.citation
        return result

    def _gap(self, span: Span | None, absent: str) -> Result:
        when = " in these hours" if span else ""
        result = self._result("monitoring-gap", "", span, f"{self.device} has {absent}{when}. {_WHAT_TO_DO}")
        figures = [Figure("Hours of operation", self.hours.running(span or self.hours.day), "h")]
        result.working = Working(
            figures=tuple(figures if self.hours.has_operating else ()), readings=("monitoring-gaps", "counted-readings")
        )
        return result

    def _result(self, check: str, group: str, span: Span | None, note: str) -> Result:
        return Result(
            check=check,
            rule=self.rule or MISSOURI,
            line=self.device,
            group=group,
            start=self.day,
            end=self.day,
            start_time=span.start.astimezone(self.zone) if span else None,
            end_time=span.end.astimezone(self.zone) if span else None,
            status=Status.INCOMPLETE,
            final=self.ended,
            citation=CITATIONS[self.rule or MISSOURI],
            note=note,
        )
