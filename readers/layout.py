"""Finding a sheet's heading, and what each of its columns holds."""

import itertools
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from readers.amounts import unit_named
from readers.columns import Kind
from readers.dates import months_named, numbered_date
from readers.doubtful_headings import holds_additive, why_it_matters
from readers.figures import read_figure
from readers.headings import IGNORED, Headings, Meaning
from readers.problems import Question, Unreadable, quoted
from readers.sheets import column_letter, own_text, shown_text
from rulebook.words import name_key

Numbered = tuple[int, list[str]]
Names = Mapping[str, Mapping[str, str]]  # by kind, then by `name_key`: the name on record

ROWS_SEARCHED = 60
_DAY_HEADING = re.compile(r"(?:day )?(\d\d?)(?:st|nd|rd|th)?|\d{4}-\d\d-\d\d.*|(?:\w{3} )?\d\d?/\d\d?|4\d{4}|20\d{6}")
_UNIT_COLUMN = Meaning(("unit",), exact=True)
_WEEKDAY = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?|[mtwrfs]|mo|tu|we|th|fr|sa|su", re.IGNORECASE)


@dataclass
class Layout:
    """A heading and its reading. Positions count from 0, and rows from 1."""

    first_row: int
    last_row: int
    cells: list[list[str]]  # of the heading's own rows
    headings: list[str]
    meanings: dict[int, Meaning]
    days: list[int] = field(default_factory=list)  # in a grid, the positions that are each a day's amounts
    places: dict[str, list[int]] = field(default_factory=dict)  # by column name; only components have several
    units: dict[str, str] = field(default_factory=dict)
    additives: dict[int, str] = field(default_factory=dict)  # further amounts on a row, each with its material
    doubts: list[tuple[int, str, Question]] = field(default_factory=list)

    @property
    def found(self) -> set[str]:
        names = {name for meaning in self.meanings.values() for name in meaning.columns[:1]}
        return names | {"date", "amount"} if self.days else names

    @property
    def score(self) -> float:
        """A point for each column found: less where it is in doubt, and more where it comes with its unit."""
        distinct = {meaning.columns: meaning for meaning in self.meanings.values()}.values()
        return sum(1 + bool(m.unit) / 4 - (len(m.columns) > 1) / 2 for m in distinct) + 2 * bool(self.days)

    @property
    def unused(self) -> list[int]:
        used = {*itertools.chain(*self.places.values()), *self.days, *self.additives}
        return [place for place, heading in enumerate(self.headings) if heading and place not in used]

    def label(self, place: int) -> str:
        return " ".join(self.headings[place].split()) or column_letter(place)

    def key(self, place: int) -> str:
        """What a choice for this column is kept under. It holds for every sheet with that heading in that place."""
        return f"column:{place}:{self.label(place)}"


def find_layout(rows: Sequence[Numbered], headings: Headings, *, at: int = 0) -> Layout | None:
    """The first row that heads the table well enough, or the row numbered `at`."""
    needed = {name for name, column in headings.columns.items() if column.required and name != "unit"}
    if rows and not at:
        first = _layout_at(rows[:3], headings)
        is_title = len(first.cells) > 1 and _layout_at(rows[1:4], headings).score >= first.score
        if len(first.meanings) == len(first.headings) > 2 and needed <= first.found and not is_title:
            return first
    candidates = [
        _layout_at(rows[index : index + 3], headings)
        for index, (number, cells) in enumerate(rows)
        if (number == at if at else any(cells))
    ]
    if at or not candidates:
        return next(iter(candidates), None)
    best = max(candidate.score for candidate in candidates)
    most = max(len(candidate.found & needed) for candidate in candidates)
    good = [c for c in candidates if c.score and c.score >= best * 0.6 and len(c.found & needed) >= min(most, 3)]
    good = good or [candidate for candidate in candidates if candidate.score == best > 0]
    if not good:
        return None
    # A row of group names can pass for the top of a heading, but it adds nothing to the row below it.
    return max((c for c in good if c.first_row <= good[0].last_row), key=lambda c: (c.score, c.first_row))


def _layout_at(rows: Sequence[Numbered], headings: Headings) -> Layout:
    number, cells = rows[0]
    layout = _read_as_heading(number, [cells], [shown_text(cell) for cell in cells], headings)
    for number_below, below in rows[1:]:
        texts = [own_text(cell) for cell in below]
        joined = _joined(layout, texts, headings) if any(texts) and number_below == layout.last_row + 1 else None
        if joined is None:
            break
        taller = _read_as_heading(number, [*layout.cells, below], joined, headings)
        if not (taller.score > layout.score or all(_explains(layout, text, headings) for text in texts if text)):
            break
        layout = taller
    return layout


