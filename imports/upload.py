"""What is to be imported."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ledger.tables import TABLES, Table
from readers.sheets import Sheet

REQUIRED = ("lines", "materials", "usage")


def importable() -> list[Table]:
    return [table for table in TABLES.values() if table.in_record_set]


class Kept(NamedTuple):
    """A file to store with the rows: an original, or an attachment that must have the SHA-256 it is filed under."""

    path: Path
    name: str
    sha256: str = ""


class OtherFile(NamedTuple):
    """A file in the folder that is named for no table. If it cannot be opened, `fault` says why."""

    kept: Kept
    sheets: Sequence[Sheet] = ()
    fault: str = ""
    table: Table | None = None  # that its name suggests


@dataclass
class Source:
    name: str
    tables: dict[Table, Sequence[Sheet]] = field(default_factory=dict)  # files that are each one table
    workbook: Sequence[Sheet] = ()  # the sheets of a file that came alone, and is no one table
    other_files: list[OtherFile] = field(default_factory=list)
    kept: list[Kept] = field(default_factory=list)
    is_export: bool = False
    answers: Mapping[str, str] = field(default_factory=dict)  # that hold for every table, without asking
    creates: Collection[str] = ()  # the kinds of name that are added unasked, since a person will look them over
