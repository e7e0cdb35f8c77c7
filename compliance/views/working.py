"""How a result was worked out, down to the entries and the versions of the data sheets."""

import datetime as dt
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from django.http import Http404, HttpResponse
from django.urls import path
from django.views.decorators.http import require_safe

from compliance.deviations.findings import GAP, series_of
from compliance.engine.storage import as_result
from compliance.models import StoredDeviation, StoredResult
from compliance.overview.drivers import drivers_of, shares_of
from compliance.overview.limits import as_positions, charts_of
from compliance.pages import render_results
from compliance.wording import link
from facilities.access import Access, FacilityRequest, facility_view
from facilities.models import Facility
from ledger.listing import page_of
from materials.models import Material
from materials.tables import MATERIALS
from rulebook.dates import month_end
from rulebook.engine.equations import EQUATIONS
from rulebook.engine.readings import READINGS
from rulebook.engine.results import Term
from rulebook.rules.registry import RULEBOOK

_ENTRIES_LISTED = 30
_DRIVERS_IN_BRIEF = 5
_DRIVERS_LISTED = 50
_CHART_LEAD = dt.timedelta(days=14)
_NO_INPUTS = ("container_gal", "container_lb")


@facility_view(Access.READ)
@require_safe
def working(request: FacilityRequest, key: str) -> HttpResponse:
    found: list[StoredResult] = []

    def gather() -> dict[str, Any]:
        found.extend(StoredResult.of(request.facility).filter(key=key)[:1])
        return _page(request, found[0]) if found else {}

    response = render_results(request, "compliance/results/working.html", gather)
    response.status_code = 200 if found else 404  # the page says why a result that was linked to may be gone
    return response


def _page(request: FacilityRequest, result: StoredResult) -> dict[str, Any]:
    facility = request.facility
    steps = as_result(result, facility).working
    (position,) = as_positions(facility, [result])
    page = page_of(request, steps.terms)
    shares = []
    if result.pool and result.start == result.end:
        traced = shares_of(facility, result.start, result.end)
        shares = [share for share in traced if share.pool == result.pool and share.day == result.end]
    versions = [pk for each in (*page.rows, *shares[:_ENTRIES_LISTED]) for pk in each.versions]
    last = min(facility.today(), result.end + _CHART_LEAD) if position.daily else min(facility.today(), result.end)
    deviations = StoredDeviation.of(facility).filter(series=series_of(*position.series), merged_into=None)
    of_device = result.check_name in (GAP, "excursion")
    return {
        "result": result,
        "position": position,
        "working": steps,
        "rule": RULEBOOK.get(result.rule),
        "equations": [EQUATIONS[name] for name in steps.equations],
        "readings": [READINGS[name].text for name in dict.fromkeys(steps.readings)],
        "page": page,
        "terms": [(term, result.pool and _entries_url(facility, result, term)) for term in page.rows],
        "totals": _totals(steps.terms) if result.pool and len(steps.terms) > 1 else (),
        "shares": shares[:_ENTRIES_LISTED],
        "more_shares": len(shares[_ENTRIES_LISTED:]),
        "factored": any(share.factor != 1 for share in shares),
        "entries_url": result.pool and _entries_url(facility, result),
        "by_material": bool(result.pool) and not shares and not any(term.material for term in steps.terms),
        "chart": charts_of(facility, [position], last)[0][1] if position.charted else "",
        "deviation": deviations.filter(withdrawn=False, start__lte=result.end, end__gte=result.end).first(),
        "device_url": of_device and link(facility, "device", device=result.line, span="day", day=result.start),
        **_data_sheets(facility, versions),
    }


def _entries_url(facility: Facility, result: StoredResult, term: Term | None = None) -> str:
    first, last = result.start, result.end
    if term and term.month:
        first = dt.date.fromisoformat(f"{term.month}-01")
        last = month_end(first)
    line = result.line or (term.label if term and result.check_name == "permit" and not term.month else "")
    return link(facility, "records", "usage", first=first, last=last, line=line, material=term and term.material)


def _totals(terms: Sequence[Term]) -> list[Decimal | None]:
    """The first two columns are sums, and a third is their ratio."""
    columns = list(zip(*(term.cells for term in terms), strict=True))
    sums = [None if None in column else sum(filter(None, column), Decimal(0)) for column in columns[:2]]
    if len(columns) > 2:
        sums.append(sums[0] / sums[1] if sums[0] is not None and sums[1] else None)
    return sums


def _data_sheets(facility: Facility, versions: Iterable[int]) -> dict[str, Any]:
    """The versions that gave the figures, with each column that any of them fills."""
    used = sorted(Material.of(facility).filter(pk__in=set(versions)), key=lambda row: (row.material, row.pk))
    columns = [
        column
        for name, column in MATERIALS.fields.items()
        if name not in _NO_INPUTS and any(isinstance(getattr(row, name), Decimal) for row in used)
    ]
    sheets = [(row, [getattr(row, column.field_name) for column in columns]) for row in used]
    return {"sheets": sheets, "sheet_columns": columns, "source_column": MATERIALS.fields["source"]}


@facility_view(Access.READ)
@require_safe
def drivers(request: FacilityRequest, key: str) -> HttpResponse:
    """It traces every entry of the window, so other pages fetch it only once it is scrolled to."""
    facility, brief = request.facility, "brief" in request.GET

    def gather() -> dict[str, Any]:
        if not (result := StoredResult.of(facility).filter(key=key).exclude(pool="").defer("working").first()):
            raise Http404("No such total.")
        found = drivers_of(facility, result)
        page = page_of(request, found, _DRIVERS_IN_BRIEF if brief else _DRIVERS_LISTED)
        return {
            "result": result,
            "page": page,
            "brief": brief,
            "drivers": [(each, _entries_url(facility, result, Term("", (), "", each.material))) for each in page.rows],
            **_data_sheets(facility, () if brief else (pk for each in page.rows for pk in each.versions)),
        }

    return render_results(request, f"compliance/results/{'drivers' if brief else 'drivers_page'}.html", gather)


urlpatterns = [
    path("results/<slug:key>/", working, name="working"),
    path("results/<slug:key>/materials/", drivers, name="drivers"),
]
