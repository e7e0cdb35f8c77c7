"""The rule's equations, and how we read it where its text is silent or damaged."""

from rulebook.engine.equations import Equation

CITATION = "15A NCAC 02D .0963"

EQUATIONS = {
    "nc-content": Equation(
        "Monomer content",
        "content = monomer % + the excess of non-monomer % over 5",
        '"VOC" = "monomer" + max(0, "non-monomer" - 5)',
        f"{CITATION}(j)",
    ),
    "nc-1": Equation(
        "Equation 1: average monomer content",
        "average = SUM(mass x content) / SUM(mass)",
        '"average" = (sum_i M_i times "VOC"_i) / (sum_i M_i)',
        f"{CITATION}(d)",
    ),
    "nc-2": Equation(
        "Equation 2: monomer VOC limit, kg",
        "limit = 46 MR + 159 MPG + 291 MCG + 54 MTR + 214 MTG",
        '"limit" = 46 M_R + 159 M_"PG" + 291 M_"CG" + 54 M_"TR" + 214 M_"TG"',
        f"{CITATION}(f)(1)",
    ),
    "nc-3": Equation(
        "Equation 3: monomer VOC emissions, kg",
        "emissions = SUM(PVop x mass in Mg), over the five operations",
        '"emissions" = sum_"op" "PV"_"op" times M_"op"',
        f"{CITATION}(f)(2)",
    ),
    "nc-4": Equation(
        "Equation 4: an operation's average emission rate",
        "PVop = SUM(mass x PV) / SUM(mass)",
        '"PV"_"op" = (sum_i M_i times "PV"_i) / (sum_i M_i)',
        f"{CITATION}(f)(3)",
    ),
    "nc-table-2": Equation(
        "Table 2: a material's emission rate, kg/Mg",
        "PV = a x content^b. Atomized: a = 0.014 (bagged 0.01185 with roll-out, 0.00945 without), b = 2.425. "
        "Nonatomized: a = 0.014 (bagged 0.0110, 0.0076), b = 2.275. Gel coat: a = 0.445, b = 1.675",
        '"PV" = a times "VOC"^b',
        f"{CITATION}(f)(3)",
    ),
    "nc-5": Equation(
        "Equation 5: a filled resin's emission rate",
        "PVF = PVU x (100 - % filler) / 100",
        '"PV"_F = "PV"_U times (100 - "filler") / 100',
        f"{CITATION}(h)",
    ),
    "nc-test-limit": Equation(
        "Equation 2, for the masses used during the test",
        "limit (kg) = SUM(allowance in kg/Mg x mass in Mg)",
        '"limit" = sum_i "allowance"_i times M_i',
        f"{CITATION}(g)(1)",
    ),
    "nc-cap": Equation(
        "Share under an exemption",
        "share = mass under the exemption / all the mass that the cap refers to x 100",
        '"share" = M_"exempt" / M_"all" times 100',
        f"{CITATION}(e)",
    ),
}
READINGS = {
    "nc-content": (
        "In a mix, monomer and non-monomer VOC are each weighted by mass over all but filler. Styrene is monomer, "
        "and the rest of a thinner's VOC is non-monomer. Catalyst, water and acetone are left out altogether."
    ),
    "nc-control-test": (
        "A test is judged on the first day of the records on which a line relies on it. Unless it passed, each later "
        "day of production shares its verdict until the next test."
    ),
    "nc-covers": "Covers are inspected each calendar month, as in 40 CFR 63.5731. An open one fails it.",
    "nc-filled": ("A filled resin must meet its own limit under averaging too, where its mass includes the filler."),
}
