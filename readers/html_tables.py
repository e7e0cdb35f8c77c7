"""The tables of a web page, which is what many systems export under the name `.xls`."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser

from readers.sheets import FROM_ABOVE, FROM_LEFT, MOST_COLUMNS, Sheet, check_extent
from readers.text_files import TextFile

_BREAK = "\ue002"
_OUTSIDE_TEXT = {"h1", "h2", "h3", "h4", "p", "caption", "table"}


def is_html(file: TextFile) -> bool:
    return bool(re.match(r"\s*<[a-z!?]", file.start, re.IGNORECASE))


def html_sheet(file: TextFile) -> Sheet:
    """All the page's tables, one below the other, with the headings between them as rows of one cell."""
    with file.open() as source:  # parsing millions of rows takes minutes, and counting them a moment
        size = sum(block.lower().count("<tr") for block in iter(lambda: source.read(1 << 20), ""))
    check_extent(file.name, "", size, 1)

    def rows() -> Iterator[list[str]]:
        parser, count = _Tables(), 0
        with file.open() as text:
            while block := text.read(1 << 16):
                parser.feed(block)
                count += len(parser.rows)
                check_extent(file.name, "", count, max(map(len, parser.rows), default=0))
                yield from parser.rows
                parser.rows.clear()
        parser.close()
        parser.end_row()
        yield from parser.rows

    return Sheet(file.name, "", rows, size=size)


class _Tables(HTMLParser):
    """End tags are optional in HTML, so a cell or row also ends where the next begins."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self._row: list[str] | None = None
        self._text: list[str] = []
        self._span: tuple[int, int] | None = None  # of the open cell: rows, columns
        self._below: dict[int, tuple[int, str]] = {}  # by column: how many more rows a cell covers, and its text
        self._unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th"):
            self._end_cell()
            self._row = self._row or []
            spans = {name: int(value) for name, value in attrs if value and re.fullmatch("[1-9][0-9]{0,5}", value)}
            self._span = spans.get("rowspan", 1), min(spans.get("colspan", 1), MOST_COLUMNS)
            self._text.clear()
        elif tag == "tr":
            self.end_row()
            self._row = []
        elif tag in ("script", "style", "title", "xml"):
            self._unseen = True
        elif tag == "sup":
            self._text.append("^")  # a footnote's mark must not join the figure before it
        else:
            self._break(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._end_cell()
        elif tag in ("tr", "table"):
            self.end_row()
            if tag == "table":
                self._below.clear()
        elif tag in ("script", "style", "title", "xml"):
            self._unseen = False
        else:
            self._break(tag)

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self._text.append(data.replace("\x00", ""))

    def _break(self, tag: str) -> None:
        if self._row is None and tag in _OUTSIDE_TEXT:
            if text := self._take_text():
                self.rows.append([text])
        elif tag in ("br", "p", "div"):
            self._text.append(_BREAK)

    def _take_text(self) -> str:
        """A break between two figures is kept, so that 2 and 500 do not become 2 500."""
        text = " ".join("".join(self._text).split())
        if _BREAK in text:
            text = re.sub(f" ?{_BREAK}[ {_BREAK}]*", " ", re.sub(rf"(?<=\d) ?{_BREAK}[ {_BREAK}]*(?=\d)", "\n", text))
            text = text.strip()
        self._text.clear()
        return text

    def _cover(self, row: list[str]) -> None:
        while len(row) in self._below:
            left, text = self._below.pop(len(row))
            if left > 1:
                self._below[len(row)] = left - 1, text
            row.append(text)

    def _end_cell(self) -> None:
        if self._span is None or self._row is None:
            return
        self._cover(self._row)
        (down, across), text = self._span, self._take_text()
        for step in range(across):
            if down > 1:
                self._below[len(self._row)] = down - 1, (FROM_LEFT if step else FROM_ABOVE) + text
            self._row.append(FROM_LEFT + text if step else text)
        self._span = None

    def end_row(self) -> None:
        self._end_cell()
        if self._row is not None:
            self._cover(self._row)
            self.rows.append(self._row)
            self._row = None
