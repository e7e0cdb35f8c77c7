"""The Contents and Chemicals sheets: from a data sheet or a recipe to what one gallon or one pound holds.

Where a figure can be had in several ways, the order of preference is the manual's, and what is on record decides.
"""

import datetime as dt
import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from reports.workbook.formulas import ONE, UNKNOWN, ZERO, Formula, added, call, first_known
from reports.workbook.inputs import Cells, Inputs
from reports.workbook.sheets import Book, Worksheet
from rulebook.chemistry.chemicals import Chemical, classify_ingredient
from rulebook.chemistry.portions import RESIN_KINDS
from rulebook.chemistry.products import Product
from rulebook.chemistry.units import LB_PER_TON, WATER_LB_GAL
from rulebook.records import Ingredient
from rulebook.words import name_key

# The fields of a Portion, and what else a rule's formulas can name.
HEADINGS = {
    "gallons": "Gallons",
    "pounds": "Pounds",
    "dry_gal": "Gallons less water",
    "net_gal": "Gallons less water and exempt compounds",
    "voc_lb": "VOC (lb)",
    "solids_gal": "Solids (gal)",
    "solids_lb": "Solids (lb)",
    "hap_lb": "Organic HAP held (lb)",
    "emitted_lb": "VOC emitted (lb)",
    "hap_emitted": "Listed organic HAP emitted (lb)",
    "neat_lb": "Without filler and catalyst (lb)",
    "filler_lb": "Filler (lb)",
    "monomer_lb": "Monomer (lb)",
    "non_monomer_lb": "Non-monomer VOC (lb)",
    "content": "VOC content less water and exempt compounds (lb/gal)",
    "voc_at_most": "VOC at most, by that content (lb)",
}
_FROM_A_RECIPE = ("hap_lb", "hap_emitted")  # a laboratory's result for a mix does not give these
_ACCOUNTED_FOR = 0.98 - 1e-12


class _Listed(NamedTuple):
    chemical: Chemical
    share: Formula  # of the weight
    emitted: Formula  # the same, but for the monomer that cures
    density: Formula


@dataclass(eq=False)
class Holding:
    """One gallon or one pound of a product."""

    name: str
    unit: str
    cells: Cells = field(default_factory=dict)  # by the keys of HEADINGS, as other sheets refer to them
    data: Cells = field(default_factory=dict)  # its data sheet, if it has one
    listed: list[_Listed] = field(default_factory=list)
    components: list[tuple[Formula, "Holding"]] = field(default_factory=list)  # with its size in one of this
    # The same, at the weight that a laboratory found if it tested the mix. What it does not measure comes from these.
    weighed: list[tuple[Formula, "Holding"]] = field(default_factory=list)
    chemicals: dict[str, Cells] = field(default_factory=dict)


