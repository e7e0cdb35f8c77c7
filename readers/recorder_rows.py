"""The rows of a recorder's file as readings, with times in UTC and values in the record set's units."""

import datetime as dt
import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any
from zoneinfo import ZoneInfo

from readers.clocks import degrees_named
from readers.columns import Kind
from readers.conventions import DAY_FIRST_HEADING, Conventions
from readers.figures import read_figure
from readers.marks import DEAD, is_dead_cell, is_dead_figure
from readers.numbers import read_number
from readers.problems import Problem, Unreadable, UnreadableFile, quoted
from readers.recorder_times import RecorderTimes, Twice, settle
from readers.recorders import (
    DATE,
    MOMENT,
    OWN,
    TIME,
    TIME_ROLES,
    RecorderMapping,
    Recording,
)
from readers.sensors import Quality, gives_quality
from readers.sheets import shown_text

Numbered = tuple[int, dict[str, Any]]  # a row's number, and a reading by field name

_SUMMARY = re.compile(r"#|\W*(min|max|av[eg]|mean|total|sum|count|std|end|note|page|signed|checked|print)", re.I)
_REMEMBERED = 100_000


def mapping_fault(recording: Recording, mapping: RecorderMapping) -> str:
    """Why the file cannot be read under this mapping, or ""."""
    roles = Counter(mapping.roles.values())
    if max(roles.values(), default=0) > 1:
        return "Two columns are given the same meaning. Choose one of them."
    if roles.keys() & {MOMENT, DATE, TIME} not in ({MOMENT}, {DATE, TIME}):
        return "Choose one column for the date and time, or one for the date and one for the time of day."
    if not roles.keys() - TIME_ROLES.keys():
        return "Choose at least one column of readings."
    if recording.sensors and mapping.sensor not in recording.sensors:
        heading = quoted(recording.channels[recording.sensor_place].heading)
        return f"The rows are of several sensors, by {heading}. Choose the one to load."
    for place, channel in enumerate(recording.channels):
        role = mapping.roles.get(channel.key, "")
        if role.endswith("_f") and not mapping.degrees and len(recording.stated_degrees([place])) != 1:
            return "The file does not say whether its temperatures are in °C or °F. Choose one."
    return ""


@lru_cache(100)
def _degrees(cell: str) -> str:
    return min(degrees_named(shown_text(cell)), default="")


