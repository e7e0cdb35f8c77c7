"""The workbook's formulas, worked out by LibreOffice, against the product."""

import dataclasses
import datetime as dt
import math
import zipfile
from decimal import Decimal

import openpyxl
import pytest

from facilities.monitor import StoredMonitor
from reports.workbook.formulas import UNKNOWN, filled_in, number
from reports.workbook.results import LIVE, PARTLY_STORED, STORED, in_sheet_order
from rulebook.chemistry.portions import DataSheet
from rulebook.engine import judge, verdicts
from rulebook.engine.control import Control
from rulebook.engine.run import judge_all
from rulebook.rules.north_carolina import equations
from tests.plants import add, use
from tests.record_sets import CASES, load_case
from tests.reports.corners import corner_plant
from tests.reports.made import draft, edited, recalculated, report_on, sheet_rows, whole_workbook, without_values
from vocledger import demo

STORED_ONLY = {
    *("Application equipment", "Container cover", "Control device test", "Line set-up"),
    *("Control device excursion", "Monitoring gap", "Bypass", "Attested condition", "Method 24 test"),
}
# A deadline that nothing has met, and a test that is marked as not passed.
NOTHING_TO_WORK_OUT = {("Deadline", "fail", ""), ("Required control", "fail", "")}


def close(cell, figure):
    if figure is None:
        return not isinstance(cell, int | float)
    return isinstance(cell, int | float) and math.isclose(cell, figure, rel_tol=1e-8, abs_tol=1e-9)


def differing(rows, results):
    return [
        f"{[row[name] for name in ('Check', 'End', 'Value', 'Limit', 'Verdict')]}: {result.value}, {result.limit}"
        for row, result in zip(rows, results, strict=True)
        if not (close(row["Value"], result.value) and close(row["Limit"], result.limit))
        or row["Verdict"] != result.status
    ]


def not_live(rows):
    """Results that have a verdict from usage, and yet no formula for it."""
    return [
        row
        for row in rows
        if row["Worked out by"] not in (LIVE, PARTLY_STORED) and row["Check"] not in STORED_ONLY
        if row["Verdict"] not in ("incomplete", "exempt", "applies")
        if (row["Check"], row["Verdict"], row["VOC Ledger's value"]) not in NOTHING_TO_WORK_OUT
    ]


def change_inputs(book):
    """About a third of the entries are half as much again, and about half the materials hold 40% more."""
    for *_, amount in book["Usage"].iter_rows(min_row=2, max_col=5):
        if amount.value is not None and int(amount.value) % 3 == 0:
            amount.value *= 1.5
    headings = [cell.value for cell in book["Materials"][1]]
    for row in book["Materials"].iter_rows(min_row=2):
        for heading in ("VOC (% by weight)", "Monomer (% by weight)"):
            if (cell := row[headings.index(heading)]).value and cell.value < 70 and len(row[0].value) % 2 == 0:
                cell.value *= 1.4


def results_after_the_change(report):
    """The same change, made to the records and judged by the rulebook."""
    facts = report.facts

    def more(row):
        figures = {name: getattr(row, name) for name in ("voc_wt_pct", "monomer_wt_pct") if len(row.material) % 2 == 0}
        return dataclasses.replace(row, **{n: f * Decimal("1.4") for n, f in figures.items() if f and f < 70})

    plant = dataclasses.replace(facts.plant, materials=tuple(map(more, facts.plant.materials)))
    uses = [use for _, of_a_day, _ in facts.traced(facts.first.min) for use in of_a_day]
    uses = [use._replace(amount=use.amount * Decimal("1.5")) if int(use.amount) % 3 == 0 else use for use in uses]
    found = judge_all(plant, uses, StoredMonitor(facts.facility), judge.Horizon(facts.through, facts.today))
    by_key = {(r.check, r.line, r.group, r.start, r.end, r.start_time): r for r in found}
    return [by_key[r.check, r.line, r.group, r.start, r.end, r.start_time] for r in in_sheet_order(report.results)]


def assert_libreoffice_agrees(reports, folder):
    made = {name: whole_workbook(folder / f"{name}.xlsx", report) for name, report in reports.items()}
    copies = [without_values(path, folder / f"{name}-bare.xlsx") for name, path in made.items()]
    assert {row["Value"] for row in sheet_rows(copies[0], "Results") if row["Worked out by"] == "formulas"} == {""}
    for (name, report), again in zip(reports.items(), recalculated(copies, folder), strict=True):
        results, rows = in_sheet_order(report.results), sheet_rows(again, "Results")
        assert results and differing(sheet_rows(made[name], "Results"), results) == [], name
        assert (differing(rows, results), not_live(rows), [row for row in rows if row["Same"] == "no"]) == (
            [],
            [],
            [],
        ), name
        assert all((row["Same"] == "not checked") == (row["Worked out by"] == STORED) for row in rows), name
        for before, after in zip(sheet_rows(made[name], "Emissions"), sheet_rows(again, "Emissions"), strict=True):
            assert before == pytest.approx(after), name
            assert after["Pounds"] in ("unknown", pytest.approx(after["VOC Ledger's pounds"])), name


