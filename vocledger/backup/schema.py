"""What a database holds, read from the database itself: before a migration the models describe another."""

from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.recorder import MigrationRecorder

_DJANGO = ("django_content_type", "django_migrations", "django_session")
_NEW = (*_DJANGO, "auth_permission", "axes_")  # filled by migrating, or by an attempt to sign in
_LEFT_OUT = ("django_migrations", "django_session")  # everyone signs in again after a restore


def applied_migrations(connection: BaseDatabaseWrapper) -> list[tuple[str, str]]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def own_tables(connection: BaseDatabaseWrapper) -> list[str]:
    """Another program's tables in the same database are none of ours."""
    prefixes = tuple({f"{app}_" for app, _ in applied_migrations(connection)})
    return [name for name in connection.introspection.table_names() if name in _DJANGO or name.startswith(prefixes)]


def backed_up_columns(connection: BaseDatabaseWrapper) -> dict[str, list[str]]:
    found = {}
    with connection.cursor() as cursor:
        for table in own_tables(connection):
            if table not in _LEFT_OUT:
                cursor.execute(f"SELECT * FROM {connection.ops.quote_name(table)} LIMIT 0")
                found[table] = [column[0] for column in cursor.description]
    return found


def holds_data(connection: BaseDatabaseWrapper) -> bool:
    """Whether there is anything to back up. All of it belongs to a facility or a person."""
    present = connection.introspection.table_names()
    return any(
        _has_rows(connection, table) for table in ("facilities_facility", "facilities_person") if table in present
    )


def occupied_tables(connection: BaseDatabaseWrapper) -> list[str]:
    """Those with rows that a new installation does not have. They may be another Django site's."""
    return [table for table in own_tables(connection) if not table.startswith(_NEW) and _has_rows(connection, table)]


def _has_rows(connection: BaseDatabaseWrapper, table: str) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(table)} LIMIT 1")
        return cursor.fetchone() is not None
