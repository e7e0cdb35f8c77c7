"""Who may open a facility's pages. To an outsider the facility does not exist."""

from collections.abc import Callable
from enum import StrEnum
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import connection
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponseBase
from django.utils import timezone

from facilities.models import Facility, Membership, Person
from facilities.services.visits import log_visit
from ledger.actors import Actor, Role
from ledger.quick import first_row

_IS_MANAGER = """
    SELECT 1 FROM facilities_person person WHERE id = %s AND is_active AND (is_superuser OR EXISTS (
        SELECT 1 FROM facilities_membership
        WHERE person_id = person.id AND facility_id = %s AND role = %s AND (ends IS NULL OR ends > %s)
    ))
"""


class Access(StrEnum):
    READ = "read"  # every role
    RECORD = "record"  # operators and managers
    MANAGE = "manage"

    def allows(self, actor: Actor) -> bool:
        return {Access.READ: True, Access.RECORD: actor.records, Access.MANAGE: actor.manages}[self]


class FacilityRequest(HttpRequest):
    user: Person
    facility: Facility
    actor: Actor


def live_memberships() -> QuerySet[Membership]:
    return Membership.everywhere.filter(Q(ends=None) | Q(ends__gt=timezone.now()), person__is_active=True)


def managers_of(facility: Facility) -> QuerySet[Person]:
    """With the administrators, who manage every facility."""
    members = live_memberships().filter(facility=facility, role=Role.MANAGER).values("person")
    return Person.objects.filter(Q(pk__in=members) | Q(is_superuser=True, is_active=True))


def is_manager(person_id: int, facility: Facility) -> bool:
    """Whether `managers_of` holds the person, for the check that each API call makes."""
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    return bool(first_row(_IS_MANAGER, person_id, facility.pk, Role.MANAGER.value, now))


def facilities_of(person: Person) -> QuerySet[Facility]:
    facilities = Facility.objects.order_by("name")
    if person.is_superuser:
        return facilities
    return facilities.filter(pk__in=live_memberships().filter(person=person).values("facility"))


def admit(person: Person, facility_id: int) -> tuple[Facility, Actor]:
    """The facility and what the person is there, or Http404."""
    if person.is_superuser and (facility := Facility.objects.filter(pk=facility_id).first()):
        return facility, Actor(person.label, Role.MANAGER, person.pk)
    membership = live_memberships().filter(person=person, facility_id=facility_id).select_related("facility").first()
    if not membership:
        raise Http404("No such facility.")
    return membership.facility, Actor(person.label, membership.role, person.pk)


View = Callable[..., HttpResponseBase]


def facility_view(access: Access) -> Callable[[View], View]:
    """Turns the address's `facility_id` into `request.facility` and `request.actor`, for those with this access."""

    def guard(view: View) -> View:
        @wraps(view)
        def guarded(request: FacilityRequest, facility_id: int, **arguments: Any) -> HttpResponseBase:
            request.facility, request.actor = admit(request.user, facility_id)
            if not access.allows(request.actor):
                raise PermissionDenied("Your role at this facility does not allow that.")
            timezone.activate(request.facility.zone)  # templates render after the view returns; middleware resets it
            response = view(request, **arguments)
            log_visit(facility=request.facility, actor=request.actor, request=request, response=response)
            return response

        return guarded

    return guard


def administrator_view(view: View) -> View:
    """Sets `request.actor`, for administrators alone."""

    @wraps(view)
    def guarded(request: FacilityRequest, **arguments: Any) -> HttpResponseBase:
        if not request.user.is_superuser:
            raise PermissionDenied("Only an administrator can open that page.")
        request.actor = Actor(request.user.label, Role.MANAGER, request.user.pk)
        return view(request, **arguments)

    return guarded


def reset_time_zone(get_response: Callable[[HttpRequest], HttpResponseBase]) -> View:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        try:
            return get_response(request)
        finally:
            timezone.deactivate()

    return middleware