class Contents:
    """Writes each row the first time that something needs it."""

    def __init__(self, book: Book, inputs: Inputs) -> None:
        self._inputs = inputs
        self._sheet, self._chemicals = Worksheet(book, "Contents"), Worksheet(book, "Chemicals")
        self._sheet.head(["Material or mix", "First needed", "In one", *HEADINGS.values()], [32], frozen=1)
        self._chemicals.head(["Material or mix", "In one", "CAS number", "Held (lb)", "Emitted (lb)"], [32])
        self._written: dict[tuple[Product, bool], Holding] = {}

    def of(self, product: Product, day: dt.date, *, by_weight: bool) -> Holding:
        if (product, by_weight) not in self._written:
            self._written[product, by_weight] = self._write(product, day, by_weight)
        return self._written[product, by_weight]

    def named(self, holding: Holding, name: str, only: tuple[str, ...] = ()) -> Formula:
        """A cell by its name in a rule's formula. With `only`, it is the part that those materials make up."""
        if only and name_key(holding.name) not in map(name_key, only):
            return added(size * self.named(part, name, only) for size, part in holding.components)
        way, _, cas = name.partition(" ")
        if cas:
            return self._chemical(holding, cas)[way]
        return holding.cells[name] if name in HEADINGS else holding.data.get(name, UNKNOWN)

    def _chemical(self, holding: Holding, cas: str) -> Cells:
        if cas not in holding.chemicals:
            if holding.listed or not holding.components:
                listed = [item for item in holding.listed if item.chemical.cas == cas]
                shares = (added(item.share for item in listed), added(item.emitted for item in listed))
                held, emitted = (holding.cells["pounds"] * share if listed else ZERO for share in shares)
            else:
                parts = [(size, self._chemical(part, cas)) for size, part in holding.weighed]
                parts = [(size, cells) for size, cells in parts if cells["held"] is not ZERO]
                held, emitted = (added(size * cells[way] for size, cells in parts) for way in ("held", "emitted"))
            holding.chemicals[cas] = {"held": ZERO, "emitted": ZERO}
            if held.text != "0":
                cell = self._chemicals.cell
                holding.chemicals[cas] = {"held": cell("Held (lb)", held), "emitted": cell("Emitted (lb)", emitted)}
                self._chemicals.add([holding.name, holding.unit, cas, held, emitted])
        return holding.chemicals[cas]

    def _write(self, product: Product, day: dt.date, by_weight: bool) -> Holding:
        holding = Holding(product.name, "lb" if by_weight else "gal", data=self._inputs.data_sheet(product, day))
        holding.components = holding.weighed = self._components(product, day, by_weight)
        row: Cells = {}  # the row's earlier cells, as its later ones refer to them
        if holding.data:
            pounds = ONE if by_weight else holding.data["density_lb_gal"]
            holding.weighed = [(pounds * size, part) for size, part in self._components(product, day, by_weight=True)]
            holding.listed = self._listed(product, day, holding.data)
            formulas = _of_material(product, holding, row)
        else:
            formulas = _of_mix(holding, row)
        written = {}
        for key, formula in itertools.chain(formulas, _upper_bound(row)):
            written[key] = formula
            row[key] = self._sheet.cell(HEADINGS[key], formula, here=True)
            holding.cells[key] = self._sheet.cell(HEADINGS[key], formula)
        self._sheet.add([product.name, day, holding.unit, *(written[key] for key in HEADINGS)])
        return holding

    def _components(self, product: Product, day: dt.date, by_weight: bool) -> list[tuple[Formula, Holding]]:
        """Volumes and weights add."""
        parts = [
            (
                self._inputs.recorded(
                    row.mix, row.from_date, f"Parts of {row.component}", row.parts, _BASES[component.by_weight]
                ),
                self.of(component.product, day, by_weight=component.by_weight),
            )
            for row, component in zip(self._inputs.recipe(product, day), product.components, strict=True)
        ]
        batch = added(count * part.cells["pounds" if by_weight else "gallons"] for count, part in parts)
        return [(count / batch, part) for count, part in parts]

    def _listed(self, product: Product, day: dt.date, data: Cells) -> list[_Listed]:
        """The monomers of a resin share its emission factor by weight."""

        def listed(row: Ingredient) -> _Listed:
            chemical = classify_ingredient(row)
            name, since = f"{chemical.name} ({chemical.cas})", (row.material, row.from_date)
            share = self._inputs.recorded(*since, name, row.wt_pct, "% by weight") / 100
            density = chemical.density_lb_gal if chemical.exempt else None
            return _Listed(
                chemical, share, share, self._inputs.recorded(*since, f"Density of {name}", density, "lb/gal")
            )

        items = list(map(listed, self._inputs.ingredients(product, day)))
        monomers = added(item.share for item in items if item.chemical.monomer)
        if product.kind not in RESIN_KINDS or not monomers.value:
            return items
        factor = data["emission_factor_lb_ton"] / LB_PER_TON
        return [i._replace(emitted=factor * i.share / monomers) if i.chemical.monomer else i for i in items]


_BASES = {True: "by weight", False: "by volume"}


def _from_components(holding: Holding, key: str) -> Formula:
    return added(size * part.cells[key] for size, part in holding.weighed) if holding.weighed else UNKNOWN


def _upper_bound(row: Cells) -> Iterator[tuple[str, Formula]]:
    yield "voc_at_most", row["gallons"] * row["content"]


def _of_mix(holding: Holding, row: Cells) -> Iterator[tuple[str, Formula]]:
    """It serves for a name with nothing on record too, of which all is unknown."""
    own = "pounds" if holding.unit == "lb" else "gallons"
    for key in list(HEADINGS)[:-2]:
        yield key, ONE if key == own else _from_components(holding, key)
    contents = [part.cells["content"] for _, part in holding.components if part.cells["net_gal"].value != 0]
    yield "content", first_known(row["voc_lb"] / row["net_gal"], call("MAX", *contents) if contents else UNKNOWN)


