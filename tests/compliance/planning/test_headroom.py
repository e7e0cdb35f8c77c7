"""Stated amounts are checked by judging the whole log afresh, which shares no step with the search."""

import datetime as dt
from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.planning.headroom import headroom
from compliance.planning.search import STEP
from compliance.planning.single_material import most_thinner, on_each_line
from compliance.planning.trial import Trial
from rulebook.engine import judge
from rulebook.engine.monitoring import NO_READINGS
from rulebook.engine.plant import Plant
from rulebook.engine.run import Kept, judge_all
from rulebook.records import Line, Material, PermitLimit, Profile, Use

TODAY = dt.date(2025, 6, 20)
HORIZON = judge.Horizon(TODAY, TODAY)
BOOTH = {
    "rule": "mo-5.330",
    "sector": "metal-parts",
    "category": "Extreme Performance",
    "cure": "air-dried",
    "method": "hvlp",
}
HANGAR = {"rule": "us-63-gg", "category": "Topcoat", "option": "averaging"}
MOLDS = {"rule": "nc-0963", "category": "Production resin", "method": "nonatomized"}
SET_UPS = {
    "daily": BOOTH,
    "by solids": {"rule": "mo-5.330", "sector": "paper-film-foil", "category": "Other"},
    "monthly": HANGAR,
    "30 days": {**HANGAR, "period": "rolling-30-days"},
    "monomer content": MOLDS,
    "monomer emissions": {**MOLDS, "option": "averaging"},
}


def plant_with(set_up, rounding="exact", limits=()):
    def product(name, voc, **more):
        if set_up["rule"] == "nc-0963":
            figures = {
                "kind": "resin",
                "monomer_wt_pct": D(voc),
                "non_monomer_wt_pct": D(0),
                "emission_factor_lb_ton": D(90),
            }
        else:
            figures = {"voc_wt_pct": D(voc), "water_wt_pct": D(0), "solids_wt_pct": D(100 - voc)}
        return Material(material=name, **{"density_lb_gal": D(10), **figures, **more})

    materials = [product("Low", 25), product("High", 40), product("Thinner", 100, kind="thinner", density_lb_gal=D(7))]
    materials.append(Material(material="Sample", kind=materials[0].kind))
    profile = Profile(records_start=TODAY.replace(day=1), rounding=rounding)
    return Plant(profile=profile, lines=[Line(line="A", **set_up)], materials=materials, limits=limits)


def entry(material, amount=1, unit="gal", back=0):
    return Use(TODAY - dt.timedelta(days=back), "A", material, D(amount), unit)


class Before(Kept):
    def __init__(self, plant, log):
        days = {use.date for use in log} - {TODAY}
        self.sums = {
            day: judge.judge_day(plant, day, [use for use in log if use.date == day], NO_READINGS, HORIZON).sums
            for day in days
        }

    def days(self, first, last):
        return {day: sums for day, sums in self.sums.items() if first <= day <= last}


def trial_of(plant, log):
    uses = [use for use in log if use.date == TODAY]
    return Trial(plant, TODAY, uses=uses, monitor=NO_READINGS, others=Before(plant, log), today=TODAY)


def status(plant, log, like):
    results = judge_all(plant, log, NO_READINGS, HORIZON)
    return next(result.status for result in results if (result.pool, result.end) == (like.pool, like.end))


amounts = st.decimals("0.1", "60", places=2)
units = st.sampled_from(["gal", "lb", "L"])
logs = st.lists(
    st.builds(entry, st.sampled_from(["Low", "High"]), amounts, units, st.sampled_from([0, 0, 9, 25, 70])), max_size=6
)
roundings = st.sampled_from(["exact", "to-limit"])
permits = st.builds(
    PermitLimit,
    name=st.just("Permit"),
    measure=st.just("voc"),
    window=st.sampled_from(["day", "month", "rolling-12-months", "calendar-year"]),
    limit=st.decimals("100", "2000", places=1),
    unit=st.just("lb"),
)


@given(st.sampled_from(list(SET_UPS)), roundings, permits, logs, st.sampled_from(["Low", "High"]), units)
def test_exactly_the_headroom_passes_and_a_little_more_fails(set_up, rounding, permit, log, material, unit):
    plant = plant_with(SET_UPS[set_up], rounding, [permit])
    rooms = headroom(trial_of(plant, log), entry(material, unit=unit))
    assert len(rooms) == 2
    for room in rooms:
        if room.unlimited or room.amount:
            assert status(plant, [*log, entry(material, room.amount or 10**6, unit)], room.result) == "pass"
        if not room.unlimited:
            assert status(plant, [*log, entry(material, room.amount + STEP, unit)], room.result) == "fail"


def test_headroom_by_hand():
    """6 gal at 2.5 leave 6 lb under 3.5, and each gallon at 4.0 takes 0.5. The permit has 85 lb left."""
    permit = PermitLimit(name="Month", measure="voc", window="month", limit=D(100), unit="lb")
    rooms = headroom(trial_of(plant_with(BOOTH, limits=[permit]), [entry("Low", 6)]), entry("High"))
    assert [(room.result.check, room.amount) for room in rooms] == [("daily-voc", 12), ("permit", D("21.25"))]


def test_a_material_that_lacks_figures_has_no_known_headroom():
    (room,) = headroom(trial_of(plant_with(BOOTH), [entry("Low", 6)]), entry("Sample"))
    assert (room.amount, room.unlimited, room.result.status) == (None, False, "incomplete")


@pytest.mark.parametrize(("mix", "amount"), [("Low", D("28.57")), ("High", 0)])
def test_most_thinner(mix, amount):
    """(250 + 7x) / (100 + x) = 3.5 at x = 28.571."""
    assert most_thinner(plant_with(BOOTH), TODAY, line="A", mix=mix, thinner="Thinner", unit="gal").amount == amount


@pytest.mark.parametrize("set_up", SET_UPS)
def test_a_material_by_itself(set_up):
    plant = plant_with(SET_UPS[set_up])
    verdicts = [on_each_line(plant, name, TODAY, ["A"])[0].results[0].status for name in ("Low", "High", "Sample")]
    assert verdicts == ["pass", "fail", "incomplete"]
