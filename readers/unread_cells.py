"""Columns that are not read, yet change what their rows mean. Passing one over would make a false record."""

import itertools
import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import partial

from readers import totals_and_notes
from readers.amounts import unit_named
from readers.cells import LEAVE_OUT, LeftOut, Setting
from readers.figures import unit_for
from readers.headings import IGNORED
from readers.layouts.layout import Layout
from readers.movements import NOT_USE, USE, movement_of
from readers.problems import Question, Unreadable, quoted
from readers.sensors import Quality, gives_quality, names_sensors
from readers.sheets import Sheet, shown_text
from rulebook.words import name_key

_MOST_REMEMBERED = 30_000
_LONGEST = 60
_WITHDRAWN = r"void(ed)?|cancell?ed|deleted|revers(ed|al)|duplicate"
_NO_USE = rf"{_WITHDRAWN}|(\w+ )?(receipt|received)|purchased?|example|return(ed)? to \w+"
# A column, and the words that belong in it.
_BELONGS = {
    "purpose": r"waste|return(ed)?|disposed|clean(ing|[- ]?up)?|purge",
    "passed": r"fail(ed)?",
    "basis": r"(by )?(weight|wt\.?|mass)",
}
_CLOCK = re.compile(r"[ap]\.?m\.?|(utc|gmt)? ?[+-]\d\d:\d\d|utc|gmt")


def watched(sheet: Sheet, layout: Layout, setting: Setting) -> dict[int, dict[str, None]]:
    """The type of transaction, and each column without a meaning, unless a person chose to leave it out."""
    found: dict[int, dict[str, None]] = {
        place: Movements(layout.label(place), setting) for place in layout.places.get("movement", ())
    }
    unanswered = (place for place in layout.open_places if place not in layout.answers)
    for place in unanswered:
        label = layout.label(place)
        if setting.headings.is_recording and gives_quality(label):
            layout.derived[place] = "It only says which readings are good, and the others are left out."
            found[place] = Qualities(Quality(label, partial(_column, sheet, place)))
        elif setting.headings.is_recording and names_sensors(label) and "parameter" not in layout.given:
            found[place] = Sensors(label, setting, _mixed_sensors(sheet, layout, place))
        else:
            found[place] = Watch(layout, place, setting)
    return found


def _column(sheet: Sheet, place: int) -> Iterator[str]:
    return (shown_text(cells[place]) for cells in sheet.rows() if place < len(cells))


def _mixed_sensors(sheet: Sheet, layout: Layout, place: int) -> list[str]:
    """The sensors that the column names, or none if each device and quantity has but one."""
    sensors: dict[tuple[object, ...], dict[str, None]] = defaultdict(dict)
    for cells in itertools.islice(sheet.rows(), layout.last_row, None):
        if max(place, *layout.read_as) < len(cells) and (text := shown_text(cells[place])):
            of = (cells[at] if name == "device" else bool(cells[at]) for at, name in layout.read_as.items())
            sensors[tuple(of)][text] = None
    return [name for names in sensors.values() if len(names) > 1 for name in names][:200]


class Qualities(dict[str, None]):
    def __init__(self, quality: Quality) -> None:
        self._quality = quality

    def __missing__(self, cell: str) -> None:
        if self._quality.is_bad(shown_text(cell)) or re.fullmatch(_WITHDRAWN, shown_text(cell).lower()):
            raise LeftOut("its quality is marked as bad")
        self[cell] = None


class Sensors(dict[str, None]):
    """Where one device's readings are of several sensors, a person has to choose one."""

    def __init__(self, label: str, setting: Setting, mixed: list[str]) -> None:
        self._mixed, self._label = mixed, label
        self._question = Question(f"unread:{label}", "Which sensor is to be read?", {name: name for name in mixed})
        self._chosen = setting.answers.get(self._question.key)

    def __missing__(self, cell: str) -> None:
        if (text := shown_text(cell)) in self._mixed and text != self._chosen:
            if self._chosen in self._mixed:
                raise LeftOut("it is of another sensor")
            raise Unreadable(f"the rows are of several sensors, by {quoted(self._label)}: keep one", self._question)
        self[cell] = None


class Movements(dict[str, None]):
    """Looking up a type of transaction gives None for use, and raises for any other."""

    def __init__(self, label: str, setting: Setting) -> None:
        self._label, self._answers = label, setting.answers

    def __missing__(self, cell: str) -> None:
        text = shown_text(cell)
        key = f"unread:{self._label}:{text.lower()}"
        answer = self._answers.get(key) or {USE: "read", NOT_USE: LEAVE_OUT}.get(movement_of(text))
        if answer == LEAVE_OUT:
            raise LeftOut(f"{quoted(text)} is not use")
        if text and not answer:
            options = {LEAVE_OUT: "Leave those rows out", "read": "They are use: read them"}
            question = Question(key, f"Are rows with {quoted(text)} under {quoted(self._label)} use?", options)
            raise Unreadable(f"{quoted(text)} may or may not be use: remove its rows, or call them 'issue'", question)
        self[cell] = None


