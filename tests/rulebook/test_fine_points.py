"""Edges of the rules that a slip of one character would get wrong."""

import datetime as dt
import re
from decimal import Decimal

import pytest

from rulebook import records
from rulebook.chemistry import chemicals
from rulebook.engine import monitoring
from rulebook.engine.judge import edition
from rulebook.engine.monitoring.events import device_events
from rulebook.engine.monitoring.monitor import with_values
from rulebook.engine.monitoring.served import producing_lines, regime_under
from rulebook.engine.monitoring.thresholds import citation_of
from rulebook.figures import figures_on
from rulebook.rules.permit import method_24
from rulebook.rules.permit.deadlines import Completion, Obligation, timetable
from rulebook.rules.permit.reconciliation import StockCount
from rulebook.rules.permit.records import ContentLimit, Production, TextCondition
from rulebook.rules.permit.versions import limits_of
from tests.rulebook.monitoring import oxidizer_line as vented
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

MARCH_3 = dt.date.fromisoformat(DAY)
PAINT = coating("Paint", 30)
PLAIN = line("")


def cap(measure="voc", window="month", limit=100, **values):
    return row(
        records.PermitLimit, **{"name": "Cap", "unit": "lb"} | values, measure=measure, window=window, limit=limit
    )


def test_only_a_resins_monomers_share_its_emission_factor():
    """100 lb at 100 lb/ton give off 5 lb of styrene, and all of their toluene. A paint gives off all of its styrene."""
    held = [ingredient("It", "100-42-5", 30), ingredient("It", "108-88-3", 4)]
    for it, pounds in ((resin("It", 30, emission_factor_lb_ton=100), [4, 5]), (coating("It", 40), [4, 30])):
        results = judged("permit", PLAIN, cap("single-hap"), it, held, use("It", 100, "lb"))
        assert sorted(result.value for result in results) == pounds


def test_a_tested_mix_emits_what_was_measured_unless_it_is_a_resin():
    for base, tested, pounds in (
        (coating("Base", 20), coating("Mix", 40, source="test"), 40),
        (resin("Base", 30, emission_factor_lb_ton=100), resin("Mix", 35, source="test"), 5),
    ):
        assert one("permit", PLAIN, cap(), base, mix("Mix", {"Base": 1}), tested, use("Mix", 100, "lb")).value == pounds


def test_a_paint_with_a_part_that_is_not_on_record_is_still_no_resin():
    things = (coating("Paint", 30, kind="coating"), mix("Mix", {"Paint": 4, "Unknown": 1}), use("Mix"))
    assert not judged("monomer-average", line("nc-0963"), *things)
    assert not assemble(*things)[0].product_on("Mix", MARCH_3).kind_assumed


def test_a_material_is_inert_only_if_water_and_exempt_compounds_are_all_of_it():
    for acetone, inert in ((60, True), (59.5, False)):
        plant = assemble(material("It", water_wt_pct=40), ingredient("It", "67-64-1", acetone))[0]
        assert figures_on(plant, "It", MARCH_3).inert is inert


def test_only_a_resin_has_a_monomer_and_a_filler_figure():
    plant = assemble(PAINT, resin("Resin", 30, non_monomer_wt_pct=8, filler_wt_pct=25))[0]
    shown = [figures_on(plant, name, MARCH_3) for name in ("Resin", "Paint")]
    assert [(each.monomer_pct, each.filler_pct) for each in shown] == [(33, 25), (None, None)]


def test_a_category_with_no_limit_is_incomplete_unless_its_sector_has_only_one():
    result = one("daily-voc", booth(category="Cheese"), PAINT, use("Paint"))
    assert (result.status, result.rounding_decides, "No limit for “Cheese”" in result.note) == (
        "incomplete",
        False,
        True,
    )
    assert gist(one("daily-voc", line(sector="coil", category="Cheese"), PAINT, use("Paint"))) == ("fail", 3, 2.6)


def test_a_calendar_year_is_judged_after_it_has_ended():
    results = judged("permit", PLAIN, cap(window="calendar-year"), PAINT, use("Paint", 50, date="2024-12-30"))
    assert [(result.end.year, *gist(result)) for result in results] == [(2024, "fail", 150, 100)]


def test_an_opening_total_is_a_row_of_its_month():
    opening = row(records.OpeningTotal, month="2025-02-01", measure="voc", amount=5, unit="lb")
    result = judged("permit", PLAIN, cap(window="rolling-12-months"), opening, PAINT, use("Paint"))[-1]
    assert [(term.month, term.cells) for term in result.working.terms] == [("2025-02", (5,)), ("2025-03", (3,))]


def test_efficiency_is_rounded_to_its_floor_and_waits_for_what_is_missing():
    plant = (booth(option="control", device="RTO"), oxidizer(89.5), CHARTS, PAINT)
    assert [one("control-efficiency", *plant, use("Paint"), rounding=way).status for way in ("exact", "to-limit")] == [
        "fail",
        "pass",
    ]
    assert one("control-efficiency", *plant, use("Paint", covers="month")).status == "incomplete"
    assert one("control-efficiency", *plant, use("Unknown")).excess_lb is None


