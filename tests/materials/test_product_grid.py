"""The grid of every product's figures."""

import json
import uuid
from decimal import Decimal

import pytest

from compliance.models import StoredResult
from ledger.models import Event
from materials import chemical_lists
from materials.models import Ingredient, Material
from materials.product_rows import product_rows
from readers.problems import Unreadable
from tests.browser import sign_in
from tests.plants import add, use

DRY = {"water_wt_pct": "0", "exempt_vol_pct": "0"}


@pytest.fixture
def send(shop, manager, signed_in):
    """Changes by product name. Returns the errors by product and cell, or None if the grid was saved."""
    client = signed_in(manager)

    def sent(changes, **fields):
        ids = {row.name: row.version.pk for row in product_rows(shop)}
        data = {"changes": json.dumps({ids.get(name, name): cells for name, cells in changes.items()})}
        page = client.post(shop.url("product-grid"), data | {"key": uuid.uuid4().hex, "reason": "Data sheets"} | fields)
        if page.status_code == 302:
            return None
        form = page.context["form"]
        return {row.stored.name: row.errors for row in form.rows if row.errors} or form.errors

    return sent


def row_of(shop, name):
    return product_rows(shop, names=[name])[0]


def listed(shop, name):
    return sorted(Ingredient.current(shop).filter(material=name).values_list("cas", "wt_pct"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("xylol 10, toluene 3.5%", [("1330-20-7", 10), ("108-88-3", Decimal("3.5"))]),
        ("10% xylene, 1-5% MIBK", [("1330-20-7", 10), ("108-10-1", 5)]),
        ("1,4-Dioxane <1;111-76-2: 4", [("123-91-1", 1), ("111-76-2", 4)]),
    ],
)
def test_chemicals_are_read_by_name_at_the_worse_end_of_a_range(text, expected):
    assert [(row["cas"], row["wt_pct"]) for row in chemical_lists.read_list(text, [])] == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("xylene", "needs a name and a percentage"),
        ("xilene 4", "closest is Xylene"),
        ("xylene 4; xylol 2", "twice"),
        ("1330-20-7 10 108-88-3 3", "two chemicals"),
    ],
)
def test_a_list_that_cannot_be_read_says_why(text, cause):
    with pytest.raises(Unreadable, match=cause):
        chemical_lists.read_list(text, [])


def test_only_the_cells_that_would_meet_a_need_are_gaps(shop):
    add(shop, "materials", material="Enamel", density_lb_gal=9, voc_actual_lb_gal=3)
    add(shop, "materials", material="Resin", kind="resin", density_lb_gal=9, monomer_wt_pct=35, hap_free=True)
    needed = {row.name: {cell for cell, level in row.gaps.items() if level == "needed"} for row in product_rows(shop)}
    assert needed["Enamel"] == {"kind", "voc_regulatory_lb_gal", "water_wt_pct", "exempt_vol_pct", "chemicals"}
    assert needed["Resin"] == {"non_monomer_wt_pct", "emission_factor_lb_ton"}
    assert (needed["Low"], row_of(shop, "Low").gaps) == (set(), {"solids_vol_pct": "wanted"})


def test_a_solvent_is_never_suggested_as_a_coating(shop):
    for name, voc in (("Enamel", 3), ("Gun wash", 3), ("T-60", 8), ("Mineral spirits", 5)):
        add(shop, "materials", material=name, density_lb_gal=8, voc_actual_lb_gal=voc)
    add(shop, "materials", material="T-20", density_lb_gal=7, voc_actual_lb_gal=2)
    suggested = {row.name: row.suggested_kind for row in product_rows(shop) if "kind" not in row.values}
    assert suggested == {"Enamel": "coating", "Gun wash": "cleaner", "T-60": "", "Mineral spirits": "", "T-20": ""}


