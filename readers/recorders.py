"""A recorder's file: where its table starts, and what its headings and notes say."""

import itertools
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from statistics import median_low
from typing import NamedTuple

from readers.clocks import clock_named, degrees_named
from readers.dates import UNIX_TIME, numbered_date, read_moment, read_time_of_day
from readers.marks import is_dead_word
from readers.numbers import tidy
from readers.problems import Unreadable, UnreadableFile
from readers.sensors import gives_quality, is_any_value, names_sensors
from readers.sheets import Sheet, column_letter, shown_text

MOMENT, DATE, TIME, OFFSET = "moment", "date", "time", "offset"
TIME_ROLES = {MOMENT: "Date and time", DATE: "Date", TIME: "Time of day", OFFSET: "UTC offset, or AM/PM"}
OWN = "parameter:"  # a role that starts so names a further parameter
LOCAL, STANDARD = "local", "standard"

_ROWS_SEARCHED = 400
_SAMPLES = 30
_UNIT = re.compile(
    r"(°|º|deg(rees?)?\.?)? ?[cf]|k|celsius|fahrenheit|ppmv?|lbs?|kg|%|[sa]?cfm|in\.? ?(w\.?c\.?|h2o|water)|k?pa|psig?"
    r"|(?=.*(yy|hh))[ymdhs:/. -]+|utc.*|gmt.*|local|-+|units?:?|ts|rn",
    re.IGNORECASE,
)
_HOW_SAMPLED = re.compile(r"avg|smp|min|max|tot|std|meas|math|inst|ave|sample|average", re.IGNORECASE)
_IS_ABOUT_THE_ROW = re.compile(r"note|comment|remark|marker|alarm|state|user|operator|initial|by$|event|shift")
_AFTER_A_TIME = re.compile(r"(UTC|GMT)? ?[+-]\d\d:?\d\d|Z|[ECMP][SD]T|[AP]M|[ap]m")


class Channel(NamedTuple):
    """A column. `key` tells it from the others in this file and finds it again in the next."""

    key: str
    heading: str
    samples: list[str]
    degrees: frozenset[str] = frozenset()  # that its heading states: "C" or "F"


@dataclass(frozen=True)
class Recording:
    sheet: Sheet
    first_row: int  # the first row of readings
    notes: list[str]
    channels: list[Channel]
    unread_sheets: list[str] = field(default_factory=list)  # of its file, which hold no readings

    def stated_degrees(self, places: Sequence[int]) -> set[str]:
        """What the headings of these columns say, or a column of units, or the notes: "C", "F", both or neither."""
        headed = {unit for place in places for unit in self.channels[place].degrees}
        listed = self.channels[self.unit_place].samples if self.unit_place >= 0 else ()
        return headed or {unit for text in listed for unit in degrees_named(text)} or _noted_degrees(self.notes)

    @cached_property
    def unit_place(self) -> int:
        return next((at for at, c in enumerate(self.channels) if re.fullmatch(r"(eng\w* ?)?units?|uom|eu", c.key)), -1)

    @cached_property
    def sensor_place(self) -> int:
        """The column that says which sensor a row is of, where the rows of several may be mixed. Otherwise -1."""
        named = [at for at, channel in enumerate(self.channels) if names_sensors(channel.key)]
        if not named and any(is_any_value(channel.key) for channel in self.channels):
            worded = (at for at, c in enumerate(self.channels) if c.samples and not any(map(_holds, c.samples)))
            named = [
                at for at in worded if at != self.unit_place and not _IS_ABOUT_THE_ROW.search(self.channels[at].key)
            ]
            named = [
                at for at in named if not gives_quality(self.channels[at].key) and not time_role(self.channels[at])
            ]
        return next((at for at in named if len(set(self.column(at)) - {""}) > 1), -1)

    @cached_property
    def sensors(self) -> list[str]:
        return (
            [name for name in dict.fromkeys(self.column(self.sensor_place)) if name] if self.sensor_place >= 0 else []
        )

    def column(self, place: int) -> Iterator[str]:
        """All of a column's cells, without any repeated heading."""
        rows = itertools.islice(self.sheet.rows(), self.first_row - 1, None)
        texts = (shown_text(cells[place]) for cells in rows if place < len(cells) and len(cells) > 2)
        return (text for text in texts if text != self.channels[place].heading)

    def stated_clock(self) -> str:
        """What a heading of the times names, or a note about the time zone."""
        headings = [channel.heading for channel in self.channels if time_role(channel) in (MOMENT, DATE, TIME)]
        for text in (
            *headings,
            *(note for note in self.notes if re.search(r"zone|\btimes\b|offset|\btz\b", note, re.I)),
        ):
            if clock := clock_named(text):
                return clock
        minutes = re.search(r"(?im)^time zone (-?\d{2,3})$", "\n".join(self.notes))
        if minutes and "dst off" in map(str.lower, self.notes) and not int(minutes[1]) % 60:
            return clock_named(f"UTC{int(minutes[1]) // 60:+}")
        return ""


