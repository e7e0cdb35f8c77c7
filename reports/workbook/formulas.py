"""Arithmetic that yields a spreadsheet formula together with its value."""

from __future__ import annotations

import ast
import math
import operator
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import Any, TypeAlias

from ledger.fields import plain

_COMPARISON, _SUM, PRODUCT, _POWER, _ATOM = range(5)  # how tightly a formula's text binds
_MOST_ARGUMENTS = 255
_LONGEST = 8000  # Excel takes a file with a formula of over 8,192 characters for damaged
_WIDE = Context(prec=400)

Operand: TypeAlias = "Formula | Decimal | int"


class NoFormulaError(Exception):
    """It is too long for a cell, or uses a name that stands for nothing. The figure must be stored instead."""


@dataclass(slots=True, unsafe_hash=True)  # never changed, but a frozen one is slow to make
class Formula:
    """`text` has no leading "=". An unknown value is NaN, and so is all that is worked out from it, but for zero."""

    text: str
    value: Any  # a float, a word, or the outcome of a comparison
    binding: int = _ATOM
    stored: bool = False  # it rests on a figure that the product worked out

    @property
    def known(self) -> bool:
        return bool(self.value == self.value)

    def within(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"

    def joined(self, sign: str, other: Operand) -> Formula:
        right = number(other)
        if sign in ("*", "/"):
            if right.text == "1":
                return self
            if sign == "*" and self.text == "1":
                return right
            nothing = self.value == 0 or (sign == "*" and right.value == 0)
            if nothing and not (self.known and right.known):
                return ZERO
        elif sign in ("+", "-") and right.text == "0":
            return self
        binding, work = _OPERATORS[sign]
        text = f"{self.within(binding)}{sign}{right.within(binding + (sign not in ('+', '*')))}"
        return _formula(text, binding, (self, right), work)

    def __add__(self, other: Operand) -> Formula:
        return self.joined("+", other)

    def __sub__(self, other: Operand) -> Formula:
        return self.joined("-", other)

    def __mul__(self, other: Operand) -> Formula:
        return self.joined("*", other)

    def __truediv__(self, other: Operand) -> Formula:
        return self.joined("/", other)


UNKNOWN, ZERO, ONE = Formula("NA()", math.nan), Formula("0", 0.0), Formula("1", 1.0)


def _round(value: float, places: float) -> float:
    """Half away from zero, on the fifteen digits that a spreadsheet keeps."""
    return float(Decimal(f"{value:.15g}").quantize(Decimal(1).scaleb(-int(places)), ROUND_HALF_UP, _WIDE))


_OPERATORS: dict[str, tuple[int, Callable[..., object]]] = {
    "+": (_SUM, operator.add),
    "-": (_SUM, operator.sub),
    "*": (PRODUCT, operator.mul),
    "/": (PRODUCT, operator.truediv),
    "^": (_POWER, math.pow),
    "=": (_COMPARISON, operator.eq),
    "<": (_COMPARISON, operator.lt),
    "<=": (_COMPARISON, operator.le),
    ">": (_COMPARISON, operator.gt),
    ">=": (_COMPARISON, operator.ge),
}
_FUNCTIONS: dict[str, Callable[..., object]] = {
    "MAX": lambda *values: max(values),
    "MIN": lambda *values: min(values),
    "AND": lambda *values: all(values),
    "OR": lambda *values: any(values),
    "ABS": abs,
    "ROUND": _round,
}
_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"} | {
    ast.Eq: "=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="
}  # fmt: skip


def _formula(text: str, binding: int, parts: tuple[Formula, ...], work: Callable[..., object]) -> Formula:
    if len(text) > _LONGEST or len(parts) > _MOST_ARGUMENTS:
        raise NoFormulaError
    try:
        value = work(*(part.value for part in parts)) if all(part.known for part in parts) else math.nan
    except (ArithmeticError, ValueError, TypeError):  # a spreadsheet shows an error, which matters only if it is used
        value = math.nan
    return Formula(text, value, binding, any(part.stored for part in parts))


def number(value: Operand | float | None) -> Formula:
    if isinstance(value, Formula):
        return value
    if value is None:
        return UNKNOWN
    return Formula(plain(Decimal(f"{value:.15g}")), float(value), _SUM if value < 0 else _ATOM)


def call(name: str, *operands: Operand) -> Formula:
    parts = tuple(map(number, operands))
    text = f"{name}({','.join(part.text for part in parts)})"
    if name != "IF":
        return _formula(text, _ATOM, parts, _FUNCTIONS[name])
    condition, if_so, if_not = parts
    chosen = _formula(text, _ATOM, (condition,), lambda holds: (if_so if holds else if_not).value)
    return Formula(text, chosen.value, _ATOM, any(part.stored for part in parts))


def added(terms: Iterable[Formula]) -> Formula:
    whole = ZERO
    for term in terms:
        whole = term if whole.text == "0" else whole + term
    return whole


def first_known(*choices: Formula) -> Formula:
    """The first whose inputs are all on record."""
    return next((choice for choice in choices if choice.known), UNKNOWN)


def filled_in(template: str, cell_named: Callable[[str], Formula]) -> Formula:
    """A rule's formula with a cell in place of each name. See `rulebook.engine.formulas`."""
    tree, names = _parsed(template)
    cells = [cell_named(name) for name in names]

    def build(node: ast.expr) -> Formula:
        match node:
            case ast.Name(id=name):
                return cells[int(name[1:])]
            case ast.Constant(value=str(word)):
                return Formula(f'"{word}"', word)
            case ast.Constant(value=float(figure) | int(figure)):
                return number(figure)
            case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
                return build(left).joined(_SIGNS[type(sign)], build(right))
            case ast.Call(ast.Name(id=function), arguments):
                return call(function, *map(build, arguments))
        raise ValueError(f"A formula cannot hold “{ast.unparse(node)}”: {template}")

    return build(tree)


@lru_cache(maxsize=1024)
def _parsed(template: str) -> tuple[ast.expr, list[str]]:
    """A spreadsheet's expressions are Python's, but for the signs of powers and equality. Nothing is executed."""
    names = list(dict.fromkeys(re.findall(r"\{(.+?)\}", template)))
    python = re.sub(r"\{(.+?)\}", lambda found: f"_{names.index(found[1])}", template).replace("^", "**")
    return ast.parse(re.sub(r"(?<![<>])=", "==", python), mode="eval").body, names
