"""VOC and HAP emitted, by year, line and chemical: what the rulebook would count under permit limits on them."""

import dataclasses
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
from rulebook.records import PermitLimit, Use
from rulebook.rules.permit.scopes import Scope, conditions

_EACH_HAP = "single-hap"
_LIMITS = tuple(  # no limit on record can have a control character in its name
    PermitLimit(name=f"\x01{measure}", measure=measure, window="calendar-year", limit=Decimal(0), unit="lb")
    for measure in ("voc", "hap", _EACH_HAP)
)


class Substance(NamedTuple):
    name: str
    measure: str
    cas: str = ""

    @property
    def key(self) -> str:
        return self.cas or self.measure

    def pool(self, plant: Plant) -> str:
        """The plant must count emissions."""
        return plant.remember(_scopes)[self.measure].pool(self.cas)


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


def _scopes(plant: Plant) -> dict[str, Scope]:
    """By measure, a limit that counts every line on every day, with no credit for waste."""
    found: dict[str, Scope] = {}
    for condition in plant.remember(conditions):
        row, *others = condition.versions
        scope, always = condition.scope(row), row.window == "rolling-12-months" or not (row.from_date or row.until)
        if always and not (others or scope.lines or scope.waste_credit or scope.window == "day"):
            found.setdefault(scope.measure, scope)
    return found


def counting_emissions(plant: Plant) -> Plant:
    """The plant with any limits added that it lacks, so that a trace holds the shares that `Emissions` adds up."""
    lacking = [limit for limit in _LIMITS if limit.measure not in plant.remember(_scopes)]
    return dataclasses.replace(plant, limits=(*plant.limits, *lacking)) if lacking else plant


def is_cleaning(use: Use, product: Product) -> bool:
    return use.purpose.endswith("cleaning") if use.purpose else product.kind == "cleaner"


def substances_in(products: Iterable[Product]) -> list[Substance]:
    """VOC, all HAP, and then each HAP that one of the products gives off."""
    haps = {
        c.cas: c.name for each in products for c, share in each.emitted.items() if c.hap and c.organic and share != 0
    }
    each_hap = (Substance(classify(cas).name or name, _EACH_HAP, cas) for cas, name in haps.items())
    return [VOC, HAP, *sorted(each_hap, key=lambda chemical: (chemical.name.casefold(), chemical.cas))]


class Emissions:
    def __init__(self, plant: Plant, substances: Iterable[Substance]) -> None:
        self._plant = plant
        unlisted = Substance("", _EACH_HAP)
        self._keys = {each.pool(plant): each.key for each in (*substances, unlisted)}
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
