import datetime as dt
import json
import uuid
from decimal import Decimal

import pytest
from django.utils import timezone

from compliance.models import StoredResult
from facilities.models import IdleDay, Line
from ledger import services
from materials.floor.models import Phone
from materials.floor.unusual_amounts import waiting_for_a_look
from materials.forms.grid import _day
from materials.models import Material, Usage
from tests.plants import MANAGER, add, use


@pytest.fixture
def client(signed_in, operator, shop):
    return signed_in(operator)


@pytest.fixture
def booth(shop):
    return Line.current(shop).get().pk


@pytest.fixture
def log(client, shop, booth):
    def send(page="log", **values):
        entry = {"key": uuid.uuid4().hex, "material": "Low", "amount": "2", "unit": "gal"} | values
        return client.post(shop.url(page, booth), entry, headers={"Accept": "application/json"})

    return send


def logged(facility):
    return list(Usage.current(facility).order_by("id").values_list("material", "amount", "unit"))


def test_a_retry_stores_one_entry_and_an_equal_batch_another(log, shop, operator):
    assert [log(key="first-batch", entered_by="someone else").json() for _ in range(2)] == [{"saved": True}] * 2
    log(amount="1/2 qt")
    assert logged(shop) == [("Low", 2, "gal"), ("Low", Decimal("0.5"), "qt")]
    assert set(Usage.current(shop).values_list("date", "entered_by")) == {(shop.today(), operator.label)}
    assert log(key="first-batch", amount="3").status_code == 422


def test_an_entry_keeps_its_maker_when_someone_else_sends_it(log, client, signed_in, shop, booth, manager):
    log(maker=signed_in(manager).get(shop.url("log", booth)).context["form"]["maker"].value())
    assert Usage.current(shop).get().entered_by == manager.label
    assert "maker" in log(maker="someone else").json()["errors"]


def parts(*each):
    return json.dumps(
        [{"material": material, "amount": amount, "unit": "gal", **more} for material, amount, more in each]
    )


def test_a_batch_is_stored_whole_or_not_at_all(log, shop):
    assert "Thinnr: There is no such material" in str(log(parts=parts(("Thinnr", "1", {}))).json())
    assert "could not be read" in str(log(parts='[{"material": 3}]').json())
    assert logged(shop) == []
    for _ in range(2):
        log(key="one-batch", job="7", parts=parts(("Thinner", "1 qt", {}), ("Sample 9", "1", {"unlisted": True})))
    assert logged(shop) == [("Thinner", 1, "qt"), ("Sample 9", 1, "gal"), ("Low", 2, "gal")]
    assert set(Usage.current(shop).values_list("batch", "job")) == {("B-one-ba", "7")}


def test_a_batch_is_corrected_and_voided_as_a_whole(log, client, shop, booth):
    log(parts=parts(("High", "1", {}), ("Thinner", "1", {})))
    high, thinner, low = Usage.current(shop).order_by("id")
    form = client.get(url := f"{shop.url('log', booth)}?correct={low.pk}").context["form"]
    changes = {"date": "2025-03-04", "reason": "Wrong day", "parts": parts(("Thinner", "1", {"id": thinner.pk}))}
    client.post(url, {field.name: field.value() or "" for field in form} | changes)
    assert set(Usage.current(shop).values_list("material", "date", "batch")) == {
        (name, dt.date(2025, 3, 4), high.batch) for name in ("Thinner", "Low")
    }
    client.post(shop.url("log-void", booth, Usage.current(shop)[0].pk), {"key": "the-void", "reason": "Never mixed"})
    assert logged(shop) == []


