"""How much less must be used from now on, and of what, for a forecast to stay within its limit."""

from bisect import bisect_left
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from compliance.overview.drivers import Driver, drivers_in
from compliance.planning.forecast import Forecast, Outlook
from facilities.models import Facility
from ledger.templatetags.ledger import figure
from rulebook.engine.sums import Tally
from rulebook.words import in_a_list

_MOST_NAMED = 3
_DAYS_IN_A_MONTH = Decimal("30.4375")


class Cut(NamedTuple):
    percent: int
    materials: Sequence[Driver]
    everything: bool  # of all that counts toward the limit, since no few materials are enough


def cut_for(facility: Facility, outlook: Outlook, forecast: Forecast) -> Cut | None:
    """The fewest materials, and the least whole percentage of them. None if even using none is not enough."""
    last = forecast.windows[-1]
    drivers = [each for each in drivers_in(facility, last.pool, outlook.first, outlook.last) if each.amount > 0]
    # In an average, a material does harm only by as much as it holds beyond its share of the limit.
    allowed = Decimal(0)
    if (divisor := sum(each.divisor for each in drivers)) and last.value and last.limit:
        allowed = sum(each.amount for each in drivers) / divisor * last.limit / last.value
    harm = {each.material: each.amount - each.divisor * allowed for each in drivers}
    harmful = sorted((each for each in drivers if harm[each.material] > 0), key=lambda each: -harm[each.material])

    def is_enough(chosen: Sequence[Driver], percent: int) -> bool:
        amount, divisor = (sum(getattr(each, name) for each in chosen) for name in ("amount", "divisor"))
        less = Tally(Decimal(-amount) * percent / 100, Decimal(-divisor) * percent / 100)
        return outlook.changed(forecast, less).crossing is None

    for count in sorted({*range(1, min(_MOST_NAMED, len(harmful)) + 1), len(harmful)} - {0}):
        if is_enough(chosen := harmful[:count], 100):
            percent = bisect_left(range(100), True, key=lambda percent: is_enough(chosen, percent))
            return Cut(percent, chosen, count > _MOST_NAMED)
    return None


def cut_in_words(facility: Facility, outlook: Outlook, forecast: Forecast) -> str:
    if not (cut := cut_for(facility, outlook, forecast)):
        return "Using less from now on is not enough by itself: too much is in the 12 months already."
    share = Decimal(cut.percent) / 100 * _DAYS_IN_A_MONTH / outlook.days

    def less_of(driver: Driver) -> str:
        amounts = " and ".join(f"{figure(used * share, 1)} {unit}" for unit, used in sorted(driver.used.items()))
        return f"{driver.material} ({amounts} a month less)"

    named = in_a_list([less_of(each) for each in cut.materials[:_MOST_NAMED]])
    if cut.everything:
        return f"To stay within, use {cut.percent}% less of all that adds to it from now on, above all {named}."
    return f"To stay within, use {cut.percent}% less {named} from now on."
