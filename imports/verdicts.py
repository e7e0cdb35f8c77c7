"""The verdicts that a draft would change, judged by the same rulebook and stored nowhere."""

import datetime as dt
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from compliance.engine.days import plan_for
from compliance.engine.recompute import recompute
from compliance.engine.source import judged_months, source_of
from compliance.engine.storage import key_of
from compliance.models import StoredResult
from compliance.wording import check_of
from facilities.models import Facility
from ledger.jobs import Progress
from ledger.journal import Draft
from ledger.models import Event
from ledger.reach import Reach
from ledger.templatetags.ledger import figure
from rulebook.dates import Horizon
from rulebook.engine.results import Result, Status
from rulebook.engine.run import Source, run

_MOST_LISTED = 100
_ALARMS = (Status.FAIL, Status.INCOMPLETE, Status.REVIEW)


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
    return facts | figures | {"check": check_of(result).title, "was": was, "final": result.final, "note": result.note}


def changed_verdicts(draft: Draft, progress: Progress) -> dict[str, Any]:
    """How many results go from each status to each other, and the first of those that matter."""
    recompute(draft.facility, wait=True)
    source = source_of(draft.facility, including=draft.event)
    return verdicts_from(draft.facility, source, list(draft.reaches), progress, draft.event)


def verdicts_from(
    facility: Facility, source: Source, reaches: Sequence[Reach], progress: Progress, event: Event | None = None
) -> dict[str, Any]:
    """The same for a source that differs from the records within these reaches. The stored results must be current."""
    today, changes = facility.today(), _Changes(facility)
    months = judged_months(facility, source.plant, today, including=event) if reaches else []
    plan = plan_for(facility, source.plant, months, reaches, including=event)
    for judged in run(source, Horizon(today, today), plan._replace(months=months, windows=months)):
        progress(months.index(judged.month) / len(months), f"Judging {judged.month:%B %Y}")
        daily = (result for results in judged.days.values() for result in results)
        changes.compare([StoredResult.Stage.DAY], list(judged.days), daily)
        periods = [*(judged.monthly or ()), *(judged.windows or ())]
        changes.compare([StoredResult.Stage.MONTH, StoredResult.Stage.WINDOW], [judged.month], periods)
    by_concern = sorted(changes.counts.items(), key=lambda change: (change[0][1] not in _ALARMS, change[0]))
    return {
        "counts": [{"was": was, "status": str(status), "count": count} for (was, status), count in by_concern],
        "listed": changes.listed,
        "is_cut": len(changes.listed) == _MOST_LISTED,
    }
