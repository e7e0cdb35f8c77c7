import uuid
from pathlib import Path

from django.conf import settings
from django.db import models

from ledger import fields
from ledger.models.base import Record, Scoped
from ledger.models.renames import NAME_KINDS


class Import(Scoped):
    """Files on their way in. Only the journal event that it ends in is a record; this is the work sheet."""

    class State(models.TextChoices):
        STAGED = "staged", "Not imported yet"
        IMPORTED = "imported", "Imported"
        VOIDED = "voided", "Voided"

    name = models.TextField()
    table = models.TextField(default="")  # blank for a record set, or to go by the files' names and headings
    upload = models.UUIDField(default=uuid.uuid4)
    state = models.TextField(choices=State, default=State.STAGED)
    answers = models.JSONField(default=dict)  # by table, then by the question's key
    report = models.JSONField(default=dict)  # of the latest reading: see imports.report
    revision = models.PositiveIntegerField(default=0)  # counts the readings, so that what is approved is what was seen
    job = models.ForeignKey("ledger.Job", models.SET_NULL, null=True, related_name="+")
    # Numbers, not foreign keys: while its job runs the event is a draft, which may yet be discarded.
    event_number = models.PositiveBigIntegerField(null=True)
    void_event_number = models.PositiveBigIntegerField(null=True)
    actor_name = models.TextField()
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        indexes = [models.Index(fields=["facility", "created"])]

    @property
    def folder(self) -> Path:
        """Where the uploaded files wait."""
        return Path(settings.DATA_FOLDER) / "uploads" / self.upload.hex


class Alias(Record):
    """Another name that imported files use."""

    kind = fields.keyword("Kind", NAME_KINDS, required=True)
    alias = fields.name("Name in files", required=True)
    name = fields.name("Name on record", required=True)
