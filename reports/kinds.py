"""The kinds of report."""

from typing import NamedTuple

from rulebook.engine.plant import Plant


class Kind(NamedTuple):
    key: str
    title: str
    help: str
    rule: str = ""  # it holds only this rule's results; blank for all
    emissions: bool = False


SEMIANNUAL = Kind(
    "semiannual",
    "Semiannual compliance report",
    "Each limit and its results, with every deviation, excursion and gap, for the responsible official to sign.",
)
MISSOURI = Kind(
    "missouri",
    "Missouri coating and control records",
    "What 10 CSR 10-5.330(4)(A) and (4)(C) list: coatings, daily volumes and averages, cleaning, tests and devices.",
    "mo-5.330",
    emissions=True,
)
NORTH_CAROLINA = Kind(
    "north-carolina",
    "North Carolina 12-month demonstration",
    "The monthly demonstration under 15A NCAC 02D .0963, with filled resins, cleaners and covers.",
    "nc-0963",
)
AEROSPACE = Kind(
    "aerospace",
    "Aerospace monthly averages",
    "The volume-weighted averages of 40 CFR 63.750(f), coating by coating.",
    "us-63-gg",
)
EMISSIONS = Kind(
    "emissions",
    "VOC and HAP emissions",
    "Each year's emissions by line and chemical, cleaning included, with the permit's limits.",
    "permit",
    emissions=True,
)
KINDS = {kind.key: kind for kind in (SEMIANNUAL, MISSOURI, NORTH_CAROLINA, AEROSPACE, EMISSIONS)}
TITLES = {key: kind.title for key, kind in KINDS.items()}


def kinds_for(plant: Plant) -> list[Kind]:
    """A rule's own records are offered where some line has been under that rule."""
    rules = {"", "permit", *(line.rule for line in plant.lines)}
    return [kind for kind in KINDS.values() if kind.rule in rules]
