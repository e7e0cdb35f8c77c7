"""A line's usage on one day, with each entry's defaults filled in."""

import datetime as dt
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar

from rulebook.chemistry.amounts import Amount
from rulebook.chemistry.portions import Portion
from rulebook.chemistry.products import Product
from rulebook.chemistry.units import WEIGHT_UNITS
from rulebook.dates import Horizon
from rulebook.engine.control import Control
from rulebook.engine.plant import Plant
from rulebook.engine.shares import Rate
from rulebook.engine.sums import NO_MARKS, Marks, marked
from rulebook.records import Line, Use

T = TypeVar("T")
_ADDITIVES = ("thinner", "hardener", "cleaner", "filler")


@dataclass(slots=True, kw_only=True, eq=False)
class Applied:
    """One way of using a material on a line. All the entries that differ only in amount and date share it.

    `day` is any one of their days: no limit or approval changes within an `era`.
    """

    plant: Plant
    day: dt.date
    era: int
    line: Line
    product: Product
    by_weight: bool
    portion: Portion  # one pound if `by_weight`, else one gallon
    sector: str
    category: str
    own_category: str  # from the entry or the material, not the line
    cure: str
    own_cure: str
    method: str
    own_method: str
    purpose: str
    exemption: str
    whole_month: bool
    subject: bool  # to its line's rule
    additive: bool  # it has no pool of its own while there is a coating to join
    memo: dict[Hashable, Any] = field(default_factory=dict)

    def remember(self, work_out: "Callable[[Applied], T]") -> T:
        answer: T | None = self.memo.get(work_out)
        if answer is None:
            answer = self.memo[work_out] = work_out(self)
        return answer


def apply(plant: Plant, line: Line, product: Product, use: Use, era: int) -> Applied:
    by_weight = use.unit in WEIGHT_UNITS
    return Applied(
        plant=plant,
        day=use.date,
        era=era,
        line=line,
        product=product,
        by_weight=by_weight,
        portion=product.per_lb if by_weight else product.per_gal,
        sector=use.sector or product.sector or line.sector,
        category=use.category or product.category or line.category,
        own_category=use.category or product.category,
        cure=use.cure or line.cure,
        own_cure=use.cure,
        method=use.method or line.method,
        own_method=use.method,
        purpose=use.purpose or ("cleaning" if product.kind == "cleaner" else "production"),
        exemption=use.exemption,
        whole_month=use.covers == "month",
        subject=plant.exclusion(line.line, product.name, use.date) is None,
        additive=product.kind in _ADDITIVES or product.inert,
    )


class Entry(NamedTuple):
    use: Use
    size: Decimal  # in the unit of `applied.portion`
    applied: Applied


class LineDay(NamedTuple):
    plant: Plant
    day: dt.date
    line: Line
    entries: Sequence[Entry]
    control: Control
    control_on: Callable[[dt.date], Control]  # for usage that is spread over other days
    horizon: Horizon
    # From the line's own rule: the fraction of a use's VOC that the device removes, where its test does not say.
    removal: Callable[[Applied], Amount] | None = None

    def production(self) -> list[Entry]:
        """The production usage that is subject to the line's rule."""
        return [entry for entry in self.entries if entry.applied.purpose == "production" and entry.applied.subject]


class Slot(NamedTuple):
    """The pool that a use would fall in by itself."""

    pool: str
    category: str
    cure: str = ""
    marks: Marks = NO_MARKS


def unplaced(additive: Applied, day: dt.date) -> Marks:
    return marked(
        "missing", f"Say which coating the {additive.product.name} of {day} on {additive.line.line} went into."
    )


def join_pools(
    placed: Sequence[tuple[Entry, Slot]], day: dt.date, harmless: Callable[[Product], bool] = attrgetter("inert")
) -> Iterator[tuple[Entry, Slot, Marks]]:
    """Each entry with its pool. A thinner or hardener that could belong to several leaves each of them incomplete.

    One that is `harmless` can make no pool worse, so it opens none and leaves none in doubt.
    """
    used: dict[str, Slot] = {}
    additives = []
    for entry, slot in placed:
        if entry.applied.additive:
            additives.append((entry, slot))
        else:
            used[slot.pool] = slot
            yield entry, slot, NO_MARKS
    # Those that name a category go first, since they may open a pool that the others then join.
    for named in (True, False) if additives else ():
        before = list(used.values())
        for entry, own in additives:
            applied = entry.applied
            if bool(applied.own_category) is not named:
                continue
            fitting = _fitting(applied, own, before) if named else before
            if len(fitting) == 1:
                yield entry, fitting[0], NO_MARKS
            elif harmless(applied.product):
                continue
            elif not fitting:
                used[own.pool] = own
                yield entry, own, NO_MARKS
            else:
                yield from ((entry, slot, unplaced(applied, day)) for slot in fitting)


def _fitting(additive: Applied, own: Slot, used: Sequence[Slot]) -> list[Slot]:
    same = [slot for slot in used if slot.category == own.category]
    if additive.own_cure:
        same = [slot for slot in same if slot.cure in ("", additive.own_cure)]
    return [slot for slot in same if slot.pool == own.pool] or same


def in_doubt(rate: Rate, doubt: Marks) -> Rate:
    """A thinner's rate in a pool that it may or may not belong to."""
    return rate._replace(numerator=None, denominator=None, span=None, marks=rate.marks | doubt) if doubt else rate
