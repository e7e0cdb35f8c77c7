"""The rule's equations as a spreadsheet has them."""

from decimal import Decimal

from rulebook.engine.formulas import EntryFormula, Formulas, always
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result
from rulebook.engine.sums import pool_of
from rulebook.rules.north_carolina.equations import TABLE_2
from rulebook.rules.north_carolina.tables import THRESHOLDS

_MASS = "({neat_lb}+{filler_lb})"
_MEGAGRAMS = f"{_MASS}*0.45359237/1000"
_CONTENT = "({blend monomer_lb}/{blend neat_lb}*100+MAX(0,{blend non_monomer_lb}/{blend neat_lb}*100-5))"  # (j)
_NEAT_SHARE = "{blend neat_lb}/({blend neat_lb}+{blend filler_lb})"  # Equation 5

MONOMER_EMISSIONS = always(Formulas("{numerator}", "{denominator}"))
FILLED_RESIN = always(Formulas("{highest}"))
EXEMPTION_CAP = always(Formulas("{numerator}/{denominator}*100"))


def cleaning_solvent(result: Result, plant: Plant) -> Formulas:
    """(m): a routine cleaner also passes on its vapor pressure. One for cured resin, whose limit is 0, does not."""
    routine = Decimal(pool_of(result.pool).limit) > 0
    return Formulas("{highest}*100", excused="{vapor_pressure_mmhg}<=0.5" if routine else "")


def average_entry(blend: tuple[int, ...]) -> EntryFormula:
    return EntryFormula(f"{_MASS}*{_CONTENT}", _MASS, blend=blend)


def emissions_entry(method: str, category: str, blend: tuple[int, ...]) -> EntryFormula:
    """Table 2 against Equation 2."""
    allowance = THRESHOLDS[f"allowance {category}"].limit if category else 0
    return filled_entry(method, blend)._replace(denominator=f"{_MEGAGRAMS}*{allowance}")


def filled_entry(method: str, blend: tuple[int, ...]) -> EntryFormula:
    if method not in TABLE_2:
        return EntryFormula(denominator=_MEGAGRAMS)
    coefficient, exponent = TABLE_2[method]
    rate = f"{coefficient}*{_CONTENT}^{exponent}" + ("" if method == "gel-coat" else f"*{_NEAT_SHARE}")
    return EntryFormula(f"{_MEGAGRAMS}*{rate}", _MEGAGRAMS, blend=blend)


def cap_entry(*, claimed: bool) -> EntryFormula:
    return EntryFormula(_MASS if claimed else "0", _MASS)
