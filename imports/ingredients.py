"""The rows of the ingredients table, from a sheet of its own and from the columns of a product list."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from ledger.tables import Values
from ledger.validation import Context
from materials.tables import INGREDIENTS, MATERIALS
from readers.cas import cas_number
from readers.chemical_shares import PER_GALLON
from readers.figures import read_figure
from readers.sheet_rows import Row
from rulebook.words import name_key

NO_DENSITY = "its content is given by the gallon, and the product has no density to turn that into % by weight"


def percent_by_weight(lb_gal: Decimal, density: Decimal) -> Decimal:
    return round(lb_gal / density * 100, 8).normalize() + 0


def ingredient_rows(own: Iterable[Row], from_products: Sequence[Row], context: Context) -> Iterator[Row]:
    """A chemical that the table's own sheet lists for a product is not taken from the product list as well."""
    listed = set()
    for row in own:
        values = row.values
        if unit := values.pop(PER_GALLON, ""):
            if not (density := _density(values, context)):
                row.source.refuse(row.number, row.cells, row.source.place_of("wt_pct"), NO_DENSITY)
                continue
            values["wt_pct"] = percent_by_weight(read_figure(f"{values['wt_pct']:f}", "_lb_gal", unit=unit), density)
        listed.add(_key(values))
        yield row
    names = {
        (*_key(values), values.get("from_date")): values.get("name") for values in context.rows(INGREDIENTS).values()
    }
    for row in from_products:
        if _key(row.values) not in listed:
            # Xylene that is on record as “Xylenes” is the same ingredient.
            row.values["name"] = names.get((*_key(row.values), row.values.get("from_date")), row.values["name"])
            yield row._replace(values={field: value for field, value in row.values.items() if value is not None})


def _key(values: Values) -> tuple[str, str]:
    cas = values.get("cas", "")
    return name_key(values.get("material", "")), cas_number(cas) or name_key(cas)


def _density(ingredient: Values, context: Context) -> Decimal | None:
    """Of the product's version that was in force when the ingredient's row starts."""
    versions = [row for row in context.rows(MATERIALS).values() if row["material"] == ingredient["material"]]
    start = str(ingredient.get("from_date", ""))
    earlier = [row for row in versions if str(row.get("from_date", "")) <= start] or versions[:1]
    return max(earlier, key=lambda row: str(row.get("from_date", "")), default={}).get("density_lb_gal")
