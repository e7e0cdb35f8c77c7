"""Where an XLSX file keeps its parts. Its own links say so: not every program puts them where Excel does."""

import io
import posixpath
import shutil
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook

_USUAL = "xl/workbook.xml"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/package/2006/relationships"


def _links(archive: zipfile.ZipFile, part: str) -> list[tuple[str, str, str]]:
    """The id, the type and the target of each of a part's links. Names in a package match in any letter case."""
    folder, name = posixpath.split(part)
    names = {each.replace("\\", "/").lower(): each for each in archive.namelist()}
    if not (listing := names.get(posixpath.join(folder, "_rels", f"{name}.rels").lower())):
        return []
    found = []
    for link in ElementTree.fromstring(archive.read(listing)):
        target = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))[1:]
        found.append((link.get("Id", ""), link.get("Type", ""), names.get(target.lower(), "")))
    return found


def workbook_part(archive: zipfile.ZipFile) -> str:
    linked = (target for _, kind, target in _links(archive, "") if kind.endswith("/officeDocument"))
    return next(linked, "") or (_USUAL if _USUAL in archive.namelist() else "")


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive, self._part = archive, workbook_part(archive)
        book = ElementTree.fromstring(archive.read(self._part))
        self._links = _links(archive, self._part.replace("\\", "/"))
        targets = {link: target for link, _, target in self._links}
        self.sheet_parts = {
            sheet.get("name", ""): targets[next(value for key, value in sheet.items() if key.endswith("}id"))]
            for sheet in book.iterfind("{*}sheets/{*}sheet")
        }
        styles = next((target for _, kind, target in self._links if kind.endswith("/styles")), "")
        self.styles = ElementTree.fromstring(archive.read(styles)) if styles else ElementTree.Element("styleSheet")
        self.counts_from_1904 = any(each.get("date1904") in ("1", "true") for each in book.iterfind("{*}workbookPr"))
        calculation = book.find("{*}calcPr")
        self.awaits_calculation = calculation is None or calculation.get("fullCalcOnLoad") in ("1", "true")

    @contextmanager
    def for_calamine(self, path: Path) -> Iterator[CalamineWorkbook]:
        """Calamine wants Excel's own places, and a zip whose two lists of files agree to the second."""
        with path.open("rb") as raw:
            try:
                book = CalamineWorkbook.from_filelike(raw if self._part == _USUAL else self._repacked())
            except CalamineError:
                book = CalamineWorkbook.from_filelike(self._repacked())
            with book:
                yield book

    def _repacked(self) -> io.BytesIO:
        packed, links = io.BytesIO(), ElementTree.Element("Relationships", xmlns=_RELATIONSHIPS)
        copies = {_USUAL: self._part}
        for index, (link, kind, target) in enumerate(each for each in self._links if each[2]):
            sort = kind.rpartition("/")[2]
            name = f"{sort}s/sheet{index}.xml" if sort.endswith("sheet") else f"{sort}.xml"
            copies[f"xl/{name}"] = target
            ElementTree.SubElement(links, "Relationship", Id=link, Type=kind, Target=name)
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as out:
            out.writestr("xl/_rels/workbook.xml.rels", ElementTree.tostring(links))
            root = ElementTree.Element("Relationships", xmlns=_RELATIONSHIPS)
            kind = next((kind for _, kind, target in _links(self._archive, "") if target == self._part), "")
            ElementTree.SubElement(root, "Relationship", Id="rId1", Type=kind, Target=_USUAL)
            out.writestr("_rels/.rels", ElementTree.tostring(root))
            for name, part in copies.items():
                with self._archive.open(part) as source, out.open(name, "w") as target_file:
                    shutil.copyfileobj(source, target_file)
        packed.seek(0)
        return packed
