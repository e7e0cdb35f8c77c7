"""Arithmetic in which a missing figure stays missing, and remembers what a person must supply."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

ZERO = Decimal(0)
ONE = Decimal(1)


@dataclass(frozen=True, slots=True)
class Unknown:
    """Whatever is worked out from it is unknown too, except that none of an unknown amount is none."""

    needs: frozenset[str]

    def __add__(self, other: "Amount | int") -> "Unknown":
        return Unknown(self.needs | other.needs) if isinstance(other, Unknown) else self

    def __mul__(self, other: "Amount | int") -> "Amount":
        return ZERO if other == 0 else self + other

    __radd__ = __sub__ = __rsub__ = __truediv__ = __add__
    __rmul__ = __rtruediv__ = __mul__


Amount = Decimal | Unknown


def unknown(need: str) -> Unknown:
    return Unknown(frozenset((need,)))


def known(amount: Amount) -> Decimal | None:
    return amount if isinstance(amount, Decimal) else None


def needs(*amounts: Amount) -> list[str]:
    return sorted({need for amount in amounts if isinstance(amount, Unknown) for need in amount.needs})


def total(amounts: Iterable[Amount]) -> Amount:
    result: Amount = ZERO
    for amount in amounts:
        result = result + amount
    return result


def ratio(numerator: Amount, denominator: Amount) -> Decimal | None:
    if isinstance(numerator, Decimal) and isinstance(denominator, Decimal) and denominator > 0:
        return numerator / denominator
    return None