def _explains(layout: Layout, text: str, headings: Headings) -> bool:
    return headings.is_hint(text) or bool(layout.days and _WEEKDAY.fullmatch(text))


def _read_as_heading(number: int, cells: list[list[str]], texts: list[str], headings: Headings) -> Layout:
    last = [own_text(cell) for cell in cells[-1]]
    meanings = {
        place: meaning
        for place, text in enumerate(texts)
        # The rest of a cell that is merged across is no second column, unless a row below divides it.
        if text and (any(own_text(row[place]) for row in cells if place < len(row)))
        if (meaning := headings.meaning(text))
    }
    days = _days_across(texts) if headings.table == "usage" and any(last) else []
    if days:
        meanings = {place: m for place, m in meanings.items() if m.columns[0] not in ("date", "amount")}
    return Layout(number, number + len(cells) - 1, cells, texts, meanings, days if meanings else [])


def _joined(layout: Layout, below: list[str], headings: Headings) -> list[str] | None:
    """The heading with one more row, or None if that row holds data."""
    days = _days_across(below) if headings.table == "usage" else []
    joined, group = [], ""
    for place, (top, text) in enumerate(itertools.zip_longest(layout.headings, below, fillvalue="")):
        group = top or group
        if place in days or not text or place in layout.days:
            if place in layout.days and text and not _explains(layout, text, headings):
                return None
            joined.append(text if place in days else top)
        elif headings.meaning(f"{group} {text}") and (top or not headings.meaning(text) or "voc" in group.lower()):
            joined.append(f"{group} {text}")
        elif headings.is_hint(text) and (place in layout.meanings or not headings.meaning(text)):
            joined.append(f"{top} ({text.strip('()[]')})" if top else "")
        elif not any(map(str.isalpha, text)) or (place in layout.meanings and not headings.meaning(text)):
            return None
        else:
            joined.append(text if headings.meaning(text) else f"{top} {text}".strip())
    return joined


def _days_across(texts: list[str]) -> list[int]:
    found = {}
    for place, text in enumerate(texts):
        if day := _DAY_HEADING.fullmatch(text.lower()):
            found[place] = int(day[1] or 0)
        elif text[:1].isalnum() and len(text) < 20 and (numbered_date(text) or _names_a_day(text)):
            found[place] = 0
    numbers = [day for day in found.values() if day]
    if not numbers:
        return list(found) if len(found) >= 2 else []
    in_order = numbers == sorted(set(numbers)) and numbers[-1] <= 31
    return list(found) if in_order and len(numbers) == len(found) >= 3 else []


def _names_a_day(text: str) -> bool:
    """`3-Mar` and `Mar 3, 2025` do. `Mar 2025` does not, and nor does `Mar-25`, which is how Excel shows a month."""
    return bool(months_named(text) and re.fullmatch(r"\d\d?[- ]\w+([- ]\d+)?|[a-zA-Z. ]+ \d\d?(,? \d{4})?", text))


def assign(layout: Layout, headings: Headings, answers: Mapping[str, str], names: Names, data: list[Numbered]) -> None:
    """Gives each column its place, by the answers first and the headings second, and notes what stays in doubt."""
    claims: dict[str, list[int]] = defaultdict(list)
    units: dict[int, str] = {}
    for place, heading in enumerate(layout.headings):
        answer, meaning = answers.get(layout.key(place)), layout.meanings.get(place)
        if answer in headings.columns:
            claims[answer].append(place)
            units[place] = headings.unit_in(heading, answer)
        elif answer and answer != IGNORED:
            layout.additives[place] = answer
        elif answer is None and meaning and len(meaning.columns) == 1:
            claims[meaning.columns[0]].append(place)
            units[place] = meaning.unit
        elif answer is None and place not in layout.days:
            _doubt_heading(layout, place, headings, names, data)
    for name, places in claims.items():
        chosen = [place for place in places if layout.key(place) in answers] or places
        if name == "component":
            chosen = _in_order_of_ratio(layout, places, claims.get("parts", []))
        elif len(chosen) > 1:
            chosen = _one_of(layout, name, chosen, headings, names, data)
        layout.places[name] = chosen
        layout.units[name] = units[chosen[0]]


def _in_order_of_ratio(layout: Layout, places: list[int], ratios: list[int]) -> list[int]:
    """“Ratio (base:hardener:reducer)” need not follow the order of the columns."""
    words = re.split(r" ?[:()] ?", layout.label(ratios[0]).lower()) if ratios else []
    labels = {place: layout.label(place).lower() for place in places}
    return sorted(places, key=lambda at: words.index(labels[at])) if set(labels.values()) <= set(words) else places


def _column(data: list[Numbered], place: int) -> list[str]:
    return [text for _, cells in data if place < len(cells) and (text := own_text(cells[place]))]


