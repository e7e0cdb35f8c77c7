"""The administrator's pages: every facility and every account."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Count, Prefetch, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.views.decorators.http import require_POST, require_safe

from facilities.access import FacilityRequest, administrator_view, live_memberships
from facilities.forms.people import StandingForm, refusals_on
from facilities.models import Facility, Membership, Person
from facilities.pages import form_page, sent
from facilities.services import accounts, two_step
from facilities.views.people import password_link_page
from ledger.listing import page_of


@administrator_view
@require_safe
def facilities(request: FacilityRequest) -> HttpResponse:
    counts = dict(live_memberships().values_list("facility").annotate(Count("pk")))
    plants = [(plant, counts.get(plant.pk, 0)) for plant in Facility.objects.order_by("name")]
    return render(request, "facilities/administration/facilities.html", {"plants": plants})


@administrator_view
@require_safe
def accounts_list(request: FacilityRequest) -> HttpResponse:
    roles = Prefetch("memberships", live_memberships().select_related("facility"), to_attr="roles")
    found = Person.objects.prefetch_related(roles).order_by("username")
    for word in request.GET.get("q", "").replace("\x00", "").split()[:5]:
        fields = ("username", "first_name", "last_name", "email")
        found = found.filter(Q(*((f"{field}__icontains", word) for field in fields), _connector=Q.OR))
    return render(request, "facilities/administration/accounts.html", {"page": page_of(request, found)})


@administrator_view
@form_page
def account(request: FacilityRequest, person_id: int) -> HttpResponse:
    person = get_object_or_404(Person, pk=person_id)
    form = StandingForm(sent(request), initial={"administrator": person.is_superuser, "active": person.is_active})
    if form.is_valid():
        with refusals_on(form):
            accounts.change_standing(person=person, actor=request.actor, **form.cleaned_data)
            messages.success(request, f"The account of {person.label} is saved.")
            return redirect("admin-accounts")
    page = {
        "form": form,
        "person": person,
        "two_step": two_step.is_on(person),
        "memberships": Membership.everywhere.filter(person=person).select_related("facility"),
    }
    return render(request, "facilities/administration/account.html", page)


@administrator_view
@require_POST
def recover(request: FacilityRequest, person_id: int) -> HttpResponse:
    person = get_object_or_404(Person, pk=person_id, is_active=True)
    if person == request.user:
        raise PermissionDenied("Change your own password under “Your account”.")
    return password_link_page(request, person, request.actor, back=reverse("admin-accounts"))


urlpatterns = [
    path("facilities/", facilities, name="admin-facilities"),
    path("accounts/", accounts_list, name="admin-accounts"),
    path("accounts/<int:person_id>/", account, name="admin-account"),
    path("accounts/<int:person_id>/recover/", recover, name="admin-recover"),
]
