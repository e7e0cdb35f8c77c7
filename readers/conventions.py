"""How a file writes its dates and decimals. A doubtful cell is settled by what the rest of its kind show."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property

from readers.columns import Kind
from readers.dates import DAY_FIRST, MONTH_FIRST, numbered_date
from readers.numbers import DECIMAL_MARK, decimal_mark_shown, reads_either_way
from readers.problems import Question, Unreadable, quoted
from readers.sheets import Stored

DATE_ORDER = Question(
    "date-order",
    "Which comes first in dates such as 03/04/2025?",
    {MONTH_FIRST: "The month: March 4", DAY_FIRST: "The day: 3 April"},
)

DAY_FIRST_HEADING = re.compile(r"\bdd?[-/.]mm?[-/.]yy", re.IGNORECASE)
_TIME = re.compile(r"[ T]\d\d?:.*|^\d\d?:[\d:.]+ ")

Survey = Callable[[tuple[Kind, ...]], Iterator[tuple[str, str]]]  # each column name and text of these kinds


class Conventions:
    """The file is surveyed only when the first doubtful cell comes up, so a plain file is read once."""

    def __init__(self, survey: Survey, answers: Mapping[str, str], *, semicolons: bool, workbook: bool = False) -> None:
        self.survey = survey
        self._answers = answers
        self._semicolons = semicolons  # a sign of a country where the comma is the decimal mark
        self._workbook = workbook
        self.headed_day_first = False  # a heading says dd/mm
        self.continuous = False  # a recorder runs for days on end, and seldom on one day of each month
        self.notes: dict[str, None] = {}
        self.orders_shown: set[str] = set()
        self.order_assumed = False

    def date_order(self, text: str, *, month: int | None = None) -> str:
        """`month` is the one that the sheet's titles name."""
        if not (found := numbered_date(text)):
            return MONTH_FIRST
        first, second, separator = found
        if first > 12 or second > 12:
            order = DAY_FIRST if first > 12 else MONTH_FIRST
            self.orders_shown.add(order)
            if len(self.orders_shown) > 1 and DATE_ORDER.key not in self._answers:
                raise self._mixed()
            if order == DAY_FIRST and DATE_ORDER.key not in self._answers and (cause := self._against_day_first):
                raise Unreadable(f"{quoted(text)} {cause}: write all dates as 2025-03-14", DATE_ORDER)
        elif first == second:
            return MONTH_FIRST
        else:
            order = self._answers.get(DATE_ORDER.key) or self._surveyed_order(text, separator, month)
        self.notes[f"Dates with the year last were read with the {order.replace('-', ' ')}."] = None
        return order

    def _surveyed_order(self, text: str, separator: str, month: int | None) -> str:
        if len(self._orders) > 1:
            raise self._mixed()
        if self._orders:
            return next(iter(self._orders))
        if self.headed_day_first or (separator == "." and self._semicolons):
            return DAY_FIRST
        runs_by_day = (month or self.continuous) and self._same_second_figure
        if separator == "." or (runs_by_day and month in (None, runs_by_day)):
            raise Unreadable(f"{quoted(text)} may have the day or the month first: write it as 2025-03-14", DATE_ORDER)
        self.order_assumed = True
        return MONTH_FIRST

    def _mixed(self) -> Unreadable:
        examples = " and ".join(f"{order.replace('-', ' ')} in {quoted(text)}" for order, text in self._orders.items())
        return Unreadable(f"the dates are in mixed orders, {examples}: write them all one way", DATE_ORDER)

    @cached_property
    def _dates(self) -> list[str]:
        """Each distinct date, without its time."""
        return list(dict.fromkeys(_TIME.sub("", text) for _, text in self.survey((Kind.DATE, Kind.TIME))))

    @cached_property
    def _same_second_figure(self) -> int:
        """The 4 of 1/4, 2/4 and 3/4, if all dates are so."""
        pairs = {found[:2] for text in self._dates if (found := numbered_date(text))}
        seconds = {second for _, second in pairs}
        return seconds.pop() if len(seconds) == 1 < len(pairs) else 0

    @cached_property
    def _against_day_first(self) -> str:
        short = [found.groups() for text in self._dates if (found := re.fullmatch(r"(\d\d)\D\d\d?\D(\d\d?)", text))]
        if len({last for _, last in short}) > max(2, len({first for first, _ in short})):
            return "may have the year first"
        stored = [found.groups() for text in self._dates if (found := re.fullmatch(r"\d{4}-(\d\d)-(\d\d)", text))]
        if self._workbook and all(int(day) <= 12 for _, day in stored) and any(a != b for a, b in stored):
            return "has the day first and stayed text, so the spreadsheet may have swapped the day and month of others"
        return ""

    @cached_property
    def _orders(self) -> dict[str, str]:
        """Each order that some date proves, with that date."""
        shown: dict[str, str] = {}
        for text in self._dates:
            if (found := numbered_date(text)) and min(found[:2]) <= 12 < max(found[:2]) <= 31:
                shown.setdefault(DAY_FIRST if found[0] > 12 else MONTH_FIRST, text)
        return shown

    def decimal_mark(self, text: str, *, small: bool = False) -> str:
        """`small` says that the figure cannot reach a thousand."""
        if isinstance(text, Stored) or not reads_either_way(text):
            return "."
        if small:
            return "," if "," in text else "."
        mark = self._answers.get(DECIMAL_MARK.key) or self._surveyed_mark(text)
        if "," in text or mark == ",":
            self.notes[f"1,200 was read as {'1.2, and 1.200 as 1200' if mark == ',' else '1200'}."] = None
        return mark

    def _surveyed_mark(self, text: str) -> str:
        if len(self._marks) == 1:
            return next(iter(self._marks))
        if self._marks or self._semicolons or ("," in text and DAY_FIRST in self._orders):
            cause = f"{quoted(text)} may be in thousands or have three decimals, and the file does not show which"
            raise Unreadable(f"{cause}: write it without a thousands mark, or with a fourth decimal", DECIMAL_MARK)
        return "."

    @cached_property
    def _marks(self) -> set[str]:
        texts = (text for _, text in self.survey((Kind.NUMBER, Kind.PERCENT)) if not isinstance(text, Stored))
        return {decimal_mark_shown(text) for text in texts if re.match(r"\W*\d", text)} - {""}
