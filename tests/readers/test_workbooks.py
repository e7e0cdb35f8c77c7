import datetime as dt
import zipfile
from pathlib import Path

import openpyxl
import pytest

from readers import sheets
from readers.problems import UnreadableFile

HEAD = ["Date", "Booth", "Product", "Gallons"]
SAVED = Path(__file__).parent / "saved"


def workbook(folder, **tabs):
    book = openpyxl.Workbook()
    for name, rows in tabs.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(folder / "log.xlsx")
    return folder / "log.xlsx"


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_merged_cells_formats_and_errors_as_libreoffice_saves_them(read, suffix):
    rows, findings = read(SAVED / f"plant.{suffix}")
    assert rows == ["2025-03-03|Booth 1|00417|1.125|gal", "2025-03-03|Booth 1|Xylene|0.3|gal"]
    assert [(p.sheet, p.row, p.column) for p in findings.problems] == [("March", 7, "Gallons"), ("March", 8, "Purpose")]
    assert "#DIV/0!" in findings.problems[1].cause
    assert read(SAVED / f"plant.{suffix}", "materials", **{"sheet:March": "skip"})[0] == ["Xylene|100", "00417|0.5"]


def test_a_sheet_for_each_month(read, tmp_path):
    march, april = ([HEAD, [dt.date(2025, month, 3), "Booth 1", "Xylene", month]] for month in (3, 4))
    path = workbook(tmp_path, Notes=[["Fill in daily"]], March=march, April=april, Summary=[HEAD[2:], ["Xylene", 7]])
    rows, findings = read(path)
    assert (rows, findings.problems) == (["2025-03-03|Booth 1|Xylene|3|gal", "2025-04-03|Booth 1|Xylene|4|gal"], [])
    assert [skipped.sheet for skipped in findings.skipped] == ["Sheet", "Notes", "Summary"]


def test_a_copied_sheet_or_one_without_its_heading_is_not_passed_over(read, tmp_path):
    rows = [[dt.date(2025, 3, day), "Booth 1", "Xylene", 1] for day in (3, 4)]
    assert "count twice" in read(workbook(tmp_path, March=[HEAD, *rows], Copy=[HEAD, *rows]))[1].problems[0].cause
    assert "seems to hold records" in read(workbook(tmp_path, March=[HEAD, *rows], More=rows))[1].problems[0].cause


def test_a_formula_without_its_result_is_no_blank(read, tmp_path):
    path = workbook(tmp_path, M=[["material", "water_wt_pct"], ["A", "=1+1"]])
    assert "without a result" in read(path, "materials")[1].problems[0].cause


def test_a_stray_far_cell_is_refused_before_it_fills_the_memory(read, tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "x"
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(UnreadableFile, match="XFD1048576"):
        read(tmp_path / "far.xlsx")


def test_the_limits_count_rows_and_unpacked_size(read, tmp_path, monkeypatch):
    monkeypatch.setattr(sheets, "MOST_UNPACKED_BYTES", 1 << 20)
    monkeypatch.setattr(sheets, "MOST_ROWS", 10)
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * (2 << 20))
    with pytest.raises(UnreadableFile, match="unpacks to more"):
        read(tmp_path / "big.xlsx")
    with pytest.raises(UnreadableFile, match="limit of 10 rows"):
        read("a,b\n" * 11)
