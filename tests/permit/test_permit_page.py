"""Entering a permit's conditions, and the page that lists them."""

import datetime as dt
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from compliance.deviations.listing import deviations_in
from compliance.models import StoredResult
from compliance.permit.choices import KINDS, federal, ready_made
from compliance.permit.conditions import conditions_in, numbering
from compliance.permit.coverage import permit_items
from facilities.models.deadlines import Obligation
from facilities.models.devices import Device
from facilities.models.permits import PermitLimit, Production
from ledger.errors import Invalid
from tests.browser import sign_in
from tests.forms import form_on
from tests.plants import add, use

TOTAL = {"name": "Booth VOC", "measure": "voc", "window": "month", "limit": "20", "unit": "lb"}
CONTENT = {"name": "Enamel", "measure": "voc", "per": "net-gallon", "window": "each-material", "limit": "3.5"}


@pytest.fixture
def plant(facility):
    """Booth 1 and Booth 2 are under no rule. Enamel holds 4.0 lb of VOC a gallon."""
    for name in ("Booth 1", "Booth 2"):
        add(facility, "lines", line=name)
    figures = {"density_lb_gal": 10, "voc_wt_pct": 40, "water_wt_pct": 0, "solids_wt_pct": 60, "solids_vol_pct": 50}
    add(facility, "materials", material="Enamel", hap_free=True, **figures)
    return facility


@pytest.fixture
def send(manager, signed_in):
    """Opens a form, changes these fields and saves it."""
    client = signed_in(manager)

    def sent(address, **values):
        return client.post(address, form_on(client.get(address)) | values)

    return sent


def errors(response):
    return list(response.context["form"].errors) if response.status_code == 200 else []


def days_ago(facility, days):
    return facility.today() - dt.timedelta(days=days)


def standings(client, facility):
    rows = client.get(facility.url("permit")).context["rows"]
    return {row.condition.name: (row.standing.status, [step.text for step in row.standing.steps]) for row in rows}


def test_a_permit_of_six_conditions_is_entered_in_the_browser_and_each_is_judged(page, plant, manager):
    day = days_ago(plant, 2)
    add(plant, "lines", line="Coater", device="RTO")
    add(
        plant, "tests", device="RTO", date="2024-01-02", type="thermal", capture_pct=88, destruction_pct=99, temp_f=1500
    )
    add(plant, "device_log", device="RTO", start=f"{day}T00:00", end=f"{day}T23:00", kind="chart-checked")
    for line in ("Booth 2", "Coater"):
        use(plant, day, "Enamel", 10, line=line)
    sign_in(page, manager)
    page.goto(plant.url("permit"))

    def enter(answer, sentence, fill, choose=(), tick=""):
        page.get_by_role("link", name="Add a condition").click()
        page.get_by_role("link", name=answer).click()
        for name, value in dict(choose).items():
            page.locator(f"[name={name}]").select_option(value)
        for name, value in fill.items():
            page.locator(f"form.card [name={name}]").fill(str(value))
        if tick:
            page.get_by_label(tick).check()
        page.locator("#read-back", has_text=sentence).wait_for()
        page.get_by_role("button", name="Save").click()
        page.get_by_role("heading", name="Permit", exact=True).wait_for()

    enter(
        "may hold only so much",
        "Each coating on Booth 2, as applied, at most 3.5 lb VOC per gallon less water.",
        {"citation": "II.1", "name": "Enamels", "limit": "3.5", "owner": "Paint lead"},
        {"measure": "voc", "per": "gallon-less-water", "window": "each-material"},
        "Booth 2",
    )
    enter(
        "may be emitted or used",
        "Emissions of VOC from Booth 2, at most 5.5 lb an hour",
        {"citation": "I.1", "name": "Hourly VOC", "limit": "5.5"},
        {"measure": "voc", "unit": "lb", "window": "hour"},
        "Booth 2",
    )
    enter(
        "control device must run", "at least 90% capture", {"citation": "IV.1", "device": "RTO", "min_capture_pct": 90}
    )
    enter(
        "A cure-oven ceiling", "at most 194 °F at every reading", {"citation": "IV.2", "from_date": day}, tick="Booth 2"
    )
    enter("A stack test every five years", "every 5 years", {"citation": "V.1", "due": day})
    enter("no record can show", "No odor.", {"citation": "IX.1", "name": "Odor", "wording": "No odor."})

    page.get_by_role("link", name="Attest to it").click()
    page.get_by_label("In that year it was").select_option("met")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Log hours and parts").click()
    page.get_by_label(f"Hours run, Booth 2, {day:%b} {day.day},").fill("8")
    page.get_by_role("button", name="Save").click()
    page.get_by_text("Production saved").wait_for()
    add(plant, "readings", device="Cure oven", time=f"{day}T09:00", temp_f=201)

    page.goto(plant.url("permit"))
    rows = page.locator(".conditions tbody tr")
    assert rows.locator("th").all_inner_texts() == ["I.1", "II.1", "IV.1", "IV.2", "V.1", "IX.1"]
    wanted = [
        ("Pass", "5 lb/hr"),
        ("Fail", "4 lb/gal"),
        ("Fail", "88%"),
        ("Fail", "201 °F"),
        ("Overdue", ""),
        ("Met in", ""),
    ]
    for cell, words in zip(rows.locator("td:nth-child(3)").all_inner_texts(), wanted, strict=True):
        assert all(word in cell for word in words), cell


