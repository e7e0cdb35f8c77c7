"""The many ways to head a product's VOC, water, solids, density and chemicals."""

import re
from collections.abc import Collection

from readers.chemical_names import chemical_named, hap_called
from readers.figures import unit_for
from readers.meanings import CHEMICAL, LB_PER_GALLON, TOTAL_HAP, UNSTORED, Meaning, name_and_unit, words_of

_AROUND_A_CHEMICAL = re.compile(
    r"%|\b(?:by|wt|wgt|weight|mass|w/w|percent|pct|content|conc|concentration|haps?|v?ohaps?|vhaps?"
    r"|fraction|frac|of|in)\b\.?",
    re.IGNORECASE,
)
_FILLERS = set("by content of the as supplied packaged pct percent total in per from sds tds".split())  # noqa: SIM905
_WEIGHT, _VOLUME = {"wt", "wgt", "weight", "mass", "w"}, {"vol", "volume", "v"}
_REGULATORY = {"regulatory", "reg", "less", "minus", "excluding", "excl", "ex", "coating", "without"}
_ACTUAL = {"actual", "act", "material", "including", "incl", "with", "emitted"}
_CONTENTS = {"voc": "voc", "vocs": "voc", "water": "water", "h2o": "water", "solids": "solids", "solid": "solids"}
_CONTENTS |= {"exempt": "exempt", "exempts": "exempt", "monomer": "monomer", "monomers": "monomer", "filler": "filler"}
_CONTENTS |= {"nonmonomer": "non_monomer", "nonvolatile": "solids", "nonvolatiles": "solids"}
_NO_FIGURE = re.compile(
    r"limit|allow|cost|price|\$|(per|/) ?(gal\w*|lbs?|pound) (of )?(applied )?solids|\b(per|/) ?(day"
    r"|month|mo|year|yr|hr)\b"
)
_BY_THE_GALLON = r"(?=.*(\blbs?\b|#|pound))(?=.*(per|/|\bof\b|\bin\b).*\bgal)|g ?/ ?l\b"
_IN_PERCENT = r"(?=.*(%|percent|pct))(?!.*vol(ume)?\b)"
_VOC = r"(?=.*(\bvocs?\b|volatile organic))"
# The first that fits decides.
_BY_KEYWORDS = (
    (r"(?=.*\b(lbs?|pounds)\b.*(/|per) ?ton)(?!.*(styrene|mma|hap))", ("emission_factor_lb_ton",)),
    (rf"{_IN_PERCENT}(?=.*(non-? ?monomer|other voc|voc,? other|other than))", ("non_monomer_wt_pct",)),
    (rf"{_IN_PERCENT}(?=.*(total monomer|monomer voc|styrene ?(\+|&|and|plus) ?mma))", ("monomer_wt_pct",)),
    (
        rf"{_VOC}(?=.*\b(less|minus|excl\w*|without|w/o|net of|regulat\w+|epa|complian\w+)\b)({_BY_THE_GALLON}"
        rf"|.*g ?/ ?l\b)",
        ("voc_regulatory_lb_gal",),
    ),
    (rf"{_VOC}(?=.*\b(actual|emitted|whole|material|incl\w*)\b)({_BY_THE_GALLON}|.*g ?/ ?l\b)", ("voc_actual_lb_gal",)),
    (rf"{_VOC}({_BY_THE_GALLON})", ("voc_regulatory_lb_gal", "voc_actual_lb_gal")),
    (rf"{_VOC}{_IN_PERCENT}(?=.*(wt|weight|mass))(?!.*(exempt|less|hap|emit))", ("voc_wt_pct",)),
    (rf"{_IN_PERCENT}(?=.*\bnvm?\b)(?=.*(wt|weight|mass))", ("solids_wt_pct",)),
    (
        r"(?=.*(dens|weigh|\bwt\b))(?=.*\bgal)(?=.*(\blbs?\b|pound))(?!.*(voc|solid|water|hap|exempt|used|solvent))",
        ("density_lb_gal",),
    ),
)


def by_keywords(text: str) -> Meaning | None:
    """For a heading that has words besides the known ones."""
    written = text.lower()
    for pattern, names in () if _NO_FIGURE.search(written) else _BY_KEYWORDS:
        if re.match(pattern, written):
            unit = ("g/L" if re.search(r"\bg ?/ ?l\b", written) else "lb/gal") if names[0].endswith("_lb_gal") else ""
            return Meaning(names, unit, guessed=True)
    return None


def of_a_chemical(text: str) -> Meaning | None:
    """`Xylene % by wt`, `1330-20-7`, `Toluene (lb/gal)` or `Total HAP`."""
    per_gallon = LB_PER_GALLON.search(text)
    unit = (per_gallon[2] or "lb/gal") if per_gallon else "%" if re.search(r"(?i)%|percent|pct", text) else ""
    unit = "fraction" if re.search(r"(?i)\bfrac|lb ?/ ?lb", text) else unit
    rest = _AROUND_A_CHEMICAL.sub(" ", re.sub(r"(?i)lb ?/ ?lb", "", LB_PER_GALLON.sub("", text)))
    rest = re.sub(r"[(\[][\s,.]*[)\]]", "", rest).strip(" -,.")
    if re.search(r"(?i)\b(vol|volume|lbs?|tons?|gal\w*|emitted|emissions?)\b", rest):
        return None
    if re.fullmatch(r"(?i)(total|sum|all|combined|organic|volatile|\W)*", rest):
        is_total = re.search(r"(?i)\bv?o?haps?\b", text) and (unit or rest)
        return Meaning((CHEMICAL,), unit, chemical=TOTAL_HAP) if is_total else None
    if re.fullmatch(r"(?i)(all )?others?|misc\.?", rest) and re.search(r"(?i)\bhaps?\b", text):
        return Meaning((CHEMICAL,), unit, chemical=hap_called("Other HAP"))
    chemical = chemical_named(rest)
    return Meaning((CHEMICAL,), unit, chemical=chemical) if chemical else None


def of_a_content(text: str, columns: Collection[str]) -> Meaning | None:
    text = re.sub(r"(?i)\bw/ ", "with ", re.sub(r"(?i)\bw/o\b", "without", text))
    rest, unit = next(((r, u) for r, u in name_and_unit(text) if unit_for("voc_actual_lb_gal", u)), (text, ""))
    if not unit and (inside := LB_PER_GALLON.search(text)):
        after = re.sub(r"(?i)^ ?(of )?coating", "", text[inside.end() :])  # a gallon of it says nothing of water
        rest, unit = f"{text[: inside.start()]} {inside[1] or ''} {after}", inside[2] or "lb/gal"
    words = set(words_of(re.sub(r"(?i)(?<=\W)- ?(?=water|h2o)", " less ", rest)))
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
    names = [name for basis in bases if (name := f"{subject}_{basis}_pct") in columns]
    if subject == "voc" and len(bases) == 2 and not percent:
        names += ["voc_actual_lb_gal", "voc_regulatory_lb_gal"]
    if subject == "exempt" and len(bases) == 2:
        names.append(UNSTORED)  # sheets often give it by weight, for which there is no column
    return Meaning(tuple(names)) if names else None
