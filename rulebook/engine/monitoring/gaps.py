"""Where a device ran and its readings are missing."""

import datetime as dt
from collections.abc import Callable, Iterator
from dataclasses import replace

from rulebook.chemistry.amounts import ONE
from rulebook.dates import DAY, days_between
from rulebook.engine.monitoring.hours import HOUR, Span, day_span, hours_in, without
from rulebook.engine.monitoring.monitor import series_of, with_values
from rulebook.engine.monitoring.records import Parameter
from rulebook.engine.monitoring.thresholds import citation_of, label_of
from rulebook.engine.monitoring.watch import Watch, part_of
from rulebook.engine.monitoring.words import READING_INTERVALS
from rulebook.engine.results import Figure, Result, Working
from rulebook.words import name_key

CHECK = "monitoring-gap"
_WHAT_TO_DO = "Add the readings, or log the paper chart as checked."
_SHORTEST_RECORD = 3 * HOUR
MINUTES_IN = {"15-minutes": 15, "hour": 60, "8-hours": 480}
_MOST_NAMED = 4


def gaps(watch: Watch, *, whole_day: bool = True) -> Iterator[Result]:
    """Without `whole_day`, the day is judged only for the end of a period that began the day before."""
    if watch.hours.chart_checked:
        return
    if _needs_blocks(watch):
        yield from _in_blocks(watch, whole_day)
    for row in watch.timetable.values():
        if row.every in MINUTES_IN:
            yield from _in_short_periods(watch, row)
        elif row.every == "day" and whole_day and watch.is_over(watch.hours.day) and _lacks_daily(watch, row):
            yield _overdue(watch, row, watch.day, "none on this day")


def _continuous(watch: Watch) -> set[str]:
    """The quantities of which each 3-hour block needs a reading."""
    held = {each.quantity for each in watch.thresholds if each.over != "cycle" and each.limit is not None}
    return {quantity for quantity in held if name_key(quantity) not in watch.timetable}


def _needs_blocks(watch: Watch) -> bool:
    if any(name_key(each.quantity) not in watch.timetable for each in watch.thresholds):
        return True
    return not watch.timetable and not watch.described.is_equipment


def _known_times(watch: Watch) -> list[dt.datetime]:
    return [row.time for row in with_values(watch.readings) if watch.hours.own.holds(row.time)]


def _in_blocks(watch: Watch, whole_day: bool) -> Iterator[Result]:
    hours, known = watch.hours, _known_times(watch)
    if not known and whole_day:
        yield _gap(watch, None, "no readings")
        return
    if not known and not _known_times(replace(watch, day=watch.day - DAY)):
        return  # the one row of the day before covers its night
    if not hours.has_operating and (lack := _lack_without_hours(watch, known)):
        yield _gap(watch, None, lack)
        return
    marked = [row for row in watch.readings if row.dead]
    cycles = {each.quantity for each in watch.thresholds if each.over == "cycle"}
    read = [(row.time, ONE) for row in with_values(watch.readings)]
    for block in watch.periods():
        inside = Span(max(block.start, hours.reach.start), min(block.end, hours.reach.end))
        dead = {column for row in marked if inside.holds(row.time) for column in row.dead}
        if watch.is_over(block) and (dead or _uncharted(watch, inside)):
            absent = _absent(watch, block) if part_of(read, block) else "no readings"
            if absent:
                yield _gap(watch, block, absent)
                continue
        if dead & cycles:
            yield _gap(watch, block, "a dead sensor's mark for a regeneration cycle")


def _uncharted(watch: Watch, span: Span) -> bool:
    """The device ran in it, at a time for which no paper chart was checked."""
    return bool(without(watch.hours.running(span), watch.hours.charted))


def _absent(watch: Watch, span: Span) -> str:
    lacking = sorted(quantity for quantity in _continuous(watch) if not part_of(watch.series(quantity), span))
    return f"no readings of {' or '.join(map(_in_words, lacking))}" if lacking else ""


def _in_words(quantity: str) -> str:
    return label_of(quantity).lower() if label_of(quantity) != quantity else quantity


def _lack_without_hours(watch: Watch, known: list[dt.datetime]) -> str:
    """With no operating hours to place it in a block, a lack of readings is the whole day's."""
    if absent := _absent(watch, watch.hours.reach):
        return absent
    records = [[time for time, _ in part_of(watch.series(each), watch.hours.reach)] for each in _continuous(watch)]
    brief = any(times[-1] - times[0] < _SHORTEST_RECORD for times in records or [known])
    if brief and watch.day < watch.horizon.today:
        return "readings for less than three hours, and no operating hours to show that it ran no longer"
    return ""


