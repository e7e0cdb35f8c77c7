"""Reading one column's cells. Each distinct text is read once, which is most of why large logs are quick."""

import datetime as dt
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from readers import totals_and_notes
from readers.amounts import NOT_POSITIVE, period_of, read_unit, split_unit, unit_named
from readers.clocks import clock_named, zone_of
from readers.columns import Column, Kind
from readers.conventions import Conventions
from readers.dates import (
    SHOWN_AS_MONTH,
    WholeMonth,
    check_weekday,
    counted_from_1904,
    read_moment,
    read_month,
)
from readers.figures import has_unit, read_figure
from readers.headings import BALANCE, Headings, Names
from readers.keywords import closest, read_keyword, read_yes_no
from readers.marks import DEAD, is_dead_cell
from readers.numbers import read_number, tidy
from readers.problems import Question, Unreadable, quoted
from readers.product_kinds import kind_of_type
from readers.sheets import FROM_ABOVE, FROM_LEFT, NO_RESULT, STRUCK, shown_text
from readers.titles import Titles
from rulebook.words import keyword_key, name_key

LEAVE_OUT = "(leave out)"  # the answer that skips each row with the cell in question
NEW = "(new)"  # the answer that a name is no misspelling, and is to be added
SIGNS = Question(
    "signs",
    "Some amounts are negative and some are not. Which are use?",
    {"negative": "The negative ones: leave the others out", "positive": "The positive ones: leave the others out"},
)
BARE_END = Question(
    "bare-end",
    "Some periods end on a date with no time. When do they end?",
    {"end": "At the end of that day", "start": "As that day starts"},
)
OFFSET_DAY = Question(
    "offset-day",
    "Some times carry a UTC offset and fall on another day at this facility. Which day counts?",
    {"local": "The day at this facility", "written": "The day as written"},
)

NOTHING_USED = "nothing was used"
_MOST_REMEMBERED = 30_000
_ERROR = re.compile(r"#(N/A|NULL!|DIV/0!|VALUE!|REF!|NAME\??|NUM!|SPILL!|CALC!|ERROR!|FORMULA!|#+)|Err:\d+")
NOTHING = {"-", "--", "---", "–", "—", "n/a", "n.a.", "na", "none", "null", "unknown", "nd", "tbd", "?"}
_MEASURES = {"totalvoc": "voc", "totalhap": "hap", "combinedhap": "hap", "individualhap": "single-hap"}
_NO_DEVICE = {"no", "no control", "no controls", "uncontrolled"}
_INVISIBLE = str.maketrans({"\xa0": " ", "\u202f": " ", "\u200b": "", "\ufeff": "", "\x00": "", "\x1a": ""})
_FORMULA_SAFE = re.compile(r"""'([-=+@\t\r'].*|\d+)|="(.*)\"""", re.DOTALL)
_GRAMS = re.compile(r"(?<!k)g ?/ ?l|gm|gram|m[3³]", re.IGNORECASE)
_FREE_TEXT = ("note", "job", "entered_by")


class Blank(Unreadable):
    """A required cell holds nothing."""


class LeftOut(Unreadable):
    """The row is skipped, for the reason given."""


class Bare(Decimal):
    """A figure with no sign of its unit, which may not be in the column's own. See `plausible`."""


@dataclass
class Setting:
    """What the cells of one sheet are read against."""

    headings: Headings
    conventions: Conventions
    titles: Titles
    answers: Mapping[str, str]
    names: Names
    zone: dt.tzinfo | None
    creates: Collection[str] = ()  # the kinds of name that need not be known
    counts_from_1904: bool = False


