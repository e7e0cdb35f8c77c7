"""The equations of (5)(C) that are more than one sum over another. Equation 1 is in `rulebook.chemistry.portions`."""

from decimal import Decimal

from rulebook.rules.missouri.tables import THRESHOLDS

SOLVENT_LB_GAL = Decimal("7.36")


def solids_limit(limit: Decimal) -> Decimal:
    """Equation 4, (5)(C)2: a limit per gallon less water and exempt compounds, as one per gallon of solids."""
    return limit / (1 - limit / SOLVENT_LB_GAL)


def required_efficiency(content: Decimal, limit: Decimal) -> Decimal:
    """Equation 10, (5)(C)4: percent control needed. Both inputs are in lb VOC per gallon of solids."""
    if content <= limit:
        return Decimal(0)
    return (content - limit) / content * 100


def edp_limit(base: Decimal, turnover: Decimal) -> Decimal | None:
    """(3)(C)2.B: the limit for a solids turnover ratio R_T. There is none for a slow turnover."""
    slow, fast = THRESHOLDS["slow-turnover"].limit, THRESHOLDS["fast-turnover"].limit
    if turnover < slow:
        return None
    if turnover >= fast:
        return base
    return base * 350 ** (fast - turnover)
