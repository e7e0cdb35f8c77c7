"""API tokens. Each is held by a manager, and works only while that person manages the facility."""

import hashlib
import secrets

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from facilities.access import is_manager, managers_of
from facilities.models import ApiToken, Facility, Person
from ledger import services
from ledger.actors import PRODUCT, Actor
from ledger.errors import Invalid

_PREFIX = "vl_"


def _digest(secret: str) -> str:
    """A fast hash is enough: the secret is 256 random bits, and no list of guesses holds it."""
    return hashlib.sha256(secret.encode()).hexdigest()


def live_tokens(facility: Facility) -> QuerySet[ApiToken]:
    return ApiToken.of(facility).filter(revoked=None)


@transaction.atomic
def create_token(*, facility: Facility, actor: Actor, name: str, role: str) -> str:
    """Returns the secret, which cannot be shown again."""
    secret = _PREFIX + secrets.token_urlsafe(32)
    token = ApiToken.everywhere.create(
        facility=facility,
        name=name,
        role=role,
        digest=_digest(secret),
        hint=secret[:9],
        created_by=actor.name,
        holder_id=actor.user_id,
    )
    services.note(facility=facility, actor=actor, summary=f"Created {token.actor.name} as {role}")
    return secret


@transaction.atomic
def revoke_token(*, token: ApiToken, actor: Actor, because: str = "") -> None:
    if live_tokens(token.facility).filter(pk=token.pk).update(revoked=timezone.now(), revoked_because=because):
        services.note(facility=token.facility, actor=actor, summary=f"Revoked {token.actor.name}", reason=because)


@transaction.atomic
def hand_over(*, token: ApiToken, actor: Actor, to: Person) -> None:
    revoke_orphans(token.facility)
    if not is_manager(to.pk, token.facility):
        raise Invalid("Only a manager of this facility can hold one of its tokens.")
    if not live_tokens(token.facility).filter(pk=token.pk).update(holder=to):
        raise Invalid("That token has been revoked. Create a new one.")
    services.note(facility=token.facility, actor=actor, summary=f"Handed {token.actor.name} over to {to.label}")


def revoke_orphans(facility: Facility, *, actor: Actor = PRODUCT) -> None:
    """Revokes each token whose holder no longer manages the facility. Giving the role back does not revive it."""
    orphans = live_tokens(facility).exclude(holder=None).exclude(holder__in=managers_of(facility))
    for token in orphans.select_related("holder", "facility"):
        name = token.holder.label if token.holder else ""
        revoke_token(token=token, actor=actor, because=f"{name}, who held it, no longer manages this facility.")


def use_token(secret: str) -> ApiToken | None:
    """The live token with this secret, with today noted as its last use."""
    token = ApiToken.everywhere.filter(digest=_digest(secret), revoked=None).select_related("facility").first()
    if not token:
        return None
    if token.holder_id and not is_manager(token.holder_id, token.facility):
        revoke_orphans(token.facility)  # a role that ran out on its last day
        return None
    if token.last_used != (today := token.facility.today()):
        ApiToken.everywhere.filter(pk=token.pk).update(last_used=today)
    return token
