"""The Usage sheet: each entry, and beside it what it adds to each pool.

Rows are in date order, so a pool's day or month is a short range of them.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal

from xlsxwriter.utility import xl_col_to_name

from reports.workbook.contents import Contents
from reports.workbook.formulas import PRODUCT, UNKNOWN, Formula, NoFormulaError, number
from reports.workbook.inputs import Inputs
from reports.workbook.long_sheet import LongWorksheet
from reports.workbook.pools import Columns, SheetPool
from reports.workbook.sheets import Book, Input
from reports.workbook.terms import SheetEntry, Terms
from rulebook.chemistry.units import WEIGHT_UNITS, in_base_unit
from rulebook.engine.control import NO_DEVICE, Control
from rulebook.engine.formulas import OVEN_SHARE
from rulebook.engine.judge import Share
from rulebook.engine.plant import Plant
from rulebook.records import Use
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
    "Line's code": 8,
    "Shift": 8,
    "Batch": 10,
}
_CONVERSIONS = {unit: number(in_base_unit(Decimal(1), unit)) for unit in UNITS}
_AMOUNT, _UNIT, _PURPOSE, _EXEMPTION, _GALLONS, _POUNDS, _LEFT, _CODE, _SHIFT, _BATCH = range(4, 14)
_LEFT_BY_TEST = "1-{capture}/100*{destruction}/100*{credit}"
_LEFT_BY_OVEN = f"1-{OVEN_SHARE}*{{destruction}}/100*{{credit}}"

_Row = dict[int, object]


@dataclass(slots=True)
class Bucket:
    """A pool's entries of one day or one month."""

    first_row: int
    last_row: int = 0
    sums: list[float] = field(default_factory=lambda: [0.0, 0.0])
    by_code: dict[str, float] = field(default_factory=lambda: defaultdict(float))  # the numerator
    members: set[tuple[Formula, Formula]] = field(default_factory=set)  # each own ratio, and whether it is excused
    control: Control = NO_DEVICE
    stored: bool = False  # some entry's part rests on a stored figure
    partial: bool = False  # some entry's part is unknown


