"""What the headings above a figure, and the footnotes below it, say that it is a figure of."""

import re
from collections.abc import Iterator, Sequence

from readers.datasheets.pages import Line

MIXED, CURED, EUROPEAN, REGULATORY_LIST, INGREDIENT = "mixed", "cured", "european", "regulatory list", "ingredient"

EUROPE = re.compile(r"\b(?:EU|EC|SED)\b|(?i:directive|european|swiss)|VOC-CH")
_HEADINGS = {
    MIXED: r"\brt[su]\b|ready.to.spray|(?:for|of) (?:the )?mixed|^(?:as )?mixed\W*$",
    CURED: r"cured (?:\w+ )?(?:cast|resin|propert|film|lamin)|(?:casting|laminate|mechanical) propert|clear cast",
    EUROPEAN: r"(?:voc|volatile organic).*(?:\beu\b|directive)",
    REGULATORY_LIST: r"\bsara\b|de minimis|reportable quantit|right.to.know",
    INGREDIENT: r"^cas\b",
}
# Each of these starts afresh, so that no heading further up holds.
_ENDS = re.compile(
    r"^(?:section\W*)?\d\d?\W+[a-z]{3}.{0,60}$"
    r"|liquid (?:\w+ )?propert|uncured|^as (?:supplied|packaged)\W*$|u\.s\. epa",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(r"([*†‡]+).*\b(?:mixed|activated|cataly[sz]ed)\b", re.IGNORECASE)
_ALL_MIXED = re.compile(
    r"\b(?:figures?|data|values?|properties|results)\b.{0,50}"
    r"\b(?:for|of|on|to) (?:the )?(?:mixed|blended|cataly[sz]ed)\b",
    re.IGNORECASE,
)
_LINES_UP, _LONGEST_HEADING = 14, 80


def surroundings_of(lines: Sequence[Line], row: int) -> frozenset[str]:
    line = lines[row]
    found = {name for text in _above(lines, row) for name, words in _HEADINGS.items() if re.search(words, text, re.I)}
    if any(re.match(_HEADINGS[INGREDIENT], cell.text, re.IGNORECASE) for cell in line.cells):
        found.add(INGREDIENT)
    for mark in re.findall(r"[*†‡]+", line.text):
        notes = (_FOOTNOTE.match(other.text) for other in lines[row + 1 :] if other.page == line.page)
        if any(note and note[1] == mark for note in notes):
            found.add(MIXED)
    if any(_ALL_MIXED.search(other.text) for other in _below(lines, row)):
        found.add(MIXED)
    return frozenset(found)


def _below(lines: Sequence[Line], row: int) -> Iterator[Line]:
    """A sentence under a table speaks for all of it."""
    for line in lines[row + 1 : row + _LINES_UP]:
        if line.page != lines[row].page or _ENDS.search(line.text):
            return
        if line.text.endswith(".") or len(line.text) > _LONGEST_HEADING:
            yield line


def _above(lines: Sequence[Line], row: int) -> Iterator[str]:
    """Short texts, nearest first. One with a figure of its own heads nothing."""
    for line in reversed(lines[max(0, row - _LINES_UP) : row]):
        if line.page != lines[row].page or _ENDS.search(line.text):
            return
        if not re.search(r"\d ?(?:%|lb|g/)", line.text):
            yield from (cell.text for cell in line.cells if len(cell.text) <= _LONGEST_HEADING)
