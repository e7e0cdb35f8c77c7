import csv
import datetime as dt
import io

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from readers.problems import UnreadableFile

HEAD = "date,line,material,amount,unit\n"
LOG = ["2025-03-03|Booth 1|Café Brown|12.5|gal", "2025-03-14|Booth 1|00417|1200|gal"]
PLAIN = HEAD + "2025-03-03,Booth 1,Café Brown,12.5,gal\n2025-03-14,Booth 1,00417,1200,gal\n"
ROWS = "3/3/25,Booth 1,Café Brown,12.5\n3/14/25,Booth 1,00417,1200\n"

SAME_LOG = {
    "utf-16": PLAIN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": PLAIN.encode("utf-16-be"),
    "windows, old mac line ends": PLAIN.replace("\n", "\r").encode("cp1252"),
    "sep line": "sep=|\n" + PLAIN.replace(",", "|"),
    "continental": "Date;Line;Product;Qty;UOM\n"
    "03.03.2025;Booth 1;Café Brown;12,5;gal\n14.03.2025;Booth 1;00417;1.200;gal",
    "hint row": "Date,Line,Product Number,Material Use\n(YYYYMMDD),,,(gallons)\n" + ROWS,
    "two-row heading": "Date,Spray,Product,Amount\n,Booth,Name,Gallons\n" + ROWS,
    "group row": "When and where,,What,\nDate,Line,Material,Gal. used\n" + ROWS,
    "titles, repeats, totals, notes": "Log, March\n\nDate,Booth,Product No. (1),Gallons\n"
    "3/3/25,BOOTH 1 ,café brown,12 ½\n"
    ',Booth 1 Total,,12.5\nDate,Booth,Product No. (1),Gallons\n3/14/25,Booth 1,="00417","1,200"\n3/15/25,,,\n'
    "3/16/25,Booth 1,Xylene,0\n,,,1212.5\nGrand total,,,1212.5\n(1) As on the sheet, page 2\nSigned:,A. Painter",
    "line and month in the title": "Booth 1 usage - March 2025\nDay,Coating,Used\n"
    "3,Café Brown,12.5gal\n14,00417,1200 gal",
    "grid": "Line:,Booth 1\nMarch 2025 (gallons)\nProduct,1,2,3,14,Total\n,Sat,Sun,Mon,Fri,\nCafé Brown,,0,12.5,,12.5\n"
    "00417,-,,,1200,1200\nTotal,0,0,12.5,1200,1212.5",
    "grid of dates": "Booth,Material,Unit,3/3/2025,3/14/2025\nBooth 1,Café Brown,gal,12.5,\nBooth 1,00417,gal,,1200",
    "code and description": "Date,Line,Description,Item #,Gallons\n3/3/25,Booth 1,x,Café Brown,12.5\n"
    "3/14/25,Booth 1,y,00417,1200",
    "html": "<h1>Log</h1><table><tr><th rowspan=2>Date<th rowspan=2>Line<th colspan=2>Material<tr><th>Name<th>Use (gal)"
    "<tr><td>3/3/25<td rowspan=2>Booth&nbsp;1<td>Caf&eacute; Brown<td>12.5<tr><td>3/14/25<td>00417<td>1200</table>",
}


@pytest.mark.parametrize("kind", SAME_LOG)
def test_the_same_log_however_it_is_saved(read, kind):
    rows, findings = read(SAME_LOG[kind])
    assert (rows, findings.problems) == (LOG, [])


def test_skipped_rows_are_listed(read):
    skipped = read(SAME_LOG["titles, repeats, totals, notes"])[1].skipped
    assert [(row.row, row.cause) for row in skipped] == [
        (1, "above the heading"),
        (5, "a total"),
        (6, "a repeated heading"),
        (8, "nothing was used"),
        (9, "nothing was used"),
        (10, "a total"),
        (11, "a total"),
        (12, "a note"),
        (13, "a note"),
    ]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("2025-03-03,Booth 1,Xylene,12,oz", "row 2, column unit: 'oz' may be fluid or weight"),
        ("2025-03-03,Booth 1,Xylene,12,", "row 2, column unit: the amount has no unit"),
        ("2025-03-03,Booth 1,Xylene,12 lb,gal", "row 2, column unit: the unit is gal here, but lb"),
        ("2025-03-03,Booth 1,Xylene,-4,gal", "row 2, column amount: '-4' is negative"),
        ("2025-03-03,Booth 1,Xylene,,gal", "row 2, column amount: it is blank"),
        ("2025-03-03,Booth 1,Xylene,#REF!,gal", "row 2, column amount: the cell holds the spreadsheet error #REF!"),
        ("2025-03-03,Booth 1,Xylene,1,200,gal", "row 2: it has more cells than the heading"),
        (
            "2025-03-03,Booth 1,Cafe Brwon,1,gal",
            "row 2, column material: there is no such material as 'Cafe Brwon'; the",
        ),
        ("2025-03-03,Booth 1,417,1,gal", "the closest is '00417'"),
        (",Booth 1,Total Seal,1,gal", "row 2, column date: it is blank"),
        (",,,17,gal", "row 2, column date: it is blank"),
        ("2025-03-03;Booth 1;Xylene;1;gal\n2025-03-03,Booth 1,Xylene,1,gal", "row 2, column date"),
        (
            "13/03/2025,Booth 1,Xylene,1,gal\n03/14/2025,Booth 1,Xylene,1,gal",
            "row 3, column date: the dates are in mixed",
        ),
        ("03.04.2025,Booth 1,Xylene,1,gal", "may have the day or the month first"),
        (
            '2025-03-03,Booth 1,Xylene,"1,200",gal\n3/3/25,Booth 1,Xylene,"1,5",gal\n3/3/25,Booth 1,Xylene,1.5,gal',
            "thousands",
        ),
        ('2025-03-03,Booth 1,"Xylene,1,gal\n2025-03-04,Booth 1,Xylene,1,gal', "row 2: a quotation mark"),
    ],
)
def test_what_is_doubtful_is_refused_with_its_place_and_cause(read, rows, message):
    assert message in str(read(HEAD + rows)[1].problems[0])


