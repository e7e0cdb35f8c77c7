"""Invented excerpts, each laid out in a way in which makers' own sheets have been misread."""

from decimal import Decimal

import pytest

from readers.figures import read_figure
from tests.materials.sheets import pdf, read_here, table
from tests.materials.test_datasheets import ACTUAL, FILLER, LESS, doubtful, sure

DENSITY = "density_lb_gal"
REGULATIONS, BREAK = "Section 15. Regulatory information", "(page break)"


def read(*blocks):
    """Each block is a table with a row on each line. One that starts with "#" is in large type."""
    parts = [
        "#pagebreak()\n"
        if block == BREAK
        else f"#text(size: 18pt)[{block[2:]}]\n\n"
        if block[0] == "#"
        else table(*block.split("\n"))
        for block in blocks
    ]
    return read_here(pdf("".join(parts) + FILLER))


def composition(rows, heading="Section 3. Composition"):
    return [heading, rows, "Section 4. First aid"]


def stored(sheet):
    return [(row.cas, row.wt_pct and read_figure(row.wt_pct, "wt_pct")) for row in sheet.ingredients if row.ticked]


LISTS = {
    "a page break under a heading": (
        [
            *composition("Name|%|CAS number\nButyl glycol|4 - 9|111-76-2"),
            REGULATIONS,
            "Chemical name|CAS number|Concentration",
            "Sheet 6 of 7",
            BREAK,
            "Marlow Satin Black",
            "Cumene|98-82-8|0.06",
        ],
        {"111-76-2": "9", "98-82-8": "0.06"},
    ),
    "a class of HAPs with no number": (
        [
            *composition("Name|%|CAS number\nTitania|12|13463-67-7"),
            REGULATIONS,
            "CAS No.|Compound|% by WT\n1330-20-7|Xylene|2\n|Manganese Compound|4",
        ],
        {"13463-67-7": "12", "1330-20-7": "2", "Not given": "4"},
    ),
    "vapor pressures, and no shares": (
        composition("Ingredient|CAS number|Vapor pressure\nToluene|108-88-3|21.0"),
        {"108-88-3": ""},
    ),
    "a bare number under no heading": (composition("Toluene|108-88-3|22.0"), {"108-88-3": ""}),
    "a range in two cells": (
        composition("Component|CAS-No.|Concentration (%)|\nToluene|108-88-3|>= 2|- < 7"),
        {"108-88-3": "7"},
    ),
    "a second table of the same chemicals": (
        composition(
            "CAS-No.|Chemical Name|Weight %\n100-41-4|Ethylbenzene|2 - 6\n"
            "CAS-No.|GHS Symbols|M-Factors\n100-41-4|GHS02|0"
        ),
        {"100-41-4": "6"},
    ),
    "an unusual heading": (
        [
            "Section 2. Ingredient and hazard information",
            "Name|CAS Number|Percent\nXylene|1330-20-7|85.00",
            "Section 3. Physical data",
        ],
        {"1330-20-7": "85"},
    ),
    "no heading": (["Component|%|CAS Number\nXylene|< 13.5|1330-20-7"], {"1330-20-7": "13.5"}),
    "no zero before the point": (
        composition("Name|CAS number|Weight %\nXylene|1330-20-7|2 - 6\nEthylbenzene|100-41-4|.2 - 2"),
        {"1330-20-7": "6", "100-41-4": "2"},
    ),
    "a share some lines further down": (
        composition(
            "CAS No.|Identity|TWA\n100-42-5|Styrene|20 ppm\nCommon|Vinyl benzene\nname:\nConcentration|41.25 wt%"
        ),
        {"100-42-5": "41.25"},
    ),
    "a share that runs into a limit": (
        composition("Name|CAS-No.|Weight %|TLV\nToluene|108-88-3|35.0 20 PPM|N/E"),
        {"108-88-3": "35"},
    ),
    "a column for each product": (
        composition("Name|CAS|% in A1|% in A2|% in A3\nToluene|108-88-3|5|10|20\nXylene|1330-20-7||3|"),
        {"108-88-3": "", "1330-20-7": ""},
    ),
    "a scanner's gaps": (
        composition("Name|Wt. %|CAS Number\nXylene|30-60|001 330-20-7\nTitania|7-1 5|013463-67-7", "2. Cornposition"),
        {"1330-20-7": "60", "13463-67-7": ""},
    ),
}


