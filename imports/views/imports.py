"""Importing in the browser: upload, review, commit, void."""

import datetime as dt
import io
from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.db.models import Q
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from compliance.months.guard import closed_months
from facilities.access import Access, FacilityRequest, facility_view
from facilities.pages import form_page
from facilities.tables.devices import RECORDER_FILES
from imports import staging
from imports.blanks import write_template
from imports.forms import AnswersForm, ReasonForm, UploadForm
from imports.services import discard
from imports.sources import REQUIRED, importable
from ledger.errors import Conflict
from ledger.listing import page_of
from ledger.models import Event, Import
from ledger.models.renames import NAME_KINDS
from ledger.sheets import download
from ledger.validation import Context
from readers.sheets import column_letter


@facility_view(Access.MANAGE)
@form_page
def imports(request: FacilityRequest) -> HttpResponse:
    sent = request.method == "POST"
    form = UploadForm(request.POST, request.FILES) if sent else UploadForm(initial={"table": request.GET.get("table")})
    if form.is_valid():
        started = staging.stage(facility=request.facility, actor=request.actor, **form.cleaned_data)
        return redirect(request.facility.url("job", started.pk))
    earlier = page_of(request, Import.of(request.facility).defer("report", "answers").order_by("-created"))
    tables = sorted(importable(), key=lambda table: (table.name not in REQUIRED, table.title))
    return render(request, "imports/start.html", {"form": form, "page": earlier, "tables": tables})


def _import(request: FacilityRequest, import_id: int) -> Import:
    """Only managers see files that are not on record."""
    visible = Import.of(request.facility).select_related("job")
    return get_object_or_404(visible if request.actor.manages else visible.exclude(state="staged"), pk=import_id)


def _is_busy(staged: Import) -> bool:
    return bool(staged.job and not staged.job.finished)


@facility_view(Access.READ)
@require_safe
@never_cache
def review(request: FacilityRequest, import_id: int) -> HttpResponse:
    """With `?waiting`, the page's script is asking whether the files have been read again yet."""
    staged = _import(request, import_id)
    if staged.job and _is_busy(staged) and request.actor.manages:
        return (
            HttpResponse(status=204)
            if "waiting" in request.GET
            else redirect(request.facility.url("job", staged.job.pk))
        )
    return _page(request, staged, AnswersForm(staged=staged), ReasonForm())


def _page(request: FacilityRequest, staged: Import, form: AnswersForm, reason: ReasonForm) -> HttpResponse:
    facility = request.facility
    events = Event.of(facility).filter(sequence__isnull=False)
    context = {"staged": staged, "report": staged.report, "form": form, "reason": reason}
    if staged.state != Import.State.STAGED:
        context["imported"] = events.get(pk=staged.event_number or 0)
        context["voided"] = events.filter(pk=staged.void_event_number or 0).first()
        return render(request, "imports/done.html", context)
    known, found = Context(facility), staged.report.get("found", {})
    names = {kind: set(known.names(kind).values()) for kind in NAME_KINDS}
    in_files = {"line": found.get("lines", ()), "material": found.get("products", ()), "device": ()}
    context |= {
        "names": names,
        "offered": {kind: sorted(names[kind] | {each["name"] for each in in_files[kind]}) for kind in names},
        "is_stale": staging.is_stale(staged),
        "is_ready": _is_ready(staged),
        "asks_reason": reason.errors or closed_months(facility),
        "new_lines": [line for line in found.get("lines", ()) if line["is_new"]],
        "new_products": [product for product in found.get("products", ()) if product["is_new"]],
        "days": [dt.date.fromisoformat(day) for end in ("first", "last") if (day := found.get("usage", {}).get(end))],
    }
    return render(request, "imports/review.html", context)


def _is_ready(staged: Import) -> bool:
    return bool(staged.report.get("changes")) and not staged.report["problem_count"] and not staging.is_stale(staged)


