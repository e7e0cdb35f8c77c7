import csv
from pathlib import Path

import pytest

from ledger.errors import Invalid
from ledger.services import Edit, write
from ledger.tables import TABLES
from materials.models import Ingredient
from tests.plants import MANAGER, add, typed


@pytest.mark.parametrize(
    ("figures", "field", "words"),
    [
        ({"voc_wt_pct": "0.35", "solids_wt_pct": "0.65"}, "voc_wt_pct", "look like fractions"),
        ({"voc_wt_pct": "0.1", "water_wt_pct": "0.45", "solids_wt_pct": "0.44"}, "voc_wt_pct", "add up to 1 and"),
        ({"voc_wt_pct": 0, "water_wt_pct": 0, "solids_wt_pct": 1}, "solids_wt_pct", "look like fractions"),
        ({"density_lb_gal": "1.2"}, "density_lb_gal", "specific gravity"),
        ({"density_lb_gal": 7, "voc_actual_lb_gal": 8}, "voc_actual_lb_gal", "cannot hold"),
        ({"monomer_wt_pct": 90, "non_monomer_wt_pct": 40}, "non_monomer_wt_pct", "130%"),
        ({"exempt_vol_pct": 70, "solids_vol_pct": 60}, "solids_vol_pct", "130%"),
    ],
)
def test_what_cannot_be_true_is_refused(facility, figures, field, words):
    with pytest.raises(Invalid) as refusal:
        add(facility, "materials", material="New", **figures)
    assert words in refusal.value.errors[field]


@pytest.mark.parametrize(
    "figures",
    [
        {},
        {"kind": "hardener", "voc_wt_pct": 1, "water_wt_pct": 0, "solids_wt_pct": 0},
        {"kind": "cleaner", "voc_wt_pct": "0.5", "water_wt_pct": "0.5", "solids_wt_pct": 0, "exempt_vol_pct": 99},
        {"kind": "filler", "density_lb_gal": "1.25"},
        {"density_lb_gal": "6.9", "voc_actual_lb_gal": "6.92"},
        {"voc_wt_pct": 50, "water_wt_pct": 10, "solids_wt_pct": 50},
    ],
)
def test_what_is_only_odd_is_stored(facility, figures):
    assert add(facility, "materials", material="New", **figures).material == "New"


@pytest.mark.parametrize("text", ["108-88-3", "108883", "000108-88-3", "108 88 3", "108–88–3", "CAS No. 108-88-3"])
def test_a_cas_number_is_stored_one_way(shop, text):
    assert add(shop, "ingredients", material="Low", cas=text, wt_pct=5).cas == "108-88-3"


@pytest.mark.parametrize("text", ["108-88-4", "1088-8-3", "Glycol ethers", "Trade secret"])
def test_what_cannot_be_classified_must_say_whether_it_is_a_hap(shop, text):
    with pytest.raises(Invalid, match="not a CAS number"):
        add(shop, "ingredients", material="Low", cas=text, wt_pct=5)
    add(shop, "ingredients", material="Low", cas=text, wt_pct=5, hap=True)
    assert Ingredient.current(shop).get().cas == text


def test_a_mix_cannot_contain_itself(shop):
    add(shop, "mixes", mix="A", component="Low", parts=1)
    add(shop, "mixes", mix="B", component="A", parts=1)
    add(shop, "mixes", mix="C", from_date="2025-01-01", component="B", parts=1)
    for component in "ABC":
        with pytest.raises(Invalid, match="cannot contain itself"):
            add(shop, "mixes", mix="A", component=component, parts=1)


def test_recipes_of_different_days_make_no_circle(shop):
    add(shop, "mixes", mix="A", component="Low", parts=1)
    add(shop, "mixes", mix="B", component="A", parts=1)
    add(shop, "mixes", mix="B", from_date="2025-01-01", component="High", parts=1)
    assert add(shop, "mixes", mix="A", from_date="2025-02-01", component="B", parts=1).component == "B"


@pytest.mark.parametrize(("field", "other"), [("basis", "volume"), ("category", "Military"), ("sector", "coil")])
def test_a_version_of_a_mix_has_one_basis_sector_and_category(shop, field, other):
    add(shop, "mixes", mix="A", component="Low", parts=4, basis="weight", category="Clear Coat", sector="cans")
    add(shop, "mixes", mix="A", component="High", parts=1, category="clear-coat")
    with pytest.raises(Invalid) as refusal:
        add(shop, "mixes", mix="A", component="Thinner", parts=1, **{field: other})
    assert other in refusal.value.errors[field]
    add(shop, "mixes", mix="A", from_date="2025-01-01", component="Thinner", parts=1, **{field: other})


@pytest.mark.parametrize("case", sorted(Path(__file__).parents[1].glob("cases/*/")), ids=lambda case: case.name)
def test_nothing_in_the_sample_plants_is_refused(facility, case):
    edits = []
    for table in ("materials", "ingredients", "mixes"):
        path = case / f"{table}.csv"
        for row in csv.DictReader(path.read_text().splitlines()) if path.exists() else ():
            row["from_date"], hap_free = row.pop("from", ""), row.pop("hap_free", "")
            edits.append(Edit(TABLES[table], typed(table, row) | ({"hap_free": True} if hap_free else {})))
    assert len(write(facility=facility, actor=MANAGER, edits=edits)) == len(edits) > 0