class UsageSheet:
    def __init__(self, book: Book, plant: Plant, pools: Mapping[str, SheetPool]) -> None:
        self.sheet = LongWorksheet(book, "Usage")
        self.inputs = Inputs(book, plant)
        self._contents = Contents(book, self.inputs)
        self._plant, self._pools, self._terms = plant, pools, Terms(self.inputs, self._contents)
        headings = list(_OWN)
        for columns in dict.fromkeys(pool.columns for pool in pools.values()):
            columns.first = len(headings) + columns.shared
            headings += columns.headings
        self.sheet.head(headings, list(_OWN.values()), frozen=4)
        self._codes: dict[tuple[str, bool], str] = {}
        self.buckets: dict[str, dict[dt.date, Bucket]] = defaultdict(dict)

    def total(self, key: str, day: dt.date, side: int) -> Formula:
        """The sum of a bucket's numerators (side 0) or denominators (side 1)."""
        pool, bucket = self._pools[key], self.buckets[key][day]
        cells = self._range(pool.columns.first + side, bucket)
        text = f"SUM({cells})"
        if pool.columns.shared:
            text = f'SUMIF({self._range(pool.columns.first - 1, bucket)},"{pool.label_on(day)}",{cells})'
        return Formula(text, bucket.sums[side], stored=bucket.stored)

    def part(self, key: str, buckets: Sequence[Bucket], line: str, *, cleaning: bool) -> Formula:
        """What one line's production, or its cleaning, adds to a pool that has columns of its own."""
        code, columns = self._code(line, cleaning), self._pools[key].columns
        if columns.shared:
            raise NoFormulaError
        if not any(code in bucket.by_code for bucket in buckets):
            return number(0)
        rows = Bucket(buckets[0].first_row, buckets[-1].last_row)
        text = f'SUMIF({self._range(_CODE, rows)},"{code}",{self._range(columns.first, rows)})'
        value = sum(bucket.by_code.get(code, 0) for bucket in buckets)
        return Formula(text, value, stored=any(bucket.stored for bucket in buckets))

    def _code(self, line: str, cleaning: bool) -> str:
        """Formulas match a code, since a name could hold a wildcard."""
        return self._codes.setdefault((line, cleaning), f"L{len(self._codes) + 1}")

    def _range(self, column: int, bucket: Bucket) -> str:
        letter = xl_col_to_name(column)
        return f"Usage!${letter}${bucket.first_row}:${letter}${bucket.last_row}"

    def add_day(self, day: dt.date, uses: Sequence[Use], shares: Sequence[Share], *, in_period: bool) -> None:
        """Before the period, only the entries that one of its windows needs.

        An entry that adds to the same columns more than once goes on in further rows.
        """
        rows: dict[int, list[dict[Columns, Share]]] = defaultdict(lambda: [{}])
        for share in shares:
            if (pool := self._pools.get(share.pool)) and pool.first <= share.day <= pool.last:
                taken = rows[share.use.id]
                if not any(row.setdefault(pool.columns, share) is share for row in taken):
                    taken.append({pool.columns: share})
                for mixed_in in share.formula.blend:
                    rows.setdefault(mixed_in, [{}])
        entries, number = {}, self.sheet.row
        for use in sorted(uses, key=lambda use: (use.line, use.id)):
            if in_period or use.id in rows:
                product, by_weight = self._plant.product_on(use.material, day), use.unit in WEIGHT_UNITS
                holding = self._contents.of(product, day, by_weight=by_weight)
                size = Formula(f"{'J' if by_weight else 'I'}{number}", float(use.amount) * _CONVERSIONS[use.unit].value)
                purpose = use.purpose or ("cleaning" if product.kind == "cleaner" else "production")
                entries[use.id] = SheetEntry(use, product, holding, size, in_base_unit(use.amount, use.unit), purpose)
                number += len(rows[use.id])
        self._terms.entries = entries
        for entry in entries.values():
            self._write(entry, rows[entry.use.id])

    def _write(self, entry: SheetEntry, rows: Sequence[Mapping[Columns, Share]]) -> None:
        use = entry.use
        code = self._code(use.line, entry.purpose.endswith("cleaning"))
        named: _Row = {**dict(enumerate((use.id, use.date, use.line, use.material))), _CODE: code}
        row = {**named, _AMOUNT: Input(use.amount), _UNIT: use.unit, _PURPOSE: entry.purpose}
        row |= {_EXEMPTION: use.exemption, _SHIFT: use.shift, _BATCH: use.batch}
        size = Formula(f"E{self.sheet.row}", float(use.amount)) * _CONVERSIONS[use.unit]
        if use.unit in WEIGHT_UNITS:
            row[_GALLONS], row[_POUNDS] = entry.size * entry.holding.cells["gallons"], size
        else:
            row[_GALLONS] = size
        for shares in rows:
            for share in shares.values():
                self._add_share(row, entry, share, code)
            self.sheet.add_sparse(row.items())
            row = {**named, _PURPOSE: "continued"}

    def _add_share(self, row: _Row, entry: SheetEntry, share: Share, code: str) -> None:
        pool, buckets = self._pools[share.pool], self.buckets[share.pool]
        filed = share.day if pool.daily else share.day.replace(day=1)
        bucket = buckets.get(filed) or buckets.setdefault(filed, Bucket(self.sheet.row))
        bucket.last_row, bucket.control = self.sheet.row, share.control
        if pool.columns.shared:
            row[pool.columns.first - 1] = pool.label_on(filed)
        size = entry.size
        if share.size != entry.amount:
            size *= self._stored(entry, f"Part of it that counts on {share.day}", share.size / entry.amount)
        for side in range(len(pool.columns.quantities)):
            term = self._term(entry, share, side, size)
            if not side and term.known and (share.formula.factor or share.factor != 1):
                term *= self._factor(row, entry, share)
            row[pool.columns.first + side] = term
            if term.known:
                bucket.sums[side] += term.value
                bucket.by_code[code] += 0 if side else term.value
                bucket.stored |= term.stored
            else:
                bucket.partial = True
        if pool.by_member:
            self._add_member(bucket, entry, share, pool.excused)

    def _term(self, entry: SheetEntry, share: Share, side: int, size: Formula) -> Formula:
        """A part that the rule leaves in doubt, such as that of a thinner which fits two pools, is unknown."""
        figure = share.denominator if side else share.numerator
        if figure is None:
            return UNKNOWN
        try:
            rate = self._terms.rate(share, side, entry.holding)
        except NoFormulaError:
            quantity = share.denominator_is if side else share.numerator_is
            rate = self._stored(entry, f"{quantity} in one {entry.holding.unit}", figure / share.size)
        return Formula(
            f"{size.text}*{rate.within(PRODUCT)}", size.value * rate.value, PRODUCT, size.stored or rate.stored
        )

    def _factor(self, row: _Row, entry: SheetEntry, share: Share) -> Formula:
        """What a device leaves is that of the whole mix, whichever of its components the pool counts."""
        share = share._replace(formula=share.formula._replace(only=())) if share.formula.only else share
        with suppress(NoFormulaError):
            if share.formula.factor:
                return self._terms.filled(share.formula.factor, share, entry.holding)
            if entry.purpose == "production" and share.control is not NO_DEVICE:
                if _LEFT not in row:
                    template = _LEFT_BY_OVEN if share.oven_only else _LEFT_BY_TEST
                    row[_LEFT] = self._terms.filled(template, share, entry.holding)
                left = row[_LEFT]
                assert isinstance(left, Formula)
                return Formula(f"K{self.sheet.row}", left.value, stored=left.stored)
        if share.factor == -1:
            return number(-1)
        return self._stored(entry, "Factor on its pounds, negative for waste", share.factor)

    def _add_member(self, bucket: Bucket, entry: SheetEntry, share: Share, excused: str) -> None:
        """Water and its like have no ratio, and change none."""
        try:
            own = self._terms.own_ratio(share, entry)
            excuse = self._terms.filled(excused, share, entry.holding) if excused else UNKNOWN
        except NoFormulaError:
            own, excuse = Formula("", 0, stored=True), UNKNOWN
        if own.known or not entry.product.inert:
            bucket.members.add((own, excuse))

    def _stored(self, entry: SheetEntry, label: str, figure: Decimal) -> Formula:
        return self.inputs.stored(f"Entry {entry.use.id}, {entry.use.material}", entry.use.date, label, figure)
