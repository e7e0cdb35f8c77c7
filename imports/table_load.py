"""One table of an import: its rows read, validated, and set against what is on record."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from facilities.services.readings import Sieve
from imports import readings
from imports.aliases import names_with_aliases
from imports.found import Found
from imports.ingredients import ingredient_rows
from imports.new_names import NewNames
from imports.on_record import OnRecord
from imports.readings import OTHER_READING
from imports.repeats import REPEATS, Repeats
from imports.unusual_amounts import UnusualAmounts
from ledger.errors import Conflict, Invalid
from ledger.fields import FieldColumn
from ledger.journal import Entry
from ledger.models import Record
from ledger.seals import spelled
from ledger.tables import Table, Values
from ledger.validation import clean, identity_of
from readers.cells import LEAVE_OUT
from readers.findings import Findings
from readers.headings import Headings
from readers.problems import Problem, Question
from readers.sheet_rows import Row
from readers.sheets import Sheet
from readers.tables import TableReader

DIFFERENT = Question(
    "different",
    "Some rows are on record with other values. Which are right?",
    {"correct": "The file's: correct the record", "keep": "The record's: leave those rows out"},
)
DROPPED = Question(
    "dropped",
    "An earlier copy of this file had entries that this one lacks. What about them?",
    {"keep": "Keep them", "void": "Void them: this copy is right"},
)
FUTURE = Question("future", "Some rows are dated in the future. What about them?", {LEAVE_OUT: "Leave those rows out"})

_SAMPLE_ROWS = 12
_MOST_WARNINGS = 100
_ROWS_PER_TICK = 5000


def file_columns(table: Table) -> list[FieldColumn]:
    """A file may leave out the facility's name, the one required column of the table with a single row."""
    return [replace(column, required=False) if table.identity == () else column for column in table.columns]


