"""Siblings of the misreads. Each is read rightly or asked about, and a harmless one holds nothing up."""

import datetime as dt
import zipfile
from decimal import Decimal

import pytest
import xlsxwriter

from readers.files import open_sheets
from readers.problems import UnreadableFile, dismissal
from tests.workbooks.other_plants import Shown
from tests.workbooks.writing import causes, read, save

pytestmark = pytest.mark.django_db
SET = {
    "lines.csv": "line,device\nBooth 1,RTO\nBooth 2,",
    "materials.csv": "material,kind,density_lb_gal,voc_wt_pct\n"
    "Gray,coating,10,33\nMEK,thinner,7,100\nHard,hardener,8,20",
    "usage.csv": "date,line,material,amount,unit\n2025-03-03,Booth 1,Gray,5,gal",
}
HEAD, ROW = "Date,Booth,Product,Gallons", "3/3/25,Booth 1,Gray,5"
ERP = "Date,Booth,Item,Qty,UOM"
STOCK = "Date,Booth,Product,Opening (gal),Purchases (gal),Closing (gal)"


@pytest.fixture
def send(tmp_path):
    """Reads the small record set with these files in place of its own, or beside them."""

    def send_files(files, answers=None):
        files = {"usage.csv": files} if isinstance(files, str) else files
        stems = {name.partition(".")[0] for name in files}
        for name, content in ({n: text for n, text in SET.items() if n[:-4] not in stems} | files).items():
            if isinstance(content, dict):
                save(content, tmp_path / name)
            elif content is not None:
                (tmp_path / name).write_text(content, encoding="utf-8")
        return read(tmp_path, answers)

    return send_files


