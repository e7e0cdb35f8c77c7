"""Which column a heading means, and in what unit."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from readers.amounts import unit_named
from readers.chemical_names import CAS_IN_TEXT, NamedChemical, chemical_named, hap_called
from readers.clocks import CLOCK_WORDS
from readers.columns import Column, Kind
from readers.figures import unit_for
from readers.heading_words import SYNONYMS, column_by_words
from readers.numbers import tidy

IGNORED = "-"  # in place of a column's name
Names = Mapping[str, Mapping[str, str]]  # by kind, then by `name_key`: the name on record

# Columns that a sheet may have and its table has not. A record's own columns are worked out from them.
BALANCE = {"opening": 1, "added": 1, "removed": -1, "closing": -1}  # each with its sign in the amount used
CHEMICAL = "chemical"
TOTAL_HAP = hap_called("Unspecified HAP")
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
_AROUND_A_CHEMICAL = re.compile(
    r"%|\b(?:by|wt|wgt|weight|mass|w/w|percent|pct|content|conc|concentration|haps?|v?ohaps?|vhaps?"
    r"|fraction|frac|of|in)\b\.?",
    re.IGNORECASE,
)
_UNIT_ENDING = re.compile(r"_(lb_gal|lb_ton|sq_ft|mmhg|pct|ppm|gal|lb|f)$")
_FOOTNOTE = re.compile(r"\(\d\)|\[\d\]|\^\d|[*†‡:]")
# A footnote's mark, and what only restates the usual: a day's row of gal/day is in gal.
_NEEDLESS = re.compile(
    r"[¹²³⁴]$|(?<=[a-z])( ?/ ?| per )day\b|\((U\.?S\.?|(water|h2o) ?= ?1[.0]*)\)| ?(@|\bat) ?(20|25|68|77) ?°? ?[cf]\b",
    re.IGNORECASE,
)
_LB_PER_GALLON = re.compile(r"\b(?:lbs?|pounds)\.? ?(?:of )?(voc)? ?(?:/|per) ?gal(?:lon)?\b\.?|\b(g ?/ ?l)\b", re.I)
_NO_HEADING = re.compile(r"[$€£]|^[-\d.,/: ]*$")  # money, or a figure
_BRACKETED = re.compile(r"[(\[]([^)\]]*)[)\]]?")
_REMARK = re.compile(
    r"(?:[ymdh]{1,4}[-/.: ]?){2,7}s{0,2}|optional|required|text|name|number|no\.?|date|units?|y/n|yes/no|-+|0-100"
    r"|e\.g\..*",
    re.IGNORECASE,
)
_FILLERS = set("by content of the as supplied packaged pct percent total in per from sds tds".split())  # noqa: SIM905
_WEIGHT, _VOLUME = {"wt", "wgt", "weight", "mass", "w"}, {"vol", "volume", "v"}
_REGULATORY = {"regulatory", "reg", "less", "minus", "excluding", "excl", "ex", "coating", "without"}
_ACTUAL = {"actual", "act", "material", "including", "incl", "with", "emitted"}
_CONTENTS = {"voc": "voc", "vocs": "voc", "water": "water", "h2o": "water", "solids": "solids", "solid": "solids"}
_CONTENTS |= {"exempt": "exempt", "exempts": "exempt", "monomer": "monomer", "monomers": "monomer", "filler": "filler"}
_CONTENTS |= {"nonmonomer": "non_monomer", "nonvolatile": "solids", "nonvolatiles": "solids"}


class Meaning(NamedTuple):
    """With several columns, the heading could mean any of them and someone has to say which."""

    columns: tuple[str, ...]
    unit: str = ""
    exact: bool = False  # spelled as the record set does
    guessed: bool = False  # by its words, and so it gives way to a heading that is known
    is_end: bool = False  # the low or the high end of a range
    chemical: NamedChemical | None = None


def heading_key(text: str) -> str:
    return "".join(_words(text))


def _plainly(heading: str) -> str:
    return re.sub(r"(?i)(gal(?:lon)?) ?\((?:lbs?|pounds)\.?\)", r"\1 (lb/gal)", tidy(_NEEDLESS.sub("", heading)))


def _words(text: str) -> list[str]:
    spelled = re.sub(r"\bnon[- ]", "non", text.lower()).replace("%", " pct ").replace("#", " no ")
    return re.findall(r"[^\W_]+", spelled)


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
        return next((unit for _, unit in _splits(tidy(heading)) if self._fits(name, unit)), "")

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
        among = frozenset(self.columns)
        for rest, unit in _splits(text):
            name = column_by_words(rest, among)
            if self.is_log and unit_named(unit) and name == "material" and "solvent" not in rest.lower():
                name = "amount"  # “Paint (gal)”
            if name and self._fits(name, unit):
                return Meaning((name,), unit, guessed=True)
        name = column_by_words(text, among)
        if name == "density_lb_gal" and "dens" not in text.lower():
            return None
        if not name and not re.search(r"[/%\d]|per ", text):  # a remark in brackets, which could be no unit
            name = column_by_words(_BRACKETED.sub("", text), among & {"date", "line", "material", "unit"})
        return Meaning((name,), guessed=True) if name else None

    def _chemical(self, text: str) -> Meaning | None:
        """`Xylene % by wt`, `1330-20-7`, `Toluene (lb/gal)` or `Total HAP`."""
        per_gallon = _LB_PER_GALLON.search(text)
        unit = (per_gallon[2] or "lb/gal") if per_gallon else "%" if re.search(r"(?i)%|percent|pct", text) else ""
        unit = "fraction" if re.search(r"(?i)\bfrac|lb ?/ ?lb", text) else unit
        rest = _AROUND_A_CHEMICAL.sub(" ", re.sub(r"(?i)lb ?/ ?lb", "", _LB_PER_GALLON.sub("", text)))
        rest = re.sub(r"[(\[][\s,.]*[)\]]", "", rest).strip(" -,.")
        if re.search(r"(?i)\b(vol|volume|lbs?|tons?|gal\w*|emitted|emissions?)\b", rest):
            return None
        if re.fullmatch(r"(?i)(total|all|combined|organic|volatile|\W)*", rest):
            is_total = re.search(r"(?i)\bv?o?haps?\b", text) and (unit or rest)
            return Meaning((CHEMICAL,), unit, chemical=TOTAL_HAP) if is_total else None
        if re.fullmatch(r"(?i)(all )?others?|misc\.?", rest) and re.search(r"(?i)\bhaps?\b", text):
            return Meaning((CHEMICAL,), unit, chemical=hap_called("Other HAP"))
        chemical = chemical_named(rest)
        return Meaning((CHEMICAL,), unit, chemical=chemical) if chemical else None

    def _meaning(self, text: str) -> Meaning | None:
        if name := self._exact.get(heading_key(text)):
            return Meaning((name,), exact=True)
        if self.is_product_list and (content := self._content(text) or self._chemical(text)):
            return content
        found = _LB_PER_GALLON.search(text) if self.is_chemical_list else None
        if found and self._known.get(heading_key(_LB_PER_GALLON.sub("", text)) or "wt") == "wt_pct":
            return Meaning(("wt_pct",), found[2] or "lb/gal")
        for rest, unit in _splits(re.sub(r"(?i)^total (?=\w+\.? (used|applied|sprayed)$)", "", text)):
            key = heading_key(rest)
            names = [self._known.get(key, "")] if key else [self.measured, "density_lb_gal", "wt_pct"]
            for name in names:
                if name in self.columns and self._fits(name, unit):
                    return Meaning((name,), unit)
        if name := self._known.get(heading_key(CLOCK_WORDS.sub("", text) if self.has_times else text)):
            return Meaning((name,))
        name = self._known.get(heading_key(_BRACKETED.sub("", text)), "")
        remarks = [remark.strip() for remark in _BRACKETED.findall(text)]
        if name == self.measured and any(re.search(r"/|000|thousand|usd|cost", each.lower()) for each in remarks):
            return None  # money or a rate
        if name == "material" and any(len(remark) > 1 and unit_named(remark) for remark in remarks):
            return None  # “Paint (gal)” holds no names
        if name and self.columns[name].kind in (Kind.NUMBER, Kind.PERCENT):
            # An unknown word in brackets may be a unit, so it is kept, to be refused if the figures rely on it.
            return Meaning((name,), next((remark for remark in remarks if not _REMARK.fullmatch(remark)), ""))
        return Meaning((name,)) if name else None

    def _content(self, text: str) -> Meaning | None:
        """The many ways to head a material's VOC, water, solids and the like."""
        text = re.sub(r"(?i)\bw/ ", "with ", re.sub(r"(?i)\bw/o\b", "without", text))
        rest, unit = next(((r, u) for r, u in _splits(text) if unit_for("voc_actual_lb_gal", u)), (text, ""))
        if not unit and (inside := _LB_PER_GALLON.search(text)):
            after = re.sub(r"(?i)^ ?(of )?coating", "", text[inside.end() :])  # a gallon of it says nothing of water
            rest, unit = f"{text[: inside.start()]} {inside[1] or ''} {after}", inside[2] or "lb/gal"
        words = set(_words(re.sub(r"(?i)(?<=\W)- ?(?=water|h2o)", " less ", rest)))
        if "nonmonomer" in words or {"other", "voc"} <= words:  # “Other (non-monomer) VOC”
            words = words - {"other", "voc", "vocs"} | {"nonmonomer"}
        percent = bool(words & {"pct", "percent"})
        words -= _FILLERS
        subjects = {_CONTENTS[word] for word in words if word in _CONTENTS}
        others = words - _CONTENTS.keys() - _WEIGHT - _VOLUME - {"and", "solvent", "solvents", "compounds"}
        if words & {"water", "h2o"} and others & {"less", "minus", "without"}:
            others -= {"actual", "material"}
        elif others & {"actual", "act"}:
            others -= {"coating"}
        if "emitted" in others and not unit:
            return None
        if (
            "voc" in subjects
            and "solids" not in subjects
            and not percent
            and others <= _REGULATORY | _ACTUAL
            and (unit or others)
        ):
            wanted = {"voc_regulatory_lb_gal": others & _REGULATORY, "voc_actual_lb_gal": others & _ACTUAL}
            return Meaning(tuple(name for name, said in wanted.items() if said or not others), unit)
        if len(subjects) != 1 or others or unit:
            return None
        subject = subjects.pop()
        bases = ["wt"] if words & _WEIGHT else ["vol"] if words & _VOLUME else ["wt", "vol"]
        names = [name for basis in bases if (name := f"{subject}_{basis}_pct") in self.columns]
        if subject == "voc" and len(bases) == 2 and not percent:
            names += ["voc_actual_lb_gal", "voc_regulatory_lb_gal"]
        if subject == "exempt" and len(bases) == 2:
            names.append(IGNORED)  # sheets often give it by weight, for which there is no column
        return Meaning(tuple(names)) if names else None


def _splits(text: str) -> list[tuple[str, str]]:
    """Each way to see a heading as a name and a unit, the longest units first."""
    words = re.sub(r"[()\[\],_]", " ", text.replace("%", " % ")).split()
    splits = [(text.replace(found[0], " "), found[1].strip()) for found in _BRACKETED.finditer(text)]
    for size in range(min(len(words), 4), 0, -1):
        before, after = words[:-size], words[size:]
        splits.append((" ".join(before[:-1] if before[-1:] == ["in"] else before), " ".join(words[-size:])))
        splits.append((" ".join(after), " ".join(words[:size])))
    return splits
