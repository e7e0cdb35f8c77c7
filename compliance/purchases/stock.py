"""What was bought of each material, beside what was logged."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Max

from compliance.engine.inputs import plant_of
from facilities.models import Facility
from materials.models import Usage
from rulebook.chemistry.amounts import ZERO, Amount, known, total
from rulebook.chemistry.units import WEIGHT_UNITS, in_base_unit
from rulebook.engine.plant import Plant
from rulebook.rules.permit.reconciliation import Purchase, StockCount, gallons_in, gallons_of

_YEAR = dt.timedelta(days=365)
_ON_THE_SHELF = dt.timedelta(days=90)  # longer than this since it came, with no entry, calls for a look


class NeverLogged(NamedTuple):
    """Purchases that no entry has followed. `gallons` is None where a density is missing."""

    material: str
    since: dt.date
    gallons: Decimal | None
    last_logged: dt.date | None


class Stock(NamedTuple):
    """Gallons in the last 12 months. None is not known."""

    material: str
    bought: Decimal | None
    logged: Decimal | None
    counts: int
    last_count: StockCount | None


def _holders(plant: Plant, materials: Collection[str]) -> dict[str, set[str]]:
    """For each material, its own name and those of the mixes that have ever held it."""
    found = {}
    for material in materials:
        names = {material}
        while more := {row.mix for row in plant.mixes if row.component in names} - names:
            names |= more
        found[material] = names
    return found


def never_logged(facility: Facility, today: dt.date) -> Iterator[NeverLogged]:
    """A cleaner that has no entry at all, and anything with none in the 90 days since it came.

    Purchases up to a stock count are left out where an earlier count makes them part of a reconciliation.
    """
    plant, bought = plant_of(facility), defaultdict(list)
    for row in plant.rows(Purchase):
        bought[row.material].append(row)
    if not bought:
        return
    holders = _holders(plant, bought)
    entries = Usage.current(facility).filter(material__in=set().union(*holders.values())).exclude(purpose="waste")
    # Nearly all are logged all the time, and recent days are quick to read.
    lasts = dict(entries.filter(date__gte=today - _ON_THE_SHELF).values_list("material").annotate(Max("date")))
    if quiet := [names for names in holders.values() if not names & lasts.keys()]:
        lasts |= dict(entries.filter(material__in=set().union(*quiet)).values_list("material").annotate(Max("date")))
    for material, rows in sorted(bought.items()):
        last = max((lasts[name] for name in holders[material] if name in lasts), default=None)
        counted = sorted(row.date for row in plant.rows(StockCount) if row.material == material)
        since = [row for row in rows if row.date > (last or dt.date.min)]
        since = [row for row in since if not (counted and counted[0] < row.date <= counted[-1])]
        gallons = known(total(gallons_of(plant, row) for row in since))
        if not since or (gallons is not None and gallons <= 0):
            continue
        first = min(row.date for row in since)
        if first <= today - _ON_THE_SHELF or (not last and plant.product_on(material, today).kind == "cleaner"):
            yield NeverLogged(material, first, gallons, last)


def stock_of(facility: Facility, today: dt.date) -> list[Stock]:
    plant, first = plant_of(facility), today - _YEAR
    materials = sorted({row.material for row in (*plant.rows(Purchase), *plant.rows(StockCount))}, key=str.casefold)
    names = set().union(*_holders(plant, materials).values())
    entries = Usage.current(facility).filter(material__in=names, date__gt=first).exclude(purpose="waste")
    sizes: dict[tuple[str, dt.date, bool], Decimal] = defaultdict(Decimal)
    for day, name, amount, unit in entries.values_list("date", "material", "amount", "unit").iterator():
        sizes[name, day, unit in WEIGHT_UNITS] += in_base_unit(amount, unit)
    logged: dict[str, Amount] = defaultdict(lambda: ZERO)
    for (name, day, by_weight), size in sizes.items():
        for part, gallons in gallons_in(plant.product_on(name, day), by_weight=by_weight):
            logged[part] += gallons * size
    found = []
    for name in materials:
        bought = total(
            gallons_of(plant, row) for row in plant.rows(Purchase) if row.material == name and row.date > first
        )
        counts = [row for row in plant.rows(StockCount) if row.material == name]
        last = max(counts, key=lambda row: row.date, default=None)
        found.append(Stock(name, known(bought), known(logged[name]), len(counts), last))
    return found
