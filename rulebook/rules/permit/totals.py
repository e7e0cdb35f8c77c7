"""What each use adds to the permit's totals."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from rulebook.chemistry.amounts import ONE, ZERO, Amount, total, unknown
from rulebook.chemistry.chemicals import classify
from rulebook.engine.common import undivided
from rulebook.engine.shares import Part, Quantity, Rate, scaled, total_rate
from rulebook.engine.sums import NO_MARKS, Marks, marked
from rulebook.engine.usage import Applied, LineDay
from rulebook.rules.permit.scopes import GALLON_MEASURES, Scope, scopes_counting

_WASTE = Decimal(-1)


def permit_parts(line_day: LineDay, removal: Callable[[Applied], Amount] | None) -> Iterator[Part]:
    """`removal` gives the fraction that the device takes out of a use, where that is not its tested efficiency."""
    control = line_day.control
    left_on_line = 1 - control.removed if line_day.line.device else ONE
    for use, size, applied in line_day.entries:
        gallons, emissions = applied.remember(_rates)
        sign = _WASTE if applied.purpose == "waste" else ONE
        for rate in gallons:
            yield use, rate, size, sign
        left: Amount = ONE
        if applied.purpose == "production":
            left = 1 - removal(applied) * control.credit if removal else left_on_line
        elif applied.purpose == "waste":
            # Waste comes off before the control credit, so it saves only what the device would have let through.
            left = sign if removal else sign * left_on_line
        for rate in emissions:
            yield (use, rate, size, ONE) if left is ONE else scaled(use, rate, size, left)


def _rates(applied: Applied) -> tuple[list[Rate], list[Rate]]:
    """The use's rates under limits on gallons, and under limits on emissions."""
    gallons: list[Rate] = []
    emissions: list[Rate] = []
    waste = applied.purpose == "waste"
    for scope in scopes_counting(applied.plant, applied.day):
        if not scope.has(applied.line.line) or (waste and not scope.waste_credit):
            continue
        marks = undivided(applied) if scope.window == "day" else NO_MARKS
        if scope.measure not in GALLON_MEASURES:
            marks |= marked("reading", "control-credit" if applied.line.device else "", "waste" if waste else "")
            # Under a long window a material's rates are the same on every line.
            key = (applied.product, applied.by_weight, scope, _member(applied, scope), marks)
            if key not in applied.plant.memo:
                applied.plant.memo[key] = _emission_rates(applied, scope, marks)
            emissions += applied.plant.memo[key]
        elif applied.purpose == "production" or (waste and applied.product.kind != "cleaner"):
            whole = scope.measure == "gallons"
            amount = applied.portion.gallons if whole else applied.portion.net_gal
            quantity = Quantity.GALLONS if whole else Quantity.NET_GALLONS
            gallons.append(total_rate(scope.pool(), _member(applied, scope), amount, quantity, marks))
    return gallons, emissions


def _member(applied: Applied, scope: Scope) -> str:
    """Long windows show their months, and short ones their lines. Waste is kept apart from usage."""
    line = applied.line.line if scope.window in ("day", "month") else ""
    return f"{line} (waste)".lstrip() if applied.purpose == "waste" else line


def _emission_rates(applied: Applied, scope: Scope, marks: Marks) -> list[Rate]:
    product, portion, member = applied.product, applied.portion, _member(applied, scope)
    if scope.measure == "voc":
        return [total_rate(scope.pool(), member, portion.emitted_lb, Quantity.VOC_EMITTED, marks)]
    haps = {item: share for item, share in product.emitted.items() if item.hap and item.organic}
    if scope.measure == "single-hap":
        rates = [
            total_rate(
                scope.pool(item.cas), member, share * portion.pounds, Quantity.HAP, marks | marked("flag", item.name)
            )
            for item, share in haps.items()
            if share != 0
        ]
        if product.hap_unknown:
            rates.append(total_rate(scope.pool(), member, ZERO, Quantity.HAP, marks | _unlisted(product.hap_unknown)))
        return rates
    if scope.measure == "hap":
        emitted = total(haps.values()) * portion.pounds
        return [total_rate(scope.pool(), member, emitted, Quantity.HAP, marks | _unlisted(product.hap_unknown))]
    emitted = total(share for item, share in product.emitted.items() if item.cas == scope.measure) * portion.pounds
    if not scope.measure[:1].isdigit():
        emitted = unknown(f"Correct the limit: “{scope.measure}” is not a measure or a CAS number.")
    # HAP-free says nothing about a chemical that is no HAP.
    if classify(scope.measure).hap:
        marks |= _unlisted(product.hap_unknown)
    else:
        marks |= marked("missing", *(f"{name}: enter its ingredients." for name in product.without_ingredients))
    return [total_rate(scope.pool(), member, emitted, Quantity.CHEMICAL, marks)]


def _unlisted(materials: tuple[str, ...]) -> Marks:
    return marked("missing", *(f"{name}: enter its ingredients, or mark it HAP-free." for name in materials))
