import datetime as dt
import re
from decimal import Decimal

import pytest
from django.utils import timezone
from django.utils.html import strip_tags

from compliance.planning.forecast import Outlook
from compliance.planning.what_if import Scenario, compare
from ledger import services
from ledger.journal import head
from ledger.services import Edit
from materials.tables import USAGE
from tests.browser import sign_in
from tests.plants import MANAGER, add, use


@pytest.fixture(autouse=True)
def _last_day_of_june(monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: dt.datetime(2025, 6, 30, 18, tzinfo=dt.UTC))


def words(answer):
    return re.sub(r"\s+", " ", strip_tags(answer.text))


def test_before_saving_the_page_says_what_would_keep_the_line_within(shop, operator, signed_in):
    use(shop, "2025-06-30", "Low", 2)
    before = head(shop)
    asked = {"line": "Booth 1", "material": "high", "amount": "6 1/2", "unit": "gal"}
    said = words(signed_in(operator).get(shop.url("standing"), asked))
    # (2 x 3 + 6.5 x 4) / 8.5 = 3.765. A gallon of Low makes up for one of High.
    assert "With this entry, Booth 1 is outside a limit" in said
    assert "3.765 lb/gal, limit 3.5" in said
    assert "Up to 2 gal of High keeps it within. Or use Low instead" in said
    assert head(shop) == before


def ask(client, shop, *parts, line="Booth 1"):
    materials, amounts, units = zip(*parts, strict=True)
    answer = client.get(shop.url("standing"), {"line": line, "material": materials, "amount": amounts, "unit": units})
    return words(answer)


def test_a_batch_has_one_verdict_and_the_advice_leads_with_less_thinner(shop, operator, signed_in):
    """(4 x 3 + 7x) / (4 + x) = 3.5 at x = 0.5714 gal, which is 2.2857 qt."""
    client, base = signed_in(operator), ("Low", "4", "gal")
    assert "With this batch, Booth 1 is within" in ask(client, shop, ("Thinner", "2.28", "qt"), base)
    said = ask(client, shop, ("Thinner", "4", "qt"), base)
    assert "outside a limit. Up to 2.28 qt of Thinner keeps it within." in said
    assert said.count("Fail") == 1 and "3.8 lb/gal" in said


def test_thinner_chosen_first_waits_for_its_coating(shop, operator, signed_in):
    said = ask(signed_in(operator), shop, ("Thinner", "1", "qt"), ("Low", "", "gal"))
    assert "Add the coating that Thinner goes into" in said and "Fail" not in said


def test_a_batch_that_would_pass_a_cap_is_made_smaller_in_proportion(shop, operator, signed_in):
    """Each gallon of Low brings 3 lb, and 0.1 gal of thinner 0.7 more. Without the thinner it is still 30 lb."""
    add(shop, "limits", name="Day", measure="voc", window="day", limit="18.5", unit="lb")
    said = ask(signed_in(operator), shop, ("Low", "10", "gal"), ("Thinner", "1", "gal"))
    assert "Up to 5 gal of Low, with the rest in proportion, keeps it within." in said


def test_a_controlled_line_is_planned_on_its_device_working_as_tested(shop, manager, signed_in):
    """90% of each gallon's 3 lb is destroyed, so 900 lb allow 3,000 gal, of which 10 were used today."""
    tested = {"type": "thermal", "capture_pct": 100, "destruction_pct": 90, "temp_f": 1500}
    add(shop, "tests", device="RTO", date="2025-01-02", **tested)
    add(shop, "lines", line="Coil", rule="mo-5.330", sector="coil", option="control", device="RTO")
    add(shop, "limits", name="Month", measure="voc", window="month", limit=900, unit="lb")
    use(shop, "2025-06-30", "Low", 10, line="Coil")
    client = signed_in(manager)
    said = words(client.get(shop.url("headroom"), {"line": "Coil"}))
    assert "2,990 gallons left" in said and "RTO working as it did in its last test" in said
    assert "gap" not in said
    assert "Coil is within its limits" in ask(client, shop, ("Low", "5", "gal"), line="Coil")
    add(shop, "device_log", device="RTO", start="2025-06-30T08:00", end="2025-06-30T09:00", kind="bypass")
    assert "outside a limit" in ask(client, shop, ("Low", "5", "gal"), line="Coil")


@pytest.fixture
def dip(shop):
    """A line under no rule, which ran 8 hours and coated 40 parts on its last day."""
    add(shop, "lines", line="Dip")
    add(shop, "production", date="2025-06-27", line="Dip", hours=8, units=40)
    return shop


TOTAL = {"name": "Cap", "measure": "voc", "unit": "lb"}
CONTENT = {"name": "Cap", "measure": "voc"}


