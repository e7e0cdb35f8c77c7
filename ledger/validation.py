"""The one validation that forms, the API and imports share. It takes typed values: parsing text is the caller's."""

from __future__ import annotations

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from typing import TYPE_CHECKING, Any

from django.utils import timezone
from rapidfuzz import fuzz, process, utils

from ledger.errors import WHOLE_ROW, Invalid
from ledger.fields import ATTACHMENT, FieldColumn
from ledger.models import Record
from ledger.new_names import new_names
from ledger.quick import kept_until_setup_changes
from ledger.tables import EARLIEST, LATEST, TABLES, Table, Values
from readers.columns import Kind
from rulebook.words import keyword_key, name_key

if TYPE_CHECKING:
    from facilities.models import Facility

_LARGEST = Decimal(10) ** 12
_MOST_DECIMALS = 40
_LONGEST_REASON = 2000
_MOST_PASSED = 20_000
_CLOCK_DRIFT = dt.timedelta(minutes=15)  # a recorder's clock may run this far ahead
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")


class Names(dict[str, str]):
    """Names by their `name_key`. A former name is a key too, so one name can have several."""

    def values(self) -> Any:
        """Each name once."""
        return dict.fromkeys(super().values()).keys()


@cache
def _defining(kind: str) -> list[tuple[Table, str]]:
    return [
        (table, field) for table in TABLES.values() for field, column in table.fields.items() if column.defines == kind
    ]


def _names_on_record(facility: Facility, kind: str) -> dict[str, str]:
    known: dict[str, str] = {}
    for table, field in _defining(kind):
        for name in table.model.current(facility).order_by("id").values_list(field, flat=True):
            known.setdefault(name_key(name), name)
    known.pop("", None)
    for old, new in new_names(facility).of_kinds(kind).items():
        if name_key(new) in known:
            known.setdefault(name_key(old), known[name_key(new)])
    return known


_kept_names = kept_until_setup_changes(_names_on_record)


class Context:
    """What is on record at a facility, together with the rows of the change in hand."""

    def __init__(self, facility: Facility) -> None:
        self.facility = facility
        self.zone = facility.zone
        self.today = facility.today()
        self.latest = timezone.now() + _CLOCK_DRIFT
        self._names: dict[str, dict[str, str]] = {}
        self._rows: dict[Table, dict[object, Values]] = {}
        self._replaced: dict[Table, set[int]] = defaultdict(set)
        # By table, field and id, each value that `clean` has passed, and as what: a file's rows share their values.
        self.passed: dict[Table, dict[str, dict[int, tuple[Any, Any]]]] = defaultdict(lambda: defaultdict(dict))

    def names(self, kind: str) -> dict[str, str]:
        """Each line, material or device as it was first spelled, or as it was renamed."""
        if kind not in self._names:
            lasting = all(table.reach and not table.daily for table, _ in _defining(kind))
            self._names[kind] = Names((_kept_names if lasting else _names_on_record)(self.facility, kind))
        return self._names[kind]

    def learn_names(self, table: Table, values: Mapping[str, Any]) -> None:
        """Lets a row name what a later row of the same change brings into being."""
        for field, column in table.fields.items():
            if column.defines and isinstance(name := values.get(field), str) and name.strip():
                self.names(column.defines).setdefault(name_key(name), name.strip())

    def rows(self, table: Table) -> dict[object, Values]:
        """The current and accepted rows of a table that has an identity, by `identity_of`."""
        if table not in self._rows:
            stored = table.model.current(self.facility).exclude(pk__in=self._replaced[table])
            self._rows[table] = {identity_of(table, values): values for values in map(table.values_of, stored)}
        return self._rows[table]

    def forget(self, table: Table, record: Record) -> None:
        """The change replaces this row. Call it before cleaning any row."""
        self._replaced[table].add(record.pk)

    def accept(self, table: Table, values: Values) -> None:
        """Counts a cleaned row as part of the change, unless it repeats another's identity."""
        if table.identity is None:
            return
        rows, identity = self.rows(table), identity_of(table, values)
        if identity in rows:
            same = ", ".join(f"“{table.fields[field].label}”" for field in table.identity)
            message = f"There is already such a {table.singular}" + (f", with the same {same}" if same else "")
            raise Invalid({table.identity[0] if table.identity else WHOLE_ROW: f"{message}. Correct that one instead."})
        rows[identity] = values


def identity_of(table: Table, values: Values) -> tuple[object, ...]:
    found = (values.get(field) for field in table.identity or ())
    return tuple(name_key(value) if isinstance(value, str) else value for value in found)


def clean(table: Table, raw: Mapping[str, Any], context: Context) -> Values:
    """A row with its names as on record, its defaults filled in and no blanks, or Invalid with each field's fault."""
    values: Values = dict(_defaults(table))
    errors: dict[str, str] = {}
    columns, passed = table.fields, context.passed[table]
    for field, given in raw.items():
        known = passed[field].get(id(given))
        if known:
            values[field] = known[1]
        elif (value := given.strip() if isinstance(given, str) else given) is not None and value != "":
            try:
                values[field] = _CLEANERS[columns[field].kind](value, columns[field], context)
            except ValueError as error:
                errors[field] = str(error)
                continue
            if len(passed[field]) > _MOST_PASSED:
                passed[field].clear()
            passed[field][id(given)] = given, values[field]
    for field in _required(table):
        if field not in values:
            errors.setdefault(field, f"“{columns[field].label}” is required.")
    if "until" in values and values["until"] < values.get("from_date", EARLIEST):
        errors["until"] = "The last day is before the first."
    if errors:
        raise Invalid(errors)
    if table.check:
        table.check(values, context)
    return values