def _doubt_heading(layout: Layout, place: int, headings: Headings, names: Names, data: list[Numbered]) -> None:
    heading, meaning, texts = layout.label(place), layout.meanings.get(place), _column(data, place)
    is_material = name_key(heading.partition("(")[0]) in names.get("material", {})
    amounts = [layout.label(at) for at, other in layout.meanings.items() if other.columns == ("amount",)]
    if meaning:
        if texts and all(text.endswith("%") for text in texts) and "voc_wt_pct" in meaning.columns:
            layout.places.setdefault("voc_wt_pct", [place])
            return
        if "solids_wt_pct" in meaning.columns and _completes_the_weights(layout, place, data):
            layout.places.setdefault("solids_wt_pct", [place])
            return
        options = {name: headings.columns[name].label or name for name in meaning.columns if name != IGNORED}
        cause = f"{quoted(heading)} does not say enough: head it {' or '.join(options)}, if that is what it holds"
        question = Question(layout.key(place), f"What does {quoted(heading)} hold?", options | {IGNORED: "Leave out"})
        layout.doubts.append((place, cause, question))
    elif headings.table == "usage" and holds_additive(heading, texts, amounts, is_material=is_material):
        cause = f"{quoted(heading)} seems to hold amounts of a second material: give that material rows of its own"
        options = {name: name for name in sorted(set(names.get("material", {}).values()))}
        text = f"Which material does {quoted(heading)} hold amounts of?"
        layout.doubts.append((place, cause, Question(layout.key(place), text, {IGNORED: "Leave out"} | options)))
    elif layout.headings[place] and (
        why := why_it_matters(headings.table, heading, texts, amounts) or _dates(layout, place, data)
    ):
        question = Question(layout.key(place), f"Can {quoted(heading)} be left out?", {IGNORED: "Leave out"})
        layout.doubts.append((place, f"{quoted(heading)} {why}", question))


def _dates(layout: Layout, place: int, data: list[Numbered]) -> str:
    """Bare days are completed from the titles, which a column of months would contradict."""
    dates = (at for at, meaning in layout.meanings.items() if meaning.columns == ("date",))
    has_bare_days = bool(layout.days) or any(re.fullmatch(r"\d\d?", text) for at in dates for text in _column(data, at))
    is_part = layout.label(place).lower() in ("month", "mo", "year", "yr") and _column(data, place)
    return "holds a part of the date: write whole dates in one column" if is_part and has_bare_days else ""


def _completes_the_weights(layout: Layout, place: int, data: list[Numbered]) -> bool:
    """Solids that make 100% with the VOC and water of every row are by weight."""
    weights = (("voc_wt_pct",), ("water_wt_pct",))
    places = [place, *(at for at, meaning in layout.meanings.items() if meaning.columns in weights)]
    rows = [cells for _, cells in data if max(places) < len(cells) and own_text(cells[place])]
    try:
        sums = [
            sum(read_figure(own_text(cells[at]).replace(",", ".") or "0", "wt_pct") for at in places) for cells in rows
        ]
    except Unreadable:
        return False
    return len(places) > 1 and bool(sums) and all(99 <= total <= 101 for total in sums)


def _one_of(
    layout: Layout, name: str, places: list[int], headings: Headings, names: Names, data: list[Numbered]
) -> list[int]:
    """Of several headings for one column: the one that is surely meant, or else the first, and a doubt."""
    column = headings.columns[name]
    if name == "wt_pct" and len(fitting := [p for p in places if "max" in layout.label(p).lower()]) == 1:
        return fitting
    exact = [place for place in places if place in layout.meanings and layout.meanings[place].exact]
    # In a purchasing system's export, “Amount” is money and “Quantity” stands beside the unit.
    if len(exact) == 1 and (name != headings.measured or layout.meanings.get(exact[0] + 1) == _UNIT_COLUMN):
        return exact
    if not exact and column.kind in (Kind.NAME, Kind.TEXT):
        known = names.get(column.refers_to, {})
        return [max(places, key=lambda place: sum(name_key(text) in known for text in _column(data, place)))]
    if name == "unit" and len(fitting := [p for p in places if any(map(unit_named, _column(data, p)))]) == 1:
        return fitting
    if name == "date" and len(fitting := [p for p in places if re.search(r"\d", "".join(_column(data, p)))]) == 1:
        return fitting
    others = " and ".join(quoted(layout.label(place)) for place in places)
    for place in places[1:]:
        options = {IGNORED: f"Leave it out, and use {quoted(layout.label(places[0]))}", name: "Use this one"}
        question = Question(layout.key(place), f"Which holds the {name}: {others}?", options)
        layout.doubts.append((place, f"{others} could each be the {name}: keep one, or rename the other", question))
    return places[:1]
