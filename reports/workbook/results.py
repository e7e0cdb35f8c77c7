"""The Results sheet: each check's sums, value, limit and verdict as formulas, beside the product's own."""

import datetime as dt
from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from decimal import Decimal

from reports.workbook.formulas import UNKNOWN, Formula, agrees, giving, highest, lowest, number
from reports.workbook.lanes import Pool
from reports.workbook.sheets import Book, Input, Sheet, Word
from reports.workbook.usage import Bucket, UsageSheet
from rulebook.catalog import CHECKS
from rulebook.chemistry.amounts import ONE
from rulebook.chemistry.units import LB_PER_TON, in_base_unit
from rulebook.engine.limits import Limit
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure, Result, Status
from rulebook.engine.sums import pool_of
from rulebook.engine.verdicts import settled
from rulebook.rules.missouri import tables as missouri
from rulebook.rules.missouri.equations import SOLVENT_LB_GAL
from rulebook.rules.north_carolina.tables import THRESHOLDS as NORTH_CAROLINA

LIVE, FIXED_RATE, VALUE_ONLY = "formulas", "formulas, with a stored rate", "stored value"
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
    "Same": 7,
    "Worked out by": 14,
    "Pool": 7,
    "Citation": 32,
    "Note": 70,
}
_ONE_BUCKET = ("day", "month")


