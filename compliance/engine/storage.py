"""Results, to the database and back."""

import datetime as dt
import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet

from compliance.engine import sql
from compliance.models import ChangedAlarms, Cursor, StoredResult
from facilities.models import Facility
from ledger.bulk import insert_rows
from ledger.seals import spelled
from rulebook.catalog import address_of, checks_of_kind
from rulebook.engine.checks import MONITORING_GAP, Kind
from rulebook.engine.results import Figure, Flag, Result, Status, Term, Working

_AS_THEY_ARE = (
    *("rule", "line", "group", "pool", "start", "end", "start_time", "end_time", "value", "limit", "unit", "final"),
    *("citation", "note", "at_least", "rounding_decides", "excess_lb", "excess_method", "topic", "lasts_until"),
)
_COLUMNS = (
    "facility_id",
    "stage",
    "filed",
    "key",
    "check_name",
    "status",
    "flags",
    "working",
    *_AS_THEY_ARE,
    "fingerprint",
)
_ALARMS = (Status.FAIL, Status.INCOMPLETE)
_READ = ("check_name", "status", "flags", "working", *_AS_THEY_ARE)
_FILED = """
    SELECT id, fingerprint, check_name, status, "end", "key" FROM compliance_storedresult
    WHERE facility_id = %s AND stage = %s AND filed IN {}
"""
_IDS_PER_QUERY = 900  # the oldest SQLite that Django takes binds 999 values
_Verdict = tuple[str, str, dt.date, str]  # a result's check, status, last day and key
_encode_working = json.JSONEncoder(default=str, separators=(",", ":"), check_circular=False).encode


def key_of(result: Result) -> str:
    """Names the result in addresses and deviations, however often it is recomputed."""
    period = (spelled(result.start_time or result.start), spelled(result.end_time or result.end))
    return hashlib.sha256("\x1f".join((*address_of(result), *period)).encode()).hexdigest()[:20]


def replace_results(facility: Facility, stage: str, results: Mapping[dt.date, Iterable[Result]]) -> None:
    """Makes these the only results filed under each of the days, writing just those that differ."""
    if not results:
        return
    rows, verdicts = {}, {}
    for filed, judged in results.items():
        for result in judged:
            row = [str(facility.pk), stage, filed.isoformat(), key_of(result), result.check, result.status.value]
            row += (" ".join(sorted(result.flags)), _encode_working(result.working))
            values = [getattr(result, field) for field in _AS_THEY_ARE]
            texts = [*row, *[value if value is None or type(value) is str else spelled(value) for value in values]]
            fingerprint = hashlib.sha256("\x1f".join([text or "" for text in texts]).encode()).hexdigest()[:24]
            rows[fingerprint] = [*texts, fingerprint]
            verdicts[fingerprint] = (result.check, result.status.value, result.end, row[3])
    gone = {
        pk: (check, status, end, key)
        for pk, fingerprint, check, status, end, key in sql.rows(_FILED, facility.pk, stage, results)
        if not rows.pop(fingerprint, None)
    }
    outdated = list(gone)
    _note_alarms(facility, set(gone.values()), {verdicts[fingerprint] for fingerprint in rows})
    for start in range(0, len(outdated), _IDS_PER_QUERY):
        sql.rows("DELETE FROM compliance_storedresult WHERE id IN {}", outdated[start : start + _IDS_PER_QUERY])
    insert_rows(StoredResult, _COLUMNS, list(rows.values()))


def _note_alarms(facility: Facility, gone: set[_Verdict], new: set[_Verdict]) -> None:
    """A result that was incomplete and still is changes no deviation, unless it is a monitoring gap."""
    thresholds = checks_of_kind(Kind.APPLICABILITY)
    telling = {each for each in gone & new if each[1] == Status.FAIL or each[0] == MONITORING_GAP.key} | (gone ^ new)
    days = {end for check, status, end, _ in telling if status in _ALARMS and check not in thresholds}
    for check, _, end, _ in gone ^ new:
        if check in thresholds:  # it decides what its month's results are, and those of its year so far
            days |= {end.replace(day=1), end.replace(month=12, day=31)}
    if days:
        note_changed_alarms(facility, min(days), max(days))


def note_changed_alarms(facility: Facility, first: dt.date, last: dt.date) -> None:
    after = Cursor.of(facility).values_list("sequence", flat=True).first() or 0
    ChangedAlarms.everywhere.create(facility=facility, first=first, last=last, after=after)


def as_result(stored: StoredResult, facility: Facility) -> Result:
    """Its working is empty if the query deferred it."""
    fields = [name for name in _READ if name != "working" or name in stored.__dict__]
    return _result({name: getattr(stored, name) for name in fields}, facility)


def as_results(stored: QuerySet[StoredResult], facility: Facility, *, workings: bool) -> Iterator[Result]:
    """The same for many rows, without the cost of a model instance for each."""
    for values in stored.values(*(name for name in _READ if workings or name != "working")).iterator():
        yield _result(values, facility)


def _result(values: dict[str, Any], facility: Facility) -> Result:
    check, status, working = values.pop("check_name"), Status(values.pop("status")), values.pop("working", None)
    flags = frozenset(map(Flag, values.pop("flags").split()))
    result = Result(check=check, status=status, flags=flags, **values)
    if result.start_time and result.end_time:
        result.start_time = result.start_time.astimezone(facility.zone)
        result.end_time = result.end_time.astimezone(facility.zone)
    if working:
        result.working = decode_working(working)
    return result


def _decimal(text: Any) -> Decimal | None:
    return None if text is None else Decimal(text)


def decode_working(stored: str) -> Working:
    equations, headings, terms, figures, readings, notices = json.loads(stored)
    return Working(
        tuple(equations),
        tuple(headings),
        tuple(
            Term(label, tuple(map(_decimal, cells)), line, material, tuple(versions), month)
            for label, cells, line, material, versions, month in terms
        ),
        tuple(Figure(label, _decimal(value), *rest) for label, value, *rest in figures),
        tuple(readings),
        tuple(notices),
    )
