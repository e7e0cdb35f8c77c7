"""What the text around a table says about all its rows: the line, the month, the unit, the clock."""

import datetime as dt
import itertools
import re
from dataclasses import dataclass, field

from readers import asides
from readers.amounts import unit_named
from readers.dates import months_named
from readers.headings import Headings
from readers.layout import Names
from readers.recorders import clock_named, degrees_named
from readers.sheets import own_text, shown_text
from rulebook.words import name_key

_NUMBERED_LINE = re.compile(r"\b(?i:booth|line|oven|hangar|station) ?#?(\d+|[A-Z])\b")
# Dates of the paper itself, or of a permit, as far as their bracket or cell goes. And “may” as a verb.
_OTHER_DATE = re.compile(
    r"(?i:\b(?:printed|exported|generated|created|revis\w+|rev\b|updated|prepared|signed|issued|expir\w+|effective"
    r"|approved|due\b|(?:print|run|export) date)(?:[^\t)]*:\t)?[^\t)]*)|\bmay(?= [a-z])"
)
_BASES = {"weight": {"weight", "wt", "mass", "pbw"}, "volume": {"volume", "vol", "pbv"}}
_OTHER_UNIT = re.compile(r"\d +(gal|lb|ton)|voc|hap|emission|limit|report in|round|nearest|\bper (year|month)")


@dataclass
class Titles:
    """Read in order, from the file's name down the sheet, so that the nearest statement holds."""

    headings: Headings
    names: Names
    stated: dict[str, str] = field(default_factory=dict)  # by column name
    year: int | None = None
    month: int | None = None
    degrees: str = ""
    clock: str = ""
    disputes: dict[str, str] = field(default_factory=dict)  # by column name: what the sheet says against itself
    _said: dict[str, set[str]] = field(default_factory=dict)
    _completed_month: int = 0

    def read(self, cells: list[str]) -> None:
        texts = [text for cell in cells if (text := own_text(cell))]
        self._read_month("\t".join(texts))
        for text in texts:
            self._read_mentions(text)
        self._read_instruments(" ".join(texts))
        for text, following in itertools.zip_longest(texts, texts[1:], fillvalue=""):
            label, colon, value = text.partition(":")
            meaning = self.headings.meaning(label) if colon or len(texts) == 2 else None
            if meaning and (value := shown_text(value) or following):
                self.stated[meaning.columns[0]] = value

    def read_top(self, cells: list[str]) -> None:
        """The sheet's name, or a row above its heading. These must agree: a copied sheet often keeps its old title."""
        self.read(cells)
        alone = Titles(self.headings, self.names)
        alone.read(cells)
        for name, value in (*alone.stated.items(), ("month", alone.month), ("year", alone.year)):
            known = self.names.get(name)
            if known is not None:
                value = known.get(name_key(str(value)))
            if value and (known is not None or name in ("month", "year")):
                self._said.setdefault(name, set()).add(str(value))
        for name, said in self._said.items():
            if len(said) > 1:
                self.disputes[name] = " and ".join(sorted(said))
                self.stated.pop(name, None)
        self.month = None if "month" in self.disputes else self.month
        self.year = None if "year" in self.disputes else self.year

    def names_something(self, cells: list[str]) -> bool:
        alone = Titles(self.headings, self.names)
        alone.read(cells)
        return bool(alone.stated)

    def _read_month(self, text: str) -> None:
        if re.match(r"\W*(print|export|generat|creat|revis|rev\b|updat|prepar|sign|run\b)", text, re.IGNORECASE):
            return
        text = _OTHER_DATE.sub(" ", text)
        named = set(months_named(text))
        if not named and (numbered := re.search(r"(?i)\bmonth:?\s+(0?[1-9]|1[0-2])(?![\d/.-])", text)):
            named = {(None, int(numbered[1]))}
        years = set(re.findall(r"(?<![\d/.#-])20[0-4]\d(?![\d/])", text))
        if len(named) > 1:
            self.month = None
        elif named:
            year, month = named.pop()
            if re.search(r"(?i)week|ending|thr(ough|u)", text) and str(year) not in text:  # “Week ending Mar 14”
                year = None
            turns_the_year = (self.month, month) in ((12, 1), (1, 12))
            self.year, self.month = year or (None if turns_the_year else self.year), month
        if len(years) == 1 and not re.search(r"\b(id|no|number|permit|form|fy|fiscal)\b|\bfy\d", text, re.IGNORECASE):
            self.year, self._completed_month = int(years.pop()), 0

    def _read_mentions(self, text: str) -> None:
        key = name_key(text)
        for name, column in self.headings.columns.items():
            known = self.names.get(column.refers_to, {})
            if column.refers_to in ("line", "device"):
                found = {
                    known[other]
                    for other in known
                    if other == key or (len(other) > 3 and re.search(rf"(?<!\w){re.escape(other)}(?!\w)", key))
                }
                if len(found) == 1:
                    self.stated[name] = found.pop()
                elif found:
                    self.stated.pop(name, None)
                elif name == "line" and (unknown := _NUMBERED_LINE.search(text)):
                    self.stated[name] = unknown[0]  # to be asked about, so that the line above is not taken for it
            elif self.headings.table == "ingredients" and key in known:
                self.stated[name] = known[key]
        key = re.sub(r"\b20\d\d\b", "", name_key(_NUMBERED_LINE.sub("", text)))
        words = re.findall(r"(?<![\w/])(?:fl\.? ?)?[a-z]{3,}(?![\w/])", key)
        if len(units := {unit_named(word) for word in words} - {""}) == 1 and not _OTHER_UNIT.search(key):
            self.stated["unit"] = units.pop()
        if self.headings.table == "mixes" and (basis := basis_named(text)) and not asides.is_note(text):
            self.stated["basis"] = basis

    def _read_instruments(self, text: str) -> None:
        if re.search(r"unit|°|º|\bdeg|celsius|fahr", text, re.IGNORECASE) and len(found := degrees_named(text)) == 1:
            self.degrees = found.pop()
        if re.search(r"zone|\btimes\b|offset|\btz\b", text, re.IGNORECASE):
            self.clock = clock_named(text) or self.clock

    def whole_date(self, text: str) -> dt.date | None:
        """A date such as `14`, `3/14` or `14-Mar`, completed from the titles."""
        found = re.fullmatch(r"(?:[a-z]{3} )??(?:day |(\d\d?)/)?(\d\d?)(?:st|nd|rd|th)?", text.lower())
        named = months_named(re.sub(r"\d", " ", text))
        days = re.findall(r"\d+", text)
        if len(named) == 1 and len(days) == 1:
            month, day = named[0][1], int(days[0])
        elif found:
            month, day = int(found[1] or self.month or 0), int(found[2])
        else:
            return None
        if self.month is None and {self._completed_month, month} == {12, 1}:  # one title cannot give both years
            return None
        self._completed_month = month
        try:
            return dt.date(self.year, month, day) if self.year and self.month in (None, month) else None
        except (ValueError, OverflowError):
            return None


def basis_named(text: str) -> str:
    """Whether a heading or a title says that a mix's parts are by weight or by volume."""
    words = set(re.findall(r"[a-z]+", text.lower()))
    said = [name for name, signs in _BASES.items() if words & signs]
    return said[0] if len(said) == 1 else ""
