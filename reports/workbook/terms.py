"""The formula for what one gallon or pound of an entry adds to a pool."""

import datetime as dt
from collections import defaultdict
from typing import NamedTuple

from reports.workbook.contents import Cells, Contents
from reports.workbook.formulas import UNKNOWN, Formula, number
from rulebook.chemistry.amounts import ONE
from rulebook.chemistry.units import KG_PER_LB
from rulebook.dates import latest
from rulebook.engine.judge import Quantity, Share
from rulebook.engine.plant import Plant
from rulebook.engine.sums import pool_of
from rulebook.rules.north_carolina.equations import TABLE_2, allowance_kg
from rulebook.rules.north_carolina.tables import CATEGORIES
from rulebook.rules.permit.scopes import conditions
from rulebook.words import name_key

_COLUMNS = {
    Quantity.VOC: "voc_lb",
    Quantity.VOC_EMITTED: "emitted_lb",
    Quantity.GALLONS: "gallons",
    Quantity.NET_GALLONS: "net_gal",
    Quantity.GALLONS_LESS_WATER: "dry_gal",
    Quantity.SOLIDS_GAL: "solids_gal",
    Quantity.SOLIDS_LB: "solids_lb",
}
BY_CONTENT = (Quantity.MASS_X_CONTENT, Quantity.MASS_X_PV)


class Resin(NamedTuple):
    """As it was applied: by itself, or blended with the day's thinner."""

    content: Formula
    neat_share: Formula  # of its weight with filler

    def rates(self) -> list[Formula]:
        """PV by each row of Table 2, through Equation 5."""
        return [self.content**exponent * factor * self.neat_share for factor, exponent in TABLE_2.values()]


def resin_of(cells: Cells) -> Resin:
    filled = cells["filler_lb"].value != 0
    return Resin(cells["monomer_pct"], cells["neat_lb"] / _mass(cells) if filled else number(1))


def _mass(cells: Cells) -> Formula:
    return cells["neat_lb"] + cells["filler_lb"]


class Terms:
    def __init__(self, plant: Plant, contents: Contents) -> None:
        self._contents = contents
        scopes = (condition.scope(row) for condition in conditions(plant) for row in condition.versions)
        self._measures = {scope.pool(): scope.measure for scope in scopes}
        self._transfers = defaultdict(list)
        for row in plant.transfer:
            self._transfers[name_key(row.line), name_key(row.material)].append(row)

    def candidates(self, share: Share, quantity: Quantity, cells: Cells, resin: Resin) -> list[Formula]:
        """Where the formula depends on a method or category, there is one for each."""
        pool = pool_of(share.pool)
        megagrams = _mass(cells) * KG_PER_LB / 1000
        match quantity:
            case Quantity.HAP if pool.check == "permit":
                return [cells.get(pool.detail.partition(" ")[2] or "hap_emitted", UNKNOWN)]
            case Quantity.HAP:
                return [cells["hap_lb"]]
            case Quantity.CHEMICAL:
                return [cells.get(self._measures[share.pool], UNKNOWN)]
            case Quantity.SOLIDS_DEPOSITED:
                return [cells["solids_gal"] * self._transfer(share.use.line, share.use.material, share.use.date) / 100]
            case Quantity.MASS_CLAIMED if not share.numerator:
                return []
            case Quantity.MASS | Quantity.MASS_CLAIMED:
                return [cells["pounds"] if pool.check == "cleaning-solvent" else _mass(cells)]
            case Quantity.MEGAGRAMS:
                return [megagrams]
            case Quantity.ALLOWANCE:
                return [megagrams * allowance_kg({category: ONE}) for category in CATEGORIES]
            case Quantity.MASS_X_CONTENT:
                return [_mass(cells) * resin.content]
            case Quantity.MASS_X_PV:
                return [megagrams * rate for rate in resin.rates()]
        return [cells[_COLUMNS[quantity]]] if quantity in _COLUMNS else []

    def _transfer(self, line: str, material: str, day: dt.date) -> Formula:
        for row in reversed(latest(self._transfers[name_key(line), name_key(material)], day)):
            return self._contents.figure(
                line, row.from_date, f"Transfer efficiency of {material}", row.transfer_pct, "%"
            )
        return UNKNOWN