def _gap(watch: Watch, span: Span | None, absent: str) -> Result:
    result = watch.finding(
        CHECK, span, f"{watch.device} has {absent}{' in these hours' if span else ''}. {_WHAT_TO_DO}"
    )
    if any(each.rule != result.rule and each.quantity in _continuous(watch) for each in watch.thresholds):
        result.rule = watch.regime.parameters_rule  # the permit wants these readings, even while the rule is advice
    bounds = span or watch.hours.day
    ran = Figure("Hours of operation", hours_in(watch.hours.running(bounds), bounds), "h")
    result.working = Working(
        figures=(ran,) if watch.hours.has_operating else (), readings=("monitoring-gaps", "counted-readings")
    )
    return result


def _lacks_daily(watch: Watch, row: Parameter) -> bool:
    return not part_of(watch.series(row.parameter), watch.hours.own)


def _missed_periods(watch: Watch, row: Parameter) -> list[Span]:
    """Those of a parameter that is due more than once a day which have running time and no reading."""
    hours, series = watch.hours, watch.series(row.parameter)
    periods = watch.periods(MINUTES_IN[row.every])
    if row.every == "8-hours":  # these are longer than the blocks for which the readings were fetched
        readings = hours.counted(watch.monitor.readings(watch.device, periods[0].start, periods[-1].end))
        series = series_of(readings, row.parameter)
    return [
        span
        for span in periods
        if not part_of(series, span)
        and _uncharted(watch, Span(max(span.start, hours.reach.start), min(span.end, hours.reach.end)))
    ]


def _in_short_periods(watch: Watch, row: Parameter) -> Iterator[Result]:
    if not watch.hours.has_operating:
        if watch.is_over(watch.hours.day):
            yield _overdue(watch, row, watch.day, "no operating hours to show when. Log them, or set a weekly schedule")
        return
    missed = [span for span in _missed_periods(watch, row) if watch.is_over(span)]
    for day in watch.days:
        starts = [f"{span.start.astimezone(watch.zone):%H:%M}" for span in missed if watch.date_of(span.start) == day]
        if starts:
            more = f" and {len(starts) - _MOST_NAMED} more" if len(starts) > _MOST_NAMED else ""
            which = f"period{'s' if len(starts) > 1 else ''} from {', '.join(starts[:_MOST_NAMED])}{more}"
            yield _overdue(watch, row, day, f"none in the {which}")


def week_of(day: dt.date) -> list[dt.date]:
    monday = day - day.weekday() * DAY
    return days_between(monday, monday + 6 * DAY)


def has_weekly_reading(watch: Watch, row: Parameter, was_judged: Callable[[dt.date], bool]) -> bool:
    """A reading from a day that is not judged serves only if it is within its limits, or a breach could hide there."""
    limits = [each for each in watch.thresholds if name_key(each.quantity) == name_key(row.parameter)]
    for day in week_of(watch.day):
        that_day = watch if day == watch.day else replace(watch, day=day)
        values = [value for _, value in part_of(that_day.series(row.parameter), day_span(day, watch.zone))]
        within_limits = any(not any(each.breached_by(value) for each in limits) for value in values)
        if that_day.hours.chart_checked or within_limits or (values and was_judged(day)):
            return True
    return False


def weekly_gap(watch: Watch, row: Parameter) -> Result:
    monday, *_, sunday = week_of(watch.day)
    result = _overdue(watch, row, sunday, "none in this week")
    result.start = monday
    return result


def _overdue(watch: Watch, row: Parameter, day: dt.date, lack: str) -> Result:
    due = f"{watch.device} needs a reading of {_in_words(row.parameter)} {READING_INTERVALS[row.every].lower()}"
    result = watch.finding(CHECK, None, f"{due}, and has {lack}. {_WHAT_TO_DO}", day=day)
    result.group, result.topic = label_of(row.parameter), name_key(row.parameter)
    result.rule, result.citation = watch.regime.parameters_rule, citation_of(row, watch.regime)
    source = Figure(
        f"{result.group}: a reading is due {READING_INTERVALS[row.every].lower()}", None, "", "parameters", row.id
    )
    result.working = Working(figures=(source,), readings=("readings-due", "counted-readings"))
    return result