def usage(stored):
    return [
        f"{r['date']:%m-%d} {r['material']} {r['amount'].normalize():f} {r['unit']} {r.get('covers', '')}".strip()
        for r in stored["usage"]
    ]


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (f"{ERP},Mvt\n3/3/25,Dock,Gray,55,GAL,101\n3/3/25,Booth 1,Gray,5-,GAL,261", ["03-03 Gray 5 gal"]),
        (
            f"{ERP},Activity\n3/3/25,Booth 1,Gray,55,GAL,Received\n3/3/25,Booth 1,Gray,(5),GAL,Issued",
            ["03-03 Gray 5 gal"],
        ),
        (
            f"{ERP},Type\n3/3/25,Booth 1,Gray,55,GAL,Transfer In\n3/3/25,Booth 1,Gray,5,GAL,Backflush",
            ["03-03 Gray 5 gal"],
        ),
        (f"{ERP}\n3/3/25,Booth 1,Gray,-5,GAL\n3/4/25,Booth 1,MEK,-1,GAL", ["03-03 Gray 5 gal", "03-04 MEK 1 gal"]),
        (
            "Date,Booth,Product,1st Shift (gal),2nd Shift (gal),Total (gal)\n3/3/25,Booth 1,Gray,2,3,5",
            ["03-03 Gray 2 gal", "03-03 Gray 3 gal"],
        ),
        ("Date,Product,Booth 1 gal,Booth 2 gal\n3/3/25,Gray,2,3", ["03-03 Gray 2 gal", "03-03 Gray 3 gal"]),
        ("Date,Booth,Product,Gross (lb),Tare (lb)\n3/3/25,Booth 1,Gray,60,10", ["03-03 Gray 50 lb"]),
        ("Date,Booth,Product,Drum weight (kg),Final weight (kg)\n3/3/25,Booth 1,Gray,60,10", ["03-03 Gray 50 kg"]),
        ("Date,Booth,Product,Meter start (gal),Meter end (gal)\n3/3/25,Booth 1,Gray,1000,1007", ["03-03 Gray 7 gal"]),
        (f"{STOCK}\n3/3/25,Booth 1,Gray,9,,7\n3/4/25,Booth 1,Gray,7,5,11", ["03-03 Gray 2 gal", "03-04 Gray 1 gal"]),
        (
            f"{STOCK}\n2/27/25,Booth 1,Gray,9,,7\n3/28/25,Booth 1,Gray,7,5,11",
            ["02-27 Gray 2 gal month", "03-28 Gray 1 gal month"],
        ),
        (
            f"{HEAD}\nJan-25,Booth 1,Gray,40\n2025-02,Booth 1,Gray,50",
            ["01-31 Gray 40 gal month", "02-28 Gray 50 gal month"],
        ),
        (
            "Year,Month,Booth,Product,Gal\n2025,1,Booth 1,Gray,40\n2025,Feb,Booth 1,Gray,50",
            ["01-31 Gray 40 gal month", "02-28 Gray 50 gal month"],
        ),
        (f"Monthly usage\n{HEAD}\n3/31/25,Booth 1,Gray,40", ["03-31 Gray 40 gal month"]),
        ("Date,Booth,Product,Gallons this month\n3/31/25,Booth 1,Gray,40", ["03-31 Gray 40 gal month"]),
        ("Month ending,Booth,Product,Gallons\n3/31/25,Booth 1,Gray,40", ["03-31 Gray 40 gal month"]),
        (
            f"{HEAD}\n" + "".join(f"{m}/1/25,Booth 1,Gray,{m}\n" for m in "123"),
            [f"0{m}-01 Gray {m} gal month" for m in "123"],
        ),
        (f"{HEAD}\n3/31/25,Booth 1,Gray,4", ["03-31 Gray 4 gal"]),
        ("Booth 1 on March 3, 2025\nProduct,Gallons\nGray,4", ["03-03 Gray 4 gal"]),
        (
            f"{HEAD},Note\n{ROW},\n3/4/25,Booth 1,Gray,2,\n3/4/25,Booth 1,Gray,7,March total",
            ["03-03 Gray 5 gal", "03-04 Gray 2 gal"],
        ),
        (
            "Date,Booth,Paint,Paint (gal),Thinner,Thinner (qt)\n3/3/25,Booth 1,Gray,2,MEK,1",
            ["03-03 Gray 2 gal", "03-03 MEK 1 qt"],
        ),
        (
            f"{HEAD},Temp F,Humidity,Parts,Lot,Cost,Viscosity (sec),Mils\n{ROW},71.5,40,12,881,90.5,22,1.5",
            ["03-03 Gray 5 gal"],
        ),
        (f"{HEAD},Pounds VOC,On hand,Start,End\n{ROW},16.5,40,0600,1400", ["03-03 Gray 5 gal"]),
        (f"{HEAD},Total Cost,Running total,Status\n{ROW},90,5,Issued", ["03-03 Gray 5 gal"]),
        ("Da\0te,Booth,Product,Gallons,Ot\0her\n3/3/25,Booth 1,Gray,5,x", ["03-03 Gray 5 gal"]),
        (
            {
                "usage.csv": SET["usage.csv"],
                "usage old.csv": SET["usage.csv"],
                "limits.pdf": "%PDF",
                "notes.txt": "Hello",
            },
            ["03-03 Gray 5 gal"],
        ),
        (
            {
                "usage.xlsx": {
                    "Log": [HEAD.split(","), [Shown(dt.date(2025, 3, 31), "mmmm yyyy"), "Booth 1", "Gray", 9]]
                }
            },
            ["03-31 Gray 9 gal month"],
        ),
    ],
)
def test_usage_is_read_as_it_is_meant(send, files, expected):
    stored, report = send(files)
    assert (causes(report), usage(stored)) == ([], expected)


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (f"{ERP},Trans Type\n3/3/25,Booth 1,Gray,5,GAL,Cycle Count", "may or may not be use"),
        (f"{ERP}\n3/3/25,Booth 1,Gray,-5,GAL\n3/4/25,Booth 1,Gray,55,GAL", "is negative"),
        (
            f"{ERP},Source\n" + "3/3/25,Booth 1,Gray,5,GAL,Job 7\n" * 70 + "3/3/25,Booth 1,Gray,5,GAL,PO Receipt",
            "no record",
        ),
        (f"{HEAD},Night\n{ROW},2", "further amounts"),
        (f"{HEAD},Touch-up gal\n{ROW},2", "further amounts"),
        (f"{HEAD},Gallons 2\n{ROW},2", "amounts"),
        (f"{HEAD},\n{ROW},2.5\n{ROW},1", "further amounts"),
        (f"{HEAD},Lunch\n" + f"{ROW},\n" * 70 + f"{ROW},2.5\n{ROW},1", "further amounts"),
        (f"{HEAD},2nd shift\n" + f"{ROW},\n" * 70 + f"{ROW},2", "further amounts"),
        (f"{HEAD},Batches\n{ROW},3", "multiply"),
        (f"{HEAD},Catalyst\n{ROW},Hard", "second material"),
        (f"{STOCK},Scrapped\n3/31/25,Booth 1,Gray,9,5,7,1", "opening + purchases"),
        (f"{STOCK}\n3/31/25,Booth 1,Gray,9,,12", "more at the end"),
        (f"{STOCK}\n3/31/25,Booth 1,Gray,9,5,", "is blank"),
        (f"{STOCK}\n3/7/25,Booth 1,Gray,9,,7\n3/14/25,Booth 1,Gray,7,,4", "more than a day"),
        ("Week ending,Booth,Product,Gallons\n3/7/25,Booth 1,Gray,9\n3/14/25,Booth 1,Gray,7", "more than a day"),
        (f"{HEAD},Note\n{ROW},Monthly total", "no one day's use"),
        ("Booth 1 gallons 2025\nProduct,Nov,Dec,Jan\nGray,1,2,3", "has no year"),
        ("Booth 1 gallons\nDate,Gray,Greay,MEK\n3/3/25,1,2,3", "the closest is 'Gray'"),
        (
            {
                "usage.xlsx": {
                    m: [["Booth 1, 2025"], ["Product", "Gallons"], ["Gray", n]]
                    for n, m in enumerate(("Nov", "Dec", "Jan"), 1)
                }
            },
            "year",
        ),
        ({"usage.csv": SET["usage.csv"], "usage 2.csv": f"{HEAD}\n{ROW}"}, "usage 2.csv: it was not read"),
        ({"nights.csv": f"{HEAD}\n{ROW}"}, "nights.csv: it was not read"),
        ({"limit.csv": "name,measure,window,limit,unit\nVOC,voc,month,50,lb"}, "limit.csv: it was not read"),
        ({"limits.xlsb": "\1\2\3\4" * 20}, "limits.xlsb: it was not read"),
        ({"materials.csv": "Product,Density,VOC wt%\nGray,10,33\nMEK,7,100\nRed,9,0.38"}, "look like fractions"),
        (
            {"materials.csv": "Product,Density,VOC wt%,Xylene %,Zorbex %,Toluene %\nGray,10,33,9,2,1"},
            "not known by that name",
        ),
        (
            {"materials.csv": "Product,Density,VOC wt%,Xylene,Toluene\nGray,10,33,1.2,0.5"},
            "percentages, fractions or lb/gal",
        ),
        ({"materials.csv": "Product,Density,VOC wt%,HAPs\nGray,10,33,solvent blend 12%"}, "no chemical is known"),
        ({"device_log.csv": "device,start,end,kind\nRTO,2025-03-03 06:00,2025-03-04,bypass"}, "has no time"),
        ({"readings.csv": "device,time,tag,temp_f\nRTO,3/3/25 6:00,A,1500\nRTO,3/3/25 6:01,B,1650"}, "several sensors"),
        (
            {"readings.csv": "device,time,temp_f,quality\nRTO,3/3/25 6:00,1500,0\nRTO,3/3/25 6:01,1650,1"},
            "which is good",
        ),
    ],
)
def test_what_could_change_a_record_stops_the_import(send, files, cause):
    assert cause in " ".join(causes(send(files)[1]))


