"""Telling a table's totals, notes and calculations from its records. A row that might be a record is one."""

import re
from contextlib import suppress

from readers import totals_and_notes
from readers.block import Block
from readers.cells import NOTHING_USED
from readers.columns import Kind
from readers.problems import Unreadable
from readers.sheets import own_text, shown_text

TOTAL, NOTE, CALCULATION = "a total", "a note", "a calculation from the rows above it"


def what_else(block: Block, cells: list[str]) -> str:
    """What a row is, if it is surely no record."""
    filled = {place: text for place, cell in enumerate(cells) if (text := own_text(cell))}
    if _is_total(block, cells, filled):
        return TOTAL
    first = next(iter(filled.values()))
    if _is_calculation(block, cells, filled):
        return CALCULATION
    has_figures = any(_holds(block, place, cells, Kind.NUMBER, Kind.PERCENT) for place in filled)
    if has_figures or (
        any(map(totals_and_notes.is_unsplit_row, filled.values())) and not totals_and_notes.is_note(first)
    ):
        return ""
    if totals_and_notes.is_note(first) and (len(filled) == 1 or _lacks(block, cells)):
        return NOTE
    if block.setting.headings.is_log:
        others = [p for p in filled if not _holds(block, p, cells, Kind.DATE, Kind.KEYWORD)]
        others = [p for p in others if p not in block.layout.places.get("line", ()) or len(filled) == 1]
        if all(totals_and_notes.says_idle(filled[place]) for place in others):
            return NOTHING_USED
    return NOTE if len(filled) == 1 and _is_lone_note(block, cells, *filled.popitem()) else ""


def _is_lone_note(block: Block, cells: list[str], place: int, text: str) -> bool:
    reader = block.readers.get(place)
    if reader is None or totals_and_notes.is_sentence(text):
        return place not in block.amounts
    if reader.column.name == "line" and _lacks(block, cells):
        return block.setting.headings.is_log
    is_first = place == min(block.readers)
    return _lacks(block, cells) and not reader.is_known(text) and (is_first or not reader.column.required)


def _lacks(block: Block, cells: list[str]) -> bool:
    """Whether a required cell is blank or unreadable."""
    required = block.required
    has_no_amount = block.amounts and not any(own_text(cells[place]) for place in block.amounts)
    return bool(block.layout.across or has_no_amount) or not all(
        _holds(block, place, cells, *Kind) for place in required
    )


def _holds(block: Block, place: int, cells: list[str], *kinds: Kind) -> bool:
    reader = block.readers.get(place)
    with suppress(Unreadable):
        return reader is not None and reader.column.kind in kinds and reader.read(cells[place]) is not None
    return False


def _is_total(block: Block, cells: list[str], filled: dict[int, str]) -> bool:
    required = block.required
    if block.layout.parts and not block.layout.is_mixed or block.layout.has_balance:  # noqa: RUF021
        label = block.readers.get(min(filled))
        is_known = label is not None and label.is_known(filled[min(filled)])
        text = filled[min(filled)]
        has_no_figures = block.layout.taken and not block.layout.taken & filled.keys()
        is_labelled = totals_and_notes.is_total(text) or re.match(r"(?i)sub-? ?total|(grand )?totals? ?[,:(-]", text)
        if (is_labelled or (has_no_figures and totals_and_notes.mentions_total(text))) and not is_known:
            return True
    blanks = sum(not shown_text(cells[place]) for place in required)
    for place, text in filled.items():
        reader = block.readers.get(place)
        if not totals_and_notes.mentions_total(text) or (reader is not None and reader.is_known(text)):
            continue
        if reader is None or (reader.column.kind == Kind.TEXT and not reader.column.required):
            found = blanks >= min(2, len(required)) and totals_and_notes.is_total(text)
        elif reader.column.kind not in (Kind.NAME, Kind.TEXT):
            found = totals_and_notes.is_total(text) or blanks > 0
        elif reader.column.refers_to:
            found = blanks >= 2 or (
                totals_and_notes.is_total(text) and (blanks > 0 or totals_and_notes.is_only_total(text))
            )
        else:
            is_described = any(_holds(block, other, cells, Kind.KEYWORD) for other in filled)
            found = totals_and_notes.is_only_total(text) and (blanks > 0 or (len(required) == 1 and not is_described))
        if found:
            return True
    return False


def _is_calculation(block: Block, cells: list[str], filled: dict[int, str]) -> bool:
    """“VOC emitted (lb)” under the products, with no date of its own and none of a product's figures."""
    place, label = next(iter(filled.items()))
    reader, headings = block.readers.get(place), block.setting.headings
    if not totals_and_notes.is_calculation(label) or (reader is not None and reader.is_known(label)):
        return False
    if headings.is_product_list:
        return not any(_holds(block, at, cells, Kind.NUMBER, Kind.PERCENT, Kind.KEYWORD) for at in filled)
    return headings.is_log and not any(_holds(block, at, cells, Kind.DATE) for at in filled)
