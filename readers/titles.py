"""What the text around a table says about all its rows: the line, the month, the unit, the clock."""

import datetime as dt
import itertools
import re
from contextlib import suppress
from dataclasses import dataclass, field

from readers import totals_and_notes
from readers.amounts import unit_named
from readers.clocks import clock_named, degrees_named
from readers.dates import WholeMonth, month_alone, months_named, read_date
from readers.headings import Headings, Names
from readers.problems import Unreadable
from readers.sheets import own_text, shown_text
from rulebook.words import name_key

_NUMBERED_LINE = re.compile(r"\b(?i:booth|line|oven|hangar|station) ?#?(\d+|[A-Z])\b")
# Dates of the paper itself, or of a permit, as far as their bracket or cell goes. And “may” as a verb.
_OTHER_DATE = re.compile(
    r"(?i:\b(?:printed|exported|generated|created|revis\w+|rev\b|updated|prepared|signed|issued|expir\w+|effective"
    r"|approved|due\b|(?:print|run|export) date)(?:[^\t)]*:\t)?[^\t)]*)|\bmay(?= [a-z])"
)
_SPAN = re.compile(
    r"(?<![\d/.#-])(20[0-4]\d) ?(?:[-–/]|to|through|thru) ?(?:[a-z]+\.? )?(20[0-4]\d|[1-4]\d)(?![\d/.-])", re.I
)
_DAY = re.compile(
    r"\d{4}-\d\d-\d\d(?! \()|\d\d?[/.-]\d\d?[/.-]\d\d(?:\d\d)?|[a-z]{3,9}\.? \d\d?,?\s\d{4}|\d\d?[ "
    r"-][a-z]{3,9}[ -]\d{4}",
    re.I,
)
_BASES = {"weight": {"weight", "wt", "mass", "pbw"}, "volume": {"volume", "vol", "pbv"}}
_UNIT_OF_USE = re.compile(
    r"(?<![/\d] )(?<!per )(?<!/)\b(gallons|gal|quarts|pounds|lbs|lit(?:er|re)s) (?:used|sprayed|applied|consumed)"
    r"|(?<!voc )(?<!hap )\b(?:usage|use|amounts|quantities|weights|counts|stock)(?: is| are)?,? (?:in "
    r"|\()([a-z]{2,})\b(?! ?/| of)"
)
_OTHER_UNIT = re.compile(r"\d +(gal|lb|ton)|voc|hap|emission|limit|report in|round|nearest|\bper (year|month)")


@dataclass
class Titles:
    """Read in order, from the file's name down the sheet, so that the nearest statement holds."""

    headings: Headings
    names: Names
    spans_two_years: bool = False  # so that the one year which its workbook names cannot hold for every sheet
    stated: dict[str, str] = field(default_factory=dict)  # by column name
    year: int | None = None
    month: int | None = None
    day: dt.date | None = None  # where a title names one
    first_year: int | None = None  # of a span such as 2024-2025
    period: str = ""  # "week" or "month", where a title speaks of one
    chemical_unit: str = ""  # of the figures under the chemicals' names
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
            if (
                meaning
                and meaning.columns[0] not in self.headings.helpers
                and (value := shown_text(value) or following)
            ):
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
        self._read_period(text)
        if not named and (numbered := re.search(r"(?i)\bmonth:?\s+(0?[1-9]|1[0-2])(?![\d/.-])", text)):
            named = {(None, int(numbered[1]))}
        years = set(re.findall(r"(?<![\d/.#-])20[0-4]\d(?![\d/])", text))
        if len({month for _, month in named}) > 1 or len({year for year, _ in named if year}) > 1:
            self.month = None
        elif named:
            year, month = max(named, key=lambda found: found[0] or 0)
            if re.search(r"(?i)week|ending|thr(ough|u)", text) and str(year) not in text:  # “Week ending Mar 14”
                year = None
            turns_the_year = (self.month, month) in ((12, 1), (1, 12))
            self.year, self.month = year or (None if turns_the_year else self.year), month
        if len(years) == 1 and not re.search(r"\b(id|no|number|permit|form|fy|fiscal)\b|\bfy\d", text, re.IGNORECASE):
            self.year, self._completed_month = int(years.pop()), 0
        if (span := _SPAN.search(text)) and int(span[2]) % 100 == int(span[1]) % 100 + 1:
            self.first_year, self.year = int(span[1]), None
        self.year = None if self.spans_two_years else self.year

    def _read_period(self, text: str) -> None:
        if found := re.search(r"(?i)\b(week|month)(ly)?\b(?! ?rolling)", text):
            self.period = found[1].lower()
        if len(days := _DAY.findall(text)) == 1:
            with suppress(Unreadable):
                self.day = read_date(days[0])
        elif days or months_named(text):
            self.day = None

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
            elif self.headings.is_chemical_list and key in known:
                self.stated[name] = known[key]
        key = re.sub(r"\b20\d\d\b", "", name_key(_NUMBERED_LINE.sub("", text)))
        words = re.findall(r"(?<![\w/])(?:fl\.? ?)?[a-z]{3,}(?![\w/])", key)
        words += re.findall(r"(?:\(|\bin )(lb|kg|qt|pt|ml)\b(?! ?/| per)", key)
        if unit := unit_of_use(key):
            self.stated["unit"] = unit
        elif len(units := {unit_named(word) for word in words} - {""}) == 1 and not _OTHER_UNIT.search(key):
            self.stated["unit"] = units.pop()
        if self.headings.is_recipe and (basis := basis_named(text)) and not totals_and_notes.is_note(text):
            self.stated["basis"] = basis

    def _read_instruments(self, text: str) -> None:
        if unit := re.search(r"(?i)\bhaps?\b[^.;]*?(%|percent|lbs?\.? ?(?:/|per) ?gal)", text):
            self.chemical_unit = "lb/gal" if "gal" in unit[1].lower() else "%"
        if re.search(r"unit|°|º|\bdeg|celsius|fahr", text, re.IGNORECASE) and len(found := degrees_named(text)) == 1:
            self.degrees = found.pop()
        if re.search(r"zone|\btimes\b|offset|\btz\b", text, re.IGNORECASE):
            self.clock = clock_named(text) or self.clock

    def whole_month(self, text: str) -> WholeMonth | None:
        """A month with no day, such as `March 2025` or `Jan-25`. Under a title's year, `Mar-14` is a day."""
        year, month = month_alone(text) or (None, 0)
        if (
            year
            and str(year) not in text
            and self.year
            and (self.month or abs(year - self.year) > 1 or "-" not in text)
        ):
            return None
        if not month or not (year or self.year):
            return None
        if not year and (self._completed_month, month) == (12, 1):  # one title cannot give both years
            return None
        self._completed_month = month
        return WholeMonth.of(year or self.year or 0, month)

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


def unit_of_use(text: str) -> str:
    """The unit of `gallons used` or `all amounts are in quarts`, whatever else the text speaks of."""
    found = _UNIT_OF_USE.search(text.lower())
    return unit_named(found[1] or found[2]) if found and not re.search(r"limit|permit", text.lower()) else ""


def basis_named(text: str) -> str:
    """Whether a heading or a title says that a mix's parts are by weight or by volume."""
    words = set(re.findall(r"[a-z]+", text.lower()))
    said = [name for name, signs in _BASES.items() if words & signs]
    return said[0] if len(said) == 1 else ""
