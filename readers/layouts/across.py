"""Unpivoting a log whose headings are days, months, products, booths or shifts, with amounts under each."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress

from readers import totals_and_notes
from readers.amounts import unit_named
from readers.dates import is_first_or_last, month_alone, months_named, numbered_date, read_date
from readers.heading_words import PLACE_IN_TEXT
from readers.headings import BALANCE, Headings
from readers.layouts.layout import Layout, Part, is_figure
from readers.layouts.leftovers import is_bookkeeping, is_worked_out
from readers.meanings import Meaning
from readers.numbers import tidy
from readers.problems import Unreadable
from rulebook.words import name_key

_DAY_HEADING = re.compile(r"(?:day )?(\d\d?)(?:st|nd|rd|th)?|\d{4}-\d\d-\d\d.*|(?:\w{3} )?\d\d?/\d\d?|4\d{4}|20\d{6}")
_SHIFT = re.compile(
    r"\b(?:(?:1st|2nd|3rd|first|second|third|day|night|swing|evening|morning|[abc])[ -]shift|shift "
    r"#?[123abc]|nights)\b",
    re.I,
)
_NUMBERED_LINE = re.compile(r"\b(?i:booth|line) ?#?(\d+|[A-Z])\b")
_ALL = re.compile(r"(?i)(all|combined)( (products|materials|coatings|paints))?( \(?gal\w*\)?)?")
_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")


def columns_across(texts: Sequence[str], meanings: Mapping[int, Meaning], headings: Headings) -> dict[int, str]:
    """The cells of a row that would make it such a heading, each with what it names."""
    said = {meaning.columns[0] for meaning in meanings.values()}
    if (months := _months(texts)) and (said or len(months) >= 3):
        return dict.fromkeys(months, "month")
    if said and (days := _days(texts)):
        return dict.fromkeys(days, "date")
    products = [place for place, text in enumerate(texts) if text and _product(text, headings)]
    names = [
        at
        for at in _places(meanings, "material")
        if at not in products and not _ALL.fullmatch("".join(texts[at : at + 1]))
    ]
    is_dated = said & {"date", "month"} and not names
    is_bare = len(products) > 1 and not any(is_figure(text) or _DAY_HEADING.fullmatch(text) for text in texts)
    return dict.fromkeys(products, "material") if is_dated or (is_bare and "material" not in said) else {}


def _places(meanings: Mapping[int, Meaning], name: str) -> list[int]:
    return [place for place, meaning in meanings.items() if meaning.columns == (name,)]


def _months(texts: Sequence[str]) -> list[int]:
    found, days = [], {}
    for place, text in enumerate(texts):
        if text and len(text) < 40 and _month(text)[0] and not totals_and_notes.mentions_total(text):
            found.append(place)
        elif text[:1].isdigit() and len(text) > 5:
            with suppress(Unreadable):
                days[place] = read_date(text)
    in_turn = len({(day.year, day.month) for day in days.values()}) == len(days) > 1
    if (
        in_turn
        and all(map(is_first_or_last, days.values()))
        and max(days.values()).toordinal() - min(days.values()).toordinal() > 26
    ):
        return sorted([*found, *days])
    return found if len(found) > 1 and not days else []


def _month(text: str) -> tuple[str, str]:
    """`Jan 2025 (gal)` as its month and the rest. `Mar 3` is a day, and `March Green` a color."""
    words = tidy(text).split()
    for size in (2, 1):
        for month, rest in ((words[:size], words[size:]), (words[-size:], words[:-size])):
            if month_alone(" ".join(month)) and not re.search(r"\d", "".join(rest)):
                is_day = re.fullmatch(r"[a-zA-Z.]+ ([01]\d|3[01])", " ".join(month))
                return ("", text) if is_day else (" ".join(month), " ".join(rest))
    return "", text


def _days(texts: Sequence[str]) -> list[int]:
    found = {}
    for place, text in enumerate(texts):
        if day := _DAY_HEADING.fullmatch(text.lower()):
            found[place] = int(day[1] or 0)
        elif text[:1].isalnum() and len(text) < 20 and (numbered_date(text) or _names_a_day(text)):
            found[place] = 0
    if any(text in ("0", "00") or re.fullmatch(r"\d+\.\d\d?", text) for text in texts):
        return []  # a row of figures
    numbers = [day for day in found.values() if day]
    if not numbers:
        return list(found) if len(found) >= 2 else []
    in_order = numbers == sorted(set(numbers)) and numbers[-1] <= 31
    return list(found) if in_order and len(numbers) == len(found) >= 3 else []


def _names_a_day(text: str) -> bool:
    """`3-Mar` and `Mar 3, 2025` do. `Mar 2025` does not, and nor does `Mar-25`, which is how Excel shows a month."""
    return bool(months_named(text) and re.fullmatch(r"\d\d?[- ]\w+([- ]\d+)?|[a-zA-Z. ]+ \d\d?(,? \d{4})?", text))


def _product(text: str, headings: Headings) -> tuple[str, str] | None:
    """`Gray Primer (gal)` as the name of a known product and the rest."""
    return _known(text, headings.names.get("material", {}), headings)


def _known(text: str, known: Mapping[str, str], headings: Headings) -> tuple[str, str] | None:
    words = tidy(text).split()
    for size in range(len(words), max(0, len(words) - 5), -1):
        for name, rest in ((words[:size], words[size:]), (words[-size:], words[:-size])):
            found = known.get(name_key(" ".join(name).strip(",:-")))
            if found and _role(" ".join(rest), headings):
                return found, " ".join(rest)
    return None


def _role(rest: str, headings: Headings) -> Meaning | None:
    """What a column holds, by what is left of its heading."""
    rest = rest.strip(" ,:-")
    if not rest or re.fullmatch(r"(?i)(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?|[mtwrfs]|mo|tu|we|th|fr|sa|su", rest):
        return Meaning(("amount",))
    meaning = headings.meaning(rest)
    return meaning if meaning and meaning.columns[0] in ("amount", "unit", *BALANCE) else None


def unpivot(layout: Layout, headings: Headings) -> None:
    """Gives the layout a part for each day, month, product, booth or shift that its headings name."""
    shared = {m.columns[0] for place, m in layout.meanings.items() if place not in layout.across}
    names_products = "material" not in shared and ("material" in layout.across.values() or _lists_products(layout))
    parts: dict[tuple[tuple[str, str], ...], Part] = defaultdict(Part)
    units: dict[int, str] = {}
    for place in layout.open_places:
        stated, rest = _stated(layout, place, headings, shared)
        if names_products and "material" not in stated and place not in layout.answers:
            stated, rest = _new_product(layout, place, stated, rest)
        role = _role(" ".join(rest), headings) or (
            _role(rest[-1], headings) if stated and _is_caption(rest[0]) else None
        )
        is_total = any(map(totals_and_notes.mentions_total, rest)) and place not in layout.across
        if (
            not stated
            or not role
            or is_total
            or place in layout.answers
            or (names_products and "material" not in stated)
        ):
            continue
        if role.columns != ("unit",) and layout.holds_words(place) and place not in layout.across:
            continue
        part = parts[tuple(stated.items())]
        if role.columns[0] in part.places:  # a second column of that name, which is a record of its own
            part = parts[(*stated.items(), ("place", str(place)))]
        part.stated, part.places[role.columns[0]] = stated, [place]
        units[place] = role.unit or next((u for text in rest if (u := headings.unit_in(text, "amount"))), "")
    if len(parts) > 1 or (parts and (layout.across or not shared & {"amount", "opening"})):
        layout.parts += parts.values()
        layout.units |= units


def _is_caption(text: str) -> bool:
    """A group's name that only says what lies under it, such as “Coatings” or “Gallons used by month”."""
    return not is_worked_out(text) and not re.search(
        r"(?i)purchas|receiv|bought|stock|invent|cost|\$|waste|order", text
    )


