"""(g) and (l): the checks that come from tests and inspections rather than from usage."""

import datetime as dt
from collections.abc import Iterator, Sequence
from decimal import Decimal

from rulebook.chemistry.amounts import ONE, ZERO
from rulebook.chemistry.units import KG_PER_LB, in_base_unit, megagrams
from rulebook.dates import Horizon, covers, days_between, month_end
from rulebook.engine.monitoring.records import Container, Controls, CoverInspection, PerformanceTest, rows_of
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure, Result, Status, Term, Working
from rulebook.engine.shares import Quantity, Rate
from rulebook.engine.sums import Pool
from rulebook.engine.verdicts import Case, Layout, Period, compare
from rulebook.records import Line
from rulebook.rules.north_carolina.equations import allowance_kg
from rulebook.rules.north_carolina.tables import CATEGORIES, KEY
from rulebook.rules.north_carolina.texts import CITATION
from rulebook.words import keyword_key, name_key

COVERED_FROM_GAL = Decimal(55)
_TEST_CITATION = f"{CITATION}(g)(1)"
_COVER_CITATION = f"{CITATION}(l)"


def judge_month(period: Period, cases: Sequence[Case]) -> list[Result]:
    plant, month, horizon = period.plant, period.start, period.horizon
    if period.window != "month" or not any(line.rule == KEY for line in plant.lines):
        return []
    last = min(period.end, horizon.through)
    lines = [(day, line) for day in days_between(month, last) for line in plant.lines_on(day) if line.rule == KEY]
    if not lines:
        return []
    days_by_device: dict[str, list[dt.date]] = {}
    for day, line in lines:
        if line.option == "control":
            days_by_device.setdefault(line.device or line.line, []).append(day)
    results: list[Result] = []
    for device, days in days_by_device.items():
        results += _tests(plant, device, days, horizon)
    return [*results, *_covers(plant.controls, month, last, horizon)]


def _newly_relied_on(plant: Plant, device: str, day: dt.date) -> bool:
    """A test is judged once, on the first day of the records on which a line relies on it."""
    before = day - dt.timedelta(days=1)
    relied_on = before >= (plant.profile.records_start or day).replace(day=1) and any(
        line.rule == KEY and line.option == "control" and name_key(line.device) == name_key(device)
        for line in plant.lines_on(before)
    )
    return not relied_on or plant.controls.test_on(device, before) is not plant.controls.test_on(device, day)


def production_rate(line: Line) -> Rate:
    """Marks a day of production that rests on the device's test."""
    pool = Pool("control-test", KEY, "day", line.device or line.line, "Production since the test", topic="since")
    return Rate(pool.key, "", ZERO, ZERO, Quantity.NONE, Quantity.NONE)


def judge_production(case: Case, layout: Layout) -> Result | None:
    """Until the next test, each day of production shares the verdict of one that did not pass."""
    plant, device, day = case.period.plant, case.pool.line, case.period.end
    test = plant.controls.test_on(device, day)
    if test is None or _newly_relied_on(plant, device, day):
        return None
    result = _control_test(plant.controls, test, day, case.period.horizon)
    if result.status is Status.PASS:
        return None
    result.group, result.topic, result.excess_lb, result.excess_method = case.pool.group, case.pool.topic, None, ""
    result.note = (
        f"Production went on after the test of {test.date}, which did not show compliance. {result.note}".rstrip()
    )
    return result


def _tests(plant: Plant, device: str, days: list[dt.date], horizon: Horizon) -> Iterator[Result]:
    month = days[0].replace(day=1)
    tests = {day: test for day in days if (test := plant.controls.test_on(device, day))}
    for day, test in tests.items():
        if _newly_relied_on(plant, device, day):
            yield _control_test(plant.controls, test, day, horizon)
    if not tests:
        yield Result(
            check="control-test",
            rule=KEY,
            line=device,
            group="No test",
            topic="untested",
            start=month,
            end=month_end(month),
            unit="kg",
            status=Status.INCOMPLETE,
            final=horizon.ended(month_end(month)),
            citation=_TEST_CITATION,
            note=f"{device}: enter the control device's performance test, with the masses used during it.",
        )


