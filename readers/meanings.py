"""What a heading means, and taking a heading apart."""

import re
from typing import NamedTuple

from readers.chemical_names import NamedChemical, hap_called

UNSTORED = "-"  # among a heading's meanings: something for which the table has no column
CHEMICAL = "chemical"
TOTAL_HAP = hap_called("Unspecified HAP")

BRACKETED = re.compile(r"[(\[]([^)\]]*)[)\]]?")
LB_PER_GALLON = re.compile(r"\b(?:lbs?|pounds)\.? ?(?:of )?(voc)? ?(?:/|per) ?gal(?:lon)?\b\.?|\b(g ?/ ?l)\b", re.I)


class Meaning(NamedTuple):
    """With several columns, the heading could mean any of them and someone has to say which."""

    columns: tuple[str, ...]
    unit: str = ""
    exact: bool = False  # spelled as the record set does
    guessed: bool = False  # by its words, and so it gives way to a heading that is known
    is_end: bool = False  # the low or the high end of a range
    chemical: NamedChemical | None = None


def words_of(text: str) -> list[str]:
    spelled = re.sub(r"\bnon[- ]", "non", text.lower()).replace("%", " pct ").replace("#", " no ")
    return re.findall(r"[^\W_]+", spelled)


def name_and_unit(text: str) -> list[tuple[str, str]]:
    """Each way to see a heading as a name and a unit, the longest units first."""
    words = re.sub(r"[()\[\],_]", " ", text.replace("%", " % ")).split()
    splits = [(text.replace(found[0], " "), found[1].strip()) for found in BRACKETED.finditer(text)]
    for size in range(min(len(words), 4), 0, -1):
        before, after = words[:-size], words[size:]
        splits.append((" ".join(before[:-1] if before[-1:] == ["in"] else before), " ".join(words[-size:])))
        splits.append((" ".join(after), " ".join(words[:size])))
    return splits
