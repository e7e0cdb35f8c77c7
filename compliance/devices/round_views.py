"""The page of the daily round."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path

from compliance.devices.daily_round import DailyRoundForm, gauges
from facilities.access import Access, FacilityRequest, facility_view
from facilities.pages import bound_form, form_page
from facilities.services.inspections import rounds
from ledger.fields import plain


@facility_view(Access.RECORD)
@form_page
def daily_round(request: FacilityRequest) -> HttpResponse:
    facility = request.facility
    checklists = [each for each in rounds(facility, facility.today()) if each.every == "day"]
    form = bound_form(request, DailyRoundForm, checklists=checklists, gauges=gauges(facility))
    if form.is_bound and form.save():
        messages.success(request, "Your round is saved.")
        for gauge, value in form.values_read():
            if any(limit.breached_by(value) for limit in gauge.limits):
                told = f"{gauge.label} reads {plain(value)}, and should be {gauge.allowed}. Tell your manager now."
                messages.error(request, told)
        return redirect(request.get_full_path())
    return render(request, "compliance/daily_round.html", {"form": form, "title": "Daily round"})


urlpatterns = [path("round/", daily_round, name="daily-round")]
