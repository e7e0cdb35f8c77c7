"""What is refused in materials, ingredients and mixes, whichever way they come in.

Only what cannot be true is refused. A figure that is missing or doubtful is stored, and the results say so.
"""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from ledger.errors import Invalid
from ledger.tables import TABLES, Values
from ledger.validation import Context
from readers.cas import cas_number
from readers.figures import has_unit
from rulebook.words import keyword_key

_WEIGHTS = ("voc_wt_pct", "water_wt_pct", "solids_wt_pct")
_MOSTLY_SOLIDS = ("coating", "adhesive", "resin", "gel-coat")
_LIGHTEST_LIQUID = 3  # lb/gal: propane is 4.2
_ROUNDING = Decimal("1.05")  # a solvent's VOC and its density are often printed with different decimals
_SELDOM_TINY = ("voc_wt_pct", "solids_wt_pct", "solids_vol_pct", "monomer_wt_pct")
_RANGES = 110  # percent: the worse ends of two ranges can add up to more than the whole


def check_material(values: Values, context: Context) -> None:
    if _looks_like_fractions(values):
        field = next(name for name in _WEIGHTS if values.get(name))
        cause = "The weights add up to 1 and not 100, so they look like fractions. Percentages run from 0 to 100."
        raise Invalid({field: cause})
    errors = {}
    density, voc = values.get("density_lb_gal"), values.get("voc_actual_lb_gal")
    if density and density < _LIGHTEST_LIQUID and not _is_filler(values, context):
        errors["density_lb_gal"] = f"No liquid weighs {density} lb/gal. For a specific gravity, multiply by 8.33."
    elif density and voc and voc > density * _ROUNDING:
        errors["voc_actual_lb_gal"] = f"A gallon that weighs {density:.2f} lb cannot hold {voc:.2f} lb of VOC."
    for first, second, what in (
        ("monomer_wt_pct", "non_monomer_wt_pct", "Monomer and non-monomer VOC"),
        ("exempt_vol_pct", "solids_vol_pct", "Exempt compounds and solids"),
    ):
        if (together := values.get(first, 0) + values.get(second, 0)) > _RANGES:
            errors[second] = f"{what} add up to {together}%, which is more than the whole."
    if errors:
        raise Invalid(errors)


def likely_slip(field: str, typed: str, figure: Decimal, *, kind: str) -> str:
    """Why a figure that a person typed with no unit is probably in another one, or blank."""
    if not figure or has_unit(typed, field):
        return ""
    if field == "density_lb_gal" and figure < 4 and kind != "filler":
        return f"That is light for lb/gal. For a specific gravity, write SG {figure}."
    if field in _SELDOM_TINY and figure < 1 and re.fullmatch(r"[\d.,\s-]+", typed):
        return f"That looks like a fraction. Write {figure * 100:.4g}, or {figure}% if so small."
    if field in ("voc_actual_lb_gal", "voc_regulatory_lb_gal") and figure > 20:
        return f"That is too much for lb/gal. If it is in g/L, write {figure} g/L."
    return ""


def _looks_like_fractions(values: Values) -> bool:
    weights = [values[name] for name in _WEIGHTS if values.get(name)]
    if abs(sum(weights) - 1) > Decimal("0.03") or values.get("exempt_vol_pct", 0) > 1:
        return False
    if len(weights) > 1:
        return "solids_wt_pct" in values
    # A catalyst or a blend of exempt solvents may really hold 1% VOC and nothing else that is listed here.
    return values.keys() >= set(_WEIGHTS) and values.get("kind", "coating") in _MOSTLY_SOLIDS


def _is_filler(values: Values, context: Context) -> bool:
    if "kind" in values:
        return bool(values["kind"] == "filler")
    versions = context.rows(TABLES["materials"]).values()
    return any(row["material"] == values["material"] and row.get("kind") == "filler" for row in versions)


def check_ingredient(values: Values, context: Context) -> None:
    if number := cas_number(values["cas"]):
        values["cas"] = number
    elif "hap" not in values:
        mistyped = re.fullmatch(r"[\d\W]{5,}", values["cas"])
        cause = "its check digit or its hyphens are wrong. Check it" if mistyped else "it cannot be classified"
        way_out = "For a class of compounds or a trade secret, say whether it is a HAP (hap: yes or no)."
        raise Invalid({"cas": f"“{values['cas']}” is not a CAS number: {cause}. {way_out}"})


def check_mix_part(values: Values, context: Context) -> None:
    rows = list(context.rows(TABLES["mixes"]).values())
    mix, component = values["mix"], values["component"]
    for row in rows:
        if row["mix"] != mix or row.get("from_date") != values.get("from_date") or row["component"] == component:
            continue
        for field in ("basis", "sector", "category"):
            if field in row and field in values and keyword_key(row[field]) != keyword_key(values[field]):
                raise Invalid({field: f"“{mix}” cannot have both “{row[field]}” and “{values[field]}” as its {field}."})
    if mix == component:
        raise Invalid({"component": "A mix cannot contain itself."})
    if any(row["mix"] == component for row in rows) and _closes_a_circle(values, [*rows, values]):
        raise Invalid({"component": f"A mix cannot contain itself, and “{component}” is made with “{mix}”."})


def _closes_a_circle(part: Values, rows: Sequence[Values]) -> bool:
    """Whether the component leads back to the mix on any day that this version of the mix is in force."""
    recipes: dict[str, dict[dt.date, list[str]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        recipes[row["mix"]][row.get("from_date", dt.date.min)].append(row["component"])
    first = part.get("from_date", dt.date.min)
    end = min((start for start in recipes[part["mix"]] if start > first), default=dt.date.max)
    for day in {start for versions in recipes.values() for start in versions if first <= start < end}:
        waiting, seen = [part["component"]], set()
        while waiting:
            seen.add(name := waiting.pop())
            if started := [start for start in recipes.get(name, ()) if start <= day]:
                waiting += set(recipes[name][max(started)]) - seen
        if part["mix"] in seen:
            return True
    return False
