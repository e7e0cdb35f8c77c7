"""A recorder's file: where its table starts, and a first guess at what its columns hold."""

import itertools
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from statistics import median_low
from typing import NamedTuple

from readers.dates import read_moment, read_time_of_day
from readers.marks import is_dead_word
from readers.numbers import tidy
from readers.problems import Unreadable, UnreadableFile
from readers.sheets import Sheet, column_letter, shown_text

MOMENT, DATE, TIME, OFFSET = "moment", "date", "time", "offset"
TIME_ROLES = {MOMENT: "Date and time", DATE: "Date", TIME: "Time of day", OFFSET: "UTC offset, or AM/PM"}
OWN = "parameter:"  # a role that starts so names a further parameter
LOCAL, STANDARD = "local", "standard"

_ROWS_SEARCHED = 400
_SAMPLES = 30
_UNIT = re.compile(
    r"(°|º|deg(rees?)?\.?)? ?[cf]|k|celsius|fahrenheit|ppmv?|lbs?|kg|%|[sa]?cfm|in\.? ?(w\.?c\.?|h2o|water)|k?pa|psig?"
    r"|(?=.*(yy|hh))[ymdhs:/. -]+|utc.*|gmt.*|local|-+|units?:?",
    re.IGNORECASE,
)
_DEGREES = re.compile(
    r"(?:[°º(\[_]|\bdeg(?:rees?)?\.?|^| (?=[cf]$)) ?([cf])(?:elsius|ahrenheit)?(?![a-z\d])|(celsius|fahr)"
)
_ZONE = re.compile(r"\b(?:utc|gmt)(?![a-z]) ?(?:([+-]) ?(\d\d?)(?::?(\d\d))?)?")
_AFTER_A_TIME = re.compile(r"(UTC|GMT)? ?[+-]\d\d:?\d\d|Z|[ECMP][SD]T|[AP]M|[ap]m")
_NOT_MEASURED = re.compile(r"set ?point|\bs[pv]\b|alarm|status|limit|\bmax|\bmin\b|minimum|ambient|stack")
_GUESSES = {
    "thermal": {"temp_f": r"combust|chamber|firebox|retention"},
    "catalytic": {"outlet_temp_f": r"outlet|\bout\b|exit|after|post", "temp_f": r"inlet|\bin\b|before|\bpre"},
    "carbon": {"outlet_ppm": r"^(?!.*inlet).*(ppm|voc|thc|conc)", "steam_lb": r"steam", "bed_temp_f": r"bed|temp"},
}


class Channel(NamedTuple):
    """A column. `key` tells it from the others in this file and finds it again in the next."""

    key: str
    heading: str
    samples: list[str]

    @property
    def degrees(self) -> set[str]:
        return degrees_named(self.heading)


@dataclass(frozen=True)
class Recording:
    sheet: Sheet
    first_row: int  # the first row of readings
    notes: list[str]
    channels: list[Channel]

    def stated_degrees(self, places: Sequence[int]) -> set[str]:
        """What the headings of these columns say, or else the notes: "C", "F", both or neither."""
        headed = {unit for place in places for unit in self.channels[place].degrees}
        noted = (note for note in self.notes if re.search(r"unit|°|º|\bdeg|celsius|fahr", note, re.IGNORECASE))
        return headed or {unit for note in noted for unit in degrees_named(note)}

    def stated_clock(self) -> str:
        """A fixed offset that a heading names, or a note about the time zone, as "UTC-06:00"."""
        headings = [channel.heading for channel in self.channels if _time_role(channel) in (MOMENT, DATE, TIME)]
        for text in (
            *headings,
            *(note for note in self.notes if re.search(r"zone|\btimes\b|offset|\btz\b", note, re.I)),
        ):
            if clock := clock_named(text):
                return clock
        return ""


@dataclass(frozen=True)
class RecorderMapping:
    """`roles` holds, by channel key, one of TIME_ROLES, a column of the readings, or OWN and a name."""

    roles: Mapping[str, str] = field(default_factory=dict)
    degrees: str = ""  # "C" or "F", for the columns whose heading says neither
    clock: str = LOCAL  # or STANDARD, or a fixed offset. A time that carries its own offset keeps it
    date_order: str = ""  # blank leaves it to the file

    def dump(self) -> str:
        return json.dumps(asdict(self), ensure_ascii=False)

    @classmethod
    def load(cls, text: str) -> "RecorderMapping":
        return cls(**json.loads(text))


