"""The equations that workings refer to, in plain text and as Typst math."""

from typing import NamedTuple

from rulebook.engine.monitoring import texts


class Equation(NamedTuple):
    title: str
    text: str
    typst: str  # math markup, without the dollar signs
    citation: str


NET_GALLONS = "(1 - density x water fraction / 8.33 - exempt volume)"
CONTENT_MATH = "(D_c times W_O) / (1 - (D_c times W_w) / 8.33 - sum_j (D_c times W_(E j)) / D_(E j))"

COMMON_EQUATIONS = {
    "overall-efficiency": Equation(
        "Overall control efficiency",
        "E = capture % x destruction % / 100",
        'E = ("capture" times "destruction") / 100',
        "10 CSR 10-5.330(5)(A); 40 CFR 63.745(d)",
    ),
    "total": Equation("Total", "total = SUM(amount used in the window)", '"total" = sum_i "amount"_i', ""),
} | {key: Equation(title, text, f'"{text}"', citation) for key, (title, text, citation) in texts.EQUATIONS.items()}
