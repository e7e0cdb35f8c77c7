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
from compliance.models import MonthSums
from facilities.models import Facility
from facilities.monitor import StoredMonitor
from materials.models import Usage
from rulebook.chemistry.units import WEIGHT_UNITS, in_base_unit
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
    divisor: Decimal = Decimal(0)  # what it adds below the line of an average
    used: dict[str, Decimal] = field(default_factory=dict)  # of the material itself, in "gal" and "lb"
    whole: bool = True
    versions: set[int] = field(default_factory=set)
    percent: Decimal | None = None

    def add(self, other: "Driver") -> None:
        self.material, self.quantity = other.material, other.quantity
        self.amount += other.amount
        self.divisor += other.divisor
        for unit, used in other.used.items():
            self.used[unit] = self.used.get(unit, 0) + used
        self.whole &= other.whole
        self.versions |= other.versions


def shares_of(facility: Facility, first: dt.date, last: dt.date) -> Iterator[judge.Share]:
    """Ask for about a month at a time."""
    plant, monitor = plant_of(facility), StoredMonitor(facility)
    for day, uses in uses_by_day(facility, days_between(first, last)).items():
        yield from judge.trace_day(plant, day, uses, monitor)


def drivers_in(facility: Facility, pool: str, first: dt.date, last: dt.date) -> list[Driver]:
    """The largest first. The results must be current. A pool that is judged by months is traced by whole months."""
    if pool_of(pool).window in _WHOLE_MONTHS:
        months = MonthSums.of(facility).filter(month__in=months_between(first, last))
        parts = [_month(facility, month, sums) for month, sums in months.values_list("month", "sums") if sums]
    else:
        parts = [_by_pool(facility, first, last)]
    drivers: dict[str, Driver] = defaultdict(Driver)
    for part in parts:
        for material, driver in part.get(pool, {}).items():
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
    counted = set()
    for share in shares_of(facility, first, last):
        use, driver = share.use, pools[share.pool][share.use.material]
        driver.material, driver.quantity = use.material, share.numerator_is
        driver.amount += (amount := (share.numerator or 0) * share.factor)
        driver.divisor += share.denominator or 0
        driver.whole &= share.numerator is not None and not any(kind == "missing" for kind, _ in share.marks)
        driver.versions.update(share.versions)
        if amount > 0 and (share.pool, use.id) not in counted:
            counted.add((share.pool, use.id))
            unit = "lb" if use.unit in WEIGHT_UNITS else "gal"
            driver.used[unit] = driver.used.get(unit, 0) + in_base_unit(use.amount, use.unit)
    return {pool: dict(drivers) for pool, drivers in pools.items()}
