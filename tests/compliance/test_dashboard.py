import datetime as dt
import re
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from compliance import attention, tasks
from compliance.attention import Item, Level
from compliance.models import StoredResult
from compliance.views import dashboard
from facilities.models import IdleDay, Membership, Person
from ledger import services
from rulebook.dates import add_months
from tests import plants
from tests.compliance.recent import approve, work_every_day, yesterday
from tests.oxidizer import set_up_oxidizer
from tests.plants import MANAGER, add, use


@pytest.fixture
def look(signed_in, manager, facility):
    client = signed_in(manager)
    return lambda query="": client.get(facility.url("dashboard") + query)


@pytest.fixture
def shop(shop):
    add(shop, "line_permits", line="Booth 1", exemption="De minimis")
    return shop


@pytest.fixture
def tidy(shop):
    """Two days of records, with nothing wrong."""
    work_every_day(shop, since=yesterday(shop))
    approve(shop)
    use(shop, yesterday(shop), "Low", 10)
    return shop


def listed(response):
    return [(item.level, item.title) for item in response.context["items"]]


def cells(response):
    return {cell.day: cell.state for week in response.context["weeks"] for cell in week if cell}


def test_a_plant_with_nothing_wrong_is_told_so(tidy, look):
    page = look()
    assert listed(page) == []
    assert "Nothing failing or missing" in page.text


def test_a_plant_with_no_usage_or_no_limit_gets_no_all_clear(facility, look):
    assert listed(look()) == [(Level.UNKNOWN, "No usage is on record yet")]
    add(facility, "lines", line="Booth 1")
    add(facility, "line_permits", line="Booth 1", exemption="De minimis")
    add(facility, "materials", material="Low")
    use(facility, facility.today(), "Low", 1)
    assert listed(look()) == [(Level.UNKNOWN, "No limit applies to the usage")]


def test_nothing_passes_while_the_results_are_behind(tidy, look, settings):
    settings.TASK_RUNNER = "none"
    use(tidy, yesterday(tidy), "High", 100)
    page = look(f"?month={yesterday(tidy):%Y-%m}")
    assert page.context["condition"].words == "Updating"
    assert cells(page)[yesterday(tidy)] == "updating"
    assert "badge pass" not in page.text
    assert 'class="plot"' not in page.text


def test_a_fail_needs_action_until_it_is_explained(tidy, look):
    day = yesterday(tidy)
    use(tidy, day, "High", 30)  # (10 x 3 + 30 x 4) / 40 = 3.75
    page = look(f"?month={day:%Y-%m}")
    (item,) = page.context["items"]
    assert (item.level, item.url) == (Level.FAIL, tidy.url("deviation", "D-1"))
    assert "3.75 lb/gal against a limit of 3.5 lb/gal" in item.advice
    assert cells(page)[day] == "fail"

    group = StoredResult.of(tidy).get(status="fail").group
    pool = {"check_name": "daily-voc", "line": "Booth 1", "group": group}
    add(tidy, "explanations", **pool, start=day, end=day, cause="Wrong paint", action="Relabelled")
    assert listed(look()) == [(Level.NOTE, "1 explained deviation in the last five weeks")]


def test_today_s_fail_shows_while_it_can_still_be_mended(tidy, look):
    use(tidy, tidy.today(), "High", 1)
    (item,) = look().context["items"]
    assert item.level == Level.FAIL
    assert "not over yet" in item.advice


def test_a_cap_that_is_still_exceeded_stays_listed_once_explained(tidy, look):
    add(tidy, "limits", name="Cap", measure="voc", window="rolling-12-months", limit=20, unit="lb")  # 30 lb used
    end = tidy.today() + dt.timedelta(days=40)
    add(tidy, "explanations", check_name="permit", group="Cap", start="2020-01-01", end=end, cause="x", action="y")
    assert [item.level for item in look().context["items"] if item.title.startswith("Cap")] == [Level.FAIL]


