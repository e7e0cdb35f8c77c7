"""The clock and the degrees that a heading or a note names."""

import datetime as dt
import re
from zoneinfo import ZoneInfo, available_timezones

from readers.dates import ZONES
from readers.numbers import tidy

_OFFSET = re.compile(r"(?<![a-z])(?:utc|gmt|zulu)(?![a-z]) ?(?:([+-]) ?(\d\d?)(?::?(\d\d))?)?")
_ABBREVIATION = re.compile(r"(?<![a-z])[ecmp][sd]t(?![a-z.])")
_REGION = re.compile(r"\b(eastern|central|mountain|pacific)\b(?! standard| daylight)|\(([ecmp])t\)")
_REGIONS = {"e": "America/New_York", "c": "America/Chicago", "m": "America/Denver", "p": "America/Los_Angeles"}
_DEGREES = re.compile(r"(?:[°º]|\bdeg(?:rees?)?\.?|(?<=_)deg) ?_?([cf])(?:elsius|ahrenheit)?(?![a-z\d])|(celsius|fahr)")
_LETTER = re.compile(r"(?:^|[ _(\[])([cf])[)\]]?$|[(\[_]([cf])[)\]_]|units?:? ([cf])\b")

CLOCK_WORDS = re.compile(rf"{_OFFSET.pattern}|{_ABBREVIATION.pattern}|(?<![a-z])(local|epoch|unix)(?![a-z])", re.I)


def clock_named(text: str) -> str:
    """A fixed offset as "UTC-06:00", the name of a zone that changes in summer, or ""."""
    written = tidy(text).lower()
    if (named := re.search(r"[A-Z][A-Za-z]+/[A-Z]\w+", text)) and named[0] in available_timezones():
        return named[0]
    abbreviations = set(_ABBREVIATION.findall(written))
    # Windows names a zone by its winter offset, as in "(UTC-06:00) Central Time", and still changes in summer.
    if region := _REGION.search(written):
        return _REGIONS[(region[1] or region[2])[0]]
    if (found := _OFFSET.search(written)) and not re.search(r"\) *\w+ time", written):
        if not found[1]:
            return "UTC+00:00"
        return (
            f"UTC{found[1]}{int(found[2]):02}:{found[3] or '00'}"
            if int(found[2]) < 15 and int(found[3] or 0) < 60
            else ""
        )
    if len(abbreviations) == 1:
        return f"UTC{ZONES[abbreviations.pop()]:+03}:00"
    return _REGIONS[min(abbreviations)[0]] if abbreviations else ""


def zone_of(clock: str) -> dt.tzinfo | None:
    """Of what `clock_named` gives."""
    if clock.startswith("UTC"):
        return dt.datetime.strptime(clock, "UTC%z").tzinfo
    return ZoneInfo(clock) if clock else None


def degrees_named(text: str, *, by_letter: bool = True) -> set[str]:
    """ "C", "F", both or neither. A bare letter may as well be a chamber's or a column's name."""
    written = tidy(text.replace("º", "°")).lower()
    named = {(found[1] or found[2])[0].upper() for found in _DEGREES.finditer(written)}
    return named or {"".join(found).upper() for found in _LETTER.findall(written) if by_letter}
