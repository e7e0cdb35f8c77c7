"""The rows of a record set's readings."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from facilities.tables.devices import FIGURES
from ledger.tables import TABLES, Table, Values
from readers.date_and_time import with_date_in_time
from readers.headings import Headings
from readers.layouts.heading_rows import find_layout
from readers.problems import Question, UnreadableFile, quoted
from readers.recorder_guesses import guess_mapping
from readers.recorder_rows import RecorderRows, mapping_fault
from readers.recorders import recordings
from readers.sheet_rows import Row
from readers.sheets import Sheet
from rulebook.words import name_key

if TYPE_CHECKING:
    from imports.table_load import TableLoad

OTHER_READING = Question(
    "other-reading",
    "Some times have two different readings. Check the units and the clock. What about them?",
    {
        "keep": "Keep the stored reading, or the first, and leave the other out",
        "both": "Keep both where this file has both",
    },
)
_ON_ITS_PAGE = "load it on the device's page"


class RepeatedHour:
    """When the clocks go back, a local time that comes again is in the hour's second passing."""

    def __init__(self, zone: dt.tzinfo) -> None:
        self._zone = zone
        self._seen: set[tuple[object, ...]] = set()

    def settle(self, values: Values) -> None:
        time = values["time"]
        if time.hour != 1 or time.tzinfo:
            return
        early, late = (time.replace(tzinfo=self._zone, fold=fold).astimezone(dt.UTC) for fold in (0, 1))
        if early < late:
            key = (time, values.get("device"), values.get("parameter"), frozenset(values))
            values["time"] = late if key in self._seen else early
            self._seen.add(key)


def rows_of(load: TableLoad) -> Iterator[Row]:
    """Sheets with the table's heading are read as any table is. The others are read as a recorder's own file."""
    hour = RepeatedHour(load.context.zone)
    for row in load.reader:
        hour.settle(row.values)
        yield row
    if load.recorded:
        try:
            yield from _recorded_rows(load)
        except UnreadableFile as error:
            load.findings.refuse(error.problem)


def is_recorder_file(sheets: Sequence[Sheet], table: Table) -> bool:
    """Whether it has readings, and yet no heading with the table's time and one of its figures."""
    headings = Headings(table.name, table.columns)
    layouts = filter(None, (find_layout(with_date_in_time(sheet).top(), headings) for sheet in sheets))
    if any("time" in layout.found and layout.found & {*FIGURES, "dead"} for layout in layouts):
        return False
    try:
        return bool(recordings(sheets))
    except UnreadableFile:
        return False


def _recorded_rows(load: TableLoad) -> Iterator[Row]:
    found, context = recordings(load.recorded), load.context
    file, devices = found[0].sheet.file, list(context.names("device").values())
    said = name_key(" ".join([*found[0].notes, found[0].sheet.name]))
    named = [name for name in devices if re.search(rf"(?<!\w){re.escape(name_key(name))}(?!\w)", said)] or devices
    if len(named) != 1:
        raise UnreadableFile(file, f"it does not say which device it is of: {_ON_ITS_PAGE}")
    types = [row.get("type") for row in context.rows(TABLES["tests"]).values() if row["device"] == named[0]]
    mapping = guess_mapping(found[0], device_type=next(filter(None, types), "thermal"))
    for recording in found:
        if fault := mapping_fault(recording, mapping):
            raise UnreadableFile(file, f"{_ON_ITS_PAGE}, where this can be answered. {fault}")
        read = ", ".join(quoted(c.heading) for c in recording.channels if mapping.roles.get(c.key) in FIGURES)
        load.findings.notice(f"{file}: it was read as the recorder's file of {named[0]}, taking only {read}.")
        source = load.reader.source_of(recording.sheet)
        for number, values in RecorderRows(recording, mapping, context.zone):
            yield Row(source, number, values | {"device": named[0]}, [])
