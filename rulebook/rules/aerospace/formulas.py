"""The rule's limits as a spreadsheet has them."""

from rulebook.engine.formulas import Formulas
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result

_MEETS_METRIC = "ROUND({value}*453.59237/3.785411784,9)<={metric_limit}"


def content(result: Result, plant: Plant) -> Formulas:
    """A limit that is printed in both units is met in either."""
    if any(figure.name == "metric_limit" for figure in result.working.figures):
        return Formulas(verdict=f'IF(OR({{meets}},{_MEETS_METRIC}),"pass","fail")')
    return Formulas()
