"""The manager's side of the floor: the list of unusual amounts, and the list of phones."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path

from facilities.access import Access, FacilityRequest, facility_view
from facilities.pages import form_page
from ledger import services
from materials.floor.models import Phone, UnusualAmount
from materials.floor.phones import phones_of
from materials.floor.unusual_amounts import accept, waiting_for_a_look

_MOST_LISTED = 100


def _ids(request: FacilityRequest) -> list[int]:
    if request.method == "POST" and not request.actor.manages:
        raise PermissionDenied("Only a manager can do that.")
    return [int(each) for each in request.POST.getlist("id") if each.isdecimal() and len(each) < 18]


@facility_view(Access.READ)
@form_page
def unusual_amounts(request: FacilityRequest) -> HttpResponse:
    facility, ids = request.facility, _ids(request)
    if request.method == "POST":
        for entry in waiting_for_a_look(facility).filter(pk__in=ids):
            accept(entry=entry, actor=request.actor)
        messages.success(request, "Confirmed. That is noted in the audit trail.")
        return redirect(facility.url("unusual-amounts"))
    entries = list(waiting_for_a_look(facility)[:_MOST_LISTED])
    usual = dict(UnusualAmount.of(facility).filter(entry__in=entries).values_list("entry", "usual"))
    return render(request, "materials/unusual_amounts.html", {"entries": [(each, usual[each.pk]) for each in entries]})


@facility_view(Access.RECORD)
@form_page
def phones(request: FacilityRequest) -> HttpResponse:
    facility, ids = request.facility, _ids(request)
    if request.method == "POST":
        for phone in Phone.of(facility).filter(pk__in=ids):
            summary = f"Stopped watching the phone of {phone.person}, with {phone.waiting} entries last seen waiting"
            services.note(facility=facility, actor=request.actor, summary=summary)
            phone.delete()
        return redirect(facility.url("phones"))
    return render(request, "materials/phones.html", {"phones": phones_of(facility)})


urlpatterns = [
    path("unusual-amounts/", unusual_amounts, name="unusual-amounts"),
    path("phones/", phones, name="phones"),
]