def test_conditions_are_in_the_permits_own_order():
    numbers = ["SC I.2", "SC I.10", "SC IV.1", "SC V.1", "SC IX.1", "2.A", "2.B", "10"]
    in_text_order = sorted(numbers)
    assert sorted(in_text_order, key=numbering) == numbers


def test_every_ready_made_condition_saves_as_it_comes(plant, send):
    offered = ready_made(plant.today()) | {"federal": federal()["pppp-automotive-lamp-existing"]}
    for key, ready in offered.items():
        key = "pppp-automotive-lamp-existing" if key == "federal" else key
        more = {"due": "2040-01-01"} if key == "stack-test" else {}
        assert errors(send(f"{plant.url('condition-add', ready.kind)}?ready={key}", **more)) == []
    sentences = {each.sentence for each in conditions_in(plant, plant.today(), dt.date.max)}
    assert len(sentences) == 7
    assert sentences >= {
        "Emissions of any one HAP from the whole facility, less than 10.00 tons in any rolling 12 months.",
        "Emissions of HAP from the whole facility, less than 25.00 tons in any rolling 12 months.",
        "Coatings on all lines together, averaged over any rolling 12 months, at most 0.45 lb HAP per pound of solids, "
        "cleaning solvent included.",
    }
    assert len(federal()) == 18


def test_a_blank_form_is_read_back_as_what_it_lacks_and_saves_nothing(plant, manager, signed_in):
    client = signed_in(manager)
    for kind in KINDS:
        answer = client.post(plant.url("condition-read-back", kind), {"key": "k" * 8})
        assert "Still to fill in" in answer.text or kind == "testing"
    assert conditions_in(plant, dt.date.min, dt.date.max) == []


@pytest.mark.parametrize(("limit", "unit"), [("420", "g/L"), ("0.42", "kg/L")])
def test_a_metric_limit_is_converted_and_a_coating_right_at_it_passes(plant, send, limit, unit):
    at_limit = Decimal(420) * Decimal("3.785411784") / Decimal("453.59237")
    add(plant, "materials", material="Metric", voc_regulatory_lb_gal=at_limit)
    use(plant, "2025-03-03", "Metric", 1)
    send(plant.url("condition-add", "content"), **CONTENT | {"limit": limit, "printed_in": unit})
    assert StoredResult.of(plant).get(check_name="permit-content").status == "pass"
    assert "(420 g/L)" in conditions_in(plant, dt.date.min, dt.date.max)[0].sentence


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"limit": "420"}, "limit"),
        ({"limit": ""}, "limit"),
        ({"per": "pound", "printed_in": "g/L"}, "printed_in"),
        ({"per": "unit"}, "window"),
        ({"with_cleaning": "true"}, "with_cleaning"),
        ({"cas": "styrene"}, "cas"),
        ({"measure": "chemical", "cas": "unobtainium"}, "cas"),
    ],
)
def test_a_content_limit_that_cannot_be_meant_is_refused(plant, send, values, field):
    assert errors(send(plant.url("condition-add", "content"), **CONTENT | values)) == [field]


