"""What a rule asks of a control device's readings."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from rulebook.engine.results import Status


class Margin(NamedTuple):
    """The threshold is the tested value x `times` + `plus`."""

    paragraph: str  # it follows the policy's citation
    times: Decimal = Decimal(1)
    plus: Decimal = Decimal(0)


class MonitoringPolicy(NamedTuple):
    citation: str
    margins: Mapping[tuple[str, str], Margin] = {}  # by type of device and quantity; without one, the tested value
    excursion: Status = Status.FAIL
    voids_credit: bool = True  # an excursion leaves the day no control credit
