"""One page for the rules that bind a facility, and what is still to be put on record."""

from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.http import HttpResponse
from django.urls import include, path
from django.views.decorators.http import require_safe

from compliance.engine.inputs import plant_of
from compliance.engine.storage import as_result
from compliance.models import StoredResult
from compliance.pages import render_results
from facilities.access import Access, FacilityRequest, facility_view
from facilities.models import Facility
from ledger.tables import TABLES
from rulebook import catalog
from rulebook.engine.limits import Limit
from rulebook.engine.plant import Plant
from rulebook.engine.results import Status
from rulebook.engine.rule import Rule
from rulebook.rules.registry import RULEBOOK

_SHOWN = 25
# The tables that the page sets out, each with the fields that it shows.
_SECTIONS = {
    "own_limits": ("sector", "category", "cure", "limit", "from_date", "until", "citation"),
    "approvals": ("subject", "line", "material", "from_date", "until", "reference", "document"),
    "exclusions": ("line", "material", "from_date", "until", "citation"),
    "opening_totals": ("month", "line", "measure", "amount", "unit"),
}


class _Prompt(NamedTuple):
    """Something to put on record, and the form that does it, already filled in."""

    text: str
    url: str


def _form_url(facility: Facility, table: str, **values: object) -> str:
    return f"{facility.url('record-add', table)}?{urlencode({**values, 'next': facility.url('rules')})}"


def _applicability(facility: Facility, rule: Rule) -> dict[str, Any] | None:
    asked = rule.applicability
    stored = asked and StoredResult.of(facility).filter(rule=rule.key, check_name=asked.check).order_by("-end").first()
    if not asked or not stored:
        return None
    result = as_result(stored, facility)
    below = next((figure.value for figure in result.working.figures if figure.label == asked.months_below), 0) or 0
    release = _form_url(facility, "approvals", subject="release", rule=rule.key, from_date=facility.today())
    may_release = result.status is Status.APPLIES and below >= asked.release_after
    return {"result": result, "below": below, "release": release if may_release else ""}


def _to_confirm(facility: Facility, plant: Plant, rule: Rule) -> list[_Prompt]:
    """The offered limits of the facility's sectors that it has not yet confirmed."""
    sectors = {row.sector for row in plant.lines} | {row.sector for row in plant.materials}
    sectors |= {row.sector for row in plant.mixes}
    prompts = []
    for row in rule.table.rows:
        if row.offered and row.sector in sectors:
            found = rule.table.find(plant.own_limits, row.sector, row.category, "", facility.today())
            if isinstance(found, Limit) and found.offered:
                filled = {name: getattr(row, name) for name in ("sector", "category", "limit", "from_date")}
                text = f"{rule.sectors.get(row.sector, rule.name)}: {row.category}, {row.limit} {row.unit}"
                prompts.append(_Prompt(text, _form_url(facility, "own_limits", rule=rule.key, **filled)))
    return prompts


def _card(facility: Facility, plant: Plant, rule: Rule) -> dict[str, Any]:
    """A rule that has pages of its own links to them from a template that bears its key."""
    return {
        "rule": rule,
        "lines": [line for line in plant.lines_on(facility.today()) if line.rule == rule.key],
        "applicability": _applicability(facility, rule),
        "to_confirm": _to_confirm(facility, plant, rule),
        "links": (f"compliance/rules/{rule.key}.html", "compliance/rules/other.html"),
    }


def _section(facility: Facility, name: str) -> dict[str, Any]:
    table = TABLES[name]
    rows = list(table.model.current(facility).order_by(*table.ordering)[: _SHOWN + 1])
    columns = [table.fields[field] for field in _SECTIONS[name]]
    return {"table": table, "columns": columns, "rows": rows[:_SHOWN], "more": len(rows) > _SHOWN}


@facility_view(Access.READ)
@require_safe
def rules(request: FacilityRequest) -> HttpResponse:
    facility, today = request.facility, request.facility.today()

    def gather() -> dict[str, Any]:
        plant = plant_of(facility)
        used = {line.rule for line in plant.lines_on(today)}
        return {
            "cards": [_card(facility, plant, rule) for rule in RULEBOOK.values() if rule.key in used],
            "absent": [
                _Prompt(text, _form_url(facility, "approvals", subject=subject, rule=rule, line=line))
                for (subject, rule, line), text in catalog.absent_references(plant, today).items()
            ],
            "sections": [_section(facility, name) for name in _SECTIONS],
        }

    return render_results(request, "compliance/rules.html", gather)


urlpatterns = [path("rules/", rules, name="rules"), path("", include("compliance.views.checked"))]
