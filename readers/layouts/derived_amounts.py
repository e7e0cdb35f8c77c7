"""Where a log has no amount of its own, or has it beside the stock or the weights that it was worked out from."""

import re
from contextlib import suppress
from decimal import Decimal

from readers.amounts import split_unit, unit_named
from readers.heading_words import says_used
from readers.headings import BALANCE, IGNORED
from readers.layouts.layout import Layout
from readers.numbers import read_number
from readers.problems import Unreadable, quoted
from readers.sheets import own_text

_STOCK = re.compile(r"inv|stock|hand|balance|\bbal\b|count|open|clos|month|[be]om", re.IGNORECASE)
_AFTERWARDS = re.compile(r"after|\bend|final|finish|tare", re.IGNORECASE)
_METER = re.compile(r"meter|totalizer", re.IGNORECASE)


def derive(layout: Layout) -> None:
    """Settles whether the amount is opening + added - removed - closing, and leaves those columns only if it is."""
    places = layout.places
    if "closing" in places and "opening" not in places and _is_weight_before(layout):
        places["opening"] = places.pop("amount")
    is_whole = {"opening", "closing"} <= places.keys()
    if is_whole and all(_METER.search(layout.label(places[name][0])) for name in ("opening", "closing")):
        places["opening"], places["closing"] = places["closing"], places["opening"]  # a meter counts up
    has_amount = "amount" in layout.given
    if not is_whole or (has_amount and not _agrees(layout)):
        for name in BALANCE:
            places.pop(name, None)
        return
    terms = [place for name in BALANCE for place in places.get(name, ())]
    units = {unit_named(layout.units.get(place, "")) for place in terms} - {""}
    if len(units) > 1:
        cause = f"the stock is in different units, {' and '.join(sorted(units))}: give it all in one"
        layout.doubt(terms[-1], cause, f"Can {quoted(layout.label(terms[-1]))} be left out?", {IGNORED: "Leave out"})


def counts_stock(layout: Layout) -> bool:
    """Stock is counted now and then. A drum is weighed on the day of its use."""
    named = {place: meaning.columns[0] for place, meaning in layout.meanings.items()} | layout.read_as
    labels = [layout.label(place) for place, name in named.items() if name in ("opening", "closing")]
    bought = any(re.search("(?i)purch|rec|deliv|bought", layout.label(at)) for at, n in named.items() if n == "added")
    return len(labels) > 1 and (bought or (layout.has_balance and any(map(_STOCK.search, labels))))


def figure_at(cells: list[str], place: int) -> Decimal | None:
    """A cell of the sample as a number, with 0 for a blank."""
    text = own_text(cells[place]) if place < len(cells) else ""
    with suppress(Unreadable):
        return read_number(split_unit(text)[0] if text.strip("-–—") else "0")
    return None


def _is_weight_before(layout: Layout) -> bool:
    """“Weight” beside “Weight after” is not what was used."""
    if "amount" not in layout.places:
        return False
    before, after = (layout.label(layout.places[name][0]) for name in ("amount", "closing"))
    return (
        bool(_AFTERWARDS.search(after))
        and not says_used(before)
        and not re.search(r"(?i)\bnet\b", before)
        and (
            bool(set(re.findall(r"[a-z]+", before.lower())) & set(re.findall(r"[a-z]+", after.lower())))
            and not _STOCK.search(after)
        )
    )


def _agrees(layout: Layout) -> bool:
    """Whether the amount is what the other columns give, on at least half of the rows that have both."""
    if "amount" not in layout.places:
        return False
    terms = [(sign, place) for name, sign in BALANCE.items() for place in layout.places.get(name, ())]
    verdicts = []
    for _, cells in layout.sample:
        amount = figure_at(cells, layout.places["amount"][0])
        figures = [figure_at(cells, place) for _, place in terms]
        if amount and any(figures) and None not in figures:
            worked_out = sum(sign * (figure or 0) for (sign, _), figure in zip(terms, figures, strict=True))
            verdicts.append(abs(worked_out - amount) <= Decimal("0.051"))
    return sum(verdicts) * 2 >= len(verdicts)
