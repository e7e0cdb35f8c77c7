from typing import Any

from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.api.paging import FreshPaging, marked
from compliance.engine.storage import as_result
from compliance.freshness import is_current
from compliance.models import StoredResult
from facilities.api.base import FacilityResource
from facilities.api.fields import Moment, Number, text
from rulebook.catalog import EQUATIONS, READINGS
from rulebook.engine.results import Status

_UPDATING = "updating"


class ResultSerializer(serializers.Serializer[Any]):
    key = text("The same for the same check and period, however often it is recomputed.")
    check = text(source="check_name")
    rule = text()
    line = text("Blank for a check across the facility; the device for a device's check.")
    group = text()
    start = serializers.DateField()
    end = serializers.DateField()
    start_time = Moment(allow_null=True, help_text="For a device's readings.")
    end_time = Moment(allow_null=True)
    value = Number(allow_null=True, help_text="Null where unknown.")
    limit = Number(allow_null=True)
    unit = text()
    at_least = serializers.BooleanField(help_text="The limit is a floor.")
    status = serializers.ChoiceField(
        [*(status.value for status in Status), _UPDATING],
        help_text="While the results are behind the records, each is `updating` and has no value.",
    )
    final = serializers.BooleanField()
    rounding_decides = serializers.BooleanField(help_text="The other choice of rounding gives another verdict.")
    excess_lb = Number(allow_null=True, help_text="Estimated pounds over the limit.")
    excess_method = text()
    citation = text()
    note = text()


class EquationSerializer(serializers.Serializer[Any]):
    title = text()
    citation = text()
    text = text()


class TermSerializer(serializers.Serializer[Any]):
    label = text()  # type: ignore[assignment]
    cells = serializers.ListField(child=Number(allow_null=True), help_text="One for each heading.")
    line = text()
    material = text()
    month = text()
    versions = serializers.ListField(child=serializers.IntegerField(), help_text="Ids under `materials`.")


class FigureSerializer(serializers.Serializer[Any]):
    label = text()  # type: ignore[assignment]
    value = Number(allow_null=True)
    unit = text()


class WorkingSerializer(serializers.Serializer[Any]):
    equations = EquationSerializer(many=True)
    headings = serializers.ListField(child=text())
    terms = TermSerializer(many=True)
    figures = FigureSerializer(many=True)
    readings = serializers.ListField(child=text(), help_text="How we read the rule where its text is silent.")
    notices = serializers.ListField(child=text())


class WorkedResultSerializer(ResultSerializer):
    working = WorkingSerializer(source="shown_working", allow_null=True)


class ResultQuerySerializer(serializers.Serializer[Any]):
    first = serializers.DateField(source="end__gte", required=False, help_text="Periods that end on or after this day.")
    last = serializers.DateField(source="end__lte", required=False, help_text="Periods that end on or before this day.")
    check = serializers.CharField(source="check_name", required=False)
    line = serializers.CharField(source="line__iexact", required=False)
    status = serializers.ChoiceField([status.value for status in Status], required=False)


def _withhold(result: StoredResult) -> None:
    result.status, result.final, result.note = _UPDATING, False, ""
    result.value = result.limit = result.excess_lb = None


class Results(FacilityResource):
    serializer_class = ResultSerializer
    queryset = StoredResult.everywhere.none()
    lookup_field = "key"
    lookup_value_converter = "slug"
    pagination_class = FreshPaging

    @extend_schema(summary="List results", parameters=[ResultQuerySerializer])
    def list(self, request: Request, facility_id: int) -> Response:
        current = is_current(self.facility)
        stored = StoredResult.of(self.facility).filter(**self.query(ResultQuerySerializer)).defer("working")
        results = self.paginate_queryset(stored.order_by("end", "key")) or []
        for result in () if current else results:
            _withhold(result)
        return marked(self.get_paginated_response(self.get_serializer(results, many=True).data), current=current)

    @extend_schema(
        summary="Read one result, with its working",
        parameters=[OpenApiParameter("key", location=OpenApiParameter.PATH, pattern="^[0-9a-f]+$")],
        responses=WorkedResultSerializer,
    )
    def retrieve(self, request: Request, facility_id: int, key: str) -> Response:
        current = is_current(self.facility)
        result: Any = StoredResult.of(self.facility).filter(key=key).first()
        if not result:
            raise Http404("No such result.")
        working = as_result(result, self.facility).working
        result.shown_working = working._asdict() | {
            "equations": [EQUATIONS[name] for name in working.equations],
            "readings": [READINGS[name].text for name in working.readings],
        }
        if not current:
            _withhold(result)
            result.shown_working = None
        return Response(WorkedResultSerializer(result, context=self.get_serializer_context()).data)
