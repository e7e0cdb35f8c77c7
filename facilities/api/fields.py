"""A table's columns as serializer fields. They only parse: `ledger.validation` judges, as it does for every way in."""

import datetime as dt
from decimal import Decimal, InvalidOperation
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from ledger.fields import FieldColumn, as_given
from readers.columns import Kind

_MOST_DIGITS = 60


@extend_schema_field({"type": "string", "format": "decimal"})
class Number(serializers.Field[Decimal, Any, str, Any]):
    """Sent as a string so that no digit is lost; a JSON number is taken too."""

    def to_internal_value(self, data: Any) -> Decimal:
        try:
            if isinstance(data, str | int | Decimal) and len(text := str(data)) <= _MOST_DIGITS and "_" not in text:
                number = Decimal(text)
                if number.is_finite() and abs(number.adjusted()) <= _MOST_DIGITS:
                    return number
        except InvalidOperation:
            pass
        raise serializers.ValidationError("Give a number, such as 12.5.")

    def to_representation(self, value: Decimal) -> str:
        return as_given(value)


class Keyword(serializers.ChoiceField):
    def to_internal_value(self, data: Any) -> str:
        return str(serializers.CharField(allow_blank=True).run_validation(data))


class Moment(serializers.DateTimeField):
    """Without an offset it is the facility's local time, in which it is also sent."""

    def to_internal_value(self, value: Any) -> dt.datetime:
        try:
            return dt.datetime.fromisoformat(value)
        except (TypeError, ValueError):
            raise serializers.ValidationError("Give a time such as 2025-03-04T06:00:00-06:00.") from None

    def to_representation(self, value: dt.datetime) -> str:
        return value.astimezone(self.context["zone"]).isoformat()


def text(help_text: str = "", **options: Any) -> serializers.CharField:
    """Text in an answer, which may be blank."""
    return serializers.CharField(allow_blank=True, help_text=help_text, **options)


def field_for(column: FieldColumn, *, required: bool | None = None) -> serializers.Field[Any, Any, Any, Any]:
    """`required` overrides the column's own: an answer has every field, and a correction needs none."""
    required = column.required if required is None else required
    options: dict[str, Any] = {"help_text": f"{column.label}. {column.help}".strip(), "required": required}
    if column.field_name != column.name:
        options["source"] = column.field_name
    match column.kind:
        case Kind.KEYWORD:
            return Keyword(list(column.choices), allow_blank=not column.required, **options)
        case Kind.TEXT | Kind.NAME:
            return serializers.CharField(allow_blank=not column.required, **options)
    parsers = {Kind.DATE: serializers.DateField, Kind.TIME: Moment, Kind.YES_NO: serializers.BooleanField}
    field: serializers.Field[Any, Any, Any, Any] = parsers.get(column.kind, Number)(
        allow_null=not column.required, **options
    )
    return field
