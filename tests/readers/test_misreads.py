"""Files that could pass for something that they do not say. Each is read rightly, or asked about."""

import datetime as dt
import zipfile
from decimal import Decimal
from zoneinfo import ZoneInfo

import openpyxl
import pytest
from openpyxl.styles import Font

from imports.table_load import file_columns
from ledger.tables import TABLES
from readers.files import open_sheets
from readers.problems import UnreadableFile
from readers.tables import TableReader
from rulebook.words import name_key

KNOWN = {"line": ["Booth 1", "Booth 2"], "material": ["Gray", "Hard", "Xylene"], "device": ["RTO"]}
NAMES = {kind: {name_key(name): name for name in names} for kind, names in KNOWN.items()}
HEAD, ROW = "Date,Booth,Product,Gallons", "3/3/25,Booth 1,Gray,5"
GRID = "Product,1,2,3\nGray,4,,\n"
NOON_UTC = dt.datetime(2025, 3, 3, 12, tzinfo=dt.UTC)


@pytest.fixture
def load(tmp_path):
    """Reads text, or a workbook given as each sheet's text, against the product's own columns."""

    def load_table(table, content, answers=None, style=lambda sheet: None):
        path = tmp_path / "file"
        if isinstance(content, str):
            path.write_text(content, encoding="utf-8")
        else:
            book = openpyxl.Workbook()
            book.remove(book.active)
            for name, text in content.items():
                sheet = book.create_sheet(name)
                for line in text.splitlines():
                    sheet.append([int(cell) if cell.isdigit() else cell or None for cell in line.split(",")])
                style(sheet)
            book.save(path)
        columns, zone = file_columns(TABLES[table]), ZoneInfo("America/Chicago")
        reader = TableReader(table, columns, open_sheets(path), names=NAMES, answers=answers, zone=zone)
        return [row.values for row in reader], reader.findings.problems

    return load_table


@pytest.mark.parametrize(
    ("table", "content", "words"),
    [
        ("usage", f"{HEAD},Status\n" + f"{ROW},Posted\n" * 70 + f"{ROW},VOID", "no record"),
        ("usage", f"{HEAD},Voided\n{ROW},Y", "no record"),
        ("usage", f"Row,{HEAD}\nSubtotal,{ROW}", "no record"),
        ("usage", f"{HEAD},\n{ROW},qt", "head this column 'unit'"),
        ("usage", f"{HEAD},Returned\n{ROW},1", "went back"),
        ("usage", f"Date,Booth,Product,Qty,Size,Unit\n{ROW},55,gal", "count of containers"),
        ("usage", f"{HEAD},MEK (gal)\n{ROW},1", "second material"),
        ("usage", f"{HEAD},Reducer\n{ROW},none\n{ROW},0.5", "second material"),
        ("usage", f"{HEAD},% Thinner\n{ROW},10", "share of another material"),
        ("usage", f"{HEAD}\n{ROW}\nWaste shipped\n{ROW}", "another purpose"),
        ("usage", "Booth 1\nDate,Product,Gal\n3/3/25,Gray,5\nTouch-up area\n3/3/25,Gray,1", "another line"),
        ("usage", {"March": f"{HEAD}\n{ROW}", "Waste": f"{HEAD}\n{ROW}"}, "another purpose"),
        ("usage", {"March": f"{HEAD}\n{ROW}", "Purchases": f"{HEAD}\n{ROW}"}, "other than usage"),
        ("usage", {"Booth 2": "Booth 1 log\nDate,Product,Gal\n3/3/25,Gray,5"}, "Booth 1 and Booth 2"),
        ("usage", {"Apr 2025": f"Booth 1 March 2025 gallons\n{GRID}"}, "different months"),
        ("usage", f"Booth 1 gallons\nDecember 2024\n{GRID}January\n{GRID}", "no known month"),
        ("usage", f"Booth 1 gallons\nWeek ending Mar 14\n{GRID}", "no known month"),
        ("usage", {"Oct": f"Booth 1 gallons FY 2025\n{GRID}"}, "no known month"),
        ("usage", "Booth 1 gallons 2025\nProduct,12/31,1/2\nGray,1,2", "no known month"),
        ("usage", f"{HEAD}\n" + "".join(f"25/03/0{day},Booth 1,Gray,5\n" for day in "345"), "year first"),
        ("usage", f"{HEAD}\nThu 03/04/2025,Booth 1,Gray,5", "Tuesday"),
        ("usage", f"April 2025\n{HEAD}\n1/4/25,Booth 1,Gray,5\n2/4/25,Booth 1,Gray,5", "day or the month first"),
        ("usage", {"Log": f"{HEAD}\n2025-12-03,Booth 1,Gray,5\n13/03/2025,Booth 1,Gray,5"}, "swapped"),
        ("usage", f"{ROW}\n{HEAD}\n{ROW}", "above the heading"),
        ("usage", f'{HEAD}\n3/3/25,Booth 1,Gray,"2\n125"', "two lines"),
        ("usage", "<table><tr><th>Date<th>Line<th>Item<th>Gal<tr><td>3/3/25<td>Booth 1<td>Gray<td>2<br>500", "two l"),
        ("usage", f"{HEAD},Notes\n{ROW},\n3/3/25,Booth 1,Gray,1,200,", "more cells"),
        ("materials", "Product,VOC regulatory,Units\nA,5,g/L", "changes its row"),
        ("mixes", "Mix,Component,Parts,Unit\nM,Gray,1,gal\nM,Hard,1,qt", "changes its row"),
        ("mixes", "Mix,Part A,Part B,Solvent,Ratio\nM,Gray,Hard,Xylene,4:1", "head this column 'component'"),
        ("limits", "name,measure,window,limit,unit\nA,voc,month,40,tpy", "for a year"),
        ("readings", "Device,Date,Time,Half,Temp\nRTO,3/3/25,6:00,PM,1500", "changes its row"),
        ("readings", "Device,Time,Temp,Scale\nRTO,3/3/25 6:00,815,C", "changes its row"),
        ("readings", "Device,Time,Inlet Temp,TC-2 Comb.\nRTO,3/3/25 6:00,120,1500", "combustion"),
    ],
)
def test_what_would_be_misread_is_asked_about(load, table, content, words):
    problems = load(table, content)[1]
    assert words in problems[0].cause
    assert problems[0].question


