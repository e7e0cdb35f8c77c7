"""North Carolina (g) and (l): the checks that come from tests and inspections rather than from usage."""

import datetime as dt
from collections.abc import Iterator, Mapping
from decimal import Decimal

from rulebook.chemistry.units import KG_PER_LB, in_base_unit, megagrams
from rulebook.dates import Horizon, covers, days_between, month_end
from rulebook.engine.monitoring.records import Container, Controls, CoverInspection, PerformanceTest, rows_of
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure, Result, Status, Term, Working
from rulebook.engine.verdicts import compare
from rulebook.words import keyword_key, name_key

RULE = "nc-0963"
COVERED_FROM_GAL = Decimal(55)
_TEST_CITATION = "15A NCAC 02D .0963(g)(1)"
_COVER_CITATION = "15A NCAC 02D .0963(l)"


def judge_controls_month(
    plant: Plant, month: dt.date, horizon: Horizon, *, allowances: Mapping[str, Decimal]
) -> list[Result]:
    """`allowances` holds the coefficients of Equation 2 by category, in kg/Mg."""
    last = min(month_end(month), horizon.through)
    lines = [(day, line) for day in days_between(month, last) for line in plant.lines_on(day) if line.rule == RULE]
    if not lines:
        return []
    days_by_device: dict[str, list[dt.date]] = {}
    for day, line in lines:
        if line.option == "control":
            days_by_device.setdefault(line.device or line.line, []).append(day)
    results: list[Result] = []
    for device, days in days_by_device.items():
        results += _tests(plant, device, days, horizon, allowances)
    return [*results, *_covers(plant.controls, month, last, horizon)]


def _tests(
    plant: Plant, device: str, days: list[dt.date], horizon: Horizon, allowances: Mapping[str, Decimal]
) -> Iterator[Result]:
    """A test is judged once, on the first day of the records on which a line relies on it."""
    controls, month = plant.controls, days[0].replace(day=1)
    before = days[0] - dt.timedelta(days=1)
    relied_on = before >= (plant.profile.records_start or days[0]).replace(day=1) and any(
        line.rule == RULE and line.option == "control" and name_key(line.device) == name_key(device)
        for line in plant.lines_on(before)
    )
    judged = controls.test_on(device, before) if relied_on else None
    for day in days:
        test = controls.test_on(device, day)
        if test and test is not judged:
            judged = test
            yield _control_test(controls, test, day, horizon, allowances)
    if judged is None:
        yield Result(
            check="control-test",
            rule=RULE,
            line=device,
            group="No test",
            start=month,
            end=month_end(month),
            unit="kg",
            status=Status.INCOMPLETE,
            final=horizon.ended(month_end(month)),
            citation=_TEST_CITATION,
            note=f"{device}: enter the control device's performance test, with the masses used during it.",
        )


def _control_test(
    controls: Controls, test: PerformanceTest, day: dt.date, horizon: Horizon, allowances: Mapping[str, Decimal]
) -> Result:
    rates = {keyword_key(category): rate for category, rate in allowances.items()}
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
    return Result(
        check="control-test",
        rule=RULE,
        line=test.device,
        group=f"Test of {test.date}",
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
            equations=("test-limit",),
            headings=("Used during the test (Mg)", "Allowance (kg/Mg)", "Allowed (kg)"),
            terms=tuple(terms),
            figures=(Figure("Monomer emitted during the test", test.emitted_kg, "kg", "tests", test.id),),
            readings=("control-test",),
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
        rule=RULE,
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
        working=Working(figures=tuple(figures), readings=("container-covers",)),
    )
