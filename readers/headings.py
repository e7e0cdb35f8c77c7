"""Which column a heading means, and in what unit."""

import re
from collections.abc import Mapping, Sequence

from readers.amounts import unit_named
from readers.chemical_names import CAS_IN_TEXT
from readers.clocks import CLOCK_WORDS
from readers.columns import Column, Kind
from readers.figures import unit_for
from readers.heading_words import SYNONYMS, column_by_one_word, column_by_words
from readers.meanings import BRACKETED, CHEMICAL, LB_PER_GALLON, Meaning, name_and_unit, words_of
from readers.numbers import tidy
from readers.product_headings import by_keywords, of_a_chemical, of_a_content

IGNORED = "-"  # in place of a column's name
Names = Mapping[str, Mapping[str, str]]  # by kind, then by `name_key`: the name on record

# Columns that a sheet may have and its table has not. A record's own columns are worked out from them.
BALANCE = {"opening": 1, "added": 1, "removed": -1, "closing": -1}  # each with its sign in the amount used
_OF_A_LOG = (
    Column("opening", Kind.NUMBER, "Stock or weight at the start"),
    Column("added", Kind.NUMBER, "Bought or added"),
    Column("removed", Kind.NUMBER, "Taken back unused"),
    Column("closing", Kind.NUMBER, "Stock or weight at the end"),
    Column("month", Kind.TEXT, "Month"),
    Column("year", Kind.TEXT, "Year"),
    Column("movement", Kind.TEXT, "Type of transaction"),
)
_OF_A_PRODUCT_LIST = (Column(CHEMICAL, Kind.PERCENT, "A HAP by this name (% by weight)"),)
_OF_A_CHEMICAL_LIST = (Column("unit", Kind.TEXT, "Unit of the content"),)

_END = re.compile(
    r"\b(?:(min(?:imum)?|low(?:er)?|from)|max(?:imum)?|high|upper|to)\b\.?(?: (?:limit|bound|end)\b)?", re.I
)
_UNIT_ENDING = re.compile(r"_(lb_gal|lb_ton|sq_ft|mmhg|pct|ppm|gal|lb|f)$")
_FOOTNOTE = re.compile(r"\(\d\)|\[\d\]|\^\d|[*†‡:]")
# A footnote's mark, and what only restates the usual: a day's row of gal/day is in gal.
_NEEDLESS = re.compile(
    r"[¹²³⁴]$|(?<=[a-z])( ?/ ?| per )day\b|\((U\.?S\.?|(water|h2o) ?= ?1[.0]*)\)| ?(@|\bat) ?(20|25|68|77) ?°? ?[cf]\b",
    re.IGNORECASE,
)
_NO_HEADING = re.compile(r"[$€£]|^[-\d.,/: ]*$")  # money, or a figure
_REMARK = re.compile(
    r"(?:[ymdh]{1,4}[-/.: ]?){2,7}s{0,2}|optional|required|text|name|number|no\.?|date|units?|y/n|yes/no|-+|0-100"
    r"|e\.g\..*",
    re.IGNORECASE,
)


def heading_key(text: str) -> str:
    return "".join(words_of(text))


def _plainly(heading: str) -> str:
    return re.sub(r"(?i)(gal(?:lon)?) ?\((?:lbs?|pounds)\.?\)", r"\1 (lb/gal)", tidy(_NEEDLESS.sub("", heading)))


