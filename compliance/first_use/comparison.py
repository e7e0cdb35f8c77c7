"""A material beside those that its line used before it."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from compliance.first_use.first_uses import FirstUse
from rulebook.chemistry.amounts import known
from rulebook.chemistry.products import Product
from rulebook.engine.plant import Plant


class Compared(NamedTuple):
    """`before` is the highest among the earlier materials, and `holder` the one that had it. None is not known."""

    what: str
    unit: str
    now: Decimal | None
    before: Decimal | None
    holder: str

    @property
    def change(self) -> str:
        """ "unknown", "new", "higher" or blank."""
        if self.now is None:
            return "unknown"
        if self.before is None:
            return "new" if self.now else ""
        return "higher" if round(self.now - self.before, 6) > 0 else ""


class Comparison(NamedTuple):
    use: FirstUse
    rows: list[Compared]
    earlier: int  # how many materials it is compared with
    hap_unknown: bool
    earlier_unknown: list[str]  # the earlier materials whose HAP is not known

    @property
    def summary(self) -> str:
        """What calls for a closer look, in a sentence."""
        found = [f"{row.what} is {row.change}" for row in self.rows if row.change in ("new", "higher")]
        found += ["its VOC is not known yet"] if self.rows[0].now is None else []
        found += ["its HAP is not known yet"] if self.hap_unknown else []
        text = "; ".join(found) or "nothing in it is new or higher than in what the line used before"
        return f"{text[0].upper()}{text[1:]}."


def _haps(product: Product) -> dict[str, tuple[str, Decimal | None]]:
    """By CAS number or listed class: the name, and the percent by weight."""
    found: dict[str, tuple[str, Decimal | None]] = {}
    for chemical, share in product.held.items():
        if chemical.hap and share != 0:
            key, percent = chemical.cas or chemical.name, known(share * 100)
            before = found.get(key, ("", Decimal(0)))[1]
            found[key] = (chemical.name or key, None if percent is None or before is None else percent + before)
    return found


def _content(product: Product) -> Decimal | None:
    return product.content_range[1] if product.content_range else None


def _against(what: str, unit: str, now: Decimal | None, earlier: Iterable[tuple[Decimal | None, str]]) -> Compared:
    before, holder = max(((value, name) for value, name in earlier if value is not None), default=(None, ""))
    return Compared(what, unit, now, before, holder)


def compare(plant: Plant, use: FirstUse, all_uses: Sequence[FirstUse]) -> Comparison:
    """A coating's VOC is set against earlier coatings, since any thinner would top it. HAP is set against all."""
    product = plant.product_on(use.material, use.day)
    names = [each.material for each in all_uses if each.line == use.line and each.day < use.day]
    earlier = [plant.product_on(name, use.day) for name in names]
    alike = [each for each in earlier if each.kind == product.kind] or earlier
    rows = [
        _against("VOC", "lb/gal", known(product.per_gal.voc_lb), ((known(p.per_gal.voc_lb), p.name) for p in alike))
    ]
    if (content := _content(product)) is not None:
        rows.append(_against("VOC less water", "lb/gal", content, ((_content(each), each.name) for each in alike)))
    held = [(_haps(each), each.name) for each in earlier]
    for key, (name, percent) in sorted(_haps(product).items(), key=lambda pair: pair[1][0]):
        rows.append(_against(name, "% by weight", percent, ((haps[key][1], of) for haps, of in held if key in haps)))
    unknown = [each.name for each in earlier if each.hap_unknown]
    return Comparison(use, rows, len(earlier), bool(product.hap_unknown), unknown)