@pytest.mark.parametrize(
    ("table", "limit", "gallons"),
    [
        ("limits", TOTAL | {"window": "hour", "limit": 5}, "8.5"),  # 40 lb in 8 hours, less 6, at 4 lb/gal
        ("limits", TOTAL | {"window": "shift", "limit": 30}, "6"),
        ("limits", TOTAL | {"window": "month", "limit": 90, "measure": "pounds"}, "7"),
        ("limits", TOTAL | {"window": "day", "limit": 12, "materials": "High"}, "3"),
        ("content_limits", CONTENT | {"window": "day", "per": "net-gallon", "limit": "3.5"}, "2"),
        ("content_limits", CONTENT | {"window": "rolling-12-months", "per": "pound", "limit": 38}, "8"),
        ("content_limits", CONTENT | {"window": "day", "per": "unit", "limit": "0.5"}, "3.5"),  # 20 lb for 40 parts
    ],
)
def test_each_kind_of_permit_limit_has_its_headroom_and_its_verdict(dip, manager, signed_in, table, limit, gallons):
    """The day has 2 gal of Low so far: 20 lb that hold 6 lb of VOC."""
    add(dip, table, **limit)
    use(dip, "2025-06-30", "Low", 2, line="Dip", shift="1")
    client = signed_in(manager)
    asked = {"line": "Dip", "material": "High", "unit": "gal", "shift": "1"}
    assert f" {gallons} gallons left" in words(client.get(dip.url("headroom"), asked))
    assert "Dip is within" in words(client.get(dip.url("standing"), asked | {"amount": gallons}))
    assert f"Up to {gallons} gal of High keeps" in words(client.get(dip.url("standing"), asked | {"amount": 20}))


def test_a_limit_on_each_coating_is_judged_for_the_batch_alone(dip, operator, signed_in):
    add(dip, "content_limits", window="each-material", per="net-gallon", limit="3.5", **CONTENT)
    use(dip, "2025-06-30", "Low", 50, line="Dip", batch="A")
    said = ask(signed_in(operator), dip, ("Low", "4", "gal"), ("Thinner", "4", "qt"), line="Dip")
    assert "Up to 2.28 qt of Thinner keeps it within" in said


def test_an_entry_that_is_no_part_of_a_failing_average_does_not_hide_it(shop, operator, signed_in):
    add(shop, "limits", name="Cap", measure="voc", window="month", limit=500, unit="lb")
    use(shop, "2025-06-30", "High", 5)
    asked = {"line": "Booth 1", "material": "Thinner", "amount": "1", "unit": "gal", "purpose": "cleaning"}
    said = words(signed_in(operator).get(shop.url("standing"), asked))
    assert "Booth 1 is outside a limit" in said and "4 lb/gal, limit 3.5" in said


def test_nobody_is_urged_to_spray_more_to_lower_an_average(shop, operator, signed_in):
    use(shop, "2025-06-29", "Low", 5)
    use(shop, "2025-06-30", "High", 5)
    said = ask(signed_in(operator), shop, ("Low", "2", "gal"))
    assert "outside a limit already. Tell your manager before you use more." in said
    assert "Low" not in said


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ({}, "Booth 1 is within its limits so far"),
        ({"material": "Low", "amount": "3 qt"}, "With this entry, Booth 1 is within its limits"),
        ({"material": "Not on record", "amount": "1"}, "It is not known whether"),
    ],
)
def test_the_standing_of_other_entries(shop, operator, signed_in, asked, expected):
    use(shop, "2025-06-30", "Low", 2)
    assert expected in words(signed_in(operator).get(shop.url("standing"), {"line": "Booth 1", **asked}))


def test_no_standing_is_given_for_bad_input_or_from_old_sums(shop, operator, signed_in, settings):
    client, asked = signed_in(operator), {"line": "Booth 1", "material": "Low", "amount": "1"}
    for bad in ({"amount": "-1"}, {"date": "soon"}, {"line": "Theirs"}, {"unit": "oz"}):
        assert client.get(shop.url("standing"), asked | bad).text == ""
    settings.TASK_RUNNER = "none"
    use(shop, "2025-06-02", "High", 2)
    said = words(client.get(shop.url("standing"), asked))
    assert "Updating" in said
    assert "within" not in said


def test_the_headroom_thinner_and_approval_pages(shop, manager, signed_in):
    client = signed_in(manager)
    use(shop, "2025-06-30", "Low", 7)
    assert "Any amount" in words(client.get(shop.url("headroom")))
    assert "70 pounds left" in words(
        client.get(shop.url("headroom"), {"line": "Booth 1", "material": "High", "unit": "lb"})
    )
    assert "up to 14.28 gal for each 100 gal of Low" in words(client.get(shop.url("most-thinner"), {"mix": "Low"}))
    assert "FailBooth 1: 4 lb/gal, limit 3.5" in words(client.get(shop.url("complies"), {"material": "High"}))
    typed = {"material": "New", "density_lb_gal": "10", "voc_wt_pct": "20", "water_wt_pct": "0", "solids_wt_pct": "80"}
    assert "Booth 1: 2 lb/gal, limit 3.5" in words(client.post(shop.url("complies"), typed))


