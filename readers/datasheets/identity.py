"""The product's name and its maker: the value of a label, or else the sheet's title and its letterhead."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain

from readers.datasheets.letterheads import unlabeled_makers
from readers.datasheets.pages import Cell, Line, place_of
from readers.datasheets.sheet import Proposal


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


# Labels, from the best to the worst.
_NAME_LABELS = (
    r"(?:product|trade|material|commercial)(?:[ /](?:trade|chemical))? ?name"
    r"(?:s|\(s\)| and synonyms| ?/ ?\w+| \(as \w+\))?|product code and name",
    r"(?:ghs )?product identi(?:fier|ty)(?: used on the label)?|(?:m?sds|common) name|identity(?: \(as used[^)]*\))?"
    r"|product identification(?= ?: ?\w)"
    r"|name of (?:the )?product|identification of the (?:substance|preparation|product)(?: or \w+)?",
)
_VAGUE_LABELS = (r"name(?= ?:)", r"product|product id")
_ON_SAFETY_SHEETS = r"(?:product )?description"  # on a technical sheet it heads a paragraph
_MAKER_LABELS = (
    r"manufacture[rd](?:'s)?(?: by| name(?: ?(?:/|and|&) ?address)?| ?/ ?(?:supplier|distributor)| identification)?",
    r"supplier(?:'s)?(?: name| details)?|company(?: name| identification| id| address)?|.{0,20}product of",
)
_NEXT_LABEL = _words(
    r" revision$|[ ,-]+(?:(?:revision|print|issue|effective|m?sds) (?:date|number|no)"
    r"|date (?:of )?\w+|product (?:code|number|no|id)"
    r"|item no|version|revis\w+|supersedes|page|code|color|(?:tele)?phone|emergency(?: \w+)*)\b\.? ?[:#]"
)
_A_LABEL = _words(
    r"[^:]{0,40}:(?: |$)|(?:cas|product (?:name|code|number|desc\w*|ident\w*|use|type|class)|other means|synonyms?|code"
    r"|emergency|(?:tele)?phone|address|contact|revision|date|supplier|manufacturer|company|information|refer to"
    r"|name|concentration|details of|recommended use|relevant"
    r"|chemical (?:name|family)|trade name|not (?:avail|appl)\w+|section)\b"
    r"|\d\d?\.\d?\.? "
)
_COMPANY = re.compile(
    r"\b(?:(?:\d?[A-Z][\w&'.-]*|&|and|de|du),? ){1,6}?"
    r"(?i:inc|incorporated|corp|corporation|company|co|llc|l\.l\.c|ltd|limited|gmbh|n\.v|b\.v|s\.a|plc|lp)\b\.?"
    r"(?:,? (?i:inc|ltd|llc)\b\.?)?"
)
_NO_COMPANY = _words(
    r"\b(?:product|identification|substance|preparation|section|chemtrec|infotrac|an|of)\b|^the company"
)
_STREET = re.compile(r",? (?:\d+|One|Box|P\.? ?O\.?) \w.*")
_ONLY_TITLE_WORDS = _words(
    r"(?:material|safety|technical|product|data|sheet|information|bulletin|specifications?|description|m?sds|tds"
    r"|chemical|environmental|guide|page|original|identification|and|company|features"
    r"|protective|marine|industrial|coatings|finishes|paints|benefits|\W|\d)+"
)
_NO_TITLE = _words(
    rf"{_ONLY_TITLE_WORDS.pattern}|.*data ?sheet.*|section\b.*|\d\d?\. .*"
    r"|page \d.*|(?:\w ){4,}.*|.*(?:www\.|\.com|:).*"
)
_A_CODE = re.compile(r"(?=.*\d)[A-Z\d_./-]+")
_TITLE_SIZE = 1.25  # against the page's usual text
_APPEARANCE = _words(r"\bliquid$|\bodou?r\b|viscous")
_NO_MAKER = _words(r"no data|n/?a\b|same|see |(?:p\.? ?o\.? )?box|chemtrec|infotrac|tlv|osha|acgih")
_SIGN_GAP = 1.7  # in heights of the letters
_LONGEST, _TOP_LINES = 200, 40


def identity_of(lines: Sequence[Line], *, is_safety_sheet: bool, is_recognized: bool) -> list[Proposal]:
    front = [line for line in lines if line.page <= lines[0].page + 1]
    first = [line for line in lines if line.page == lines[0].page]
    name = _labeled_name(front, first, is_safety_sheet)
    if not name and (name := _title(first, is_safety_sheet)):
        if is_recognized:  # a scanner makes large letters of a logo or a stamp
            name = name._replace(doubt=name.doubt or "No label says that this is the product's name.")
        elif _heads_other_pages(name.text, lines):
            name = name._replace(doubt="")
    maker = next(chain(_labeled_makers(front), _letterheads(first), unlabeled_makers(lines)), None)
    found = ((field, each) for field, each in (("material", name), ("manufacturer", maker)) if each)
    return [each._replace(field=field, text=each.text[:_LONGEST]) for field, each in found]


def _heads_other_pages(title: str, lines: Sequence[Line]) -> bool:
    """A running head with a word and a number in it is a product's. One of words alone may be the maker's."""
    is_a_product = re.search(r"\d", title) and re.search(r" [A-Za-z]{4}|[A-Za-z]{4} ", title)
    is_repeated = any(line.page > lines[0].page and cell.text == title for line in lines for cell in line.cells)
    return bool(is_a_product and is_repeated and not re.search(r"\b(?:19|20)\d\d$", title))


def _labeled_name(front: Sequence[Line], first: Sequence[Line], is_safety_sheet: bool) -> Proposal | None:
    """Under any but the best label, a name in words comes before a code."""
    best, good = (
        [each for each in _values([label], front) if _may_be_a_name(each.text, most_words)]
        for label, most_words in zip(_NAME_LABELS, (12, 6), strict=True)
    )
    vague = _values((*_VAGUE_LABELS, *[_ON_SAFETY_SHEETS] * is_safety_sheet), first[:_TOP_LINES])
    others = [*good, *(each for each in vague if _may_be_a_name(each.text) and not _APPEARANCE.search(each.text))]
    worded = [each for each in (*best, *good) if not _A_CODE.fullmatch(each.text)]
    return next(iter([*worded, *best, *sorted(others, key=lambda each: bool(_A_CODE.fullmatch(each.text)))]), None)


def _may_be_a_name(text: str, most_words: int = 6) -> bool:
    return (
        bool(re.match(r"[\w#“\"]|\((?!\d{3}\))", text))
        and not _is_sentence(text, most_words)
        and not _ONLY_TITLE_WORDS.fullmatch(text)
    )


def _is_sentence(text: str, most_words: int = 6) -> bool:
    return len(re.findall(r"\b[a-z]+\b", text)) > most_words or bool(re.match(r"(?:This|A|An) [a-z]", text))


def _values(labels: Sequence[str], lines: Sequence[Line], *, wraps: bool = True) -> Iterator[Proposal]:
    for label in labels:
        pattern = _words(rf"[^\w(]*(?:[\d.]+ ?)?(?:{label})\*?(?: ?[:·] ?(.*))?")
        for row, line in enumerate(lines):
            for index, cell in enumerate(line.cells if not _heads_a_table(line) else ()):
                if (found := pattern.fullmatch(cell.text)) and (parts := _value(found, index, row, lines, wraps)):
                    text = _NEXT_LABEL.split(" ".join(_NEXT_LABEL.split(part.text)[0] for part in parts))[0]
                    if re.search(r"\w\w", text):
                        source = line.text if parts[0].middle == cell.middle else f"{cell.text} … {text}"
                        yield Proposal("", text.strip(" *:"), line.page, source, place_of(parts))


def _heads_a_table(line: Line) -> bool:
    is_of_chemicals = any(re.fullmatch(r"(?i)cas\W*(?:no|number)?\W*", cell.text) for cell in line.cells)
    return len(line.cells) > 2 and (is_of_chemicals or (len(line.cells) > 3 and line.cells[0].text == "Product"))


def _value(label: re.Match[str], index: int, row: int, lines: Sequence[Line], wraps: bool) -> list[Cell]:
    """After the label's colon, in the next cell, or under the label; and the lines that it wraps onto."""
    line = lines[row]
    cell = line.cells[index]
    beside = _without_colon(line.cells[index + 1]) if line.cells[index + 1 :] else None
    below = [other for other in lines[row + 1 : row + 3] if other.page == line.page]
    if label[1]:
        return [cell.part(label.start(1)), *(_run_on(cell, line) if wraps else [])]
    if beside and beside.text and not _A_LABEL.match(_NEXT_LABEL.split(beside.text)[0]) and not _is_date(beside):
        above = _wrapped(beside, cell, lines[max(row - 1, 0) : row], 1.05) if wraps else []
        return [*above, beside, *([*_run_on(beside, line), *_wrapped(beside, cell, below, 1.6)] if wraps else [])]
    if centered := _centered(cell, lines[max(row - 1, 0) : row], below):
        return centered
    for other in below:
        for under in other.cells:
            value = _without_colon(under)
            if under.middle - cell.middle > 3 * cell.height or under.right < cell.left:
                continue
            is_indented = other is below[0] and len(other.cells) == 1 and under.left < cell.right + 12 * cell.height
            if under.left < cell.right + cell.height or under.text.startswith(":") or is_indented:
                more = _run_on(value, other) if wraps else []
                return [value, *more] if value.text and not _A_LABEL.match(value.text) else []
    return []