@pytest.mark.parametrize(
    ("table", "content", "expected"),
    [
        ("usage", f"{HEAD},Start (gal),VOC (lb/gal),Can size,Status\n{ROW},55,3.1,5 gal,OK\nThank you", {"amount": 5}),
        ("usage", "Date (dd/mm/yyyy),Booth,Product,Gal\n03/04/2025,Booth 1,Gray,5", {"date": dt.date(2025, 4, 3)}),
        ("usage", "Date,Product,Gal\nBooth 1,,\n3/3/25,Gray,5\nBooth 2,,\n3/3/25,Gray,4", {"line": "Booth 2"}),
        ("usage", f"{HEAD},Type\n{ROW},Waste", {"purpose": "waste"}),
        ("usage", "Booth 1\nDate,Where,Product,Gallons\n3/3/25,Booth 2,Gray,5", {"line": "Booth 2"}),
        ("usage", "Booth 1 gallons\nProduct,2025-01-01,2025-02-01\nGray,90,80", {"amount": 80, "covers": "month"}),
        ("usage", "March 2025\nMonth,Day,Booth,Product,Gal\n2,4,Booth 1,Gray,5", {"date": dt.date(2025, 2, 4)}),
        ("materials", "Product,Density\nA,9\nTHINNERS,\nB,7", {"kind": "thinner"}),
        ("usage", "Trans Date,Booth,Product,Total Gallons Used\n3/3/25,Booth 1,Gray,5", {"unit": "gal"}),
        (
            "usage",
            f"Booth 1 gallons\nMarch 2025\nPermit issued June 2019\nYou may round to the quart\n{GRID}",
            {"date": dt.date(2025, 3, 1), "unit": "gal"},
        ),
        ("usage", f"Booth 1 (gal),Month:,3,Year:,2025\n{GRID}", {"date": dt.date(2025, 3, 1)}),
        ("materials", "Product,Density\nPRIMERS,\nA,9\nUpdated March 2025,", {"material": "A"}),
        (
            "materials",
            "Product,VOC w/ water (lb/gal),VOC lb/gal w/o water\nA,1,2",
            {"voc_actual_lb_gal": 1, "voc_regulatory_lb_gal": 2},
        ),
        ("ingredients", "Product: Gray\nCAS,Max %\n108-88-3,5\n\nHard\nCAS,Max %\n100-41-4,9", {"material": "Hard"}),
        ("ingredients", "Product,CAS,Wt %,Wt % Max\nGray,108-88-3,10,20", {"wt_pct": 20}),
        ("mixes", "Mix,Components,Ratio (wt)\nM,Gray + Hard,100:20", {"basis": "weight", "parts": 20}),
        ("mixes", "Ratios by weight\nMix,Component,Parts\nM,Gray,100", {"basis": "weight"}),
        (
            "mixes",
            "Mix,Base,Reducer,Hardener,Ratio (base:hardener:reducer)\nM,Gray,Xylene,Hard,4:1:10%",
            {"component": "Xylene", "parts": Decimal("0.5")},
        ),
        ("lines", "Booth,Regulation,Control\nBooth 1,10 CSR 10-5.330,None", {"rule": "mo-5.330", "device": None}),
        (
            "limits",
            "Name,Booth,Pollutant,Period,Limit,Unit\nA,Booth 1 & Booth 2,Total HAPs,daily,15,lb/day",
            {"lines": "Booth 1; Booth 2", "measure": "hap", "unit": "lb"},
        ),
        (
            "tests",
            "Temperatures in °C\nDevice,Date,Type,Capture,DRE,Temp,Result\nRTO,3/3/24,thermal,90,99,800,Fail",
            {"temp_f": 1472, "passed": False},
        ),
        ("readings", "Device,Timestamp (UTC),Temp\nRTO,2025-03-03 12:00,1500", {"time": NOON_UTC}),
        ("readings", "Time zone: UTC-06:00\nDevice,Date,Time,Temp\nRTO,3/3/25,0600,1500", {"time": NOON_UTC}),
        (
            "device_log",
            "Device,Date,Start,End,Event\nRTO,3/3/25,6:00,2:30 PM,Running",
            {"end": dt.datetime.fromisoformat("2025-03-03 14:30"), "kind": "operating"},
        ),
    ],
)
def test_what_the_file_says_is_taken(load, table, content, expected):
    rows, problems = load(table, content)
    assert problems == []
    assert {field: rows[-1].get(field) for field in expected} == expected