@pytest.mark.parametrize(
    "files",
    [
        {"materials.csv": "Product,Density,VOC wt%,Xylene (lb/gal)\nGray,10,33,1.2"},
        {"materials.csv": "Product,Density,VOC wt%,Xylene (1330-20-7) wt fraction\nGray,10,33,0.12"},
        {"materials.csv": "Product,Density,VOC wt%,Xylene %\nGray,10,33,7-12"},
        {"materials.csv": "Product,Density,VOC wt%,HAP 1,HAP 1 %,HAP 2,HAP 2 %\nGray,10,33,xylol,12,,"},
        {"materials.csv": "Product,Density,VOC wt%,HAPs\nGray,10,33,Xylene 12%"},
        {
            "materials.csv": (
                "Product,Density,VOC wt%,Chemical,CAS,Wt "
                "%\nGray,10,33,Xylene,1330-20-7,12\nGray,10,33,Toluene,108-88-3,0"
            )
        },
        {"ingredients.csv": "Product,Chemical,Low %,High %\nGray,Xylene,5,12"},
        {"ingredients.csv": "Product,CAS,Weight %,\n,,Min,Max\nGray,1330-20-7,5,12"},
        {"ingredients.csv": "Product,CAS,% From,% To\nGray,1330-20-7,5,12"},
        {"ingredients.csv": "Product,CAS,Content (lb/gal)\nGray,1330-20-7,1.2"},
        {"ingredients.csv": "Product,CAS,Amount,UOM\nGray,1330-20-7,12,%"},
        {"ingredients.csv": "Product,Xylene %,Toluene %\nGray,12,0"},
    ],
)
def test_a_product_s_chemicals_however_they_are_listed(send, files):
    stored, report = send(files)
    assert causes(report) == []
    assert [(row["material"], row["cas"], row["wt_pct"]) for row in stored["ingredients"]] == [
        ("Gray", "1330-20-7", 12)
    ]


