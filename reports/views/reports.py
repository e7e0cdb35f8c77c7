"""Making, reading and issuing reports; the inspection package and the export."""

import datetime as dt
from collections.abc import Callable
from typing import Any

from django import forms
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST, require_safe

from compliance.engine.inputs import plant_of
from facilities.access import Access, FacilityRequest, facility_view
from facilities.pages import form_page, sent
from ledger.errors import Invalid
from ledger.listing import page_of
from ledger.models import Job
from reports import services
from reports.checklist import changed_since
from reports.due import due_reports
from reports.forms import CertificationForm, IssueForm, PeriodForm, ReportForm
from reports.issued import State, changes_since, issued_from, latest_revision
from reports.kinds import CERTIFICATION, KINDS, kinds_for
from reports.making import KEPT_DAYS
from reports.models import Output
from reports.models.reporting import PACKAGE, RECORD_SET
from rulebook.dates import DAY, add_months

_MOST_LISTED = 10


def _started(
    request: FacilityRequest, form: forms.Form, start: Callable[..., Job], **given: Any
) -> HttpResponse | None:
    """The way to the job's page, or None with the form's errors set."""
    if form.is_bound and form.is_valid():
        try:
            job = start(facility=request.facility, actor=request.actor, **form.cleaned_data, **given)
            return redirect(request.facility.url("job", job.pk))
        except Invalid as error:
            for field, message in error.errors.items():
                form.add_error(field if field in form.fields else None, message)
    return None


def _periods(today: dt.date) -> dict[str, tuple[dt.date, dt.date]]:
    month = today.replace(day=1)
    starts = {
        label: (add_months(month, -((today.month - 1) % months)), months)
        for label, months in (("Last half-year", 6), ("Last month", 1), ("Last quarter", 3), ("Last year", 12))
    }
    ended = {label: (add_months(start, -months), start - DAY) for label, (start, months) in starts.items()}
    return ended | {"This year so far": (month.replace(month=1), today)}


def _recent(request: FacilityRequest, *kinds: str) -> list[Output]:
    outputs = Output.seen_by(request.facility, request.actor)
    return list(outputs.filter(kind__in=kinds).order_by("-made_at")[:_MOST_LISTED])


@facility_view(Access.READ)
@form_page
def reports(request: FacilityRequest) -> HttpResponse:
    facility, today = request.facility, request.facility.today()
    periods = _periods(today)
    start, end = periods["Last year" if request.GET.get("kind") == CERTIFICATION.key else "Last half-year"]
    initial = {"kind": "semiannual", "start": start, "end": end} | request.GET.dict()
    form = ReportForm(sent(request), kinds=kinds_for(plant_of(facility)), initial=initial)
    if response := _started(request, form, services.start_report):
        return response
    page = {
        "form": form,
        "periods": periods,
        "today": today,
        "due": due_reports(facility, today),
        "page": page_of(request, services.list_issued(facility), 25),
        "outputs": _recent(request, *KINDS),
        "kept_days": KEPT_DAYS,
    }
    return render(request, "reports/reports.html", page)


@facility_view(Access.READ)
@form_page
def package(request: FacilityRequest) -> HttpResponse:
    facility, today = request.facility, request.facility.today()
    start = max(add_months(today, -60), min(plant_of(facility).profile.records_start or today, today))
    form = PeriodForm(sent(request), initial={"start": start, "end": max(start, today - DAY)})
    page = {"form": form, "outputs": _recent(request, PACKAGE, RECORD_SET), "kept_days": KEPT_DAYS}
    return _started(request, form, services.start_package) or render(request, "reports/package.html", page)


@facility_view(Access.READ)
@require_POST
def export(request: FacilityRequest) -> HttpResponse:
    job = services.start_export(facility=request.facility, actor=request.actor)
    return redirect(request.facility.url("job", job.pk))


def _output(request: FacilityRequest, output_id: int) -> Output:
    return get_object_or_404(Output.seen_by(request.facility, request.actor), pk=output_id)


def _output_page(request: FacilityRequest, shown: Output, form: IssueForm) -> HttpResponse:
    page: dict[str, Any] = {"output": shown, "kept_days": KEPT_DAYS}
    page["files"] = {suffix: file.stat().st_size for suffix, file in shown.files().items()}
    if shown.is_report and shown.start and shown.end:
        earlier = latest_revision(request.facility, shown.kind, shown.start, shown.end)
        page |= {"form": form, "earlier": earlier, "issued": issued_from(shown)}
        page["open_items"] = sum(not item["done"] for item in shown.checklist)
        page["stale"] = not shown.checklist or changed_since(request.facility, shown.journal_position)
    return render(request, "reports/output.html", page)


@facility_view(Access.READ)
@require_safe
def output(request: FacilityRequest, output_id: int) -> HttpResponse:
    return _output_page(request, _output(request, output_id), IssueForm())


@facility_view(Access.READ)
@require_safe
def output_file(request: FacilityRequest, output_id: int, file_format: str) -> FileResponse:
    if not (file := _output(request, output_id).files().get(file_format)):
        raise Http404("No such file.")
    return FileResponse(file.open("rb"), as_attachment=True, filename=file.name)


@facility_view(Access.MANAGE)
@require_POST
def issue(request: FacilityRequest, output_id: int) -> HttpResponse:
    draft, form = _output(request, output_id), IssueForm(request.POST)
    if issued := issued_from(draft):
        return redirect(request.facility.url("issued-report", issued.pk))
    return _started(request, form, services.start_issue, draft=draft) or _output_page(request, draft, form)


@facility_view(Access.READ)
@require_safe
def issued_report(request: FacilityRequest, report_id: int) -> HttpResponse:
    standings = services.list_issued(request.facility)
    if not (standing := next((each for each in standings if each.report.pk == report_id), None)):
        raise Http404("No such report.")
    report, state = standing
    same = (report.kind, report.start, report.end)
    changes = changes_since(request.facility, report) if state is State.OUTDATED else []
    page = {
        "report": report,
        "state": state,
        "conclusion": report.conclusion.splitlines(),
        "revisions": [each for each in standings if (each.report.kind, each.report.start, each.report.end) == same],
        "changes": changes[::-1][: 2 * _MOST_LISTED],
    }
    return render(request, "reports/issued.html", page)


@facility_view(Access.MANAGE)
@form_page
def certification(request: FacilityRequest) -> HttpResponse:
    form = CertificationForm(sent(request), facility=request.facility, actor=request.actor)
    if form.is_bound and form.save() is not None:
        return redirect(request.facility.url("reports"))
    return render(request, "reports/certification.html", {"form": form})


urlpatterns = [
    path("reports/", reports, name="reports"),
    path("reports/certification/", certification, name="certification"),
    path("reports/made/<int:output_id>/", output, name="output"),
    path("reports/made/<int:output_id>.<slug:file_format>", output_file, name="output-file"),
    path("reports/made/<int:output_id>/issue/", issue, name="report-issue"),
    path("reports/issued/<int:report_id>/", issued_report, name="issued-report"),
    path("package/", package, name="package"),
    path("package/export/", export, name="export"),
]
