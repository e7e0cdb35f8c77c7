"""Versions, empty months, opening totals, upper bounds, waste, and the hourly, shift and material limits."""

import datetime as dt

import pytest

from rulebook import records
from rulebook.engine.judge import trace_day
from rulebook.engine.results import Flag
from rulebook.rules.permit.emissions import ALL_HAP, EACH_HAP, VOC, emission_parts, emitted_pool
from rulebook.rules.permit.reconciliation import StockCount
from rulebook.rules.permit.records import Production
from tests.rulebook.test_permit import limit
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
    mix,
    one,
    oxidizer,
    row,
    use,
)

PAINT = coating("Paint", 30)  # 3 lb of VOC a gallon
SHOP = [line(""), line("", "Other"), PAINT]
CONTROLLED = [line("", device="RTO"), line("", "Other"), PAINT, oxidizer(80), CHARTS]
LONG = ["month", "rolling-12-months", "calendar-year"]
EVERY_WINDOW = ["hour", "shift", "day", *LONG]
ONE_HOUR = [row(Production, date=DAY, line=name, hours=1) for name in ("Line", "Other")]


def ends(results):
    return [(result.end.isoformat(), *gist(result)) for result in results]


def opening(month, amount=1, **values):
    return row(records.OpeningTotal, month=f"{month}-01", amount=amount, **{"measure": "voc", "unit": "lb"} | values)


def eleven_months(**values):
    return [opening(month, **values) for month in (*(f"2024-{n:02}" for n in range(4, 13)), "2025-01", "2025-02")]


def last(*things, **options):
    return judged("permit", *things, **options)[-1]


@pytest.mark.parametrize("window", LONG)
def test_raising_a_limit_does_not_erase_an_exceedance(window):
    versions = [limit(amount=20, window=window), limit(amount=500, window=window, from_date="2025-03-20")]
    uses = [use("Paint", 10), use("Paint", 5, date="2025-03-25")]
    first, second = judged("permit", SHOP, uses, versions)
    assert (first.end, first.final, gist(first), first.excess_lb) == (dt.date(2025, 3, 19), True, ("fail", 30, 20), 10)
    assert (gist(second), second.group) == (("pass", 45, 500), first.group)


@pytest.mark.parametrize("window", LONG)
def test_a_limit_that_has_ended_is_not_failed_by_later_usage(window):
    uses = [use("Paint", 5), use("Paint", 50, date="2025-03-25")]
    assert gist(one("permit", SHOP, uses, limit(amount=20, window=window, until="2025-03-10"))) == ("pass", 15, 20)


def test_a_version_that_begins_months_later_changes_nothing_of_one_that_has_ended():
    uses = [use("Paint", 5), use("Paint", 50, date="2025-03-25")]
    rolling = {"amount": 20, "window": "rolling-12-months"}
    versions = [limit(**rolling, until="2025-03-10"), limit(**rolling, from_date="2025-06-01")]
    results = judged("permit", SHOP, uses, versions, through="2025-06-30")
    assert ends(results) == [("2025-03-31", "pass", 15, 20), ("2025-06-30", "fail", 165, 20)]


def test_the_standing_limit_comes_back_after_a_temporary_one():
    versions = [limit(amount=20), limit(amount=90, from_date="2025-03-02", until="2025-03-10")]
    assert ends(judged("permit", SHOP, use("Paint", 10), versions)) == [
        ("2025-03-10", "pass", 30, 90),
        ("2025-03-31", "fail", 30, 20),
    ]


@pytest.mark.parametrize(
    "other", [{"lines": "Other"}, {"measure": "hap"}, {"window": "calendar-year"}, {"materials": "Thinner"}]
)
def test_a_later_limit_of_the_same_name_on_something_else_replaces_nothing(other):
    later = limit(amount=900, from_date="2025-03-01", **other)
    results = judged("permit", SHOP, use("Paint", 10), use("Paint", line="Other"), limit(amount=20), later)
    assert [gist(result) for result in results if result.group == "Cap"] == [("fail", 33, 20)]