def recordings(sheets: Sequence[Sheet]) -> list[Recording]:
    """Each sheet that holds readings. They are read under one mapping, so their columns must agree."""
    found = [recording for sheet in sheets if (recording := _recording(sheet))]
    if not found:
        cause = "no readings were found: each needs a row with its date, its time of day and a value"
        raise UnreadableFile(sheets[0].file if sheets else "The file", cause)
    for other in found[1:]:
        if {channel.key for channel in other.channels} != {channel.key for channel in found[0].channels}:
            cause = f"its columns differ from those of sheet {found[0].sheet.name}: load each as a file of its own"
            raise UnreadableFile(other.sheet.file, cause, sheet=other.sheet.name)
    return found


def _recording(sheet: Sheet) -> Recording | None:
    numbered = enumerate(itertools.islice(sheet.rows(), _ROWS_SEARCHED), 1)
    rows = [(number, texts) for number, cells in numbered if any(texts := [shown_text(cell) for cell in cells])]
    kinds = [_is_reading(cells) for _, cells in rows]
    # A note such as "Start,3/4/2025,06:00,60" looks like a reading, but has other notes or the heading after it.
    starts = [at for at, kind in enumerate(kinds) if kind and not (at and kinds[at - 1])]
    start = next((at for at in starts if at and _is_heading(rows[at - 1][1])), None)
    start = next((at for at in starts if all(kinds[at : at + 3])), start) if start is None else start
    if start is None:
        return None
    while start and _may_be_faulty_reading(rows[start - 1][1]):
        start -= 1
    data = [cells for (_, cells), kind in zip(rows[start:], kinds[start:], strict=True) if kind][:_SAMPLES]
    above = [cells for _, cells in rows[:start]]
    width = median_low(map(_width, data))
    heads = _heading_rows(above, min(map(_width, data)))
    notes = [" ".join(filter(None, cells)) for cells in above[: len(above) - len(heads)]]
    channels: list[Channel] = []
    for place in range(max([width, *map(_width, heads)])):
        heading = " ".join(tidy(cells[place]) for cells in heads if place < len(cells) and cells[place].strip("-"))
        key = heading.casefold()[:80] or column_letter(place)
        if any(channel.key == key for channel in channels):
            key += f" ({column_letter(place)})"
        samples = [cells[place] for cells in data if place < len(cells) and cells[place]]
        channels.append(Channel(key, heading or f"Column {column_letter(place)}", samples))
    return Recording(sheet, rows[start][0], notes, channels)


def _width(cells: list[str]) -> int:
    return max((place + 1 for place, cell in enumerate(cells) if cell), default=0)


def _heading_rows(above: list[list[str]], width: int) -> list[list[str]]:
    """The row of names, with the rows of units under it."""
    heads: list[list[str]] = []
    for cells in reversed(above):
        if not _is_units(cells):
            return [cells, *heads] if _is_heading(cells) and _width(cells) >= min(width, 2) else heads
        heads.insert(0, cells)
    return heads


def _is_units(cells: list[str]) -> bool:
    filled = [cell.strip("()[] ") for cell in cells if cell]
    units = sum(bool(_UNIT.fullmatch(cell)) for cell in filled if cell.lower() not in ("date", "time"))
    named = sum(cell.lower() in ("date", "time") for cell in filled)
    return units * 2 >= len(filled) - named and units > 0


