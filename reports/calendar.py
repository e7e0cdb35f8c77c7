"""The scheduled reports, as the calendar shows them."""

import datetime as dt
from collections.abc import Iterator

from compliance.deadlines.calendar import Entry
from compliance.wording import days
from facilities.models import Facility
from reports.due import due_reports


def report_entries(facility: Facility, today: dt.date, last: dt.date) -> Iterator[Entry]:
    """Each one that is not issued yet, for the periods that begin by `last`."""
    for due in due_reports(facility, last):
        yield Entry(
            date=due.due,
            kind="Report",
            title=due.title,
            detail=f"It covers {days(due.start, due.end)}.",
            url=due.url,
            key=f"report {due.kind} {due.start} {due.end}",
            warn_days=max((due.due - due.end).days - 1, 7),
            action="Make the draft" if due.end < today else "",
            action_url=due.url,
        )
