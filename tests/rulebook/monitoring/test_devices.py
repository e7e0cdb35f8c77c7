"""A device's day, on both sides of each threshold. The expected figures are worked out in the comments."""

import datetime as dt
from decimal import Decimal as D
from zoneinfo import ZoneInfo

import pytest

from rulebook.engine.monitoring import (
    ChartExcursion,
    Controls,
    Device,
    LogEntry,
    MemoryMonitor,
    Parameter,
    PerformanceTest,
    Reading,
    Shift,
)
from tests.rulebook.monitoring.oxidizer_line import one_day

ZONE = ZoneInfo("America/Chicago")
DAY = dt.date(2025, 3, 4)  # a Tuesday


def at(clock, day=DAY):
    return dt.datetime.combine(day, dt.time.fromisoformat(clock), ZONE)


def stack_test(type="thermal", date=dt.date(2024, 1, 1), capture=90, passed=True, **seen):
    values = {name: D(value) for name, value in (seen or {"temp_f": 1500}).items() if value is not None}
    return PerformanceTest(
        device="RTO", date=date, type=type, capture_pct=D(capture), destruction_pct=D(95), passed=passed, **values
    )


def read(clock, temp=None, day=DAY, dead=(), parameter="", **values):
    values = {name: D(value) for name, value in {"temp_f": temp, **values}.items() if value is not None}
    return Reading("rto", at(clock, day), dead=dead, parameter=parameter, **values)


def logged(kind, start, end):
    return LogEntry("RTO", at(start), at(end), kind)


def judge(readings=(), log=(), tests=None, rule="mo-5.330", day=DAY, ended=True, **tables):
    controls = Controls(tests=[stack_test()] if tests is None else tests, **tables)
    return one_day(controls, MemoryMonitor(readings, log), day, rule, ended=ended)


def shift(start="06:00", end="09:00"):
    return [logged("operating", start, end)]


def rows(judged):
    return [
        (r.check, r.start_time and f"{r.start_time:%H:%M}-{r.end_time:%H:%M}", r.value, r.limit, r.status)
        for r in judged.results
    ]


def gap(span=None):
    return ("monitoring-gap", span, None, None, "incomplete")


def test_fifty_degrees_below_is_allowed_and_more_is_not():
    judged = judge([read("06:00", 1400), read("08:59", 1500), read("09:00", 1400), read("11:00", 1499)])
    assert rows(judged) == [("excursion", "09:00-12:00", D("1449.5"), 1450, "review")]
    assert (judged.efficiency, judged.credit) == (D("85.5"), 1)


@pytest.mark.parametrize("rule", ["nc-0963", "us-63-gg"])
def test_the_other_rules_have_no_margin_and_lose_the_day(rule):
    assert judge([read("07:00", 1500)], shift(), rule=rule).efficiency == D("85.5")
    judged = judge([read("07:00", 1499)], shift(), rule=rule)
    assert rows(judged) == [("excursion", "06:00-09:00", 1499, 1500, "fail")]
    assert (judged.efficiency, judged.credit) == (0, 0)


def test_a_catalyst_is_judged_at_its_inlet_and_on_its_rise():
    tests = [stack_test("catalytic", temp_f=650, bed_rise_f=100)]
    readings = [read("01:00", 600, outlet_temp_f=680), read("04:00", 599), read("04:00", outlet_temp_f=678)]
    assert rows(judge(readings, tests=tests)) == [
        ("excursion", "03:00-06:00", 599, 600, "review"),
        ("excursion", "03:00-06:00", 79, 80, "review"),
    ]


def test_a_carbon_bed_is_judged_on_outlet_steam_and_temperature():
    tests = [stack_test("carbon", outlet_ppm=40, steam_lb=2000, bed_temp_f=110)]
    readings = [
        read("01:00", outlet_ppm=48, steam_lb=1800, bed_temp_f=121),
        read("04:10", outlet_ppm=49, steam_lb=1799, bed_temp_f=122),
    ]
    assert rows(judge(readings, tests=tests)) == [
        ("excursion", "03:00-06:00", 49, 48, "review"),
        ("excursion", "04:10-04:10", 1799, 1800, "review"),
        ("excursion", "04:10-04:10", 122, 121, "review"),
    ]


def test_a_failed_test_sets_the_efficiency_and_not_the_threshold():
    tests = [stack_test(), stack_test(date=DAY, capture=50, passed=False, temp_f=1200)]
    judged = judge([read("07:00", 1300)], shift(), tests=tests)
    assert (judged.efficiency, judged.results[0].limit) == (D("47.5"), 1450)


def test_a_test_does_not_reach_back():
    judged = judge([read("07:00", 1500)], tests=[stack_test(date=dt.date(2025, 3, 5))])
    assert (judged.efficiency, judged.credit) == (None, None)


