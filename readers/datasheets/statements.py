"""Finding each label of a figure with the numbers that belong to it: beside it, beneath it, or in rows under it."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from readers.datasheets.pages import Cell, Line, Place, place_of
from readers.datasheets.surroundings import EUROPE, surroundings_of

_SUBJECTS = re.compile(
    r"(?P<voc>\bv\.?o\.?c(?:s|\b)|volatile organic|organic volatiles)"
    r"|(?P<gravity>\bspec\w*\.? ?grav|relative density|\bsp\.? ?gr\b|\bs\.g\b)"
    r"|(?P<density>density|(?:weight|wt\.?)\W{0,3}(?:per|/) ?(?:u\.?s\.? )?gal|gal(?:lon|\.)? (?:weight|wt)"
    r"|^per gallon\W*$|product weight|\bwpg\b|(?:pounds|lbs?\.?) per gallon(?= ?:))"
    r"|(?P<solids>\bsolid(?:s|\.| content)|% ?solid\b|solids by|non-? ?volatiles?\b)"
    r"|(?P<monomer>\bmonomer\b|styrene (?:content|monomer)|% styrene|styrene,? \(?%)"
    r"|(?P<pressure>vapou?r pressure)"
    r"|(?P<exempt>\bexempts?\b)"
    r"|(?P<water>\bwater\b)"
    r"|(?P<volatiles>\bvolatil)",
    re.IGNORECASE,
)
# Numbers that are conditions or references, and not the figure.
_ASIDES = re.compile(
    r"\(?(?:@|\bat\b)? ?\b\d+(?:\.\d+)? ?(?:(?:[°o]|deg\w*\.?) ?[cf]|[cf])\b\)?"
    r"|[(\[]? ?\b(?:water|h2 ?[o0]|air) ?= ?1(?:\.0+)? ?[)\]]?"
    r"|\b(?:astm|iso|din|en)[ -]?[a-z]?[ -]?\d[\d-]*|\b40 cfr[ \d.]*|directive \S+|\brule \d+"
    r"|(?<=method) ?\d+[a-z]?\b|(?<=reduced) \d+ ?%"
    r"|(?<=with )[^\s:]*\d[^:%/]{0,30}(?=:)|\b\d+ (?=(?:part|comp\w*) [a-d]\b|converter|hardener|activator|catalyst)"
    r"|#\d+"
    r"|\b(?:app|approx\w*|ca|about|typical(?= \d))\b\.?|~|\b(?:@|at) ?\d+ ?mm ?hg"
    r"|^\d+\.\d+\.? (?=[a-z]{3})(?!lbs|pounds|grams|[kh]pa|mbar|mmhg|torr|percent)",
    re.IGNORECASE,
)
_NUMBER = r"(?:\d+(?:[.,]\d+)*|\.\d+)"
_BOUND = r"(?:<=?|>=?|≤|≥|less than|more than|greater than|under|below|up to|not? (?:to )?exceed|max\w*\.?|min\w*\.?)"
_UNITS = {
    "lb/gal": r"(?:lbs?|pounds?|#)\.? ?(?:voc ?)?(?:/|per) ?(?:u\.? ?s\.? ?)?g(?:al\w*|[al]\b)"
    r"|[il]bs?\.?[/l]gal\w*|lbs of voc per gal\w*",  # a scanner takes l for I, and a slash for l
    "kg/L": r"kg ?/ ?(?:l(?:it\w+|tr?)?|dm3)\b|g(?:ms?|rams?|r)? ?/ ?(?:cm ?3|cc3?|ml)\b",
    "g/L": r"g(?:ms?|rams?|r)?\.? ?(?:/|per) ?l(?:it\w+|tr?)?\b|kg ?/ ?m ?3|gpl\b",
    "g/kg": r"g ?/ ?kg",
    "mmHg": r"mm ?hg|torr",
    "kPa": r"kpa",
    "hPa": r"hpa|mbar",
    "lb": r"(?:lbs?|pounds)\b(?! ?(?:/|per))",
    "%": r"%|percent",
}
_ANY_UNIT = "|".join(_UNITS.values())
_QUANTITY = re.compile(
    rf"(?<![\w.,/-])(?P<bound>{_BOUND} ?)?"
    rf"(?P<figure>{_NUMBER}(?: ?(?:%|lbs?\.?)? ?(?:-|to|±|\+ ?/ ?-) ?[<≤]?=? ?{_NUMBER})?)(?![\d-])\** ?"
    rf"(?P<unit>(?>{_ANY_UNIT})(?!\.?: ?\d))?",
    re.IGNORECASE,
)
_QUALIFIER = re.compile(
    r"\W*\b(?:total|actual|regulatory|material|coating|less|minus|excluding|including|with(?:out)?|unreduced|reduced"
    r"|(?:un)?thinned|emitted|sed|volatile weight"
    r"|(?:as )?(?:supplied|packaged|applied)|as mixed|mixed|epa|(?:by )?(?:weight|volume|wt|vol))\b",
    re.IGNORECASE,
)
_PURE_HEADING = re.compile(rf"(?:{_ANY_UNIT}|\W|by|weight|volume|wt|vol)+", re.IGNORECASE)
_NOT_GIVEN = re.compile(
    r"\b(?:not (?:avail|appl|deter|estab|meas)|no (?:data|info)|n[./]?[ad]\b|unknown)", re.IGNORECASE
)
_NEXT_LABEL = re.compile(
    r"(?:(?<=\d)|(?<=\d%)|(?<=\d %)|(?<=/[lL])|(?<=/gal)|(?<=[lL]\)))[;,.]? (?!Part [A-D]\b)(?=[A-Z][A-Za-z. ]{2,24}:)"
)
_AFTER_A_FIGURE = re.compile(r"\W*(?:[wv]/[wv]|calc|typ|theor|approx|max|min|avg|nominal|when|per\b)", re.IGNORECASE)
_HOW_FOUND = re.compile(
    r"(?:\W|calculated|tested|theoretical|typical|measured|estimated|u\.?s\.?|epa|test|method|approx\w*)+",
    re.IGNORECASE,
)
_NAMES_A_PRODUCT = re.compile(r"\d+[A-Z]+\b.*[A-Za-z]{4}|\d+ [A-Z][a-z]{3,}\b(?! ?(?:/|per))")
_PAIR = re.compile(r"(?<=\.\d)/(?=\d+\.)|(?<=\.\d\d)/(?=\d+\.)|(?<=%)/(?=\d)")  # 23.8/16.8
_BROKEN = re.compile(r"\.? [\dIlO](?: |\t)|\.?[IlO]+\b(?!/)|\. ?\d| \. ?[\dIlO]")
_LONGEST_LABEL = 90
_ROWS_UNDER, _PRODUCT_ROWS = 4, 30
_LINES_TO_HEADING = 12


class Quantity(NamedTuple):
    figure: str
    unit: str
    bound: str
    before: str  # the last words between the first number and this one
    words: str  # those after it, and its column's heading
    place: Place
    is_broken: bool  # as "1. 1 6" is


class Statement(NamedTuple):
    subject: str
    label: str
    quantities: list[Quantity]
    page: int
    source: str  # the sheet's own words
    under: frozenset[str] = frozenset()  # see `surroundings`


def unit_in(text: str) -> str:
    return next((unit for unit, spelled in _UNITS.items() if re.search(spelled, text, re.IGNORECASE)), "")


def statements(lines: Sequence[Line]) -> Iterator[Statement]:
    for row, line in enumerate(lines):
        for column, cell in enumerate(line.cells):
            for part in _NEXT_LABEL.split(cell.text):
                text = _ASIDES.sub(" ", part).strip()
                first = _QUANTITY.search(text)
                label = text[: first.start()] if first else text
                if (subject := _SUBJECTS.search(label)) and len(label) <= _LONGEST_LABEL:
                    beside = line.cells[column + 1 :] if cell.text.endswith(part) else []
                    for found in _about(str(subject.lastgroup), part, cell, beside, lines, row):
                        yield found._replace(under=surroundings_of(lines, row))


def _about(
    subject: str, text: str, cell: Cell, beside: list[Cell], lines: Sequence[Line], row: int
) -> Iterator[Statement]:
    page = lines[row].page
    label, quantities, source = _along(text, cell, beside, lines, row)
    if _NOT_GIVEN.search(label):
        return
    if quantities:
        below = _beneath(cell, lines, row)
        # A label may wrap, with its figure beside the first half.
        if below and not re.search(r"\d", _ASIDES.sub("", below[0].text)) and _wraps(label, below, cell, beside):
            label, source = f"{label} {below[0].text}", f"{source} … {below[0].text}"
        yield Statement(subject, label, quantities, page, source)
    elif found_around := list(_around(subject, text, cell, lines, row) if not beside else ()) or list(
        _in_its_column(subject, text, cell, lines, row)
    ):
        yield from found_around
        return
    # In "Solids | By weight | 50%" the rows beneath go on from "Solids" alone.
    heading = _QUALIFIER.split(label)[0] if quantities else label
    for words, found, shown in _rows_under(cell, beside, lines, row, bare=not quantities):
        if found:
            yield Statement(subject, f"{heading} {words}", found, page, f"{text} … {shown}")
        elif not quantities:
            heading, text = f"{heading} {words}", f"{text} {shown}"


def _around(subject: str, text: str, cell: Cell, lines: Sequence[Line], row: int) -> Iterator[Statement]:
    """The rows that a label is centered beside, or the value that a long label has pushed onto the next line."""
    for other in (row - 1, row + 1):
        if not 0 <= other < len(lines) or lines[other].page != lines[row].page:
            continue
        first, *rest = lines[other].cells
        apart = abs(first.middle - cell.middle) / cell.height
        is_pushed = other > row and first.text.startswith(":") and apart < 2
        if is_pushed or (first.left > cell.right and apart < 1.9 and (apart < 0.9 or _qualifies(first.text))):
            words, found, shown = _along(first.text, first, rest, lines, other)
            if found and (not words.strip(": ") or _qualifies(words)):
                yield Statement(subject, f"{text} {words}", found, lines[row].page, f"{text} … {shown}")


def _in_its_column(subject: str, text: str, cell: Cell, lines: Sequence[Line], row: int) -> Iterator[Statement]:
    """A label that heads a column of a table has a figure in each row, one for each product."""
    headings = [
        other
        for line in lines[max(row - 1, 0) : row + 2]
        for other in line.cells
        if abs(other.middle - cell.middle) < cell.height
    ]
    if len(headings) < 3 or any(_QUANTITY.match(other.text) for other in headings):
        return
    label, misses = text, 0
    for under in range(row + 1, min(row + _PRODUCT_ROWS, len(lines))):
        value = next((other for other in lines[under].cells if other.overlaps(cell)), None)
        if lines[under].page != lines[row].page or misses > 2:
            return
        if value and _QUANTITY.match(_ASIDES.sub(" ", value.text).strip()):
            found = _along(value.text, value, [], lines, under)[1]
            if found:
                yield Statement(subject, label, found, lines[row].page, f"{label} … {lines[under].text}")
        elif (
            value
            and under <= row + 2
            and value.middle - cell.middle < 1.5 * cell.height
            and not _NOT_GIVEN.match(value.text)
        ):
            label = f"{label} {value.text}"
        elif value:
            return
        else:
            misses += 1


def _rows_under(
    cell: Cell, beside: list[Cell], lines: Sequence[Line], row: int, *, bare: bool
) -> Iterator[tuple[str, list[Quantity], str]]:
    """The rows that go on with a label. Only under a `bare` one, with no figure beside it, do numbers stand alone."""
    for under in range(row + 1, min(row + 1 + _ROWS_UNDER, len(lines))):
        reach = [other for other in lines[under].cells if other.right > cell.left]
        if not reach or reach[0].left > max([cell.right, *(other.right for other in beside[:1])]):
            continue  # a line of another column of the page
        start = _ASIDES.sub(" ", reach[0].text).strip()
        numbers = _QUANTITY.match(start) and cell.overlaps(reach[0]) == bare
        if lines[under].page != lines[row].page or not (numbers or _qualifies(start)):
            return
        in_a_heading_row = bool(numbers and bare and beside)
        yield _along(reach[0].text, reach[0], [] if in_a_heading_row else reach[1:], lines, under)
        if in_a_heading_row:
            return


def _qualifies(text: str) -> bool:
    """Whether it narrows the label before it, as "less water" does, and is not the label of another figure."""
    found = _SUBJECTS.search(text)
    another = (
        found
        and found.lastgroup not in ("water", "exempt")
        and not re.match(r"(?i)\W*(?:emitted|volatile weight)", text)
    )
    return bool(_QUALIFIER.match(text)) and not another


def _beneath(cell: Cell, lines: Sequence[Line], row: int) -> list[Cell]:
    """The next line from this cell's column on, if it is close enough to go on with it."""
    for line in lines[row + 1 : row + 3]:
        cells = [other for other in line.cells if other.right > cell.left]
        if cells and cell.overlaps(cells[0]) and 0 < cells[0].middle - cell.middle < 1.6 * cell.height:
            return cells
    return []


