"""What a device's readings are held to on a day."""

import datetime as dt
from decimal import Context, Decimal
from typing import NamedTuple

from rulebook.engine.monitoring.records import Controls, Parameter, PerformanceTest, rows_of
from rulebook.engine.monitoring.words import PER_CYCLE, QUANTITIES
from rulebook.engine.results import Figure
from rulebook.words import name_key

MISSOURI = "mo-5.330"
CITATIONS = {
    MISSOURI: "10 CSR 10-5.330(4)(C)",
    "nc-0963": "15A NCAC 02D .0963(g)(3)",
    "us-63-gg": "40 CFR 63.751",
}


def settled(number: Decimal) -> Decimal:
    """To nine decimals, so that the remainder of a division never decides a verdict."""
    return number.quantize(Decimal("1e-9"), context=Context(prec=60))


class Margin(NamedTuple):
    """Missouri's threshold is the tested value x `times` + `plus`."""

    quantity: str
    floor: bool
    paragraph: str
    times: Decimal = Decimal(1)
    plus: Decimal = Decimal(0)


MARGINS = {
    "thermal": (Margin("temp_f", True, "5.B.(II)", plus=Decimal(-50)),),
    "catalytic": (
        Margin("temp_f", True, "5.B.(III)", plus=Decimal(-50)),
        Margin("bed_rise_f", True, "5.B.(III)", times=Decimal("0.8")),
    ),
    "carbon": (
        Margin("outlet_ppm", False, "6.B.(II)", times=Decimal("1.2")),
        Margin("steam_lb", True, "6.B.(III)", times=Decimal("0.9")),
        Margin("bed_temp_f", False, "6.B.(IV)", times=Decimal("1.1")),
    ),
}


class Threshold(NamedTuple):
    """`limit` is None where no passed test gives the value. `over` is "average", "cycle" or "each-reading"."""

    quantity: str
    label: str
    unit: str
    limit: Decimal | None
    floor: bool
    over: str
    citation: str
    source: Figure

    def breached_by(self, value: Decimal) -> bool:
        if self.limit is None:
            return False
        difference = settled(value - self.limit)
        return difference < 0 if self.floor else difference > 0


def has_margins(rule: str) -> bool:
    """Lines with no rule follow Missouri's."""
    return rule in (MISSOURI, "")


def thresholds_on(controls: Controls, *, device: str, day: dt.date, rule: str) -> list[Threshold]:
    passed = controls.test_on(device, day, passed_only=True)
    test = passed or controls.test_on(device, day)
    found = [_from_test(margin, passed, rule) for margin in MARGINS.get(test.type, ())] if test else []
    in_force: dict[tuple[str, str], Parameter] = {}
    for row in sorted(rows_of(controls.parameters, device), key=lambda row: row.from_date or dt.date.min):
        if (row.from_date or day) <= day:
            in_force[name_key(row.parameter), row.holds_for] = row
    for row in in_force.values():
        if day <= (row.until or day):
            found += _from_parameter(row, rule)
    return found


def _from_test(margin: Margin, test: PerformanceTest | None, rule: str) -> Threshold:
    label, unit = QUANTITIES[margin.quantity]
    tested: Decimal | None = getattr(test, margin.quantity, None)
    limit, citation = tested, CITATIONS[rule or MISSOURI]
    if has_margins(rule):
        limit = None if tested is None else tested * margin.times + margin.plus
        citation += margin.paragraph
    source = Figure(f"{label} in a passed test", None, unit)
    if test:
        source = Figure(f"{label} in the test of {test.date}", tested, unit, "tests", test.id)
    over = "cycle" if margin.quantity in PER_CYCLE else "average"
    return Threshold(margin.quantity, label, unit, limit, margin.floor, over, citation, source)


def _from_parameter(row: Parameter, rule: str) -> list[Threshold]:
    name, unit = QUANTITIES.get(row.parameter, (row.parameter, row.unit))
    over = "cycle" if row.parameter in PER_CYCLE else row.holds_for
    citation = row.citation or CITATIONS[rule or MISSOURI]
    found = []
    for word, limit in (("floor", row.floor), ("ceiling", row.ceiling)):
        if limit is not None:
            label = f"{name}, {word}" + (" for each reading" if row.holds_for == "each-reading" else "")
            source = Figure(label, limit, unit, "parameters", row.id)
            found.append(Threshold(row.parameter, label, unit, limit, word == "floor", over, citation, source))
    return found
