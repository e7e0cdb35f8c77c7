"""The four figures by which the list of facilities compares plants."""

import datetime as dt
from typing import NamedTuple

from compliance import wording
from compliance.deadlines.calendar import next_deadline
from compliance.overview.survey import Survey


class Glance(NamedTuple):
    """It is stored as JSON, so dates are ISO text. Each part is blank where the facility has none."""

    cap: str = ""  # the running total that is nearest to its limit
    cap_percent: int | None = None  # None if that total is not known
    cap_status: str = ""
    cap_url: str = ""
    open_deviations: int = 0
    deadline: str = ""
    deadline_date: str = ""
    deadline_url: str = ""
    last_entry: str = ""

    @property
    def due(self) -> dt.date | None:
        return dt.date.fromisoformat(self.deadline_date) if self.deadline_date else None

    @property
    def last_entry_day(self) -> dt.date | None:
        return dt.date.fromisoformat(self.last_entry) if self.last_entry else None


def glance_at(survey: Survey) -> Glance:
    last = survey.logbook.last_day
    glance = Glance(
        open_deviations=survey.open_deviations.count() + len(survey.entered_unexplained),
        last_entry=last.isoformat() if last else "",
    )
    caps = [each for each in survey.positions if each.is_cap and each.is_running(survey.today)]
    if nearest := min(caps, key=lambda each: each.rank, default=None):
        glance = glance._replace(
            cap=wording.title_of(nearest.result),
            cap_percent=nearest.percent,
            cap_status=nearest.result.status,
            cap_url=survey.facility.url("working", nearest.result.key),
        )
    if soonest := next_deadline(survey.facility, survey.today):
        glance = glance._replace(
            deadline=soonest.title, deadline_date=soonest.date.isoformat(), deadline_url=soonest.url
        )
    return glance
