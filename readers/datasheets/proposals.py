"""Everything that a data sheet proposes for the material form."""

import re
from typing import TypeVar

from readers.datasheets.figures import figure_proposals
from readers.datasheets.identity import identity_of
from readers.datasheets.ingredients import ingredients_of, unlisted
from readers.datasheets.pdf import Text
from readers.datasheets.revision import revision_of
from readers.datasheets.sections import COMPOSITION, FIRST_AID, sections_of
from readers.datasheets.sheet import Listed, Proposal, Sheet

Found = TypeVar("Found", Proposal, Listed)

_FEWEST_LETTERS = 40
_SAFETY = re.compile(r"(?:material)?safety(?:data(?:sheet)?)?\b.{0,20}|materialsafety.*|m?sds", re.IGNORECASE)
_MIX_RATIO = re.compile(r"mix(?:ing)? ratio", re.IGNORECASE)
_SEVERAL = "The file seems to hold the sheets of more than one product. Tick only what is on your product's pages."
_RECOGNIZED = "This is a scan whose text a scanner has guessed at. Check each digit against the picture."


def sheet_from(text: Text) -> Sheet:
    lines, sizes = text.lines, [(frame.width, frame.height) for frame in text.frames]
    body = "".join(line.text for line in lines if not line.is_margin)
    if sum(map(str.isalpha, body)) < max(_FEWEST_LETTERS, body.count("�")):  # or its font does not say what it draws
        return Sheet([], [], [], [], [], sizes, is_scan=True)
    sections = sections_of(lines)
    is_safety_sheet = any(
        _SAFETY.fullmatch(cell.text.replace(" ", "")) for line in lines[:12] for cell in line.cells
    ) or any(
        section.lines[0].page == lines[0].page for section in sections[1:] if section.kind in (COMPOSITION, FIRST_AID)
    )
    rows, warnings, is_several = ingredients_of(sections)
    figures = figure_proposals(lines)
    identity = identity_of(lines, is_safety_sheet=is_safety_sheet, is_recognized=text.is_recognized)
    proposals = [*identity, *(each for each in figures if each.field)]
    if is_several:
        warnings.append(_SEVERAL)
        rows = [row._replace(ticked=False) for row in rows]
        whose = "It may be another product's."
        proposals = [each._replace(doubt=each.doubt or whose) if each in figures else each for each in proposals]
    if not is_safety_sheet and any(_MIX_RATIO.match(cell.text) for line in lines for cell in line.cells):
        warnings.append("The sheet gives a mix ratio, so its figures may be those of the mixed product.")
    if text.is_recognized:
        warnings.append(_RECOGNIZED)
    if blank := [str(page) for page in range(1, len(sizes) + 1) if all(line.page != page for line in lines)]:
        warnings.append(f"These pages hold no text, so nothing on them was read: {', '.join(blank)}.")
    if not rows and any(section.kind == COMPOSITION for section in sections):
        warnings.append("No ingredient was recognized in the composition section. Check it in the picture.")

    def placed(found: list[Found]) -> list[Found]:
        return [each._replace(place=text.frames[each.page - 1].on_picture(each.place)) for each in found]

    passed_over = [each for each in figures if not each.field]
    others = placed(unlisted(lines, rows))
    return Sheet(
        placed(proposals), placed(rows), placed(passed_over), others, warnings, sizes, revised=revision_of(lines)
    )