def _control_test(controls: Controls, test: PerformanceTest, day: dt.date, horizon: Horizon) -> Result:
    rates = {keyword_key(category): allowance_kg({category: ONE}) for category in CATEGORIES}
    terms, missing, allowed = [], [], Decimal(0)
    for row in rows_of(controls.test_masses, test.device):
        if row.date == test.date:
            mass, rate = megagrams(in_base_unit(row.amount, row.unit)), rates.get(keyword_key(row.category))
            terms.append(Term(row.category, (mass, rate, None if rate is None else mass * rate)))
            if rate is None:
                missing.append(f"Correct the category {row.category}, which Equation 2 does not have.")
            else:
                allowed += mass * rate
    if not terms:
        missing.append("Enter the mass of each resin and gel coat used during the test.")
    limit = None if missing else allowed
    if test.emitted_kg is None:
        missing.append("Enter the kilograms of monomer emitted during the test.")
    status, excess = Status.INCOMPLETE, None
    if limit is not None and test.emitted_kg is not None:
        status = compare(test.emitted_kg, limit, "exact", printed=False).status
        excess = (test.emitted_kg - limit) / KG_PER_LB if status is Status.FAIL else None
    if status is Status.PASS and not test.passed:
        status = Status.INCOMPLETE
        missing.append("The test is marked as not passed: enter a later one that passed.")
    return Result(
        check="control-test",
        rule=KEY,
        line=test.device,
        group=f"Test of {test.date}",
        topic=test.date.isoformat(),
        start=day,
        end=day,
        value=test.emitted_kg,
        limit=limit,
        unit="kg",
        status=status,
        final=horizon.ended(day),
        citation=_TEST_CITATION,
        note=" ".join(missing),
        excess_lb=excess,
        excess_method="Monomer emitted during the test, less its limit" if excess else "",
        working=Working(
            equations=("nc-test-limit",),
            headings=("Used during the test (Mg)", "Allowance (kg/Mg)", "Allowed (kg)"),
            terms=tuple(terms),
            figures=(Figure("Monomer emitted during the test", test.emitted_kg, "kg", "tests", test.id, "emitted"),),
            readings=("nc-control-test",),
        ),
    )


def _covers(controls: Controls, month: dt.date, last: dt.date, horizon: Horizon) -> Iterator[Result]:
    versions: dict[str, list[Container]] = {}
    for row in sorted(controls.containers, key=lambda row: row.from_date or dt.date.min):
        versions.setdefault(name_key(row.container), []).append(row)
    for key, rows in versions.items():
        if any(_needs_cover(rows, day) for day in days_between(month, last)):
            seen = [r for r in controls.cover_inspections if name_key(r.container) == key and month <= r.date <= last]
            yield _cover(rows[-1].container, sorted(seen, key=lambda row: row.date), month, horizon)


def _needs_cover(versions: list[Container], day: dt.date) -> bool:
    row = next((row for row in reversed(versions) if (row.from_date or day) <= day), None)
    return row is not None and covers(row, day) and row.capacity_gal >= COVERED_FROM_GAL


def _cover(container: str, seen: list[CoverInspection], month: dt.date, horizon: Horizon) -> Result:
    open_on = [row for row in seen if not row.covered]
    status, note = Status.PASS, ""
    if open_on:
        status = Status.FAIL
        note = " ".join(f"Not covered on {row.date}. {row.finding} {row.fix}".strip() for row in open_on)
    elif not seen:
        status, note = Status.INCOMPLETE, f"Record this month's inspection of the cover of {container}."
    figures = [
        Figure(f"{row.date}: {'covered' if row.covered else 'not covered'}", None, "", "cover_inspections", row.id)
        for row in seen
    ]
    return Result(
        check="container-cover",
        rule=KEY,
        group=container,
        start=month,
        end=month_end(month),
        value=Decimal(len(open_on)) if seen else None,
        limit=Decimal(0),
        unit="findings",
        status=status,
        final=horizon.ended(month_end(month)),
        citation=_COVER_CITATION,
        note=note,
        working=Working(figures=tuple(figures), readings=("nc-covers",)),
    )
