import datetime as dt
from decimal import Decimal

import pytest
from django.contrib.sessions.models import Session

from facilities.models import IdleDay, Line
from materials.floor.models import Phone
from materials.models import Ingredient, Material, Usage
from tests.browser import sign_in
from tests.materials.sheets import SAFETY, pdf
from tests.plants import use

PASTE = """(text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


@pytest.fixture
def phone(page, shop, operator):
    page.set_viewport_size({"width": 360, "height": 740})
    sign_in(page, operator)
    page.goto(shop.url("log-lines"))
    page.get_by_role("link", name="Booth 1").click()
    page.locator("#unlisted").wait_for(state="hidden")
    return page


def enter(page, material, amount):
    page.get_by_role("button", name=material, exact=True).click()
    page.get_by_label("Amount", exact=True).fill(amount)
    page.get_by_role("button", name="Save").dblclick()


def logged(facility):
    return list(Usage.current(facility).order_by("id").values_list("material", "amount", "unit"))


def test_entries_on_a_phone(phone, shop):
    phone.get_by_role("button", name="No production today").click()
    phone.get_by_text("declared by").wait_for()
    assert IdleDay.current(shop).count() == 1
    enter(phone, "Low", "2.5")
    phone.locator("#entries").get_by_text("2.5 gal").wait_for()

    phone.get_by_label("Material", exact=False).and_(phone.locator("input")).fill("thin")
    phone.locator("#matches").get_by_role("button", name="Thinner").click()
    phone.get_by_text("Use scale weights").click()
    phone.get_by_label("Weight at the start").fill("10.3")
    phone.get_by_label("Weight at the end").fill("8.1")
    phone.get_by_role("button", name="Save").click()
    phone.locator("#entries").get_by_text("2.2 lb").wait_for()

    phone.locator("[name=material]").fill("Sample 9")
    phone.get_by_label("It is not on the list").check()
    phone.get_by_label("Amount", exact=True).fill("8 oz")
    phone.get_by_role("button", name="Save").click()
    phone.locator(".errorlist").get_by_text("fluid or weight").wait_for()
    phone.get_by_label("Amount", exact=True).fill("8 fl oz")
    phone.get_by_role("button", name="Save").click()
    phone.locator("#entries").get_by_text("8 fl oz").wait_for()
    assert logged(shop) == [("Low", Decimal("2.5"), "gal"), ("Thinner", Decimal("2.2"), "lb"), ("Sample 9", 8, "fl oz")]
    assert phone.locator("#outbox").is_hidden()
    assert phone.evaluate("document.documentElement.scrollWidth") <= 360


def test_entries_outlast_the_network_the_page_and_the_session(phone, shop, operator, manager):
    context, day = phone.context, shop.today()
    context.set_offline(True)
    enter(phone, "Low", "1")
    enter(phone, "High", "2 gills")
    phone.get_by_text("2 entries are waiting on this device").wait_for()
    phone.close()
    Session.objects.all().delete()
    context.set_offline(False)

    later = context.new_page()
    later.clock.install(time=dt.datetime.now() + dt.timedelta(days=2))
    sign_in(later, manager)
    later.goto(shop.url("log-lines"))
    later.get_by_text("Not accepted").wait_for()
    assert list(Usage.current(shop).values_list("date", "entered_by")) == [(day, operator.label)]

    later.get_by_role("button", name="Mend").click()
    later.locator(".errorlist").wait_for()
    later.get_by_label("Amount", exact=True).fill("2")
    later.get_by_role("button", name="Save").click()
    later.get_by_text("Saved: 2 gal of High").wait_for()
    assert logged(shop) == [("Low", 1, "gal"), ("High", 2, "gal")]
    assert {row.date for row in Usage.current(shop)} == {day}


def test_an_entry_whose_answer_is_lost_is_stored_once(phone, shop):
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    phone.route(f"**{shop.url('log', Line.current(shop).get().pk)}", lose_the_answer, times=1)
    enter(phone, "Low", "1")
    phone.get_by_text("1 entry is waiting").wait_for()
    phone.context.set_offline(True)
    enter(phone, "Low", "1")
    phone.get_by_text("2 entries are waiting").wait_for()
    assert len(logged(shop)) == 1
    phone.context.set_offline(False)
    phone.locator("#outbox").wait_for(state="hidden")
    assert len(logged(shop)) == 2

    Session.objects.all().delete()
    enter(phone, "High", "3")
    phone.get_by_text("You have been signed out").wait_for()
    assert len(logged(shop)) == 2


def in_view(page, selector):
    box = page.locator(selector).bounding_box()
    return box["y"] >= 0 and box["y"] + box["height"] <= 740


def test_a_batch_is_one_entry_with_one_verdict_and_is_corrected_on_the_same_form(phone, shop):
    def part(material, amount):
        phone.get_by_role("button", name=material, exact=True).click()
        phone.get_by_label("Amount", exact=True).fill(amount)

    part("Thinner", "1")
    phone.get_by_text("Add the coating that Thinner goes into").wait_for()
    phone.get_by_role("button", name="Mix in another").click()
    part("Low", "3.5")  # (3.5 x 3 + 7) / 4.5 = 3.89, and half a gallon of thinner gives 3.5
    phone.locator("[data-verdict=fail]").get_by_text("Up to 0.5 gal of Thinner keeps it within").wait_for()
    assert in_view(phone, "[data-verdict] p:first-child") and in_view(phone, ".save")
    phone.get_by_role("button", name="Save").click()
    phone.locator("#entries li").get_by_text("3.5 gal").wait_for()
    assert phone.locator("#entries li").count() == 1
    assert logged(shop) == [("Thinner", 1, "gal"), ("Low", Decimal("3.5"), "gal")]
    assert len({row.batch for row in Usage.current(shop) if row.batch}) == 1

    phone.get_by_role("link", name="Correct").click()
    phone.locator("#parts").get_by_text("3.5 gal of Low").wait_for()
    phone.get_by_label("Amount", exact=True).fill("0.5")
    phone.get_by_label("Reason").fill("Measured again")
    phone.get_by_role("button", name="Save").click()
    phone.locator("[data-verdict=pass]").wait_for()
    assert logged(shop) == [("Low", Decimal("3.5"), "gal"), ("Thinner", Decimal("0.5"), "gal")]


def test_an_unusual_amount_is_confirmed_even_offline_and_shown_to_the_manager(phone, shop, manager, signed_in):
    for back in (1, 2, 3):
        use(shop, shop.today() - dt.timedelta(back), "Low", "2.5")
    phone.reload()
    phone.context.set_offline(True)
    enter(phone, "Low", "250")
    phone.get_by_text("Is 250 gal of Low right? Booth 1 usually logs about 2.5 gal").wait_for()
    assert phone.locator("#outbox").is_hidden()
    phone.context.set_offline(False)
    phone.get_by_label("I have checked the amount").check()
    phone.get_by_role("button", name="Save").click()
    phone.locator("#entries").get_by_text("250 gal").wait_for()
    assert "An unusual amount: 250 gal of Low" in signed_in(manager).get(shop.url("dashboard")).text


def test_the_page_reloads_offline_and_keeps_the_right_date(phone, shop):
    phone.get_by_text("This page opens with no signal").wait_for()
    assert not phone.context.new_cdp_session(phone).send("Page.getAppManifest")["errors"]
    phone.context.set_offline(True)
    phone.clock.install(time=dt.datetime.now() + dt.timedelta(days=1))
    phone.reload()
    phone.get_by_text("There is no connection").wait_for()
    enter(phone, "Low", "1")
    phone.get_by_text(f"Waiting on this device: 1 gal of Low on Booth 1, {shop.today() + dt.timedelta(1)}").wait_for()
    phone.goto("/")
    phone.get_by_text("1 entry is waiting").wait_for()
    assert phone.get_by_role("heading", name="Booth 1").is_visible()


def test_on_plain_http_the_page_says_that_it_cannot_open_offline_and_still_reports_in(phone, shop):
    phone.add_init_script("Object.defineProperty(window, 'isSecureContext', { value: false })")
    phone.reload()
    phone.get_by_text("Over plain HTTP this page cannot be installed").wait_for()
    with phone.expect_response("**/phone/"):
        enter(phone, "Low", "1")
    assert Phone.of(shop).get().line == "Booth 1"


def test_the_grid_takes_keys_and_a_paste(page, shop, operator):
    sign_in(page, operator)
    page.goto(shop.url("log-grid"))
    page.get_by_label("Date, row 1", exact=True).click()
    for text in ("3/3/2025", "boo", "Low", "2 1/2", "gal"):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    page.keyboard.type("Thinner")
    page.keyboard.press("Tab")
    page.keyboard.type("1")
    page.keyboard.press("Enter")
    page.evaluate(PASTE, "Date\tColor\tQty\r\n3/4/2025\tred\t1\r\n")
    page.get_by_text("no place for column “Color”").wait_for()
    page.evaluate(PASTE, 'Booth\tDate\tProduct\tQty\tUnit\tNotes\r\nBooth 1\t3/4/2025\tHgih\t3\tqt\t"two\nlines"\r\n')
    page.reload()
    page.get_by_text("3 rows, not saved yet").wait_for()
    page.keyboard.press("Control+Enter")
    page.locator("td.refused").get_by_text("The closest is “High”").wait_for()
    assert logged(shop) == []
    page.locator(":focus").fill("High")
    page.get_by_role("button", name="Save all").dblclick()
    page.get_by_text("Saved 3 entries").wait_for()
    assert logged(shop) == [("Low", Decimal("2.5"), "gal"), ("Thinner", 1, "gal"), ("High", 3, "qt")]
    assert Usage.current(shop).get(material="High").note == "two lines"


def test_a_data_sheet_fills_the_material_form_once_confirmed(page, shop, manager):
    sign_in(page, manager)
    page.goto(shop.url("record-add", "materials"))
    assert page.get_by_label("Emission factor").is_hidden()
    page.get_by_label("Data sheet").set_input_files(
        {"name": "a.pdf", "mimeType": "application/pdf", "buffer": pdf(SAFETY)}
    )
    page.get_by_text("Density ( lbs / gal )").wait_for()
    assert page.locator("[name=density_lb_gal]").input_value() == ""
    page.get_by_label("Alkyd resin").uncheck()
    page.get_by_role("button", name="Use what is ticked").click()
    page.locator("#preview dd").get_by_text("4.22 lb/gal").wait_for()
    page.get_by_text("exempt compound", exact=True).wait_for()
    assert Material.current(shop).count() == 3
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Ironside Gloss Enamel, Gray").click()
    page.get_by_role("link", name="a.pdf").wait_for()
    shares = dict(Ingredient.current(shop).values_list("cas", "wt_pct"))
    assert shares == {"1330-20-7": 25, "95-63-6": 3, "100-41-4": 5, "67-64-1": 1}