def test_fails_are_advice_while_missouri_s_rule_does_not_apply(shop, look):
    use(shop, shop.today(), "High", 10)
    page = look()
    assert Level.FAIL not in dict(listed(page))
    assert dict(listed(page))[Level.WARNING].startswith("Advice only: 1 result")
    assert "advice only" in page.text
    assert "Months in a row below that: 0." in page.text


def test_the_months_below_missouri_s_threshold_are_counted(shop, look):
    first = shop.today().replace(day=1, year=shop.today().year - 2)
    use(shop, first, "Low", 10)
    assert look().context["thresholds"][0]["months_below"] == 13  # 24 months have ended; 11 were part windows


def test_incomplete_results_are_gathered_by_what_to_supply(tidy, look):
    material = add(tidy, "materials", material="No. 5 Blue")
    for day in (yesterday(tidy), tidy.today()):
        use(tidy, day, "No. 5 Blue", 1)
    (item,) = look().context["items"]
    assert (item.level, item.title) == (Level.UNKNOWN, "No. 5 Blue lacks data")
    assert "density" in item.advice
    assert item.action_url == tidy.url("material", material.pk)


def test_an_old_hole_is_never_forgotten(shop, look):
    day = add_months(shop.today(), -4)
    work_every_day(shop, since=day, inspected=False)
    use(shop, day, "Low", 200)
    titles = " | ".join(title for _, title in listed(look()))
    assert f"{(shop.today() - day).days - 1 - 3} earlier working days with no entry" in titles  # 3 are listed
    assert f"Booth 1: the usage of {day:%B %Y} stands on one day" in titles
    assert "An inspection is overdue" in titles
    assert "acceptance of makers' data is not on record" in titles


def test_an_excursion_and_a_gap_are_listed(facility, look):
    set_up_oxidizer(facility)
    day = yesterday(facility)
    for each in (day - dt.timedelta(days=1), day):
        use(facility, each, "Enamel", 10, line="Coater")
    add(facility, "readings", device="RTO 1", time=f"{day}T10:00", temp_f=1400)
    titles = [title for _, title in listed(look())]
    assert "RTO 1: 1 excursion in the last five weeks with no cause" in titles
    assert [title for title in titles if title.startswith("RTO 1 has")] == ["RTO 1 has gaps in its readings"]


def test_one_click_declares_a_day_idle_once(tidy, look, signed_in, operator, regulator):
    day = yesterday(tidy) - dt.timedelta(days=1)
    work_every_day(tidy, since=day)
    page = look(f"?month={day:%Y-%m}")
    assert cells(page)[day] == "missing"
    action, token = re.search(r'action="([^"]*days/idle[^"]*)".*?name="idle" value="([^"]+)"', page.text).groups()

    assert signed_in(regulator).post(action, {"idle": token}).status_code == 403
    for _ in range(2):
        signed_in(operator).post(action, {"idle": [token, f"{yesterday(tidy)} Booth 1", "nonsense"]})
    assert list(IdleDay.current(tidy).values_list("date", "line")) == [(day, "Booth 1")]
    assert cells(look(f"?month={day:%Y-%m}"))[day] == "idle"


def test_a_higher_app_adds_its_own_items(tidy, look, monkeypatch):
    monkeypatch.setattr(attention, "SOURCES", [lambda *_: [Item(level=Level.DUE, title="Report", url="/")]])
    assert look().context["condition"].words == "Something is due"


@pytest.mark.parametrize("month", ["", "2025-13", "0001-01", "9999-12", "x"])
def test_a_month_outside_the_records_shows_the_nearest(tidy, look, month):
    assert look(f"?month={month}").context["month"] in (tidy.today().replace(day=1), yesterday(tidy).replace(day=1))


def queries(client, url):
    client.get(url)
    dashboard._boards.clear()  # what it keeps would hide the queries behind it
    with CaptureQueriesContext(connection) as captured:
        assert client.get(url).status_code == 200
    return len(captured)


