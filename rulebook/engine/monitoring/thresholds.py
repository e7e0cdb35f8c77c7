"""What a device's readings are held to on a day."""

import datetime as dt
from decimal import Context, Decimal
from typing import NamedTuple

from rulebook.engine.monitoring.records import Controls, Parameter, PerformanceTest
from rulebook.engine.monitoring.words import PER_CYCLE, QUANTITIES
from rulebook.engine.policy import Margin, MonitoringPolicy
from rulebook.engine.results import Figure, Status
from rulebook.words import name_key

# By type of device: each quantity that its test sets a threshold for, and whether that is a floor.
TESTED = {
    "thermal": {"temp_f": True},
    "catalytic": {"temp_f": True, "bed_rise_f": True},
    "carbon": {"outlet_ppm": False, "steam_lb": True, "bed_temp_f": False},
}


class Regime(NamedTuple):
    """The rule under which a device is judged."""

    rule: str
    policy: MonitoringPolicy
    general: str  # the rule that owns what the plant's permit asks of the device

    @property
    def strictness(self) -> tuple[bool, bool, str]:
        """Of the rules of a shared device's lines, the greatest decides which rows its readings give."""
        return self.policy.excursion is Status.FAIL, self.rule != self.general, self.rule

    @property
    def parameters_rule(self) -> str:
        """A breach of a floor or ceiling always fails, so it cannot belong to a rule that only records excursions."""
        return self.rule if self.policy.excursion is Status.FAIL else self.general


def settled(number: Decimal) -> Decimal:
    """To nine decimals, so that the remainder of a division never decides a verdict."""
    return number.quantize(Decimal("1e-9"), context=Context(prec=60))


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
    rule: str
    breach: Status
    topic: str

    def breached_by(self, value: Decimal) -> bool:
        if self.limit is None:
            return False
        difference = settled(value - self.limit)
        return difference < 0 if self.floor else difference > 0


def label_of(quantity: str) -> str:
    return QUANTITIES[quantity].label if quantity in QUANTITIES else quantity


def thresholds_on(controls: Controls, *, device: str, day: dt.date, regime: Regime) -> list[Threshold]:
    passed = controls.test_on(device, day, passed_only=True)
    test = passed or controls.test_on(device, day)
    found = []
    if test and not controls.device_on(device, day).is_equipment:
        found = [_from_test(test.type, quantity, passed, regime) for quantity in TESTED.get(test.type, ())]
    return found + [each for row in controls.parameters_on(device, day) for each in _from_parameter(row, regime)]


def _from_test(kind: str, quantity: str, test: PerformanceTest | None, regime: Regime) -> Threshold:
    label, unit = QUANTITIES[quantity]
    tested: Decimal | None = getattr(test, quantity, None)
    margin = regime.policy.margins.get((kind, quantity), Margin(""))
    source = Figure(f"{label} in a passed test", None, unit)
    if test:
        source = Figure(f"{label} in the test of {test.date}", tested, unit, "tests", test.id)
    return Threshold(
        quantity=quantity,
        label=label,
        unit=unit,
        limit=None if tested is None else tested * margin.times + margin.plus,
        floor=TESTED[kind][quantity],
        over="cycle" if quantity in PER_CYCLE else "average",
        citation=regime.policy.citation + margin.paragraph,
        source=source,
        rule=regime.rule,
        breach=regime.policy.excursion,
        topic=quantity,
    )


def _from_parameter(row: Parameter, regime: Regime) -> list[Threshold]:
    name, unit = QUANTITIES.get(row.parameter, (row.parameter, row.unit))
    found = []
    for word, limit in (("floor", row.floor), ("ceiling", row.ceiling)):
        if limit is not None:
            label = f"{name}, {word}" + (" for each reading" if row.holds_for == "each-reading" else "")
            found.append(
                Threshold(
                    quantity=row.parameter,
                    label=label,
                    unit=unit,
                    limit=limit,
                    floor=word == "floor",
                    over="cycle" if row.parameter in PER_CYCLE else row.holds_for,
                    citation=citation_of(row, regime),
                    source=Figure(label, limit, unit, "parameters", row.id),
                    rule=regime.parameters_rule,
                    breach=Status.FAIL,
                    topic=f"{name_key(row.parameter)}/{word}/{row.holds_for}",
                )
            )
    return found


def citation_of(row: Parameter, regime: Regime) -> str:
    return row.citation or (regime.policy.citation if regime.parameters_rule == regime.rule else "Permit")
