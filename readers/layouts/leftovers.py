"""The columns that no step has read. Each only restates others, could change the record, or can be passed over."""

import re
from decimal import Decimal

from readers import totals_and_notes
from readers.amounts import unit_named
from readers.chemical_names import chemical_named
from readers.headings import IGNORED, Headings
from readers.layouts.derived_amounts import figure_at
from readers.layouts.layout import Doubt, Layout
from readers.meanings import CHEMICAL, UNSTORED
from readers.problems import Question, quoted
from rulebook.chemistry.units import VOLUME_UNITS
from rulebook.words import name_key

MORE = "(more)"  # the answer for a column that holds further use of the row's own product

_LEAVE_OUT = {IGNORED: "Leave out"}
_ADDITIVE = re.compile(r"thinner|reducer|solvent|catalyst|hardener|activator|purge|clean|waste|mekp|\bpart b\b")
_NO_AMOUNT = re.compile(
    r"voc|hap|lot|batch|(/|per) ?(gal|l\b|h|day|part|unit)|cost|price|\$|densit|solids|emi[st]|limit|\b(no|id|code)\b|#"
)
# Stock, sums and other views of the amount that is read.
_STOCK = re.compile(
    r"start|begin|\bend|open|clos|initial|final|before|after|hand|stock|invent|balance|remain|left|level|meter|total"
    r"|ytd|mtd|cumul|roll|running|month|year|avg|average|purchas|receiv|order|mixed|issued|\bnet\b|less|equiv|convert"
)
# What a shop notes beside its usage, and which says nothing of how much was used.
_BOOKKEEPING = re.compile(
    r"\b(temp(erature)?|humidity|rh|dew|visc\w*|zahn|mils?|dft|wft|thickness|hours?|hrs?|minutes|time|parts|pieces|pcs"
    r"|units|jobs?|sq|sqft|ft2|feet|area|cost|price|value|rate|lot|batch|serial|hull|no|number|id|code"
    r"|ref\w*|po|wo|week|wk"
    r"|year|pressure|psi|filters?|manometer|employee|badge|clock|initials|painter|operator|shift|page|row|seq\w*|entry"
    r"|ticket|doc\w*|account|acct|gl|coats|ratio|speed|weather|days?|reorder|shelf|flash|ph|bin|efficiency|te)\b|[$#°]"
)
_FURTHER = re.compile(
    r"(1st|2nd|3rd|first|second|third|day|night|swing|evening|[abc]) ?shift|shift ?[123abc]\b|\b(nights?|[ap]m|evening"
    r"|afternoon|morning|weekend|overtime|ot|extra|additional|add'?l|more|touch[- ]?ups?|rework|repairs?|2nd|second"
    r"|top[- ]?(up|off)|spill\w*|scrap\w*|(qty|quantity|amount|amt|used) ?#?\d|other|adjust\w*|adj|correction)\b"
)
_COUNT = re.compile(r"\b(cans|kits|pails|drums|containers|batches|cups|mixes|times|multiplier)\b")
_WENT_BACK = re.compile(r"return|unused|left ?over")
_WORKED_OUT = re.compile(r"\b(vocs?|v?haps?|emi(tted|ssions?)|tons|ytd|mtd|cumul\w+|rolling|running|average|avg)\b")
_PACK = re.compile(r"^((container|can|pack|package|pkg|unit|kit|drum|pail) ?)?(size)?( ?\(.*\))?$")
_NO_FIGURE = (
    r"^(?!.*(/|per) ?ton).*"
    r"(\b(limit|cost|price|emitted|emissions?|tons?)\b|\$|\blbs?\b(?! ?(/|per|voc|hap))|solid|applied)"
)
_LIKE_A_CHEMICAL = re.compile(r"\w(ene|[an]ol|none|ate|ide|ane|ine|hyde|ethers?|compounds?)\b")
# Words of a product's figure, and the columns of which one must be read for such a heading to add nothing.
_FIGURES = {
    r"\bvocs?\b": ("voc_wt_pct", "voc_actual_lb_gal", "voc_regulatory_lb_gal"),
    r"dens|gravity": ("density_lb_gal",),
    r"emission factor|(/|per) ?ton": ("emission_factor_lb_ton",),
    r"non-? ?monomer|other voc": ("non_monomer_wt_pct",),
    r"monomer": ("monomer_wt_pct", CHEMICAL),
    r"\bv?haps?\b": (),
}


_Matter = tuple[str, dict[str, str]]  # the cause with its cure, and what the column may be read as


def is_worked_out(heading: str) -> bool:
    return bool(_WORKED_OUT.search(heading.lower()))


def is_bookkeeping(heading: str) -> bool:
    """Whether each of a heading's words is of that sort, so that it is no product's name."""
    rest = _BOOKKEEPING.sub(" ", heading.lower())
    return rest != heading.lower() and not re.sub(
        r"\b(of|booth|painted|coated|run|worked|air|spray|ft|[fc])\b|\W", "", rest
    )


