"""Purchases against use: what left the shelf between two stock counts should be in the usage log."""

import datetime as dt
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from rulebook.chemistry.amounts import ONE, ZERO, Amount, known, needs, total, unknown
from rulebook.chemistry.products import Product
from rulebook.chemistry.units import WEIGHT_UNITS, in_base_unit
from rulebook.dates import DAY
from rulebook.engine.checks import Check, Kind
from rulebook.engine.equations import Equation
from rulebook.engine.formulas import EntryFormula
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure, Result, Status, Working
from rulebook.engine.shares import Part, Quantity, Rate, total_rate
from rulebook.engine.sums import Pool, Sums, add_tallies, sums_between, texts_by_kind
from rulebook.engine.usage import Applied, LineDay
from rulebook.engine.verdicts import Layout, Period, settled
from rulebook.grouping import by_name
from rulebook.records import Row
from rulebook.rules.permit import formulas
from rulebook.words import name_key

RECONCILIATION = Check(
    "reconciliation",
    "Purchases against use",
    Kind.RECORD,
    "",
    Layout("gal", ("reconciliation",), (), ("reconciliation",)),
    formulas=formulas.reconciliation,
)
EQUATIONS = {
    "reconciliation": Equation(
        "Gallons gone and not logged",
        "unlogged = first count + purchases - second count - logged",
        '"unlogged" = "first count" + "purchases" - "second count" - "logged"',
        "",
    ),
}
READINGS = {
    "reconciliation": (
        "Logged gallons are production and cleaning, with each mix split into its components. A difference of either "
        "sign beyond 1 gallon and 10% of what went is for review. Purchases are never counted as usage."
    ),
}


@dataclass(frozen=True, kw_only=True)
class Quantified(Row):
    date: dt.date
    material: str
    amount: Decimal
    unit: str


class Purchase(Quantified):
    """Negative for what went back, or was disposed of unused."""


class StockCount(Quantified):
    """What was on hand at the end of the day."""


TABLES = {"purchases": Purchase, "stock_counts": StockCount}


class Unlogged(NamedTuple):
    material: str
    start: dt.date
    end: dt.date
    gallons: Decimal


def gallons_of(plant: Plant, row: Quantified) -> Amount:
    size = in_base_unit(row.amount, row.unit)
    return plant.product_on(row.material, row.date).per_lb.gallons * size if row.unit in WEIGHT_UNITS else size


def gallons_in(product: Product, *, by_weight: bool) -> Iterator[tuple[str, Amount]]:
    """The gallons of the product itself, and of each material mixed into it, in one gallon or pound of it."""
    yield product.name, (product.per_lb if by_weight else product.per_gal).gallons
    for part, in_pounds, per_gallon, per_pound in product.components:
        for name, gallons in gallons_in(part, by_weight=in_pounds):
            yield name, gallons * (per_pound if by_weight else per_gallon)


def _counts(plant: Plant) -> dict[str, list[StockCount]]:
    found = by_name(sorted(plant.rows(StockCount), key=lambda row: row.date), lambda row: row.material)
    return dict(sorted(found.items()))


def _purchases(plant: Plant) -> dict[str, list[Purchase]]:
    return by_name(sorted(plant.rows(Purchase), key=lambda row: row.date), lambda row: row.material)


def _pairs(plant: Plant) -> list[tuple[StockCount, StockCount]]:
    return [pair for counts in plant.remember(_counts).values() for pair in itertools.pairwise(counts)]


def days_between_counts(plant: Plant) -> int:
    """The most, which is how long after an entry a result can still depend on it."""
    return max(((second.date - first.date).days for first, second in plant.remember(_pairs)), default=0)


def count_dates(plant: Plant) -> list[dt.date]:
    return [second.date for _, second in plant.remember(_pairs)]


def _pool(material: str) -> str:
    return Pool(RECONCILIATION.key, "permit", "ledger", group=material).key


def _logged(material: str, gallons: Amount) -> Rate:
    return total_rate(_pool(material), "", gallons, Quantity.GALLONS)._replace(formula=EntryFormula(only=(material,)))


