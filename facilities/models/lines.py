from django.db import models

from ledger import fields
from ledger.models import Record
from rulebook import catalog, words


class Line(Record):
    """One dated version of a booth's, coating unit's or molding area's set-up."""

    line = fields.name("Line", required=True, defines="line", help="A booth, coating unit or molding area.")
    from_date = fields.in_force_from()
    rule = fields.keyword("Rule", catalog.RULE_NAMES, help="Leave blank if only permit limits apply.")
    option = fields.keyword("How it complies", catalog.OPTIONS, default="content")
    sector = fields.keyword("Sector", catalog.SECTORS, help="Only for a rule that has sectors.")
    category = fields.text("Usual category", help="Used where neither the entry nor the material gives one.")
    cure = fields.keyword("Cure", words.CURES)
    method = fields.keyword("Usual method", catalog.METHODS)
    device = fields.name("Control device", defines="device", help="The device that the line vents to, if any.")
    period = fields.keyword(
        "Averaging period", words.PERIODS, default="month", help="Only for averaging under a rule that offers periods."
    )
    system_gal = fields.number("System volume (gal)", above=0, help="The design volume of an electrodeposition system.")

    class Meta(Record.Meta):
        indexes = [models.Index(fields=["facility", "line"])]


class IdleDay(Record):
    """A declaration that nothing was used."""

    date = fields.day("Date", required=True)
    line = fields.name("Line", refers_to="line", help="Leave blank for the whole facility.")
    note = fields.text("Note")

    class Meta(Record.Meta):
        indexes = [models.Index(fields=["facility", "date"])]


class AreaCoated(Record):
    date = fields.day("Date", required=True, past=True)
    line = fields.name("Line", required=True, refers_to="line")
    material = fields.name("Material", refers_to="material", help="Leave blank for every coating of the line.")
    area_sq_ft = fields.number("Area (sq ft)", required=True, above=0)


class TopcoatRate(Record):
    date = fields.day("Date", required=True, past=True)
    line = fields.name("Line", required=True, refers_to="line")
    category = fields.text("Category", help="Leave blank for the line's own.")
    rate_lb_gal = fields.number("Rate (lb VOC/gal of solids deposited)", required=True)
    reference = fields.text("Where it was worked out")
