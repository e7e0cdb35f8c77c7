"""The rule's equations, and how we read it where its text is silent or damaged."""

from rulebook.engine.equations import CONTENT_MATH, NET_GALLONS, Equation

CITATION = "10 CSR 10-5.330"

EQUATIONS = {
    "mo-1": Equation(
        "Equation 1: VOC content less water and exempt compounds",
        f"B = density x VOC fraction / {NET_GALLONS}",
        f"B = {CONTENT_MATH}",
        f"{CITATION}(5)(C)1.A",
    ),
    "mo-2": Equation(
        "Equation 2: VOC per gallon of solids",
        "Bs = density x VOC fraction / solids fraction by volume",
        "B_S = (D_c times W_O) / V_S",
        f"{CITATION}(5)(C)1.B",
    ),
    "mo-3": Equation(
        "Equation 3: VOC per pound of solids",
        "Bmws = density x VOC fraction / (density x solids fraction by weight)",
        'B_"MWS" = (D_c times W_O) / (D_c times W_S)',
        f"{CITATION}(5)(C)1.C",
    ),
    "mo-4": Equation(
        "Equation 4: the limit per gallon of solids",
        "Ls = L / (1 - L / 7.36)",
        "L_S = L / (1 - L / 7.36)",
        f"{CITATION}(5)(C)2",
    ),
    "mo-5": Equation(
        "Equation 5: daily average by volume",
        "average = SUM(net gallons x B) / SUM(net gallons)",
        '"DAVG"_"VW" = (sum_i A_i times B_i) / C',
        f"{CITATION}(5)(C)3.A",
    ),
    "mo-6": Equation(
        "Equation 6: daily average per gallon of solids",
        "average = SUM(gallons of solids x Bs) / SUM(gallons of solids)",
        '"DAVG"_"VWS" = (sum_i A_(S i) times B_(S i)) / C_S',
        f"{CITATION}(5)(C)3.B",
    ),
    "mo-7": Equation(
        "Equation 7: daily average per pound of solids",
        "average = SUM(pounds of solids x Bmws) / SUM(pounds of solids)",
        '"DAVG"_"MWS" = (sum_i A_("MWS" i) times B_("MWS" i)) / C_"MWS"',
        f"{CITATION}(5)(C)3.C",
    ),
    "mo-8": Equation(
        "Equation 8: monthly rate of electrodeposition primer",
        "rate = (lb VOC in coatings + lb of dilution solvent) / gallons of solids x (1 - E / 100)",
        '"MAVG"_"VWS" = (sum L_C D_C W_O + sum L_D D_D) / (sum L_C V_S) (1 - E / 100)',
        f"{CITATION}(5)(C)3.D",
    ),
    "mo-turnover": Equation(
        "The limit for the solids turnover",
        "RT = gallons of solids / system volume; limit = 0.7 x 350^(0.160 - RT); 0.7 from 0.160; none below 0.040",
        '"limit" = 0.7 times 350^(0.160 - R_T)',
        f"{CITATION}(3)(C)2.B; 40 CFR 60.391",
    ),
    "mo-9": Equation(
        "Equation 9: monthly average by volume",
        "average = SUM(net gallons x B) / SUM(net gallons)",
        '"MAVG"_"VW" = (sum_i A_i times B_i) / C',
        f"{CITATION}(5)(C)3.E",
    ),
    "mo-10": Equation(
        "Equation 10: control efficiency required",
        "R = (daily average - Ls) / daily average x 100, and no lower than 0",
        'R = ("DAVG"_"VWS" - L_S) / "DAVG"_"VWS" times 100',
        f"{CITATION}(5)(C)4",
    ),
    "mo-topcoat": Equation(
        "Daily rate of primer-surfacer and topcoat",
        "rate = (lb VOC - solids deposited x oven loading x destruction) / solids deposited, "
        "where solids deposited = gallons x solids by volume x transfer efficiency",
        '"rate" = (sum ("VOC" - "deposited" times "oven loading" times "destruction")) / (sum "deposited")',
        f"{CITATION}(3)(C)3.A",
    ),
}
READINGS = {
    "mo-pools": (
        "A pool is one line, sector, category and, where the table has both columns, cure. Nothing is averaged across "
        "pools, or across a change of limit. With an approval of averaging, a line's pools that share a limit are one."
    ),
    "mo-exemptions": (
        "An exemption holds only where it is claimed on the entry, and waives only what its paragraph names. A "
        "claim of powder over 5% VOC, or of aerosol in a container over a gallon, does not hold."
    ),
    "mo-dilution": "The “VOC dilution solvent” of Equation 8 is the VOC that a thinner holds.",
    "mo-equation-4": (
        "Equation 4 has no meaning for a limit of 7.36 lb/gal or more: such a pool is judged on content."
    ),
    "mo-plastic-parts": (
        "The copy of the rule lacks its plastic parts tables. Wisconsin's are offered in their place, and count only "
        "once the facility confirms the limit against its permit."
    ),
    "mo-topcoat": (
        "The daily rate follows the outline of the 1988 edition of EPA's protocol and 40 CFR 63.3165, not the text of "
        "EPA-453/R-08-002. With no oven loading on record, no credit is taken. A plant may record its own rates."
    ),
    "mo-spread": ("A month's metered usage is spread over its days in proportion to the area coated."),
    "mo-applicability": (
        "All VOC used on Missouri lines counts, cleaning and exempt usage too, with no credit for controls or "
        "waste. Once reached, even in a part window, the rule applies until the director's release is recorded after "
        "60 whole windows in a row below 3 tons."
    ),
}
