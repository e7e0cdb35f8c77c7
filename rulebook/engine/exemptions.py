"""Exemptions as data: each with its keyword, sectors, the one thing that it waives, and its conditions."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from rulebook.words import keyword_key


@dataclass(frozen=True, kw_only=True)
class Exemption:
    keyword: str
    label: str
    sectors: tuple[str, ...]  # empty for all
    waives: str  # "limit", "equipment" or "both"
    condition: str  # the key of what the product checks, if anything
    terms: str  # the conditions in words
    cap: str  # the key of its threshold, if it has one
    citation: str
    also: tuple[str, ...]

    def open_to(self, sector: str) -> bool:
        return not self.sectors or sector in self.sectors


def read_exemptions(path: Path) -> tuple[Exemption, ...]:
    with path.open(encoding="utf-8", newline="") as file:
        return tuple(
            Exemption(
                keyword=row["keyword"],
                label=row["label"],
                sectors=tuple(row["sectors"].split()),
                waives=row["waives"],
                condition=row["condition"],
                terms=row["terms"],
                cap=row["cap"],
                citation=row["citation"],
                also=tuple(row["also"].split()),
            )
            for row in csv.DictReader(file)
        )


def find_exemption(exemptions: Sequence[Exemption], claim: str, sector: str = "") -> Exemption | None:
    key = keyword_key(claim).removesuffix("coatings").removesuffix("coating")
    for exemption in exemptions:
        if exemption.open_to(sector) and key in map(keyword_key, (exemption.keyword, *exemption.also)):
            return exemption
    return None


def refused(material: str, claim: str, reason: str = "the rule has no such exemption for it") -> str:
    return f"{material} counts as ordinary usage in spite of its “{claim}” claim: {reason}."
