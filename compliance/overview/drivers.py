"""The entries and materials behind a result, traced by the same code that judged it."""

import datetime as dt
import hashlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from django.core.cache import cache
from django.db.models import Max

from compliance.engine.inputs import plant_of, uses_by_day
from compliance.models import MonthSums, StoredResult
from facilities.models import Facility
from facilities.monitor import StoredMonitor
from materials.models import Usage
from rulebook.dates import days_between, month_end, months_between
from rulebook.engine import judge
from rulebook.engine.sums import pool_of

_WHOLE_MONTHS = ("month", "rolling-12-months", "calendar-year")
_KEPT_SECONDS = 24 * 3600


@dataclass
class Driver:
    """One material's part in a pool. Unless `whole`, some of it is unknown."""

    material: str = ""
    quantity: str = ""
    amount: Decimal = Decimal(0)
    whole: bool = True
    versions: set[int] = field(default_factory=set)
    percent: Decimal | None = None

    def add(self, other: "Driver") -> None:
        self.material, self.quantity = other.material, other.quantity
        self.amount += other.amount
        self.whole &= other.whole
        self.versions |= other.versions


def shares_of(facility: Facility, first: dt.date, last: dt.date) -> Iterator[judge.Share]:
    """Ask for about a month at a time."""
    plant, monitor = plant_of(facility), StoredMonitor(facility)
    for day, uses in uses_by_day(facility, days_between(first, last)).items():
        yield from judge.trace_day(plant, day, uses, monitor)


def drivers_of(facility: Facility, result: StoredResult) -> list[Driver]:
    """The largest first. The results must be current."""
    if pool_of(result.pool).window in _WHOLE_MONTHS:
        months = MonthSums.of(facility).filter(month__in=months_between(result.start, result.end))
        parts = [_month(facility, month, sums) for month, sums in months.values_list("month", "sums") if sums]
    else:
        parts = [_by_pool(facility, result.start, result.end)]
    drivers: dict[str, Driver] = defaultdict(Driver)
    for part in parts:
        for material, driver in part.get(result.pool, {}).items():
            drivers[material].add(driver)
    listed = [each for each in drivers.values() if each.amount or not each.whole]
    if (total := sum(each.amount for each in listed)) > 0:
        for each in listed:
            each.percent = each.amount * 100 / total
    return sorted(listed, key=lambda each: (each.whole, -each.amount, each.material))


def _month(facility: Facility, month: dt.date, sums: str) -> dict[str, dict[str, Driver]]:
    """Kept for as long as the month's sums and entries stay the same."""
    newest = Usage.of(facility).filter(date__range=(month, month_end(month))).aggregate(id=Max("pk"))["id"]
    key = "drivers-" + hashlib.sha256(f"{facility.pk} {month} {newest} {sums}".encode()).hexdigest()
    found: dict[str, dict[str, Driver]] | None = cache.get(key)
    if found is None:
        cache.set(key, found := _by_pool(facility, month, month_end(month)), _KEPT_SECONDS)
    return found


def _by_pool(facility: Facility, first: dt.date, last: dt.date) -> dict[str, dict[str, Driver]]:
    pools: dict[str, dict[str, Driver]] = defaultdict(lambda: defaultdict(Driver))
    for share in shares_of(facility, first, last):
        whole = share.numerator is not None and not any(kind == "missing" for kind, _ in share.marks)
        amount = (share.numerator or 0) * share.factor
        part = Driver(share.use.material, share.numerator_is, amount, whole, set(share.versions))
        pools[share.pool][part.material].add(part)
    return {pool: dict(drivers) for pool, drivers in pools.items()}
