import pytest

from rulebook import records
from tests.rulebook.works import (
    ACETONE,
    CHARTS,
    THINNER,
    WATER,
    booth,
    coating,
    gist,
    judged,
    line,
    logged,
    material,
    one,
    oxidizer,
    row,
    use,
)

LOW, HIGH = coating("Low", 30, solids_vol_pct=50), coating("High", 40, solids_vol_pct=40)
SHOP = [booth(), LOW, HIGH, THINNER, WATER, ACETONE]
CLEAR = {"category": "Clear Coat"}


def statuses(results):
    return sorted(result.status for result in results)


@pytest.mark.parametrize(
    ("uses", "expected"),
    [
        ([use("Low", 3), use("High")], ("pass", 3.25, 3.5)),
        ([use("Low"), use("High", 3)], ("fail", 3.75, 3.5)),
        ([use("Low", 4, "qt"), use("High", 10, "lb")], ("pass", 3.5, 3.5)),
        ([use("Low"), use("Unheard of")], ("incomplete", None, 3.5)),
        ([use("Low", 3), use("Thinner")], ("fail", 4, 3.5)),
        ([use("High"), use("Water", 9), use("Acetone", 9)], ("fail", 4, 3.5)),
        ([use("Low"), use("Thinner", purpose="cleaning"), use("High", purpose="waste")], ("pass", 3, 3.5)),
        ([use("Thinner")], ("fail", 7, 3.5)),
        ([use("Low", category="Sparkle")], ("incomplete", None, None)),
        ([use("Low", covers="month")], ("incomplete", None, 3.5)),
    ],
    ids=[
        "pass",
        "fail",
        "on-the-limit",
        "no-data",
        "thinned",
        "watered",
        "cleaning",
        "thinner-only",
        "no-such-category",
        "lumped",
    ],
)
def test_daily_voc(uses, expected):
    assert gist(one("daily-voc", SHOP, uses)) == expected


def test_the_average_is_weighted_by_net_gallons_and_estimates_the_excess():
    waterborne = material("Aqua", voc_actual_lb_gal=0.5, voc_regulatory_lb_gal=2)
    result = one("daily-voc", SHOP, waterborne, use("Aqua", 4), use("High", 9))
    assert (gist(result), result.excess_lb) == (("fail", 3.8, 3.5), 3)  # 38 lb in 10 net gal


@pytest.mark.parametrize("blank", ["sector", "category", "cure"])
def test_a_gap_in_the_set_up_is_incomplete(blank):
    result = one("daily-voc", booth(**{blank: ""}), LOW, use("Low"))
    assert result.status == "incomplete" and result.note


def test_usage_before_the_lines_first_set_up_is_incomplete():
    assert one("line-setup", booth(from_date="2025-03-04"), LOW, use("Low")).status == "incomplete"


@pytest.mark.parametrize(
    ("regulatory", "other", "expected"),
    [(3.4, "Low", ("pass", 3.4, 3.5)), (3.6, "High", ("fail", 4, 3.5)), (3.6, "Low", ("incomplete", None, 3.5))],
)
def test_a_pool_that_cannot_be_weighted(regulatory, other, expected):
    bare = material("Bare", voc_regulatory_lb_gal=regulatory)
    assert gist(one("daily-voc", SHOP, bare, use("Bare"), use(other), use("Water"))) == expected


def test_a_thinner_between_two_pools_must_name_one():
    two = [use("Low", 3), use("Low", 3, **CLEAR)]
    assert statuses(judged("daily-voc", SHOP, two, use("Thinner"))) == ["incomplete"] * 2
    assert statuses(judged("daily-voc", SHOP, two, use("Water"))) == ["pass"] * 2
    assert [gist(one) for one in judged("daily-voc", SHOP, two, use("Thinner", **CLEAR))] == [
        ("pass", 4, 4.3),
        ("pass", 3, 3.5),
    ]
    assert gist(one("daily-voc", SHOP, two[1], use("Thinner"))) == ("pass", 4, 4.3)
    assert judged("daily-voc", SHOP, use("Water")) == []


@pytest.mark.parametrize(("voc", "exact", "rounded"), [(35.49, "fail", "pass"), (35.5, "fail", "fail")])
def test_rounding_to_the_limit(voc, exact, rounded):
    for rounding, status in (("exact", exact), ("to-limit", rounded)):
        result = one("daily-voc", booth(), coating("Paint", voc), use("Paint"), rounding=rounding)
        assert (result.status, result.rounding_decides) == (status, exact != rounded)


