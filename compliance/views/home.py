"""Where signing in leads: an operator's line, a person's only facility, or all their facilities, worst first."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from compliance import tasks
from compliance.attention import Level
from compliance.overview.glance import Glance
from compliance.overview.review import UPDATING, Condition, condition_at, overviews
from facilities.access import FacilityRequest, facilities_of, live_memberships
from facilities.models import Facility, Line, Person
from ledger.actors import Role
from ledger.background import enqueue
from ledger.models import Event
from materials.models import Usage
from materials.offers import lines_on


class Row(NamedTuple):
    rank: tuple[int, ...]
    facility: Facility
    condition: Condition
    headline: str = ""
    glance: Glance | None = None

    @property
    def today(self) -> dt.date:
        return self.facility.today()

    @property
    def url(self) -> str:
        return self.facility.url("dashboard")


def _operators_page(person: Person, facilities: Sequence[Facility]) -> str:
    """The entry page of the line that they last logged on, or else the list of lines. Blank for anyone else."""
    roles = set(live_memberships().filter(person=person).values_list("role", flat=True))
    if person.is_superuser or roles != {Role.OPERATOR}:
        return ""
    logged = Event.everywhere.filter(facility__in=facilities, user_id=person.pk, contents__has_key="usage")
    if not (last := logged.order_by("-id").first()):
        lines = lines_on(facilities[0], facilities[0].today())
        return facilities[0].url("log", lines[0].pk) if len(lines) == 1 else facilities[0].url("log-lines")
    facility = next(each for each in facilities if each.pk == last.facility_id)
    name = Usage.of(facility).filter(event=last).values_list("line", flat=True).last()
    line = Line.current(facility).filter(line=name).first() if name not in facility.retired("line") else None
    return facility.url("log", line.pk) if line else facility.url("log-lines")


@require_safe
def home(request: FacilityRequest) -> HttpResponse:
    facilities = list(facilities_of(request.user))
    if facilities and "all" not in request.GET:
        if page := _operators_page(request.user, facilities):
            return redirect(page)
        if len(facilities) == 1:
            return redirect(facilities[0].url("dashboard"))
    stored, fresh = overviews(facilities)
    rows = []
    for facility in facilities:
        last = stored.get(facility.pk)
        if last and facility.pk in fresh:
            rank = (last.level, *(-last.counts.get(str(level), 0) for level in Level.values))
            rows.append(Row(rank, facility, condition_at(last.level), last.headline, Glance(**last.figures)))
        else:
            rows.append(Row((min(last.level if last else Level.UNKNOWN, Level.UNKNOWN), 0), facility, UPDATING))
    if updating := len(fresh) < len(facilities):
        enqueue(tasks.review_all)
    rows.sort(key=lambda row: row.rank)
    return render(request, "compliance/home.html", {"rows": rows, "updating": updating})
