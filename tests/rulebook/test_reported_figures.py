"""The figures beside a verdict: units, rounding, the pounds in excess, and the rows of a calculation."""

import datetime as dt
from dataclasses import replace
from decimal import Decimal

import pytest

from rulebook import records
from rulebook.chemistry import units
from rulebook.engine.monitoring import Reading
from rulebook.engine.monitoring import TestedMass as MassInTest
from rulebook.engine.verdicts import compare
from tests.rulebook.works import (
    CHARTS,
    DAY,
    booth,
    coating,
    gist,
    judged,
    line,
    logged,
    material,
    one,
    oxidizer,
    resin,
    row,
    use,
)

LB_IN_KG = 2.20462262
PAINT = coating("Paint", 40, solids_vol_pct=40)  # 4 lb of VOC, 6 lb and 0.4 gal of solids in each gallon
TEN = use("Paint", 10)


@pytest.mark.parametrize(
    ("amount", "unit", "gallons", "pounds"),
    [
        ("2", "gal", 2, 16),
        ("4", "qt", 1, 8),
        ("8", "pt", 1, 8),
        ("128", "fl oz", 1, 8),
        ("3.785411784", "L", 1, 8),
        ("3785.411784", "mL", 1, 8),
        ("16", "lb", 2, 16),
        ("1", "ton", 250, 2000),
        ("0.45359237", "kg", 0.125, 1),
        ("453.59237", "g", 0.125, 1),
        ("0.45359237", "tonne", 125, 1000),
    ],
)
def test_each_unit_at_eight_pounds_a_gallon(amount, unit, gallons, pounds):
    size = Decimal(amount)
    assert (units.to_gallons(size, unit, Decimal(8)), units.to_pounds(size, unit, Decimal(8))) == (gallons, pounds)
    assert {units.to_gallons(size, unit, None), units.to_pounds(size, unit, None)} in ({gallons, None}, {pounds, None})


def test_the_other_conversions():
    assert float(units.lb_gal_from_g_l(Decimal(1000))) == pytest.approx(8.345404)
    assert units.lb_gal_from_specific_gravity(Decimal(2)) == Decimal("16.66")
    assert units.megagrams(Decimal(1000)) == Decimal("0.45359237")


@pytest.mark.parametrize(
    ("value", "limit", "options", "exact", "rounded"),
    [
        ("2.85", "2.8", {}, "fail", "fail"),  # half up, and not to the even digit
        ("2.849", "2.8", {}, "fail", "pass"),
        ("2.805", "2.80", {}, "fail", "fail"),
        ("2.8000000004", "2.8", {}, "pass", "pass"),
        ("2.800000001", "2.8", {"printed": False}, "fail", "fail"),
        ("80.5", "81", {"at_least": True}, "fail", "pass"),
        ("80.49", "81", {"at_least": True}, "fail", "fail"),
        ("81", "81", {"at_least": True}, "pass", "pass"),
        ("50", "50", {"strict": True}, "fail", "fail"),
        ("49.5", "50", {"strict": True}, "pass", "fail"),
    ],
)
def test_rounding_to_the_limit(value, limit, options, exact, rounded):
    for rounding, status in (("exact", exact), ("to-limit", rounded)):
        assert compare(Decimal(value), Decimal(limit), rounding, **options) == (status, exact != rounded)


def molding(option, *things, method="nonatomized", **values):
    return [line("nc-0963", option=option, method=method, **values), *things]


@pytest.mark.parametrize(
    ("check", "things", "pounds"),
    [
        ("daily-voc", [booth(), PAINT, TEN], 40 - 3.5 * 10),
        ("daily-voc-solids", [line(sector="paper-film-foil", category="Other"), PAINT, TEN], 40 - 0.4 * 60),
        ("control-efficiency", [booth(option="control", device="RTO"), oxidizer(70), CHARTS, PAINT, TEN], 40 * 0.2),
        (
            "required-control",  # 36 lb get through, and Equation 4 gives what 4 gal of solids are allowed
            [booth(option="content-and-control", device="RTO"), oxidizer(10), CHARTS, PAINT, TEN],
            36 - 4 * 3.5 / (1 - 3.5 / 7.36),
        ),
        (
            "edp",
            [line(sector="auto-assembly", category="Electrodeposition primer", system_gal=10), PAINT, TEN],
            40 - 0.7 * 4,
        ),
        (
            "topcoat-rate",
            [
                line(sector="auto-assembly", category="Topcoat"),
                row(records.Transfer, line="Line", material="Paint", transfer_pct=50),
                PAINT,
                TEN,
            ],
            40 - 12 * 2,
        ),
        ("average-voc", [line("us-63-gg", option="averaging", category="Primer"), PAINT, TEN], 40 - 2.9 * 10),
        ("monomer-average", molding("content", resin("R", 40), use("R", 1000, "lb")), 1000 * 0.05),
        (
            "monomer-emissions",
            molding("averaging", resin("R", 40), use("R", 2, "tonne")),
            2 * (0.014 * 40**2.275 - 46) * LB_IN_KG,
        ),
        (
            "filled-resin",
            molding("content", resin("R", 40, filler_wt_pct=25), use("R", 2, "tonne"), method="atomized"),
            2 * (0.014 * 40**2.425 * 0.75 - 46) * LB_IN_KG,
        ),
        (
            "cleaning-solvent",
            molding(
                "content",
                material("Wash", kind="cleaner", voc_wt_pct=25, vapor_pressure_mmhg=9),
                use("Wash", 200, "lb"),
            ),
            200 * 0.2,
        ),
        (
            "control-test",
            molding(
                "control",
                replace(oxidizer(50), emitted_kg=Decimal(100)),
                row(MassInTest, device="RTO", date="2005-01-01", category="Production resin", amount=2, unit="tonne"),
                resin("R", 40),
                use("R", purpose="waste"),
                device="RTO",
            ),
            (100 - 2 * 46) * LB_IN_KG,
        ),
        (
            "permit",
            [
                line(""),
                row(records.PermitLimit, name="Cap", measure="voc", window="day", limit=0.015, unit="ton"),
                PAINT,
                TEN,
            ],
            10,
        ),
    ],
)
def test_the_pounds_in_excess(check, things, pounds):
    result = one(check, *things)
    assert (result.status, float(result.excess_lb)) == ("fail", pytest.approx(pounds))
    assert result.excess_method