def test_own_limits_hold_on_their_dates():
    dates = {"from_date": "2025-03-04", "until": "2025-03-04"}
    own = row(
        records.OwnLimit,
        rule="mo-5.330",
        sector="metal-parts",
        category="extreme performance",
        limit=2.9,
        citation="Permit",
        **dates,
    )
    results = judged("daily-voc", SHOP, own, [use("Low", date=f"2025-03-0{day}") for day in (3, 4, 5)])
    assert [(result.status, float(result.limit)) for result in results] == [("pass", 3.5), ("fail", 2.9), ("pass", 3.5)]


def test_no_limit_in_force_is_never_a_pass():
    early = {"through": "2011-05-31"}
    assert one("daily-voc", line(sector="flat-wood"), LOW, use("Low", date="2011-05-02"), **early).status == "exempt"
    assert (
        one("daily-voc", booth(category="Camouflage"), LOW, use("Low", date="2011-05-02"), **early).status
        == "incomplete"
    )
    assert one("daily-voc", booth(sector="business-machine-parts"), LOW, use("Low")).status == "incomplete"


@pytest.mark.parametrize(
    ("category", "limit"),
    [("Metal; Rubber", 2.1), ("wood to metal", 0.3), ("Rubber; Structural Glazing", 0.8), ("Metal; Jelly", None)],
)
def test_an_adhesives_choice_of_limit(category, limit):
    assert gist(one("daily-voc", booth(sector="adhesives", category=category), LOW, use("Low")))[2] == limit


@pytest.mark.parametrize(
    ("solids", "expected"), [(80, ("pass", 0.375, 0.4)), (60, ("fail", 0.5, 0.4)), (None, ("incomplete", None, 0.4))]
)
def test_daily_voc_solids(solids, expected):
    paper = line(sector="paper-film-foil", category="Other")
    assert gist(one("daily-voc-solids", paper, coating("Paint", 30, solids_wt_pct=solids), use("Paint"))) == expected


@pytest.mark.parametrize(
    ("device", "expected"),
    [
        ([oxidizer(40), CHARTS], ("pass", 40, 26.4)),
        ([oxidizer(26.4), CHARTS], ("pass", 26.4, 26.4)),
        ([oxidizer(26.3), CHARTS], ("fail", 26.3, 26.4)),
        ([oxidizer(40), CHARTS, logged("bypass", "2025-03-03T15:00", "2025-03-03T16:00")], ("fail", 0, 26.4)),
        ([oxidizer(40)], ("incomplete", None, 26.4)),
        ([CHARTS], ("incomplete", None, 26.4)),
    ],
    ids=["pass", "on-the-limit", "fail", "bypass", "gap", "no-test"],
)
def test_required_control(device, expected):
    """A limit of 3.68 is 7.36 lb/gal of solids, and High holds 10."""
    own = row(records.OwnLimit, rule="mo-5.330", sector="coil", limit=3.68, citation="Permit")
    coil = line(sector="coil", option="content-and-control", device="RTO")
    assert gist(one("required-control", coil, own, HIGH, use("High"), device)) == expected


def test_required_control_is_never_negative_and_gives_way_where_equation_4_fails():
    unit = booth(option="content-and-control", device="RTO")
    assert gist(one("required-control", unit, LOW, use("Low"), oxidizer(10), CHARTS)) == ("pass", 10, 0)
    glass = use("Low", sector="adhesives", category="Motor Vehicle Glass Bonding Primer")
    assert gist(one("daily-voc", unit, LOW, glass)) == ("pass", 3, 7.5)
    assert one("required-control", unit, THINNER, use("Thinner"), oxidizer(99), CHARTS).status == "incomplete"


@pytest.mark.parametrize(
    ("sector", "capture", "expected"),
    [
        ("cans", 95, ("pass", 95, 90)),
        ("cans", 90, ("pass", 90, 90)),
        ("cans", 89.9, ("fail", 89.9, 90)),
        ("adhesives", 85, ("pass", 85, 85)),
        ("adhesives", 84.9, ("fail", 84.9, 85)),
        ("", 99, ("incomplete", 99, None)),
        ("auto-assembly", 99, ("incomplete", 99, None)),
    ],
)
def test_control_efficiency(sector, capture, expected):
    unit = line(sector=sector, option="control", device="RTO")
    assert gist(one("control-efficiency", unit, HIGH, use("High"), oxidizer(capture), CHARTS)) == expected


