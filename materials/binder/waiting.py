"""Sheets that have been given and wait to be confirmed. They are files, and no part of the records."""

import hashlib
import json
import re
import time
from dataclasses import asdict, dataclass
from pathlib import Path

from django.conf import settings

from facilities.models import Facility
from ledger.durable import written_whole
from readers.datasheets.pages import UnreadableSheet
from readers.datasheets.reading import read_sheet
from readers.datasheets.sheet import Sheet, load_sheet

KEPT_DAYS = 30
_KEPT_SECONDS = {"binder": KEPT_DAYS * 86_400, "form": 86_400}  # by where the sheet was dropped


@dataclass
class Waiting:
    sha256: str
    name: str
    cause: str = ""  # why it cannot be read
    reading: str = ""  # a `Sheet`, once it has been read
    skipped: bool = False

    @property
    def is_unread(self) -> bool:
        return not (self.cause or self.reading)

    @property
    def sheet(self) -> Sheet | None:
        return load_sheet(self.reading) if self.reading else None


class Tray:
    """A facility's waiting sheets: those of its binder, or those that were dropped on a form."""

    def __init__(self, facility: Facility, kind: str = "binder") -> None:
        self._folder = Path(settings.DATA_FOLDER) / "waiting-sheets" / str(facility.pk) / kind
        self._kept_seconds = _KEPT_SECONDS[kind]

    def add(self, name: str, content: bytes, *, cause: str = "") -> Waiting:
        """The same file, given again, is the same sheet. Of one with a `cause`, only the name is kept."""
        sha256 = hashlib.sha256(name.encode() if cause else content).hexdigest()
        if not cause:
            self._write(f"{sha256}.pdf", content)
        shown = "".join(letter for letter in name if letter.isprintable())[-200:]
        return self.save(Waiting(sha256, shown or "sheet.pdf", cause))

    def save(self, waiting: Waiting) -> Waiting:
        self._write(f"{waiting.sha256}.json", json.dumps(asdict(waiting)).encode())
        return waiting

    def get(self, sha256: str) -> Waiting | None:
        stored = self._read(sha256, "json")
        return Waiting(**json.loads(stored)) if stored else None

    def content(self, sha256: str) -> bytes:
        return self._read(sha256, "pdf")

    def everything(self) -> list[Waiting]:
        found = (self.get(path.stem) for path in self._folder.glob("*.json"))
        return sorted(filter(None, found), key=lambda each: (each.name.casefold(), each.sha256))

    def read(self, waiting: Waiting) -> Waiting:
        if waiting.is_unread:
            try:
                waiting.reading = read_sheet(self.content(waiting.sha256)).dumps()
            except UnreadableSheet as error:
                waiting.cause = str(error)
            self.save(waiting)
        return waiting

    def empty(self) -> None:
        for path in self._folder.glob("*"):
            path.unlink(missing_ok=True)

    def forget_the_old(self) -> None:
        for path in self._folder.glob("*.pdf"):
            if _age(path) > self._kept_seconds:
                path.with_suffix(".json").unlink(missing_ok=True)
                path.unlink(missing_ok=True)
        for path in self._folder.glob("*"):
            if _age(path) > self._kept_seconds:
                path.unlink(missing_ok=True)

    def _read(self, sha256: str, ending: str) -> bytes:
        try:
            return (self._folder / f"{sha256}.{ending}").read_bytes() if re.fullmatch("[0-9a-f]{64}", sha256) else b""
        except FileNotFoundError:
            return b""

    def _write(self, name: str, content: bytes) -> None:
        with written_whole(self._folder / name) as out:
            out.write(content)


def _age(path: Path) -> float:
    try:
        return time.time() - path.stat().st_mtime
    except FileNotFoundError:
        return 0
