"""A maker that no label names and that has no "Inc." after it: the head of an address, or the owner of a web site."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from readers.datasheets.pages import Line, place_of
from readers.datasheets.sheet import Proposal

_STREET = re.compile(r"\d+ .*\b(?:st|street|rd|road|ave|avenue|blvd|dr|drive|pkwy|parkway|way)\b|p\.? ?o\.? box", re.I)
_A_NAME = re.compile(r"[A-Z][A-Za-z.'-]*(?: (?:&|[A-Z][A-Za-z.'-]*)){0,4}")
_NO_MAKER = re.compile(
    r"^an? |sheet|section|identif|address|emergency|headquarters|office|manufactur|supplier|chemtre|chemtel|infotrac",
    re.IGNORECASE,
)
_SITE = re.compile(r"(?<![\w@.-])(?:www\.)?([a-z-]{3,})\.(?:com|net|co|ca)\b", re.IGNORECASE)
_TOP_LINES = 25


def unlabeled_makers(lines: Sequence[Line]) -> Iterator[Proposal]:
    yield from sorted(_owners_of_sites(lines), key=lambda each: bool(each.doubt))
    top = lines[:_TOP_LINES]
    for line, below in pairwise(top):
        for cell in line.cells:
            heads = any(abs(other.left - cell.left) < 2 and _STREET.match(other.text) for other in below.cells)
            if heads and _A_NAME.fullmatch(cell.text) and not _NO_MAKER.search(cell.text):
                yield Proposal("", cell.text, line.page, line.text, place_of([cell]))


def _owners_of_sites(lines: Sequence[Line]) -> Iterator[Proposal]:
    """The words of the sheet that spell its web address. Only a site in the letterhead is surely the maker's."""
    for site in dict.fromkeys(found.lower() for line in lines for found in _SITE.findall(line.text)):
        letters = re.sub(r"-|(?:llc|inc|corp|usa)$", "", site)
        spelled = re.compile(r"(?<![\w.@/])(?=[A-Z])(?i:" + r"[ .&-]{0,3}".join(letters) + r")[A-Za-z]*(?: & \w+)?")
        named = ((line, cell, found) for line in lines for cell in line.cells if (found := spelled.search(cell.text)))
        for line, cell, found in islice(named, 0 if _NO_MAKER.search(site) else 1):
            doubt = "" if _is_near_an_address(lines, site) else "No label says that this is the maker."
            yield Proposal("", found[0], line.page, line.text, place_of([cell.part(*found.span())]), doubt)


def _is_near_an_address(lines: Sequence[Line], site: str) -> bool:
    """Or at the head or foot, and on the first page. The last page may name a firm that only wrote the sheet."""
    for row, line in enumerate(lines):
        near = lines[max(row - 4, 0) : row + 5]
        at_an_edge = len(near) < 9 or any(other.page != line.page for other in near)
        is_placed = at_an_edge or any(_STREET.match(other.text) for other in near)
        if line.page == lines[0].page and is_placed and f"{site}." in line.text.lower():
            return True
    return False
