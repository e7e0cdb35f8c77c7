"""A row of any table that holds a permit's conditions, as a plain sentence."""

import datetime as dt
from dataclasses import fields
from typing import Any, TypeVar

from compliance.wording import days
from facilities.models import permits
from facilities.models.deadlines import REPEATS, Obligation
from facilities.models.devices import Device, Parameter
from facilities.models.inspections import FREQUENCIES, Checklist
from ledger.fields import plain
from ledger.models import Record
from materials.approval.models import TEST_INTERVALS, TestingCondition
from rulebook import records
from rulebook.engine import monitoring
from rulebook.engine.monitoring.words import QUANTITIES, READING_INTERVALS
from rulebook.rules.permit import sentences
from rulebook.rules.permit.records import ContentLimit, names_in
from rulebook.words import in_a_list

R = TypeVar("R", bound=records.Row)


def as_row(record: Record, row_class: type[R]) -> R:
    return row_class(**{field.name: getattr(record, field.name) for field in fields(row_class)})


def day_in_words(day: dt.date) -> str:
    return days(day, day)


def describe(record: Any) -> tuple[str, str]:
    """What the condition says, and how compliance with it is determined."""
    match record:
        case permits.PermitLimit():
            total = as_row(record, records.PermitLimit)
            return sentences.total_sentence(total), sentences.total_method(total)
        case permits.ContentLimit():
            content = as_row(record, ContentLimit)
            return sentences.content_sentence(content), sentences.content_method(content)
        case Device():
            return _control(record), "The latest performance test, the device's readings and its log of bypasses."
        case Parameter():
            return _parameter(record), "The readings on record for each day on which it ran."
        case Obligation():
            return _deadline(record), "The date on which each was recorded as done, against its due date."
        case TestingCondition():
            return _testing(record), "The laboratory results and approvals on record for each material in the log."
        case Checklist():
            return _checklist(record), "The inspection log."
    return record.wording, "No record can show it. A person attests to it for each year."


def _control(record: Device) -> str:
    minimums = as_row(record, monitoring.Device).minimums
    least = in_a_list([f"{plain(percent)}% {what}" for what, percent in minimums.items()])
    must = f"{record.device} must run, with no bypass, whenever a line that vents to it is coating"
    return f"{must}, and reach at least {least} efficiency." if least else f"{must}."


def _parameter(record: Parameter) -> str:
    name, unit = QUANTITIES.get(record.parameter, (record.parameter, record.unit))
    low, high = (None if bound is None else plain(bound) for bound in (record.floor, record.ceiling))
    bounds = f"between {low} and {high}" if low and high else f"at least {low}" if low else high and f"at most {high}"
    clauses = [f"{name} of {record.device}"]
    if bounds:
        holds = "at every reading" if record.holds_for == "each-reading" else "in each 3-hour average"
        clauses.append(" ".join(filter(None, (bounds, unit, holds))))
    if record.every:
        clauses.append(f"read {READING_INTERVALS[record.every].lower()} while it runs")
    return f"{', '.join(clauses)}."


def _deadline(record: Obligation) -> str:
    again = f" and then {REPEATS[record.every].lower()}" if record.every else ""
    return f"{record.name}, due on {day_in_words(record.due)}{again}."


def _testing(record: TestingCondition) -> str:
    what = in_a_list(names_in(record.materials)) or "Each coating"
    where = in_a_list(names_in(record.lines)) or "any line"
    unless = ", unless the agency has approved the maker's data in writing" if record.makers_data else ""
    return f"{what} used on {where}, tested by Method 24 {TEST_INTERVALS[record.every].lower()}{unless}."


def _checklist(record: Checklist) -> str:
    items = "; ".join(item.strip().rstrip(".") for item in record.items.splitlines() if item.strip())
    return f"{record.checklist}, {FREQUENCIES[record.every].lower()}{items and f': {items}'}."
