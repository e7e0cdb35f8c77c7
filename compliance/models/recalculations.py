from ledger import fields
from ledger.models import Record
from rulebook.engine.results import Status

_STATUSES = {status.value: status.value.capitalize() for status in Status}


class Recalculation(Record):
    """One result before and after an inspection's values, 40 CFR 63.750(f)(5)."""

    date = fields.day("Date of the inspection", required=True, past=True)
    reference = fields.text("Inspection report", required=True)
    check_name = fields.text("Check", required=True)
    line = fields.text("Line", mentions=("line",))
    category = fields.text("Category or coating", mentions=("material",))
    start = fields.day("First day", required=True)
    end = fields.day("Last day", required=True)
    limit = fields.number("Limit (lb/gal)")
    value_before = fields.number("Value before (lb/gal)")
    status_before = fields.keyword("Status before", _STATUSES)
    value_after = fields.number("Value after (lb/gal)")
    status_after = fields.keyword("Status after", _STATUSES)