class Headings:
    """The headings that one table answers to."""

    def __init__(self, table: str, columns: Sequence[Column], names: Names | None = None) -> None:
        self.table, self.names = table, names or {}
        self.columns = {column.name: column for column in columns}
        self.required = {column.name for column in columns if column.required} - {"unit"}
        self.is_log = self.required >= {"date", "line", "material", "amount"}
        self.is_product_list = "voc_wt_pct" in self.columns
        self.is_chemical_list = "cas" in self.required
        self.is_recipe = "component" in self.columns
        self.is_recording = "time" in self.required
        self.has_times = any(column.kind == Kind.TIME and column.required for column in columns)
        helpers = _OF_A_LOG if self.is_log else _OF_A_PRODUCT_LIST if self.is_product_list else ()
        helpers = _OF_A_CHEMICAL_LIST if self.is_chemical_list else helpers
        self.helpers = {column.name for column in helpers}
        self.columns |= {column.name: column for column in helpers}
        has_unit = "unit" in self.columns and self.columns["unit"].kind == Kind.KEYWORD
        # The figure that the `unit` column is the unit of.
        self.measured = next((name for name in ("amount", "limit") if has_unit and name in self.columns), "")
        self._exact = {heading_key(name): name for name in self.columns if name != CHEMICAL}
        self._known: dict[str, str] = {}
        for scope in ("", f"{table}."):
            for name in self._exact.values():
                self._known |= {heading_key(word): name for word in SYNONYMS.get(scope + name, name).split(",")}
        for name, column in self.columns.items():
            self._known.setdefault(heading_key(_UNIT_ENDING.sub("", name)), name)
            self._known.setdefault(heading_key(column.label), name)
        self._known.pop("", None)
        self._known |= self._exact
        self._meanings: dict[str, Meaning | None] = {}

    def meaning(self, heading: str) -> Meaning | None:
        if len(heading) > 120 or (_NO_HEADING.search(heading) and not CAS_IN_TEXT.fullmatch(heading)):
            return None
        if heading not in self._meanings:
            if len(self._meanings) > 10_000:
                self._meanings.clear()
            text = _FOOTNOTE.sub(" ", _plainly(heading)).strip()
            self._meanings[heading] = self._meaning(text) or self._end_of_range(text) or self._guess(text)
        return self._meanings[heading]

    def unit_in(self, heading: str, name: str) -> str:
        """The unit that a heading names for a column that a person chose."""
        return next((unit for _, unit in name_and_unit(tidy(heading)) if self._fits(name, unit)), "")

    def is_hint(self, text: str) -> bool:
        """Whether a cell under a heading explains it, as `(gallons)` and `YYYYMMDD` do."""
        inner = tidy(text).strip("()[] ")
        if len(text) == 1 and text.isalpha():  # as likely a line's name
            return False
        is_bracketed = text[:1] in "([" and text[-1:] in ")]" and any(map(str.isalpha, inner))
        lists_units = all(map(unit_named, re.split(r" or |, ?| ?/ ?", inner)))
        is_unit = lists_units or any(self._fits(name, inner) for name in self.columns)
        is_end = (self.is_product_list or self.is_chemical_list) and _END.match(inner) and len(inner) < 16
        says_of_a_figure = is_end or (self.is_product_list and CAS_IN_TEXT.search(inner))
        return bool(is_bracketed or is_unit or _REMARK.fullmatch(inner) or says_of_a_figure)

    def _fits(self, name: str, unit: str) -> bool:
        return bool(unit_named(unit) if name == self.measured or name in BALANCE else unit_for(name, unit))

    def _end_of_range(self, text: str) -> Meaning | None:
        if not (self.is_product_list or self.is_chemical_list) or not _END.search(text):
            return None
        rest = re.sub(r"\(\s*\)", "", _END.sub(" ", text)).strip(" -,")
        meaning = self._meaning(rest or "wt_pct")
        is_figure = meaning and self.columns[meaning.columns[0]].kind in (Kind.NUMBER, Kind.PERCENT)
        return meaning._replace(is_end=True, exact=False) if meaning and is_figure else None

    def _guess(self, text: str) -> Meaning | None:
        if not (self.is_log or self.is_product_list):
            return None
        if self.is_product_list and (figure := by_keywords(text)):
            return figure
        among = frozenset(self.columns)
        for rest, unit in name_and_unit(text):
            name = column_by_words(rest, among)
            if self.is_log and unit_named(unit) and name == "material" and "solvent" not in rest.lower():
                name = "amount"  # “Paint (gal)”
            if name and self._fits(name, unit):
                return Meaning((name,), unit, guessed=True)
        name = column_by_words(text, among)
        if name == "density_lb_gal" and "dens" not in text.lower():
            return None
        if not name and not re.search(r"[/%\d]|per ", text):  # a remark in brackets, which could be no unit
            name = column_by_words(BRACKETED.sub("", text), among & {"date", "line", "material", "unit"})
        if not name and self.is_log and (name := column_by_one_word(text)):
            units = [word for word in re.findall(r"[a-z]{2,}", text.lower()) if unit_named(word) and name in BALANCE]
            return Meaning((name,), "".join(units[:1]), guessed=True)
        return Meaning((name,), guessed=True) if name else None

    def _meaning(self, text: str) -> Meaning | None:
        if name := self._exact.get(heading_key(text)):
            return Meaning((name,), exact=True)
        if self.is_product_list and (content := of_a_content(text, self.columns) or of_a_chemical(text)):
            return content
        found = LB_PER_GALLON.search(text) if self.is_chemical_list else None
        if found and self._known.get(heading_key(LB_PER_GALLON.sub("", text)) or "wt") == "wt_pct":
            return Meaning(("wt_pct",), found[2] or "lb/gal")
        for rest, unit in name_and_unit(re.sub(r"(?i)^total (?=\w+\.? (used|applied|sprayed)$)", "", text)):
            key = heading_key(rest)
            names = [self._known.get(key, "")] if key else [self.measured, "density_lb_gal", "wt_pct"]
            for name in names:
                if name in self.columns and self._fits(name, unit):
                    return Meaning((name,), unit)
        if name := self._known.get(heading_key(CLOCK_WORDS.sub("", text) if self.has_times else text)):
            return Meaning((name,))
        name = self._known.get(heading_key(BRACKETED.sub("", text)), "")
        remarks = [remark.strip() for remark in BRACKETED.findall(text)]
        if name == self.measured and any(re.search(r"/|000|thousand|usd|cost", each.lower()) for each in remarks):
            return None  # money or a rate
        if name == "material" and any(len(remark) > 1 and unit_named(remark) for remark in remarks):
            return None  # “Paint (gal)” holds no names
        if name and self.columns[name].kind in (Kind.NUMBER, Kind.PERCENT):
            remarks = [remark for remark in remarks if not re.search(r"[+=]|\w - \w", remark)]  # how it is worked out
            # An unknown word in brackets may be a unit, so it is kept, to be refused if the figures rely on it.
            return Meaning((name,), next((remark for remark in remarks if not _REMARK.fullmatch(remark)), ""))
        return Meaning((name,)) if name else None
