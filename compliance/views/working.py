"""How a result was worked out, down to the entries and the versions of the data sheets."""

import datetime as dt
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.views.decorators.http import require_safe

from compliance.deviations.advice import called
from compliance.deviations.listing import Explanations
from compliance.engine.inputs import plant_of
from compliance.engine.storage import as_result
from compliance.forms.deviations import ExplanationForm
from compliance.models import StoredDeviation, StoredResult
from compliance.overview.drivers import drivers_in, shares_of
from compliance.overview.limits import as_positions, charts_of
from compliance.pages import render_results
from compliance.wording import link
from facilities.access import Access, FacilityRequest, facility_view
from facilities.models import Facility
from facilities.pages import bound_form, form_page
from ledger.listing import page_of
from materials.models import Material
from materials.tables import MATERIALS
from rulebook.catalog import EQUATIONS, READINGS
from rulebook.dates import month_end
from rulebook.engine.checks import Kind
from rulebook.engine.results import Status, Term
from rulebook.rules.registry import RULES

_ENTRIES_LISTED = 30
_DRIVERS_IN_BRIEF = 5
_DRIVERS_LISTED = 50
_CHART_LEAD = dt.timedelta(days=14)
_NO_INPUTS = ("container_gal", "container_lb")


@facility_view(Access.READ)
@form_page
def working(request: FacilityRequest, key: str) -> HttpResponse:
    """A result for review opens no deviation, so its cause and action are given here."""
    found: list[StoredResult] = []
    form = None
    if request.method == "POST":
        if not request.actor.manages:
            raise PermissionDenied("Only a manager can give a cause.")
        if to_review := StoredResult.of(request.facility).filter(key=key, status=Status.REVIEW).first():
            form = bound_form(request, ExplanationForm, deviation=to_review)
            if form.save():
                messages.success(request, "The cause and the action are on record.")
                return redirect(request.path)
        else:
            messages.error(request, "Nothing was saved: this result has changed, and is no longer one to review.")

    def gather() -> dict[str, Any]:
        found.extend(StoredResult.of(request.facility).filter(key=key)[:1])
        return _page(request, found[0]) | _cause(request, found[0], form) if found else {}

    response = render_results(request, "compliance/results/working.html", gather)
    response.status_code = 200 if found else 404  # the page says why a result that was linked to may be gone
    return response


def _cause(request: FacilityRequest, result: StoredResult, form: ExplanationForm | None) -> dict[str, Any]:
    if result.status != Status.REVIEW:
        return {}
    said = Explanations(request.facility, result.start, result.end).of(result)
    return {"said": said, "form": form or bound_form(request, ExplanationForm, deviation=result, said=said)}


def _page(request: FacilityRequest, result: StoredResult) -> dict[str, Any]:
    facility = request.facility
    steps = as_result(result, facility).working
    (position,) = as_positions(facility, [result])
    page, lines = page_of(request, steps.terms), {line.line for line in plant_of(facility).lines}
    shares = []
    if result.pool and result.start == result.end:
        traced = shares_of(facility, result.start, result.end)
        shares = [share for share in traced if share.pool == result.pool and share.day == result.end]
    versions = [pk for each in (*page.rows, *shares[:_ENTRIES_LISTED]) for pk in each.versions]
    last = min(facility.today(), result.end + _CHART_LEAD) if position.daily else min(facility.today(), result.end)
    deviations = StoredDeviation.of(facility).filter(series=position.series, merged_into=None)
    of_device = position.check.kind is Kind.DEVICE
    return {
        "result": result,
        "position": position,
        "working": steps,
        "rule": RULES.get(result.rule),
        "advice_under": position.advice and called(result.rule),
        "equations": [EQUATIONS[name] for name in steps.equations],
        "readings": [READINGS[name].text for name in dict.fromkeys(steps.readings)],
        "page": page,
        "terms": [(term, result.pool and _entries_url(facility, result, term, lines)) for term in page.rows],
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


def _entries_url(
    facility: Facility, result: StoredResult, term: Term | None = None, lines: Collection[str] = ()
) -> str:
    first, last = result.start, result.end
    if term and term.month:
        first = dt.date.fromisoformat(f"{term.month}-01")
        last = month_end(first)
    line = result.line or (term.label if term and not term.material and term.label in lines else "")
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
        found = drivers_in(facility, result.pool, result.start, result.end)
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
