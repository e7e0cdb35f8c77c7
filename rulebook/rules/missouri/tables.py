"""The rule's limits, thresholds and exemptions, and which limit a use falls under."""

import datetime as dt
from collections.abc import Sequence
from pathlib import Path

from rulebook.chemistry.amounts import Unknown, unknown
from rulebook.engine.exemptions import read_exemptions
from rulebook.engine.limits import Limit, LimitTable, category_key, read_limits, read_thresholds, ways_to_split
from rulebook.engine.plant import Plant
from rulebook.engine.sums import Pool
from rulebook.records import OwnLimit
from rulebook.words import CURES

KEY = "mo-5.330"
AMENDED = dt.date(2012, 3, 1)

_HERE = Path(__file__).parent
TABLE = LimitTable(KEY, read_limits(_HERE / "limits.csv"))
THRESHOLDS = read_thresholds(_HERE / "thresholds.csv")
EXEMPTIONS = read_exemptions(_HERE / "exemptions.csv")

SECTORS = {
    "large-appliances": "Large appliances",
    "metal-furniture": "Metal furniture",
    "auto-assembly": "Automobile and light truck assembly",
    "paper-film-foil": "Paper, film and foil",
    "magnet-wire": "Magnet wire",
    "coil": "Coil",
    "cans": "Cans",
    "vinyl-fabric": "Vinyl and fabric",
    "flat-wood": "Flat wood paneling",
    "metal-parts": "Metal parts",
    "plastic-parts": "Plastic parts",
    "automotive-plastic-parts": "Automotive plastic parts",
    "business-machine-parts": "Business machine parts",
    "pleasure-craft": "Pleasure craft",
    "motor-vehicle-materials": "Motor vehicle materials",
    "adhesives": "Industrial adhesives",
}
# The subsection of (3) that covers each sector.
SUBSECTIONS = dict(zip(SECTORS, "ABCDEFGHIJJJJJJK", strict=True))
OPTION_NAMES = {
    "content": "Content limits",
    "content-and-control": "Content and a control device",
    "control": "Control device",
}
_FEWER_OPTIONS = {"auto-assembly": ("content",), "paper-film-foil": ("content", "control")}
OPTIONS = {sector: {key: OPTION_NAMES[key] for key in _FEWER_OPTIONS.get(sector, OPTION_NAMES)} for sector in SECTORS}
_EQUIPMENT = ("electrostatic", "hvlp", "flow", "roller", "dip", "airless", "air-assisted-airless", "ink-jet")


def listed_equipment(sector: str, day: dt.date) -> tuple[str, ...]:
    """Paragraph 4 of (3)(A), (B), (J) and (K). Empty where the rule does not limit the equipment."""
    if day < AMENDED or SUBSECTIONS.get(sector) not in ("A", "B", "J", "K"):
        return ()
    return (*_EQUIPMENT, "approved-equivalent", *(("hand",) if sector == "adhesives" else ()))


def unregulated(plant: Plant, sector: str, day: dt.date) -> bool:
    """Flat wood and adhesives had no limit before the amendment, and so fell under (1)(D)14."""
    return sector in ("flat-wood", "adhesives") and day < AMENDED and not TABLE.own(plant.own_limits, sector, day)


def limit_for(own: Sequence[OwnLimit], sector: str, category: str, cure: str, day: dt.date) -> Limit | Unknown:
    if sector not in SECTORS:
        return unknown("Give the sector on the entry, its material or its line.")
    found = TABLE.find(own, sector, category, cure, day)
    if isinstance(found, Limit) or sector != "adhesives":
        return found
    for names in ways_to_split(category):
        named = [TABLE.find(own, sector, name, cure, day) for name in names]
        limits = [limit for limit in named if isinstance(limit, Limit)]
        if limits and len(limits) == len(named):
            return _adhesive_limit(limits)
    return found


def _adhesive_limit(limits: list[Limit]) -> Limit | Unknown:
    """(3)(K)2.B: a specialty process's limit beats a substrate's, and between substrates the highest holds."""
    processes = {limit for limit in limits if limit.key != "substrate"}
    if len(processes) > 1:
        return unknown("Name one specialty process for the adhesive, not several.")
    return processes.pop() if processes else max(limits, key=lambda limit: (limit.limit, limit.category))


def pool_for(check: str, window: str, line: str, sector: str, category: str, cure: str = "", limit: str = "") -> Pool:
    kind = ", ".join(filter(None, (category, CURES.get(cure, "").lower())))
    group = ": ".join(filter(None, (SECTORS.get(sector, "No sector"), kind)))
    return Pool(check, KEY, window, line, group, limit, topic=f"{sector}/{category_key(category)}/{cure}")
