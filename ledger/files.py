"""Stored files, each named by its SHA-256 and never changed."""

import hashlib
from pathlib import Path, PureWindowsPath
from typing import Any

from django.conf import settings
from django.core.files import File

from ledger.durable import written_whole
from ledger.tables import Values

MOST_BYTES = 250 * 1024 * 1024


def path_of(sha256: str) -> Path:
    return Path(settings.DATA_FOLDER) / "attachments" / sha256[:2] / sha256


def describe(file: "File[Any]") -> Values:
    """The file as a row of the attachments table."""
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    name = "".join(letter for letter in PureWindowsPath(file.name or "").name if letter.isprintable())
    return {"sha256": digest.hexdigest(), "name": name[-200:].strip() or "file", "size": file.size}


def keep(file: "File[Any]", sha256: str) -> None:
    """Returns once the file is whole and on disk."""
    if not (target := path_of(sha256)).exists():
        with written_whole(target) as out:
            out.writelines(file.chunks())
