"""Every printed limit, typed here apart from the rulebook's data: it passes at its value and fails just above."""

import csv
from decimal import Decimal
from pathlib import Path

import pytest

from rulebook import records
from rulebook.rules.registry import RULEBOOK
from tests.rulebook.works import coating, judged, line, resin, row, use

DATA = Path(__file__).parent / "data"
OLD, NEW = "2012-02-29", "2012-03-01"
FURNITURE = """General, One Component=2.3/2.3; General, Multi Component=2.3/2.8; Extreme High Gloss=3.0/2.8;
    Extreme Performance=3.0/3.5; Heat Resistant=3.0/3.5; Metallic=3.5/3.5; Pretreatment Coatings=3.5/3.5;
    Solar Absorbent=3.0/3.5"""
CANS = """2-Piece Exterior Sheet Basecoat=2.8; 2- and 3-Piece Interior Body Spray=4.2; 2-Piece End Exterior=4.2;
    3-Piece Side Seam=5.5; End Seal Compound=3.7"""
# Two figures are baked/air dried, whichever order the rule prints them in.
MISSOURI = {
    ("large-appliances", OLD): "Topcoat=2.8; Final Repair=6.5",
    ("large-appliances", NEW): FURNITURE + "; Repair and Touch Up=6.5/6.5",
    ("metal-furniture", OLD): "=3.0",
    ("metal-furniture", NEW): FURNITURE,
    ("auto-assembly", OLD): """Final Repair=4.8; All Other Coatings=3.0;
        Miscellaneous Metal Parts, Extreme Performance, and Air Dried Coatings=3.5""",
    ("auto-assembly", NEW): """Final repair=4.8; * glass bonding primer=7.5; * adhesive=2.1; * cavity wax=5.4;
        * sealer=5.4; * deadener=5.4; * gasket/gasket-sealing material=1.7; * underbody coating=5.4;
        * trunk interior coating=5.4; * bedliner=1.7; * weatherstrip adhesive=6.3;
        * lubricating wax/compound=5.8""".replace("*", "Automobile and light duty truck"),
    ("paper-film-foil", OLD): "=2.9",
    **{("magnet-wire", day): "=1.7" for day in (OLD, NEW)},
    **{("coil", day): "=2.6" for day in (OLD, NEW)},
    **{("cans", day): CANS for day in (OLD, NEW)},
    **{("vinyl-fabric", day): "Vinyl=3.8; Fabric=2.9" for day in (OLD, NEW)},
    ("flat-wood", NEW): "=2.1",
    ("metal-parts", OLD): """Clear Coat=4.3; Extreme Performance Coatings=3.5; Air Dried Coatings=3.5;
        All Other Coatings=3.0; Plastic Parts=3.5; Railroad Cars=3.5; Farm Implements and Machinery=3.5;
        Heavy Duty Trucks=3.5; Mail Boxes and Shutters=3.5""",
    **{(f"{kind}-parts", OLD): "Plastic Parts=3.5" for kind in ("plastic", "automotive-plastic", "business-machine")},
    ("metal-parts", NEW): """General, One Component=2.3/2.8; General, Multi Component=2.3/2.8; Camouflage=3.5/3.5;
        Clear Coat=4.3/4.3; Electric-Insulating Varnish=3.5/3.5; Etching Filler=3.5/3.5; Extreme High Gloss=3.0/3.5;
        Extreme Performance=3.0/3.5; Heat Resistant=3.0/3.5; High Performance Architectural=6.2/6.2;
        High Temperature=3.5/3.5; Metallic=3.5/3.5; Military Specification=2.3/2.8; Mold Seal=3.5/3.5;
        Pan Backing=3.5/3.5; Prefabricated Architectural=2.3/3.5; Pretreatment Coatings=3.5/3.5;
        Repair and Touch Up=3.0/3.5; Silicone Release=3.5/3.5; Solar Absorbent=3.0/3.5; Vacuum Metalizing=3.5/3.5;
        Drum, New, Exterior=2.8/2.8; Drum, New, Interior=3.5/3.5; Drum, Reconditioned, Exterior=3.5/3.5;
        Drum, Reconditioned, Interior=4.2/4.2""",
    ("pleasure-craft", NEW): """Extreme High Gloss Topcoat=5.0; High Gloss Topcoat=3.5; Pretreatment Wash Primer=6.5;
        Finish Primer/Surfacer=5.0; High Build Primer/Surfacer=2.8; Aluminum Substrate Antifoulant=4.7;
        Other Substrate Antifoulant=3.3; Antifoulant Sealer/Tie=3.5; All Other=3.5""",
    ("motor-vehicle-materials", NEW): """* Cavity Wax=5.4; * Sealer=5.4; * Deadener=5.4;
        * Gasket/Gasket- Sealing Material=1.7; * Underbody=5.4; * Trunk Interior=5.4; * Bedliner=1.7;
        * Lubricating Wax/Compound=5.8""".replace("*", "Motor Vehicle"),
    ("adhesives", NEW): """Reinforced Plastic Composites=1.7; Flexible Vinyl=2.1; Metal=0.3;
        Porous Material (Except Wood)=1.0; Rubber=2.1; Wood=0.3; Other Substrates=2.1; Ceramic Tile Installation=1.1;
        Contact Adhesive=2.1; Cove Base Installation=1.3; Floor Covering Installation, Indoor=1.3;
        Floor Covering Installation, Outdoor=2.1; Floor Covering Installation, Perimeter Bonded Sheet Vinyl=5.5;
        Metal to Urethane/Rubber Molding or Casting=7.1; Motor Vehicle Adhesive=2.1;
        Motor Vehicle Weatherstrip Adhesive=6.3; Multipurpose Construction=1.7; Plastic Solvent Welding, ABS=3.3;
        Plastic Solvent Welding, Except ABS=4.2; Sheet Rubber Lining Installation=7.1;
        Single-Ply Roof Membrane Installation/Repair, Except EPDM Glue=2.1; Structural Glazing=0.8;
        Thin Metal Laminating=6.5; Tire Repair=0.8; Waterproof Resorcinol=1.4; Motor Vehicle Glass Bonding Primer=7.5;
        Plastic Solvent Welding Adhesive Primer=5.4; Single-Ply Roof Membrane Adhesive Primer=2.1;
        Other Adhesive Primer=2.1""",
}
AEROSPACE = """Primer=2.9; Topcoat=3.5; Self-priming topcoat=3.5; Primer, general aviation rework=4.5;
    Topcoat, general aviation rework=4.5; Exterior primer, large commercial aircraft=5.4; Type I maskant=5.2;
    Type II maskant=1.3"""
