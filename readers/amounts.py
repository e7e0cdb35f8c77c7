"""Amounts with their units, and mix ratios."""

import re
from decimal import Decimal

from readers.numbers import read_number, tidy
from readers.problems import Question, Unreadable, quoted
from rulebook.words import keyword_key

OUNCES = Question(
    "ounces", "Which ounces does this file mean?", {"fl oz": "Fluid ounces", "weight": "Ounces by weight"}
)
NOT_POSITIVE = "amounts are positive: returned material is logged as waste, and a mistake is corrected or voided"

_SPELLINGS = {
    "gal": "gal, gals, gallon, gallons, us gal, us gallon, us gallons, gal us, gl, ga, gll",
    "qt": "qt, qts, quart, quarts",
    "pt": "pt, pts, pint, pints",
    "fl oz": "fl oz, fl ozs, fluid oz, fluid ounce, fluid ounces, oz fl, us fl oz, fl ounces, foz",
    "L": "l, lt, ltr, ltrs, liter, liters, litre, litres",
    "mL": "ml, mls, cc, milliliter, milliliters, millilitre, millilitres",
    "lb": "lb, lbs, pound, pounds",
    "kg": "kg, kgs, kilo, kilos, kilogram, kilograms",
    "g": "g, gm, gms, gram, grams",
    "ton": "ton, tons, short ton, short tons, us ton, us tons, ton 2000 lb",
    "tonne": "tonne, tonnes, metric ton, metric tons",
    "oz": "oz, ozs, ounce, ounces",
}
_UNITS = {keyword_key(word): unit for unit, words in _SPELLINGS.items() for word in words.split(",")}
_FIGURE_THEN_UNIT = re.compile(r"(.*?[\d.)])\s*((?![eE][+-]?\d)(?!to\b)[^\W\d_].*|[%°#].*)")


def unit_named(text: str) -> str:
    """The unit of `rulebook.words.UNITS` that the text spells, or "oz" for bare ounces, or ""."""
    if text.strip() == "#":
        return "lb"
    return "" if "/" in text else _UNITS.get(keyword_key(text), "")


def read_unit(text: str) -> str:
    unit = unit_named(text)
    if unit == "oz":
        raise Unreadable("'oz' may be fluid or weight: write 'fl oz', or give pounds", OUNCES)
    if not unit:
        raise Unreadable(f"{quoted(text)} is not a unit: use {', '.join(u for u in _SPELLINGS if u != 'oz')}")
    return unit


def period_of(text: str) -> tuple[str, str]:
    """`lb/day` and `tpy` as their unit and their period. Other text has no period."""
    if text.lower() == "tpy":
        return "ton", "year"
    found = re.fullmatch(r"(.+?) ?(?:/|per ) ?(d|mo|y)(?:ay|nth|ear|r)?\.?", text, re.IGNORECASE)
    return (found[1], {"d": "day", "mo": "month", "y": "year"}[found[2].lower()]) if found else (text, "")


def split_unit(text: str) -> tuple[str, str]:
    """`12 1/2 gal` as its figure and whatever follows it."""
    written = tidy(text)
    found = _FIGURE_THEN_UNIT.fullmatch(written)
    return (found[1], found[2]) if found and any(map(str.isdigit, found[1])) else (written, "")


def read_amount(text: str, *, decimal_mark: str = ".") -> tuple[Decimal, str]:
    """An amount above zero, and the unit written after it or ""."""
    figure, unit = split_unit(text)
    amount = read_number(figure, decimal_mark=decimal_mark)
    if amount <= 0:
        raise Unreadable(f"{quoted(text)}: {NOT_POSITIVE}")
    return amount, read_unit(unit) if unit else ""


def read_ratio(text: str) -> list[Decimal]:
    """The parts of `4:1:½`. In `4:1 + 10%` the last component is that share of all before it: 4, 1 and 0.5."""
    ratio, *additions = re.sub(r":(?=[^:+]*%)", "+", tidy(text)).split("+")
    parts = [read_number(part) for part in re.split(r":|\bto\b", ratio.lower())]
    base = sum(parts)
    for addition in additions:
        figure, sign, rest = addition.partition("%")
        if not sign or rest.strip():
            raise Unreadable(f"{quoted(text)} is not a ratio such as 4:1:½ or 4:1 + 10%")
        parts.append(base * read_number(figure, worse="high") / 100)
    if len(parts) < 2 or min(parts) <= 0:
        raise Unreadable(f"{quoted(text)} is not a ratio of two or more parts above zero, such as 4:1")
    return parts