def test_answers_settle_sections_and_voided_rows(load):
    text = f"{HEAD},Status\n{ROW},\n{ROW},void\nWaste\n{ROW},\nApril\n{ROW},"
    answers = {
        "unread:Status:void": "(leave out)",
        "section::4:purpose": "waste",
        "section::6:purpose": "production",
    }
    assert {problem.question.key for problem in load("usage", text)[1]} == answers.keys()
    rows, problems = load("usage", text, answers)
    assert ([row.get("purpose") for row in rows], problems) == ([None, "waste", "production"], [])


def test_what_a_cell_shows_besides_its_number(load):
    def style(sheet):
        sheet["D2"].number_format = '0.0" qt"'
        sheet["D3"].font = Font(strike=True)

    rows, problems = load("usage", {"Log": f"{HEAD}\n{ROW}\n{ROW}"}, style=style)
    assert [(row["amount"], row["unit"]) for row in rows] == [(5, "qt")]
    assert [(problem.row, "struck out" in problem.cause) for problem in problems] == [(3, True)]


def test_an_amount_merged_across_days(load):
    book = {"March 2025": f"Booth 1 gallons\n{GRID}"}
    assert "merged across days" in load("usage", book, style=lambda sheet: sheet.merge_cells("B3:D3"))[1][0].cause


def test_too_many_cells_or_rows_are_refused_by_counting(load, monkeypatch):
    monkeypatch.setattr("readers.excel.MOST_CELLS", 7)
    monkeypatch.setattr("readers.sheets.MOST_ROWS", 2)
    with pytest.raises(UnreadableFile, match="limit of 7 cells"):
        load("usage", {"Log": f"{HEAD}\n{ROW}"})
    with pytest.raises(UnreadableFile, match="limit of 2 rows"):
        load("usage", "<table>" + "<TR><td>1" * 3)


def test_a_figure_struck_out_in_an_open_document(tmp_path):
    kinds = ("office", "table", "style")
    spaces = " ".join(f'xmlns:{kind}="urn:oasis:names:tc:opendocument:xmlns:{kind}:1.0"' for kind in kinds)
    with zipfile.ZipFile(tmp_path / "log.ods", "w") as archive:
        archive.writestr(
            "content.xml",
            f'<office:document {spaces}><style:style style:name="s"><style:text-properties '
            'style:text-line-through-style="solid"/></style:style><table:table><table:table-row><table:table-cell '
            'table:style-name="s" office:value-type="float" office:value="3"/></table:table-row></table:table>'
            "</office:document>",
        )
    assert list(open_sheets(tmp_path / "log.ods")[0].rows()) == [["3 (struck out)"]]
