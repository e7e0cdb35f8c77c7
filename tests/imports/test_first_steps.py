"""From the set-up link to a verdict, on an invented shop's own workbook."""

import datetime as dt
import uuid
from decimal import Decimal

import openpyxl
from playwright.sync_api import expect

from compliance.deviations.listing import deviations_in
from compliance.models import StoredResult
from facilities.models import Facility, Line, PermitLimit
from facilities.services import accounts
from materials.models import Material
from tests.forms import PASSWORD, form_on
from tests.plants import add

PRODUCTS = [
    ["Product", "Density (lb/gal)", "VOC actual (lb/gal)", "Xylene %", "Toluene %"],
    ["Barn Red Enamel", 10, 3.2, 10, None],
    ["Shop Gray Primer", 12, 2.5, None, None],
    ["Slow Reducer", 7, 7, 20, 30],
    ["Gun Wash", 7, 7, None, 50],
]
LOGS = {
    "March 2025": [
        [dt.date(2025, 3, 3), "Booth 1", "Barn Red Enamel", 4],
        [dt.date(2025, 3, 3), "Booth 1", "Slow Reducer", 1],
        [dt.date(2025, 3, 3), "Booth 2", "Shop Gray Primer", 6],
        [dt.date(2025, 3, 3), "Booth 2", "Gun Wash", 2],
    ],
    "April 2025": [[dt.date(2025, 4, 1), "Booth 1", "Barn Red Enamle", 5]],
}


def save_workbook(path):
    book = openpyxl.Workbook()
    book.active.title = "Products"
    for row in PRODUCTS:
        book.active.append(row)
    for month, rows in LOGS.items():
        sheet = book.create_sheet(month)
        for row in [["Date", "Booth", "Product", "Gallons"], *rows]:
            sheet.append(row)
    book.save(path)
    return path


class NewUser:
    """Uses the mouse for everything: a field takes one click, and a list or a file two. Every page load is counted."""

    def __init__(self, page):
        self.page, self.clicks, self.pages = page, 0, []
        page.on("load", lambda _: self.pages.append(page.url))

    def type(self, **texts):
        for name, text in texts.items():
            self.page.locator(f"[name={name}]").fill(text)
        self.clicks += len(texts)

    def choose(self, field, value):
        self.clicks += 2
        field.set_input_files(value) if field.get_attribute("type") == "file" else field.select_option(value)

    def tick(self, label):
        self.clicks += 1
        self.page.get_by_label(label).check()

    def press(self, name, *, then):
        self.clicks += 1
        button = self.page.get_by_role("button", name=name)
        self.page.evaluate("scrollTo(0, 0)")
        expect(button).to_be_in_viewport()
        button.click()
        self.page.locator("main").get_by_text(then).first.wait_for()
        self.page.wait_for_load_state()


def test_one_upload_ten_pages_and_thirty_clicks_give_the_verdict(page, tmp_path):
    page.set_viewport_size({"width": 1280, "height": 720})
    user = NewUser(page)
    page.goto(accounts.first_visit_path())
    user.type(username="owner", password1=PASSWORD, password2=PASSWORD)
    user.press("Create account", then="Bring your workbook")

    user.choose(page.get_by_label("Your workbook"), save_workbook(tmp_path / "Paint records.xlsx"))
    user.type(name="Invented Works")
    user.press("Read my workbook", then="may be misspelled")

    user.choose(page.get_by_label("“Barn Red Enamle” is"), "Barn Red Enamel")
    expect(page.locator("#standing")).to_contain_text("Ready")
    for found in ("4 products", "2 chemicals", "2 booths", "5 usage entries"):
        expect(page.locator(".tiles")).to_contain_text(found)
    user.press("Import", then="please check")

    user.tick("No water or exempt solvent in any")
    user.tick("No HAP in any")
    page.get_by_text("No product has a gap").wait_for()
    user.press("Save and continue", then="The rule for each booth")

    setup = {"Rule": "mo-5.330", "Sector": "metal-parts", "category": "Extreme Performance", "Cure": "air-dried"}
    for label, value in (setup | {"method": "hvlp"}).items():
        user.choose(page.get_by_role("group", name="Booth 1").get_by_label(label), value)
        expect(page.get_by_role("group", name="Booth 2").get_by_label(label)).to_have_value(value)
    user.tick("rule applies")
    user.type(**{"cap-voc-month": "100", "cap-single-hap-month": "9"})
    user.press("Save and see the results", then="Fail")

    plant = Facility.objects.get()
    assert page.url.endswith(plant.url("dashboard"))
    assert len(user.pages) + 2 <= 10, user.pages  # a slower reading and import each show a page of progress
    assert user.clicks <= 30
    kinds = dict(Material.current(plant).values_list("material", "kind"))
    assert (kinds["Slow Reducer"], kinds["Gun Wash"]) == ("thinner", "cleaner")
    days = StoredResult.of(plant).filter(check_name="daily-voc").order_by("start", "line")
    assert list(days.values_list("value", "status")) == [
        (Decimal("3.96"), "fail"),  # (4 x 3.2 + 7) / 5, against 3.5
        (Decimal("2.5"), "pass"),
        (Decimal("3.2"), "pass"),
    ]
    march = StoredResult.of(plant).filter(check_name="permit", end="2025-03-31")
    assert sorted(march.values_list("value", "status")) == [
        (Decimal("5.4"), "pass"),  # xylene: 40 x 0.1 + 7 x 0.2
        (Decimal("9.1"), "fail"),  # toluene: 7 x 0.3 + 14 x 0.5
        (Decimal("48.8"), "pass"),  # VOC: 12.8 + 7 + 15 + 14
    ]
    assert len(deviations_in(plant)) == 2


def test_the_rule_page_leaves_alone_what_is_set_up_and_stores_once(shop, manager, signed_in):
    room = add(shop, "lines", line="Paint room", device="Oxidizer")
    add(shop, "limits", name="Plant VOC", measure="voc", window="rolling-12-months", limit=40, unit="ton")
    client, url = signed_in(manager), shop.url("setup-rule")
    sent = form_on(client.get(url)) | {f"rule-{room.pk}": "mo-5.330", "cap-hap-month": "1,200"}
    assert [name for name in sent if name.startswith(("rule-", "cap-voc-r"))] == [f"rule-{room.pk}"]
    assert list(client.post(url, sent).context["form"].errors) == [f"sector-{room.pk}"]
    sent |= {f"sector-{room.pk}": "metal-parts"}
    assert [client.post(url, sent).status_code for _ in range(2)] == [302, 302]
    assert "Someone has just changed" in client.post(url, sent | {"key": uuid.uuid4().hex}).text
    line = Line.current(shop).get(line="Paint room")
    assert (line.rule, line.sector, line.device) == ("mo-5.330", "metal-parts", "Oxidizer")
    assert sorted(PermitLimit.current(shop).values_list("limit", "unit")) == [(40, "ton"), (1200, "lb")]
