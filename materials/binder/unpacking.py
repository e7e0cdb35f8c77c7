"""The sheets among what was dropped: PDFs, and the files of zips. Each that is refused is named, with its cause."""

import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import IO, NamedTuple

from readers.datasheets.reading import refusal
from readers.datasheets.sheet import MOST_BYTES

MOST_FILES = 500  # in one zip
MOST_UNPACKED = 500 * 1024 * 1024
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, NotImplementedError, ValueError)


class Given(NamedTuple):
    name: str
    content: bytes
    cause: str


def sheets_in(name: str, file: IO[bytes]) -> Iterator[Given]:
    if not name.lower().endswith(".zip"):
        yield _given(name, file)
        return
    try:
        archive = zipfile.ZipFile(file)
    except _ZIP_FAULTS:
        yield Given(name, b"", "The zip is damaged.")
        return
    with archive:
        members = [each for each in archive.infolist() if not each.is_dir() and not _is_the_systems(each.filename)]
        if not members:
            yield Given(name, b"", "The zip is empty.")
        elif len(members) > MOST_FILES or sum(min(each.file_size, MOST_BYTES) for each in members) > MOST_UNPACKED:
            yield Given(name, b"", f"A zip can hold {MOST_FILES} files, and {MOST_UNPACKED >> 20} MB in all. Split it.")
        else:
            yield from (_member(archive, each) for each in members)


def _member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Given:
    if member.flag_bits & 1:
        return Given(member.filename, b"", "The zip needs a password.")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # only these unpack by bounded steps
        return Given(member.filename, b"", "The zip is packed in an unusual way. Unpack it, and drop its PDFs here.")
    try:
        with archive.open(member) as file:
            return _given(member.filename, file)
    except _ZIP_FAULTS:
        return Given(member.filename, b"", "This file of the zip is damaged.")


def _given(name: str, file: IO[bytes]) -> Given:
    content = file.read(MOST_BYTES + 1)
    cause = refusal(content)
    return Given(name, b"" if cause else content, cause)


def _is_the_systems(name: str) -> bool:
    path = PurePosixPath(name)
    return "__MACOSX" in path.parts or path.name.lower() in (".ds_store", "thumbs.db", "desktop.ini")
