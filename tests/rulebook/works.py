"""Short ways to describe a plant. Unless told otherwise a coating weighs 10 lb/gal, so 30% VOC is 3.0 lb/gal."""

import datetime as dt
from decimal import Decimal

from rulebook import records
from rulebook.engine.judge import Horizon
from rulebook.engine.monitoring import LogEntry, MemoryMonitor, PerformanceTest, Reading
from rulebook.engine.run import judge_all
from tests.rulebook.folders import plant_from

DAY = "2025-03-03"
_DATES = ("date", "from_date", "until", "month", "records_start", "due")


def row(row_class, **values):
    def typed(name, value):
        if name in _DATES and isinstance(value, str):
            return dt.date.fromisoformat(value)
        if isinstance(value, str):
            return "".join([*value, ""])  # a copy of its own, as a database gives
        return Decimal(str(value)) if type(value) in (int, float) and name != "id" else value

    return row_class(**{name: typed(name, value) for name, value in values.items()})


def line(rule="mo-5.330", name="Line", **values):
    return row(records.Line, line=name, rule=rule, **values)


def booth(**values):
    """Its limit is 3.5 lb/gal."""
    usual = {"sector": "metal-parts", "category": "Extreme Performance", "cure": "air-dried", "method": "hvlp"}
    return line(**usual | values)


def material(name, **values):
    return row(records.Material, material=name, **values)


def coating(name, voc, **values):
    voc = Decimal(str(voc))
    usual = {"density_lb_gal": 10, "voc_wt_pct": voc, "water_wt_pct": 0, "solids_wt_pct": 100 - voc, "hap_free": True}
    return material(name, **usual | values)


def resin(name, monomer, category="Production resin", **values):
    usual = {"kind": "gel-coat" if "gel" in category else "resin", "non_monomer_wt_pct": 0, "density_lb_gal": 9}
    return material(name, category=category, monomer_wt_pct=monomer, **usual | values)


def mix(name, parts, **values):
    return [row(records.MixPart, mix=name, component=part, parts=size, **values) for part, size in parts.items()]


def ingredient(name, cas, percent, **values):
    return row(records.Ingredient, material=name, cas=cas, wt_pct=percent, **values)


def use(name, amount=1, unit="gal", date=DAY, line="Line", **values):
    return row(records.Use, date=date, line=line, material=name, amount=amount, unit=unit, **values)


def oxidizer(capture, destruction=100):
    values = {"capture_pct": capture, "destruction_pct": destruction, "temp_f": 1400}
    return row(PerformanceTest, device="RTO", date="2005-01-01", type="thermal", **values)


def logged(kind, first="2005-01-01T00:00", last="2030-01-01T00:00"):
    start, end = (dt.datetime.fromisoformat(time).replace(tzinfo=dt.UTC) for time in (first, last))
    return LogEntry("RTO", start, end, kind)


THINNER = coating("Thinner", 100, kind="thinner", density_lb_gal=7)
WATER = material("Water", kind="thinner", density_lb_gal=8.34, voc_wt_pct=0, water_wt_pct=100)
ACETONE = material("Acetone", kind="thinner", density_lb_gal=6.6, voc_wt_pct=0, exempt_vol_pct=100)
CHARTS = logged("chart-checked")


def assemble(*things, **profile):
    """The plant, its uses and its monitor."""
    rows = [one for thing in things for one in (thing if isinstance(thing, list) else [thing])]

    def of(row_class):
        return [one for one in rows if type(one) is row_class]

    plant = plant_from(row(records.Profile, **profile), lambda name, row_class: of(row_class))
    return plant, of(records.Use), MemoryMonitor(of(Reading), of(LogEntry))


def judged(check, *things, through="2025-03-31", **profile):
    horizon = Horizon(dt.date.fromisoformat(through), dt.date(2040, 1, 1))
    return [result for result in judge_all(*assemble(*things, **profile), horizon) if check in ("", result.check)]


def one(check, *things, **options):
    (result,) = judged(check, *things, **options)
    return result


def gist(result):
    """Status, value and limit, to six decimals."""
    return result.status, *(
        None if figure is None else round(float(figure), 6) for figure in (result.value, result.limit)
    )
