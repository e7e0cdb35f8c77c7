"""Everything that a data sheet proposes for the material form."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from readers.datasheets.figures import Proposal, figure_proposals
from readers.datasheets.ingredients import Listed, ingredient_proposals
from readers.datasheets.pages import Cell, Line, read_lines

# For each field, its labels from the best to the worst.
_LABELS = {
    "material": (r"(?:product|trade|material|commercial) name", r"(?:ghs )?product identifier", r"product(?= ?:)"),
    "manufacturer": (r"manufacturer(?:'s name| name|/supplier)?", r"supplier(?: name|'s details)?|company(?: name)?"),
}
_ON_SAFETY_SHEETS = r"product description"  # on a technical sheet it heads a paragraph
_NOT_A_VALUE = re.compile(r"cas\b|product (?:name|code|number|desc|ident|use)|other means|.*:", re.IGNORECASE)
_NO_NAME = re.compile(
    r"data ?sheet|product (?:data|information)|section|technical|bulletin|^\W*\d*\W*$|^\d\d?\. ", re.IGNORECASE
)
_TITLE_SIZE = 1.3  # against the page's usual text


class Sheet(NamedTuple):
    proposals: list[Proposal]
    ingredients: list[Listed]
    passed_over: list[Proposal]


def read_sheet(content: bytes) -> Sheet:
    """Raises `UnreadableSheet`."""
    lines = read_lines(content)
    front = [line for line in lines if line.page <= 2]
    named = [next(_labeled("material", front), None) or _title(lines), next(_labeled("manufacturer", front), None)]
    figures = figure_proposals(lines)
    return Sheet(
        [*filter(None, named), *(each for each in figures if each.field)],
        ingredient_proposals(lines),
        [each for each in figures if not each.field],
    )


def _labeled(field: str, lines: Sequence[Line]) -> Iterator[Proposal]:
    is_safety = field == "material" and any("safety data sheet" in line.text.lower() for line in lines)
    for label in (*_LABELS[field], *[_ON_SAFETY_SHEETS] * is_safety):
        pattern = re.compile(rf"(?:[\d.]+ )?(?:{label})(?: ?[:·] ?(.*))?", re.IGNORECASE)
        for row, line in enumerate(lines):
            for index, cell in enumerate(line.cells):
                if found := pattern.fullmatch(cell.text.lstrip("· ")):
                    below = next((other.cells for other in lines[row + 1 : row + 2] if other.page == line.page), [])
                    name, more = _value(found[1] or "", line.cells[index:], below)
                    more = more if field == "material" or not name else ""  # under a maker's name is its address
                    if re.search(r"\w", name + more) and not re.match(r"(?i)cas\b|.*:$", name):
                        yield Proposal(field, f"{name} {more}".strip()[:200], line.page, f"{line.text} {more}".strip())


def _value(after_the_colon: str, cells: list[Cell], below: list[Cell]) -> tuple[str, str]:
    """What stands beside the label, which is the first cell, and what stands under that, or else under the label."""
    beside = next((cell for cell in cells[1:3] if cell.text.lstrip(": ")), None)
    name = after_the_colon or (beside.text.lstrip(": ") if beside else "")
    above = beside or cells[0]
    if after_the_colon or len(below) != 1 or _NOT_A_VALUE.match(below[0].text):
        return name, ""
    is_under = (
        abs(below[0].left - above.left) < 1.5 * above.height and below[0].middle - above.middle < 2.6 * above.height
    )
    return name, below[0].text if is_under else ""


def _title(lines: Sequence[Line]) -> Proposal | None:
    """A technical sheet has no label for its product's name, which is its largest text."""
    cells = [cell for line in lines if line.page == 1 for cell in line.cells]
    named = [cell for cell in cells if not _NO_NAME.search(cell.text)]
    if not named:
        return None
    largest = max(named, key=lambda cell: round(cell.height))
    if largest.height < _TITLE_SIZE * sorted(cell.height for cell in cells)[len(cells) // 2]:
        return None
    title = [
        cell.text
        for cell in named
        if abs(cell.height - largest.height) < 1
        and cell.overlaps(largest)
        and 0 <= cell.middle - largest.middle < 2.5 * largest.height
    ]
    return Proposal("material", " ".join(title)[:200], 1, " ".join(title))
