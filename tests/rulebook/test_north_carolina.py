import datetime as dt
from dataclasses import replace
from decimal import Decimal

import pytest

from rulebook.engine import monitoring
from tests.rulebook.works import ACETONE, coating, gist, judged, line, material, mix, one, oxidizer, resin, row, use

SHOP = line("nc-0963", method="nonatomized")
AVERAGING = line("nc-0963", method="nonatomized", option="averaging")
MATERIALS = [
    resin("R30", 30),
    resin("R40", 40),
    resin("Gel", 30, "Pigmented gel coat"),
    material("Styrene", kind="thinner", monomer_wt_pct=100),
    material("MEK", kind="thinner", voc_wt_pct=100),
    material("Catalyst", kind="hardener"),
    material("Chalk", kind="filler"),
    ACETONE,
]


def pounds(name, amount, **values):
    return use(name, amount, "lb", **values)


@pytest.mark.parametrize(
    ("things", "expected"),
    [
        ([pounds("R30", 3), pounds("R40", 1)], ("pass", 32.5, 35)),
        ([pounds("R30", 9), use("R40", 1, method="nonatomized-bag")], ("pass", 35, 35)),
        ([pounds("R30", 1), pounds("R40", 3)], ("fail", 37.5, 35)),
        ([resin("Rich", 33, non_monomer_wt_pct=8), pounds("Rich", 1)], ("fail", 36, 35)),
        ([resin("Vague", 33, non_monomer_wt_pct=None), pounds("Vague", 1)], ("incomplete", None, 35)),
        ([resin("Light", 33, density_lb_gal=None), use("Light")], ("incomplete", None, 35)),
        (
            [material("Kindless", monomer_wt_pct=50, category="Production resin"), pounds("Kindless", 1)],
            ("incomplete", None, 35),
        ),
        ([pounds("R30", 90), pounds("Styrene", 10), pounds("Catalyst", 5), pounds("Acetone", 50)], ("fail", 37, 35)),
        (
            [
                *mix("Mix", {"R30": 90, "MEK": 10, "Catalyst": 2}, basis="weight", category="Production resin"),
                pounds("Mix", 1),
            ],
            ("pass", 32, 35),
        ),
        ([pounds("R30", 1), pounds("R40", 1), pounds("Styrene", 1)], ("incomplete", None, 35)),
        (
            [pounds("R30", 1), pounds("R40", 9, method="closed-molding"), pounds("R40", 9, exemption="military")],
            ("pass", 30, 35),
        ),
        ([pounds("R40", 1, exemption="military", method="atomized")], ("fail", 40, 28)),
        ([pounds("Gel", 1, method="closed-molding")], ("pass", 30, 33)),
        ([pounds("R30", 1, method="hvlp")], ("incomplete", None, None)),
    ],
    ids=[
        "pass",
        "on-the-limit",
        "fail",
        "non-monomer",
        "no-non-monomer",
        "no-density",
        "no-kind",
        "styrene",
        "solvent-in-a-mix",
        "thinner-in-doubt",
        "left-out",
        "military-atomized",
        "gel-coat-is-open",
        "no-method",
    ],
)
def test_monomer_average(things, expected):
    assert gist(one("monomer-average", SHOP, MATERIALS, things)) == expected


def test_the_window_is_twelve_whole_months():
    uses = [pounds("R40", 1, date="2024-03-31"), pounds("R30", 1, date="2024-04-01")]
    results = judged("monomer-average", SHOP, MATERIALS, uses)
    assert [(result.value, result.final) for result in results[-3:]] == [(35, False), (35, True), (30, True)]


@pytest.mark.parametrize(
    ("category", "method", "rate", "allowance"),
    [
        ("Production resin", "atomized", 0.014 * 35**2.425, 46),
        ("Production resin", "atomized-bag-rollout", 0.01185 * 35**2.425, 46),
        ("Tooling resin", "atomized-bag", 0.00945 * 35**2.425, 54),
        ("Production resin", "nonatomized", 0.014 * 35**2.275, 46),
        ("Production resin", "nonatomized-bag-rollout", 0.0110 * 35**2.275, 46),
        ("Production resin", "nonatomized-bag", 0.0076 * 35**2.275, 46),
        ("Pigmented gel coat", "", 0.445 * 35**1.675, 159),
        ("Tooling gel coat", "", 0.445 * 35**1.675, 214),
    ],
)
def test_monomer_emissions_by_each_formula(category, method, rate, allowance):
    result = one("monomer-emissions", AVERAGING, resin("Resin", 35, category), use("Resin", 1, "tonne", method=method))
    assert gist(result) == ("pass" if rate < allowance else "fail", round(rate, 6), allowance)


@pytest.mark.parametrize(
    ("content", "status"), [(48, "fail"), ((291 / 0.445) ** (1 / 1.675), "pass"), (None, "incomplete")]
)
def test_clear_gel_coat_at_its_table_limit_fails_the_average(content, status):
    result = one("monomer-emissions", AVERAGING, resin("Gel", content, "Clear gel coat"), use("Gel", 1, "tonne"))
    assert result.status == status
    assert content is None or round(float(result.value), 2) == (291.37 if content == 48 else 291)