def _run_on(value: Cell, line: Line) -> list[Cell]:
    """A trademark's sign that is drawn apart from its name leaves a gap in it, narrower than one between columns."""
    parts = [value]
    for cell in (cell for cell in line.cells if cell.left >= value.right):
        if cell.left - parts[-1].right > _SIGN_GAP * cell.height or _A_LABEL.match(cell.text) or _is_date(cell):
            break
        parts.append(cell)
    return parts[1:]


def _centered(label: Cell, above: Sequence[Line], below: Sequence[Line]) -> list[Cell]:
    """A label may stand halfway down a value of two lines."""
    near = [
        cell
        for line in (*above, *below[:1])
        for cell in line.cells[:1]
        if abs(cell.middle - label.middle) < label.height
    ]
    return near if len(near) == 2 and all(cell.left > label.right for cell in near) else []


def _is_date(cell: Cell) -> bool:
    return bool(re.fullmatch(r"[\d/() +-]{8,}", cell.text))


def _without_colon(cell: Cell) -> Cell:
    return cell.part(len(cell.text) - len(cell.text.lstrip(":· ")))


def _wrapped(value: Cell, label: Cell, lines: Sequence[Line], reach: float) -> list[Cell]:
    """The cells in the value's column, as long as no other label stands in the label's."""
    parts: list[Cell] = []
    for line in lines:
        more = next((cell for cell in line.cells if abs(cell.left - value.left) < 1.2 * value.height), None)
        is_labeled = any(
            label.left - label.height < cell.right and cell.left < value.left and cell is not more
            for cell in line.cells
        )
        if not more or is_labeled or _A_LABEL.match(more.text) or abs(more.height - value.height) > 1:
            break
        if abs(more.middle - [value, *parts][-1].middle) > reach * value.height * 1.2:
            break
        parts.append(more)
    return parts


