"""Each product as a row of the grid: the maker's figures in force, and the gaps that block a verdict."""

import dataclasses
import datetime as dt
import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import TypeVar

from facilities.models import Facility, Line
from facilities.models.facility import FigureChoice
from ledger.tables import Values
from materials.models import Ingredient, Material
from materials.products import current_before, rule_rows, shown_day
from materials.tables import INGREDIENTS, MATERIALS
from readers.chemical_names import chemical_named
from readers.product_kinds import kind_of_name
from rulebook import records
from rulebook.chemistry.amounts import needs
from rulebook.chemistry.chemicals import Chemical, classify_ingredient
from rulebook.chemistry.portions import PUBLISHED_TOLERANCE, RESIN_KINDS
from rulebook.dates import latest, start_of
from rulebook.engine.plant import Plant
from rulebook.figures import Figures, figures_on

T = TypeVar("T")

CHEMICALS = "chemicals"
# A blank cell is a gap if a figure in it would meet one of the product's needs. These are the figures tried.
_TRIED: Values = {
    "density_lb_gal": Decimal(10),
    "voc_wt_pct": Decimal(10),
    "voc_actual_lb_gal": Decimal(1),
    "voc_regulatory_lb_gal": Decimal(20),
    "water_wt_pct": Decimal(0),
    "exempt_vol_pct": Decimal(0),
    "solids_wt_pct": Decimal(1),
    "solids_vol_pct": Decimal(1),
    "monomer_wt_pct": Decimal(1),
    "non_monomer_wt_pct": Decimal(0),
    "emission_factor_lb_ton": Decimal(1),
    "vapor_pressure_mmhg": Decimal(1),
    "hap_free": True,
}
_ALL_SOLVENT = 90  # percent by weight
_HEAVIEST_SOLVENT = Decimal("7.4")  # lb/gal, of the usual ones; a blend with acetone may hold little VOC
_MAY_BE_WET = re.compile(r"(?i)water|aqua|hydro|latex|emulsion|acetone|exempt|(low|zero|no)[ -]voc|\b(wb|h2o)\b")
_LEAST_SOLVENT_BORNE = 2  # lb VOC/gal; below it a product is often waterborne