@dataclass(frozen=True)
class RecorderMapping:
    """`roles` holds, by channel key, one of TIME_ROLES, a column of the readings, or OWN and a name."""

    roles: Mapping[str, str] = field(default_factory=dict)
    degrees: str = ""  # "C" or "F", for the columns whose heading says neither
    clock: str = LOCAL  # or STANDARD, or what `clock_named` gives. A time that carries its own offset keeps it
    date_order: str = ""  # blank leaves it to the file
    sensor: str = ""  # whose rows are read, where the file mixes several

    def dump(self) -> str:
        return json.dumps(asdict(self), ensure_ascii=False)

    @classmethod
    def load(cls, text: str) -> "RecorderMapping":
        return cls(**json.loads(text))


def recordings(sheets: Sequence[Sheet]) -> list[Recording]:
    """Each sheet that holds readings. They are read under one mapping, so their columns must agree."""
    found = [recording for sheet in sheets if (recording := _recording(sheet))]
    found = [recording for recording in found if _measures(recording)] or found
    if not found:
        cause = "no readings were found: each needs a row with its date, its time of day and a value"
        raise UnreadableFile(sheets[0].file if sheets else "The file", cause)
    for other in found[1:]:
        if {channel.key for channel in other.channels} != {channel.key for channel in found[0].channels}:
            cause = f"its columns differ from those of sheet {found[0].sheet.name}: load each as a file of its own"
            raise UnreadableFile(other.sheet.file, cause, sheet=other.sheet.name)
    read = [recording.sheet for recording in found]
    found[0].unread_sheets.extend(sheet.name for sheet in sheets if sheet not in read and sheet.top())
    return found


def _measures(recording: Recording) -> bool:
    """A sheet of events has times too, but no figures other than its rows' numbers."""
    figures = [c for c in recording.channels if not time_role(c) and "figure" in map(_holds, c.samples)]
    is_measured = any(
        not re.fullmatch(r"#|no\.?|number|id|index|record|row|seq\w*|(event |alarm )?code", c.key) for c in figures
    )
    return is_measured and not re.search(r"(?i)event|alarm|audit", recording.sheet.name)


def _noted_degrees(notes: Sequence[str]) -> set[str]:
    noted = (note for note in notes if re.search(r"unit|°|º|\bdeg|celsius|fahr", note, re.IGNORECASE))
    return {unit for note in noted for unit in degrees_named(note)}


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
    notes = [" ".join(filter(None, cells)) for cells in above if not any(cells is head for head in heads)]
    stacks = [
        [tidy(cells[place]) for cells in heads if place < len(cells) and cells[place].strip("-")]
        for place in range(max([width, *map(_width, heads)]))
    ]
    channels: list[Channel] = []
    for place, stack in enumerate(stacks):
        heading = " ".join(stack)
        key = heading.casefold()[:80] or column_letter(place)
        if any(channel.key == key for channel in channels):
            key += f" ({column_letter(place)})"
        samples = [cells[place] for cells in data if place < len(cells) and cells[place]]
        degrees = frozenset(_headed_degrees(stack, stacks, notes))
        channels.append(Channel(key, heading or f"Column {column_letter(place)}", samples, degrees))
    return Recording(sheet, rows[start][0], notes, channels)


