"""What the dashboard and the alerts say ahead of a due date, and of daily rounds that were missed."""

import datetime as dt
from collections.abc import Iterator

from compliance.attention import Item, Kind, Level
from compliance.deadlines import calendar
from compliance.deadlines.checklists import missed_periods
from compliance.wording import counted, days
from facilities.models import Facility
from facilities.models.inspections import Checklist, InspectedItem

_LAST_CALL_DAYS = 7
_LOOK_AHEAD = dt.timedelta(days=200)
_RECENT = dt.timedelta(days=35)


def deadline_items(facility: Facility, today: dt.date) -> Iterator[Item]:
    """An alert is raised when the warning begins, and again a week before. What is overdue has its own result."""
    for source in (calendar.deadline_entries, calendar.inspection_entries, calendar.method_24_entries):
        warned = set()
        for entry in source(facility, today, today + _LOOK_AHEAD):
            # An inspection is routine: it is announced only where someone is named to see to it.
            if (
                entry.state(today) != "soon"
                or entry.title in warned
                or (entry.kind == "Inspection" and not entry.owner)
            ):
                continue
            warned.add(entry.title)
            left = (entry.date - today).days
            yield Item(
                level=Level.DUE,
                title=f"{entry.title} is due on {days(entry.date, entry.date)}",
                advice=(f"That is in {counted(left, 'day')}." if left else "That is today.")
                + (f" {entry.owner} sees to it." if entry.owner else ""),
                url=facility.url("calendar"),
                action=entry.action,
                action_url=entry.action_url if entry.action else "",
                alert=Kind.DEADLINE,
                key=f"{entry.key} {'last call' if left <= _LAST_CALL_DAYS else 'warning'}",
                owner=entry.owner,
            )


def checklist_items(facility: Facility, today: dt.date) -> Iterator[Item]:
    has_daily = Checklist.current(facility).filter(every="day").exists()
    for checklist, missed in missed_periods(facility, today - _RECENT, today) if has_daily else ():
        if checklist.every == "day":
            yield Item(
                level=Level.UNKNOWN,
                title=f"{checklist.name}: not done on {counted(len(missed), 'day')} with usage",
                advice=f"The latest was {days(missed[-1], missed[-1])}. If it was done on paper, enter it.",
                url=facility.url("inspections"),
                alert=Kind.MISSING_DAY,
                key=f"round {checklist.name} {missed[-1]}",
                owner=checklist.owner,
                count=len(missed),
                thing="round",
            )
    if unfixed := InspectedItem.current(facility).filter(outcome="finding", fix="").count():
        yield Item(
            level=Level.WARNING,
            title=f"{counted(unfixed, 'inspection finding')} with no fix on record",
            url=facility.url("inspections"),
            count=unfixed,
            thing="finding",
        )
