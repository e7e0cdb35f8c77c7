"""What stands in the way of closing a month, and signing it off or reopening it."""

import datetime as dt
from dataclasses import dataclass

from django.db import transaction

from compliance.deviations.findings import GAP
from compliance.deviations.listing import Deviation, State, deviations_in
from compliance.freshness import is_current
from compliance.gaps import MissingDay, missing_days
from compliance.models import SignOff, StoredResult
from compliance.tables.months import SIGN_OFFS
from facilities.models import Facility
from facilities.services.inspections import Round, overdue_inspections
from ledger import services
from ledger.actors import Actor
from ledger.errors import Conflict, Invalid
from ledger.journal import lock_facility
from ledger.services import Edit
from rulebook.dates import month_end
from rulebook.engine.results import Status


@dataclass(frozen=True)
class Obstacles:
    days: list[MissingDay]
    incomplete: list[StoredResult]
    deviations: list[Deviation]
    inspections: list[Round]

    def __str__(self) -> str:
        """Blank if nothing stands in the way."""
        counted = (
            (len(self.days), "working day{} with no entry"),
            (len(self.incomplete), "incomplete result{}"),
            (len(self.deviations), "unexplained deviation{}"),
            (len(self.inspections), "overdue inspection{}"),
        )
        return ", ".join(f"{count} {words.format('' if count == 1 else 's')}" for count, words in counted if count)


def obstacles_in(facility: Facility, month: dt.date) -> Obstacles:
    last, today = month_end(month), facility.today()
    unknown = StoredResult.of(facility).filter(status=Status.INCOMPLETE, end__range=(month, last))
    return Obstacles(
        days=missing_days(facility, month, last),
        # A monitoring gap may never be mended. It is a deviation, and stands in the way until it is explained.
        incomplete=list(unknown.exclude(check_name=GAP).defer("working").order_by("end", "line", "group")),
        deviations=[each for each in deviations_in(facility, month, last) if each.state == State.UNEXPLAINED],
        inspections=overdue_inspections(facility, min(last + dt.timedelta(days=1), today)),
    )


@transaction.atomic
def close_month(*, facility: Facility, actor: Actor, month: dt.date, note: str = "", seen: str | None = None) -> None:
    """With something outstanding it needs a note. `seen` is the text of the `Obstacles` that the manager was shown."""
    month = month.replace(day=1)
    lock_facility(facility)
    if month_end(month) >= facility.today():
        raise Invalid(f"{month:%B %Y} has not ended yet.")
    if SignOff.current(facility).filter(month=month).exists():
        raise Conflict(f"{month:%B %Y} is closed already.")
    if not is_current(facility):
        raise Conflict("The results are being worked out again. Look at them once they are current, then sign off.")
    outstanding = str(obstacles_in(facility, month))
    if seen not in (None, outstanding):
        raise Conflict("What stands in the way has changed since you opened this page. Look again, then sign off.")
    if outstanding and not note.strip():
        raise Invalid({"note": f"Say why the month is closed with {outstanding}."})
    edit = Edit(SIGN_OFFS, {"month": month, "outstanding": outstanding, "note": note})
    services.write(facility=facility, actor=actor, edits=[edit], summary=f"Closed {month:%B %Y}")


def reopen_month(*, facility: Facility, actor: Actor, month: dt.date, reason: str) -> None:
    if not (signed := SignOff.current(facility).filter(month=month.replace(day=1)).first()):
        raise Conflict(f"{month:%B %Y} is not closed.")
    edit = Edit(SIGN_OFFS, replaces=signed)
    services.write(facility=facility, actor=actor, edits=[edit], reason=reason, summary=f"Reopened {month:%B %Y}")
