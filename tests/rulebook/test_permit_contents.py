"""The permit's content limits, and its attested conditions."""

import pytest

from rulebook import catalog, records
from rulebook.rules.permit.records import Attestation, ContentLimit, Production, TextCondition
from tests.rulebook.works import (
    ACETONE,
    CHARTS,
    DAY,
    THINNER,
    WATER,
    assemble,
    coating,
    gist,
    ingredient,
    judged,
    line,
    material,
    one,
    oxidizer,
    resin,
    row,
    use,
)

CHECK = "permit-content"
PRIME = coating("Prime", 30, category="Prime", solids_vol_pct=50)  # 3 lb of VOC a gallon
CLEAR = coating("Clear", 40, category="Clear", solids_vol_pct=40)  # 4 lb
WASH = coating("Wash", 100, kind="cleaner", density_lb_gal=6)
SHOP = [line(""), PRIME, CLEAR, THINNER, WATER, ACETONE, WASH]


def limit(amount=3.5, window="day", **values):
    usual = {"name": values.get("category", "Limit"), "measure": "voc", "per": "net-gallon"}
    return row(ContentLimit, limit=amount, window=window, **usual | values)


BY_CATEGORY = [limit(category="Prime"), limit(4.5, category="Clear")]


def verdicts(*things, **options):
    return {result.group: gist(result)[:2] for result in judged(CHECK, *things, **options)}


@pytest.mark.parametrize(
    ("per", "value", "unit"),
    [
        ("gallon", 2, "lb/gal"),
        ("gallon-less-water", 2.5, "lb/gal"),
        ("net-gallon", 3, "lb/gal"),
        ("gallon-of-solids", 6, "lb/gal solids"),
        ("pound-of-solids", 0.428571, "lb/lb solids"),
        ("pound", 21.704529, "%"),  # 30 of 100 + 25.02 + 13.2 lb
        ("unit", 1.5, "lb/unit"),
    ],
)
def test_each_per(per, value, unit):
    uses = [use("Prime", 10), use("Water", 3), use("Acetone", 2), use("Wash", 9), use("Prime", 4, purpose="waste")]
    result = one(CHECK, SHOP, uses, row(Production, date=DAY, line="Line", units=20), limit(0.25, per=per))
    assert (gist(result), result.unit) == (("fail", value, 0.25), unit)
    assert float(result.excess_lb) == pytest.approx(30 * (1 - 0.25 / value), rel=1e-5)


@pytest.mark.parametrize(
    ("measure", "value"), [("monomer", 38), ("100-42-5", 33), ("hap", 38), ("100-42-5 + 80-62-6", 38)]
)
def test_a_resin_is_judged_on_what_it_holds_and_not_on_what_it_emits(measure, value):
    gel = [
        resin("Gel", 38, emission_factor_lb_ton=80),
        ingredient("Gel", "100-42-5", 33),
        ingredient("Gel", "80-62-6", 5),
    ]
    assert (
        one(CHECK, line(""), gel, use("Gel", 3), limit(37, "each-material", per="pound", measure=measure)).value
        == value
    )


def test_a_percentage_needs_no_density():
    gel = resin("Gel", 38, density_lb_gal=None)
    result = one(CHECK, line(""), gel, use("Gel", 3), limit(37, "each-material", per="pound", measure="monomer"))
    assert gist(result) == ("fail", 38, 37)


def transfer(name, percent, **values):
    return row(records.Transfer, line="Line", material=name, transfer_pct=percent, **values)


def test_applied_solids_take_the_days_transfer_efficiency():
    per = limit(12, per="gallon-of-applied-solids")
    efficiencies = [transfer("Prime", 60), transfer("Prime", 90, from_date="2025-03-04")]
    assert gist(one(CHECK, SHOP, efficiencies, use("Prime", 10), use("Thinner"), per)) == (
        "fail",
        12.333333,
        12,
    )  # 37 / 3
    result = one(CHECK, SHOP, use("Prime", 10), per)
    assert (result.status, result.note) == ("incomplete", "Prime: enter its transfer efficiency on Line.")


def test_a_hardener_is_applied_as_well_as_its_coating():
    hardener = coating("Hardener", 20, kind="hardener", solids_vol_pct=80)
    uses = [use("Prime", 4), use("Hardener")]
    assert one(CHECK, SHOP, hardener, transfer("Prime", 50), uses, limit(per="gallon-of-applied-solids")).value == 10


