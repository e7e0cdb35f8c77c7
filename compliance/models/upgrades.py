"""What a new version of the rulebook changed in results that were already stored."""

from decimal import Decimal

from django.db import models

from ledger.fields import ExactDecimalField
from ledger.models import Scoped


class Upgrade(Scoped):
    at = models.DateTimeField()
    judged_until = models.DateField()  # the old results were for the days before this one
    compared = models.BooleanField(default=False)
    seen_at = models.DateTimeField(null=True)
    seen_by = models.TextField(default="")


class ChangedResult(Scoped):
    """A result before and after an upgrade. Until the upgrade is `compared`, these are all the old results."""

    upgrade = models.ForeignKey(Upgrade, models.CASCADE, related_name="+")
    key = models.TextField()  # the new result's, if there is one
    check_name = models.TextField()
    rule = models.TextField()
    line = models.TextField()
    group = models.TextField()
    topic = models.TextField()
    start = models.DateField()
    end = models.DateField()
    unit = models.TextField()
    status_before = models.TextField()  # blank if there was no such result
    final_before = models.BooleanField()
    value_before: "models.Field[Decimal | None, Decimal | None]" = ExactDecimalField(null=True)
    limit_before: "models.Field[Decimal | None, Decimal | None]" = ExactDecimalField(null=True)
    note_before = models.TextField()
    working_before = models.TextField()
    status = models.TextField(default="")  # blank if there is no such result now
    final = models.BooleanField(default=False)
    value: "models.Field[Decimal | None, Decimal | None]" = ExactDecimalField(null=True)
    limit: "models.Field[Decimal | None, Decimal | None]" = ExactDecimalField(null=True)
    why = models.TextField(default="")
