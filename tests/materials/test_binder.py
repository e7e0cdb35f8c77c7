import datetime as dt
import io
import os
import re
import zipfile
from decimal import Decimal

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.core.files.uploadedfile import SimpleUploadedFile

from facilities.models import Facility
from materials.binder import unpacking
from materials.binder.lacking import makers_to_ask
from materials.binder.matching import match
from materials.binder.waiting import Tray
from materials.models import Ingredient, Material
from tests import plants
from tests.browser import sign_in
from tests.forms import form_on
from tests.materials.sheets import pdf, table

SCAN = "#rect(width: 100%, height: 50%, fill: gray)"


def sheet_of(name, *figures):
    return pdf(
        table(f"Product name|{name}", "Manufacturer|Invented Paints Co.")
        + "= 3. Composition\n"
        + table("Name|CAS number|Weight %", "Xylene|1330-20-7|10 - 25")
        + "= 9. Physical and chemical properties\n"
        + table("Color|Gray", *figures)
    )


def zipped(files):
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def give(client, facility, files):
    client.post(facility.url("binder"), {"sheets": [SimpleUploadedFile(*file) for file in files.items()]})
    return {each.name: facility.url("binder-sheet", each.sha256) for each in Tray(facility).everything()}


def form_at(client, address):
    """Where the sheet's form is sent, and what it holds."""
    page = client.get(address)
    action = re.search(r'id="product" method="post" action="([^"]*)"', page.text)[1].replace("&amp;", "&")
    values = {name: value for name, value in form_on(page).items() if "NUMBER" not in name}
    return address.split("?")[0] + action, values


@pytest.fixture(autouse=True)
def _own_folder(settings, tmp_path):
    settings.DATA_FOLDER = tmp_path


ON_RECORD = {
    "Marlow 40 Part A": "",
    "Keel Resin 7": "",
    "Thinner": "Marlow Co.",
    "Ironside Enamel": "",
    "Topcoat 2": "",
}


@pytest.mark.parametrize(
    ("name", "maker", "file", "expected"),
    [
        ("MARLOW-40, part A", "", "a.pdf", ("Marlow 40 Part A", True)),
        ("Marlow 40 Epoxy Primer Part A", "", "a.pdf", ("Marlow 40 Part A", False)),
        ("", "", "scans/keel_resin_7 SDS.pdf", ("Keel Resin 7", False)),
        ("Thinner", "Keel Chemicals", "a.pdf", ("Thinner", False)),
        ("Marlow 40 Part B", "", "a.pdf", ("", False)),
        ("Keel Resin 70", "", "a.pdf", ("", False)),
        ("Lacquer Thinner", "Marlow Co.", "a.pdf", ("", False)),
        ("Reducer for Ironside Enamel", "", "a.pdf", ("", False)),
        ("Topcoat 2 Hardener", "", "a.pdf", ("", False)),
    ],
)
def test_matching(name, maker, file, expected):
    assert match(name, maker, file, ON_RECORD)[:2] == expected


def test_each_file_that_is_refused_is_named(monkeypatch):
    def given(content):
        return [(name, cause[:14]) for name, _, cause in unpacking.sheets_in("b.zip", io.BytesIO(content))]

    content = zipped({"x/a.pdf": b"%PDF" + os.urandom(300), "notes.docx": b"PK", "__MACOSX/x/._a.pdf": b""})
    assert given(content) == [("x/a.pdf", ""), ("notes.docx", "Only a PDF can")]
    assert given(content[:100] + bytes(9) + content[109:])[0] == ("x/a.pdf", "This file of t")
    assert given(content[:50]) == [("b.zip", "The zip is dam")]
    monkeypatch.setattr(unpacking, "MOST_UNPACKED", 100)
    assert given(content) == [("b.zip", "A zip can hold")]


def test_a_sheet_fills_in_a_material_that_had_only_a_name(shop, manager, signed_in):
    plants.add(shop, "materials", material="Keel Primer 7", kind="coating")
    client = signed_in(manager)
    (address,) = give(client, shop, {"a.pdf": sheet_of("KEEL PRIMER 7", "Density|9.5 lb/gal")}).values()
    action, values = form_at(client, address)
    for _ in range(2):
        assert client.post(action, values).url == shop.url("binder")
    version = Material.current(shop).get(material="Keel Primer 7")
    assert (version.from_date, version.density_lb_gal, version.data_sheet in address) == (None, Decimal("9.5"), True)
    assert list(Ingredient.current(shop).values_list("cas", "wt_pct")) == [("1330-20-7", 25)]
    assert "0 of 1 left" in client.get(shop.url("binder")).text


def test_a_newer_sheet_shows_what_would_change(shop, manager, signed_in):
    """Low goes from 30% to 38% VOC at 10 lb/gal, which is over the booth's 3.5 lb/gal."""
    day = shop.today() - dt.timedelta(days=3)
    plants.use(shop, day.isoformat(), "Low", 5)
    client = signed_in(manager)
    figures = ("Density|10 lb/gal", "VOC by weight|38%", "Water by weight|0%", "Solids by weight|62%")
    (address,) = give(client, shop, {"low.pdf": sheet_of("Low", *figures)}).values()
    action, values = form_at(client, address)
    assert (values["from_date"], values["hap_free"]) == (shop.today().isoformat(), "unknown")
    values["from_date"] = day.isoformat()
    changes = client.post(shop.url("material-changes"), values).context
    assert changes["changes"] == [
        ("VOC (% by weight)", 30, 38),
        ("Solids (% by weight)", 70, 62),
        ("Xylene, a HAP (% by weight)", None, 25),
    ]
    assert ("pass", "fail") in [(each["was"], each["status"]) for each in changes["report"]["verdicts"]["listed"]]
    assert Material.of(shop).count() == 3
    client.post(action, values)
    assert [row.voc_wt_pct for row in Material.current(shop).filter(material="Low").order_by("id")] == [30, 38]


