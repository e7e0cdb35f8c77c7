"""Attached files, and the progress of a job."""

from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_safe
from django_htmx.http import HttpResponseClientRedirect

from facilities.access import Access, FacilityRequest, facility_view
from facilities.services.seen_jobs import jobs_seen_by
from ledger.files import path_of
from ledger.models import Attachment, Job


@facility_view(Access.READ)
@require_safe
def attachment(request: FacilityRequest, sha256: str) -> FileResponse:
    """Always a download: an uploaded page or drawing must never run as part of this site."""
    found = Attachment.of(request.facility).filter(sha256=sha256).order_by("id").first()
    if not found:
        raise Http404("No such file.")
    file = path_of(sha256).open("rb")
    return FileResponse(file, as_attachment=True, filename=found.name, content_type="application/octet-stream")


@facility_view(Access.READ)
@require_safe
def job(request: FacilityRequest, job_id: int) -> HttpResponse:
    found = get_object_or_404(jobs_seen_by(request.facility, request.actor), pk=job_id)
    if found.state == Job.State.DONE and found.next_url:
        polling = "HX-Request" in request.headers
        return HttpResponseClientRedirect(found.next_url) if polling else redirect(found.next_url)
    return render(request, "ledger/job.html", {"job": found})


urlpatterns = [
    path("files/<slug:sha256>/", attachment, name="attachment"),
    path("jobs/<int:job_id>/", job, name="job"),
]
