"""Exact conversions between the units of the record set."""

from decimal import Decimal

LITERS_PER_GAL = Decimal("3.785411784")
KG_PER_LB = Decimal("0.45359237")
LB_PER_TON = Decimal(2000)
WATER_LB_GAL = Decimal("8.33")

# Each unit as a fraction, so that a whole number of gallons or pounds converts back without a remainder.
_GALLONS = {
    "gal": (1, Decimal(1)),
    "qt": (1, Decimal(4)),
    "pt": (1, Decimal(8)),
    "fl oz": (1, Decimal(128)),
    "L": (1, LITERS_PER_GAL),
    "mL": (1, LITERS_PER_GAL * 1000),
}
_POUNDS = {
    "lb": (1, Decimal(1)),
    "ton": (2000, Decimal(1)),
    "kg": (1, KG_PER_LB),
    "g": (1, KG_PER_LB * 1000),
    "tonne": (1000, KG_PER_LB),
}
_SIZES = _GALLONS | _POUNDS
VOLUME_UNITS = frozenset(_GALLONS)
WEIGHT_UNITS = frozenset(_POUNDS)


def in_base_unit(amount: Decimal, unit: str) -> Decimal:
    """Gallons for a unit of volume, pounds for a unit of weight."""
    times, per = _SIZES[unit]
    return amount * times / per


def to_gallons(amount: Decimal, unit: str, density: Decimal | None) -> Decimal | None:
    """None where a weight needs a density that is not known."""
    size = in_base_unit(amount, unit)
    if unit in VOLUME_UNITS:
        return size
    return size / density if density else None


def to_pounds(amount: Decimal, unit: str, density: Decimal | None) -> Decimal | None:
    """None where a volume needs a density that is not known."""
    size = in_base_unit(amount, unit)
    if unit in WEIGHT_UNITS:
        return size
    return size * density if density else None


def lb_gal_from_g_l(grams_per_liter: Decimal) -> Decimal:
    return grams_per_liter * LITERS_PER_GAL / KG_PER_LB / 1000


def lb_gal_from_specific_gravity(specific_gravity: Decimal) -> Decimal:
    return specific_gravity * WATER_LB_GAL


def megagrams(pounds: Decimal) -> Decimal:
    return pounds * KG_PER_LB / 1000