def test_ditto_marks_do_not_swallow_a_row(read):
    row = '2025-03-03,Booth 1,Xylene,1,gal,"\n'
    assert "row 2: a quotation mark" in str(read(HEAD[:-1] + ",note\n" + row * 2)[1].problems[0])


@pytest.mark.parametrize(
    ("text", "table", "answer", "expected"),
    [
        (HEAD + "3/3/25,Booth 1,Xylene,8,oz", "usage", "weight", ["2025-03-03|Booth 1|Xylene|0.5|lb"]),
        (HEAD + "3/3/25,Booth 1,Xylene,8,", "usage", "qt", ["2025-03-03|Booth 1|Xylene|8|qt"]),
        (HEAD + "3/3/25,Booth 1,Xylol,8,L", "usage", "Xylene", ["2025-03-03|Booth 1|Xylene|8|L"]),
        (HEAD + "3/3/25,Booth 1,Xylene,#N/A,L", "usage", "2", ["2025-03-03|Booth 1|Xylene|2|L"]),
        (HEAD + "3.4.25,Booth 1,Xylene,8,L", "usage", "day-first", ["2025-04-03|Booth 1|Xylene|8|L"]),
        ("date,material,liters\n3/3/25,Xylene,8", "usage", "Booth 2", ["2025-03-03|Booth 2|Xylene|8|L"]),
        (HEAD + "3/3/25,Booth 1,00417,8,L\n,,Xylene,1,L", "usage", "yes", [..., "2025-03-03|Booth 1|Xylene|1|L"]),
        ("line,item,unit,1,2,3\nBooth 1,00417,L,,8,", "usage", "2025-02", ["2025-02-02|Booth 1|00417|8|L"]),
        (
            "Date,Line,Paint,Gallons,Thinner (qt)\n3/3/25,Booth 1,00417,8,2",
            "usage",
            "Xylene",
            ["2025-03-03|Booth 1|00417|8|gal", "2025-03-03|Booth 1|Xylene|2|qt"],
        ),
        ("material,voc_wt_pct,solids_wt_pct\nA,0.335,0.665", "materials", "fractions", ["A|33.5|66.5"]),
        ("material,voc_wt_pct,solids_wt_pct\nA,0.335,66.5", "materials", "fractions", ["A|33.5|66.5"]),
        ("material,density\nA,1.2", "materials", "sg", ["A|9.996"]),
        ("material,VOC (g/L)\nA,340", "materials", "voc_regulatory_lb_gal", ["A|2.837"]),
    ],
)
def test_an_answer_settles_the_question(read, text, table, answer, expected):
    (key,) = read(text, table)[1].questions
    rows, findings = read(text, table, **{key: answer})
    assert findings.problems == []
    assert all(wanted in (..., row) for wanted, row in zip(expected, rows, strict=True))


def test_a_later_date_shows_that_the_day_comes_first(read):
    rows, findings = read(HEAD + "03/04/2025,Booth 1,Xylene,1,gal\n13/04/2025,Booth 1,Xylene,1,gal")
    assert [row[:10] for row in rows] == ["2025-04-03", "2025-04-13"]
    assert "day first" in "".join(findings.notices)


def test_stacked_tables_each_take_their_own_titles_and_units(read):
    text = "Booth 1\nDate,Product,Gallons\n3/3/25,Xylene,1\n\nBooth 2\nProduct,Date,Pounds\nXylene,3/4/25,2\n"
    assert read(text)[0] == ["2025-03-03|Booth 1|Xylene|1|gal", "2025-03-04|Booth 2|Xylene|2|lb"]
    grids = "Booth 1, March 2025, gallons\nItem,1,2,3\nXylene,1,,\nApril 2025\nItem,1,2,3\nXylene,,2,\n"
    assert read(grids)[0] == ["2025-03-01|Booth 1|Xylene|1|gal", "2025-04-02|Booth 1|Xylene|2|gal"]


