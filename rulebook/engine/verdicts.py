"""Comparing a value with its limit, and writing the result with its working."""

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from typing import NamedTuple

from rulebook.dates import Horizon
from rulebook.engine.control import NO_DEVICE, Control
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure, Flag, Result, Status, Term, Working
from rulebook.engine.sums import EXACT, History, Marks, Pool, Tally, add_tallies, marked, pool_of, texts_by_kind

_NINE_DECIMALS = Decimal("1e-9")


class Verdict(NamedTuple):
    status: Status
    rounding_decides: bool = False


INCOMPLETE = Verdict(Status.INCOMPLETE)
_VERDICTS = {
    (ok, matters): Verdict(Status.PASS if ok else Status.FAIL, matters) for ok in (0, 1) for matters in (False, True)
}


def settled(number: Decimal) -> Decimal:
    """To nine decimals, so that the remainder of a division never decides a verdict."""
    return EXACT.quantize(number, _NINE_DECIMALS)


def compare(
    value: Decimal, limit: Decimal, rounding: str, *, at_least: bool = False, strict: bool = False, printed: bool = True
) -> Verdict:
    """A limit that is worked out, not `printed`, has no decimals of its own to round to."""
    if value <= limit and not at_least and not strict:
        return _VERDICTS[True, False]
    value = rounded = settled(value)
    if printed:
        rounded = value.quantize(limit, ROUND_HALF_UP, EXACT)
    else:
        limit = settled(limit)
    if at_least:
        exactly, loosely = value >= limit, rounded >= limit
    elif strict:
        exactly, loosely = value < limit, rounded < limit
    else:
        exactly, loosely = value <= limit, rounded <= limit
    return _VERDICTS[loosely if rounding == "to-limit" else exactly, exactly != loosely]


class Period(NamedTuple):
    plant: Plant
    window: str
    start: dt.date
    end: dt.date
    horizon: Horizon
    history: History | None = None  # None while a day is judged from its own entries

    @property
    def whole(self) -> bool:
        """It does not reach back before the month in which the records start."""
        first = self.plant.profile.records_start
        return self.window == "day" or first is None or self.start >= first.replace(day=1)


class Layout(NamedTuple):
    """How a check sets out its working. A third heading is that of each term's own ratio."""

    unit: str
    equations: tuple[str, ...]
    headings: tuple[str, ...]
    readings: tuple[str, ...] = ()
    excess_method: str = ""


@dataclass(slots=True)
class Case:
    """One pool in one period, ready to be judged."""

    period: Period
    key: str
    members: Mapping[str, Tally]
    months: Mapping[str, Tally] | None = None  # for a window of many months, by "2025-03"
    control: Control = NO_DEVICE
    complete: bool = False  # opening totals fill the part of the window that lies before the records
    pool: Pool = field(init=False)
    whole: Tally = field(init=False)

    def __post_init__(self) -> None:
        self.pool = pool_of(self.key)
        self.whole = add_tallies(self.members.values())

    @property
    def limit(self) -> Decimal | None:
        return Decimal(self.pool.limit) if self.pool.limit else None

    @property
    def rounding(self) -> str:
        return self.period.plant.profile.rounding

    def texts(self, kind: str) -> tuple[str, ...]:
        return texts_by_kind(self.whole.marks).get(kind, ())

    def note(self, marks: Marks) -> None:
        self.whole.marks |= marks

    def terms(self, width: int) -> tuple[Term, ...]:
        if self.months is not None:
            return tuple(
                Term(month, _cells(tally, width), month=month[:7]) for month, tally in sorted(self.months.items())
            )
        line = self.pool.line
        terms = [
            Term(name or "All usage", _cells(tally, width), line, name if tally.versions else "", tally.versions)
            for name, tally in sorted(self.members.items())
        ]
        return tuple(terms)

    def result(
        self,
        layout: Layout,
        verdict: Verdict,
        value: Decimal | None,
        limit: Decimal | None,
        *,
        figures: Sequence[Figure] = (),
        excess_lb: Decimal | None = None,
        at_least: bool = False,
        note: str = "",
    ) -> Result:
        pool, period = self.pool, self.period
        citation, note, readings, notices, flags = _wording(self.whole.marks, layout.readings, note)
        failed = verdict.status is Status.FAIL and excess_lb is not None
        return Result(
            check=pool.check,
            rule=pool.rule,
            line=pool.line,
            group=pool.group,
            topic=pool.topic,
            start=period.start,
            end=period.end,
            value=value,
            limit=limit,
            unit=layout.unit,
            status=verdict.status,
            final=period.horizon.ended(period.end) and (period.whole or self.complete),
            citation=citation,
            note=note,
            pool=self.key,
            at_least=at_least,
            rounding_decides=verdict.rounding_decides,
            excess_lb=excess_lb if failed else None,
            excess_method=layout.excess_method if failed else "",
            flags=flags,
            working=Working(
                layout.equations,
                layout.headings,
                self.terms(len(layout.headings)) if layout.headings else (),
                tuple(figures),
                readings,
                notices,
            ),
        )


