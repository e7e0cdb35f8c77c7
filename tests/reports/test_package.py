"""The export and the inspection package, each checked by reading it in again."""

import csv
import hashlib
import io
import json
import os
import subprocess
import sys
import zipfile

import pytest
from django.core.files.base import ContentFile

from facilities.models import Line
from imports.record_sets import import_records
from ledger import services as records
from ledger.errors import Invalid
from ledger.files import path_of
from reports import services
from reports.export import as_of, export_records
from tests.plants import MANAGER, add, use
from tests.record_sets import CASES, load_case, result_rows
from tests.reports.corners import corner_plant
from tests.reports.made import day, draft, finished


def rows_in(archive, name):
    return list(csv.DictReader(io.StringIO(archive.read(name).decode("utf-8-sig"))))


def imported(path):
    return import_records(path=path, actor=MANAGER, facility_name="Invented Copy", rehearse=False)[0]


def package(facility, start, end):
    job = services.start_package(facility=facility, actor=MANAGER, start=day(start), end=day(end))
    return services.output_of(finished(job)).files()["zip"]


def with_data_sheet(shop):
    sheet = ContentFile(b"%PDF the data sheet", name="usage: Red?.csv")
    figures = {"density_lb_gal": 10, "voc_wt_pct": 30, "water_wt_pct": 0, "exempt_vol_pct": 0}
    return add(shop, "materials", material="-Red", data_sheet=sheet, **figures)


@pytest.mark.parametrize("case", [*sorted(path.name for path in CASES.iterdir()), "corners"])
def test_export_then_import_gives_the_same_results(db, tmp_path, case):
    facility = corner_plant() if case == "corners" else load_case(case)
    export_records(facility=facility, out=tmp_path / "records.zip")
    before = result_rows(facility)
    assert before and result_rows(imported(tmp_path / "records.zip")) == before


def test_an_export_keeps_text_and_files_as_they_are(shop, tmp_path):
    red = with_data_sheet(shop)
    wrong = use(shop, "2025-03-04", "-Red", 9, job="00417", note='=1+1, "so"\nTotal')
    records.correct(facility=shop, actor=MANAGER, record=wrong, changes={"amount": 2}, reason="Misread")
    use(shop, "2025-03-04", "Low", 1, job="Total", note="same")
    use(shop, "2025-03-04", "Low", 1, job="Total", note="same")
    export_records(facility=shop, out=tmp_path / "one.zip")
    export_records(facility=imported(tmp_path / "one.zip"), out=tmp_path / "two.zip")
    with zipfile.ZipFile(tmp_path / "one.zip") as one, zipfile.ZipFile(tmp_path / "two.zip") as two:
        assert [name for name in one.namelist() if one.read(name) != two.read(name)] == ["facility.csv"]
        assert one.read(f"attachments/{red.data_sheet}/usage_ Red_.csv") == b"%PDF the data sheet"
        first, *others = rows_in(one, "usage.csv")
    assert (first["amount"], first["note"][:5], len(others)) == ("2", "'=1+1", 2)
    assert [row.amount for row in as_of(type(wrong), shop, wrong.event.sequence)] == [9]


def test_an_export_refuses_a_file_that_was_changed_on_disk(shop, tmp_path):
    sheet = add(shop, "materials", material="Blue", data_sheet=ContentFile(b"as received", name="blue.pdf")).data_sheet
    path_of(sheet).write_bytes(b"altered")
    with pytest.raises(Invalid, match=r"blue\.pdf is missing or has been changed"):
        export_records(facility=shop, out=tmp_path / "records.zip")


@pytest.mark.parametrize(("gallons", "kept_from"), [(2000, "2022-06-06"), (1, "2021-01-04")])
def test_the_package_reaches_back_as_far_as_applicability_needs(shop, gallons, kept_from):
    """2,000 gal at 3 lb/gal reaches three tons, for the last time in the window that starts in June 2022."""
    for date, amount in (("2021-01-04", 1), ("2022-06-06", gallons), ("2025-03-04", 1), ("2025-04-01", 1)):
        use(shop, date, "Low", amount)
    path = package(shop, "2025-03-01", "2025-03-31")
    with zipfile.ZipFile(path) as archive:
        dates, results = [row["date"] for row in rows_in(archive, "records/usage.csv")], rows_in(archive, "results.csv")
    assert (dates[0], dates[-1]) == (kept_from, "2025-03-04")
    assert [row["status"] for row in results] == ["pass", "applies" if gallons > 1 else "below"]
    assert [row for row in result_rows(imported(path), day("2025-03-31")) if row["end"] >= "2025-03-01"] == results


def test_check_on_the_package_reproduces_its_results(db, tmp_path):
    yard = load_case("boat-yard")
    sheet = with_data_sheet(yard).data_sheet
    line = Line.current(yard).first().line
    wrong = use(yard, "2025-12-04", "-Red", 9, line=line, purpose="cleaning")
    records.correct(facility=yard, actor=MANAGER, record=wrong, changes={"amount": 2}, reason="Misread")
    finished(services.start_issue(facility=yard, actor=MANAGER, draft=draft(yard, "2025-12-01", "2025-12-31")))
    path = package(yard, "2025-12-01", "2025-12-19")

    with zipfile.ZipFile(path) as archive:
        hashes = json.loads(archive.read("manifest.json"))["sha256"]
        assert set(archive.namelist()) - set(hashes) == {"manifest.json", "SHA256SUMS"}
        assert all(hashlib.sha256(archive.read(name)).hexdigest() == sha256 for name, sha256 in hashes.items())
        assert sheet in hashes.values()
        assert {name.split("-2025")[0] for name in hashes if name.endswith((".pdf", ".xlsx"))} == {
            *("reports/workbook", "reports/semiannual", "reports/north-carolina", "reports/emissions"),
            *("reports/annual-certification", "issued/semiannual"),
        }
        (correction,) = rows_in(archive, "corrections.csv")
        assert (correction["reason"], correction["changed"]) == ("Misread", "amount")
        assert "amount: 9;" in correction["before"] and "amount: 2;" in correction["after"]
        assert rows_in(archive, "records/usage.csv")[0]["date"].startswith("2025-01")
        results = rows_in(archive, "results.csv")
    command = [sys.executable, "-m", "vocledger", "check", path, "--format", "csv"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    checked = list(csv.DictReader(io.StringIO(done.stdout)))
    assert results and checked == results, done.stderr


def test_the_export_command(tmp_path):
    def run(*arguments):
        own = {name: value for name, value in os.environ.items() if name not in ("DATABASE_URL", "REDIS_URL")}
        command = [sys.executable, "-m", "vocledger", *arguments]
        own["VOCLEDGER_DATA"] = str(tmp_path / "data")
        return subprocess.run(command, env=own, capture_output=True, encoding="utf-8", check=False)

    assert run("import", CASES / "controlled-lines", "--facility", "Invented Coil").returncode == 0
    refused = run("export", "--facility", "Invented Coil", tmp_path / "nowhere" / "out.zip")
    assert (refused.returncode, "was not written" in refused.stderr) == (2, True)
    assert run("export", "--facility", "invented coil", tmp_path / "out.zip").returncode == 0
    with zipfile.ZipFile(tmp_path / "out.zip") as archive:
        assert len(rows_in(archive, "usage.csv")) == 70
