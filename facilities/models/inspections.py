from django.db import models

from ledger import fields
from ledger.models import Record

FREQUENCIES = {
    "day": "Each working day",
    "week": "Each week",
    "month": "Each month",
    "quarter": "Each quarter",
    "half-year": "Each half-year",
    "year": "Each year",
}
OUTCOMES = {"ok": "OK", "finding": "Finding", "not-applicable": "Does not apply"}


class Container(Record):
    container = fields.name("Container", required=True, defines="container")
    capacity_gal = fields.number("Capacity (gal)", required=True, above=0, help="From 55 gal, it must be covered.")
    from_date = fields.in_force_from()
    until = fields.in_force_until()
    location = fields.text("Location")


class CoverInspection(Record):
    date = fields.day("Date", required=True, past=True)
    container = fields.name("Container", required=True, refers_to="container")
    covered = fields.yes_no("Covered, with no visible gaps", help="Also yes if it is open only as the rule allows.")
    finding = fields.long_text("What was found")
    fix = fields.long_text("What was done about it")
    photo = fields.attachment("Photo")
    inspector = fields.text("Inspected by")


class Checklist(Record):
    """A checklist of the plant's own, or its changes to the one of this name that a rule brings."""

    checklist = fields.name("Checklist", required=True)
    every = fields.keyword("How often", FREQUENCIES, default="month")
    items = fields.long_text("Items", help="One a line. They are added to those that a rule's checklist has.")
    from_date = fields.in_force_from()
    until = fields.in_force_until()
    citation = fields.text("Permit condition", help="Its number in the permit.")
    owner = fields.text("Who sees to it", help="Their name or email address, as under People.")


class InspectedItem(Record):
    """One item of one round of a checklist."""

    date = fields.day("Date", required=True, past=True)
    checklist = fields.name("Checklist", required=True)
    item = fields.long_text("Item", required=True)
    outcome = fields.keyword("Outcome", OUTCOMES, required=True)
    finding = fields.long_text("What was found")
    fix = fields.long_text("What was done about it")
    photo = fields.attachment("Photo")
    inspector = fields.text("Inspected by")

    class Meta(Record.Meta):
        indexes = [models.Index(fields=["facility", "checklist", "date"])]
