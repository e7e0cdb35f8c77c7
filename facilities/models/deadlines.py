from ledger import fields
from ledger.models import Record

REPEATS = {
    "month": "Every month",
    "quarter": "Every quarter",
    "half-year": "Every half-year",
    "year": "Every year",
    "2-years": "Every 2 years",
    "5-years": "Every 5 years",
}


class Obligation(Record):
    """Something that the permit says must be done by a date, once or again and again."""

    name = fields.name("What is due", required=True, defines="deadline", help="Such as Stack test.")
    due = fields.day("First due on", required=True)
    every = fields.keyword("Repeats", REPEATS, help="Leave blank if it is due only once.")
    owner = fields.text("Who sees to it", help="Their name or email address, as under People. They are warned ahead.")
    warn_days = fields.number("Days of warning", high=730, help="If blank, it depends on how often it repeats.")
    from_date = fields.in_force_from()
    until = fields.in_force_until()
    citation = fields.text("Permit condition", help="Its number in the permit.")


class Completion(Record):
    obligation = fields.name("Deadline", required=True, refers_to="deadline")
    date = fields.day("Done on", required=True, past=True)
    due = fields.day("For the due date", help="If blank, the nearest due date that is still open.")
    document = fields.attachment("Document", help="The report, or proof that it was sent.")
    note = fields.long_text("Note")
