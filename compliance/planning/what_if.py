"""The last twelve whole months, judged again as if something had been different all along."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from compliance.engine.days import affected_days
from compliance.engine.source import judged_months, source_of
from compliance.engine.storage import as_result
from compliance.models import StoredResult
from compliance.overview.limits import limit_key
from compliance.wording import check_of
from facilities.models import Facility
from ledger.reach import Reach
from rulebook import catalog
from rulebook.dates import Horizon, add_months
from rulebook.engine.checks import Kind
from rulebook.engine.plant import Plant
from rulebook.engine.results import NO_WORKING, Result, Status
from rulebook.engine.run import Plan, run
from rulebook.records import Use


@dataclass(frozen=True)
class Scenario:
    """A blank line means every line. A method or option changes only the lines whose rule offers it."""

    line: str = ""
    material: str = ""
    instead: str = ""
    method: str = ""
    option: str = ""
    volume_pct: Decimal = Decimal(100)

    def plant(self, actual: Plant) -> Plant:
        lines = [
            replace(row, option=self.option)
            if self.line in ("", row.line) and self.option in catalog.options(row.rule, row.sector)
            else row
            for row in actual.lines
        ]
        swaps = self.instead and not self.line  # a recipe is the same on every line
        mixes = [
            replace(part, component=self.instead) if swaps and part.component == self.material else part
            for part in actual.mixes
        ]
        return replace(actual, lines=lines, mixes=mixes)

    def use(self, actual: Use, plant: Plant) -> Use:
        if self.line not in ("", actual.line):
            return actual
        use = actual._replace(amount=actual.amount * self.volume_pct / 100)
        if self.instead and use.material == self.material:
            old, new = (plant.product_on(name, use.date) for name in (self.material, self.instead))
            kept = {
                name: getattr(use, name) or getattr(new, name) or getattr(old, name) for name in ("sector", "category")
            }
            use = use._replace(material=self.instead, **kept)
        line = plant.line_on(use.line, use.date)
        return use._replace(method=self.method) if line and self.method in catalog.methods(line.rule) else use


@dataclass
class Side:
    """One check's results over the year."""

    statuses: dict[str, int] = field(default_factory=dict)
    worst: Result | None = None

    def count(self, result: Result) -> None:
        self.statuses[result.status.value] = self.statuses.get(result.status, 0) + 1
        if self.worst is None or _strain(result) > _strain(self.worst):
            self.worst = result

    @property
    def alarms(self) -> int:
        return self.statuses.get(Status.FAIL, 0) + self.statuses.get(Status.INCOMPLETE, 0)


def _strain(result: Result) -> tuple[bool, Decimal]:
    if result.value is None or result.limit is None:
        return result.status is Status.FAIL, Decimal("-Infinity")
    over = (result.limit - result.value if result.at_least else result.value - result.limit) / (result.limit or 1)
    return result.status is Status.FAIL, over


class Comparison(NamedTuple):
    title: str
    line: str
    group: str
    actual: Side
    tried: Side

    @property
    def differs(self) -> bool:
        figures = [side.worst and (side.worst.value, side.worst.limit) for side in (self.actual, self.tried)]
        return self.actual.statuses != self.tried.statuses or figures[0] != figures[1]


def last_year(today: dt.date) -> tuple[dt.date, dt.date]:
    return add_months(today, -12), today.replace(day=1) - dt.timedelta(days=1)


def compare(facility: Facility, scenario: Scenario) -> list[Comparison]:
    """Those that differ come first."""
    first, last = last_year(facility.today())
    sides: dict[tuple[str, ...], tuple[Side, Side]] = defaultdict(lambda: (Side(), Side()))
    days = affected_days(facility, _reaches(scenario, add_months(first, -11), last))  # its first window's months too
    for stored in StoredResult.of(facility).filter(filed__range=(first, last)).defer("working").iterator():
        result = as_result(stored, facility)
        actual, tried = sides[limit_key(result)]
        actual.count(result)
        if stored.stage == StoredResult.Stage.DAY and stored.filed not in days:
            tried.count(result)
    for result in _tried(facility, scenario, days, first, last):
        result.working = NO_WORKING
        sides[limit_key(result)][1].count(result)
    rows = []
    for _, (actual, tried) in sorted(sides.items()):
        worst = tried.worst or actual.worst
        # Deadlines and stock counts are facts about the real year, and say nothing of the one that is tried.
        if worst and ((check := check_of(worst)).kind is not Kind.RECORD or check.window in ("day", "month")):
            rows.append(Comparison(check.title, worst.line, worst.group, actual, tried))
    return sorted(rows, key=lambda row: not row.differs)


def _reaches(scenario: Scenario, first: dt.date, last: dt.date) -> list[Reach]:
    only_a_swap = scenario == Scenario(line=scenario.line, material=scenario.material, instead=scenario.instead)
    return [Reach(first, last, material=scenario.material) if only_a_swap else Reach(first, last, scenario.line)]


def _tried(
    facility: Facility, scenario: Scenario, days: Collection[dt.date], first: dt.date, last: dt.date
) -> Iterator[Result]:
    actual, today = source_of(facility), facility.today()
    plant = scenario.plant(actual.plant)

    def entries(wanted: Sequence[dt.date]) -> dict[dt.date, list[Use]]:
        return {day: [scenario.use(use, plant) for use in uses] for day, uses in actual.entries(wanted).items()}

    months = [month for month in judged_months(facility, plant, last) if month >= first]
    for judged in run(actual._replace(plant=plant, entries=entries), Horizon(today, today), Plan(days, months, months)):
        if judged.month >= first:
            yield from judged.results
