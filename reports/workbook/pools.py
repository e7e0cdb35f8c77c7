"""Which pools a workbook needs, over which days, and which columns of the Usage sheet each one has."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from rulebook.catalog import check_of
from rulebook.dates import month_end
from rulebook.engine.formulas import Formulas
from rulebook.engine.plant import Plant
from rulebook.engine.results import Flag, Result

_MOST_WITH_OWN_COLUMNS = 100
_FROM_ENTRIES = re.compile(r"\{(numerator|denominator|highest|capture|destruction|working)")


@dataclass(slots=True, eq=False)
class Columns:
    """Those that several pools share start with one more, which says to which of them a row adds."""

    title: str
    quantities: tuple[str, ...]  # the numerator's, and the denominator's if there is one
    shared: bool
    first: int = 0  # the numerator's, once the sheet is laid out

    @property
    def headings(self) -> list[str]:
        return [f"{self.title}: {quantity}" for quantity in (*["pool"] * self.shared, *self.quantities)]


@dataclass(slots=True)
class SheetPool:
    label: str
    columns: Columns
    first: dt.date
    last: dt.date
    daily: bool = False  # it is added up by day, and otherwise by month
    by_member: bool = False  # its worst member can decide
    excused: str = ""

    def label_on(self, day: dt.date) -> str:
        """A month's usage may be spread over its days, whose rows then lie among each other."""
        return f"{self.label}/{day.day}" if self.daily else self.label


def formulas_of(result: Result, plant: Plant) -> Formulas | None:
    declared = check_of(result.rule, result.check).formulas
    formulas = declared(result, plant) if declared else None
    return formulas._replace(value="{highest}") if formulas and Flag.UNWEIGHTED in result.flags else formulas


def pools_for(
    results: Iterable[Result], plant: Plant, emitted: Mapping[str, str], first: dt.date, last: dt.date
) -> dict[str, SheetPool]:
    """`emitted` names the substance of each pool whose emissions are wanted from `first` to `last`."""
    summed = [
        (result, formulas)
        for result in results
        if result.pool and (formulas := formulas_of(result, plant))
        if _FROM_ENTRIES.search(f"{formulas.value} {formulas.limit}")
    ]
    facility_wide = Counter(check for check, _ in {(r.check, r.pool) for r, _ in summed if not r.line})
    pools: dict[str, SheetPool] = {}
    columns: dict[object, Columns] = {}
    for result, formulas in summed:
        if not (pool := pools.get(result.pool)):
            title, quantities = check_of(result.rule, result.check).title, result.working.headings[:2] or ("sum",)
            if result.line or facility_wide[result.check] > _MOST_WITH_OWN_COLUMNS:
                own = columns.setdefault((title, quantities), Columns(title, quantities, shared=True))
            else:
                own = Columns(", ".join(filter(None, (title, result.group))), quantities, shared=False)
            pool = pools[result.pool] = SheetPool(f"P{len(pools) + 1}", own, result.start, result.end)
        pool.first, pool.last = min(pool.first, result.start), max(pool.last, result.end)
        pool.daily |= result.start.day != 1 or result.end != month_end(result.end)
        pool.by_member |= "{highest}" in formulas.value
        pool.excused = formulas.excused
    for key, name in emitted.items():
        pools[key] = SheetPool("", Columns("Emissions", (f"{name} (lb)",), shared=False), first, last)
    return pools
