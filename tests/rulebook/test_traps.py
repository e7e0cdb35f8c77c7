"""Small record sets on which version 1.0 gave a false verdict, or none. `tests/traps/traps.csv` says what is right."""

from pathlib import Path

import pytest

from imports.record_sets import import_records
from tests.plants import MANAGER
from tests.record_sets import result_rows
from tests.rulebook.folders import table

TRAPS = Path(__file__).parents[1] / "traps"


@pytest.mark.django_db
@pytest.mark.parametrize("trap", table(TRAPS, "traps"), ids=lambda trap: trap["folder"])
def test_a_trap_gives_the_right_verdict(trap):
    facility = import_records(path=TRAPS / trap["folder"], actor=MANAGER, rehearse=False)[0]
    rows = [row for row in result_rows(facility) if (row["check"], row["final"]) == (trap["check"], "yes")]
    status, _, day = trap["status"].partition(" ")
    assert any(row["status"] == status and row["end"].startswith(day) for row in rows)
    assert trap["never"] not in {row["status"] for row in rows}
