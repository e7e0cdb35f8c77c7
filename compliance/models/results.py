"""What the engine derives from the records. All of it can be rebuilt."""

from decimal import Decimal

from django.db import models

from ledger.fields import ExactDecimalField
from ledger.models import Scoped


class Cursor(Scoped):
    """How far the stored results have followed the journal, and on what terms they were judged."""

    sequence = models.PositiveBigIntegerField()
    today = models.DateField()
    edition = models.TextField()
    records_start = models.DateField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["facility"], name="compliance_one_cursor")]


class ChangedAlarms(Scoped):
    """Days on which a result ends that a deviation may rest on, and that changed. It waits here for the follower."""

    first = models.DateField()
    last = models.DateField()
    after = models.PositiveBigIntegerField()  # the cursor before the change

    class Meta:
        indexes = [models.Index(fields=["facility"])]


class DaySums(Scoped):
    day = models.DateField()
    sums = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["facility", "day"], name="compliance_one_day")]


class MonthSums(Scoped):
    month = models.DateField()
    sums = models.TextField(default="")
    carry = models.TextField(null=True)  # what its windows hand to the next month's; None until they are judged  # noqa: DJ001

    class Meta:
        constraints = [models.UniqueConstraint(fields=["facility", "month"], name="compliance_one_month")]


class StoredResult(Scoped):
    """A rulebook `Result`. Its id changes whenever it does; `key` is the same for the same check and period."""

    class Stage(models.TextChoices):
        DAY = "day"
        MONTH = "month"
        WINDOW = "window"

    stage = models.TextField(choices=Stage)
    filed = models.DateField()  # the day, or the first day of the month, whose judging gave it
    key = models.TextField()
    fingerprint = models.TextField()
    check_name = models.TextField()  # `check` is taken by Django
    rule = models.TextField()
    line = models.TextField()
    group = models.TextField()
    topic = models.TextField(default="")
    pool = models.TextField()
    start = models.DateField()
    end = models.DateField()
    start_time = models.DateTimeField(null=True)
    end_time = models.DateTimeField(null=True)
    value: "models.Field[Decimal | None, Decimal | None]" = ExactDecimalField(null=True)
    limit: "models.Field[Decimal | None, Decimal | None]" = ExactDecimalField(null=True)
    unit = models.TextField()
    status = models.TextField()
    final = models.BooleanField()
    citation = models.TextField()
    note = models.TextField()
    at_least = models.BooleanField()
    rounding_decides = models.BooleanField()
    excess_lb: "models.Field[Decimal | None, Decimal | None]" = ExactDecimalField(null=True)
    excess_method = models.TextField()
    flags = models.TextField(default="")  # separated by spaces
    lasts_until = models.DateField(null=True)
    working = models.TextField()  # JSON; a list of results should defer it

    class Meta:
        indexes = [
            models.Index(fields=["facility", "stage", "filed"]),
            models.Index(fields=["facility", "key"]),
            models.Index(fields=["facility", "end"]),
            models.Index(fields=["facility", "status", "end"]),
        ]
