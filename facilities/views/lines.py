"""A facility's lines, and what the rule asks of each."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.views.decorators.http import require_POST, require_safe

from facilities.access import Access, FacilityRequest, facility_view
from facilities.forms.lines import LineForm
from facilities.models import Line, OwnLimit
from facilities.tables.lines import LINES
from rulebook import catalog, records
from rulebook.dates import latest, start_of
from rulebook.rules.registry import RULEBOOK
from rulebook.words import name_key

_LISTED = ("rule", "sector", "option", "category", "device", "from_date")


def _in_force(versions: list[Line], request: FacilityRequest) -> Line:
    """Today's set-up, or the first if none has started."""
    return next(reversed(latest(versions, request.facility.today())), min(versions, key=start_of))


@facility_view(Access.READ)
@require_safe
def lines(request: FacilityRequest) -> HttpResponse:
    versions: dict[str, list[Line]] = {}
    for row in Line.current(request.facility):
        versions.setdefault(name_key(row.line), []).append(row)
    page = {
        "lines": [_in_force(rows, request) for _, rows in sorted(versions.items())],
        "columns": [LINES.fields[name] for name in _LISTED],
        "retired": request.facility.retired("line"),
    }
    return render(request, "facilities/lines.html", page)


def about_line(request: FacilityRequest, record_id: int) -> dict[str, Any]:
    """For the line's page. Any row of the line, even a corrected one, leads to the line as it stands."""
    facility, today = request.facility, request.facility.today()
    asked = get_object_or_404(Line.of(facility), pk=record_id)
    versions = sorted(Line.current(facility).filter(line=asked.line), key=start_of, reverse=True)
    shown = _in_force(versions or [asked], request)
    rule = RULEBOOK.get(shown.rule)
    set_up = records.Line(line=shown.line, rule=shown.rule, sector=shown.sector, option=shown.option)
    unused = {"line", "" if rule else "option", *catalog.unused_columns(set_up)}
    return {
        "facts": [LINES.fields[name] for name in LINES.fields if getattr(shown, name) and name not in unused],
        "record": shown,
        "versions": versions,
        "columns": [LINES.fields[name] for name in _LISTED],
        "retired": facility.retired("line").get(shown.line),
        "rule": rule,
        "limits": rule.table.in_force(shown.sector, today) if rule else (),
        "has_own_limits": OwnLimit.current(facility).filter(rule=shown.rule, sector=shown.sector).exists(),
        "exemptions": catalog.exemptions(shown.rule, shown.sector),
        "practices": catalog.work_practices(shown.rule, shown.sector),
    }


@facility_view(Access.MANAGE)
@require_POST
def line_choices(request: FacilityRequest) -> HttpResponse:
    """The part of the line form that depends on its rule and sector, drawn again with what was typed."""
    form = LineForm(facility=request.facility, actor=request.actor, table=LINES, initial=request.POST.dict())
    return render(request, "facilities/line_choices.html", {"form": form})


urlpatterns = [
    path("lines/", lines, name="lines"),
    path("lines/choices/", line_choices, name="line-choices"),
]