def clean_reason(reason: str, *, required: bool = False) -> str:
    reason = reason.strip()
    if required and not reason:
        raise Invalid({"reason": "Say why: the reason stays on record with the change."})
    if len(reason) > _LONGEST_REASON or _UNSTORABLE.search(reason):
        raise Invalid({"reason": f"Give the reason as plain text, in {_LONGEST_REASON} characters at most."})
    return reason


@cache
def _defaults(table: Table) -> Values:
    return {field: column.default for field, column in table.fields.items() if column.default is not None}


@cache
def _required(table: Table) -> list[str]:
    return [field for field, column in table.fields.items() if column.required]


def _text(value: str, column: FieldColumn, context: Context) -> str:
    if len(value) > column.max_length:
        raise ValueError(f"Keep this to {column.max_length} characters; it has {len(value)}.")
    if _UNSTORABLE.search(value):
        raise ValueError("This holds a control character. Type it again as plain text.")
    if column.refers_to == ATTACHMENT and value not in context.names(ATTACHMENT):
        raise ValueError("No attached file has that SHA-256.")
    return value


def _name(value: str, column: FieldColumn, context: Context) -> str:
    if column.many:
        names = (_known(name, column.refers_to, context) for name in value.split(";") if name.strip())
        return "; ".join(dict.fromkeys(names))
    if column.refers_to:
        return _known(value, column.refers_to, context)
    _text(value, column, context)
    if any(mark in value for mark in "\r\n\t"):
        raise ValueError("A name must be on one line.")
    if column.defines == "line" and ";" in value:
        raise ValueError("A line's name cannot hold “;”, which separates the lines of a permit limit.")
    return context.names(column.defines).setdefault(name_key(value), value) if column.defines else value


def _known(name: str, kind: str, context: Context) -> str:
    known = context.names(kind)
    if found := known.get(name_key(name)):
        return found
    closest = process.extractOne(name, list(known.values()), scorer=fuzz.ratio, processor=utils.default_process)
    hint = f"The closest is “{closest[0]}”." if closest else "Add it first."
    raise ValueError(f"There is no such {kind} as “{name.strip()[:80]}”. {hint}")


def _keyword(value: str, column: FieldColumn, context: Context) -> str:
    if value in column.choices:
        return value
    for choice in column.choices:
        if keyword_key(choice) == keyword_key(value):
            return choice
    if keyword_key(value) == "oz" and "fl oz" in column.choices:
        raise ValueError("“oz” may be fluid or weight: write “fl oz”, or give pounds.")
    raise ValueError(f"“{value[:80]}” is not one of: {', '.join(column.choices)}.")


def _number(value: Decimal | int, column: FieldColumn, context: Context) -> Decimal:
    number = Decimal(value)
    if not number.is_finite() or number.copy_abs() >= _LARGEST or number.adjusted() < -_MOST_DECIMALS:
        raise ValueError("That number is too large or too small to be right.")
    if column.above is not None and number <= column.above:
        raise ValueError(f"This must be above {column.above}, not {number}.")
    if column.low is not None and number < column.low:
        raise ValueError(f"This cannot be below {column.low}; it is {number}.")
    if column.high is not None and number > column.high:
        raise ValueError(f"This cannot be above {column.high}; it is {number}.")
    return number or Decimal(0)


def _date(value: dt.date, column: FieldColumn, context: Context) -> dt.date:
    if not EARLIEST <= value <= LATEST:
        raise ValueError(f"The year {value.year} cannot be right.")
    if column.past and value > context.today:
        raise ValueError(f"{value} is in the future: today is {context.today} at this facility.")
    return value


def _time(value: dt.datetime, column: FieldColumn, context: Context) -> dt.datetime:
    if not EARLIEST.year <= value.year <= LATEST.year:
        raise ValueError(f"The year {value.year} cannot be right.")
    moment = (value if value.tzinfo else dt.datetime.combine(value, value.time(), context.zone)).astimezone(dt.UTC)
    if not value.tzinfo and moment.astimezone(context.zone).time() != value.time():
        raise ValueError(f"{value:%Y-%m-%d %H:%M} did not exist here: the clocks went forward. Give its UTC offset.")
    if column.past and moment > context.latest:
        raise ValueError(f"{value:%Y-%m-%d %H:%M} is in the future.")
    return moment


def _yes_no(value: bool, column: FieldColumn, context: Context) -> bool:
    if not isinstance(value, bool):
        raise ValueError("Answer yes or no.")
    return value


_CLEANERS: dict[Kind, Any] = {
    Kind.TEXT: _text,
    Kind.NAME: _name,
    Kind.KEYWORD: _keyword,
    Kind.NUMBER: _number,
    Kind.PERCENT: _number,
    Kind.DATE: _date,
    Kind.TIME: _time,
    Kind.YES_NO: _yes_no,
}
