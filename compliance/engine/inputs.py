"""Reads a facility's records into the forms that the rulebook takes."""

import dataclasses
import datetime as dt
import itertools
import operator
import threading
import typing
from collections import OrderedDict
from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import Any

from django.db import connection
from django.db.models import TextField
from django.db.models.functions import Cast

from facilities.models import Facility, Profile
from ledger.models import Event
from ledger.quick import first_row, setup_version
from ledger.tables import TABLES
from materials.models import Usage
from materials.products import rule_rows
from rulebook import catalog, records
from rulebook.engine.monitoring import Controls
from rulebook.engine.plant import Plant

_PLANTS_KEPT = 32
_plants: OrderedDict[tuple[object, ...], Plant] = OrderedDict()
_first_usage_queries: dict[int, tuple[str, tuple[Any, ...]]] = {}
_guard = threading.Lock()


def plant_of(facility: Facility) -> Plant:
    """The facility's set-up. It is kept in memory until the set-up changes, with all that it has worked out."""
    version = (facility.pk, setup_version(facility), first_usage(facility))
    with _guard:
        if version in _plants:
            _plants.move_to_end(version)
            return _plants[version]
    plant = load_plant(facility)
    with _guard:
        for old in [old for old in _plants if old[0] == facility.pk]:
            del _plants[old]
        _plants[version] = plant
        if len(_plants) > _PLANTS_KEPT:
            _plants.popitem(last=False)
    return plant


def load_plant(facility: Facility, *, including: Event | None = None) -> Plant:
    (profile,) = rule_rows(Profile.current(facility, including=including), records.Profile)
    if not profile.records_start:
        profile = dataclasses.replace(profile, records_start=first_usage(facility, including=including))
    controls = Controls(**_tables(facility, Controls, including))
    tables = {
        row_class: rule_rows(TABLES[name].model.current(facility, including=including), row_class)
        for name, row_class in catalog.TABLES.items()
    }
    return Plant(
        profile=profile,
        controls=controls,
        tables=tables,
        **_tables(facility, Plant, including),
    )


def _tables(facility: Facility, holder: type, including: Event | None) -> dict[str, Any]:
    """The rows for each of the holder's fields that is a sequence. Such a field bears its table's name."""
    hints = typing.get_type_hints(holder)
    return {
        field.name: rule_rows(TABLES[field.name].model.current(facility, including=including), row_class[0])
        for field in dataclasses.fields(holder)
        if typing.get_origin(hints[field.name]) is Sequence and (row_class := typing.get_args(hints[field.name]))
    }


def first_usage(facility: Facility, *, including: Event | None = None) -> dt.date | None:
    """Every page and recompute asks this several times, so the query is built once for each facility."""
    if including or facility.pk not in _first_usage_queries:
        dates = Usage.current(facility, including=including).order_by("date").values_list("date", flat=True)
        if including:
            return dates.first()
        _first_usage_queries[facility.pk] = dates[:1].query.sql_with_params()
    sql, parameters = _first_usage_queries[facility.pk]
    row = first_row(sql, *parameters)
    return row[0] if row else None


def uses_by_day(
    facility: Facility, days: Collection[dt.date], *, including: Event | None = None
) -> dict[dt.date, list[records.Use]]:
    """The entries of those of the days that have any. Ask for about a month at a time."""
    found: dict[dt.date, list[records.Use]] = {}
    if not days:
        return found
    stored = Usage.current(facility, including=including).filter(date__in=days).order_by("date", "id")
    # Straight from the cursor, with the date as text: Django's conversions would take longer than the query.
    columns = stored.values_list(Cast("date", TextField()), *records.Use._fields[1:])
    with connection.cursor() as cursor:
        cursor.execute(*columns.query.sql_with_params())
        for text, rows in itertools.groupby(cursor.fetchall(), operator.itemgetter(0)):
            day = dt.date.fromisoformat(text)
            found[day] = [records.Use._make((day, row[1], row[2], Decimal(row[3]), *row[4:])) for row in rows]
    return found
