"""How a spreadsheet works out a check, declared as text so that it shares no arithmetic with the engine.

A formula is in a spreadsheet's own syntax, with names in braces where the workbook puts a cell. It may call IF, AND,
OR, MIN, MAX, ABS and ROUND.
"""

from collections.abc import Callable
from typing import NamedTuple

from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure, Result


class Formulas(NamedTuple):
    """A check's value, limit and verdict. They may use these names:

    numerator, denominator  the sums over the pool's entries; "numerator 0" is that of the first of `lines` alone
    highest                 the highest of the entries' own ratios
    per                     the pounds or gallons in one of the result's unit
    printed                 the pool's limit, as the rule prints it
    capture, destruction    the device's test, in percent; `working` is 1 if the day's checks may count on it, else 0
    value, limit, meets     in a verdict only; `meets` is their comparison under the facility's choice of rounding,
                            and "meets_as 0.7" is the same for a limit that is worked out, but printed as 0.7

    Any other name is that of a figure, from `figures` or else from the result's calculation.
    """

    value: str = "{numerator}/{denominator}"  # blank for a check that has none
    limit: str = ""  # blank for a limit that is printed in the rule or the permit
    verdict: str | None = 'IF({meets},"pass","fail")'  # None where the figures do not decide it
    figures: tuple[Figure, ...] = ()  # read from the plant's records, and not from the result
    lines: tuple[str, ...] = ()
    or_meets: str = ""  # another condition on {value} under which it meets its limit
    excused: str = ""  # with `highest`: a condition under which an entry passes whatever its ratio


class EntryFormula(NamedTuple):
    """What one gallon or pound of an entry adds to a pool, where the name of the quantity does not say it all.

    It may use the fields of a `Portion`, the columns of a material, {held CAS} and {emitted CAS} for a chemical,
    {hap_emitted}, {transfer} and {oven_loading}, and the device's {capture}, {destruction}, {credit} and {working}.
    {blend voc_lb} is the sum of a field over the entries of `blend`, or the entry's own if there are none.
    """

    numerator: str = ""
    denominator: str = ""
    only: tuple[str, ...] = ()  # of a mix, only these components count
    blend: tuple[int, ...] = ()  # the ids of the entries that were mixed with it, its own among them
    factor: str = ""  # on the numerator; needed only if it is something other than the usual control credit


FormulasOf = Callable[[Result, Plant], Formulas | None]

# The fraction of an entry's VOC that comes off in the oven, which is all that the device of a topcoat line treats.
OVEN_SHARE = "IF({voc_lb}=0,0,MIN(1,{solids_gal}*{transfer}/100*{oven_loading}/{voc_lb}))"
EFFICIENCY = "{capture}*{destruction}/100*{working}"
DAY = "date"  # the unit of a figure whose value is a day's ordinal


def with_figures(result: Result, *names: str) -> str:
    """The numerator, plus those of the named figures that the result has."""
    present = {figure.name for figure in result.working.figures}
    return "(" + "+".join(f"{{{name}}}" for name in ("numerator", *(n for n in names if n in present))) + ")"


def always(formulas: Formulas) -> FormulasOf:
    return lambda result, plant: formulas


AVERAGE = always(Formulas())
TOTAL = always(Formulas("{numerator}/{per}"))
TESTED_EFFICIENCY = always(Formulas(EFFICIENCY))