@pytest.mark.parametrize(
    ("flags", "value"),
    [
        ({}, 3),
        ({"with_cleaning": True}, 4.2),
        ({"waste_credit": True}, 2.4),
        ({"after_control": True}, 0.6),
        ({"after_control": True, "with_cleaning": True}, 1.8),
        ({"after_control": True, "waste_credit": True}, 0.48),
    ],
)
@pytest.mark.parametrize("window", ["day", "month", "rolling-12-months"])
def test_cleaning_control_and_waste_change_the_pounds_and_never_the_gallons(window, flags, value):
    plant = [line("", device="RTO"), SHOP[1:], oxidizer(80), CHARTS]
    uses = [use("Prime", 10), use("Wash", 2), use("Prime", 2, purpose="waste")]
    assert gist(one(CHECK, *plant, uses, limit(window=window, **flags)))[1] == value


@pytest.mark.parametrize("uses", [[use("Wash")], [use("Prime", purpose="waste")], [use("Water"), use("Acetone")]])
def test_a_period_with_no_coating_has_no_row(uses):
    assert judged(CHECK, SHOP, uses, limit(with_cleaning=True, waste_credit=True), limit(window="each-material")) == []


@pytest.mark.parametrize(
    ("uses", "expected"),
    [
        ([use("Prime", 9), use("Thinner")], {"Limit: Prime": ("pass", 3.4)}),
        ([use("Prime", 9), use("Clear")], {"Limit: Prime": ("pass", 3), "Limit: Clear": ("fail", 4)}),
        (
            [use("Prime", 3, batch="A"), use("Thinner", batch="a"), use("Prime", 50, batch="B")],
            {"Limit: Prime, batch A": ("fail", 4), "Limit: Prime, batch B": ("pass", 3)},
        ),
        (
            [use("Prime", batch="A"), use("Prime", batch="B"), use("Thinner")],
            {"Limit: Prime, batch A": ("incomplete", None), "Limit: Prime, batch B": ("incomplete", None)},
        ),
        ([use("Prime"), use("Clear"), use("Water")], {"Limit: Prime": ("pass", 3), "Limit: Clear": ("fail", 4)}),
        ([use("Thinner")], {"Limit: Thinner": ("incomplete", None)}),
    ],
)
def test_each_coating_and_batch_is_judged_by_itself(uses, expected):
    results = judged(CHECK, SHOP, uses, limit(window="each-material"))
    assert {result.group: gist(result)[:2] for result in results} == expected
    assert {result.line for result in results} == {"Line"}


@pytest.mark.parametrize(
    ("prime", "thinner", "expected"),
    [
        ({"batch": "A"}, {"batch": "A", "category": "Clear"}, {"Prime": ("fail", 4), "Clear": ("pass", 4)}),
        ({}, {"category": "clear"}, {"Prime": ("pass", 3), "Clear": ("fail", 4.75)}),
        ({}, {}, {"Prime": ("incomplete", None), "Clear": ("incomplete", None)}),
    ],
)
def test_a_thinner_joins_its_batch_and_else_its_own_category(prime, thinner, expected):
    uses = [use("Prime", 3, **prime), use("Clear", 3), use("Thinner", **thinner)]
    assert verdicts(SHOP, uses, BY_CATEGORY) == expected


def test_a_thinner_takes_the_lines_category_only_if_no_coating_was_used():
    plant = [line("", category="Clear"), SHOP[1:], BY_CATEGORY]
    assert verdicts(*plant, use("Prime", 3), use("Thinner")) == {"Prime": ("fail", 4)}
    assert verdicts(*plant, use("Thinner")) == {"Clear": ("fail", 7)}


@pytest.mark.parametrize("window", ["day", "month", "rolling-12-months"])
@pytest.mark.parametrize("category", ["", "Base"])
def test_a_blank_or_unmatched_category_leaves_every_category_of_the_line_incomplete(window, category):
    limits = [limit(window=window, category="Prime"), limit(window=window, category="Clear"), limit(9, window)]
    base = [coating("Base", 50, category=category), use("Base"), use("Prime")]
    assert verdicts(SHOP, base, limits) == {
        "Prime": ("incomplete", None),
        "Clear": ("incomplete", None),
        "Limit": ("pass", 4),
    }