def _is_heading(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return (len(filled) > 1 or _is_units(cells)) and not any(_holds(cell) in (MOMENT, DATE, TIME) for cell in filled)


def _is_reading(cells: list[str]) -> bool:
    held = [_holds(cell) for cell in cells if cell]
    is_label = re.search(r":$|^#|^(start|stop|end|first|last|from|created|export|print)", cells[0], re.IGNORECASE)
    timed = MOMENT in held or (DATE in held and (TIME in held or held.count("figure") > 1))
    return timed and "figure" in held and not is_label


def _may_be_faulty_reading(cells: list[str]) -> bool:
    """Such a row belongs to the table, where its fault is reported, and not among the notes."""
    if cells[0][:1].isdigit():
        return sum(map(bool, cells)) > 1
    is_timed = not cells[0] or re.search(r"\d:\d\d", cells[0])
    return bool(is_timed) and any(_holds(cell) == "figure" for cell in cells if cell)


def _holds(text: str) -> str:
    """MOMENT, DATE, TIME, "figure" or "" for anything else."""
    if is_dead_word(text) or (re.fullmatch(r"[-+]?[\d.,]+([eE][-+]?\d+| ?°? ?[CF])?", text) and not _is_serial(text)):
        return "figure"
    try:
        return MOMENT if read_moment(text, order=_order(text))[1] else DATE
    except Unreadable:
        pass
    try:
        read_time_of_day(text)
    except Unreadable:
        return ""
    return TIME


def _is_serial(text: str) -> bool:
    """A date with dots, or as 20250304, or as a spreadsheet's count of days since 1900."""
    return bool(re.fullmatch(r"\d+\.\d+\.\d+|20\d{6}(\d{4}|\d{6})?|(4\d|5[0-4])\d{3}([.,]\d+)?", text))


def _order(text: str) -> str:
    first = re.match(r"\d\d?(?=\D)", text)
    return "day-first" if first and int(first[0]) > 12 else "month-first"


def _time_role(channel: Channel) -> str:
    held = {_holds(sample) for sample in channel.samples}
    if channel.samples and all(map(_AFTER_A_TIME.fullmatch, channel.samples)):
        return "" if is_dead_word(channel.samples[0]) or "999" in channel.samples[0] else OFFSET
    if held == {"figure"} and channel.key.startswith("time"):
        return TIME
    return next((role for role in (MOMENT, DATE, TIME) if role in held), "")


def clock_named(text: str) -> str:
    """The fixed offset that the text names, as "UTC-06:00", or ""."""
    # Windows names a zone by its winter offset, as in "(UTC-06:00) Central Time", and still changes in summer.
    if (found := _ZONE.search(tidy(text).lower())) and not re.search(r"\) *\w+ time", text.lower()):
        return f"UTC{found[1]}{int(found[2]):02}:{found[3] or '00'}" if found[1] else "UTC+00:00"
    return ""


def degrees_named(text: str) -> set[str]:
    return {(found[1] or found[2])[0].upper() for found in _DEGREES.finditer(tidy(text.replace("º", "°")).lower())}


def guess_mapping(
    recording: Recording, *, device_type: str, parameters: Sequence[str] = (), earlier: RecorderMapping | None = None
) -> RecorderMapping:
    """An earlier mapping holds if this file has its columns. What the file says of its clock and degrees beats it."""
    keys = [channel.key for channel in recording.channels]
    if not (earlier and set(earlier.roles) <= set(keys)):
        earlier = RecorderMapping(_guess_roles(recording.channels, device_type, parameters))
    stated = recording.stated_degrees([keys.index(key) for key, role in earlier.roles.items() if role.endswith("_f")])
    degrees = stated.pop() if len(stated) == 1 else earlier.degrees
    return RecorderMapping(earlier.roles, degrees, recording.stated_clock() or earlier.clock, earlier.date_order)


def _guess_roles(channels: Sequence[Channel], device_type: str, parameters: Sequence[str]) -> dict[str, str]:
    roles: dict[str, str] = {}
    for channel in channels:
        if (role := _time_role(channel)) and role not in roles.values():
            roles[channel.key] = role
    if {MOMENT, TIME} <= set(roles.values()) and DATE not in roles.values():  # a workbook's dates are midnights
        roles = {key: DATE if role == MOMENT else role for key, role in roles.items()}
    elif MOMENT in roles.values():
        roles = {key: role for key, role in roles.items() if role in (MOMENT, OFFSET)}
    patterns = {OWN + name: re.escape(name.casefold()) for name in parameters} | _GUESSES.get(device_type, {})
    open_ = [
        c.key
        for c in channels
        if c.key not in roles and (c.samples or len(c.key) > 2) and not _NOT_MEASURED.search(c.key)
    ]
    for role, pattern in patterns.items():
        fitting = [key for key in open_ if key == role or (key not in patterns and re.search(pattern, key))]
        if not fitting and role == "temp_f":
            fitting = [key for key in open_ if "temp" in key or degrees_named(key)] or open_
            if device_type == "thermal":  # the air going in or out says nothing of the chamber
                fitting = [key for key in fitting if not re.search("inlet|outlet", key)]
        if len(fitting) == 1:  # between two candidates, a person chooses
            roles[fitting[0]] = role
            open_.remove(fitting[0])
    return roles
