"""The backups that the product makes by itself, in the data folder: one a day, and one before each migration."""

import datetime as dt
from typing import Any, NamedTuple

from django.core.management import CommandError
from django.db import connection
from django.utils import timezone

from ledger.locks import exclusive
from ledger.models import Event
from vocledger.backup import kept, schema, second_folder, trial
from vocledger.backup.archive import BackupError, check_members, opened
from vocledger.backup.writing import write_backup

FAILURE = "last-failure"

_DAY = dt.timedelta(hours=23, minutes=30)  # the check is hourly
_STALE = dt.timedelta(days=2)


class Trouble(NamedTuple):
    title: str
    detail: str = ""  # it may hold the server's paths, so it is for administrators


def troubles() -> list[Trouble]:
    found = [
        Trouble(title, failure)
        for name, title in (
            (FAILURE, "The last backup failed"),
            (second_folder.FAILURE, "The last backup could not be copied to the second folder"),
            (trial.FAILURE, "The last trial of restoring a backup failed"),
        )
        if (failure := kept.note(name))
    ]
    newest = next((backup.made for backup in kept.kept_backups()), None)
    since = newest or Event.everywhere.order_by("pk").values_list("at", flat=True).first()
    if since and (age := timezone.now() - since) > _STALE:
        found.append(Trouble(f"No backup has been made for {age.days} days", "Check that the workers are running."))
    return found


def back_up_daily(*, at_once: bool = False) -> None:
    with exclusive("backup") as had:
        now = timezone.now()
        recent = any(each.kind == kept.DAILY and now - _DAY < each.made <= now for each in kept.kept_backups())
        if had and (at_once or not recent) and schema.holds_data(connection):
            _back_up(kept.DAILY)


def look_after_backups(*, back_up_now: bool = False, try_now: bool = False) -> None:
    """The hourly round: a backup if one is due, its copy, and the month's trial."""
    try:
        back_up_daily(at_once=back_up_now)
    finally:
        with exclusive("backup-copies") as had:
            if had:
                second_folder.copy_backups()
                trial.try_a_restore(at_once=try_now)


def back_up_before_migration(plan: list[Any], **signal: Any) -> None:
    """A `pre_migrate` receiver. No migration runs without its backup."""
    if not plan or not schema.holds_data(connection):
        return
    with exclusive("backup", wait=True):
        try:
            _back_up(kept.BEFORE_UPGRADE)
        except (OSError, BackupError) as error:
            raise CommandError(f"Nothing was migrated, because the backup that comes first failed: {error}") from error


def _back_up(kind: str) -> None:
    kept.folder().mkdir(mode=0o700, exist_ok=True)
    for partial in kept.folder().glob("vocledger-*Z-*.partial"):  # of a process that died
        partial.unlink()
    path = kept.folder() / f"vocledger-{timezone.now():%Y%m%dT%H%M%SZ}-{kind}.zip"
    with kept.noting_failure(FAILURE):
        try:
            write_backup(path)
            with opened(path) as (archive, manifest):  # read back before an older one is given up for it
                check_members(archive, manifest)
        except Exception:
            path.unlink(missing_ok=True)
            raise
    kept.remove_outdated(kept.folder(), but=[path.name])