JUST_ABOVE = Decimal("0.000001")


def limits_in(text):
    for entry in text.split(";"):
        category, figures = entry.strip().split("=")
        for cure, limit in zip(("baked", "air-dried") if "/" in figures else ("",), figures.split("/"), strict=True):
            yield category, cure, Decimal(limit)


def published(name):
    return list(csv.DictReader((DATA / name).read_text(encoding="utf-8").splitlines()))


def assert_boundary(limit, day, things_at, most=None):
    for value, status in ((most or limit, "pass"), ((most or limit) + JUST_ABOVE, "fail")):
        results = [result for result in judged("", *things_at(value), through=day) if result.check != "applicability"]
        assert [(result.status, result.limit, round(result.value, 9)) for result in results] == [(status, limit, value)]


def paint(content, day, **values):
    return coating("Paint", content * 5, density_lb_gal=20), use("Paint", date=day, **values)


@pytest.mark.parametrize(("sector", "day"), MISSOURI)
def test_missouri_content_limits(sector, day):
    for category, cure, limit in limits_in(MISSOURI[sector, day]):
        unit = line(sector=sector, category=category.upper(), cure=cure, method="hvlp")
        assert_boundary(limit, day, lambda value, unit=unit: (unit, *paint(value, day)))


@pytest.mark.parametrize(
    ("category", "day", "limit"),
    [
        *[(name, OLD, "15.1") for name in ("Topcoat", "Spray Primer or Primer Surfacer", "Primer-surfacer")],
        *[(name, NEW, "12.0") for name in ("Topcoat", "Primer-surfacer", "Combined Primer-Surfacer and Topcoat")],
        ("Electrodeposition Primer", OLD, "1.4"),
        ("Electrodeposition primer", NEW, "0.7"),
    ],
)
def test_missouri_limits_on_solids_deposited(category, day, limit):
    unit = line(sector="auto-assembly", category=category, system_gal=1)
    transfer = row(records.Transfer, line="Line", material="Paint", transfer_pct=100)
    assert_boundary(  # a gallon holds a fifth of a gallon of solids
        Decimal(limit),
        day,
        lambda value: (unit, transfer, coating("Paint", value * 2, solids_vol_pct=20), use("Paint", date=day)),
    )


@pytest.mark.parametrize(("category", "limit"), [("Pressure sensitive tape and label", "0.2"), ("Other", "0.4")])
def test_missouri_paper_limits(category, limit):
    unit = line(sector="paper-film-foil", category=category)
    assert_boundary(
        Decimal(limit),
        NEW,
        lambda value: (unit, coating("Paint", value * 50, solids_wt_pct=50), use("Paint", date=NEW)),
    )


def test_the_offered_plastic_parts_limits_are_wisconsins():
    offered = {(one.sector, one.category, one.limit) for one in RULEBOOK["mo-5.330"].table.rows if one.offered}
    assert offered == {
        (one["sector"], one["category"], Decimal(one["lb_per_gal"])) for one in published("plastic-parts-limits.csv")
    }


@pytest.mark.parametrize(
    ("category", "method", "limit"),
    [
        ("Production resin", "atomized", 28),
        ("Production resin", "nonatomized", 35),
        ("Pigmented gel coat", "", 33),
        ("Clear gel coat", "", 48),
        ("Tooling resin", "atomized", 30),
        ("Tooling resin", "nonatomized", 39),
        ("Tooling gel coat", "", 40),
    ],
)
def test_north_carolina_table_1(category, method, limit):
    unit = line("nc-0963", method=method)
    assert_boundary(Decimal(limit), "2025-03-03", lambda value: (unit, resin("Resin", value, category), use("Resin")))


@pytest.mark.parametrize("option", ["content", "averaging"])
def test_aerospace_limits(option):
    rows = published("aerospace-specialty-limits.csv")
    specialty = [(one["category"], Decimal(one["lb_per_gal"]), int(one["g_per_l"])) for one in rows]
    assert len(specialty) == 57
    in_g_l = {"2.9": 350, "3.5": 420, "4.5": 540, "5.4": 650, "5.2": 622, "1.3": 160}
    general = [(category, limit, in_g_l[str(limit)]) for category, _, limit in limits_in(AEROSPACE)]
    for category, limit, metric in (*general, *specialty):
        unit = line("us-63-gg", option=option, category=category)
        most = max(limit, (metric / Decimal("119.826427317")).quantize(Decimal("1e-7"), "ROUND_DOWN"))
        assert_boundary(limit, "2018-12-07", lambda value, unit=unit: (unit, *paint(value, "2018-12-07")), most)
