"""The invented plants of `tests/cases`, imported as the command line imports them."""

import csv
import datetime as dt
import io
from pathlib import Path

from imports.record_sets import import_records
from reports.results_file import write_results
from tests.plants import MANAGER

CASES = Path(__file__).parent / "cases"
MESSY = Path(__file__).parent / "messy"
THROUGH = dt.date(2025, 12, 31)


def load_case(name):
    return import_records(path=CASES / name, actor=MANAGER, rehearse=False)[0]


def result_rows(facility, through=THROUGH):
    out = io.StringIO()
    write_results(out, facility, through, "csv")
    return list(csv.DictReader(io.StringIO(out.getvalue())))


def differences(expected_file, results):
    """The expected rows that no final result matches, and the final alarms that were not expected."""
    left = [row for row in results if row["final"] == "yes"]
    missing = []
    for wanted in csv.DictReader(io.StringIO(expected_file.read_text(encoding="utf-8"))):
        found = next((row for row in left if _matches(wanted, row)), None)
        left.remove(found) if found else missing.append(wanted)
    return missing + [row for row in left if row["status"] in ("fail", "incomplete", "review")]


def _matches(wanted, row):
    if any(wanted[name] != row[name] for name in ("check", "line", "start", "end", "status")):
        return False
    figures = [(float(wanted[name]), float(row[name] or "nan")) for name in ("value", "limit") if wanted[name]]
    return all(abs(theirs - ours) <= 2e-5 * max(1, abs(theirs)) for theirs, ours in figures)
