"""`verify`, `rebuild`, `backup` and `restore`. Only `rebuild` migrates first: the others want the database as it is."""

from __future__ import annotations

import argparse
import io
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from vocledger.commands import start_django

if TYPE_CHECKING:
    from facilities.models import Facility
    from vocledger.backup.archive import Manifest

_FAULTS, _UNUSABLE = 1, 2


def add_to(commands: Any) -> None:
    verify = commands.add_parser("verify", help="find what was changed, added or removed behind the product's back")
    verify.add_argument("--results", action="store_true", help="also judge every record again, and compare")
    verify.add_argument(
        "--against", type=Path, action="append", default=[], metavar="BACKUP", help="a backup that was kept elsewhere"
    )
    verify.set_defaults(run=_explaining(_verify))

    rebuild = commands.add_parser("rebuild", help="work every stored result out again from the records")
    rebuild.set_defaults(run=_explaining(_rebuild, migrate=True))
    for parser in (verify, rebuild):
        parser.add_argument("--facility", default="", metavar="NAME", help="default: every facility")

    backup = commands.add_parser("backup", help="write everything to one file, even while serving")
    backup.add_argument("out", type=Path, metavar="OUT", help="the zip file to write, or a folder for it")
    backup.set_defaults(run=_explaining(_backup))

    restore = commands.add_parser("restore", help="bring a backup into an installation that has no data")
    restore.add_argument("backup", type=Path, metavar="IN")
    restore.set_defaults(run=_explaining(_restore))


class _Unusable(Exception):
    pass


Command = Callable[[argparse.Namespace], int]


def _explaining(command: Command, *, migrate: bool = False) -> Command:
    def run(options: argparse.Namespace) -> int:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
        start_django(migrate=migrate)
        from django.db import DatabaseError

        from vocledger.backup.archive import BackupError

        try:
            return command(options)
        except (_Unusable, BackupError, OSError, DatabaseError) as error:
            print(f"Error: {error}", file=sys.stderr)
            return _UNUSABLE

    return run


def _need_data() -> None:
    from django.conf import settings
    from django.db import connection

    from vocledger.backup.schema import holds_data

    if not holds_data(connection):
        raise _Unusable(f"There is no data here ({settings.DATA_FOLDER}). Check VOCLEDGER_DATA and DATABASE_URL.")


def _facilities(name: str) -> list[Facility]:
    from facilities.models import Facility
    from imports.record_sets import facility_named

    if not name:
        return list(Facility.objects.order_by("name"))
    if not (facility := facility_named(name)):
        raise _Unusable(f"There is no facility named {name!r}.")
    return [facility]


def _verify(options: argparse.Namespace) -> int:
    from vocledger.backup.archive import read_manifest
    from vocledger.backup.kept import kept_manifests
    from vocledger.migrating import is_behind

    backups = [*map(read_manifest, options.against), *kept_manifests()]
    if is_behind():
        _need_data()
        raise _Unusable("The database is of an earlier release. Start VOC Ledger once to upgrade it, then verify.")
    if not backups:
        _need_data()
    return _report(_facilities(options.facility), backups, results=options.results)


def _report(facilities: list[Facility], backups: list[Manifest], *, results: bool = False) -> int:
    from ledger.verify import Verification, trigger_faults
    from vocledger.verification import faults_of, removed_facilities

    count = _list("Database", trigger_faults()) + _list("Database", removed_facilities(backups))
    for facility in facilities:
        done = Verification(facility)
        count += _list(facility.name, faults_of(done, backups, results=results))
        last = f"; last hash {done.head.hash}" if done.head else ""
        _list(facility.name, [f"checked {done.events:,} events, {done.rows:,} rows and {done.files:,} files{last}"])
    print(f"{count:,} {'fault' if count == 1 else 'faults'} found." if count else "No fault found.")
    return _FAULTS if count else 0


def _list(where: str, lines: Iterable[str]) -> int:
    count = 0
    for line in lines:
        count += 1
        print("".join(letter if letter.isprintable() else " " for letter in f"{where}: {line}"))
    return count


def _rebuild(options: argparse.Namespace) -> int:
    from compliance.engine.recompute import rebuild

    for facility in _facilities(options.facility):
        rebuild(facility)
        _list(facility.name, ["the results are current"])
    return 0


def _backup(options: argparse.Namespace) -> int:
    from django.utils import timezone

    from vocledger.backup.archive import BackupError, read_manifest
    from vocledger.backup.writing import write_backup

    _need_data()
    out = options.out / f"vocledger-{timezone.now():%Y%m%dT%H%M%SZ}.zip" if options.out.is_dir() else options.out
    if not out.parent.is_dir():
        raise _Unusable(f"There is no folder {out.parent}.")
    if out.exists():
        try:
            read_manifest(out)
        except BackupError as error:
            raise _Unusable(f"{out} exists and is not a backup, so it is not overwritten.") from error
    print(f"Wrote {out}: {_contents(write_backup(out))}.")
    return 0


def _restore(options: argparse.Namespace) -> int:
    from vocledger.backup.restoring import restore_backup

    manifest = restore_backup(options.backup)
    print(f"{manifest.title} is restored: {_contents(manifest)}.")
    return _report(_facilities(""), [manifest])


def _contents(manifest: Manifest) -> str:
    rows, files = sum(table.rows for table in manifest.tables.values()), len(manifest.sha256) - len(manifest.tables)
    return f"facilities {len(manifest.journals):,}, rows {rows:,}, files {files:,}"
