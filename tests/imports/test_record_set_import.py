import csv
import hashlib
import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

from facilities.models import Facility
from imports.record_sets import Refused, import_records
from imports.services import void
from ledger import services
from ledger.files import path_of
from ledger.models import Event, Import
from materials.models import Ingredient, Material, Usage
from reports.export import export_records
from tests import plants
from tests.plants import MANAGER
from tests.record_sets import CASES, MESSY, differences, load_case, result_rows

pytestmark = pytest.mark.django_db
HEAD = "date,line,material,amount,unit\n"
LOW, HIGH = "2025-03-03,Booth 1,Low,2,gal\n", "2025-03-03,Booth 1,High,1,gal\n"
REFUSALS = {
    "refuse-bare-oz": "usage.csv, row 2, column unit: 'oz' may be fluid or weight",
    "refuse-unknown-material": "row 2, column material: there is no such material as 'Cafe Brwon'; the closest is 'Caf",
    "refuse-negative-amount": "usage.csv, row 2, column amount: '-4' is negative; amounts are positive: returned",
    "refuse-fraction-for-percent": "materials.csv, row 2, column voc_wt_pct: the weights add up to 1 and not 100",
}


def bring_in(path, **options):
    return import_records(path=path, actor=MANAGER, **options)


@pytest.fixture
def send(shop, tmp_path):
    """Imports one table's text into the shop, and returns the report."""

    def send_text(text, table="usage"):
        (tmp_path / f"{table}.csv").write_text(text)
        return bring_in(tmp_path / f"{table}.csv", facility_name=shop.name)[1]

    return send_text


def amounts(facility):
    return sorted(Usage.current(facility).values_list("amount", flat=True))


@pytest.mark.parametrize("name", sorted(folder.name for folder in CASES.iterdir() if folder.is_dir()))
def test_each_case_gives_its_expected_results(name):
    assert differences(CASES / name / "expected.csv", result_rows(load_case(name))) == []


@pytest.mark.parametrize("name", sorted({folder.name for folder in MESSY.iterdir() if folder.is_dir()} - {*REFUSALS}))
def test_the_same_log_gives_the_same_results_however_it_is_saved(name):
    assert differences(MESSY / "expected.csv", result_rows(bring_in(MESSY / name)[0])) == []


@pytest.mark.parametrize("name", REFUSALS)
def test_a_refusal_names_its_place_and_stores_nothing(name):
    with pytest.raises(Refused) as refused:
        bring_in(MESSY / name)
    assert REFUSALS[name] in str(refused.value)
    assert not Facility.objects.exists()


def test_a_workbook_with_a_sheet_for_each_table(tmp_path):
    book = openpyxl.Workbook()
    for table in ("usage", "materials", "lines"):
        sheet = book.create_sheet(table.title())
        for row in csv.reader((MESSY / "clean" / f"{table}.csv").read_text(encoding="utf-8").splitlines()):
            sheet.append(row)
    book.save(tmp_path / "Plant 7.xlsx")
    facility, _ = bring_in(tmp_path / "Plant 7.xlsx")
    assert facility.name == "Plant 7"
    assert differences(MESSY / "expected.csv", result_rows(facility)) == []


@pytest.mark.parametrize("content", [b"sheet", b"altered"])
def test_a_zip_brings_its_attachments_and_ignores_the_rest(tmp_path, content):
    sha256 = hashlib.sha256(b"sheet").hexdigest()
    with zipfile.ZipFile(tmp_path / "set.zip", "w") as archive:
        archive.write(MESSY / "clean" / "lines.csv", "plant/lines.csv")
        archive.writestr("plant/materials.csv", f"material,data_sheet\n'=A,{sha256}")
        archive.writestr("plant/usage.csv", HEAD + "2025-03-03,Booth 1,'=A,1,gal")
        archive.writestr(f"plant/attachments/{sha256}/sheet.pdf", content)
        archive.writestr("plant/history/usage.csv", "not a table")
    if content == b"altered":
        with pytest.raises(Refused, match="has been changed"):
            bring_in(tmp_path / "set.zip")
    else:
        material = Material.current(bring_in(tmp_path / "set.zip")[0]).get()
        assert (material.material, path_of(material.data_sheet).read_bytes()) == ("=A", b"sheet")


def test_an_export_s_small_figures_are_not_doubted(shop, tmp_path):
    for cas, share in {"71-43-2": "0.1", "100-41-4": "0.3", "108-88-3": "0.6"}.items():
        plants.add(shop, "ingredients", material="Low", cas=cas, wt_pct=share)
    export_records(facility=shop, out=tmp_path / "set.zip")
    copy, _ = bring_in(tmp_path / "set.zip", facility_name="Copy")
    assert sum(Ingredient.current(copy).values_list("wt_pct", flat=True)) == 1


def test_a_set_that_lacks_a_table_or_has_it_twice_is_refused(tmp_path):
    folder = Path(shutil.copytree(MESSY / "clean", tmp_path / "set"))
    shutil.copy(folder / "usage.csv", folder / "Usage.txt")
    with pytest.raises(Refused, match="usage table as well"):
        bring_in(folder)
    (folder / "Usage.txt").unlink()
    (folder / "lines.csv").unlink()
    with pytest.raises(Refused, match="no lines table"):
        bring_in(folder)


def test_a_whole_set_twice_adds_nothing():
    facility = load_case("controlled-lines")
    events = Event.of(facility).count()
    assert bring_in(CASES / "controlled-lines")[1]["changes"] == 0
    assert Event.of(facility).count() == events


