import datetime as dt
from contextlib import suppress
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from compliance.alerts.services import unread
from compliance.attention import Level
from compliance.engine.storage import as_result
from compliance.freshness import is_current
from compliance.overview.calendar import STATES, weeks_of
from compliance.overview.concerns import concerns
from compliance.overview.limits import Position, charts_of
from compliance.overview.review import UPDATING, condition_at, worst_of
from compliance.overview.survey import Survey
from facilities.access import Access, FacilityRequest, facility_view
from rulebook import words
from rulebook.dates import add_months
from rulebook.engine.results import Status
from rulebook.rules.missouri.applicability import MONTHS_BELOW

_CHARTS = 6
_LIMITS_LISTED = 25
_TOTALS = 3
_LONG_WINDOWS = ("rolling-12-months", "calendar-year")


@facility_view(Access.READ)
@require_safe
def dashboard(request: FacilityRequest) -> HttpResponse:
    facility = request.facility
    current = is_current(facility)
    survey = Survey(facility)
    page = {
        "today": survey.today,
        "rules": sorted({words.RULES[line.rule] for line in survey.plant.lines_on(survey.today) if line.rule}),
        "unread": unread(facility, request.user),
        **_calendar(request, survey, current=current),
    }
    if request.headers.get("HX-Target") == "calendar":
        return render(request, "compliance/dashboard/calendar.html", page)
    items, positions = concerns(survey), survey.positions
    totals = [each for each in positions if each.window in _LONG_WINDOWS and each.result.unit != "%"]
    page |= {
        "items": items,
        "counts": [(level, count) for level in Level if (count := sum(item.level == level for item in items))],
        "applicability": _applicability(survey),
        "charts": charts_of(facility, _to_chart(positions), survey.today) if current else [],
        "positions": positions[:_LIMITS_LISTED],
        "more_positions": len(positions[_LIMITS_LISTED:]),
        "since": survey.since,
        "totals": totals[:_TOTALS],
    }
    if current and not is_current(facility):  # a recompute began meanwhile, and may have taken results away
        current, page["charts"] = False, []
        page |= _calendar(request, survey, current=False)
    page |= {"results_current": current, "condition": condition_at(worst_of(items)) if current else UPDATING}
    return render(request, "compliance/dashboard/page.html", page)


def _calendar(request: FacilityRequest, survey: Survey, *, current: bool) -> dict[str, Any]:
    month = latest = survey.today.replace(day=1)
    earliest = (survey.plant.profile.records_start or latest).replace(day=1)
    with suppress(ValueError):
        month = min(max(dt.date.fromisoformat(f"{request.GET.get('month')}-01"), earliest), latest)
    weeks = weeks_of(survey, month, current=current)
    shown = {cell.state for week in weeks for cell in week if cell}
    return {
        "month": month,
        "weeks": weeks,
        "legend": [(state, *look) for state, look in STATES.items() if state in shown],
        "earlier": month > earliest and add_months(month, -1),
        "later": month < latest and add_months(month, 1),
    }


def _to_chart(positions: list[Position]) -> list[Position]:
    """The worst, taken in turn from the daily and the longer periods so that both kinds are seen."""
    charted = sorted(
        (each for each in positions if each.charted), key=lambda each: each.result.status == Status.APPLIES
    )
    daily, longer = ([each for each in charted if each.daily == wanted] for wanted in (True, False))
    daily = daily[: max(_CHARTS // 2, _CHARTS - len(longer))]
    return daily + longer[: _CHARTS - len(daily)]


def _applicability(survey: Survey) -> dict[str, Any] | None:
    latest = next((each.result for each in survey.positions if each.result.check_name == "applicability"), None)
    if not latest or not (stored := survey.results.filter(key=latest.key).first()):
        return None
    figures = as_result(stored, survey.facility).working.figures
    return {"result": latest, "months_below": next(each.value for each in figures if each.label == MONTHS_BELOW)}


urlpatterns = [path("", dashboard, name="dashboard")]
