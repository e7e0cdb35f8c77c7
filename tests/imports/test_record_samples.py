"""The invented plants' own workbooks in `tests/workbooks`, and the files of `tests/misreads`."""

import csv
import datetime as dt
from pathlib import Path

import pytest

from facilities.models.devices import Reading
from imports.record_sets import Refused, import_records
from materials.models import Ingredient, Usage
from tests.plants import MANAGER
from tests.record_sets import result_rows

pytestmark = pytest.mark.django_db
WORKBOOKS, MISREADS = (Path(__file__).parents[1] / name for name in ("workbooks", "misreads"))
FOLDERS = [
    row["folder"] for row in csv.DictReader((MISREADS / "misreads.csv").read_text(encoding="utf-8").splitlines())
]
ASKED = {
    "second-amount-shift": ("'2nd Shift' seems to hold further amounts", {"column:5:2nd Shift": "(more)"}),
    "readings-two-values-one-time": (
        "RTO 1 already has 1402 at 2025-03-04 06:00:00, not 1550",
        {"other-reading": "keep"},
    ),
}


def bring_in(path, name, **options):
    return import_records(path=path, actor=MANAGER, facility_name=name, rehearse=False, **options)


def verdicts(facility, through):
    fields = ("check", "line", "start", "end", "value", "limit", "status", "final")
    return sorted(tuple(row[field] for field in fields) for row in result_rows(facility, through))


def records(facility):
    return (
        sorted(Usage.current(facility).values_list("date", "line", "material", "amount", "unit")),
        sorted(Ingredient.current(facility).values_list("material", "cas", "wt_pct")),
        sorted(Reading.current(facility).exclude(temp_f=None).values_list("time", "temp_f")),
    )


@pytest.mark.parametrize("name", sorted(folder.name for folder in WORKBOOKS.iterdir() if folder.is_dir()))
def test_a_plant_s_own_workbook_gives_the_results_of_its_record_set(name):
    (given, report), (clean, _) = (bring_in(WORKBOOKS / name / side, side) for side in ("given", "clean"))
    assert records(given) == records(clean)
    assert verdicts(given, dt.date(2025, 12, 31)) == verdicts(clean, dt.date(2025, 12, 31))
    assert not [each["label"] for each in report["unread"] if each["label"] != "Hull #"]
    assert bring_in(WORKBOOKS / name / "given", "given")[1]["changes"] == 0


@pytest.mark.parametrize("name", [name for name in FOLDERS if not name.startswith(("recorder-", "readings-"))])
def test_a_file_is_read_like_its_clean_copy(name):
    cause, answers = ASKED.get(name, ("", {}))
    if cause:
        with pytest.raises(Refused, match=cause):
            bring_in(MISREADS / name / "given", "refused")
    given, clean = (
        bring_in(MISREADS / name / "given", "given", answers=answers),
        bring_in(MISREADS / name / "clean", "clean"),
    )
    assert records(given[0])[1:] == records(clean[0])[1:]
    assert verdicts(given[0], dt.date(2025, 3, 31)) == verdicts(clean[0], dt.date(2025, 3, 31))
