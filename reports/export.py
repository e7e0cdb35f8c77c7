"""A facility's records as a record set in a zip."""

import datetime as dt
import hashlib
import io
import re
import shutil
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, NamedTuple

from django.db.models import QuerySet
from django.utils import timezone

from facilities.models import Facility
from facilities.tables.facility import PROFILE
from imports.sources import importable
from ledger import journal
from ledger.errors import Invalid
from ledger.fields import ATTACHMENT
from ledger.files import path_of
from ledger.models import Attachment, Record
from ledger.sheets import Rows, local_rows, write_csv
from ledger.tables import Table
from readers.columns import Kind

_NOT_IN_A_FILE_NAME = re.compile(r'[<>:"/\\|?*]')


class Excerpt(NamedTuple):
    """The days of the daily records to keep, and the `records_start` that is true of what is kept."""

    first: dt.date | None
    last: dt.date
    records_start: dt.date | None


class Archive(zipfile.ZipFile):
    def __init__(self, out: IO[bytes] | Path) -> None:
        super().__init__(out, "w", zipfile.ZIP_DEFLATED)

    @contextmanager
    def member(self, name: str, *, compress: bool = True) -> Iterator[IO[bytes]]:
        info = zipfile.ZipInfo(name, timezone.localtime().timetuple()[:6])
        info.compress_type = zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
        info.external_attr = 0o644 << 16
        with self.open(info, "w", force_zip64=True) as out:
            yield out

    def add_csv(self, name: str, headings: Sequence[str], rows: Rows) -> None:
        with self.member(name) as out, io.TextIOWrapper(out, encoding="utf-8-sig", newline="") as text:
            write_csv(text, headings, rows)

    def add_file(self, name: str, path: Path) -> None:
        with path.open("rb") as stored, self.member(name, compress=path.suffix != ".xlsx") as out:
            shutil.copyfileobj(stored, out)

    def add_attachment(self, name: str, sha256: str) -> None:
        """A copy that lacked a file, or held a changed one, would pass for a whole one."""
        if not path_of(sha256).is_file() or sha256_of(path_of(sha256)) != sha256:
            raise Invalid(f"The stored file {name} is missing or has been changed. Restore it from a backup.")
        self.add_file(name, path_of(sha256))


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def sealed_by(model: type[Record], facility: Facility, sequence: int) -> QuerySet[Any]:
    """Every row up to a position in the journal, replaced and voided ones too."""
    rows: QuerySet[Any] = model.of(facility)
    return rows.filter(event__sequence__lte=sequence)


def as_of(model: type[Record], facility: Facility, sequence: int) -> QuerySet[Any]:
    """The rows that counted at a position in the journal, whatever is written while they are read."""
    sealed = sealed_by(model, facility, sequence)
    replaced = sealed.filter(replaces__isnull=False).values("replaces")
    return sealed.filter(voided=False).exclude(pk__in=replaced)


def export_records(*, facility: Facility, out: IO[bytes] | Path) -> None:
    head = journal.head(facility)
    with Archive(out) as archive:
        add_record_set(archive, facility, (head and head.sequence) or 0)


def add_record_set(
    archive: Archive, facility: Facility, sequence: int, *, folder: str = "", excerpt: Excerpt | None = None
) -> None:
    """Every table, even an empty one, with its rows in the order in which they were stored."""
    attached: set[str] = set()
    for table in importable():
        stored = as_of(table.model, facility, sequence).order_by("id")
        if excerpt and table.daily:
            stored = _within(table, stored, excerpt, facility)
        rows: Iterable[list[object]] = local_rows(stored, table, facility.zone)
        if excerpt and table is PROFILE:
            rows = list(rows)
            rows[0][list(table.fields).index("records_start")] = excerpt.records_start
        archive.add_csv(f"{folder}{table.name}.csv", [column.name for column in table.columns], rows)
        for field in (field for field, column in table.fields.items() if column.refers_to == ATTACHMENT):
            attached.update(stored.exclude(**{field: ""}).values_list(field, flat=True))
    names = dict(Attachment.of(facility).order_by("-id").values_list("sha256", "name"))
    for sha256 in sorted(attached):
        name = _NOT_IN_A_FILE_NAME.sub("_", names[sha256]).strip(". ") or "file"
        archive.add_attachment(f"attachments/{sha256}/{name}", sha256)


def _within(table: Table, rows: QuerySet[Any], excerpt: Excerpt, facility: Facility) -> QuerySet[Any]:
    first = excerpt.first
    if first and table.date_field and table.fields[table.date_field].kind == Kind.TIME:
        first -= dt.timedelta(days=1)  # rolling averages and night shifts reach into the day before
        if "end" in table.fields:
            rows, first = rows.filter(end__gte=dt.datetime.combine(first, dt.time.min, facility.zone)), None
    return table.within(rows, first, excerpt.last, facility.zone)
