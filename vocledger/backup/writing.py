"""Writing a backup from one snapshot of the database, which holds up no one who saves meanwhile."""

import hashlib
import itertools
import json
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.utils import timezone

from ledger.durable import written_whole
from ledger.plain_rows import plain_rows
from vocledger.backup import schema
from vocledger.backup.archive import FOLDERS, MANIFEST, Dump, Head, Manifest, member_of

_ROWS_PER_WRITE = 500
_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode
_HEADS = """
    SELECT f.id, f.name, e.sequence, e.hash FROM facilities_facility f JOIN ledger_event e ON e.facility_id = f.id
    AND e.sequence = (SELECT MAX(sequence) FROM ledger_event WHERE facility_id = f.id) ORDER BY f.id
"""


def write_backup(out: Path) -> Manifest:
    """The file appears whole or not at all, readable by its owner alone: it holds everyone's password hash."""
    with written_whole(out) as file, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        return _write(archive)


@contextmanager
def _snapshot() -> Iterator[BaseDatabaseWrapper]:
    """A connection of its own, because Django's transactions take SQLite's write lock as they begin."""
    connection = connections.create_connection(DEFAULT_DB_ALIAS)
    try:
        with connection.cursor() as cursor:
            cursor.execute(
                "BEGIN" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
            )
        yield connection
    finally:
        connection.close()


def _write(archive: zipfile.ZipFile) -> Manifest:
    made, tables, hashes = timezone.now(), {}, {}
    migrations = schema.applied_migrations(connections[DEFAULT_DB_ALIAS])
    columns = schema.backed_up_columns(connections[DEFAULT_DB_ALIAS])
    with _snapshot() as connection:
        with connection.cursor() as cursor:
            cursor.execute(_HEADS)
            heads = [Head(*row) for row in cursor.fetchall()]
        for table, names in columns.items():
            counter = itertools.count()
            rows = (row for row, _ in zip(plain_rows(connection, table, names), counter, strict=False))
            hashes[member_of(table)] = _add(archive, member_of(table), _lines(rows))
            tables[table] = Dump(names, next(counter))
    # A file is on disk before its row is, and is never removed. So those read now include all that the snapshot names.
    root = Path(settings.DATA_FOLDER)
    for path in sorted(path for folder in FOLDERS for path in (root / folder).rglob("*") if path.suffix != ".partial"):
        name = path.relative_to(root).as_posix()
        if path.is_file():
            try:
                file = path.open("rb")
            except FileNotFoundError:  # an upload whose import has just ended
                continue
            with file:
                hashes[name] = _add(archive, name, iter(partial(file.read, 1 << 20), b""))
    manifest = Manifest(made=made, migrations=migrations, journals=heads, tables=tables, sha256=hashes)
    archive.writestr(MANIFEST, manifest.dump())
    return manifest


def _lines(rows: Iterator[Sequence[object]]) -> Iterator[bytes]:
    while lines := [_encode(row) for row in itertools.islice(rows, _ROWS_PER_WRITE)]:
        yield ("\n".join(lines) + "\n").encode()


def _add(archive: zipfile.ZipFile, name: str, chunks: Iterable[bytes]) -> str:
    digest = hashlib.sha256()
    with archive.open(name, "w", force_zip64=True) as member:
        for chunk in chunks:
            digest.update(chunk)
            member.write(chunk)
    return digest.hexdigest()
