"""The facility itself, and readings, which are known by their device and time."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from facilities.api.base import FacilityResource
from facilities.api.records import TableResource
from facilities.models import Facility
from facilities.services.readings import add_readings
from facilities.tables import devices
from ledger.tables import Values


class FacilitySerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    name = serializers.CharField()
    time_zone = serializers.CharField()
    today = serializers.DateField(help_text="The facility's own calendar day.")


class Facilities(FacilityResource):
    serializer_class = FacilitySerializer
    queryset = Facility.objects.none()
    lookup_url_kwarg = "facility_id"

    @extend_schema(summary="List the token's facility")
    def list(self, request: Request) -> Response:
        return self.page(Facility.objects.filter(pk=self.facility.pk).order_by("id"))

    @extend_schema(summary="Read the facility")
    def retrieve(self, request: Request, facility_id: int) -> Response:
        return Response(self.get_serializer(self.facility).data)


class ReadingsAddedSerializer(serializers.Serializer[Any]):
    added = serializers.IntegerField()
    repeated = serializers.IntegerField(help_text="Readings that were on record already, and were not stored again.")


class Readings(TableResource, table=devices.READINGS, added=ReadingsAddedSerializer, added_one=ReadingsAddedSerializer):
    """A reading is known by its device and time, so sending it again never stores it twice."""

    def create(self, request: Request, **address: int) -> Response:
        values = self.body(self.shapes.new)
        return self._add([values], values.pop("reason", ""))

    @action(["post"], detail=False)
    def bulk(self, request: Request, **address: int) -> Response:
        body = self.body(self.shapes.bulk)
        return self._add(body["rows"], body.get("reason", ""))

    def _add(self, rows: list[Values], reason: str) -> Response:
        added = add_readings(facility=self.facility, actor=self.actor, readings=rows, reason=reason)
        return Response(ReadingsAddedSerializer(added).data, status=201)
