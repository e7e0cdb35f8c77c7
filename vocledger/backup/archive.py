"""The backup file. Every later release must be able to read what this one writes: see docs/records.md."""

import datetime as dt
import hashlib
import json
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

FORMAT = 1
MANIFEST = "manifest.json"
FOLDERS = ("attachments", "uploads")  # of the data folder

_MEMBER = re.compile(rf"tables/\w+\.jsonl|({'|'.join(FOLDERS)})(/(?!\.\.?(/|$))[^/\\:]+)+")


class BackupError(Exception):
    """Its text is for the administrator."""


class Head(NamedTuple):
    """The last event of a facility's journal."""

    facility: int
    name: str
    sequence: int
    hash: str


class Dump(NamedTuple):
    columns: list[str]
    rows: int


@dataclass(frozen=True, kw_only=True)
class Manifest:
    made: dt.datetime
    migrations: list[tuple[str, str]]
    journals: list[Head]
    tables: dict[str, Dump]
    sha256: dict[str, str]  # of each other member of the zip

    @property
    def title(self) -> str:
        return f"The backup of {self.made:%Y-%m-%d %H:%M} UTC"

    def dump(self) -> str:
        return json.dumps(
            {
                "vocledger_backup": FORMAT,
                "made": self.made.isoformat(),
                "migrations": self.migrations,
                "journals": [head._asdict() for head in self.journals],
                "tables": {name: table._asdict() for name, table in self.tables.items()},
                "sha256": self.sha256,
            },
            indent=1,
        )


def member_of(table: str) -> str:
    return f"tables/{table}.jsonl"


@contextmanager
def opened(path: Path) -> Iterator[tuple[zipfile.ZipFile, Manifest]]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive, _manifest(archive, path)
    except (zipfile.BadZipFile, zlib.error, EOFError) as error:
        raise BackupError(f"{path.name} is damaged, or is not a backup: {error}.") from error


def read_manifest(path: Path) -> Manifest:
    with opened(path) as (_, manifest):
        return manifest


def _manifest(archive: zipfile.ZipFile, path: Path) -> Manifest:
    try:
        stored = json.loads(archive.read(MANIFEST))
        if stored["vocledger_backup"] > FORMAT:
            raise BackupError(f"{path.name} was made by a later release of VOC Ledger. Install that one to read it.")
        return Manifest(
            made=dt.datetime.fromisoformat(stored["made"]),
            migrations=[(app, name) for app, name in stored["migrations"]],
            journals=[Head(**head) for head in stored["journals"]],
            tables={name: Dump(**table) for name, table in stored["tables"].items()},
            sha256=dict(stored["sha256"]),
        )
    except (KeyError, TypeError, ValueError) as error:
        hint = "A record set or an export comes in through `vocledger import`."
        raise BackupError(f"{path.name} is not a backup of VOC Ledger. {hint}") from error


def check_members(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    present = set(archive.namelist())
    for name in sorted({*manifest.sha256, *map(member_of, manifest.tables)}):
        if not _MEMBER.fullmatch(name):
            raise BackupError(f"The backup lists {name!r}, which has no place in one.")
        if name not in present:
            raise BackupError(f"The backup is damaged: {name} is missing from it.")
        with archive.open(name) as member:
            if hashlib.file_digest(member, "sha256").hexdigest() != manifest.sha256.get(name):  # type: ignore[call-overload]
                raise BackupError(f"The backup is damaged: {name} does not match its hash.")