def log_daily(facility, first, last, gallons):
    days = (first + dt.timedelta(days=n) for n in range((last - first).days + 1))
    rows = ({"date": day, "line": "Booth 1", "material": "Low", "amount": gallons, "unit": "gal"} for day in days)
    services.write(facility=facility, actor=MANAGER, edits=[Edit(USAGE, row) for row in rows])


def test_a_forecast_names_the_month_of_the_crossing(shop, manager, signed_in):
    """3 lb a day until February and 9 since: 243 x 3 + 122 x 9 = 1,827 lb; the window then gains 6 lb a day."""
    add(shop, "limits", name="Plant VOC", measure="voc", window="rolling-12-months", limit=2300, unit="lb")
    log_daily(shop, dt.date(2024, 7, 1), dt.date(2025, 2, 28), 1)
    log_daily(shop, dt.date(2025, 3, 1), dt.date(2025, 6, 30), 3)
    permit, threshold = Outlook(shop).forecasts
    values = [round(window.value, 6) for window in permit.windows]
    assert (values[:4], values[-1], len(values)) == ([1827, 2013, 2199, 2379], 365 * 9, 13)
    assert (permit.crossing.end, threshold.crossing) == (dt.date(2025, 9, 30), None)
    said = words(signed_in(manager).get(shop.url("forecast")))
    assert "Crossed in September 2025" in said
    assert "daily average of Mar 1, 2025 to May 31, 2025" in said
    # February's window is the tightest: 122 days at 9 lb leave 1,202 lb for 243 days, or 54.96% of 9 lb a day.
    assert "To stay within, use 46% less Low (42.0 gal a month less) from now on." in said


def test_an_unknown_figure_makes_the_forecast_unknown(shop):
    add(shop, "limits", name="Plant VOC", measure="voc", window="rolling-12-months", limit=2300, unit="lb")
    add(shop, "materials", material="Sample")
    use(shop, "2025-05-05", "Sample", 1)
    assert {window.status for forecast in Outlook(shop).forecasts for window in forecast.windows} == {"incomplete"}


def sides(facility, title, **change):
    found = [row for row in compare(facility, Scenario(**change)) if row.title == title]
    return [
        [
            (dict(side.statuses), side.worst and side.worst.value and round(side.worst.value, 9))
            for side in (row.actual, row.tried)
        ]
        for row in found
    ]


def test_what_if_changes_a_material_a_method_or_the_volume_and_stores_nothing(shop):
    add(shop, "limits", name="Month", measure="voc", window="month", limit=100, unit="lb")
    use(shop, "2025-03-03", "High", 10)
    use(shop, "2025-03-04", "Low", 10)
    before = head(shop)
    swap = sides(shop, "Daily VOC content", material="High", instead="Low")
    assert swap == [[({"fail": 1, "pass": 1}, 4), ({"pass": 2}, 3)]]
    assert sides(shop, "Permit limit", volume_pct=Decimal(150)) == [[({"pass": 1}, 70), ({"fail": 1}, 105)]]
    assert sides(shop, "Application equipment", method="conventional-spray") == [[({}, None), ({"fail": 2}, None)]]
    assert head(shop) == before


def test_a_boat_yard_compares_content_limits_with_averaging(facility):
    """Clear gel coat at 48% meets Table 1, yet emits 291.37 kg/Mg against 291."""
    add(facility, "lines", line="Hulls", rule="nc-0963", category="Clear gel coat")
    add(facility, "materials", material="Gel", kind="gel-coat", monomer_wt_pct=48, non_monomer_wt_pct=0)
    use(facility, "2025-05-05", "Gel", 1, "tonne", line="Hulls")
    assert sides(facility, "12-month monomer content", option="averaging") == [[({"pass": 1}, 48), ({}, None)]]
    ((_, (statuses, value)),) = sides(facility, "12-month monomer emissions", option="averaging")
    assert (statuses, round(value, 2)) == ({"fail": 1}, Decimal("291.37"))


def test_a_what_if_in_the_browser(page, shop, manager):
    use(shop, "2025-03-03", "High", 10)
    sign_in(page, manager)
    page.goto(shop.url("what-if"))
    page.get_by_label("Swap this material").fill("High")
    page.get_by_role("button", name="Compare").click()
    page.get_by_text("Name both materials").wait_for()
    page.get_by_label("For this one").fill("Low")
    page.get_by_role("button", name="Compare").click()
    cells = page.get_by_role("row", name="Daily VOC content").get_by_role("cell")
    assert "Fail" in cells.nth(1).inner_text()
    assert "Pass" in cells.nth(2).inner_text()
