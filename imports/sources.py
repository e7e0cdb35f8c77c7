"""Opening a folder, a zip or a single file."""

import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from imports.readings import OTHER_READING
from imports.upload import REQUIRED, Kept, OtherFile, Source, importable
from ledger.tables import Table
from readers.files import SUFFIXES, is_folder_zip, open_sheets
from readers.noted_totals import NOTED_TOTALS
from readers.plausible import DENSITY_UNIT, FRACTIONS
from readers.problems import UnreadableFile
from readers.sheets import check_unpacked_size
from rulebook.words import keyword_key

__all__ = ["REQUIRED", "importable", "opened", "table_named"]

_SHA_256 = re.compile(r"[0-9a-f]{64}")
# An export has every table, even the empty ones. Its figures were on record, so they mean what they say, however small.
_IN_EVERY_EXPORT = {"facility", "retirements", "exclusions", "inclusions", "test_masses", "topcoat_rates"}
_OF_AN_EXPORT = {
    FRACTIONS.key: "percents",
    DENSITY_UNIT.key: "lb/gal",
    OTHER_READING.key: "both",
    NOTED_TOTALS.key: "read",
}
_DOCUMENT = re.compile(r"\.(pdf|docx?|odt|rtf|md|json|png|jpe?g|gif|tiff?|heic|bak|old|tmp|zip|py|sh|ini|db|sha256)")
_MOST_MEMBERS = 100_000

_Files = dict[PurePosixPath, Path | zipfile.ZipInfo]


@contextmanager
def opened(
    path: Path, *, name: str = "", table: Table | None = None, creates: Collection[str] = ()
) -> Iterator[Source]:
    """Raises UnreadableFile. With `table`, the path is one file and all of it is that table.

    Names of the kinds in `creates` are added where they are new, and not asked about.
    """
    with _opened(path, name, table) as source:
        source.creates = creates
        yield source


@contextmanager
def _opened(path: Path, name: str, table: Table | None) -> Iterator[Source]:
    name = name or path.resolve().name
    if not path.exists():
        raise UnreadableFile(name, "there is no such file or folder")
    if path.is_dir():
        found = (file for depth in range(1, 5) for file in path.glob("/".join("*" * depth)) if file.is_file())
        yield _from_files(name, {PurePosixPath(*file.relative_to(path).parts): file for file in found}, None, path)
    elif is_folder_zip(path):
        with zipfile.ZipFile(path) as archive, tempfile.TemporaryDirectory(prefix="vocledger-") as scratch:
            members = [member for member in archive.infolist() if not member.is_dir()]
            if len(members) > _MOST_MEMBERS:
                raise UnreadableFile(name, f"it holds more than the limit of {_MOST_MEMBERS:,} files")
            check_unpacked_size(archive, name)
            listed: _Files = {PurePosixPath(member.filename.replace("\\", "/")): member for member in members}
            yield _from_files(name, listed, archive, Path(scratch))
    else:
        sheets = open_sheets(path, name)
        source = Source(name, kept=[Kept(path, name)])
        if table:
            source.tables[table] = sheets
        else:
            source.workbook = sheets
        yield source


def table_named(name: str, *, or_titled: bool = False) -> Table | None:
    key = keyword_key(name)
    return next((t for t in importable() if key in (keyword_key(t.name), or_titled and keyword_key(t.title))), None)


def _from_files(name: str, listed: _Files, archive: zipfile.ZipFile | None, scratch: Path) -> Source:
    def on_disk(file: PurePosixPath) -> Path:
        found = listed[file]
        return found if isinstance(found, Path) else _unpacked(archive, found, scratch, name)

    files = [f for f in sorted(listed) if not f.name.startswith((".", "~$")) and "__MACOSX" not in f.parts]
    files = [file for file in files if not any(map(_SHA_256.fullmatch, file.parts))]
    readable = [file for file in files if file.suffix.lower() in SUFFIXES]
    named = [(file, table) for file in readable if (table := table_named(file.stem))]
    root, source = _root(name, named, readable), Source(name)
    for file, table in named:
        if file.parent == root:
            if table in source.tables:
                other = source.tables[table][0].file
                raise UnreadableFile(file.name, f"{other} is the {table.name} table as well: keep one of them")
            source.kept.append(Kept(on_disk(file), file.name))
            source.tables[table] = open_sheets(source.kept[-1].path, file.name)
    if {table.name for table in source.tables} >= _IN_EVERY_EXPORT:
        source.is_export, source.answers = True, _OF_AN_EXPORT
    others = [file for file in files if file.parent == root and file not in dict(named) and not source.is_export]
    source.other_files = [_other_file(Kept(on_disk(file), file.name)) for file in others if not _is_document(file)]
    source.other_files += [
        OtherFile(Kept(Path(), file.name), fault="it is no table") for file in others if _is_document(file)
    ]
    source.kept += [Kept(on_disk(file), file.name, file.parent.name) for file in listed if _is_attachment(file, root)]
    return source


def _is_attachment(file: PurePosixPath, root: PurePosixPath) -> bool:
    is_filed = file.parent.parent in (root / "attachments", root.parent / "attachments")
    return is_filed and bool(_SHA_256.fullmatch(file.parent.name)) and file.name not in (".DS_Store", "Thumbs.db")


def _root(name: str, named: list[tuple[PurePosixPath, Table]], readable: list[PurePosixPath]) -> PurePosixPath:
    """The folder that holds the record set, or else the workbooks."""
    if not readable:
        raise UnreadableFile(
            name, f"it holds no workbook, and no table such as {', '.join(f'{t}.csv' for t in REQUIRED)}"
        )
    files = [file for file, _ in named] or readable
    depth = min(len(file.parts) for file in files)
    roots = {file.parent for file in files if len(file.parts) == depth}
    whole = [root for root in roots if {t.name for f, t in named if f.parent == root} >= set(REQUIRED)] or [*roots]
    if len(whole) > 1:
        raise UnreadableFile(name, f"it holds several record sets ({', '.join(sorted(map(str, whole)))}): give one")
    return whole[0]


def _is_document(file: PurePosixPath) -> bool:
    return bool(_DOCUMENT.fullmatch(file.suffix.lower()))


def _other_file(kept: Kept) -> OtherFile:
    words = keyword_key(PurePosixPath(kept.name).stem)
    alike = (table for table in importable() if keyword_key(table.name).removesuffix("s") in words)
    table = max(alike, key=lambda table: len(table.name), default=None)
    try:
        return OtherFile(kept, open_sheets(kept.path, kept.name), table=table)
    except UnreadableFile as error:
        return OtherFile(kept, fault=error.problem.cause, table=table)


def _unpacked(archive: zipfile.ZipFile | None, member: zipfile.ZipInfo, scratch: Path, name: str) -> Path:
    """Under a name of our own, so that no name in the zip decides where a file is written."""
    assert archive
    target = scratch / str(member.header_offset)
    try:
        with archive.open(member) as packed, target.open("wb") as out:
            shutil.copyfileobj(packed, out)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise UnreadableFile(name, f"{member.filename} in it is damaged, or locked with a password") from error
    return target
