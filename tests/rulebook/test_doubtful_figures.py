"""Figures that disagree, tests that did not pass, and which version of a material decides."""

from dataclasses import replace
from decimal import Decimal

import pytest

from rulebook import records
from rulebook.engine.results import Flag
from rulebook.figures import figures_on, unsettled_in
from rulebook.rules.permit.records import ContentLimit
from tests.rulebook.works import (
    CHARTS,
    DAY,
    THINNER,
    assemble,
    booth,
    coating,
    gist,
    ingredient,
    judged,
    line,
    material,
    mix,
    one,
    oxidizer,
    resin,
    row,
    use,
)

TOLUENE, BUTYL_ACETATE, STYRENE = "108-88-3", "123-86-4", "100-42-5"
# Each holds 3.0 lb/gal by its weights, and 4.0 by its other figure.
DOUBTFUL = {
    "actual": ([coating("Paint", 30, voc_actual_lb_gal=4)], 3, 4),
    "regulatory": ([coating("Paint", 30, voc_regulatory_lb_gal=4)], 3, 4),
    "unexplained": ([coating("Paint", 30, solids_wt_pct=60, exempt_vol_pct=0)], 30, 40),
    "voc-ingredients": (
        [coating("Paint", 30), ingredient("Paint", TOLUENE, 25), ingredient("Paint", BUTYL_ACETATE, 15)],
        30,
        40,
    ),
}


def total(window, limit=35):
    return [line(""), row(records.PermitLimit, name="Cap", measure="voc", window=window, limit=limit, unit="lb")]


def content(window):
    return [line(""), row(ContentLimit, name="Cap", measure="voc", per="net-gallon", window=window, limit=3.5)]


UNDER = [
    ("daily-voc", [booth()]),
    (
        "monthly-voc",
        [
            line(sector="auto-assembly", category="Deadener"),
            row(records.OwnLimit, rule="mo-5.330", category="Deadener", limit=3.5, citation="Permit"),
        ],
    ),
    ("coating-voc", [line("us-63-gg", category="Topcoat")]),
    *(
        ("average-voc", [line("us-63-gg", category="Topcoat", option="averaging", period=period)])
        for period in ("day", "month", "rolling-30-days")
    ),
    *(("permit", total(window)) for window in ("day", "shift", "month", "rolling-12-months", "calendar-year")),
    *(("permit-content", content(window)) for window in ("each-material", "month", "rolling-12-months")),
]


def choice(about, right, entered, other, name="Paint"):
    return row(records.FigureChoice, material=name, about=about, entered=entered, other=other, right=right)


@pytest.mark.parametrize(("check", "plant"), UNDER)
def test_a_pass_that_the_worse_figure_would_fail_waits_for_a_manager(check, plant):
    for about, (paint, entered, other) in DOUBTFUL.items():
        result = one(check, plant, paint, use("Paint", 10, shift="1"))
        assert (result.status, result.flags) == ("incomplete", {Flag.DISAGREEING, Flag.FAILS_AT_WORST}), about
        assert "Paint has figures that disagree" in result.note and "must record which" in result.note
        for right, status, voc in (("entered", "pass", 3), ("other", "fail", 4)):
            settled = one(check, plant, paint, choice(about, right, entered, other), use("Paint", 10, shift="1"))
            assert (*gist(settled)[:2], settled.flags) == (status, voc * (10 if check == "permit" else 1), set()), about


def test_a_disagreement_that_decides_nothing_is_only_noted():
    for voc, published, status in ((30, 3.4, "pass"), (30, 2, "pass"), (40, 3, "fail")):
        result = one("daily-voc", booth(), coating("Paint", voc, voc_actual_lb_gal=published), use("Paint"))
        assert (*gist(result), result.flags) == (status, voc / 10, 3.5, {Flag.DISAGREEING})
        assert f"{voc / 10:.2f} lb/gal, but its published actual VOC is {published:.2f}" in result.note


def test_the_worse_figure_is_averaged_like_any_other():
    """(4.0 x 10 + 3.0 x gallons) / (10 + gallons) is within 3.5 from 10 gallons on, and in a mix too."""
    paints = (DOUBTFUL["actual"][0], coating("Sure", 30), mix("Mix", {"Paint": 1, "Sure": 0.9}))
    for gallons, status in ((9, "incomplete"), (10, "pass")):
        assert one("daily-voc", booth(), *paints, use("Paint", 10), use("Sure", gallons)).status == status
        days = (use("Paint", 10), use("Sure", gallons, date="2025-02-03"))
        assert judged("permit-content", content("rolling-12-months"), *paints, *days)[-1].status == status
    assert one("daily-voc", booth(), *paints, use("Mix")).status == "incomplete"


