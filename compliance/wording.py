"""A result in words, the same on every page and in mail."""

import datetime as dt
from decimal import Decimal
from typing import Any
from urllib.parse import urlencode

from django.utils import timezone

from facilities.models import Facility
from ledger.templatetags.ledger import figure
from rulebook import catalog
from rulebook.dates import month_end
from rulebook.engine.checks import Check, Kind
from rulebook.rules.registry import RULES

Judged = Any  # a result, stored or not, a deviation, or a row of `values_list(named=True)` with the same fields


def link(facility: Facility, page: str, *arguments: object, **query: object) -> str:
    asked = urlencode({name: value for name, value in query.items() if value})
    return facility.url(page, *arguments) + (asked and f"?{asked}")


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or f'{singular}s'}"


def check_of(result: Judged) -> Check:
    """A check that no rule declares any more, as on an old deviation, goes by its key."""
    key = getattr(result, "check_name", "") or result.check
    return catalog.check_of(result.rule, key) if key in catalog.CHECKS else Check(key, key, Kind.RECORD)


def name_of(result: Judged) -> str:
    """A permit limit goes by its own name."""
    check = check_of(result)
    return str((check.named_by_group and result.group) or check.title)


def subject_of(result: Judged) -> str:
    check = check_of(result)
    parts = (check.title, result.line) if check.named_by_group else (result.line, result.group)
    return " · ".join(filter(None, parts))


def title_of(result: Judged) -> str:
    check = check_of(result)
    if check.kind is Kind.APPLICABILITY and (applicability := RULES[result.rule].applicability):
        return applicability.threshold
    where = result.line if check.named_by_group else result.line or result.group
    return ", ".join(filter(None, (name_of(result), where)))


def full_title_of(result: Judged) -> str:
    """With its group, and without its line."""
    check = check_of(result)
    if check.kind is Kind.APPLICABILITY:
        return title_of(result)
    return ", ".join(filter(None, (name_of(result), "" if check.named_by_group else result.group)))


def days(first: dt.date, last: dt.date) -> str:
    if first == last:
        return f"{first:%b} {first.day}, {first.year}"
    if first.day == 1 and last == month_end(last):
        if (first.month, last.month) == (1, 12) and first.year == last.year:
            return f"Jan to Dec {first.year}"
        return f"{first:%B %Y}" if last == month_end(first) else f"{first:%b %Y} to {last:%b %Y}"
    return f"{days(first, first)} to {days(last, last)}"


def period_of(result: Judged) -> str:
    """Times are those of the active time zone."""
    if not getattr(result, "start_time", None):
        return days(result.start, result.end)
    times = dict.fromkeys(f"{timezone.localtime(time):%H:%M}" for time in (result.start_time, result.end_time))
    return f"{days(result.start, result.start)}, {' to '.join(times)}"


def _apart(result: Judged, number: Decimal | None) -> str:
    """With as many decimals as it takes to tell the value from its limit."""
    value, limit, places = result.value, result.limit, None
    if value is not None and limit is not None and figure(value) == figure(limit):
        places = next((places for places in range(1, 10) if figure(value, places) != figure(limit, places)), None)
    unit = result.unit if result.unit in ("", "%") else f" {result.unit}"
    return "unknown" if number is None else figure(number, places) + unit


def value_of(result: Judged) -> str:
    """Blank for a check that has no figure."""
    return _apart(result, result.value) if result.unit or result.value is not None else ""


def limit_of(result: Judged) -> str:
    return "" if result.limit is None else ("at least " if result.at_least else "") + _apart(result, result.limit)


def against_limit(result: Judged) -> str:
    if result.value is None or result.limit is None or not result.limit:
        return str(result.note)
    if result.at_least:
        return f"{value_of(result)}, where {limit_of(result)} is needed."
    return f"{value_of(result)} against a limit of {limit_of(result)}."
