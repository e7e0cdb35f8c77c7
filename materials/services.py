"""Logging usage from the floor and from the office."""

import datetime as dt
from collections.abc import Sequence

from django.core.exceptions import PermissionDenied
from django.db import transaction

from facilities.models import Facility, IdleDay
from facilities.tables.lines import IDLE_DAYS
from ledger import services
from ledger.actors import Actor, Role
from ledger.errors import Invalid
from ledger.journal import has_key, lock_facility
from ledger.models import Record
from ledger.services import Edit
from ledger.tables import Values
from ledger.validation import Context
from materials.idle_days import production_days
from materials.models import Usage
from materials.tables import MATERIALS, USAGE
from rulebook.words import name_key


def log_usage(
    *, facility: Facility, actor: Actor, entries: Sequence[Values], reason: str = "", key: str = ""
) -> list[Record]:
    return write_usage(
        facility=facility, actor=actor, edits=[Edit(USAGE, each) for each in entries], reason=reason, key=key
    )


def write_usage(
    *,
    facility: Facility,
    actor: Actor,
    edits: Sequence[Edit],
    unlisted: Sequence[str] = (),
    reason: str = "",
    key: str = "",
) -> list[Record]:
    """Stores all the edits or none. `unlisted` names materials to put on the list with no figures."""
    if not actor.records:
        raise PermissionDenied("Your role cannot log usage.")
    with transaction.atomic():
        for name in unlisted:
            lock_facility(facility)
            if not has_key(facility, key) and name_key(name) not in Context(facility).names("material"):
                _list_without_figures(facility, actor, name)
        return services.write(facility=facility, actor=actor, edits=edits, reason=reason, key=key)


def _list_without_figures(facility: Facility, actor: Actor, name: str) -> None:
    """The one thing that an operator may write to the materials: a name, which can only make a result incomplete."""
    as_manager = Actor(actor.name, Role.MANAGER, actor.user_id)
    reason = "It was used before it was on the list. Its figures are still to be entered."
    services.add(facility=facility, actor=as_manager, table=MATERIALS, values={"material": name}, reason=reason)


def declare_idle(*, facility: Facility, actor: Actor, line: str, day: dt.date, key: str = "") -> None:
    """Does nothing if the day is declared already."""
    with transaction.atomic():
        lock_facility(facility)
        repeat = has_key(facility, key)
        if repeat or IdleDay.current(facility).filter(date=day, line=line).exists():
            return
        if production_days(facility, Usage.current(facility).filter(date=day, line=line)):
            raise Invalid(f"{line} has production logged for {day}. Void those entries first if there was none.")
        services.add(facility=facility, actor=actor, table=IDLE_DAYS, values={"date": day, "line": line}, key=key)
