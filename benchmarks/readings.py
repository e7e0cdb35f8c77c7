"""Loads years of one-minute readings from recorder files, then times the device page.

    python -m benchmarks.readings [YEARS]

It works in a temporary data folder, on SQLite unless DATABASE_URL names an empty database. The plant is invented: its
line runs every day, around the clock, and its oxidizer dips for three hours on every tenth day.
"""

import datetime as dt
import os
import random
import resource
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

import django

if TYPE_CHECKING:
    from facilities.models import Facility

ZONE = ZoneInfo("America/Chicago")
LAST_YEAR = 2025
DEVICE = "RTO 1"
MOST_SECONDS, MOST_MB, MOST_PAGE_MS = 30, 400, 300


def days_of(year: int) -> list[dt.date]:
    first = dt.date(year, 1, 1)
    return [first + dt.timedelta(days=n) for n in range((first.replace(year=year + 1) - first).days)]


def write_year(path: Path, year: int) -> None:
    """In local time and °C, with notes, a row of units, and a dead sensor's mark about twice a day."""
    chance = random.Random(year)
    start, end = (int(dt.datetime(each, 1, 1, tzinfo=ZONE).timestamp()) for each in (year, year + 1))
    with path.open("w", encoding="cp1252") as out:
        out.write("Recorder export\nInterval,60 s\n\nDate,Time,Combustion chamber,Stack\n,,°C,°C\n")
        for second in range(start, end, 60):
            local = dt.datetime.fromtimestamp(second, ZONE)
            dips = local.toordinal() % 10 == 0 and 9 <= local.hour < 12
            value = "OVER" if chance.random() < 0.0015 else f"{chance.gauss(770 if dips else 820, 4):.1f}"
            out.write(f"{local:%m/%d/%Y,%I:%M:%S %p},{value},95.0\n")


def set_up(years: range) -> "Facility":
    from facilities.services.facilities import create_facility
    from ledger.actors import COMMAND_LINE
    from ledger.services import Edit, write
    from ledger.tables import TABLES
    from rulebook.engine.monitoring.words import WEEKDAYS

    facility = create_facility(actor=COMMAND_LINE, values={"name": "Invented Coil Works"})
    tested = {"type": "thermal", "capture_pct": 95, "destruction_pct": 98, "temp_f": 1500}
    use = {"line": "Coater", "material": "Enamel", "amount": Decimal(40), "unit": "gal"}
    rows: list[tuple[str, dict[str, object]]] = [
        ("lines", {"line": "Coater", "rule": "mo-5.330", "option": "control", "sector": "coil", "device": DEVICE}),
        ("materials", {"material": "Enamel", "density_lb_gal": 10, "voc_wt_pct": 50, "solids_wt_pct": 50}),
        ("tests", {"device": DEVICE, "date": dt.date(years[0] - 1, 6, 1), **tested}),
        *(("schedules", {"device": DEVICE, "weekday": day, "start": "00:00", "end": "24:00"}) for day in WEEKDAYS),
        *(("usage", {"date": day, **use}) for year in years for day in days_of(year)),
    ]
    write(facility=facility, actor=COMMAND_LINE, edits=[Edit(TABLES[table], values) for table, values in rows])
    return facility


def load(facility: "Facility", path: Path) -> int:
    """All that follows the upload, until the background work has made the results current."""
    from django.core.files import File

    from compliance.freshness import is_current
    from facilities.services import recorders
    from ledger.actors import COMMAND_LINE
    from ledger.services import attach

    with path.open("rb") as raw:
        file = attach(facility=facility, actor=COMMAND_LINE, file=File(raw, path.name))
    mapping = recorders.suggested_mapping(facility, DEVICE, recorders.open_recorder_file(file.sha256, file.name)[0])
    loaded = recorders.load_recorder_file(
        facility=facility, actor=COMMAND_LINE, device=DEVICE, sha256=file.sha256, name=file.name, mapping=mapping
    )
    while not is_current(facility):
        time.sleep(0.2)
    return int(loaded.added)


def timed(work: Callable[[], object]) -> tuple[float, float]:
    """Seconds on the clock, and on the processor."""
    clock, processor = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - clock, time.process_time() - processor


def time_pages(facility: "Facility") -> float:
    from django.test import Client

    from facilities.models import Person

    client, slowest = Client(headers={"host": "localhost"}), 0.0
    client.force_login(Person.objects.create_superuser("manager"), backend="django.contrib.auth.backends.ModelBackend")
    for span in ("year", "month", "week", "day"):
        url = f"{facility.url('device')}?device={DEVICE}&span={span}&day={LAST_YEAR}-12-15"
        if '<li class="trace">' not in client.get(url).content.decode():
            sys.exit(f"The {span} page draws no readings.")
        runs = [timed(lambda url=url: client.get(url)) for _ in range(9)]  # type: ignore[misc]
        clock, processor = (statistics.median(column) * 1000 for column in zip(*runs, strict=True))
        print(f"Device page, {span}: median {clock:.0f} ms ({processor:.0f} ms of processor time)")
        slowest = max(slowest, clock)
    return slowest


def measure(folder: Path, years: range) -> bool:
    from django.core.management import call_command

    from compliance.engine.recompute import recompute
    from compliance.models import StoredResult

    call_command("migrate", verbosity=0)
    facility, slowest = set_up(years), 0.0
    recompute(facility, wait=True)
    for year in years:
        write_year(path := folder / f"{year}.csv", year)
        added: list[int] = []
        clock, processor = timed(lambda path=path, added=added: added.append(load(facility, path)))  # type: ignore[misc]
        print(f"{year}: {added[0]:,} readings loaded and judged in {clock:.1f} s ({processor:.1f} s of processor time)")
        slowest = max(slowest, clock)
        clock, processor = timed(lambda: recompute(facility, wait=True))
        print(f"      the chart was ready {clock:.1f} s later ({processor:.1f} s of processor time)")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1024)
    print(f"Peak memory: {peak:.0f} MB")
    found = (
        StoredResult.of(facility).filter(check_name__in=("excursion", "monitoring-gap")).values_list("end", flat=True)
    )
    if sorted(found) != [day for year in years for day in days_of(year) if day.toordinal() % 10 == 0]:
        sys.exit("The excursions found are not the dips in the files.")
    return time_pages(facility) < MOST_PAGE_MS and slowest < MOST_SECONDS and peak < MOST_MB


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 5
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("REDIS_URL", None)
        os.environ.update(VOCLEDGER_DATA=folder, DJANGO_SETTINGS_MODULE="vocledger.settings")
        django.setup()
        met = measure(Path(folder), range(LAST_YEAR + 1 - count, LAST_YEAR + 1))
    print(f"Targets of {MOST_SECONDS} s, {MOST_MB} MB and {MOST_PAGE_MS} ms: {'met' if met else 'missed'}")
    sys.exit(not met)


if __name__ == "__main__":
    main()
