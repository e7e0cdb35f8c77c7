"""Finding the tables in a folder, a zip, a workbook or a single file."""

import itertools
import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from imports.loading import Kept, Source
from ledger.tables import TABLES, Table
from readers.files import SUFFIXES, is_folder_zip, open_sheets
from readers.headings import Headings
from readers.layout import ROWS_SEARCHED, find_layout
from readers.plausible import DENSITY_UNIT, FRACTIONS
from readers.problems import UnreadableFile
from readers.sheets import Sheet, check_unpacked_size
from rulebook.words import keyword_key

REQUIRED = ("lines", "materials", "usage")

_SHA_256 = re.compile(r"[0-9a-f]{64}")
# An export has every table, even the empty ones. Its figures were on record, so they mean what they say, however small.
_IN_EVERY_EXPORT = {"facility", "retirements", "exclusions", "inclusions", "test_masses", "topcoat_rates"}
_MOST_MEMBERS = 100_000

_Files = dict[PurePosixPath, Path | zipfile.ZipInfo]


def importable() -> list[Table]:
    return [table for table in TABLES.values() if table.in_record_set]


@contextmanager
def opened(path: Path, *, name: str = "", table: Table | None = None) -> Iterator[Source]:
    """Raises UnreadableFile. With `table`, the path is one file and all of it is that table."""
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
            _share_out(source, sheets)
        yield source


def _table_named(name: str, *, or_titled: bool = False) -> Table | None:
    key = keyword_key(name)
    return next((t for t in importable() if key in (keyword_key(t.name), or_titled and keyword_key(t.title))), None)


def _from_files(name: str, listed: _Files, archive: zipfile.ZipFile | None, scratch: Path) -> Source:
    def on_disk(file: PurePosixPath) -> Path:
        found = listed[file]
        return found if isinstance(found, Path) else _unpacked(archive, found, scratch, name)

    readable = [f for f in sorted(listed) if f.suffix.lower() in SUFFIXES and not f.name.startswith((".", "~$"))]
    readable = [file for file in readable if not any(map(_SHA_256.fullmatch, file.parts))]
    named = [(file, table) for file in readable if (table := _table_named(file.stem))]
    if not named:
        raise UnreadableFile(
            name, f"it holds no table of a record set, such as {', '.join(f'{t}.csv' for t in REQUIRED)}"
        )
    depth = min(len(file.parts) for file, _ in named)
    roots = {file.parent for file, _ in named if len(file.parts) == depth}
    whole = [root for root in roots if {t.name for f, t in named if f.parent == root} >= set(REQUIRED)] or [*roots]
    if len(whole) > 1:
        raise UnreadableFile(name, f"it holds several record sets ({', '.join(sorted(map(str, whole)))}): give one")
    root, source = whole[0], Source(name)
    for file, table in named:
        if file.parent == root:
            if table in source.tables:
                other = source.tables[table][0].file
                raise UnreadableFile(file.name, f"{other} is the {table.name} table as well: keep one of them")
            source.kept.append(Kept(on_disk(file), file.name))
            source.tables[table] = open_sheets(source.kept[-1].path, file.name)
    for file in readable:
        if file.parent == root and not _table_named(file.stem) and _is_like_a_table(file.stem):
            source.notices.append(f"{file.name} was not read: a table's file has the table's name and nothing more.")
    if {table.name for table in source.tables} >= _IN_EVERY_EXPORT:
        source.answers = {FRACTIONS.key: "percents", DENSITY_UNIT.key: "lb/gal"}
    source.kept += [Kept(on_disk(file), file.name, file.parent.name) for file in listed if _is_attachment(file, root)]
    return source


def _is_attachment(file: PurePosixPath, root: PurePosixPath) -> bool:
    is_filed = file.parent.parent in (root / "attachments", root.parent / "attachments")
    return is_filed and bool(_SHA_256.fullmatch(file.parent.name)) and file.name not in (".DS_Store", "Thumbs.db")


def _is_like_a_table(stem: str) -> bool:
    return any(keyword_key(table.name).removesuffix("s") in keyword_key(stem) for table in importable())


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


def _share_out(source: Source, sheets: Sequence[Sheet]) -> None:
    """A workbook's sheets go by their names. Where those name no table, the file's name or its headings do."""
    tables: dict[Table, list[Sheet]] = {}
    others = []
    for sheet in sheets:
        continued = re.sub(r"(?i)^(usage|readings)\b.*", r"\1", sheet.name)  # "Usage 2", "Usage March"
        if table := sheet.name and (_table_named(sheet.name, or_titled=True) or _table_named(continued)):
            tables.setdefault(table, []).append(sheet)
        else:
            others.append(sheet)
    if not tables:
        table = _table_named(Path(source.name).stem) or _likeliest_table(sheets)
        if not table:
            raise UnreadableFile(
                source.name, "its headings are those of no table: say which table it is, or use a template"
            )
        tables[table] = others
    elif TABLES["usage"] not in tables and _likeliest_table(others) is TABLES["usage"]:
        tables[TABLES["usage"]] = others
    elif others:
        source.notices.append(f"Sheets that name no table were not read: {', '.join(sheet.name for sheet in others)}.")
    source.tables |= tables


def _likeliest_table(sheets: Sequence[Sheet]) -> Table | None:
    scores: dict[Table, float] = {}
    for sheet in sheets[:6]:
        top = list(itertools.islice((row for row in enumerate(sheet.rows(), 1) if any(row[1])), ROWS_SEARCHED // 3))
        for table in importable():
            if layout := find_layout(top, Headings(table.name, table.columns)):
                missing = {column.name for column in table.columns if column.required} - layout.found - {"unit"}
                score = layout.score - len(missing) + (table.name in REQUIRED) / 2
                scores[table] = max(scores.get(table, 0), score)
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best and scores[best] >= 2 else None
