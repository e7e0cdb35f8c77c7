"""Brings a facility's stored results up to its journal.

Days are stored a month at a time, each month in a short transaction; then months and windows, in one transaction with
the move of the cursor. A run that dies leaves the cursor where it was, so the next does it all again, to the same end.
"""

import datetime as dt
import itertools
import time
from collections.abc import Sequence
from dataclasses import dataclass, field

from django.db import transaction

from compliance.deviations.follower import follow
from compliance.devices import summaries
from compliance.engine import sql
from compliance.engine.days import plan_for
from compliance.engine.source import StoredSums, judged_months, source_of
from compliance.engine.storage import note_changed_alarms, replace_results
from compliance.freshness import current_ids, is_current
from compliance.models import Cursor, DaySums, MonthSums, StoredResult
from compliance.upgrades import compare_with_old_results, keep_old_results
from facilities.models import Facility
from ledger.bulk import insert_rows
from ledger.locks import exclusive
from ledger.models import Event
from ledger.reach import Reach, whole_month
from rulebook.dates import Horizon
from rulebook.engine.judge import edition
from rulebook.engine.plant import Plant
from rulebook.engine.run import Judged, Plan, run

Stage = StoredResult.Stage

_LONGEST_REST_SECONDS = 1


@dataclass
class _Backlog:
    sequence: int
    reaches: list[Reach]
    every_month: bool
    tables: set[str] = field(default_factory=set)


def recompute(facility: Facility, *, wait: bool = False) -> None:
    """Without `wait`, leaves the work to whoever is already doing it."""
    while True:
        with exclusive(f"results-{facility.pk}", wait=wait) as had:
            if not had:
                return
            only_usage = True
            for number in itertools.count():
                started = time.monotonic()
                only_usage &= _catch_up(facility).tables == {"usage"}
                if current_ids([facility], followed=False):
                    break
                if number and not wait:
                    # Entries keep coming. A rest lets the next pass take many at once, and leaves time for saving them.
                    time.sleep(min(2 * (time.monotonic() - started), _LONGEST_REST_SECONDS))
            # Each of these bears being done twice. The results count as current once the deviations have followed.
            compare_with_old_results(facility)
            follow(facility)
            if not only_usage:
                summaries.catch_up(facility)  # ahead of the device pages, which would otherwise wait for it
        if is_current(facility):  # a task for a change made just now may have found the lock taken
            return


def rebuild(facility: Facility) -> None:
    """Judges everything again from the records alone."""
    with exclusive(f"results-{facility.pk}", wait=True):
        # Its position stays, as a witness to the journal's length. Another version's results are judged again anyway.
        Cursor.of(facility).filter(edition=edition()).update(edition="")
    recompute(facility, wait=True)


def _catch_up(facility: Facility) -> _Backlog:
    facility.refresh_from_db()
    today = facility.today()
    cursor = Cursor.of(facility).first()
    upgraded = cursor if cursor and cursor.edition not in ("", edition()) else None
    if cursor and (cursor.edition != edition() or cursor.today > today):
        cursor = None
    backlog = _backlog(facility, cursor, today)  # before any record is read, so that no later change is passed over
    if not cursor:
        _start_again(facility, upgraded)
    elif "renames" in backlog.tables:
        note_changed_alarms(facility, dt.date.min, dt.date.max)  # withdrawn deviations take the new name too
    kept = StoredSums(facility, today)
    source = source_of(facility)._replace(kept=kept)
    plant = source.plant
    plan = _plan(facility, plant, kept, cursor, backlog, today)
    periods, unstored = [], None
    for judged in run(source, Horizon(today, today), plan):
        if judged.days:
            if unstored:
                _store_days(facility, unstored)
            unstored = judged
        periods.append(judged._replace(days={}))
    with transaction.atomic():
        if unstored:  # the last month's days go with the rest, so that one entry costs one commit
            _store_days(facility, unstored)
        _store_periods(facility, periods, kept)
        terms = {"today": today, "edition": edition(), "records_start": plant.profile.records_start}
        if not Cursor.of(facility).update(sequence=backlog.sequence, **terms):
            Cursor.everywhere.create(facility=facility, sequence=backlog.sequence, **terms)
    return backlog


