"""The rulebook's own data, for looking up: limits, exemptions, equations, readings and chemicals."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django import forms
from django.http import FileResponse, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from facilities.access import Access, FacilityRequest, facility_view
from facilities.models import Line
from ledger import sheets
from ledger.widgets import DayInput, choice_field
from rulebook import catalog, words
from rulebook.chemistry import chemicals
from rulebook.dates import covers
from rulebook.engine.limits import Limit
from rulebook.rules.registry import RULEBOOK


class _Filter(forms.Form):
    search = forms.CharField(label="Category", required=False)
    day = forms.DateField(label="In force on", required=False, widget=DayInput)

    def __init__(self, data: dict[str, Any]) -> None:
        super().__init__(data)
        self.rule = RULEBOOK.get(data["rule"]) or next(iter(RULEBOOK.values()))
        choices = {"rule": choice_field(catalog.RULE_NAMES, blank=False, label="Rule", required=False)}
        if self.rule.sectors:
            choices["sector"] = choice_field(self.rule.sectors, label="Sector", required=False)
        self.fields = choices | self.fields


def _narrowed(rows: Iterable[Limit], search: str, day: dt.date | None) -> list[Limit]:
    key = words.keyword_key(search)
    return [row for row in rows if key in words.keyword_key(row.category) and (day is None or covers(row, day))]


@facility_view(Access.READ)
@require_safe
def reference(request: FacilityRequest) -> HttpResponse:
    """It opens on the facility's own rule."""
    own = Line.current(request.facility).exclude(rule="").order_by("id").values_list("rule", flat=True).first()
    form = _Filter({"rule": own or next(iter(RULEBOOK)), **request.GET.dict()})
    form.is_valid()
    rule, asked = form.rule, form.cleaned_data
    sector, search, day = asked.get("sector", ""), asked.get("search", ""), asked.get("day")
    tables = defaultdict(list)
    for row in _narrowed(rule.table.rows, search, day):
        if sector in ("", row.sector):
            tables[rule.sectors.get(row.sector, "Content limits")].append(row)
    page = {
        "filter": form,
        "rule": rule,
        "tables": dict(tables),
        "thresholds": _narrowed(rule.thresholds.values(), search, day),
        "exemptions": [row for row in rule.exemptions if not sector or row.open_to(sector)],
        "equations": rule.equations.values(),
        "readings": [row for row in catalog.READINGS.values() if row.rule == rule.key or row.rule not in RULEBOOK],
    }
    return render(request, "compliance/reference.html", page)


@facility_view(Access.READ)
@require_safe
def download(request: FacilityRequest, file_format: str) -> FileResponse:
    rows: list[list[Any]] = [
        [rule.key, row.sector, row.category, row.cure, row.limit, row.unit, row.from_date, row.until, row.citation]
        for rule in RULEBOOK.values()
        for row in (*rule.table.rows, *rule.thresholds.values())
    ]
    headings = ("rule", "sector", "category", "cure", "limit", "unit", "from", "until", "citation")
    return sheets.download(name="printed limits", file_format=file_format, headings=headings, rows=rows)


@facility_view(Access.READ)
@require_safe
def chemical_lists(request: FacilityRequest) -> HttpResponse:
    search = request.GET.get("search", "").strip()
    cas, key = chemicals.normalize_cas(search), words.keyword_key(search)
    found = [row for row in chemicals.listed() if row.cas == cas or (not cas and key in words.keyword_key(row.name))]
    page = {"search": search, "cas": cas, "chemicals": found, "mistyped": not cas and key.isdigit()}
    return render(request, "compliance/chemicals.html", page)


urlpatterns = [
    path("rules/reference/", reference, name="reference"),
    path("rules/reference.<slug:file_format>", download, name="reference-download"),
    path("rules/chemicals/", chemical_lists, name="chemicals"),
]
