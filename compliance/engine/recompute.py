"""Brings a facility's stored results up to its journal.

Days are judged a month at a time, each month in a short transaction; then months and windows, in one transaction with
the move of the cursor. A run that dies leaves the cursor where it was, so the next does it all again, to the same end.
"""

import datetime as dt
import itertools
from collections.abc import Callable
from dataclasses import dataclass

from django.db import transaction

from compliance.engine.days import affected_days
from compliance.engine.inputs import first_usage, plant_of, uses_by_day
from compliance.engine.storage import StoredHistory, note_changed_alarms, replace_results
from compliance.freshness import current_ids, is_current
from compliance.models import Cursor, DaySums, MonthSums, StoredResult
from facilities.models import Facility
from facilities.monitor import StoredMonitor
from ledger.bulk import insert_rows
from ledger.locks import exclusive
from ledger.models import Event
from ledger.reach import Reach, whole_month
from rulebook.dates import add_months, month_end, months_between
from rulebook.engine import judge
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result

Stage = StoredResult.Stage

# Told, under the facility's lock, each time that its results have become current. They must bear being told twice.
FOLLOWERS: list[Callable[[Facility], None]] = []


@dataclass
class _Backlog:
    sequence: int
    reaches: list[Reach]
    every_month: bool

    def touches(self, first_day: dt.date, last_month: dt.date) -> bool:
        last_day = month_end(last_month)
        return any(reach.first <= last_day and first_day <= reach.last for reach in self.reaches)


def recompute(facility: Facility, *, wait: bool = False) -> None:
    """Without `wait`, leaves the work to whoever is already doing it."""
    while True:
        with exclusive(f"results-{facility.pk}", wait=wait) as had:
            if not had:
                return
            _catch_up(facility)
            while not current_ids([facility], followed=False):
                _catch_up(facility)
            for follower in FOLLOWERS:
                follower(facility)
        if is_current(facility):  # a task for a change made just now may have found the lock taken
            return


def rebuild(facility: Facility) -> None:
    """Judges everything again from the records alone."""
    with exclusive(f"results-{facility.pk}", wait=True):
        Cursor.of(facility).update(edition="")  # its position stays, as a witness to the journal's length
    recompute(facility, wait=True)


def _catch_up(facility: Facility) -> None:
    facility.refresh_from_db()
    today = facility.today()
    cursor = Cursor.of(facility).first()
    if cursor and (cursor.edition != judge.edition() or cursor.today > today):
        cursor = None
    backlog = _backlog(facility, cursor, today)  # before any record is read, so that no later change is passed over
    if not cursor:
        with transaction.atomic():
            note_changed_alarms(facility, dt.date.min, dt.date.max)
            Cursor.of(facility).update(edition="")
            for derived in (StoredResult, DaySums, MonthSums):
                derived.of(facility).delete()
    plant = plant_of(facility)
    if cursor and cursor.records_start != plant.profile.records_start:
        backlog.every_month = True
    horizon = judge.Horizon(through=today, today=today)
    days = affected_days(facility, backlog.reaches)
    if spread := [whole_month(month) for month in judge.spread_months(plant) if backlog.touches(month, month)]:
        days |= affected_days(facility, spread)
    for month, its_days in itertools.groupby(
        sorted(day for day in days if day <= today), lambda day: day.replace(day=1)
    ):
        _judge_days(facility, plant, month, list(its_days), horizon)
    _judge_periods(facility, plant, backlog, horizon)


def _backlog(facility: Facility, cursor: Cursor | None, today: dt.date) -> _Backlog:
    done = cursor.sequence if cursor else 0
    events = Event.of(facility).filter(sequence__gt=done).order_by("-sequence")
    if not cursor:
        return _Backlog(events.values_list("sequence", flat=True).first() or 0, [Reach()], every_month=True)
    backlog = _Backlog(done, [Reach(cursor.today, today)] if cursor.today < today else [], every_month=False)
    for sequence, reaches, changes_setup in events.values_list("sequence", "reaches", "changes_setup"):
        backlog.sequence = max(backlog.sequence, sequence or 0)
        backlog.reaches += map(Reach.load, reaches)
        backlog.every_month |= changes_setup and bool(reaches)
    return backlog


def _judge_days(facility: Facility, plant: Plant, month: dt.date, days: list[dt.date], horizon: judge.Horizon) -> None:
    monitor = StoredMonitor(facility)
    outcomes = {
        day: judge.judge_day(plant, day, uses, monitor, horizon) for day, uses in uses_by_day(facility, days).items()
    }
    sums = {day: outcomes[day].sums if day in outcomes else {} for day in days}
    month_sums = StoredHistory(facility, horizon.through, instead=sums).month(month)
    day_rows = [(facility.pk, day.isoformat(), judge.dump_sums(found)) for day, found in sums.items() if found]
    with transaction.atomic():
        replace_results(facility, Stage.DAY, {day: outcomes[day].results if day in outcomes else [] for day in days})
        DaySums.of(facility).filter(day__in=days).delete()
        insert_rows(DaySums, ("facility_id", "day", "sums"), day_rows)
        _store_month(facility, month, sums=judge.dump_sums(month_sums))


def _store_month(facility: Facility, month: dt.date, **values: str) -> None:
    if not MonthSums.of(facility).filter(month=month).update(**values):
        MonthSums.everywhere.create(facility=facility, month=month, **values)


def judged_months(facility: Facility, plant: Plant, through: dt.date) -> list[dt.date]:
    starts = [day for day in (judge.first_month(plant), first_usage(facility)) if day]
    return months_between(min(starts), through) if starts else []


def _judge_periods(facility: Facility, plant: Plant, backlog: _Backlog, horizon: judge.Horizon) -> None:
    months = judged_months(facility, plant, horizon.through)
    carries = dict(MonthSums.of(facility).values_list("month", "carry"))
    history = StoredHistory(facility, horizon.through)
    judged_before = {month for month, carry in carries.items() if carry is not None}
    dropped = judged_before - set(months)
    every_month = backlog.every_month or bool(dropped) or (bool(months) and months[0] not in judged_before)

    monthly: dict[dt.date, list[Result]] = {month: [] for month in dropped}
    windows: dict[dt.date, list[Result]] = {month: [] for month in dropped}
    changed_carries: dict[dt.date, str] = {}
    carry, carry_changed = "", False
    for month in months:
        if every_month or backlog.touches(month - dt.timedelta(days=judge.month_reach(plant)), month):
            monthly[month] = judge.judge_month(plant, month, history, horizon)
        if carry_changed or every_month or backlog.touches(add_months(month, -11), month):
            outcome = judge.judge_windows(plant, month, history, horizon, carry)
            windows[month], carry = outcome.results, outcome.carry
            if carry_changed := carry != carries.get(month):
                changed_carries[month] = carry
        else:
            carry = carries.get(month) or ""
    with transaction.atomic():
        replace_results(facility, Stage.MONTH, monthly)
        replace_results(facility, Stage.WINDOW, windows)
        if dropped:
            MonthSums.of(facility).filter(month__in=dropped).delete()
        for month, carry in changed_carries.items():
            _store_month(facility, month, carry=carry)
        terms = {"today": horizon.today, "edition": judge.edition(), "records_start": plant.profile.records_start}
        if not Cursor.of(facility).update(sequence=backlog.sequence, **terms):
            Cursor.everywhere.create(facility=facility, sequence=backlog.sequence, **terms)
