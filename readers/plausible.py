"""Figures that read as numbers but are likely in another unit: fractions for percents, and unlabeled densities."""

import re
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from functools import cached_property
from typing import Any

from readers.cells import Bare
from readers.chemical_shares import PER_GALLON
from readers.columns import Kind
from readers.conventions import Conventions
from readers.figures import read_figure
from readers.problems import Question, Unreadable

FRACTIONS = Question(
    "fractions",
    "Some percentages look like fractions. What does 0.35 mean here?",
    {"fractions": "35%", "percents": "0.35%"},
)
DENSITY_UNIT = Question(
    "density-unit",
    "Some densities are unlikely in lb/gal. What are those in?",
    {"sg": "Specific gravity", "kg/L": "kg/L or g/mL", "g/L": "g/L", "lb/gal": "lb/gal after all"},
)

_WEIGHTS = ("voc_wt_pct", "water_wt_pct", "solids_wt_pct")
_OFTEN_SMALL = ("voc_wt_pct", "water_wt_pct", "exempt_vol_pct", "non_monomer_wt_pct", "wt_pct")
_LEAST_FRACTION = Decimal("0.05")
_LOW_IN_VOC = re.compile(r"(?i)powder|water|aqua|latex|\bwb\b|\buv\b|zero|low|100%|acetone|hot melt|plastisol")
_LIGHTEST, _HEAVIEST = Decimal("3.5"), 100  # lb/gal: pentane is 5.2, and lead 95


class Implausible(Unreadable):
    def __init__(self, column: str, cause: str, question: Question) -> None:
        super().__init__(cause, question)
        self.column = column


class Plausible:
    def __init__(self, conventions: Conventions, answers: Mapping[str, str]) -> None:
        self._conventions, self._answers = conventions, answers

    def settle(self, values: dict[str, Any]) -> None:
        """Leaves only plain decimals in the row, scaled as answered, or raises Implausible."""
        bare = [name for name, value in values.items() if isinstance(value, Bare)]
        if PER_GALLON in values:  # a content in lb/gal is seldom above 1
            values |= {name: Decimal(values[name]) for name in bare}
            return
        values |= {name: Decimal(values[name]) for name in bare}
        if "density_lb_gal" in bare:
            bare.remove("density_lb_gal")
            self._density(values)
        suspects, cause = self._fractions(values, bare) if bare else ([], "")
        if suspects and FRACTIONS.key not in self._answers:
            fix = "percentages run from 0 to 100; write a % sign after one that is really so small"
            raise Implausible(suspects[0], f"{cause}, so they look like fractions: {fix}", FRACTIONS)
        if self._answers.get(FRACTIONS.key) == "fractions":
            values |= {name: values[name] * 100 for name in suspects}

    def _density(self, values: dict[str, Any]) -> None:
        density = values["density_lb_gal"]
        if (
            _LIGHTEST <= density <= _HEAVIEST
            or density <= 0
            or (values.get("kind") == "filler" and density < _LIGHTEST)
        ):
            return
        if not (unit := self._answers.get(DENSITY_UNIT.key)):
            likely = "a specific gravity" if density < _LIGHTEST else "g/L"
            cause = (
                f"{density} is unlikely in lb/gal and looks like {likely}: write the unit in the heading or the cell"
            )
            raise Implausible("density_lb_gal", cause, DENSITY_UNIT)
        values["density_lb_gal"] = read_figure(f"{density:f}", "density_lb_gal", unit=unit)

    def _fractions(self, values: dict[str, Any], bare: list[str]) -> tuple[list[str], str]:
        weights = [values[name] for name in _WEIGHTS if values.get(name)]
        small = [name for name in _WEIGHTS if name in bare]
        all_small = all(max(figures) <= 1 for figures in self._columns.values())
        if abs(sum(weights) - 1) <= Decimal("0.1") and (len(weights) > 1 or all_small):
            return bare, "the weights add up to 1 and not 100"
        scaled = sum(weights) + sum(values[name] * 99 for name in small)
        if len(weights) > 1 and sum(weights) < 90 and abs(scaled - 100) <= Decimal("0.5"):
            return small, "the weights add up to 100 only if the smallest are multiplied by 100"
        if sum(weights) >= 98:  # a powder coating, say
            bare = [name for name in bare if name not in _WEIGHTS]
        if suspects := [name for name in bare if self._holds_fractions(name, all_small)]:
            return suspects, "no figure in this column is above 1"
        suspects = [name for name in bare if max(self._columns.get(name, [0])) > 1 and _is_too_small(name, values)]
        return suspects, "this row's figures are below 1 where the column's others are not"

    def _holds_fractions(self, name: str, all_small: bool) -> bool:
        figures = self._columns.get(name, [])
        if max(figures, default=0) > 1:
            return False
        if name == "voc_wt_pct" and len(figures) >= 3:
            return True
        if name == "wt_pct":  # a list of one or two trace ingredients is common
            return len(figures) >= 3 or sum(figures) >= Decimal("0.98")
        return all_small or name not in _OFTEN_SMALL

    @cached_property
    def _columns(self) -> dict[str, list[Decimal]]:
        """The distinct figures above zero in each column of percentages."""
        columns = defaultdict(list)
        for name, text in self._conventions.survey((Kind.PERCENT,)):
            with suppress(Unreadable):
                if name.endswith("_pct") and (figure := read_figure(text, name)):
                    columns[name].append(figure)
        return columns


def _is_too_small(name: str, values: dict[str, Any]) -> bool:
    """Whether nothing else on the row bears out a percentage below 1."""
    figure, kind = values[name], values.get("kind", "coating")
    if name.startswith(("capture", "destruction", "transfer")):
        return True
    if name.startswith("solids"):
        return bool(kind == "coating" and values.get("voc_wt_pct", 0) < 90)
    if name == "monomer_wt_pct":
        return bool(kind in ("resin", "gel-coat") and figure < 1)
    if name != "voc_wt_pct" or not _LEAST_FRACTION <= figure <= 1 or kind in ("hardener", "cleaner", "filler"):
        return False
    published = [values[field] for field in ("voc_actual_lb_gal", "voc_regulatory_lb_gal") if field in values]
    others = sum(values.get(field, 0) for field in ("water_wt_pct", "solids_wt_pct", "exempt_vol_pct"))
    if published:
        return bool(min(published) > figure * 2)
    is_low_by_name = _LOW_IN_VOC.search(f"{values.get('material', '')} {values.get('category', '')}")
    return not is_low_by_name and figure * 100 + others <= 101 and values.get("water_wt_pct", 0) < 25
