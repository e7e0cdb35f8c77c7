from typing import Any
from urllib.parse import urlencode

from django.db import models

from ledger import fields
from ledger.models import Record
from rulebook.engine.monitoring import words
from rulebook.words import DEVICE_TYPES, UNITS

CONCENTRATION_METHODS = {method: f"Method {method}" for method in ("18", "25", "25A")} | {"other": "Other"}
TRAVERSE_METHODS = {method: f"Method {method}" for method in ("1", "1A")} | {"other": "Other"}
FLOW_METHODS = {method: f"Method {method}" for method in ("2", "2A", "2C", "2D", "2F", "2G", "2H")} | {"other": "Other"}
_WEIGHTS = {unit: UNITS[unit] for unit in ("lb", "kg", "g", "ton", "tonne")}


def _device() -> "models.TextField[str, str]":
    return fields.name("Control device", required=True, defines="device")


def _measured(label: str, help: str = "") -> Any:
    """Unbounded below, so that a dead sensor's -9999 gets as far as the table's check."""
    return fields.number(label, low=None, help=help)


class Device(Record):
    """One dated version of the description of a control device, an oven or a filter."""

    device = _device()
    from_date = fields.in_force_from()
    type = fields.keyword("Type", words.ALL_TYPES)
    averaging = fields.keyword(
        "3-hour periods", words.AVERAGING, default="blocks", help="Choose rolling only if the permit says so."
    )
    description = fields.text("Description", help="Maker, model or the permit's number for it.")
    lines = fields.name(
        "Lines that it serves with no control credit",
        refers_to="line",
        many=True,
        help="For an oven or a filter. A line that vents to an oxidizer or carbon bed names it in its own set-up.",
    )
    min_capture_pct = fields.percent("Least capture efficiency (%)")
    min_destruction_pct = fields.percent("Least destruction efficiency (%)")
    min_overall_pct = fields.percent("Least overall efficiency (%)")
    required = fields.yes_no(
        "The permit requires it to run",
        help="If blank, it is required when it has a minimum, or when a line with no rule vents to it.",
    )
    until = fields.day("Until", help="The last day of these conditions. Leave blank if they have no end.")
    citation = fields.text("Permit condition", help="Its number in the permit.")
    owner = fields.text("Who sees to it", help="Their name or email address, as under People.")


class PerformanceTest(Record):
    device = _device()
    date = fields.day("Test date", required=True)
    type = fields.keyword("Type of device", DEVICE_TYPES, required=True)
    capture_pct = fields.percent("Capture efficiency (%)", required=True)
    destruction_pct = fields.percent("Destruction efficiency (%)", required=True)
    passed = fields.yes_no("Showed compliance", default=True, help="Only a test that did sets thresholds.")
    temp_f = fields.number("Temperature (°F)", help="Of combustion, or at the catalyst's inlet.")
    bed_rise_f = fields.number("Rise across the bed (°F)", help="Catalytic oxidizers.")
    outlet_ppm = fields.number("Outlet concentration (ppm)", help="Carbon adsorbers.")
    steam_lb = fields.number("Regeneration steam (lb)", help="Carbon adsorbers, for one cycle.")
    bed_temp_f = fields.number("Bed temperature (°F)", help="Carbon adsorbers, after regeneration.")
    emitted_kg = fields.number("Monomer emitted (kg)", help="During the test, where the rule limits it.")
    run_1_minutes = fields.number("Run 1 length (minutes)", above=0)
    run_1_capture_pct = fields.percent("Run 1 capture (%)")
    run_1_destruction_pct = fields.percent("Run 1 destruction (%)")
    run_2_minutes = fields.number("Run 2 length (minutes)", above=0)
    run_2_capture_pct = fields.percent("Run 2 capture (%)")
    run_2_destruction_pct = fields.percent("Run 2 destruction (%)")
    run_3_minutes = fields.number("Run 3 length (minutes)", above=0)
    run_3_capture_pct = fields.percent("Run 3 capture (%)")
    run_3_destruction_pct = fields.percent("Run 3 destruction (%)")
    concentration_method = fields.keyword("VOC concentration method", CONCENTRATION_METHODS)
    traverse_method = fields.keyword("Traverse method", TRAVERSE_METHODS)
    flow_method = fields.keyword("Flow method", FLOW_METHODS)
    other_methods = fields.text("Other methods", help="For capture, gas analysis and moisture.")
    tested_by = fields.text("Tested by")
    report = fields.attachment("Test report")


