"""What a table of readings has to get right beyond its rows' own values."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from django.db.models import QuerySet

from ledger.tables import Table, Values
from readers.columns import Kind

if TYPE_CHECKING:
    from facilities.models import Facility

_Day = dict[tuple[dt.datetime, str, str], list[Decimal]]  # by time, parameter and field
_DAY = dt.timedelta(days=1)
_DAYS_KEPT = 400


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


class StoredReadings:
    """Reads a device's day when a row first falls on it."""

    def __init__(self, facility: Facility, table: Table) -> None:
        self._rows: QuerySet[Any] = table.model.current(facility)
        self._figures = [field for field, column in table.fields.items() if column.kind == Kind.NUMBER]
        self._days: dict[tuple[str, dt.date], _Day] = {}

    def known(self, values: Values) -> dict[str, list[Decimal]]:
        """What is stored at this row's time, for each of its figures that has anything."""
        time, parameter = values["time"], values.get("parameter", "")
        key = (values["device"], time.date())
        if key not in self._days:
            if len(self._days) > _DAYS_KEPT:
                self._days.clear()
            self._days[key] = self._load(*key)
        day = self._days[key]
        found = ((field, day.get((time, parameter if field == "value" else "", field))) for field in self._figures)
        return {field: figures for field, figures in found if figures and field in values} if day else {}

    def _load(self, device: str, day: dt.date) -> _Day:
        start, found = dt.datetime.combine(day, dt.time(), dt.UTC), defaultdict(list)
        rows = self._rows.filter(device=device, time__gte=start, time__lt=start + _DAY)
        for time, parameter, *figures in rows.values_list("time", "parameter", *self._figures):
            for field, figure in zip(self._figures, figures, strict=True):
                if figure is not None:
                    found[time, parameter if field == "value" else "", field].append(figure)
        return dict(found)
