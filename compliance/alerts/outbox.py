"""Mailing alerts. A letter stays in the outbox until the mail server has taken it."""

import datetime as dt
import itertools
import logging
import smtplib
from collections.abc import Mapping, Sequence

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import F
from django.template.loader import render_to_string
from django.utils import timezone

from compliance.attention import Kind
from compliance.models import Alert, Letter, Subscription
from facilities.access import live_memberships
from facilities.models import Facility, Person
from ledger.actors import Role
from ledger.locks import exclusive
from rulebook.words import name_key

logger = logging.getLogger(__name__)

Mail = Subscription.Mail

_DIGEST_TIME = dt.time(7)
_LONGEST_WAIT_MINUTES = 15
_LONGEST_SUBJECT = 160


def choices_at(facility: Facility, *, others: str = Mail.NONE) -> dict[int, str]:
    """How each person who may see the facility wants its alerts, by their id.

    `others` stands for those who are not managers and have made no choice.
    """
    roles = dict(live_memberships().filter(facility=facility).values_list("person", "role"))
    choices: dict[int, str] = {pk: Mail.EACH if role == Role.MANAGER else others for pk, role in roles.items()}
    for made in Subscription.of(facility).exclude(mail="").select_related("person"):
        if made.person_id in roles or (made.person.is_superuser and made.person.is_active):
            choices[made.person_id] = made.mail
    return choices


def _is_named(person: Person, owner: str) -> bool:
    names = (person.username, person.email, person.get_full_name(), person.label)
    return bool(owner) and name_key(owner) in map(name_key, names)


def post(facility: Facility, alerts: Sequence[Alert], owners: Mapping[str, str]) -> None:
    """`owners` names, by an alert's key, who sees to it. They get it unless they have turned the mail off."""
    if not alerts or not settings.MAIL_ENABLED:
        return
    now = timezone.now()
    morning = dt.datetime.combine(facility.today(), _DIGEST_TIME, facility.zone)
    due: dict[str, dt.datetime] = {Mail.EACH: now, Mail.DIGEST: morning + dt.timedelta(days=morning <= now)}
    choices, as_owner = choices_at(facility), choices_at(facility, others=Mail.EACH)
    Letter.everywhere.bulk_create(
        Letter(facility=facility, alert=alert, person=person, due=due[as_owner[person.pk]])
        for person in Person.objects.filter(pk__in=choices).exclude(email="")
        for alert in alerts
        if (as_owner if _is_named(person, owners.get(alert.key, "")) else choices)[person.pk] in due
    )


def send_due() -> None:
    """One message for each person and facility, holding all their letters that are due."""
    if not settings.MAIL_ENABLED:
        return
    with exclusive("outbox") as had:
        if not had:
            return
        due = Letter.everywhere.filter(due__lte=timezone.now()).select_related("alert", "person", "facility")
        ordered = list(due.order_by("facility", "person", "-alert"))
        down: OSError | None = None
        for _, grouped in itertools.groupby(ordered, lambda letter: (letter.facility_id, letter.person_id)):
            letters = list(grouped)
            error = down or _send(letters)
            waiting = Letter.everywhere.filter(pk__in=[letter.pk for letter in letters])
            if not error:
                waiting.delete()
                continue
            if isinstance(error, OSError) and not isinstance(
                error, smtplib.SMTPRecipientsRefused | smtplib.SMTPDataError
            ):
                down = error  # the next message would only wait for the same answer
            minutes = min(letters[0].attempts + 1, _LONGEST_WAIT_MINUTES)
            again = timezone.now() + dt.timedelta(minutes=minutes)
            waiting.update(due=again, attempts=F("attempts") + 1, error=str(error)[:300] or type(error).__name__)


def _send(letters: Sequence[Letter]) -> OSError | ValueError | None:
    """What went wrong, if anything. Nothing goes to someone who has left, or has turned the mail off."""
    facility, person = letters[0].facility, letters[0].person
    if not person.email or choices_at(facility, others=Mail.EACH).get(person.pk, Mail.NONE) == Mail.NONE:
        return None
    alerts = [(Kind(letter.alert.kind).label, letter.alert) for letter in letters]
    about = f"{len(alerts)} alerts" if alerts[1:] else f"{alerts[0][0]}: {alerts[0][1].title}"
    subject = " ".join(f"[{facility.name}] {about}".split())[:_LONGEST_SUBJECT]
    subject = subject.replace("=?", "= ?")  # a mail reader would decode a name written as an RFC 2047 word
    with timezone.override(facility.zone):
        page = {"facility": facility, "alerts": alerts, "site": settings.PUBLIC_URL}
        body = render_to_string("compliance/alerts/mail.txt", page)
    try:
        EmailMessage(subject, body, to=[person.email], headers={"Auto-Submitted": "auto-generated"}).send()
    except (OSError, ValueError) as error:
        logger.warning("Could not mail alerts to %s; they stay in the outbox: %s", person.username, error)
        return error
    return None