def test_blank_haps_are_unknown_and_a_total_beyond_the_columns_is_kept(send):
    stored, _ = send({"materials.csv": "Product,VOC wt%,Xylene %,Total HAP %\nGray,33,12,15\nRed,30,,\nBlue,30,,0"})
    assert [(row["name"], row["wt_pct"], row.get("hap")) for row in stored["ingredients"]] == [
        ("Xylene", 12, None),
        ("Other HAP", 3, True),
    ]
    assert [row.get("hap_free") for row in stored["materials"]] == [None, None, True]


def test_a_thinner_with_no_kind_is_no_coating_unseen(send):
    stored, report = send({"materials.csv": "Product,Density,VOC wt%\nGray,10,33\nGun Wash,7,100\nT-40,7,100"})
    assert [row.get("kind") for row in stored["materials"]] == [None, "cleaner", None]
    assert ["'Gun Wash'" in w["cause"] or "counts as a coating" in w["cause"] for w in report["warnings"]] == [
        True,
        True,
    ]


def test_a_figure_that_changes_down_a_log_starts_a_version(send):
    rows = "".join(f"3/{day}/25,Booth 1,Gray,5,{voc}\n" for day, voc in ((5, 3.6), (3, 3.2), (4, 3.2), (6, 3.6)))
    stored, report = send({"materials.csv": None, "usage.csv": None, "Log.csv": f"{HEAD},VOC actual (lb/gal)\n{rows}"})
    versions = {(row.get("from_date"), row["voc_actual_lb_gal"]) for row in stored["materials"]}
    assert (versions, causes(report)) == ({(None, Decimal("3.2")), (dt.date(2025, 3, 5), Decimal("3.6"))}, [])


def test_a_first_import_may_hold_dated_set_up(send):
    stored, report = send({"tests.csv": "device,date,type,capture_pct,destruction_pct\nRTO,2024-05-10,thermal,95,97"})
    assert (causes(report), len(stored["tests"])) == ([], 1)


def test_stock_written_with_exponents(send):
    assert usage(send(f"{STOCK}\n3/31/25,Booth 1,Gray,2.0E+01,5.5E+01,1.5E+01")[0]) == ["03-31 Gray 60 gal month"]


