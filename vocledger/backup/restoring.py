"""Restoring: build the tables as the backup's release had them, load them, then migrate on as an upgrade would."""

import itertools
import json
import shutil
import zipfile
from pathlib import Path

from django.conf import settings
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from ledger.bulk import insert_into
from ledger.durable import written_whole
from vocledger.backup import schema
from vocledger.backup.archive import FOLDERS, BackupError, Manifest, check_members, member_of, opened
from vocledger.migrating import migrate

_ROWS_PER_INSERT = 2000


def restore_backup(path: Path) -> Manifest:
    """Only into a database with no facility and no person. If it fails, the database still has none."""
    if schema.holds_data(connection) or schema.occupied_tables(connection):
        raise BackupError(
            "This installation already has data, and a restore overwrites none. "
            "Point VOCLEDGER_DATA at a new folder, and DATABASE_URL (if you use it) at an empty database."
        )
    with opened(path) as (archive, manifest):
        check_members(archive, manifest)
        if unknown := _unknown(manifest.migrations):
            raise BackupError(f"A later release made this backup (it has the migration {unknown}). Install that one.")
        if unknown := _unknown(schema.applied_migrations(connection)):
            raise BackupError(f"This database belongs to another program or release (it has the migration {unknown}).")
        _drop_tables()
        _migrate_to(set(manifest.migrations))
        _refuse_other_tables(manifest)
        _unpack_files(archive, manifest)
        _load(archive, manifest)
    migrate()
    return manifest


def _unknown(migrations: list[tuple[str, str]]) -> str:
    """The name of one that this release does not have, or blank."""
    on_disk = MigrationExecutor(connection).loader.disk_migrations
    known = {*on_disk, *(key for each in on_disk.values() for key in each.replaces)}
    return next((".".join(key) for key in migrations if key not in known), "")


def _drop_tables() -> None:
    """A new installation has its empty tables already, and perhaps newer ones than the backup's."""
    tables = [connection.ops.quote_name(table) for table in schema.own_tables(connection)]
    with connection.schema_editor() as editor:
        for table in tables:
            editor.execute(editor.sql_delete_table % {"table": table})


def _migrate_to(applied: set[tuple[str, str]]) -> None:
    executor = MigrationExecutor(connection)
    plan = [
        (migration, backwards)
        for migration, backwards in executor.migration_plan(executor.loader.graph.leaf_nodes())
        if (migration.app_label, migration.name) in applied or (migration.replaces and applied >= {*migration.replaces})
    ]
    executor.migrate(None, plan=plan)


def _refuse_other_tables(manifest: Manifest) -> None:
    ours = {table: sorted(columns) for table, columns in schema.backed_up_columns(connection).items()}
    theirs = {table: sorted(dump.columns) for table, dump in manifest.tables.items()}
    if differing := sorted(table for table in {*ours, *theirs} if ours.get(table) != theirs.get(table)):
        raise BackupError(f"The backup's table {differing[0]} is not as its migrations make it. Nothing was restored.")


def _unpack_files(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    for name in manifest.sha256:
        if name.partition("/")[0] in FOLDERS:
            with archive.open(name) as member, written_whole(Path(settings.DATA_FOLDER) / name) as out:
                shutil.copyfileobj(member, out)


def _load(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    """Both databases check foreign keys only at the commit, so the order of the tables does not matter."""
    quote = connection.ops.quote_name
    with transaction.atomic(), connection.cursor() as cursor:
        if schema.holds_data(connection):
            raise BackupError("Someone has started to use this installation meanwhile. Nothing was restored.")
        for table, (columns, count) in manifest.tables.items():
            cursor.execute(f"DELETE FROM {quote(table)}")  # what a migration put there
            with archive.open(member_of(table)) as member:
                while rows := [json.loads(line) for line in itertools.islice(member, _ROWS_PER_INSERT)]:
                    insert_into(table, columns, rows)
                    count -= len(rows)
            if count:
                raise BackupError(f"The backup is damaged: {table} has another number of rows than it lists.")
            if connection.vendor == "postgresql":  # SQLite moves its counters on by itself
                for sequence in connection.introspection.get_sequences(cursor, table):
                    highest = f"SELECT MAX({quote(sequence['column'])}) FROM {quote(table)}"
                    cursor.execute(f"SELECT setval(%s, ({highest}))", [quote(sequence["name"])])
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")
