"""A result that is not stored, in the plant's words."""

from decimal import Decimal

from django import template

from compliance.wording import check_of, name_of
from ledger.fields import plain
from rulebook.engine.results import Result
from rulebook.engine.sums import pool_of
from rulebook.records import Use

register = template.Library()

_PERIODS = {
    "month": "Month",
    "rolling-30-days": "Rolling 30 days",
    "rolling-12-months": "Rolling 12 months",
    "calendar-year": "Calendar year",
}
_UNITS = {"gal": "gallons", "lb": "pounds"}


@register.filter
def period_name(result: Result) -> str:
    return "Day" if result.start == result.end else _PERIODS.get(pool_of(result.pool).window, "")


@register.filter
def brief_title(result: Result) -> str:
    """For a phone. A permit limit goes by its own name, which does not say its period."""
    period = period_name(result).lower() if check_of(result).named_by_group and result.pool else ""
    return f"{name_of(result)} ({period})" if period else name_of(result)


@register.filter
def unit_name(use: Use) -> str:
    return _UNITS.get(use.unit, use.unit)


@register.filter
def exact(amount: Decimal) -> str:
    """A headroom or remedy holds for just this amount, so it is never rounded."""
    return f"{Decimal(plain(amount)):,f}"
