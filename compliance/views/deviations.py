"""The list of deviations, and each one's page with its explanation and history."""

import datetime as dt
from operator import attrgetter
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.views.decorators.http import require_safe

from compliance.deviations.explaining import entered_row
from compliance.deviations.listing import Deviation, Explanations, Said, advice_in, deviation_labelled
from compliance.deviations.sprayed import DAYS_SHOWN, sprayed_in
from compliance.forms.deviations import DeviationFilter, ExplanationForm
from compliance.freshness import is_current
from compliance.models import Finding, StoredDeviation, Withdrawal
from compliance.pages import render_results
from facilities.access import Access, FacilityRequest, facility_view
from facilities.pages import bound_form, form_page
from ledger import sheets
from ledger.listing import in_asked_order, page_of
from rulebook.rules.registry import RULES

_DOWNLOADED = {
    **{"label": "deviation", "state": "state", "title": "what", "line": "line", "group": "group"},
    **{name: name for name in ("citation", "start", "end", "limit")},
    "value": "worst_value",
    **{name: name for name in ("unit", "excess_lb", "excess_method", "unconfirmed", "cause", "action")},
    "why": "why_withdrawn",
}
_ORDERS = {name: attrgetter(name) for name in ("state", "title", "start", "value", "limit", "excess_lb")}


@facility_view(Access.READ)
@require_safe
def deviations(request: FacilityRequest) -> HttpResponse:
    narrowed = DeviationFilter(request.GET)

    def gather() -> dict[str, Any]:
        advice = advice_in(request.facility, doubtful_only=False, **narrowed.period()) if narrowed.is_valid() else []
        page = page_of(request, in_asked_order(request, narrowed.deviations(request.facility), _ORDERS))
        rules = sorted({RULES[each.rule].called for each in advice})
        return {"filter": narrowed, "page": page, "advice": advice[::-1], "advice_under": " or ".join(rules)}

    return render_results(request, "compliance/deviations.html", gather)


@facility_view(Access.READ)
@require_safe
def download(request: FacilityRequest, file_format: str) -> FileResponse | HttpResponse:
    narrowed = DeviationFilter(request.GET)
    if not narrowed.is_valid() or not is_current(request.facility):
        return redirect(f"{request.facility.url('deviations')}?{request.GET.urlencode()}")
    return sheets.download(
        name=f"{request.facility.name} deviations",
        sheet="deviations",
        file_format=file_format,
        headings=list(_DOWNLOADED.values()),
        rows=([getattr(each, name) for name in _DOWNLOADED] for each in narrowed.deviations(request.facility)),
    )


@facility_view(Access.READ)
@form_page
def deviation(request: FacilityRequest, label: str) -> HttpResponse:
    facility = request.facility
    if request.method == "POST" and not request.actor.manages:
        raise PermissionDenied("Only a manager can explain a deviation.")
    if not (shown := deviation_labelled(facility, label)):
        raise Http404("No such deviation.")
    stored = StoredDeviation.of(facility).get(number=int(shown.label[2:])) if shown.check_name else None
    if stored and stored.merged_into:
        messages.info(request, f"{shown.label} has become part of D-{stored.merged_into}: the days between failed too.")
        return redirect(facility.url("deviation", f"D-{stored.merged_into}"))
    row = entered_row(facility, shown)
    form = bound_form(request, ExplanationForm, deviation=shown, row=row, said=Said(shown.cause, shown.action))
    if form.is_bound and form.save():
        messages.success(request, f"The explanation of {shown.label} is on record.")
        return redirect(facility.url("deviation", shown.label))
    first_shown = max(shown.start, shown.end - dt.timedelta(days=DAYS_SHOWN - 1))
    page = {"deviation": shown, "row": row, "form": form, "first_shown": first_shown}
    page["sprayed"] = sprayed_in(facility, shown, stored.series if stored else "")
    return render_results(
        request, "compliance/deviation.html", lambda: page | (_history(request, shown, stored) if stored else {})
    )


def _history(request: FacilityRequest, shown: Deviation, stored: StoredDeviation) -> dict[str, Any]:
    facility = request.facility
    days = {"end__gte": shown.start, "start__lte": shown.end}
    absorbed = list(StoredDeviation.of(facility).filter(merged_into=stored.number).values_list("number", flat=True))
    findings = Finding.of(facility).filter(series=stored.series, **days).order_by("end", "id")
    return {
        "stored": stored,
        "absorbed": absorbed,
        "page": page_of(request, [] if stored.withdrawn else findings),
        "explanations": Explanations(facility, shown.start, shown.end).all_of(shown),
        "withdrawals": Withdrawal.of(facility)
        .filter(deviation__in=[stored.number, *absorbed])
        .select_related("event")
        .order_by("-id"),
    }


urlpatterns = [
    path("deviations/", deviations, name="deviations"),
    path("deviations.<slug:file_format>", download, name="deviations-download"),
    path("deviations/<slug:label>/", deviation, name="deviation"),
]
