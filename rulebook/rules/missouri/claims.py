"""Whether a use meets the exemption that it claims, its caps, and the application equipment rule."""

from decimal import Decimal
from typing import NamedTuple

from rulebook.chemistry.amounts import ZERO, known
from rulebook.chemistry.products import Product
from rulebook.chemistry.units import LITERS_PER_GAL
from rulebook.engine.common import cap_rate
from rulebook.engine.exemptions import Exemption, find_exemption, refused
from rulebook.engine.limits import Limit
from rulebook.engine.results import Flag
from rulebook.engine.shares import Quantity, Rate
from rulebook.engine.sums import NO_MARKS, Marks, Pool, marked
from rulebook.engine.usage import Applied
from rulebook.rules.missouri.tables import EXEMPTIONS, KEY, SUBSECTIONS, THRESHOLDS, limit_for, listed_equipment
from rulebook.words import COATING_METHODS, RESIN_METHODS

_DENSEST_LB_GAL = 25  # zinc-rich primers come nearest


class Claim(NamedTuple):
    waives_limit: Exemption | None
    caps: tuple[Rate, ...]
    equipment: tuple[Rate, ...]
    marks: Marks  # for the pool that the use falls in


def claim_of(applied: Applied) -> Claim:
    granted, marks = [], NO_MARKS
    if applied.exemption:
        exemption = find_exemption(EXEMPTIONS, applied.exemption, applied.sector)
        unmet = _unmet(exemption, applied) if exemption else "its sector has no such exemption"
        if exemption and not unmet:
            granted.append(exemption)
        else:
            marks = marked("notice", refused(applied.product.name, applied.exemption, unmet))
    # Logging the airbrush as the method is the claim to (3)(J)9.
    airbrush = applied.method == "airbrush" and find_exemption(EXEMPTIONS, "airbrush", applied.sector)
    if airbrush and airbrush not in granted and not any(exemption.waives == "both" for exemption in granted):
        granted.append(airbrush)
    caps = tuple(rate for exemption in granted for rate in _cap_rates(applied, exemption))
    waives_limit = next((exemption for exemption in granted if exemption.waives != "equipment"), None)
    if any(exemption.waives != "limit" for exemption in granted):
        return Claim(waives_limit, caps, (), marks)
    return Claim(waives_limit, caps, tuple(_equipment_rates(applied, marks)), marks | _equivalent_notice(applied))


def _least_voc_pct(product: Product) -> Decimal:
    """A powder holds no water, so its regulatory figure would be its actual one."""
    by_weight = known(product.per_lb.voc_lb)
    if by_weight is not None:
        return by_weight * 100
    pounds = known(product.per_gal.voc_lb) or (product.content_range or (ZERO,))[0]
    return pounds / (known(product.per_gal.pounds) or _DENSEST_LB_GAL) * 100


def _container_gal(product: Product) -> Decimal:
    """The least that its container is known to hold."""
    return product.container_gal or (product.container_lb or ZERO) / (known(product.per_gal.pounds) or _DENSEST_LB_GAL)


def _limit(applied: Applied) -> Limit | None:
    found = limit_for(applied.plant.own_limits, applied.sector, applied.category, applied.cure or "baked", applied.day)
    return found if isinstance(found, Limit) else None


def _unmet(exemption: Exemption, applied: Applied) -> str:
    """The condition that the use does not meet, in words."""
    product, limit = applied.product, _limit(applied)
    kind = limit.key if limit else ""
    volume, weight = product.container_gal, product.container_lb

    def within(size: Decimal | None, threshold: str, per: Decimal | int = 1) -> bool:
        return size is not None and round(size * per, 6) <= THRESHOLDS[threshold].limit

    match exemption.condition:
        case "military":
            approved = applied.plant.approval(
                "military", applied.day, rule=KEY, line=applied.line.line, material=product.name
            )
            met = kind == "military" and approved is not None
        case "liter":
            met = within(volume, "repair-container", LITERS_PER_GAL)
        case "small-container" if kind == "contact":
            met = within(volume, "contact-container")
        case "small-container":
            small = within(volume, "adhesive-container-volume", 128) or within(weight, "adhesive-container-weight")
            met = small and kind != "welding"
        case "low-voc":
            met = product.content_range is not None and product.content_range[1] < THRESHOLDS["low-voc-adhesive"].limit
        case "extreme-high-gloss":
            met = kind == "extreme-high-gloss"
        case "powder":
            met = within(_least_voc_pct(product), "powder")
        case "aerosol":
            met = within(_container_gal(product), "aerosol-container")
        case "airbrush":
            met = applied.method in ("airbrush", "")
        case _:
            met = True
    return "" if met else exemption.terms


def _cap_rates(applied: Applied, exemption: Exemption) -> list[Rate]:
    if not exemption.cap:
        return []
    rates = [cap_rate(KEY, applied, THRESHOLDS[exemption.cap])]
    if exemption.keyword == "low-volume":
        limit = _limit(applied)
        category = limit.name if limit else applied.category.strip().capitalize()
        marks = NO_MARKS if category else marked("missing", f"{applied.product.name}: give its category.")
        marks |= marked("flag", Flag.STRICT)  # (3)(J)8.E says "less than" fifty gallons; the other caps may be reached
        rates.append(cap_rate(KEY, applied, THRESHOLDS["low-volume-each"], category or "no category", marks))
    return rates


def _judged_equipment(applied: Applied) -> tuple[str, ...]:
    if applied.additive or applied.line.option == "control":
        return ()
    return listed_equipment(applied.sector, applied.day)


def _equipment_rates(applied: Applied, marks: Marks) -> list[Rate]:
    listed = _judged_equipment(applied)
    if not listed or applied.method in listed:
        return []
    product = applied.product
    group = (COATING_METHODS | RESIN_METHODS).get(applied.method, applied.method) or "No method"
    pool = Pool("equipment", KEY, "day", applied.line.line, group, topic=applied.method or "-").key
    marks |= marked("citation", f"10 CSR 10-5.330(3)({SUBSECTIONS[applied.sector]})4")
    if not applied.method:
        marks |= marked("missing", "Give the application method on the entry or its line.")
    gallons, versions = known(applied.portion.gallons), product.versions
    return [Rate(pool, product.name, gallons, None, Quantity.GALLONS, Quantity.NONE, None, marks, versions)]


def _equivalent_notice(applied: Applied) -> Marks:
    if applied.method != "approved-equivalent" or not _judged_equipment(applied):
        return NO_MARKS
    if applied.plant.approval(
        "equivalent-equipment", applied.day, rule=KEY, line=applied.line.line, material=applied.product.name
    ):
        return NO_MARKS
    return marked("notice", f"No approval of {applied.line.line}'s equipment as equivalent to HVLP is on record.")
