import datetime as dt
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from compliance.alerts.services import unread
from compliance.deviations.advice import called
from compliance.engine.storage import as_result
from compliance.freshness import is_current
from compliance.overview.calendar import STATES, weeks_of
from compliance.overview.concerns import concerns, own_concerns
from compliance.overview.limits import Position, charts_of
from compliance.overview.review import UPDATING, condition_at, counts_in_words, worst_of
from compliance.overview.survey import Survey
from compliance.wording import name_of
from facilities.access import Access, FacilityRequest, facility_view
from facilities.models import Facility
from ledger.quick import first_row
from rulebook.catalog import RULE_NAMES
from rulebook.dates import add_months
from rulebook.engine.checks import Kind
from rulebook.engine.results import Status
from rulebook.engine.run import LONG_WINDOWS
from rulebook.rules.registry import RULES

_CHARTS = 6
_LIMITS_LISTED = 25
_TOTALS = 3
_BOARDS_KEPT = 32
_STATE = """
    SELECT hash, (SELECT id FROM compliance_monthsums WHERE facility_id = %s ORDER BY month DESC LIMIT 1)
    FROM ledger_event WHERE facility_id = %s AND sequence IS NOT NULL ORDER BY sequence DESC LIMIT 1
"""

_boards: dict[int, tuple[object, dict[str, Any]]] = {}


@facility_view(Access.READ)
@require_safe
def dashboard(request: FacilityRequest) -> HttpResponse:
    facility = request.facility
    before, current = _state(facility), is_current(facility)
    survey = Survey(facility)
    page = {
        "today": survey.today,
        "rules": sorted({RULE_NAMES.get(line.rule, line.rule) for line in survey.plant.lines_on(survey.today)} - {""}),
        "unread": unread(facility, request.user),
        **_calendar(request, survey, current=current),
    }
    if request.headers.get("HX-Target") == "calendar":
        return render(request, "compliance/dashboard/calendar.html", page)
    state, board = _boards.get(facility.pk, (None, {}))
    if not current or state != before:
        board = _board(survey, current=current)
    if current and not is_current(facility):  # a recompute began meanwhile, and may have taken results away
        current, board = False, board | {"charts": []}
        page |= _calendar(request, survey, current=False)
    elif current and state != before == _state(facility):
        if len(_boards) >= _BOARDS_KEPT:
            _boards.clear()
        _boards[facility.pk] = before, board
    items = [item for item in concerns(survey, board["items"]) if request.actor.manages or not item.for_managers]
    page |= board | {"items": items, "counts": counts_in_words(items)}
    page |= {"results_current": current, "condition": condition_at(worst_of(items)) if current else UPDATING}
    return render(request, "compliance/dashboard/page.html", page)


def _state(facility: Facility) -> tuple[object, ...]:
    """A rebuild leaves the journal as it is, but stores the months' sums under new ids."""
    return facility.today(), first_row(_STATE, facility.pk, facility.pk)


def _board(survey: Survey, *, current: bool) -> dict[str, Any]:
    """The parts of the page that stay the same for as long as `_state` does."""
    positions = survey.positions
    totals = [each for each in positions if each.window in LONG_WINDOWS and each.result.unit != "%"]
    return {
        "items": own_concerns(survey),
        "thresholds": list(_thresholds(survey)),
        "charts": charts_of(survey.facility, _to_chart(positions), survey.today) if current else [],
        "positions": positions[:_LIMITS_LISTED],
        "more_positions": len(positions[_LIMITS_LISTED:]),
        "since": survey.since,
        "totals": [(_measure(each), each) for each in totals[:_TOTALS]],
    }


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


def _measure(total: Position) -> str:
    applicability = total.check.kind is Kind.APPLICABILITY and RULES[total.result.rule].applicability
    return applicability.measure if applicability else name_of(total.result)


def _thresholds(survey: Survey) -> Iterator[dict[str, Any]]:
    """Where each rule stands that applies only from a threshold."""
    for latest in (each.result for each in survey.positions if each.check.kind is Kind.APPLICABILITY):
        terms = RULES[latest.rule].applicability
        if terms and (stored := survey.results.filter(key=latest.key).first()):
            figures = as_result(stored, survey.facility).working.figures
            below = next((each.value for each in figures if each.label == terms.months_below), None)
            yield {"rule": called(latest.rule), "terms": terms, "result": latest, "months_below": below}


urlpatterns = [path("", dashboard, name="dashboard")]