class TableLoad:
    def __init__(
        self,
        table: Table,
        sheets: Sequence[Sheet],
        answers: Mapping[str, str],
        new_names: NewNames,
        *,
        are_sorted: bool,
    ) -> None:
        self.table, self.sheets, self.answers, self.context = table, sheets, answers, new_names.context
        self.new_names, self._are_sorted = new_names, are_sorted
        self.given_rows: list[Row] | None = None  # in place of its reader's
        self.further_rows: list[Row] = []  # from another table's sheets
        self.findings = Findings()
        self.counts = {"added": 0, "already": 0, "corrected": 0, "voided": 0}
        self.sample: list[tuple[str, Values]] = []
        self.warnings: list[Problem] = []
        self.offers: list[Question] = []  # choices that have a safe default, and so hold nothing up
        self._on_record = OnRecord(self.context.facility, table)
        self.devices: dict[str, Row] = {}  # of a table that brings any new name into being, each with its first row
        self._seen: dict[object, int] = {}

    @cached_property
    def reader(self) -> TableReader:
        names, zone = names_with_aliases(self.context), self.context.zone
        return TableReader(
            self.table.name,
            file_columns(self.table),
            () if self.recorded else self.sheets,
            answers=self.answers,
            names=names,
            zone=zone,
            findings=self.findings,
            creates=self.new_names.kinds if self.table.daily else (),
            are_sorted=self._are_sorted,
        )

    @cached_property
    def recorded(self) -> Sequence[Sheet]:
        """Its sheets, if they are a recorder's own file."""
        is_recording = Headings(self.table.name, self.table.columns).is_recording
        return self.sheets if is_recording and readings.is_recorder_file(self.sheets, self.table) else ()

    def learn_names(self) -> None:
        """A first reading, so that a row can name what a later row or table brings into being."""
        rows: Iterable[Row] | None = self.given_rows
        if rows is None:
            rows = TableReader(self.table.name, self.table.columns, self.sheets, answers=self.answers)
        for row in rows:
            self.context.learn_names(self.table, row.values)

    def entries(self, tick: Callable[[int], None], found: Found) -> Iterator[Entry]:
        """After the first problem it goes on looking for more, but yields nothing."""
        amounts = UnusualAmounts(self.context.facility, self.table) if self.reader.headings.is_log else None
        for row, values, replaces in self._changes(tick, found):
            self.counts["corrected" if replaces else "added"] += 1
            if amounts:
                amounts.see(row)
            if len(self.sample) < _SAMPLE_ROWS:
                self._show(row, values)
            if not self.findings.problems:
                yield Entry(values, f"{row.source.origin}, row {row.number}", replaces)
        if amounts:
            self.warnings += list(amounts.warnings())[:_MOST_WARNINGS]
        yield from self._dropped()

    def _changes(self, tick: Callable[[int], None], found: Found) -> Iterator[tuple[Row, Values, Record | None]]:
        """The rows that add to the record, each with any entry that it corrects."""
        table, context, note, sieve = self.table, self.context, found.noting(self.table), self._sieve()
        compares = not self._on_record.is_empty and self.answers.get(REPEATS.key) != "add"
        repeats = Repeats(self, self._on_record)
        for count, row in enumerate(self._rows(), 1):
            if not count % _ROWS_PER_TICK:
                tick(count)
            try:
                values, replaces = clean(table, row.values, context), None
                if note:
                    note(values)
                if table.identity is not None:
                    values, replaces = self._by_identity(row, values)
                elif (compares and repeats.is_on_record(row, values)) or (sieve and not sieve.keep_the_new(values)):
                    values = {}
            except Invalid as error:
                self._refuse(row, _Asking(error.errors, OTHER_READING) if isinstance(error, Conflict) else error)
                continue
            if values:
                yield row, values, replaces
            else:
                self.counts["already"] += 1
        for row, values in repeats.further_use():
            self.counts["already"] -= 1
            yield row, values, None

    def _sieve(self) -> Sieve | None:
        answer = self.answers.get(OTHER_READING.key)
        is_recording = self.reader.headings.is_recording
        return Sieve(self.context, keep_stored=answer == "keep", keep_both=answer == "both") if is_recording else None

    def add(self, row: Row, found: Found) -> list[Entry]:
        """A line or a product that is known only by the row that first names it."""
        try:
            values = clean(self.table, row.values, self.context)
            self.context.accept(self.table, values)
        except Invalid as error:
            self._refuse(row, error)
            return []
        self.counts["added"] += 1
        if note := found.noting(self.table):
            note(values)
        if len(self.sample) < _SAMPLE_ROWS:
            self._show(row, values)
        return [Entry(values, f"{row.source.origin}, row {row.number}")]

    def _show(self, row: Row, values: Values) -> None:
        sheet = row.source.sheet.name
        self.sample.append((f"{row.number} ({sheet})" if sheet else str(row.number), values))

    def _rows(self) -> Iterable[Row]:
        table, headings = self.table, self.reader.headings
        if self.given_rows is not None:
            return self.given_rows
        if table.has_one_row:  # a record set never renames the facility that takes it
            return (row._replace(values=row.values | {"name": self.context.facility.name}) for row in self.reader)
        if headings.is_chemical_list:
            return ingredient_rows(self.reader, self.further_rows, self.context)
        if headings.is_recording:
            return readings.rows_of(self)
        if table.date_field and "device" in headings.required and table.fields["device"].defines:
            return self._noting_devices()
        rows = self._until_today() if headings.is_log and not self.reader.is_record_set else self.reader
        return self.new_names.noting(self, rows) if self.reader.creates else rows

    def _until_today(self) -> Iterator[Row]:
        """The total of a month that is still running cannot stand on its last day."""
        today = self.context.today
        for row in self.reader:
            day = row.values["date"]
            if day > today and day.replace(day=1) <= today and row.values.get("covers") == "month":
                row.values["date"] = today
            yield row

    def _noting_devices(self) -> Iterator[Row]:
        for row in self.reader:
            self.devices.setdefault(row.values["device"], row)
            yield row

    def _by_identity(self, row: Row, values: Values) -> tuple[Values, Record | None]:
        """No values where the row adds nothing, and the record that it corrects if it does that."""
        table, identity = self.table, identity_of(self.table, values)
        rows = self.context.rows(table)
        old, answer = rows.get(identity), self.answers.get(DIFFERENT.key)
        is_needed = old is None and any(column.defines for column in table.columns)  # other rows may name it
        if old != values and not is_needed and answer is None and self._on_record.take(values):
            return {}, None  # it has since been corrected, voided or merged away, and an old file does not undo that
        earlier = self._seen.get(identity)
        self._seen.setdefault(identity, row.number)
        if old is None:
            self.context.accept(table, values)
            return values, None
        if earlier:
            if old == values and not values.keys() & {"parts", "wt_pct"}:  # shares that repeat may be meant to add up
                return {}, None
            same = ", ".join(table.fields[field].name for field in table.identity or ())
            raise Invalid(f"row {earlier} has the same {same}: keep one" if same else "this table has one row only")
        differing = [field for field in row.values if old.get(field) != values.get(field)]
        if not differing or answer == "keep":
            return {}, None
        if answer is None:
            field = differing[0]
            cause = f"it is on record with {spelled(old.get(field, 'nothing'))} here"
            raise _Asking({field: f"{cause}: correct the record, or give the new version a date"}, DIFFERENT)
        unsaid = {
            field: value for field, value in old.items() if table.fields[field].name not in row.source.layout.given
        }
        rows[identity] = clean(table, unsaid | row.values, self.context)
        return rows[identity], self._records[identity]

    @cached_property
    def _records(self) -> dict[object, Record]:
        stored = self.table.model.current(self.context.facility)
        return {identity_of(self.table, self.table.values_of(record)): record for record in stored}

    def _refuse(self, row: Row, error: Invalid) -> None:
        for field, cause in error.errors.items():
            question = error.question if isinstance(error, _Asking) else None
            if "in the future" in cause:
                if FUTURE.key in self.answers:
                    row.source.skip(row.number, row.cells, "dated in the future, and left out by choice")
                    return
                question = FUTURE
            place = row.source.place_of(self.table.fields[field].name) if field in self.table.fields else -1
            if place < 0 and field in self.table.fields:
                cause = f"{self.table.fields[field].name}: {cause}"
            row.source.refuse(row.number, row.cells, place, cause, question)

    def _dropped(self) -> Iterator[Entry]:
        if self.table.identity is not None or self._on_record.is_empty:
            return
        if self.counts["already"] and not self.reader.headings.is_recording:
            self.offers.append(REPEATS)
        ids = list(self._on_record.dropped())
        current = self.table.model.current(self.context.facility)
        for start in range(0, len(ids), 500):
            for record in current.filter(pk__in=ids[start : start + 500]).exclude(origin=""):
                if DROPPED not in self.offers:
                    self.offers.append(DROPPED)
                if self.answers.get(DROPPED.key) == "void":
                    self.counts["voided"] += 1
                    yield Entry(self.table.values_of(record), replaces=record, voided=True)
                elif len(self.warnings) < _MOST_WARNINGS:
                    cause = (
                        f"entry no. {record.pk}, from {record.origin}, is not in this copy and stays on record. "
                        "If its row was changed, void it, or both will count"
                    )
                    self.warnings.append(Problem(self.sheets[0].file, cause))


class _Asking(Invalid):
    def __init__(self, errors: dict[str, str], question: Question) -> None:
        super().__init__(errors)
        self.question = question
