"""A period's deviations, with what the manager has said of each. They are as fresh as the stored results."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from decimal import Decimal
from enum import StrEnum
from typing import Any

from compliance.deviations.findings import Standing, alarms, found_in, runs, summary
from compliance.models import EnteredDeviation, Explanation, StoredDeviation, Withdrawal
from facilities.models import Facility
from rulebook.catalog import CHECKS
from rulebook.engine.results import Status
from rulebook.rules.missouri.tables import KEY as MISSOURI

_BELOW = "Missouri's rule had not been reached."
_PART_WINDOW = "Missouri's rule has not been reached so far, but the 12 months are not whole, so it may apply."
_UNKNOWN = "It is not known whether Missouri's rule applies: a figure for the 12-month total is missing."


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
    citation: str = ""
    start: dt.date
    end: dt.date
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

    @property
    def stands(self) -> bool:
        return self.state in (State.UNEXPLAINED, State.EXPLAINED)

    @property
    def doubtful(self) -> bool:
        """It is advice, and may yet prove to be a deviation."""
        return self.state is State.ADVICE and self.why != _BELOW


_STORED = [f.name for f in fields(Deviation) if f.name not in ("label", "state", "title", "cause", "action", "why")]


def deviations_in(facility: Facility, first: dt.date = dt.date.min, last: dt.date = dt.date.max) -> list[Deviation]:
    """Each deviation with a day in the period, whole, withdrawn ones too, from the earliest."""
    stored = StoredDeviation.of(facility).filter(merged_into=None, end__gte=first, start__lte=last)
    found = described(facility, stored.values("number", "withdrawn", *_STORED))
    found += [each for each, _ in entered(facility) if each.end >= first and each.start <= last]
    return sorted(found, key=lambda each: (each.start, each.end, each.line, each.title, each.group))


def deviation_labelled(facility: Facility, label: str) -> Deviation | None:
    kind, _, number = label.partition("-")
    if kind == "D" and number.isascii() and number.isdigit() and len(number) < 10:
        stored = StoredDeviation.of(facility).filter(number=int(number))
        return next(iter(described(facility, stored.values("number", "withdrawn", *_STORED))), None)
    return next((each for each, _ in entered(facility) if each.label == label), None)


def described(facility: Facility, stored: Iterable[Any]) -> list[Deviation]:
    rows = list(stored)
    if not rows:
        return []
    period = {"end__gte": min(row["start"] for row in rows), "start__lte": max(row["end"] for row in rows)}
    explanations = defaultdict(list)
    for given in Explanation.current(facility).filter(**period).order_by("-id"):
        explanations[given.check_name, given.line, given.group].append(given)
    whys = {}
    if any(row["withdrawn"] for row in rows):
        whys = dict(Withdrawal.of(facility).filter(**period).order_by("id").values_list("deviation", "why"))
    listed = []
    for row in rows:
        number, withdrawn = row.pop("number"), row.pop("withdrawn")
        said = _in_force(explanations[row["check_name"], row["line"], row["group"]], row["start"], row["end"])
        listed.append(
            Deviation(
                label=f"D-{number}",
                state=State.WITHDRAWN if withdrawn else State.EXPLAINED if said else State.UNEXPLAINED,
                title=CHECKS[row["check_name"]].title,
                cause="\n".join(dict.fromkeys(each.cause for each in said)),
                action="\n".join(dict.fromkeys(each.action for each in said)),
                why=whys.get(number, "") if withdrawn else "",
                **row,
            )
        )
    return listed


def _in_force(newest_first: Sequence[Explanation], start: dt.date, end: dt.date) -> list[Explanation]:
    """Those that speak of these days, less any whose days a later one covers."""
    kept: list[Explanation] = []
    for said in newest_first:
        first, last = max(said.start, start), min(said.end, end)
        if first <= last and not any(later.start <= first and last <= later.end for later in kept):
            kept.append(said)
    return sorted(kept, key=lambda said: said.start)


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
    """Missouri's fails and gaps that opened no deviation, as the rule was not known to apply. `why` says more.

    Show the doubtful ones wherever the absence of deviations is stated: they may yet prove to be deviations.
    """
    standing = Standing(facility, dt.date.min, dt.date.max)
    months = standing.not_applying()
    if not months:
        return []
    ending = alarms(facility, max(first, min(months)), max(months).replace(month=12, day=31))
    series = defaultdict(list)
    for found in found_in(facility, ending.filter(rule=MISSOURI, start__lte=last)):
        status, final = standing.of(found.rule, found.check_name, found.line, found.end)
        why = _UNKNOWN if status == Status.INCOMPLETE else _BELOW if final else _PART_WINDOW
        if status != Status.APPLIES and found.start <= last and not (doubtful_only and why == _BELOW):
            series[found.series, why].append(found)
    listed = []
    for (_, why), findings in series.items():
        for run in runs(findings):
            whole = {name: value for name, value in summary(run).items() if name != "series"}
            title = CHECKS[run[0].check_name].title
            listed.append(Deviation(label="", state=State.ADVICE, title=title, results=len(run), why=why, **whole))
    return sorted(listed, key=lambda each: (each.start, each.line, each.title, each.group))
