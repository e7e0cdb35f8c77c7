"""The HAP limits of 40 CFR 63 subparts MMMM and PPPP, which a facility can take as conditions of its permit."""

import csv
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import NamedTuple

SUBPARTS = {"MMMM": "miscellaneous metal parts", "PPPP": "plastic parts"}
SCOPE = (
    "This is the subpart's emission-rate option without add-on controls. Every HAP is counted however small its share, "
    "which can only overstate. The compliant-material option and the option with add-on controls are not covered."
)


class FederalLimit(NamedTuple):
    subpart: str
    subcategory: str
    source: str  # "new" or "existing"
    limit: Decimal
    per: str
    citation: str


@cache
def federal_limits() -> tuple[FederalLimit, ...]:
    with (Path(__file__).parent / "data" / "federal-hap-limits.csv").open(encoding="utf-8", newline="") as file:
        return tuple(FederalLimit(**row | {"limit": Decimal(row["limit"])}) for row in csv.DictReader(file))  # type: ignore[arg-type]
