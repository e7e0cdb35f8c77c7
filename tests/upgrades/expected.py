"""A release's results as they should be today: its `results.csv`, with the rows of `corrected.csv` in their place."""

import csv

_PLACE = ("check", "line", "group", "start", "end")
_WORDING = ("group", "citation", "note", "why")


def _rows(file):
    if not file.exists():
        return {}
    with file.open(encoding="utf-8", newline="") as lines:
        return {tuple(row[name] for name in _PLACE): row for row in csv.DictReader(lines)}


def expected_verdicts(release):
    """In the form of `tests.installations.verdicts`."""
    rows = _rows(release / "results.csv") | _rows(release / "corrected.csv")
    return sorted([value for name, value in row.items() if name not in _WORDING] for row in rows.values())
