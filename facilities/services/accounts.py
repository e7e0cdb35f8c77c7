"""Accounts: the first administrator, passwords and their links, and what an administrator may change."""

from axes.utils import reset as end_lockout
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.crypto import salted_hmac
from django.utils.http import urlsafe_base64_encode

from facilities.access import managers_of
from facilities.models import ApiToken, Facility, Membership, Person
from facilities.services import people, tokens, two_step
from ledger import services
from ledger.actors import Actor
from ledger.errors import Conflict, Invalid
from ledger.locks import exclusive


def _facility_ids(person: Person) -> list[int]:
    """Ended memberships count too, because they can be taken up again."""
    return sorted(Membership.everywhere.filter(person=person).values_list("facility", flat=True))


class _PasswordLinks(PasswordResetTokenGenerator):
    """A manager may be holding the link. So it ends when the account's reach changes, or those who manage it do."""

    def _make_hash_value(self, user: Person, timestamp: int) -> str:
        facilities = Facility.objects.filter(pk__in=_facility_ids(user)).order_by("pk")
        managers = {each.pk: sorted(managers_of(each).values_list("pk", flat=True)) for each in facilities}
        administrators = sorted(Person.objects.filter(is_superuser=True, is_active=True).values_list("pk", flat=True))
        reach = (managers, administrators, user.is_superuser, user.is_active)
        return f"{super()._make_hash_value(user, timestamp)}{reach}"


PASSWORD_LINKS = _PasswordLinks()


def first_visit_path() -> str:
    """Blank once there is an administrator. It follows from the secret key, so every server process agrees on it."""
    if Person.objects.filter(is_superuser=True).exists():
        return ""
    return reverse("first-visit", args=[salted_hmac("first-visit", "", algorithm="sha256").hexdigest()[:32]])


def create_first_administrator(person: Person) -> None:
    with exclusive("first-administrator", wait=True):
        if not first_visit_path():
            raise Conflict("The administrator has been created already. Sign in.")
        person.is_superuser = True
        person.save()


def set_password(*, person: Person, password: str) -> None:
    person.set_password(password)
    person.save()
    end_lockout(username=person.username)


def password_path(person: Person) -> str:
    person_key = urlsafe_base64_encode(str(person.pk).encode())
    return reverse("password-set", args=[person_key, PASSWORD_LINKS.make_token(person)])


def may_recover(*, by: Person, person: Person, facility: Facility) -> bool:
    """Whoever can set an account's password can enter wherever it does, so a manager may only within one facility."""
    if by == person or not person.is_active:
        return False
    return by.is_superuser or (not person.is_superuser and _facility_ids(person) == [facility.pk])


@transaction.atomic
def recover(*, person: Person, actor: Actor, end_two_step: bool) -> str:
    """The path of a page that sets a new password. The old password works until then."""
    summary = f"Made a new-password link for {person.label}"
    if end_two_step and two_step.is_on(person):
        two_step.turn_off(person)
        summary += ", and turned off their two-step sign-in"
    _note(person, actor, summary)
    return password_path(person)


@transaction.atomic
def change_standing(*, person: Person, actor: Actor, administrator: bool, active: bool) -> None:
    """Nobody changes their own standing, so there is always an administrator."""
    administrators = Person.objects.select_for_update(no_key=True).filter(is_superuser=True, is_active=True)
    if actor.user_id == person.pk or actor.user_id not in {each.pk for each in administrators.order_by("pk")}:
        raise Invalid("Only another administrator can change this.")
    changes = []
    if administrator != person.is_superuser:
        changes.append("made an administrator" if administrator else "no longer an administrator")
    if active != person.is_active:
        changes.append("account switched on" if active else "account switched off")
    if not changes:
        return
    person.is_superuser |= administrator  # every facility's journal is told of an administrator, coming or going
    _note(person, actor, f"{person.label}: {'; '.join(changes)}")
    person.is_superuser, person.is_active = administrator, active
    person.save(update_fields=["is_superuser", "is_active"])
    if not (administrator and active):
        people.lapse(people.open_invitations().filter(invited_by=person))
        for facility in Facility.objects.filter(pk__in=ApiToken.everywhere.filter(holder=person).values("facility")):
            tokens.revoke_orphans(facility, actor=actor)


def _note(person: Person, actor: Actor, summary: str) -> None:
    facilities: QuerySet[Facility] = Facility.objects.order_by("pk")
    for facility in facilities if person.is_superuser else facilities.filter(pk__in=_facility_ids(person)):
        services.note(facility=facility, actor=actor, summary=summary)
