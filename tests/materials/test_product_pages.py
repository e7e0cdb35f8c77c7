import datetime as dt
import uuid
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from ledger import files
from materials.models import Ingredient, Material, MixPart
from tests.plants import add, use

FIGURES = {"material": "New", "kind": "coating", "source": "manufacturer", "density_lb_gal": "10", "voc_wt_pct": "30"}


@pytest.fixture
def client(signed_in, manager, shop):
    return signed_in(manager)


def filled(*rows, **values):
    cells = {f"row-{number}-{name}": value for number, row in enumerate(rows) for name, value in row.items()}
    return {"key": uuid.uuid4().hex, **values, **cells}


def ingredients(facility):
    return sorted((str(row.from_date), row.cas, row.wt_pct) for row in Ingredient.current(facility))


def recipe(facility):
    return {row.component: row.parts for row in MixPart.current(facility)}


def test_the_form_takes_what_a_sheet_prints_and_stores_it_once(client, shop):
    printed = {"density_lb_gal": "SG 1.2", "voc_wt_pct": "30-35%", "solids_vol_pct": "52 ± 2"}
    sent = filled({"cas": "1330207", "wt_pct": "≥10 - ≤25"}, {}, **FIGURES | printed, voc_regulatory_lb_gal="420 g/L")
    for _ in range(2):
        assert client.post(shop.url("record-add", "materials"), sent).status_code == 302
    row = Material.current(shop).get(material="New")
    assert (row.density_lb_gal, row.voc_wt_pct, row.solids_vol_pct) == (Decimal("9.996"), 35, 50)
    assert round(row.voc_regulatory_lb_gal, 3) == Decimal("3.505")
    assert ingredients(shop) == [("None", "1330-20-7", 25)]


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"density_lb_gal": "1.2"}, "write SG 1.2"),
        ({"voc_wt_pct": "0.35"}, "looks like a fraction"),
        ({"voc_actual_lb_gal": "340"}, "write 340 g/L"),
        ({"row-3-cas": "108-88-4", "row-3-wt_pct": "5"}, "not a CAS number"),
        ({"row-3-cas": "108-88-3", "row-3-wt_pct": "lots"}, "not a number"),
    ],
)
def test_a_slip_is_named_and_nothing_is_stored(client, shop, typed, words):
    page = client.post(shop.url("record-add", "materials"), filled(**FIGURES | typed)).text
    assert words in page
    assert all(f'value="{text}"' in page for text in typed.values())
    assert not Material.current(shop).filter(material="New")


def test_the_data_sheet_outlasts_a_refusal(client, shop):
    url, sheet = shop.url("record-add", "materials"), SimpleUploadedFile("new.pdf", b"the sheet")
    refused = client.post(url, filled(**FIGURES | {"voc_wt_pct": "lots"}, data_sheet=sheet))
    client.post(url, filled(**FIGURES, kept_sheet=refused.context["form"]["kept_sheet"].value()))
    row = Material.current(shop).get(material="New")
    assert files.path_of(row.data_sheet).read_bytes() == b"the sheet"
    assert "new.pdf" in client.get(shop.url("material", row.pk)).text


def test_ingredients_follow_their_version(client, shop):
    xylene, toluene = {"cas": "1330-20-7", "wt_pct": "10"}, {"cas": "108-88-3", "wt_pct": "5"}
    new = shop.url("record-add", "materials")
    client.post(new, filled(xylene, **FIGURES))
    client.post(new, filled(xylene, **FIGURES, from_date="2025-02-01"))
    client.post(new, filled(**FIGURES | {"source": "test"}, from_date="2025-02-10"))
    assert ingredients(shop) == [("None", "1330-20-7", 10)]

    client.post(new, filled(xylene, toluene, **FIGURES, from_date="2025-03-01"))
    correct = shop.url("record-correct", "materials", Material.current(shop).get(from_date="2025-03-01").pk)
    assert 'value="108-88-3"' in client.get(correct).text
    sent = filled(toluene, **FIGURES, from_date="2025-04-01", reason="Wrong date")
    assert [client.post(correct, sent).status_code for _ in range(2)] == [302, 302]
    assert ingredients(shop) == [("2025-04-01", "108-88-3", 5), ("None", "1330-20-7", 10)]

    client.post(shop.url("material-void", Material.current(shop).get(from_date="2025-04-01").pk), filled(reason="No"))
    assert ingredients(shop) == [("None", "1330-20-7", 10)]


