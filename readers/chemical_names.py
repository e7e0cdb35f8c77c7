"""A chemical by the name that a plant gives it, so that nobody has to look up the CAS number of xylene."""

import csv
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from readers.cas import cas_number
from rulebook.chemistry.chemicals import classify, listed
from rulebook.words import keyword_key

CAS_IN_TEXT = re.compile(r"(?<![\d-])\d{2,7}-\d\d-\d(?![\d-])")
_BRACKETED = re.compile(r"[(\[]([^)\]]*)[)\]]")


class NamedChemical(NamedTuple):
    """A listed class of compounds has no number. Its name stands in `cas`, and its ingredient row must say `hap`."""

    cas: str
    name: str
    hap: bool

    @property
    def is_class(self) -> bool:
        return self.cas == self.name and not CAS_IN_TEXT.fullmatch(self.cas)


def hap_called(name: str) -> NamedChemical:
    """A HAP that is known only by this name."""
    return NamedChemical(name, name, True)


@cache
def _by_name() -> dict[str, NamedChemical]:
    found = {}
    for chemical in listed():
        name = chemical.name if chemical.cas else _BRACKETED.sub("", chemical.name).strip()
        named = NamedChemical(chemical.cas or name, name, chemical.hap)
        found[keyword_key(name)] = found[keyword_key(re.sub(r" \([^)]*\)$", "", name))] = named
    with (Path(__file__).parent / "data" / "chemical-names.csv").open(encoding="utf-8", newline="") as file:
        for cas, name, others in list(csv.reader(file))[1:]:
            named = NamedChemical(cas, name, classify(cas).hap) if cas else hap_called(name)
            found |= {keyword_key(each): named for each in (name, *others.split(";")) if each}
    return found


@cache
def _by_number() -> dict[str, NamedChemical]:
    return {chemical.cas: chemical for chemical in _by_name().values()}


def usual_chemicals() -> list[NamedChemical]:
    """Every chemical that is known by name, in the order of the names."""
    return sorted(_by_number().values(), key=lambda chemical: chemical.name.lstrip("0123456789,'-").casefold())


def chemical_named(text: str) -> NamedChemical | None:
    """From `xylol`, `MMA (methyl methacrylate)`, `108-88-3` or `Toluene, CAS 108-88-3`. A valid number decides."""
    written = CAS_IN_TEXT.search(text)
    if written and (number := cas_number(written[0])):
        name = re.sub(r"(?i)\bcas\b\W*(no\b)?|[(\[]\W*[)\]]", "", text.replace(written[0], "")).strip(" ,:#()[]")
        return _by_number().get(number) or NamedChemical(number, classify(number).name or name, classify(number).hap)
    spellings = (text, _BRACKETED.sub("", text), *_BRACKETED.findall(text), *text.split("/"))
    found = [_by_name().get(keyword_key(spelling)) for spelling in spellings]
    distinct = set(filter(None, found))
    return found[0] or (distinct.pop() if len(distinct) == 1 else None)