@lru_cache(maxsize=8192)
def _wording(
    marks: Marks, readings: tuple[str, ...], note: str
) -> tuple[str, str, tuple[str, ...], tuple[str, ...], frozenset[Flag]]:
    """A result's citation and note, its working's readings and notices, and its flags."""
    texts = texts_by_kind(marks)
    notices = texts.get("notice", ())
    note = " ".join((note, *texts.get("missing", ()), *texts.get("unweighted", ()), *notices)).strip()
    readings = tuple(dict.fromkeys((*readings, *texts.get("reading", ()), "rounding")))
    flags = frozenset(flag for flag in Flag if flag in texts.get("flag", ()))
    return "; ".join(texts.get("citation", ())), note, readings, notices + texts.get("warning", ()), flags


@lru_cache(maxsize=8192)
def _all_known(marks: Marks) -> bool:
    return not texts_by_kind(marks).keys() & {"missing", "unweighted"}


def _cells(tally: Tally, width: int) -> tuple[Decimal | None, ...]:
    numerator, denominator = +tally.numerator, +tally.denominator  # back to the usual 28 digits
    if _all_known(tally.marks):
        return (numerator, denominator, numerator / denominator if denominator else None)[:width]
    return (numerator or None, denominator or None, tally.span[1] if tally.span else None)[:width]


def average_of(case: Case, layout: Layout) -> Decimal | None:
    """Total over total. None, with the reason on the case, where that cannot be worked out."""
    if not _all_known(case.whole.marks):
        return None
    if not case.whole.denominator:
        case.note(frozenset({("missing", f"There are no {layout.headings[1]} to divide by: log the coating as well.")}))
        return None
    return case.whole.numerator / case.whole.denominator


def judge_average(
    case: Case,
    layout: Layout,
    *,
    lb_per_unit: Decimal | int = 1,
    figures: Sequence[Figure] = (),
    against: Callable[[Decimal, Decimal, str], Verdict] = compare,
) -> Result:
    """A weighted average against its pool's limit. `lb_per_unit` turns the numerator's unit into pounds."""
    value, limit, whole = average_of(case, layout), case.limit, case.whole
    if value is not None and limit is not None:
        verdict = against(value, limit, case.rounding)
        excess = (value - limit) * whole.denominator * lb_per_unit if verdict.status is Status.FAIL else None
        return case.result(layout, verdict, value, limit, figures=figures, excess_lb=excess)
    if limit is not None and whole.span and not case.texts("missing"):
        lowest, highest = (against(content, limit, case.rounding) for content in whole.span)
        if lowest.status is highest.status:
            note = "It cannot be weighted, but every material in it gives this verdict. The value is the highest."
            verdict = highest if highest.status is Status.PASS else lowest
            case.note(marked("reading", "unweighted") | marked("flag", Flag.UNWEIGHTED))
            return case.result(layout, verdict, whole.span[1], limit, figures=figures, note=note)
    return case.result(layout, INCOMPLETE, None, limit, figures=figures)


def judge_total(
    case: Case,
    layout: Layout,
    limit: Decimal,
    *,
    per: Decimal | int = 1,
    strict: bool = False,
    figures: Sequence[Figure] = (),
) -> Result:
    """A total whose known part is already over is a final fail, whatever is still to come or still unknown."""
    value = case.whole.numerator / per
    verdict = compare(value, limit, case.rounding, strict=strict)
    case.note(marked("flag", Flag.STRICT if strict else ""))
    if verdict.status is Status.FAIL:
        note = "The known part alone is over the limit." if case.texts("missing") else ""
        case.note(marked("flag", note and Flag.PARTLY_KNOWN))
        excess = (value - limit) * per if layout.excess_method else None
        result = case.result(layout, verdict, value, limit, figures=figures, excess_lb=excess, note=note)
        result.final = True
        return result
    if case.texts("missing"):
        return case.result(
            layout, INCOMPLETE, None, limit, figures=(*figures, Figure("Known part", value, layout.unit))
        )
    return case.result(layout, verdict, value, limit, figures=figures)
