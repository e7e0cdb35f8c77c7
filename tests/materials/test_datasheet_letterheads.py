"""A sheet's date, its maker where no label names one, and names and rows that a layout splits."""

import pytest

from tests.materials.sheets import pdf, read_here, table
from tests.materials.test_datasheet_kinds import composition, read, stored
from tests.materials.test_datasheets import FILLER, LESS, sure


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("Revision Date: 03/04/2021|Print Date: 05/06/2024", "2021-03-04"),
        ("Date of issue/Date of revision|7 March 2022\nDate of previous issue|9/9/2023", "2022-03-07"),
        ("Prepared: 25/12/98|Revised|19-Aug-2020", "2020-08-19"),
        ("DATE OF PREPARATION\nSep 4, 2007", "2007-09-04"),
        ("Revision Date:|18/Aug/2009", "2009-08-18"),
        ("Revision date|03.04.2021", "2021-04-03"),
        ("Supersedes revision date: 01/02/2020|Revision date: 02/30/2021", ""),
    ],
)
def test_the_revision_date(rows, expected):
    assert read(rows).revised == expected


@pytest.mark.parametrize(
    ("rows", "field", "expected"),
    [
        ("Marlow Finishes\n12 East Road", "manufacturer", "Marlow Finishes"),
        ("Ask Keel Paints for advice\nwww.keelpaintsllc.com", "manufacturer", "Keel Paints"),
        ("Ask Keel Paints for advice\nkeelpaints.com", "manufacturer", "Keel Paints"),
        ("Density|Typical 0.89 kg/l", "density_lb_gal", "0.89 kg/L"),
        ("VOC less water,|3.21\nlb/gal", LESS, "3.21 lb/gal"),
        ("VOLATILE ORGANIC COMPOUNDS\nVolatile Weight 46.5%|Less Water and Exempt Solvents", "voc_wt_pct", "46.5%"),
    ],
)
def test_what_no_plain_label_gives(rows, field, expected):
    assert sure(read(rows))[field] == expected


def test_a_name_goes_on_past_the_gap_that_a_trademark_leaves():
    sheet = read_here(pdf(f"Product name: KEELTHANE#h(1.2em)II Hardener#h(9em)Health 2\n\n{FILLER}"))
    assert sure(sheet)["material"] == "KEELTHANE II Hardener"


def test_figures_that_cannot_both_be_true_are_not_ticked():
    sheet = read_here(pdf(FILLER + table("VOC actual|3.1 lb/gal", "VOC less water|1.3 lb/gal", "Density|9 lb/gal")))
    assert sure(sheet) == {"density_lb_gal": "9 lb/gal"}
    assert sure(read("VOC minus water|0 lb/gal\nFlash point|none\nVOC|3.8 lb/gal")) == {}


def test_a_number_among_the_synonyms_starts_no_row():
    rows = "Name|Synonyms|%|CAS number\nTitania|white|12|13463-67-7\n|on glass (CAS RN 65997-17-3) or mica||\n"
    sheet = read(*composition(rows + "Xylene|xylol|4|1330-20-7"))
    assert stored(sheet) == [("13463-67-7", 12), ("1330-20-7", 4)]
    assert [row.cas for row in sheet.unlisted] == ["65997-17-3"]
