"""CAS numbers, and what federal law makes of each: hazardous air pollutant, exempt compound, or neither."""

import csv
import re
from decimal import Decimal
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from rulebook.records import Ingredient

_DATA = Path(__file__).parent / "data"
GLYCOL_ETHERS = "Glycol ethers"
_ISOMERS = {
    "Xylenes": ("1330-20-7", "95-47-6", "108-38-3", "106-42-3"),
    "Cresols": ("1319-77-3", "95-48-7", "108-39-4", "106-44-5"),
}
# Plasticizers and isocyanates stay in the film, so a sheet's VOC figure rightly leaves them out.
_HAPS_THAT_STAY = ("117-81-7", "84-74-2", "131-11-3", "85-44-9", "101-68-8", "822-06-0", "584-84-9")
# The class holds ethers of ethylene, diethylene and triethylene glycol only: none of propylene or polyethylene glycol.
_LIKE_A_GLYCOL_ETHER = re.compile(r"glycol.*ether|ether.*glycol|cellosolve|carbitol|oxy\W*eth(anol|yl)|glyme", re.I)
_OF_ANOTHER_GLYCOL = re.compile(r"propylene|propan|poly", re.I)


class Chemical(NamedTuple):
    """`cas` is blank for a listed class of compounds. `organic` is False only for what is known to be inorganic."""

    cas: str
    name: str = ""
    hap: bool = False
    organic: bool = True
    exempt: bool = False
    density_lb_gal: Decimal | None = None
    monomer: bool = False
    voc: bool = False  # known to evaporate as VOC, unless it is exempt
    family: str = ""  # the listed class that it counts under as one HAP, such as "Glycol ethers"


@lru_cache(maxsize=4096)
def normalize_cas(text: str) -> str | None:
    """The number with its hyphens, however it was typed. None if it is no CAS number or its check digit is wrong."""
    digits = re.sub(r"[\s\-‐‑–—−]", "", text).lstrip("0")
    if not re.fullmatch(r"[0-9]{5,10}", digits):
        return None
    check = sum(place * int(digit) for place, digit in enumerate(reversed(digits[:-1]), start=1)) % 10
    return f"{digits[:-3]}-{digits[-3:-1]}-{digits[-1]}" if check == int(digits[-1]) else None


def _rows(name: str) -> list[dict[str, str]]:
    with (_DATA / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def federal_haps() -> tuple[Chemical, ...]:
    """42 U.S.C. 7412(b)(1), as changed by 40 CFR 63.60 to 63.64."""
    return tuple(Chemical(row["cas"], row["name"], True, row["organic"] == "yes") for row in _rows("haps.csv"))


@cache
def exempt_compounds() -> tuple[Chemical, ...]:
    """40 CFR 51.100(s)(1). The densities are handbook values, which a supplier's figure overrides."""
    return tuple(
        Chemical(
            row["cas"], row["name"], exempt=True, density_lb_gal=Decimal(d) if (d := row["density_lb_gal"]) else None
        )
        for row in _rows("exempt-compounds.csv")
    )


@cache
def _by_cas() -> dict[str, Chemical]:
    found = {chemical.cas: chemical for chemical in federal_haps() if chemical.cas}
    found |= {cas: each._replace(voc=each.organic and cas not in _HAPS_THAT_STAY) for cas, each in found.items()}
    found |= {cas: found[cas]._replace(family=family) for family, numbers in _ISOMERS.items() for cas in numbers}
    for row in _rows("glycol-ethers.csv"):
        found[row["cas"]] = Chemical(row["cas"], row["name"], hap=True, voc=True, family=GLYCOL_ETHERS)
    for row in _rows("solvents.csv"):
        found[row["cas"]] = Chemical(row["cas"], row["name"], voc=True)
    for row in _rows("hap-metal-compounds.csv"):
        found[row["cas"]] = Chemical(row["cas"], row["name"], hap=True, organic=False)
    for chemical in exempt_compounds():
        found[chemical.cas] = chemical._replace(hap=chemical.cas in found)
    for row in _rows("monomers.csv"):
        found[row["cas"]] = found.get(row["cas"], Chemical(row["cas"], row["name"]))._replace(monomer=True, voc=True)
    return found


def classify(cas: str) -> Chemical:
    """What the lists say of a CAS number. One that is on none is neither a HAP nor exempt."""
    number = normalize_cas(cas) or cas.strip()
    return _by_cas().get(number) or Chemical(number)


def classify_ingredient(ingredient: Ingredient) -> Chemical:
    """The same, with whatever the ingredient's own row says in place of the lists."""
    listed = classify(ingredient.cas)
    return listed._replace(
        family=listed.family or (GLYCOL_ETHERS if ingredient.hap and _named_like_glycol_ether(ingredient) else ""),
        name=listed.name or ingredient.name or listed.cas,
        hap=listed.hap if ingredient.hap is None else ingredient.hap,
        exempt=listed.exempt if ingredient.exempt is None else ingredient.exempt,
        density_lb_gal=ingredient.density_lb_gal or listed.density_lb_gal,
    )


def _named_like_glycol_ether(ingredient: Ingredient) -> bool:
    name = ingredient.name
    like = _LIKE_A_GLYCOL_ETHER.search(name) and not _OF_ANOTHER_GLYCOL.search(name)
    return bool(like) and not classify(ingredient.cas).name


def may_be_glycol_ether(ingredient: Ingredient) -> bool:
    """Its name says so, its number is on no list, and nobody has said whether it is a HAP."""
    return ingredient.hap is None and ingredient.wt_pct > 0 and _named_like_glycol_ether(ingredient)


def listed() -> list[Chemical]:
    """Every HAP, HAP class and exempt compound that the product knows, by name."""
    classes = [chemical for chemical in federal_haps() if not chemical.cas]
    numbered = [chemical for chemical in _by_cas().values() if chemical.hap or chemical.exempt]
    return sorted([*numbered, *classes], key=lambda chemical: chemical.name.lstrip("0123456789,'-").casefold())