class TestedMass(Record):
    device = _device()
    date = fields.day("Test date", required=True)
    category = fields.text("Category", required=True, help="Such as Production resin or Clear gel coat.")
    amount = fields.number("Amount", required=True, above=0)
    unit = fields.keyword("Unit", _WEIGHTS, required=True)


class Parameter(Record):
    device = _device()
    parameter = fields.name("Parameter", required=True, help="Pick one, or name your own, such as Capture airflow.")
    from_date = fields.in_force_from()
    until = fields.in_force_until()
    unit = fields.text("Unit", help="For a parameter of your own. Temperatures from the list are in °F.")
    floor = fields.number("Floor", low=None)
    ceiling = fields.number("Ceiling", low=None)
    holds_for = fields.keyword("Holds for", words.HOLDS_FOR, default="average")
    citation = fields.text("Set by", help="The permit condition or the test.")
    every = fields.keyword(
        "A reading is due", words.READING_INTERVALS, help="While it runs. If blank, one is due in each 3-hour block."
    )
    owner = fields.text("Who sees to it", help="Their name or email address, as under People.")


class Shift(Record):
    device = _device()
    from_date = fields.in_force_from()
    until = fields.in_force_until()
    weekday = fields.keyword("Day", words.WEEKDAYS, required=True)
    start = fields.text("Start", required=True, help="Such as 06:00.")
    end = fields.text("End", required=True, help="A time before the start is on the next day.")


class LogEntry(Record):
    device = _device()
    start = fields.moment("Start", required=True)
    end = fields.moment("End", required=True)
    kind = fields.keyword("Kind", words.LOG_KINDS, required=True)
    note = fields.long_text("Note", help="What was done and why. Say whether maintenance was routine.")
    line_stopped = fields.yes_no(
        "The line stood still", help="For an outage. With yes it is left out of the hours; with no it is a bypass."
    )

    class Meta(Record.Meta):
        indexes = [models.Index(fields=["facility", "device", "end"])]

    @property
    def kind_label(self) -> str:
        if self.kind == "outage" and not self.line_stopped:
            return "Outage (not known whether the line ran)"
        return words.LOG_KINDS[self.kind]


class ChartExcursion(Record):
    device = _device()
    start = fields.moment("Start", required=True, past=True)
    end = fields.moment("End", required=True, past=True)
    parameter = fields.name("Parameter", default="temp_f")
    value = fields.number("Average, or the cycle's value", low=None, help="In the parameter's unit.")
    note = fields.long_text("Note")


class Reading(Record):
    # It does not bring a device into being, since listing the devices would then read millions of rows.
    device = fields.name("Control device", required=True, refers_to="device")
    time = fields.moment("Time", required=True, past=True)
    temp_f = _measured("Temperature (°F)", "Of combustion, or at the catalyst's inlet.")
    outlet_temp_f = _measured("Temperature after the bed (°F)")
    outlet_ppm = _measured("Outlet concentration (ppm)")
    steam_lb = _measured("Regeneration steam (lb)", "For the cycle that ended at this time.")
    bed_temp_f = _measured("Bed temperature (°F)", "After that cycle.")
    parameter = fields.name("Other parameter")
    value = _measured("Its value")
    dead = fields.text("Dead sensors", help="The columns that held a mark in place of a value.")

    class Meta(Record.Meta):
        indexes = [models.Index(fields=["facility", "device", "time"])]


class RecorderFile(Record):
    """A file of readings that was loaded. Its readings share its event, and its mapping is offered for the next."""

    device = fields.name("Control device", required=True, refers_to="device")
    name = fields.text("File name", required=True)
    file = fields.attachment("File")
    mapping = fields.long_text("Mapping")
    first = fields.moment("First reading")
    last = fields.moment("Last reading")
    added = fields.number("Readings added", required=True)
    repeated = fields.number("Already stored", required=True)
    differing = fields.number("Left out for differing from those stored", required=True)
    marks = fields.number("With a dead sensor's mark", required=True)
    skipped = fields.number("Rows that are not readings", required=True)

    @property
    def chart_url(self) -> str:
        return f"{self.facility.url('device')}?{urlencode({'device': self.device, 'loaded': self.pk})}"