@pytest.mark.parametrize(
    ("values", "content_rows", "equipment"),
    [
        ({"method": "conventional-spray"}, 1, ["fail"]),
        ({"method": "hand"}, 1, ["fail"]),
        ({"method": "hand", "sector": "adhesives", "category": "Rubber"}, 1, []),
        ({}, 1, ["incomplete"]),
        ({"sector": "coil"}, 1, []),
        ({"method": "hand", "date": "2012-02-29"}, 1, []),
        ({"method": "hand", "exemption": "Stencil"}, 0, ["fail"]),
        ({"method": "hand", "exemption": "touch up"}, 1, []),
        ({"method": "hand", "exemption": "aerosol"}, 0, []),
        ({"method": "hvlp", "exemption": "heparin"}, 1, []),
        ({"method": "hvlp", "exemption": "repair", "sector": "plastic-parts"}, 0, []),
    ],
)
def test_each_exemption_waives_one_thing(values, content_rows, equipment):
    results = judged("", booth(method=""), LOW, use("Low", **values), through=values.get("date", "2025-03-31"))
    assert sum(result.check == "daily-voc" for result in results) == content_rows
    assert [result.status for result in results if result.check == "equipment"] == equipment


@pytest.mark.parametrize(
    ("claim", "paint", "condition"),
    [
        (
            {"exemption": "military", "category": "Military Specification"},
            {},
            [row(records.Approval, subject="military", reference="Letter")],
        ),
        ({"exemption": "repair", "sector": "pleasure-craft", "category": "All Other"}, {"container_gal": 0.25}, []),
        ({"exemption": "small-container", "sector": "adhesives", "category": "Wood"}, {"container_gal": 0.125}, []),
        (
            {"exemption": "small-container", "sector": "adhesives", "category": "Contact Adhesive"},
            {"container_gal": 1},
            [],
        ),
    ],
)
def test_an_exemption_holds_only_with_its_condition(claim, paint, condition):
    unmet = one("daily-voc", SHOP, use("High", **claim))
    assert unmet.status == "fail" and "ordinary usage" in unmet.note
    assert judged("daily-voc", booth(), coating("High", 40, **paint), condition, use("High", **claim)) == []


def test_an_excluded_line_is_not_judged():
    excluded = row(records.Exclusion, line="Line", until="2025-03-03", citation="(1)(D)4")
    assert one("daily-voc", SHOP, excluded, use("High"), use("High", date="2025-03-04")).end.day == 4


@pytest.mark.parametrize(
    ("claim", "gallons", "expected"),
    [
        ({"exemption": "low-volume"}, 49.9, [("pass", 49.9, 50), ("pass", 49.9, 200)]),
        ({"exemption": "low-volume"}, 50, [("fail", 50, 50), ("pass", 50, 200)]),
        ({"exemption": "heparin"}, 100, [("pass", 100, 100)]),
        ({"exemption": "heparin"}, 100.1, [("fail", 100.1, 100)]),
        ({"method": "airbrush"}, 5, [("pass", 5, 5)]),
        ({"method": "airbrush"}, 5.1, [("fail", 5.1, 5)]),
        ({"method": "airbrush", "unit": "lb"}, 1, [("incomplete", None, 5)]),
    ],
)
def test_exemption_caps(claim, gallons, expected):
    plastics = booth(sector="plastic-parts", category="Metallic")
    results = judged(
        "exemption-cap", plastics, material("Paint"), use("Paint", gallons, **claim), records_start="2025-01-01"
    )
    assert [gist(result) for result in results] == expected
    assert [result.final for result in results] == [status == "fail" for status, _, _ in expected]


@pytest.mark.parametrize(
    ("extra", "expected"),
    [
        (use("Low", 999, purpose="cleaning"), ("below", 2.9985, 3)),
        (use("Low", 1000, exemption="stencil"), ("applies", 3, 3)),
        (use("Low", 2000, purpose="waste"), ("below", 1.5, 3)),
        (use("Unheard of"), ("incomplete", None, 3)),
    ],
)
def test_applicability(extra, expected):
    assert gist(one("applicability", SHOP, use("Low", 1000), extra)) == expected