def test_one_edit_is_one_event_and_gives_the_verdict(shop, send):
    add(shop, "materials", material="Enamel", manufacturer="Invented Paints")
    add(shop, "ingredients", material="High", cas="Trade secret", wt_pct=2, hap=True)
    add(shop, "ingredients", material="High", cas="108-88-3", wt_pct=3)
    use(shop, "2025-03-03", "Enamel", 1)
    before, key = Event.of(shop).count(), uuid.uuid4().hex
    enamel = {"kind": "coating", "density_lb_gal": "9", "voc_wt_pct": "40%", "chemicals": "xylene 10"} | DRY
    changes = {
        row_of(shop, "Enamel").version.pk: enamel,
        row_of(shop, "High").version.pk: {"chemicals": "Trade secret 4", "hap_free": ""},
    }
    assert "reason" in send(changes, reason="")
    assert [send(changes, key=key), send(changes, key=key)] == [None, None]
    assert Event.of(shop).count() == before + 1
    result = StoredResult.of(shop).get(check_name="daily-voc")
    assert (result.value, result.status) == (Decimal("3.6"), "fail")  # 9 x 0.40
    assert Material.current(shop).get(material="Enamel").manufacturer == "Invented Paints"
    assert (listed(shop, "Enamel"), listed(shop, "High")) == ([("1330-20-7", 10)], [("Trade secret", 4)])
    assert Ingredient.current(shop).get(material="High").hap is True
    assert "Someone has just changed" in str(send(changes))


def test_what_would_understate_a_product_is_refused_and_nothing_is_stored(shop, send):
    add(shop, "materials", material="Latex", kind="coating", voc_actual_lb_gal=1, voc_regulatory_lb_gal=2)
    add(shop, "materials", material="T-60")
    before = Event.of(shop).count()
    errors = send(
        {
            "Latex": DRY,
            "T-60": {"voc_wt_pct": "100"},
            "Low": {"voc_wt_pct": "0.3"},
            "High": {"chemicals": "toluene 5"},
            "Thinner": {"chemicals": "acetone 50", "exempt_vol_pct": "0"},
        }
    )
    assert {name: list(cells) for name, cells in errors.items()} == {
        "Latex": ["water_wt_pct"],
        "T-60": ["kind"],
        "Low": ["voc_wt_pct"],
        "High": ["hap_free"],
        "Thinner": ["exempt_vol_pct"],
    }
    assert Event.of(shop).count() == before


def test_an_emptied_list_does_not_bring_back_an_earlier_one(shop, send):
    add(shop, "ingredients", material="Low", cas="108-88-3", wt_pct=9)
    add(shop, "ingredients", material="Low", cas="108-88-3", wt_pct=3, from_date="2025-01-01")
    assert send({"Low": {"chemicals": ""}}) is None
    assert row_of(shop, "Low").figures.hap_lb_gal == 0
    assert Ingredient.current(shop).get(from_date=None).wt_pct == 9


def test_ticks_for_many_rows_pass_over_the_doubtful_ones(page, shop, manager):
    for name in ("Enamel", "Waterborne clear", "Xylene reducer"):
        add(shop, "materials", material=name, density_lb_gal=9, voc_actual_lb_gal=3)
    sign_in(page, manager)
    page.goto(shop.url("product-grid"))
    page.get_by_role("button", name="Fill in 3 likely kinds").click()
    page.get_by_label("No water or exempt solvent in any").check()
    page.get_by_text("Not Waterborne clear, which may hold water").wait_for()
    page.get_by_label("No HAP in any").check()
    page.get_by_text("2 of 6 products have gaps").wait_for()
    page.get_by_label("HAPs in Xylene reducer").fill("xylene 30")
    page.keyboard.press("Enter")
    page.get_by_text("1 of 6 products has gaps").wait_for()
    page.get_by_label("Reason").fill("From the data sheets")
    page.get_by_role("button", name="Save changes").click()
    page.get_by_text("Saved the figures of 3 products").wait_for()
    stored = Material.current(shop).exclude(replaces=None).order_by("material")
    assert list(stored.values_list("kind", "water_wt_pct", "hap_free")) == [
        ("coating", 0, True),
        ("coating", None, True),
        ("thinner", 0, None),
    ]