@pytest.mark.parametrize(
    ("amount", "unit", "asked"),
    [("250", "gal", True), ("25", "gal", True), ("0.25", "gal", True), ("10", "gal", False), ("25", "lb", False)],
)
def test_an_amount_far_from_the_habit_must_be_confirmed(log, shop, amount, unit, asked):
    for day, usual in enumerate(("2.5", "3", "2.5", "2.5", "300"), 1):  # one earlier slip sets no habit
        use(shop, f"2025-03-0{day}", "Low", usual)
    assert ("confirmed" in log(amount=amount, unit=unit).json().get("errors", {})) is asked
    assert log(amount=amount, unit=unit, confirmed="on").json() == {"saved": True}
    assert waiting_for_a_look(shop).filter(date=shop.today()).exists() is asked


def test_the_manager_confirms_or_corrects_an_unusual_amount_however_it_came(shop, manager, client, signed_in):
    first, second = (use(shop, "2025-03-04", "Low", 900) for _ in range(2))
    office, page = signed_in(manager), shop.url("unusual-amounts")
    noted = services.correct(facility=shop, actor=MANAGER, record=first, changes={"job": "7"}, reason="Job")
    assert "2 unusual amounts" in office.get(shop.url("dashboard")).text
    assert client.post(page, {"id": noted.pk}).status_code == 403
    office.post(page, {"id": noted.pk})
    services.correct(facility=shop, actor=MANAGER, record=second, changes={"amount": Decimal(9)}, reason="Slip")
    assert "No entry is waiting" in office.get(page).text


@pytest.mark.parametrize(
    ("hours", "waiting", "quiet"), [(20, 0, False), (5, 1, True), (3, 1, False), (6 * 24, 0, True)]
)
def test_the_manager_is_told_of_a_phone_that_has_gone_quiet(log, shop, manager, signed_in, hours, waiting, quiet):
    assert log("log-phone", waiting=waiting).json() == {"saved": True}
    Phone.of(shop).update(heard=timezone.now() - dt.timedelta(hours=hours))
    assert ("on Booth 1 has gone quiet" in signed_in(manager).get(shop.url("dashboard")).text) is quiet


def test_scale_weights_give_the_amount(log, shop):
    log(amount="", unit="lb", start_weight="52.3", end_weight="40.1")
    assert logged(shop) == [("Low", Decimal("12.2"), "lb")]
    assert "52.3 lb at the start and 40.1" in Usage.current(shop).get().note


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"amount": ""}, "amount"),
        ({"amount": "-2"}, "amount"),
        ({"amount": "8 oz"}, "amount"),
        ({"material": "Lwo"}, "material"),
        ({"date": "2190-01-01"}, "date"),
        ({"date": "2190-01-01", "material": "New", "unlisted": "on"}, "date"),
        ({"method": "atomized"}, "method"),
        ({"amount": "", "unit": "lb", "start_weight": "5"}, "end_weight"),
        ({"amount": "", "unit": "lb", "start_weight": "5", "end_weight": "6"}, "end_weight"),
        ({"amount": "", "start_weight": "6", "end_weight": "5"}, "unit"),
        ({"unit": "lb", "start_weight": "6", "end_weight": "5"}, "amount"),
    ],
)
def test_a_slip_is_refused_at_its_field(log, shop, values, field):
    assert list(log(**values).json()["errors"]) == [field]
    assert logged(shop) == [] and Material.current(shop).count() == 3


def test_an_operator_can_record_an_unlisted_material_and_the_day_is_incomplete(log, shop, operator):
    log()
    for _ in range(2):
        log(key="the-sample", material="Sample 9", unlisted="on")
    sample = Material.current(shop).get(material="Sample 9")
    assert (sample.voc_wt_pct, sample.event.actor, len(logged(shop))) == (None, operator.label, 2)
    assert StoredResult.of(shop).get(check_name="daily-voc").status == "incomplete"


@pytest.mark.parametrize(("option", "check"), [("content", "monomer-average"), ("averaging", "monomer-emissions")])
def test_an_unlisted_material_on_a_molding_line_may_be_a_resin(client, shop, option, check):
    molding = {"rule": "nc-0963", "option": option, "category": "Production resin", "method": "nonatomized"}
    url = shop.url("log", add(shop, "lines", line="Molding", **molding).pk)
    add(shop, "materials", material="Resin", kind="resin", monomer_wt_pct=30, non_monomer_wt_pct=0)
    for material, status in (("Resin", "pass"), ("Unmarked drum", "incomplete")):
        client.post(url, {"key": uuid.uuid4().hex, "material": material, "unlisted": "on", "amount": 9, "unit": "lb"})
        assert StoredResult.of(shop).get(check_name=check).status == status


