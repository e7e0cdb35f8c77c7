"""How long each line ran, and how much it coated."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from rulebook.chemistry.amounts import ZERO, Amount, unknown
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure
from rulebook.engine.rule import Assumption
from rulebook.engine.verdicts import Period
from rulebook.rules.permit.pools import Scope, all_versions
from rulebook.rules.permit.records import Production
from rulebook.words import name_key

_RECENT = dt.timedelta(days=35)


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


def usual_production(plant: Plant, day: dt.date) -> Iterator[Assumption]:
    """Hours and parts are logged after the spraying. Until then, a line is taken to do as on its last logged day."""
    scopes = [scope for version, scope in plant.remember(all_versions) if version.first <= day <= version.last]
    recent = [row for row in plant.rows(Production) if day - _RECENT <= row.date < day]
    for last in {name_key(row.line): row for row in sorted(recent, key=lambda row: row.date)}.values():
        own, words = [scope for scope in scopes if scope.has(last.line)], []
        if last.hours and any(scope.window == "hour" for scope in own):
            words.append(f"running {last.hours:f} hours")
        if last.units and any(scope.per == "unit" for scope in own):
            words.append(f"coating {last.units:f} jobs or parts")
        if words and not production_on(plant, last.line, day):
            said = f"{last.line} {' and '.join(words)} today, as it did on {last.date:%b} {last.date.day}"
            yield Assumption(last.line, replace(last, date=day), said)