def test_of_two_versions_that_begin_together_the_stricter_holds():
    both = [limit(amount=20, lines="Line; Other"), limit(amount=90, lines="other;line")]
    assert gist(one("permit", SHOP, use("Paint", 10), both)) == ("fail", 30, 20)


@pytest.mark.parametrize("window", LONG[1:])
@pytest.mark.parametrize(
    ("february", "amount", "status"),
    [
        ([], 100, "incomplete"),
        ([], 5, "fail"),
        ([use("Paint", 0, date="2025-02-10")], 100, "pass"),
        ([use("Paint", date="2025-02-10", line="Other")], 100, "pass"),
        ([opening("2025-02", measure="hap")], 100, "pass"),
    ],
)
def test_a_month_with_nothing_on_record_holds_a_pass_back(window, february, amount, status):
    uses = [use("Paint", date="2025-01-06"), use("Paint")]
    result = last(SHOP, uses, february, limit(amount=amount, window=window, lines="Line"), records_start="2025-01-01")
    assert (result.status, "February 2025" in result.note) == (status, status == "incomplete")


def test_a_month_that_is_still_running_or_began_before_the_records_is_not_empty():
    cap = limit(window="calendar-year")
    assert (
        last(SHOP, use("Paint", date="2025-02-03"), cap, through="2025-03-20", records_start="2025-01-15").status
        == "pass"
    )


ROLLING = limit(amount=12, window="rolling-12-months", lines="Line")


@pytest.mark.parametrize("since", ["2025-03-01", "2026-06-01"])
def test_a_line_added_later_does_not_void_the_facilitys_opening_totals(since):
    result = last(line(""), line("", "Other", from_date=since), PAINT, use("Paint"), eleven_months(), ROLLING)
    assert (gist(result), result.final) == (("fail", 14, 12), True)


def test_lines_set_up_from_the_first_day_of_the_records_take_the_opening_totals():
    assert gist(last(line("", from_date="2025-03-01"), PAINT, use("Paint"), eleven_months(), ROLLING)) == (
        "fail",
        14,
        12,
    )


@pytest.mark.parametrize(
    ("cap", "why"),
    [
        (ROLLING, "holds Other too"),
        (limit(window="rolling-12-months", materials="Paint"), "which materials"),
        (limit("voc + 67-64-1", window="rolling-12-months"), "totals of 67-64-1"),
    ],
)
def test_an_opening_total_that_cannot_serve_is_a_final_incomplete_that_says_why(cap, why):
    result = last(SHOP, use("Paint"), eleven_months(), cap)
    assert (result.status, result.final, why in result.note) == ("incomplete", True, True)


def test_a_lines_own_opening_totals_serve_where_the_facilitys_cannot():
    result = last(SHOP, use("Paint"), eleven_months(amount=50), eleven_months(line="Line"), ROLLING)
    assert (gist(result), result.final) == (("fail", 14, 12), True)


def test_opening_totals_of_each_term_serve_a_sum():
    totals = eleven_months() + eleven_months(amount=2, measure="67-64-1")
    result = last(SHOP, use("Paint"), totals, limit("voc + 67-64-1", window="rolling-12-months"))
    assert (gist(result), result.final) == (("pass", 36, 100), True)


BOUND = material("Bound", density_lb_gal=10, voc_regulatory_lb_gal=2.8)


@pytest.mark.parametrize("window", EVERY_WINDOW)
@pytest.mark.parametrize(
    ("amount", "expected"), [(58, ("pass", 58, 58)), (57, ("incomplete", None, 57)), (29, ("fail", 30, 29))]
)
def test_the_regulatory_figure_can_show_a_pass_but_never_a_fail(window, amount, expected):
    uses = [use("Paint", 10, shift="1"), use("Bound", 10, shift="1")]
    result = one("permit", SHOP, BOUND, uses, ONE_HOUR, limit(amount=amount, window=window))
    assert (gist(result), Flag.UPPER_BOUND in result.flags) == (expected, expected[0] == "pass")


