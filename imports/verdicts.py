"""The verdicts that a draft would change, judged by the same rulebook and stored nowhere."""

import datetime as dt
import itertools
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from compliance.engine.days import affected_days
from compliance.engine.inputs import first_usage, load_plant, uses_by_day
from compliance.engine.recompute import recompute
from compliance.engine.storage import StoredHistory, key_of
from compliance.models import StoredResult
from facilities.models import Facility
from facilities.monitor import StoredMonitor
from ledger.jobs import Progress
from ledger.journal import Draft
from ledger.templatetags.ledger import figure
from rulebook.catalog import CHECKS
from rulebook.dates import month_end, months_between
from rulebook.engine import judge
from rulebook.engine.results import Result, Status

_MOST_LISTED = 100
_ALARMS = (Status.FAIL, Status.INCOMPLETE, Status.REVIEW)


class _DraftHistory:
    """The stored sums, with the draft's days in their place. Those are kept as text, which is far smaller."""

    def __init__(self, facility: Facility, through: dt.date) -> None:
        self._stored = StoredHistory(facility, through)
        self._days: dict[dt.date, str] = {}
        self._months: dict[dt.date, judge.Sums] = {}

    def put(self, day: dt.date, sums: judge.Sums) -> None:
        self._days[day] = judge.dump_sums(sums)

    def month(self, first_day: dt.date) -> judge.Sums:
        if first_day not in self._months:
            self._months[first_day] = judge.add_sums(self.days(first_day, month_end(first_day)).values())
        return self._months[first_day]

    def days(self, first: dt.date, last: dt.date) -> Mapping[dt.date, judge.Sums]:
        drafted = {day: judge.load_sums(sums) for day, sums in self._days.items() if first <= day <= last}
        return {**self._stored.days(first, last), **drafted}


class _Changes:
    def __init__(self, facility: Facility) -> None:
        self._stored = StoredResult.of(facility)
        self.counts: Counter[tuple[str, str]] = Counter()
        self.listed: list[dict[str, Any]] = []

    def compare(self, stages: list[str], filed: list[dt.date], results: Iterable[Result]) -> None:
        before = dict(self._stored.filter(stage__in=stages, filed__in=filed).values_list("key", "status"))
        for result in results:
            was = before.pop(key_of(result), "")
            if was != result.status:
                self.counts[was, result.status] += 1
                if (was or result.status in _ALARMS) and len(self.listed) < _MOST_LISTED:
                    self.listed.append(_listed(result, was))
        self.counts.update((was, "") for was in before.values())


def _listed(result: Result, was: str) -> dict[str, Any]:
    facts = {name: str(getattr(result, name)) for name in ("line", "group", "start", "end", "unit", "status")}
    figures = {"value": figure(result.value), "limit": figure(result.limit)}
    return (
        facts | figures | {"check": CHECKS[result.check].title, "was": was, "final": result.final, "note": result.note}
    )


def changed_verdicts(draft: Draft, progress: Progress) -> dict[str, Any]:
    """How many results go from each status to each other, and the first of those that matter."""
    facility, event, today = draft.facility, draft.event, draft.facility.today()
    recompute(facility, wait=True)
    plant, monitor = load_plant(facility, including=event), StoredMonitor(facility, including=event)
    horizon, history, changes = judge.Horizon(today, today), _DraftHistory(facility, today), _Changes(facility)
    days = sorted(day for day in affected_days(facility, draft.reaches, including=event) if day <= today)
    for month, grouped in itertools.groupby(days, lambda day: day.replace(day=1)):
        its_days, results = list(grouped), []
        progress(days.index(its_days[0]) / len(days), f"Judging {month:%B %Y}")
        uses = uses_by_day(facility, its_days, including=event)
        for day in its_days:
            outcome = judge.judge_day(plant, day, uses.get(day, []), monitor, horizon)
            history.put(day, outcome.sums)
            results += outcome.results
        changes.compare([StoredResult.Stage.DAY], its_days, results)
    starts = [day for day in (judge.first_month(plant), first_usage(facility, including=event)) if day]
    carry = ""
    for month in months_between(min(starts), today) if starts and draft.reaches else ():
        windows, carry = judge.judge_windows(plant, month, history, horizon, carry)
        results = [*judge.judge_month(plant, month, history, horizon), *windows]
        changes.compare([StoredResult.Stage.MONTH, StoredResult.Stage.WINDOW], [month], results)
    by_concern = sorted(changes.counts.items(), key=lambda change: (change[0][1] not in _ALARMS, change[0]))
    return {
        "counts": [{"was": was, "status": str(status), "count": count} for (was, status), count in by_concern],
        "listed": changes.listed,
        "is_cut": len(changes.listed) == _MOST_LISTED,
    }
