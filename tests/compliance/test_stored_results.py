"""Whatever is added, corrected or voided, in whatever order, the stored results equal those of a rebuild."""

import datetime as dt
import os
import random
from contextlib import suppress

import pytest
from django.utils import timezone

from compliance.engine.recompute import rebuild, recompute
from compliance.models import DaySums, MonthSums, StoredResult
from compliance.verify import result_faults
from ledger import services
from ledger.errors import Invalid
from ledger.tables import TABLES
from tests.plants import MANAGER, add

SEEDS = int(os.environ.get("VOCLEDGER_SEEDS", "1"))
LINES, PAINTS = ("Booth 1", "Coater", "Dip"), ("Low", "High", "Thinner", "Doubtful")


class Plant:
    def __init__(self, facility, seed, monkeypatch):
        self.facility, self.dice, self.added = facility, random.Random(seed), []
        self.now = dt.datetime(2025, 3, 27, 18, tzinfo=dt.UTC)
        monkeypatch.setattr(timezone, "now", lambda: self.now)

    def day(self):
        """Most fall in one fortnight across a month's end, so that they bear on one another."""
        if self.dice.random() < 0.8:
            return dt.date(2025, 2, 22) + dt.timedelta(days=self.dice.randrange(14))
        return self.facility.today() - dt.timedelta(days=self.dice.randrange(150))

    def time(self):
        return dt.datetime.combine(self.day(), dt.time(self.dice.choice([1, 7, 13, 22])))

    def rows(self):
        """One of each table, with usage the most often."""
        pick, day, start = self.dice.choice, self.day(), self.time()
        line, paint, device = pick(LINES), pick(PAINTS), pick(["RTO", "Oven"])
        span = {"device": device, "start": start, "end": start + dt.timedelta(hours=pick([2, 9]))}
        gallons = {"date": day, "material": paint, "amount": pick([1, 30, 200]), "unit": "gal"}
        dated = {"from_date": pick([None, day])}
        window = pick(["hour", "shift", "day", "month", "rolling-12-months", "calendar-year"])
        total = {"name": window, "window": window, "measure": "voc", "limit": pick([50, 900]), "unit": "lb"}
        window = pick(["each-material", "day", "month", "rolling-12-months"])
        content = {"name": window, "window": window, "measure": "voc", "per": pick(["net-gallon", "unit"]), "limit": 3}
        tested = {"type": "thermal", "capture_pct": 90, "destruction_pct": 95, "temp_f": 1500}
        used = {"line": line, "shift": pick(["", "1"]), "purpose": pick(["", "", "", "waste", "cleaning"])}
        return [
            *[("usage", gallons | used)] * 9,
            *[("device_log", span | {"kind": pick(["operating", "operating", "bypass", "outage"])})] * 3,
            *[("readings", {"device": device, "time": start, "temp_f": pick([180, 1400, 1550])})] * 3,
            *[("stock_counts", gallons)] * 2,
            ("purchases", gallons),
            ("chart_excursions", span),
            ("idle_days", {"date": day}),
            ("production", {"date": day, "line": line, "hours": 8, "units": 40}),
            ("limits", total | dated | {"waste_credit": pick([False, True])}),
            ("content_limits", content | dated),
            ("opening_totals", {"month": day.replace(day=1), "measure": "voc", "amount": 100, "unit": "lb"}),
            ("tests", {"device": "RTO", "date": day, "passed": pick([False, True])} | tested),
            (
                "parameters",
                {"device": "Oven", "parameter": "temp_f", "ceiling": 194, "every": pick(["day", "week"])} | dated,
            ),
            ("schedules", {"device": device, "weekday": "mon", "start": "20:00", "end": "04:00"} | dated),
            ("devices", {"device": "RTO", "from_date": day, "type": "thermal", "min_overall_pct": 88}),
            ("lines", {"line": line, "from_date": day, "device": pick(["", "RTO"])}),
            ("completions", {"obligation": "Report", "date": day}),
            ("testing_conditions", {"name": "Method 24", "every": "year"} | dated),
            (
                "materials",
                {"material": "Low", "from_date": day, "source": "test", "density_lb_gal": 9, "voc_wt_pct": 41},
            ),
        ]

    def change(self):
        if (chance := self.dice.random()) < 0.06:
            self.now += dt.timedelta(days=self.dice.choice([1, 4]))
        elif chance < 0.22 and self.added:
            table, pk = self.added.pop(self.dice.randrange(len(self.added)))
            if record := TABLES[table].model.current(self.facility).filter(pk=pk).first():
                services.void(facility=self.facility, actor=MANAGER, record=record, reason="Mistaken")
        else:
            table, values = self.dice.choice(self.rows())
            with suppress(Invalid):  # such as a second row for the same day
                self.added.append((table, add(self.facility, table, **values).pk))
        recompute(self.facility)


def derived(facility):
    results = StoredResult.of(facility).values_list("check_name", "line", "group", "end", "status", "fingerprint")
    days = DaySums.of(facility).values_list("day", "sums")
    return {*results, *days, *MonthSums.of(facility).values_list("month", "sums", "carry")}


@pytest.mark.parametrize("seed", range(SEEDS))
def test_stored_results_equal_a_rebuild_with_devices_and_a_permit(shop, seed, monkeypatch):
    plant = Plant(shop, seed, monkeypatch)
    add(shop, "materials", material="Doubtful", density_lb_gal=10, voc_wt_pct=30, voc_actual_lb_gal=4, water_wt_pct=0)
    add(shop, "devices", device="RTO", type="thermal")
    add(shop, "lines", line="Coater", device="RTO")
    add(shop, "lines", line="Dip")
    add(shop, "devices", device="Oven", type="oven", lines="Dip")
    add(shop, "obligations", name="Report", due="2025-01-31", every="month")
    for _ in range(3):
        for _ in range(25):
            plant.change()
        stored = derived(shop)
        assert result_faults(shop) == []
        rebuild(shop)
        assert derived(shop) == stored
    assert len({table for table, _ in plant.added}) > 8
    assert len(set(StoredResult.of(shop).values_list("check_name"))) > 4
