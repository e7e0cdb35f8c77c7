"""The choices that a material or an entry can have on given lines: only what their rules and sectors have."""

import datetime as dt
from collections.abc import Sequence

from facilities.models import Facility, Line, OwnLimit
from facilities.models.permits import ContentLimit
from ledger.quick import kept_until_setup_changes
from materials.models import Material, MixPart
from materials.products import rule_rows
from rulebook import catalog, records
from rulebook.dates import latest, start_of


@kept_until_setup_changes
def lines_on(facility: Facility, day: dt.date) -> list[Line]:
    """Each line's set-up on the day, or its first where none has started."""
    versions: dict[str, list[Line]] = {}
    for row in Line.current(facility).order_by("id"):
        versions.setdefault(row.line, []).append(row)
    found = ((latest(rows, day) or [min(rows, key=start_of)])[-1] for rows in versions.values())
    return sorted(found, key=lambda row: row.line.casefold())


@kept_until_setup_changes
def _own_limits_and_sectors(facility: Facility) -> tuple[Sequence[records.OwnLimit], set[str]]:
    products = (Material.current(facility), MixPart.current(facility))
    sectors = {sector for rows in products for sector in rows.values_list("sector", flat=True).distinct()}
    return rule_rows(OwnLimit.current(facility), records.OwnLimit), sectors


@kept_until_setup_changes
def _permit_categories(facility: Facility) -> list[tuple[str, str]]:
    """The lines and the category of each content limit that has one."""
    return list(ContentLimit.current(facility).exclude(category="").order_by("id").values_list("lines", "category"))


def offers(facility: Facility, lines: Sequence[Line], day: dt.date) -> dict[str, dict[str, str]]:
    """By field of the usage table. A field with nothing to choose has no choices."""
    own, of_products = _own_limits_and_sectors(facility)
    found: dict[str, dict[str, str]] = {
        name: {} for name in ("sector", "category", "cure", "method", "exemption", "covers")
    }
    for rule, own_sector in dict.fromkeys((line.rule, line.sector) for line in lines if line.rule):
        sectors = catalog.sectors(rule)
        if own_sector:  # a product can bring its own sector into the booth, as an adhesive does
            sectors = {key: label for key, label in sectors.items() if key == own_sector or key in of_products}
        found["sector"] |= sectors if len(sectors) > 1 else {}
        found["method"] |= catalog.methods(rule)
        for sector in sorted(sectors, key=lambda key: key != own_sector) or [""]:
            found["category"] |= {name: name for name in catalog.categories(rule, sector, day, own)}
            found["cure"] |= catalog.cures(rule, sector)
            found["exemption"] |= {row.keyword: row.label for row in catalog.exemptions(rule, sector)}
            found["covers"] |= catalog.entry_periods(rule, sector)
    found["purpose"] = {
        key: label
        for rule in sorted({"", *(line.rule for line in lines)})
        for key, label in catalog.purposes(rule).items()
    }
    names = {line.line for line in lines}
    for covered, category in _permit_categories(facility):
        if not covered or names.intersection(covered.split("; ")):
            found["category"].setdefault(category, category)
    return found
