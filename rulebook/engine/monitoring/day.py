"""One device on one day of production: what was found, and what credit is left."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from zoneinfo import ZoneInfo

from rulebook.engine.monitoring.findings import Watch
from rulebook.engine.monitoring.hours import DAY, LOOK_BACK, Hours, day_span, hours_in, hours_on
from rulebook.engine.monitoring.monitor import Monitor
from rulebook.engine.monitoring.records import Controls, PerformanceTest, rows_of
from rulebook.engine.monitoring.thresholds import has_margins, thresholds_on
from rulebook.engine.results import Result, Status

HAS_GAP = " has a monitoring gap"  # after the device's name, in the note of each result that the gap holds up


@dataclass(frozen=True, kw_only=True)
class DeviceDay:
    results: Sequence[Result]
    test: PerformanceTest | None
    efficiency: Decimal | None  # percent, for the day's own checks. None makes them incomplete
    credit: Decimal | None  # the fraction of the tested efficiency that totals may take. None without a test
    note: str
    readings: tuple[str, ...]  # keys of rulebook.engine.readings.READINGS


def judge_device(
    controls: Controls, monitor: Monitor, *, device: str, day: dt.date, zone: ZoneInfo, rule: str, ended: bool
) -> DeviceDay:
    """`rule` is the strictest of the rules of the lines that the device served, or "" if they have none."""
    start, end = day_span(day, zone)
    log = monitor.log(device, day_span(day - DAY, zone).start, end)
    hours = hours_on(controls, log, device=device, day=day, zone=zone)
    rolling = controls.device_on(device, day).averaging == "rolling"
    watch = Watch(
        device=device,
        day=day,
        zone=zone,
        rule=rule,
        ended=ended,
        rolling=rolling,
        hours=hours,
        thresholds=thresholds_on(controls, device=device, day=day, rule=rule),
        readings=hours.counted(monitor.readings(device, start - LOOK_BACK if rolling else start, end)),
    )
    excursions = list(watch.excursions())
    for row in rows_of(controls.chart_excursions, device):
        if row.start < end and (row.end > start or row.start >= start):
            excursions.append(watch.entered(row))
    gaps = list(watch.gaps())
    test = controls.test_on(device, day)
    efficiency = credit = None
    note = f"{device}: enter a performance test dated on or before the days on which it ran."
    if test:
        found = set() if has_margins(rule) else {row.status for row in excursions}
        efficiency, credit, note = _credit(test, hours, bool(gaps), found)
    readings = ("control-credit", "weekly-schedule") if hours.scheduled else ("control-credit",)
    return DeviceDay(
        results=[*excursions, *gaps], test=test, efficiency=efficiency, credit=credit, note=note, readings=readings
    )


def _credit(
    test: PerformanceTest, hours: Hours, gap: bool, excursions: set[Status]
) -> tuple[Decimal | None, Decimal, str]:
    """What is known to leave no efficiency decides before what is unknown."""
    none = Decimal(0)
    unjudged = Status.INCOMPLETE in excursions
    if hours.bypassed:
        minutes = hours_in(hours.bypass, hours.day) * 60
        credit = none if gap or excursions else hours.controlled_share()
        return none, credit, f"{test.device} was bypassed for {minutes:.0f} minutes."
    if Status.FAIL in excursions:
        return none, none, f"{test.device} had an excursion, so it earns no credit for the day."
    if gap:
        return None, none, f"{test.device}{HAS_GAP}: add the readings, or log the paper chart as checked."
    if unjudged:
        return None, none, f"{test.device}: enter the values seen during a performance test that passed."
    return test.efficiency, Decimal(1), ""