class RecorderRows:
    """Iterating raises UnreadableFile at the first row that is neither a reading nor plainly something else."""

    def __init__(self, recording: Recording, mapping: RecorderMapping, zone: ZoneInfo) -> None:
        self.recording = recording
        self.skipped = 0
        self.row = 0  # the last one read
        keys = [channel.key for channel in recording.channels]
        self._places = {role: keys.index(key) for key, role in mapping.roles.items()}
        self._conventions = Conventions(self._survey, {}, semicolons=recording.sheet.delimiter == ";")
        self._conventions.continuous = True
        self._conventions.headed_day_first = any(map(DAY_FIRST_HEADING.search, (*keys, *recording.notes)))
        self._qualities = [
            (place, lru_cache(1000)(Quality(key, partial(recording.column, place)).is_bad))
            for place, key in enumerate(keys)
            if gives_quality(key) and key not in mapping.roles
        ]
        self._sensor = mapping.sensor
        self._figures = [
            (
                role,
                role.partition(OWN)[2],
                place,
                lru_cache(_REMEMBERED)(partial(self._figure, role, self._unit(role, place, mapping))),
            )
            for role, place in self._places.items()
            if role not in TIME_ROLES
        ]
        self._times = RecorderTimes(self._places, self._conventions, zone, mapping)
        self._width = len(keys)

    @property
    def date_order(self) -> str:
        """The order that the dates read so far have proved, if they have."""
        return next(iter(self._conventions.orders_shown), "")

    def __iter__(self) -> Iterator[Numbered]:
        repeated_hour: dict[dt.date, list[tuple[Twice, int, list[dict[str, Any]]]]] = defaultdict(list)
        first = last = None
        for number, cells in self._rows():
            self.row = number
            if len(cells) < self._width:
                cells += [""] * (self._width - len(cells))
            if self._is_of_another_sensor(cells):
                self.skipped += 1
                continue
            try:
                time = self._times.read(cells)
            except Unreadable as fault:
                self._pass_over(cells, fault)
                continue
            if isinstance(time, Twice):
                last = time.early
                repeated_hour[last.date()].append((time, number, self._readings(cells)))
            else:
                last = time
                for values in self._readings(cells):
                    values["time"] = time
                    yield number, values
            first = first or last
        for rows in repeated_hour.values():
            assert first and last
            times = settle([twice for twice, _, _ in rows], first, last)
            for time, (_, number, readings) in zip(times, rows, strict=True):
                yield from ((number, values | {"time": time}) for values in readings)

    def _rows(self) -> Iterator[tuple[int, list[str]]]:
        return itertools.islice(enumerate(self.recording.sheet.rows(), 1), self.recording.first_row - 1, None)

    def _is_of_another_sensor(self, cells: list[str]) -> bool:
        return bool(self.recording.sensors) and shown_text(cells[self.recording.sensor_place]) != self._sensor

    def _pass_over(self, cells: list[str], fault: Unreadable) -> None:
        place = self._places.get(MOMENT, self._places.get(DATE, 0))
        if not self._is_aside(cells, place):
            raise self._refusal(str(fault), place) from None
        self.skipped += any(map(shown_text, cells))

    def _readings(self, cells: list[str]) -> list[dict[str, Any]]:
        if len(cells) > self._width and any(re.search(r"\d", cell) for cell in cells[self._width :]):
            raise self._refusal("it has more cells than the rows above it")
        measured: dict[str, Any] = {}
        readings = []
        degrees = _degrees(cells[self.recording.unit_place]) if self.recording.unit_place >= 0 else ""
        for role, own, place, read in self._figures:
            try:
                is_bad = self._qualities and any(test(shown_text(cells[at])) for at, test in self._qualities)
                figure = DEAD if is_bad else read(cells[place], degrees)
            except Unreadable as fault:
                raise self._refusal(str(fault), place) from None
            if figure is None:
                continue
            if own:
                readings.append({"parameter": own, "value": figure})
            else:
                measured[role] = figure
        if measured:
            readings.append(measured)
        elif not readings:
            self.skipped += 1
        return readings

    def _is_aside(self, cells: list[str], place: int) -> bool:
        """A blank row, a note, a repeated heading or a summary. Figures with a faulty time are none of these."""
        texts = [text for cell in cells if (text := shown_text(cell))]
        if not texts or _SUMMARY.match(texts[0]):
            return True
        time = shown_text(cells[place])
        if time and not re.search(r"\d", time):
            return True
        figures = (shown_text(cells[at]) for _, _, at, _ in self._figures)
        return not time[:1].isdigit() and not any(re.fullmatch(r"[-+]?[\d.,]+", text) for text in figures)

    def _refusal(self, cause: str, place: int = -1) -> UnreadableFile:
        sheet = self.recording.sheet
        refusal = UnreadableFile(sheet.file, cause, sheet=sheet.name, row=self.row)
        if place >= 0:
            refusal.problem = Problem(sheet.file, cause, sheet.name, self.row, self.recording.channels[place].heading)
        return refusal

    def _unit(self, role: str, place: int, mapping: RecorderMapping) -> str:
        channel = self.recording.channels[place]
        if role.endswith("_f"):
            stated = channel.degrees or (
                {mapping.degrees} if mapping.degrees else self.recording.stated_degrees([place])
            )
            return min(stated)
        return "kg" if role == "steam_lb" and re.search(r"(?<![a-z])kg\b", channel.key) else ""

    def _figure(self, role: str, unit: str, cell: str, degrees: str) -> Decimal | None:
        """`degrees` are those that the row itself gives."""
        unit = degrees if degrees and role.endswith("_f") else unit
        text, column = shown_text(cell), "value" if role.startswith(OWN) else role
        if not text or (text in ("-", "n/a", "N/A") and column in ("steam_lb", "bed_temp_f")):
            return None
        if is_dead_cell(text, column) or not re.search(r"\d", text) or text.startswith("#"):
            return DEAD
        mark = self._conventions.decimal_mark(cell)
        if not re.search(r"[^\W\deE]", text) and is_dead_figure(read_number(text, decimal_mark=mark), column):
            return DEAD
        if text.startswith(("<", ">")):
            raise Unreadable(f"{quoted(text)} is a bound, and one figure is needed here")
        return read_figure(text, column, unit=unit, decimal_mark=mark)

    def _survey(self, kinds: tuple[Kind, ...]) -> Iterator[tuple[str, str]]:
        times = Kind.TIME in kinds
        places = [place for role, place in self._places.items() if (role in TIME_ROLES) == times]
        texts = (cells[at] for _, cells in self._rows() for at in places if at < len(cells))
        distinct = dict.fromkeys(_date_part(text) for text in texts) if times else dict.fromkeys(texts)
        return (("", text) for text in distinct)


def _date_part(text: str) -> str:
    first, _, rest = text.strip().partition(" ")
    return rest if ":" in first[:3] else first
