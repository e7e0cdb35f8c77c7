"""The invented plants, whose expected results come from two separate calculators."""

from collections import Counter
from pathlib import Path

import pytest

from rulebook.catalog import EQUATIONS, READINGS
from tests.rulebook.folders import judge_folder, table

CASES = Path(__file__).parents[1] / "cases"
NAMES = [
    "aerospace-shop",
    "auto-plant",
    "boat-yard",
    "controlled-lines",
    "metal-shop",
    "permit-shop",
    "release-too-early",
]


@pytest.fixture(scope="module", params=NAMES)
def case(request):
    folder = CASES / request.param
    return table(folder, "expected"), judge_folder(folder)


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


def test_the_expected_results_are_there_and_no_other_alarm(case):
    expected, results = case
    left = [result for result in results if result.final]
    for want in expected:
        match = next((result for result in left if result.check == want["check"] and agrees(want, result)), None)
        assert match, want
        left.remove(match)
    assert [(place(r), r.group, r.status, r.note) for r in left if r.status in ("fail", "incomplete", "review")] == []


def test_no_two_results_share_a_place(case):
    counts = Counter((*place(result), result.group) for result in case[1])
    assert max(counts.values()) == 1
    assert len({(result.identity, *place(result)) for result in case[1]}) == len(counts)


def test_every_working_can_be_shown(case):
    for result in case[1]:
        assert set(result.working.equations) <= EQUATIONS.keys()
        assert set(result.working.readings) <= READINGS.keys()
        assert all(len(term.cells) == len(result.working.headings) for term in result.working.terms)
        assert result.citation
        assert result.note or result.status != "incomplete"
