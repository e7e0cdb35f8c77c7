"""The Results sheet: each check's sums, value, limit and verdict as formulas, beside the product's own."""

import datetime as dt
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from reports.workbook.formulas import UNKNOWN, ZERO, Formula, NoFormulaError, added, call, filled_in, number
from reports.workbook.pools import SheetPool, formulas_of
from reports.workbook.sheets import Book, Input, Stored, Worksheet
from reports.workbook.terms import CONTROL_NAMES, control_cell
from reports.workbook.usage import Bucket, UsageSheet
from rulebook.catalog import CHECKS, check_of
from rulebook.chemistry.units import in_base_unit
from rulebook.engine.formulas import Formulas
from rulebook.engine.plant import Plant
from rulebook.engine.results import Flag, Result, Status
from rulebook.engine.sums import pool_of
from rulebook.words import UNITS

LIVE, PARTLY_STORED = "formulas", "formulas, with stored figures"
STORED_VERDICT, STORED = "formulas, with a stored verdict", "stored value"
NOT_CHECKED = "not checked"
_COLUMNS = {
    "Check": 28,
    "Line": 20,
    "Group": 38,
    "Start": 16,
    "End": 16,
    "Numerator": 14,
    "Denominator": 14,
    "Value": 13,
    "Limit": 13,
    "Unit": 12,
    "Verdict": 11,
    "Final": 6,
    "VOC Ledger's value": 13,
    "VOC Ledger's verdict": 12,
    "Same": 11,
    "Worked out by": 29,
    "VOC Ledger's limit": 13,
    "Pool": 7,
    "Citation": 32,
    "Note": 70,
}
_AGREES = "ABS({ours}-{theirs})<=0.000001*MAX(1,ABS({theirs}))"
_UNDECIDED = Formula('"incomplete"', "incomplete")
_ONLY_PART_KNOWN = 'IF({meets},"incomplete","fail")'
_ONLY_A_BOUND = 'IF({meets},"pass","incomplete")'


class _Cells(NamedTuple):
    """None stands for what no formula gives."""

    sums: Sequence[Formula | None] = (None, None)
    value: Formula | None = None
    limit: Formula | None = None
    verdict: Formula | None = None


