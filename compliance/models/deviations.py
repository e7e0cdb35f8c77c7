"""Deviations. People's words and each withdrawal are records; the rest follows the results, and outlives a rebuild."""

from decimal import Decimal

from django.db import models

from ledger import fields
from ledger.fields import ExactDecimalField
from ledger.models import Record, Scoped
from rulebook.catalog import CHECK_TITLES
from rulebook.rules.registry import Gathered

_RULES = Gathered(lambda rules: {rule.key: rule.name for rule in rules})


class Breach(Scoped):
    """What one failing result and a run of them both say."""

    series = models.TextField()  # the same for the same check, line and topic
    check_name = models.TextField()
    rule = models.TextField()
    line = models.TextField()
    group = models.TextField()
    topic = models.TextField(default="")
    citation = models.TextField()
    start = models.DateField()  # of a rolling window, the start of the month or day that it was judged for
    end = models.DateField()
    lasts_until = models.DateField(null=True)  # if it goes on after `end`; the last of all dates until it is put right
    value: "models.Field[Decimal | None, Decimal | None]" = ExactDecimalField(null=True)
    limit: "models.Field[Decimal | None, Decimal | None]" = ExactDecimalField(null=True)
    unit = models.TextField()
    at_least = models.BooleanField()
    excess_lb: "models.Field[Decimal | None, Decimal | None]" = ExactDecimalField(null=True)
    excess_method = models.TextField()
    note = models.TextField()
    unconfirmed = models.BooleanField()  # it failed, and can no longer be judged

    class Meta:
        abstract = True


class Finding(Breach):
    """A final fail or a monitoring gap, as it last stood. It is kept until its result is known to be cleared."""

    key = models.TextField()
    fingerprint = models.TextField()
    rolling = models.BooleanField()

    class Meta:
        indexes = [models.Index(fields=["facility", "end"]), models.Index(fields=["facility", "series", "end"])]


class StoredDeviation(Breach):
    """Findings on days in a row, with the worst value among them. Its id changes whenever it does; `number` stays."""

    number = models.PositiveIntegerField()
    results = models.PositiveIntegerField()
    opened = models.DateTimeField()
    withdrawn = models.BooleanField()
    merged_into = models.PositiveIntegerField(null=True)
    split_from = models.PositiveIntegerField(null=True)
    first_group = models.TextField(default="")  # as it was worded when the deviation opened

    class Meta:
        constraints = [models.UniqueConstraint(fields=["facility", "number"], name="compliance_one_deviation")]
        indexes = [models.Index(fields=["facility", "end"]), models.Index(fields=["facility", "series", "end"])]


class Explanation(Record):
    """It names days and not a deviation, so that it stays with them through a merge, a split or an export."""

    check_name = fields.keyword("Check", CHECK_TITLES, required=True)
    line = fields.text("Line or device", mentions=("line", "device"))
    group = fields.text("Group", max_length=1000, mentions=("material",))
    start = fields.day("First day", required=True)
    end = fields.day("Last day", required=True)
    cause = fields.long_text("Cause", required=True)
    action = fields.long_text("Corrective action", required=True)
    topic = fields.text(
        "Topic",
        max_length=1000,
        mentions=("material",),
        help="The group in keywords. It holds if the group is reworded.",
    )
    rule = fields.keyword("Rule", _RULES, help="Needed only where two rules have the same check and group.")


class EnteredDeviation(Record):
    """One that no calculation finds, such as an open container."""

    what = fields.text("What happened", required=True, max_length=1000)
    start = fields.day("First day", required=True, past=True)
    end = fields.day("Last day", past=True, help="Leave blank for a single day.")
    line = fields.name("Line", refers_to="line")
    device = fields.name("Control device", refers_to="device")
    citation = fields.text("Rule or permit condition")
    limit = fields.number("Limit", low=None)
    value = fields.number("Worst value", low=None)
    unit = fields.text("Unit of the limit and value")
    excess_lb = fields.number("Estimated excess (lb)")
    excess_method = fields.text("How the excess was estimated")
    cause = fields.long_text("Cause")
    action = fields.long_text("Corrective action")


class Withdrawal(Record):
    """Results of a deviation that were cleared, as they stood before. Only the product writes these."""

    deviation = fields.number("Deviation", required=True)
    check_name = fields.keyword("Check", CHECK_TITLES, required=True)
    line = fields.text("Line or device", mentions=("line", "device"))
    group = fields.text("Group", mentions=("material",))
    start = fields.day("First day", required=True)
    end = fields.day("Last day", required=True)
    value = fields.number("Worst value")
    limit = fields.number("Limit")
    unit = fields.text("Unit")
    why = fields.long_text("Why", required=True)
