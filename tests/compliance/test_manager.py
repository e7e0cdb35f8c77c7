"""What a manager is shown: counts, what was sprayed, the list of facilities, and the causes of excursions."""

import datetime as dt
import re

import pytest
from django.utils import timezone
from django.utils.html import strip_tags

from compliance.deviations.listing import Explanations, deviations_in
from compliance.models import StoredResult
from compliance.overview.review import review
from facilities.models import Line, Membership
from ledger import services
from ledger.actors import Actor, Role
from materials.tables import USAGE
from tests import plants
from tests.forms import form_on
from tests.plants import add, typed, use


@pytest.fixture(autouse=True)
def _last_day_of_june(monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: dt.datetime(2025, 6, 30, 18, tzinfo=dt.UTC))


@pytest.fixture
def shop(shop):
    add(shop, "approvals", subject="rule-applies", rule="mo-5.330", reference="Permit 1")
    return shop


def words(answer):
    return re.sub(r"\s+", " ", strip_tags(answer.text))


def test_the_dashboard_counts_things_and_not_its_rows(shop, manager, signed_in):
    """June 2 to 27 has 20 weekdays. Nine of them, none next to another, fail."""
    for day in (2, 4, 6, 9, 11, 13, 16, 18, 20):
        use(shop, dt.date(2025, 6, day), "High", 1)
    said = words(signed_in(manager).get(shop.url("dashboard")))
    assert "Failing: 9 deviations" in said and "Missing: 11 days" in said


def test_a_deviation_shows_what_was_sprayed_beside_the_box_for_its_cause(shop, manager, signed_in):
    """6 x 4 + 7 + 3 = 34 lb."""
    for material, gallons in (("High", 2), ("High", 4), ("Thinner", 1), ("Low", 1)):
        use(shop, "2025-06-02", material, gallons)
    use(shop, "2025-06-02", "Thinner", 9, purpose="cleaning")
    said = words(signed_in(manager).get(shop.url("deviation", "D-1")))
    assert re.search(
        "High: 6 gal in 2 entries 4 lb.* 71% of the total Thinner: 1 gal 7 lb.* 21% of the total Low: 1 gal", said
    )


def test_the_list_of_facilities_compares_them(shop, manager, signed_in):
    add(shop, "limits", name="Year", measure="voc", window="calendar-year", limit=400, unit="lb")
    add(shop, "limits", name="Month", measure="voc", window="month", limit=100, unit="lb")
    use(shop, "2025-06-02", "High", 10)
    use(shop, "2025-06-10", "Low", 10)
    add(shop, "obligations", name="Stack test", due="2025-11-03")
    other = plants.new_facility("Invented Annex")
    Membership.everywhere.create(facility=other, person=manager, role=Role.MANAGER)
    review(shop), review(other)
    said = words(signed_in(manager).get("/"))
    assert re.search(
        "Invented Works.*70%Month 1 Nov 3, 2025Stack test Jun 10, 2025 Invented Annex.* 0 .*None yet", said
    )


def test_an_operator_lands_on_the_line_that_they_last_logged_on(shop, operator, manager, signed_in):
    add(shop, "lines", line="Booth 2")
    client = signed_in(operator)
    assert client.get("/").url == shop.url("log-lines")
    entry = typed("usage", {"date": "2025-06-30", "line": "Booth 2", "material": "Low", "amount": "1", "unit": "gal"})
    services.add(facility=shop, actor=Actor("operator", Role.OPERATOR, operator.pk), table=USAGE, values=entry)
    use(shop, "2025-06-30", "Low", 1)
    assert client.get("/").url == shop.url("log", Line.current(shop).get(line="Booth 2").pk)
    assert signed_in(manager).get("/").url == shop.url("dashboard")


def test_an_excursion_takes_a_cause_and_an_action(shop, manager, operator, signed_in):
    tested = {"type": "thermal", "capture_pct": 100, "destruction_pct": 95, "temp_f": 1500}
    add(shop, "tests", device="RTO", date="2025-01-02", **tested)
    add(shop, "lines", line="Coil", rule="mo-5.330", sector="coil", option="control", device="RTO")
    use(shop, "2025-06-27", "Low", 1, line="Coil")
    for time, temperature in (("07:00", 1500), ("10:00", 1400), ("13:00", 1500)):
        add(shop, "readings", device="RTO", time=f"2025-06-27T{time}", temp_f=temperature)
    excursion, client = StoredResult.of(shop).get(check_name="excursion"), signed_in(manager)
    url = shop.url("working", excursion.key)
    assert "RTO: 1 excursion" in words(client.get(shop.url("dashboard")))
    given = form_on(client.get(url)) | {"cause": "Burner fault", "action": "Replaced the igniter"}
    assert signed_in(operator).post(url, given).status_code == 403
    assert client.post(url, given).status_code == 302
    assert Explanations(shop).of(excursion) == ("Burner fault", "Replaced the igniter")
    assert "Burner fault" in words(signed_in(operator).get(url))
    assert "RTO: 1 excursion" not in words(client.get(shop.url("dashboard")))
    assert not any(each.stands for each in deviations_in(shop))


def test_a_line_that_no_limit_covers_is_on_the_dashboard(shop, manager, signed_in):
    add(shop, "lines", line="Touch-up")
    for line in ("Booth 1", "Touch-up"):
        use(shop, "2025-06-27", "Low", 1, line=line)
    client = signed_in(manager)
    assert "No rule or permit limit covers Touch-up" in words(client.get(shop.url("dashboard")))
    add(shop, "limits", name="Month", lines="Touch-up", measure="voc", window="month", limit=100, unit="lb")
    assert "No rule or permit limit covers" not in words(client.get(shop.url("dashboard")))


def test_a_missed_deadline_is_a_deviation_until_it_is_done(shop, manager, signed_in):
    add(shop, "obligations", name="Stack test", due="2025-03-31")
    (missed,) = deviations_in(shop, dt.date(2025, 6, 1))
    assert (missed.start, missed.end, missed.ongoing) == (dt.date(2025, 3, 31), dt.date(2025, 6, 30), True)
    client = signed_in(manager)
    url = shop.url("deviation", missed.label)
    client.post(url, form_on(client.get(url)) | {"cause": "No tester was free", "action": "Booked one"})
    assert "D-1 lasts until this is done" in words(client.get(shop.url("dashboard")))
    add(shop, "completions", obligation="Stack test", date="2025-05-12")
    (late,) = deviations_in(shop)
    assert (late.label, late.state, late.end, late.ongoing) == ("D-1", "explained", dt.date(2025, 5, 12), False)
    assert deviations_in(shop, dt.date(2025, 6, 1)) == []
    assert "Failing" not in words(client.get(shop.url("dashboard")))


def test_months_with_no_record_are_one_item_however_many_windows_hold_them(shop, manager, signed_in):
    add(shop, "limits", name="Plant VOC", measure="voc", window="rolling-12-months", limit=9, unit="ton")
    use(shop, "2024-12-02", "Low", 1)
    items = signed_in(manager).get(shop.url("dashboard")).context["items"]
    assert [(item.title, item.count) for item in items if item.thing == "result"] == [("Plant VOC is incomplete", 6)]
