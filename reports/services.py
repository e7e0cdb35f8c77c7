"""Starting reports, packages and exports. Each is a job; `output_of` gives what a finished one made."""

import datetime as dt

from django.core.exceptions import PermissionDenied

from facilities.models import Facility
from ledger.actors import Actor
from ledger.background import enqueue
from ledger.errors import Invalid
from ledger.jobs import start_job
from ledger.models import Job
from ledger.tables import EARLIEST, LATEST
from ledger.validation import clean_reason
from reports import tasks
from reports.issued import Standing, State, issued_reports, latest_revision
from reports.kinds import KINDS, TITLES
from reports.models import Output
from reports.models.reporting import OTHER_TITLES, PACKAGE, RECORD_SET


def start_report(*, facility: Facility, actor: Actor, kind: str, start: dt.date, end: dt.date) -> Job:
    """Makes a draft, which any role may do."""
    if kind not in KINDS:
        raise Invalid({"kind": f"The kinds of report are: {', '.join(KINDS)}."})
    return _start(facility, actor, "report", kind, _period(facility, start, end))


def start_package(*, facility: Facility, actor: Actor, start: dt.date, end: dt.date) -> Job:
    return _start(facility, actor, PACKAGE, PACKAGE, _period(facility, start, end))


def start_export(*, facility: Facility, actor: Actor) -> Job:
    return _start(facility, actor, RECORD_SET, RECORD_SET, {})


def start_issue(*, facility: Facility, actor: Actor, draft: Output, reason: str = "") -> Job:
    """Issues the draft's report, provided that it would still read the same. A revision needs a reason."""
    if not actor.manages:
        raise PermissionDenied("Only a manager can issue a report.")
    if draft.facility_id != facility.pk or not (draft.is_report and draft.start and draft.end):
        raise Invalid("Only a draft report can be issued.")
    earlier = latest_revision(facility, draft.kind, draft.start, draft.end)
    arguments = {"draft": draft.pk, "reason": clean_reason(reason, required=earlier is not None)}
    return start_job(facility=facility, actor=actor, kind="issue", title=f"Issuing: {draft.title}", arguments=arguments)


def list_issued(facility: Facility) -> list[Standing]:
    """Every revision, the latest first. Those that a change may have outdated are sent to be checked."""
    standings = issued_reports(facility)
    if any(each.state is State.CHECKING for each in standings):
        enqueue(tasks.review, facility.pk)
        return issued_reports(facility)
    return standings


def output_of(job: Job) -> Output | None:
    return Output.of(job.facility).filter(job=job).first()


def _period(facility: Facility, start: dt.date, end: dt.date) -> dict[str, str]:
    for field, day in (("start", start), ("end", end)):
        if not EARLIEST <= day <= LATEST:
            raise Invalid({field: f"The year {day.year} cannot be right."})
    if end < start:
        raise Invalid({"end": "The last day is before the first."})
    if start > facility.today():
        raise Invalid({"start": "This period has not begun."})
    return {"start": start.isoformat(), "end": end.isoformat()}


def _start(facility: Facility, actor: Actor, work: str, kind: str, period: dict[str, str]) -> Job:
    arguments = {"kind": kind, **period}
    return start_job(
        facility=facility, actor=actor, kind=work, title=TITLES.get(kind) or OTHER_TITLES[kind], arguments=arguments
    )
