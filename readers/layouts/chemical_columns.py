"""The chemicals of a product list: a column for each, or a name and a share side by side."""

import re

from readers.chemical_names import chemical_named
from readers.headings import Headings
from readers.layouts.layout import Layout
from readers.meanings import CHEMICAL, Meaning

CHEMICAL_NAME = "chemical_name"  # in a layout's places: the columns that name the chemical whose share comes next
CHEMICAL_LIST = "chemical_list"  # and those whose cells read “xylene 10%, toluene 2%”
NAME_AND_SHARE = re.compile(r"([^\W_][^;%]*?[^\W\d][^;%]*?)[ :=(]+([<≤]? ?[\d.]+(?: ?[-–] ?[\d.]+)?) ?%\)?")

_SHARE = re.compile(r"(?i)%|percent|pct|\bwt\b|weight|content|conc|lbs? ?/ ?gal|\bm(in|ax)")
_LISTS_CHEMICALS = re.compile(r"(?i)\b(v?haps?|cas|chemical|ingredient|constituent|component|pollutant|substance)s?\b")


def find(layout: Layout, headings: Headings) -> None:
    for place in layout.open_places:
        meaning, stack = layout.meanings.get(place), layout.stacks[place]
        # A unit, or a chemical's name, may stand in a row of its own over several columns.
        whole = headings.meaning(" ".join(stack)) if len(stack) > 1 else None
        if whole and whole.chemical and (not meaning or (meaning.chemical and not meaning.unit)):
            if place not in layout.answers and layout.holds_figures(place):
                layout.meanings[place] = whole
        elif meaning and meaning.chemical and not meaning.unit and len(stack) > 1:
            unit = "%" if "%" in stack[0] else "lb/gal" if re.search(r"(?i)lbs?\.? ?(/|per) ?gal", stack[0]) else ""
            layout.meanings[place] = meaning._replace(unit=unit)
    _pair_names_with_shares(layout)


def _pair_names_with_shares(layout: Layout) -> None:
    """“HAP 1, %, HAP 2, %”, or a row for each chemical with its product's figures repeated."""
    names: list[int] = []
    follows_a_name = False
    first = min((at for at, meaning in layout.meanings.items() if meaning.columns == ("material",)), default=0)
    for place in (at for at in layout.open_places if at not in layout.answers and at != first):
        label, meaning = layout.label(place), layout.meanings.get(place)
        if not meaning and _LISTS_CHEMICALS.search(label) and any(map(NAME_AND_SHARE.search, layout.column(place))):
            layout.places.setdefault(CHEMICAL_LIST, []).append(place)
        elif _LISTS_CHEMICALS.search(label) and any(map(chemical_named, layout.column(place))):
            names.append(place)
            follows_a_name = True
        elif follows_a_name and _SHARE.search(label) and (not meaning or meaning.chemical or label.lower() == "lb/gal"):
            unit = "lb/gal" if "gal" in label.lower() else "%"
            layout.meanings[place] = Meaning((CHEMICAL,), unit)
            layout.places.setdefault(CHEMICAL_NAME, []).extend(names)
            names = []
        else:
            names, follows_a_name = [], False
