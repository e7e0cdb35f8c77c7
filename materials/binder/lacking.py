"""Which figures each material lacks, where they are usually printed, and the request that asks the maker for them."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from facilities.models import Facility
from materials import products
from rulebook import records
from rulebook.chemistry.portions import RESIN_KINDS
from rulebook.figures import Figures

_ENVIRONMENTAL = "the environmental data sheet"


class Lack(NamedTuple):
    figure: str
    document: str
    request: str  # in the words that a maker's laboratory uses


_DENSITY = Lack("Density", "section 9 of the safety data sheet", "density, in lb/gal")
_VOC = Lack(
    "VOC in a whole gallon",
    _ENVIRONMENTAL,
    "actual VOC content (per whole gallon, as supplied), in lb/gal and in % by weight",
)
_NET = Lack(
    "Water and exempt solvents, or VOC less those",
    _ENVIRONMENTAL,
    "VOC less water and exempt compounds (EPA Method 24), in lb/gal; "
    "water in % by weight; exempt compounds in % by volume",
)
_SOLIDS_BY_VOLUME = Lack("Solids by volume", "the technical data sheet", "solids, in % by volume")
_SOLIDS_BY_WEIGHT = Lack("Solids by weight", f"the technical data sheet, or {_ENVIRONMENTAL}", "solids, in % by weight")
_HAPS = Lack(
    "Its HAPs",
    "sections 3 and 15 of the safety data sheet, as ranges. The environmental data sheet has exact shares",
    "each hazardous air pollutant, with its CAS number and % by weight, or a statement that there is none",
)
_MONOMER = Lack(
    "Monomer content",
    "the technical data sheet, or the batch's certificate of analysis",
    "styrene and other monomers, in % by weight as supplied",
)
_NON_MONOMER = Lack("VOC other than monomer", _ENVIRONMENTAL, "VOC other than monomer, in % by weight")
_PRESSURE = Lack("Vapor pressure", "section 9 of the safety data sheet", "composite vapor pressure at 68 °F, in mm Hg")


class Product(NamedTuple):
    listed: products.Listed
    lacks: list[Lack]


class Maker(NamedTuple):
    name: str  # blank if it is not on record
    products: list[Product]
    request: str


def makers_to_ask(facility: Facility) -> list[Maker]:
    """Those with a product whose verdict waits for a figure come first."""
    versions = {row.id: row for row in products.shelf(facility).materials}
    retired = facility.retired("material")
    by_maker: dict[str, list[Product]] = defaultdict(list)
    for row in products.listing(facility):
        used = [versions[pk] for pk in row.figures.versions if pk in versions]
        if row.page == "material" and row.name not in retired and (lacks := list(_lacks(row.figures, used))):
            by_maker[_maker_key(row.manufacturer)].append(Product(row, lacks))
    makers = [Maker(found[0].listed.manufacturer, found, _request(facility, found)) for found in by_maker.values()]
    return sorted(
        makers,
        key=lambda maker: (
            not maker.name,
            not any(each.listed.figures.missing for each in maker.products),
            maker.name.casefold(),
        ),
    )


def _maker_key(name: str) -> str:
    """One maker's sheets spell its name in several ways: "The Marlow Co.", "MARLOW COMPANY"."""
    words = "".join(letter if letter.isalnum() else " " for letter in name.casefold()).split()
    forms = ("the", "inc", "incorporated", "co", "company", "corp", "corporation", "llc", "ltd", "limited")
    return "".join(word for word in words if word not in forms)


def _lacks(figures: Figures, used: list[records.Material]) -> Iterator[Lack]:
    def is_blank(field: str) -> bool:
        return all(getattr(row, field) is None for row in used)

    is_resin = figures.kind in RESIN_KINDS
    has_solids = not is_resin and figures.kind not in ("cleaner", "filler")
    wanted = {
        _DENSITY: figures.density_lb_gal is None,
        _VOC: not is_resin and figures.voc_lb_gal is None and is_blank("voc_wt_pct"),
        _NET: has_solids and figures.net_gal is None,
        _SOLIDS_BY_VOLUME: has_solids and figures.solids_gal is None,
        _SOLIDS_BY_WEIGHT: has_solids and figures.solids_lb is None and is_blank("solids_wt_pct"),
        _MONOMER: is_resin and is_blank("monomer_wt_pct"),
        _NON_MONOMER: is_resin and is_blank("non_monomer_wt_pct"),
        _PRESSURE: figures.kind == "cleaner" and not figures.inert and is_blank("vapor_pressure_mmhg"),
        _HAPS: figures.hap_lb_gal is None,
    }
    return (lack for lack, is_wanted in wanted.items() if is_wanted)


def _request(facility: Facility, found: list[Product]) -> str:
    lists = ["\n".join([each.listed.name, *(f"  - {lack.request}" for lack in each.lacks)]) for each in found]
    return "\n\n".join(
        [
            f"Subject: Product data for the air permit records of {facility.name}",
            "We use the products below, and must keep records of them for our air permit. Please send the "
            "environmental data sheet (certified product data sheet) for each, or a signed letter, with "
            "these figures:",
            *lists,
            "We need each product as supplied, before mixing or thinning, and each part of a kit by itself. "
            "Please give exact values: of a range we must count the worse end. Please also "
            "say from which date or batch they hold.",
            f"Thank you,\n{facility.name}",
        ]
    )
