"""The stored readings and device log, as the rulebook asks for them."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

from django.db import connection
from django.db.models import TextField
from django.db.models.functions import Cast

from facilities.models import Facility, devices
from ledger.models import Event
from rulebook.engine.monitoring import LogEntry, Reading
from rulebook.engine.monitoring.words import MEASURED

_WEEK = dt.timedelta(weeks=1)


def _text(field: str) -> Cast:
    """Django's converters would take three times as long as the rest of reading a day."""
    return Cast(field, TextField())


@lru_cache(maxsize=16384)
def _figure(text: str | None) -> Decimal | None:
    return None if text is None else Decimal(text)


class StoredMonitor:
    """It keeps what it has read of the log, so make a new one for each run or page."""

    def __init__(self, facility: Facility, *, including: Event | None = None) -> None:
        self._facility, self._including = facility, including
        self._logs: dict[str, tuple[dt.datetime, dt.datetime, list[LogEntry]]] = {}

    def readings(self, device: str, start: dt.datetime, end: dt.datetime) -> Sequence[Reading]:
        stored = devices.Reading.current(self._facility, including=self._including)
        rows = stored.filter(device=device, time__gte=start, time__lt=end).order_by("time")
        columns: tuple[Cast | str, ...] = (_text("time"), *map(_text, MEASURED), "parameter", _text("value"), "dead")
        utc = "+00" if connection.vendor == "sqlite" else ""  # PostgreSQL writes the offset itself
        moment, figure, reading = dt.datetime.fromisoformat, _figure, Reading._make
        return [
            reading(
                (
                    device,
                    moment(time + utc),
                    figure(temp),
                    outlet_temp and figure(outlet_temp),
                    outlet and figure(outlet),
                    steam and figure(steam),
                    bed_temp and figure(bed_temp),
                    parameter,
                    value and figure(value),
                    tuple(dead.split("; ")) if dead else (),
                )
            )
            for time, temp, outlet_temp, outlet, steam, bed_temp, parameter, value, dead in rows.values_list(*columns)
        ]

    def log(self, device: str, start: dt.datetime, end: dt.datetime) -> Sequence[LogEntry]:
        """Every day of a run asks for its own few days, so the weeks after them are read as well, and kept."""
        first, last, entries = self._logs.get(device, (end, start, []))
        if not first <= start <= end <= last:
            first, last = start - _WEEK, end + 5 * _WEEK
            stored = devices.LogEntry.current(self._facility, including=self._including)
            rows = stored.filter(device=device, start__lt=last, end__gte=first).order_by("start", "id")
            entries = list(map(LogEntry._make, rows.values_list(*LogEntry._fields)))
            self._logs[device] = first, last, entries
        return [entry for entry in entries if entry.start < end and (entry.end > start or entry.start >= start)]
