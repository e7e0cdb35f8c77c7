"""The sections of a safety data sheet, found by their headings."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rapidfuzz import fuzz

from readers.datasheets.pages import Line

COMPOSITION, FIRST_AID, REGULATIONS, OTHER = "composition", "first aid", "regulations", "other"

_NUMBER = re.compile(r"\W*(?P<word>(?:section|part)\W*)?(?P<number>\d\d?(?:\.\d)?|[ivx]+)\b\W*", re.IGNORECASE)
# How each title begins. A scanner's "Cornposition" is near enough.
_TITLES = {
    COMPOSITION: (
        "composition",
        "chemical composition",
        "product composition",
        "hazardous ingredients",
        "hazardous components",
        "information on ingredients",
    ),
    FIRST_AID: ("first aid", "emergency and first aid"),
    REGULATIONS: ("regulatory information",),
    OTHER: (
        "hazards identification",
        "physical data",
        "physical and chemical",
        "physical chemical char",
        "fire fighting measures",
        "fire and explosion",
        "exposure controls",
        "health hazard data",
        "toxicological information",
        "other information",
    ),
}
_LISTS_INGREDIENTS = re.compile(r"\b(?:ingredients?|components|composition)\b", re.IGNORECASE)
_ONLY_THAT = re.compile(r"(?:volatile )?(?:ingredients|components)", re.IGNORECASE)
_ALIKE, _LONGEST_TITLE = 85, 75


class Section(NamedTuple):
    kind: str
    lines: list[Line]


def sections_of(lines: Sequence[Line]) -> list[Section]:
    """A heading that comes again on the next page goes on with its section."""
    sections = [Section(OTHER, [])]
    kinds = [_heads(line) for line in lines]
    numbered = {kind for kind, line in zip(kinds, lines, strict=True) if _NUMBER.match(line.text)} - {OTHER}
    for kind, line in zip(kinds, lines, strict=True):
        if kind in numbered and not _NUMBER.match(line.text):
            kind = ""  # it heads a table of exposure limits, or a paragraph
        if kind and kind != sections[-1].kind:
            sections.append(Section(kind, []))
        sections[-1].lines.append(line)
    return sections


def _heads(line: Line) -> str:
    numbered = _NUMBER.match(line.text)
    rest = line.text[numbered.end() :] if numbered else line.text
    title = " ".join(re.findall(r"[a-z]+", rest.split("  ")[0].lower()))
    if len(title) > _LONGEST_TITLE or re.search(r"\d-\d\d-\d", rest) or rest.lstrip()[:1].islower():
        return ""
    for kind, titles in _TITLES.items():
        if any(fuzz.ratio(title[: len(known) + 1], known) >= _ALIKE for known in titles if title[:1] == known[0]):
            return kind
    if (numbered and _LISTS_INGREDIENTS.search(title) and title.count(" ") < 6) or _ONLY_THAT.fullmatch(
        rest.strip(": ")
    ):
        return COMPOSITION
    is_section = numbered and numbered["word"] and "section" in numbered["word"].lower() and len(numbered["number"]) < 5
    # "Section 313" and "Section 8 for limits" are references, and a bare "Section II" may be the ingredients.
    return OTHER if is_section and numbered and numbered["number"].lower() not in ("2", "3", "ii") else ""
