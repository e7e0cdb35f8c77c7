"""Required control, failed tests, and ovens and filters with their readings."""

import datetime as dt
from decimal import Decimal as D

import pytest

from rulebook.engine.monitoring import Device, Parameter, Reading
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
from tests.rulebook.works import gist, judged, line, one, row

SHIFT = [logged("operating", "03 06:00", "03 09:00"), *hourly("03 06:00", "03 09:00")]
BYPASS = logged("bypass", "03 09:00", "03 10:00")


def required(*things, rule="", **conditions):
    device = row(Device, device="RTO", **conditions)
    results = judged("permit-control", LINES[rule], PAINT, device, SHIFT, painted(3), *things)
    return {each.topic: gist(each) for each in results}


def test_each_minimum_is_held_against_the_latest_test():
    tests = [stack_test(capture=99), stack_test("2025-03-03", capture=90), stack_test("2025-03-04", capture=50)]
    assert required(tests, min_capture_pct=90, min_destruction_pct=95.1, min_overall_pct=85.5) == {
        "capture": ("pass", 90, 90),
        "destruction": ("fail", 95, 95.1),
        "overall": ("pass", 85.5, 85.5),
    }


def test_a_minimum_with_no_test_is_incomplete():
    assert required(min_capture_pct=90) == {"capture": ("incomplete", None, 90)}


def test_a_failed_test_fails_the_day_whatever_its_figures():
    assert required(stack_test(passed=False), min_capture_pct=90) == {
        "capture": ("pass", 100, 90),
        "failed-test": ("fail", None, None),
    }


@pytest.mark.parametrize(
    ("rule", "conditions", "is_required"),
    [
        ("", {}, True),
        ("", {"required": False}, False),
        ("mo-5.330", {}, False),
        ("mo-5.330", {"required": True}, True),
        ("mo-5.330", {"min_overall_pct": 90}, True),
        ("mo-5.330", {"min_overall_pct": 90, "required": False}, False),
        ("mo-5.330", {"min_overall_pct": 90, "until": "2025-03-02"}, False),
        ("mo-5.330", {"min_overall_pct": 90, "until": "2025-03-03"}, True),
        ("mo-5.330", {"min_overall_pct": 90, "from_date": "2025-03-04"}, False),
    ],
)
def test_when_a_device_is_required(rule, conditions, is_required):
    found = required(stack_test(), BYPASS, rule=rule, **conditions)
    assert found.get("bypass") == (("fail", 60, 0) if is_required else None)


def test_another_line_with_no_rule_makes_it_required_for_all():
    assert "bypass" in required(stack_test(), BYPASS, line("", "Oven line", device="RTO"), rule="mo-5.330")


def test_cleaning_alone_is_no_day_of_production():
    things = (LINES[""], PAINT, stack_test(passed=False), painted(3, purpose="cleaning"))
    assert judged("permit-control", *things) == []


def test_an_unexplained_outage_of_a_required_device_is_incomplete():
    assert required(stack_test(), logged("outage", "03 08:00", "03 09:00")) == {"outage": ("incomplete", None, None)}


def test_the_excess_of_a_bypass_is_what_the_device_would_have_removed():
    # 50 lb x 95% x one hour of four
    result = one("permit-control", LINES[""], PAINT, stack_test(), SHIFT, BYPASS._replace(id=7), painted(3))
    assert result.excess_lb == D("11.875")
    assert [figure.id for figure in result.working.figures if figure.table == "device_log"] == [7]


@pytest.mark.parametrize(("gallons", "status"), [(20, "pass"), (21, "incomplete"), (400, "incomplete"), (401, "fail")])
def test_a_total_that_passes_only_on_a_failed_test_is_incomplete(gallons, status):
    # Against 100 lb: 5 lb a gallon with no credit, and 0.25 lb with it.
    things = (LINES["mo-5.330"], PAINT, MONTHLY_VOC, stack_test(passed=False), SHIFT, painted(3, gallons=gallons))
    assert one("permit", *things).status == status


@pytest.mark.parametrize(("destruction", "status"), [(95, "incomplete"), (80, "fail")])
@pytest.mark.parametrize("rule", ["mo-5.330", "us-63-gg"])
def test_a_failed_test_can_fail_a_day_and_cannot_pass_it(rule, destruction, status):
    test = stack_test(destruction=destruction, passed=False)
    things = (LINES[rule], PAINT, stack_test("2020-01-01"), test, SHIFT, painted(3))
    assert one("control-efficiency", *things).status == status


def gauge(*times, value="0.3"):
    return [Reading("Filter", at(time), parameter="pressure drop", value=D(value)) for time in times]


def filtered(every, *things, lines="Line"):
    drop = {"parameter": "Pressure drop", "floor": 0.1, "ceiling": 0.5, "holds_for": "each-reading", "every": every}
    filter_ = [Device(device="Filter", type="filter", lines=lines), row(Parameter, device="Filter", **drop)]
    return judged("", line(""), PAINT, filter_, *things)


def gap(day):
    return ("monitoring-gap", day, "incomplete")


def test_a_daily_reading_is_due_on_days_of_production_only():
    readings = [*gauge("03 08:00", value="0.5"), *gauge("05 08:00", "06 08:00", value="0.51")]
    assert findings(filtered("day", painted(3, 4, 5), readings)) == [("excursion", "05 08:00", "fail"), gap("04")]


def test_another_parameters_reading_does_not_serve():
    assert findings(filtered("day", painted(3), hourly("03 06:00", "03 12:00", device="Filter"))) == [gap("03")]


