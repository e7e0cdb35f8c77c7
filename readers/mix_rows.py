"""A mix that is written on one row."""

import re
from typing import Any

from readers.amounts import read_ratio
from readers.cells import NOTHING, Cells, LeftOut
from readers.problems import Faults, Unreadable, quoted
from readers.sheets import shown_text


def components(places: dict[str, list[int]], readers: dict[int, Cells], cells: list[str]) -> list[dict[str, Any]]:
    """The rows of a mix that is written on one: its components, and a ratio such as 4:1."""
    if "component" not in places or "parts" not in places:
        return []
    at, ratio = places["component"][0], shown_text(cells[places["parts"][0]])
    if not re.search(r"\d ?(:|\+|to)", ratio) and len(places["component"]) == 1:
        return []
    try:
        parts = read_ratio(ratio)
        names = [name for place in places["component"] if (name := shown_text(cells[place]))]
        names = [name for name in names if name.lower() not in NOTHING or readers[at].is_known(name)]
        for separator in (";", ":", "+", " / ", ",", "/") if len(names) == 1 else ():
            if names[0].count(separator) == len(parts) - 1:
                names = names[0].split(separator)
                break
        if len(names) != len(parts):
            raise Unreadable(f"{quoted(ratio)} has {len(parts)} parts, and the row names {len(names)} components")
        return [{"component": readers[at].read(n), "parts": p} for n, p in zip(names, parts, strict=True)]
    except LeftOut:
        raise
    except Unreadable as fault:
        raise Faults({at if fault.question else places["parts"][0]: fault}) from None
