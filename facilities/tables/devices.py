import datetime as dt
from decimal import Decimal
from functools import lru_cache
from zoneinfo import ZoneInfo

from facilities.models import devices as models
from ledger.errors import Invalid
from ledger.fields import plain
from ledger.reach import Reach
from ledger.tables import Table, Values, register, while_in_force
from ledger.validation import Context
from readers.dates import read_time_of_day
from readers.marks import is_dead_figure
from readers.problems import Unreadable
from rulebook.dates import DAY
from rulebook.engine.monitoring.hours import LOOK_BACK
from rulebook.engine.monitoring.words import MEASURED, QUANTITIES
from rulebook.words import keyword_key

SECTION = "Control devices"
FIGURES = (*MEASURED, "value")
RUNS = (1, 2, 3)
_COLDEST_OXIDIZER_F = 200
_ROUNDING = Decimal("0.05")  # a report may round the average of the runs to one decimal
_QUANTITY_NAMED = {keyword_key(name): key for key, quantity in QUANTITIES.items() for name in (key, quantity.label)}
_QUARTER_HOUR = 900  # seconds. In every time zone, a day starts on one
_MINIMUMS = ("min_capture_pct", "min_destruction_pct", "min_overall_pct")
_FORM = "facilities.forms.devices.DeviceRowForm"


def _from_its_date(values: Values, zone: ZoneInfo) -> Reach:
    return Reach(values["date"])


def _its_times(values: Values, zone: ZoneInfo) -> Reach:
    """Logged hours also replace a scheduled shift, which may run into the next day."""
    first, last = (values[field].astimezone(zone).date() for field in ("start", "end"))
    return Reach(first, last + DAY)