def test_chemicals_are_taken_by_name_and_come_back_for_a_correction(plant, send):
    send(plant.url("condition-add", "total"), **TOTAL | {"measure": "voc-plus", "cas": "Acetone + 98-56-6"})
    limit = PermitLimit.current(plant).get()
    send(plant.url("record-correct", "limits", limit.pk), limit="30", reason="Misread")
    assert PermitLimit.current(plant).values_list("measure", "limit").get() == ("voc + 67-64-1 + 98-56-6", 30)


def test_a_limit_that_replaces_another_ends_it(plant, send):
    old = add(plant, "limits", **TOTAL, lines="Booth 1")
    address, new = plant.url("condition-add", "total"), TOTAL | {"lines": ["Booth 1", "Booth 2"], "limit": "90"}
    assert errors(send(address, **new, from_date="2025-03-20")) == ["replaces"]
    assert errors(send(address, **new, replaces=old.pk)) == ["from_date"]
    assert errors(send(address, **new | {"lines": ["Booth 1"]}, from_date="2025-03-20", replaces="no")) == ["name"]
    send(address, **new, from_date="2025-03-20", replaces=old.pk)
    untils = PermitLimit.current(plant).order_by("lines").values_list("until", flat=True)
    assert list(untils) == [dt.date(2025, 3, 19), None]


def test_a_condition_owns_its_own_results_and_deviations_only(plant):
    add(plant, "content_limits", **CONTENT)
    add(plant, "content_limits", **CONTENT | {"name": "Enamel: daily", "window": "day", "limit": "5"})
    use(plant, "2025-03-03", "Enamel", 1)
    each, daily = conditions_in(plant, dt.date.min, dt.date.max)
    assert [[result.status for result in one.results(plant)] for one in (each, daily)] == [["fail"], ["pass"]]
    assert [(each.owns(one), daily.owns(one)) for one in deviations_in(plant)] == [(True, False)]


def test_what_has_nothing_to_show_for_it_is_never_a_pass(plant, send, regulator, signed_in):
    add(plant, "limits", **TOTAL)
    add(plant, "limits", **TOTAL | {"name": "Later"}, from_date=days_ago(plant, -9))
    add(plant, "limits", **TOTAL | {"name": "Ended"}, until=days_ago(plant, 9))
    send(plant.url("condition-add", "control"), device="Unused oxidizer")
    send(plant.url("condition-add", "reading") + "?ready=cure-oven")
    found = {name: status for name, (status, _) in standings(signed_in(regulator), plant).items()}
    assert found == {
        "Booth VOC": "note",
        "Later": "note",
        "Unused oxidizer": "incomplete",
        "Cure oven: Temperature": "note",
    }


def test_todays_round_does_not_hide_one_that_was_missed(plant, manager, signed_in):
    add(plant, "checklists", checklist="Filters", every="day", from_date=days_ago(plant, 3))
    use(plant, days_ago(plant, 2), "Enamel", 1)
    add(plant, "inspections", date=plant.today(), checklist="Filters", item="Filters", outcome="ok")
    assert standings(signed_in(manager), plant)["Filters"][0] == "incomplete"


