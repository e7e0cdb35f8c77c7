"""Work that runs over midnight, and devices on days with no production."""

import datetime as dt
from decimal import Decimal as D

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook.engine.monitoring import LogEntry, Parameter, Reading, Shift
from rulebook.engine.monitoring.events import device_events
from tests.rulebook.monitoring.oxidizer_line import (
    LINES,
    MONTHLY_VOC,
    PAINT,
    at,
    findings,
    hourly,
    logged,
    painted,
    stack_test,
)
from tests.rulebook.works import assemble, gist, judged, line, one

NIGHT = logged("operating", "03 22:00", "04 06:00")
WARM = hourly("03 22:00", "04 06:00")


def plant(*things, rule="mo-5.330"):
    return [LINES[rule], PAINT, MONTHLY_VOC, stack_test()], *things


def efficiencies(*things, rule="mo-5.330"):
    return {each.start.day: gist(each)[:2] for each in judged("control-efficiency", *plant(*things, rule=rule))}


@pytest.mark.parametrize("rule", LINES)
def test_a_bypass_after_midnight_costs_the_day_before_its_share(rule):
    # 50 lb, with credit for six of the eight hours: 50 x (1 - 0.95 x 6 / 8)
    things = plant(NIGHT, WARM, logged("bypass", "04 04:00", "04 06:00"), painted(3), rule=rule)
    assert gist(one("permit", *things))[1] == 14.375
    assert findings(judged("", *things)) == []


@pytest.mark.parametrize("bypass", [("03 22:00", "03 23:00"), ("04 01:00", "04 02:00"), ("04 06:00", "04 07:00")])
def test_the_night_belongs_to_the_next_day_too_if_that_has_production(bypass):
    assert efficiencies(NIGHT, WARM, logged("bypass", *bypass), painted(3, 4)) == {3: ("fail", 0), 4: ("fail", 0)}


def test_the_next_days_own_shift_does_not_reach_back():
    day_shift = [logged("operating", "04 06:00", "04 12:00"), *hourly("04 06:00", "04 12:00")]
    found = efficiencies(NIGHT, WARM, day_shift, logged("bypass", "04 06:00", "04 07:00"), painted(3, 4))
    assert found == {3: ("pass", 95), 4: ("fail", 0)}


def test_a_run_of_many_days_begins_anew_each_day_at_its_own_hour():
    week = [logged("operating", "03 06:00", "07 06:00"), *hourly("03 06:00", "07 06:00")]
    found = efficiencies(week, logged("bypass", "05 14:00", "05 15:00"), painted(3, 4, 5, 6))
    assert [day for day, (status, _) in found.items() if status == "fail"] == [5]
    found = efficiencies(week, logged("bypass", "07 03:00", "07 04:00"), painted(3, 4, 5, 6))
    assert [day for day, (status, _) in found.items() if status == "fail"] == [6]


def test_a_gap_after_midnight_has_its_row_and_holds_up_the_day_before():
    things = (NIGHT, hourly("03 22:00", "04 03:00"), painted(3))
    assert findings(judged("", *plant(*things))) == [("monitoring-gap", "04 03:00", "incomplete")]
    assert efficiencies(*things) == {3: ("incomplete", None)}


def test_a_night_with_no_readings_is_one_gap_and_a_checked_chart_covers_it_all():
    assert findings(judged("", *plant(NIGHT, painted(3)))) == [("monitoring-gap", "03", "incomplete")]
    chart = logged("chart-checked", "03 00:00", "03 00:00")
    assert findings(judged("", *plant(NIGHT, chart, painted(3)))) == []


def test_a_scheduled_night_is_judged_only_after_a_day_of_production():
    schedule = Shift(device="RTO", weekday="monday", start="22:00", end="06:00")
    cold = [*hourly("03 22:00", "04 03:00"), *hourly("04 03:00", "04 06:00", 300), *hourly("10 22:00", "11 06:00", 300)]
    things = plant(schedule, cold, painted(3), rule="us-63-gg")
    assert findings(judged("", *things)) == [("excursion", "04 03:00", "fail")]
    assert gist(one("control-efficiency", *things))[:2] == ("fail", 0)