def test_in_a_mix_only_the_component_with_no_actual_figure_is_bounded():
    things = [SHOP, BOUND, THINNER, mix("Mix", {"Bound": 4, "Thinner": 1}), use("Mix", 5)]
    assert gist(one("permit", *things, limit())) == ("pass", 18.2, 100)  # 4 x 2.8 + 7
    assert gist(one("permit", *things, limit(amount=6))) == ("fail", 7, 6)


@pytest.mark.parametrize("window", EVERY_WINDOW)
@pytest.mark.parametrize("logged_on", ["Line", "Other"])
def test_waste_saves_only_what_would_have_escaped_wherever_it_is_logged(window, logged_on):
    uses = [use("Paint", 100, shift="1"), use("Paint", 10, line=logged_on, purpose="waste", shift="1")]
    result = one("permit", CONTROLLED, uses, ONE_HOUR, limit(amount=50, window=window, waste_credit=True))
    assert gist(result) == ("fail", 54, 50)  # (300 - 30) x 0.2


def test_waste_takes_the_smallest_share_of_its_own_materials_uses_that_month():
    things = [CONTROLLED, THINNER, use("Paint", 100), use("Thinner", 10, line="Other"), limit(waste_credit=True)]
    later = {"date": "2025-03-28", "purpose": "waste"}
    assert one("permit", *things, use("Thinner", 2, **later)).value == 116  # 60 + 70 - 14: none of it was controlled
    assert one("permit", *things, coating("Spent", 50), use("Spent", 2, **later)).value == 128  # 130 - 10 x 0.2


def test_waste_of_a_day_with_no_use_takes_its_months_share():
    uses = [use("Paint", 10, line="Other"), use("Paint", 5, purpose="waste"), use("Paint", date="2025-03-20")]
    results = judged("permit", CONTROLLED, uses, limit(window="day", waste_credit=True))
    assert [gist(result)[1] for result in results] == [27, 0.6]  # 30 - 15 x 0.2


@pytest.mark.parametrize("window", EVERY_WINDOW)
@pytest.mark.parametrize("spent", [material("Spent", kind="cleaner"), material("Spent", voc_regulatory_lb_gal=2)])
def test_waste_of_unknown_content_could_cure_an_exceedance(window, spent):
    uses = [use("Paint", 50, shift="1"), use("Spent", 55, purpose="waste", shift="1")]
    assert one("permit", SHOP, spent, uses, ONE_HOUR, limit(window=window, waste_credit=True)).status == "incomplete"
    assert one("permit", SHOP, spent, uses, ONE_HOUR, limit(window=window)).status == "fail"


@pytest.mark.parametrize(
    ("numbers", "group"),
    [
        (("112-34-5", "2807-30-9"), "Cap: Glycol ethers"),
        (("1330-20-7", "95-47-6"), "(1330-20-7)"),
        (("95-48-7", "106-44-5"), "(1319-77-3)"),
    ],
)
def test_a_class_of_compounds_adds_up_as_one_hap(numbers, group):
    listed = [ingredient("Paint", cas, 10) for cas in numbers]
    totals = [opening("2025-03", measure=cas) for cas in numbers]
    result = one("permit", SHOP, listed, totals, use("Paint", 10), limit("single-hap", amount=15))
    assert (gist(result), result.group.endswith(group)) == (("fail", 22, 15), True)


@pytest.mark.parametrize(
    ("measure", "value"),
    [("gallons-less-water", 12), ("pounds", 154.9), ("voc + 67-64-1", 43.2), ("hap + 67-64-1", 13.2)],
)
def test_the_further_measures(measure, value):
    uses = [use("Paint", 10), use("Water", 5), use("Acetone", 2)]
    result = one("permit", SHOP, WATER, ACETONE, ingredient("Acetone", "67-64-1", 100), uses, limit(measure, 900))
    assert gist(result) == ("pass", value, 900)


