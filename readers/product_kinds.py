"""What kind of product a plant's own words mean: `Top coat`, `Gun wash`, `Pigmented gel coat`."""

import re

from rulebook import catalog

_CLEANER = r"clean\w*|\w*wash\b|\w*flush\w*|purge|degreas\w+|wipe\b|stripper"
_THINNER = r"thinn(?:er|ing)s?|reduc(?:er|ing)s?|diluents?|retarders?"
_HARDENER = r"hard[ea]?ners?|catalysts?|activators?|converters?|curing agents?|cross-?linkers?|mekp|initiators?|part b"
_COATING = (
    r"\w*coat(?:ing)?s?|paints?|primers?|surfacers?|enamels?|sealers?|stains?|lacquers?|varnish\w*|finish\w*|glazes?"
    r"|toners?|undercoaters?|inks?"
)
# The first that fits decides: a wash primer is a coating, a primer reducer a thinner, and a wash thinner a cleaner.
_KINDS = {
    "gel-coat": r"gel[ -]?coats?",
    "coating": r"wash[ -]?(?:primer|coat)s?",
    "cleaner": _CLEANER,
    "thinner": _THINNER,
    "hardener": _HARDENER,
}
_ONLY_AS_A_TYPE = {
    "adhesive": r"adhesives?|glues?",
    "coating": rf"{_COATING}|base|colou?r|clear|part a",
    "resin": r"resins?",
    "filler": r"fillers?",
}
_CHEMISTRY = re.compile(r"\b(epoxy|(poly)?urethane|alkyd|acrylic|latex|water-?borne|powder)\b")


def _first(kinds: dict[str, str], text: str) -> str:
    return next((kind for kind, words in kinds.items() if re.search(rf"\b(?:{words})\b", text.lower())), "")


def kind_of_type(text: str) -> str:
    """The kind that a cell under “Type” means, or "". `Solvent` alone could be a thinner or a cleaner."""
    if re.search(rf"\b(?:{_THINNER})\b ?(?:/|&|and|or) ?(?:{_CLEANER})|clean\w* ?(?:/|&|and|or) ?thin", text.lower()):
        return ""
    return (
        _first(_KINDS, text) or _first(_ONLY_AS_A_TYPE, text) or ("coating" if _CHEMISTRY.search(text.lower()) else "")
    )


def kind_of_name(name: str) -> str:
    """The kind that a product's name shows, where that is not a coating: `Reducer 7`, `Gun Wash`. Otherwise ""."""
    kind = _first(_KINDS, name)
    if kind == "cleaner" and re.search(rf"\b(?:{_COATING})\b", name.lower()) and "clean" not in name.lower():
        return ""  # “Whitewash Stain”
    return "" if kind == "coating" else kind


def category_of_type(text: str) -> str:
    """A type such as `Tooling gel coat` is a rule's category as well as a kind. Otherwise ""."""
    if kind_of_type(text) not in ("resin", "gel-coat"):
        return ""
    words = _words(text)
    named = (category for rule in catalog.RULE_NAMES for category in catalog.categories(rule))
    return next((category for category in named if _words(category) == words), "")


def _words(text: str) -> set[str]:
    return set(re.findall(r"[a-z]+", re.sub(r"gel[ -]?coats?", "gelcoat", text.lower())))