class Cells(dict[str, Any]):
    """Maps a cell's text to its value, or to None for a blank. Looking one up can raise Unreadable."""

    def __init__(self, column: Column, setting: Setting, *, unit: str = "", heading: str = "") -> None:
        self.column, self.setting, self.unit, self.heading = column, setting, unit, heading
        self.is_negative = False  # a stock system shows what is used as what leaves the stock
        self._is_measured = column.name == setting.headings.measured or column.name in BALANCE
        self._is_unit = column.name == "unit" and bool(setting.headings.measured)
        self._is_sensor = setting.headings.is_recording and column.kind == Kind.NUMBER
        self._halves: dict[str, Any] | None = {} if column.kind == Kind.TIME else None
        self._refusals: dict[str, Unreadable] = {}
        if column.name.endswith("_f") and not unit:
            self.unit = setting.titles.degrees
        clock = (clock_named(heading) or setting.titles.clock) if column.kind == Kind.TIME else ""
        self._zone = zone_of(clock)

    def __missing__(self, cell: str) -> Any:
        if self._halves is not None:
            return self._time_by_halves(cell, self._halves)
        value = self.read(cell)
        is_label = self.column.kind in (Kind.NAME, Kind.TEXT) and self.column.required
        if (is_label and self._may_be_no_record(cell)) or type(value) is WholeMonth:
            raise Unreadable("its row needs a closer look")
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        self[cell] = value
        return value

    def _time_by_halves(self, cell: str, halves: dict[str, Any]) -> Any:
        """A recorder's times never repeat, but their dates and times of day do."""
        day, _, clock = cell.partition("T" if cell[10:11] == "T" else " ")
        if (date := halves.get(day)) and (time := halves.get(f" {clock}")):
            return dt.datetime.combine(date, time)
        value = self.read(cell)
        if value and ":" in clock[:3] and clock[:2] != "24" and self._key(cell) not in self.setting.answers:
            halves[day], halves[f" {clock}"] = value.date(), value.timetz()
        return value

    def _may_be_no_record(self, cell: str) -> bool:
        text = shown_text(cell)
        return not self.is_known(text) and (text == self.heading or totals_and_notes.may_be_aside(text))

    def is_known(self, text: str) -> bool:
        return name_key(text) in self.setting.names.get(self.column.refers_to, {})

    def read(self, cell: str) -> Any:
        if cell in self:
            return self[cell]
        if cell in self._refusals:
            raise self._refusals[cell].with_traceback(None)
        try:
            return self._read(cell)
        except Unreadable as refusal:
            if refusal.question is None and not isinstance(refusal, LeftOut | Blank):
                text = f"What should {quoted(shown_text(cell))} under {quoted(self.heading)} be read as?"
                refusal.question = Question(self._key(cell), text, {LEAVE_OUT: "Leave those rows out"}, typed=True)
            if len(self._refusals) < 1000 and self.column.refers_to:  # the search for a near name is slow
                self._refusals[cell] = refusal
            raise

    def _key(self, cell: str) -> str:
        return f"cell:{self.column.name}:{shown_text(cell)[:200]}"

    def _read(self, cell: str) -> Any:
        column = self.column
        text = _typed_text(cell)
        if answer := self.setting.answers and self.setting.answers.get(self._key(cell)):
            if answer == LEAVE_OUT:
                raise LeftOut("left out by choice")
            text = answer
        elif cell.startswith(FROM_ABOVE) and text and column.name in ("amount", "parts", "area_sq_ft"):
            raise Unreadable(f"{quoted(text)} is merged across rows, and would count twice: give each row its own")
        if self._is_sensor and is_dead_cell(text, column.name):
            return DEAD
        if _ERROR.fullmatch(text) and column.name not in _FREE_TEXT:
            if text == NO_RESULT:
                raise Unreadable("its formula was saved without a result: open the workbook and save it again")
            raise Unreadable(f"the cell holds the spreadsheet error {text}: mend its formula")
        is_nothing = text.lower() in NOTHING or (column.name == "device" and text.lower() in _NO_DEVICE)
        if not text or (is_nothing and self._can_be_nothing(text)):
            if column.required and not self._is_unit:
                raise Blank(f"{quoted(text)} is no value, and one is required" if text else "it is blank, and required")
            return None
        if self.setting.counts_from_1904 and column.kind in (Kind.DATE, Kind.TIME):
            text = counted_from_1904(text)
        return getattr(self, f"_{column.kind.name.lower()}")(text)

    def _can_be_nothing(self, text: str) -> bool:
        if self.column.kind == Kind.NAME:
            return bool(self.column.refers_to or self.column.name == "device") and not self.is_known(text)
        return self.column.kind != Kind.TEXT and text.lower() not in self.column.choices

    def _text(self, text: str) -> str:
        return _MEASURES.get(keyword_key(text).removesuffix("s"), text) if self.column.name == "measure" else text

    def _name(self, text: str) -> str:
        if self.column.name in ("lines", "materials"):
            return "; ".join(map(self._known, self._several(text)))
        return self._known(re.sub(r"\s*[\r\n\t]\s*", " ", text))

    def _several(self, text: str) -> list[str]:
        if not self.is_known(text) and re.fullmatch(r"all( lines)?|(facility|plant)([- ]?wide)?", text.lower()):
            return []
        listed = [name.strip() for name in re.split(r",|&| and ", text)]
        is_list = not self.is_known(text) and all(map(self.is_known, listed))
        return listed if is_list else [name.strip() for name in text.split(";") if name.strip()]

    def _known(self, text: str) -> str:
        kind = self.column.refers_to
        known = self.setting.names.get(kind)
        if known is None:
            return text
        if name := known.get(name_key(text)) or known.get(name_key(tidy(text))):
            return name
        key = f"name:{kind}:{name_key(text)}"
        if answer := self.setting.answers.get(key):
            if answer == LEAVE_OUT:
                raise LeftOut("left out by choice")
            if name := known.get(name_key(answer)):
                return name
        if kind in self.setting.creates:
            return text if answer in (None, NEW) else answer
        # A spreadsheet drops a product number's leading zeros, but 417 and 00417 can be two products.
        near = [name for name in known.values() if name.lstrip("0") == text.lstrip("0")]
        near += closest(text, dict.fromkeys(known.values()))
        options = {name: name for name in near} | {LEAVE_OUT: "Leave those rows out"}
        hint = f"the closest is {quoted(near[0])}" if near else f"add the {kind} first"
        question = Question(key, f"Which {kind} is {quoted(text)}?", options, typed=True)
        raise Unreadable(f"there is no such {kind} as {quoted(text)}; {hint}", question)

    def _keyword(self, text: str) -> str:
        if self._is_unit:
            text = period_of(text)[0] if "window" in self.setting.headings.columns else text
            return unit_named(tidy(text)) or read_unit(text)
        try:
            return read_keyword(tidy(text), self.column.choices)
        except Unreadable as fault:
            if self.column.name == "kind" and (kind := kind_of_type(text)) in self.column.choices:
                return kind
            options = {**self.column.choices, LEAVE_OUT: "Leave those rows out"}
            asked = f"What should {quoted(text)} under {quoted(self.heading)} be read as?"
            raise Unreadable(str(fault), Question(self._key(text), asked, options)) from None

    def _yes_no(self, text: str) -> bool:
        return read_yes_no(text)

    def _number(self, text: str) -> Decimal | tuple[Decimal, str]:
        """The figure that the `unit` column measures comes with the unit in its cell, if there is one."""
        name = self.column.name
        if text.endswith(STRUCK):
            raise Unreadable(
                f"{quoted(text.removesuffix(STRUCK))} is struck out: remove its row, or the line through it"
            )
        if "\n" in text and re.search(r"\d\s*\n\s*\d", text):
            raise Unreadable(f"{quoted(text)} is on two lines, and may be two figures: give one")
        small = self.column.kind == Kind.PERCENT or (name.endswith("_lb_gal") and not _GRAMS.search(self.unit + text))
        mark = self.setting.conventions.decimal_mark(text, small=small)
        if not self._is_measured:
            # A lighter exempt compound takes up more of the gallon.
            is_compound = name == "density_lb_gal" and "cas" in self.setting.headings.columns
            value = read_figure(text, name, unit=self.unit, decimal_mark=mark, worse="low" if is_compound else "")
            in_doubt = 0 < value <= 1 if self.column.kind == Kind.PERCENT else name == "density_lb_gal"
            return Bare(value) if in_doubt and not has_unit(text, name) and self.unit in ("", "%") else value
        figure, unit = (text, "") if text[-1].isdigit() else split_unit(text)
        value = read_number(figure, decimal_mark=mark)
        if name not in BALANCE and self.setting.headings.is_log:
            value = self._used(text, value)
        elif value < 0 and name not in BALANCE and getattr(self.column, "low", 0) is not None:
            raise Unreadable(f"{quoted(text)} is negative; {NOT_POSITIVE}")
        return (value, unit_named(unit) or read_unit(unit)) if unit else value

    def _used(self, text: str, value: Decimal) -> Decimal:
        if not value:
            raise LeftOut(NOTHING_USED)
        if (value < 0) == self.is_negative:
            return abs(value)
        if SIGNS.key in self.setting.answers:
            raise LeftOut("left out by choice, for its sign")
        if self.is_negative:
            raise Unreadable(f"{quoted(text)} is positive, where use is negative: remove a row that is no use", SIGNS)
        raise Unreadable(f"{quoted(text)} is negative; {NOT_POSITIVE}", SIGNS)

    _percent = _number

    def _date(self, text: str) -> dt.date:
        setting = self.setting
        order = setting.conventions.date_order(text, month=setting.titles.month)
        if self.column.name == "month":
            return read_month(text, order=order)
        try:
            day, clock = read_moment(text, order=order)
        except Unreadable:
            if setting.headings.is_log and (month := setting.titles.whole_month(text)):
                return month
            if completed := self.column.name == "date" and setting.titles.whole_date(text):
                return completed
            raise
        check_weekday(text, day)
        if setting.headings.is_log and text.endswith(SHOWN_AS_MONTH):
            return WholeMonth.on(day)
        if clock and clock.tzinfo and setting.zone:
            local = dt.datetime.combine(day, clock).astimezone(setting.zone).date()
            if local != day and OFFSET_DAY.key not in setting.answers:
                raise Unreadable(f"{quoted(text)} is on {local} at this facility: write the day alone", OFFSET_DAY)
            return local if setting.answers.get(OFFSET_DAY.key) == "local" else day
        return day

    def _time(self, text: str) -> dt.datetime:
        day, clock = read_moment(text, order=self.setting.conventions.date_order(text))
        if clock is None and self.column.name == "end":
            if not (answer := self.setting.answers.get(BARE_END.key)):
                raise Unreadable(f"{quoted(text)} has no time, so that day may be in or out: add one", BARE_END)
            day += dt.timedelta(days=answer == "end")
        time = dt.datetime.combine(day, clock or dt.time())
        return time if time.tzinfo else time.replace(tzinfo=self._zone)


def _typed_text(cell: str) -> str:
    """A cell without what spreadsheets and exports wrap around its text. A plain cell is returned as it is."""
    if cell.startswith(FROM_LEFT):
        return ""
    text = shown_text(cell.translate(_INVISIBLE))
    if wrapped := _FORMULA_SAFE.fullmatch(text):
        return (wrapped[1] or wrapped[2]).strip()
    return cell if text == cell else text
