"""Issued reports, and whether a later change has outdated them.

The journal says which changes could have. Whether one did is settled in the background, by making the report's digest
again, so that a change which leaves every figure as it was raises no flag.
"""

import datetime as dt
from enum import StrEnum
from typing import NamedTuple

from django.db.models import Q

from compliance.engine.days import affected_days
from facilities.models import Facility
from ledger.models import Event
from ledger.reach import Reach
from reports.certification import report_of
from reports.digest import still_holds
from reports.facts import current_facts
from reports.kinds import KINDS
from reports.models import IssuedReport, Output, Review
from rulebook.dates import month_end
from rulebook.engine.judge import edition

# These alter no result, and so have no reach, yet a report draws on them.
QUOTED_TABLES = (
    "idle_days",
    "explanations",
    "entered_deviations",
    "facility",
    "retirements",
    "checklists",
    "inspections",
    "permits",
)


class State(StrEnum):
    CURRENT = "current"
    CHECKING = "checking"  # something has changed that may outdate it
    OUTDATED = "outdated"
    SUPERSEDED = "superseded"  # there is a later revision


class Standing(NamedTuple):
    report: IssuedReport
    state: State


def latest_revision(facility: Facility, kind: str, start: dt.date, end: dt.date) -> IssuedReport | None:
    return IssuedReport.current(facility).filter(kind=kind, start=start, end=end).order_by("-id").first()


def issuing_key(draft: Output) -> str:
    return f"issue-{draft.folder_name}"


def issued_from(draft: Output) -> IssuedReport | None:
    return IssuedReport.current(draft.facility).filter(event__key=issuing_key(draft)).first()


def issued_reports(facility: Facility) -> list[Standing]:
    """Every revision, the latest first."""
    reviews = {review.report_id: review for review in Review.of(facility)}
    reports = list(IssuedReport.current(facility).select_related("event").order_by("-id"))
    latest = {(report.kind, report.start, report.end): report for report in reversed(reports)}
    known = {report: reviews.get(report.pk) or _as_issued(facility, report) for report in latest.values()}
    events = _changes_after(facility, min((review.journal_position for review in known.values()), default=None))
    standings = []
    for report in reports:
        if not (review := known.get(report)):
            state = State.SUPERSEDED
        elif _needs_review(facility, report, review, events):
            state = State.CHECKING
        else:
            state = State.OUTDATED if review.outdated else State.CURRENT
        standings.append(Standing(report, state))
    return standings


def outdated_reports(facility: Facility) -> list[IssuedReport]:
    """The latest revisions that were outdated when they were last checked."""
    flagged = IssuedReport.current(facility).filter(pk__in=Review.of(facility).filter(outdated=True).values("report"))
    return [each for each in flagged if each == latest_revision(facility, each.kind, each.start, each.end)]


def changes_since(facility: Facility, report: IssuedReport) -> list[Event]:
    """The later changes that reach its period, or the months that its windows hold."""
    events = _changes_after(facility, int(report.journal_position))
    return [event for event in events if _may_alter(facility, event, report)]


def review_reports(facility: Facility) -> None:
    position = Event.of(facility).filter(sequence__isnull=False).latest("sequence").sequence
    for report, state in issued_reports(facility):
        terms = {"journal_position": position, "rulebook": edition(), "day": facility.today()}
        if state is State.CHECKING:
            now = report_of(KINDS[report.kind], current_facts(facility, report.start, report.end))
            terms |= {"journal_position": now.facts.sequence, "outdated": not still_holds(report, now)}
        elif state is State.SUPERSEDED:
            continue
        else:
            terms["outdated"] = state is State.OUTDATED
        Review.everywhere.update_or_create(facility=facility, report=report, defaults=terms)


def _as_issued(facility: Facility, report: IssuedReport) -> Review:
    day = report.event.at.astimezone(facility.zone).date()
    return Review(journal_position=int(report.journal_position), rulebook=report.rulebook, day=day, outdated=False)


def _changes_after(facility: Facility, position: int | None) -> list[Event]:
    if position is None:
        return []
    telling = Q(affects_results=True) | Q(contents__has_any_keys=QUOTED_TABLES)
    return list(Event.of(facility).filter(telling, sequence__gt=position).order_by("sequence"))


def _needs_review(facility: Facility, report: IssuedReport, review: Review, events: list[Event]) -> bool:
    if review.rulebook != edition() or review.day <= min(report.end, facility.today() - dt.timedelta(days=1)):
        return True
    later = (event for event in events if (event.sequence or 0) > review.journal_position)
    return any(_may_alter(facility, event, report) for event in later)


def _may_alter(facility: Facility, event: Event, report: IssuedReport) -> bool:
    """Any earlier day may, since a rule may apply for good once its threshold is reached."""
    if any(table in event.contents for table in QUOTED_TABLES):
        return True
    last = month_end(report.end)
    reaches = [reach._replace(last=min(reach.last, last)) for reach in map(Reach.load, event.reaches)]
    reaches = [reach for reach in reaches if reach.first <= last]
    return any(not reach.material for reach in reaches) or bool(reaches and affected_days(facility, reaches))
