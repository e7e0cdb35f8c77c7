"""Where a figure is in doubt, everything is added up and judged a second time at its worst, so no rule need know.

A figure is in doubt if a material's own figures disagree, or a device's latest test is marked as not passed.
"""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from rulebook.engine.results import Flag, Result, Status
from rulebook.engine.shares import Part, Quantity
from rulebook.engine.sums import NO_MARKS, History, Sums, Tally, add_tallies, marked, texts_by_kind
from rulebook.engine.usage import LineDay
from rulebook.engine.verdicts import Case, Period

_NOT_FROM_FIGURES = (Quantity.NONE, Quantity.GALLONS, Quantity.MASS_CLAIMED)
_CHOOSE = "It does not pass on the worse figure: a manager must record which one is right, under What is checked."


def has_doubts(line_day: LineDay) -> bool:
    return bool(line_day.control.doubt) or any(entry.applied.product.unsettled for entry in line_day.entries)


def with_doubts(line_day: LineDay, parts: Iterable[Part]) -> Iterator[Part]:
    """Each part notes the disagreements of its material. At their worst, the parts say what must be settled too."""
    worst, marks = line_day.plant.worst, {}
    for use, _, applied in line_day.entries:
        marks[id(use)] = marked("doubt", line_day.control.doubt) if worst else NO_MARKS
        if found := applied.product.disagreements:
            marks[id(use)] |= marked("notice", *found) | marked("flag", Flag.DISAGREEING)
            marks[id(use)] |= marked("doubt", _CHOOSE if worst else "")
    for use, rate, size, factor in parts:
        yield use, rate if rate.numerator_is in _NOT_FROM_FIGURES else rate.noting(marks[id(use)]), size, factor


def attach(pools: dict[str, dict[str, Tally]], at_worst: Mapping[str, Mapping[str, Tally]]) -> None:
    """A use can be in a pool only on its worse figures, if they refute the exemption that it claims."""
    for key, members in at_worst.items():
        alone = marked("missing", _CHOOSE if key not in pools else "")
        for member, worse in members.items():
            said = frozenset(mark for mark in worse.marks if mark[0] not in ("unweighted", "doubt"))
            tally = pools.setdefault(key, {}).setdefault(member, Tally(marks=said | alone))
            if worse != tally:
                tally.worse = worse


def _worse(tallies: Mapping[str, Tally]) -> dict[str, Tally]:
    return {name: tally.worse or tally for name, tally in tallies.items()}


class _AtWorst:
    """A history that gives the worse sums, for a rule that looks beyond its cases."""

    def __init__(self, history: History) -> None:
        self._history = history

    def month(self, first_day: dt.date, /) -> Sums:
        return _worse(self._history.month(first_day))

    def days(self, first: dt.date, last: dt.date, /) -> Mapping[dt.date, Sums]:
        return {day: _worse(sums) for day, sums in self._history.days(first, last).items()}


def judged_both_ways(
    judge: Callable[[Period, Sequence[Case]], list[Result]], period: Period, cases: Sequence[Case]
) -> list[Result]:
    """A pass that would not hold on the worse figures is incomplete. It keeps the value of the figures entered."""
    results = judge(period, cases)
    of_month = period.history.month(period.start) if period.history and period.window == "month" else {}
    doubtful = [tally.worse for tally in (*(case.whole for case in cases), *of_month.values()) if tally.worse]
    if not doubtful:
        return results
    history = period.history and _AtWorst(period.history)
    at_worst = [
        Case(
            case.period._replace(history=history),
            case.key,
            _worse(case.members),
            case.months and _worse(case.months),
            case.control.at_worst(),
        )
        for case in cases
    ]
    failing = {
        (result.identity, result.start, result.end)
        for result in judge(period._replace(history=history), at_worst)
        if result.status in (Status.FAIL, Status.INCOMPLETE)
    }
    doubts = {case.key: case.texts("doubt") for case in at_worst}
    for result in results:
        if result.status is Status.PASS and (result.identity, result.start, result.end) in failing:
            asked = doubts.get(result.pool) or texts_by_kind(add_tallies(doubtful).marks).get("doubt", ())
            result.status, result.flags = Status.INCOMPLETE, result.flags | {Flag.FAILS_AT_WORST}
            result.note = " ".join((result.note, *asked)).lstrip()
    return results
