"""The tables that the PDF and the workbook share. None is unknown, and "" is blank."""

from __future__ import annotations

import datetime as dt
import itertools
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from reports.rules.permit_emissions import Source, Substance, Total
from rulebook.dates import days_between
from rulebook.engine.account import LineAccount
from rulebook.engine.monitoring.words import ALL_TYPES

if TYPE_CHECKING:
    from reports.facts import Facts
    from reports.report import Report


class Listing(NamedTuple):
    headings: Sequence[str]
    rows: Sequence[Sequence[object]]


def has_working_day(facts: Facts, first: dt.date, before: dt.date) -> bool:
    week = days_between(first, min(before, first + dt.timedelta(days=8)))[:-1]
    return any(day.weekday() in facts.profile.working_weekdays for day in week)


def deviations(report: Report) -> Listing:
    headings = (
        *("No.", "State", "What", "Line or device", "Group", "Citation", "First day", "Last day", "Worst value"),
        *("Limit", "Unit", "Estimated excess (lb)", "Method", "Cause", "Corrective action", "Remark"),
    )
    rows: list[Sequence[object]] = [
        (
            *(each.label, each.state.value, each.title, each.line, each.group, each.citation, each.start, each.end),
            *(each.value, each.limit, each.unit, each.excess_lb, each.excess_method, each.cause, each.action),
            each.why or each.note,
        )
        for each in (*report.deviations, *report.advice)
    ]
    return Listing(headings, rows)


def missing_days(report: Report) -> Listing:
    rows: list[Sequence[object]] = [(line, day) for line, days in report.missing.items() for day in days]
    return Listing(("Line", "Working day with no entry"), rows)


def tests(report: Report) -> Listing:
    """Those made by the end of the period."""
    rows: list[Sequence[object]] = [
        (
            *(test.device, test.date, ALL_TYPES[test.type]),
            *(test.capture_pct, test.destruction_pct, test.efficiency, test.passed),
        )
        for test in sorted(report.facts.plant.controls.tests, key=lambda test: (test.device, test.date))
        if test.device in report.devices and test.date <= report.facts.through
    ]
    return Listing(("Device", "Date", "Type", "Capture (%)", "Destruction (%)", "Overall (%)", "Passed"), rows)


def emission_parts(report: Report) -> Iterator[tuple[Source, Substance, Total]]:
    """Each line's production and cleaning of each year, for each substance that it did or may give off."""
    emissions = report.facts.emissions
    for source, substance in itertools.product(sorted(emissions.totals), report.facts.substances):
        if source.line in report.lines and substance.key in emissions.totals[source]:
            yield source, substance, emissions.total(substance, *source)


def device_events(report: Report) -> Listing:
    rows: list[Sequence[object]] = [
        (each.device, each.first, "; ".join(each.lines), each.what, each.effect, each.note)
        for each in report.device_events
    ]
    return Listing(("Device", "Date", "Lines", "What happened", "What it does", "Note in the log"), rows)


def disagreements(report: Report) -> Listing:
    return Listing(("Figures that disagree",), [(sentence,) for sentence in report.disagreements])


def excursions(report: Report) -> Listing:
    rows: list[Sequence[object]] = [
        (
            *(each.line, each.group, each.start_time or each.start, each.end_time or each.end, each.value, each.limit),
            *(each.unit, each.status.value, *report.facts.explanations.of(each)),
        )
        for each in report.excursions
    ]
    headings = ("Device", "Parameter", "Start", "End", "Value", "Threshold", "Unit", "Status", "Cause")
    return Listing((*headings, "Corrective action"), rows)


def covered_by(line: LineAccount) -> str:
    parts = (("Rule", line.rules), ("Permit limits", line.limits))
    return " ".join(f"{label}: {'; '.join(names)}." for label, names in parts if names) or "No rule or limit covers it."


def entries_checked(report: Report) -> Listing:
    rows: list[Sequence[object]] = []
    for line in report.account.lines:
        ends = [(row.fate.label, *row[1:]) for row in line.usage] or [("No entries", "", "", 0)]
        rows += [(line.line, covered_by(line), *each) for each in ends]
    return Listing(("Line", "Covered by", "Outcome", "Check or reason", "Citation", "Entries"), rows)


def records_used(report: Report) -> Listing:
    rows: list[Sequence[object]] = [(row.what, row.used, row.why) for row in report.account.records]
    return Listing(("Record", "Used", "Remark"), rows)
