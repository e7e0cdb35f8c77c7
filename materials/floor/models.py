from django.db import models

from ledger.models import Scoped


class UnusualAmount(Scoped):
    """A usage entry that waits for a manager's look. It stops mattering once the entry is corrected or voided."""

    entry = models.OneToOneField("materials.Usage", models.PROTECT, related_name="+")
    usual = models.TextField()  # what the line's habit was, as a sentence
    accepted = models.BooleanField(default=False)


class Phone(Scoped):
    """A browser that logs usage, and so may hold entries that the server has not seen."""

    key = models.TextField()  # made up by the browser
    person = models.TextField()
    line = models.TextField()
    heard = models.DateTimeField()
    waiting = models.PositiveIntegerField()  # entries on it when it was last heard from
    keeps_entries = models.BooleanField()  # the browser has promised not to clear its storage

    class Meta:
        constraints = [models.UniqueConstraint(fields=["facility", "key"], name="materials_phone_key")]
