"""What each use adds to the permit's totals."""

from collections.abc import Iterator, Sequence

from rulebook.chemistry.amounts import ONE, Amount, Unknown, unknown
from rulebook.engine.common import undivided
from rulebook.engine.plant import Plant
from rulebook.engine.shares import Part, Quantity, Rate, scaled, total_rate
from rulebook.engine.sums import NO_MARKS, marked, pool_of
from rulebook.engine.usage import Applied, LineDay
from rulebook.rules.permit.pools import Judged, Scope, counting_on, split_of
from rulebook.rules.permit.production import hours_on
from rulebook.rules.permit.quantities import Counted, Piece, in_total, named_pieces
from rulebook.rules.permit.versions import stage_of
from rulebook.rules.permit.waste import CREDIT, as_waste, emitted_share
from rulebook.rules.permit.words import GALLON_MEASURES, TOTAL
from rulebook.words import name_key

AT_MOST = " (at most)"  # ends the member that holds the VOC known only as an upper bound
NO_SHIFT = marked("flag", "no-shift")


def total_parts(line_day: LineDay) -> Iterator[Part]:
    counting = counting_on(line_day.plant, line_day.day, line_day.line.line)
    if not counting:
        return
    key = (_rates, id(counting))
    for use, size, applied in line_day.entries:
        rates: list[tuple[Scope, Rate]] | None = applied.memo.get(key)
        if rates is None:
            rates = applied.memo[key] = _rates(applied, counting)
        waste, left = applied.purpose == "waste", emitted_share(line_day, applied)
        for scope, rate in rates:
            if scope.window == "hour":
                rate = _each_hour(scope, rate, hours_on(line_day.plant, line_day.line.line, line_day.day))
            if waste:
                rate = as_waste(rate, line_day.day, applied.product.name)
            factor = CREDIT if waste else left if scope.after_control else ONE
            if scope.window == "shift" and (shift := name_key(use.shift)):
                own = scope.pool(split_of(pool_of(rate.pool))[1].hap, shift)
                yield scaled(use, rate._replace(pool=own), size, factor)
            elif scope.window == "shift":
                rate = rate.noting(NO_SHIFT)
            yield (use, rate, size, ONE) if factor is ONE else scaled(use, rate, size, factor)


def counted_by(plant: Plant, scope: Scope, whole: Piece, purpose: str) -> list[Counted]:
    """A limit on usage counts production. It counts a cleaner only if it names one, since then that is its point."""
    if not scope.with_cleaning and purpose != "production":
        cleaner = whole.product.kind == "cleaner"
        if not (scope.materials if cleaner else purpose == "waste"):
            return []
    return in_total(whole, named_pieces(plant, whole, scope.materials), scope.measure)


def _rates(applied: Applied, counting: Sequence[Judged]) -> list[tuple[Scope, Rate]]:
    found = []
    whole, waste = Piece(applied.product, applied.by_weight), applied.purpose == "waste"
    for _, scope in counting:
        if scope.check != TOTAL or (waste and not scope.waste_credit):
            continue
        daily = stage_of(scope.window) == "day"
        marks = undivided(applied) if daily else NO_MARKS
        marks |= marked("reading", "control-credit" if applied.line.device and scope.after_control else "")
        member = applied.line.line if daily or scope.window == "month" else ""  # long windows show their months
        for each in _counted(applied, scope, whole):
            amount, label = each.amount, member
            if each.at_most and waste:  # a credit cannot rest on the most that it may be
                amount = unknown(f"{applied.product.name}: enter its actual VOC content, to credit its waste.")
            elif each.at_most:
                label += AT_MOST
            rate = total_rate(scope.pool(each.hap), label, amount, each.quantity, marks | each.marks)
            if daily and applied.whole_month:  # no part of it is known to belong to this day
                rate = rate._replace(numerator=None)
            found.append((scope, rate._replace(formula=each.formula)))
    return found


def _counted(applied: Applied, scope: Scope, whole: Piece) -> list[Counted]:
    """It is the same on every line, so it is worked out once."""
    memo, key = applied.plant.memo, (_counted, whole, applied.purpose, scope.measure, scope.materials)
    if key not in memo:
        memo[key] = counted_by(applied.plant, scope, whole, applied.purpose)
    counted: list[Counted] = memo[key]
    return counted


def _each_hour(scope: Scope, rate: Rate, hours: Amount) -> Rate:
    if isinstance(hours, Unknown):
        return rate.without(hours)
    quantity = Quantity.GAL_AN_HOUR if scope.measure in GALLON_MEASURES else Quantity.LB_AN_HOUR
    formula = rate.formula._replace(numerator=f"({rate.formula.numerator})/{hours:f}")
    numerator = None if rate.numerator is None else rate.numerator / hours
    return rate._replace(numerator=numerator, numerator_is=quantity, formula=formula)
