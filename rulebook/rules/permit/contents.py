"""The permit's limits on content: SUM(pounds of the measure) / SUM(gallons, pounds or parts)."""

import datetime as dt
from collections.abc import Iterator, Sequence
from decimal import Decimal

from rulebook.chemistry.amounts import ONE, ZERO, Amount, known, unknown
from rulebook.dates import latest
from rulebook.engine.common import undivided
from rulebook.engine.formulas import EntryFormula
from rulebook.engine.joining import in_doubt, unplaced
from rulebook.engine.results import Figure, Result
from rulebook.engine.shares import Part, Quantity, Rate, average_rate, point, scaled
from rulebook.engine.sums import NO_MARKS, Marks, Pool, lacking, marked
from rulebook.engine.usage import Applied, Entry, LineDay
from rulebook.engine.verdicts import Case, Layout, Period, judge_average
from rulebook.rules.permit.placing import Placed, as_applied, category_of, place
from rulebook.rules.permit.pools import Scope, all_versions, counting_on
from rulebook.rules.permit.production import units_in, units_on
from rulebook.rules.permit.quantities import Piece, in_content
from rulebook.rules.permit.records import ContentLimit
from rulebook.rules.permit.sentences import substance
from rulebook.rules.permit.waste import CREDIT, as_waste, emitted_share, settle_waste
from rulebook.rules.permit.words import CONTENT, CONTENT_UNITS, KEY
from rulebook.words import name_key

# The field of a portion that each `per` adds up.
_PER = {
    "gallon": ("gallons", Quantity.GALLONS),
    "gallon-less-water": ("dry_gal", Quantity.GALLONS_LESS_WATER),
    "net-gallon": ("net_gal", Quantity.NET_GALLONS),
    "gallon-of-solids": ("solids_gal", Quantity.SOLIDS_GAL),
    "gallon-of-applied-solids": ("solids_gal", Quantity.SOLIDS_DEPOSITED),
    "pound-of-solids": ("solids_lb", Quantity.SOLIDS_LB),
    "pound": ("pounds", Quantity.MASS),
}
_PRODUCED = marked("flag", "produced")
_WEIGHTS_MATTER = marked("flag", "weights-matter")  # the materials' own contents do not bound the average


def content_parts(line_day: LineDay) -> Iterator[Part]:
    counting = counting_on(line_day.plant, line_day.day, line_day.line.line)
    limits = [(version, scope) for version, scope in counting if scope.check == CONTENT and scope.limit]
    placed = list(place(line_day)) if limits else []
    for version, scope in limits:
        # A window counts from before its limit began, and then takes the categories that begin with the limit.
        named = _categories(line_day, max(line_day.day, version.first)) if scope.category else set()
        for each in placed:
            yield from _parts(line_day, scope, each, named)


def _categories(line_day: LineDay, day: dt.date) -> set[str]:
    return {
        scope.category
        for version, scope in line_day.plant.remember(all_versions)
        if scope.category and scope.has(line_day.line.line) and version.first <= day <= version.last
    }


def _parts(line_day: LineDay, scope: Scope, placed: Placed, named: set[str]) -> Iterator[Part]:
    use, size, applied = placed.entry
    waste, produced = applied.purpose == "waste", applied.purpose == "production"
    if not produced and not (scope.waste_credit if waste else scope.with_cleaning):
        return
    rate = _rate(scope, placed)
    pools, doubt = _pools_of(line_day, scope, placed, named)
    if doubt and applied.additive and rate.numerator == rate.denominator == 0:
        return  # it changes nothing, wherever it went
    if scope.per == "unit" and produced:
        rate = rate.noting(lacking(units_on(line_day.plant, line_day.line.line, line_day.day)))
    if waste:
        rate = as_waste(rate, line_day.day, applied.product.name)
    factor = CREDIT if waste else emitted_share(line_day, applied) if scope.after_control else ONE
    if factor is not ONE:
        rate = rate.noting(_WEIGHTS_MATTER | marked("reading", "" if waste else "control-credit"))
    for pool in pools:
        yield scaled(use, in_doubt(rate, doubt)._replace(pool=pool), size, factor)


def _pools_of(line_day: LineDay, scope: Scope, placed: Placed, named: set[str]) -> tuple[list[str], Marks]:
    """The limit's pools that the entry falls in or may fall in, and what someone must say to settle that."""
    (_, _, applied), categories, coatings = placed
    waste, doubt = applied.purpose == "waste", NO_MARKS
    if scope.category:
        if len(categories) == 1 and categories.isdisjoint(named) and not waste and not applied.product.inert:
            doubt = marked("missing", _unmatched(applied))
        elif scope.category not in categories or (waste and len(categories) > 1):
            return [], NO_MARKS
        else:
            coatings = [coating for coating in coatings if category_of(coating) == scope.category]
            doubt = unplaced(applied, line_day.day) if len(categories) > 1 else NO_MARKS
    if scope.window != "each-material":
        return [scope.pool()], doubt
    names = as_applied(coatings, line_day.entries)
    if len(names) != 1:
        doubt |= unplaced(applied, line_day.day)
    if not names and not applied.product.inert:
        names = as_applied([placed.entry], line_day.entries)
    return [_own_pool(scope, line_day, name) for name in names], doubt


def _own_pool(scope: Scope, line_day: LineDay, coating: str) -> str:
    return Pool(CONTENT, KEY, "day", line_day.line.line, f"{scope.name}: {coating}", scope.limit, scope.tag).key


