"""A table: a record model, with the rules for writing to it. Each app registers its own in its `tables` module."""

from __future__ import annotations

import dataclasses
import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any
from zoneinfo import ZoneInfo

from django.db.models import QuerySet

from ledger.actors import Actor
from ledger.fields import FieldColumn
from ledger.models import Attachment, Record, Rename
from ledger.reach import Reach
from readers.columns import Kind

if TYPE_CHECKING:
    from facilities.models import Facility
    from ledger.journal import Draft
    from ledger.validation import Context

EARLIEST, LATEST = dt.date(1970, 1, 1), dt.date(2199, 12, 31)  # a date outside these is a slip of the hand

Values = dict[str, Any]  # by field name; once cleaned, it holds no blanks
ReachOf = Callable[[Values, ZoneInfo], Reach]


@dataclass(frozen=True, kw_only=True, eq=False)
class Table:
    name: str  # in the record set and in addresses
    model: type[Record]
    title: str
    singular: str  # in lower case: "permit limit"
    help: str = ""
    section: str = ""  # its heading on the page that lists the tables; blank for a table without those pages
    in_record_set: bool = True
    identity: tuple[str, ...] | None = None  # no two current rows agree in all of these fields; () allows one row
    check: Callable[[Values, Context], None] | None = None  # raises Invalid; it may tidy the values
    reach: ReachOf | None = None  # None where no result depends on the table
    reach_fields: tuple[str, ...] = ()  # if given, a correction that leaves these as they were alters no result
    daily: bool = False  # read day by day, rather than held in memory as part of the plant's set-up
    operators: bool = False  # operators may write to it, as managers may to every table
    author_field: str = ""  # a new row that leaves this blank gets the name of whoever stores it
    before_seal: Callable[[Draft], None] | None = None  # adds to the same event what must follow from its rows
    on_seal: Callable[[Facility], None] | None = None  # runs in the transaction that makes its rows count
    ordering: tuple[str, ...] = ("id",)
    listed: tuple[str, ...] = ()  # the fields that its list shows; all by default
    date_field: str = ""  # what a date range selects by
    form: str = "ledger.forms.RecordForm"
    home: str = ""  # the name of the page to return to after a save; its list by default

    @property
    def has_one_row(self) -> bool:
        return self.identity == ()

    @cached_property
    def fields(self) -> dict[str, FieldColumn]:
        """Its columns, by field name."""
        return {
            field.name: dataclasses.replace(column, name="from" if field.name == "from_date" else field.name)
            for field in self.model._meta.fields
            if (column := getattr(field, "ledger_column", None))
        }

    @property
    def columns(self) -> list[FieldColumn]:
        return list(self.fields.values())

    def lets_write(self, actor: Actor) -> bool:
        return actor.manages or (self.operators and actor.records)

    def within(self, rows: QuerySet[Any], first: dt.date | None, last: dt.date | None, zone: ZoneInfo) -> QuerySet[Any]:
        """The rows whose `date_field` lies on these days, or between them."""
        for day, lookup, clock in ((first, "gte", dt.time.min), (last, "lte", dt.time.max)):
            if day and self.date_field:
                is_time = self.fields[self.date_field].kind == Kind.TIME
                day = min(max(day, EARLIEST), LATEST)
                bound = dt.datetime.combine(day, clock, zone) if is_time else day
                rows = rows.filter(**{f"{self.date_field}__{lookup}": bound})
        return rows

    def values_of(self, record: Record) -> Values:
        return {name: value for name in self.fields if (value := getattr(record, name)) is not None and value != ""}


TABLES: dict[str, Table] = {}


def register(table: Table) -> Table:
    TABLES[table.name] = table
    return table


def table_of(record: Record) -> Table:
    return next(table for table in TABLES.values() if isinstance(record, table.model))


def every_day(values: Values, zone: ZoneInfo) -> Reach:
    return Reach()


def its_day(values: Values, zone: ZoneInfo) -> Reach:
    return _one_day(values["date"])


@lru_cache(maxsize=4096)
def _one_day(day: dt.date) -> Reach:
    return Reach(day, day)


def while_in_force(*, line: str = "", material: str = "", ends: bool = True) -> ReachOf:
    """From the row's `from` to its `until`; `line` or `material` is the field whose name must have been used.

    Without `ends`, the row can matter after its `until` too, as one that ends an earlier version does.
    """

    def reach(values: Values, zone: ZoneInfo) -> Reach:
        last = values.get("until", dt.date.max) if ends else dt.date.max
        return Reach(values.get("from_date", dt.date.min), last, values.get(line, ""), values.get(material, ""))

    return reach


ATTACHMENTS = register(
    Table(
        name="attachments",
        model=Attachment,
        title="Attachments",
        singular="attachment",
        in_record_set=False,
        operators=True,
    )
)
RENAMES = register(
    Table(name="renames", model=Rename, title="Renames", singular="rename", in_record_set=False, reach=every_day)
)
