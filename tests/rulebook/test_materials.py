"""One gallon of a material, which version decides, and CAS numbers."""

import csv
import datetime as dt
from decimal import Decimal
from pathlib import Path

import pytest
import typst

from rulebook.catalog import EQUATIONS
from rulebook.chemistry import chemicals
from rulebook.figures import figures_on
from rulebook.rules.missouri.equations import solids_limit
from tests.rulebook.works import ACETONE, THINNER, WATER, assemble, coating, ingredient, line, material, mix

PUBLISHED = Path(__file__).parent / "data" / "published-coatings.csv"


def figures(name, *things, day="2025-03-03"):
    return figures_on(assemble(*things)[0], name, dt.date.fromisoformat(day))


@pytest.mark.parametrize("sheet", list(csv.DictReader(PUBLISHED.read_text(encoding="utf-8").splitlines())))
def test_equation_1_gives_the_makers_published_figures(sheet):
    given = {name: Decimal(sheet[name]) for name in ("density_lb_gal", "voc_wt_pct", "water_wt_pct", "exempt_vol_pct")}
    found = figures("Paint", material("Paint", **given))
    assert abs(found.voc_lb_gal - Decimal(sheet["published_actual_lb_gal"])) <= Decimal("0.02")
    assert abs(found.content_lb_gal - Decimal(sheet["published_regulatory_lb_gal"])) <= Decimal("0.02")


def test_equation_4_gives_colorados_published_limits():
    assert [str(round(solids_limit(Decimal(limit)), 1)) for limit in ("1.9", "2.6", "2.8", "3.8", "4.8")] == [
        "2.6", "4.0", "4.5", "7.9", "13.8"
    ]  # fmt: skip


def test_the_metal_finishing_guidebooks_thinning_examples():
    thinner = coating("Thinner", 100, kind="thinner", density_lb_gal=6.8)
    thinned = figures("Mix", coating("Paint", 25), thinner, mix("Mix", {"Paint": 1, "Thinner": 0.25}))
    assert thinned.content_lb_gal == Decimal("3.36")
    for solvent in (WATER, ACETONE):
        assert (
            figures("Mix", coating("Paint", 50), solvent, mix("Mix", {"Paint": 1, solvent.material: 1})).content_lb_gal
            == 5
        )


def test_a_mix_by_weight_adds_its_components_volumes():
    found = figures("Mix", coating("Paint", 30), THINNER, mix("Mix", {"Paint": 10, "Thinner": 7}, basis="weight"))
    assert (round(found.content_lb_gal, 9), round(found.density_lb_gal, 9)) == (5, Decimal("8.5"))  # a gallon of each


@pytest.mark.parametrize(("solids", "net"), [(68, 1), (67.9, None)])
def test_exempt_volume_is_nil_only_if_the_weights_reach_98(solids, net):
    found = figures("Paint", coating("Paint", 30, solids_wt_pct=solids))
    assert (found.net_gal, bool(found.missing)) == (net, net is None)


def test_an_exempt_ingredient_takes_its_volume_from_its_density():
    paint = coating("Paint", 20, solids_wt_pct=66.9)
    assert figures("Paint", paint, ingredient("Paint", "67641", 13.1)).net_gal == Decimal("0.8")  # 1.31 lb / 6.55
    assert "density of HFC-134a" in figures("Paint", paint, ingredient("Paint", "811-97-2", 13.1)).missing[0]


def test_published_figures_stand_in_and_are_compared():
    both = {"voc_actual_lb_gal": 1.5, "voc_regulatory_lb_gal": 3}
    assert figures("Paint", material("Paint", **both)).net_gal == Decimal("0.5")
    assert "published actual VOC is 1.50 lb/gal" in figures("Paint", coating("Paint", 30, **both)).warnings[0]
    assert "110.0%" in figures("Paint", coating("Paint", 30, water_wt_pct=10)).warnings[0]


