"""How a spreadsheet works out a check, declared as text so that it shares no arithmetic with the engine.

A formula is in a spreadsheet's own syntax, with names in braces where the workbook puts a cell.
"""

from typing import NamedTuple


class Formulas(NamedTuple):
    """A check's value, limit and verdict.

    They may use {numerator} and {denominator} (the sums over the pool's entries), {highest} (the highest of the
    entries' own ratios), {per} (the pounds or gallons in the result's unit), {printed} (the pool's limit as printed),
    and the name of any figure in the result's calculation. A verdict may use {value} and {limit} too.
    """

    value: str = "{numerator}/{denominator}"
    limit: str = ""  # blank for a limit that is printed in the rule or the permit
    verdict: str = ""  # blank for the plain comparison of the value with the limit


class EntryFormula(NamedTuple):
    """What one gallon or pound of an entry adds to a pool, where the name of the quantity does not say it all.

    It may use the fields of a `Portion`, {held CAS} and {emitted CAS} for a chemical, {hap_emitted}, and {transfer}.
    """

    numerator: str = ""
    denominator: str = ""
    only: tuple[str, ...] = ()  # of a mix, only these components count
    blend: tuple[int, ...] = ()  # the ids of the entries that were mixed with it, its own among them
