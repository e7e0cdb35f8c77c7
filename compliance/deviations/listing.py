"""A period's deviations, with what the manager has said of each. They are as fresh as the stored results."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, fields
from decimal import Decimal
from enum import StrEnum
from typing import Any, NamedTuple

from django.db.models import Q

from compliance.deviations.advice import Thresholds, why_advice
from compliance.deviations.findings import alarms, found_in, runs, summary
from compliance.deviations.series import speaks_of
from compliance.models import EnteredDeviation, Explanation, StoredDeviation, Withdrawal
from compliance.wording import Judged, check_of
from facilities.models import Facility
from rulebook.engine.results import Status


class State(StrEnum):
    UNEXPLAINED = "unexplained"
    EXPLAINED = "explained"
    WITHDRAWN = "withdrawn"
    ADVICE = "advice"  # from `advice_in` only


@dataclass(frozen=True, kw_only=True)
class Deviation:
    label: str  # "D-7" was opened by the results, "H-7" entered by hand. The page `deviation` takes it.
    state: State
    title: str
    check_name: str = ""  # blank for one entered by hand
    rule: str = ""
    line: str = ""  # or the device
    group: str = ""
    topic: str = ""
    first_group: str = ""
    citation: str = ""
    start: dt.date
    end: dt.date  # today, while it is `ongoing`
    ongoing: bool = False  # something was not done by its date, and is still not done
    results: int = 0  # how many it gathers
    value: Decimal | None = None  # the worst
    limit: Decimal | None = None
    unit: str = ""
    at_least: bool = False
    excess_lb: Decimal | None = None
    excess_method: str = ""
    note: str = ""
    unconfirmed: bool = False  # a result that failed can no longer be judged; it counts until it is known to pass
    cause: str = ""
    action: str = ""
    why: str = ""  # it was withdrawn, or is only advice
    doubtful: bool = False  # it is advice, and may yet prove to be a deviation

    @property
    def stands(self) -> bool:
        return self.state in (State.UNEXPLAINED, State.EXPLAINED)


_NOT_STORED = ("label", "state", "title", "ongoing", "cause", "action", "why", "doubtful")
_STORED = ["number", "withdrawn", "lasts_until", *(f.name for f in fields(Deviation) if f.name not in _NOT_STORED)]


class Said(NamedTuple):
    cause: str = ""
    action: str = ""


class Explanations:
    """What managers have said about these days. An excursion that opens no deviation can have its cause too."""

    def __init__(self, facility: Facility, first: dt.date = dt.date.min, last: dt.date = dt.date.max) -> None:
        self._newest_first: dict[tuple[str, str], list[Explanation]] = defaultdict(list)
        given = Explanation.current(facility).filter(end__gte=first, start__lte=last)
        for said in given.select_related("event").order_by("-id"):
            self._newest_first[said.check_name, said.line].append(said)

    def all_of(self, judged: Judged) -> list[Explanation]:
        """The latest first. `judged` is a deviation or a result, stored or not."""
        of_its_line = self._newest_first.get((check_of(judged).key, judged.line), ())
        overlapping = (said for said in of_its_line if said.start <= judged.end and judged.start <= said.end)
        return [said for said in overlapping if speaks_of(said, judged)]

    def of(self, judged: Judged) -> Said:
        """Leaves out any whose days a later one covers. Blank if there is none."""
        kept: list[Explanation] = []
        for said in self.all_of(judged):
            first, last = max(said.start, judged.start), min(said.end, judged.end)
            if not any(later.start <= first and last <= later.end for later in kept):
                kept.append(said)
        kept.sort(key=lambda said: said.start)
        return Said(*("\n".join(dict.fromkeys(getattr(said, name) for said in kept)) for name in Said._fields))


def deviations_in(facility: Facility, first: dt.date = dt.date.min, last: dt.date = dt.date.max) -> list[Deviation]:
    """Each deviation with a day in the period, whole, withdrawn ones too, from the earliest."""
    stored = StoredDeviation.of(facility).filter(merged_into=None, start__lte=last)
    stored = stored.filter(Q(end__gte=first) | Q(lasts_until__gte=first, withdrawn=False))
    found = described(facility, stored.values_list(*_STORED, named=True))
    found += [each for each, _ in entered(facility) if each.end >= first and each.start <= last]
    return sorted(found, key=lambda each: (each.start, each.end, each.line, each.title, each.group))


def deviation_labelled(facility: Facility, label: str) -> Deviation | None:
    kind, _, number = label.partition("-")
    if kind == "D" and number.isascii() and number.isdigit() and len(number) < 10:
        stored = StoredDeviation.of(facility).filter(number=int(number))
        return next(iter(described(facility, stored.values_list(*_STORED, named=True))), None)
    return next((each for each, _ in entered(facility) if each.label == label), None)


def described(facility: Facility, stored: Iterable[Any]) -> list[Deviation]:
    rows = list(stored)
    if not rows:
        return []
    first, last = min(row.start for row in rows), max(row.end for row in rows)
    explanations, today, whys = Explanations(facility, first, last), facility.today(), {}
    if any(row.withdrawn for row in rows):
        withdrawals = Withdrawal.of(facility).filter(end__gte=first, start__lte=last)
        whys = dict(withdrawals.order_by("id").values_list("deviation", "why"))
    listed = []
    for row in rows:
        said, values = explanations.of(row), row._asdict()
        number, withdrawn, until = (values.pop(name) for name in ("number", "withdrawn", "lasts_until"))
        if until and not withdrawn:
            values |= {"end": max(row.end, min(until, today)), "ongoing": until > today}
        listed.append(
            Deviation(
                label=f"D-{number}",
                state=State.WITHDRAWN if withdrawn else State.EXPLAINED if said.cause else State.UNEXPLAINED,
                title=check_of(row).title,
                why=whys.get(number, "") if withdrawn else "",
                **said._asdict(),
                **values,
            )
        )
    return listed


def entered(facility: Facility) -> list[tuple[Deviation, EnteredDeviation]]:
    """Each one entered by hand, with its latest row. It keeps its first row's number, and a void withdraws it."""
    latest: dict[int, EnteredDeviation] = {}
    first_of: dict[int, int] = {}
    for row in EnteredDeviation.of(facility).select_related("event").order_by("id"):
        first_of[row.pk] = first_of[row.replaces_id] if row.replaces_id else row.pk
        latest[first_of[row.pk]] = row
    copied = ("citation", "start", "value", "limit", "unit", "excess_lb", "excess_method", "cause", "action")
    listed = []
    for number, row in latest.items():
        state = State.EXPLAINED if row.cause and row.action else State.UNEXPLAINED
        deviation = Deviation(
            label=f"H-{number}",
            state=State.WITHDRAWN if row.voided else state,
            title=row.what,
            line=", ".join(filter(None, (row.line, row.device))),
            end=row.end or row.start,
            why=f"{row.event.reason} ({row.event.actor})" if row.voided else "",
            **{name: getattr(row, name) for name in copied},
        )
        listed.append((deviation, row))
    return listed