def may_be_the_amount(heading: str) -> bool:
    words = re.sub(r"total|month|mixed|issued", "", heading.lower())
    return not any(pattern.search(words) for pattern in (_NO_AMOUNT, _STOCK, _ADDITIVE, _WENT_BACK, _COUNT, _FURTHER))


def is_remark(heading: str) -> bool:
    return bool(re.search(r"(?i)\b(notes?|comments?|remarks?|desc\w*|recommended|printed|due|expir\w+)\b", heading))


def account(layout: Layout, headings: Headings) -> None:
    """Marks the open columns that are derived, and raises a doubt for each that could change a record."""
    doubted = {doubt.place for doubt in layout.doubts}
    for place in layout.open_places:
        if place in layout.answers or place in doubted:
            continue
        meaning, heading = layout.meanings.get(place), layout.label(place)
        if meaning and len(meaning.columns) > 1:
            options = {name: headings.columns[name].label or name for name in meaning.columns if name != UNSTORED}
            cause = f"{quoted(heading)} does not say enough: head it {' or '.join(options)}, if that is what it holds"
            layout.doubt(place, cause, f"What does {quoted(heading)} hold?", options | _LEAVE_OUT)
        elif headings.is_log and layout.headings[place] and (how := _how_derived(layout, place)):
            layout.derived[place] = how
        elif found := _why_it_matters(layout, place, headings, layout.column(place)):
            layout.doubts.append(_doubt(layout, place, found))
        elif not _has_figures(layout.column(place)) and (found := _why_it_matters(layout, place, headings, ["1.5"])):
            layout.doubts_if_filled[place] = _doubt(layout, place, found)


def _doubt(layout: Layout, place: int, matter: _Matter) -> Doubt:
    heading, (cause, options) = quoted(layout.label(place)), matter
    text = f"What does {heading} hold?" if options else f"Can {heading} be left out?"
    return Doubt(place, f"{heading} {cause}", Question(layout.key(place), text, _LEAVE_OUT | options))


def _how_derived(layout: Layout, place: int) -> str:
    words = " ".join(layout.stacks[place][-2:] if place in layout.across else [layout.label(place)]).lower()
    amounts = [at for at, name in layout.read_as.items() if name == "amount"]
    if not layout.holds_figures(place) or re.search(r"%|(/|per) ?(gal|l\b)|limit", words):
        return ""
    if re.search(r"\b(vocs?|v?haps?|emi(tted|ssions?))\b", words):
        return "It is worked out from the amounts and the products' figures, as VOC Ledger does itself."
    chemical = re.fullmatch(r"(.+?)[ ,(]+(lbs?|pounds|tons?)\.?\)?", words)
    if chemical and chemical_named(chemical[1]) and is_multiple(layout, place, amounts):
        return "It is worked out from the amounts and the products' chemicals, as VOC Ledger does itself."
    adds_up = len(amounts) > 1 and _is_sum(layout, place, amounts)
    if adds_up or _WORKED_OUT.search(words) or (layout.parts and totals_and_notes.mentions_total(words)):
        return "It is a total of amounts that are read."
    return ""


def _is_sum(layout: Layout, place: int, amounts: list[int]) -> bool:
    rows = [[figure_at(cells, at) or Decimal(0) for at in (place, *amounts)] for _, cells in layout.sample]
    return any(row[0] for row in rows) and all(abs(row[0] - sum(row[1:])) < Decimal("0.06") for row in rows if row[0])


def is_multiple(layout: Layout, place: int, amounts: list[int]) -> bool:
    """Whether the column is the row's amount times a figure that is the same for each row of a product."""
    amount = next((at for at in amounts if at != place), None)
    name = next((at for at, meaning in layout.meanings.items() if meaning.columns == ("material",)), None)
    if amount is None or name is None or len(amounts) > 2:
        return amount is not None
    factors: dict[str, Decimal] = {}
    for _, cells in layout.sample:
        figure, used = figure_at(cells, place), figure_at(cells, amount)
        if figure is not None and used and name < len(cells):
            expected = factors.setdefault(cells[name], figure / used) * used
            if abs(expected - figure) > max(Decimal("0.1"), figure / 20):
                return False
    return True


def _has_figures(texts: list[str]) -> bool:
    return any(re.match(r"[-<\d.,]*[1-9¼-¾]", text) for text in texts)


def _why_it_matters(layout: Layout, place: int, headings: Headings, texts: list[str]) -> _Matter | None:
    words = layout.label(place).lower()
    if headings.is_log and (matter := _second_material(layout, place, headings, texts)):
        return matter
    if not _has_figures(texts):
        return None
    if (headings.is_log or headings.is_recipe) and _ADDITIVE.search(words) and not _NO_AMOUNT.search(words):
        return "seems to hold a share of another material: make that a component of a mix", {}
    if headings.is_log:
        return _changes_the_amount(layout, place, headings, texts)
    if headings.is_product_list and layout.holds_figures(place):
        return _holds_a_figure(layout, place, headings)
    if headings.is_chemical_list and "%" in words and not re.search(r"vol|limit|minimis|thresh", words):
        return "may hold the chemical's share too: keep one column of shares", {"wt_pct": "The share by weight"}
    if headings.is_recording and re.search(r"\bcomb|chamber", words) and not re.search(r"\bs(et ?)?p|press|fan", words):
        return "seems to hold the combustion temperature: head it temp_f", {}
    return None