def test_a_limit_may_name_several_materials(send):
    stored, _ = send({"limits.csv": "name,measure,window,limit,unit,materials\nA,gallons,day,9,gal,gray;MEK"})
    assert stored["limits"][0]["materials"] == "Gray; MEK"


def test_products_side_by_side_are_one_batch(send):
    row = "3/3/25,Booth 1,Gray,2,MEK,1\n"
    stored, _ = send(f"Date,Booth,Paint,Gal,Thinner,Gal\n{row}{row}")
    assert [row["batch"] for row in stored["usage"]] == ["Gray, mix 1"] * 2 + ["Gray, mix 2"] * 2


def test_one_answer_serves_each_sheet_and_a_dismissal_lets_the_rest_in(send):
    book = {
        name: [[*HEAD.split(","), "Night", "Weather"], [dt.date(2025, n, 3), "Booth 1", "Gray", 5, 2, "dry"]]
        for n, name in enumerate(("Jan", "Feb"), 1)
    }
    unread = send({"usage.xlsx": book})[1]["unread"]
    assert [(each["label"], each["sheets"], each["samples"], each["blocking"]) for each in unread] == [
        ("Night", ["Jan", "Feb"], ["2"], True),
        ("Weather", ["Jan", "Feb"], ["dry"], False),
    ]
    assert sum(row["amount"] for row in send({"usage.xlsx": book}, {unread[0]["key"]: "(more)"})[0]["usage"]) == 14
    assert sum(row["amount"] for row in send({"usage.xlsx": book}, {dismissal("night"): "-"})[0]["usage"]) == 10


@pytest.mark.parametrize(
    ("text", "hour"),
    [
        ("device,timestamp_utc,temp_f\nRTO,2025-07-03 12:00,1500", 12),
        ("Device,Time (EST),Temp\nRTO,2025-07-03 07:00,1500", 12),
        ("Device,Date,Time (Eastern),Temp\nRTO,2025-07-03,08:00,1500", 12),
        ("device,time,temp_f\nRTO,1751544000000,1500", 12),
        ("device,time,temp_f,OPC Quality\nRTO,2025-07-03 07:00,1500,192\nRTO,2025-07-03 08:00,900,24", 12),
        (
            '"TOA5","x"\n"TIMESTAMP","RECORD","Chamber_Avg"\n"TS","RN","Deg F"\n"","","Avg"\n"2025-07-03 '
            '07:00:00",0,1500',
            12,
        ),
    ],
)
def test_a_record_set_s_readings_are_read_as_a_recorder_s_are(send, text, hour):
    stored, report = send({"readings.csv": text})
    assert (causes(report), [(row["time"].hour, row["temp_f"]) for row in stored["readings"]]) == ([], [(hour, 1500)])


@pytest.mark.parametrize(("result", "cause"), [(0, "without a result"), (2, "")])
def test_a_formula_s_placeholder_is_no_zero(send, tmp_path, result, cause):
    with xlsxwriter.Workbook(tmp_path / "usage.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate((HEAD, "3/3/25,Booth 1,Gray", "3/3/25,Booth 1,MEK")):
            sheet.write_row(number, 0, row.split(","))
        sheet.write_formula(1, 3, "=1+1", None, result)
        sheet.write_formula(2, 3, "=1-1", None, 0)
    found = " ".join(causes(send({"usage.xlsx": None})[1]))
    assert cause in found if cause else not found


def test_a_panic_in_the_workbook_library_is_a_refusal(tmp_path, monkeypatch):
    class PanicException(BaseException):
        pass

    def panic(*arguments):
        raise PanicException

    path = save({"Log": [HEAD.split(",")]}, tmp_path / "log.xlsx")
    with monkeypatch.context() as patch:
        patch.setattr("readers.excel._merged", panic)
        with pytest.raises(UnreadableFile, match="sheet Log: it is damaged"):
            open_sheets(path)[0].top()
    monkeypatch.setattr(zipfile.ZipFile, "read", panic)
    with pytest.raises(UnreadableFile, match="it is damaged"):
        open_sheets(path)
