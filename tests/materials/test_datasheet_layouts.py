"""Figures that stand where the product's own would, and are of something else."""

import pytest

from tests.materials.sheets import pdf, read_here, table
from tests.materials.test_datasheets import ACTUAL, FILLER, LESS, doubtful, shares, sure


def read(*rows):
    return read_here(pdf(FILLER + table(*rows)))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["Density|1.08 g/cm3", "Cured resin properties", "Density|1.19 g/cm3"], {"density_lb_gal": "1.08 kg/L"}),
        (["Density of solids|14.2 lb/gal", "Liquid density|9.9 lb/gal"], {"density_lb_gal": "9.9 lb/gal"}),
        (["SARA 313 de minimis", "Styrene monomer|0.1%"], {}),
        (["Name|CAS|Vapor Pressure mmHg", "Toluene|108-88-3|22"], {}),
        (["Tinting adds VOC of 15 g/L actual"], {}),
        (["VOC content (EC)|65.0 %"], {}),
        (["Volatile Organic Compounds - EU Directive", "VOC Content|LB/Gal", "Total|4.62"], {}),
        (["Vapor pressure|1.3 kPa (10 mm Hg) at 20°C"], {"vapor_pressure_mmhg": "10 mmHg"}),
        (["VOC Actual/Regulatory (lb/gal)|1.2 / 2.8"], {ACTUAL: "1.2 lb/gal", LESS: "2.8 lb/gal"}),
        (["Solids (vol/wt)|40% / 55%"], {"solids_vol_pct": "40%", "solids_wt_pct": "55%"}),
        (
            ["GAL WT: 8.34 VOC LE: 4.5 VOC AP: 4.1"],
            {"density_lb_gal": "8.34 lb/gal", LESS: "4.5 lb/gal", ACTUAL: "4.1 lb/gal"},
        ),
        (["Product name|: Ironside Enamel", "|Safety Yellow"], {"material": "Ironside Enamel Safety Yellow"}),
        (["1.1. Product identifier", "Holdfast Cement 20"], {"material": "Holdfast Cement 20"}),
        (["Safety Data Sheet", "Product Description:|Keel Resin 7"], {"material": "Keel Resin 7"}),
        (["Manufacturer/Supplier:", "Invented Resins, Inc.", "1 East Road"], {"manufacturer": "Invented Resins, Inc."}),
        (["Product name|CAS number|%"], {}),
    ],
)
def test_only_the_products_own_figures_are_proposed(rows, expected):
    sheet = read(*rows)
    assert (sure(sheet), doubtful(sheet)) == (expected, [])


@pytest.mark.parametrize(
    "rows",
    [
        ["RTS Combinations|P1 : H2", "Volume Ratio|4 : 1", "VOC Actual (lbs/gal)|3.34"],
        ["Physical data for mixed product", "Volume solids|80%"],
        ["|Part A|Mixed", "VOC less water||2.8 lb/gal"],
        ["Solids by volume*|35%", "* Activated material"],
        ["Volatile Organic Compounds|510 g/l [Test Method: calculated]"],
        ["Vapor pressure|4.3 mm Hg (Styrene)"],
        ["Vapor pressure at 50 °C|120 hPa"],
    ],
)
def test_a_figure_that_may_be_of_something_else_is_not_ticked(rows):
    sheet = read(*rows)
    assert sure(sheet) == {}
    assert doubtful(sheet)


def test_numbers_under_their_names_and_shares_by_volume():
    rows = ("Ethylbenzene|Y|7|9", "100-41-4", "Xylene|Y|41|48", "1330-20-7", "Zinc compound|N|2|")
    assert shares(table("Chemical|Listed|% by Weight|% by Volume", *rows)) == [
        ("100-41-4", "Ethylbenzene", "7"),
        ("1330-20-7", "Xylene", "41"),
        ("Not given", "Zinc compound", "2"),
    ]
    assert shares(table("Name|CAS|% by volume", "Toluene|108-88-3|20")) == [("108-88-3", "Toluene", "")]


def test_an_ingredient_without_a_number_is_not_lost():
    assert shares(table("Name|CAS|Weight %", "Toluene|108-88-3|5 - 10", "Glycol ether||1 - 5")) == [
        ("108-88-3", "Toluene", "5 - 10"),
        ("Not given", "Glycol ether", "1 - 5"),
    ]


def test_an_ingredient_listed_only_among_the_regulations():
    tables = table("Name|CAS|Weight %", "Cumene|98-82-8|0.08", "Name|CAS|Threshold %", "Benzene|71-43-2|0.1")
    (row,) = read_here(pdf(f"{FILLER}= 15. Regulatory information\n{tables}")).ingredients
    assert (row[:3], "only among the regulations" in row.note) == (("98-82-8", "Cumene", "0.08"), True)
