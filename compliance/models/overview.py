"""What is kept so that a page need not read a whole usage log, or visit every facility. All of it can be rebuilt."""

from django.db import models

from ledger.models import Scoped


class Activity(Scoped):
    """The days on which each line has entries, as the journal stood at `sequence`."""

    sequence = models.PositiveBigIntegerField()
    days = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["facility"], name="compliance_one_activity")]


class Overview(Scoped):
    """What needed attention when the facility was last reviewed."""

    sequence = models.PositiveBigIntegerField()
    today = models.DateField()
    edition = models.TextField()
    level = models.PositiveSmallIntegerField()  # the worst item's
    counts = models.JSONField()  # of the items at each level
    headline = models.TextField()
    figures = models.JSONField(default=dict)  # a `compliance.overview.glance.Glance`

    class Meta:
        constraints = [models.UniqueConstraint(fields=["facility"], name="compliance_one_overview")]
