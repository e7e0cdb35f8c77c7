from django.db import models

from ledger import fields
from ledger.models import Record
from rulebook import catalog, words


class Material(Record):
    """One dated version of a product's data."""

    material = fields.name("Material", required=True, defines="material", help="Its name or product number.")
    from_date = fields.in_force_from()
    until = fields.day("Until", help="For a laboratory result: the last day that it covers.")
    kind = fields.keyword("Kind", words.KINDS)
    source = fields.keyword("Source of the figures", words.SOURCES, default="manufacturer")
    sector = fields.keyword("Sector", catalog.SECTORS)
    category = fields.text("Category")
    density_lb_gal = fields.number("Density (lb/gal)", above=0, high=200)
    voc_wt_pct = fields.percent("VOC (% by weight)", help="Without water and exempt compounds.")
    water_wt_pct = fields.percent("Water (% by weight)")
    exempt_vol_pct = fields.percent("Exempt compounds (% by volume)")
    solids_wt_pct = fields.percent("Solids (% by weight)")
    solids_vol_pct = fields.percent("Solids (% by volume)")
    voc_actual_lb_gal = fields.number("VOC, actual (lb/gal)", high=20, help="Per whole gallon.")
    voc_regulatory_lb_gal = fields.number("VOC, regulatory (lb/gal)", high=20, help="Less water and exempt compounds.")
    monomer_wt_pct = fields.percent("Monomer (% by weight)")
    non_monomer_wt_pct = fields.percent("Non-monomer VOC (% by weight)")
    filler_wt_pct = fields.percent("Filler (% by weight)", help="For a resin that is bought already filled.")
    hap_free = fields.yes_no("Holds no HAP")
    emission_factor_lb_ton = fields.number("Emission factor (lb/ton)", high=2000, help="From the permit.")
    vapor_pressure_mmhg = fields.number("Vapor pressure (mm Hg)", help="Composite, at 68 °F.")
    container_gal = fields.number("Container size (gal)", above=0, help="Some exemptions depend on it.")
    container_lb = fields.number("Container size (lb)", above=0)
    manufacturer = fields.text("Manufacturer")
    data_sheet = fields.attachment("Data sheet")

    class Meta(Record.Meta):
        indexes = [models.Index(fields=["facility", "material"])]


class Ingredient(Record):
    material = fields.name("Material", required=True, refers_to="material")
    from_date = fields.in_force_from()
    cas = fields.text("CAS number", required=True)
    name = fields.text("Chemical")
    wt_pct = fields.percent("% by weight", required=True)
    hap = fields.yes_no("HAP", help="Leave blank to go by the CAS number.")
    exempt = fields.yes_no("Exempt compound", help="Leave blank to go by the CAS number.")
    density_lb_gal = fields.number("Density (lb/gal)", above=0, high=200)

    class Meta(Record.Meta):
        indexes = [models.Index(fields=["facility", "material"])]


class MixPart(Record):
    mix = fields.name("Mix", required=True, defines="material")
    from_date = fields.in_force_from()
    component = fields.name("Component", required=True, refers_to="material")
    parts = fields.number("Parts", required=True, above=0)
    basis = fields.keyword("Measured", words.BASES)
    sector = fields.keyword("Sector", catalog.SECTORS)
    category = fields.text("Category")

    class Meta(Record.Meta):
        indexes = [models.Index(fields=["facility", "mix"])]


class Usage(Record):
    date = fields.day("Date", required=True, past=True)
    line = fields.name("Line", required=True, refers_to="line")
    material = fields.name("Material", required=True, refers_to="material")
    amount = fields.number("Amount", required=True, low=None)
    unit = fields.keyword("Unit", words.UNITS, required=True)
    sector = fields.keyword("Sector", catalog.SECTORS)
    category = fields.text("Category")
    cure = fields.keyword("Cure", words.CURES)
    method = fields.keyword("Method", catalog.METHODS)
    purpose = fields.keyword("Purpose", catalog.PURPOSES)
    exemption = fields.text("Exemption claimed")
    covers = fields.keyword("The amount covers", words.COVERS)
    job = fields.text("Job")
    note = fields.long_text("Note")
    entered_by = fields.text("Entered by")
    shift = fields.text("Shift", help="A night shift is logged on the day on which it began.")
    batch = fields.text("Batch", help="Entries with the same date, line and batch were mixed together.")

    class Meta(Record.Meta):
        indexes = [models.Index(fields=["facility", "date"]), models.Index(fields=["facility", "material", "date"])]


class Transfer(Record):
    line = fields.name("Line", required=True, refers_to="line")
    material = fields.name("Material", required=True, refers_to="material")
    from_date = fields.in_force_from()
    transfer_pct = fields.percent("Transfer efficiency (%)", required=True, above=0)
    oven_loading_lb_gal = fields.number("Oven loading (lb VOC/gal of solids)")


class Exclusion(Record):
    line = fields.name("Line", refers_to="line", help="Leave blank for every line.")
    material = fields.name("Material", refers_to="material", help="Leave blank for all that the line uses.")
    from_date = fields.in_force_from()
    until = fields.in_force_until()
    citation = fields.text("Citation", required=True, help="The paragraph that takes it out of the rule.")


class Inclusion(Record):
    line = fields.name("Line", required=True, refers_to="line")
    material = fields.name("Coating", required=True, refers_to="material")
    from_date = fields.day("From", required=True)
    until = fields.day("Until", required=True)
    period = fields.keyword("Period of the average", words.PERIODS, default="month")