@facility_view(Access.MANAGE)
@require_POST
def answer(request: FacilityRequest, import_id: int) -> HttpResponse:
    """An answer, or any button of the review. A changed answer is always previewed before anything is imported."""
    staged = _import(request, import_id)
    form, reason = AnswersForm(request.POST, staged=staged), ReasonForm(request.POST)
    reason.fields["reason"].required = False
    is_importing = staged.job and _is_busy(staged) and staged.job.kind != staging.PREVIEW
    if staged.state != Import.State.STAGED or is_importing:
        return redirect(request.facility.url("import", staged.pk))
    if not form.is_valid() and "revision" in form.errors:
        messages.warning(request, str(form.errors["revision"][0]))
        return redirect(request.facility.url("import", staged.pk))
    if not (form.is_valid() and reason.is_valid()):
        if "waiting" in request.GET:
            return HttpResponse(" ".join(str(errors[0]) for errors in form.errors.values()), "text/plain", status=422)
        return _page(request, staged, form, reason)
    if "commit" in request.POST and _is_ready(staged) and not form.changes():
        started = staging.start_commit(staged=staged, actor=request.actor, reason=reason.cleaned_data["reason"])
    else:
        if "commit" in request.POST:
            messages.warning(request, "Nothing is imported yet: your changes are being previewed first.")
        started = staging.answer(staged=staged, actor=request.actor, changes=form.changes())
    return HttpResponse(status=204) if "waiting" in request.GET else redirect(request.facility.url("job", started.pk))


@facility_view(Access.MANAGE)
@require_POST
def withdraw(request: FacilityRequest, import_id: int) -> HttpResponse:
    """Discards files that are not imported yet, and voids those that are."""
    staged = _import(request, import_id)
    if staged.state == Import.State.STAGED:
        try:
            discard(staged=staged)
        except Conflict as error:
            messages.warning(request, str(error))
        return redirect(request.facility.url("imports"))
    reason = ReasonForm(request.POST)
    if not reason.is_valid():
        return _page(request, staged, AnswersForm(staged=staged), reason)
    started = staging.start_void(staged=staged, actor=request.actor, reason=reason.cleaned_data["reason"])
    return redirect(request.facility.url("job", started.pk))


@facility_view(Access.READ)
@require_safe
def origin(request: FacilityRequest, event_id: int) -> HttpResponse:
    """From an imported record to its import, which holds the original file. A recorder's file is on its event."""
    numbered = Q(event_number=event_id) | Q(void_event_number=event_id)
    if staged := Import.of(request.facility).exclude(state="staged").filter(numbered).first():
        return redirect(request.facility.url("import", staged.pk))
    event = get_object_or_404(Event.of(request.facility), pk=event_id, sequence__isnull=False)
    return redirect(f"{request.facility.url('event', event.sequence)}?table={RECORDER_FILES.name}")


@facility_view(Access.MANAGE)
@require_safe
def problems(request: FacilityRequest, import_id: int) -> FileResponse:
    report = _import(request, import_id).report
    width = max((len(problem["cells"]) for problem in report.get("problems", ())), default=0)
    headings = ["File", "Sheet", "Row", "Column", "Cause", *map(column_letter, range(width))]
    return download(name="import-problems", file_format="xlsx", sheet="Problems", headings=headings, rows=_rows(report))


def _rows(report: dict[str, Any]) -> Iterator[list[Any]]:
    """Each faulty row beside its cause, under its own sheet's heading."""
    sheets = {(sheet["file"], sheet["name"]): sheet for table in report.get("tables", ()) for sheet in table["sheets"]}
    for problem in report.get("problems", ()):
        where = problem["file"], problem["sheet"]
        if problem["cells"] and (sheet := sheets.pop(where, None)):
            yield [*where, sheet["heading_row"], "", "(the heading)", *sheet["headings"]]
        yield [*where, problem["row"] or None, problem["column"], problem["cause"], *problem["cells"]]
    if (more := report.get("problem_count", 0) - len(report.get("problems", ()))) > 0:
        yield ["", "", None, "", f"and {more:,} more"]


@facility_view(Access.MANAGE)
@require_safe
def template(request: FacilityRequest, table: str, file_format: str) -> FileResponse:
    tables = [each for each in importable() if table in (each.name, "record-set")]
    if file_format == "csv" and len(tables) == 1:
        return download(name=table, file_format="csv", headings=[column.name for column in tables[0].columns], rows=())
    if file_format != "xlsx" or not tables:
        raise Http404("No such template.")
    out = io.BytesIO()
    write_template(out, sorted(tables, key=lambda each: each.name not in ("facility", *REQUIRED)))
    out.seek(0)
    return FileResponse(out, as_attachment=True, filename=f"{table}.xlsx")


urlpatterns = [
    path("imports/", imports, name="imports"),
    path("imports/templates/<slug:table>.<slug:file_format>", template, name="import-template"),
    path("imports/of-event/<int:event_id>/", origin, name="import-origin"),
    path("imports/<int:import_id>/", review, name="import"),
    path("imports/<int:import_id>/answers/", answer, name="import-answers"),
    path("imports/<int:import_id>/withdraw/", withdraw, name="import-withdraw"),
    path("imports/<int:import_id>/problems.xlsx", problems, name="import-problems"),
]
