"""The pages that every table has: its list and download, a row with its history, and add, correct and void."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.utils.module_loading import import_string
from django.views.decorators.http import require_safe

from facilities.access import Access, FacilityRequest, facility_view
from facilities.forms.filters import RecordFilter
from facilities.pages import bound_form, form_page, next_url
from ledger import sheets
from ledger.forms import JournalForm, VoidForm
from ledger.listing import filled_columns, page_of, sorted_by
from ledger.models import Record
from ledger.tables import TABLES, Table
from rulebook.grouping import grouped


def _table(name: str) -> Table:
    if not (table := TABLES.get(name)) or not table.section:
        raise Http404("No such table.")
    return table


def _record(request: FacilityRequest, table: Table, record_id: int) -> Record:
    return get_object_or_404(table.model.of(request.facility).select_related("event"), pk=record_id)


@facility_view(Access.READ)
@require_safe
def tables(request: FacilityRequest) -> HttpResponse:
    sections = grouped((table for table in TABLES.values() if table.section), lambda table: table.section)
    return render(request, "ledger/tables.html", {"sections": sections})


@facility_view(Access.READ)
@require_safe
def records(request: FacilityRequest, table_name: str) -> HttpResponse:
    table = _table(table_name)
    narrowed = RecordFilter(request.GET, facility=request.facility, table=table)
    rows = sorted_by(request, narrowed.rows(), table.fields)
    if request.GET.get("history"):
        rows = rows.annotate(replaced=table.model.is_replaced())
    shown = page_of(request, rows)
    page = {
        "table": table,
        "filter": narrowed,
        "columns": filled_columns([table.fields[name] for name in table.listed or table.fields], shown.rows),
        "page": shown,
        "may_write": table.lets_write(request.actor),
    }
    return render(request, "ledger/records.html", page)


@facility_view(Access.READ)
@require_safe
def download(request: FacilityRequest, table_name: str, file_format: str) -> FileResponse | HttpResponse:
    """Current rows only, under the record set's headings, so that the file can be imported as it is."""
    table = _table(table_name)
    query = request.GET.copy()
    query.pop("history", None)
    narrowed = RecordFilter(query, facility=request.facility, table=table)
    if not narrowed.is_valid():
        return redirect(f"{request.facility.url('records', table.name)}?{query.urlencode()}")
    return sheets.download(
        name=f"{request.facility.name} {table.name}",
        sheet=table.name,
        file_format=file_format,
        headings=[column.name for column in table.columns],
        rows=sheets.local_rows(sorted_by(request, narrowed.rows(), table.fields), table, request.facility.zone),
    )


@facility_view(Access.READ)
@require_safe
def record(request: FacilityRequest, table_name: str, record_id: int) -> HttpResponse:
    table = _table(table_name)
    shown = _record(request, table, record_id)
    history = shown.history()
    page = {
        "table": table,
        "record": shown,
        "latest": history[-1],
        "history": [(row, _changed(table, row)) for row in history],
        "may_write": table.lets_write(request.actor),
    }
    return render(request, "ledger/record.html", page)


def _changed(table: Table, row: Record) -> list[object]:
    if not row.replaces:
        return []
    return [column for name, column in table.fields.items() if getattr(row, name) != getattr(row.replaces, name)]


@facility_view(Access.RECORD)
@form_page
def add(request: FacilityRequest, table_name: str) -> HttpResponse:
    """The query string fills fields in; `like` fills them from an earlier row, to start a new version of it."""
    table = _table(table_name)
    like = request.GET.get("like", "")
    initial = table.values_of(_record(request, table, int(like))) if like.isdecimal() and len(like) < 18 else {}
    initial.pop("from_date", None)
    initial |= {name: value for name, value in request.GET.items() if name in table.fields}
    form = bound_form(request, import_string(table.form), table=table, initial=initial)
    return _write_page(request, table, form, f"Add {table.singular}", "added")


@facility_view(Access.RECORD)
@form_page
def correct(request: FacilityRequest, table_name: str, record_id: int) -> HttpResponse:
    table = _table(table_name)
    form = bound_form(request, import_string(table.form), table=table, record=_record(request, table, record_id))
    return _write_page(request, table, form, f"Correct {table.singular}", "corrected. The earlier one stays on record")


@facility_view(Access.RECORD)
@form_page
def void(request: FacilityRequest, table_name: str, record_id: int) -> HttpResponse:
    table = _table(table_name)
    voided = _record(request, table, record_id)
    form = bound_form(request, VoidForm, table=table, record=voided)
    return _write_page(request, table, form, f"Void {table.singular}", "voided. It stays on record", voided=voided)


def _write_page(
    request: FacilityRequest, table: Table, form: JournalForm, title: str, done: str, **page: object
) -> HttpResponse:
    if not table.lets_write(request.actor):
        raise PermissionDenied(f"Only a manager can change {table.title.lower()}.")
    facility = request.facility
    back = next_url(request, facility.url(table.home) if table.home else facility.url("records", table.name))
    if form.is_bound and form.save():
        messages.success(request, f"{table.singular.capitalize()} {done}.")
        return redirect(back)
    return render(request, form.page_template, {"table": table, "form": form, "title": title, "back": back, **page})


urlpatterns = [
    path("records/", tables, name="tables"),
    path("records/<slug:table_name>/", records, name="records"),
    path("records/<slug:table_name>.<slug:file_format>", download, name="records-download"),
    path("records/<slug:table_name>/add/", add, name="record-add"),
    path("records/<slug:table_name>/<int:record_id>/", record, name="record"),
    path("records/<slug:table_name>/<int:record_id>/correct/", correct, name="record-correct"),
    path("records/<slug:table_name>/<int:record_id>/void/", void, name="record-void"),
]
