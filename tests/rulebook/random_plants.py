"""Small plants drawn from a seed, with devices, dated versions and a permit. Their records run from 2025-01-20."""

import datetime as dt
import random
from decimal import Decimal

from rulebook import records
from rulebook.engine.monitoring import Device, LogEntry, Parameter, PerformanceTest, Reading, TestedMass
from rulebook.rules.permit.deadlines import Obligation
from rulebook.rules.permit.reconciliation import StockCount
from rulebook.rules.permit.records import ContentLimit, Production
from tests.rulebook.works import THINNER, booth, coating, ingredient, line, mix, resin, row, use

PROFILE = {"records_start": "2025-01-20", "time_zone": "UTC", "through": "2025-02-28"}
DAYS = [dt.date(2025, 1, 21), dt.date(2025, 1, 30), dt.date(2025, 2, 11), dt.date(2025, 2, 24)]
LINES = [
    booth(name="Booth"),
    line(name="Coil", sector="coil", option="content-and-control", device="RTO"),
    line(name="Cans", sector="coil", option="control", device="RTO"),
    line(name="Tank", sector="auto-assembly", category="Electrodeposition primer", system_gal=20, device="RTO"),
    line("us-63-gg", "Hangar", option="averaging", category="Topcoat", period="rolling-30-days"),
    line("us-63-gg", "Bench", category="Primer"),
    line("us-63-gg", "Wing", option="control", category="Primer", device="RTO"),
    line("nc-0963", "Hull", method="nonatomized"),
    line("nc-0963", "Deck", option="averaging", method="atomized"),
    line("nc-0963", "Mold", option="control", method="atomized", device="RTO"),
    line("", "Plain"),
    line("", "Vented", device="RTO"),
]
TOTALS = [
    ("voc", "lb", 150),
    ("hap", "lb", 30),
    ("single-hap", "lb", 20),
    ("gallons", "gal", 30),
    ("pounds", "lb", 300),
]
CONTENTS = [("voc", "net-gallon", 3.5), ("hap", "gallon-of-solids", 2), ("voc", "pound", 35), ("voc", "unit", 5)]


def at(day, hours):
    return dt.datetime.combine(day, dt.time(), dt.UTC) + dt.timedelta(hours=hours)


def paint(draw, name, **values):
    voc = draw.choice([20, 28, 36, 55])
    published = {"voc_actual_lb_gal": Decimal(voc) / 10} if draw.random() < 0.5 else {}
    return coating(name, voc, kind="coating", solids_vol_pct=85 - voc, hap_free=None, **published | values)


def limit(draw, names, **values):
    lines = draw.choice(["", draw.choice(names)])
    if draw.random() < 0.6:
        measure, unit, most = draw.choice(TOTALS)
        window = draw.choice(["hour", "shift", "day", "month", "rolling-12-months", "calendar-year"])
        most //= 8 if window == "hour" else 1
        return row(
            records.PermitLimit,
            name="Cap",
            lines=lines,
            measure=measure,
            window=window,
            limit=most,
            unit=unit,
            **values,
        )
    measure, per, most = draw.choice(CONTENTS)
    window = draw.choice(["day", "month", "rolling-12-months", *(["each-material"] if per != "unit" else [])])
    return row(
        ContentLimit,
        name="Content",
        lines=lines,
        measure=measure,
        per=per,
        window=window,
        limit=most,
        after_control=draw.random() < 0.3,
        **values,
    )


def device_test(draw, date):
    figures = {"capture_pct": draw.choice([70, 100]), "destruction_pct": 95, "emitted_kg": draw.choice([40, 60])}
    return [
        row(
            PerformanceTest, device="RTO", date=date, type="thermal", temp_f=1500, passed=draw.random() < 0.8, **figures
        ),
        row(TestedMass, device="RTO", date=date, category="Production resin", amount=1000, unit="kg"),
    ]


def shift(day, starts, trouble=""):
    """Nine hours with a reading in each. The trouble lies in the last six."""
    things = [LogEntry("RTO", at(day, starts), at(day, starts + 9), "operating")]
    if trouble in ("bypass", "outage"):
        things.append(LogEntry("RTO", at(day, starts + 7), at(day, starts + 8), trouble))
    for hour in range(3 if trouble == "gap" else 9):
        cold = trouble == "cold" and hour >= 3
        things.append(Reading("RTO", at(day, starts + hour), Decimal(1200 if cold else 1510)))
    return things


def random_plant(seed):
    """The rows, as `works.judged` takes them."""
    draw = random.Random(seed)
    lines = draw.sample(LINES, 3)
    names = [each.line for each in lines]
    things = [
        *lines,
        paint(draw, "A"),
        paint(draw, "A", from_date="2025-02-01"),
        paint(draw, "B"),
        paint(draw, "B", source="test", from_date="2025-01-25", until="2025-02-15"),
        THINNER,
        *(ingredient(name, "108-88-3", 15) for name in "AB"),
        *mix("Mix", {"A": 4, "Thinner": 1}),
        resin("Resin", draw.choice([30, 38]), emission_factor_lb_ton=70),
        resin("Gel", draw.choice([30, 38]), "Pigmented gel coat", emission_factor_lb_ton=300),
        *(ingredient(name, "100-42-5", 30) for name in ("Resin", "Gel")),
        *(limit(draw, names) for _ in range(3)),
        limit(draw, names, from_date="2025-02-10"),
        *(
            row(records.OpeningTotal, month=f"2024-{month:02}-01", measure="voc", amount=9, unit="lb")
            for month in (11, 12)
        ),
        row(Device, device="RTO", type="thermal", min_overall_pct=draw.choice([None, 90])),
        row(Parameter, device="RTO", parameter="temp_f", floor=1400),
        *device_test(draw, "2024-06-01"),
        row(Obligation, name="Report", due="2025-01-25", every="month"),
        *(
            row(StockCount, date=day, material="B", amount=left, unit="gal")
            for day, left in ((DAYS[0], 90), (DAYS[2], 60))
        ),
    ]
    for day in DAYS:
        things += shift(day, draw.choice([6, 20]), draw.choice(["", "", "bypass", "cold"]))
        for each in lines:
            products = ["Resin", "Gel"] if each.rule == "nc-0963" else ["A", "B", "Mix"]
            used = [*draw.sample(products, draw.choice([1, 2])), *(["Thinner"] if draw.random() < 0.3 else [])]
            place = {"date": day, "line": each.line}
            things += [
                use(name, draw.randint(1, 20), shift="1", batch=draw.choice(["", "1"]), **place) for name in used
            ]
            things.append(row(Production, hours=8, units=10, **place))
    return things
