"""The backups that lie in a folder, which of them to keep, and the notes on how the latest work on them went."""

import datetime as dt
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.utils import timezone

from vocledger.backup.archive import BackupError, Manifest, read_manifest

DAILY, BEFORE_UPGRADE = "daily", "before-upgrade"

_NAME = re.compile(rf"vocledger-(\d{{8}}T\d{{6}}Z)-({DAILY}|{BEFORE_UPGRADE})\.zip")
_DAYS_KEPT, _MONTHS_KEPT, _UPGRADES_KEPT = 7, 3, 3


class Kept(NamedTuple):
    made: dt.datetime
    kind: str
    path: Path


def folder() -> Path:
    return Path(settings.DATA_FOLDER) / "backups"


def kept_backups(where: Path | None = None) -> list[Kept]:
    """The newest first. Other files in the folder are left alone."""
    matches = ((path, _NAME.fullmatch(path.name)) for path in (where or folder()).glob("*.zip"))
    kept = [Kept(dt.datetime.fromisoformat(found[1]), found[2], path) for path, found in matches if found]
    return sorted(kept, reverse=True)


def kept_manifests() -> list[Manifest]:
    manifests = []
    for kept in kept_backups():
        with suppress(BackupError, FileNotFoundError):  # it bears no witness
            manifests.append(read_manifest(kept.path))
    return manifests


def outdated(newest_first: list[Kept]) -> list[Kept]:
    """Keeps the last of each recent day, the first of each recent month, and the last few before an upgrade."""
    daily = [kept for kept in newest_first if kept.kind == DAILY]
    by_day = {kept.made.date(): kept for kept in reversed(daily)}
    by_month = {(kept.made.year, kept.made.month): kept for kept in daily}
    upgrades = [kept for kept in newest_first if kept.kind == BEFORE_UPGRADE]
    wanted = {*[*by_day.values()][-_DAYS_KEPT:], *[*by_month.values()][:_MONTHS_KEPT], *upgrades[:_UPGRADES_KEPT]}
    return [kept for kept in newest_first if kept not in wanted]


def remove_outdated(where: Path, *, but: Collection[str]) -> None:
    for old in outdated(kept_backups(where)):
        if old.path.name not in but:
            with suppress(PermissionError):  # Windows, while it is being downloaded
                old.path.unlink()


def note(name: str) -> str:
    """Notes are files beside the backups, since the database may be what failed. Blank if there is none."""
    try:
        return (folder() / f"{name}.txt").read_text(encoding="utf-8")
    except (FileNotFoundError, NotADirectoryError):
        return ""


def keep_note(name: str, text: str) -> None:
    folder().mkdir(mode=0o700, exist_ok=True)
    if text:
        (folder() / f"{name}.txt").write_text(text, encoding="utf-8")
    else:
        (folder() / f"{name}.txt").unlink(missing_ok=True)


@contextmanager
def noting_failure(name: str) -> Iterator[None]:
    """The note says why the block failed, until it next succeeds."""
    try:
        yield
    except Exception as error:
        with suppress(OSError):
            keep_note(name, f"{timezone.now():%Y-%m-%d %H:%M} UTC: {error}")
        raise
    keep_note(name, "")
