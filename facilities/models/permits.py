from ledger import fields
from ledger.models import Record
from rulebook import words
from rulebook.chemistry.chemicals import classify

_DECIMALS_HELP = "Only if it is printed with closing zeros: 1 for 3.0. Rounding to the limit goes by this."


def _measure_help(measures: dict[str, str]) -> str:
    return f"One of {', '.join(measures)}, or a chemical's CAS number."


def _measure_label(measure: str) -> str:
    return (words.OPENING_MEASURES | words.MEASURES).get(measure) or f"{classify(measure).name} {measure}".strip()


class PermitLimit(Record):
    name = fields.name("Name", required=True)
    lines = fields.name("Lines", refers_to="line", many=True, help="Separate them with “;”. Leave blank for all.")
    measure = fields.text("What it limits", required=True, help=_measure_help(words.MEASURES))
    window = fields.keyword("Over", words.WINDOWS, required=True)
    limit = fields.number("Limit", required=True)
    unit = fields.keyword("Unit", words.TOTAL_UNITS, required=True)
    from_date = fields.in_force_from()
    until = fields.in_force_until()
    waste_credit = fields.yes_no("Waste is subtracted", default=False)
    citation = fields.text("Permit condition")
    decimals = fields.number("Decimals as printed", high=9, help=_DECIMALS_HELP)

    @property
    def measure_label(self) -> str:
        return _measure_label(self.measure)


class OwnLimit(Record):
    rule = fields.keyword("Rule", words.RULES, required=True)
    sector = fields.keyword("Sector", words.SECTORS)
    category = fields.text("Category")
    cure = fields.keyword("Cure", words.CURES, help="Leave blank if the limit holds for both.")
    limit = fields.number("Limit", required=True, help="In the unit of the rule's own table.")
    from_date = fields.in_force_from()
    until = fields.in_force_until()
    citation = fields.text("Citation", required=True)
    decimals = fields.number("Decimals as printed", high=9, help=_DECIMALS_HELP)


class Approval(Record):
    subject = fields.keyword("Subject", words.APPROVALS, required=True)
    rule = fields.keyword("Rule", words.RULES)
    line = fields.name("Line", refers_to="line", help="Leave blank for all.")
    material = fields.name("Material", refers_to="material", help="Leave blank for all.")
    from_date = fields.in_force_from()
    until = fields.in_force_until()
    reference = fields.text("Reference", required=True, help="The letter or permit condition.")
    document = fields.attachment("Document")


class OpeningTotal(Record):
    month = fields.day("Month", required=True, past=True, help="Any day of it.")
    line = fields.name("Line", refers_to="line", help="Leave blank for the whole facility.")
    measure = fields.text("What it totals", required=True, help=_measure_help(words.OPENING_MEASURES))
    amount = fields.number("Amount", required=True)
    unit = fields.keyword("Unit", words.TOTAL_UNITS, required=True)

    @property
    def measure_label(self) -> str:
        return _measure_label(self.measure)
