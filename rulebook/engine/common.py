"""Checks that more than one rule has: a floor on control efficiency, and a cap on gallons under an exemption."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from rulebook.chemistry.amounts import ONE, ZERO, known
from rulebook.engine.checks import Check, Judge, Kind
from rulebook.engine.exemptions import Exemption
from rulebook.engine.fates import Fate, set_aside
from rulebook.engine.formulas import AVERAGE, TESTED_EFFICIENCY, TOTAL, FormulasOf
from rulebook.engine.limits import Limit
from rulebook.engine.results import Figure, Flag, Result, Status
from rulebook.engine.shares import Part, Quantity, Rate, average_rate, total_rate
from rulebook.engine.sums import NO_MARKS, Marks, Pool, lacking, marked
from rulebook.engine.usage import Applied, Entry, LineDay
from rulebook.engine.verdicts import INCOMPLETE, Case, Layout, Verdict, average_of, compare, judge_average, judge_total

_EFFICIENCY = Layout(
    "%",
    ("overall-efficiency",),
    (Quantity.VOC,),
    ("control-credit",),
    "VOC used x (efficiency required - efficiency achieved) / 100",
)
_CAP = Layout("gal", ("total",), (Quantity.GALLONS,), ("exemption-caps", "calendar-year"))
CONTENT_EXCESS = "(content - limit) x gallons less water and exempt compounds"
NO_LIMIT_YET = marked("flag", "no-limit-yet")


def undivided(applied: Applied) -> Marks:
    """A month's total on one day says nothing about any one day."""
    need = f"{applied.product.name} is logged for the whole month: enter each day's usage."
    return marked("missing", need) if applied.whole_month else NO_MARKS


def content_rate(applied: Applied, pool: str, marks: Marks) -> Rate:
    """Pounds of VOC over gallons less water and exempt compounds."""
    portion, product = applied.portion, applied.product
    if len(product.versions) > 1:
        marks |= marked("reading", "mixes")
    numerator, denominator = (portion.voc_lb, Quantity.VOC), (portion.net_gal, Quantity.NET_GALLONS)
    return average_rate(pool, product, numerator, denominator, marks, product.content_range)


def content_check(
    key: str, title: str, window: str, layout: Layout, judge: Judge, formulas: FormulasOf = AVERAGE
) -> Check:
    return Check(key, title, Kind.CONTENT, window, layout, judge, formulas=formulas)


def judge_content(case: Case, layout: Layout) -> Result:
    if case.whole.marks >= NO_LIMIT_YET:
        note = "The rule had no limit for it on this date."
        return case.result(layout, Verdict(Status.EXEMPT), average_of(case, layout), None, note=note)
    return judge_average(case, layout)


def efficiency_parts(
    rule: str, line_day: LineDay, used: Sequence[tuple[Entry, Marks]], floor: Limit | None
) -> Iterator[Part]:
    """One row for the line's day. The VOC is there only to estimate an excess, so it may be unknown."""
    line = line_day.line
    pool = Pool(CONTROL_EFFICIENCY.key, rule, "day", line.line, limit=str(floor.limit) if floor else "").key
    cited = marked("citation", floor.citation) if floor else NO_MARKS
    for (use, size, applied), marks in used:
        voc = known(applied.portion.voc_lb)
        marks |= cited | undivided(applied) | marked("flag", "voc-unknown" if voc is None else "")
        versions = applied.product.versions
        yield (
            use,
            Rate(pool, applied.product.name, voc, ZERO, Quantity.VOC, Quantity.NONE, None, marks, versions),
            size,
            ONE,
        )


def _judge_efficiency(case: Case, layout: Layout) -> Result:
    return against_efficiency(case, layout, case.limit, printed=True)


def against_efficiency(
    case: Case, layout: Layout, required: Decimal | None, *, printed: bool, figures: Sequence[Figure] = ()
) -> Result:
    control = case.control
    case.note(control.marks | lacking(control.efficiency))
    achieved, verdict, excess = known(control.efficiency), INCOMPLETE, None
    if achieved is not None and required is not None and not case.texts("missing"):
        verdict = compare(achieved, required, case.rounding, at_least=True, printed=printed)
        if "voc-unknown" not in case.texts("flag"):
            excess = case.whole.numerator * (required - achieved) / 100
    figures = (*figures, *control.figures)
    return case.result(
        layout, verdict, achieved, required, figures=figures, excess_lb=excess, at_least=True, note=control.note
    )


def cap_rate(rule: str, applied: Applied, cap: Limit, name: str = "", marks: Marks = NO_MARKS) -> Rate:
    """With a `name`, the cap holds for each category or material by itself."""
    group = f"{cap.category.partition(':')[0]}: {name}" if name else cap.category
    pool = Pool(GALLON_CAP.key, rule, "calendar-year", "", group, str(cap.limit), cap.key, f"{cap.key}/{name}").key
    return total_rate(pool, "", applied.portion.gallons, Quantity.GALLONS, marks | marked("citation", cap.citation))


def exempt_parts(entry: Entry, exemption: Exemption, caps: Iterable[Rate]) -> Iterator[Part]:
    """`caps` may be those of the entry's batch, whose thinner counts toward them by its own gallons."""
    use, size, applied = entry
    gallons = applied.portion.gallons
    yield set_aside(entry, Fate.EXEMPT, exemption.label, exemption.citation)
    for rate in caps:
        yield use, rate._replace(numerator=known(gallons)).noting(lacking(gallons)), size, ONE


def excluded_with(entry: Entry, coating: Applied) -> Part:
    """A thinner in the batch of a coating that is not subject to the rule."""
    exclusion = coating.plant.exclusion(coating.line.line, coating.product.name, coating.day)
    return set_aside(entry, Fate.EXCLUDED, "Mixed into an excluded coating", exclusion.citation if exclusion else "")


def _judge_cap(case: Case, layout: Layout) -> Result:
    return judge_total(case, layout, Decimal(case.pool.limit), strict=Flag.STRICT in case.texts("flag"))


CONTROL_EFFICIENCY = Check(
    "control-efficiency",
    "Control efficiency",
    Kind.EFFICIENCY,
    "day",
    _EFFICIENCY,
    _judge_efficiency,
    at_least=True,
    formulas=TESTED_EFFICIENCY,
)
GALLON_CAP = Check("exemption-cap", "Exemption cap", Kind.CAP, "calendar-year", _CAP, _judge_cap, formulas=TOTAL)