def test_a_condition_on_a_device_keeps_what_was_on_record_about_it(plant, send):
    add(plant, "devices", device="RTO", type="thermal", description="East roof")
    add(plant, "devices", device="Filters", type="filter", lines="Booth 1")
    send(plant.url("condition-add", "control"), device="rto", min_overall_pct="81")
    send(plant.url("condition-add", "reading"), device="Filters", lines=["Booth 2"], parameter="Drop", ceiling="1")
    assert set(Device.current(plant).values_list("description", "min_overall_pct", "lines")) == {
        ("East roof", 81, ""),
        ("", None, "Booth 1; Booth 2"),
    }


def test_a_permit_puts_its_renewal_on_the_calendar_and_covers_its_lines(plant, send, manager, signed_in):
    def titles():
        return [item.title for item in permit_items(plant, plant.today())]

    for line in ("Booth 1", "Booth 2"):
        use(plant, days_ago(plant, 3), "Enamel", 1, line=line)
    add(plant, "lines", line="Unused booth")
    assert titles() == ["2 lines in use with no permit or exemption on record"]
    copy = SimpleUploadedFile("permit.pdf", b"%PDF-1.4 invented")
    dates = {"expires": days_ago(plant, 1), "renewal": days_ago(plant, 180)}
    send(plant.url("record-add", "permits"), permit="PTI 1-20", **dates, lines=["Booth 1"], document=copy)
    add(plant, "line_permits", line="Booth 2", exemption="Rule 287")
    assert [title.partition(" on ")[0] for title in titles()] == ["Permit PTI 1-20 expired"]
    assert standings(signed_in(manager), plant)["Renew permit PTI 1-20"][0] == "fail"

    add(plant, "completions", obligation="Renew permit PTI 1-20", date=days_ago(plant, 200))
    held = signed_in(manager).get(plant.url("permit")).context["permits"][0].permit
    renewed = {"expires": days_ago(plant, -1800), "renewal": days_ago(plant, -1600), "reason": "Renewed"}
    assert errors(send(plant.url("record-correct", "permits", held.pk), **renewed)) == []
    assert (titles(), Obligation.current(plant).count()) == ([], 2)
    assert StoredResult.of(plant).get(check_name="obligation").status == "pass"


def test_a_year_that_was_not_met_is_a_deviation(plant, manager, signed_in):
    year = plant.today().year - 1
    use(plant, f"{year}-03-03", "Enamel", 1)
    add(plant, "text_conditions", name="Odor", wording="No odor.")
    assert standings(signed_in(manager), plant)["Odor"] == ("incomplete", [f"Attest to it for {year}."])
    word = {"condition": "odor", "year": year, "outcome": "not-met", "attested_by": "Manager", "date": plant.today()}
    with pytest.raises(Invalid, match="what was not met"):
        add(plant, "attestations", **word)
    add(plant, "attestations", **word, note="Two complaints in July.")
    assert [each.group for each in deviations_in(plant)] == ["Odor"]


def test_an_operator_logs_the_hours_that_a_limit_is_waiting_for(plant, operator, signed_in):
    day = days_ago(plant, 40)
    add(plant, "limits", **TOTAL | {"window": "hour", "limit": "5"}, lines="Booth 1")
    add(plant, "production", date=day, line="Booth 1", units=7)
    use(plant, day, "Enamel", 10)
    client, address = signed_in(operator), plant.url("production")

    def save(**values):
        return client.post(address, form_on(client.get(address)) | values)

    assert errors(save()) == ["__all__"]
    assert errors(save(**{"hours-0": "8", "hours-2": "25"})) == ["hours-2"]
    assert errors(save(**{"hours-2": "8", "units-2": "9"})) == ["reason"]
    assert errors(save(**{"hours-0": "7 1/2", "hours-2": "8"})) == []
    assert set(Production.current(plant).values_list("hours", "units")) == {(Decimal("7.5"), None), (8, 7)}
    assert StoredResult.of(plant).values_list("status", "value").get(check_name="permit") == ("pass", 5)
