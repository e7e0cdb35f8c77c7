"""One day's results and entries, and the working days that have none."""

import datetime as dt
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_POST, require_safe

from compliance.forms.results import DaysFilter, judged_for
from compliance.gaps import missing_days
from compliance.models import StoredResult
from compliance.overview.limits import as_positions, rows_of
from compliance.pages import render_results
from compliance.wording import counted
from facilities.access import Access, FacilityRequest, facility_view
from facilities.models import IdleDay
from facilities.pages import next_url
from facilities.tables.lines import IDLE_DAYS
from ledger import services
from ledger.errors import Invalid
from ledger.listing import page_of
from ledger.tables import EARLIEST
from materials.models import Usage
from rulebook.dates import DAY

_MISSING_PER_PAGE = 200


@facility_view(Access.READ)
@require_safe
def day(request: FacilityRequest, name: str) -> HttpResponse:
    facility = request.facility
    try:
        date = dt.date.fromisoformat(name)
    except ValueError:
        raise Http404("No such day.") from None
    if not EARLIEST < date <= facility.today():
        raise Http404("That day has not come yet.")

    def gather() -> dict[str, Any]:
        judged = rows_of(StoredResult.of(facility).filter(judged_for(date, date)))
        positions = sorted(as_positions(facility, judged), key=lambda each: (each.rank[0], each.name))
        missing = [line for each in missing_days(facility, date, date) for line in each.lines]
        return {
            "date": date,
            "earlier": date - DAY,
            "later": date < facility.today() and date + DAY,
            "daily": [each for each in positions if each.result.start == each.result.end],
            "longer": [each for each in positions if each.result.start != each.result.end],
            "page": page_of(request, Usage.current(facility).filter(date=date).order_by("line", "id")),
            "missing": missing,
            "idle": [f"{date} {line}" for line in missing],
            "declared": IdleDay.current(facility).filter(date=date).select_related("event"),
        }

    return render_results(request, "compliance/results/day.html", gather)


@facility_view(Access.READ)
@require_safe
def missing(request: FacilityRequest) -> HttpResponse:
    narrowed = DaysFilter(request.GET, facility=request.facility)
    rows = []
    if narrowed.is_valid():
        asked = narrowed.cleaned_data
        found = missing_days(request.facility, asked["first"] or dt.date.min, asked["last"] or dt.date.max)
        rows = [(date, line) for date, lines in reversed(found) for line in lines if asked["line"] in ("", line)]
    page = {"filter": narrowed, "page": page_of(request, rows, _MISSING_PER_PAGE), "count": len(rows)}
    return render(request, "compliance/results/missing_days.html", page)


@facility_view(Access.RECORD)
@require_POST
def declare_idle(request: FacilityRequest) -> HttpResponse:
    """Each `idle` is a date, a space and a line. One that is not missing is passed over, so a repeat is harmless."""
    facility, asked = request.facility, set(request.POST.getlist("idle"))
    edits = [
        services.Edit(IDLE_DAYS, {"date": date, "line": line, "note": request.POST.get("note", "")})
        for date, lines in missing_days(facility)
        for line in lines
        if f"{date} {line}" in asked
    ]
    if not edits:
        messages.info(request, "Those days already have an entry, or are idle." if asked else "Tick a day first.")
    else:
        days = counted(len({edit.values["date"] for edit in edits if edit.values}), "day")
        try:
            services.write(facility=facility, actor=request.actor, edits=edits, reason=request.POST.get("note", ""))
            messages.success(request, f"{days} declared idle.")
        except Invalid as error:
            messages.error(request, " ".join(error.errors.values()))
    return redirect(next_url(request, facility.url("missing-days")))


urlpatterns = [
    path("days/missing/", missing, name="missing-days"),
    path("days/idle/", declare_idle, name="declare-idle"),
    path("days/<slug:name>/", day, name="day"),
]
