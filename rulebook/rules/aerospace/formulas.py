"""The rule's limits as a spreadsheet has them."""

from rulebook.engine.formulas import Formulas
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result

_GRAMS_PER_LITER = "ROUND({value}*453.59237/3.785411784,9)"


def content(result: Result, plant: Plant) -> Formulas:
    """A limit that is printed in both units is met in either."""
    if not (printed := [figure.value for figure in result.working.figures if figure.name == "metric_limit"]):
        return Formulas()
    metric = f"ROUND({_GRAMS_PER_LITER},0)" if plant.profile.rounding == "to-limit" else _GRAMS_PER_LITER
    return Formulas(or_meets=f"{metric}<={printed[0]}")