def test_a_pass_and_a_cap_on_gallons_have_no_excess():
    assert one("daily-voc", booth(), coating("Paint", 30), TEN).excess_lb is None
    caps = judged("exemption-cap", line("us-63-gg"), PAINT, use("Paint", 300, exemption="low-volume"))
    assert [(result.status, result.excess_lb, result.excess_method) for result in caps] == [("fail", None, "")] * 2


def test_a_calculation_has_a_row_for_each_material_or_month():
    paints = [
        coating("A", 30, id=4),
        coating("B", 20, water_wt_pct=41.65, solids_wt_pct=38.35, id=5),
        material("C", voc_regulatory_lb_gal=2.5, id=6),
    ]
    terms = one("daily-voc", booth(), paints, use("A", 2), use("B", 4), use("A", 1), use("C")).working.terms
    assert [(term.line, term.material, term.versions, term.cells) for term in terms] == [
        ("Line", "A", (4,), (9, 3, 3)),
        ("Line", "B", (5,), (8, 2, 4)),
        ("Line", "C", (6,), (None, None, 2.5)),
    ]
    used = [use("R", 100, "lb", date="2025-02-03"), use("R", 300, "lb")]
    terms = judged("monomer-average", molding("content", resin("R", 30), *used))[-1].working.terms
    assert [(term.month, term.cells) for term in terms] == [("2025-02", (3000, 100, 30)), ("2025-03", (9000, 300, 30))]


def test_the_emissions_average_shows_each_operations_mass_and_rate():
    result = one("monomer-emissions", molding("averaging", resin("R", 30), use("R", 4, "tonne")))
    assert [float(figure.value) for figure in result.working.figures] == pytest.approx([4, 0.014 * 30**2.275])


@pytest.mark.parametrize("names", [("A", "B"), ("B", "A")])
def test_a_shared_device_is_held_to_the_stricter_rule(names):
    """1,380 °F is within Missouri's 50 °F of the tested 1,400, but the aerospace rule has no margin."""
    lines = [
        booth(name=names[0], option="control", device="RTO"),
        line("us-63-gg", names[1], option="control", device="RTO"),
    ]
    start = dt.datetime.fromisoformat(f"{DAY}T06:00+00:00")
    cool = [Reading("RTO", start + dt.timedelta(hours=hour), Decimal(1380)) for hour in range(3)]
    things = (
        lines,
        oxidizer(95),
        cool,
        logged("operating", f"{DAY}T06:00", f"{DAY}T09:00"),
        PAINT,
        use("Paint", line=names[0]),
    )
    assert not judged("excursion", *things, time_zone="UTC")
    both = (*things, use("Paint", line=names[1]))
    assert gist(one("excursion", *both, time_zone="UTC")) == ("fail", 1380, 1400)
    assert {result.line: result.value for result in judged("control-efficiency", *both, time_zone="UTC")} == {
        names[0]: 95,
        names[1]: 0,
    }


@pytest.mark.parametrize(
    ("claim", "category", "sheet", "holds"),
    [
        ("low-voc-adhesive", "Metal", {"voc_regulatory_lb_gal": 0.169}, True),
        ("low-voc-adhesive", "Metal", {"voc_regulatory_lb_gal": 0.17}, False),
        ("low-voc-adhesive", "Metal", {}, False),
        ("small-container", "Metal", {"container_gal": 0.125}, True),
        ("small-container", "Metal", {"container_gal": 0.126}, False),
        ("small-container", "Metal", {"container_lb": 1}, True),
        ("small-container", "Metal", {"container_lb": 1.01}, False),
        ("small-container", "Metal", {}, False),
        ("small-container", "Contact Adhesive", {"container_gal": 1}, True),
        ("small-container", "Contact Adhesive", {"container_gal": 1.01}, False),
        ("small-container", "Plastic Solvent Welding (ABS)", {"container_gal": 0.1}, False),
    ],
)
def test_an_adhesives_exemption_is_no_wider_than_its_paragraph(claim, category, sheet, holds):
    bench = line(sector="adhesives", category=category, method="hand")
    results = judged("daily-voc", bench, material("Glue", kind="adhesive", **sheet), use("Glue", exemption=claim))
    assert [result.limit is not None for result in results] == ([] if holds else [True])
