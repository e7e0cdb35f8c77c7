"""How long each line ran, and how much it coated."""

import datetime as dt
from collections import defaultdict
from decimal import Decimal

from rulebook.chemistry.amounts import ZERO, Amount, unknown
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure
from rulebook.engine.verdicts import Period
from rulebook.rules.permit.pools import Scope
from rulebook.rules.permit.records import Production
from rulebook.words import name_key


def _by_month(plant: Plant) -> dict[dt.date, dict[tuple[dt.date, str], Production]]:
    found: dict[dt.date, dict[tuple[dt.date, str], Production]] = defaultdict(dict)
    for row in sorted(plant.rows(Production), key=lambda row: (row.date, row.line)):
        found[row.date.replace(day=1)][row.date, name_key(row.line)] = row
    return dict(found)


def production_on(plant: Plant, line: str, day: dt.date) -> Production | None:
    return plant.remember(_by_month).get(day.replace(day=1), {}).get((day, name_key(line)))


def hours_on(plant: Plant, line: str, day: dt.date) -> Amount:
    row = production_on(plant, line, day)
    return row.hours if row and row.hours else unknown(f"{line}: enter the hours that it ran on {day}.")


def units_on(plant: Plant, line: str, day: dt.date) -> Amount:
    row = production_on(plant, line, day)
    if row is None or row.units is None:
        return unknown(f"{line}: enter the jobs or parts that it coated on {day}.")
    return row.units


def units_in(period: Period, scope: Scope) -> list[Figure]:
    """Those of each day or, in a long window, of each month. Parts from before the usage log began do not count."""
    first = max(period.start, period.plant.profile.records_start or period.start)
    last = min(period.end, period.horizon.through)
    rows = [
        row
        for month, its_rows in period.plant.remember(_by_month).items()
        if first.replace(day=1) <= month <= last
        for row in its_rows.values()
        if first <= row.date <= last and row.units and scope.has(row.line)
    ]
    if period.window in ("day", "month"):
        return [Figure(f"Coated on {r.line}, {r.date}", r.units, "units", "production", r.id, "units") for r in rows]
    months: dict[str, Decimal] = defaultdict(Decimal)
    for row in rows:
        months[f"{row.date:%Y-%m}"] += row.units or ZERO
    return [Figure(f"Coated in {month}", units, "units", name="units") for month, units in months.items()]