@dataclass(frozen=True)
class ProductRow:
    """`values` and `ingredients` are as on record, or as typed over that."""

    version: Material
    listed: Sequence[Ingredient]
    values: Values
    ingredients: Sequence[Values]
    plant: Plant  # all else that its figures and needs depend on
    other_versions: int
    has_earlier_list: bool

    @property
    def name(self) -> str:
        return self.version.material

    @cached_property
    def figures(self) -> Figures:
        return self._judged({})[0]

    @cached_property
    def _needs(self) -> tuple[list[str], list[str]]:
        """What blocks a verdict under the usual limits, and what only some limits need."""
        blocking = self._judged({})[1]
        return blocking, [need for need in self.figures.missing_for_some if need not in blocking]

    def _judged(self, more: Values) -> tuple[Figures, list[str]]:
        undated = {"material": self.name, "from_date": None}
        plant = dataclasses.replace(
            self.plant,
            materials=[_as(records.Material, self.values | more | undated | {"until": None})],
            ingredients=[_as(records.Ingredient, row | undated) for row in self.ingredients],
        )
        figures, gallon = figures_on(plant, self.name, dt.date.max), plant.product_on(self.name, dt.date.max).per_gal
        return figures, list(dict.fromkeys([*figures.missing, *needs(gallon.emitted_lb, gallon.hap_lb)]))

    @cached_property
    def gaps(self) -> dict[str, str]:
        """By cell: "needed" where it blocks a verdict, and "wanted" where only some limits need it."""
        found = {} if "kind" in self.values else {"kind": "needed"}
        blocking, others = map(set, self._needs)
        for field, figure in _TRIED.items() if blocking or others else ():
            if field not in self.values or (field == "hap_free" and not self.values[field]):
                figures, still = self._judged({field: figure})
                left = {*still, *figures.missing_for_some}
                if level := "needed" if blocking - left else "wanted" if others - left else "":
                    found[CHEMICALS if field == "hap_free" else field] = level
        return found

    @property
    def notes(self) -> list[str]:
        said = [note.removeprefix(f"{self.name}: ") for note in (*self._needs[0], *self.figures.warnings)]
        if "kind" not in self.values:
            said.insert(0, "Choose its kind.")
        if self.gaps.get("voc_regulatory_lb_gal") == "needed":
            said.append("Or give its VOC less water and exempt solvents.")
        return [note[0].upper() + note[1:] for note in said]

    @property
    def suggested_kind(self) -> str:
        """By its name, or else a coating or resin where its figures are those of one."""
        if kind := kind_of_name(self.name):
            return kind
        if self.values.get("monomer_wt_pct") and self.values["monomer_wt_pct"] < _ALL_SOLVENT:
            return "resin"
        voc, density = self.figures.voc_wt_pct, self.figures.density_lb_gal or 0
        is_solvent = re.search("(?i)solvent|spirits|naphtha", self.name) or chemical_named(self.name)
        return "coating" if voc and voc < _ALL_SOLVENT and density > _HEAVIEST_SOLVENT and not is_solvent else ""

    @property
    def shows_water(self) -> bool:
        """Its other figures show that it holds water or an exempt solvent."""
        regulatory, actual = self.values.get("voc_regulatory_lb_gal"), self.figures.voc_lb_gal
        return bool(regulatory and actual is not None and regulatory - actual > PUBLISHED_TOLERANCE) or self.has_exempt

    @property
    def has_exempt(self) -> bool:
        return any(chemical.exempt for chemical in self._chemicals)

    @property
    def has_hap(self) -> bool:
        return any(chemical.hap for chemical in self._chemicals)

    @property
    def _chemicals(self) -> list[Chemical]:
        rows = (_as(records.Ingredient, row | {"material": self.name}) for row in self.ingredients)
        return [classify_ingredient(row) for row in rows if row.wt_pct]

    @property
    def may_be_wet(self) -> bool:
        """Then “no water” is not ticked for it along with the rest: wrongly ticked, it would understate the content."""
        voc = self.figures.voc_lb_gal
        return self.shows_water or bool(_MAY_BE_WET.search(self.name)) or voc is None or voc < _LEAST_SOLVENT_BORNE

    @property
    def likely_has_hap(self) -> bool:
        """A resin holds styrene, and a product may be named after the HAP that it is."""
        named = filter(None, map(chemical_named, (self.name, *self.name.split())))
        is_resin = self.values.get("kind") in RESIN_KINDS or bool(self.values.get("monomer_wt_pct"))
        return is_resin or any(chemical.hap for chemical in named)


def _as(row_class: type[T], values: Values) -> T:
    names = {field.name for field in dataclasses.fields(row_class)}  # type: ignore[arg-type]
    return row_class(**{name: value for name, value in values.items() if name in names})


def product_rows(facility: Facility, *, names: Collection[str] | None = None, key: str = "") -> list[ProductRow]:
    """These products, or all that are in use, as they stood before the request with this key was stored."""
    versions: dict[str, list[Material]] = defaultdict(list)
    for version in current_before(Material, facility, key).order_by("id"):
        versions[version.material].append(version)
    ingredients: dict[str, list[Ingredient]] = defaultdict(list)
    for ingredient in current_before(Ingredient, facility, key).order_by("id"):
        ingredients[ingredient.material].append(ingredient)
    today = facility.today()
    plant = Plant(
        profile=records.Profile(),
        lines=rule_rows(Line.current(facility), records.Line),
        figure_choices=rule_rows(FigureChoice.current(facility), records.FigureChoice),
    )
    wanted = versions.keys() - facility.retired("material") if names is None else versions.keys() & names
    rows = []
    for name in sorted(wanted, key=str.casefold):
        if makers := [version for version in versions[name] if version.source == "manufacturer"]:
            day = shown_day(makers, today)
            version, listed = latest(makers, day)[-1], latest(ingredients[name], day)
            earlier = sorted((row for row in versions[name] if row.kind and start_of(row) <= day), key=start_of)
            row = ProductRow(
                version=version,
                listed=listed,
                values=({"kind": earlier[-1].kind} if earlier else {}) | MATERIALS.values_of(version),
                ingredients=[INGREDIENTS.values_of(row) for row in listed],
                plant=plant,
                other_versions=len(versions[name]) - 1,
                has_earlier_list=any(start_of(row) < start_of(listed[0]) for row in ingredients[name] if listed),
            )
            rows.append(row)
    return rows