def _headed_degrees(stack: list[str], stacks: list[list[str]], notes: list[str]) -> set[str]:
    """“Temp C” is in Celsius. “Chamber C” is not, nor “Temp C” beside “Temp B” or under a note that says °F."""
    for text in reversed(stack):
        if named := degrees_named(text, by_letter=text is not stack[0] and len(text.strip("()[]")) == 1):
            return named
    name = stack[0].lower() if stack else ""
    lettered = degrees_named(name)
    stem = re.sub(r"(?<![a-z])[a-z](?![a-z])", "?", name)
    others = (other[0].lower() for other in stacks if other and not degrees_named(other[0]))
    is_in_a_row = any(re.sub(r"(?<![a-z])[a-z](?![a-z])", "?", other) == stem for other in others)
    is_a_unit = lettered == {"F"} or re.search(r"temp\w* c$|[(\[_]c\b|_c_", name)
    is_contradicted = _noted_degrees(notes) and not lettered & _noted_degrees(notes) and not re.search(r"[(\[]", name)
    return lettered if is_a_unit and not is_in_a_row and not is_contradicted else set()


def _width(cells: list[str]) -> int:
    return max((place + 1 for place, cell in enumerate(cells) if cell), default=0)


def _heading_rows(above: list[list[str]], width: int) -> list[list[str]]:
    """The row of names, with the rows of units under it."""
    heads: list[list[str]] = []
    for index, cells in enumerate(reversed(above)):
        is_marker = not index and _width(cells) == 1 < width and _width(above[-2] if above[1:] else []) >= width
        if is_marker or (
            any(cells[1:])
            and all(_HOW_SAMPLED.fullmatch(cell) for cell in cells[1:] if cell)
            and above[index + 1 :]
            and not heads
            and _width(above[-index - 2]) >= width
        ):
            continue  # “Sampling Data”, or a row that says of each column that it is an average or the like
        if not _is_units(cells):
            return [cells, *heads] if _is_heading(cells) and _width(cells) >= min(width, 2) else heads
        heads.insert(0, cells)
    return heads


def _is_units(cells: list[str]) -> bool:
    filled = [cell.strip("()[] ") for cell in cells if cell]
    units = sum(bool(_UNIT.fullmatch(cell)) for cell in filled if cell.lower() not in ("date", "time"))
    named = sum(cell.lower() in ("date", "time") for cell in filled)
    in_degrees = sum(bool(_UNIT.fullmatch(cell) and degrees_named(cell, by_letter=False)) for cell in filled)
    return (units * 2 >= len(filled) - named and units > 0) or in_degrees > 1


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
    if is_dead_word(text) or (re.fullmatch(r"[-+]? *[\d.,]+([eE][-+]?\d+| ?°? ?[CF])?", text) and not _is_serial(text)):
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
    return bool(
        re.fullmatch(r"\d+\.\d+\.\d+|20\d{6}(\d{4}|\d{6})?|(4\d|5[0-4])\d{3}([.,]\d+)?", text)
        or UNIX_TIME.fullmatch(text)
    )


def _order(text: str) -> str:
    found = numbered_date(text)
    return "day-first" if found and found[0] > 12 else "month-first"


def time_role(channel: Channel) -> str:
    held = {_holds(sample) for sample in channel.samples}
    if channel.samples and all(map(_AFTER_A_TIME.fullmatch, channel.samples)):
        return "" if is_dead_word(channel.samples[0]) or "999" in channel.samples[0] else OFFSET
    if held == {"figure"} and channel.key.startswith("time"):
        return TIME
    return next((role for role in (MOMENT, DATE, TIME) if role in held), "")