def advice_in(
    facility: Facility, first: dt.date = dt.date.min, last: dt.date = dt.date.max, *, doubtful_only: bool = True
) -> list[Deviation]:
    """Fails and gaps that opened no deviation, as their rule was not known to apply. `why` says more.

    Show the doubtful ones wherever the absence of deviations is stated: they may yet prove to be deviations.
    """
    thresholds, series = Thresholds(facility), defaultdict(list)
    for rule, months in thresholds.not_reached().items():
        ending = alarms(facility, max(first, months[0]), months[-1].replace(month=12, day=31))
        for found in found_in(facility, ending.filter(rule=rule, start__lte=last)):
            status, final = thresholds.of(found)
            doubtful = status == Status.INCOMPLETE or not final
            if status != Status.APPLIES and found.start <= last and (doubtful or not doubtful_only):
                series[found.series, doubtful, why_advice(rule, status, final=final)].append(found)
    listed = []
    for (_, doubtful, why), findings in series.items():
        for run in runs(findings):
            whole = {name: value for name, value in summary(run).items() if name not in ("series", "lasts_until")}
            whole |= {"title": check_of(run[0]).title, "results": len(run), "why": why, "doubtful": doubtful}
            listed.append(Deviation(label="", state=State.ADVICE, **whole))
    return sorted(listed, key=lambda each: (each.start, each.line, each.title, each.group))
