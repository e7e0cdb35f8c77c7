"""A table as a resource: list, read, add one or many, correct and void."""

import types
from dataclasses import dataclass
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from facilities.access import Access
from facilities.api.base import IDEMPOTENCY_KEY, FacilityResource, StrictSerializer
from facilities.api.fields import Moment, field_for
from facilities.api.protocol import MOST_ROWS
from facilities.forms.filters import RecordFilter, named_fields
from ledger import services
from ledger.errors import Invalid
from ledger.models import Record
from ledger.services import Edit
from ledger.tables import Table, Values

Serializer = type[serializers.Serializer[Any]]


class StoredSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    replaces = serializers.IntegerField(
        source="replaces_id", allow_null=True, help_text="The row that it corrects or voids."
    )
    voided = serializers.BooleanField()
    recorded_at = Moment(source="event.at")
    recorded_by = serializers.CharField(source="event.actor")
    reason = serializers.CharField(source="event.reason", allow_blank=True)


class VoidSerializer(StrictSerializer):
    reason = serializers.CharField(help_text="It stays on record with the change.")


class AdditionSerializer(StrictSerializer):
    reason = serializers.CharField(required=False, allow_blank=True, help_text="Needed only in a closed month.")


class AddedSerializer(serializers.Serializer[Any]):
    ids = serializers.ListField(child=serializers.IntegerField(), help_text="In the order of `rows`.")


@dataclass(frozen=True)
class Shapes:
    """A table's serializers."""

    stored: Serializer
    new: Serializer
    bulk: Serializer
    correction: Serializer
    query: Serializer


def shapes_of(table: Table) -> Shapes:
    def shape(suffix: str, base: type, fields: dict[str, Any]) -> Serializer:
        return type(f"{table.model.__name__}{suffix}Serializer", (base,), fields)

    def columns(**options: bool) -> dict[str, Any]:
        return {column.name: field_for(column, **options) for column in table.columns}

    rows = shape("Row", StrictSerializer, columns())(many=True, allow_empty=False, max_length=MOST_ROWS)  # type: ignore[call-arg]
    days = {"first": "The first day.", "last": "The last day."} if table.date_field else {}
    filters = {
        **{name: serializers.DateField(required=False, help_text=text) for name, text in days.items()},
        **{
            name: serializers.CharField(required=False, help_text=f"The {name}'s name.") for name in named_fields(table)
        },
        "search": serializers.CharField(required=False, help_text="Part of any name or text."),
        "history": serializers.BooleanField(required=False, help_text="Corrected and voided rows too."),
    }
    return Shapes(
        stored=shape("", StoredSerializer, columns(required=True)),
        new=shape("Addition", AdditionSerializer, columns()),
        bulk=shape("Bulk", AdditionSerializer, {"rows": rows}),
        correction=shape("Correction", VoidSerializer, columns(required=False)),
        query=shape("Query", serializers.Serializer, filters),
    )


@cache
def _made_once(shape: Serializer, zone: ZoneInfo) -> serializers.Serializer[Any]:
    """Making a serializer copies all its fields, which takes longer than using it. These calls leave it unchanged."""
    return shape(context={"zone": zone})


class TableResource(FacilityResource):
    table: Table
    shapes: Shapes

    def __init_subclass__(
        cls, *, table: Table, added: Serializer = AddedSerializer, added_one: Serializer | None = None
    ) -> None:
        cls.table, cls.shapes = table, shapes_of(table)
        cls.serializer_class = stored = cls.shapes.stored
        cls.write_access = Access.RECORD if table.operators else Access.MANAGE
        cls.queryset = table.model.everywhere.none()  # tells the schema the type of an id

        def write(summary: str, request: Serializer, response: Serializer) -> Any:
            return extend_schema(
                summary=summary, request=request, responses={201: response}, parameters=[IDEMPOTENCY_KEY]
            )

        extend_schema_view(
            list=extend_schema(
                summary=f"List: {table.title.lower()}", description=table.help, parameters=[cls.shapes.query]
            ),
            retrieve=extend_schema(summary=f"Read one {table.singular}"),
            create=write(f"Add one {table.singular}", cls.shapes.new, added_one or stored),
            bulk=write("Add many: all of them or none", cls.shapes.bulk, added),
            correct=write(f"Correct one {table.singular}: send the fields to change", cls.shapes.correction, stored),
            void=write(f"Void one {table.singular}", VoidSerializer, stored),
        )(cls)

    def get_object(self) -> Record:
        return get_object_or_404(self.table.model.of(self.facility), pk=self.kwargs["id"])

    def add(self, rows: list[Values], reason: str) -> list[Record]:
        edits = [Edit(self.table, row) for row in rows]
        return services.write(edits=edits, reason=reason, **self.writer)

    def created(self, record: Record) -> Response:
        return Response(_made_once(self.shapes.stored, self.facility.zone).to_representation(record), status=201)

    def list(self, request: Request, **address: int) -> Response:
        narrowed = RecordFilter(self.query(self.shapes.query), facility=self.facility, table=self.table)
        if not narrowed.is_valid():
            raise Invalid({field: str(errors[0]) for field, errors in narrowed.errors.items()})
        order = [self.table.date_field, "id"] if self.table.date_field else ["id"]
        return self.page(narrowed.rows().prefetch_related("event").order_by(*order))

    def retrieve(self, request: Request, **address: int) -> Response:
        return Response(self.get_serializer(self.get_object()).data)

    def create(self, request: Request, **address: int) -> Response:
        values = dict(_made_once(self.shapes.new, self.facility.zone).run_validation(request.data))
        return self.created(self.add([values], values.pop("reason", ""))[0])

    @action(["post"], detail=False)
    def bulk(self, request: Request, **address: int) -> Response:
        body = self.body(self.shapes.bulk)
        return Response({"ids": [record.pk for record in self.add(body["rows"], body.get("reason", ""))]}, status=201)

    @action(["post"], detail=True)
    def correct(self, request: Request, **address: int) -> Response:
        record, changes = self.get_object(), self.body(self.shapes.correction)
        return self.created(
            services.correct(record=record, reason=changes.pop("reason"), changes=changes, **self.writer)
        )

    @action(["post"], detail=True)
    def void(self, request: Request, **address: int) -> Response:
        record, body = self.get_object(), self.body(VoidSerializer)
        return self.created(services.void(record=record, reason=body["reason"], **self.writer))


def resource_for(table: Table) -> type[TableResource]:
    return types.new_class(table.name.title().replace("_", ""), (TableResource,), {"table": table})
