"""An invented line that vents to an oxidizer, under any rule. Its coating holds 5 lb of VOC a gallon."""

import datetime as dt
from decimal import Decimal
from zoneinfo import ZoneInfo

from rulebook import records
from rulebook.dates import Horizon
from rulebook.engine.monitoring import LogEntry, PerformanceTest, Reading
from rulebook.engine.monitoring.day import judge_device
from rulebook.engine.monitoring.served import regime_under
from rulebook.engine.monitoring.watch import Watch
from tests.rulebook.works import coating, line, row, use

ZONE = ZoneInfo("America/Chicago")
LINES = {
    "mo-5.330": line("mo-5.330", option="control", sector="coil", device="RTO"),
    "us-63-gg": line("us-63-gg", option="control", category="Topcoat", device="RTO"),
    "nc-0963": line("nc-0963", option="control", device="RTO"),
    "": line("", device="RTO"),
}
PAINT = coating("Paint", 50)
MONTHLY_VOC = row(records.PermitLimit, name="VOC", measure="voc", window="month", limit=100, unit="lb")


def stack_test(date="2024-01-01", capture=100, destruction=95, **values):
    figures = {"capture_pct": capture, "destruction_pct": destruction, "temp_f": 1500}
    return row(PerformanceTest, device="RTO", date=date, type="thermal", **figures | values)


def at(when):
    """ "03 06:00" is that time on 3 March 2025, a Monday."""
    return dt.datetime.fromisoformat(f"2025-03-{when}").replace(tzinfo=ZONE)


def logged(kind, start, end, device="RTO", **values):
    return LogEntry(device, at(start), at(end), kind, **values)


def hourly(start, end, temp=1500, device="RTO"):
    count = (at(end) - at(start)) // dt.timedelta(hours=1)
    return [Reading(device, at(start) + dt.timedelta(hours=n), Decimal(temp)) for n in range(count)]


def painted(*days, gallons=10, **values):
    return [use("Paint", gallons, date=f"2025-03-{day:02}", **values) for day in days]


def findings(results, *checks):
    """Each one's check, its day of the month or its start as `at` takes it, and its status."""
    return sorted(
        (each.check, f"{each.start_time:%d %H:%M}" if each.start_time else f"{each.start:%d}", str(each.status))
        for each in results
        if each.check in (checks or ("excursion", "monitoring-gap", "bypass"))
    )


def one_day(controls, monitor, day, rule, *, ended=True):
    horizon = Horizon(day, day + dt.timedelta(days=30 if ended else 0))
    terms = {"device": "RTO", "day": day, "zone": ZONE, "regime": regime_under(rule), "horizon": horizon}
    return judge_device(Watch(controls=controls, monitor=monitor, **terms))
