"""Data sheets of invented products, laid out in the ways that makers lay theirs out."""

import json

import typst

from readers.datasheets.pdf import read_text
from readers.datasheets.proposals import sheet_from


def read_here(content):
    """As `read_sheet` does, without the time that it takes to start a process."""
    return sheet_from(read_text(content))


def table(*rows, columns="auto", options=""):
    """Rows of text, with "|" between the cells."""
    cells = [row.split("|") for row in rows]
    width = max(map(len, cells))
    texts = ", ".join(json.dumps(text, ensure_ascii=False) for row in cells for text in row + [""] * (width - len(row)))
    widths = width if columns == "auto" else columns
    return f"#table(columns: {widths}, stroke: none, inset: (x: 7pt, y: 3pt), {options}{texts})\n"


def pdf(body):
    return typst.compile(f"#set text(size: 9pt)\n{body}".encode(), ignore_system_fonts=True)


SAFETY = (
    "#text(size: 18pt)[SAFETY DATA SHEET]\n= Section 1. Identification\n"
    + table("Product name|: Ironside Gloss Enamel, Gray", "Product code|: IE-40", "Manufacturer|: Invented Paints Co.")
    + "= Section 3. Composition/information on ingredients\n"
    + table(
        "Substance/mixture|: Mixture",
        "Ingredient name|% by weight|CAS number",
        "Xylene, mixed isomers|≥10 - ≤25|1330-20-7",
        "1,2,4-Trimethylbenzene|≤3|95-63-6",
        "Ethylbenzene|1 - 5*|100-41-4",
        "Alkyd resin|20 - <30|Trade secret",
    )
    + "#pagebreak()\n"
    + table("Ingredient name|% by weight|CAS number", "Acetone|<1|67-64-1")
    + "= Section 4. First aid measures\nFlush eyes with water for 15 minutes.\n= Section 8. Exposure controls\n"
    + table("Toluene|108-88-3|20")
    + "= Section 9. Physical and chemical properties\n"
    + table(
        "Vapor density|: 3.66 [Air = 1]",
        "Relative vapor density|: 3.1",
        "Relative density|: 1.05",
        "Density ( lbs / gal )|: 8.76",
        "Solubility in water|: 0 %",
        "Flammability (solid, gas)|: Not available.",
        "Volatility|: 60% (v/v), 48.2% (w/w)",
        "% Solid. (w/w)|: 51.8",
        "VOC less water and exempt|: 4.22 lb/gal (506 g/l)",
    )
)
