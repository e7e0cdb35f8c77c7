"""Why a total that is within its limit may still not be known to pass."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from rulebook.chemistry.amounts import Unknown, total
from rulebook.dates import month_end, months_between
from rulebook.engine.opening import totals_by_month
from rulebook.engine.sums import NO_MARKS, Marks, marked, texts_by_kind
from rulebook.engine.verdicts import Period
from rulebook.rules.permit.counting import counted_by
from rulebook.rules.permit.pools import Scope
from rulebook.rules.permit.quantities import Counted, Piece
from rulebook.rules.permit.reconciliation import unlogged
from rulebook.words import in_a_list


def empty_months(period: Period) -> Marks:
    """A month with no entry, idle day or opening total is not known to be idle."""
    plant, history = period.plant, period.history
    if history is None or period.window == "day" or plant.profile.records_start is None:
        return NO_MARKS
    empty = [
        f"{month:%B %Y}"
        for month in months_between(period.start, period.end)
        if month >= plant.profile.records_start
        and month_end(month) <= period.end
        and period.horizon.ended(month_end(month))
        and not history.month(month)
        and month not in plant.remember(totals_by_month)
    ]
    if not empty:
        return NO_MARKS
    return marked("missing", f"Nothing is on record for {in_a_list(empty)}: enter the usage, or declare the days idle.")


def _unlogged_counted(period: Period, scope: Scope) -> Iterator[tuple[str, Decimal, Counted]]:
    """Each material that left the stock unlogged, its gallons, and what one of them adds to the limit."""
    if period.history is None or period.window == "day":
        return
    for material, _, end, gallons in unlogged(period):
        product = period.plant.product_on(material, end)
        purpose = "cleaning" if product.kind == "cleaner" else "production"
        for each in counted_by(period.plant, scope, Piece(product, by_weight=False), purpose):
            yield material, gallons, each


def unlogged_haps(period: Period, scope: Scope) -> list[str]:
    return sorted({each.hap for _, _, each in _unlogged_counted(period, scope)} - {""})


def unlogged_use(period: Period, scope: Scope, hap: str, puts_over: Callable[[Decimal], bool]) -> Marks:
    """Gallons that left the stock and were never logged. Nobody knows their line, so they get no control credit."""
    plant, last = period.plant, min(period.end, period.horizon.through)
    amounts, counted, unsure = [], [], False
    for material, gallons, each in _unlogged_counted(period, scope):
        lacking = "missing" in texts_by_kind(each.marks) or isinstance(each.amount, Unknown)
        if each.hap in ("", hap) and (lacking or each.amount != 0):
            unsure |= lacking
            amounts.append(each.amount * gallons)
            counted.append(f"{gallons:,.1f} gal of {material}")
    if not counted:
        return NO_MARKS
    gone = f"Stock counts show {in_a_list(list(dict.fromkeys(counted)))} gone and not logged"
    more = total(amounts)
    if not unsure and isinstance(more, Decimal) and not puts_over(more):
        return NO_MARKS
    if all(scope.has(line.line) for line in plant.lines_on(last)):
        return marked("missing", f"{gone}, which {'could' if unsure else 'would'} put this over: log where it went.")
    return marked("notice", f"{gone}. If it was used on these lines, they may be over the limit.")
