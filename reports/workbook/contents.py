"""The Materials, Figures and Contents sheets: from a data sheet to what one gallon or one pound holds."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple

from ledger.tables import TABLES
from reports.workbook.formulas import UNKNOWN, Formula, added, giving, highest
from reports.workbook.sheets import Book, Input, Sheet
from rulebook import records
from rulebook.chemistry.amounts import Amount, known, total
from rulebook.chemistry.chemicals import Chemical, classify_ingredient
from rulebook.chemistry.portions import RESIN_KINDS
from rulebook.chemistry.products import Product, with_defaults
from rulebook.chemistry.units import LB_PER_TON, WATER_LB_GAL
from rulebook.dates import latest
from rulebook.engine.plant import Plant
from rulebook.rules.north_carolina.equations import monomer_content
from rulebook.rules.north_carolina.tables import THRESHOLDS
from rulebook.words import name_key

_INPUTS = (
    *("density_lb_gal", "voc_wt_pct", "water_wt_pct", "exempt_vol_pct", "solids_wt_pct", "solids_vol_pct"),
    *("voc_actual_lb_gal", "voc_regulatory_lb_gal", "monomer_wt_pct", "non_monomer_wt_pct", "filler_wt_pct"),
    *("emission_factor_lb_ton", "vapor_pressure_mmhg"),
)
# The fields of a Portion, then what is worked out from them.
_HEADINGS = {
    "gallons": "Gallons",
    "pounds": "Pounds",
    "voc_lb": "VOC (lb)",
    "dry_gal": "Gallons less water",
    "net_gal": "Gallons less water and exempt compounds",
    "solids_gal": "Solids (gal)",
    "solids_lb": "Solids (lb)",
    "hap_lb": "Organic HAP held (lb)",
    "emitted_lb": "VOC emitted (lb)",
    "neat_lb": "Without filler and catalyst (lb)",
    "filler_lb": "Filler (lb)",
    "monomer_lb": "Monomer (lb)",
    "non_monomer_lb": "Non-monomer VOC (lb)",
    "content": "VOC content less water and exempt compounds (lb/gal)",
    "monomer_pct": "Monomer content (%)",
    "hap_emitted": "Organic HAP emitted (lb)",
}
_OF_RESINS = ("neat_lb", "filler_lb", "monomer_lb", "non_monomer_lb", "monomer_pct")

Cells = defaultdict[str, Formula]  # by a key of _HEADINGS, or by CAS number; what is absent is unknown
_Candidates = Callable[[str, Cells], Sequence[Formula]]


class _Ingredient(NamedTuple):
    chemical: Chemical
    share: Formula  # of the weight
    density: Formula


def _cells() -> Cells:
    return defaultdict(lambda: UNKNOWN)


def content_of(monomer_lb: Formula, non_monomer_lb: Formula, neat_lb: Formula) -> Formula:
    """15A NCAC 02D .0963(j)."""
    return monomer_lb / neat_lb * 100 + highest(0, non_monomer_lb / neat_lb * 100 - THRESHOLDS["non-monomer"].limit)


class Contents:
    """Writes each row the first time that something needs it."""

    def __init__(self, book: Book, plant: Plant) -> None:
        self._plant = plant
        self._versions = {row.id: row for row in plant.materials}
        self._ingredients, self._recipes, self._by_name = defaultdict(list), defaultdict(list), defaultdict(list)
        for item in plant.ingredients:
            self._ingredients[name_key(item.material)].append(item)
        for part in plant.mixes:
            self._recipes[name_key(part.mix)].append(part)
        for row in plant.materials:
            self._by_name[name_key(row.material)].append(row)
        limited = {limit.measure for limit in plant.limits}
        chemicals = map(classify_ingredient, plant.ingredients)
        names = {c.cas: f"{c.name} ({c.cas}) emitted (lb)" for c in chemicals if c.hap or c.cas in limited}
        molds = any(line.rule == "nc-0963" for line in plant.lines)
        self._headings = {key: text for key, text in _HEADINGS.items() if molds or key not in _OF_RESINS} | names
        self._headings["hap_emitted"] = self._headings.pop("hap_emitted")  # it adds up the columns before it

        self._materials, self._figures, self._sheet = (Sheet(book, n) for n in ("Materials", "Figures", "Contents"))
        self._labels = {field: TABLES["materials"].fields[field].label for field in _INPUTS}
        self._materials.head(["Material", "From", "Until", "Source", *self._labels.values()], [32], frozen=1)
        self._figures.head(["Of", "From", "Figure", "Value", "Unit"], [32, 12, 52])
        self._sheet.head(["Material or mix", "First needed", "In one", *self._headings.values()], [32], frozen=1)
        self._written_inputs: dict[int, Cells] = {}
        self._written_figures: dict[tuple[object, ...], Formula] = {}
        self._written: dict[tuple[Product, bool], Cells] = {}

    def figure(self, of: str, since: dt.date | None, label: str, value: Decimal | None, unit: str = "") -> Formula:
        """An input that is no column of the Materials sheet."""
        key = (of, since, label, value)
        if key not in self._written_figures:
            self._written_figures[key] = self._figures.cell("Value", value)
            self._figures.add([of, since, label, Input(value), unit])
        return self._written_figures[key]

    def of(self, product: Product, day: dt.date, *, by_weight: bool) -> Cells:
        """One pound or one gallon of the product, as it stood on the day."""
        if (product, by_weight) not in self._written:
            self._written[product, by_weight] = self._write(product, day, by_weight)
        return self._written[product, by_weight]

    def inputs(self, product: Product, day: dt.date) -> Cells:
        """The data sheet or laboratory result that decides. A mix has none, unless it was tested as applied."""
        rows = [self._versions[version] for version in product.versions]
        row = next((row for row in rows if name_key(row.material) == name_key(product.name)), None)
        if row is None:
            return _cells()
        if row.id not in self._written_inputs:
            row = with_defaults(row, self._by_name[name_key(row.material)], day)
            cells = self._written_inputs[row.id] = _cells()
            cells.update({name: self._materials.cell(text, getattr(row, name)) for name, text in self._labels.items()})
            figures = [Input(getattr(row, name)) for name in _INPUTS]
            self._materials.add([row.material, row.from_date, row.until, row.source, *figures])
        return self._written_inputs[row.id]

    def _write(self, product: Product, day: dt.date, by_weight: bool) -> Cells:
        data = self.inputs(product, day)
        candidates = self._of_material(product, day, data) if data else self._of_mix(product, day, by_weight)
        figures = _figures_of(product, by_weight)
        here, elsewhere, row = _cells(), _cells(), {}
        unit, other = ("pounds", "gallons") if by_weight else ("gallons", "pounds")
        for key in (unit, other, *(key for key in list(self._headings)[2:] if key in figures)):
            figure = known(amount) if (amount := figures[key]) is not None else None
            derived = [] if key == unit else [*_derived(key, here, product), *candidates(key, here)]
            formula = giving(figure, *derived)
            row[key] = formula if formula and formula.text != "0" else "unknown" if figure is None else figure
            here[key] = self._sheet.cell(self._headings[key], figure, here=True)
            elsewhere[key] = self._sheet.cell(self._headings[key], figure)
        self._sheet.add([product.name, day, "lb" if by_weight else "gal", *map(row.get, self._headings)])
        return elsewhere

    def _of_material(self, product: Product, day: dt.date, data: Cells) -> _Candidates:
        listed = [self._ingredient(row) for row in latest(self._ingredients[name_key(product.name)], day)]
        factor = data["emission_factor_lb_ton"] / LB_PER_TON if product.kind in RESIN_KINDS else UNKNOWN

        def candidates(key: str, row: Cells) -> Sequence[Formula]:
            gallons, pounds, dry, neat = row["gallons"], row["pounds"], row["dry_gal"], row["neat_lb"]
            if key not in _HEADINGS:
                share = added(item.share for item in listed if item.chemical.cas == key)
                monomers = added(item.share for item in listed if item.chemical.monomer)
                return [pounds * share, pounds * factor * share / monomers]
            exempt = [pounds * item.share / item.density for item in listed if item.chemical.exempt]
            haps = [item.share for item in listed if item.chemical.hap and item.chemical.organic]
            ways: dict[str, Callable[[], list[Formula]]] = {
                "gallons": lambda: [pounds / data["density_lb_gal"]],
                "pounds": lambda: [gallons * data["density_lb_gal"]],
                "voc_lb": lambda: [pounds * data["voc_wt_pct"] / 100, gallons * data["voc_actual_lb_gal"]],
                "dry_gal": lambda: [gallons - pounds * data["water_wt_pct"] / 100 / WATER_LB_GAL, gallons],
                "net_gal": lambda: [
                    dry - gallons * data["exempt_vol_pct"] / 100,
                    dry - added(exempt) if exempt else dry,
                    gallons * data["voc_actual_lb_gal"] / data["voc_regulatory_lb_gal"],
                ],
                "solids_gal": lambda: [gallons * data["solids_vol_pct"] / 100],
                "solids_lb": lambda: [pounds * data["solids_wt_pct"] / 100],
                "hap_lb": lambda: [pounds * added(haps)] if haps else [],
                "emitted_lb": lambda: [pounds * factor, row["voc_lb"]],
                "neat_lb": lambda: [pounds - pounds * data["filler_wt_pct"] / 100, pounds],
                "filler_lb": lambda: [pounds * data["filler_wt_pct"] / 100, pounds],
                "monomer_lb": lambda: [neat * data["monomer_wt_pct"] / 100],
                "non_monomer_lb": lambda: [neat * data["non_monomer_wt_pct"] / 100, row["voc_lb"] - row["monomer_lb"]],
                "content": lambda: [data["voc_regulatory_lb_gal"]],
            }
            return ways.get(key, list)()

        return candidates

    def _ingredient(self, row: records.Ingredient) -> _Ingredient:
        chemical = classify_ingredient(row)
        name, density = f"{chemical.name} ({chemical.cas})", UNKNOWN
        share = self.figure(row.material, row.from_date, name, row.wt_pct, "% by weight") / 100
        if chemical.exempt:
            density = self.figure(row.material, row.from_date, f"Density of {name}", chemical.density_lb_gal, "lb/gal")
        return _Ingredient(chemical, share, density)

    def _of_mix(self, product: Product, day: dt.date, by_weight: bool) -> _Candidates:
        """Volumes and weights add."""
        recipe = latest(self._recipes[name_key(product.name)], day) if product.versions else []
        weighed = any(part.basis == "weight" for part in recipe)
        unit = "by weight" if weighed else "by volume"
        components = [
            (
                self.figure(part.mix, part.from_date, f"Parts of {part.component}", part.parts, unit),
                self.of(self._plant.product_on(part.component, day), day, by_weight=weighed),
            )
            for part in recipe
        ]

        def batch(key: str) -> Formula:
            return added(parts * cells[key] for parts, cells in components if key in _HEADINGS or key in cells)

        def candidates(key: str, row: Cells) -> Sequence[Formula]:
            if key == "content":
                return [highest(*(cells[key] for _, cells in components if cells[key].known))]
            return [batch(key) / batch("pounds" if by_weight else "gallons")]

        return candidates


def _figures_of(product: Product, by_weight: bool) -> dict[str, Amount | None]:
    portion = product.per_lb if by_weight else product.per_gal
    emitted: dict[str, Amount] = {}
    for chemical, share in product.emitted.items():
        emitted[chemical.cas] = emitted.get(chemical.cas, Decimal(0)) + share * portion.pounds
    haps = total(share for chemical, share in product.emitted.items() if chemical.hap and chemical.organic)
    figures: dict[str, Amount | None] = {**portion._asdict(), **emitted, "hap_emitted": haps * portion.pounds}
    if not product.inert:
        figures["content"] = product.content_range[1] if product.content_range else None
    if portion.neat_lb != 0:
        figures["monomer_pct"] = monomer_content(portion)
    return figures


def _derived(key: str, row: Cells, product: Product) -> list[Formula]:
    """The same for a material and for a mix."""
    match key:
        case "content":
            return [row["voc_lb"] / row["net_gal"]]
        case "monomer_pct":
            return [content_of(row["monomer_lb"], row["non_monomer_lb"], row["neat_lb"])]
        case "hap_emitted":
            return [added(row[cas] for cas in sorted({c.cas for c in product.emitted if c.hap and c.organic}))]
    return []
