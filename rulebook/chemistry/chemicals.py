"""CAS numbers, and what federal law makes of each: hazardous air pollutant, exempt compound, or neither."""

import csv
import re
from decimal import Decimal
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from rulebook.records import Ingredient

_DATA = Path(__file__).parent / "data"


class Chemical(NamedTuple):
    """`cas` is blank for a listed class of compounds. `organic` is False only for what is known to be inorganic."""

    cas: str
    name: str = ""
    hap: bool = False
    organic: bool = True
    exempt: bool = False
    density_lb_gal: Decimal | None = None
    monomer: bool = False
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
    for row in _rows("hap-metal-compounds.csv"):
        found[row["cas"]] = Chemical(row["cas"], row["name"], hap=True, organic=False)
    for chemical in exempt_compounds():
        found[chemical.cas] = chemical._replace(hap=chemical.cas in found)
    for row in _rows("monomers.csv"):
        found[row["cas"]] = found.get(row["cas"], Chemical(row["cas"], row["name"]))._replace(monomer=True)
    return found


def classify(cas: str) -> Chemical:
    """What the lists say of a CAS number. One that is on none is neither a HAP nor exempt."""
    number = normalize_cas(cas) or cas.strip()
    return _by_cas().get(number) or Chemical(number)


def classify_ingredient(ingredient: Ingredient) -> Chemical:
    """The same, with whatever the ingredient's own row says in place of the lists."""
    listed = classify(ingredient.cas)
    return listed._replace(
        name=listed.name or ingredient.name or listed.cas,
        hap=listed.hap if ingredient.hap is None else ingredient.hap,
        exempt=listed.exempt if ingredient.exempt is None else ingredient.exempt,
        density_lb_gal=ingredient.density_lb_gal or listed.density_lb_gal,
    )


def listed() -> list[Chemical]:
    """Every HAP, HAP class and exempt compound that the product knows, by name."""
    classes = [chemical for chemical in federal_haps() if not chemical.cas]
    numbered = [chemical for chemical in _by_cas().values() if chemical.hap or chemical.exempt]
    return sorted([*numbered, *classes], key=lambda chemical: chemical.name.lstrip("0123456789,'-").casefold())