def test_rows_under_an_unknown_booth_do_not_go_to_the_one_above(read):
    text = "Booth 1\nDate,Product,Gallons\n3/3/25,Xylene,1\nBooth 3\n3/4/25,Xylene,2\n"
    assert "no such line as 'Booth 3'" in read(text)[1].problems[0].cause
    assert read(text, **{"name:line:booth 3": "Booth 2"})[0][1] == "2025-03-04|Booth 2|Xylene|2|gal"


def test_money_is_not_taken_for_the_amount(read):
    row = "\n3/3/25,Booth 1,Xylene,2,gal,80"
    assert "could each be" in read("Date,Line,Material,Quantity,Unit,Amount" + row)[1].problems[0].cause
    assert read("Date,Line,Material,Qty,Unit,Amount ($)" + row)[0] == ["2025-03-03|Booth 1|Xylene|2|gal"]
    assert read("date,line,material,amount,unit,weight" + row)[0] == ["2025-03-03|Booth 1|Xylene|2|gal"]


def test_odd_but_honest_set_up_is_read_as_it_stands(read):
    assert read("material\nM\nTotal 200", "materials")[0] == ["M", "Total 200"]
    powders = "material,voc_wt_pct,solids_wt_pct\nA,0.5,99.5\nB,0.3,99.7\nC,1,99"
    assert read(powders, "materials")[0] == ["A|0.5|99.5", "B|0.3|99.7", "C|1|99"]
    assert read("Mix,Component,Parts\nBlend,Xylene,4", "mixes")[0] == ["Blend|Xylene|4"]


def test_data_sheet_headings(read):
    text = (
        "Product,Type,Sp. Gr.,VOC,,Solids,,Water %\n"
        ",,,Actual (g/L),less water (lb/gal),% by weight,% by volume,by weight\n"
        "Total Seal,Reducer,1.2,340,<3.5,60-65%,50 ± 2,0.5\n* from the maker\n"
    )
    rows, findings = read(text, "materials")
    assert (rows, findings.problems) == (["Total Seal|thinner|9.996|2.837|3.5|0.5|60|48"], [])


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("Name,Weight per gallon (lbs),VOC (g/L) less water\nA,9.8,340", "A|9.8|2.837"),
        ("Name;Specific gravity (water=1);VOC %;Solids %\nA;1,200;33,500;66,5", "A|9.996|33.5|66.5"),
    ],
)
def test_other_ways_to_head_a_material(read, text, row):
    assert read(text, "materials")[0] == [row]


def test_solids_that_do_not_complete_the_weights_may_be_by_volume(read):
    assert "does not say enough" in read("Name,VOC %,Solids %\nA,33.5,51", "materials")[1].problems[0].cause


def test_a_mix_on_one_row(read):
    expected = ["M|00417|4", "M|Café Brown|1", "M|Xylene|0.5"]
    assert read("mix,components,ratio\nM,00417 + Café Brown + Xylene,4:1:½", "mixes")[0] == expected
    assert read("Mix,Part A,Part B,Reducer,Mix ratio\nM,00417,Café Brown,Xylene,4:1 + 10%", "mixes")[0] == expected


def test_formula_safe_text_reads_back(read):
    assert read(HEAD[:-1] + ",note\n3/3/25,Booth 1,Xylene,1,gal,'=1+1")[0][0].endswith("|=1+1")


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "empty"), ("material\nГрунт".encode("cp1251"), "encoding"), (b"PK\x03\x04x", "damaged"), (b"%PDF-", "PDF")],
)
def test_what_is_no_table_is_refused(read, content, cause):
    with pytest.raises(UnreadableFile, match=cause):
        read(content)


entries = st.tuples(
    st.dates(dt.date(2000, 1, 1), dt.date(2030, 1, 1)),
    st.sampled_from(["Booth 1", "Booth 2"]),
    st.sampled_from(["Café Brown", "00417", "Total Seal"]),
    st.decimals("0.01", 9999, places=2),
    st.sampled_from(["gal", "fl oz", "kg"]),
)


@seed(4)
@settings(max_examples=80, deadline=None, database=None)
@given(
    log=st.lists(entries, min_size=1, max_size=8),
    order=st.permutations(range(5)),
    delimiter=st.sampled_from(",;\t"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    day=st.sampled_from(["%Y-%m-%d", "%m/%d/%y", "%b %d, %Y", "%Y%m%d"]),
    marks=st.sampled_from([",.", ".,"]),
    dressed=st.booleans(),
)
def test_any_log_reads_back(read, log, order, delimiter, encoding, day, marks, dressed):
    table = [["Date", "Booth", "Product", "Quantity", "UOM"]]
    table += [[d.strftime(day), b, m, f"{a:,}".translate(str.maketrans(",.", marks)), u] for d, b, m, a, u in log]
    table = [[row[at] for at in order] for row in table + [["Total", "", "", "1", ""]] * dressed]
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows([["Usage log"], []] * dressed + table)
    rows, findings = read(out.getvalue().encode(encoding))
    assert (rows, findings.problems) == ([f"{d}|{b}|{m}|{a.normalize():f}|{u}" for d, b, m, a, u in log], [])
