"""What must hold for any log, on a plant that has a line of every kind."""

import datetime as dt
from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook import records
from rulebook.catalog import EQUATIONS, READINGS
from rulebook.engine.judge import Horizon, add_sums, dump_sums, judge_day, load_sums, trace_day
from tests.rulebook.works import (
    CHARTS,
    THINNER,
    WATER,
    assemble,
    booth,
    coating,
    gist,
    ingredient,
    judged,
    line,
    material,
    mix,
    oxidizer,
    resin,
    row,
    use,
)

MATERIALS = [
    coating("Low", 28, solids_vol_pct=60, voc_actual_lb_gal=2.8, voc_regulatory_lb_gal=2.8),
    coating("High", 55, solids_vol_pct=30, hap_free=None),
    coating("Aqua", 20, water_wt_pct=41.65, solids_wt_pct=38.35, solids_vol_pct=25),
    coating("Exempt", 25, solids_wt_pct=55, solids_vol_pct=35, exempt_vol_pct=30),
    THINNER,
    resin("Resin", 33, non_monomer_wt_pct=8, emission_factor_lb_ton=70, hap_free=True),
    resin("Lean", 30, emission_factor_lb_ton=60, hap_free=True),
    resin("Gel", 36, "Pigmented gel coat", emission_factor_lb_ton=300, hap_free=True),
    material("Styrene", kind="thinner", density_lb_gal=7.5, voc_wt_pct=100, monomer_wt_pct=100, hap_free=True),
]
PAINT_LINES = [
    booth(name="Booth"),
    line(name="Coil", sector="coil", option="content-and-control", device="RTO"),
    line(name="Paper", sector="paper-film-foil", category="Other"),
    line(name="Tank", sector="auto-assembly", category="Electrodeposition primer", system_gal=20),
    line("us-63-gg", "Hangar", option="averaging", category="Topcoat", period="rolling-30-days"),
    line("us-63-gg", "Bench", category="Primer"),
]
BOAT_LINES = [line("nc-0963", option, option=option, method="nonatomized") for option in ("content", "averaging")]
REST = [
    *PAINT_LINES,
    *BOAT_LINES,
    WATER,
    *mix("Mix", {"Low": 4, "Thinner": 1}),
    ingredient("High", "108-88-3", 20),
    oxidizer(50),
    CHARTS,
    row(records.PermitLimit, name="VOC", measure="voc", window="month", limit=150, unit="lb"),
    row(records.PermitLimit, name="HAP", measure="single-hap", window="rolling-12-months", limit=20, unit="lb"),
]


def entries(lines, names):
    return st.builds(
        use,
        st.sampled_from(names),
        st.integers(1, 30),
        date=st.sampled_from(["2025-02-20", "2025-03-03"]),
        line=st.sampled_from([each.line for each in lines]),
    )


LOGS = st.lists(
    entries(PAINT_LINES, ["Low", "High", "Aqua", "Exempt", "Thinner", "Mix"])
    | entries(BOAT_LINES, ["Resin", "Lean", "Gel", "Styrene"]),
    min_size=4,
    max_size=20,
)
few = settings(max_examples=15)


def verdicts(uses, materials=MATERIALS):
    results = judged("", REST, materials, uses)
    found = {(one.check, one.line, one.group, one.start, one.end): gist(one) for one in results}
    assert len(found) == len(results)
    assert all(
        set(one.working.equations) <= EQUATIONS.keys() and set(one.working.readings) <= READINGS.keys()
        for one in results
    )
    return found


@few
@given(LOGS)
def test_order_splitting_units_and_water_change_no_verdict(uses):
    density = {each.material: each.density_lb_gal for each in MATERIALS} | {"Mix": Decimal("9.4")}
    split = [each._replace(amount=each.amount * share) for each in uses for share in (Decimal("0.3"), Decimal("0.7"))]
    liters = [each._replace(amount=each.amount * Decimal("3.785411784"), unit="L") for each in uses]
    kilograms = [
        each._replace(amount=each.amount * density[each.material] * Decimal("0.45359237"), unit="kg") for each in uses
    ]
    watered = uses + [each._replace(material="Water") for each in uses]
    expected = verdicts(uses)
    for same in (uses[::-1], split, liters, kilograms, watered):
        assert verdicts(same) == expected


@few
@given(LOGS, st.data())
def test_blanking_a_figure_never_turns_a_fail_into_a_pass(uses, data):
    failed = {place for place, (status, _, _) in verdicts(uses).items() if status == "fail"}
    chosen = data.draw(
        st.sampled_from([one for one in MATERIALS if one.material in {each.material for each in uses}] or MATERIALS)
    )
    for name in (name for name, value in vars(chosen).items() if isinstance(value, Decimal)):
        after = verdicts(uses, [replace(one, **{name: None}) if one is chosen else one for one in MATERIALS])
        assert all(after[place][0] in ("fail", "incomplete") for place in failed), name


@few
@given(LOGS)
def test_sums_are_the_same_in_any_order_and_survive_storage(uses):
    day = dt.date(2025, 3, 3)
    plant, _, monitor = assemble(REST, MATERIALS)
    one_way, other_way = (judge_day(plant, day, log, monitor, Horizon(day, day)).sums for log in (uses, uses[::-1]))
    assert dump_sums(one_way) == dump_sums(other_way)
    assert load_sums(dump_sums(one_way)) == one_way
    assert dump_sums(add_sums([one_way, other_way])) != dump_sums(one_way) == dump_sums(other_way)


@few
@given(LOGS)
def test_the_trace_adds_up_to_each_result(uses):
    plant, _, monitor = assemble(REST, MATERIALS)
    shares = defaultdict(list)
    for day in {each.date for each in uses}:
        for share in trace_day(plant, day, [each for each in uses if each.date == day], monitor):
            shares[share.pool].append(share)
    for result in judged("", REST, MATERIALS, uses):
        if result.status in ("pass", "fail") and result.check != "required-control":
            inside = [share for share in shares[result.pool] if result.start <= share.day <= result.end]
            top = sum((share.numerator or 0) * share.factor for share in inside)
            bottom = (
                1 if result.check in ("permit", "monomer-emissions") else sum(share.denominator for share in inside)
            )
            assert float(top / bottom) == pytest.approx(float(result.value))
