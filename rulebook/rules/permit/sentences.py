"""A limit of the permit as a plain sentence, and how compliance with it is determined."""

from decimal import Decimal

from rulebook.chemistry.chemicals import classify
from rulebook.chemistry.units import lb_gal_from_g_l
from rulebook.records import PermitLimit
from rulebook.rules.permit.measures import terms_of
from rulebook.rules.permit.records import ContentLimit, names_in
from rulebook.rules.permit.words import PERS, USAGE_MEASURES, VOLUME_PERS
from rulebook.words import in_a_list

_SUBSTANCES = {"voc": "VOC", "hap": "HAP", "single-hap": "any one HAP", "monomer": "monomer"}
_LESS = {"gallons-less-water": " less water", "net-gallons": " less water and exempt compounds"}
_TOTAL_WINDOWS = {
    "hour": "an hour, averaged over each day",
    "shift": "in each shift",
    "day": "in each day",
    "month": "in each calendar month",
    "rolling-12-months": "in any rolling 12 months",
    "calendar-year": "in each calendar year",
}
_AVERAGES = {"day": "each day", "month": "each calendar month", "rolling-12-months": "any rolling 12 months"}
_PRINTED_DECIMALS = 4  # a limit with more was converted from g/L


def substance(measure: str) -> str:
    return " plus ".join(_SUBSTANCES.get(term) or _chemical(term) for term in terms_of(measure))


def _chemical(cas: str) -> str:
    name = classify(cas).name
    return (name.lower() if name[1:].islower() else name) or f"CAS {cas}"


def _clauses(**clauses: bool | None) -> str:
    words = {"cleaning": "cleaning solvent included", "control": "after the control device", "waste": "less waste"}
    return "".join(f", {words[name]}" for name, holds in clauses.items() if holds)


def total_sentence(row: PermitLimit) -> str:
    lines, materials = in_a_list(names_in(row.lines)), in_a_list(names_in(row.materials))
    unit = "tons" if row.unit == "ton" and row.limit != 1 else row.unit
    if row.measure in USAGE_MEASURES:
        subject = f"Use of {materials or 'coating'} {f'on {lines}' if lines else 'in the whole facility'}"
    else:
        source = f"{materials} {f'on {lines}' if lines else 'in the whole facility'}" if materials else lines
        subject = f"Emissions of {substance(row.measure)} from {source or 'the whole facility'}"
    amount = f"{row.printed:,f} {unit}{_LESS.get(row.measure, '')}"
    bound = "less than" if row.less_than else "at most"
    return f"{subject}, {bound} {amount} {_TOTAL_WINDOWS[row.window]}{_clauses(waste=row.waste_credit)}."


def content_sentence(row: ContentLimit) -> str:
    lines = in_a_list(names_in(row.lines))
    of_category = f" of the category {row.category}" if row.category else ""
    if row.printed is None:
        return f"The permit sets no limit for coatings{of_category} on {lines or 'any line'}."
    if row.window == "each-material":
        subject = f"Each coating{of_category} on {lines or 'any line'}, as applied"
    else:
        subject = f"Coatings{of_category} on {lines or 'all lines together'}, averaged over {_AVERAGES[row.window]}"
    clauses = _clauses(cleaning=row.with_cleaning, control=row.after_control, waste=row.waste_credit)
    return f"{subject}, at most {_content(row.printed, substance(row.measure), row.per)}{clauses}."


def _content(limit: Decimal, of: str, per: str) -> str:
    if per == "pound":
        return f"{limit:f}% {of} by weight"
    words = f"lb {of} per {PERS[per].lower()}"
    if per in VOLUME_PERS and limit != round(limit, _PRINTED_DECIMALS):
        return f"{limit:.3f} {words} ({round(limit / lb_gal_from_g_l(Decimal(1)), 1).normalize():,f} g/L)"
    return f"{limit:f} {words}"


def total_method(row: PermitLimit) -> str:
    if row.measure in USAGE_MEASURES:
        method = "The production usage in the daily log is added up."
    else:
        method = (
            "Each entry of the daily usage log is multiplied by its material's data, and cut by any control credit "
            "that the day's monitoring supports."
        )
    if row.window == "hour":
        method += " Each line's total for a day is divided by its logged hours, which cannot show a peak."
    return method


def content_method(row: ContentLimit) -> str:
    if row.limit is None:
        return "There is no limit to meet."
    divisor = "the jobs or parts in the production log" if row.per == "unit" else "the amount used"
    method = f"Pounds from the daily usage log and each material's data are added up, and divided by {divisor}."
    if row.window == "each-material":
        method = "Each coating in the daily usage log, with its thinner and hardener, is worked out from its data."
    if "hap" in terms_of(row.measure):
        method += " Every organic HAP is counted however small its share, which can only overstate."
    return method