def test_logged_hours_are_judged_with_no_production_and_other_readings_are_not():
    floor = Parameter(device="RTO", parameter="temp_f", floor=D(1490))
    cool = [*hourly("05 06:00", "05 09:00", 1480), *hourly("06 06:00", "06 09:00", 300)]
    hours = [logged("operating", "05 06:00", "05 09:00"), logged("operating", "07 06:00", "07 09:00")]
    assert findings(judged("", *plant(floor, cool, hours))) == [
        ("excursion", "05 06:00", "fail"),
        ("monitoring-gap", "07", "incomplete"),
    ]


def test_a_shared_device_is_judged_under_the_strictest_rule_that_ran():
    other = line("us-63-gg", "Wing booth", option="control", category="Topcoat", device="RTO")
    hours = [logged("operating", "03 06:00", "03 09:00"), *hourly("03 06:00", "03 09:00", 1480)]
    assert findings(judged("", *plant(other, hours, painted(3)))) == []
    results = judged("", *plant(other, hours, painted(3), painted(3, line="Wing booth")))
    assert findings(results) == [("excursion", "03 06:00", "fail")]
    achieved = {each.line: each.value for each in results if each.check == "control-efficiency"}
    assert achieved == {"Line": 95, "Wing booth": 0}


def test_a_bypass_that_no_production_takes_in_has_its_own_row():
    result = one("bypass", *plant(logged("bypass", "05 10:00", "05 10:45"), NIGHT, WARM, painted(3)))
    assert (gist(result), result.start.day) == (("review", 45, 0), 5)


def test_each_bypass_open_outage_and_failed_test_is_listed_for_the_days_that_it_bears_on():
    log = [
        logged("bypass", "04 01:00", "04 02:00"),
        logged("outage", "04 03:00", "04 04:00"),
        logged("outage", "04 04:00", "04 05:00", line_stopped=True),
        logged("outage", "04 12:00", "04 13:00"),
    ]
    tests = [stack_test("2025-01-10", passed=False), stack_test("2025-03-04")]
    the_plant, _, monitor = assemble(*plant(NIGHT, log, tests))

    def listed(day):
        return [each.kind for each in device_events(the_plant, monitor, dt.date(2025, 3, day), dt.date(2025, 3, day))]

    assert (listed(3), listed(4), listed(5)) == (["failed-test", "bypass", "outage"], ["bypass", "outage"], [])


@settings(max_examples=120)
@given(
    rule=st.sampled_from(list(LINES)),
    temps=st.lists(st.sampled_from([1500, 1500, 1500, 1400, None]), min_size=3, max_size=3),
    stop=st.none() | st.tuples(st.sampled_from(["bypass", "outage"]), st.integers(0, 36), st.integers(1, 12)),
    hours_later=st.sampled_from([9, 12, 15]),
)
def test_shifting_a_devices_hours_across_midnight_hides_nothing(rule, temps, stop, hours_later):
    """Nine hours from 06:00, moved on by whole blocks. A stop may lie inside them, or follow them without a break."""

    def results(hours):
        def time(quarter):
            return at("03 06:00") + dt.timedelta(hours=hours, minutes=15 * quarter)

        log = [LogEntry("RTO", time(0), time(36), "operating")]
        log += [LogEntry("RTO", time(stop[1]), time(stop[1] + stop[2]), stop[0])] if stop else []
        readings = [Reading("RTO", time(n), D(temps[n // 12])) for n in range(36) if temps[n // 12]]
        found = judged("", *plant(log, readings, painted(3), rule=rule), through="2025-03-05")
        return sorted((each.check, each.topic, str(gist(each))) for each in found)

    assert results(hours_later) == results(0)


def test_logged_hours_that_were_all_maintenance_need_no_readings():
    log = [logged("operating", "05 06:00", "05 09:00"), logged("maintenance", "05 05:00", "05 10:00")]
    assert findings(judged("", *plant(log, painted(3), logged("chart-checked", "03 00:00", "03 00:00")))) == []