@pytest.mark.parametrize(
    ("things", "disagree"),
    [
        ([coating("Paint", 30, voc_actual_lb_gal=3.05, voc_regulatory_lb_gal=2.95)], []),
        ([coating("Paint", 30, voc_actual_lb_gal=3.06)], [("actual", 3, 3.06)]),
        ([coating("Paint", 30, solids_wt_pct=68, exempt_vol_pct=0)], []),
        ([coating("Paint", 30, solids_wt_pct=60, water_wt_pct=7.9, exempt_vol_pct=0)], [("unexplained", 30, 32.1)]),
        ([coating("Paint", 30, solids_wt_pct=50), ingredient("Paint", "67-64-1", 15)], [("unexplained", 30, 35)]),
        ([coating("Paint", 30, solids_wt_pct=50, exempt_vol_pct=20)], []),
        ([coating("Paint", 30), ingredient("Paint", TOLUENE, 32)], []),
        ([coating("Paint", 30), ingredient("Paint", "13463-67-7", 40), ingredient("Paint", "101-68-8", 40)], []),
        ([coating("Paint", 30), ingredient("Paint", "75-09-2", 40)], []),
        ([coating("Paint", 30, source="test", from_date=DAY), ingredient("Paint", TOLUENE, 45)], []),
        ([coating("Paint", 30, source="test"), ingredient("Paint", TOLUENE, 45)], [("voc-ingredients", 30, 45)]),
        ([resin("Paint", 33), ingredient("Paint", STYRENE, 35), ingredient("Paint", TOLUENE, 5)], []),
        (
            [resin("Paint", 33), ingredient("Paint", STYRENE, 30), ingredient("Paint", "80-62-6", 6)],
            [("monomer-ingredients", 33, 36)],
        ),
    ],
)
def test_which_figures_disagree(things, disagree):
    found = unsettled_in(assemble(things)[0])
    assert [(each.about, float(each.entered), float(each.other)) for each in found] == disagree


def test_a_choice_is_about_two_figures_of_one_material():
    paint = DOUBTFUL["actual"][0]
    for made in (
        choice("actual", "entered", 3, 3.9),
        choice("actual", "entered", 2.9, 4),
        choice("regulatory", "entered", 3, 4),
        choice("actual", "entered", 3, 4, "Other"),
    ):
        assert one("daily-voc", booth(), paint, made, use("Paint")).status == "incomplete"


def test_a_manager_may_choose_the_lower_published_figure():
    paint = coating("Paint", 40, voc_actual_lb_gal=3)
    assert gist(one("daily-voc", booth(), paint, choice("actual", "other", 4, 3), use("Paint"))) == ("pass", 3, 3.5)


def test_a_higher_regulatory_figure_changes_no_total_whose_actual_figure_agrees():
    paint = coating("Paint", 30, voc_actual_lb_gal=3, voc_regulatory_lb_gal=4)
    assert one("permit", total("day"), paint, use("Paint", 10)).status == "pass"
    assert gist(one("daily-voc", booth(), paint, choice("regulatory", "other", 3, 4), use("Paint")))[:2] == ("fail", 4)


@pytest.mark.parametrize(("option", "check"), [("content", "monomer-average"), ("averaging", "monomer-emissions")])
def test_more_styrene_than_monomer(option, check):
    shop = (line("nc-0963", option=option, method="nonatomized"), resin("Resin", 33), ingredient("Resin", STYRENE, 45))
    assert one(check, *shop, use("Resin")).status == "incomplete"
    assert one(check, *shop, choice("monomer-ingredients", "other", 33, 45, "Resin"), use("Resin")).status == "fail"


def test_a_claim_that_only_the_worse_figure_refutes_is_incomplete():
    powder = (coating("Powder", 2, voc_actual_lb_gal=5), use("Powder", exemption="powder"))
    assert one("daily-voc", booth(), *powder).status == "incomplete"
    for gallons, status in ((1, "incomplete"), (3, "pass")):  # (5 + 3 x gallons) / (1 + gallons) against 3.5
        assert one("daily-voc", booth(), *powder, coating("Sure", 30), use("Sure", gallons)).status == status


