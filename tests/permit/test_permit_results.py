"""A permit's results as they are stored, planned with and shown."""

import datetime as dt
from decimal import Decimal

import pytest

from compliance.engine.recompute import rebuild
from compliance.models import StoredResult
from compliance.planning.headroom import headroom
from compliance.planning.trial import Trial
from rulebook.records import Use
from tests.plants import add, use

FIGURES = {"density_lb_gal": 10, "water_wt_pct": 0, "solids_vol_pct": 50, "hap_free": True}


@pytest.fixture
def plant(facility):
    """Two booths under no rule. Enamel holds 4 lb of VOC a gallon, and Thinner 10."""
    for name in ("Booth 1", "Booth 2"):
        add(facility, "lines", line=name)
    add(facility, "materials", material="Enamel", voc_wt_pct=40, solids_wt_pct=60, **FIGURES)
    add(facility, "materials", material="Thinner", kind="thinner", voc_wt_pct=100, solids_wt_pct=0, **FIGURES)
    return facility


def total(plant, window, limit, **values):
    return add(plant, "limits", name=window, measure="voc", window=window, limit=limit, unit="lb", **values)


def stored(plant):
    return sorted(StoredResult.of(plant).values_list("key", "status", "value", "note"))


def test_results_that_follow_each_change_are_those_of_a_fresh_start(plant):
    first = plant.today().replace(day=1) - dt.timedelta(days=20)
    later, last = first + dt.timedelta(days=5), first + dt.timedelta(days=9)
    for window in ("hour", "day", "month", "rolling-12-months"):
        total(plant, window, 30, waste_credit=True)
    add(plant, "content_limits", name="A part", measure="voc", per="unit", window="month", limit=2)
    use(plant, first, "Enamel", 10)
    use(plant, first, "Enamel", 1, purpose="waste")
    add(plant, "lines", line="Booth 2", from_date=later, device="RTO")
    add(plant, "tests", device="RTO", date=first, type="thermal", capture_pct=90, destruction_pct=100, temp_f=1500)
    add(plant, "device_log", device="RTO", start=f"{last}T00:00", end=f"{last}T23:00", kind="chart-checked")
    use(plant, last, "Enamel", 10, line="Booth 2")
    for day, line in ((first, "Booth 1"), (last, "Booth 2")):
        add(plant, "production", date=day, line=line, hours=2, units=20)

    values = dict(StoredResult.of(plant).filter(start=first).values_list("group", "value"))
    assert values == {"day": Decimal("39.6"), "hour": Decimal("19.8")}  # 40 lb, less a tenth of 4
    followed = stored(plant)
    rebuild(plant)
    assert stored(plant) == followed


def test_a_daily_limit_with_waste_credit_is_on_its_days_page_and_in_the_calendar(plant, manager, signed_in):
    today, client = plant.today(), signed_in(manager)
    total(plant, "day", 30, waste_credit=True)
    use(plant, today, "Enamel", 10)
    use(plant, today, "Enamel", 1, purpose="waste")
    (position,) = client.get(plant.url("day", today.isoformat())).context["daily"]
    assert (position.result.status, position.result.value) == ("fail", 36)
    assert "Fail so far" in client.get(plant.url("dashboard")).text


@pytest.mark.parametrize(
    ("window", "more", "gallons"),
    [
        ("hour", {}, "1.6"),
        ("shift", {}, "0.6"),
        ("day", {"waste_credit": True}, "0.6"),
        ("day", {"materials": "Thinner"}, "1"),
        ("day", {"less_than": True}, "0.59"),
    ],
)
def test_headroom_under_a_total(plant, window, more, gallons):
    today = plant.today()
    total(plant, window, 10, **more)
    add(plant, "production", date=today, line="Booth 1", hours=2)
    use(plant, today, "Enamel", 1, shift="A")
    (room,) = headroom(Trial.of(plant, today), Use(today, "Booth 1", "Thinner", Decimal(1), "gal", shift="A"))
    assert room.amount == Decimal(gallons)


@pytest.mark.parametrize("window", ["each-material", "day", "month", "rolling-12-months"])
def test_headroom_for_thinner_under_a_content_limit(plant, window):
    today = plant.today()
    add(plant, "content_limits", name="Enamels", measure="voc", per="net-gallon", window=window, limit=5)
    use(plant, today, "Enamel", 10)
    (room,) = headroom(Trial.of(plant, today), Use(today, "Booth 1", "Thinner", Decimal(1), "gal"))
    assert room.amount == 2  # (40 + 20) / 12