def test_an_exempt_solvent_that_is_not_named_is_never_guessed():
    result = one("permit", SHOP, ACETONE, use("Paint"), use("Acetone"), limit("voc + 67-64-1"))
    assert (result.status, result.note) == ("incomplete", "Acetone: enter its ingredients.")


@pytest.mark.parametrize(
    ("hours", "amount", "expected"),
    [
        (2, 9, ("pass", 9, 9)),
        (None, 9, ("incomplete", None, 9)),
        (0, 9, ("incomplete", None, 9)),
        (None, 5, ("fail", 6, 5)),
    ],
)
def test_an_hourly_limit_adds_each_lines_own_rate(hours, amount, expected):
    ran = [row(Production, date=DAY, line="Line", hours=5), row(Production, date=DAY, line="Other", hours=hours)]
    result = one(
        "permit", SHOP, ran, use("Paint", 10), use("Paint", 2, line="Other"), limit(amount=amount, window="hour")
    )
    assert (gist(result), result.unit, "cannot show a peak" in result.note) == (expected, "lb/hr", True)
    assert result.excess_lb == (5 if result.status == "fail" else None)  # 1 lb an hour for 5 hours


@pytest.mark.parametrize(
    ("shifts", "amount", "expected"),
    [
        (("A", "a ", "B"), 10, [("fail", 15, 10), ("pass", 3, 10)]),
        (("A", "B", ""), 18, [("pass", 18, 18)]),
        (("A", "B", ""), 8, [("fail", 9, 8)]),
        (("A", "B", ""), 10, [("incomplete", None, 10)]),
        (("", "", ""), 10, [("incomplete", None, 10)]),
    ],
)
def test_an_entry_with_no_shift_makes_one_row_of_the_day(shifts, amount, expected):
    uses = [use("Paint", gallons, shift=shift) for gallons, shift in zip((2, 3, 1), shifts, strict=True)]
    assert [gist(result) for result in judged("permit", SHOP, uses, limit(amount=amount, window="shift"))] == expected


@pytest.mark.parametrize(
    ("named", "measure", "value"),
    [
        ("Thinner", "gallons", 4),  # 1 alone, 2 in the mix and 1 in the mix within a mix
        ("Thinner", "voc", 28),
        ("Thinner", "pounds", 28),
        ("Mix", "gallons", 15),
        ("Mix; Thinner", "gallons", 16),
    ],
)
def test_a_capped_material_counts_inside_a_mix(named, measure, value):
    mixes = mix("Mix", {"Paint": 4, "Thinner": 1}) + mix("Outer", {"Mix": 1, "Paint": 1})
    uses = [use("Thinner"), use("Mix", 94, "lb"), use("Outer", 10), use("Paint", 7)]  # a gallon of Mix weighs 9.4 lb
    assert gist(one("permit", SHOP, THINNER, mixes, uses, limit(measure, materials=named))) == ("pass", value, 100)


def test_a_mix_with_no_recipe_for_the_day_could_hold_the_capped_material():
    later = mix("Mix", {"Paint": 1}, from_date="2025-06-01")
    assert one("permit", SHOP, later, use("Mix"), limit("gallons", materials="Paint")).status == "incomplete"


def test_a_cap_on_gallons_that_names_a_cleaner_counts_it():
    wash = [coating("Wash", 70, kind="cleaner"), use("Wash", 8)]
    assert gist(one("permit", SHOP, wash, limit("gallons", 5, materials="Wash"))) == ("fail", 8, 5)