def _rates(applied: Applied) -> list[tuple[dt.date, Rate]]:
    """For each counted material in it: the day of its first count, and its gallons."""
    counts = applied.plant.remember(_counts)
    return [
        (counts[key][0].date, _logged(counts[key][0].material, gallons))
        for name, gallons in gallons_in(applied.product, by_weight=applied.by_weight)
        if (key := name_key(name)) in counts
    ]


def logged_parts(line_day: LineDay) -> Iterator[Part]:
    for use, size, applied in line_day.entries if line_day.plant.rows(StockCount) else ():
        if applied.purpose != "waste":
            yield from ((use, rate, size, ONE) for since, rate in applied.remember(_rates) if since < line_day.day)


def _reconciled(period: Period) -> Iterator[Result]:
    """A row for each two counts in succession, of which the second falls in the period."""
    plant, history = period.plant, period.history
    read: dict[tuple[dt.date, dt.date], list[Sums]] = {}
    for first, second in plant.remember(_pairs):
        if history and period.start <= second.date <= min(period.end, period.horizon.through):
            span = (first.date + DAY, second.date)
            if span not in read:
                read[span] = list(sums_between(history, *span))
            yield _result(period, first, second, read[span])


def judge_purchases(period: Period) -> Iterator[Result]:
    return _reconciled(period) if period.window == "month" else iter(())


def unlogged(period: Period) -> list[Unlogged]:
    """The gallons that went and were not logged, by the rows for review that end in the period."""
    return [
        Unlogged(row.group, row.start, row.end, row.value)
        for row in _reconciled(period)
        if row.status is Status.REVIEW and row.value is not None and row.value > 0
    ]


def _result(period: Period, first: StockCount, second: StockCount, sums: Sequence[Sums]) -> Result:
    plant, name = period.plant, period.plant.remember(_counts)[name_key(second.material)][0].material
    bought = [row for row in plant.remember(_purchases).get(name_key(name), ()) if first.date < row.date <= second.date]
    tally = add_tallies(each[key] for each in sums if (key := f"{_pool(name)}|") in each)
    logged = total([+tally.numerator, *map(unknown, texts_by_kind(tally.marks).get("missing", ()))])
    gone = gallons_of(plant, first) + total(gallons_of(plant, row) for row in bought) - gallons_of(plant, second)

    def figure(label: str, row: Quantified, table: str, called: str) -> Figure:
        given = "" if row.unit == "gal" else f" ({row.amount:f} {row.unit})"
        return Figure(f"{label} {row.date}{given}", known(gallons_of(plant, row)), "gal", table, row.id, called)

    figures = (
        figure("On hand on", first, "stock_counts", "first_count"),
        *(figure("Received on", row, "purchases", "purchases") for row in bought),
        *(() if bought else (Figure("Received", ZERO, "gal", name="purchases"),)),
        figure("On hand on", second, "stock_counts", "second_count"),
        Figure("Gone", known(gone), "gal"),
        Figure("Logged", known(logged), "gal"),
    )
    result = Result(
        check=RECONCILIATION.key,
        rule="permit",
        group=name,
        pool=_pool(name),
        start=first.date + DAY,
        end=second.date,
        unit="gal",
        status=Status.INCOMPLETE,
        final=period.horizon.ended(second.date),
        citation="Permit",
        note=" ".join(needs(gone, logged)),
        working=Working(equations=("reconciliation",), figures=figures, readings=("reconciliation",)),
    )
    if isinstance(gone, Decimal) and isinstance(logged, Decimal):
        result.value, result.limit = gone - logged, max(ONE, gone / 10)
        beyond = settled(abs(result.value) - result.limit) > 0
        result.status = Status.REVIEW if beyond else Status.PASS
        if beyond and result.value > 0:
            result.note = f"{result.value:,.1f} gal went and were not logged. Log them, or correct a count or purchase."
        elif beyond:
            result.note = (
                f"{-result.value:,.1f} gal more were logged than went. Look for a missing purchase, a wrong count or "
                "an entry made twice."
            )
        if beyond and (begun := plant.profile.records_start) and result.start < begun:
            result.note += f" The usage log starts only on {begun}."
    return result