def _labeled_makers(lines: Sequence[Line]) -> Iterator[Proposal]:
    """Without the address that may follow."""
    for found in _values(_MAKER_LABELS, lines, wraps=False):
        company = _COMPANY.match(found.text)
        name = _STREET.sub("", found.text)
        name = company[0] if company and (name != found.text or len(name) > 50) else name
        if (
            re.match(r"\d?[A-Z]|[a-z]\w* [A-Z]", name)
            and not _NO_MAKER.match(name)
            and not _is_sentence(name)
            and not re.search(r"\d{3}", name)
        ):
            yield found._replace(text=name.strip(" ,"))


def _letterheads(lines: Sequence[Line]) -> Iterator[Proposal]:
    for line in lines:
        for cell in line.cells:
            found = _COMPANY.search(cell.text)
            if (
                found
                and not _NO_COMPANY.search(found[0])
                and not re.search(r"[a-z]{3} [a-z]{2}", cell.text[: found.start()])
                and not re.match(r"(?i)\W*ident|/", cell.text[found.end() :])
            ):
                yield Proposal("", found[0], line.page, line.text, place_of([cell.part(*found.span())]))


def _first_line(line: Line) -> Proposal | None:
    cell, doubt = line.cells[0], "No label says that this is the product's name. It is the sheet's first line."
    if _NO_TITLE.fullmatch(cell.text) or not (cell.text.isupper() and " " in cell.text) or _COMPANY.search(cell.text):
        return None
    return Proposal("", cell.text, line.page, line.text, place_of([cell]), doubt)


def _title(lines: Sequence[Line], is_safety_sheet: bool) -> Proposal | None:
    """A technical sheet has no label for its product's name, which is its largest text."""
    cells = [cell for line in lines for cell in line.cells]
    usual = sorted(cell.height for cell in cells)[len(cells) // 2]
    named = [
        cell
        for cell in cells
        if cell.height >= _TITLE_SIZE * usual
        and re.search(r"[A-Za-z]{3}|[A-Z]{2}", cell.text)
        and not (_NO_TITLE.fullmatch(cell.text) or _COMPANY.fullmatch(cell.text) or _is_sentence(cell.text))
    ]
    if not named:
        return _first_line(lines[0])
    largest = max(named, key=lambda cell: round(cell.height))
    # A brand may be set larger than the product, whose name comes again in the text.
    body = " ".join(cell.text.casefold() for cell in cells if cell.height < _TITLE_SIZE * usual)
    again = [
        cell for cell in named if " " in cell.text and cell.text.casefold() in body and cell.height > largest.height / 2
    ]
    title = [
        cell
        for cell in named
        if abs(cell.height - largest.height) < 1
        and cell.overlaps(largest)
        and abs(cell.middle - largest.middle) < 2.5 * largest.height
    ]
    text = " ".join(cell.text for cell in title)
    is_in_doubt = is_safety_sheet or _A_CODE.fullmatch(text) or (again and all(cell not in title for cell in again))
    doubt = "No label says that this is the product's name. It is the largest text." if is_in_doubt else ""
    return Proposal("", text, lines[0].page, text, place_of(title), doubt)