@transaction.atomic
def _start_again(facility: Facility, upgraded: Cursor | None) -> None:
    """`upgraded` is the cursor, if the stored results are another version's."""
    if upgraded:
        keep_old_results(facility, upgraded.today)
    note_changed_alarms(facility, dt.date.min, dt.date.max)
    Cursor.of(facility).update(edition="")
    for derived in (StoredResult, DaySums, MonthSums):
        derived.of(facility).delete()


def _plan(
    facility: Facility, plant: Plant, kept: StoredSums, cursor: Cursor | None, backlog: _Backlog, today: dt.date
) -> Plan:
    """What the backlog reaches, and each month that has not been judged before."""
    months = judged_months(facility, plant, today)
    if dropped := sorted(kept.carries.keys() - set(months)):
        _drop_months(facility, dropped)
        kept.carries = {}
    new = [whole_month(month) for month in months if kept.carry(month) is None]
    every_month = backlog.every_month or any(reach.first < today.replace(day=1) for reach in new)
    if cursor and cursor.records_start != plant.profile.records_start:
        starts = sorted(day for day in (cursor.records_start, plant.profile.records_start) if day)
        new, every_month = [*new, Reach(starts[0], starts[-1])], True
    plan = plan_for(facility, plant, months, [*backlog.reaches, *new])
    return plan._replace(months=set(months), windows=set(months)) if every_month else plan


def _backlog(facility: Facility, cursor: Cursor | None, today: dt.date) -> _Backlog:
    done = cursor.sequence if cursor else 0
    events = Event.of(facility).filter(sequence__gt=done).order_by("-sequence")
    if not cursor:
        return _Backlog(events.values_list("sequence", flat=True).first() or 0, [Reach()], every_month=True)
    backlog = _Backlog(done, [Reach(cursor.today, today)] if cursor.today < today else [], every_month=False)
    changes = events.values_list("sequence", "reaches", "changes_setup", "contents")
    for sequence, reaches, changes_setup, contents in changes:
        backlog.tables.update(contents)
        backlog.sequence = max(backlog.sequence, sequence or 0)
        backlog.reaches += map(Reach.load, reaches)
        backlog.every_month |= changes_setup and bool(reaches)
    return backlog


@transaction.atomic
def _drop_months(facility: Facility, months: Sequence[dt.date]) -> None:
    """They lie before the first record, now that the earliest has been voided or moved."""
    last = whole_month(months[-1]).last
    filed = set(StoredResult.of(facility).filter(filed__lte=last).values_list("stage", "filed"))
    for stage in Stage.values:
        replace_results(facility, stage, {day: [] for its_stage, day in filed if its_stage == stage})
    DaySums.of(facility).filter(day__lte=last).delete()
    MonthSums.of(facility).filter(month__lte=last).delete()
    MonthSums.of(facility).update(carry=None)  # so that a run that dies here still judges every month again


def _store_days(facility: Facility, judged: Judged) -> None:
    days, history = judged.days, judged.history
    rows = [(facility.pk, day.isoformat(), sums) for day in days if (sums := history.day_text(day))]
    with transaction.atomic(savepoint=False):
        replace_results(facility, Stage.DAY, days)
        sql.rows("DELETE FROM compliance_daysums WHERE facility_id = %s AND day IN {}", facility.pk, days)
        insert_rows(DaySums, ("facility_id", "day", "sums"), rows)
        _store_month(facility, judged.month, sums=history.month_text(judged.month))


def _store_periods(facility: Facility, periods: Sequence[Judged], kept: StoredSums) -> None:
    replace_results(facility, Stage.MONTH, {each.month: each.monthly for each in periods if each.monthly is not None})
    replace_results(facility, Stage.WINDOW, {each.month: each.windows for each in periods if each.windows is not None})
    for each in periods:
        if each.windows is not None and each.carry != kept.carry(each.month):
            _store_month(facility, each.month, carry=each.carry)


def _store_month(facility: Facility, month: dt.date, **values: str) -> None:
    if not MonthSums.of(facility).filter(month=month).update(**values):
        MonthSums.everywhere.create(facility=facility, month=month, **values)
