"""What an import leaves to be done: figures for its new products, and a rule for its new lines."""

from facilities.models import Line
from ledger.models import Import
from materials.models import Material
from materials.product_rows import product_rows


def new_products(staged: Import) -> set[str]:
    added = Material.of(staged.facility).filter(event_id=staged.event_number or 0, replaces=None)
    return set(added.values_list("material", flat=True))


def brought_lines_with_no_rule(staged: Import) -> bool:
    return Line.current(staged.facility).filter(event_id=staged.event_number or 0, rule="").exists()


def next_page(staged: Import) -> str:
    """Of an import that is on record. One that leaves nothing to do ends at its own page."""
    facility, needs_rule = staged.facility, brought_lines_with_no_rule(staged)
    rows = product_rows(facility, names=names) if (names := new_products(staged)) else []
    if any(needs_rule or "needed" in row.gaps.values() for row in rows):
        return facility.url("import-products", staged.pk)
    return facility.url("setup-rule") if needs_rule else facility.url("import", staged.pk)