def _of_material(product: Product, holding: Holding, row: Cells) -> Iterator[tuple[str, Formula]]:
    data, density = holding.data, holding.data["density_lb_gal"]
    yield "gallons", ONE / density if holding.unit == "lb" else ONE
    yield "pounds", ONE if holding.unit == "lb" else density
    gallons, pounds = row["gallons"], row["pounds"]
    actual, regulatory = data["voc_actual_lb_gal"], data["voc_regulatory_lb_gal"]
    voc = ZERO if product.inert else first_known(data["voc_wt_pct"] / 100, actual / density)
    water = ZERO if voc.value == 1 and data["water_wt_pct"].value != 0 else data["water_wt_pct"] / 100
    exempt = [item for item in holding.listed if item.chemical.exempt]
    exempt_share = sum(item.share.value for item in exempt)

    if water.value == 1:
        yield "dry_gal", ZERO
    elif product.inert and (data["exempt_vol_pct"].value == 100 or exempt_share >= 1):
        yield "dry_gal", gallons
    else:
        dry = gallons - pounds * water / WATER_LB_GAL
        yield "dry_gal", call("MAX", 0, dry) if product.inert else dry
    if data["exempt_vol_pct"].known:
        exempt_gal = gallons * data["exempt_vol_pct"] / 100
    elif exempt:
        exempt_gal = added(pounds * item.share / item.density for item in exempt)
    else:
        weighed = sum(share.value for share in (voc, water, data["solids_wt_pct"] / 100) if share.known)
        exempt_gal = ZERO if weighed >= _ACCOUNTED_FOR else UNKNOWN
    chosen = gallons * data.get("chosen_net_gal", UNKNOWN)
    published = gallons * actual / regulatory if actual.value else UNKNOWN
    yield "net_gal", ZERO if product.inert else first_known(chosen, row["dry_gal"] - exempt_gal, published)
    ways = (pounds * data["voc_wt_pct"] / 100, gallons * actual, regulatory * row["net_gal"])
    yield "voc_lb", ZERO if product.inert else first_known(*ways)
    none = ZERO if row["voc_lb"].value == 0 and not product.inert else UNKNOWN
    yield "content", first_known(row["voc_lb"] / row["net_gal"], regulatory, none)

    volatile = sum(share.value for share in (voc, water) if share.known) + exempt_share
    all_solvent = volatile >= 1 or data["solids_wt_pct"].value == 0
    no_solids = ZERO if product.inert or (product.kind == "thinner" and all_solvent) else UNKNOWN
    yield "solids_gal", gallons * first_known(data["solids_vol_pct"] / 100, no_solids)
    yield "solids_lb", pounds * first_known(data["solids_wt_pct"] / 100, no_solids)
    yield from _given_off(product, holding, row)
    yield from _resin(product, data, row, voc)


def _given_off(product: Product, holding: Holding, row: Cells) -> Iterator[tuple[str, Formula]]:
    haps, pounds = [item for item in holding.listed if item.chemical.hap and item.chemical.organic], row["pounds"]
    if holding.components and not holding.listed and (product.held or product.hap_unknown):
        yield from ((key, _from_components(holding, key)) for key in _FROM_A_RECIPE)
    else:
        yield "hap_lb", UNKNOWN if product.hap_unknown else pounds * added(item.share for item in haps)
        yield "hap_emitted", pounds * added(item.emitted for item in haps)
    by_factor = pounds * holding.data["emission_factor_lb_ton"] / LB_PER_TON
    cures = product.kind in RESIN_KINDS
    yield "emitted_lb", first_known(by_factor, _from_components(holding, "emitted_lb")) if cures else row["voc_lb"]


def _resin(product: Product, data: Cells, row: Cells, voc: Formula) -> Iterator[tuple[str, Formula]]:
    """Catalyst counts as nothing. In what is no resin or gel coat, the VOC that is not monomer is non-monomer."""
    pounds, monomer, non_monomer = row["pounds"], data["monomer_wt_pct"] / 100, data["non_monomer_wt_pct"] / 100
    if product.inert or product.kind in ("hardener", "filler"):
        yield "filler_lb", pounds if product.kind == "filler" else ZERO
        yield from dict.fromkeys(("neat_lb", "monomer_lb", "non_monomer_lb"), ZERO).items()
        return
    resin = product.kind in RESIN_KINDS
    yield "filler_lb", pounds * first_known(data["filler_wt_pct"] / 100, ZERO) if resin else ZERO
    yield "neat_lb", pounds - row["filler_lb"]
    if not resin:
        monomer = first_known(monomer, ZERO)
        non_monomer = first_known(call("MAX", 0, voc - monomer), ZERO if monomer.value == 1 else non_monomer)
    yield "monomer_lb", row["neat_lb"] * monomer
    yield "non_monomer_lb", row["neat_lb"] * non_monomer
