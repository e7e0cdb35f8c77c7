from django.conf import settings
from django.db import models

from ledger.actors import Actor, Role
from ledger.models import Scoped


class ApiToken(Scoped):
    """A program's way into one facility. Only the hash of its secret is kept."""

    name = models.TextField()
    role = models.TextField(choices=Role)
    digest = models.TextField(unique=True)
    hint = models.TextField()  # the secret's first characters, to tell tokens apart
    created = models.DateTimeField(auto_now_add=True)
    created_by = models.TextField()
    # The manager who answers for it: its maker, until it is handed over. Blank where the maker is not known.
    holder = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    last_used = models.DateField(null=True)
    revoked = models.DateTimeField(null=True)
    revoked_because = models.TextField(default="")  # blank where a person chose to revoke it

    @property
    def actor(self) -> Actor:
        return Actor(f"{self.name} (API token {self.hint})", self.role)
