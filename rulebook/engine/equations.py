"""The equations that workings refer to, in plain text and as Typst math."""

from typing import NamedTuple

from rulebook.engine.monitoring import texts


class Equation(NamedTuple):
    title: str
    text: str
    typst: str  # math markup, without the dollar signs
    citation: str


_MO, _NC = "10 CSR 10-5.330", "15A NCAC 02D .0963"
_NET = "(1 - density x water fraction / 8.33 - exempt volume)"
_NET_MATH = "(D_c times W_O) / (1 - (D_c times W_w) / 8.33 - sum_j (D_c times W_(E j)) / D_(E j))"

EQUATIONS = {
    "mo-1": Equation(
        "Equation 1: VOC content less water and exempt compounds",
        f"B = density x VOC fraction / {_NET}",
        f"B = {_NET_MATH}",
        f"{_MO}(5)(C)1.A",
    ),
    "mo-2": Equation(
        "Equation 2: VOC per gallon of solids",
        "Bs = density x VOC fraction / solids fraction by volume",
        "B_S = (D_c times W_O) / V_S",
        f"{_MO}(5)(C)1.B",
    ),
    "mo-3": Equation(
        "Equation 3: VOC per pound of solids",
        "Bmws = density x VOC fraction / (density x solids fraction by weight)",
        'B_"MWS" = (D_c times W_O) / (D_c times W_S)',
        f"{_MO}(5)(C)1.C",
    ),
    "mo-4": Equation(
        "Equation 4: the limit per gallon of solids",
        "Ls = L / (1 - L / 7.36)",
        "L_S = L / (1 - L / 7.36)",
        f"{_MO}(5)(C)2",
    ),
    "mo-5": Equation(
        "Equation 5: daily average by volume",
        "average = SUM(net gallons x B) / SUM(net gallons)",
        '"DAVG"_"VW" = (sum_i A_i times B_i) / C',
        f"{_MO}(5)(C)3.A",
    ),
    "mo-6": Equation(
        "Equation 6: daily average per gallon of solids",
        "average = SUM(gallons of solids x Bs) / SUM(gallons of solids)",
        '"DAVG"_"VWS" = (sum_i A_(S i) times B_(S i)) / C_S',
        f"{_MO}(5)(C)3.B",
    ),
    "mo-7": Equation(
        "Equation 7: daily average per pound of solids",
        "average = SUM(pounds of solids x Bmws) / SUM(pounds of solids)",
        '"DAVG"_"MWS" = (sum_i A_("MWS" i) times B_("MWS" i)) / C_"MWS"',
        f"{_MO}(5)(C)3.C",
    ),
    "mo-8": Equation(
        "Equation 8: monthly rate of electrodeposition primer",
        "rate = (lb VOC in coatings + lb of dilution solvent) / gallons of solids x (1 - E / 100)",
        '"MAVG"_"VWS" = (sum L_C D_C W_O + sum L_D D_D) / (sum L_C V_S) (1 - E / 100)',
        f"{_MO}(5)(C)3.D",
    ),
    "mo-turnover": Equation(
        "The limit for the solids turnover",
        "RT = gallons of solids / system volume; limit = 0.7 x 350^(0.160 - RT); 0.7 from 0.160; none below 0.040",
        '"limit" = 0.7 times 350^(0.160 - R_T)',
        f"{_MO}(3)(C)2.B; 40 CFR 60.391",
    ),
    "mo-9": Equation(
        "Equation 9: monthly average by volume",
        "average = SUM(net gallons x B) / SUM(net gallons)",
        '"MAVG"_"VW" = (sum_i A_i times B_i) / C',
        f"{_MO}(5)(C)3.E",
    ),
    "mo-10": Equation(
        "Equation 10: control efficiency required",
        "R = (daily average - Ls) / daily average x 100, and no lower than 0",
        'R = ("DAVG"_"VWS" - L_S) / "DAVG"_"VWS" times 100',
        f"{_MO}(5)(C)4",
    ),
    "mo-topcoat": Equation(
        "Daily rate of primer-surfacer and topcoat",
        "rate = (lb VOC - solids deposited x oven loading x destruction) / solids deposited, "
        "where solids deposited = gallons x solids by volume x transfer efficiency",
        '"rate" = (sum ("VOC" - "deposited" times "oven loading" times "destruction")) / (sum "deposited")',
        f"{_MO}(3)(C)3.A",
    ),
    "overall-efficiency": Equation(
        "Overall control efficiency",
        "E = capture % x destruction % / 100",
        'E = ("capture" times "destruction") / 100',
        f"{_MO}(5)(A); 40 CFR 63.745(d)",
    ),
    "nc-content": Equation(
        "Monomer content",
        "content = monomer % + the excess of non-monomer % over 5",
        '"VOC" = "monomer" + max(0, "non-monomer" - 5)',
        f"{_NC}(j)",
    ),
    "nc-1": Equation(
        "Equation 1: average monomer content",
        "average = SUM(mass x content) / SUM(mass)",
        '"average" = (sum_i M_i times "VOC"_i) / (sum_i M_i)',
        f"{_NC}(d)",
    ),
    "nc-2": Equation(
        "Equation 2: monomer VOC limit, kg",
        "limit = 46 MR + 159 MPG + 291 MCG + 54 MTR + 214 MTG",
        '"limit" = 46 M_R + 159 M_"PG" + 291 M_"CG" + 54 M_"TR" + 214 M_"TG"',
        f"{_NC}(f)(1)",
    ),
    "nc-3": Equation(
        "Equation 3: monomer VOC emissions, kg",
        "emissions = SUM(PVop x mass in Mg), over the five operations",
        '"emissions" = sum_"op" "PV"_"op" times M_"op"',
        f"{_NC}(f)(2)",
    ),
    "nc-4": Equation(
        "Equation 4: an operation's average emission rate",
        "PVop = SUM(mass x PV) / SUM(mass)",
        '"PV"_"op" = (sum_i M_i times "PV"_i) / (sum_i M_i)',
        f"{_NC}(f)(3)",
    ),
    "nc-table-2": Equation(
        "Table 2: a material's emission rate, kg/Mg",
        "PV = a x content^b. Atomized: a = 0.014 (bagged 0.01185 with roll-out, 0.00945 without), b = 2.425. "
        "Nonatomized: a = 0.014 (bagged 0.0110, 0.0076), b = 2.275. Gel coat: a = 0.445, b = 1.675",
        '"PV" = a times "VOC"^b',
        f"{_NC}(f)(3)",
    ),
    "nc-5": Equation(
        "Equation 5: a filled resin's emission rate",
        "PVF = PVU x (100 - % filler) / 100",
        '"PV"_F = "PV"_U times (100 - "filler") / 100',
        f"{_NC}(h)",
    ),
    "nc-cap": Equation(
        "Share under an exemption",
        "share = mass under the exemption / all the mass that the cap refers to x 100",
        '"share" = M_"exempt" / M_"all" times 100',
        f"{_NC}(e)",
    ),
    "gg-content": Equation(
        "VOC content as applied, less water and exempt solvents",
        f"content = density x VOC fraction / {_NET}",
        f'"VOC" = {_NET_MATH}',
        "40 CFR 63.750(f)(1)",
    ),
    "gg-8": Equation(
        "Equation 8: volume-weighted average",
        "Ga = SUM(content x net gallons) / SUM(net gallons)",
        'G_a = (sum_i "VOC"_i times V_i) / (sum_i V_i)',
        "40 CFR 63.750(f)(4)",
    ),
    "gg-hap": Equation(
        "Organic HAP content, less water",
        "content = SUM(lb of organic HAP) / SUM(gallons less water)",
        'H = (sum "lb HAP") / (sum "gal less water")',
        "40 CFR 63.750(c) and (d)",
    ),
    "total": Equation("Total", "total = SUM(amount used in the window)", '"total" = sum_i "amount"_i', ""),
    "emissions": Equation(
        "Emissions",
        "emitted = SUM((production - waste) x (1 - E / 100) + cleaning), with waste only where the limit credits it",
        '"emitted" = sum (("production" - "waste") (1 - E / 100) + "cleaning")',
        "",
    ),
} | {key: Equation(title, text, f'"{text}"', citation) for key, (title, text, citation) in texts.EQUATIONS.items()}