@pytest.mark.parametrize(
    ("category", "filler", "status", "limit"),
    [
        ("Production resin", 30, "pass", 46),
        ("Production resin", 100 - 4600 / (0.014 * 40**2.275), "pass", 46),
        ("Production resin", 20, "fail", 46),
        ("Tooling resin", 20, "pass", 54),
        ("Tooling resin", 10, "fail", 54),
    ],
)
def test_filled_resin(category, filler, status, limit):
    rate = round(0.014 * 40**2.275 * (100 - filler) / 100, 6)
    bought = resin("Filled", 40, category, filler_wt_pct=filler)
    mixed = mix("Filled", {"R40": 100 - filler, "Chalk": filler}, basis="weight", category=category)
    for product in (bought, mixed):
        assert [gist(one) for one in judged("", SHOP, MATERIALS, product, use("Filled", 1, "tonne"))] == [
            (status, rate, limit)
        ]
        assert gist(one("monomer-emissions", AVERAGING, MATERIALS, product, use("Filled", 1, "tonne"))) == (
            status,
            rate,
            limit,
        )


def test_a_filled_resin_needs_its_monomer():
    assert (
        one("filled-resin", SHOP, resin("Filled", None, filler_wt_pct=30), pounds("Filled", 1)).status == "incomplete"
    )


@pytest.mark.parametrize(
    ("claim", "rest", "expected"),
    [
        ("repair", [pounds("Gel", 199)], ("pass", 0.5, 1)),
        ("repair", [pounds("Gel", 50), pounds("R30", 49, method="closed-molding")], ("pass", 1, 1)),
        ("repair", [pounds("Gel", 49)], ("fail", 2, 1)),
        ("repair", [use("Unheard of")], ("incomplete", None, 1)),
        ("vinyl-ester-skin", [pounds("R30", 19), pounds("Gel", 99)], ("pass", 5, 5)),
        ("vinyl-ester-skin", [pounds("R30", 9), pounds("Gel", 99)], ("fail", 10, 5)),
    ],
)
def test_exemption_caps(claim, rest, expected):
    result = one("exemption-cap", SHOP, MATERIALS, pounds("R40", 1, exemption=claim), rest)
    assert (gist(result), result.final) == (expected, False)


@pytest.mark.parametrize(
    ("purpose", "voc", "pressure", "status"),
    [
        ("", 5, 60, "pass"),
        ("", 5.1, 60, "fail"),
        ("", 100, 0.5, "pass"),
        ("", 100, 0.51, "fail"),
        ("", 100, None, "incomplete"),
        ("", None, 60, "incomplete"),
        ("cured-resin-cleaning", 0, 185, "pass"),
        ("cured-resin-cleaning", 0.1, 0.1, "fail"),
    ],
)
def test_cleaning_solvent(purpose, voc, pressure, status):
    cleaner = material("Wash", kind="cleaner", voc_wt_pct=voc, vapor_pressure_mmhg=pressure)
    assert gist(one("cleaning-solvent", SHOP, cleaner, use("Wash", purpose=purpose))) == (
        status,
        voc,
        0 if purpose else 5,
    )


def test_paint_on_a_molding_line_is_outside_the_rule():
    assert judged("", SHOP, MATERIALS, coating("Paint", 90), use("Paint"), pounds("MEK", 1)) == []


@pytest.mark.parametrize(
    ("shop", "sheet", "method"),
    [
        (SHOP, {"voc_wt_pct": 45}, "nonatomized"),
        (line("nc-0963", method="nonatomized", category="Production resin"), {"voc_wt_pct": 45}, ""),
        (SHOP, {"density_lb_gal": 9}, ""),
        (SHOP, {}, ""),
    ],
)
def test_a_resin_with_no_kind_does_not_pass_for_paint(shop, sheet, method):
    def statuses(name, **kind):
        things = (material("Drum", **sheet, **kind), mix("Batch", {"Drum": 99, "Catalyst": 1}, basis="weight"))
        return [
            result.status
            for result in judged("monomer-average", shop, MATERIALS, *things, pounds(name, 9, method=method))
        ]

    assert statuses("Drum") == statuses("Batch") == ["incomplete"]
    assert statuses("Drum", kind="coating") == statuses("Drum", kind="adhesive") == ["incomplete"] * bool(shop.category)


@pytest.mark.parametrize(
    ("emitted", "passed", "status"),
    [(47, True, "fail"), (None, True, "incomplete"), (46, False, "incomplete"), (46, True, "pass")],
)
def test_production_shares_the_verdict_of_a_test_that_did_not_pass(emitted, passed, status):
    """One Mg of production resin is allowed 46 kg. Two lines share the device, and the next test passes."""
    things = [line("nc-0963", name, option="control", device="RTO") for name in ("Line", "Other")]
    for day, kg, good in (("2025-03-03", emitted, passed), ("2025-03-20", 40, True)):
        things.append(
            replace(oxidizer(50), date=dt.date.fromisoformat(day), emitted_kg=kg and Decimal(kg), passed=good)
        )
        things.append(
            row(monitoring.TestedMass, device="RTO", date=day, category="Production resin", amount=1, unit="tonne")
        )
    used = [use("R", date=f"2025-03-{day:02}", line=name) for day in (3, 10, 20, 21) for name in ("Line", "Other")]
    results = judged("control-test", things, resin("R", 45), used, use("R", date="2025-03-11", purpose="waste"))
    later = [] if status == "pass" else [(10, status)]
    assert sorted((result.start.day, result.status) for result in results) == [(3, status), *later, (20, "pass")]