@pytest.mark.parametrize("window", LONG)
@pytest.mark.parametrize(
    ("values", "status", "told"),
    [
        ({"amount": 89}, "incomplete", True),
        ({"amount": 90}, "pass", False),
        ({"amount": 89, "lines": "Line"}, "pass", True),
        ({"amount": 89, "lines": "Line; Other"}, "incomplete", True),
        ({"amount": 29}, "fail", False),
    ],
)
def test_unlogged_use_against_a_cap(window, values, status, told):
    counts = [
        row(StockCount, date=date, material="Paint", amount=gallons, unit="gal")
        for date, gallons in (("2025-03-01", 50), ("2025-03-31", 20))
    ]  # 30 gallons went, which hold 90 lb, and 10 were logged
    result = one("permit", SHOP, counts, use("Paint", 10), limit(window=window, **values))
    assert (result.status, "20.0 gal of Paint" in result.note) == (status, told)


def gone(name, gallons):
    return [
        row(StockCount, date=date, material=name, amount=amount, unit="gal")
        for date, amount in (("2025-03-01", gallons), ("2025-03-31", 0))
    ]


@pytest.mark.parametrize("window", LONG)
def test_a_material_that_was_never_logged_still_meets_its_cap(window):
    wash = [coating("Wash", 100, kind="cleaner"), ingredient("Wash", "108-88-3", 100), *gone("Wash", 20)]  # 200 lb
    shop = [*SHOP, ingredient("Paint", "1330-20-7", 10), use("Paint", 10), *wash]

    def statuses(*cap, **values):
        return {each.group: each.status for each in judged("permit", shop, limit(*cap, window, **values))}

    xylenes = {"Cap: Xylenes (1330-20-7)": "pass"}
    assert statuses("single-hap", 199) == xylenes | {"Cap: Toluene (108-88-3)": "incomplete"}
    assert statuses("single-hap", 200) == xylenes
    assert statuses("gallons", 19, materials="Wash") == {"Cap": "incomplete"}
    assert statuses("gallons", 20, materials="Wash") == {}


@pytest.mark.parametrize("window", EVERY_WINDOW)
def test_a_total_that_must_be_less_than_its_limit_fails_at_it(window):
    def status(amount, **values):
        cap = limit(amount=amount, window=window, **values)
        return one("permit", SHOP, use("Paint", 10, shift="1"), ONE_HOUR, cap).status

    assert (status(30), status(30, less_than=True), status(30.001, less_than=True)) == ("pass", "fail", "pass")


def test_unlogged_use_that_reaches_a_less_than_limit_leaves_it_incomplete():
    assert (
        one("permit", SHOP, gone("Paint", 30), use("Paint", 10), limit(amount=90, less_than=True)).status
        == "incomplete"
    )


@pytest.mark.parametrize("window", ["rolling-12-months", "calendar-year"])
def test_waste_from_before_the_windows_first_use_takes_that_uses_share(window):
    uses = [use("Paint", 10, date="2025-01-05", purpose="waste"), use("Paint", 100)]
    result = last(CONTROLLED, uses, limit(amount=50, window=window, waste_credit=True))
    assert gist(result) == ("fail", 54, 50)  # (300 - 30) x 0.2


@pytest.mark.parametrize("window", ["hour", "shift", "day"])
def test_a_months_usage_on_one_day_does_not_fail_that_day(window):
    shop = [*SHOP, *ONE_HOUR, use("Paint", 100, covers="month", shift="1"), limit(amount=20, window=window)]
    assert gist(one("permit", shop)) == ("incomplete", None, 20)
    assert gist(one("permit", shop, use("Paint", 10, shift="1"))) == ("fail", 30, 20)


def test_emissions_need_no_limit():
    uses = [use("Paint", 10), use("Paint", 1, purpose="cleaning"), use("Paint", 5, purpose="waste")]
    plant, entries, monitor = assemble(CONTROLLED, ingredient("Paint", "108-88-3", 10), uses)
    shares = trace_day(plant, dt.date.fromisoformat(DAY), entries, monitor, also=emission_parts)
    pools = (emitted_pool(VOC), emitted_pool(ALL_HAP), emitted_pool(EACH_HAP, "108-88-3"))
    assert [sum(each.numerator * each.factor for each in shares if each.pool == pool) for pool in pools] == [9, 3, 3]
