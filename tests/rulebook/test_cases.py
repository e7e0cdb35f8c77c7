"""The invented plants, whose expected results come from two separate calculators."""

import csv
import dataclasses
import datetime as dt
from collections import Counter
from decimal import Decimal
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

from rulebook import records
from rulebook.engine.equations import EQUATIONS
from rulebook.engine.judge import Horizon, judge_all
from rulebook.engine.monitoring import Controls, LogEntry, MemoryMonitor, PerformanceTest, Reading
from rulebook.engine.plant import Plant
from rulebook.engine.readings import READINGS

CASES = Path(__file__).parents[1] / "cases"
NAMES = ["aerospace-shop", "auto-plant", "boat-yard", "controlled-lines", "metal-shop"]
ZONE = ZoneInfo("America/Chicago")


def table(folder, name):
    path = folder / f"{name}.csv"
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines())) if path.exists() else []


def cell(text, kind):
    if "Decimal" in kind:
        return Decimal(text)
    if "bool" in kind:
        return text == "yes"
    if "datetime.datetime" in kind:
        return dt.datetime.fromisoformat(text).replace(tzinfo=ZONE)
    return dt.date.fromisoformat(text) if "datetime.date" in kind else text


def load(folder, name, row_class):
    is_tuple = not dataclasses.is_dataclass(row_class)
    kinds = (
        row_class.__annotations__ if is_tuple else {field.name: field.type for field in dataclasses.fields(row_class)}
    )
    rows = []
    for number, row in enumerate(table(folder, name), start=1):
        given = {"from_date" if key == "from" else key: text for key, text in row.items() if text} | {"id": number}
        rows.append(row_class(**{key: cell(value, str(kinds[key])) for key, value in given.items() if key in kinds}))
    return rows


@pytest.fixture(scope="module", params=NAMES)
def case(request):
    folder = CASES / request.param
    plant = Plant(
        profile=load(folder, "facility", records.Profile)[0],
        lines=load(folder, "lines", records.Line),
        materials=load(folder, "materials", records.Material),
        ingredients=load(folder, "ingredients", records.Ingredient),
        mixes=load(folder, "mixes", records.MixPart),
        limits=load(folder, "limits", records.PermitLimit),
        transfer=load(folder, "transfer", records.Transfer),
        controls=Controls(tests=load(folder, "tests", PerformanceTest)),
    )
    monitor = MemoryMonitor(load(folder, "readings", Reading), load(folder, "device_log", LogEntry))
    horizon = Horizon(dt.date(2025, 12, 31), dt.date(2026, 6, 1))
    return table(folder, "expected"), judge_all(plant, load(folder, "usage", records.Use), monitor, horizon)


def place(result):
    start, end = (result.start_time or result.start, result.end_time or result.end)
    return result.check, result.line, start.isoformat()[:16], end.isoformat()[:16]


def agrees(want, result):
    return (place(result), result.status) == (
        (want["check"], want["line"], want["start"], want["end"]),
        want["status"],
    ) and all(
        not want[name] or float(getattr(result, name)) == pytest.approx(float(want[name]), rel=2e-6, abs=1e-9)
        for name in ("value", "limit")
    )


def test_final_results_are_exactly_those_expected(case):
    expected, results = case
    left = [result for result in results if result.final]
    for want in expected:
        match = next((result for result in left if result.check == want["check"] and agrees(want, result)), None)
        assert match, want
        left.remove(match)
    assert [(place(result), result.group, result.status, result.note) for result in left] == []


def test_no_two_results_share_a_place(case):
    counts = Counter((*place(result), result.group) for result in case[1])
    assert max(counts.values()) == 1


def test_every_working_can_be_shown(case):
    for result in case[1]:
        assert set(result.working.equations) <= EQUATIONS.keys()
        assert set(result.working.readings) <= READINGS.keys()
        assert all(len(term.cells) == len(result.working.headings) for term in result.working.terms)
        assert result.citation
        assert result.note or result.status != "incomplete"
