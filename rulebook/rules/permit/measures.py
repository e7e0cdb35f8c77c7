"""What a condition measures: a keyword, a chemical's CAS number, or a sum such as "voc + 67-64-1"."""

from collections.abc import Mapping
from functools import lru_cache

from rulebook.chemistry.chemicals import classify, normalize_cas
from rulebook.words import keyword_key

_ADDABLE = ("voc", "hap", "monomer")


@lru_cache(maxsize=1024)
def terms_of(measure: str) -> tuple[str, ...]:
    """Its keywords, and then its CAS numbers, so that the order in which a sum was typed does not matter."""
    terms = {normalize_cas(term) or term.strip() for term in measure.split("+")}
    return tuple(sorted(terms, key=lambda term: (is_chemical(term), term)))


def spelled(measure: str) -> str:
    return " + ".join(terms_of(measure))


def is_chemical(term: str) -> bool:
    return term[:1].isdigit()


def read_measure(typed: str, keywords: Mapping[str, str]) -> str:
    """The measure as it is stored. Raises ValueError with what is wrong."""
    by_key = {keyword_key(keyword): keyword for keyword in keywords}
    terms = []
    for text in typed.split("+"):
        if not (term := by_key.get(keyword_key(text)) or normalize_cas(text)):
            choices = ", ".join(keywords)
            raise ValueError(f"“{text.strip()}” is not one of: {choices}, or a CAS number with the right check digit.")
        terms.append(term)
    if len(terms) > 1 and (alone := [term for term in terms if term not in _ADDABLE and not is_chemical(term)]):
        raise ValueError(f"“{alone[0]}” cannot be part of a sum. Add up VOC, HAP or chemicals, as in “voc + 67-64-1”.")
    return spelled("+".join(terms))


def measure_label(measure: str, keywords: Mapping[str, str]) -> str:
    return " plus ".join(keywords.get(term) or f"{classify(term).name} {term}".strip() for term in terms_of(measure))
