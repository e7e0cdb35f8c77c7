from django.db import models

from ledger import fields
from ledger.models import Record, Scoped

TEST_INTERVALS = {
    "once": "Once",
    "month": "Every month",
    "quarter": "Every quarter",
    "half-year": "Every half-year",
    "year": "Every year",
    "2-years": "Every 2 years",
    "5-years": "Every 5 years",
}
DECISIONS = {"accepted": "May be used on this line", "refused": "Must not be used on this line"}


class TestingCondition(Record):
    """A permit's demand for Method 24 tests of the materials in use."""

    name = fields.name("Name", required=True, help="Such as Method 24 tests.")
    lines = fields.name("Lines", refers_to="line", many=True, help="Leave blank for all.")
    materials = fields.name(
        "Materials", refers_to="material", many=True, help="Leave blank for every coating, adhesive, resin and mix."
    )
    every = fields.keyword("A laboratory test is due", TEST_INTERVALS, default="once")
    makers_data = fields.yes_no(
        "The maker's data will do, with the agency's written approval",
        default=True,
        help="Record the approval as “Acceptance of the manufacturer's data”.",
    )
    from_date = fields.in_force_from()
    until = fields.in_force_until()
    citation = fields.text("Permit condition", help="Its number in the permit.")
    owner = fields.text("Who sees to it", help="Their name or email address, as under People.")


class MaterialReview(Record):
    """A manager's decision on a material that a line has begun to use."""

    date = fields.day("Reviewed on", required=True, past=True)
    line = fields.name("Line", required=True, refers_to="line")
    material = fields.name("Material", required=True, refers_to="material")
    decision = fields.keyword("Decision", DECISIONS, required=True)
    note = fields.long_text("Why", help="Such as the permit condition or the exemption that allows it.")


class FirstUses(Scoped):
    """The day on which each line first used each material. It is derived from the usage log, and can be rebuilt."""

    sequence = models.PositiveBigIntegerField()  # how far it has followed the journal
    days = models.JSONField()  # rows of line, material and day

    class Meta:
        constraints = [models.UniqueConstraint(fields=["facility"], name="materials_one_first_uses")]