def _stated(layout: Layout, place: int, headings: Headings, shared: set[str]) -> tuple[dict[str, str], list[str]]:
    """What the texts over a column say of its records, and what is left of each."""
    stated: dict[str, str] = {}
    rests = []
    for text in layout.stacks[place]:
        rest = text
        if layout.across.get(place) in ("date", "month") and text == layout.headings[place] and not _month(text)[0]:
            stated[layout.across[place]], rest = text, ""
        elif "material" not in shared and (product := _product(text, headings)):
            stated["material"], rest = product
        elif not shared & {"date", "month"} and (month := _month(text))[0]:
            stated["month"], rest = month
        elif "line" not in shared and (line := _line(text, headings)):
            stated["line"], rest = line
        elif "shift" not in shared and (shift := _SHIFT.search(text)):
            stated["shift"], rest = shift[0], _SHIFT.sub("", text)
        elif layout.across.get(place) == "month" and len(years := _YEAR.findall(text)) == 1 and "FY" not in text:
            stated["year"], rest = years[0], _YEAR.sub("", text)
        rests.append(rest)
    if "date" in stated and "month" in stated:  # a month's name over its days
        stated["date"] = f"{stated['date']} {stated.pop('month')}" if stated["date"].isdigit() else stated["date"]
        stated.pop("month", None)
    return stated, rests or [""]


def _line(text: str, headings: Headings) -> tuple[str, str] | None:
    if known := _known(text, headings.names.get("line", {}), headings):
        return known
    numbered = _NUMBERED_LINE.search(text) or PLACE_IN_TEXT.fullmatch(text)
    if numbered and (headings.meaning(numbered[0]) or is_bookkeeping(text)):
        return None
    return (numbered[0], text.replace(numbered[0], "")) if numbered else None


def _lists_products(layout: Layout) -> bool:
    """Dates down the side, and figures under headings that mean nothing else, though none is a known product."""
    said = {meaning.columns[0] for meaning in layout.meanings.values()}
    figures = [
        at for at in layout.open_places if at not in layout.meanings and layout.column(at) and layout.headings[at]
    ]
    figures = [at for at in figures if layout.holds_figures(at) and _may_name_a_product(layout.label(at))]
    return bool(said & {"date", "month"}) and not said & {"amount", "opening"} and len(figures) > 1


def _may_name_a_product(text: str) -> bool:
    is_total = totals_and_notes.is_total(text) or totals_and_notes.is_calculation(text) or _ALL.fullmatch(text)
    return not (is_total or is_bookkeeping(text) or _SHIFT.search(text) or _NUMBERED_LINE.fullmatch(text))


def _new_product(
    layout: Layout, place: int, stated: dict[str, str], rests: list[str]
) -> tuple[dict[str, str], list[str]]:
    """Among products, a column of figures is one too, though its name is misspelled or not yet on the list."""
    text = tidy(layout.headings[place])
    if not text or place in layout.meanings or not layout.holds_figures(place) or not _may_name_a_product(text):
        return stated, rests
    found = re.fullmatch(r"(.+?)[ ,]+[(\[]?([a-zA-Z. ]+?)[)\]]?", text)
    name, unit = found.groups() if found and len(found[2]) > 1 and unit_named(found[2]) else (text, "")
    return stated | {"material": name}, [*(rest for rest in rests if rest not in layout.headings[place]), unit]
