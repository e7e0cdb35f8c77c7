"""Reads that every save makes. The ORM takes far longer to build such a query than the database to answer it."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import wraps
from typing import TYPE_CHECKING, Any, TypeVar, cast

from django.db import connection

from ledger.new_names import forget_new_names

if TYPE_CHECKING:
    from facilities.models import Facility

F = TypeVar("F", bound=Callable[..., Any])

_MOST_KEPT = 256
_LAST_SETUP = """
    SELECT hash FROM ledger_event WHERE facility_id = %s AND changes_setup AND sequence IS NOT NULL
    ORDER BY sequence DESC LIMIT 1
"""


def first_row(sql: str, *parameters: Any) -> tuple[Any, ...] | None:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return cast(tuple[Any, ...] | None, cursor.fetchone())


def has_rows(model: Any, facility: Facility) -> bool:
    """Of any age, voided ones too: enough to skip a costly query on a table that the facility has never used."""
    return bool(first_row(f"SELECT 1 FROM {model._meta.db_table} WHERE facility_id = %s LIMIT 1", facility.pk))


def setup_version(facility: Facility) -> Hashable:
    """It changes with every change to a table that results depend on, but for those that are read day by day."""
    return facility.pk, first_row(_LAST_SETUP, facility.pk)


def kept_until_setup_changes(read: F) -> F:
    """For a function of a facility and hashable arguments that reads only such tables. Callers share its answer."""
    kept: dict[Hashable, Any] = {}

    @wraps(read)
    def remembering(facility: Facility, *arguments: Hashable) -> Any:
        key = (setup_version(facility), arguments)
        if (answer := kept.get(key)) is None:
            if len(kept) >= _MOST_KEPT:
                kept.clear()
            forget_new_names(facility)  # they must be no older than the version
            answer = kept[key] = read(facility, *arguments)
        return answer

    return cast(F, remembering)