def _its_periods(values: Values, zone: ZoneInfo) -> Reach:
    return _periods_holding(values["time"].timestamp() // _QUARTER_HOUR, zone)


@lru_cache(maxsize=256)
def _periods_holding(quarter_hour: float, zone: ZoneInfo) -> Reach:
    """A late reading is part of the next day's first rolling averages."""
    time = dt.datetime.fromtimestamp(quarter_hour * _QUARTER_HOUR, zone)
    return Reach(time.date(), (time + LOOK_BACK).date())


def _name_quantity(values: Values) -> None:
    values["parameter"] = _QUANTITY_NAMED.get(keyword_key(values["parameter"]), values["parameter"])


def _check_parameter(values: Values, context: Context) -> None:
    _name_quantity(values)
    if not values.keys() & {"floor", "ceiling", "every"}:
        raise Invalid({"floor": "Give a floor, a ceiling or both, or say how often a reading is due."})
    if "floor" in values and values["floor"] > values.get("ceiling", values["floor"]):
        raise Invalid({"ceiling": "The ceiling is below the floor."})
    own = QUANTITIES.get(values["parameter"])
    if own and keyword_key(values.get("unit", own.unit)).removeprefix("deg") != keyword_key(own.unit):
        raise Invalid({"unit": f"Give the floor and ceiling in {own.unit}."})


def runs_of(values: Values, name: str) -> list[Decimal]:
    """A test's "capture" or "destruction" efficiency in each run that gives it."""
    return [run for n in RUNS if (run := values.get(f"run_{n}_{name}_pct")) is not None]


def mean_of_runs(values: Values, name: str) -> Decimal:
    runs = runs_of(values, name)
    return sum(runs, Decimal(0)) / len(runs)


def exceeded_mean(values: Values, name: str) -> str:
    """The average of the runs, as text, if the test's own figure is above it."""
    if runs_of(values, name) and values[f"{name}_pct"] > (mean := mean_of_runs(values, name)) + _ROUNDING:
        return f"{plain(round(mean, 2))}%"
    return ""


def _check_test(values: Values, context: Context) -> None:
    if values["date"] > context.today:
        raise Invalid({"date": "A test cannot be dated in the future."})
    if values["type"] in ("thermal", "catalytic") and values.get("temp_f", _COLDEST_OXIDIZER_F) < _COLDEST_OXIDIZER_F:
        raise Invalid({"temp_f": "No oxidizer runs that cold. Give it in °F, such as 1500."})
    for name in ("capture", "destruction"):
        if len(runs_of(values, name)) == len(RUNS) and (mean := exceeded_mean(values, name)):
            raise Invalid({f"{name}_pct": f"This is above the average of the three runs, {mean}."})


def _check_shift(values: Values, context: Context) -> None:
    for field in ("start", "end"):
        try:
            values[field] = f"{dt.time() if values[field] == '24:00' else read_time_of_day(values[field]):%H:%M}"
        except Unreadable as error:
            raise Invalid({field: f"{error}."}) from error


def _check_log_entry(values: Values, context: Context) -> None:
    is_chart = values["kind"] == "chart-checked"
    if values["end"] < values["start"] or (values["end"] == values["start"] and not is_chart):
        raise Invalid({"end": "The end must be after the start. Give each with its time of day."})
    if values["kind"] in ("operating", "bypass") and values.get("line_stopped"):
        raise Invalid({"line_stopped": "The line runs in an entry of this kind. If it stood still, log an outage."})
    if values["kind"] in ("outage", "maintenance") and values.get("line_stopped") is False:
        values["kind"] = "bypass"
    if is_chart and (values["start"] > context.latest or values["end"] > context.latest + DAY):
        raise Invalid({"end": "A chart cannot be checked before it is drawn."})


def _check_chart_excursion(values: Values, context: Context) -> None:
    _name_quantity(values)
    if values["end"] < values["start"]:
        raise Invalid({"end": "The end is before the start."})


def _check_reading(values: Values, context: Context) -> None:
    """Moves each dead sensor's figure out of its column and into `dead`."""
    if "parameter" in values:
        _place_parameter(values)
    elif "value" in values:
        raise Invalid({"parameter": "Name the parameter that this is the value of."})
    dead = []
    for field, value in values.items():
        if type(value) is Decimal and is_dead_figure(value, field):
            dead.append(field)
    if "dead" in values:
        dead += values["dead"].replace(";", " ").lower().split()
        if unknown := set(dead).difference(FIGURES):
            raise Invalid({"dead": f"“{min(unknown)}” is not one of: {', '.join(FIGURES)}."})
    if dead:
        values["dead"] = "; ".join(field for field in FIGURES if field in dead)
        for field in dead:
            values.pop(field, None)


def _place_parameter(values: Values) -> None:
    """A parameter that has a column of its own goes into it."""
    _name_quantity(values)
    column = values["parameter"]
    if column == "bed_rise_f":
        raise Invalid({"parameter": "Give the temperatures before and after the bed: the rise is worked out."})
    if column in MEASURED:
        if "value" in values and values.setdefault(column, values["value"]) != values.pop("value"):
            raise Invalid({"value": f"This row has two values of {column}."})
        del values["parameter"]


DEVICES = register(
    Table(
        name="devices",
        model=models.Device,
        title="Control devices",
        singular="control device",
        help="Oxidizers, carbon beds, ovens and filters. Name a control device on each line that vents to it.",
        section=SECTION,
        identity=("device", "from_date"),
        reach=while_in_force(ends=False),
        reach_fields=("device", "from_date", "until", "type", "averaging", "lines", "required", "citation", *_MINIMUMS),
        listed=("device", "from_date", "until", "type", "lines", *_MINIMUMS, "citation", "description"),
        ordering=("device", "from_date"),
        form="facilities.forms.devices.DeviceForm",
        home="devices",
    )
)
TESTS = register(
    Table(
        name="tests",
        model=models.PerformanceTest,
        title="Performance tests",
        singular="performance test",
        help="A test sets the device's efficiency and, if it showed compliance, its thresholds, from its date on.",
        section=SECTION,
        identity=("device", "date"),
        check=_check_test,
        reach=_from_its_date,
        ordering=("device", "-date"),
        listed=("device", "date", "type", "capture_pct", "destruction_pct", "passed", "temp_f", "report"),
        date_field="date",
        form="facilities.forms.devices.PerformanceTestForm",
    )
)
TEST_MASSES = register(
    Table(
        name="test_masses",
        model=models.TestedMass,
        title="Masses used in tests",
        singular="mass used in a test",
        help="The resin and gel coat used during a performance test, where the rule works out its limit from them.",
        section=SECTION,
        reach=_from_its_date,
        ordering=("device", "-date", "category"),
        date_field="date",
        form=_FORM,
    )
)
PARAMETERS = register(
    Table(
        name="parameters",
        model=models.Parameter,
        title="Operating limits",
        singular="operating limit",
        help="Floors and ceilings that a permit or test sets, beside the thresholds that the rule takes from the test.",
        section=SECTION,
        identity=("device", "parameter", "holds_for", "from_date"),
        check=_check_parameter,
        reach=while_in_force(ends=False),
        ordering=("device", "parameter", "from_date"),
        form=_FORM,
    )
)
SCHEDULES = register(
    Table(
        name="schedules",
        model=models.Shift,
        title="Weekly schedules",
        singular="scheduled shift",
        help="The usual hours, used on days with none logged. The rows with the latest date make up the whole week.",
        section=SECTION,
        identity=("device", "from_date", "weekday", "start"),
        check=_check_shift,
        reach=while_in_force(ends=False),
        ordering=("device", "from_date", "id"),
        form=_FORM,
    )
)
DEVICE_LOG = register(
    Table(
        name="device_log",
        model=models.LogEntry,
        title="Device log",
        singular="log entry",
        help="Hours of operation, maintenance, outages, bypasses, and days whose paper chart was checked.",
        section=SECTION,
        check=_check_log_entry,
        reach=_its_times,
        reach_fields=("device", "start", "end", "kind", "line_stopped"),
        daily=True,
        operators=True,
        ordering=("-start", "device"),
        date_field="start",
        form="facilities.forms.devices.LogEntryForm",
    )
)
CHART_EXCURSIONS = register(
    Table(
        name="chart_excursions",
        model=models.ChartExcursion,
        title="Excursions on paper charts",
        singular="chart excursion",
        help="Where a paper chart is the record: each 3-hour period or cycle that it shows beyond the threshold.",
        section=SECTION,
        identity=("device", "parameter", "start"),
        check=_check_chart_excursion,
        reach=_its_times,
        operators=True,
        ordering=("-start", "device"),
        date_field="start",
        form=_FORM,
    )
)
READINGS = register(
    Table(
        name="readings",
        model=models.Reading,
        title="Readings",
        singular="reading",
        help="What the device's instruments showed.",
        section=SECTION,
        check=_check_reading,
        reach=_its_periods,
        daily=True,
        operators=True,
        ordering=("-device", "-time"),  # as the index runs, so that a page need not sort millions of rows
        date_field="time",
        form="facilities.forms.devices.ReadingForm",
    )
)
RECORDER_FILES = register(
    Table(
        name="recorder_files",
        model=models.RecorderFile,
        title="Recorder files",
        singular="recorder file",
        in_record_set=False,
        operators=True,
    )
)
