from __future__ import annotations

from typing import TYPE_CHECKING, Self

from django.conf import settings
from django.db import models

from ledger.models.base import Scoped
from ledger.new_names import forget_new_names

if TYPE_CHECKING:
    from facilities.models import Facility


class Event(Scoped):
    """One change in a facility's journal. Until it has a `sequence` it is a draft, and its rows do not count."""

    sequence = models.PositiveBigIntegerField(null=True)
    at = models.DateTimeField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", db_index=False)
    actor = models.TextField()
    summary = models.TextField()
    reason = models.TextField(default="")
    reaches = models.JSONField(default=list)  # the days affected: see ledger.reach
    contents = models.JSONField(default=dict)  # table: [number of rows, digest of their seals]
    affects_results = models.BooleanField(default=False)
    changes_setup = models.BooleanField(default=False)
    key = models.TextField(default="")  # a request that is sent again with the same key stores nothing more
    fingerprint = models.TextField(default="")  # of that request's values
    previous_hash = models.TextField(default="")
    hash = models.TextField(default="")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["facility", "sequence"], name="ledger_event_sequence"),
            models.UniqueConstraint(
                fields=["facility", "key"], condition=models.Q(key__gt=""), name="ledger_event_key"
            ),
        ]
        indexes = [
            models.Index(fields=["sequence"], condition=models.Q(sequence__isnull=True), name="ledger_event_drafts"),
            models.Index(fields=["facility", "key"], name="ledger_event_by_key"),
            models.Index(
                fields=["facility", "sequence"], condition=models.Q(changes_setup=True), name="ledger_event_setup"
            ),
        ]

    @classmethod
    def of(cls, facility: Facility) -> models.QuerySet[Self]:
        forget_new_names(facility)
        return super().of(facility)
