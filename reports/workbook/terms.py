"""The formulas for what an entry adds to a pool."""

import datetime as dt
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from reports.workbook.contents import HEADINGS, Contents, Holding
from reports.workbook.formulas import Formula, NoFormulaError, added, filled_in, first_known
from reports.workbook.inputs import MATERIAL_COLUMNS, Inputs
from rulebook.chemistry.amounts import known
from rulebook.chemistry.products import Product
from rulebook.engine.control import Control
from rulebook.engine.judge import Quantity, Share
from rulebook.records import Use

_OF_QUANTITIES = {
    Quantity.VOC: "{voc_lb}",
    Quantity.VOC_EMITTED: "{emitted_lb}",
    Quantity.VOC_AT_MOST: "{voc_at_most}",
    Quantity.HAP: "{hap_lb}",
    Quantity.MONOMER: "{monomer_lb}",
    Quantity.GALLONS: "{gallons}",
    Quantity.NET_GALLONS: "{net_gal}",
    Quantity.GALLONS_LESS_WATER: "{dry_gal}",
    Quantity.SOLIDS_GAL: "{solids_gal}",
    Quantity.SOLIDS_DEPOSITED: "{solids_gal}*{transfer}/100",
    Quantity.SOLIDS_LB: "{solids_lb}",
    Quantity.MASS: "{pounds}",
    Quantity.NONE: "0",
}
CONTROL_NAMES = ("capture", "destruction", "credit", "working")


class SheetEntry(NamedTuple):
    """A usage entry, with its place on the Usage sheet."""

    use: Use
    product: Product
    holding: Holding
    size: Formula  # the cell with its gallons, or its pounds if it was weighed
    amount: Decimal  # the same, as the rulebook has it
    purpose: str


def control_cell(inputs: Inputs, name: str, control: Control, line: str, day: dt.date) -> Formula:
    """The test is on record. What the day's readings and log leave of its credit is the product's finding."""
    if name == "credit":
        return inputs.stored(line, day, "Share of the control credit that totals may take", known(control.credit))
    if name == "working":
        return inputs.stored(
            line, day, "The day's checks may count on the device (1) or not (0)", known(control.working)
        )
    for figure in control.figures:
        if figure.name == name:
            return inputs.figure(line, day, figure)
    raise NoFormulaError


class Terms:
    def __init__(self, inputs: Inputs, contents: Contents) -> None:
        self._inputs, self._contents = inputs, contents
        self._rates: dict[tuple[Holding, str, tuple[str, ...]], Formula] = {}
        self.entries: Mapping[int, SheetEntry] = {}  # those of the day in hand

    def rate(self, share: Share, side: int, holding: Holding) -> Formula:
        """What one gallon or pound adds to the numerator (side 0) or the denominator (side 1)."""
        quantity = share.denominator_is if side else share.numerator_is
        if not (
            template := (share.formula.denominator if side else share.formula.numerator) or _OF_QUANTITIES.get(quantity)
        ):
            raise NoFormulaError
        return self.filled(template, share, holding)

    def own_ratio(self, share: Share, entry: SheetEntry) -> Formula:
        """It may be known for a gallon and not for a pound, or the other way round."""
        if (share.numerator_is, share.denominator_is) == (
            Quantity.VOC,
            Quantity.NET_GALLONS,
        ) and not share.formula.numerator:
            return entry.holding.cells["content"]
        ratio = self.rate(share, 0, entry.holding) / self.rate(share, 1, entry.holding)
        if ratio.known:
            return ratio
        other = self._contents.of(entry.product, entry.use.date, by_weight=entry.holding.unit != "lb")
        return first_known(self.rate(share, 0, other) / self.rate(share, 1, other))

    def filled(self, template: str, share: Share, holding: Holding) -> Formula:
        key, blend = (holding, template, share.formula.only), share.formula.blend
        if not blend and (rate := self._rates.get(key)):
            return rate
        alike = not blend  # it is the same for every entry of the material

        def cell_named(name: str) -> Formula:
            nonlocal alike
            if name in ("transfer", "oven_loading"):
                alike = False
                return self._inputs.transfer(share.use.line, share.use.material, share.use.date)[name]
            if name in CONTROL_NAMES:
                alike = False
                return control_cell(self._inputs, name, share.control, share.use.line, share.day)
            if name.startswith("blend ") and blend:
                members = (self.entries[number] for number in blend)
                return added(_from_afar(each.size) * each.holding.cells[name[6:]] for each in members)
            name = name.removeprefix("blend ")
            if name in HEADINGS or name in MATERIAL_COLUMNS or name.startswith(("held ", "emitted ")):
                return self._contents.named(holding, name, share.formula.only)
            raise NoFormulaError

        rate = filled_in(template, cell_named)
        if alike:
            self._rates[key] = rate
        return rate


def _from_afar(cell: Formula) -> Formula:
    """A cell of the Usage sheet, for a formula that may stand on another."""
    return Formula(f"Usage!{cell.text}", cell.value)
