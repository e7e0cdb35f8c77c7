"""Required control: on each day of production, a required device must meet its minimums and must not be bypassed."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from rulebook.chemistry.amounts import ZERO, known, total
from rulebook.engine.checks import Check, Kind
from rulebook.engine.control import efficiencies_of
from rulebook.engine.formulas import Formulas
from rulebook.engine.monitoring import Device, DeviceDay, PerformanceTest
from rulebook.engine.monitoring.day import outage_question
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure, Result, Status, Working
from rulebook.engine.usage import LineDay
from rulebook.engine.verdicts import Layout, compare
from rulebook.words import name_key

_FORMULAS = {
    "capture": Formulas("{capture}"),
    "destruction": Formulas("{destruction}"),
    "overall": Formulas("{capture}*{destruction}/100"),
    "bypass": Formulas("{minutes}"),
}
REQUIRED_CONTROL = Check(
    "permit-control",
    "Required control",
    Kind.RECORD,
    "day",
    Layout("", (), (), ("permit-control",)),
    formulas=lambda result, plant: _FORMULAS.get(result.topic.partition("/")[0]),
)
READINGS = {
    "permit-control": (
        "A device is required if the permit sets a minimum for it, or if a line with no rule vents to it, unless it is "
        "marked as not required. Each minimum is held against the latest test, whether or not that test passed."
    ),
}


class _Required(NamedTuple):
    """A required device on one day."""

    name: str
    described: Device
    test: PerformanceTest | None
    readings: tuple[str, ...] = ()


def is_required(plant: Plant, device: Device, day: dt.date) -> bool:
    if device.required is not None:
        return device.required
    vented = (line for line in plant.lines_on(day) if name_key(line.device) == name_key(device.device))
    return bool(device.minimums) or any(not line.rule for line in vented)


def judge_required_control(line_day: LineDay) -> Iterator[Result]:
    if not any(entry.applied.purpose == "production" for entry in line_day.entries):
        return
    day, name = line_day.control.device, line_day.line.device
    if day and is_required(line_day.plant, day.described, line_day.day):
        device = _Required(name, day.described, day.test, day.readings)
        yield from _against_test(line_day, device)
        if day.bypass_minutes:
            yield _bypass(line_day, device, day)
        if day.outage_minutes:
            note = outage_question(name, day.outage_minutes)
            yield _row(line_day, device, "outage", "outage", Status.INCOMPLETE, note, day.outages)
    for device in _serving(line_day):
        for result in _against_test(line_day, device):
            yield replace(result, topic=f"{result.topic}/{name_key(device.name)}")


def _serving(line_day: LineDay) -> Iterator[_Required]:
    """Required control devices that name the line in `lines`. They earn no credit, but their minimums still hold."""
    controls, line, day = line_day.plant.controls, line_day.line, line_day.day
    for key in sorted({name_key(row.device) for row in controls.devices if row.lines} - {name_key(line.device)}):
        device = controls.device_on(key, day)
        if device.serves(line.line) and device.said_to_be_required and not device.is_equipment:
            yield _Required(device.device, device, controls.test_on(key, day))


def _against_test(line_day: LineDay, device: _Required) -> Iterator[Result]:
    test = device.test
    figures = efficiencies_of(test) if test else ()
    for what, minimum in device.described.minimums.items():
        yield _minimum(line_day, device, what, minimum, figures)
    if test and not test.passed:
        note = f"The latest test of {device.name}, on {test.date}, is marked as not passed."
        yield _row(line_day, device, "failed-test", "failed test", Status.FAIL, note, figures)


def _minimum(line_day: LineDay, device: _Required, what: str, minimum: Decimal, figures: tuple[Figure, ...]) -> Result:
    result = _row(line_day, device, what, f"{what} efficiency", Status.INCOMPLETE, "", figures)
    result.limit, result.unit, result.at_least = minimum, "%", True
    if not (test := device.test):
        result.note = f"{device.name}: enter a performance test dated on or before the days on which it ran."
        return result
    tested = {"capture": test.capture_pct, "destruction": test.destruction_pct, "overall": test.efficiency}
    result.value = tested[what]
    rounding = line_day.plant.profile.rounding
    result.status, result.rounding_decides = compare(tested[what], minimum, rounding, at_least=True)
    if result.status is Status.FAIL:
        other = {"capture": test.destruction_pct, "destruction": test.capture_pct, "overall": Decimal(100)}[what]
        shortfall = (minimum - tested[what]) * other / 100
        _estimate(result, line_day, shortfall, "VOC used x (overall efficiency at the minimum - as tested) / 100")
    return result


def _bypass(line_day: LineDay, device: _Required, day: DeviceDay) -> Result:
    figures = (*day.bypasses, Figure("Bypassed", day.bypass_minutes, "minutes", name="minutes"))
    note = f"{device.name} was bypassed for {day.bypass_minutes:.0f} minutes."
    result = _row(line_day, device, "bypass", "bypass", Status.FAIL, note, figures)
    result.value, result.limit, result.unit = day.bypass_minutes, ZERO, "minutes"
    if day.test and day.credit is not None:
        lost = day.test.efficiency * (1 - day.credit)
        _estimate(result, line_day, lost, "VOC used x tested efficiency / 100 x the share of the day without credit")
    return result


def _estimate(result: Result, line_day: LineDay, percent: Decimal, method: str) -> None:
    production = (entry for entry in line_day.entries if entry.applied.purpose == "production")
    voc = known(total(entry.applied.portion.emitted_lb * entry.size for entry in production))
    if voc is not None:
        result.excess_lb, result.excess_method = voc * percent / 100, method


def _row(
    line_day: LineDay,
    device: _Required,
    topic: str,
    words: str,
    status: Status,
    note: str,
    figures: tuple[Figure, ...] = (),
) -> Result:
    readings = ("permit-control", *(key for key in device.readings if key in ("night-shifts", "outages")))
    return Result(
        check=REQUIRED_CONTROL.key,
        rule="permit",
        line=line_day.line.line,
        group=f"{device.name}, {words}",
        topic=topic,
        start=line_day.day,
        end=line_day.day,
        status=status,
        final=line_day.horizon.ended(line_day.day),
        citation=device.described.citation or "Permit",
        note=note,
        working=Working(figures=figures, readings=readings),
    )
