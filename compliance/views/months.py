"""The months, and each one's page for closing it."""

import datetime as dt
from collections import Counter, defaultdict
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.views.decorators.http import require_safe

from compliance.deviations.findings import GAP
from compliance.deviations.listing import advice_in, deviations_in
from compliance.engine.inputs import plant_of
from compliance.engine.source import judged_months
from compliance.gaps import missing_days
from compliance.models import SignOff, StoredResult
from compliance.months.closing import close_month, obstacles_in, reopen_month
from compliance.months.guard import altered_months
from compliance.pages import render_results
from compliance.wording import check_of
from facilities.access import Access, FacilityRequest, facility_view
from facilities.models import Facility
from facilities.pages import form_page
from ledger.errors import Invalid
from ledger.listing import page_of
from ledger.models import Event
from ledger.reach import Reach
from rulebook.dates import month_end, months_between
from rulebook.engine.results import Status

_MONTHS_PER_PAGE = 24


class _SignOffForm(forms.Form):
    note = forms.CharField(label="Note", required=False, widget=forms.Textarea({"rows": 2}))


class _ReopenForm(forms.Form):
    reason = forms.CharField(label="Reason for reopening it")


def _months(facility: Facility) -> list[dt.date]:
    judged = judged_months(facility, plant_of(facility), facility.today())
    return sorted({*judged, *SignOff.of(facility).values_list("month", flat=True)}, reverse=True)


@facility_view(Access.READ)
@require_safe
def months(request: FacilityRequest) -> HttpResponse:
    facility = request.facility

    def gather() -> dict[str, Any]:
        page = page_of(request, _months(facility), _MONTHS_PER_PAGE)
        if not page.rows:
            return {"page": page}
        first, last = page.rows[-1], month_end(page.rows[0])
        signed = {row.month: row for row in SignOff.current(facility).select_related("event")}
        unknown = StoredResult.of(facility).filter(status=Status.INCOMPLETE, end__range=(first, last))
        incomplete = Counter(
            end.replace(day=1) for end in unknown.exclude(check_name=GAP).values_list("end", flat=True)
        )
        states: dict[dt.date, Counter[str]] = defaultdict(Counter)
        for each in deviations_in(facility, first, last):
            for month in months_between(each.start, each.end) if each.stands else ():
                states[month].update(("all", each.state))
        missing = Counter(day.replace(day=1) for day, _ in missing_days(facility, first, last))
        rows = [(month, signed.get(month), missing[month], incomplete[month], states[month]) for month in page.rows]
        return {"page": page, "rows": rows, "running": facility.today().replace(day=1)}

    return render_results(request, "compliance/months.html", gather)


@facility_view(Access.READ)
@form_page
def month(request: FacilityRequest, name: str) -> HttpResponse:
    facility = request.facility
    if request.method == "POST" and not request.actor.manages:
        raise PermissionDenied("Only a manager can close or reopen a month.")
    if not (first := next((each for each in _months(facility) if f"{each:%Y-%m}" == name), None)):
        raise Http404("No such month.")
    signed = SignOff.current(facility).filter(month=first).select_related("event").first()
    form: forms.Form = _ReopenForm() if signed else _SignOffForm()
    if request.method == "POST":
        form = _ReopenForm(request.POST) if "reason" in request.POST else _SignOffForm(request.POST)
        if form.is_valid() and _act(request, first, form):
            return redirect(request.path)
        if isinstance(form, _ReopenForm) != bool(signed):  # someone else was first
            return redirect(request.path)

    def gather() -> dict[str, Any]:
        obstacles = obstacles_in(facility, first)
        missing, lacking = defaultdict(list), defaultdict(list)
        for day, lines in obstacles.days:
            missing[lines].append(day)
        for result in obstacles.incomplete:
            lacking[check_of(result).title, result.line, result.group, result.note].append(result)
        return {
            "month": first,
            "last": month_end(first),
            "ended": month_end(first) < facility.today(),
            "signed": signed,
            "form": form,
            "obstacles": obstacles,
            "outstanding": str(obstacles),
            "missing": list(missing.items()),
            "lacking": list(lacking.items()),
            "advice": advice_in(facility, first, month_end(first)),
            "history": SignOff.of(facility).filter(month=first).select_related("event").order_by("-id"),
            "changes": _changes_since(facility, signed) if signed else [],
        }

    return render_results(request, "compliance/month.html", gather)


def _act(request: FacilityRequest, first: dt.date, form: forms.Form) -> bool:
    asked: dict[str, Any] = {"facility": request.facility, "actor": request.actor, "month": first, **form.cleaned_data}
    try:
        if isinstance(form, _ReopenForm):
            reopen_month(**asked)
        else:
            close_month(**asked, seen=request.POST.get("seen", ""))
    except Invalid as error:
        for field, message in error.errors.items():
            form.add_error(field if field in form.fields else None, message)
        return False
    messages.success(request, f"{first:%B %Y} is {'open again' if isinstance(form, _ReopenForm) else 'closed'}.")
    return True


def _changes_since(facility: Facility, signed: SignOff) -> list[Event]:
    """The guard has seen to it that each has a reason."""
    later = Event.of(facility).filter(sequence__gt=signed.event.sequence, affects_results=True).exclude(reason="")
    return [
        event
        for event in later.order_by("-sequence")
        if any(altered_months(facility, [signed.month], [Reach.load(reach) for reach in event.reaches]))
    ]


urlpatterns = [path("months/", months, name="months"), path("months/<slug:name>/", month, name="month")]
