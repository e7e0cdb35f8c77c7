"""What an upgrade changed in the results."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Case, Count, F, Max, Min, When
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils import timezone

from compliance.models import ChangedResult, Upgrade
from compliance.months.guard import closed_months
from facilities.access import Access, FacilityRequest, facility_view
from facilities.pages import form_page
from ledger import services
from ledger.listing import page_of
from rulebook.engine.results import Status


@facility_view(Access.READ)
@form_page
def upgrade(request: FacilityRequest) -> HttpResponse:
    if request.method == "POST" and not request.actor.manages:
        raise PermissionDenied("Only a manager can mark this as read.")
    facility = request.facility
    upgrades = Upgrade.of(facility).filter(compared=True).order_by("-at")
    asked = request.GET.get("upgrade", "")
    if asked:
        shown = get_object_or_404(upgrades, pk=int(asked) if asked.isdecimal() and len(asked) < 10 else 0)
    elif not (shown := upgrades.first()):  # type: ignore[assignment]
        return render(request, "compliance/upgrade.html")
    if request.method == "POST":
        if upgrades.filter(pk=shown.pk, seen_at=None).update(seen_at=timezone.now(), seen_by=request.actor.name):
            services.note(facility=facility, actor=request.actor, summary="Read what an upgrade changed in the results")
        messages.success(request, "That is on record. You can find the list again under Results.")
        return redirect(facility.url("dashboard"))
    changes = ChangedResult.of(facility).filter(upgrade=shown)
    worst_first = Case(
        When(status=F("status_before"), then=3),
        When(status=Status.FAIL, then=0),
        When(status=Status.INCOMPLETE, then=1),
        default=2,
    )
    page = page_of(request, changes.order_by(worst_first, "-end", "check_name", "line", "group"))
    closed = set(closed_months(facility))
    kinds = changes.values("status_before", "status").annotate(count=Count("pk"), first=Min("end"), last=Max("end"))
    context = {
        "upgrade": shown,
        "others": upgrades.exclude(pk=shown.pk),
        "page": page,
        "rows": [(change, change.end.replace(day=1) in closed) for change in page.rows],
        "kinds": sorted(kinds, key=lambda kind: (kind["status"] != Status.FAIL, -kind["count"])),
        "closed": sorted(closed & {end.replace(day=1) for end in changes.values_list("end", flat=True).distinct()}),
    }
    return render(request, "compliance/upgrade.html", context)


urlpatterns = [path("upgrade/", upgrade, name="upgrade")]
