import pytest

from tests.materials.sheets import SAFETY, pdf, read_here, table

ACTUAL, LESS = "voc_actual_lb_gal", "voc_regulatory_lb_gal"
FILLER = "This invented product is for industrial use by trained people only.\n\n"


def sure(sheet):
    return {each.field: each.text for each in sheet.proposals if not each.doubt}


def doubtful(sheet):
    return sorted((each.field, each.text) for each in sheet.proposals if each.doubt)


def shares(body):
    sheet = read_here(pdf(f"{FILLER}= 3. Composition / Information on Ingredients\n{body}\n= 4. First-Aid Measures"))
    return [row[:3] for row in sheet.ingredients]


def test_a_safety_data_sheet():
    sheet = read_here(pdf(SAFETY))
    assert sure(sheet) == {
        "material": "Ironside Gloss Enamel, Gray",
        "manufacturer": "Invented Paints Co.",
        "density_lb_gal": "8.76 lb/gal",
        "solids_wt_pct": "51.8%",
        LESS: "4.22 lb/gal",
    }
    assert doubtful(sheet) == []
    assert [row[:4] for row in sheet.ingredients] == [
        ("1330-20-7", "Xylene, mixed isomers", "≥10 - ≤25", 1),
        ("95-63-6", "1,2,4-Trimethylbenzene", "≤3", 1),
        ("100-41-4", "Ethylbenzene", "1 - 5", 1),
        ("Trade secret", "Alkyd resin", "20 - <30", 1),
        ("67-64-1", "Acetone", "<1", 2),
    ]
    assert [each.source for each in sheet.passed_over] == ["Volatility  : 60% (v/v), 48.2% (w/w)"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["Specific Gravity (Water = 1):|0.757|pH:|7"], {"density_lb_gal": "SG 0.757"}),
        (["Flash Point:|40|Specific Gravity @ 25°C:|1.08 - 1.12"], {"density_lb_gal": "SG 1.08 - 1.12"}),
        (["Density at 20 °C (68 °F): 1,25 g/cm³"], {"density_lb_gal": "1.25 kg/L"}),
        (["Mass density|1.4 kg/l (11.7 lb/US gal)"], {"density_lb_gal": "11.7 lb/gal"}),
        (["Weight per Gallon:|10.2 ± 0.2 lb"], {"density_lb_gal": "10.2 ± 0.2 lb/gal"}),
        (["Density (ASTM D1475)|1,150 kg/m3"], {"density_lb_gal": "1,150 g/L"}),
        (["Specific gravity|Not determined", "Viscosity|1.2"], {}),
        (
            ["VOC* less exempt (lbs/gal)|4.2", "VOC* as packaged (lbs/gal)|3.9"],
            {LESS: "4.2 lb/gal", ACTUAL: "3.9 lb/gal"},
        ),
        (["Coating VOC: 250 g/L; Material VOC: 120 g/L"], {LESS: "250 g/L", ACTUAL: "120 g/L"}),
        (["VOC|2.1 lb/gal actual, 3.4 lb/gal less water"], {ACTUAL: "2.1 lb/gal", LESS: "3.4 lb/gal"}),
        (["VOC (EPA Method 24)|Unreduced:|300 g/L; 2.50 lb/gal", "|Reduced 10%:|340 g/L"], {LESS: "2.50 lb/gal"}),
        (["VOC (less water and|3.4 lb/gal", "exempt solvents)|"], {LESS: "3.4 lb/gal"}),
        (["VOC content|35.5 % by weight"], {"voc_wt_pct": "35.5%"}),
        (["VOC|114.0 g/kg"], {"voc_wt_pct": "11.4%"}),
        (["VOC, % by volume|55"], {}),
        (["VOC|5.2 lb/gal of solids"], {}),
        (["Solids|By Weight|50-55%", "|By Volume|38%"], {"solids_wt_pct": "50-55%", "solids_vol_pct": "38%"}),
        (["Solids content: 62% by weight, 45% by volume"], {"solids_wt_pct": "62%", "solids_vol_pct": "45%"}),
        (["Volume Solids:|72% ± 2%"], {"solids_vol_pct": "72 ± 2%"}),
        (
            ["Water wt. %|40.1", "Water vol. %|47", "Exempt wt. %|9", "Exempt vol. %|7.5"],
            {"water_wt_pct": "40.1%", "exempt_vol_pct": "7.5%"},
        ),
        (["Thin with water up to 10%", "Water absorption|0.2%"], {}),
        (["Avg. Vol.% Water:|47%", "Avg. Vol.% Exempt Solvent:|12.1%"], {"exempt_vol_pct": "12.1%"}),
        (["Zero VOC colorants give 5% more hiding"], {}),
        (["Solids: by weight 60%, by volume 45%"], {"solids_wt_pct": "60%", "solids_vol_pct": "45%"}),
        (["Weight*|Per Gallon|8.9-9.5 lbs.", "|Per Liter|1.06-1.14 kg"], {"density_lb_gal": "8.9-9.5 lb/gal"}),
        (["VOC (Supplied)|SED: max. 114.0 g/kg", "|max. 163 g/l", "|EPA Method 24: 180 g/ltr"], {LESS: "180 g/L"}),
        (
            ["VOC (As Packaged)", "4.12 lb/gal|494 g/l|Less Water", "2.01 lb/gal|241 g/l|Emitted VOC"],
            {LESS: "4.12 lb/gal", ACTUAL: "2.01 lb/gal"},
        ),
        (["Styrene content, %|33 - 35"], {"monomer_wt_pct": "33 - 35%"}),
        (["Product Weight|Flash Point", "10.02 lb/gal|45 °F"], {"density_lb_gal": "10.02 lb/gal"}),
    ],
)
def test_how_sheets_word_their_figures(rows, expected):
    sheet = read_here(pdf(FILLER + table(*rows)))
    assert (sure(sheet), doubtful(sheet)) == (expected, [])