def test_the_pages_queries_do_not_grow_with_the_records(tidy, signed_in, manager):
    client, day = signed_in(manager), yesterday(tidy)
    key = StoredResult.of(tidy).get(check_name="daily-voc").key
    pages = [tidy.url("dashboard"), tidy.url("working", key), tidy.url("results"), tidy.url("day", day)]
    pages.append(tidy.url("records", "usage"))
    before = [queries(client, url) for url in pages]
    for number in range(2, 5):
        booth = {"rule": "mo-5.330", "sector": "metal-parts", "category": "Clear Coat", "cure": "baked"}
        add(tidy, "lines", line=f"Booth {number}", method="hvlp", **booth)
        add(tidy, "line_permits", line=f"Booth {number}", exemption="De minimis")
        use(tidy, day, "High", 1, line=f"Booth {number}")
        use(tidy, day, "High", Decimal("0.1"))
    assert [queries(client, url) for url in pages] == before
    assert all(count <= most for count, most in zip(before, (80, 16, 10, 18, 8), strict=True)), before


def test_one_facility_goes_straight_to_its_dashboard(facility, signed_in, manager):
    assert signed_in(manager).get("/").url == facility.url("dashboard")


def test_an_administrator_with_no_facility_is_led_to_add_one(db, signed_in):
    assert "Add the first facility" in signed_in(Person.objects.create_superuser("administrator")).get("/").text


def test_facilities_are_listed_worst_first_in_a_fixed_number_of_queries(tidy, signed_in, manager, outsider):
    def join(name):
        other = plants.new_facility(name)
        Membership.everywhere.create(facility=other, person=manager, role="manager")
        return other

    join("A: empty")
    failing = join("Z: failing")
    plants.set_up_shop(failing)
    approve(failing)
    use(failing, failing.today(), "High", 1)
    client = signed_in(manager)
    assert {row.condition.words for row in client.get("/").context["rows"]} == {"Updating"}
    assert [(row.facility.name, row.condition.badge) for row in client.get("/").context["rows"]] == [
        ("Z: failing", "fail"),
        ("A: empty", "incomplete"),
        ("Invented Works", "pass"),
    ]
    few = queries(client, "/")
    for number in range(5):
        join(f"Plant {number}")
    assert queries(client, "/") == few <= 8


def test_the_list_never_shows_a_pass_that_the_journal_has_overtaken(tidy, signed_in, manager):
    idle = add(tidy, "idle_days", date=yesterday(tidy) - dt.timedelta(days=1))
    work_every_day(tidy, since=idle.date)
    tasks.review_all()
    client = signed_in(manager)
    services.void(facility=tidy, actor=MANAGER, record=idle, reason="It did run")  # changes no result
    seen = [client.get("/?all").context["rows"][0].condition.badge for _ in range(2)]
    assert seen == ["updating", "incomplete"]


def test_a_claim_that_takes_usage_out_of_the_average_is_shown(tidy, look, signed_in, manager):
    entry = use(tidy, yesterday(tidy), "High", 12, exemption="aerosol")
    (item,) = look().context["items"]
    assert item.title == "The exemption “aerosol” was claimed 1 time in the last five weeks"
    assert signed_in(manager).get(item.url).context["page"].rows == [entry]


def test_figures_that_disagree_and_a_limit_that_applies_to_nothing_are_shown(tidy, look):
    add(tidy, "materials", material="Z", density_lb_gal=10, voc_wt_pct="3.5", voc_actual_lb_gal="3.5")
    own = {"rule": "mo-5.330", "sector": "metal-parts", "limit": 2, "citation": "Permit 4"}
    for category in ("General One Comp", "Metallic", "Foam"):
        add(tidy, "own_limits", category=category, **own)
    add(tidy, "materials", material="Foam paint", category="foam")
    assert listed(look()) == [
        (Level.WARNING, "The figures of Z disagree"),
        (Level.WARNING, "Your limit for “General One Comp” applies to nothing"),
    ]
