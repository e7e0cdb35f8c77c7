"""The invented plants' own workbooks in `tests/workbooks`, and the files of `tests/misreads`."""

import csv
import datetime as dt
from dataclasses import replace
from pathlib import Path

import pytest
from django.core.files.base import ContentFile

from facilities.models.devices import Reading
from facilities.services import recorders
from imports.record_sets import Refused, import_records
from ledger import services
from ledger.errors import Invalid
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


@pytest.mark.parametrize("name", sorted(folder.parent.name for folder in WORKBOOKS.glob("*/given")))
def test_a_plant_s_own_workbook_gives_the_results_of_its_record_set(name):
    (given, report), (clean, _) = (bring_in(WORKBOOKS / name / side, side) for side in ("given", "clean"))
    assert records(given) == records(clean)
    assert verdicts(given, dt.date(2025, 12, 31)) == verdicts(clean, dt.date(2025, 12, 31))
    assert not [each["label"] for each in report["unread"] if each["label"] != "Hull #"]
    assert bring_in(WORKBOOKS / name / "given", "given")[1]["changes"] == 0


@pytest.mark.parametrize("name", [name for name in FOLDERS if not name.startswith("recorder-")])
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


CHOSEN = {  # on the device's page: the column of the chamber's temperature, and the sensor
    "recorder-chamber-c-as-celsius": ("Chamber C", ""),
    "recorder-spaced-sign": ("CH1 degF", ""),
    "recorder-tags-after-30-rows": ("Value", "RTO_Chamber"),
    "recorder-tags-by-index": ("Val", "0"),
}


@pytest.mark.parametrize("name", [name for name in FOLDERS if name.startswith("recorder-")])
def test_a_recorder_s_file_gives_the_readings_of_its_clean_copy(name):
    (given, _), (clean, _) = (bring_in(MISREADS / name / side, side) for side in ("given", "clean"))
    (path,) = (MISREADS / name / "given").glob("recorder.*")
    file = services.attach(facility=given, actor=MANAGER, file=ContentFile(path.read_bytes(), path.name))
    recording = recorders.open_recorder_file(file.sha256, file.name)[0]
    mapping, (heading, sensor) = recorders.suggested_mapping(given, "RTO 1", recording), CHOSEN.get(name, ("", ""))
    chosen = {channel.key: "temp_f" for channel in recording.channels if channel.heading == heading}
    roles = {key: role for key, role in mapping.roles.items() if not (chosen and role == "temp_f")} | chosen
    mapping = replace(mapping, roles=roles, degrees=mapping.degrees or "F")
    arguments = {"facility": given, "actor": MANAGER, "device": "RTO 1", "sha256": file.sha256, "name": file.name}
    if sensor:
        with pytest.raises(Invalid, match="several sensors"):
            recorders.load_recorder_file(mapping=mapping, **arguments)
    recorders.load_recorder_file(mapping=replace(mapping, sensor=sensor), **arguments)
    if name == "recorder-tags-after-30-rows":  # its clean copy has other readings than its chamber's 31 rows
        assert [figure for _, figure in records(given)[2]] == [1400] * 31
    else:
        assert records(given) == records(clean)


def test_a_second_shift_s_file_is_all_further_use_and_only_once():
    facility, _ = bring_in(MISREADS / "second-file" / "given", "given")
    night, day = MISREADS / "second-file" / "night-shift.csv", MISREADS / "second-file" / "given" / "usage.csv"
    reports = [bring_in(path, "given")[1] for path in (night, night, day)]
    assert [report["changes"] for report in reports] == [10, 0, 0]
    assert [report["warnings"] for report in reports[1:]] == [[], []]
    assert sum(Usage.current(facility).values_list("amount", flat=True)) == 5 * (10 + 1 + 8 + 1)
