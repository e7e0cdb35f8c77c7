"""Each year's emissions by line and substance, added up from what the permit says that each entry gives off."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from rulebook.chemistry.chemicals import classify
from rulebook.chemistry.products import Product
from rulebook.engine.judge import Share
from rulebook.engine.plant import Plant
from rulebook.engine.sums import texts_by_kind
from rulebook.records import Use
from rulebook.rules.permit.emissions import EACH_HAP, emission_parts, emitted_pool


class Substance(NamedTuple):
    name: str
    measure: str
    cas: str = ""

    @property
    def key(self) -> str:
        return self.cas or self.measure

    @property
    def pool(self) -> str:
        return emitted_pool(self.measure, self.cas)


VOC, HAP = Substance("VOC", "voc"), Substance("All organic HAP", "hap")


class Source(NamedTuple):
    year: int
    line: str
    cleaning: bool


@dataclass(slots=True)
class Total:
    """While anything is `missing`, the pounds are only the known part."""

    pounds: Decimal = Decimal(0)
    missing: set[str] = field(default_factory=set)


def is_cleaning(use: Use, product: Product) -> bool:
    return use.purpose.endswith("cleaning") if use.purpose else product.kind == "cleaner"


def substances_in(products: Iterable[Product]) -> list[Substance]:
    """VOC, all HAP, and then each HAP that one of the products gives off."""
    haps = {
        c.cas: c.name for each in products for c, share in each.emitted.items() if c.hap and c.organic and share != 0
    }
    each_hap = (Substance(classify(cas).name or name, EACH_HAP, cas) for cas, name in haps.items())
    return [VOC, HAP, *sorted(each_hap, key=lambda chemical: (chemical.name.casefold(), chemical.cas))]


class Emissions:
    parts = staticmethod(emission_parts)

    def __init__(self, plant: Plant, substances: Iterable[Substance]) -> None:
        self._plant = plant
        unlisted = Substance("", EACH_HAP)
        self._keys = {each.pool: each.key for each in (*substances, unlisted)}
        self.totals: dict[Source, dict[str, Total]] = defaultdict(lambda: defaultdict(Total))  # then by substance's key

    def add(self, shares: Iterable[Share]) -> None:
        use, totals = None, None
        for share in shares:
            if not (key := self._keys.get(share.pool)):
                continue
            if share.use is not use or totals is None:
                use = share.use
                cleaning = is_cleaning(use, self._plant.product_on(use.material, use.date))
                totals = self.totals[Source(use.date.year, use.line, cleaning)]
            total = totals[key]
            if share.numerator:
                total.pounds += share.numerator * share.factor
            if share.marks:
                total.missing.update(texts_by_kind(share.marks).get("missing", ()))

    def years(self) -> list[int]:
        return sorted({source.year for source in self.totals})

    def lines(self, year: int) -> list[str]:
        return sorted({source.line for source in self.totals if source.year == year}, key=str.casefold)

    def total(self, substance: Substance, year: int, line: str = "", cleaning: bool | None = None) -> Total:
        """A material with no list of ingredients could hold any HAP, so it leaves each of them unknown."""
        whole = Total()
        for source, totals in self.totals.items():
            if source.year == year and line in ("", source.line) and cleaning in (None, source.cleaning):
                for key in {substance.key, substance.measure}:
                    if part := totals.get(key):
                        whole.pounds += part.pounds
                        whole.missing |= part.missing
        return whole

    def missing(self) -> list[str]:
        return sorted({need for totals in self.totals.values() for total in totals.values() for need in total.missing})
