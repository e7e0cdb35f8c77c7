"""The stored results of devices, deadlines and stock follow each change, as a run from nothing would give them."""

import datetime as dt
import random

import pytest
from django.utils import timezone

from compliance.models import StoredResult
from compliance.verify import result_faults
from facilities.models import LogEntry
from facilities.models.devices import Device
from ledger import services
from tests.forms import form_on
from tests.oxidizer import set_up_oxidizer
from tests.plants import MANAGER, add, use


def statuses(facility, check):
    found = StoredResult.of(facility).filter(check_name=check).order_by("end")
    return [(f"{result.end:%m-%d}", result.status) for result in found]


def void(facility, record):
    services.void(facility=facility, actor=MANAGER, record=record, reason="Entered in error")


def logged(facility, kind, start, end, **values):
    return add(facility, "device_log", device="RTO 1", kind=kind, start=f"2025-{start}", end=f"2025-{end}", **values)


@pytest.fixture
def plant(facility, monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: dt.datetime(2025, 5, 12, 18, tzinfo=dt.UTC))
    set_up_oxidizer(facility)
    logged(facility, "chart-checked", "03-01T00:00", "03-31T12:00")
    return facility


def test_a_bypass_after_the_months_last_midnight_reaches_the_day_and_month_before(plant):
    add(plant, "limits", name="VOC", measure="voc", window="month", limit=20, unit="lb")
    use(plant, "2025-03-31", "Enamel", 10, line="Coater")
    logged(plant, "operating", "03-31T22:00", "04-01T06:00")
    assert statuses(plant, "control-efficiency")[-1] == statuses(plant, "permit")[0] == ("03-31", "pass")
    bypass = logged(plant, "bypass", "04-01T02:00", "04-01T06:00")
    # 50 lb x (1 - 0.931 / 2) is over 20 lb by itself.
    assert statuses(plant, "control-efficiency")[-1] == statuses(plant, "permit")[0] == ("03-31", "fail")
    void(plant, bypass)
    assert statuses(plant, "control-efficiency")[-1] == statuses(plant, "permit")[0] == ("03-31", "pass")


@pytest.mark.parametrize(("answer", "kind", "status"), [("yes", "outage", "pass"), ("no", "bypass", "fail")])
def test_the_outage_form_asks_whether_the_line_kept_running(plant, operator, signed_in, answer, kind, status):
    outage = logged(plant, "outage", "03-04T07:00", "03-04T08:00")
    assert statuses(plant, "control-efficiency") == [("03-04", "incomplete")]
    client, url = signed_in(operator), plant.url("record-correct", "device_log", outage.pk)
    form = form_on(client.get(url)) | {"reason": "Asked the operator"}
    assert "Say whether the line kept running." in client.post(url, form).text
    client.post(url, form | {"line_stopped": answer})
    assert LogEntry.current(plant).get(start=outage.start).kind == kind
    assert statuses(plant, "control-efficiency") == [("03-04", status)]


def test_a_bypass_and_a_failed_test_are_on_the_dashboard_though_no_result_changes(shop, manager, signed_in):
    day = shop.today() - dt.timedelta(days=2)
    tested = {"type": "thermal", "capture_pct": 90, "destruction_pct": 90}
    add(shop, "tests", device="Spare", date="2024-01-05", passed=False, **tested)
    add(shop, "device_log", device="Spare", kind="bypass", start=f"{day}T10:00", end=f"{day}T10:20")
    page = signed_in(manager).get(shop.url("dashboard")).text
    assert "Spare was bypassed for 20 minutes" in page
    assert "The test of Spare on 2024-01-05 is marked as not passed" in page


def test_after_any_changes_the_stored_results_are_those_of_a_run_from_nothing(plant):
    draw, made = random.Random(4), []
    add(plant, "devices", device="Filter", type="filter", lines="Coater")
    add(plant, "parameters", device="Filter", parameter="Drop", ceiling=1, holds_for="each-reading", every="week")
    add(plant, "limits", name="VOC", measure="voc", window="month", limit=60, unit="lb")
    counts = iter(["2025-04-30", "2025-03-29", "2025-05-10", "2025-03-02"])

    def moment():
        return dt.datetime(2025, 4, 28) + dt.timedelta(days=draw.randrange(5), hours=draw.choice([1, 5, 14, 21, 23]))

    def log():
        start, kind = moment(), draw.choice(["operating", "operating", "bypass", "outage"])
        end = start + dt.timedelta(hours=draw.choice([1, 3, 8]))
        return add(plant, "device_log", device="RTO 1", kind=kind, start=start, end=end)

    changes = [
        log,
        log,
        lambda: use(plant, moment().date(), "Enamel", 10, line="Coater"),
        lambda: add(plant, "readings", device="RTO 1", time=moment(), temp_f=draw.choice([1300, 1500])),
        lambda: add(plant, "readings", device="Filter", time=moment(), parameter="Drop", value=draw.choice([1, 2])),
    ]
    for step in range(32):
        if step % 8 == 3:
            add(plant, "stock_counts", date=next(counts), material="Enamel", amount=step, unit="gal")
        elif step % 4 == 2:
            void(plant, made.pop(draw.randrange(len(made))))
        else:
            made.append(draw.choice(changes)())
        if step % 4 == 3:
            assert result_faults(plant) == []
    assert {"monitoring-gap", "reconciliation"} <= set(StoredResult.of(plant).values_list("check_name", flat=True))


def test_an_oven_is_given_its_lines_by_ticking_them(shop, manager, signed_in):
    add(shop, "lines", line="Booth 2")
    client, url = signed_in(manager), shop.url("record-add", "devices")
    client.post(url, form_on(client.get(url)) | {"device": "Oven", "type": "oven", "lines": ["Booth 1", "Booth 2"]})
    assert Device.current(shop).get().lines == "Booth 1; Booth 2"
    assert "Oven has no operating limit" in client.get(shop.url("dashboard")).text
