"""A facility's permits, their conditions, and the records that only those conditions need."""

from collections.abc import Mapping

from django.db import models

from ledger import fields
from ledger.models import Record
from rulebook import catalog, words
from rulebook.rules.permit import words as permit_words
from rulebook.rules.permit.measures import measure_label

_DECIMALS_HELP = "Only if it is printed with closing zeros: 1 for 3.0. Rounding to the limit goes by this."


def _measure(label: str, measures: Mapping[str, str]) -> "models.TextField[str, str]":
    choices = f"One of {', '.join(measures)}, a chemical's CAS number, or a sum such as “voc + 67-64-1”."
    return fields.text(label, required=True, help=choices)


def _lines() -> "models.TextField[str, str]":
    return fields.name("Lines", refers_to="line", many=True, help="Separate them with “;”. Leave blank for all.")


def _citation() -> "models.TextField[str, str]":
    return fields.text("Permit condition", help="Its number in the permit, such as II.3.")


def _owner() -> "models.TextField[str, str]":
    return fields.text("Owner", help="The person or role that answers for it.")


class Permit(Record):
    permit = fields.name("Permit number", required=True, defines="permit")
    description = fields.text("Description", help="Its kind, and the agency that issued it.")
    issued = fields.day("Issued")
    expires = fields.day("Expires", help="Leave blank if it has no end.")
    owner = _owner()
    document = fields.attachment("The permit itself", help="Its PDF.")


class LinePermit(Record):
    """What allows a line to run."""

    line = fields.name("Line", required=True, refers_to="line")
    permit = fields.name("Permit", refers_to="permit")
    exemption = fields.text("Or its exemption", help="The rule that spares the line a permit.")
    from_date = fields.in_force_from()
    until = fields.in_force_until()


class PermitLimit(Record):
    name = fields.name("Name", required=True)
    lines = _lines()
    measure = _measure("What it limits", permit_words.TOTAL_MEASURES)
    window = fields.keyword("Over", permit_words.TOTAL_WINDOWS, required=True)
    limit = fields.number("Limit", required=True)
    unit = fields.keyword("Unit", words.TOTAL_UNITS, required=True)
    from_date = fields.in_force_from()
    until = fields.in_force_until()
    waste_credit = fields.yes_no("Waste is subtracted", default=False)
    citation = _citation()
    decimals = fields.number("Decimals as printed", high=9, help=_DECIMALS_HELP)
    materials = fields.name(
        "Only these materials", refers_to="material", many=True, help="Separate them with “;”. Leave blank for all."
    )
    less_than = fields.yes_no("Must be less than the limit", help="If yes, a total equal to the limit fails.")
    owner = _owner()

    @property
    def measure_label(self) -> str:
        return measure_label(self.measure, permit_words.TOTAL_MEASURES)


class ContentLimit(Record):
    name = fields.name("Name", required=True)
    lines = _lines()
    category = fields.text("Category", help="Leave blank if it holds for every coating on those lines.")
    measure = _measure("What it limits", permit_words.CONTENT_MEASURES)
    per = fields.keyword("Per", permit_words.PERS, required=True)
    window = fields.keyword("Over", permit_words.CONTENT_WINDOWS, required=True)
    limit = fields.number("Limit", help="Leave blank only to say that the permit sets none for this category.")
    decimals = fields.number("Decimals as printed", high=9, help=_DECIMALS_HELP)
    with_cleaning = fields.yes_no("Cleaning solvent counts", default=False)
    after_control = fields.yes_no("After the control device", default=False)
    waste_credit = fields.yes_no("Waste is subtracted", default=False)
    from_date = fields.in_force_from()
    until = fields.in_force_until()
    citation = _citation()
    owner = _owner()

    @property
    def measure_label(self) -> str:
        return measure_label(self.measure, permit_words.CONTENT_MEASURES)


class Production(Record):
    date = fields.day("Date", required=True, past=True)
    line = fields.name("Line", required=True, refers_to="line")
    hours = fields.number("Hours run", high=24)
    units = fields.number("Jobs or parts coated")


class TextCondition(Record):
    """A condition that no record can show, such as a stack's height."""

    name = fields.name("Name", required=True, defines="condition")
    wording = fields.long_text("What the permit says", required=True)
    from_date = fields.in_force_from()
    until = fields.in_force_until()
    citation = _citation()
    owner = _owner()


class Attestation(Record):
    """A person's word on a text condition, for one calendar year."""

    condition = fields.name("Condition", required=True, refers_to="condition")
    year = fields.number("Year", required=True, low=1970, high=2199)
    outcome = fields.keyword("In that year it was", permit_words.ATTESTED, required=True)
    attested_by = fields.text("Attested by", required=True, help="Name and title.")
    date = fields.day("Attested on", required=True, past=True)
    note = fields.long_text("How you know", help="What was looked at, or what went wrong and when.")


class OwnLimit(Record):
    rule = fields.keyword("Rule", catalog.RULE_NAMES, required=True)
    sector = fields.keyword("Sector", catalog.SECTORS)
    category = fields.text("Category")
    cure = fields.keyword("Cure", words.CURES, help="Leave blank if the limit holds for both.")
    limit = fields.number("Limit", required=True, help="In the unit of the rule's own table.")
    from_date = fields.in_force_from()
    until = fields.in_force_until()
    citation = fields.text("Citation", required=True)
    decimals = fields.number("Decimals as printed", high=9, help=_DECIMALS_HELP)


class Approval(Record):
    subject = fields.keyword("Subject", catalog.APPROVALS, required=True)
    rule = fields.keyword("Rule", catalog.RULE_NAMES)
    line = fields.name("Line", refers_to="line", help="Leave blank for all.")
    material = fields.name("Material", refers_to="material", help="Leave blank for all.")
    from_date = fields.in_force_from()
    until = fields.in_force_until()
    reference = fields.text("Reference", required=True, help="The letter or permit condition.")
    document = fields.attachment("Document")


class OpeningTotal(Record):
    month = fields.day("Month", required=True, past=True, help="Any day of it.")
    line = fields.name("Line", refers_to="line", help="Leave blank for the whole facility.")
    measure = _measure("What it totals", permit_words.OPENING_MEASURES)
    amount = fields.number("Amount", required=True)
    unit = fields.keyword("Unit", words.TOTAL_UNITS, required=True)

    @property
    def measure_label(self) -> str:
        return measure_label(self.measure, permit_words.OPENING_MEASURES)