@pytest.mark.parametrize("kind", ["coating", "adhesive"])
@pytest.mark.parametrize(("option", "check"), [("content", "monomer-average"), ("averaging", "monomer-emissions")])
def test_a_gel_coat_entered_as_paint_is_incomplete(kind, option, check):
    for shop, paint in (({"category": "Clear gel coat"}, {}), ({}, {"category": "Clear gel coat"})):
        things = (line("nc-0963", option=option, **shop), coating("Gel", 42, kind=kind, **paint), use("Gel"))
        assert one(check, *things).status == "incomplete"


def test_a_container_of_55_gallons_has_its_cover_inspected_each_month():
    drums = [
        row(monitoring.Container, container=name, capacity_gal=size) for name, size in (("Drum", 55), ("Pail", 54))
    ]
    drums.append(row(monitoring.Container, container="Drum", capacity_gal=5, from_date="2025-04-01"))
    drums.append(
        row(monitoring.Container, container="Vat", capacity_gal=90, from_date="2025-02-28", until="2025-02-28")
    )
    seen = [
        row(monitoring.CoverInspection, date=date, container="drum", covered=covered, finding="Lid off.")
        for date, covered in (("2025-01-01", True), ("2025-03-10", False), ("2025-03-31", True))
    ]
    results = judged("container-cover", SHOP, drums, seen, records_start="2025-01-01", through="2025-04-30")
    assert [(result.group, result.start.month, *gist(result), result.final) for result in results] == [
        ("Drum", 1, "pass", 0, 0, True),
        ("Drum", 2, "incomplete", None, 0, True),
        ("Vat", 2, "incomplete", None, 0, True),
        ("Drum", 3, "fail", 1, 0, True),
    ]
    assert results[-1].note == "Not covered on 2025-03-10. Lid off."
    assert not judged("container-cover", line("us-63-gg"), drums, records_start="2025-01-01")


def test_a_control_test_shows_its_masses_and_what_it_lacks():
    unit, test = line("nc-0963", option="control", device="RTO"), replace(oxidizer(50), emitted_kg=Decimal(400))

    def masses(*categories, date="2005-01-01"):
        return [
            row(monitoring.TestedMass, device="RTO", date=date, category=name, amount=2, unit="tonne")
            for name in categories
        ]

    def tested(*things):
        return one("control-test", unit, *things, records_start="2025-03-01")

    result = tested(test, masses("Production resin", "pigmented gel coat"), masses("Tooling resin", date="2004-01-01"))
    assert gist(result) == ("pass", 400, 2 * 46 + 2 * 159)
    assert [tuple(map(float, term.cells)) for term in result.working.terms] == [(2, 46, 92), (2, 159, 318)]
    for things, words in (([], "performance test"), ([test], "mass of each"), ([test, *masses("Putty")], "Putty")):
        assert tested(*things).status == "incomplete" and words in tested(*things).note


def test_the_worst_version_of_a_filled_resin_decides_its_month():
    versions = [resin("Filled", 30, filler_wt_pct=25), resin("Filled", 40, filler_wt_pct=25, from_date="2025-03-10")]
    used = [use("Filled", 1, "tonne", date=day, method="atomized") for day in ("2025-03-03", "2025-03-12")]
    result, worst = one("filled-resin", SHOP, versions, used), 0.014 * 40**2.425 * 0.75
    assert [float(result.value), float(result.excess_lb)] == pytest.approx([worst, 2 * (worst - 46) / 0.45359237])
    unknown = resin("Filled", None, filler_wt_pct=25, from_date="2025-03-10")
    assert gist(one("filled-resin", SHOP, versions[0], unknown, used)) == ("incomplete", None, 46)


def test_a_cleaner_that_passes_on_its_vapor_pressure_says_so():
    mild = material("Wash", kind="cleaner", voc_wt_pct=90, vapor_pressure_mmhg=0.5)
    assert "vapor pressure of 0.50" in one("cleaning-solvent", SHOP, mild, use("Wash", 1, "lb")).note
    harsh = replace(mild, vapor_pressure_mmhg=Decimal(9), from_date=dt.date(2025, 3, 10))
    result = one("cleaning-solvent", SHOP, mild, harsh, use("Wash", 1, "lb"), use("Wash", 1, "lb", date="2025-03-12"))
    assert (result.status, result.note) == ("fail", "")


def test_a_filled_resin_with_no_category_has_no_limit():
    assert gist(one("filled-resin", SHOP, resin("F", 30, "", filler_wt_pct=25), use("F", 1, "lb")))[0] == "incomplete"
