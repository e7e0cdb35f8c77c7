"""Keywords, yes and no, and the nearest known name."""

from collections.abc import Iterable, Mapping

from rapidfuzz import fuzz, process, utils

from readers.problems import Unreadable, quoted
from rulebook.rules.registry import RULEBOOK
from rulebook.words import keyword_key

# Other words for a keyword. Each counts only in a column that has that keyword among its choices.
_OTHER_WORDS = {
    "coating": "paint, primer, topcoat, enamel, basecoat, clearcoat, clear, sealer, stain, lacquer",
    "thinner": "reducer, diluent",
    "hardener": "catalyst, activator, curing agent",
    "adhesive": "glue",
    "cleaner": "cleaning solvent, cleanup solvent",
    "manufacturer": "maker, supplier, vendor, sds, msds, tds, data sheet",
    "test": "lab, laboratory, lab test",
    "baked": "bake, oven",
    "air-dried": "air dry, air",
    "hvlp": "hvlv",
    "hand": "brush, hand applied",
    "conventional-spray": "conventional, air spray",
    "cleaning": "cleanup, purge",
    "waste": "returned, return",
    "volume": "vol",
    "weight": "wt, mass",
    "day": "daily",
    "month": "monthly",
    "rolling-12-months": "12 month rolling, rolling 12 month, 12 month rolling total, 12 month rolling sum",
    "operating": "running, run, operation",
    "thermal": "rto",
}
_YES = {"yes", "y", "true", "t", "1", "1.0", "x", "✓", "✔", "pass", "passed"}
_NO = {"no", "n", "false", "f", "0", "0.0", "fail", "failed"}


def _other_words(word: str) -> list[str]:
    if rule := RULEBOOK.get(word):
        return [rule.citation, *rule.also]
    return _OTHER_WORDS.get(word, word).split(",")


def read_keyword(text: str, choices: Mapping[str, str]) -> str:
    """The keyword that the text spells, by itself, by its label or by a usual other word."""
    key = keyword_key(text)
    for spellings in (
        {keyword_key(word): word for word in choices},
        {keyword_key(label): word for word, label in choices.items()},
        {keyword_key(other): word for word in choices for other in _other_words(word)},
    ):
        if key in spellings:
            return spellings[key]
    raise Unreadable(f"{quoted(text)} is not one of: {', '.join(word for word in choices if word)}")


def read_yes_no(text: str) -> bool:
    word = text.strip().casefold()
    if word not in _YES | _NO:
        raise Unreadable(f"{quoted(text)} is neither yes nor no")
    return word in _YES


def closest(name: str, known: Iterable[str], *, limit: int = 3) -> list[str]:
    """The known names most like this one, best first. They are only ever offered, never taken."""
    found = process.extract(name, list(known), scorer=fuzz.WRatio, processor=utils.default_process, limit=limit)
    return [match for match, score, _ in found if score >= 40]
