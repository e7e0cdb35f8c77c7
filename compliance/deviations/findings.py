"""Which results are deviations, and how those on days in a row are gathered."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet

from compliance.deviations.series import series_of
from compliance.engine.storage import as_result
from compliance.models import StoredResult
from facilities.models import Facility
from rulebook.engine.checks import MONITORING_GAP
from rulebook.engine.results import Status
from rulebook.engine.sums import pool_of

GAP = MONITORING_GAP.key
ALARM = Q(status__in=(Status.FAIL, Status.INCOMPLETE), final=True) & (Q(status=Status.FAIL) | Q(check_name=GAP))


class Found(NamedTuple):
    """The fields of a `Finding`, without the cost of a model instance."""

    key: str
    fingerprint: str
    check_name: str
    rule: str
    line: str
    group: str
    citation: str
    start: dt.date
    end: dt.date
    value: Decimal | None
    limit: Decimal | None
    unit: str
    at_least: bool
    excess_lb: Decimal | None
    excess_method: str
    note: str
    topic: str
    lasts_until: dt.date | None
    series: str = ""
    rolling: bool = False
    unconfirmed: bool = False


_COPIED = Found._fields[: Found._fields.index("series")]


def alarms(facility: Facility, first: dt.date, last: dt.date) -> QuerySet[StoredResult]:
    """The final fails and monitoring gaps that end on these days."""
    return StoredResult.of(facility).filter(ALARM, end__range=(first, last))


def found_in(facility: Facility, results: QuerySet[StoredResult]) -> Iterator[Found]:
    for pool, *copied in results.values_list("pool", *_COPIED):
        found = Found(*copied)
        found = found._replace(series=series_of(found))
        window = pool_of(pool).window if pool and found.start != found.end else "day"
        if window == "rolling-12-months":
            found = found._replace(start=found.end.replace(day=1), rolling=True)
        elif window == "rolling-30-days":
            found = found._replace(start=found.end, rolling=True)
        elif window == "calendar-year":
            found = found._replace(start=_month_exceeded(facility, found))
        yield found


def _month_exceeded(facility: Facility, found: Found) -> dt.date:
    """A year's total was within its limit until this month."""
    terms = as_result(StoredResult.of(facility).filter(key=found.key)[0], facility).working.terms
    months = sorted((term.month, term.cells[0] or Decimal(0)) for term in terms if term.month)
    if not found.value or found.limit is None:
        return found.start
    left = sum(amount for _, amount in months) * found.limit / found.value
    for month, amount in months:
        left -= amount
        if round(left, 9) <= 0:
            return dt.date.fromisoformat(f"{month}-01")
    return found.start


def runs(findings: Iterable[Found]) -> list[list[Found]]:
    """Findings of one series, gathered where no day lies between them."""
    gathered: list[list[Found]] = []
    last = dt.date.min
    for found in sorted(findings, key=lambda found: (found.start, found.end, found.key)):
        if not gathered or (found.start - last).days > 1:
            gathered.append([])
        gathered[-1].append(found)
        last = max(last, found.end)
    return gathered


def _beyond(found: Found) -> tuple[bool, Decimal]:
    if found.value is None or found.limit is None:
        return False, Decimal(0)
    return True, found.limit - found.value if found.at_least else found.value - found.limit


def summary(run: Sequence[Found]) -> dict[str, Any]:
    """The fields of a `Breach` for the whole run."""
    worst = max(run, key=_beyond)
    excesses = [found.excess_lb for found in run if found.excess_lb is not None]
    method = next((found.excess_method for found in run if found.excess_method), "")
    if len(excesses) > 1:
        method += "; the largest of the windows, which overlap" if worst.rolling else "; summed over the results"
    if 0 < len(excesses) < len(run):
        method += f"; {len(run) - len(excesses)} of the {len(run)} results have no estimate"
    whole = worst._asdict() | {
        "start": run[0].start,
        "end": max(found.end for found in run),
        "lasts_until": max((found.lasts_until for found in run if found.lasts_until), default=None),
        "citation": "; ".join(dict.fromkeys(part for found in run for part in found.citation.split("; ") if part)),
        "excess_lb": (max(excesses) if worst.rolling else sum(excesses)) if excesses else None,
        "excess_method": method,
        "unconfirmed": any(found.unconfirmed for found in run),
    }
    return {name: value for name, value in whole.items() if name not in ("key", "fingerprint", "rolling")}
