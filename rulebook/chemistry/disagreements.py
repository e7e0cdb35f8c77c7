"""Figures of one material that cannot both be right, and what it holds if the other one is."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from rulebook.chemistry.amounts import ZERO, known, ratio
from rulebook.chemistry.portions import PUBLISHED_TOLERANCE, DataSheet
from rulebook.dates import start_of
from rulebook.records import FigureChoice

WEIGHT_TOLERANCE = 2  # percentage points
_SAME = Decimal("0.005")  # figures are shown, and so may be typed, to two decimals
SUBJECTS = {
    "actual": "Computed and published actual VOC",
    "regulatory": "Computed and published regulatory VOC",
    "unexplained": "VOC, and VOC with the weight that nothing explains",
    "voc-ingredients": "VOC, and its ingredients that are VOC",
    "monomer-ingredients": "Monomer, and its monomer ingredients",
}
ANSWERS = {"entered": "The figure from the weights entered", "other": "The other figure"}
# Each is what the two figures are called, and their unit.
_WORDING = {
    "actual": ("the VOC worked out from its weights", "its published actual VOC", " lb/gal"),
    "regulatory": ("the VOC content worked out from its weights", "its published regulatory VOC", " lb/gal"),
    "unexplained": ("its VOC by weight", "its VOC together with the weight that nothing explains", "%"),
    "voc-ingredients": ("its VOC by weight", "the sum of its ingredients that are VOC", "%"),
    "monomer-ingredients": ("its monomer by weight", "the sum of its monomer ingredients", "%"),
}


class Disagreement(NamedTuple):
    """`about` is a key of `SUBJECTS`. The `entered` figure is the one that results use until a manager chooses."""

    material: str
    about: str
    entered: Decimal
    other: Decimal

    @property
    def sides(self) -> tuple[str, str]:
        first, second, unit = _WORDING[self.about]
        return f"{first} is {self.entered:.2f}{unit}", f"{second} is {self.other:.2f}{unit}"

    def __str__(self) -> str:
        return f"{self.material} has figures that disagree: {', but '.join(self.sides)}."

    def answer(self, choices: Sequence[FigureChoice]) -> str:
        """A key of `ANSWERS`, or blank. A choice is about two figures, so it lapses when either is changed."""
        for row in reversed(choices):
            if row.about == self.about and max(abs(row.entered - self.entered), abs(row.other - self.other)) <= _SAME:
                return row.right
        return ""


def disagreements_in(sheet: DataSheet) -> Iterator[Disagreement]:
    row, gallon = sheet.row, sheet.portion(by_weight=False)
    for about, computed, published in (
        ("actual", known(gallon.voc_lb), row.voc_actual_lb_gal),
        ("regulatory", ratio(gallon.voc_lb, gallon.net_gal), row.voc_regulatory_lb_gal),
    ):
        if computed is not None and published is not None and round(abs(computed - published), 9) > PUBLISHED_TOLERANCE:
            yield Disagreement(row.material, about, computed, published)
    for about, stated, other in _by_weight(sheet):
        if stated is not None and round(other - stated, 9) > WEIGHT_TOLERANCE:
            yield Disagreement(row.material, about, stated, min(other, Decimal(100)))


def _by_weight(sheet: DataSheet) -> Iterator[tuple[str, Decimal | None, Decimal]]:
    row, voc = sheet.row, known(sheet.voc_fraction * 100)
    if row.water_wt_pct is not None and row.solids_wt_pct is not None and (sheet.exempt or row.exempt_vol_pct == 0):
        exempt = 100 * sum(share for _, share in sheet.exempt)
        yield "unexplained", voc, 100 - row.water_wt_pct - row.solids_wt_pct - exempt
    # A laboratory's result beats the maker's data, and so it beats a list of ingredients that is not its own.
    if row.source == "manufacturer" or all(start_of(item) == start_of(row) for item in sheet.ingredient_rows):
        held = [(chemical, share * 100) for chemical, share in sheet.ingredients]
        yield (
            "voc-ingredients",
            _most_voc_pct(sheet),
            sum((pct for each, pct in held if each.voc and not each.exempt), ZERO),
        )
        yield "monomer-ingredients", row.monomer_wt_pct, sum((pct for each, pct in held if each.monomer), ZERO)


def _most_voc_pct(sheet: DataSheet) -> Decimal | None:
    """Its VOC by weight, or else the most that its regulatory figure allows."""
    stated, regulatory = known(sheet.voc_fraction * 100), sheet.row.voc_regulatory_lb_gal
    return ratio(regulatory * 100, sheet.density) if stated is None and regulatory is not None else stated


def taking(sheet: DataSheet, taken: Sequence[Disagreement]) -> DataSheet:
    """The data with the other figure of each of these in place of the one entered. Of several, the highest holds."""
    other = {each.about: each.other for each in taken}
    row, gallon = sheet.row, sheet.portion(by_weight=False)
    density, net_gal = row.density_lb_gal, known(gallon.net_gal)
    percents = [other[about] for about in ("unexplained", "voc-ingredients") if about in other]
    pounds = [other["actual"]] if "actual" in other else []
    if "regulatory" in other and net_gal and row.voc_actual_lb_gal is None:
        pounds.append(other["regulatory"] * net_gal)
    if density:
        percents += [each / density * 100 for each in pounds]
    if percents:
        # Without a density or net gallons, only the published figures give a content, so they grow in proportion.
        growth = ratio(max(percents), _most_voc_pct(sheet) or ZERO)
        actual, regulatory = (
            growth and each and each * growth for each in (row.voc_actual_lb_gal, row.voc_regulatory_lb_gal)
        )
        row = replace(row, voc_wt_pct=max(percents), voc_actual_lb_gal=actual, voc_regulatory_lb_gal=regulatory)
    elif pounds:
        row = replace(row, voc_actual_lb_gal=max(pounds))
    if "monomer-ingredients" in other:
        row = replace(row, monomer_wt_pct=other["monomer-ingredients"])
    if (
        other.get("regulatory")
        and (actual := other.get("actual") or known(gallon.voc_lb))
        and sheet.row.voc_actual_lb_gal
    ):
        net_gal = actual / other["regulatory"]  # the pounds are published too, so it is the gallons that differ
    return DataSheet(row, sheet.ingredient_rows, net_gal or None)
