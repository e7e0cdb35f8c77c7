"""What a facility's managers must know about the installation itself: its backups, and tokens that have stopped."""

import datetime as dt
from collections.abc import Iterator

from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from compliance.attention import Item, Level
from facilities.models import ApiToken, Facility
from vocledger.backup.schedule import troubles

_SHOWN_FOR = dt.timedelta(days=14)


def backup_items(facility: Facility, today: dt.date) -> Iterator[Item]:
    for trouble in troubles():
        advice = "Your records could be lost with the server's disk. Tell the administrator today."
        yield Item(level=Level.WARNING, title=trouble.title, advice=advice, url=facility.url("retention"))


def token_items(facility: Facility, today: dt.date) -> Iterator[Item]:
    replaced = Exists(ApiToken.of(facility).filter(revoked=None, name=OuterRef("name")))
    stopped = Q(revoked__gt=timezone.now() - _SHOWN_FOR) & ~Q(revoked_because="") & ~Q(last_used=None) & ~replaced
    for token in ApiToken.of(facility).filter(stopped | Q(revoked=None, holder=None)):
        if token.revoked:
            title = f"{token.name} can no longer send or read records"
            advice = f"Its API token was revoked. {token.revoked_because} Create a new one if it is still in use."
        else:
            title = f"Nobody holds the API token of {token.name}"
            advice = "Hand it over to a manager, or revoke it."
        yield Item(level=Level.WARNING, title=title, advice=advice, url=facility.url("tokens"), for_managers=True)