def _unmatched(applied: Applied) -> str:
    used = f"{applied.product.name} on {applied.line.line}"
    if not applied.category:
        return f"{used} has no category: give it one of those that the line's limits name."
    return (
        f"{used} is of the category “{applied.category}”, which none of the line's limits names: correct it, add its "
        "limit, or record that the permit sets none for it."
    )


def _rate(scope: Scope, placed: Placed) -> Rate:
    applied = placed.entry.applied
    transfer, own = _transfer(placed) if scope.per == "gallon-of-applied-solids" else (ONE, True)
    key = (_rate, scope.tag, transfer, own)
    if key not in applied.memo:
        applied.memo[key] = _work_out(applied, scope, transfer, own_transfer=own)
    rate: Rate = applied.memo[key]
    return rate


def _work_out(applied: Applied, scope: Scope, transfer: Amount, *, own_transfer: bool) -> Rate:
    product, produced = applied.product, applied.purpose == "production"
    scale = 100 if scope.per == "pound" else 1
    field, quantity = _PER.get(scope.per, ("", Quantity.NONE))

    def pounds_and_per(by_weight: bool) -> tuple[Amount, Amount]:
        whole = Piece(product, by_weight)
        per = getattr(whole.portion, field) * transfer if field and produced else ZERO
        return in_content(whole, scope.measure).amount * scale, per

    counted = in_content(Piece(product, applied.by_weight), scope.measure)
    pounds, per = pounds_and_per(applied.by_weight)
    span = point(pounds, per) or point(*pounds_and_per(not applied.by_weight))
    published = (scope.measure, scope.per) == ("voc", "net-gallon") and produced  # as data sheets print it
    if published:
        span = product.content_range
    marks = counted.marks | (_PRODUCED if produced else NO_MARKS)
    marks |= _WEIGHTS_MATTER if span is None and pounds != 0 else NO_MARKS
    marks |= undivided(applied) if scope.window == "day" else NO_MARKS
    marks |= marked("reading", "mixes" if product.components else "", "permit-thinners" if applied.additive else "")
    top = f"({counted.formula.numerator})*100" if scale != 1 else counted.formula.numerator
    bottom = f"{{{field}}}" if field and produced else "0"
    if scope.per == "gallon-of-applied-solids" and per != 0:
        bottom += "*{transfer}/100" if own_transfer else f"*{known(transfer)}"
    rate = average_rate("", product, (pounds, counted.quantity), (per, quantity), marks, span)
    if scope.window == "rolling-12-months":  # it shows its months, so a sum for each material would only cost time
        rate = rate._replace(member="", versions=())
    return rate if published else rate._replace(formula=EntryFormula(top, bottom))


def _transfer(placed: Placed) -> tuple[Amount, bool]:
    """The share of the solids that reaches the part, and whether that is on record for the entry's own material.

    A hardener is sprayed with the coating that it went into.
    """
    own = _transfer_of(placed.entry)
    theirs = set(map(_transfer_of, placed.coatings))
    return (theirs.pop(), False) if known(own) is None and len(theirs) == 1 else (own, True)


def _transfer_of(entry: Entry) -> Amount:
    applied, day = entry.applied, entry.use.date
    names = (name_key(applied.line.line), name_key(applied.product.name))
    rows = latest((row for row in applied.plant.transfer if (name_key(row.line), name_key(row.material)) == names), day)
    if not rows:
        return unknown(f"{applied.product.name}: enter its transfer efficiency on {applied.line.line}.")
    return rows[-1].transfer_pct / 100


def judge_contents(period: Period, row: ContentLimit, scope: Scope, cases: Sequence[Case]) -> Iterator[Result]:
    for case in cases:
        whole = case.whole
        if not whole.marks >= _PRODUCED:
            continue
        if scope.per != "unit" and not (whole.numerator or whole.denominator or whole.span or case.texts("missing")):
            continue  # water or acetone alone has no content
        yield _judge(period, row, scope, case)


def _judge(period: Period, row: ContentLimit, scope: Scope, case: Case) -> Result:
    unit, scale = CONTENT_UNITS[scope.per], Decimal(100 if scope.per == "pound" else 1)
    units = units_in(period, scope) if scope.per == "unit" else []
    per = sum((figure.value or ZERO for figure in units), case.whole.denominator)
    case, waste = settle_waste(case, scope, Decimal(scope.limit) * per, "lb x %" if scope.per == "pound" else "lb")
    case.whole.denominator = per
    case.note(marked("citation", row.citation or "Permit"))
    if case.whole.marks >= _WEIGHTS_MATTER:
        case.whole.span = None
    if scope.window == "each-material" and scope.per == "unit":
        case.note(marked("missing", "Correct the limit: pounds for each job or part need a day or a longer window."))
    elif scope.window == "each-material" and (row.with_cleaning or row.waste_credit):
        case.note(marked("notice", "Cleaning and waste are no part of a coating as applied, so they are left out."))
    elif scope.per == "unit" and not per and not case.texts("missing"):
        case.note(marked("missing", "Coating was used, but no jobs or parts are logged: correct the production log."))

    of = substance(scope.measure)
    pounds = f"lb x % {of}" if scope.per == "pound" else f"lb {of}"
    layout = Layout(
        unit,
        ("permit-content",),
        (pounds,) if scope.per == "unit" else (pounds, _PER[scope.per][1], unit),
        ("permit-dates",),
        "pounds counted - limit x the amount that the limit is per",
    )
    figures = (Figure("Permit limit", row.limit, unit, "content_limits", row.id), *units, *waste)
    return judge_average(case, layout, lb_per_unit=1 / scale, figures=figures)
