"""The review of materials that are new to a line, and each material's standing with Method 24."""

import uuid
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_safe

from compliance.engine.inputs import plant_of
from compliance.first_use.comparison import compare
from compliance.first_use.first_uses import awaiting_review, first_uses, used_after_refusal
from compliance.first_use.testing import IN_USE_DAYS, standings_in_use
from facilities.access import Access, FacilityRequest, facility_view
from facilities.pages import bound_form, form_page
from ledger.forms import JournalForm
from ledger.listing import page_of
from ledger.services import Edit
from materials.approval.models import DECISIONS, TEST_INTERVALS, MaterialReview, TestingCondition
from materials.approval.tables import MATERIAL_REVIEWS
from materials.products import addresses

_SHOWN = 20


class ReviewForm(JournalForm):
    line = forms.CharField()
    material = forms.CharField()
    decision = forms.ChoiceField(choices=list(DECISIONS.items()))
    note = forms.CharField(required=False, max_length=4000)

    def clean(self) -> None:
        if self.cleaned_data.get("decision") == "refused" and not self.cleaned_data.get("note"):
            raise forms.ValidationError("Say why it must not be used.")

    def edits(self) -> list[Edit]:
        given = {name: self.cleaned_data[name] for name in ("line", "material", "decision", "note")}
        return [Edit(MATERIAL_REVIEWS, given | {"date": self.facility.today()})]


@facility_view(Access.READ)
@form_page
def new_materials(request: FacilityRequest) -> HttpResponse:
    facility, form = request.facility, bound_form(request, ReviewForm)
    if form.is_bound and not request.actor.manages:
        raise PermissionDenied("Only a manager can review a material.")
    if form.is_bound and form.save():
        messages.success(request, f"{form.cleaned_data['material']} on {form.cleaned_data['line']}: review saved.")
        return redirect(facility.url("new-materials"))
    uses, plant = first_uses(facility), plant_of(facility)
    waiting = awaiting_review(facility, uses)[::-1]
    links = addresses(facility, [use.material for use in waiting[:_SHOWN]])
    context: dict[str, Any] = {
        "title": "New materials",
        "refusals": [message for errors in form.errors.values() for message in errors],
        "waiting": [(compare(plant, use, uses), links.get(use.material), uuid.uuid4().hex) for use in waiting[:_SHOWN]],
        "more": len(waiting[_SHOWN:]),
        "unheeded": used_after_refusal(facility),
        "page": page_of(request, MaterialReview.current(facility).select_related("event").order_by("-date", "-id"), 25),
    }
    return render(request, "compliance/new_materials.html", context)


@facility_view(Access.READ)
@require_safe
def material_tests(request: FacilityRequest) -> HttpResponse:
    facility = request.facility
    conditions = TestingCondition.current(facility).order_by("name", "from_date")
    found = standings_in_use(facility, facility.today())
    links = addresses(facility, [each.standing.material for each in found])
    context = {
        "title": "Method 24 tests",
        "conditions": [(row, TEST_INTERVALS[row.every].lower()) for row in conditions],
        "standings": [(*each, links.get(each.standing.material)) for each in found],
        "days": IN_USE_DAYS,
    }
    return render(request, "compliance/material_tests.html", context)


urlpatterns = [
    path("new-materials/", new_materials, name="new-materials"),
    path("material-tests/", material_tests, name="material-tests"),
]