def test_another_facilitys_sheet_is_not_found(shop, manager, outsider, signed_in):
    waiting = Tray(shop).add("a.pdf", pdf(SCAN))
    theirs = Facility.objects.get(name="Invented Rival")
    assert signed_in(outsider).get(theirs.url("sheet-picture", waiting.sha256, 1)).status_code == 404
    assert signed_in(manager).get(shop.url("sheet-picture", waiting.sha256, 1))["Content-Type"] == "image/png"


def test_sheets_wait_for_thirty_days(shop, tmp_path):
    tray = Tray(shop)
    old, new = tray.add("old.pdf", b"%PDF old"), tray.add("new.pdf", b"%PDF new")
    os.utime(next(tmp_path.rglob(f"{old.sha256}.pdf")), (0, 0))
    tray.forget_the_old()
    assert (tray.everything(), tray.content(old.sha256)) == ([new], b"")


def test_one_request_asks_a_maker_for_all_that_its_products_lack(facility):
    known = {"density_lb_gal": 9, "hap_free": True}
    plants.add(facility, "materials", material="Enamel", manufacturer="The Marlow Co.", voc_actual_lb_gal=3, **known)
    plants.add(
        facility, "materials", material="Resin", manufacturer="MARLOW COMPANY", kind="resin", monomer_wt_pct=35, **known
    )
    plants.add(
        facility,
        "materials",
        material="Whole",
        manufacturer="Keel",
        kind="thinner",
        voc_wt_pct=100,
        water_wt_pct=0,
        **known,
    )
    (maker,) = makers_to_ask(facility)
    assert {each.listed.name: [lack.figure for lack in each.lacks] for each in maker.products} == {
        "Enamel": ["Water and exempt solvents, or VOC less those", "Solids by volume", "Solids by weight"],
        "Resin": ["VOC other than monomer"],
    }
    assert "Resin\n  - VOC other than monomer, in % by weight" in maker.request
    assert "Enamel\n  - VOC less water" in maker.request


def test_a_zip_is_confirmed_one_sheet_after_another(page, shop, manager):
    files = {"a.pdf": sheet_of("Keel Enamel", "Density|9.5 lb/gal", "VOC|400 g/L"), "b.pdf": pdf(SCAN), "c.txt": b"x"}
    sign_in(page, manager)
    page.goto(shop.url("binder"))
    page.get_by_label("Drop PDFs").set_input_files(
        {"name": "b.zip", "mimeType": "application/zip", "buffer": zipped(files)}
    )
    page.get_by_role("button", name="Add to the binder").click()
    page.get_by_text("A scan, to type from").wait_for()
    page.get_by_role("link", name="Confirm one after another").click()
    page.get_by_label("VOC, actual (lb/gal): 400 g/L").check()
    page.locator("#preview dd").get_by_text("3.34 lb/gal").wait_for()
    assert page.locator(".pages rect.shown").count() == 1
    assert not Axe().run(page).violations_count
    page.get_by_role("button", name="Save and go on").click()
    page.get_by_text("probably a scan").wait_for()
    page.wait_for_function("() => document.querySelector('.pages img').naturalWidth > 1000")
    page.get_by_role("button", name="Skip this sheet").click()
    page.get_by_text("0 of 3 left").wait_for()
    assert round(Material.current(shop).get(material="Keel Enamel").voc_actual_lb_gal, 2) == Decimal("3.34")
    page.get_by_role("link", name="What to ask suppliers for").click()
    page.get_by_role("button", name="Copy the request").first.click()
    page.get_by_text("Copied.").wait_for()
    assert not Axe().run(page).violations_count


def test_an_older_sheet_does_not_replace_a_newer_one_unasked(shop, manager, signed_in):
    client = signed_in(manager)
    new = sheet_of("Keel Primer", "Density|9.5 lb/gal", "Revision date|03/04/2021")
    old = sheet_of("Keel Primer", "Density|8.5 lb/gal", "Revision date|03/04/2015")
    addresses = give(client, shop, {"new.pdf": new, "old.pdf": old})
    client.post(*form_at(client, addresses["new.pdf"]))
    assert client.get(shop.url("binder")).text.count("The binder holds a newer one") == 1
    assert "older than the one on record" in client.get(addresses["old.pdf"]).text
    action, values = form_at(client, addresses["old.pdf"])
    assert "Skip it, or tick this box" in client.post(action, values).text
    assert Material.current(shop).filter(material="Keel Primer").count() == 1
    client.post(action, values | {"although_older": "on"})
    assert Material.current(shop).filter(material="Keel Primer").count() == 2


def test_a_second_copy_of_a_sheet_is_named(shop, manager, signed_in):
    client, sheet = signed_in(manager), sheet_of("Keel Primer")
    assert list(give(client, shop, {"a.pdf": sheet, "b.pdf": sheet})) == ["a.pdf"]
    assert "b.pdf (the same as a.pdf)" in client.get(shop.url("binder")).text