@pytest.mark.parametrize(
    ("day", "content"),
    [("01-15", 1), ("02-15", 2), ("03-01", 3), ("03-20", 4), ("04-15", 5), ("05-01", 7), ("05-02", 6)],
)
def test_which_version_decides(day, content):
    versions = [
        coating("Paint", 10),
        coating("Paint", 20, source="test", from_date="2025-02-01"),
        coating("Paint", 30, from_date="2025-03-01"),
        coating("Paint", 40, source="test", from_date="2025-03-10", until="2025-04-10"),
        coating("Paint", 50, from_date="2025-03-15"),
        coating("Paint", 70, source="inspection", from_date="2025-05-01", until="2025-05-01"),
        coating("Paint", 60, source="test", from_date="2025-05-01", until="2025-05-31"),
    ]
    assert figures("paint ", versions, day=f"2025-{day}").content_lb_gal == content


def test_a_laboratory_result_borrows_the_category_but_no_measured_figure():
    found = figures(
        "Paint", coating("Paint", 10, category="Primer"), material("Paint", source="test", density_lb_gal=9)
    )
    assert (found.category, found.content_lb_gal) == ("Primer", None)


def test_a_mixs_own_laboratory_result_lasts_until_its_next_recipe():
    things = (
        coating("Paint", 30, hap_free=None),
        ingredient("Paint", "108-88-3", 10),
        mix("Mix", {"Paint": 1}),
        coating("Mix", 40, source="test", from_date="2025-03-01", hap_free=None),
        mix("Mix", {"Paint": 2}, from_date="2025-04-01"),
    )
    assert (figures("Mix", *things).content_lb_gal, figures("Mix", *things).hap_lb_gal) == (4, 1)
    assert figures("Mix", *things, day="2025-04-01").content_lb_gal == 3


def test_impossible_figures_and_a_mix_in_itself_are_unknown():
    assert "correct its figures" in figures("Paint", coating("Paint", 5, water_wt_pct=90)).missing[0]
    assert "contains itself" in figures("Mix", mix("Mix", {"Mix": 1})).missing[0]


def test_cas_numbers_classify_themselves():
    assert [chemicals.normalize_cas(text) for text in ("1330207", " 0000108-88-3", "108-88-4", "toluene")] == [
        "1330-20-7", "108-88-3", None, None
    ]  # fmt: skip
    assert len(chemicals.federal_haps()) == 188
    assert all(chemicals.normalize_cas(one.cas) == one.cas for one in chemicals.listed() if one.cas)
    assert [chemicals.classify(cas).hap for cas in ("78-93-3", "111-76-2", "106-94-5")] == [False, False, True]
    assert chemicals.classify("75092").hap and chemicals.classify("75092").exempt
    assert not chemicals.classify("7789-06-2").organic


def test_every_equation_can_be_typeset():
    assert typst.compile("\n".join(f"$ {one.typst} $" for one in EQUATIONS.values()).encode()).startswith(b"%PDF")


@pytest.mark.parametrize(
    ("sheet", "content"),
    [
        ({"voc_actual_lb_gal": 4, "voc_regulatory_lb_gal": 3}, None),
        ({"voc_wt_pct": 40, "voc_regulatory_lb_gal": 3}, None),  # 4 lb in a whole gallon
        ({"voc_wt_pct": 40, "voc_regulatory_lb_gal": 0}, None),
        ({"voc_wt_pct": 30.2, "voc_regulatory_lb_gal": 3}, 3),  # 3.02: the sheet's own rounding
    ],
)
def test_a_regulatory_figure_below_the_actual_one_is_not_believed(sheet, content):
    found = figures("Paint", material("Paint", density_lb_gal=10, **sheet))
    assert found.content_lb_gal == content
    assert any("cannot be below" in need for need in found.missing) is (content is None)


def test_a_boat_yard_needs_styrenes_monomer_and_a_strong_cleaners_vapor_pressure():
    solvent = {"density_lb_gal": 7, "voc_wt_pct": 100, "water_wt_pct": 0, "solids_wt_pct": 0}
    for name, kind, need in (("Styrene", "thinner", "monomer content"), ("Wash", "cleaner", "vapor pressure")):
        product = material(name, kind=kind, **solvent)
        assert figures(name, product, line("nc-0963")).missing == (f"{name}: enter its {need}.",)
        assert figures(name, product, line("mo-5.330")).missing == ()
