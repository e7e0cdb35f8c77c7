from typing import Any

from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.api.paging import FreshPaging, marked
from compliance.deviations.explaining import REASON, entered_row, explanation
from compliance.deviations.listing import Deviation, State, deviation_labelled, deviations_in
from compliance.freshness import is_current
from facilities.api.base import IDEMPOTENCY_KEY, FacilityResource, StrictSerializer
from facilities.api.fields import Number, text
from facilities.api.protocol import Listed
from ledger import services

_STATES = [state.value for state in State if state is not State.ADVICE]
_LABEL = OpenApiParameter("label", location=OpenApiParameter.PATH, pattern="^[DH]-[0-9]+$")


class DeviationSerializer(serializers.Serializer[Any]):
    label = text("D-7 was opened by the results, and H-7 entered by hand.")  # type: ignore[assignment]
    state = serializers.ChoiceField(_STATES)
    title = text()
    check = text("Blank for one entered by hand.", source="check_name")
    rule = text("Blank for one entered by hand.")
    line = text("Or the device.")
    group = text()
    citation = text()
    start = serializers.DateField()
    end = serializers.DateField()
    ongoing = serializers.BooleanField(help_text="Something that was due is still not done. `end` is then today.")
    value = Number(allow_null=True, help_text="The worst.")
    limit = Number(allow_null=True)
    unit = text()
    excess_lb = Number(allow_null=True, help_text="Estimated pounds over the limit.")
    excess_method = text()
    unconfirmed = serializers.BooleanField(help_text="A result that failed can no longer be judged.")
    cause = text()
    action = text("The corrective action.")
    why_withdrawn = text(source="why")


class DeviationQuerySerializer(serializers.Serializer[Any]):
    first = serializers.DateField(required=False, help_text="Those that end on or after this day.")
    last = serializers.DateField(required=False, help_text="Those that start on or before this day.")
    state = serializers.ChoiceField(_STATES, required=False)


class ExplanationSerializer(StrictSerializer):
    cause = serializers.CharField()
    action = serializers.CharField(help_text="The corrective action.")


class Deviations(FacilityResource):
    serializer_class = DeviationSerializer
    pagination_class = FreshPaging
    lookup_field = "label"
    lookup_value_converter = "slug"

    def get_object(self) -> Deviation:
        if not (deviation := deviation_labelled(self.facility, self.kwargs["label"])):
            raise Http404("No such deviation.")
        return deviation

    @extend_schema(summary="List deviations, withdrawn ones too", parameters=[DeviationQuerySerializer])
    def list(self, request: Request, **address: object) -> Response:
        current, asked = is_current(self.facility), self.query(DeviationQuerySerializer)
        state = asked.pop("state", None)
        wanted = (each for each in deviations_in(self.facility, **asked) if state in (None, each.state))
        rows = Listed({**vars(each), "place": f"{each.start} {each.label}"} for each in wanted)
        return marked(self.page(rows), current=current)

    @extend_schema(summary="Read one deviation", parameters=[_LABEL])
    def retrieve(self, request: Request, **address: object) -> Response:
        return Response(self.get_serializer(self.get_object()).data)

    @extend_schema(
        summary="Give its cause and corrective action",
        request=ExplanationSerializer,
        parameters=[_LABEL, IDEMPOTENCY_KEY],
    )
    @action(["post"], detail=True)
    def explain(self, request: Request, **address: object) -> Response:
        deviation, said = self.get_object(), self.body(ExplanationSerializer)
        if any(getattr(deviation, name) != given for name, given in said.items()):
            row = entered_row(self.facility, deviation)
            services.write(edits=[explanation(deviation, row, **said)], reason=REASON if row else "", **self.writer)
        return self.retrieve(request)