@pytest.mark.parametrize(("blocks", "expected"), LISTS.values(), ids=LISTS)
def test_ingredients(blocks, expected):
    sheet = read(*blocks)
    assert stored(sheet) == [(cas, share and Decimal(share)) for cas, share in expected.items()]
    assert sheet.unlisted == []
    assert all(row.note for row in sheet.ingredients if not row.wt_pct or row.cas == "Not given")


FIGURES = {
    "another column's share": (["VOC AP: 6.9|4410S Heptane, Hexane(4%), Naphtha"], {ACTUAL: "6.9 lb/gal"}, []),
    "a range in two cells": (["Specific Gravity:|1.05 -|1.12 at 25 C"], {DENSITY: "SG 1.05 - 1.12"}, []),
    "a heavy filler": (["Specific Gravity:|4.6"], {DENSITY: "SG 4.6"}, []),
    "too heavy for a specific gravity": (["Specific Gravity:|9.6"], {}, [(DENSITY, "SG 9.6")]),
    "a sentence under the table": (
        ["Solids by volume|58 ± 2 %", "The figures above hold for the mixed paint."],
        {},
        [("solids_vol_pct", "58 ± 2%")],
    ),
    "a row for each color": (
        ["Code|Description|Wt./Gal.|Flash\n71-01|white|11.20|none\n71-02|deep base|9.15|none"],
        {},
        [(DENSITY, "11.20 lb/gal"), (DENSITY, "9.15 lb/gal")],
    ),
    "a product's number": (["VOC, g/L, mixed: With 640 Part B: 231"], {}, [(ACTUAL, "231 g/L"), (LESS, "231 g/L")]),
    "words before the figure": (
        ["Specific Gravity:|app. 1.52", "Density|calculated|1,52 kg/l\nVOC-US|US EPA method 24 (tested)|295 g/l"],
        {DENSITY: "1.52 kg/L", LESS: "295 g/L"},
        [],
    ),
    "a label between two rows": (
        ["|Packaged|190 g/l\nVOC\n|Applied|1.1 g/l"],
        {ACTUAL: "190 g/L"},
        [(ACTUAL, "1.1 g/L"), (LESS, "1.1 g/L")],
    ),
    "a liquid's bulk density": (["Specific gravity:|No data.\nBulk density:|6.48 LB/GA"], {DENSITY: "6.48 lb/gal"}, []),
    "units before their numbers": (
        ["VOC, actual:|wt %:|44.8|g/L:|363|lbs./gal:|3.0"],
        {"voc_wt_pct": "44.8%", ACTUAL: "3.0 lb/gal"},
        [],
    ),
    "a pair with no spaces": (
        ["% Solid by wt/vol: 23.83/16.8"],
        {"solids_wt_pct": "23.83%", "solids_vol_pct": "16.8%"},
        [],
    ),
    "a weight under a label that says volume": (["VOC / Volume:|20 % WT"], {"voc_wt_pct": "20%"}, []),
    "a gap before the point": (["Specific Gravity:|app. 1 .I6"], {}, [(DENSITY, "SG 1")]),
    "Europe's figure under the EPA's": (
        ["VOC|3.50 lb/gal|EPA Method 24\n|341 g/kg|EU Solvent Emissions Directive"],
        {LESS: "3.50 lb/gal"},
        [],
    ),
    "one part of a kit": (["Density, Part B|8.2 lb/gal"], {}, [(DENSITY, "8.2 lb/gal")]),
    "broken digits": (["Specific Gravity:|1. I 6"], {}, [(DENSITY, "SG 1")]),
}


