"""The backups that the product makes by itself, in the data folder: one a day, and one before each migration."""

import datetime as dt
import re
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from django.conf import settings
from django.core.management import CommandError
from django.db import connection
from django.utils import timezone

from ledger.locks import exclusive
from vocledger.backup import schema
from vocledger.backup.archive import BackupError, Manifest, check_members, opened, read_manifest
from vocledger.backup.writing import write_backup

DAILY, BEFORE_UPGRADE = "daily", "before-upgrade"

_NAME = re.compile(rf"vocledger-(\d{{8}}T\d{{6}}Z)-({DAILY}|{BEFORE_UPGRADE})\.zip")
_STAMP = "%Y%m%dT%H%M%SZ"
_DAY = dt.timedelta(hours=23, minutes=30)  # the check is hourly
_DAYS_KEPT, _MONTHS_KEPT, _UPGRADES_KEPT = 7, 3, 3


class Kept(NamedTuple):
    made: dt.datetime
    kind: str
    path: Path


def folder() -> Path:
    return Path(settings.DATA_FOLDER) / "backups"


def kept_backups() -> list[Kept]:
    """The newest first. Other files in the folder are left alone."""
    matches = ((path, _NAME.fullmatch(path.name)) for path in folder().glob("*.zip"))
    kept = [Kept(dt.datetime.fromisoformat(found[1]), found[2], path) for path, found in matches if found]
    return sorted(kept, reverse=True)


def kept_manifests() -> list[Manifest]:
    manifests = []
    for kept in kept_backups():
        with suppress(BackupError, FileNotFoundError):  # it bears no witness
            manifests.append(read_manifest(kept.path))
    return manifests


def last_failure() -> str:
    """Why the latest attempt failed, or blank if it did not."""
    path = folder() / "last-failure.txt"
    return path.read_text(encoding="utf-8") if path.exists() else ""


def back_up_daily(*, at_once: bool = False) -> None:
    with exclusive("backup") as had:
        now = timezone.now()
        recent = any(kept.kind == DAILY and now - _DAY < kept.made <= now for kept in kept_backups())
        if had and (at_once or not recent) and schema.holds_data(connection):
            _back_up(DAILY)


def back_up_before_migration(plan: list[Any], **signal: Any) -> None:
    """A `pre_migrate` receiver. No migration runs without its backup."""
    if not plan or not schema.holds_data(connection):
        return
    with exclusive("backup", wait=True):
        try:
            _back_up(BEFORE_UPGRADE)
        except (OSError, BackupError) as error:
            raise CommandError(f"Nothing was migrated, because the backup that comes first failed: {error}") from error


def _back_up(kind: str) -> None:
    folder().mkdir(mode=0o700, exist_ok=True)
    failure = folder() / "last-failure.txt"
    for partial in folder().glob("vocledger-*Z-*.partial"):  # of a process that died
        partial.unlink()
    now = timezone.now()
    path = folder() / f"vocledger-{now:{_STAMP}}-{kind}.zip"
    try:
        write_backup(path)
        with opened(path) as (archive, manifest):  # read back before an older one is given up for it
            check_members(archive, manifest)
    except Exception as error:
        path.unlink(missing_ok=True)
        with suppress(OSError):
            failure.write_text(f"{now:%Y-%m-%d %H:%M} UTC: {error}", encoding="utf-8")
        raise
    failure.unlink(missing_ok=True)
    for old in outdated(kept_backups()):
        if old.path != path:
            with suppress(PermissionError):  # Windows, while it is being downloaded
                old.path.unlink()


def outdated(newest_first: list[Kept]) -> list[Kept]:
    """Keeps the last of each recent day, the first of each recent month, and the last few before an upgrade."""
    daily = [kept for kept in newest_first if kept.kind == DAILY]
    by_day = {kept.made.date(): kept for kept in reversed(daily)}
    by_month = {(kept.made.year, kept.made.month): kept for kept in daily}
    upgrades = [kept for kept in newest_first if kept.kind == BEFORE_UPGRADE]
    wanted = {*[*by_day.values()][-_DAYS_KEPT:], *[*by_month.values()][:_MONTHS_KEPT], *upgrades[:_UPGRADES_KEPT]}
    return [kept for kept in newest_first if kept not in wanted]
