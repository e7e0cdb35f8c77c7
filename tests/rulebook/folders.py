"""Reads a record set's folder straight into the rulebook's rows, with no database."""

import csv
import dataclasses
import datetime as dt
import typing
from collections.abc import Sequence
from decimal import Decimal
from zoneinfo import ZoneInfo

from rulebook import catalog, records
from rulebook.engine.judge import Horizon
from rulebook.engine.monitoring import Controls, LogEntry, MemoryMonitor, Reading
from rulebook.engine.plant import Plant
from rulebook.engine.run import judge_all

HORIZON = Horizon(dt.date(2025, 12, 31), dt.date(2026, 6, 1))


def tables_of(holder):
    """Each field of the holder that is a table, with the class of its rows."""
    hints = typing.get_type_hints(holder)
    return {name: typing.get_args(hint)[0] for name, hint in hints.items() if typing.get_origin(hint) is Sequence}


def plant_from(profile, rows_of):
    """`rows_of(name, row_class)` gives each table's rows."""
    return Plant(
        profile=profile,
        controls=Controls(**{name: rows_of(name, row_class) for name, row_class in tables_of(Controls).items()}),
        tables={row_class: rows_of(name, row_class) for name, row_class in catalog.TABLES.items()},
        **{name: rows_of(name, row_class) for name, row_class in tables_of(Plant).items()},
    )


def table(folder, name):
    path = folder / f"{name}.csv"
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines())) if path.exists() else []


def _cell(text, kind, zone):
    if "Decimal" in kind:
        return Decimal(text)
    if "bool" in kind:
        return text == "yes"
    if "datetime.datetime" in kind:
        return dt.datetime.fromisoformat(text).replace(tzinfo=zone)
    if "datetime.date" in kind:
        return dt.date.fromisoformat(text if len(text) > len("2025-01") else f"{text}-01")
    return text


def load(folder, name, row_class, zone=None):
    kinds = typing.get_type_hints(row_class)
    rows = []
    for number, row in enumerate(table(folder, name), start=1):
        given = {"from_date" if key == "from" else key: text for key, text in row.items() if text} | {"id": number}
        rows.append(
            row_class(**{key: _cell(text, str(kinds[key]), zone) for key, text in given.items() if key in kinds})
        )
    return rows


def read_folder(folder):
    """The plant, its uses and its monitor."""
    (profile,) = load(folder, "facility", records.Profile)
    zone, uses = ZoneInfo(profile.time_zone), load(folder, "usage", records.Use)
    if not profile.records_start and uses:
        profile = dataclasses.replace(profile, records_start=min(use.date for use in uses))
    plant = plant_from(profile, lambda name, row_class: load(folder, name, row_class, zone))
    monitor = MemoryMonitor(load(folder, "readings", Reading, zone), load(folder, "device_log", LogEntry, zone))
    return plant, uses, monitor


def judge_folder(folder):
    idle = [dt.date.fromisoformat(row["date"]) for row in table(folder, "idle_days")]
    return judge_all(*read_folder(folder), HORIZON, idle)
