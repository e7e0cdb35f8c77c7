"""A line's usage on one day, with each entry's defaults filled in."""

import datetime as dt
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

from rulebook.chemistry.amounts import Amount
from rulebook.chemistry.portions import Portion
from rulebook.chemistry.products import Product
from rulebook.chemistry.units import WEIGHT_UNITS
from rulebook.dates import Horizon
from rulebook.engine.control import Control
from rulebook.engine.plant import Plant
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
