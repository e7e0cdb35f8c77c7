"""Where a permit wants it, each material in use needs a recent laboratory test, or approval of the maker's data."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from rulebook.chemistry.amounts import ONE, ZERO
from rulebook.chemistry.products import Product
from rulebook.dates import MONTHS_IN, covers, start_of
from rulebook.engine.checks import Check, Kind
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result, Status
from rulebook.engine.shares import Part, Quantity, total_rate
from rulebook.engine.sums import Pool, marked
from rulebook.engine.usage import LineDay
from rulebook.engine.verdicts import Case, Layout, Verdict
from rulebook.grouping import by_name
from rulebook.records import Line, Material, Row
from rulebook.rules.permit.deadlines import months_on
from rulebook.rules.permit.records import keys_in
from rulebook.words import name_key

READINGS = {
    "material-tests": (
        "A laboratory result counts from its “in force from” date, for as long as the permit allows between tests. A "
        "mix is covered by a test of its own, or else by one of each coating, adhesive or resin in it."
    ),
}
_COATING_KINDS = ("coating", "adhesive", "resin", "gel-coat", "")
_UNTESTED = "untested on "


@dataclass(frozen=True, kw_only=True)
class TestingCondition(Row):
    """`lines` and `materials` hold names separated by ";". Blank stands for all lines, and for all coatings."""

    name: str
    lines: str = ""
    materials: str = ""
    every: str = "once"
    makers_data: bool = True
    from_date: dt.date | None = None
    until: dt.date | None = None
    citation: str = ""


TABLES = {"testing_conditions": TestingCondition}


class Standing(NamedTuple):
    """How a material stands under a condition on a day. `good_until` is its last good day, if it has one."""

    material: str
    status: Status
    words: str
    good_until: dt.date | None = None


def conditions_on(plant: Plant, line: str, day: dt.date) -> list[TestingCondition]:
    started = sorted((row for row in plant.rows(TestingCondition) if start_of(row) <= day), key=start_of)
    newest = {name_key(row.name): row for row in started}.values()
    return [row for row in newest if covers(row, day) and (not row.lines or name_key(line) in keys_in(row.lines))]


def _laboratory_results(plant: Plant) -> dict[str, list[Material]]:
    return by_name((row for row in plant.materials if row.source != "manufacturer"), lambda row: row.material)


def _own_standing(plant: Plant, condition: TestingCondition, line: Line, name: str, day: dt.date) -> Standing:
    tests = plant.remember(_laboratory_results).get(name_key(name), [])
    tested = max((row.from_date for row in tests if row.from_date and row.from_date <= day), default=None)
    months = MONTHS_IN.get(condition.every)
    good_until = months_on(tested, months) if tested and months else None
    undated = any(row.from_date is None for row in tests)
    if tested and day <= (good_until or day):
        return Standing(name, Status.PASS, f"{name} was tested on {tested}.", good_until)
    if undated and not months:
        return Standing(name, Status.PASS, f"{name} has a laboratory result.")
    for rule in ("permit", line.rule) if condition.makers_data else ():
        if approval := plant.approval("manufacturer-data", day, rule=rule, line=line.line, material=name):
            words = f"The maker's data for {name} is approved: {approval.reference.rstrip('.')}."
            return Standing(name, Status.PASS, words, approval.until)
    if undated:
        return Standing(name, Status.INCOMPLETE, f"{name}: give its laboratory result an “in force from” date.")
    if tested:
        return Standing(name, Status.FAIL, f"{name} was last tested on {tested}; a new test was due by {good_until}.")
    approved = ", and no approval of the maker's data" if condition.makers_data else ""
    return Standing(name, Status.FAIL, f"{name} has no laboratory result{approved}.")


def standings(plant: Plant, condition: TestingCondition, line: Line, product: Product, day: dt.date) -> list[Standing]:
    """Of the product, or of the materials in it that the condition covers."""
    named = name_key(product.name) in keys_in(condition.materials)
    if named and product.components:  # naming a mix asks for a test of it as applied
        return [_own_standing(plant, condition, line, product.name, day)]
    within = [each for part in product.components for each in standings(plant, condition, line, part.product, day)]
    if not (within or named or (not condition.materials and product.kind in _COATING_KINDS)):
        return []
    own = _own_standing(plant, condition, line, product.name, day)
    return [own] if own.status is Status.PASS or not within else within


def testing_parts(line_day: LineDay) -> Iterator[Part]:
    plant, day = line_day.plant, line_day.day
    for condition in conditions_on(plant, line_day.line.line, day):
        for use, size, applied in line_day.entries:
            if applied.purpose != "production" and not (condition.materials and applied.purpose != "waste"):
                continue
            for name, status, words, _ in standings(plant, condition, line_day.line, applied.product, day):
                pool = Pool(MATERIAL_TEST.key, "permit", "month", group=f"{condition.name}: {name}").key
                marks = marked("citation", condition.citation or "Permit")
                marks |= marked("missing" if status is Status.INCOMPLETE else "notice", words)
                marks |= marked("flag", f"{_UNTESTED}{day}" if status is Status.FAIL else "")
                yield use, total_rate(pool, "", ZERO, Quantity.NONE, marks), size, ONE


def _judge(case: Case, layout: Layout) -> Result:
    days = sorted(flag.removeprefix(_UNTESTED) for flag in case.texts("flag") if flag.startswith(_UNTESTED))
    status = Status.FAIL if days else Status.INCOMPLETE if case.texts("missing") else Status.PASS
    note = ""
    if days:
        when = f"{len(days)} days, from {days[0]} to {days[-1]}" if days[1:] else days[0]
        note = f"It was used without a valid test on {when}."
    result = case.result(layout, Verdict(status), None, None, note=note)
    result.final = result.final or bool(days and case.period.horizon.ended(dt.date.fromisoformat(days[0])))
    return result


MATERIAL_TEST = Check(
    "material-test",
    "Method 24 test",
    Kind.RECORD,
    "month",
    Layout("", (), (), ("material-tests",)),
    _judge,
    named_by_group=True,
)
