"""Copies of the backups on another disk: a share or a USB drive that an administrator names."""

import filecmp
import secrets
import shutil
from pathlib import Path

from django.conf import settings

from ledger.durable import written_whole
from vocledger.backup import kept
from vocledger.backup.archive import BackupError

NOTE, FAILURE = "second-folder", "copy-failure"
_PREFIX = "vocledger-backups-"


def folder() -> Path | None:
    """This installation's own folder inside the one that was named, so that several can share a disk."""
    return Path(named) if (named := kept.note(NOTE)) else None


def choose(named: str) -> None:
    """Blank stops the copying. The copies that were made stay where they are."""
    chosen, given = None, Path(named).expanduser()
    if named:
        if not given.is_absolute():
            raise BackupError("Give the folder's whole path, such as /mnt/usb or \\\\server\\share\\backups.")
        if given.resolve().is_relative_to(settings.DATA_FOLDER):
            raise BackupError("That folder is inside the data folder, and would be lost with it.")
        if not given.is_dir():
            raise BackupError(f"The server finds no folder {given}. Connect the disk or share, and try again.")
        before = folder()
        chosen = given / (before.name if before else f"{_PREFIX}{secrets.token_hex(4)}")
        try:
            chosen.mkdir(mode=0o700, exist_ok=True)
        except OSError as error:
            raise BackupError(f"The server cannot write to {given}: {error.strerror}.") from error
    kept.keep_note(NOTE, str(chosen or ""))
    kept.keep_note(FAILURE, "")


def copies() -> list[kept.Kept]:
    try:
        return kept.kept_backups(target) if (target := folder()) else []
    except OSError:
        return []


def shares_a_disk() -> bool:
    try:
        return bool((target := folder()) and target.stat().st_dev == Path(settings.DATA_FOLDER).stat().st_dev)
    except OSError:
        return False


def copy_backups() -> None:
    """Copies each backup that is not there yet, and reads it back. A failure is noted, for the pages to show."""
    if not (target := folder()):
        return
    try:
        with kept.noting_failure(FAILURE):
            # It is never made again here: under an empty mount point, that would fill the server's own disk unnoticed.
            if not target.is_dir():
                raise BackupError(f"{target} is not there. Connect the disk or share, or name the folder again.")
            for partial in target.glob("vocledger-*.partial"):
                partial.unlink()
            for backup in kept.kept_backups():
                if not (target / backup.path.name).exists():
                    _copy(backup.path, target / backup.path.name)
            ours = {backup.path.name for backup in kept.kept_backups()}
            kept.remove_outdated(target, but=ours)
    except (OSError, BackupError):
        return


def _copy(source: Path, target: Path) -> None:
    with source.open("rb") as original, written_whole(target) as out:
        shutil.copyfileobj(original, out)
    if not filecmp.cmp(source, target, shallow=False):
        target.unlink()
        raise BackupError(f"The copy of {source.name} differed from it when read back. The disk may be failing.")
