"""Each permit limit against its window's total."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from rulebook.chemistry.chemicals import classify
from rulebook.chemistry.units import VOLUME_UNITS, in_base_unit
from rulebook.dates import days_between
from rulebook.engine.opening import opening_totals, totals_by_month
from rulebook.engine.results import Figure, Result
from rulebook.engine.sums import NO_MARKS, Marks, marked
from rulebook.engine.verdicts import Case, Layout, Period, judge_total
from rulebook.records import PermitLimit
from rulebook.rules.permit.scopes import GALLON_MEASURES, Condition, Scope, conditions


def judge_permits(period: Period, cases: Sequence[Case]) -> Iterator[Result]:
    by_key = {case.key: case for case in cases}
    for condition in period.plant.remember(conditions):
        row = _deciding(condition, period)
        if row is None:
            continue
        scope = condition.scope(row)
        if scope.measure == "single-hap":
            yield from _each_hap(period, row, scope, by_key)
        else:
            yield from _judge(period, row, scope, by_key.get(scope.pool()))


def _deciding(condition: Condition, period: Period) -> PermitLimit | None:
    """The last version in force in the period. A rolling window needs one in its last month."""
    if all(row.window != period.window for row in condition.versions):
        return None
    last = min(period.end, period.horizon.through)
    first = last.replace(day=1) if period.window == "rolling-12-months" else period.start
    rows = (condition.on(day) for day in reversed(days_between(first, last)))
    return next((row for row in rows if row and row.window == period.window), None)


def _each_hap(period: Period, row: PermitLimit, scope: Scope, cases: Mapping[str, Case]) -> list[Result]:
    """A material with no list of ingredients could hold any HAP, so it leaves every row incomplete."""
    unlisted = cases.get(scope.pool())
    marks = unlisted.whole.marks if unlisted else NO_MARKS
    numbers = {case.pool.detail.partition(" ")[2] for case in cases.values() if case.pool.detail.startswith(scope.tag)}
    for totals in period.plant.remember(totals_by_month).values():
        numbers |= {measure for measure in totals if classify(measure).hap and classify(measure).organic}
    results = [
        result
        for cas in sorted(numbers - {""})
        for result in _judge(period, row, scope, cases.get(scope.pool(cas)), cas, marks)
    ]
    return results or (list(_judge(period, row, scope, unlisted)) if unlisted else [])


def _judge(
    period: Period, row: PermitLimit, scope: Scope, case: Case | None, cas: str = "", marks: Marks = NO_MARKS
) -> Iterator[Result]:
    opening = opening_totals(period, (cas or scope.measure,), lambda line: scope.has(line.line))
    if case is None and not opening.months:
        return
    case = opening.added_to(case or Case(period, scope.pool(cas), {}, None if period.window == "month" else {}))
    gallons = scope.measure in GALLON_MEASURES
    case.note(marks | marked("citation", row.citation or "Permit"))
    per = in_base_unit(Decimal(1), row.unit)
    if case.whole.numerator < 0:  # the credit cannot be right, so it must not be what decides
        used = sum(tally.numerator for tally in case.members.values() if tally.numerator > 0)
        kind = "missing" if used > row.limit * per else "notice"
        case.note(marked(kind, "More waste than usage is on record for this period: check the waste entries."))
    layout = Layout(
        row.unit,
        ("total",) if gallons else ("emissions",),
        ("gal" if gallons else "lb",),
        ("permit-dates",),
        "" if gallons else "total emitted - limit",
    )
    figures = (Figure("Permit limit", row.limit, row.unit, "limits", row.id), *opening.figures)
    if gallons != (row.unit in VOLUME_UNITS):
        case.note(marked("missing", f"Correct the limit: {scope.measure} cannot be measured in {row.unit}."))
        case.whole.numerator = Decimal(0)
    result = judge_total(case, layout, row.printed, per=per, figures=figures)
    if cas:
        result.group = f"{scope.name}: {classify(cas).name or next(iter(case.texts('flag')), cas)} ({cas})"
    yield result
