"""What is checked: for the whole facility, and on each line's own page."""

from typing import Any

from django.http import HttpResponse
from django.urls import path
from django.views.decorators.http import require_safe

from compliance.checked import last_twelve_months, what_is_checked
from compliance.engine.inputs import plant_of
from compliance.forms.results import DaysFilter
from compliance.pages import render_results
from facilities.access import Access, FacilityRequest, facility_view
from facilities.views.lines import about_line
from ledger.tables import EARLIEST
from rulebook.figures import unsettled_in
from rulebook.words import name_key


@facility_view(Access.READ)
@require_safe
def checked(request: FacilityRequest) -> HttpResponse:
    facility = request.facility
    first, last = last_twelve_months(facility)
    form = DaysFilter({"first": first, "last": last, **request.GET.dict()}, facility=facility)
    if form.is_valid():
        last = max(min(form.cleaned_data["last"] or last, last), EARLIEST)
        first = min(max(form.cleaned_data["first"] or first, EARLIEST), last)

    def gather() -> dict[str, Any]:
        account = what_is_checked(facility, first, last)
        if asked := form.cleaned_data.get("line"):
            account = account._replace(lines=[each for each in account.lines if each.line == asked])
        return {"filter": form, "account": account, "unsettled": unsettled_in(plant_of(facility))}

    return render_results(request, "compliance/checked_page.html", gather)


@facility_view(Access.READ)
@require_safe
def line(request: FacilityRequest, record_id: int) -> HttpResponse:
    def gather() -> dict[str, Any]:
        page = about_line(request, record_id)
        account = what_is_checked(request.facility, *last_twelve_months(request.facility))
        own = [each for each in account.lines if name_key(each.line) == name_key(page["record"].line)]
        return page | {"account": account._replace(lines=own, records=[])}

    return render_results(request, "facilities/line.html", gather)


urlpatterns = [path("checked/", checked, name="checked"), path("lines/<int:record_id>/", line, name="line")]
