"""The rule's equations, and how we read it where its text is silent or damaged."""

from rulebook.engine.equations import CONTENT_MATH, NET_GALLONS, Equation

EQUATIONS = {
    "gg-content": Equation(
        "VOC content as applied, less water and exempt solvents",
        f"content = density x VOC fraction / {NET_GALLONS}",
        f'"VOC" = {CONTENT_MATH}',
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
}
READINGS = {
    "gg-period": (
        "The text says both monthly and 30-day. The calendar month is used unless the permit sets 30 rolling days "
        "or one day. Each category is averaged across the facility's averaging lines of the same period."
    ),
    "gg-hap": (
        "Organic HAP less water is judged in place of VOC if the facility chooses, and beside it wherever a pool holds "
        "a HAP solvent that is an exempt compound."
    ),
    "gg-recalculation": (
        "A coating brought into a recalculation under (f)(5)(ii) joins the average and keeps its own result too."
    ),
}
