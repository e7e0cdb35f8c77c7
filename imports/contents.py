"""Which table each sheet of an upload holds. One that holds none is listed, and asked about if it could matter."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import NamedTuple

from imports.answers import OF_SHEETS
from imports.sources import table_named
from imports.upload import REQUIRED, Kept, OtherFile, Source, importable
from ledger.tables import TABLES, Table
from readers.headings import IGNORED, Headings, Names
from readers.layouts.heading_rows import find_layout
from readers.layouts.layout import shape_of
from readers.problems import Problem, Question, UnreadableFile, dismissal
from readers.sheets import Sheet, own_text
from readers.workbooks import LOG, PRODUCTS, Sorter

_SET_ASIDE = re.compile(
    r"(?i)(?<![a-z])(old|backup|bak|template|example|sample|orig(inal)?|expected|results?)(?![a-z])"
)
_SHEETS_COMPARED = 6


class Unread(NamedTuple):
    what: str  # "sheet" or "file"
    key: str
    file: str
    sheet: str
    why: str
    samples: Sequence[str] = ()
    could_matter: bool = False
    answer: str = ""

    @property
    def is_blocking(self) -> bool:
        return self.could_matter and not self.answer

    @property
    def question(self) -> Question:
        tables = {table.name: f"Read it as: {table.title}" for table in importable() if self.key.startswith("shape:")}
        return Question(self.key, f"What does {self.sheet or self.file} hold?", {IGNORED: "Leave it out"} | tables)

    @property
    def problem(self) -> Problem:
        return Problem(self.file, f"it was not read. {self.why}", self.sheet, question=self.question)


@dataclass
class Contents:
    tables: dict[Table, list[Sheet]] = field(default_factory=dict)
    are_sorted: set[Table] = field(default_factory=set)  # each of their sheets is known to fit
    unread: list[Unread] = field(default_factory=list)
    summaries: list[Sheet] = field(default_factory=list)
    kept: list[Kept] = field(default_factory=list)  # the other files that were read
    notices: list[str] = field(default_factory=list)
    creates: tuple[str, ...] = ()  # the kinds of name that a plant's own workbook cannot be expected to list


def sheet_table(sheet: Sheet) -> Table | None:
    continued = re.sub(r"(?i)^(usage|readings)\b.*", r"\1", sheet.name)  # "Usage 2", "Usage March"
    return (table_named(sheet.name, or_titled=True) or table_named(continued)) if sheet.name else None


def contents_of(source: Source, names: Names, answers: Mapping[str, Mapping[str, str]]) -> Contents:
    """Raises UnreadableFile."""
    if source.is_export:
        return Contents({table: list(sheets) for table, sheets in source.tables.items()})
    return _Sorting(source, names, answers).contents


class _Sorting:
    def __init__(self, source: Source, names: Names, answers: Mapping[str, Mapping[str, str]]) -> None:
        self._source, self._answers = source, answers[OF_SHEETS]
        self.contents = Contents({t: list(s) for t, s in source.tables.items() if not self._is_dismissed(s[0].file)})
        self._files = set(self.contents.tables)  # the tables that have a file of their own
        tables = importable()
        self._sorter = Sorter({t.name: t.columns for t in tables}, names, {t.name: answers[t.name] for t in tables})
        is_whole = self._files >= {TABLES[PRODUCTS], TABLES[LOG]}
        loose = list(source.workbook)
        self._unsearched: list[tuple[OtherFile, Sheet]] = []
        for other in source.other_files:
            loose += self._other_file(other, is_searched=not is_whole)
        self._sort([sheet for sheet in loose if not self._is_settled(sheet)])
        for other, sheet in self._unsearched:
            self._leave_unsearched(other, sheet)
        read = {sheet.file for sheets in self.contents.tables.values() for sheet in sheets}
        self.contents.kept = [other.kept for other in source.other_files if other.kept.name in read]
        if not self.contents.tables and not self.contents.unread:
            raise UnreadableFile(source.name, "none of its sheets has anything to read")

    def _is_dismissed(self, name: str) -> bool:
        return bool(name) and dismissal(name) in self._answers

    def _answer(self, sheet: Sheet) -> tuple[str, str]:
        key = f"shape:{shape_of(sheet.top())}"
        is_dismissed = any(map(self._is_dismissed, (sheet.file, sheet.name, sheet.label)))
        return key, IGNORED if is_dismissed else self._answers.get(key, "")

    def _leave(self, sheet: Sheet, why: str, *, could_matter: bool = False) -> None:
        key, answer = self._answer(sheet)
        rows = (", ".join(filter(None, map(own_text, cells)))[:120] for _, cells in sheet.top()[:3])
        what = "sheet" if sheet.label else "file"
        self.contents.unread.append(Unread(what, key, sheet.file, sheet.label, why, list(rows), could_matter, answer))

    def _take(self, table: Table, sheets: Sequence[Sheet]) -> None:
        self.contents.tables.setdefault(table, []).extend(sheets)

    def _other_file(self, other: OtherFile, *, is_searched: bool) -> Sequence[Sheet]:
        """Its sheets, if they are to be searched for the products and the usage."""
        name, stem = other.kept.name, PurePath(other.kept.name).stem
        is_the_table = other.table and table_named(stem) and other.table not in self._files
        if other.fault:
            is_wanted = is_the_table or (is_searched and PurePath(name).suffix.lower().startswith((".xls", ".ods")))
            answer = IGNORED if self._is_dismissed(name) else self._answers.get(f"file:{name}", "")
            why = f"{other.fault[0].upper()}{other.fault[1:]}."
            self.contents.unread.append(Unread("file", f"file:{name}", name, "", why, (), bool(is_wanted), answer))
        elif other.table and is_the_table and not self._is_dismissed(name):
            self._take(other.table, other.sheets)
            self._files.add(other.table)
        elif is_searched and not _SET_ASIDE.search(stem) and not self._is_part_of_a_table(other):
            return other.sheets
        else:
            self._unsearched += [(other, sheet) for sheet in other.sheets if not self._is_settled(sheet, by_name=False)]
        return ()

    def _leave_unsearched(self, other: OtherFile, sheet: Sheet) -> None:
        fits = self._sorter.is_log(sheet) or bool(other.table and _fit(sheet, other.table)[1] == 0)
        why = "It seems to hold records, but a table's file has the table's name and nothing more."
        matters = fits and not _SET_ASIDE.search(PurePath(other.kept.name).stem)
        self._leave(sheet, why if fits else "It is named for no table.", could_matter=matters)

    def _is_part_of_a_table(self, other: OtherFile) -> bool:
        """Such as `limits 2025.csv`, which holds neither products nor usage."""
        table = other.table
        return bool(
            table
            and table.name not in (PRODUCTS, LOG)
            and _fit(other.sheets[0], table)[1] == 0
            and len(other.sheets) == 1
            and ("material" in table.fields or not self._sorter.is_log(other.sheets[0]))
        )

    def _is_settled(self, sheet: Sheet, *, by_name: bool = True) -> bool:
        """Deals with a sheet that is empty, that has been answered for, or that is named for a table and fits it."""
        if not sheet.top():
            return True
        answer, table = self._answer(sheet)[1], sheet_table(sheet) if by_name else None
        if answer:
            self._leave(sheet, "It was left out by choice." if answer == IGNORED else "It is read as you said.")
            table = TABLES.get(answer)
        elif not table or table.name in (PRODUCTS, LOG):
            return False
        elif table in self._files:
            self._leave(sheet, f"The {table.name} table has a file of its own.")
            return True
        elif _fit(sheet, table)[1] > 0 or ("material" not in table.fields and self._sorter.is_log(sheet)):
            return False
        if table:
            self._take(table, [sheet])
        return True

    def _sort(self, loose: list[Sheet]) -> None:
        contents, sorter = self.contents, self._sorter
        if self._is_one_other_table(loose):
            return
        for name, kind in (("lines", "line"), ("mixes", "material")):
            sorter.learn(name, kind, contents.tables.get(TABLES[name], ()))
        named = {sheet: name for name in (PRODUCTS, LOG) for sheet in contents.tables.pop(TABLES[name], ())}
        named |= dict.fromkeys(self._chemicals_across(), PRODUCTS)
        filed = set(named)
        named |= {
            s: t.name for s in loose if (t := sheet_table(s)) and t.name in (PRODUCTS, LOG) and t not in self._files
        }
        found = sorter.sort([*(sheet for sheet in named if sheet in filed), *loose], named)
        for name, sheets in ((PRODUCTS, found.products), (LOG, found.logs)):
            self._share(TABLES[name], sheets, {sheet.file for sheet in filed if named[sheet] == name})
        contents.summaries = found.summaries
        for sheet in found.others:
            if sheet.top() and not self._is_settled(sheet, by_name=False):
                self._leave_unknown(sheet)
        is_own = {sheet.file for sheet in found.products + found.logs} - {sheet.file for sheet in filed}
        if is_own and found.products and found.logs:
            has_lines = TABLES["lines"] in contents.tables
            is_record_set = has_lines and set(named.values()) == {PRODUCTS, LOG}
            contents.creates = () if is_record_set else ("material",) if has_lines else ("line", "material")

    def _chemicals_across(self) -> list[Sheet]:
        """A file of ingredients that has a column for each is read as a list of products."""
        table = TABLES["ingredients"]
        sheets = self.contents.tables.get(table, [])
        if sheets and all(_fit(sheet, table)[1] and self._sorter.is_product_list(sheet) for sheet in sheets):
            return self.contents.tables.pop(table)
        return []

    def _share(self, table: Table, sheets: list[Sheet], own_files: set[str]) -> None:
        if unfit := self._sorter.unfit.get(table.name):
            if own_files or not sheets:
                self._take(table, unfit)
                return
            for sheet in unfit:
                self._leave_unknown(sheet)
        for sheet in sheets:
            if table not in self._files or sheet.file in own_files:
                self._take(table, [sheet])
                self.contents.are_sorted.add(table)
            elif sheet.taken:
                where = sheet.label or sheet.file
                self.contents.notices.append(f"{where}: its {table.name} were not read: they have a file of their own.")
            elif not self._is_settled(sheet, by_name=False):
                self._leave(sheet, f"The {table.name} table has a file of its own.", could_matter=table.name == LOG)

    def _leave_unknown(self, sheet: Sheet) -> None:
        if (table := sheet_table(sheet)) and table.name not in (PRODUCTS, LOG) and not sheet.corner:
            wanted = ", ".join(column.name for column in table.columns if column.required)
            self._leave(sheet, f"It is named for a table whose heading needs: {wanted}.", could_matter=True)
        elif self._sorter.seems_to_hold_records(sheet):
            why = "It seems to hold records, but its heading is not understood, or it repeats others in part."
            self._leave(sheet, why, could_matter=True)
        else:
            self._leave(sheet, "It holds neither products nor usage.")

    def _is_one_other_table(self, loose: list[Sheet]) -> bool:
        """A file that came alone may be any table, by its name or by its headings."""
        if not self._source.workbook or self.contents.tables or not loose or any(map(sheet_table, loose)):
            return False
        is_log = any(map(self._sorter.is_log, loose))
        table = table_named(PurePath(self._source.name).stem) or _likeliest_table(loose, is_log=is_log)
        if (
            len(loose) > 1
            and not table_named(PurePath(self._source.name).stem)
            and any(map(self._sorter.is_product_list, loose))
        ):
            return False
        if table and table.name in (PRODUCTS, LOG) and any(map(self._sorter.has_tables, loose)):
            return False
        if table:
            self._take(table, loose)
        elif not is_log and len(loose) == 1 and not self._sorter.has_tables(loose[0]):
            cause = "its headings are those of no table: say which table it is, or use a template"
            raise UnreadableFile(self._source.name, cause)
        return bool(table)


def _fit(sheet: Sheet, table: Table) -> tuple[float, int]:
    """How well a sheet's heading fits a table, and how many required columns it lacks."""
    headings = Headings(table.name, table.columns)
    layout = find_layout(sheet.top()[:20], headings)
    if table.has_one_row or not layout:
        return (layout.score if layout else 0), 0 if layout else len(headings.required)
    found = layout.found | ({"cas"} if "name" in layout.found else set())
    # A title may give a line or a device, and the date and the time of day may stand apart.
    return layout.score, len(headings.required - found - ({"line", "device", "material"} if len(found) > 1 else set()))


def _likeliest_table(sheets: Sequence[Sheet], *, is_log: bool) -> Table | None:
    """What reads as a log is usage, unless another table accounts for more of its columns."""
    scores: dict[Table, float] = {}
    for table in importable():
        headings = Headings(table.name, table.columns)
        for sheet in sheets[:_SHEETS_COMPARED]:
            if layout := find_layout(sheet.top()[:20], headings):
                missing = len(headings.required - layout.found - ({"line"} if is_log and headings.is_log else set()))
                score = layout.score - missing + (table.name in REQUIRED) / 2
                scores[table] = max(scores.get(table, 0), score)
    if is_log:
        is_alone = len(sheets) == 1
        scores = {
            t: s for t, s in scores.items() if t.name == LOG or (is_alone and {"date", "amount"} <= t.fields.keys())
        }
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best and scores[best] >= 2 else None
