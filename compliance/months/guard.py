"""A change that would alter a closed month needs a manager's reason."""

import datetime as dt
from collections.abc import Collection

from compliance.engine.days import affected_days
from compliance.engine.inputs import plant_of
from compliance.models import SignOff, StoredResult
from facilities.models import Facility, IdleDay
from ledger.errors import Invalid
from ledger.journal import Draft
from ledger.models import Event
from ledger.quick import has_rows
from ledger.reach import Reach, merged
from ledger.tables import every_day
from rulebook.dates import add_months, month_end, start_of
from rulebook.engine import judge
from rulebook.engine.run import LONG_WINDOWS
from rulebook.rules.registry import RULEBOOK

_MOST_NAMED = 3


def closed_months(facility: Facility) -> list[dt.date]:
    """Each one's first day, in order."""
    return list(SignOff.current(facility).order_by("month").values_list("month", flat=True))


def guard_closed_months(draft: Draft) -> None:
    if not draft.reaches or (draft.actor.manages and draft.reason_given):
        return
    if not (has_rows(SignOff, draft.facility) and (closed := closed_months(draft.facility))):
        return
    own, later = altered_months(draft.facility, closed, _reaches(draft), including=draft.event)
    if not own and not later:
        return
    months = own or later
    named = ", ".join(f"{month:%B %Y}" for month in months[:_MOST_NAMED])
    if len(months) > _MOST_NAMED:
        named += f" and {len(months) - _MOST_NAMED} more"
    what = f"This would alter {'' if own else 'the rolling totals of '}{named}, which a manager has closed."
    if draft.actor.manages:
        raise Invalid({"reason": f"{what} Say why: the reason stays on record."})
    raise Invalid(f"{what} Nothing was saved: ask a manager to enter it.")


def _reaches(draft: Draft) -> Collection[Reach]:
    """A permit's limit has every day summed again, but decides no result that ends before it is in force.

    A day may be declared idle at any time: that only fills a hole in the log.
    """
    tables = [table for table in draft.counts if table.reach]
    if all(table.model is IdleDay for table in tables):
        return ()
    if not all(table.reach is every_day and "from_date" in table.fields for table in tables):
        return draft.reaches
    rows = [row for table in tables for row in table.model.everywhere.filter(event=draft.event)]
    return {Reach(start_of(version)) for row in rows for version in (row, row.replaces) if version}  # type: ignore[arg-type]


def altered_months(
    facility: Facility, months: Collection[dt.date], reaches: Collection[Reach], *, including: Event | None = None
) -> tuple[list[dt.date], list[dt.date]]:
    """Those of the months that hold a changed day, and those whose windows reach back to one."""
    last = month_end(max(months))
    spans = [span._replace(last=min(span.last, last)) for span in merged(reaches) if span.first <= last]
    named = [span for span in spans if span.line or span.material]
    # A span that names nothing counts whole: opening totals, tests and inspections need no usage to change a result.
    changed = [span for span in spans if not span.line and not span.material]
    if named:
        changed += [Reach(day, day) for day in affected_days(facility, named, including=including)]
    if not changed:
        return [], []

    def reached(first: dt.date, month: dt.date) -> bool:
        return any(span.first <= month_end(month) and first <= span.last for span in changed)

    own = [month for month in months if reached(month, month)]
    others = [month for month in months if month not in own]
    return own, [month for month, first in _looking_back(facility, others).items() if reached(first, month)]


def _looking_back(facility: Facility, months: list[dt.date]) -> dict[dt.date, dt.date]:
    """For each month, the first day that its results can rest on."""
    plant = plant_of(facility)
    # A rule whose threshold is once reached applies in all later months.
    if any(line.rule in RULEBOOK and RULEBOOK[line.rule].applicability for line in plant.lines):
        return dict.fromkeys(months, dt.date.min)
    windows = StoredResult.of(facility).filter(stage=StoredResult.Stage.WINDOW)
    if any(limit.window in LONG_WINDOWS for limit in plant.limits) or windows.exists():
        return {month: add_months(month, -11) for month in months}
    return {month: month - dt.timedelta(days=judge.month_reach(plant)) for month in months}
