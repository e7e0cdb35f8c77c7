"""A series of daily results as a grid of months by days."""

import calendar
import datetime as dt
import itertools
from collections import defaultdict
from collections.abc import Sequence

from reports.pdf.blocks import Block, Blocks, note, runs
from reports.pdf.figures import by_month, value_and_limit
from rulebook.dates import months_between
from rulebook.engine.results import Result, Status

LEGEND = (
    "In a grid, F marks a fail and R a result to review, “?” is incomplete and E is exempt. Any other figure passes, "
    "and a blank day had no result."
)
_MARKS = {Status.FAIL: "F", Status.REVIEW: "R", Status.INCOMPLETE: "?", Status.EXEMPT: "E"}
_FEWEST_DAYS = 8
_MONTHS_ACROSS = 12
_MOST_LIMITS_NAMED = 3
_MOST_NOTES = 12


def suits(series: Sequence[Result]) -> bool:
    """It has one result to a day, on enough days to be worth a grid."""
    days = {result.end for result in series if (result.end - result.start).days < 30}
    return len(days) == len(series) >= _FEWEST_DAYS and not all(map(by_month, series))


def day_grids(title: str, series: Sequence[Result]) -> Blocks:
    """A limit that changes from day to day stands under each day's value, and any other in the title."""
    steps = [list(alike) for _, alike in itertools.groupby(series, lambda result: result.limit)]
    daily_limit = len(steps) > _MOST_LIMITS_NAMED
    limits = [f"{value_and_limit(step[0])[1]}{f' from {step[0].end}' * (step is not steps[0])}" for step in steps]
    label, unit = "At least" if series[0].at_least else "Limit", series[0].unit
    if daily_limit:
        title += f". Each day's value, over its limit{f', in {unit}' * bool(unit)}"
    elif any(result.limit is not None for result in series):
        title += f". {label} {', then '.join(limits)} {unit}"
    by_day = {result.end: result for result in series}
    months = list(months_between(series[0].end, series[-1].end))
    for start in range(0, len(months), _MONTHS_ACROSS):
        yield _grid(title, months[start : start + _MONTHS_ACROSS], by_day, daily_limit=daily_limit)
    noted = defaultdict(list)
    for result in series:
        if result.note:
            noted[result.note].append(result.end)
    usual = next((text for text, days in noted.items() if 2 * len(days) > len(series)), None)
    lines = [f"{runs(days)}: {text}" for text, days in noted.items() if text != usual]
    if usual:
        lines.insert(0, f"On {len(noted[usual]):,} of the {len(series):,} days: {usual}")
    if lines[_MOST_NOTES:]:
        lines[_MOST_NOTES:] = ["The other notes are on the workbook's Results sheet."]
    if lines:
        yield note("\n".join(lines))


def _grid(title: str, months: Sequence[dt.date], by_day: dict[dt.date, Result], *, daily_limit: bool) -> Block:
    """Days run down and months across. With few months, the days are folded into panels side by side."""
    panels = min(4, _MONTHS_ACROSS // len(months))
    depth = -(-31 // panels)
    cells: list[tuple[str, str]] = []
    for row, panel in itertools.product(range(depth), range(panels)):
        number = panel * depth + row + 1
        cells.append((str(number) if number <= 31 else "", "day"))
        for month in months:
            if number > calendar.monthrange(month.year, month.month)[1]:
                cells.append(("", "none"))
            else:
                cells.append(_cell(by_day.get(month.replace(day=number)), daily_limit=daily_limit))
    headings = ["Day", *(f"{month:%b\n%Y}" for month in months)]
    return {"type": "days", "title": title, "headings": headings, "panels": panels, "cells": cells}


def _cell(result: Result | None, *, daily_limit: bool) -> tuple[str, str]:
    """Its text, and its tone if it is no pass."""
    if result is None:
        return "", ""
    value, limit = value_and_limit(result)
    mark = _MARKS.get(result.status, "") + "*" * result.rounding_decides
    text = f"{'' if result.value is None else value} {mark}".strip() or "Pass"
    if daily_limit and result.limit is not None:
        text += f"\n{limit}"
    return text, "" if result.status is Status.PASS else result.status