@pytest.mark.parametrize(
    "row",
    [
        "VOC limit < 340 g/L",
        "VOC (less exempt solvents):|<340 g/L; 2.8 lb/gal",
        "VOC Regulatory Limit|420 g/L",
        "Max. VOC (LE)|3.5 lb/gal",
        "VOC|2.8 lb/gal maximum",
        "Contains a maximum VOC of 250 g/L",
        "Percent Volatile by Weight|48%",
        "Volatiles|4.1 lb/gal",
    ],
)
def test_ceilings_and_volatiles_are_shown_and_not_proposed(row):
    sheet = read_here(pdf(FILLER + table(row)))
    assert (sheet.proposals, len(sheet.passed_over)) == ([], 1)


def test_what_the_sheet_leaves_open_is_not_ticked():
    rows = ("Volatile Organic Compounds:|530 g/L", "Density|9.1 lb/gal|9.2 lb/gal", "Weight Solids:|85%, mixed")
    sheet = read_here(pdf(FILLER + table(*rows)))
    assert sure(sheet) == {}
    assert doubtful(sheet) == [
        ("density_lb_gal", "9.1 lb/gal"),
        ("density_lb_gal", "9.2 lb/gal"),
        ("solids_wt_pct", "85%"),
        (ACTUAL, "530 g/L"),
        (LESS, "530 g/L"),
    ]


@pytest.mark.parametrize("turn", [0, 90])
def test_a_technical_sheet_in_two_columns_under_a_watermark(turn):
    left = table(
        "Volume Solids:|36 ± 2%", "Weight Solids:|49 ± 2%", "VOC (less exempt solvents):", "95 g/L; 0.79 lb/gal"
    )
    right = table("To touch:|40 minutes", "75 ft2/gal at|8 mils", "Weight per Gallon:|10.2 lb")
    body = f"""#set page(flipped: true, background: rotate(35deg, text(size: 60pt)[DRAFT 99]))
        #rotate({turn}deg, reflow: true, box(width: 15cm)[
        #text(size: 24pt)[Product Data Sheet]\n\n#text(size: 18pt)[Tidewater Acrylic\\ Primer]\n
        #grid(columns: (1fr, 1fr), [{left}], [{right}])])"""
    assert sure(read_here(pdf(body))) == {
        "material": "Tidewater Acrylic Primer",
        "solids_vol_pct": "36 ± 2%",
        "solids_wt_pct": "49 ± 2%",
        LESS: "0.79 lb/gal",
        "density_lb_gal": "10.2 lb/gal",
    }


def test_an_environmental_sheet_with_its_units_at_the_top_of_the_columns():
    rows = table(
        "|LB/Gal|g/L",
        "Coating Density|10.02|1200",
        "|By wt|By vol",
        "Total Volatiles|48.5%|59.0%",
        "Water|45.1%|54.3%",
        "Organic Volatiles|3.4%|4.7%",
        "Percent Non-Volatile|51.5%|41.0%",
        "VOC Content|LB/Gal|g/L",
        "Total|0.34|41",
        "Less exempt solvents|0.74|89",
        "Of solids|0.83|99",
    )
    sheet = read_here(pdf(FILLER + rows))
    assert sure(sheet) == {
        "density_lb_gal": "10.02 lb/gal",
        "water_wt_pct": "45.1%",
        "voc_wt_pct": "3.4%",
        "solids_wt_pct": "51.5%",
        "solids_vol_pct": "41.0%",
        ACTUAL: "0.34 lb/gal",
        LESS: "0.74 lb/gal",
    }


@pytest.mark.parametrize(
    "body",
    [
        table("Chemical Name|CAS-No.|Wt.% Range|GHS Symbols|GHS Statements", "Styrene|100-42-5|25-50|GHS02|H226-315"),
        table("% by Weight|CAS Number|Ingredient|Vapor Pressure", "25-50|100-42-5|Styrene|4.5"),
        table("Name|Identifiers|%", "Styrene|EC: 202-851-5|25-50", "|CAS: 100-42-5|", "|Index: 601-026-00-0|"),
        table("Chemical name|CAS No|Weight-%|Trade Secret", "Styrene|000100-42-5|25-50|*"),
        table("Ingredient|C.A.S. No.|% by Wt", "Styrene|100-42-5|25-50 Trade Secret *"),
        "Styrene 100-42-5 25-50 H226",
    ],
)
def test_how_sheets_lay_out_their_ingredients(body):
    assert shares(body) == [("100-42-5", "Styrene", "25-50")]


def test_a_share_is_never_guessed():
    assert shares(table("Name|CAS|Min %|Max %", "Toluene|108-88-3|5|10")) == [("108-88-3", "Toluene", "10")]
    assert shares(table("Toluene|108-88-3|5|20", "Xylene|1330-20-7|*")) == [
        ("108-88-3", "Toluene", ""),
        ("1330-20-7", "Xylene", ""),
    ]
    assert shares(table("Name|CAS|OSHA PEL|%", "Toluene|108-88-3|100|*")) == [("108-88-3", "Toluene", "")]