def test_an_emptied_list_does_not_leave_the_old_one_in_force(client, shop):
    new = shop.url("record-add", "materials")
    client.post(new, filled({"cas": "1330-20-7", "wt_pct": "10"}, **FIGURES))
    assert "An earlier version lists" in client.post(new, filled(**FIGURES, from_date="2025-02-01")).text
    client.post(new, filled(**FIGURES, from_date="2025-02-01", hap_free="true"))
    page = client.get(shop.url("material", Material.current(shop).latest("id").pk))
    assert page.context["figures"].hap_lb_gal == 0


def test_the_preview_computes_and_says_what_is_missing(client, shop):
    url = shop.url("material-preview")
    assert "water content" in client.post(url, filled(**FIGURES)).text
    # 3 lb of VOC in a gallon of which 2.499 lb, or 0.3 gal, is water: 3 / 0.7.
    sent = filled({"cas": "108883", "wt_pct": "5"}, **FIGURES, water_wt_pct="24.99", exempt_vol_pct="0")
    page = client.post(url, sent | {"voc_regulatory_lb_gal": "3.5"}).text
    assert "4.29 lb/gal" in page and "its published regulatory VOC" in page
    assert "Toluene" in page and "Still missing" not in page
    assert "cannot be above 200" in client.post(url, filled(**FIGURES | {"density_lb_gal": "1200"})).text
    assert not Material.current(shop).filter(material="New")


def test_a_mix_from_a_ratio_is_corrected_and_voided_whole(client, shop):
    rows = [{"component": name} for name in ("low", "High", "Thinner")]
    sent = filled(*rows, mix="Blend", ratio="4:1 + 10%", basis="volume")
    # (4 x 3 + 1 x 4 + 0.5 x 7) / 5.5
    assert "3.55 lb/gal" in client.post(shop.url("material-preview"), sent).text
    assert [client.post(shop.url("record-add", "mixes"), sent).status_code for _ in range(2)] == [302, 302]
    assert recipe(shop) == {"Low": 4, "High": 1, "Thinner": Decimal("0.5")}
    part = MixPart.current(shop).get(component="High")
    assert "3.55 lb/gal" in client.get(shop.url("mix", part.pk)).text

    again = filled({"component": "Low", "parts": "3"}, {"component": "Thinner", "parts": "½"}, mix="Blend")
    assert "has a version from that date" in client.post(shop.url("record-add", "mixes"), again).text
    client.post(shop.url("record-correct", "mixes", part.pk), again | {"reason": "Misread", "basis": "weight"})
    assert recipe(shop) == {"Low": 3, "Thinner": Decimal("0.5")}
    client.post(shop.url("mix-void", MixPart.current(shop).first().pk), filled(reason="Never made"))
    assert recipe(shop) == {}


@pytest.mark.parametrize(
    ("components", "values", "words"),
    [
        (("Low", "High"), {"ratio": "4:1:1"}, "3 parts, but there are 2"),
        (("Low", "Hgih"), {"ratio": "4:1"}, "The closest is “High”"),
        (("Low", "low"), {"ratio": "4:1"}, "listed twice"),
        (("Low", "High"), {}, "“Parts” is required"),
        (("Low", "Thinner"), {"ratio": "4:1", "mix": "High"}, "A material has this name"),
        ((), {}, "Name the mix"),
    ],
)
def test_a_faulty_mix_is_refused(client, shop, components, values, words):
    sent = filled(*({"component": name} for name in components), **{"mix": "Blend"} | values)
    assert words in client.post(shop.url("record-add", "mixes"), sent).text
    assert recipe(shop) == {}


def test_the_list_searches_and_keeps_the_retired_apart(client, shop):
    add(shop, "materials", material="Sample", manufacturer="Invented Paints")
    add(shop, "retirements", material="High", from_date="2025-01-01")

    def names(**query):
        return [row.name for row in client.get(shop.url("materials"), query).context["page"].rows]

    assert names() == ["Low", "Sample", "Thinner"]
    assert names(sort="-content_lb_gal") == ["Thinner", "Low", "Sample"]
    assert names(q="invented") == names(show="missing") == ["Sample"]
    assert names(show="retired") == ["High"]


def test_a_products_page_shows_its_versions_and_uses(signed_in, regulator, outsider, shop):
    version = add(shop, "materials", material="Low", from_date="2025-06-01", voc_regulatory_lb_gal="3.2")
    add(shop, "mixes", mix="Blend", component="Low", parts=1)
    use(shop, "2025-03-04", "Low", 2)
    page = signed_in(regulator).get(shop.url("material", version.pk))
    assert [own.content_lb_gal for _, own, _ in page.context["versions"]] == [Decimal("3.2"), 3]
    assert [(row["line"], row["last"]) for row in page.context["uses"]] == [("Booth 1", dt.date(2025, 3, 4))]
    assert "Blend" in page.text and "Correct" not in page.text
    assert signed_in(outsider).get(shop.url("material", version.pk)).status_code == 404
