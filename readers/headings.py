"""Which column a heading means, and in what unit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from readers.amounts import unit_named
from readers.columns import Column, Kind
from readers.figures import unit_for
from readers.numbers import tidy

IGNORED = "-"  # in place of a column's name

_NUMBERED = ("", "name", "no", "number", "code", "id", "used", "description")


def _named(words: str) -> str:
    return ",".join(f"{word} {ending}" for word in words.split(",") for ending in _NUMBERED)


# By column, or by table and column. A heading's unit and footnote mark are taken off before it is looked up.
_SYNONYMS = {
    "date": "day, date used, date of use, usage date, use date, work date, log date, production date, date applied, "
    "application date, transaction date, date time, timestamp, test date, day of month, dt, trans date, txn date, "
    "posting date, shift date, date sprayed, date issued, issue date",
    "line": _named("line, booth, paint booth, spray booth, coating line, paint line, emission unit, area, station")
    + ", eu, eu id, unit id, work center, line booth, booth line, location, emission source",
    "lines": "line, booth, booths, applies to, emission unit, emission units",
    "rule": "regulation, applicable rule",
    "option": "compliance option, compliance method",
    "sector": "industry",
    "measure": "pollutant",
    "window": "period, averaging period, averaging time",
    "passed": "result, pass fail, test result",
    "material": _named("material, product, coating, paint, item, resin, chemical")
    + ", sku, material mix, description, coating name id",
    "materials.material": "name, trade name",
    "lines.line": "name",
    "amount": "quantity, qty, usage, use, used, amt, volume, weight, net weight, consumption, consumed, applied, "
    "sprayed, amount used, quantity used, qty used, volume used, weight used, amount applied, material use, "
    "material usage, coating usage, coating use, paint usage, daily usage, total used, total usage, qty issued, "
    "issued qty, quantity issued",
    "unit": "units, uom, um, unit of measure, units of measure, unit of measurement, amount unit, qty unit",
    "from": "from date, effective, effective date, effective from, valid from, start date, as of, since",
    "until": "to, end date, valid until, valid to, through, expires",
    "kind": "type, material type, product type, event",
    "type": "kind, device type",
    "category": "coating category, voc category, rule category",
    "cure": "cure type, curing, cure method",
    "method": "application method, application, application equipment, gun, gun type, spray method",
    "purpose": "use type, usage type",
    "exemption": "exemption claimed",
    "job": "job no, job number, job id, work order, work order no, wo, wo no, order, order no",
    "note": "notes, comment, comments, remark, remarks",
    "entered_by": "operator, painter, initials, employee, by, logged by, recorded by, operator initials",
    "device": _named("device, control device, oxidizer") + ", control, control equipment",
    "cas": "cas no, cas number, cas rn, cas registry number",
    "ingredients.name": "ingredient, ingredient name, chemical, chemical name, component, substance, compound",
    "wt_pct": "weight, wt, by weight, by wt, concentration, content, max, maximum, max wt, wt max, max weight, "
    "weight max, wt pct max, weight pct max",
    "mix": _named("mix, mixture, recipe, blend") + ", name",
    "component": "components, material, product, ingredient, base, part a, part b, part c, hardener, activator, "
    "catalyst, thinner, reducer, component 1, component 2, component 3, component 4, component a, component b",
    "parts": ",".join(
        f"{word} {basis}"
        for word in ("parts", "ratio", "mix ratio", "mixing ratio")
        for basis in ("", "by weight", "by volume", "by wt", "by vol", "weight", "volume", "wt", "vol")
    ),
    "density_lb_gal": "density, weight per gallon, wt per gal, wt gal, weight gallon, wpg, product density",
    "vapor_pressure_mmhg": "vapor pressure, vapour pressure, vp, composite vapor pressure",
    "emission_factor_lb_ton": "emission factor, ef",
    "capture_pct": "capture, capture efficiency, capture eff, ce",
    "destruction_pct": "destruction, destruction efficiency, destruction eff, dre, removal efficiency",
    "transfer_pct": "transfer, transfer efficiency, te",
    "temp_f": "temp, temperature, combustion temp, combustion temperature, chamber temp, chamber temperature, "
    "inlet temp, inlet temperature, avg temp, avg combustion temp, average temperature, avg chamber temp",
    "outlet_temp_f": "outlet temperature",
    "time": "timestamp, date time, date and time, reading time, log time",
    "start": "start time, from, began",
    "end": "end time, to, until, stop, stop time, ended",
    "time_zone": "tz",
    "facility.name": "facility, facility name, plant",
}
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
_FILLERS = set("by content of the as supplied pct percent total in per".split())  # noqa: SIM905
_WEIGHT, _VOLUME = {"wt", "weight", "mass", "w"}, {"vol", "volume", "v"}
_REGULATORY = {"regulatory", "less", "minus", "excluding", "excl", "coating", "without"}
_ACTUAL = {"actual", "material", "including", "incl", "with"}
_CONTENTS = {"voc": "voc", "vocs": "voc", "water": "water", "h2o": "water", "solids": "solids", "solid": "solids"}
_CONTENTS |= {"exempt": "exempt", "exempts": "exempt", "monomer": "monomer", "styrene": "monomer", "filler": "filler"}
_CONTENTS |= {"nonmonomer": "non_monomer", "nonvolatile": "solids", "nonvolatiles": "solids"}


class Meaning(NamedTuple):
    """With several columns, the heading could mean any of them and someone has to say which."""

    columns: tuple[str, ...]
    unit: str = ""
    exact: bool = False  # spelled as the record set does


def heading_key(text: str) -> str:
    return "".join(_words(text))


def _plainly(heading: str) -> str:
    return re.sub(r"(?i)(gal(?:lon)?) ?\((?:lbs?|pounds)\.?\)", r"\1 (lb/gal)", tidy(_NEEDLESS.sub("", heading)))


def _words(text: str) -> list[str]:
    spelled = re.sub(r"\bnon[- ]", "non", text.lower()).replace("%", " pct ").replace("#", " no ")
    return re.findall(r"[^\W_]+", spelled)


class Headings:
    """The headings that one table answers to."""

    def __init__(self, table: str, columns: Sequence[Column]) -> None:
        self.table = table
        self.columns = {column.name: column for column in columns}
        has_unit = "unit" in self.columns and self.columns["unit"].kind == Kind.KEYWORD
        # The figure that the `unit` column is the unit of.
        self.measured = next((name for name in ("amount", "limit") if has_unit and name in self.columns), "")
        self._exact = {heading_key(name): name for name in self.columns}
        self._known: dict[str, str] = {}
        for scope in ("", f"{table}."):
            for name in self.columns:
                self._known |= {heading_key(word): name for word in _SYNONYMS.get(scope + name, name).split(",")}
        for name, column in self.columns.items():
            self._known.setdefault(heading_key(_UNIT_ENDING.sub("", name)), name)
            self._known.setdefault(heading_key(column.label), name)
        self._known.pop("", None)
        self._known |= self._exact
        self._meanings: dict[str, Meaning | None] = {}

    def meaning(self, heading: str) -> Meaning | None:
        if len(heading) > 120 or _NO_HEADING.search(heading):
            return None
        if heading not in self._meanings:
            if len(self._meanings) > 10_000:
                self._meanings.clear()
            self._meanings[heading] = self._meaning(_FOOTNOTE.sub(" ", _plainly(heading)).strip())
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
        return bool(is_bracketed or is_unit or _REMARK.fullmatch(inner))

    def _fits(self, name: str, unit: str) -> bool:
        return bool(unit_named(unit) if name == self.measured else unit_for(name, unit))

    def _meaning(self, text: str) -> Meaning | None:
        if name := self._exact.get(heading_key(text)):
            return Meaning((name,), exact=True)
        if "voc_wt_pct" in self.columns and (content := self._content(text)):
            return content
        for rest, unit in _splits(re.sub(r"(?i)^total (?=\w+\.? (used|applied|sprayed)$)", "", text)):
            key = heading_key(rest)
            names = [self._known.get(key, "")] if key else [self.measured, "density_lb_gal", "wt_pct"]
            for name in names:
                if name in self.columns and self._fits(name, unit):
                    return Meaning((name,), unit)
        if name := self._known.get(heading_key(text)):
            return Meaning((name,))
        name = self._known.get(heading_key(_BRACKETED.sub("", text)), "")
        remarks = [remark.strip() for remark in _BRACKETED.findall(text)]
        if name == self.measured and any(re.search(r"/|000|thousand|usd|cost", each.lower()) for each in remarks):
            return None  # money or a rate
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
        words = set(_words(rest))
        percent = bool(words & {"pct", "percent"})
        words -= _FILLERS
        subjects = {_CONTENTS[word] for word in words if word in _CONTENTS}
        others = words - _CONTENTS.keys() - _WEIGHT - _VOLUME - {"and", "solvent", "solvents", "compounds"}
        if words & {"water", "h2o"} and others & {"less", "minus", "without"}:
            others -= {"actual", "material"}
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
