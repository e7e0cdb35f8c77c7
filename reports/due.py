"""Which scheduled reports are due."""

import datetime as dt
from typing import NamedTuple
from urllib.parse import urlencode

from facilities.models import Facility
from reports.kinds import TITLES
from reports.models import IssuedReport, ReportSchedule
from rulebook.dates import MONTHS_IN, add_months


class Due(NamedTuple):
    kind: str
    title: str
    start: dt.date
    end: dt.date
    due: dt.date
    url: str  # the form for it, filled in


def due_reports(facility: Facility, today: dt.date) -> list[Due]:
    """Each scheduled period, up to the one that is running, that no issued report covers. The soonest comes first."""
    found = set()
    schedules = list(ReportSchedule.current(facility))
    issued = list(IssuedReport.current(facility).select_related("event")) if schedules else []
    for schedule in schedules:
        start = schedule.from_date
        while start <= min(schedule.until or dt.date.max, max(today, schedule.from_date)):
            following = add_months(start, MONTHS_IN[schedule.every])
            end = following - dt.timedelta(days=1)
            if not any(_covers(report, schedule.report, start, end, facility) for report in issued):
                url = f"{facility.url('reports')}?{urlencode({'kind': schedule.report, 'start': start, 'end': end})}"
                due = end + dt.timedelta(days=int(schedule.due_days or 0))
                found.add(Due(schedule.report, TITLES[schedule.report], start, end, due, url))
            start = following
    return sorted(found, key=lambda each: (each.due, each.kind))


def _covers(report: IssuedReport, kind: str, start: dt.date, end: dt.date, facility: Facility) -> bool:
    """One that was issued before the period was over does not."""
    after = report.event.at.astimezone(facility.zone).date() > end
    return after and report.kind == kind and report.start <= start and end <= report.end