@pytest.mark.parametrize(("rule", "in_doubt"), [("mo-5.330", False), ("us-63-gg", True), ("", True)])
def test_readings_with_no_threshold_are_not_passed(rule, in_doubt):
    judged = judge([read("07:00", 100)], shift(), tests=[stack_test(temp_f=None)], rule=rule)
    assert rows(judged) == [("excursion", None, None, None, "incomplete")]
    assert (judged.efficiency, bool(judged.doubt)) == (D("85.5"), in_doubt)


def test_readings_outside_operation_are_left_out():
    log = [logged("operating", "06:00", "12:00"), logged("maintenance", "09:00", "12:00")]
    readings = [read("05:59", 300), read("06:00", 1500), read("09:00", 300), read("12:00", 300)]
    assert rows(judge(readings, log)) == []


def test_gaps():
    assert rows(judge()) == [gap()]
    judged = judge([read("07:00", 1500)], [logged("operating", "06:00", "09:01")])
    assert rows(judged) == [gap("09:00-12:00")]
    assert (judged.efficiency, judged.credit) == (None, 0)


def test_a_dead_sensor_is_a_gap():
    dead = read("10:00", dead=("temp_f",))
    assert rows(judge([dead])) == [gap()]
    assert rows(judge([read("04:00", 1500), read("07:00", 1500), dead])) == [gap("09:00-12:00")]
    assert rows(judge([read("06:00", 1500), read("09:00", 1500), dead])) == []


def test_one_live_sensor_does_not_stand_in_for_another():
    tests = [stack_test("catalytic", temp_f=650, bed_rise_f=100)]
    assert rows(judge([read("07:00", 650)], tests=tests)) == [gap()]
    assert rows(judge([read("07:00", 650)], [logged("operating", "06:00", "09:00")], tests)) == [gap("06:00-09:00")]


def test_hours_still_to_come_are_no_gap():
    assert rows(judge([read("07:00", 1500)], [logged("operating", "06:00", "18:00")], ended=False)) == []


def test_a_bypass_costs_totals_its_share_of_the_hours():
    bypass = logged("bypass", "08:00", "10:00")
    # 06:00 to 10:00 is in operating or bypass, and two of those four hours are the bypass.
    judged = judge([read("07:00", 1500)], [logged("operating", "06:00", "09:00"), bypass])
    assert (judged.efficiency, judged.credit) == (0, D("0.5"))
    assert judge([read("07:00", 1500)], [bypass]).credit == 0
    assert judge([], [logged("operating", "06:00", "09:00"), bypass]).credit == 0


def test_a_checked_chart_stands_in_for_readings():
    chart = [logged("chart-checked", "00:00", "00:00")]
    assert judge(log=chart).efficiency == D("85.5")
    assert rows(judge(log=chart, day=dt.date(2025, 3, 5))) == [gap()]
    dip = ChartExcursion(device="RTO", start=at("06:00"), end=at("09:00"), value=D(1400))
    judged = judge(log=chart, chart_excursions=[dip], rule="nc-0963")
    assert rows(judged) == [("excursion", "06:00-09:00", 1400, 1500, "fail")]
    assert judged.efficiency == 0


def test_the_schedule_gives_the_hours_until_some_are_logged():
    schedules = [
        Shift(device="RTO", weekday="monday", start="22:00", end="02:00"),
        Shift(device="RTO", weekday="tuesday", start="06:00", end="12:00"),
    ]
    readings = [read("04:00", 300), read("07:00", 1500)]
    assert rows(judge(readings, schedules=schedules)) == [gap("00:00-03:00"), gap("09:00-12:00")]
    assert rows(judge(readings, [logged("operating", "06:00", "08:00")], schedules=schedules[1:])) == []


def test_rolling_averages_see_a_dip_that_blocks_split():
    temps = {"06:30": 1500, "07:30": 1500, "08:30": 1400, "09:30": 1400, "10:30": 1500, "11:30": 1500}
    readings = [read(clock, temp) for clock, temp in temps.items()]
    assert rows(judge(readings)) == []
    found = rows(judge(readings, devices=[Device(device="RTO", averaging="rolling")]))
    assert [(span, value) for _, span, value, *_ in found] == [
        ("07:00-10:00", D(4300) / 3),
        ("08:00-11:00", D(4300) / 3),
    ]


def test_a_floor_for_every_reading_makes_one_excursion_of_a_run():
    floor = Parameter(device="RTO", parameter="temp_f", floor=D(1480), holds_for="each-reading")
    readings = [read(f"07:0{n}", temp) for n, temp in enumerate([1480, 1479, 1470, 1500])]
    judged = judge(readings, shift(), parameters=[floor])
    assert rows(judged) == [("excursion", "07:01-07:02", 1470, 1480, "fail")]
    # It is the permit's, so it counts while Missouri's rule is only advice. That rule still leaves the credit alone.
    assert (judged.results[0].rule, judged.results[0].citation, judged.efficiency) == ("permit", "Permit", D("85.5"))