def _second_material(layout: Layout, place: int, headings: Headings, texts: list[str]) -> _Matter | None:
    """Thinner in a column of its own is what a plant's records most often lose, and losing it can turn a verdict."""
    words, known = layout.label(place).lower(), headings.names.get("material", {})
    is_additive = _ADDITIVE.search(words) and not _NO_AMOUNT.search(words) and "%" not in words
    if is_additive and layout.holds_words(place) and any(name_key(text) in known for text in texts):
        return "names a second material, and no column gives its amount: add one beside it", {}
    if name_key(words.partition("(")[0]) in known or is_additive:
        found = _has_figures(texts)
    else:
        in_volume = any(unit_named(word) in (*VOLUME_UNITS, "oz") for word in re.findall(r"[a-z]{2,}", words))
        is_other = any(pattern.search(words) for pattern in (_NO_AMOUNT, _STOCK, _PACK, _WENT_BACK, _FURTHER))
        found = "amount" in layout.given and in_volume and not is_other and _has_figures(texts)
    options = {MORE: "More of the row's own product"} | {name: name for name in sorted(set(known.values()))}
    options |= {"removed": headings.columns["removed"].label} if layout.has_balance else {}
    return (
        ("seems to hold amounts of a second material: give that material rows of its own", options) if found else None
    )


def _changes_the_amount(layout: Layout, place: int, headings: Headings, texts: list[str]) -> _Matter | None:
    words = layout.label(place).lower()
    amounts = [at for at, name in layout.read_as.items() if name == "amount"]
    less = {"removed": headings.columns["removed"].label}
    if _WENT_BACK.search(words):
        return "seems to hold material that went back: give that rows of its own as waste, or remove the column", less
    may_count = any(re.fullmatch(r"qty\.?|quantity", layout.label(at).lower()) for at in amounts)
    if may_count and _PACK.match(words) and ("size" in words or any(map(_is_a_size, texts))):
        return "may make the amount a count of containers: give the whole amount, and remove the column", {}
    if not layout.holds_figures(place) or _NO_AMOUNT.search(words.replace("#", "").replace("batches", "")):
        return None
    if _COUNT.search(words) and not any(re.search("(?i)total|used", layout.label(at)) for at in amounts):
        return "may multiply the amount: give the whole amount, and remove the column", {}
    is_known = _BOOKKEEPING.search(words) or _STOCK.search(words) or _PACK.match(words) or "%" in words
    if not amounts and layout.has_balance and (_FURTHER.search(words) or not is_known):
        return "may belong in opening + purchases - closing: work it into those columns", less | {"added": "Added"}
    beside = {at + 1 for at in (*amounts, *layout.places.get("unit", ()))}
    is_alike = (
        place in beside
        and not is_known
        and any("." in text for text in texts)
        and not (layout.column(place) and is_multiple(layout, place, amounts))
    )
    is_amount = layout.parts and place in layout.meanings and layout.meanings[place].columns == ("amount",)
    if (_FURTHER.search(words) and not _BOOKKEEPING.search(words.replace("shift", ""))) or is_alike or is_amount:
        return "seems to hold further amounts: give those rows of their own", {MORE: "More of the row's own product"}
    return None


def _holds_a_figure(layout: Layout, place: int, headings: Headings) -> _Matter | None:
    words, group = layout.label(place).lower(), " ".join(layout.stacks[place][:-1]).lower()
    if re.search(_NO_FIGURE, words):
        return None
    as_hap = {CHEMICAL: headings.columns[CHEMICAL].label}
    chemicals = layout.places.get(CHEMICAL, [])
    is_among = chemicals and (min(chemicals) < place < max(chemicals) or ("hap" in group and place - 1 in chemicals))
    is_share = "%" in words or "%" in group or place - 1 in chemicals
    if (is_among and not re.search(r"\d", words[:1])) or (is_share and _LIKE_A_CHEMICAL.search(words)):
        return "seems to hold a chemical that is not known by that name: add its CAS number to the heading", as_hap
    for pattern, names in _FIGURES.items():
        if re.search(pattern, words) and not layout.given.intersection(names) and place not in layout.across:
            options = {name: headings.columns[name].label for name in names} or as_hap
            return (
                f"seems to hold a figure of the product: head it {' or '.join(names[:3]) or 'with its unit'}",
                options,
            )
    return None


def _is_a_size(text: str) -> bool:
    found = re.match(r"[\d.]+[ -]?([a-z]+)", text.lower())
    return bool(found and len(found[1]) > 1 and unit_named(found[1]))
