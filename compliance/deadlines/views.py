"""The calendar with its iCalendar file, and the list of inspections."""

import datetime as dt
import io
import itertools

from django.http import FileResponse, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from compliance.deadlines import calendar
from compliance.deadlines.checklists import missed_periods
from compliance.deadlines.ical import as_icalendar
from facilities.access import Access, FacilityRequest, facility_view
from facilities.models.inspections import FREQUENCIES, CoverInspection, InspectedItem
from facilities.services.inspections import rounds
from rulebook.dates import add_months, month_end

_YEAR = dt.timedelta(days=365)
_BADGES = {
    "overdue": ("fail", "Overdue"),
    "soon": ("due", "Due soon"),
    "done": ("pass", "Done"),
    "late": ("fail", "Done late"),
}


def _last_day(today: dt.date) -> dt.date:
    return month_end(add_months(today, 12))


@facility_view(Access.READ)
@require_safe
def calendar_page(request: FacilityRequest) -> HttpResponse:
    facility, today = request.facility, request.facility.today()
    entries = calendar.entries(facility, today, _last_day(today))

    def heading(entry: calendar.Entry) -> str:
        if entry.date < today:
            return "Overdue"
        return f"{entry.date:%B %Y}" if entry.date <= _last_day(today) else "Later"

    def shown(entry: calendar.Entry) -> tuple[calendar.Entry, tuple[str, str] | None, bool]:
        may_act = request.actor.records if entry.kind == "Inspection" else request.actor.manages
        return entry, _BADGES.get(entry.state(today)), bool(entry.action) and may_act

    still_open = [entry for entry in entries if not entry.done_on]
    done = [entry for entry in reversed(entries) if entry.done_on and max(entry.date, entry.done_on) > today - _YEAR]
    sections = [(title, list(map(shown, group))) for title, group in itertools.groupby(still_open, heading)]
    if done:
        sections.append(("Done in the last 12 months", list(map(shown, done))))
    unused = calendar.unused_completions(facility, _last_day(today))
    context = {"title": "Calendar", "sections": sections, "unused": unused, "any_open": bool(still_open)}
    return render(request, "compliance/calendar.html", context)


@facility_view(Access.READ)
@require_safe
def download(request: FacilityRequest) -> FileResponse:
    facility, today = request.facility, request.facility.today()
    entries = (entry for entry in calendar.entries(facility, today, _last_day(today)) if not entry.done_on)
    text = as_icalendar(facility, entries, site=request.build_absolute_uri("/").rstrip("/"))
    return FileResponse(
        io.BytesIO(text), as_attachment=True, filename="deadlines.ics", content_type="text/calendar; charset=utf-8"
    )


@facility_view(Access.READ)
@require_safe
def inspections(request: FacilityRequest) -> HttpResponse:
    facility = request.facility
    items = InspectedItem.current(facility).filter(outcome="finding", fix="")
    covers = CoverInspection.current(facility).filter(covered=False, fix="")
    unfixed = [("inspections", row.item, row) for row in items.order_by("date")]
    today = facility.today()
    missed = {each.checklist.name: each.periods for each in missed_periods(facility, today - _YEAR, today)}
    page = {
        "rounds": [
            (found, FREQUENCIES[found.every], missed.get(found.name, [])[::-1])
            for found in sorted(rounds(facility, today), key=lambda r: r.due)
        ],
        "unfixed": [*unfixed, *(("cover_inspections", row.container, row) for row in covers.order_by("date"))],
    }
    return render(request, "facilities/inspections.html", page)


urlpatterns = [
    path("inspections/", inspections, name="inspections"),
    path("calendar/", calendar_page, name="calendar"),
    path("calendar.ics", download, name="calendar-download"),
]
