"""Which material on record a sheet is of. A person confirms it, and is told when the names only resemble each other."""

import re
from collections.abc import Mapping
from functools import lru_cache
from pathlib import PurePosixPath
from typing import NamedTuple

from rapidfuzz import fuzz

from readers.product_kinds import kind_of_name

_PART = re.compile(r"\b(?:part|pt|comp|component) ?([a-d])\b|\b([ab])$")
_ALIKE, _WORTH_OFFERING, _MOST_OFFERED = 94, 75, 4


class Match(NamedTuple):
    material: str  # blank for a new one
    is_sure: bool
    others: list[str]  # with a like name


def match(name: str, maker: str, file_name: str, makers: Mapping[str, str]) -> Match:
    """`makers` has each material on record, with its maker if that is known."""
    names = [each for each in (_plain(name), _plain(PurePosixPath(file_name).stem)) if each]
    plain = {material: _plain(material) for material in makers}
    scores = {
        material: max((fuzz.token_set_ratio(each, words) + fuzz.ratio(each, words) / 10 for each in names), default=0)
        for material, words in plain.items()
    }
    near = sorted((material for material in makers if scores[material] >= _WORTH_OFFERING), key=scores.__getitem__)
    near.reverse()
    same = [material for material in near if plain[material].replace(" ", "") == _plain(name).replace(" ", "")]
    alike = [material for material in near if _is_alike(plain[material], names) and _agree(maker, makers[material])]
    chosen = next(iter(same), "") or (alike[0] if len(alike) == 1 else "")
    is_sure = len(same) == 1 and _agree(maker, makers[chosen])
    return Match(chosen, is_sure, [material for material in near if material != chosen][:_MOST_OFFERED])


@lru_cache(maxsize=8192)
def _plain(name: str) -> str:
    return " ".join(re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?i)\((?:r|tm)\)|\b(?:m?sds|tds)\b", " ", name).casefold()))


def _agree(maker: str, other: str) -> bool:
    return not (maker and other) or fuzz.partial_ratio(_plain(maker)[:12], _plain(other)[:12]) >= 75


def _is_alike(on_record: str, names: list[str]) -> bool:
    """A plant shortens a name, but another number, another part or a thinner "for" it is another product."""
    words = on_record.split()
    if not names or _part(on_record) != _part(names[0]) or kind_of_name(names[0]) not in ("", kind_of_name(on_record)):
        return False
    for name in names:
        is_shortened = len(words) > 1 and set(words) <= set(name.split())
        numbers, its_numbers = (re.findall(r"\d+", each) for each in (name, on_record))
        if (is_shortened and (its_numbers or not numbers)) or (
            numbers == its_numbers and fuzz.token_sort_ratio(name, on_record) >= _ALIKE
        ):
            return True
    return False


def _part(name: str) -> str:
    found = _PART.search(name)
    return found[1] or found[2] if found else ""
