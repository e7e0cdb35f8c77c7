"""Unpivoting a row that holds several products: paint, catalyst and reducer, each with its amount and its figures."""

import re
from collections import Counter

from readers.headings import BALANCE, Headings
from readers.layouts.layout import Layout, Part
from readers.meanings import Meaning
from readers.product_kinds import kind_of_type
from rulebook.words import name_key

_COMPONENT = re.compile(
    r"\b(paint|coating|base|top ?coat|primer|resin|gel ?coat|(?:part|comp(?:onent)?\.?) [a-c1-4]|catalyst"
    r"|cat|hardener|activator"
    r"|converter|mekp|thinner|reducer|additive|accelerator|retarder|(?:clean[- ]?up|cleaning|purge) "
    r"solvent|solvent|cleaner"
    r"|clean[- ]?up|gun wash|(?:product|material|item) #?\d)\b\.?",
    re.IGNORECASE,
)
_OF_THE_ROW = {"date", "line", "month", "year", "movement", "shift", "batch", "job", "note", "entered_by"}
_AMOUNTS = {"amount", *BALANCE}


def split(layout: Layout, headings: Headings) -> None:
    """Gives the layout a part for each product of a row, if it has several."""
    places = [place for place in layout.open_places if place not in layout.answers and layout.headings[place]]
    columns = {place: _column(layout, place, headings) for place in places}
    anchors = [place for place, (_, meaning) in columns.items() if meaning and meaning.columns == ("material",)]
    if len(anchors) < 2:
        return
    own = {at: (label, m) for at, (label, m) in columns.items() if m and m.columns[0] not in _OF_THE_ROW}
    times = Counter(meaning.columns for _, meaning in own.values())
    parts = {anchor: Part(places={"material": [anchor]}) for anchor in anchors}
    for place, (label, meaning) in own.items():
        name = meaning.columns[0]
        is_shared = headings.is_log and name not in _AMOUNTS and times[meaning.columns] == 1
        if place in parts or len(meaning.columns) > 1 or (is_shared and not (name == "unit" and _is_inner(place, own))):
            continue
        labelled = [anchor for anchor in anchors if label and columns[anchor][0] == label]
        anchor = labelled[-1] if labelled else _nearest(place, anchors, own)
        if name == "chemical" or name not in parts[anchor].places:
            parts[anchor].places.setdefault(name, []).append(place)
    whole = {
        at: part
        for at, part in parts.items()
        if (part.places.keys() & _AMOUNTS if headings.is_log else len(part.places) > 1)
    }
    if len(whole) < 2:
        return
    for anchor, part in (
        whole if headings.is_log else {a: p for a, p in parts.items() if a in whole or columns[a][0]}
    ).items():
        kind = kind_of_type(re.sub(r"^cat$", "catalyst", columns[anchor][0]).replace("solvent", "thinner"))
        if headings.is_product_list and kind and not re.search(r" or |/", " ".join(layout.stacks[anchor])):
            part.stated["kind"] = kind
        layout.parts.append(part)
        layout.meanings |= {at: own[at][1] for ats in part.places.values() for at in ats}
        layout.units |= {at: own[at][1].unit for ats in part.places.values() for at in ats}
    layout.meanings |= {at: meaning for at, (_, meaning) in own.items() if len(meaning.columns) > 1}
    layout.is_mixed = True


def _column(layout: Layout, place: int, headings: Headings) -> tuple[str, Meaning | None]:
    """The component that a column's texts name, and what the column holds of it."""
    stack, heading = layout.stacks[place], layout.headings[place]
    named = next((found for text in reversed(stack) if (found := _COMPONENT.search(text))), None)
    if len(stack) > 1 and (in_group := _COMPONENT.search(stack[0])):
        named = in_group
    if not named:
        return "", layout.meanings.get(place)
    label = re.sub(r"^(clean.*|purge.*|gun wash)", "cleaner", named[1].lower())
    rest = " ".join(stack[1:]) if len(stack) > 1 and named.string == stack[0] else heading
    rest = re.sub(rf"(?i)^{re.escape(named[0])}(?!\w)| {re.escape(named[0])}(?!\w)", " ", rest).strip(" ,:-")
    if re.fullmatch(r"(?i)(name|no\.?|number|code|id|used|#)?", rest):
        known = headings.names.get("material", {})
        is_name = layout.holds_words(place) or any(name_key(text) in known for text in layout.column(place))
        is_name |= not layout.column(place) and rest.lower() != "used"
        return label, Meaning(("material",)) if is_name else Meaning(("amount",)) if headings.is_log else None
    return label, headings.meaning(rest) or layout.meanings.get(place)


def _is_inner(place: int, own: dict[int, tuple[str, Meaning]]) -> bool:
    """Whether a lone column of units is labelled as one component's."""
    return bool(own[place][0]) and own[place][0] != own[min(own)][0] and place < max(own)


def _nearest(place: int, anchors: list[int], own: dict[int, tuple[str, Meaning]]) -> int:
    """A column follows its product's name, unless the row's first amount comes before the first name."""
    leads = any(at < anchors[0] and meaning.columns == ("amount",) for at, (_, meaning) in own.items())
    if leads and own[place][1].columns[0] in ("amount", "unit"):
        return next((anchor for anchor in anchors if anchor > place), anchors[-1])
    return next((anchor for anchor in reversed(anchors) if anchor < place), anchors[0])
