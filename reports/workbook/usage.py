"""The Usage sheet: each entry, and beside it what it adds to each pool.

Rows are in date order, so a pool's day or month is a short range of them. Each kind of sum has its own columns, a lane.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from xlsxwriter.utility import xl_col_to_name

from reports.emissions import is_cleaning
from reports.workbook.contents import Contents
from reports.workbook.entries import Entry, Layers, add_again, blends_in
from reports.workbook.formulas import PRODUCT, UNKNOWN, Formula, agrees, giving, number
from reports.workbook.lanes import Pool
from reports.workbook.long_sheet import LongSheet
from reports.workbook.sheets import Book, Input
from reports.workbook.terms import Resin, Terms, resin_of
from rulebook.chemistry.amounts import ONE
from rulebook.chemistry.units import WEIGHT_UNITS, in_base_unit
from rulebook.engine.judge import Quantity, Share
from rulebook.engine.plant import Plant
from rulebook.records import Use
from rulebook.rules.north_carolina.tables import KEY as NORTH_CAROLINA
from rulebook.words import UNITS

_OWN = {
    "Entry": 9,
    "Date": 11,
    "Line": 20,
    "Material": 30,
    "Amount": 10,
    "Unit": 6,
    "Purpose": 11,
    "Exemption claimed": 11,
    "Gallons": 12,
    "Pounds, if weighed": 12,
    "Share left after control": 10,
    "Source": 8,
    "Monomer content with the day's thinner (%)": 15,
}
_CONVERSIONS = {unit: number(in_base_unit(ONE, unit)) for unit in UNITS}
_AMOUNT, _GALLONS, _POUNDS, _LEFT, _SOURCE, _BLEND = 4, 8, 9, 10, 11, 12


@dataclass(slots=True)
class Bucket:
    """A pool's entries of one day or one month."""

    first_row: int
    last_row: int = 0
    sums: list[float] = field(default_factory=lambda: [0.0, 0.0])
    members: set[tuple[Formula, Formula]] = field(default_factory=set)  # own values and vapor pressures, if they decide
    fixed: bool = False  # some entry's rate is a stored figure


