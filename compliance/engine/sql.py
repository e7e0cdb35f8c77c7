"""Plain SQL for the statements of every recompute: the ORM takes longer to build one than the database to run it."""

from collections.abc import Collection
from typing import Any

from django.db import connection


def rows(sql: str, *parameters: Any) -> list[Any]:
    """Runs any statement. A parameter that is a list, set or dict fills an `IN {}` with its members, in turn."""
    many = [isinstance(each, Collection) and not isinstance(each, str) for each in parameters]
    sql = sql.format(
        *(f"({', '.join(['%s'] * len(each))})" for each, is_many in zip(parameters, many, strict=True) if is_many)
    )
    flat = [value for each, is_many in zip(parameters, many, strict=True) for value in (each if is_many else (each,))]
    with connection.cursor() as cursor:
        cursor.execute(sql, flat)
        return list(cursor.fetchall()) if cursor.description else []
