"""A usage entry with its place on the Usage sheet, and the blends that a day's entries form."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from reports.workbook.contents import Cells, content_of
from reports.workbook.formulas import Formula, added, number
from reports.workbook.lanes import Lane
from reports.workbook.terms import BY_CONTENT, Resin
from rulebook.chemistry.portions import RESIN_KINDS
from rulebook.chemistry.products import Product
from rulebook.engine.judge import Share
from rulebook.records import Use

Layers = list[dict[Lane, Share]]  # one for each of an entry's rows: it has more than one if it adds to a lane twice


class Entry(NamedTuple):
    use: Use
    product: Product
    cells: Cells
    row: int
    size: Formula
    layers: Layers
    month: dt.date


def add_again(layers: Layers, lane: Lane, share: Share) -> None:
    """Joins the share to one of the same pool and day, or else puts it on a further row."""
    for layer in layers:
        held = layer.setdefault(lane, share)
        if (held.pool, held.day) == (share.pool, share.day):
            layer[lane] = share if held is share else _joined(held, share)
            return
    layers.append({lane: share})


def _joined(one: Share, other: Share) -> Share:
    def both(first: Decimal | None, second: Decimal | None) -> Decimal | None:
        return None if first is None or second is None else first + second

    return one._replace(
        numerator=both(one.numerator, other.numerator), denominator=both(one.denominator, other.denominator)
    )


def blends_in(entries: Sequence[Entry]) -> dict[int, Resin]:
    """A thinner logged by itself takes the content of the resin that it went into, which is how the two are found."""
    by_content: dict[tuple[str, str, Decimal], list[Entry]] = defaultdict(list)
    for entry in entries:
        for layer in entry.layers:
            for share in layer.values():
                if share.numerator_is in BY_CONTENT and share.numerator and share.denominator:
                    by_content[entry.use.line, share.pool, round(share.numerator / share.denominator, 12)].append(entry)
    blends: list[dict[int, Entry]] = []
    for alike in by_content.values():
        if len({entry.product.kind in RESIN_KINDS for entry in alike}) == 2:
            members = {entry.use.id: entry for entry in alike}
            for other in [other for other in blends if other.keys() & members.keys()]:
                blends.remove(other)
                members |= other
            blends.append(members)
    found: dict[int, Resin] = {}
    for members in blends:
        monomer, non_monomer, neat, filler = (
            added(entry.size * entry.cells[key] for entry in members.values())
            for key in ("monomer_lb", "non_monomer_lb", "neat_lb", "filler_lb")
        )
        resin = Resin(content_of(monomer, non_monomer, neat), neat / (neat + filler) if filler.value else number(1))
        found |= dict.fromkeys(members, resin) if resin.content.known else {}
    return found