def test_equivalent_equipment_asks_for_its_approval():
    approved = row(records.Approval, subject="equivalent-equipment", reference="Letter")
    for method, things, asked in (
        ("approved-equivalent", [], True),
        ("approved-equivalent", [approved], False),
        ("hvlp", [], False),
    ):
        assert (
            "equivalent to HVLP" in one("daily-voc", booth(method=method), PAINT, things, use("Paint")).note
        ) is asked


def test_a_control_test_from_before_the_records_is_judged_once():
    things = (line("nc-0963", option="control", device="RTO"), oxidizer(50))
    assert [result.start.day for result in judged("control-test", *things, records_start="2025-02-10")] == [1]


def test_a_permit_total_names_only_what_is_so():
    hours = row(Production, date=DAY, line="Line", hours=8)
    for window in ("hour", "day"):
        assert ("peak" in one("permit", PLAIN, cap(window=window), hours, PAINT, use("Paint")).note) is (
            window == "hour"
        )
    for waste, noted in ((0.9, False), (1, False), (1.1, True)):
        result = one("permit", PLAIN, cap(waste_credit=True), PAINT, use("Paint"), use("Paint", waste, purpose="waste"))
        assert ("More waste than usage" in result.note) is noted


def test_the_worst_shift_stands_for_a_day_with_an_entry_of_no_shift():
    used = [use("Paint", gallons, shift=shift) for shift, gallons in (("1", 40), ("2", 60), ("3", 50), ("", 1))]
    assert gist(one("permit", PLAIN, cap(window="shift"), PAINT, used)) == ("fail", 180, 100)


def test_a_material_that_could_hold_any_hap_adds_no_row_beside_the_known_ones():
    things = (coating("A", 30), ingredient("A", "108-88-3", 5), coating("B", 30, hap_free=None), use("A"), use("B"))
    assert [result.status for result in judged("permit", PLAIN, cap("single-hap"), *things)] == ["incomplete"]
    opening = row(records.OpeningTotal, month="2025-03-01", measure="108-88-3", amount=5, unit="lb")
    assert len(judged("permit", PLAIN, cap("single-hap"), opening, *things[2:3], use("B"))) == 1
    assert len(judged("permit", PLAIN, cap("single-hap"), *things[:2], use("A"))) == 1


def test_a_version_stays_in_force_through_the_end_of_one_that_it_overrode():
    (limit,) = limits_of([cap(until="2025-03-20"), cap(limit=50, from_date="2025-03-10")])
    assert [(version.row.limit, version.first) for version in limit.versions] == [
        (100, dt.date.min),
        (50, dt.date(2025, 3, 10)),
    ]


def test_a_daily_limit_with_waste_credit_is_judged_on_the_worse_figure_too():
    """10 gal hold 30 lb, or 40 as published, and half of that gets through the device."""
    plant = (line("", device="RTO"), oxidizer(50), CHARTS, cap(window="day", limit=17, waste_credit=True))
    assert one("permit", *plant, coating("Paint", 30, voc_actual_lb_gal=4), use("Paint", 10)).status == "incomplete"


def test_a_content_limits_calculation_says_what_was_added_up():
    for per, used, heading, thinned in (
        ("pound", [], "lb x % VOC", False),
        ("gallon", [use("Thinner")], "lb VOC", True),
    ):
        limit = row(ContentLimit, name="Cap", measure="voc", per=per, window="day", limit=3)
        working = one("permit-content", PLAIN, limit, PAINT, THINNER, use("Paint"), used).working
        assert (working.headings[0], "permit-thinners" in working.readings) == (heading, thinned)


@pytest.mark.parametrize(("logged", "words"), [(50, "went and were not logged"), (95, ""), (150, "more were logged")])
def test_a_reconciliation_says_which_way_it_is_out(logged, words):
    counts = [
        row(StockCount, date=day, material="Paint", amount=left, unit="gal")
        for day, left in (("2025-03-01", 100), ("2025-03-20", 0))
    ]
    things = (PLAIN, PAINT, counts, use("Paint", logged))
    note = one("reconciliation", *things).note
    assert words in note and bool(note) == bool(words)
    assert ("which would put this over" in one("permit", *things, cap(limit=200)).note) is (logged == 50)


def test_method_24_covers_cleaning_with_a_named_material_and_never_waste():
    def results(*things, through="2025-03-31", **condition):
        wanted = row(method_24.TestingCondition, name="Method 24", **condition)
        return judged("material-test", PLAIN, PAINT, wanted, *things, through=through)

    assert [bool(results(use("Paint", purpose=purpose), materials="Paint")) for purpose in ("cleaning", "waste")] == [
        True,
        False,
    ]
    tested = coating("Paint", 30, source="test", from_date="2024-01-05")
    for things, every, status, final, words in (
        ([], "year", "fail", True, "has no laboratory result"),
        ([tested], "year", "fail", True, "due by 2025-01-05"),
        ([tested], "once", "pass", False, "was tested on 2024-01-05"),
    ):
        (result,) = results(use("Paint"), things, every=every, through="2025-03-15")
        assert (result.status, result.final, words in result.note) == (status, final, True)


