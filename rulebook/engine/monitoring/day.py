"""One device on one day of production: what was found, and what credit is left."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from rulebook.engine.monitoring.excursions import entered_excursions, measured_excursions
from rulebook.engine.monitoring.gaps import gaps, has_weekly_reading, week_of
from rulebook.engine.monitoring.hours import Hours, minutes_in
from rulebook.engine.monitoring.records import Device, PerformanceTest
from rulebook.engine.monitoring.watch import Watch
from rulebook.engine.results import Figure, Result, Status

_NONE = Decimal(0)


@dataclass(frozen=True, kw_only=True)
class DeviceDay:
    described: Device
    results: Sequence[Result]  # the day's own. What a night shift holds beyond midnight is among the next day's
    test: PerformanceTest | None
    efficiency: Decimal | None  # percent, for the day's own checks. None makes them incomplete
    credit: Decimal | None  # the fraction of the tested efficiency that totals may take. None without a test
    note: str
    doubt: str  # why a result that passes only on this efficiency cannot be trusted, if there is a reason
    held_up_by_gap: bool
    bypass_minutes: Decimal
    outage_minutes: Decimal  # of outages in which the line may have run
    bypasses: tuple[Figure, ...]  # their entries in the log
    outages: tuple[Figure, ...]
    readings: tuple[str, ...]  # keys of rulebook.catalog.READINGS


def judge_device(watch: Watch) -> DeviceDay:
    hours, device = watch.hours, watch.device
    excursions, missing = [*measured_excursions(watch), *entered_excursions(watch)], list(gaps(watch))
    test = None if watch.described.is_equipment else watch.controls.test_on(device, watch.day)
    efficiency = credit = None
    note, has_gap = f"{device}: enter a performance test dated on or before the days on which it ran.", False
    found = {row.status for row in excursions} if watch.regime.policy.voids_credit else set()
    if test:
        has_gap = bool(missing) or _lacks_weekly_reading(watch)
        efficiency, credit, note = _credit(test, hours, has_gap, bool(found - {Status.INCOMPLETE}))
    readings = {
        "control-credit": True,
        "weekly-schedule": hours.scheduled,
        "night-shifts": hours.reach != hours.day,
        "outages": bool(hours.unexplained_outage),
    }
    return DeviceDay(
        described=watch.described,
        results=[row for row in (*excursions, *missing) if row.end == watch.day],
        test=test,
        efficiency=efficiency,
        credit=credit,
        note=note,
        doubt=_doubt(test, unjudged=Status.INCOMPLETE in found) if test else "",
        held_up_by_gap=has_gap and efficiency is None,
        bypass_minutes=minutes_in(hours.bypassed),
        outage_minutes=minutes_in(hours.unexplained_outage),
        bypasses=watch.entries_behind("bypass", hours.bypassed),
        outages=watch.entries_behind("outage", hours.unexplained_outage),
        readings=tuple(key for key, used in readings.items() if used),
    )


def _lacks_weekly_reading(watch: Watch) -> bool:
    weekly = [row for row in watch.timetable.values() if row.every == "week"]
    if not weekly or week_of(watch.day)[-1] >= watch.horizon.today:
        return False
    return not all(has_weekly_reading(watch, row, lambda day: True) for row in weekly)


def outage_question(device: str, minutes: Decimal) -> str:
    return (
        f"{device} was down for {minutes:.0f} minutes. Correct the outage in the device log to say whether the line "
        "kept running."
    )


def _doubt(test: PerformanceTest, *, unjudged: bool) -> str:
    if not test.passed:
        return f"{test.device}: its test of {test.date} is marked as not passed. Enter a later one that passed."
    return f"{test.device}: enter the values seen during a performance test that passed." if unjudged else ""


def _credit(test: PerformanceTest, hours: Hours, gap: bool, excursion: bool) -> tuple[Decimal | None, Decimal, str]:
    """What is known to leave no efficiency decides before what is unknown."""
    credit = _NONE if gap or excursion else hours.controlled_share()
    if hours.bypassed:
        return _NONE, credit, f"{test.device} was bypassed for {minutes_in(hours.bypassed):.0f} minutes."
    if excursion:
        return _NONE, credit, f"{test.device} had an excursion, so it earns no credit for the day."
    lacks = [
        outage_question(test.device, minutes_in(hours.unexplained_outage)) if hours.unexplained_outage else "",
        f"{test.device} has a monitoring gap: add the readings, or log the paper chart as checked." if gap else "",
    ]
    return None if any(lacks) else test.efficiency, credit, " ".join(filter(None, lacks))
