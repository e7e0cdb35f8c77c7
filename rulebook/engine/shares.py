"""What each use adds to each pool that it falls in."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal, localcontext
from enum import StrEnum
from typing import NamedTuple

from rulebook.chemistry.amounts import ONE, ZERO, Amount, Unknown, known, needs, ratio
from rulebook.chemistry.products import Product
from rulebook.engine.control import NO_DEVICE, Control
from rulebook.engine.formulas import EntryFormula
from rulebook.engine.sums import EXACT, NO_MARKS, Marks, Tally, lacking, marked, shared
from rulebook.records import Use


class Quantity(StrEnum):
    NONE = ""
    VOC = "lb VOC"
    VOC_EMITTED = "lb VOC emitted"
    VOC_AT_MOST = "lb VOC at most, by the regulatory figure"
    LB_AN_HOUR = "lb for each hour run"
    GAL_AN_HOUR = "gal for each hour run"
    MONOMER = "lb monomer"
    HAP = "lb HAP"
    CHEMICAL = "lb of the chemical"
    GALLONS = "gal"
    NET_GALLONS = "gal less water and exempt compounds"
    GALLONS_LESS_WATER = "gal less water"
    SOLIDS_GAL = "gal of solids"
    SOLIDS_DEPOSITED = "gal of solids deposited"
    SOLIDS_LB = "lb of solids"
    MASS = "lb used"
    MASS_CLAIMED = "lb under the exemption"
    MASS_X_CONTENT = "lb x monomer %"
    MASS_X_PV = "kg of monomer VOC (Mg x PV)"
    MEGAGRAMS = "Mg used"
    ALLOWANCE = "kg allowed"


class Rate(NamedTuple):
    """What one gallon, or one pound, of a use adds to a pool. None is unknown."""

    pool: str
    member: str
    numerator: Decimal | None
    denominator: Decimal | None
    numerator_is: Quantity
    denominator_is: Quantity
    span: tuple[Decimal, Decimal] | None = None
    marks: Marks = NO_MARKS
    versions: tuple[int, ...] = ()
    formula: EntryFormula = EntryFormula()

    def noting(self, marks: Marks) -> "Rate":
        return self._replace(marks=self.marks | marks) if marks else self

    def without(self, need: Unknown) -> "Rate":
        return self._replace(numerator=None, span=None, marks=self.marks | lacking(need))


# A use, its rate, its size in gallons or pounds, and a factor on the numerator. A plain tuple, as there are millions.
Part = tuple[Use, Rate, Decimal, Decimal]


class Share(NamedTuple):
    """A use adds `numerator` x `factor` and `denominator` to its pool. None is unknown.

    The factor is what a control device leaves, and is negative for waste. `day` is the day that it counts on: the use's
    own, unless a month's usage is spread by area.
    """

    use: Use
    pool: str
    day: dt.date
    numerator: Decimal | None
    numerator_is: Quantity
    denominator: Decimal | None
    denominator_is: Quantity
    factor: Decimal
    versions: tuple[int, ...]
    marks: Marks = NO_MARKS  # a "missing" among them makes a known numerator only a part of the whole
    formula: EntryFormula = EntryFormula()
    size: Decimal = ONE  # the gallons or pounds of the use that fall in this pool
    control: Control = NO_DEVICE  # of its line, on `day`
    oven_only: bool = False  # the line's device treats only what its ovens give off


def total_rate(pool: str, member: str, amount: Amount, quantity: Quantity, marks: Marks = NO_MARKS) -> Rate:
    if isinstance(amount, Unknown):
        return Rate(pool, member, None, ZERO, quantity, Quantity.NONE, None, marks | lacking(amount))
    return Rate(pool, member, amount, ZERO, quantity, Quantity.NONE, None, shared(marks))


def average_rate(
    pool: str,
    product: Product,
    numerator: tuple[Amount, Quantity],
    denominator: tuple[Amount, Quantity],
    marks: Marks = NO_MARKS,
    span: tuple[Decimal, Decimal] | None = None,
) -> Rate:
    """A material's part in a weighted average. `span` is its own content, where that may decide without its weight."""
    top, bottom = known(numerator[0]), known(denominator[0])
    if top is None or bottom is None:
        marks |= marked("unweighted" if span else "missing", *needs(numerator[0], denominator[0]))
    if product.warnings:
        marks |= marked("warning", *product.warnings)
    return Rate(pool, product.name, top, bottom, numerator[1], denominator[1], span, shared(marks), product.versions)


def point(numerator: Amount, denominator: Amount) -> tuple[Decimal, Decimal] | None:
    content = ratio(numerator, denominator)
    return None if content is None else (content, content)


def scaled(use: Use, rate: Rate, size: Decimal, factor: Amount) -> Part:
    """A part whose factor may be unknown, as a device's efficiency is before its test."""
    if isinstance(factor, Decimal):
        return use, rate, size, factor
    return use, rate if rate.numerator == 0 else rate.without(factor), size, ONE


def tally_parts(parts: Sequence[Part]) -> dict[str, dict[str, Tally]]:
    """The tally of each member of each pool. Nothing is rounded, so the order of the entries cannot matter."""
    pools: dict[str, dict[str, Tally]] = defaultdict(dict)
    with localcontext(EXACT):
        for _, (pool, member, numerator, denominator, _, _, span, marks, versions, _), size, factor in parts:
            top = (numerator * size if factor is ONE else numerator * size * factor) if numerator else ZERO
            members = pools[pool]
            if member not in members:
                members[member] = Tally(top, denominator * size if denominator else ZERO, span, marks, versions)
                continue
            tally = members[member]
            tally.numerator += top
            if denominator:
                tally.denominator += denominator * size
            if span is not tally.span or marks is not tally.marks or versions is not tally.versions:
                tally.note(span, marks, versions)
    return pools