@pytest.mark.parametrize(
    ("every", "enough"),
    [
        ("15-minutes", ["07:30", "07:45", "08:14", "08:15"]),
        ("hour", ["07:59", "08:00"]),
        ("8-hours", ["07:30", "08:29"]),
    ],
)
def test_each_short_period_with_running_time_needs_a_reading(every, enough):
    hours, times = logged("operating", "03 07:30", "03 08:30", "Filter"), [f"03 {time}" for time in enough]
    assert findings(filtered(every, painted(3), hours, gauge(*times))) == []
    for left_out in times:
        rest = [time for time in times if time != left_out]
        assert findings(filtered(every, painted(3), hours, gauge(*rest))) == [gap("03")]
    assert findings(filtered(every, painted(3), gauge(*times))) == [gap("03")]  # with no operating hours


def test_a_weekly_reading_is_due_from_monday_to_sunday_in_weeks_of_production():
    results = filtered("week", painted(3, 4, 10, 14, 25), gauge("09 23:00", "17 08:00", "25 08:00"))
    (missed,) = [each for each in results if each.check == "monitoring-gap"]
    assert (missed.start, missed.end) == (dt.date(2025, 3, 10), dt.date(2025, 3, 16))


def test_a_bad_reading_on_a_day_off_does_not_serve_the_week():
    assert findings(filtered("week", painted(3), gauge("08 08:00", value="0.9"))) == [gap("03")]
    assert findings(filtered("week", painted(3), gauge("03 08:00", value="0.9"))) == [("excursion", "03 08:00", "fail")]


def test_a_missed_weekly_reading_costs_a_control_device_that_weeks_credit():
    airflow = row(Parameter, device="RTO", parameter="Airflow", floor=1, every="week")
    things = (LINES["mo-5.330"], PAINT, stack_test(), airflow, SHIFT, painted(3))
    assert one("control-efficiency", *things).status == "incomplete"
    reading = Reading("RTO", at("03 07:00"), parameter="Airflow", value=D(2))
    assert one("control-efficiency", *things, reading).status == "pass"


def test_equipment_that_serves_no_line_is_judged_on_each_day_with_readings_or_hours():
    things = (painted(3), gauge("08 08:00", value="0.09"), logged("operating", "12 06:00", "12 07:00", "Filter"))
    assert findings(filtered("day", *things, lines="")) == [("excursion", "08 08:00", "fail"), gap("12")]


def test_a_line_can_have_a_control_device_and_any_number_of_others_which_earn_no_credit():
    ovens = [Device(device=name, type="oven", lines="Other; line") for name in ("Flash", "Cure")]
    ceilings = [row(Parameter, device=oven.device, parameter="temp_f", ceiling=194, every="day") for oven in ovens]
    hot = hourly("03 07:00", "03 08:00", 195, "Cure")
    results = judged("", LINES["mo-5.330"], PAINT, stack_test(), SHIFT, ovens, ceilings, hot, painted(3))
    assert findings(results) == [("excursion", "03 06:00", "fail"), gap("03")]
    assert findings(results, "control-efficiency") == [("control-efficiency", "03", "pass")]


def test_a_filter_named_as_a_lines_device_needs_no_test_and_removes_nothing():
    things = (line("", device="Filter"), Device(device="Filter", type="filter"), PAINT, MONTHLY_VOC, painted(3))
    assert [gist(each) for each in judged("", *things)] == [("pass", 50, 100)]


def test_a_bypassed_filter_is_shown_and_fails_if_it_is_required():
    stop = logged("bypass", "03 08:00", "03 09:00", "Filter")
    for is_required, status in ((None, "review"), (True, "fail")):
        device = Device(device="Filter", type="filter", lines="Line", required=is_required)
        assert one("bypass", line(""), PAINT, device, stop, painted(3)).status == status


def test_a_total_that_passes_only_on_readings_that_cannot_be_judged_is_incomplete():
    # 150 lb with no credit and 7.5 lb with it, against 100 lb.
    things = (LINES[""], PAINT, MONTHLY_VOC, stack_test(temp_f=None), SHIFT, painted(3, gallons=30))
    assert one("permit", *things).status == "incomplete"


def test_a_floor_holds_again_when_a_temporary_one_ends():
    usual = {"device": "RTO", "parameter": "temp_f", "holds_for": "each-reading"}
    floors = [
        row(Parameter, floor=1550, **usual),
        row(Parameter, floor=1400, from_date="2025-03-04", until="2025-03-04", **usual),
    ]
    readings = [hourly(f"0{day} 06:00", f"0{day} 10:00") for day in (3, 4, 5)]
    results = judged("excursion", LINES[""], PAINT, stack_test(), floors, *readings, painted(3, 4, 5))
    assert [(each.start.day, *gist(each)) for each in results] == [(3, "fail", 1500, 1550), (5, "fail", 1500, 1550)]


def test_a_minimum_holds_again_when_a_temporary_one_ends():
    variance = row(Device, device="RTO", min_destruction_pct=90, from_date="2025-02-01", until="2025-03-02")
    assert required(stack_test(), variance, min_destruction_pct=98) == {"destruction": ("fail", 95, 98)}


def test_a_device_that_serves_a_line_with_no_credit_is_held_to_its_minimum():
    def found(check, *things, **values):
        device = row(Device, device="RTO", lines="Line", min_destruction_pct=98, **{"type": "thermal"} | values)
        return [gist(each) for each in judged(check, line(""), PAINT, device, SHIFT, painted(3), *things)]

    assert found("permit-control", stack_test()) == [("fail", 95, 98)]
    assert found("permit-control") == [("incomplete", None, 98)]
    assert found("permit-control", required=False) == found("permit-control", type="filter") == []
    assert found("bypass", stack_test(), BYPASS) == [("fail", 60, 0)]