def test_no_production_is_declared_once_and_withdrawn_by_usage(log, shop):
    assert [log("log-idle").status_code for _ in range(2)] == [200, 200]
    log(purpose="cleaning")
    assert list(IdleDay.current(shop).values_list("date", "line")) == [(shop.today(), "Booth 1")]
    log()
    assert not IdleDay.current(shop)
    assert "has production logged" in str(log("log-idle").json())


def test_the_page_offers_what_the_line_has(client, shop, booth):
    yard = add(shop, "lines", line="Molding", rule="nc-0963").pk
    add(
        shop,
        "content_limits",
        name="Primers",
        lines="Booth 1",
        category="Shop primer",
        measure="voc",
        per="gallon",
        window="day",
        limit=3,
    )
    coating, molding = (client.get(shop.url("log", pk)).context["form"].fields for pk in (booth, yard))
    assert "stencil" in dict(coating["exemption"].choices) and "atomized" not in dict(coating["method"].choices)
    assert ["Shop primer" in dict(fields["category"].choices) for fields in (coating, molding)] == [True, False]
    assert "Clear gel coat" in dict(molding["category"].choices) and not {"cure", "sector"} & molding.keys()


def test_a_correction_keeps_what_its_form_does_not_offer(client, shop):
    entry = use(shop, "2025-03-04", "Low", 2, exemption="old claim", entered_by="night shift")
    url = shop.url("record-correct", "usage", entry.pk)
    form = client.get(url).context["form"]
    client.post(url, {field.name: field.value() or "" for field in form} | {"amount": "2 1/2", "reason": "Misread"})
    row = Usage.current(shop).get()
    assert (row.amount, row.exemption, row.entered_by) == (Decimal("2.5"), "old claim", "night shift")


def test_a_printed_code_outlasts_a_renaming_and_is_only_for_those_who_log(signed_in, client, shop, booth, regulator):
    assert f"http://testserver{shop.url('log', booth)}" in client.get(shop.url("log-codes")).text
    line = Line.current(shop).get()
    services.correct(facility=shop, actor=MANAGER, record=line, changes={"line": "North booth"}, reason="Misnamed")
    assert "<h1>North booth</h1>" in client.get(shop.url("log", booth)).text
    assert signed_in(regulator).get(shop.url("log", booth)).status_code == 403


def test_the_grid_stores_all_or_nothing_and_marks_every_fault(client, shop):
    good = {"date": "3/4/2025", "line": "booth 1", "material": "low", "amount": "1,200", "unit": "Pounds"}
    bad = [good | {"material": "Hgih", "amount": "two"}, good | {"amount": "2 qt"}, good | {"date": ""}]

    def send(*rows):
        return client.post(shop.url("log-grid"), {"key": "one-week", "rows": json.dumps(rows)}).json()

    marked = {row: sorted(cells) for row, cells in send(good, {}, *bad)["cells"].items()}
    assert marked == {"2": ["amount", "material"], "3": ["unit"], "4": ["date"]} and logged(shop) == []
    assert [send(good, good)["saved"] for _ in range(2)] == [2, 2]
    assert logged(shop) == [("Low", 1200, "lb")] * 2
    assert send(good)["conflict"] and "could not be read" in str(send({"amount": 2}))


@pytest.mark.parametrize(
    ("text", "day"),
    [("12/30", "2025-12-30"), ("1-2", "2026-01-02"), ("30-Dec", "2025-12-30"), ("Jan 9", "2026-01-09")],
)
def test_a_date_with_no_year_is_the_nearest(text, day):
    assert _day(text, dt.date(2026, 1, 5)).isoformat() == day
