"""How long the records are kept, and the proof that they are as they were written."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_POST, require_safe

from facilities.access import Access, FacilityRequest, facility_view
from ledger import journal
from ledger.jobs import start_job
from ledger.models import Job
from reports.retention import kept_years

JOB = "verify"


@facility_view(Access.READ)
@require_safe
def retention(request: FacilityRequest) -> HttpResponse:
    facility = request.facility
    page = {
        "profile": facility.profile(),
        "years": kept_years(facility),
        "head": journal.head(facility),
        "verified": Job.of(facility).filter(kind=JOB).order_by("-created").first(),
    }
    return render(request, "reports/retention.html", page)


@facility_view(Access.MANAGE)
@require_POST
def verify(request: FacilityRequest) -> HttpResponse:
    job = start_job(
        facility=request.facility,
        actor=request.actor,
        kind=JOB,
        title="Verifying the records",
        arguments={"results": "results" in request.POST},
    )
    return redirect(request.facility.url("job", job.pk))


urlpatterns = [path("retention/", retention, name="retention"), path("retention/verify/", verify, name="verify")]
