"""Dates and times: ISO, US, day-first, written out, YYYYMMDD and Excel's day counts."""

import calendar
import datetime as dt
import re
from decimal import Decimal

from readers.numbers import tidy
from readers.problems import Unreadable, quoted

MONTH_FIRST = "month-first"
DAY_FIRST = "day-first"

SHOWN_AS_MONTH = " (month)"  # after a workbook's date whose format shows no day
BARE_DAY = re.compile(r"(?:day )?(\d\d?)(?:st|nd|rd|th)?", re.IGNORECASE)

_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:size]: n for n, name in enumerate(_NAMES.split(), 1) for size in (3, 9)} | {"sept": 9}
_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
ZONES = {"z": 0, "utc": 0, "gmt": 0, "est": -5, "edt": -4, "cst": -6, "cdt": -5}
ZONES |= {"mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
_CLOCK = (
    r"(?P<hour>\d{1,2})(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+|:\d{3})?)?|(?= ?[ap]\.?m))"
    r" ?(?:(?P<half>[ap])\.?m?\.?)?"
    rf" ?(?P<zone>{'|'.join(ZONES)})? ?(?P<offset>[+-]\d\d(?::?\d\d)?)?"
)
_TIME_OF_DAY = re.compile(_CLOCK)
_WITH_TIME = re.compile(rf"(?P<day>.+?)(?:,? at |,? |(?<=\d)t){_CLOCK}")
_TIME_FIRST = re.compile(r"(?P<clock>\d\d?:\d\d[\d:.]*(?: ?[ap]\.?m\.?)?),? (?P<date>\w+[-/. ]\w+[-/., ]+\d+)")
_YEAR_AFTER_TIME = re.compile(r"(?P<date>[a-z]+ \d\d?) (?P<clock>\d\d?:.*) (?P<year>\d{4})")  # as Java and C print it
_COMPACT_TIME = re.compile(r"(\d{8})[t ]?(\d\d)(\d\d)(\d\d)?(z|[+-]\d{4})?")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? |,? \(?(mon|tue|wed|thu|fri|sat|sun)[a-z]*\)?$")
_YEAR_FIRST = re.compile(r"(\d{4})[-/. ]?(\d\d)[-/. ]?(\d\d)(?:\.0)?|(\d{4})[-/.](\d\d?)[-/.](\d\d?)")
_YEAR_LAST = re.compile(r"(\d\d?) ?([-/.]) ?(\d\d?) ?\2 ?(\d{4}|\d\d)")
_DAY_COUNT = re.compile(r"[2-6]\d{4}([.,]\d+)?")
UNIX_TIME = re.compile(r"(1\d{9})(\d{3}|\.\d+)?")  # seconds or milliseconds, from 2001 to 2033
_EXCEL_EPOCH = dt.datetime(1899, 12, 30)
_MONTH_IN_TEXT = re.compile(rf"(?<![a-z])({'|'.join(_MONTHS)})(?![a-z])(?:[-.,_' ]*(\d{{4}}|\d\d)(?!\d))?")
_NUMBERED_MONTH = re.compile(r"(?<![\d/.-])(?:(20\d\d)[-/._ ](\d\d?)|(\d\d?)[-/._](20\d\d))(?![\d/-])")


class WholeMonth(dt.date):
    """A day that stands for all of its month."""

    @classmethod
    def on(cls, day: dt.date) -> "WholeMonth":
        return cls(day.year, day.month, day.day)

    @classmethod
    def of(cls, year: int, month: int) -> "WholeMonth":
        return cls(year, month, calendar.monthrange(year, month)[1])


def is_first_or_last(day: dt.date) -> bool:
    return day.day in (1, WholeMonth.of(day.year, day.month).day)


def month_alone(text: str) -> tuple[int | None, int] | None:
    """The year, if there is one, and the month of text that is nothing else: `Jan`, `Jan-25`, `2025-01`, `1/2025`."""
    written = tidy(text).lower()
    if found := _MONTH_IN_TEXT.fullmatch(written.rstrip(".")):
        return _year(found[2]) if found[2] else None, _MONTHS[found[1]]
    if found := re.fullmatch(r"(\d{4}|\d\d(?=-))[-/ ]([a-z]+)", written):  # as a CSV holds Excel's Jan-25 at times
        is_year = len(found[1]) == 4 and found[2] in _MONTHS
        return (int(found[1]), _MONTHS[found[2]]) if is_year else None
    if _NUMBERED_MONTH.fullmatch(written) or written.endswith(SHOWN_AS_MONTH):
        return next(iter(months_named(text)), None)
    return None


def counted_from_1904(text: str) -> str:
    """A day count of a workbook that starts in 1904, as the count from 1900 that `read_moment` takes."""
    return str(Decimal(text) + 1462) if re.fullmatch(r"[2-6]\d{4}(\.\d+)?", text) else text


def read_date(text: str, *, order: str = MONTH_FIRST) -> dt.date:
    """The day as written; a time after it is dropped. `order` settles dates such as 03/04/2025."""
    return read_moment(text, order=order)[0]


def read_time(text: str, *, order: str = MONTH_FIRST) -> dt.datetime:
    """Naive unless the text carries an offset. A date alone is its midnight, as spreadsheets save that."""
    day, clock = read_moment(text, order=order)
    return dt.datetime.combine(day, clock or dt.time())


def read_moment(text: str, *, order: str = MONTH_FIRST) -> tuple[dt.date, dt.time | None]:
    """The day, and the time of day if one is written."""
    written = _WEEKDAY.sub("", tidy(text).lower()).removesuffix(SHOWN_AS_MONTH)
    if found := _TIME_FIRST.fullmatch(written):
        written = f"{found['date']} {found['clock']}"
    elif found := _YEAR_AFTER_TIME.fullmatch(written):
        written = f"{found['date']} {found['year']} {found['clock']}"
    elif found := _COMPACT_TIME.fullmatch(written):
        written = f"{found[1]} {found[2]}:{found[3]}:{found[4] or '00'}{found[5] or ''}"
    try:
        if found := UNIX_TIME.fullmatch(written):
            moment = dt.datetime.fromtimestamp(int(found[1]), dt.UTC)
            return moment.date(), moment.timetz()
        if _DAY_COUNT.fullmatch(written):
            seconds = round(Decimal(written.replace(",", ".")) * 86400)
            moment = _EXCEL_EPOCH + dt.timedelta(seconds=seconds)
            return moment.date(), moment.time() if seconds % 86400 else None
        if found := _WITH_TIME.fullmatch(written):
            day = _day(found["day"], order)
            return day + dt.timedelta(days=found["hour"] == "24"), _clock(found)
        return _day(written, order), None
    except ValueError:
        raise Unreadable(f"{quoted(text)} is not a date: write it as 2025-03-14 or 3/14/2025") from None


def check_weekday(text: str, day: dt.date) -> None:
    """A weekday that does not fit shows a slip, or that the day comes first."""
    found = _WEEKDAY.search(tidy(text).lower().removesuffix(SHOWN_AS_MONTH))
    if found and not _DAY_NAMES[day.weekday()].startswith(found[1] or found[2]):
        raise Unreadable(f"{quoted(text)} reads as {day}, which is a {_DAY_NAMES[day.weekday()].title()}: mend either")


def read_time_of_day(text: str) -> dt.time:
    """`6:30`, `6:30 PM`, `0630`, or Excel's fraction of a day."""
    written = re.sub(r"^(\d\d?)(\d\d)$", r"\1:\2", tidy(text).lower())
    try:
        if re.fullmatch(r"0([.,]\d+)?", written):
            return (_EXCEL_EPOCH + dt.timedelta(seconds=round(Decimal(written.replace(",", ".")) * 86400))).time()
        if (found := _TIME_OF_DAY.fullmatch(written)) and found["hour"] != "24":
            return _clock(found)
    except ValueError:
        pass
    raise Unreadable(f"{quoted(text)} is not a time of day: write it as 06:30 or 6:30 AM")


def numbered_date(text: str) -> tuple[int, int, str] | None:
    """The first two figures and the separator of a date such as 03/04/2025, whose order is open to doubt."""
    written = _WEEKDAY.sub("", tidy(text).lower())
    found = _YEAR_LAST.match(after["date"] if (after := _TIME_FIRST.fullmatch(written)) else written)
    return (int(found[1]), int(found[3]), found[2]) if found else None


def months_named(text: str) -> list[tuple[int | None, int]]:
    """Each year and month that a title or a sheet's name mentions. Two digits count as a year only at the end."""
    written = re.sub(r"-\d\d \(month\)", "", tidy(text).lower())
    named: list[tuple[int | None, int]] = []
    for found in _MONTH_IN_TEXT.finditer(written):
        is_year = found[2] and (len(found[2]) == 4 or found.end() == len(written))
        named.append((_year(found[2]) if is_year else None, _MONTHS[found[1]]))
    for found in _NUMBERED_MONTH.finditer(written):
        if 1 <= (month := int(found[2] or found[3])) <= 12:
            named.append((int(found[1] or found[4]), month))
    return named


def read_month(text: str, *, order: str = MONTH_FIRST) -> dt.date:
    """The first day of `2025-03`, `March 2025`, or the month of a whole date."""
    try:
        return read_date(text, order=order).replace(day=1)
    except Unreadable:
        match months_named(text):
            case [(int(year), month)]:
                return dt.date(year, month, 1)
    raise Unreadable(f"{quoted(text)} is not a month: write it as 2025-03")


def _day(text: str, order: str) -> dt.date:
    if found := _YEAR_FIRST.fullmatch(text):
        year, month, day = (int(part) for part in found.groups() if part)
    elif found := _YEAR_LAST.fullmatch(text):
        month, day, year = int(found[1]), int(found[3]), _year(found[4])
        if order == DAY_FIRST:
            month, day = day, month
    else:
        year, month, day = _written_out(text)
    if not 1950 <= year <= 2199:
        raise ValueError(year)
    return dt.date(year, month, day)


def _written_out(text: str) -> tuple[int, int, int]:
    parts = re.findall(r"[^\W\d]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th)\b|\bof\b", "", text))
    (name,) = (part for part in parts if not part.isdigit())
    first, last = (part for part in parts if part.isdigit())
    day, year = (last, first) if len(first) == 4 else (first, last)
    if name not in _MONTHS or len(year) not in (2, 4) or len(day) > 2:
        raise ValueError(text)
    return _year(year), _MONTHS[name], int(day)


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) == 4 else year + (2000 if year < 70 else 1900)


def _clock(found: re.Match[str]) -> dt.time:
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(hour)
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    zone = None
    if offset := found["offset"]:
        size = dt.timedelta(hours=int(offset[1:3]), minutes=int(offset[3:].lstrip(":") or 0))
        zone = dt.timezone(-size if offset[0] == "-" else size)
    elif found["zone"]:
        zone = dt.timezone(dt.timedelta(hours=ZONES[found["zone"]]))
    return dt.time(0 if (hour, minute, second) == (24, 0, 0) else hour, minute, second, tzinfo=zone)