class ResultsSheet:
    def __init__(self, book: Book) -> None:
        self.sheet, self._totals = Worksheet(book, "Results"), Worksheet(book, "Totals")
        self.sheet.head(list(_COLUMNS), list(_COLUMNS.values()), frozen=3)
        self._totals.head(["Pool", "What", "Day or month", "Numerator", "Denominator"], [7, 60])
        self._total_rows: dict[str, int] = {}
        self.verdicts: Counter[str] = Counter()
        self.same: Counter[str] = Counter()

    def fill(self, results: Sequence[Result], plant: Plant, pools: Mapping[str, SheetPool], usage: UsageSheet) -> None:
        self._plant, self._pools, self._usage = plant, pools, usage
        self._days = {key: sorted(buckets) for key, buckets in usage.buckets.items()}
        for result in results:
            self._add(result)
        self.sheet.highlight("Verdict", {"fail": "fail", "incomplete": "incomplete"})
        self.sheet.highlight("Same", {"no": "fail"})
        self.sheet.offer_filter()

    def _add(self, result: Result) -> None:
        try:
            cells = self._cells(result)
        except NoFormulaError:
            cells = _Cells()
        live = [cell for cell in cells[1:] if cell]
        how = PARTLY_STORED if any(cell.stored for cell in live) else LIVE
        same = self._same(result, cells)
        self.verdicts[cells.verdict.value if cells.verdict else result.status.value] += 1
        self.same[same.value if same else NOT_CHECKED] += 1
        period = zip((result.start, result.end), (result.start_time, result.end_time), strict=True)
        pool = self._pools.get(result.pool)
        self.sheet.add(
            [
                *(check_of(result.rule, result.check).title, result.line, result.group),
                *(f"{time:%Y-%m-%d %H:%M}" if time else day for day, time in period),
                *cells.sums,
                cells.value or Stored(result.value),
                cells.limit or (Input(result.limit) if live else Stored(result.limit)),
                *(result.unit, cells.verdict or Stored(result.status.value), result.final),
                *(Stored(result.value), Stored(result.status.value), same or NOT_CHECKED),
                how if cells.verdict else STORED_VERDICT if live else STORED,
                Stored(result.limit),
                *(pool.label_on(result.end) if pool else "", result.citation, result.note),
            ]
        )

    def _same(self, result: Result, cells: _Cells) -> Formula | None:
        row, tests = self.sheet.row, []
        if cells.verdict:
            tests.append(Formula(f"K{row}", cells.verdict.value).joined("=", Formula(f"N{row}", result.status.value)))
        for ours, theirs, letters in ((cells.value, result.value, "HM"), (cells.limit, result.limit, "IQ")):
            if ours:  # N() makes 0 of a word or a blank
                figures = (ours.value if ours.known and not isinstance(ours.value, str) else 0, float(theirs or 0))
                pair = [Formula(f"N({letter}{row})", figure) for letter, figure in zip(letters, figures, strict=True)]
                tests.append(filled_in(_AGREES, dict(zip(("ours", "theirs"), pair, strict=True)).__getitem__))
        return filled_in('IF({all},"yes","no")', lambda name: call("AND", *tests)) if tests else None

    def _cells(self, result: Result) -> _Cells:
        """What the product cannot judge stays so: a part of a sum must not pass for the whole."""
        formulas = formulas_of(result, self._plant)
        if not formulas or (result.status is Status.INCOMPLETE and result.value is None):
            return _Cells()
        row = _Calculation(result, formulas, self._plant, self._usage, self.sheet.row, *self._sums(result))
        return _Cells(row.shown_sums(), row.value, row.limit, row.verdict())

    def _sums(self, result: Result) -> tuple[list[Bucket], list[Formula]]:
        """Long windows add up rows of the Totals sheet, as the product adds up monthly sums."""
        if not (pool := self._pools.get(result.pool)):
            return [], []
        days = self._days.get(result.pool, [])
        first, last = bisect_left(days, result.start), bisect_right(days, result.end)
        buckets = [self._usage.buckets[result.pool][day] for day in days[first:last]]
        sides = range(len(pool.columns.quantities))
        if len(buckets) < 2:
            return buckets, [self._usage.total(result.pool, days[first], side) if buckets else ZERO for side in sides]
        if result.pool not in self._total_rows:
            self._total_rows[result.pool] = self._totals.row
            what = ": ".join(filter(None, (check_of(result.rule, result.check).title, result.group)))
            for day in days:
                self._totals.add([pool.label, what, day, *(self._usage.total(result.pool, day, s) for s in sides)])
        top, stored = self._total_rows[result.pool], any(bucket.stored for bucket in buckets)
        spans = [self._totals.span(heading, top + first, top + last - 1) for heading in ("Numerator", "Denominator")]
        return buckets, [Formula(f"SUM({spans[s]})", sum(b.sums[s] for b in buckets), stored=stored) for s in sides]


