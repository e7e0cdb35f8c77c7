"""A permit limit's versions, and what each of them counts."""

import datetime as dt
import zlib
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from rulebook.chemistry.chemicals import normalize_cas
from rulebook.dates import covers, start_of
from rulebook.engine.plant import Plant
from rulebook.engine.sums import Pool
from rulebook.records import PermitLimit
from rulebook.words import name_key

GALLON_MEASURES = ("gallons", "net-gallons")


class Scope(NamedTuple):
    """What is added up. Versions of a limit that differ only in amount or dates share one."""

    name: str
    window: str
    measure: str
    lines: frozenset[str]  # name keys; empty for all
    waste_credit: bool

    def has(self, line: str) -> bool:
        return not self.lines or name_key(line) in self.lines

    @property
    def tag(self) -> str:
        return f"{zlib.crc32(repr((self.measure, sorted(self.lines), self.waste_credit)).encode()):08x}"

    def pool(self, cas: str = "") -> str:
        return _pool(self, cas)


@lru_cache(maxsize=4096)
def _pool(scope: Scope, cas: str) -> str:
    return Pool("permit", "permit", scope.window, group=scope.name, detail=f"{scope.tag} {cas}".strip()).key


class Condition(NamedTuple):
    """One limit of the permit, through all its versions."""

    name: str
    versions: Sequence[PermitLimit]

    def on(self, day: dt.date) -> PermitLimit | None:
        return max((row for row in reversed(self.versions) if covers(row, day)), key=start_of, default=None)

    def scope(self, row: PermitLimit) -> Scope:
        lines = frozenset(name_key(name) for name in row.lines.split(";") if name.strip())
        return Scope(self.name, row.window, measure_of(row.measure), lines, row.waste_credit)

    def counting(self, day: dt.date) -> set[Scope]:
        """A window counts from its first day, even where the limit began later, and stops when the limit ends."""
        rows = [
            row
            for row in self.versions
            if row.window == "rolling-12-months" or self.on(day) or (row.window != "day" and day < start_of(row))
        ]
        return {self.scope(row) for row in rows}


def scopes_counting(plant: Plant, day: dt.date) -> list[Scope]:
    key = (scopes_counting, day)
    if key not in plant.memo:
        found = {scope for condition in plant.remember(conditions) for scope in condition.counting(day)}
        plant.memo[key] = sorted(found, key=Scope.pool)
    scopes: list[Scope] = plant.memo[key]
    return scopes


def measure_of(text: str) -> str:
    return normalize_cas(text) or text


def conditions(plant: Plant) -> list[Condition]:
    """Rows of one name are versions of one limit, unless two start together: then they differ in what they limit."""
    by_name = defaultdict(list)
    for row in plant.limits:
        by_name[name_key(row.name)].append(row)
    found = []
    for rows in by_name.values():
        if len({row.from_date for row in rows}) == len(rows):
            found.append(Condition(rows[0].name, rows))
            continue
        apart = defaultdict(list)
        for row in rows:
            apart[", ".join(filter(None, (row.measure, row.window, row.lines)))].append(row)
        found += [Condition(f"{rows[0].name} ({label})", versions) for label, versions in apart.items()]
    return found