def test_only_production_makes_a_line_run():
    plant = assemble(PLAIN, PAINT, material("Wash", kind="cleaner"))[0]
    for entry, runs in (
        (use("Paint"), True),
        (use("Wash"), False),
        (use("Wash", purpose="production"), True),
        (use("Paint", purpose="waste"), False),
        (use("Paint", 0), False),
    ):
        assert bool(producing_lines(plant, MARCH_3, [entry])) is runs


def test_a_reading_of_any_one_quantity_is_a_reading():
    blank = monitoring.Reading("RTO", vented.at("03 06:00"))
    for name in ("temp_f", "outlet_temp_f", "outlet_ppm", "steam_lb", "bed_temp_f", "value"):
        reading = blank._replace(**{name: Decimal(0)})
        assert with_values([blank, reading]) == [reading]


@pytest.mark.parametrize(
    ("rule", "floor", "gap_under", "citation"),
    [
        ("mo-5.330", False, "mo-5.330", None),
        ("mo-5.330", True, "permit", "Permit"),
        ("us-63-gg", True, "us-63-gg", "40 CFR 63.751"),
    ],
)
def test_a_permits_own_floor_binds_even_while_the_lines_rule_is_advice(rule, floor, gap_under, citation):
    parameter = [row(monitoring.Parameter, device="RTO", parameter="temp_f", floor=1400)] if floor else []
    cold = [vented.logged("operating", "03 06:00", "03 12:00"), *vented.hourly("03 06:00", "03 09:00", 1300)]
    things = (vented.LINES[rule], vented.PAINT, vented.stack_test(), parameter, cold, vented.painted(3))
    assert one("monitoring-gap", *things).rule == gap_under
    excursions = judged("excursion", *things)
    assert [result.citation for result in excursions if result.limit == 1400] == [citation] * floor
    assert {result.working.headings for result in excursions} == {("Reading (°F)",)}


def test_the_ceiling_on_a_mix_is_its_highest_regulatory_figure():
    parts = [material(name, voc_regulatory_lb_gal=figure) for name, figure in (("A", 2), ("B", 4))]
    recipe = mix("Mix", {"A": 1, "B": 1}, basis="weight")
    for result in judged("", booth(), cap(), parts, recipe, use("Mix", 30)):
        assert result.check != "permit" or result.status == "incomplete"
    assert one("applicability", booth(), parts, recipe, use("Mix", 500)).value == 1


def test_an_outage_is_told_from_a_bypass():
    for kind in ("outage", "bypass"):
        log = vented.logged("".join(kind), "03 07:00", "03 08:00")
        plant, _, monitor = assemble(vented.LINES[""], vented.stack_test(), log)
        (event,) = device_events(plant, monitor, MARCH_3, MARCH_3)
        assert (event.kind, "bypassed" in event.what) == (kind, kind == "bypass")


def test_an_hourly_total_is_set_out_by_the_hour():
    hours = row(Production, date=DAY, line="Line", hours=1)
    for window, heading, words in (("hour", "lb/hr", "hours"), ("day", "lb", "total emitted")):
        result = one("permit", PLAIN, cap(window=window, limit=1), hours, PAINT, use("Paint"))
        assert (result.working.headings, words in result.excess_method) == ((heading,), True)


def test_a_timetable_reaches_past_every_completion():
    yearly = row(Obligation, name="Audit", due="2025-01-15", every="year")
    done = [row(Completion, obligation="Audit", date=f"2025-01-0{day}") for day in (1, 2, 3)]
    found = timetable([yearly], done, MARCH_3)
    assert [due.completion is None for due in found.due_dates][:4] == [False, False, False, True]


def test_a_condition_that_has_ended_hides_no_other_that_needs_attesting():
    conditions = [row(TextCondition, name="Old", until="2020-01-01"), row(TextCondition, name="Odors")]
    results = judged("attestation", conditions, records_start="2025-01-01", through="2025-12-31")
    assert [(result.group, result.status) for result in results] == [("Odors", "incomplete")]


def test_the_lists_hold_each_class_of_hap_and_no_number_twice():
    listed = chemicals.listed()
    numbers = [each.cas for each in listed if each.cas]
    assert len(numbers) == len(set(numbers)) and "Lead compounds" in {each.name for each in listed}


def test_the_edition_is_a_digest_of_the_rulebook():
    assert re.fullmatch("[0-9a-f]{16}", edition())


def test_a_permits_own_floor_on_a_line_of_any_rule_cites_the_right_text():
    parameter = row(monitoring.Parameter, device="RTO", parameter="temp_f", floor=1400)
    cited = [citation_of(parameter, regime_under(rule)) for rule in ("mo-5.330", "nc-0963", "")]
    assert cited == ["Permit", "15A NCAC 02D .0963(g)(3)", "Permit"]
