"""A record's amount and its unit, from wherever its row and its sheet give them."""

from decimal import Decimal
from typing import Any

from readers.amounts import OUNCES, read_unit, unit_named
from readers.cells import NOTHING_USED, LeftOut, Setting
from readers.headings import BALANCE
from readers.problems import Question, Unreadable, quoted
from rulebook.words import UNITS

NO_UNIT = Question("unit", "What unit are the amounts in, where none is given?", UNITS)

Figure = Decimal | tuple[Decimal, str]  # with the unit in its cell, if there is one


def added(first: Figure, second: Figure, sign: int = 1) -> Figure:
    (one, unit), (other, its_unit) = (each if isinstance(each, tuple) else (each, "") for each in (first, second))
    if unit and its_unit and unit != its_unit:
        raise Unreadable(f"the row has both {unit} and {its_unit}: give all its figures in one unit")
    return (one + sign * other, unit or its_unit) if unit or its_unit else one + sign * other


def settle_balance(values: dict[str, Any]) -> None:
    """The amount is opening + added - removed - closing. One that the row gives itself must be that."""
    terms = {name: values.pop(name) for name in BALANCE if name in values}
    is_whole = {"opening", "closing"} <= terms.keys()
    if "amount" in values and not is_whole:
        return
    if not terms:
        raise LeftOut(NOTHING_USED)
    if not is_whole:
        side = "end" if "opening" in terms else "start"
        raise Unreadable(
            f"the figure at the {side} is blank, so the amount used is not known: write 0 if none was there"
        )
    used: Figure = Decimal(0)
    for name, figure in terms.items():
        used = added(used, figure, BALANCE[name])
    size = used[0] if isinstance(used, tuple) else used
    if "amount" in values:
        return
    if size < 0:
        raise Unreadable(f"there is {-size:f} more at the end than there was: mend the count, or add what was bought")
    if not size:
        raise LeftOut(NOTHING_USED)
    values["amount"] = used


def settle_unit(values: dict[str, Any], heading_unit: str, setting: Setting) -> None:
    measured, answers = setting.headings.measured, setting.answers
    figure = values.get(measured)
    amount, in_cell = figure if isinstance(figure, tuple) else (figure, "")
    in_column = values.get("unit", "")
    beside = in_cell or (heading_unit and unit_named(heading_unit))
    if beside and in_column and beside != in_column:
        raise Unreadable(f"the unit is {in_column} here, but {beside} in the amount's cell or heading")
    unit = beside or in_column or answers.get(NO_UNIT.key)
    if not unit and not heading_unit:
        unit = unit_named(setting.titles.stated.get("unit", ""))
    if not unit and amount is None and not setting.headings.columns["unit"].required:
        return
    if not unit:
        cause = f"{quoted(heading_unit)} is not a unit" if heading_unit else "the amount has no unit"
        raise Unreadable(f"{cause}: give one in a unit column, the heading or the cell, as in 12 gal", NO_UNIT)
    if unit == "oz":
        unit = answers.get(OUNCES.key) or read_unit(unit)
        if unit == "weight" and amount is not None:
            amount, unit = amount / Decimal(16), "lb"
    values[measured], values["unit"] = amount, unit