class ResultsSheet:
    def __init__(self, book: Book) -> None:
        self.sheet, self._totals = Sheet(book, "Results"), Sheet(book, "Totals")
        self.sheet.head(list(_COLUMNS), list(_COLUMNS.values()), frozen=3)
        self._totals.head(["Pool", "What", "Day or month", "Numerator", "Denominator"], [7, 60])
        self._total_rows: dict[str, int] = {}
        self._applied = False  # the row above is an applicability that says "applies"

    def fill(self, results: Sequence[Result], plant: Plant, pools: Mapping[str, Pool], usage: UsageSheet) -> None:
        self._plant, self._pools, self._usage = plant, pools, usage
        self._days = {key: sorted(buckets) for key, buckets in usage.buckets.items()}
        for result in results:
            self._add(result)
        self.sheet.highlight("Verdict", {"fail": "fail", "incomplete": "incomplete"})
        self.sheet.highlight("Same", {"no": "fail"})
        self.sheet.offer_filter()

    def _add(self, result: Result) -> None:
        sheet, row = self.sheet, self.sheet.row
        buckets, sums = self._sums(result)
        top, bottom = (Formula(f"{letter}{row}", each.value) for letter, each in zip("FG", sums, strict=True))
        members = sorted({member for bucket in buckets for member in bucket.members}, key=repr)
        value = giving(result.value, *self._values(result, top, bottom, [own for own, _ in members]))
        limit = giving(result.limit, self._limit(result, top, bottom))
        sliding = self._sliding_limit(result, bottom)
        live = bool(value or limit)
        verdict = self._verdict(result, members, printed=not (limit or sliding), sliding=bool(sliding)) if live else ""
        same = f'IF(AND(K{row}=N{row},ABS(N(H{row})-N(M{row}))<=0.000001*MAX(1,ABS(N(M{row})))),"yes","no")'
        period = (result.start, result.end)
        sheet.add(
            [
                *(CHECKS[result.check].title, result.line, result.group),
                *(
                    f"{t:%Y-%m-%d %H:%M}" if t else d
                    for d, t in zip(period, (result.start_time, result.end_time), strict=True)
                ),
                *(each if each.known else None for each in sums),
                value or result.value,
                limit or sliding or Input(result.limit),
                result.unit,
                Word(verdict, result.status.value) if verdict else result.status.value,
                *(result.final, result.value, result.status.value, Word(same, "yes")),
                VALUE_ONLY if not verdict else FIXED_RATE if any(bucket.fixed for bucket in buckets) else LIVE,
                self._pools[result.pool].label_on(result.end) if buckets else "",
                *(result.citation, result.note),
            ]
        )
        self._applied = result.status is Status.APPLIES

    def _sums(self, result: Result) -> tuple[list[Bucket], list[Formula]]:
        """A result that is incomplete has no sums: a part of one would pass for the whole."""
        pool = self._pools.get(result.pool)
        if not pool or not result.working.headings or (result.status is Status.INCOMPLETE and result.value is None):
            return [], [UNKNOWN, UNKNOWN]
        days = self._days.get(result.pool, [])
        first, last = bisect_left(days, result.start), bisect_right(days, result.end)
        buckets = [self._usage.buckets[result.pool][day] for day in days[first:last]]
        sums = [UNKNOWN, UNKNOWN]
        for side in range(pool.lane.sides) if "unweighted" not in result.working.readings else ():
            if not buckets:
                sums[side] = number(0)
            elif pool_of(result.pool).window in _ONE_BUCKET:
                sums[side] = self._usage.total(result.pool, days[first], side)
            else:
                top = self._first_total_row(result, pool)
                cells = self._totals.span(("Numerator", "Denominator")[side], top + first, top + last - 1)
                sums[side] = Formula(f"SUM({cells})", sum(bucket.sums[side] for bucket in buckets))
        for figure in result.working.figures:
            if figure.table == "opening_totals":
                sums[0] += self._input("Opening totals", figure) * in_base_unit(ONE, figure.unit)
        return buckets, sums

    def _first_total_row(self, result: Result, pool: Pool) -> int:
        """Long windows add up rows of the Totals sheet, as the product adds up monthly sums."""
        if result.pool not in self._total_rows:
            self._total_rows[result.pool] = self._totals.row
            what = ": ".join(filter(None, (CHECKS[result.check].title, result.group)))
            for day in self._days[result.pool]:
                sums = [self._usage.total(result.pool, day, side) for side in range(pool.lane.sides)]
                self._totals.add([pool.label, what, day, *sums])
        return self._total_rows[result.pool]

    def _input(self, of: str, figure: Figure) -> Formula:
        return self._usage.contents.figure(of, None, figure.label, figure.value, figure.unit)

    def _values(self, result: Result, top: Formula, bottom: Formula, members: Sequence[Formula]) -> list[Formula]:
        if result.check in ("filled-resin", "cleaning-solvent") or "unweighted" in result.working.readings:
            return [highest(*members)]
        match result.check:
            case "required-control" | "control-efficiency":
                tested = [self._input(result.line, each) for each in result.working.figures if each.table == "tests"]
                # A bypass or an excursion leaves the day no efficiency.
                return [tested[0] * tested[1] / 100, number(0)] if len(tested) == 2 else []
            case "applicability":
                return [top / LB_PER_TON]
            case "permit":
                return [top / in_base_unit(ONE, result.unit)]
            case "exemption-cap":
                return [top / bottom * 100 if result.unit == "%" else top]
            case "monomer-emissions":
                return [top]
        return [top / bottom]

    def _limit(self, result: Result, top: Formula, bottom: Formula) -> Formula:
        if result.check == "required-control" and (printed := pool_of(result.pool).limit):
            limit, content = number(Decimal(printed)), top / bottom
            equivalent = limit / (number(1) - limit / SOLVENT_LB_GAL)  # Equation 4
            required = (content - equivalent) / content * 100  # Equation 10
            value = required.value if content.value > equivalent.value else content.value * 0
            return Formula(f"IF({content.text}<={equivalent.text},0,{required.text})", value)
        return bottom if result.check == "monomer-emissions" else UNKNOWN

    def _sliding_limit(self, result: Result, solids: Formula) -> Formula | Word | None:
        """(3)(C)2.B: the limit of electrodeposition primer follows the month's solids turnover."""
        if result.check != "edp" or result.start < missouri.AMENDED or result.status is Status.INCOMPLETE:
            return None
        row = missouri.limit_for(self._plant.own_limits, "auto-assembly", "Electrodeposition primer", "", result.start)
        if not isinstance(row, Limit) or row.own or not result.working.figures[0].value:
            return None
        ratio = solids / self._input(result.line, result.working.figures[0])
        turnover = Formula(f"ROUND({ratio.text},9)", round(ratio.value, 9))
        slow, fast = (missouri.THRESHOLDS[key].limit for key in ("slow-turnover", "fast-turnover"))
        limit = number(350) ** highest(0, number(fast) - turnover) * row.limit
        text = f'IF({turnover.text}<{slow},"none",{limit.text})'
        if result.limit is None:
            return Word(text, "none")
        return Formula(text, limit.value) if agrees(limit.value, result.limit) else None

    def _verdict(
        self, result: Result, members: Sequence[tuple[Formula, Formula]], *, printed: bool, sliding: bool
    ) -> str:
        """Blank where the figures on the sheet do not decide it."""
        row = self.sheet.row
        value, limit = f"H{row}", f"I{row}"
        if result.check == "applicability":
            return self._applicability(result)
        if result.status is Status.INCOMPLETE or (result.limit is None and not sliding):
            return ""
        strict = pool_of(result.pool).detail == "low-volume-each" and result.rule == missouri.KEY
        sign = ">=" if result.at_least else "<" if strict else "<="
        if sliding and result.limit is not None:  # at a fast turnover it is the printed limit itself
            printed = round(result.limit, 9) == result.limit

        def meets(figure: str) -> str:
            if printed and result.limit is not None and self._plant.profile.rounding == "to-limit":
                return f"ROUND(ROUND({figure},9),{max(0, -int(result.limit.as_tuple().exponent))}){sign}{limit}"
            return f"ROUND({figure},9){sign}ROUND({limit},9)"

        if result.check == "cleaning-solvent" and Decimal(pool_of(result.pool).limit):
            ceiling = NORTH_CAROLINA["vapor-pressure"].limit
            each = (
                f"OR({meets(own.text)},{mmhg.text}<={ceiling})" if mmhg.known else meets(own.text)
                for own, mmhg in members
            )
            return f'IF(AND({",".join(each)}),"pass","fail")'
        if "unweighted" in result.working.readings:
            best = lowest(*(own for own, _ in members))
            return f'IF({meets(value)},"pass",IF({meets(best.text)},"incomplete","fail"))' if best.known else ""
        verdict = f'IF({meets(value)},"{"incomplete" if _partly_known(result) else "pass"}","fail")'
        return f'IF({limit}="none","exempt",{verdict})' if sliding else verdict

    def _applicability(self, result: Result) -> str:
        """Once reached it stays, so each month looks at the one above. The director's release breaks the chain."""
        row = self.sheet.row
        assert result.value is not None and result.limit is not None
        reached = f"ROUND(H{row},9)>=I{row}"
        applies = result.status is Status.APPLIES
        if applies and not self._applied and settled(result.value) < result.limit:
            return ""  # it was reached before the first row
        chained = f'OR({reached},K{row - 1}="applies")' if applies or not self._applied else reached
        return f'IF({chained},"applies","{"incomplete" if _partly_known(result) else "below"}")'


def _partly_known(result: Result) -> bool:
    """Such a total can be shown to be over its limit, but never under it."""
    return "known part alone" in result.note


def in_sheet_order(results: Sequence[Result]) -> list[Result]:
    order = {check: index for index, check in enumerate(CHECKS)}
    earliest = dt.datetime.min.replace(tzinfo=dt.UTC)
    return sorted(results, key=lambda r: (order[r.check], r.line, r.group, r.end, r.start_time or earliest))