@pytest.mark.parametrize(("released", "last"), [("2023-12-31", "below"), ("2016-01-01", "applies")])
def test_the_rule_applies_until_a_release_after_sixty_months(released, last):
    """January 2018 leaves the window in January 2019, so December 2023 is the sixtieth month below."""
    release = row(records.Approval, subject="release", from_date=released, reference="Letter")
    results = judged("applicability", SHOP, release, use("Low", 2000, date="2018-01-15"), through="2023-12-31")
    assert [result.status for result in results] == ["applies"] * 71 + [last]
    assert [result.final for result in results] == [False] * 11 + [True] * 61
    assert results[-1].working.figures[0].value == 60


@pytest.mark.parametrize(
    ("claim", "sheet", "holds"),
    [
        ("powder", {"voc_wt_pct": 5}, True),
        ("powder", {}, True),
        ("powder", {"voc_wt_pct": 5.1}, False),
        ("powder", {"voc_actual_lb_gal": 0.6, "density_lb_gal": 12}, True),
        ("powder", {"voc_actual_lb_gal": 0.7, "density_lb_gal": 12}, False),
        ("powder", {"voc_regulatory_lb_gal": 3}, False),
        ("aerosol", {"container_gal": 1}, True),
        ("aerosol", {}, True),
        ("aerosol", {"container_gal": 1.1}, False),
        ("aerosol", {"container_lb": 8, "density_lb_gal": 8}, True),
        ("aerosol", {"container_lb": 9, "density_lb_gal": 8}, False),
    ],
)
def test_a_claim_that_the_materials_own_figures_refute_is_not_met(claim, sheet, holds):
    things = (booth(method="conventional-spray"), material("It", kind="coating", **sheet), use("It", exemption=claim))
    found = {result.check: result for result in judged("", *things) if result.check != "applicability"}
    assert found.keys() == (set() if holds else {"daily-voc", "equipment"})
    assert holds or "counts as ordinary usage" in found["daily-voc"].note


def test_pools_that_share_a_limit_are_one_only_with_an_approval():
    """Two categories have 3.5 and the third 2.8. (4.0 + 2.0 x 3) / 4 = 2.5, or (10 + 7) / 5 with thinner."""
    paints = [
        coating("Over", 40),
        coating("Under", 20, category="Metallic"),
        coating("Plain", 20, category="General, One Component"),
    ]
    plant = (booth(), paints, use("Over"))
    approved = row(records.Approval, subject="averaging", line="Line", reference="Letter 9")
    for gallons, noted in ((3, True), (0.3, False)):
        failing = [one for one in judged("daily-voc", *plant, use("Under", gallons)) if one.status == "fail"]
        assert ["it would pass" in result.note for result in failing] == [noted]
    together = judged("daily-voc", *plant, use("Under", 3), use("Plain"), approved)
    assert sorted(map(gist, together)) == [("pass", 2, 2.8), ("pass", 2.5, 3.5)]
    assert gist(one("daily-voc", *plant, use("Under", 3), THINNER, use("Thinner"), approved)) == ("pass", 3.4, 3.5)
    assert one("daily-voc", *plant, approved).group == one("daily-voc", *plant).group


@pytest.mark.parametrize(
    ("gallons", "sure", "expected"),
    [(1999, 0, ("below", 2.9985, 3)), (2000, 0, ("incomplete", None, 3)), (10, 2000, ("applies", 3, 3))],
)
def test_a_regulatory_figure_is_a_ceiling_for_the_threshold(gallons, sure, expected):
    paints = (material("Paint", voc_regulatory_lb_gal=3), coating("Sure", 30))
    assert gist(one("applicability", booth(), *paints, use("Paint", gallons), use("Sure", sure))) == expected


def test_a_release_holds_from_the_end_of_sixty_months_to_its_own_end():
    """January 2018 leaves the window with that of January 2019, so the sixtieth month below is December 2023."""

    def released(*approvals):
        things = (booth(), coating("Paint", 30), use("Paint", 2000, date="2018-01-15"), *approvals)
        results = judged("applicability", *things, through="2024-04-30")
        return [result.end.month for result in results if result.status == "below"]

    def letter(subject="release", **dates):
        return row(records.Approval, subject=subject, reference="Letter", **dates)

    assert released(letter(from_date="2023-12-30")) == released(letter()) == []
    assert released(letter(from_date="2024-01-10", until="2024-03-30")) == [1, 2]
    assert released(letter(from_date="2024-02-10"), letter("rule-applies", from_date="2024-04-01")) == [2, 3]
    assert released(letter(from_date="2024-02-10"), letter("rule-applies")) == [2, 3, 4]
    assert released(letter(from_date="2024-01-10"), use("Paint", 2000, date="2024-03-01")) == [1, 2]
