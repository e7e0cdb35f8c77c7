"""How each material in use stands under the permit's Method 24 conditions."""

import datetime as dt
from typing import NamedTuple

from compliance.engine.inputs import plant_of
from facilities.models import Facility
from materials.approval.models import TestingCondition
from materials.models import Usage
from rulebook.engine.results import Status
from rulebook.records import Line
from rulebook.rules.permit import method_24

IN_USE_DAYS = 90


class InUse(NamedTuple):
    condition: TestingCondition
    standing: method_24.Standing
    lines: list[str]


def standings_in_use(facility: Facility, today: dt.date) -> list[InUse]:
    """Of the materials used lately, those in trouble first."""
    plant = plant_of(facility)
    if not plant.rows(method_24.TestingCondition):
        return []
    stored = {row.pk: row for row in TestingCondition.current(facility)}
    recent = Usage.current(facility).filter(date__gte=today - dt.timedelta(days=IN_USE_DAYS)).exclude(purpose="waste")
    found: dict[tuple[int, method_24.Standing], InUse] = {}
    for name, material in sorted(recent.values_list("line", "material").distinct()):
        line, product = plant.line_on(name, today) or Line(line=name), plant.product_on(material, today)
        for condition in method_24.conditions_on(plant, name, today):
            for standing in (
                method_24.standings(plant, condition, line, product, today) if condition.id in stored else ()
            ):
                lines = found.setdefault((condition.id, standing), InUse(stored[condition.id], standing, [])).lines
                lines += [] if name in lines else [name]
    return sorted(found.values(), key=lambda each: (each.standing.status is Status.PASS, each.standing.material))
