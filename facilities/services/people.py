"""Who belongs to a facility. Each change is journalled.

People join only by accepting an invitation, so no manager can draw in, or learn of, another facility's accounts.
"""

import datetime as dt
import hashlib
import secrets

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from facilities.access import is_manager, live_memberships, managers_of
from facilities.models import Facility, Invitation, Membership, Person
from facilities.services.tokens import revoke_orphans
from ledger import services
from ledger.actors import Actor, Role
from ledger.errors import Conflict, Invalid
from ledger.journal import lock_facility

INVITATION_DAYS = 7


def last_day_of(ends: dt.datetime | None, facility: Facility) -> dt.date | None:
    return (ends - dt.timedelta(microseconds=1)).astimezone(facility.zone).date() if ends else None


def _ends(facility: Facility, role: str, last_day: dt.date | None) -> dt.datetime | None:
    if not last_day:
        if role == Role.REGULATOR:
            raise Invalid({"last_day": "A regulator's access needs a last day."})
        return None
    if not facility.today() <= last_day < dt.date(2200, 1, 1):
        raise Invalid({"last_day": "Give today or a later day, before the year 2200."})
    return dt.datetime.combine(last_day + dt.timedelta(days=1), dt.time.min, facility.zone)


def _terms(held: Invitation | Membership) -> str:
    last_day = last_day_of(held.ends, held.facility)
    return f"{held.role} through {last_day}" if last_day else held.role


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def _managing(facility: Facility, actor: Actor) -> None:
    if not actor.manages:
        raise PermissionDenied("Only a manager can change who belongs to a facility.")
    lock_facility(facility)


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.everywhere.filter(expires__gt=timezone.now()).select_related("facility")


def invitation_for(token: str) -> Invitation | None:
    """An invitation works only while its maker could make it again."""
    found = open_invitations().filter(digest=_digest(token)).first()
    if found and found.invited_by_id and not is_manager(found.invited_by_id, found.facility):
        return None
    return found


def lapse(invitations: QuerySet[Invitation]) -> int:
    return invitations.update(expires=timezone.now())


@transaction.atomic
def invite(
    *, facility: Facility, actor: Actor, name: str, role: str, email: str = "", last_day: dt.date | None = None
) -> str:
    """Returns the path of the link, which is not stored."""
    _managing(facility, actor)
    token, ends = secrets.token_urlsafe(24), _ends(facility, role, last_day)
    expires = timezone.now() + dt.timedelta(days=INVITATION_DAYS)
    invitation = Invitation.everywhere.create(
        facility=facility,
        digest=_digest(token),
        name=name,
        email=email,
        role=role,
        ends=ends,
        invited_by_id=actor.user_id,
        expires=min(expires, ends or expires),
    )
    services.note(facility=facility, actor=actor, summary=f"Invited {name} as {_terms(invitation)}")
    return reverse("invitation", args=[token])


@transaction.atomic
def withdraw(*, invitation: Invitation, actor: Actor) -> None:
    _managing(invitation.facility, actor)
    if lapse(open_invitations().filter(pk=invitation.pk)):
        services.note(
            facility=invitation.facility, actor=actor, summary=f"Withdrew the invitation to {invitation.name}"
        )


def belongs(person: Person, facility: Facility) -> bool:
    return person.is_superuser or live_memberships().filter(person=person, facility=facility).exists()


@transaction.atomic
def accept(*, invitation: Invitation, person: Person) -> None:
    """`person` may be new, and is then saved."""
    facility = invitation.facility
    lock_facility(facility)
    if person.pk and belongs(person, facility):
        raise Conflict(f"You belong to {facility.name} already. To let someone else use this link, sign out.")
    if not lapse(open_invitations().filter(pk=invitation.pk)):
        raise Conflict("This invitation has just been used or withdrawn.")
    if not person.pk:
        person.save()
    _end_borrowed_rights(facility, Actor(person.label, invitation.role, person.pk))
    terms = {"role": invitation.role, "ends": invitation.ends}
    Membership.everywhere.update_or_create(facility=facility, person=person, defaults=terms)
    summary = f"{person.label} joined as {_terms(invitation)}, on the invitation to {invitation.name}"
    services.note(facility=facility, actor=Actor(person.label, invitation.role, person.pk), summary=summary)


def change_role(
    *, membership: Membership, actor: Actor, role: str, last_day: dt.date | None = None, reason: str = ""
) -> None:
    """Takes an ended membership up again, too."""
    _change(membership, actor, reason, role, _ends(membership.facility, role, last_day))


def end_membership(*, membership: Membership, actor: Actor, reason: str = "") -> None:
    if not membership.ended:
        _change(membership, actor, reason, membership.role, timezone.now())


@transaction.atomic
def _change(membership: Membership, actor: Actor, reason: str, role: str, ends: dt.datetime | None) -> None:
    facility, person = membership.facility, membership.person
    _managing(facility, actor)
    if person.pk == actor.user_id:
        raise Invalid("Another manager, or an administrator, must change your own role.")
    membership.refresh_from_db()
    if (role, ends) == (membership.role, membership.ends):
        return
    _end_borrowed_rights(facility, actor)  # of a role that ran out by itself, before it can be given back
    before = "no access" if membership.ended else _terms(membership)
    membership.role, membership.ends = role, ends
    membership.save()
    after = "no access" if membership.ended else _terms(membership)
    summary = f"Changed {person.label} from {before} to {after}"
    services.note(facility=facility, actor=actor, summary=summary, reason=reason)
    lapse(open_invitations().filter(facility=facility, invited_by=person))  # or they could let themselves back in
    _end_borrowed_rights(facility, actor)


def _end_borrowed_rights(facility: Facility, actor: Actor) -> None:
    """Tokens and invitations rest on the role of whoever holds or made them."""
    revoke_orphans(facility, actor=actor)
    made = open_invitations().filter(facility=facility).exclude(invited_by=None)
    lapse(made.exclude(invited_by__in=managers_of(facility)))