class _Calculation:
    """Fills in the formulas that a rule declares for one result."""

    def __init__(
        self,
        result: Result,
        formulas: Formulas,
        plant: Plant,
        usage: UsageSheet,
        row: int,
        buckets: Sequence[Bucket],
        sums: Sequence[Formula],
    ) -> None:
        self._result, self._formulas, self._usage, self._buckets, self._sums = result, formulas, usage, buckets, sums
        self._rounds = plant.profile.rounding == "to-limit"
        self._members = sorted({member for bucket in buckets for member in bucket.members}, key=repr)
        self._partial = any(bucket.partial for bucket in buckets)
        self._named = {
            name: Formula(f"{letter}{row}", each.value, stored=each.stored)
            for name, letter, each in zip(("numerator", "denominator"), "FG", sums, strict=False)
        }
        self.value = filled_in(formulas.value, self._cell) if formulas.value else None
        self.limit = filled_in(formulas.limit, self._cell) if formulas.limit else None
        self._named["value"] = Formula(f"H{row}", (self.value or UNKNOWN).value)
        self._named["limit"] = Formula(f"I{row}", (self.limit or number(result.limit)).value)

    def shown_sums(self) -> list[Formula | None]:
        return [*self._sums, None, None][:2] if Flag.UNWEIGHTED not in self._result.flags else [None, None]

    def _cell(self, name: str) -> Formula:
        result, (word, _, rest) = self._result, name.partition(" ")
        figures = [figure for figure in self._formulas.figures if figure.name == name]
        if figures := figures or [figure for figure in result.working.figures if figure.name == name]:
            of = result.line or result.group or "Whole facility"
            return added(self._usage.inputs.figure(of, result.end, each) * self._scale(each.unit) for each in figures)
        match word:
            case _ if name in self._named:
                return self._named[name]
            case "numerator" if rest:
                line = self._formulas.lines[int(rest)]
                return added(self._usage.part(result.pool, self._buckets, line, cleaning=c) for c in (False, True))
            case "highest" if self._members and all(own.text for own, _ in self._members):
                return call("MAX", *(own for own, _ in self._members if own.known or not self._formulas.excused))
            case "meets":
                return self._meets(self._named["value"], None if self.limit else result.limit)
            case "meets_as":
                return self._meets(self._named["value"], Decimal(rest))
            case "per":
                return self._scale(result.unit.partition("/")[0])
            case "printed" if limit := pool_of(result.pool).limit:
                return number(Decimal(limit))
            case _ if name in CONTROL_NAMES and self._buckets:
                return control_cell(self._usage.inputs, name, self._buckets[0].control, result.line, result.end)
        raise NoFormulaError

    def _scale(self, unit: str) -> Formula:
        """Figures add up in pounds and gallons."""
        return number(in_base_unit(Decimal(1), unit) if unit in (*UNITS, "ton") else 1)

    def _meets(self, value: Formula, printed: Decimal | None) -> Formula:
        """Only a limit that is printed has decimals of its own to round to."""
        sign = ">=" if self._result.at_least else "<" if Flag.STRICT in self._result.flags else "<="
        rounded = call("ROUND", value, 9)
        if printed is not None and self._rounds:
            rounded = call("ROUND", rounded, max(0, -int(printed.as_tuple().exponent)))
        meets = rounded.joined(sign, call("ROUND", self._named["limit"], 9))
        if other := self._formulas.or_meets:
            return call("OR", meets, filled_in(other, lambda name: value if name == "value" else self._cell(name)))
        return meets

    def verdict(self) -> Formula | None:
        result, template = self._result, self._formulas.verdict
        no_limit = self.value and not self.limit and result.limit is None
        if template is None or no_limit or result.status is Status.INCOMPLETE:
            return None
        if "{highest}" in self._formulas.value:
            verdict = self._by_members()
        else:
            if template == Formulas().verdict and (self._partial or Flag.PARTLY_KNOWN in result.flags):
                template = _ONLY_PART_KNOWN
            elif template == Formulas().verdict and Flag.UPPER_BOUND in result.flags:
                template = _ONLY_A_BOUND
            verdict = filled_in(template, self._cell)
        return verdict if verdict.known else _UNDECIDED

    def _by_members(self) -> Formula:
        """Each must pass. Where an average cannot be weighted, it fails only if each of them does."""
        passes = []
        for own, excused in self._members:
            value = filled_in(self._formulas.value, {"highest": own}.__getitem__)
            ways = [way for way in (self._meets(value, self._result.limit), excused) if way.known]
            passes.append(call("OR", *ways) if ways[1:] else ways[0] if ways else UNKNOWN)
        otherwise = 'IF({any},"incomplete","fail")' if Flag.UNWEIGHTED in self._result.flags else '"fail"'
        return filled_in(
            f'IF({{all}},"pass",{otherwise})', lambda name: call("AND" if name == "all" else "OR", *passes)
        )


def in_sheet_order(results: Sequence[Result]) -> list[Result]:
    order = {check: index for index, check in enumerate(CHECKS)}
    earliest = dt.datetime.min.replace(tzinfo=dt.UTC)
    return sorted(results, key=lambda r: (order[r.check], r.line, r.group, r.end, r.start_time or earliest))
