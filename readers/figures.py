"""A figure for a named column, converted to the unit that the column's name ends with."""

import re
from decimal import Decimal

from readers.amounts import read_unit, split_unit, unit_named
from readers.numbers import End, read_number, tidy
from readers.problems import Unreadable, quoted
from rulebook.chemistry import units

_KG_PER_L = units.lb_gal_from_g_l(Decimal(1000))
_KPA = Decimal(760) / Decimal("101.325")
_ONE = Decimal(1)

SPECIFIC_GRAVITY = "sg"
_CELSIUS = {"c", "degc", "degreesc", "celsius"}


def _factors(table: dict[str, Decimal]) -> dict[str, Decimal]:
    return {spelling: factor for spellings, factor in table.items() for spelling in spellings.split()}


# By the ending of a column's name, longest first: what one of each unit is worth in the column's own.
_FACTORS = {
    "_lb_gal": _factors(
        {
            "lb/gal lbs/gal lb/gallon lbs/gallon pounds/gallon pounds/gal lb/usgal lbs/usgal #/gal ppg": _ONE,
            "g/l gm/l grams/liter grams/litre g/liter g/litre grams/l kg/m3": _KG_PER_L / 1000,
            "kg/l kg/liter kg/litre g/ml g/cm3 g/cc": _KG_PER_L,
            "sg spgr specificgravity relativedensity": units.WATER_LB_GAL,
        }
    ),
    "_lb_ton": _factors({"lb/ton lbs/ton": _ONE, "kg/mg kg/tonne kg/t g/kg": Decimal(2)}),
    "_sq_ft": _factors({"sqft ft2 sf squarefeet": _ONE, "m2 sqm squaremeters": _ONE / Decimal("0.09290304")}),
    "_mmhg": _factors(
        {"mmhg torr": _ONE, "kpa": _KPA, "hpa mbar": _KPA / 10, "pa": _KPA / 1000, "psi psia": Decimal("51.71493")}
    ),
    "_pct": _factors({"% percent pct": _ONE}),
    "_ppm": _factors({"ppm ppmv": _ONE}),
    "_gal": {unit: units.in_base_unit(_ONE, unit) for unit in units.VOLUME_UNITS},
    "_lb": {unit: units.in_base_unit(_ONE, unit) for unit in units.WEIGHT_UNITS},
    "_f": _factors({"f degf degreesf fahrenheit": _ONE, " ".join(_CELSIUS): Decimal("1.8")}),
}
_BY_WEIGHT = re.compile(r"(by)?(weight|wt|mass|w/w)")
_BY_VOLUME = re.compile(r"(by)?(volume|vol|v/v)")
_LESS_IS_WORSE = ("solids_", "filler_", "capture_", "destruction_", "transfer_", "oven_loading_")


def worse_end(column: str) -> End:
    """Which end of a range is worse for the plant. More water or exempt solvent is: it leaves fewer net gallons."""
    if column.startswith(_LESS_IS_WORSE):
        return "low"
    return "high" if column.endswith(("_pct", "_lb_gal", "_lb_ton", "_mmhg")) or "container" in column else ""


def unit_for(column: str, text: str) -> str:
    """The unit that the text spells, if this column can take it, or ""."""
    ending = _ending(column)
    if ending in ("_gal", "_lb"):
        key = unit_named(text)
    else:
        key = re.sub(r"[\s.°()]", "", re.sub(r"\bper\b", "/", tidy(text.replace("º", "°")).lower()))
    if ending == "_pct":
        key = (_BY_VOLUME if "_vol_" in column else _BY_WEIGHT).sub("", key)
    if _FACTORS.get(ending, {}).get(key) == units.WATER_LB_GAL:
        return SPECIFIC_GRAVITY if column.startswith("density") else ""
    return key if key in _FACTORS.get(ending, {}) else ""


def read_figure(text: str, column: str, *, unit: str = "", decimal_mark: str = ".", worse: End = "") -> Decimal:
    """`read_figure("340 g/L", "voc_actual_lb_gal")` is in lb/gal. `unit` applies where the text has none of its own.

    Of a range it takes the end that is worse for the plant, or the one that `worse` names.
    """
    figure, written = _figure_and_unit(text, column)
    percent = column.endswith("_pct")
    value = read_number(
        figure, decimal_mark=decimal_mark, worse=worse or worse_end(column), ceiling=Decimal(100) if percent else None
    )
    if named := written or unit:
        key = unit_for(column, named)
        if not key:
            if unit_named(named) == "oz":
                read_unit(named)
            raise Unreadable(f"{quoted(text)} is not a number in a unit that fits here")
        factor = _FACTORS[_ending(column)][key]
        if factor != 1:
            value = round(value * factor + (32 if key in _CELSIUS and "rise" not in column else 0), 10).normalize() + 0
    if percent and not 0 <= value <= 100:
        raise Unreadable(f"{quoted(text)} is not a percentage from 0 to 100")
    return value


def has_unit(text: str, column: str) -> bool:
    return bool(_figure_and_unit(text, column)[1])


def _figure_and_unit(text: str, column: str) -> tuple[str, str]:
    written = re.sub(r"%(?= ?(-|to|±|\+) ?[/<≤=\d.-])", "", tidy(text))  # 30% - 35%
    found = re.fullmatch(r"([A-Za-z. ]+?)[ :=]*(\d.*)", written)
    if found and unit_for(column, found[1]) == SPECIFIC_GRAVITY:  # SG 1.2
        return found[2], found[1]
    return split_unit(written)


def _ending(column: str) -> str:
    return next((ending for ending in _FACTORS if column.endswith(ending)), "")
