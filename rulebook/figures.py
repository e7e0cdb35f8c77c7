"""A material's or mix's figures on a day, as a page shows them."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from rulebook.chemistry.amounts import known, needs, ratio
from rulebook.chemistry.disagreements import Disagreement
from rulebook.chemistry.portions import RESIN_KINDS
from rulebook.dates import change_days
from rulebook.engine.plant import Plant
from rulebook.grouping import grouped
from rulebook.records import Ingredient, Material
from rulebook.rules.registry import RULES


class Figures(NamedTuple):
    """Amounts are those of one whole gallon. None is unknown."""

    kind: str
    sector: str
    category: str
    density_lb_gal: Decimal | None
    voc_lb_gal: Decimal | None
    voc_wt_pct: Decimal | None
    net_gal: Decimal | None
    content_lb_gal: Decimal | None  # less water and exempt compounds. Water and acetone have none
    solids_gal: Decimal | None
    solids_lb: Decimal | None
    hap_lb_gal: Decimal | None
    monomer_pct: Decimal | None  # resins and gel coats, with the non-monomer excess
    filler_pct: Decimal | None
    inert: bool  # water, acetone and their like
    versions: tuple[int, ...]  # ids of the material rows used
    missing: tuple[str, ...]  # what the usual check of its kind still needs
    missing_for_some: tuple[str, ...]  # what only some checks need: solids, HAP, a resin's emission factor
    slips: tuple[str, ...]  # figures that cannot be right, but that have no other to be weighed against
    unsettled: tuple[Disagreement, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        return *map(str, self.unsettled), *self.slips


def figures_on(plant: Plant, name: str, day: dt.date) -> Figures:
    product = plant.product_on(name, day)
    gallon, pound = product.per_gal, product.per_lb
    resin = product.kind in RESIN_KINDS
    if resin:
        missing = needs(pound.monomer_lb, pound.non_monomer_lb)
        more = needs(gallon.pounds, pound.emitted_lb, pound.hap_lb)
    elif product.kind in ("cleaner", "filler"):
        missing = needs(gallon.voc_lb)
        more = needs(gallon.pounds, pound.hap_lb)
    else:
        missing = needs(gallon.voc_lb, gallon.net_gal)
        more = needs(gallon.pounds, gallon.solids_gal, pound.solids_lb, pound.hap_lb)
    used = {line.rule for line in plant.lines}
    by_rules = (need for rule in RULES.values() if rule.key in used for need in rule.material_needs(product))
    missing = list(dict.fromkeys([*missing, *by_rules]))
    contents = (rule.resin_content(pound) for rule in RULES.values() if rule.resin_content)
    low, high = product.content_range or (None, None)
    return Figures(
        kind=product.kind,
        sector=product.sector,
        category=product.category,
        density_lb_gal=known(gallon.pounds),
        voc_lb_gal=known(gallon.voc_lb),
        voc_wt_pct=ratio(pound.voc_lb * 100, pound.pounds),
        net_gal=known(gallon.net_gal),
        content_lb_gal=high if low == high else None,
        solids_gal=known(gallon.solids_gal),
        solids_lb=known(gallon.solids_lb),
        hap_lb_gal=known(gallon.hap_lb),
        monomer_pct=known(next(contents)) if resin else None,
        filler_pct=known(pound.filler_pct) if resin else None,
        inert=product.inert,
        versions=product.versions,
        missing=tuple(missing),
        missing_for_some=tuple(need for need in more if need not in missing),
        slips=product.warnings,
        unsettled=product.unsettled,
    )


def unsettled_in(plant: Plant) -> list[Disagreement]:
    """Every disagreement between figures, in any version of any material, that no manager has settled."""
    on_record: list[Material | Ingredient] = [*plant.materials, *plant.ingredients]
    rows = grouped(on_record, lambda row: row.material)
    found = (plant.product_on(name, day).unsettled for name, dated in rows.items() for day in change_days(dated))
    return sorted({each for unsettled in found for each in unsettled})
