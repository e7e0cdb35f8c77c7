"""What each statement of a sheet says about a field of the material form, if anything."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from readers.datasheets import surroundings
from readers.datasheets.pages import Line
from readers.datasheets.sheet import Proposal
from readers.datasheets.statements import Quantity, Statement, statements, unit_in
from readers.figures import read_figure
from readers.problems import Unreadable


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


_BY_WEIGHT = _words(r"weight|\bwt\b|\bwgt\b|\bmass\b|w ?/ ?w")
_BY_VOLUME = _words(r"volume|\bvol\b|v ?/ ?v")
_LESS_WATER = _words(
    r"regulat|(?:less|minus|excl\w*\.?|without|w/o)\W{1,3}(?:of |federally )?(?:water|h2o|exempt)|\ble\b"
    r"|(?<!test )method|coatings? ?v\.?o\.?c|v\.?o\.?c\W+(?:of )?coating"
)
_WHOLE_GALLON = _words(r"actual|material|emitted|\btotal\b|\bap\b|packaged|(?:incl\w*\.?|with) (?:water|exempt)")
_CEILING = _words(r"limit|\bmax|exceed|complian|complies|meets|allow|standard|categor")
_THINNED = _words(r"(?<!un)(?<!un-)(?:reduced|thinned)|reduction|thinning|thinner")
_MIXED = _words(r"(?<!un)mixed|\brt[su]\b|ready.to.(?:spray|use)|as applied|blended|cataly[sz]ed|activated")
_ANOTHER_THING = {
    "voc": _words(
        r"(?:of|per|/) ?(?:gal\w* |lb\w* )?solids|emissions? (?:test|cert)|density|pressure|exempt voc|\blvp"
        r"|\badds?\b|\btinting|colorant"
    ),
    "density": _words(r"v\w{1,2}pou?r|\bair\b|\bgas\b|film|\bdry\b|solvent|thinner|smoke|optical|cured|solids|^water"),
    "gravity": _words(r"vapou?r|bulk|film|\bdry\b|cured"),
    "solids": _words(r"flamm|\bgas\b|waste|coverage|spread|density|\bhaps?\b|suspended"),
    "monomer": _words(r"residual|non-?monomer|add|thin|reduc"),
}
_NOT_UNDER = {
    "density": surroundings.CURED,
    "gravity": surroundings.CURED,
    "monomer": surroundings.REGULATORY_LIST,
    "pressure": surroundings.INGREDIENT,
}
_OF_ONE_SOLVENT = _words(r"[(\[](?!at |mm|kpa|hpa|calc|est|comp|test|ref)[a-z][a-z -]{4,}[)\]]|solvent|highest")
_OF_A_GAS = _words(r"\bair ?= ?1")
_TEMPERATURE = _words(r"(\d+(?:\.\d)?) ?(?:[°o]|deg\w*\.?)? ?([cf])\b")
_PLAIN_LABEL = _words(
    r"(?:\W|\d|avg|average|percent|by|of|in|weight|volume|wt|vol|content|solvents?|compounds?|[wv]/[wv])*"
)
_LIKELY = {"density_lb_gal": (4, 100), "voc_actual_lb_gal": (0, 14), "voc_regulatory_lb_gal": (0, 14)}
_HEAVIEST_LIQUID = 50  # lb/gal: a "specific gravity" above 6 is more often a weight per gallon
_SAME = Decimal("0.015")  # two printings of one figure differ by their rounding
_WHICH, _LESS = "The sheet does not say which of the two this is.", "voc_regulatory_lb_gal"
_AT_MOST = (("voc_actual_lb_gal", _LESS), ("voc_actual_lb_gal", "density_lb_gal"))
_UNIT_ORDER = ("lb/gal", "%", "mmHg", "g/L", "kg/L", "SG", "kPa", "hPa", "g/kg")


def figure_proposals(lines: Sequence[Line]) -> list[Proposal]:
    """Each distinct figure once, in the unit that needs the least converting."""
    found = [proposal for statement in statements(lines) for proposal in _proposals(statement)]
    found.sort(key=lambda each: (bool(each.doubt), (*_UNIT_ORDER, "").index(_unit_of(each))))
    kept: list[Proposal] = []
    for proposal in found:
        if not any(_repeats(proposal, other) for other in kept):
            kept.append(proposal)
    rivals = [each.field for each in kept if each.field and not each.doubt]
    several = "The sheet gives more than one. Tick the one for your product."
    kept = [each._replace(doubt=each.doubt or several) if rivals.count(each.field) > 1 else each for each in kept]
    at_odds = _at_odds(kept)
    odd = "It cannot be true together with another figure of the sheet. Check both in the picture."
    return [each._replace(doubt=each.doubt or odd) if each.field in at_odds else each for each in kept]


def _at_odds(proposals: list[Proposal]) -> set[str]:
    """Where one figure exceeds another that it cannot exceed, either may have been misread."""
    ticked = {each.field: read_figure(each.text, each.field) for each in proposals if each.field and not each.doubt}
    pairs = [(less, ticked[less], more) for less, more in _AT_MOST if less in ticked]
    # A VOC of either kind is at most the VOC less water.
    unsaid = [each for each in proposals if each.field == _LESS and each.doubt == _WHICH]
    pairs += [(_LESS, read_figure(each.text, _LESS), _LESS) for each in unsaid]
    return {
        field
        for less, figure, more in pairs
        if more in ticked and figure > ticked[more] * (1 + _SAME) + Decimal("0.05")
        for field in (less, more)
    }


def _repeats(proposal: Proposal, other: Proposal) -> bool:
    """A figure whose meaning is in doubt is also settled by the same figure said plainly under its other field."""
    if not proposal.field or not other.field:
        return (proposal.field, proposal.source) == (other.field, other.source)
    kin = proposal.field.split("_")[0] == other.field.split("_")[0] and proposal.field[-3:] == other.field[-3:]
    if proposal.field != other.field and not (kin and proposal.doubt and not other.doubt):
        return False
    first, second = (read_figure(each.text, each.field) for each in (proposal, other))
    # Two columns of one table are two products, however close. A line that gives two units says one thing twice.
    if _unit_of(proposal) == _unit_of(other) or "%" in proposal.text:
        return first == second
    return abs(first - second) <= max(first * _SAME * (5 if proposal.source == other.source else 1), Decimal("0.05"))


def _unit_of(proposal: Proposal) -> str:
    return next((unit for unit in _UNIT_ORDER if unit in proposal.text), "")


def _proposals(statement: Statement) -> Iterator[Proposal]:
    subject, label = statement.subject, statement.label
    if subject in _ANOTHER_THING and _ANOTHER_THING[subject].search(label):
        return
    if _NOT_UNDER.get(subject) in statement.under or (subject == "gravity" and _OF_A_GAS.search(statement.source)):
        return
    if subject in ("water", "exempt") and not _PLAIN_LABEL.fullmatch(re.sub(f"(?i){subject}s?", "", label)):
        return
    if reason := _passed_over(statement):
        yield Proposal("", "", statement.page, statement.source, statement.quantities[0].place, reason)
        return
    everything = " ".join([label, *(quantity.words for quantity in statement.quantities)])
    doubt = _doubt(statement)
    for quantity in statement.quantities:
        unit = quantity.unit or unit_in(quantity.words) or unit_in(label)
        if not unit and re.search(r"VOC\W+(?:LE|AP)\b", label):
            unit = "lb/gal"
        fields = _fields(statement, quantity, unit, everything)
        if len(fields) == len(statement.quantities) == 2 and (paired := _in_the_labels_order(fields, label)):
            fields = [paired[quantity is statement.quantities[1]]]
        which = _WHICH if len(fields) > 1 else ""
        if subject == "water" and not _BY_WEIGHT.search(everything):
            which = "The sheet does not say that this is by weight."
        for field in fields:
            if text := _as_typed(field, quantity, "SG" if subject == "gravity" and not unit else unit):
                why = f"{which} {doubt or _doubt_of(quantity, text, statement)}".strip()
                yield Proposal(field, text, statement.page, statement.source, quantity.place, why)


def _doubt_of(quantity: Quantity, text: str, statement: Statement) -> str:
    if quantity.is_broken:
        return "The figure's digits are broken up. Read it from the picture."
    if "bulk" in statement.label.lower() and not text.endswith("lb/gal"):
        return "A powder's bulk density counts the air between its grains."
    if text.startswith("SG") and read_figure(text, "density_lb_gal") > _HEAVIEST_LIQUID:
        return "Few liquids are so heavy. If the sheet means lb/gal, type the figure without SG."
    return ""


def _in_the_labels_order(fields: list[str], label: str) -> list[str]:
    """For "Solids by weight / volume: 55 / 40". Empty unless the label names both, with a slash between."""
    first, second = (_WHOLE_GALLON, _LESS_WATER) if fields[0].startswith("voc") else (_BY_WEIGHT, _BY_VOLUME)
    one, other = first.search(label), second.search(label)
    if not (one and other and "/" in label[min(one.end(), other.end()) : max(one.start(), other.start())]):
        return []
    return fields if one.start() < other.start() else fields[::-1]


def _doubt(statement: Statement) -> str:
    source = statement.source
    is_supplied = re.search(r"(?i)supplied\b(?!\))|packaged|unmixed", source)
    if (
        _MIXED.search(source)
        or "used as intended" in source
        or re.search(r"(?i)\bapplied\b", source)
        or (surroundings.MIXED in statement.under and not is_supplied)
    ):
        return "This is for the mixed product, not for one of its parts."
    if re.search(r"(?i)\b(?:part|comp(?:onent|\.)?) [a-d]\b", statement.label):
        return "This is for one part of a kit. Tick it if that part is your product."
    if statement.subject == "voc" and re.search(r"\bCARB\b", source):
        return "California's rule for consumer products leaves out some solvents that count here."
    if statement.subject != "pressure":
        return ""
    degrees = [Decimal(n) if scale in "fF" else Decimal(n) * 9 / 5 + 32 for n, scale in _TEMPERATURE.findall(source)]
    if any(abs(each - 68) > 1 for each in degrees):
        return "This is not at 68 °F."
    return "This is of one solvent, and not of the whole product." if _OF_ONE_SOLVENT.search(source) else ""


def _passed_over(statement: Statement) -> str:
    words = " ".join([statement.label, *(quantity.words for quantity in statement.quantities)])
    if statement.subject == "volatiles":
        return "Volatiles include water and exempt solvents, so they are not VOC."
    if _THINNED.search(words):
        return "This is after thinning. Enter the product as supplied, and the thinner in a mix."
    bounded = any(quantity.bound for quantity in statement.quantities)
    if statement.subject == "voc" and (bounded or _CEILING.search(words)):
        return "A ceiling or a limit is not a content. Ask the maker for the figure."
    is_european = surroundings.EUROPEAN in statement.under or surroundings.EUROPE.search(statement.source)
    if statement.subject == "voc" and is_european and "EPA" not in statement.source:
        return "Europe defines VOC differently."
    return ""


def _fields(statement: Statement, quantity: Quantity, unit: str, everything: str) -> list[str]:
    """Two where the sheet leaves it open."""
    bases = _either(_BY_WEIGHT, _BY_VOLUME, ("wt", "vol"), statement.label, quantity)
    match statement.subject:
        case "density" | "gravity":
            if re.match(r"(?i)\W*(?:imp|uk\b|(?:lbs?|#)\W*(?:per|/) ?(?:ft|cu|in))", quantity.words):
                return []
            return ["density_lb_gal"] if unit in ("", "lb", "lb/gal", "g/L", "kg/L") and not quantity.bound else []
        case "voc" if unit in ("%", "g/kg"):
            is_said = re.match(r"(?i)\W*(?:by )?(?:wt|weight|w/w)\b", quantity.words)  # whatever its label says
            return ["voc_wt_pct"] if "wt" in bases or is_said else []
        case "voc" if unit in ("lb/gal", "g/L", "kg/L"):
            if _ANOTHER_THING["voc"].search(quantity.words):
                return []
            # "As packaged" means the whole gallon only where nothing else is said.
            label = re.sub(r"(?i)(?:as )?packaged", "", statement.label)
            said = _either(_WHOLE_GALLON, _LESS_WATER, ("actual", "regulatory"), label, quantity, everything)
            return [f"voc_{name}_lb_gal" for name in said]
        case "pressure":
            return ["vapor_pressure_mmhg"] if unit in ("mmHg", "kPa", "hPa") else []
    if unit != "%" and (unit or len(bases) > 1):
        return []
    wanted = {"solids": ("wt", "vol"), "monomer": ("wt",), "water": ("wt",), "exempt": ("vol",)}
    if statement.subject == "exempt" and len(bases) > 1:
        return []
    return [f"{statement.subject}_{basis}_pct" for basis in bases if basis in wanted.get(statement.subject, ())]


def _either(
    first: re.Pattern[str], second: re.Pattern[str], names: tuple[str, str], label: str, quantity: Quantity, *more: str
) -> list[str]:
    """The name that the nearest words point to alone, or both.

    Where the label has such a word, each stands before its number: "by weight 60%, by volume 45%".
    """
    leading = first.search(label) or second.search(label)
    for text in (quantity.before if leading else "", label, quantity.words, *more):
        said = [name for name, pattern in zip(names, (first, second), strict=True) if pattern.search(text)]
        if len(said) == 1:
            return said
        if said and re.search(r"(?i)(?:less|minus)\W+(?:water|exempt)", text) and not re.search(r"(?i)actual", text):
            return [names[1]]  # "Total VOC, less water"
    return list(names)


def _as_typed(field: str, quantity: Quantity, unit: str) -> str:
    """Blank if the figure cannot be one of that field."""
    figure = re.sub(r"(?<!\d)\.", "0.", quantity.figure)
    if unit not in ("g/L", "g/kg"):  # nothing else runs into thousands
        figure = figure.replace(",", ".")
    try:
        if field == "density_lb_gal" and unit in ("", "lb"):
            unit = "SG" if not unit and read_figure(figure, field) < 4 else "lb/gal"
            if read_figure(figure, field) > 40:  # lb/ft3, perhaps
                return ""
        if unit == "g/kg":
            figure, unit = f"{read_figure(figure, 'voc_lb_ton') / 10:f}", "%"
        if field.endswith("_pct"):
            text = f"{quantity.bound} {figure}%".strip()
        else:
            text = f"SG {figure}" if unit == "SG" else f"{quantity.bound} {figure} {unit}".strip()
        low, high = _LIKELY.get(field, (0, 10_000))
        return text if low <= read_figure(text, field) <= high else ""
    except Unreadable:
        return ""