def test_another_device_is_judged_on_its_own_parameters():
    drop = Parameter(device="RTO", parameter="Pressure drop", unit="in. water", floor=D(1), ceiling=D(3))
    readings = [read(f"0{hour}:00", 5, parameter="pressure drop", value=v) for hour, v in ((1, 3), (4, 4), (7, "0.5"))]
    assert rows(judge(readings, tests=[stack_test("other")], parameters=[drop])) == [
        ("excursion", "06:00-09:00", D("0.5"), 1, "fail"),
        ("excursion", "03:00-06:00", 4, 3, "fail"),
    ]


@pytest.mark.parametrize(
    ("day", "utc_hours", "mean"),
    [(dt.date(2025, 3, 9), range(6, 9), 1050), (dt.date(2025, 11, 2), range(5, 10), 1150)],
)
def test_the_first_block_of_a_clock_change_has_two_or_four_hours(day, utc_hours, mean):
    times = [dt.datetime.combine(day, dt.time(hour), dt.UTC) for hour in utc_hours]
    readings = [Reading("RTO", time, D(1000 + 100 * n)) for n, time in enumerate(times)]
    first, second = (row for row in rows(judge(readings, day=day)) if row[0] == "excursion")
    assert (first[1:3], second[1]) == (("00:00-03:00", mean), "03:00-06:00")


def test_a_line_with_no_rule_takes_the_margins_without_their_citation_and_loses_the_day():
    assert judge([read("07:00", 1450)], shift(), rule="").efficiency == D("85.5")
    judged = judge([read("07:00", 1449)], shift(), rule="")
    assert rows(judged) == [("excursion", "06:00-09:00", 1449, 1450, "review")]
    assert (judged.results[0].rule, judged.results[0].citation) == ("permit", "Permit")
    assert (judged.efficiency, judged.credit) == (0, 0)


def test_with_no_hours_the_readings_must_span_three_hours():
    assert rows(judge([read("06:00", 1500), read("09:00", 1500)])) == []
    judged = judge([read("06:00", 1500), read("08:59", 1500)])
    assert (rows(judged), judged.efficiency, judged.credit, judged.held_up_by_gap) == ([gap()], None, 0, True)
    assert rows(judge([read("06:00", 1500)], shift("06:00", "07:00"))) == []
    assert rows(judge([read("06:00", 1500)], ended=False)) == []


def test_a_days_airflow_readings_do_not_lengthen_one_temperature():
    airflow = Parameter(device="RTO", parameter="Airflow", floor=D(1))
    readings = [read("06:00", 1500), *(read(clock, parameter="Airflow", value=2) for clock in ("06:00", "15:00"))]
    assert rows(judge(readings, parameters=[airflow])) == [gap()]


@pytest.mark.parametrize("rule", ["mo-5.330", "nc-0963", "us-63-gg", ""])
def test_an_outage_inside_the_hours_waits_for_an_answer(rule):
    def after(*log):
        judged = judge([read("07:00", 1500)], log, rule=rule)
        return judged.efficiency, judged.credit

    outage = logged("outage", "09:00", "10:00")
    # One of the four hours from 06:00 to 10:00.
    assert after(*shift(end="10:00"), outage) == (None, D("0.75"))
    assert after(*shift(end="10:00"), outage, logged("bypass", "09:00", "10:00")) == (0, D("0.75"))
    assert after(*shift(end="10:00"), outage._replace(line_stopped=True)) == (D("85.5"), 1)
    assert after(*shift(end="09:00"), outage) == (D("85.5"), 1)


def test_an_outage_on_a_day_with_no_hours_may_have_been_inside_them():
    judged = judge([read("04:00", 1500), read("07:00", 1500)], [logged("outage", "08:00", "16:00")])
    assert (judged.efficiency, judged.credit) == (None, 0)


def test_a_dip_read_off_the_chart_is_held_to_the_limit_that_it_broke():
    floor = Parameter(device="RTO", parameter="temp_f", floor=D(1400))
    chart = [logged("chart-checked", "00:00", "00:00")]
    for value, limit, status in ((1420, 1450, "review"), (1399, 1400, "fail")):
        dip = ChartExcursion(device="RTO", start=at("06:00"), end=at("09:00"), value=D(value))
        judged = judge(log=chart, chart_excursions=[dip], parameters=[floor])
        assert rows(judged) == [("excursion", "06:00-09:00", value, limit, status)]