def test_limits_of_one_name_are_told_apart_by_their_category():
    limits = [limit(name="VOC", category=category) for category in ("Prime", "Clear")]
    assert verdicts(SHOP, use("Prime"), use("Clear"), limits) == {
        "VOC (Prime)": ("pass", 3),
        "VOC (Clear)": ("fail", 4),
    }


def test_a_category_with_a_blank_limit_is_known_to_have_none():
    base = [coating("Base", 50, category="Base"), use("Base"), use("Prime")]
    assert verdicts(SHOP, base, BY_CATEGORY, limit(None, category="Base")) == {"Prime": ("pass", 3)}
    for elsewhere in ({"lines": "Other"}, {"from_date": "2025-03-04", "window": "month"}):
        assert verdicts(SHOP, base, BY_CATEGORY, limit(None, category="Base", **elsewhere))["Prime"][0] == "incomplete"


def test_parts_are_counted_over_the_whole_window_and_needed_for_each_day_with_usage():
    made = [row(Production, date=date, line="Line", units=units) for date, units in ((DAY, 10), ("2025-03-04", 5))]
    per_part = limit(2, "month", per="unit")
    assert gist(one(CHECK, SHOP, made, use("Prime", 10), per_part)) == ("pass", 2, 2)
    result = one(CHECK, SHOP, made, use("Prime", 10), use("Prime", date="2025-03-05"), per_part)
    assert (result.status, "2025-03-05" in result.note) == ("incomplete", True)


@pytest.mark.parametrize(("window", "final"), [("month", True), ("rolling-12-months", False)])
def test_an_average_is_final_only_when_its_window_is_whole(window, final):
    assert one(CHECK, SHOP, use("Clear"), limit(window=window)).final is final
    assert one(CHECK, SHOP, use("Clear"), limit(window=window), through="2025-03-10").final is False


@pytest.mark.parametrize(("extra", "expected"), [([], ("pass", 3.2)), ([use("Wash")], ("incomplete", None))])
def test_a_regulatory_figure_alone_decides_only_where_the_weights_cannot_matter(extra, expected):
    published = [material("Published", voc_regulatory_lb_gal=3.2), use("Published"), use("Prime")]
    assert gist(one(CHECK, SHOP, published, extra, limit(with_cleaning=True)))[:2] == expected


@pytest.mark.parametrize(("window", "flagged"), [("day", ["Line"]), ("each-material", []), ("month", [])])
def test_a_month_lumped_on_one_day_is_flagged_under_a_daily_average(window, flagged):
    plant, uses, _ = assemble(SHOP, use("Prime"), limit(window=window))
    assert catalog.lumped_lines(plant, uses[0].date, {"Line": [uses[0].date]}) == flagged


def test_an_exclusion_takes_nothing_out_of_a_permit_condition():
    excluded = row(records.Exclusion, citation="(1)(D)")
    assert one(CHECK, line(), CLEAR, excluded, use("Clear", exemption="aerosol"), limit()).status == "fail"


def test_raising_a_content_limit_does_not_erase_an_exceedance():
    versions = [limit(window="month"), limit(5, "month", from_date="2025-03-20")]
    results = judged(CHECK, SHOP, use("Clear"), use("Prime", 9, date="2025-03-25"), versions)
    assert [(result.end.day, *gist(result)) for result in results] == [(19, "fail", 4, 3.5), (31, "pass", 3.1, 5)]


@pytest.mark.parametrize(
    ("outcome", "through", "expected"),
    [
        (None, "2025-12-31", [("incomplete", True)]),
        (None, "2025-11-30", []),
        ("met", "2025-12-31", [("pass", True)]),
        ("met", "2025-11-30", [("pass", False)]),
        ("not-met", "2025-11-30", [("fail", True)]),
    ],
)
def test_a_text_condition_needs_a_persons_word_for_each_year(outcome, through, expected):
    word = row(Attestation, condition="odor", year=2025, outcome=outcome, attested_by="Manager", date="2025-11-01")
    things = [row(TextCondition, name="Odor", from_date="2025-02-01"), [word] if outcome else []]
    results = judged("attestation", *things, through=through, records_start="2024-06-01")
    assert [(result.status, result.final) for result in results] == expected