@pytest.mark.parametrize(("blocks", "ticked", "unticked"), FIGURES.values(), ids=FIGURES)
def test_figures(blocks, ticked, unticked):
    sheet = read(*blocks)
    assert (sure(sheet), doubtful(sheet)) == (ticked, unticked)


@pytest.mark.parametrize(
    ("blocks", "name", "maker"),
    [
        (
            [
                "# Marlow Gelcoat 12",
                "Product description\nA brushable white surface coat for molded parts that\ncures.",
                "Read the safety data sheet first.",
            ],
            "Marlow Gelcoat 12",
            None,
        ),
        (
            ["# Product", "# Data", "# Sheet", "Product|Marlow Bonding Primer\nUses|For bare steel"],
            "Marlow Bonding Primer",
            None,
        ),
        (
            [
                "# MB221\\_C3",
                "Safety Data Sheet",
                "1.1. Product identifier\nProduct Identity|Marlow Epoxy Part B\nReference|MB221",
            ],
            "Marlow Epoxy Part B",
            None,
        ),
        (["Product Name:|Marlow Quick Enamel Revision Date: 03/04/2021", "Use:|Paint"], "Marlow Quick Enamel", None),
        (
            ["Product name|Marlow® 40 Satin", "Marlow Finishes, Inc.\n1 East Road"],
            "Marlow 40 Satin",
            "Marlow Finishes, Inc.",
        ),
        (
            ["Product name|Marlow Lacquer", "Manufacturer|Emergency Telephone\nMarlow Finishes Co.|555-0100"],
            "Marlow Lacquer",
            "Marlow Finishes Co.",
        ),
    ],
)
def test_names_and_makers(blocks, name, maker):
    found = sure(read(*blocks))
    assert (found.get("material"), found.get("manufacturer")) == (name, maker)


def test_of_two_products_in_one_file_nothing_but_the_name_is_ticked():
    sheet = read(
        "Product name:|Marlow 40 Part A",
        *composition("Name|CAS number|Weight %\nXylene|1330-20-7|14", "Section 2 - Cornposition"),
        BREAK,
        "Product name:|Marlow 40 Converter\nDensity|8.1 lb/gal",
        *composition("Name|CAS number|Weight %\nButyl acetate|123-86-4|22"),
    )
    assert (stored(sheet), sure(sheet)) == ([], {"material": "Marlow 40 Part A"})
    assert [(row.cas, row.page) for row in sheet.ingredients] == [("1330-20-7", 1), ("123-86-4", 2)]
    assert "more than one product" in sheet.warnings[0]


def test_a_second_products_list_is_not_ticked_when_the_first_ones_is_not_found():
    second = composition("Name|CAS number|Weight %\nButyl acetate|123-86-4|22")
    sheet = read("Product name:|Marlow 40 Part A", "Section 4. First aid", REGULATIONS, BREAK, *second)
    assert (stored(sheet), len(sheet.ingredients)) == ([], 1)


def test_a_cas_number_that_the_list_lacks_is_pointed_out():
    sheet = read(*composition("Name|CAS|Weight %\nXylene|1330-20-7|14"), "Talc|14807-96-6\nBenzene|71-43-2|1 ppm")
    assert [(row.cas, row.note) for row in sheet.unlisted] == [("71-43-2", "It is a HAP."), ("14807-96-6", "")]


@pytest.mark.parametrize("turn", [0, 90])
def test_a_figures_place_on_the_picture(turn):
    line = f"box(width: 400pt)[#box(width: 50pt)[Density]9.5 lb/gal#h(40pt){FILLER.strip()}]"
    words = f"#place(dx: 100pt, dy: 300pt, rotate({turn}deg, origin: top + left, {line}))"
    (found,) = read_here(pdf(f"#set page(margin: 0pt)\n{words}")).proposals
    x, y = (165, 303) if not turn else (97, 365)
    left, top, right, bottom = found.place
    assert (left < x < right, top < y < bottom, (right - left) * (bottom - top) < 700) == (True, True, True)
