"""A whole import: its tables in an order that lets each name the last, written under one draft."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

from django.core.files import File

from imports.aliases import ALIASES, answered_aliases, names_with_aliases
from imports.answers import Answers, all_answers
from imports.contents import contents_of
from imports.found import Found
from imports.new_names import NewNames
from imports.products import Products
from imports.table_load import TableLoad
from imports.upload import Kept, Source
from ledger import files
from ledger.errors import Invalid
from ledger.fields import ATTACHMENT
from ledger.jobs import Progress
from ledger.journal import Draft, Entry
from ledger.tables import ATTACHMENTS, TABLES, Table, Values
from ledger.validation import Context, clean
from materials.tables import INGREDIENTS, MATERIALS, USAGE
from readers.conventions import DATE_ORDER
from readers.dates import DAY_FIRST
from readers.problems import Problem, quoted
from readers.sheets import Sheet
from rulebook.words import name_key

if TYPE_CHECKING:
    from facilities.models import Facility

__all__ = ["Answers", "Loading", "Source"]


class Loading:
    def __init__(self, facility: Facility, source: Source, answers: Answers) -> None:
        self.source, self.context = source, Context(facility)
        self._answers = all_answers(facility, source, answers)
        self.contents = contents_of(source, names_with_aliases(self.context), self._answers)
        self.new_names = NewNames(self.context, source.creates or self.contents.creates, is_seen=bool(source.creates))
        self.loads = [
            self._load(table, self.contents.tables[table]) for table in sorted(self.contents.tables, key=_rank)
        ]
        self.found = Found(self.context)
        self.read: list[TableLoad] = []
        self.other_problems = [unread.problem for unread in self.contents.unread if unread.is_blocking]
        self.files: list[tuple[Kept, Values]] = []

    def _load(self, table: Table, sheets: Sequence[Sheet]) -> TableLoad:
        are_sorted = table in self.contents.are_sorted
        return TableLoad(table, sheets, self._answers[table.name], self.new_names, are_sorted=are_sorted)

    def _load_of(self, table: Table) -> TableLoad:
        """Its load, or one with no sheets, for rows that come of another table's."""
        if not any(load.table is table for load in self.loads):
            self.loads = sorted([*self.loads, self._load(table, ())], key=lambda load: _rank(load.table))
        return next(load for load in self.loads if load.table is table)

    @property
    def problems(self) -> list[Problem]:
        return [*self.other_problems, *(problem for load in self.read for problem in load.findings.problems)]

    @property
    def problem_count(self) -> int:
        return len(self.other_problems) + sum(load.findings.counts["problems"] for load in self.read)

    @property
    def changes(self) -> int:
        return sum(load.counts[kind] for load in self.read for kind in ("added", "corrected", "voided"))

    def run(self, draft: Draft | None, progress: Progress | None = None) -> None:
        """Without a draft it only looks for problems. With any problem, the draft must be discarded."""
        self._write(draft, ATTACHMENTS, self._attachments())
        self._read_products()
        for load in self.loads:
            if _defines(load.table) and not load.table.daily:
                load.learn_names()
        sizes = [sum(sheet.size for sheet in load.sheets) + 1 for load in self.loads]
        for index, load in enumerate(self.loads):
            # A faulty line or material would come up again in every row that names it.
            if _rank(load.table) > _NAMING and any(_defines(r.table) and r.findings.problems for r in self.read):
                break

            def tick(rows: int, index: int = index) -> None:
                if progress:
                    share = (sum(sizes[:index]) + min(rows, sizes[index])) / sum(sizes)
                    progress(share, f"{self.loads[index].table.title}: {rows:,} rows read")

            self.read.append(load)
            self._write(None if self.problem_count else draft, load.table, load.entries(tick, self.found))
            for _, values in load.sample if load.table.identity == () else ():
                self.context.zone = ZoneInfo(values.get("time_zone", str(self.context.zone)))
        self._add_new_names(draft)
        self._compare_date_orders()
        self._warn_of_unused_devices()
        self._write(draft, ALIASES, self._aliases())

    def _read_products(self) -> None:
        """A plant's list of products holds their ingredients too, and may be spread over the rows of a log."""
        for load in [load for load in self.loads if load.table is MATERIALS and load.sheets]:
            products = Products(load, self._answers[USAGE.name], has_ingredients=INGREDIENTS in self.contents.tables)
            load.given_rows = products.materials
            if products.ingredients:
                self._load_of(INGREDIENTS).further_rows = products.ingredients

    def _add_new_names(self, draft: Draft | None) -> None:
        for table, row in self.new_names.rows():
            load = self._load_of(table)
            if load not in self.read:
                self.read.insert(0, load)
            self._write(None if self.problem_count else draft, table, load.add(row, self.found))

    def keep_files(self) -> None:
        for kept, described in self.files:
            with kept.path.open("rb") as raw:
                files.keep(File(raw), described["sha256"])

    def _write(self, draft: Draft | None, table: Table, entries: Iterable[Entry]) -> None:
        if draft:
            draft.write(table, entries)
        else:
            for _ in entries:
                pass

    def _attachments(self) -> list[Entry]:
        entries = []
        for kept in (*self.source.kept, *self.contents.kept):
            with kept.path.open("rb") as raw:
                described = files.describe(File(raw, kept.name))
            if kept.sha256 not in ("", described["sha256"]):
                cause = "it has been changed: its SHA-256 is not the name of its folder"
                self.other_problems.append(Problem(f"attachments/{kept.sha256}/{kept.name}", cause))
            self.files.append((kept, described))
            if described["sha256"] not in self.context.names(ATTACHMENT):
                self.context.learn_names(ATTACHMENTS, described)
                entries.append(Entry(clean(ATTACHMENTS, described, self.context)))
        return entries

    def _aliases(self) -> list[Entry]:
        entries = []
        for load in self.read:
            for raw in answered_aliases(load.answers):
                with suppress(Invalid):  # the answer was to leave those rows out, or the alias is known by now
                    values = clean(ALIASES, raw, self.context)
                    self.context.accept(ALIASES, values)
                    entries.append(Entry(values))
        return entries

    def _warn_of_unused_devices(self) -> None:
        """A misspelled name makes a new device, and a bypass logged against that one counts for nothing."""
        used = {name_key(line.get("device", "")) for line in self.context.rows(TABLES["lines"]).values()}
        # An oven or a filter is judged on its operating limits, with or without a line.
        used |= {name_key(row["device"]) for row in self.context.rows(TABLES["parameters"]).values()}
        used |= {name_key(row["device"]) for row in self.context.rows(TABLES["devices"]).values() if "lines" in row}
        for load in self.read:
            for name, row in load.devices.items():
                if name_key(name) not in used:
                    cause = f"no line vents to {quoted(name)}, so its rows change no result: check the name"
                    load.warnings.append(row.source.problem(cause, row.number, row.source.place_of("device")))

    def _compare_date_orders(self) -> None:
        """Month first is no safe assumption for one file once another of the set has shown the day first."""
        shown = [load for load in self.read if load.sheets and DAY_FIRST in load.reader.conventions.orders_shown]
        for load in self.read:
            if shown and load.reader.conventions.order_assumed:
                cause = (
                    f"its dates could have the day or the month first, and {shown[0].sheets[0].file} has the day "
                    "first: write them as 2025-03-14"
                )
                load.findings.refuse(Problem(load.sheets[0].file, cause, question=DATE_ORDER))
            elif load.reader.conventions.order_assumed:
                load.offers.append(DATE_ORDER)


_NAMING = 2


def _defines(table: Table) -> bool:
    return any(column.defines for column in table.columns)


def _rank(table: Table) -> int:
    """The facility; what brings names into being; the rest of the set-up; the daily records."""
    if table.identity == ():
        return 0
    if table.daily:
        return 5
    refers = any(column.refers_to not in ("", ATTACHMENT) for column in table.columns)
    return (3 if refers else _NAMING) if _defines(table) else 4