def test_a_longer_copy_adds_only_what_is_new_and_honest_twins_stay_two(shop, send):
    send(HEAD + LOW + LOW)
    report = send(HEAD + LOW + HIGH + LOW + LOW)
    assert (amounts(shop), report["tables"][0]["counts"]["already"]) == ([1, 2, 2, 2], 2)
    assert Usage.current(shop).get(material="High").origin == "usage.csv, row 3"


def test_a_longer_copy_does_not_bring_back_what_was_corrected_or_voided(shop, send):
    send(HEAD + LOW + HIGH)
    low, high = Usage.current(shop).order_by("id")
    services.correct(facility=shop, actor=MANAGER, record=low, changes={"amount": 3}, reason="misread")
    services.void(facility=shop, actor=MANAGER, record=high, reason="never sprayed")
    assert (send(HEAD + LOW + HIGH)["changes"], amounts(shop)) == (0, [3])


def test_a_row_that_was_changed_in_the_file_gets_a_warning(send):
    send(HEAD + LOW + HIGH)
    (warning,) = send(HEAD + LOW + HIGH.replace(",1,", ",4,"))["warnings"]
    assert "from usage.csv, row 3, is not in this copy" in warning["cause"]


def test_one_bad_row_stores_nothing(shop, send):
    with pytest.raises(Refused, match=r"row 6002, column date: 2190-01-01 is in the future"):
        send(HEAD + LOW * 6000 + "2190-01-01,Booth 1,Low,2,gal")
    assert not Usage.everywhere.exists()
    assert not Import.of(shop).exists()


def test_set_up_that_differs_from_the_record_is_refused(send):
    with pytest.raises(Refused, match="column voc_wt_pct: it is on record with 30"):
        send("material,voc_wt_pct\nLow,31", "materials")
    with pytest.raises(Refused, match="row 2 has the same material"):
        send("material,voc_wt_pct\nNew,31\nNew,32", "materials")


def test_an_amount_far_outside_the_habit_gets_a_warning(send):
    (warning,) = send(HEAD + LOW * 9 + "2025-03-04,Booth 1,Low,200,gal\n2025-03-04,Booth 1,Low,200,fl oz")["warnings"]
    assert warning["place"] == "usage.csv, row 11, column amount"


def test_a_few_grams_may_have_been_gallons(send):
    (warning,) = send(HEAD + "2025-03-04,Booth 1,Low,5g,")["warnings"]
    assert "if g means gallons" in warning["cause"]


def test_a_device_that_no_line_vents_to_gets_a_warning(send):
    (warning,) = send("device,start,end,kind\nRTO 1,3/4/25 6:00,3/4/25 8:00,bypass", "device_log")["warnings"]
    assert "no line vents to 'RTO 1'" in warning["cause"]


def test_a_voided_import_takes_its_corrections_with_it_and_can_be_made_again(shop, send):
    send(HEAD + LOW + HIGH)
    low = Usage.current(shop).get(material="Low")
    services.correct(facility=shop, actor=MANAGER, record=low, changes={"amount": 3}, reason="misread")
    void(staged=Import.of(shop).get(), actor=MANAGER, reason="wrong plant")
    assert (amounts(shop), [row for row in result_rows(shop) if row["check"] == "daily-voc"]) == ([], [])
    send(HEAD + LOW + HIGH)
    assert amounts(shop) == [1, 2]


def test_one_file_s_day_first_dates_put_another_s_in_doubt(tmp_path):
    folder = Path(shutil.copytree(MESSY / "semicolons-windows-1252", tmp_path / "set"))
    (folder / "lines.csv").write_text("line,from\nBooth 1,02/01/2025")
    with pytest.raises(Refused, match=r"lines\.csv: its dates could have the day or the month first"):
        bring_in(folder)


def run(*arguments, **environment):
    inherited = {name: value for name, value in os.environ.items() if name not in ("DATABASE_URL", "REDIS_URL")}
    command = [sys.executable, "-m", "vocledger", *map(str, arguments)]
    root = Path(__file__).parents[2]
    return subprocess.run(command, cwd=root, env=inherited | environment, capture_output=True, encoding="utf-8")


def test_check_touches_neither_the_data_folder_nor_the_database(tmp_path):
    settings = {"VOCLEDGER_DATA": str(tmp_path / "data"), "DATABASE_URL": f"sqlite:///{tmp_path}/real.sqlite3"}
    done = run("check", MESSY / "clean", "--through", "2025-03-03", "--format", "json", **settings)
    daily = [row for row in json.loads(done.stdout) if row["check"] == "daily-voc"]
    assert (done.returncode, [(row["status"], row["limit"]) for row in daily]) == (0, [("pass", 3.5)])
    refused = run("check", MESSY / "refuse-bare-oz", **settings)
    assert (refused.returncode, refused.stdout) == (2, "")
    assert REFUSALS["refuse-bare-oz"] in refused.stderr
    assert list(tmp_path.iterdir()) == []


def test_import_then_results(tmp_path):
    assert run("import", MESSY / "clean", VOCLEDGER_DATA=str(tmp_path)).returncode == 0
    done = run("results", "--facility", "CLEAN", VOCLEDGER_DATA=str(tmp_path))
    assert done.returncode == 1
    assert ["3.573148", "3.5", "lb/gal", "fail"] in [line.split()[11:15] for line in done.stdout.splitlines()]