class UsageSheet:
    def __init__(self, book: Book, plant: Plant, pools: Mapping[str, Pool]) -> None:
        self.sheet = LongSheet(book, "Usage")
        self.contents = Contents(book, plant)
        self._plant, self._pools, self._terms = plant, pools, Terms(plant, self.contents)
        headings = list(_OWN)
        for lane in dict.fromkeys(pool.lane for pool in pools.values()):
            lane.column = len(headings) + lane.shared
            headings += lane.headings
        self.sheet.head(headings, list(_OWN.values()), frozen=4)
        self._rates: dict[tuple[object, ...], list[tuple[str, float]]] = {}
        self._molds = any(line.rule == NORTH_CAROLINA for line in plant.lines)
        self._sources: dict[tuple[str, bool], str] = {}
        self.buckets: dict[str, dict[dt.date, Bucket]] = defaultdict(dict)

    def total(self, key: str, day: dt.date, side: int) -> Formula:
        """The sum of a bucket's numerators (side 0) or denominators (side 1)."""
        pool, bucket = self._pools[key], self.buckets[key][day]
        column = pool.lane.column
        text = f"SUM({self._range(column + side, bucket)})"
        if pool.lane.shared:
            text = (
                f'SUMIF({self._range(column - 1, bucket)},"{pool.label_on(day)}",{self._range(column + side, bucket)})'
            )
        return Formula(text, bucket.sums[side])

    def emitted(self, key: str, year: int, line: str, cleaning: bool) -> str:
        """The formula for one source's part of a pool in a year."""
        months = [bucket for month, bucket in self.buckets[key].items() if month.year == year]
        rows = Bucket(months[0].first_row, months[-1].last_row)
        column = self._pools[key].lane.column
        return f'SUMIF({self._range(_SOURCE, rows)},"{self.source(line, cleaning)}",{self._range(column, rows)})'

    def source(self, line: str, cleaning: bool) -> str:
        """Formulas match a code, since a name could hold a wildcard."""
        return self._sources.setdefault((line, cleaning), f"S{len(self._sources) + 1}")

    def _range(self, column: int, bucket: Bucket) -> str:
        letter = xl_col_to_name(column)
        return f"Usage!${letter}${bucket.first_row}:${letter}${bucket.last_row}"

    def add_day(self, day: dt.date, uses: Sequence[Use], shares: Sequence[Share], *, in_period: bool) -> None:
        """Before the period, only the entries that one of its windows needs."""
        wanted: dict[int, Layers] = defaultdict(lambda: [{}])
        for share in shares:
            if (pool := self._pools.get(share.pool)) and pool.first <= share.day <= pool.last:
                layers = wanted[share.use.id]
                if layers[0].setdefault(pool.lane, share) is not share:
                    add_again(layers, pool.lane, share)
        entries, row = [], self.sheet.row
        for use in sorted(uses, key=lambda use: (use.line, use.id)):
            if in_period or use.id in wanted:
                product, by_weight = self._plant.product_on(use.material, day), use.unit in WEIGHT_UNITS
                cells = self.contents.of(product, day, by_weight=by_weight)
                size = Formula(f"{'J' if by_weight else 'I'}{row}", float(in_base_unit(use.amount, use.unit)))
                entries.append(Entry(use, product, cells, row, size, wanted[use.id], day.replace(day=1)))
                row += len(wanted[use.id])
        blends = blends_in(entries) if self._molds else {}
        for entry in entries:
            self._write(entry, blends.get(entry.use.id), in_period=in_period)

    def _write(self, entry: Entry, blend: Resin | None, *, in_period: bool) -> None:
        use, cleaning = entry.use, is_cleaning(entry.use, entry.product)
        purpose = use.purpose or ("cleaning" if cleaning else "production")
        named = dict(enumerate((use.id, use.date, use.line, use.material)))
        if in_period:  # emissions are added up by source, and an earlier entry is here only for a window
            named[_SOURCE] = self.source(use.line, cleaning)
        row: dict[int, object] = {**named, _AMOUNT: Input(use.amount), 5: use.unit, 6: purpose, 7: use.exemption}
        size: Formula = Formula(f"E{entry.row}", float(use.amount))
        if use.unit not in ("gal", "lb"):
            size = size * _CONVERSIONS[use.unit]
        if use.unit in WEIGHT_UNITS:
            gallons = entry.size * entry.cells["gallons"]
            row[_GALLONS], row[_POUNDS] = gallons if gallons.known else "unknown", size
        else:
            row[_GALLONS] = size
        if blend:
            row[_BLEND] = blend.content
            blend = blend._replace(content=Formula(f"M{entry.row}", blend.content.value))
        for layer in entry.layers:
            for share in layer.values():
                self._add_share(row, entry, share, blend)
            self.sheet.add_sparse(row.items())
            row = {**named, 6: "continued"}

    def _add_share(self, row: dict[int, object], entry: Entry, share: Share, blend: Resin | None) -> None:
        pool, here = self._pools[share.pool], self.sheet.row
        buckets, filed, column = self.buckets[share.pool], share.day if pool.daily else entry.month, pool.lane.column
        bucket = buckets.get(filed) or buckets.setdefault(filed, Bucket(here))
        bucket.last_row = here
        if pool.lane.shared:
            row[column - 1] = pool.label_on(filed)
        size = self._part_of(entry, share) if blend or entry.use.covers == "month" else entry.size
        top, bottom = self._term(entry, share, share.numerator, share.numerator_is, size, blend, bucket), None
        if pool.lane.sides == 2:
            bottom = self._term(entry, share, share.denominator, share.denominator_is, size, blend, bucket)
            row[column + 1] = bottom
            bucket.sums[1] += bottom.value if type(bottom) is Formula else 0
        if type(top) is Formula:
            top = top if share.factor == ONE else self._after_control(row, share, top, bottom)
            bucket.sums[0] += top.value
        row[column] = top
        if pool.by_member and (share.denominator_is is Quantity.MASS or not entry.product.inert):
            bucket.members.add(self._member(entry, share, column))

    def _term(
        self,
        entry: Entry,
        share: Share,
        figure: Decimal | None,
        quantity: Quantity,
        size: Formula,
        blend: Resin | None,
        bucket: Bucket,
    ) -> Formula | str:
        """A coating with no VOC still has its formula, so that a figure typed in for it counts."""
        if figure is None:
            return "unknown"
        value, key = float(figure), (id(entry.cells), share.pool, quantity)
        for text, per in () if blend else self._rates.get(key, ()):
            if agrees(per * size.value, value):
                return Formula(size.text + text, value, PRODUCT)
        candidates = self._terms.candidates(share, quantity, entry.cells, blend or resin_of(entry.cells))
        if rate := giving(value / size.value, *candidates):
            if not blend:
                self._rates.setdefault(key, []).append((f"*{rate.factor}", rate.value))
        elif value:
            rate, bucket.fixed = number(value / size.value), True
        return Formula(f"{size.text}*{rate.factor}", value, PRODUCT) if rate else ""

    def _part_of(self, entry: Entry, share: Share) -> Formula:
        """A month's usage is spread over days by area, and a thinner over its resin's entries by weight."""
        whole = self._terms.candidates(share, share.denominator_is, entry.cells, resin_of(entry.cells))
        if len(whole) != 1 or not share.denominator or not whole[0].value > 0:
            return entry.size
        part = float(share.denominator) / whole[0].value / entry.size.value
        return entry.size if agrees(part, 1) else entry.size * number(part)

    def _after_control(self, row: dict[int, object], share: Share, gross: Formula, divisor: object) -> Formula:
        if share.denominator_is is Quantity.SOLIDS_DEPOSITED and isinstance(divisor, Formula) and divisor.value:
            # The oven's credit goes by the solids deposited, whatever the VOC.
            return gross - divisor * number(float(1 - share.factor) * gross.value / divisor.value)
        left = Input(share.factor)
        if row.setdefault(_LEFT, left) == left:
            return gross * Formula(f"K{self.sheet.row}", float(share.factor))
        return gross * share.factor

    def _member(self, entry: Entry, share: Share, column: int) -> tuple[Formula, Formula]:
        if share.numerator_is is Quantity.MASS_X_PV:
            emitted, used = (
                Formula(f"Usage!{xl_col_to_name(column + side)}{self.sheet.row}", number(figure).value)
                for side, figure in enumerate((share.numerator, share.denominator))
            )
            return emitted / used, UNKNOWN
        if share.denominator_is is Quantity.MASS:
            pound = self.contents.of(entry.product, entry.use.date, by_weight=True)
            return pound["voc_lb"] * 100, self.contents.inputs(entry.product, entry.use.date)["vapor_pressure_mmhg"]
        return entry.cells["content"], UNKNOWN