def test_libreoffice_gives_the_results_of_each_case(db, tmp_path):
    reports = {case.name: report_on(load_case(case.name), "2025-01-01", "2025-12-31") for case in CASES.iterdir()}
    assert_libreoffice_agrees(reports | {"corners": report_on(corner_plant(), "2025-01-01", "2025-03-31")}, tmp_path)


def test_libreoffice_gives_the_results_of_each_demo_plant(db, tmp_path):
    plants = demo.seed()
    period = str(plants[0].today() - dt.timedelta(days=100)), str(plants[0].today())
    assert_libreoffice_agrees({f"demo-{plant.pk}": report_on(plant, *period) for plant in plants}, tmp_path)


def test_a_changed_amount_or_voc_figure_gives_what_the_rulebook_would(db, tmp_path):
    reports = {
        "corners": report_on(corner_plant(), "2025-01-01", "2025-03-31"),
        "auto-plant": report_on(load_case("auto-plant"), "2025-07-01", "2025-12-31"),
        "controlled-lines": report_on(load_case("controlled-lines"), "2025-11-01", "2025-12-31"),
    }
    copies = [
        edited(whole_workbook(tmp_path / "book.xlsx", report), tmp_path / f"{name}.xlsx", change_inputs)
        for name, report in reports.items()
    ]
    flipped = set()
    for (name, report), path in zip(reports.items(), recalculated(copies, tmp_path), strict=True):
        rows = sheet_rows(path, "Results")
        pairs = [
            pair
            for pair in zip(rows, results_after_the_change(report), strict=True)
            if pair[0]["Worked out by"] in (LIVE, PARTLY_STORED) and pair[0]["Check"] != "Whether the rule applies"
        ]
        assert differing(*zip(*pairs, strict=True)) == [], name
        flipped |= {(row["Check"], row["Same"]) for row in rows if row["Verdict"] != row["VOC Ledger's verdict"]}
    assert flipped >= {("Daily VOC content", "no"), ("Required control efficiency", "no")}


def too_low(work):
    return lambda *arguments, **options: (found := work(*arguments, **options)) and found * Decimal("0.8")


def test_libreoffice_catches_a_product_that_is_a_fifth_out(db, tmp_path, monkeypatch):
    """Each fault is in another layer of the product, and must show in the checks that rest on that layer."""
    faults = {
        "chemistry": (DataSheet, "_voc", too_low(DataSheet._voc), {"Daily VOC content", "Permit limit"}),
        "average": (verdicts, "average_of", too_low(verdicts.average_of), {"Average VOC content"}),
        "table": (equations, "emission_rate", too_low(equations.emission_rate), {"12-month monomer emissions"}),
        "control": (Control, "removed", property(too_low(Control.removed.fget)), {"Permit limit"}),
    }
    copies = []
    for name, (owner, attribute, wrong, _) in faults.items():
        with monkeypatch.context() as patch:
            patch.setattr(owner, attribute, wrong)
            plant = load_case("controlled-lines") if name == "control" else corner_plant(f"Invented {name}")
            report = report_on(
                plant, *(("2025-11-01", "2025-11-30") if name == "control" else ("2025-01-01", "2025-01-31"))
            )
            made = whole_workbook(tmp_path / f"{name}.xlsx", report)
        copies.append(without_values(made, tmp_path / f"{name}-bare.xlsx"))
    for (name, (*_, checks)), path in zip(faults.items(), recalculated(copies, tmp_path), strict=True):
        caught = [row for row in sheet_rows(path, "Results") if row["Same"] == "no"]
        assert {row["Check"] for row in caught} >= checks, name
        as_written = [row["Same"] for row in sheet_rows(tmp_path / f"{name}.xlsx", "Results")]
        assert as_written.count("no") == len(caught), name
    # 10 lb/gal at 35.4% is 3.54 lb/gal, of which the faulty chemistry makes 2.832.
    first = sheet_rows(tmp_path / "recalculated" / "chemistry-bare.xlsx", "Results")[0]
    assert (first["Value"], first["VOC Ledger's value"]) == pytest.approx((3.54, 2.832))


def test_a_draft_says_when_its_workbook_does_not_confirm_it(shop, monkeypatch):
    monkeypatch.setattr(verdicts, "average_of", too_low(verdicts.average_of))
    use(shop, "2025-03-04", "High", 3)
    output = draft(shop, "2025-03-04", "2025-03-04")
    daily = sheet_rows(output.files()["xlsx"], "Results")[0]
    assert [daily[name] for name in ("Value", "Verdict", "VOC Ledger's verdict")] == [4, "fail", "pass"]
    assert any("formulas differ on 1 result" in item["text"] for item in output.checklist)


