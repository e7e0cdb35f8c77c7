"""Model fields that are also columns of a table.

A record's model is the one place that describes its columns: forms, the API, imports and exports all read them from
here. Labels, choices and bounds stay out of the migrations, so rewording one needs none.
"""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack, overload

from django.db import models

from ledger.name_fields import NameField
from readers.columns import Column, Kind

if TYPE_CHECKING:
    _Field = models.Field[Any, Any]
else:
    _Field = models.Field

ATTACHMENT = "attachment"


@dataclass(frozen=True)
class FieldColumn(Column):
    """A column, with what validation needs beyond its kind."""

    default: Any = None
    defines: str = ""  # a row brings this kind of name into being
    many: bool = False  # several names, separated by ";"
    mentions: tuple[str, ...] = ()  # the kinds of name that this text may hold, and that follow a rename
    past: bool = False  # a date or time that cannot lie ahead
    above: int | None = None
    low: int | None = None
    high: int | None = None
    max_length: int = 200

    @property
    def name_kinds(self) -> tuple[str, ...]:
        return self.mentions or tuple(kind for kind in (self.refers_to, self.defines) if kind)


class _Options(TypedDict, total=False):
    help: str
    default: Any
    refers_to: str
    defines: str
    many: bool
    mentions: tuple[str, ...]
    past: bool
    above: int | None
    low: int | None
    high: int | None
    max_length: int


def as_given(number: Decimal) -> str:
    """With the decimals that it was typed with: rounding to a limit of 2.80 differs from rounding to 2.8."""
    return format(number, "f")


def plain(number: Decimal) -> str:
    """With no zeros after its last decimal."""
    digits = as_given(number)
    return digits.rstrip("0").rstrip(".") if "." in digits else digits


class ExactDecimalField(_Field):
    """A decimal kept as text, because SQLite would store a DecimalField as a float."""

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, expression: object, connection: object) -> Decimal | None:
        return None if value is None else Decimal(value)

    def to_python(self, value: Any) -> Decimal | None:
        return None if value is None else Decimal(value)

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else as_given(Decimal(value))


def _as_column(field: Any, kind: Kind, label: str, required: bool, options: Mapping[str, Any]) -> Any:
    field.ledger_column = FieldColumn("", kind, label, required, **options)
    return field


def text(label: str, *, required: bool = False, **options: Unpack[_Options]) -> models.TextField[str, str]:
    field: models.TextField[str, str] = (NameField if "mentions" in options else models.TextField)(default="")
    _as_column(field, Kind.TEXT, label, required, options)
    return field


def long_text(label: str, *, required: bool = False, help: str = "") -> models.TextField[str, str]:
    return text(label, required=required, help=help, max_length=4000)


def attachment(label: str, *, help: str = "") -> models.TextField[str, str]:
    """The SHA-256 of an attached file."""
    return text(label, help=help, refers_to=ATTACHMENT)


def name(label: str, *, required: bool = False, **options: Unpack[_Options]) -> models.TextField[str, str]:
    field: models.TextField[str, str] = NameField(default="")
    _as_column(field, Kind.NAME, label, required, options)
    return field


def keyword(
    label: str, choices: Mapping[str, str], *, required: bool = False, **options: Unpack[_Options]
) -> models.TextField[str, str]:
    field: models.TextField[str, str] = models.TextField(default="")
    _as_column(field, Kind.KEYWORD, label, required, {**options, "choices": choices})
    return field


@overload
def number(label: str, *, required: Literal[True], **options: Unpack[_Options]) -> models.Field[Decimal, Decimal]: ...
@overload
def number(label: str, **options: Unpack[_Options]) -> models.Field[Decimal | None, Decimal | None]: ...
def number(label: str, *, required: bool = False, **options: Unpack[_Options]) -> Any:
    """Not negative, unless `low` says otherwise."""
    return _as_column(ExactDecimalField(null=not required), Kind.NUMBER, label, required, {"low": 0, **options})


@overload
def percent(label: str, *, required: Literal[True], **options: Unpack[_Options]) -> models.Field[Decimal, Decimal]: ...
@overload
def percent(label: str, **options: Unpack[_Options]) -> models.Field[Decimal | None, Decimal | None]: ...
def percent(label: str, *, required: bool = False, **options: Unpack[_Options]) -> Any:
    bounded = {"low": 0, "high": 100, **options}
    return _as_column(ExactDecimalField(null=not required), Kind.PERCENT, label, required, bounded)


@overload
def day(label: str, *, required: Literal[True], **options: Unpack[_Options]) -> models.Field[dt.date, dt.date]: ...
@overload
def day(label: str, **options: Unpack[_Options]) -> models.Field[dt.date | None, dt.date | None]: ...
def day(label: str, *, required: bool = False, **options: Unpack[_Options]) -> Any:
    return _as_column(models.DateField(null=not required), Kind.DATE, label, required, options)


@overload
def moment(
    label: str, *, required: Literal[True], **options: Unpack[_Options]
) -> models.Field[dt.datetime, dt.datetime]: ...
@overload
def moment(label: str, **options: Unpack[_Options]) -> models.Field[dt.datetime | None, dt.datetime | None]: ...
def moment(label: str, *, required: bool = False, **options: Unpack[_Options]) -> Any:
    return _as_column(models.DateTimeField(null=not required), Kind.TIME, label, required, options)


def yes_no(label: str, **options: Unpack[_Options]) -> models.BooleanField[bool | None, bool | None]:
    field: models.BooleanField[bool | None, bool | None] = models.BooleanField(null=True)
    _as_column(field, Kind.YES_NO, label, False, options)
    return field


def in_force_from() -> models.Field[dt.date | None, dt.date | None]:
    return day("In force from", help="Leave blank for “from the start”.")


def in_force_until() -> models.Field[dt.date | None, dt.date | None]:
    return day("Until", help="The last day. Leave blank if it has no end.")
