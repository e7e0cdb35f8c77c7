"""The list of results, and its download."""

import itertools
from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.views.decorators.http import require_safe

from compliance.engine.storage import as_results
from compliance.forms.results import ResultFilter
from compliance.freshness import is_current
from compliance.models import StoredResult, Upgrade
from compliance.overview.limits import as_positions
from compliance.pages import render_results
from compliance.results import HEADINGS, as_row
from facilities.access import Access, FacilityRequest, facility_view
from facilities.models import Facility
from ledger import sheets
from ledger.listing import page_of, sorted_by
from ledger.locks import exclusive
from rulebook.engine.results import Result

_SORTABLE = ("end", "check_name", "line", "value", "limit", "status")


def _rows(request: FacilityRequest, narrowed: ResultFilter) -> QuerySet[StoredResult]:
    return sorted_by(request, narrowed.rows(), _SORTABLE)


@facility_view(Access.READ)
@require_safe
def results(request: FacilityRequest) -> HttpResponse:
    def gather() -> dict[str, Any]:
        narrowed = ResultFilter(request.GET, facility=request.facility)
        page = page_of(request, _rows(request, narrowed))
        positions, upgraded = (
            as_positions(request.facility, page.rows),
            Upgrade.of(request.facility).filter(compared=True),
        )
        return {"filter": narrowed, "page": page, "positions": positions, "upgraded": upgraded.exists()}

    return render_results(request, "compliance/results/list.html", gather)


@facility_view(Access.READ)
@require_safe
def download(request: FacilityRequest, file_format: str) -> FileResponse | HttpResponse:
    """Refused while the results are being worked out again."""
    facility = request.facility
    narrowed = ResultFilter(request.GET, facility=facility)
    back = redirect(f"{facility.url('results')}?{request.GET.urlencode()}")
    if not narrowed.is_valid():
        return back
    if not is_current(facility):
        messages.warning(request, "Nothing was downloaded, because the results are being worked out. Try once more.")
        return back
    rows = map(as_row, _at_one_moment(_rows(request, narrowed), facility))
    name = f"{facility.name} results"
    return sheets.download(name=name, sheet="results", file_format=file_format, headings=HEADINGS, rows=rows)


def _at_one_moment(stored: QuerySet[StoredResult], facility: Facility) -> Iterator[Result]:
    """One query sees one state of the database, so it is enough that no recompute runs while it starts."""
    found = as_results(stored, facility, workings=False)
    with exclusive(f"results-{facility.pk}", wait=True):
        first = list(itertools.islice(found, 1))
    yield from itertools.chain(first, found)


urlpatterns = [
    path("results/", results, name="results"),
    path("results.<slug:file_format>", download, name="results-download"),
]
