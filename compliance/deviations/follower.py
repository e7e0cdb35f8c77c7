"""Keeps the deviations in step with the stored results.

The engine notes the days on which an alarm came or went, in the transaction that changes the results. This takes
those notes up, so it does nothing when no alarm changed, and misses nothing if a process dies before it runs.
"""

import datetime as dt
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TypeVar

from django.db import transaction

from compliance.deviations.advice import Thresholds
from compliance.deviations.findings import GAP, Found, alarms, found_in
from compliance.deviations.gathering import Regathering
from compliance.deviations.rewording import follow_new_names, follow_rewording
from compliance.deviations.withdrawals import record_withdrawals
from compliance.models import ChangedAlarms, Finding, StoredDeviation, StoredResult
from facilities.models import Facility
from ledger.bulk import insert_rows
from ledger.models import Scoped
from ledger.seals import spelled
from rulebook.engine.checks import COMMON_CHECKS, Kind
from rulebook.engine.results import Status

_PER_QUERY = 5000
_T = TypeVar("_T")


def follow(facility: Facility) -> None:
    changes = list(ChangedAlarms.of(facility))
    if not changes:
        return
    first, last = min(change.first for change in changes), max(change.last for change in changes)
    if first == dt.date.min:
        follow_new_names(facility)
        follow_rewording(facility)
    fresh, outdated, cleared = _compare(facility, first, last)
    regathered = Regathering(facility, fresh=fresh, cleared=cleared, outdated=outdated)
    with transaction.atomic():
        for ids in _chunks(outdated):
            Finding.everywhere.filter(pk__in=ids).delete()
        _insert(Finding, facility, Found._fields, fresh)
        for numbers in _chunks([row["number"] for row in regathered.changed]):
            StoredDeviation.of(facility).filter(number__in=numbers).delete()
        if rows := regathered.changed:
            _insert(StoredDeviation, facility, list(rows[0]), ([row[name] for name in rows[0]] for row in rows))
        record_withdrawals(facility, regathered.lost, after=min(change.after for change in changes))
        ChangedAlarms.of(facility).filter(pk__lte=max(change.pk for change in changes)).delete()


def _compare(facility: Facility, first: dt.date, last: dt.date) -> tuple[list[Found], list[int], list[Found]]:
    """The findings to write, the ids of those to remove, and those of the latter that are cleared."""
    thresholds = Thresholds(facility, first, last)
    due, doubtful = {}, set()
    columns = ("pk", "key", "fingerprint", "rule", "check_name", "line", "end")
    for alarm in alarms(facility, first, last).values_list(*columns, named=True):
        status, _ = thresholds.of(alarm)
        if status == Status.APPLIES:
            due[alarm.key] = (alarm.pk, alarm.fingerprint)
        elif status == Status.INCOMPLETE:
            doubtful.add(alarm.key)
    outdated, lapsed = [], []
    rebuilt = first == dt.date.min  # then nothing that is stored is taken on trust
    stored = Finding.of(facility).filter(end__range=(first, last))
    for pk, key, fingerprint, unconfirmed in stored.values_list("pk", "key", "fingerprint", "unconfirmed"):
        if key not in due:
            lapsed.append(pk)
        elif due[key][1] == fingerprint and not unconfirmed and not rebuilt:
            del due[key]
        else:
            outdated.append(pk)
    fresh: list[Found] = []
    for ids in _chunks([pk for pk, _ in due.values()]):
        fresh += found_in(facility, StoredResult.everywhere.filter(pk__in=ids))
    cleared, again = [], set(map(_essence, fresh))
    for pk, found, unsettled in _lapsed(facility, lapsed, doubtful):
        if _essence(found) in again:
            pass  # the same finding has come back under another key, since a name in it has changed
        elif not unsettled:
            cleared.append(found)
        elif found.unconfirmed:
            continue
        else:
            fresh.append(found._replace(unconfirmed=True))
        outdated.append(pk)
    return fresh, outdated, cleared


def _essence(found: Found) -> tuple[object, ...]:
    return found.series, found.end, found.value, found.limit


def _lapsed(facility: Facility, lapsed: list[int], doubtful: Collection[str]) -> Iterator[tuple[int, Found, bool]]:
    """Each finding that is an alarm no more, and whether that is only because it cannot be judged now."""
    for ids in _chunks(lapsed):
        rows = Finding.everywhere.filter(pk__in=ids).values_list("pk", *Found._fields)
        findings = {pk: Found._make(fields) for pk, *fields in rows}
        results = StoredResult.of(facility).exclude(check_name=GAP)
        same = results.filter(key__in=[found.key for found in findings.values()])
        now = {key: (status, final) for key, status, final in same.values_list("key", "status", "final")}
        # Usage that loses its category or its line's set-up is incomplete under another key.
        unknown = results.filter(status=Status.INCOMPLETE, end__in={found.end for found in findings.values()})
        unplaced = set(unknown.values_list("check_name", "line", "end"))
        holes = [check.key for check in COMMON_CHECKS if check.kind is not Kind.DEVICE]
        for pk, found in findings.items():
            if found.key in now:
                unsettled = now[found.key][0] == Status.INCOMPLETE or now[found.key] == (Status.FAIL, False)
            else:
                unsettled = any((check, found.line, found.end) in unplaced for check in (found.check_name, *holes))
            yield pk, found, unsettled or found.key in doubtful


def _chunks(items: Sequence[_T]) -> Iterator[Sequence[_T]]:
    return (items[start : start + _PER_QUERY] for start in range(0, len(items), _PER_QUERY))


def _insert(model: type[Scoped], facility: Facility, names: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    texts = [[facility.pk, *[v if v is None or type(v) is str else spelled(v) for v in row]] for row in rows]
    insert_rows(model, ("facility_id", *names), texts)
