from zoneinfo import ZoneInfo

from ledger.reach import Reach
from ledger.tables import Table, Values, its_day, register
from materials.purchases.models import Purchase, StockCount

SECTION = "Purchases and stock"


def _from_the_count(values: Values, zone: ZoneInfo) -> Reach:
    """The gallons logged of a material are summed only from its first count on."""
    return Reach(values["date"], material=values["material"])


PURCHASES = register(
    Table(
        name="purchases",
        model=Purchase,
        title="Purchases",
        singular="purchase",
        help="What came in. Purchases are never counted as usage: they are a check on the usage log.",
        section=SECTION,
        reach=its_day,
        reach_fields=("date", "material", "amount", "unit"),
        ordering=("-date", "-id"),
        date_field="date",
        home="stock",
    )
)
STOCK_COUNTS = register(
    Table(
        name="stock_counts",
        model=StockCount,
        title="Stock counts",
        singular="stock count",
        help="What was on hand at the end of a day. Two counts of a material show how much of it went between them.",
        section=SECTION,
        identity=("material", "date"),
        reach=_from_the_count,
        ordering=("-date", "material"),
        date_field="date",
        home="stock",
    )
)
