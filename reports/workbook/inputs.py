"""The Materials and Figures sheets, where formulas start. Each row is written the first time that one needs it."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from ledger.tables import TABLES
from ledger.xlsx import serial_of
from reports.workbook.formulas import UNKNOWN, Formula
from reports.workbook.sheets import Book, Input, Stored, Worksheet
from rulebook.chemistry.amounts import known
from rulebook.chemistry.disagreements import disagreements_in, taking
from rulebook.chemistry.portions import DataSheet
from rulebook.chemistry.products import Product, with_defaults
from rulebook.dates import latest
from rulebook.engine.formulas import DAY
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure
from rulebook.records import Ingredient, Material, MixPart
from rulebook.words import name_key

MATERIAL_COLUMNS = (
    *("density_lb_gal", "voc_wt_pct", "water_wt_pct", "exempt_vol_pct", "solids_wt_pct", "solids_vol_pct"),
    *("voc_actual_lb_gal", "voc_regulatory_lb_gal", "monomer_wt_pct", "non_monomer_wt_pct", "filler_wt_pct"),
    *("emission_factor_lb_ton", "vapor_pressure_mmhg"),
)
_FROM_RECORDS, _STORED = "the records", "stored: worked out by VOC Ledger"

Cells = dict[str, Formula]


class Inputs:
    def __init__(self, book: Book, plant: Plant) -> None:
        self._choices = plant.figure_choices
        self._versions = {row.id: row for row in plant.materials}
        self._ingredients, self._recipes = defaultdict(list), defaultdict(list)
        self._by_name, self._transfers = defaultdict(list), defaultdict(list)
        for item in plant.ingredients:
            self._ingredients[name_key(item.material)].append(item)
        for part in plant.mixes:
            self._recipes[name_key(part.mix)].append(part)
        for row in plant.materials:
            self._by_name[name_key(row.material)].append(row)
        for transfer in plant.transfer:
            self._transfers[name_key(transfer.line), name_key(transfer.material)].append(transfer)
        self._materials, self._figures = Worksheet(book, "Materials"), Worksheet(book, "Figures")
        self._labels = {field: TABLES["materials"].fields[field].label for field in MATERIAL_COLUMNS}
        self._materials.head(["Material", "From", "Until", "Source", *self._labels.values()], [32], frozen=1)
        self._figures.head(["Of", "From", "Figure", "Value", "Unit", "Comes from"], [32, 12, 60, 15, 15, 30])
        self._data_sheets: dict[int, Cells] = {}
        self._written: dict[tuple[object, ...], Formula] = {}

    def data_sheet(self, product: Product, day: dt.date) -> Cells:
        """The data sheet or laboratory result that decides. A mix has none, unless it was tested as applied."""
        rows = [self._versions[version] for version in product.versions]
        row = next((row for row in rows if name_key(row.material) == name_key(product.name)), None)
        if row is None:
            return {}
        if row.id not in self._data_sheets:
            row = with_defaults(row, self._by_name[name_key(row.material)], day)
            chosen, cells = self._as_chosen(row, self.ingredients(product, day), day)
            figures = []
            for name, label in self._labels.items():
                value = getattr(chosen, name)
                stored = value != getattr(row, name)
                cells[name] = self._materials.cell(label, value, stored=stored)
                figures.append(Stored(value) if stored else Input(value))
            self._data_sheets[row.id] = cells
            self._materials.add([row.material, row.from_date, row.until, row.source, *figures])
        return self._data_sheets[row.id]

    def _as_chosen(self, row: Material, listed: Sequence[Ingredient], day: dt.date) -> tuple[Material, Cells]:
        """Where a manager has said that the other of two figures is right, the product's figures replace the row's."""
        choices = [choice for choice in self._choices if name_key(choice.material) == name_key(row.material)]
        sheet = DataSheet(row, listed)
        if not (taken := [each for each in disagreements_in(sheet) if each.answer(choices) == "other"]):
            return row, {}
        chosen = taking(sheet, taken)
        if all(each.about != "regulatory" for each in taken):
            return chosen.row, {}
        net_gal = known(chosen.portion(by_weight=False).net_gal)
        label = "Gallons less water and exempt compounds in a gallon, by the figure that a manager chose"
        return chosen.row, {"chosen_net_gal": self.stored(row.material, day, label, net_gal, "gal")}

    def ingredients(self, product: Product, day: dt.date) -> Sequence[Ingredient]:
        return latest(self._ingredients[name_key(product.name)], day)

    def recipe(self, product: Product, day: dt.date) -> Sequence[MixPart]:
        return latest(self._recipes[name_key(product.name)], day) if product.components else []

    def transfer(self, line: str, material: str, day: dt.date) -> Cells:
        """Without an oven loading, no credit is taken for the oven."""
        for row in reversed(latest(self._transfers[name_key(line), name_key(material)], day)):
            of, loading = f"{material} on {line}", row.oven_loading_lb_gal or Decimal(0)
            return {
                "transfer": self.recorded(of, row.from_date, "Transfer efficiency", row.transfer_pct, "%"),
                "oven_loading": self.recorded(of, row.from_date, "Oven loading", loading, "lb/gal"),
            }
        return {"transfer": UNKNOWN, "oven_loading": UNKNOWN}

    def figure(self, of: str, day: dt.date, figure: Figure) -> Formula:
        if figure.unit == DAY and figure.value:
            when = dt.date.fromordinal(int(figure.value))
            cell = self._figures.cell("Value", Decimal(serial_of(when)), stored=not figure.table)
            self._figures.add([of, None, figure.label, when, DAY, _FROM_RECORDS if figure.table else _STORED])
            return cell
        if figure.table:
            return self._row(of, None, figure.label, Input(figure.value), figure.unit, figure.id)
        return self.stored(of, day, figure.label, figure.value, figure.unit)

    def recorded(self, of: str, since: dt.date | None, label: str, value: Decimal | None, unit: str) -> Formula:
        return self._row(of, since, label, Input(value), unit)

    def stored(self, of: str, day: dt.date, label: str, value: Decimal | None, unit: str = "") -> Formula:
        """A figure that the product worked out, and that no formula checks."""
        return self._row(of, day, label, Stored(value), unit)

    def _row(self, of: str, day: dt.date | None, label: str, cell: Input | Stored, unit: str, id: int = 0) -> Formula:
        key = (of, day, label, cell.value, id)
        if key not in self._written and isinstance(cell.value, Decimal):
            stored = isinstance(cell, Stored)
            self._written[key] = self._figures.cell("Value", cell.value, stored=stored)
            self._figures.add([of, day, label, cell, unit, _STORED if stored else _FROM_RECORDS])
        return self._written.get(key, UNKNOWN)
