"""The view that every resource extends. It answers 404 for any facility but its token's."""

import hashlib
from typing import Any

from drf_spectacular.utils import OpenApiParameter
from rest_framework import exceptions, serializers, views, viewsets
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from facilities.access import Access
from facilities.api.protocol import MOST_BYTES, TooLarge
from facilities.models import ApiToken, Facility
from facilities.services.visits import log_visit
from ledger.actors import Actor

IDEMPOTENCY_KEY = OpenApiParameter(
    "Idempotency-Key",
    location=OpenApiParameter.HEADER,
    description="Any text, such as a UUID. A call that repeats it stores nothing more, and gets the same answer.",
)


class StrictSerializer(serializers.Serializer[Any]):
    """Refuses a field that it does not know: a misspelled one would otherwise be dropped without a word."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and (unknown := [name for name in data if name not in self.fields]):
            raise serializers.ValidationError(dict.fromkeys(unknown, "There is no such field."))
        return super().to_internal_value(data)


class FacilityResource(viewsets.GenericViewSet[Any]):
    write_access = Access.MANAGE
    lookup_value_converter = "int"
    lookup_field = "id"

    token: ApiToken
    facility: Facility
    actor: Actor

    def check_permissions(self, request: Request) -> None:
        if not isinstance(request.auth, ApiToken):
            raise exceptions.NotAuthenticated("Send a token: Authorization: Bearer <token>.")
        self.token, self.facility, self.actor = request.auth, request.auth.facility, request.auth.actor
        if self.kwargs.get("facility_id", self.facility.pk) != self.facility.pk:
            raise exceptions.NotFound("No such facility.")
        if int(request.META.get("CONTENT_LENGTH") or 0) > MOST_BYTES:
            raise TooLarge
        if request.method not in SAFE_METHODS and not self.write_access.allows(self.actor):
            raise exceptions.PermissionDenied("This token's role does not allow that.")

    def finalize_response(self, request: Request, response: Response, *arguments: Any, **options: Any) -> Response:
        if hasattr(self, "actor"):
            log_visit(facility=self.facility, actor=self.actor, request=request, response=response)
        return super().finalize_response(request, response, *arguments, **options)

    def get_serializer_context(self) -> dict[str, Any]:
        facility = getattr(self, "facility", None)
        return {**super().get_serializer_context(), "facility": facility, "zone": facility and facility.zone}

    def body(self, serializer: type[serializers.Serializer[Any]], **options: Any) -> dict[str, Any]:
        return self._valid(serializer(data=self.request.data, **options))

    def query(self, serializer: type[serializers.Serializer[Any]]) -> dict[str, Any]:
        return self._valid(serializer(data=self.request.query_params))

    def _valid(self, serializer: serializers.Serializer[Any]) -> dict[str, Any]:
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def page(self, rows: Any) -> Response:
        return self.get_paginated_response(self.get_serializer(self.paginate_queryset(rows), many=True).data)

    @property
    def writer(self) -> dict[str, Any]:
        """The arguments that every write takes. Each token has idempotency keys of its own."""
        key = self.request.headers.get(IDEMPOTENCY_KEY.name, "")
        own_key = f"api-{self.token.pk}-{hashlib.sha256(key.encode()).hexdigest()}" if key else ""
        return {"facility": self.facility, "actor": self.actor, "key": own_key}


class NoSuchAddress(views.APIView):
    """Answers in JSON where the site's own "not found" page would otherwise show."""

    schema = None

    def initial(self, request: Request, *arguments: Any, **options: Any) -> None:
        raise exceptions.NotFound("There is no such address in the API.")
