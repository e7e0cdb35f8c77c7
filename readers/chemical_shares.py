"""The chemicals on a row of a product list, and on a row of a list of ingredients."""

import re
from decimal import Decimal
from typing import Any, NamedTuple

from readers.cells import Cells, LeftOut, Setting
from readers.chemical_names import NamedChemical, chemical_named, hap_called
from readers.columns import Column, Kind
from readers.figures import read_figure, unit_for
from readers.layouts.chemical_columns import CHEMICAL_LIST, CHEMICAL_NAME, NAME_AND_SHARE
from readers.layouts.derived_amounts import figure_at
from readers.layouts.layout import Layout
from readers.meanings import CHEMICAL
from readers.problems import Faults, Question, Unreadable, quoted
from readers.sheets import own_text, shown_text

CHEMICALS = "chemicals"  # among a product's values: a list of Share
PER_GALLON = "per_gallon"  # among an ingredient's values: its `wt_pct` is still in lb/gal

SHARE_UNIT = Question(
    "chemical-unit",
    "What are the figures under the chemicals' names?",
    {"%": "Percent by weight", "fraction": "Fractions: 0.12 is 12%", "lb/gal": "Pounds in a gallon"},
)
_NONE = re.compile(r"[-–—]+|none|nil|n\.?d\.?|0", re.IGNORECASE)
_HEAVIEST = 8  # lb/gal of one chemical: above this a figure must be a percentage


class Share(NamedTuple):
    chemical: NamedChemical
    figure: Decimal | None  # None for a blank
    per_gallon: bool


class ChemicalCells:
    def __init__(self, layout: Layout, setting: Setting) -> None:
        self._layout, self._setting = layout, setting
        places = [place for place, name in layout.read_as.items() if name == CHEMICAL]
        self._units = {place: self._unit(place, places) for place in places}
        self._cells = {place: self._reader(place, unit) for place, unit in self._units.items()}

    def _unit(self, place: int, places: list[int]) -> str:
        """Blank where it has to be asked."""
        layout, titles = self._layout, self._setting.titles
        if answer := self._setting.answers.get(SHARE_UNIT.key):
            return answer
        stated = {layout.meanings[at].unit for at in places} - {""}
        unit = layout.meanings[place].unit or titles.chemical_unit or (stated.pop() if len(stated) == 1 else "")
        cells = [(cells, at) for _, cells in layout.sample for at in places if at < len(cells) and own_text(cells[at])]
        if any("%" in row[at] for row, at in cells) and unit in ("", "%"):
            return "%"
        figures = [figure for row, at in cells if (figure := figure_at(row, at))]
        if unit == "%":
            return "" if len(set(figures)) > 3 and max(figures) < 1 else unit
        return unit or ("%" if not figures or max(figures) > _HEAVIEST else "")

    def _reader(self, place: int, unit: str) -> Cells:
        if unit in ("", "%", "fraction"):
            return Cells(Column("wt_pct", Kind.PERCENT), self._setting, heading=self._layout.label(place))
        return Cells(Column("content_lb_gal", Kind.NUMBER), self._setting, unit=unit, heading=self._layout.label(place))

    def read(self, places: dict[str, list[int]], cells: list[str]) -> list[Share]:
        shares, faults = [], {}
        for place in places.get(CHEMICAL, ()):
            try:
                figure = self._figure(place, cells[place])
                if chemical := self._layout.meanings[place].chemical or self._named(places, place, cells, figure):
                    shares.append(Share(chemical, figure, self._units[place] not in ("", "%", "fraction")))
            except LeftOut:
                raise
            except Unreadable as fault:
                faults[place] = fault
        for place in places.get(CHEMICAL_LIST, ()):
            try:
                shares += self._listed(shown_text(cells[place]))
            except Unreadable as fault:
                faults[place] = fault
        if faults:
            raise Faults(faults)
        return shares

    def _listed(self, text: str) -> list[Share]:
        if _NONE.fullmatch(text):
            return [Share(hap_called("None"), Decimal(0), False)]
        if re.search(r"\w", re.sub(r"\band\b", "", NAME_AND_SHARE.sub("", text))):
            raise Unreadable(
                f"{quoted(text)} does not give each chemical with its share, as in: xylene 10%, toluene 2%"
            )
        pairs = (
            (name.removeprefix("and "), read_figure(share, "wt_pct")) for name, share in NAME_AND_SHARE.findall(text)
        )
        return [Share(_chemical(name, self._setting), share, False) for name, share in pairs]

    def _figure(self, place: int, cell: str) -> Decimal | None:
        figure = Decimal(0) if _NONE.fullmatch(own_text(cell)) else self._cells[place].read(cell)
        if figure and not self._units[place]:
            cause = (
                "the chemicals' figures could be percentages, fractions or lb/gal: write % after each, or head them "
                "lb/gal"
            )
            raise Unreadable(cause, SHARE_UNIT)
        return None if figure is None else Decimal(figure) * (100 if self._units[place] == "fraction" else 1)

    def _named(
        self, places: dict[str, list[int]], place: int, cells: list[str], figure: Decimal | None
    ) -> NamedChemical | None:
        """The chemical that the cells before a share name."""
        names, before = places.get(CHEMICAL_NAME, []), place - 1
        while before >= 0 and before not in names:
            before -= 1
        texts = []
        while before in names:
            texts.append(shown_text(cells[before]))
            before -= 1
        text = " ".join(texts).strip()
        if _NONE.fullmatch(text):
            return hap_called("None") if not figure else None
        if text and figure is None:
            raise Unreadable(f"{quoted(text)} has no share: give one, or remove its name")
        return _chemical(text, self._setting) if text or figure else None


def _chemical(text: str, setting: Setting) -> NamedChemical:
    key = f"chemical:{text.lower()}"
    answer = setting.answers.get(key, text)
    if answer in ("hap", "other"):
        return NamedChemical(text, text, answer == "hap")
    if not text:
        raise Unreadable("a share is given, and no chemical is named")
    if chemical := chemical_named(answer):
        return chemical
    options = {"hap": "It is a HAP", "other": "It is not a HAP"}
    question = Question(key, f"What is {quoted(text)}? Type its CAS number if it has one.", options, typed=True)
    raise Unreadable(f"no chemical is known as {quoted(text)}: add its CAS number", question)


def settle_ingredient(values: dict[str, Any], heading_unit: str, setting: Setting) -> None:
    """Finds a missing CAS number by the chemical's name, and marks a content that is given by the gallon."""
    unit = values.pop("unit", "") or heading_unit
    if unit and not unit_for("wt_pct", unit):
        if not unit_for("content_lb_gal", unit):
            raise Unreadable(f"{quoted(unit)} is no unit of a content: give % by weight, or lb/gal")
        values[PER_GALLON] = unit
    if "cas" not in values or (not re.search(r"\d\d", values["cas"]) and "hap" not in values):
        text = values.get("name") or values.get("cas", "")
        if "hap" in values and not chemical_named(text):
            values["cas"] = text
        elif "cas" not in values or chemical_named(text):
            chemical = _chemical(text, setting)
            values |= {"cas": chemical.cas} | ({"hap": chemical.hap} if chemical.is_class else {})
