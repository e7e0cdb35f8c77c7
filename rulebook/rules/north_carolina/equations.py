"""Table 2, Equations 2 and 5, and the monomer content of (j)."""

from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache

from rulebook.chemistry.amounts import ZERO, Amount, unknown
from rulebook.chemistry.portions import Portion
from rulebook.rules.north_carolina.tables import THRESHOLDS

# Table 2: PV = coefficient x content ^ exponent, in kg of monomer VOC for each Mg applied.
TABLE_2 = {
    "atomized": (Decimal("0.014"), Decimal("2.425")),
    "atomized-bag-rollout": (Decimal("0.01185"), Decimal("2.425")),
    "atomized-bag": (Decimal("0.00945"), Decimal("2.425")),
    "nonatomized": (Decimal("0.014"), Decimal("2.275")),
    "nonatomized-bag-rollout": (Decimal("0.0110"), Decimal("2.275")),
    "nonatomized-bag": (Decimal("0.0076"), Decimal("2.275")),
    "gel-coat": (Decimal("0.445"), Decimal("1.675")),
}


def monomer_content(portion: Portion) -> Amount:
    """(j): percent monomer, plus the percent of non-monomer VOC over five. Filler and catalyst are left out."""
    if portion.neat_lb == 0:
        return unknown("Correct the material: it holds no resin or gel coat.")
    monomer = portion.monomer_lb / portion.neat_lb * 100
    excess = portion.non_monomer_lb / portion.neat_lb * 100 - THRESHOLDS["non-monomer"].limit
    return monomer + (max(excess, ZERO) if isinstance(excess, Decimal) else excess)


@lru_cache(maxsize=4096)
def emission_rate(content: Decimal, method: str) -> Decimal:
    """Table 2: PV for a content on the 0 to 100 scale."""
    coefficient, exponent = TABLE_2[method]
    return coefficient * content**exponent


def filled_emission_rate(neat_rate: Amount, filler_pct: Amount) -> Amount:
    """Equation 5, (h)."""
    return neat_rate * (100 - filler_pct) / 100


def allowance_kg(megagrams: Mapping[str, Decimal]) -> Decimal:
    """Equation 2, (f)(1), for the Mg used of each of `tables.CATEGORIES`."""
    return sum((THRESHOLDS[f"allowance {category}"].limit * mass for category, mass in megagrams.items()), ZERO)