def _wraps(label: str, below: list[Cell], cell: Cell, beside: list[Cell]) -> bool:
    has_own_figure = len(below) > 1 and any(below[1].overlaps(other) for other in beside[:2])
    is_its_unit = not unit_in(label) and bool(re.fullmatch(rf"(?i)\W*(?:{_ANY_UNIT})\W*", below[0].text))
    return (label.count("(") > label.count(")") or is_its_unit or _qualifies(below[0].text)) and not has_own_figure


def _along(
    text: str, cell: Cell, beside: list[Cell], lines: Sequence[Line], row: int
) -> tuple[str, list[Quantity], str]:
    """The label, its numbers and the words that they came from, as far along the line as they go."""
    taken = [(text, cell)]
    for other in beside:
        plain = _ASIDES.sub(" ", other.text).lstrip(":= ")
        numbered = any(_QUANTITY.search(_ASIDES.sub(" ", words)) for words, _ in taken)
        goes_on = _qualifies(plain) and not (numbered and re.search(r"\d", plain))
        starts_a_value = _QUANTITY.match(re.sub(r"^(?:\(|\. )", "", plain))
        if numbered and EUROPE.search(other.text) and not _SUBJECTS.search(other.text):  # it says whose VOC this is
            taken.append((re.sub(r"\d", "", other.text), other))
            break
        is_between = not numbered and _HOW_FOUND.fullmatch(plain)
        if numbered and starts_a_value and _NAMES_A_PRODUCT.match(plain):
            break
        if not (
            starts_a_value
            or goes_on
            or is_between
            or not plain
            or _PURE_HEADING.fullmatch(plain)
            or _NOT_GIVEN.match(plain)
        ):
            break
        taken.append((other.text, other))
    joined, ends = "", []
    for words, _ in taken:
        joined += f"{_PAIR.sub(' / ', _ASIDES.sub(' ', words))}\t"
        ends.append(len(joined))
    found = list(_QUANTITY.finditer(joined))
    quantities, before = [], ""
    for index, match in enumerate(found):
        after = joined[match.end() : found[index + 1].start() if index + 1 < len(found) else None]
        unit = unit_in(match["unit"] or "") or ("%" if "%" in match["figure"] else "")
        in_a_sentence = unit in ("", "%") and re.match(r" ?[a-z]", after, re.IGNORECASE)  # "adds 5% more"
        if in_a_sentence and not _QUALIFIER.match(after) and not _AFTER_A_FIGURE.match(after):
            continue
        if before.rstrip().endswith(":"):  # in "g/L: 363 lb/gal: 3.0" each unit stands before its number
            unit = unit_in(before) or unit
        place = next(taken[number][1] for number, end in enumerate(ends) if match.start() < end)
        own = "" if after.rstrip().endswith(":") else after
        words = f"{own} {_heading_over(place, lines, row) if place is not cell else ''}"
        figure = re.sub(r" ?(?:lbs?\.?|%)", "", match["figure"], flags=re.IGNORECASE).replace("+ / -", "±")
        digits = place.text.find(match["figure"].split()[0])
        mark = place_of([place.part(digits, digits + len(match[0].strip())) if digits >= 0 else place])
        is_broken = not unit and bool(_BROKEN.match(joined, match.end("figure")))
        quantities.append(Quantity(figure, unit, (match["bound"] or "").strip(), before, words, mark, is_broken))
        if is_broken:
            break
        before = after if re.search(r"\w", after) else before
    label = joined[: found[0].start()] if found else joined
    return " ".join(label.split()), quantities, "  ".join(words for words, _ in taken)


def _heading_over(cell: Cell, lines: Sequence[Line], row: int) -> str:
    """A table may give its units, or "by weight" and "by volume", once at the top of each column."""
    for line in reversed(lines[max(0, row - _LINES_TO_HEADING) : row]):
        for other in line.cells:
            if other.overlaps(cell) and line.page == lines[row].page and not _QUANTITY.match(other.text):
                return other.text if _PURE_HEADING.fullmatch(other.text) else ""
    return ""
