"""The small tables about devices and containers. Each class is one row of a record set's table."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Protocol, TypeVar

from rulebook.dates import covers, start_of
from rulebook.engine.monitoring.words import EQUIPMENT_TYPES
from rulebook.records import Row
from rulebook.words import name_key


@dataclass(frozen=True, kw_only=True)
class Device(Row):
    """A test's own type beats this one. `lines`, separated by ";", are served with no control credit."""

    device: str
    from_date: dt.date | None = None
    until: dt.date | None = None
    type: str = ""
    averaging: str = "blocks"
    lines: str = ""
    min_capture_pct: Decimal | None = None
    min_destruction_pct: Decimal | None = None
    min_overall_pct: Decimal | None = None
    required: bool | None = None
    citation: str = ""

    @property
    def is_equipment(self) -> bool:
        """An oven or a filter, which needs no test and earns no credit."""
        return self.type in EQUIPMENT_TYPES

    @property
    def minimums(self) -> dict[str, Decimal]:
        given = {
            "capture": self.min_capture_pct,
            "destruction": self.min_destruction_pct,
            "overall": self.min_overall_pct,
        }
        return {name: percent for name, percent in given.items() if percent is not None}

    @property
    def said_to_be_required(self) -> bool:
        """It is marked so, or has a minimum and no mark. A line with no rule can make it required as well."""
        return bool(self.minimums) if self.required is None else self.required

    def serves(self, line: str) -> bool:
        return name_key(line) in map(name_key, self.lines.split(";"))


@dataclass(frozen=True, kw_only=True)
class PerformanceTest(Row):
    """`emitted_kg` is the monomer emitted during the test, for a rule that limits it."""

    device: str
    date: dt.date
    type: str
    capture_pct: Decimal
    destruction_pct: Decimal
    passed: bool = True
    temp_f: Decimal | None = None
    bed_rise_f: Decimal | None = None
    outlet_ppm: Decimal | None = None
    steam_lb: Decimal | None = None
    bed_temp_f: Decimal | None = None
    emitted_kg: Decimal | None = None

    @property
    def efficiency(self) -> Decimal:
        """Overall efficiency is capture times destruction, in percent."""
        return self.capture_pct * self.destruction_pct / 100


@dataclass(frozen=True, kw_only=True)
class TestedMass(Row):
    """Resin or gel coat used during the device's test of that date. The unit is one of weight."""

    device: str
    date: dt.date
    category: str
    amount: Decimal
    unit: str


@dataclass(frozen=True, kw_only=True)
class Parameter(Row):
    """A floor or ceiling that a test or permit set, on a column of the readings or on a quantity of its own name."""

    device: str
    parameter: str
    from_date: dt.date | None = None
    until: dt.date | None = None
    unit: str = ""
    floor: Decimal | None = None
    ceiling: Decimal | None = None
    holds_for: str = "average"
    every: str = ""
    citation: str = ""


@dataclass(frozen=True, kw_only=True)
class Shift(Row):
    """A row of a weekly schedule, with times such as "06:00". An end at or before the start is on the next day."""

    device: str
    from_date: dt.date | None = None
    until: dt.date | None = None
    weekday: str
    start: str
    end: str


@dataclass(frozen=True, kw_only=True)
class ChartExcursion(Row):
    """An excursion that a person read off a paper chart. The times are aware."""

    device: str
    start: dt.datetime
    end: dt.datetime
    parameter: str = "temp_f"
    value: Decimal | None = None
    note: str = ""


@dataclass(frozen=True, kw_only=True)
class Container(Row):
    container: str
    capacity_gal: Decimal
    from_date: dt.date | None = None
    until: dt.date | None = None


@dataclass(frozen=True, kw_only=True)
class CoverInspection(Row):
    date: dt.date
    container: str
    covered: bool
    finding: str = ""
    fix: str = ""


class OfDevice(Protocol):
    @property
    def device(self) -> str: ...


R = TypeVar("R", bound=OfDevice)


def rows_of(rows: Iterable[R], device: str) -> list[R]:
    key = name_key(device)
    return [row for row in rows if name_key(row.device) == key]


@dataclass(frozen=True, kw_only=True)
class Controls:
    """The fields are the record set's tables."""

    devices: Sequence[Device] = ()
    tests: Sequence[PerformanceTest] = ()
    test_masses: Sequence[TestedMass] = ()
    parameters: Sequence[Parameter] = ()
    schedules: Sequence[Shift] = ()
    chart_excursions: Sequence[ChartExcursion] = ()
    containers: Sequence[Container] = ()
    cover_inspections: Sequence[CoverInspection] = ()

    def device_on(self, device: str, day: dt.date) -> Device:
        """The latest version in force. With none, the last still says what the device is, but asks nothing of it."""
        started = [row for row in rows_of(self.devices, device) if start_of(row) <= day]
        row = max(reversed(started), key=lambda row: (covers(row, day), start_of(row)), default=Device(device=device))
        if covers(row, day):
            return row
        return Device(id=row.id, device=row.device, type=row.type, averaging=row.averaging)

    def parameters_on(self, device: str, day: dt.date) -> list[Parameter]:
        """A later row replaces the one with the same parameter and `holds_for`, for as long as it is in force."""
        in_force = sorted((row for row in rows_of(self.parameters, device) if covers(row, day)), key=start_of)
        return list({(name_key(row.parameter), row.holds_for): row for row in in_force}.values())

    def test_on(self, device: str, day: dt.date, *, passed_only: bool = False) -> PerformanceTest | None:
        """The latest on or before the day. Of two on one date, the later row."""
        done = [row for row in rows_of(self.tests, device) if row.date <= day and (row.passed or not passed_only)]
        return max(reversed(done), key=lambda row: row.date, default=None)
