"""Giving each column its place: by a person's answer first, by its heading second, and by what it holds last."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from contextlib import suppress

from readers import totals_and_notes
from readers.amounts import unit_named
from readers.chemical_names import hap_called
from readers.columns import Kind
from readers.dates import BARE_DAY, month_alone, read_date
from readers.figures import read_figure, unit_for
from readers.headings import BALANCE, IGNORED, Headings
from readers.keywords import read_keyword
from readers.layouts import across, chemical_columns, derived_amounts, leftovers, side_by_side
from readers.layouts.layout import Layout, Part, is_figure
from readers.meanings import CHEMICAL, Meaning
from readers.movements import is_movement
from readers.problems import Unreadable, dismissal, quoted
from readers.product_kinds import kind_of_type
from readers.sheets import Sheet, own_text
from rulebook.words import name_key

_UNIT_COLUMN = Meaning(("unit",), exact=True)
_ONE_WORD = {
    "amount": r"\b(qty|quantity|amount|amt|used|usage|applied|sprayed|gals?|gallons|qts?|quarts|lit(er|re)s)\b",
    "line": r"\b(booth|line|station)\b",
    "material": r"\b(product|material|coating|paint|resin|item)s?\b",
}
_Claims = dict[str, list[int]]


def arrange(layout: Layout, sheet: Sheet, headings: Headings, answers: Mapping[str, str]) -> None:
    """Runs every step on a heading that has been found."""
    layout.used_names = sheet.used_names
    for place in range(len(layout.headings)):
        if answer := answers.get(layout.key(place)) or IGNORED * (dismissal(layout.label(place)) in answers):
            layout.answers[place] = answer
    if not layout.is_record_set:
        _drop_misfits(layout, headings)
    if headings.is_log or headings.is_product_list:
        side_by_side.split(layout, headings)
    if headings.is_log and not layout.parts:
        across.unpivot(layout, headings)
    if headings.is_product_list:
        chemical_columns.find(layout, headings)
    _map(layout, headings)
    layout.taken = sheet.taken - layout.read_as.keys()
    if headings.is_log:
        _take_units_from_groups(layout, headings)
        derived_amounts.derive(layout)
        _drop_parts_of_whole_dates(layout)
        _add_further_amounts(layout, headings)
    leftovers.account(layout, headings)


def _drop_misfits(layout: Layout, headings: Headings) -> None:
    """“Use” over words is no amount, “Start” over times no weight, and “Area” over square feet no booth."""
    for place, meaning in list(layout.meanings.items()):
        name, texts = meaning.columns[0], layout.column(place)
        if name in (CHEMICAL, *BALANCE) or (name == "amount" and not any(map(is_figure, texts))):
            fits = layout.holds_figures(place) or (
                name == "amount" and not meaning.guessed and _is_the_only_amount(layout)
            )
        elif meaning.guessed and name in ("material", "line"):
            fits = layout.holds_words(place) or not texts or _share(texts, _is_known(headings, name)) > 0
        elif meaning.guessed and name == "date":
            fits = not texts or _share(texts, lambda text: re.search(r"\d", text)) > 0.5
        elif name == "month":
            fits = _share(texts, lambda text: bool(month_alone(text)) or text[:1].isdigit()) > 0 or not texts
        else:
            continue
        if not fits:
            del layout.meanings[place]
    for place in _claimants(layout, "date") if headings.is_log else ():
        if len(_claimants(layout, "date")) > 1 and not re.search(r"\d", "".join(layout.column(place))):
            del layout.meanings[place]  # “Day”, over the days of the week


def _is_the_only_amount(layout: Layout) -> bool:
    return len(_claimants(layout, "amount")) == 1 and not (layout.across or _claimants(layout, "opening"))


def _claimants(layout: Layout, name: str) -> list[int]:
    return [place for place, meaning in layout.meanings.items() if meaning.columns == (name,)]


def _map(layout: Layout, headings: Headings) -> None:
    claims: _Claims = defaultdict(list)
    of_parts = {"amount", *BALANCE, *(layout.given & {"date"})} if layout.parts else set()
    for place in layout.open_places:
        answer, meaning = layout.answers.get(place), layout.meanings.get(place)
        if answer in headings.columns:
            claims[answer].append(place)
            layout.units[place] = headings.unit_in(layout.headings[place], answer)
            if answer == CHEMICAL and not (meaning and meaning.chemical):
                name = re.sub(r"(?i)[ (]*(wt|weight|by|%|\))+[ .]*", " ", layout.label(place)).strip()
                layout.meanings[place] = Meaning((CHEMICAL,), "%", chemical=hap_called(name or layout.label(place)))
        elif answer is None and meaning and (name := _only_meaning(layout, place, meaning)) and name not in of_parts:
            claims[name].append(place)
            layout.units[place] = meaning.unit
    for name, places in claims.items():
        sure = [at for at in places if at in layout.answers] or [at for at in places if not layout.meanings[at].guessed]
        if name == "component":
            layout.places[name] = _in_order_of_ratio(layout, places, claims.get("parts", []))
        elif name in (CHEMICAL, "added", "removed") or _is_range(layout, places, name):
            layout.places[name] = places
        else:
            layout.places[name] = _one_of(layout, name, sure or places, headings)
    if not layout.is_record_set:
        _map_by_content(layout, headings)


def _only_meaning(layout: Layout, place: int, meaning: Meaning) -> str:
    """A heading that could mean several columns may be settled by its cells, or by the headings beside it."""
    if len(meaning.columns) == 1:
        return meaning.columns[0]
    texts = layout.column(place)
    if texts and all(text.endswith("%") for text in texts) and "voc_wt_pct" in meaning.columns:
        return "voc_wt_pct"
    if "solids_wt_pct" in meaning.columns and _completes_the_weights(layout, place):
        return "solids_wt_pct"
    said = {other.columns[0] for other in layout.meanings.values() if len(other.columns) == 1}
    if set(meaning.columns) - said == {"voc_actual_lb_gal"} and not layout.parts:
        return "voc_actual_lb_gal"  # beside “VOC less water”
    return ""


def _completes_the_weights(layout: Layout, place: int) -> bool:
    """Solids that make 100% with the VOC and water of every row are by weight."""
    places = [place, *_claimants(layout, "voc_wt_pct"), *_claimants(layout, "water_wt_pct")]
    rows = [cells for _, cells in layout.sample if max(places) < len(cells) and own_text(cells[place])]
    try:
        sums = [
            sum(read_figure(own_text(cells[at]).replace(",", ".") or "0", "wt_pct") for at in places) for cells in rows
        ]
    except Unreadable:
        return False
    return len(places) > 1 and bool(sums) and all(99 <= total <= 101 for total in sums)


def _is_range(layout: Layout, places: list[int], name: str) -> bool:
    """Columns such as Min and Max are read together, for the end that is worse for the plant."""
    ends = [at for at in places if at in layout.meanings and layout.meanings[at].is_end]
    ends += [at for at in places if at not in ends and name == "wt_pct" and "max" in layout.label(at).lower()]
    return len(places) > 1 and len(ends) >= len(places) - 1


def _in_order_of_ratio(layout: Layout, places: list[int], ratios: list[int]) -> list[int]:
    """“Ratio (base:hardener:reducer)” need not follow the order of the columns."""
    words = re.split(r" ?[:()] ?", layout.label(ratios[0]).lower()) if ratios else []
    labels = {place: layout.label(place).lower() for place in places}
    return sorted(places, key=lambda at: words.index(labels[at])) if set(labels.values()) <= set(words) else places


def _one_of(layout: Layout, name: str, places: list[int], headings: Headings) -> list[int]:
    """Of several headings for one column: the one that is surely meant, or else the first, and a doubt."""
    if len(places) == 1:
        return places
    column = headings.columns[name]
    exact = [place for place in places if place in layout.meanings and layout.meanings[place].exact]
    # In a purchasing system's export, “Amount” is money and “Quantity” stands beside the unit.
    if len(exact) == 1 and (name != headings.measured or layout.meanings.get(exact[0] + 1) == _UNIT_COLUMN):
        return exact
    if not exact and column.kind in (Kind.NAME, Kind.TEXT):
        is_known = _is_known(headings, column.refers_to)
        hits = {
            at: sum(is_known(text) or name_key(text) in layout.used_names for text in layout.column(at))
            for at in places
        }
        return [max(places, key=hits.__getitem__)]
    tests: dict[str, Callable[[int], object]] = {
        "unit": lambda place: any(map(unit_named, layout.column(place))),
        "date": lambda place: re.search(r"\d", "".join(layout.column(place))),
        "amount": lambda place: (
            not totals_and_notes.mentions_total(layout.label(place)) or not leftovers.is_multiple(layout, place, places)
        ),
        "density_lb_gal": lambda place: unit_for(name, layout.units[place]) != "sg",
    }
    if name in tests and len(fitting := [place for place in places if tests[name](place)]) == 1:
        return fitting
    others = " and ".join(quoted(layout.label(place)) for place in places)
    for place in places[1:]:
        options = {IGNORED: f"Leave it out, and use {quoted(layout.label(places[0]))}", name: "Use this one"}
        if name == "amount" and headings.is_log:
            options[leftovers.MORE] = "Count both"
        cause = f"{others} could each be the {name}: keep one, or rename the other"
        layout.doubt(place, cause, f"Which holds the {name}: {others}?", options)
    return places[:1]


def _share(texts: list[str], test: Callable[[str], object]) -> float:
    texts = [text for text in texts if not totals_and_notes.may_be_aside(text)]
    return sum(bool(test(text)) for text in texts) / len(texts) if texts else 0


def _is_known(headings: Headings, kind: str) -> Callable[[str], bool]:
    return lambda text: name_key(text) in headings.names.get(kind, {})


def _is_date(text: str) -> bool:
    with suppress(Unreadable):
        return not text.isdigit() and bool(read_date(text))
    return False


def _is_purpose(headings: Headings) -> Callable[[str], bool]:
    def test(text: str) -> bool:
        with suppress(Unreadable):
            return "purpose" in headings.columns and bool(read_keyword(text, headings.columns["purpose"].choices))
        return False

    return test


def _map_by_content(layout: Layout, headings: Headings) -> None:
    """A column under an unknown heading, or under none, is known by holding nothing but dates, booths or the like."""
    tests: dict[str, Callable[[str], object]] = {}
    if headings.is_log:
        tests = {"material": _is_known(headings, "material"), "line": _is_known(headings, "line")}
        tests |= {"date": _is_date, "month": month_alone} if "date" not in layout.found else {}
        tests |= {"movement": is_movement, "purpose": _is_purpose(headings)}
        tests |= {"unit": unit_named} if not any(layout.units.values()) else {}
    elif headings.is_product_list:
        tests = {"kind": lambda text: kind_of_type(text) or text.lower() == "solvent"}
        _kind_under_category(layout)
        _name_in_first_column(layout)
    for name, test in tests.items():
        fitting = [
            at for at in layout.open_places if at not in layout.answers and _share(layout.column(at), test) >= 0.8
        ]
        fitting = [
            at
            for at in fitting
            if not leftovers.is_remark(layout.label(at)) and (name == "date" or layout.holds_words(at))
        ]
        if fitting and name not in layout.given and (len(fitting) == 1 or name in ("material", "kind")):
            layout.places[name] = fitting[:1]
    if headings.is_log:
        _map_by_one_word(layout, headings)


def _map_by_one_word(layout: Layout, headings: Headings) -> None:
    """Where a log still lacks a column, the only heading that has a word for it is that column."""
    for name, pattern in _ONE_WORD.items():
        places = [at for at in layout.open_places if at not in layout.answers and at not in layout.meanings]
        places = [at for at in places if re.search(pattern, layout.label(at).lower()) and layout.column(at)]
        places = [at for at in places if layout.holds_figures(at) == (name == "amount")]
        places = [at for at in places if name != "amount" or leftovers.may_be_the_amount(layout.label(at))]
        if len(places) == 1 and name not in layout.given and not (name == "amount" and "opening" in layout.given):
            layout.places[name] = places
            words = re.findall(r"[a-z]{2,}", layout.label(places[0]).lower())
            layout.units[places[0]] = next(filter(unit_named, words), "") if name == "amount" else ""


def _kind_under_category(layout: Layout) -> None:
    """No rule has a category of thinners or cleaners, so a “Category” that lists those holds kinds."""
    for place in layout.places.get("category", ()) if "kind" not in layout.given else ():
        kinds = {kind_of_type(text) for text in layout.column(place) if not totals_and_notes.may_be_aside(text)}
        if "" not in kinds and kinds & {"thinner", "cleaner", "hardener"}:
            layout.places["kind"] = layout.places.pop("category")


def _name_in_first_column(layout: Layout) -> None:
    first = next((place for place in range(len(layout.headings)) if layout.column(place)), -1)
    is_free = first in layout.open_places and layout.holds_words(first) and _share(layout.column(first), _is_date) < 0.5
    if "material" not in layout.given and len(layout.places) > 1 and is_free:
        layout.places["material"] = [first]


def _take_units_from_groups(layout: Layout, headings: Headings) -> None:
    for place, name in layout.read_as.items():
        if (name == "amount" or name in BALANCE) and not layout.units.get(place) and "unit" not in layout.given:
            units = (headings.unit_in(text, "amount") for text in reversed(layout.stacks[place][:-1]))
            layout.units[place] = next((unit for unit in units if len(unit) > 1), "")


def _drop_parts_of_whole_dates(layout: Layout) -> None:
    days = [part.stated["date"] for part in layout.parts if "date" in part.stated]
    days += [text for place in layout.places.get("date", ()) for text in layout.column(place)]
    if days and not any(BARE_DAY.fullmatch(text) for text in days):
        for name in ("month", "year"):
            layout.derived |= dict.fromkeys(layout.places.pop(name, ()), "It is a part of the date.")


def _add_further_amounts(layout: Layout, headings: Headings) -> None:
    """Columns that a person has said to hold more of the row's product, or amounts of another."""
    further = {
        at: answer for at, answer in layout.answers.items() if answer not in headings.columns and answer != IGNORED
    }
    if further and not layout.parts:
        own = {name: layout.places.pop(name) for name in ("amount", *BALANCE) if name in layout.places}
        layout.parts += [Part(places=own, is_main=True)] * bool(own)
    main = next((layout.units.get(at, "") for part in layout.parts[:1] for at in part.places.get("amount", ())), "")
    for place, answer in further.items():
        layout.parts.append(Part({} if answer == leftovers.MORE else {"material": answer}, {"amount": [place]}))
        layout.units[place] = headings.unit_in(layout.headings[place], "amount") or main
        layout.is_mixed |= answer != leftovers.MORE and not layout.across