def test_every_stored_figure_is_labelled(db, tmp_path):
    path = whole_workbook(tmp_path / "book.xlsx", report_on(load_case("controlled-lines"), "2025-11-01", "2025-11-30"))
    book = openpyxl.load_workbook(path)
    for value, verdict, how in ((row[7], row[10], row[15]) for row in book["Results"].iter_rows(min_row=2)):
        assert (verdict.data_type == "f") == (how.value in (LIVE, PARTLY_STORED))
        assert all(cell.data_type == "f" or cell.value is None or cell.font.italic for cell in (value, verdict))
    origins = {row["Figure"].partition(",")[0]: row["Comes from"][:6] for row in sheet_rows(path, "Figures")}
    assert (
        origins["Capture efficiency"] == "the re"
        and origins["Share of the control credit that totals may take"] == "stored"
    )
    for name, first in (("Contents", 4), ("Usage", 15), ("Totals", 4)):
        cells = (cell for row in book[name].iter_rows(min_row=2, min_col=first) for cell in row)
        assert not [cell.coordinate for cell in cells if isinstance(cell.value, int | float)], name


def test_the_stored_average_is_pounds_over_net_gallons(shop, tmp_path):
    use(shop, "2025-03-04", "Low", 3)
    use(shop, "2025-03-04", "High", 4, "qt")
    path = whole_workbook(tmp_path / "book.xlsx", report_on(shop, "2025-03-01", "2025-03-31"))
    daily = sheet_rows(path, "Results")[0]
    assert [daily[name] for name in ("Numerator", "Denominator", "Value", "Verdict")] == [13, 4, 3.25, "pass"]
    book = openpyxl.load_workbook(path)
    assert (book["Results"]["H2"].value, book["Usage"]["I3"].value) == ("=F2/G2", "=E3*0.25")
    assert (book["Usage"]["B2"].value, book["Usage"].dimensions[-1]) == (dt.datetime(2025, 3, 4), "3")


def test_the_emissions_leave_out_entries_that_only_a_window_needs(shop, tmp_path):
    add(shop, "limits", name="Cap", measure="voc", window="rolling-12-months", limit=5, unit="ton")
    use(shop, "2025-02-04", "Low", 10)
    use(shop, "2025-03-04", "Low", 2)  # 2 gal at 3 lb/gal
    path = whole_workbook(tmp_path / "book.xlsx", report_on(shop, "2025-03-01", "2025-03-31"))
    (again,) = recalculated([without_values(path, tmp_path / "bare.xlsx")], tmp_path)
    assert [row["Pounds"] for row in sheet_rows(again, "Emissions") if row["Substance"] == "VOC"] == [6]


def test_a_total_with_an_unknown_part_cannot_be_edited_into_a_pass(shop, tmp_path):
    add(shop, "limits", name="Cap", measure="voc", window="month", limit=5, unit="lb")
    add(shop, "materials", material="Mystery")
    use(shop, "2025-03-04", "Low", 3)
    use(shop, "2025-03-05", "Mystery", 1)
    path = whole_workbook(tmp_path / "book.xlsx", report_on(shop, "2025-03-01", "2025-03-31"))
    *_, cap = openpyxl.load_workbook(path)["Results"].values
    assert (cap[2], cap[12], cap[10][-21:]) == ("Cap", 9, ',"incomplete","fail")')


@pytest.mark.parametrize(
    "name", ["=1+1", "@SUM(A1)", "<r><t>a</t></r>", "<r>&</r>", "a*?~ & <b>", "https://plant.example"]
)
def test_a_name_stays_text(shop, tmp_path, name):
    add(shop, "materials", material=name, density_lb_gal=10, voc_wt_pct=30, water_wt_pct=0, solids_wt_pct=70)
    use(shop, "2025-03-04", name, 3)
    path = whole_workbook(tmp_path / "book.xlsx", report_on(shop, "2025-03-01", "2025-03-31"))
    cell = openpyxl.load_workbook(path)["Usage"]["D2"]
    assert (cell.value.strip(), cell.data_type) == (name, "s")
    with zipfile.ZipFile(path) as book:
        assert not any(b"hyperlink" in book.read(part) for part in book.namelist() if "worksheets" in part)


def test_a_formula_keeps_its_order_of_operations():
    one, two, three = map(number, (1, 2, 3))
    assert ((three - (two - one)) / (two * three)).text == "(3-(2-1))/(2*3)"
    assert ((one + two).joined("^", three - one) * -2).text == "(1+2)^(3-1)*(-2)"
    assert not (one / 0).known


def test_a_rules_formula_is_worked_out_as_a_spreadsheet_would():
    cells = {"a b": number(2.5), "none": UNKNOWN, "nil": number(0)}.__getitem__
    worked = {
        template: filled_in(template, cells).value
        for template in ("ROUND({a b},0)", "2*3^2", 'IF({a b}<=2,"x","y")', "IF({nil}=0,7,1/{nil})", "{nil}*{none}")
    }
    assert list(worked.values()) == [3, 18, "y", 7, 0]
    assert not filled_in("MAX({a b},{none})", cells).known