class Watch(dict[str, None]):
    """Looking a cell up gives None, or raises Unreadable if it says something about its row."""

    def __init__(self, layout: Layout, place: int, setting: Setting) -> None:
        self._label, self._key, self._setting = layout.label(place), layout.key(place), setting
        self._doubt = layout.doubts_if_filled.get(place)
        self._given: Collection[str] = layout.given
        exact = {meaning.columns[0] for meaning in layout.meanings.values() if meaning.exact}
        self._without_unit = [
            name for at, name in layout.read_as.items() if not layout.units.get(at) and name not in exact
        ]
        self._heading_units = {"", *map(unit_named, layout.units.values())}
        headings = setting.headings
        self._no_record = re.compile(
            _NO_USE if headings.is_log else rf"{_WITHDRAWN}|bad|invalid" if headings.is_recording else _WITHDRAWN
        )
        self._is_flag = bool(self._no_record.fullmatch(self._label.lower().rstrip("?")))

    def __missing__(self, cell: str) -> None:
        if self._doubt and re.fullmatch(r"[-<\d.,]*[1-9][\d.,]* ?[a-z%]{0,7}", shown_text(cell)):
            raise Unreadable(self._doubt.cause, self._doubt.question)
        if len(cell) < _LONGEST and (text := shown_text(cell)) and not text.replace(".", "").isdigit():
            self._check_row(text)
            self._check_column(text)
        if len(self) < _MOST_REMEMBERED:
            self[cell] = None

    def _check_row(self, text: str) -> None:
        word = text.lower()
        is_total = self._setting.headings.is_log and totals_and_notes.is_only_total(text)
        if not (is_total or self._no_record.fullmatch(word) or (self._is_flag and word in ("y", "yes", "x", "true"))):
            return
        key = f"unread:{self._label}:{word}"
        if (answer := self._setting.answers.get(key)) == LEAVE_OUT:
            raise LeftOut("left out by choice")
        if not answer:
            options = {LEAVE_OUT: "Leave those rows out", "read": "They are records: read them"}
            question = Question(key, f"What about rows with {quoted(text)} under {quoted(self._label)}?", options)
            raise Unreadable(f"{quoted(text)} suggests that this row is no record: remove it, or this cell", question)

    def _check_column(self, text: str) -> None:
        columns, options = self._setting.headings.columns, {IGNORED: "Leave it out"}
        if name := self._column_for(text):
            advice = f"head this column '{name}'"
            options[name] = f"It holds: {columns[name].label or name}"
        elif self._changes_a_figure(text):
            advice = "write it in the cell or the heading that it belongs to"
        else:
            return
        question = Question(self._key, f"Does {quoted(self._label)} matter?", options)
        raise Unreadable(f"{quoted(text)} changes its row, but this column is not read: {advice}", question)

    def _column_for(self, text: str) -> str:
        headings, names = self._setting.headings, self._setting.names
        for name, words in _BELONGS.items():
            is_choice = name in headings.columns and (name != "basis" or headings.is_recipe)
            if is_choice and name not in self._given and re.fullmatch(words, text.lower()):
                return name
        if (
            headings.measured
            and "unit" not in self._given
            and len(text) > 1
            and unit_named(text) not in self._heading_units
        ):
            return "unit"
        if headings.is_recipe and "component" in self._given and name_key(text) in names.get("material", {}):
            return "component"
        for name in ("line", "lines", "device"):
            kind = headings.columns[name].refers_to if name in headings.columns else ""
            if name not in self._given and name_key(text) in names.get(kind, {}):
                return name
        return ""

    def _changes_a_figure(self, text: str) -> bool:
        """A unit other than the column's own, or a part of a time."""
        headings = self._setting.headings
        if headings.is_recipe:
            return bool(unit_named(text))
        if headings.has_times and _CLOCK.fullmatch(text.lower()):
            return True
        if len(text) == 1 and "shift" in self._label.lower():
            return False
        if "%" not in text and any(name.endswith("_pct") for name in self._without_unit) and unit_for("_lb_gal", text):
            return headings.is_chemical_list
        units = (unit_for(name, text) for name in self._without_unit if name.endswith(("_f", "_lb_gal")))
        return any(re.match(r"c|deg\w*c$|k?g", unit) for unit in units)
