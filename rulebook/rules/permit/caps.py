"""Each total of the permit against its limit."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from rulebook.chemistry.amounts import ONE, ZERO
from rulebook.chemistry.chemicals import classify
from rulebook.chemistry.units import VOLUME_UNITS, in_base_unit
from rulebook.engine.opening import Opening, opening_totals, totals_by_month
from rulebook.engine.results import Figure, Flag, Result, Status
from rulebook.engine.sums import NO_MARKS, Marks, marked, texts_by_kind
from rulebook.engine.verdicts import INCOMPLETE, Case, Layout, Period, compare, judge_total
from rulebook.records import PermitLimit
from rulebook.rules.permit.counting import AT_MOST, NO_SHIFT
from rulebook.rules.permit.doubts import empty_months, unlogged_haps, unlogged_use
from rulebook.rules.permit.measures import terms_of
from rulebook.rules.permit.pools import Scope, Split, split_of
from rulebook.rules.permit.production import production_on
from rulebook.rules.permit.quantities import hap_key
from rulebook.rules.permit.waste import ADJUSTMENT, COULD_CURE, settle_waste
from rulebook.rules.permit.words import GALLON_MEASURES, USAGE_MEASURES

_HOURLY = "This is the day's average for each hour run. It cannot show a peak within the day."
_LESS_THAN = "The total must be less than the limit."


def judge_totals(period: Period, row: PermitLimit, scope: Scope, cases: Sequence[Case]) -> Iterator[Result]:
    pools = {split_of(case.pool)[1]: case for case in cases}
    haps = [""]
    if scope.measure == "single-hap":
        haps = list(dict.fromkeys((*_haps(period, pools), *unlogged_haps(period, scope))))
    for hap in haps:
        whole = _Total(period, row, scope, pools, Split(hap))
        if scope.window == "shift":
            yield from _each_shift(whole, pools)
        elif whole.has_usage or whole.may_be_over_unlogged():
            yield whole.judged()


def _haps(period: Period, pools: Mapping[Split, Case]) -> list[str]:
    """Those used or opened with. With none, one row still tells of any material whose HAP is not known."""
    keys = {split.hap for split in pools}
    for month, totals in period.plant.remember(totals_by_month).items():
        if period.window != "day" and period.start <= month <= period.end:
            chemicals = map(classify, totals)
            keys |= {hap_key(chemical) for chemical in chemicals if chemical.hap and chemical.organic}
    return sorted(keys - {""}) or [""]


def _each_shift(day: "_Total", pools: Mapping[Split, Case]) -> list[Result]:
    """An entry with no shift could belong to any, so then one row stands for the whole day."""
    splits = sorted({Split(day.split.hap, split.shift) for split in pools if split.hap in ("", day.split.hap)})
    shifts = [_Total(day.period, day.row, day.scope, pools, split) for split in splits if split.shift]
    results = [shift.judged() for shift in shifts]
    if not day.has_usage or not day.case.whole.marks >= NO_SHIFT:
        return results
    whole = day.judged()
    if over := [result for result in results if result.status is Status.FAIL]:
        worst = max(over, key=lambda result: result.value or ZERO)
        note = f"{worst.group} is over already, and some of the day's entries have no shift."
        return [
            replace(worst, group=whole.group, topic=whole.topic, note=note, flags=worst.flags | {Flag.PARTLY_KNOWN})
        ]
    if whole.status is Status.PASS:
        whole.note = f"Some entries have no shift, but the whole day is within the limit. {whole.note}".strip()
        return [whole]
    day.case.note(marked("missing", "Enter the shift of each of the day's entries: together they may be over."))
    return [day.undecided()]


class _Total:
    """One of a limit's pools in one period, with its waste settled and its opening totals added."""

    def __init__(
        self, period: Period, row: PermitLimit, scope: Scope, pools: Mapping[Split, Case], split: Split
    ) -> None:
        self.period, self.row, self.scope, self.split = period, row, scope, split
        self.per = in_base_unit(ONE, row.unit)
        unlisted = pools.get(Split("", split.shift)) if split.hap else None
        case, opening = pools.get(split), self._opening()
        self.has_usage = bool(case or opening.months)
        case = case or Case(period, scope.pool(*split), {}, None if period.window in ("day", "month") else {})
        self.figures = [Figure("Permit limit", row.limit, self.unit, "limits", row.id), *self._hours(case)]
        case, waste = settle_waste(case, scope, row.limit * self.per, self.layout.headings[0])
        self.case = opening.added_to(case)
        self.figures += [*waste, *opening.figures]
        # A material with no list of ingredients could hold any HAP, so it leaves every row incomplete.
        self.case.note(marked("citation", row.citation or "Permit") | (unlisted.whole.marks if unlisted else NO_MARKS))
        self.case.note(marked("notice", _HOURLY if scope.window == "hour" else "", _LESS_THAN if row.less_than else ""))

    @property
    def unit(self) -> str:
        return f"{self.row.unit}/hr" if self.scope.window == "hour" else self.row.unit

    @property
    def layout(self) -> Layout:
        scope, hourly = self.scope, self.scope.window == "hour"
        usage = scope.measure in USAGE_MEASURES
        heading = "gal" if scope.measure in GALLON_MEASURES else "lb"
        excess = "(rate - limit) x the most hours that one of the lines ran" if hourly else "total emitted - limit"
        return Layout(
            self.unit,
            ("total" if usage else "emissions", *(("permit-hourly",) if hourly else ())),
            (f"{heading}/hr" if hourly else heading,),
            ("permit-dates", *(("permit-materials",) if scope.materials else ())),
            "" if usage else excess,
        )

    def _opening(self) -> Opening:
        period, scope = self.period, self.scope

        def of(measure: str) -> Opening:
            return opening_totals(period, (measure,), lambda line: scope.has(line.line), same=_same_hap)

        opening = of(self.split.hap or scope.measure)
        if not opening.found and len(terms := terms_of(scope.measure)) > 1:
            opening = Opening.of_a_sum({term: of(term) for term in terms})
        if scope.materials and opening.found:
            return opening.unfit("an opening total does not say which materials it holds")
        return opening

    def _hours(self, case: Case) -> Iterator[Figure]:
        for line, tally in sorted(case.members.items()) if self.scope.window == "hour" else ():
            row = production_on(self.period.plant, line.removesuffix(AT_MOST), self.period.start)
            if row and row.hours:
                unit = "gal" if self.scope.measure in GALLON_MEASURES else "lb"
                yield Figure(f"{line}: total for the day", round(tally.numerator * row.hours, 9), unit)
                yield Figure(f"{row.line}: hours run", row.hours, "hr", "production", row.id)

    def judged(self) -> Result:
        case, row = self.case, self.row
        if (self.scope.measure in GALLON_MEASURES) != (row.unit in VOLUME_UNITS):
            case.note(marked("missing", f"Correct the limit: {self.scope.measure} cannot be measured in {row.unit}."))
            return self.undecided()
        if case.whole.marks >= COULD_CURE:
            return self.undecided()
        if case.texts("at-most"):
            self._use_upper_bound()
        if not case.texts("missing") and not self._is_over(case.whole.numerator):
            case.note(empty_months(self.period) | self._unlogged())
        result = judge_total(
            case, self.layout, row.printed, per=self.per, strict=bool(row.less_than), figures=self.figures
        )
        if result.excess_lb is not None and self.scope.window == "hour":
            result.excess_lb *= max((figure.value or ZERO for figure in self.figures if figure.unit == "hr"), default=1)
        return self._named(result)

    def undecided(self) -> Result:
        figures = (*self.figures, Figure("Known part", self.case.whole.numerator / self.per, self.unit))
        return self._named(self.case.result(self.layout, INCOMPLETE, None, self.row.printed, figures=figures))

    def _is_over(self, amount: Decimal) -> bool:
        verdict = compare(amount / self.per, self.row.printed, self.case.rounding, strict=bool(self.row.less_than))
        return verdict.status is Status.FAIL

    def _use_upper_bound(self) -> None:
        """The regulatory figure can show a pass, but never a fail."""
        case, names = self.case, self.case.texts("at-most")
        if not case.texts("missing") and not self._is_over(case.whole.numerator):
            text = f"The value is an upper bound: only the regulatory VOC is known for {', '.join(names)}."
            case.note(marked("notice", text) | marked("flag", Flag.UPPER_BOUND))
            return
        most = sum((tally.numerator for member, tally in case.members.items() if member.endswith(AT_MOST)), ZERO)
        case.whole.numerator -= most
        unit = self.layout.headings[0]
        self.figures.append(Figure("Left out: VOC known only as an upper bound", -most, unit, name=ADJUSTMENT))
        case.note(marked("missing", *(f"{name}: enter its VOC by weight or its actual VOC." for name in names)))

    def may_be_over_unlogged(self) -> bool:
        """What was never logged at all has no pool, and must not go unseen for that."""
        return "missing" in texts_by_kind(self._unlogged())

    def _unlogged(self) -> Marks:
        used = self.case.whole.numerator
        return unlogged_use(self.period, self.scope, self.split.hap, lambda more: self._is_over(used + more))

    def _named(self, result: Result) -> Result:
        hap, shift = self.split
        if hap:
            name = classify(hap).name or next(iter(self.case.texts("hap")), hap.replace("-", " ").capitalize())
            result.group += f": {name} ({hap})" if hap[0].isdigit() else f": {name}"
            result.topic = "/".join(filter(None, (self.scope.name, hap, shift)))
        if shift:
            result.group += f"{',' if hap else ':'} {shift if 'shift' in shift else f'shift {shift}'}"
        return result


def _same_hap(measure: str) -> str:
    return hap_key(chemical) if (chemical := classify(measure)).family else measure