def test_only_a_pass_that_needs_a_failed_test_is_incomplete():
    """10 gal hold 30 lb, or 1.5 lb after the device."""
    plant = (coating("Paint", 30), replace(oxidizer(95), passed=False), CHARTS, use("Paint", 10))
    for limit, status in ((1, "fail"), (29, "incomplete"), (30, "pass")):
        result = one("permit", line("", device="RTO"), total("month", limit)[1], *plant)
        assert (result.status, "marked as not passed" in result.note) == (status, status == "incomplete")
    assert one("control-efficiency", booth(option="control", device="RTO"), *plant).status == "incomplete"


def test_an_undated_laboratory_result_gives_way_only_to_a_later_one():
    versions = [coating("Paint", 20, from_date="2025-01-01"), coating("Paint", 35, source="inspection")]
    versions += [coating("Paint", 31, source="test"), coating("Paint", 25, from_date="2025-02-01")]
    versions += [
        coating("Paint", 28, source="test", from_date="2025-03-01"),
        coating("Paint", 22, from_date="2025-04-01"),
    ]
    days = ("2024-12-01", "2025-01-15", "2025-02-15", "2025-03-15", "2025-04-15")
    results = judged("daily-voc", booth(), versions, [use("Paint", date=day) for day in days], through=days[-1])
    assert [gist(result)[1] for result in results] == [3.5, 3.5, 3.5, 2.8, 2.2]


def test_an_undated_laboratory_result_of_a_mix_beats_its_dated_recipe():
    recipe = (coating("Base", 20), THINNER, mix("Mix", {"Base": 9, "Thinner": 1}, from_date="2025-01-01"))
    assert gist(one("daily-voc", booth(), *recipe, coating("Mix", 40, source="inspection"), use("Mix")))[1] == 4


@pytest.mark.parametrize(
    ("sheet", "kind"),
    [
        ({"voc_wt_pct": 100}, "thinner"),
        ({"voc_wt_pct": 60, "water_wt_pct": 39.5}, "thinner"),
        ({"voc_actual_lb_gal": 7, "density_lb_gal": 7}, "thinner"),
        ({"voc_wt_pct": 60, "solids_vol_pct": 0}, "thinner"),
        ({"water_wt_pct": 100}, "thinner"),
        ({"voc_wt_pct": 99}, "coating"),
        ({"voc_wt_pct": 99.8, "solids_wt_pct": 0.2}, "coating"),
        ({"voc_wt_pct": 100, "kind": "cleaner"}, "cleaner"),
    ],
)
def test_a_material_of_blank_kind_that_is_all_solvent_is_a_thinner(sheet, kind):
    plant, (entry,), _ = assemble(material("It", **sheet), use("It"))
    assert figures_on(plant, "It", entry.date).kind == kind


def test_voc_follows_from_the_regulatory_figure_where_the_net_gallons_are_known():
    """8.33 lb/gal at 25% water leaves 0.75 gal, less 0.15 exempt: 0.6 x 3.0 = 1.8 lb in each gallon."""
    paint = material("Paint", density_lb_gal=8.33, water_wt_pct=25, exempt_vol_pct=15, voc_regulatory_lb_gal=3)
    result = one("permit", total("day"), paint, use("Paint", 10))
    assert (result.value, result.flags) == (Decimal(18), set())


@pytest.mark.parametrize(
    "sheet", [{"voc_wt_pct": 20}, {"density_lb_gal": 10}, {"voc_wt_pct": 20, "voc_actual_lb_gal": 2}]
)
def test_ingredients_are_weighed_against_a_content_that_is_only_published(sheet):
    """A fifth of its weight is said to be VOC, at 2.0 lb/gal. So 35% would be 3.5 lb/gal."""
    paint = material("Paint", voc_regulatory_lb_gal=2, **sheet)
    for percent, status in ((35, "pass"), (36, "incomplete")):
        result = one("daily-voc", booth(), paint, ingredient("Paint", TOLUENE, percent), use("Paint"))
        assert (*gist(result)[:2], Flag.DISAGREEING in result.flags) == (status, 2, True)


def test_a_gel_coat_entered_as_paint_has_no_known_monomer():
    cap = row(ContentLimit, name="Cap", measure="monomer", per="pound", window="day", limit=30)
    for category, status in (("White gelcoat", "incomplete"), ("Primer", "pass")):
        paint = coating("Paint", 42, kind="coating", category=category)
        assert one("permit-content", line(""), cap, paint, use("Paint")).status == status
