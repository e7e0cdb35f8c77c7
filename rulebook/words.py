"""The keywords of the record set, each with its label, how names and keywords are matched, and a list in words."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache


@lru_cache(maxsize=8192)
def name_key(name: str) -> str:
    """Names match whatever their letter case and outer spaces."""
    return unicodedata.normalize("NFC", name.strip()).casefold()


@lru_cache(maxsize=8192)
def keyword_key(word: str) -> str:
    """Keywords and categories also match whatever their punctuation."""
    return re.sub(r"[\W_]+", "", word.casefold())


def in_a_list(names: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


CURES = {"baked": "Baked", "air-dried": "Air dried"}
COATING_METHODS = {
    "hvlp": "HVLP spray",
    "electrostatic": "Electrostatic",
    "airless": "Airless spray",
    "air-assisted-airless": "Air-assisted airless spray",
    "flow": "Flow coating",
    "roller": "Roller",
    "dip": "Dip",
    "ink-jet": "Ink jet",
    "hand": "By hand",
    "airbrush": "Airbrush",
    "approved-equivalent": "Approved equivalent of HVLP",
    "conventional-spray": "Conventional spray",
}
RESIN_METHODS = {
    "atomized": "Atomized",
    "atomized-bag-rollout": "Atomized, vacuum bagged with roll-out",
    "atomized-bag": "Atomized, vacuum bagged without roll-out",
    "nonatomized": "Nonatomized",
    "nonatomized-bag-rollout": "Nonatomized, vacuum bagged with roll-out",
    "nonatomized-bag": "Nonatomized, vacuum bagged without roll-out",
    "closed-molding": "Closed molding",
}
PERIODS = {"month": "Calendar month", "rolling-30-days": "Rolling 30 days", "day": "Day"}
KINDS = {
    "coating": "Coating",
    "thinner": "Thinner",
    "hardener": "Hardener or catalyst",
    "adhesive": "Adhesive",
    "resin": "Resin",
    "gel-coat": "Gel coat",
    "filler": "Filler",
    "cleaner": "Cleaner",
}
SOURCES = {"manufacturer": "Manufacturer's data", "test": "Laboratory test", "inspection": "Inspector's test"}
BASES = {"volume": "By volume", "weight": "By weight"}
COMMON_PURPOSES = {"production": "Production", "cleaning": "Cleaning", "waste": "Waste or returned"}
COVERS = {"day": "That day", "month": "The whole month, spread by area coated"}
UNITS = {
    "gal": "gal",
    "qt": "qt",
    "pt": "pt",
    "fl oz": "fl oz",
    "L": "L",
    "mL": "mL",
    "lb": "lb",
    "kg": "kg",
    "g": "g",
    "ton": "ton (2,000 lb)",
    "tonne": "tonne",
}
ROUNDINGS = {"exact": "Compare exact values", "to-limit": "Round to the limit's decimals first"}
AEROSPACE_BASES = {"voc": "VOC", "hap": "Organic HAP"}
TOTAL_UNITS = {"lb": "lb", "ton": "ton (2,000 lb)", "gal": "gal"}
COMMON_APPROVALS = {
    "averaging": "Approval of averaging",
    "manufacturer-data": "Acceptance of the manufacturer's data",
    "rule-applies": "The rule applies, by the permit or by earlier emissions",
}
DEVICE_TYPES = {
    "thermal": "Thermal oxidizer",
    "catalytic": "Catalytic oxidizer",
    "carbon": "Carbon adsorber",
    "other": "Other",
}
