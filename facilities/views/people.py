"""A manager's pages: the facility's people."""

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from facilities.access import Access, FacilityRequest, facility_view
from facilities.forms.people import InviteForm, RoleForm, refusals_on
from facilities.links import full_url, mail_link, qr_code
from facilities.models import Invitation, Membership, Person
from facilities.pages import form_page, next_url, sent
from facilities.services import accounts, people, two_step
from facilities.services.tokens import live_tokens
from ledger.actors import Actor


@facility_view(Access.MANAGE)
@require_safe
def members(request: FacilityRequest) -> HttpResponse:
    facility = request.facility
    found = Membership.of(facility).select_related("person").order_by("person__username")
    page = {
        "members": [(each, people.last_day_of(each.ends, facility)) for each in sorted(found, key=lambda m: m.ended)],
        "invitations": people.open_invitations().filter(facility=facility).order_by("name"),
        "administrators": Person.objects.filter(is_superuser=True, is_active=True).order_by("username"),
    }
    return render(request, "facilities/people/list.html", page)


@facility_view(Access.MANAGE)
@never_cache
@form_page
def invite(request: FacilityRequest) -> HttpResponse:
    facility, form = request.facility, InviteForm(sent(request))
    page = {"back": next_url(request, facility.url("people")), "days": people.INVITATION_DAYS}
    if form.is_valid():
        with refusals_on(form):
            link = full_url(request, people.invite(facility=facility, actor=request.actor, **form.cleaned_data))
            page |= {**form.cleaned_data, "link": link, "qr_code": qr_code(link), "facility": facility}
            subject, template = f"Join {facility.name} on VOC Ledger", "registration/invitation_mail.txt"
            to = form.cleaned_data["email"]
            page["mailed"] = mail_link(to=to, subject=subject, template=template, by=request.actor.name, **page)
            return render(request, "facilities/people/invited.html", page)
    return render(request, "facilities/people/invite.html", {**page, "form": form, "mail": settings.MAIL_ENABLED})


@facility_view(Access.MANAGE)
@require_POST
def withdraw(request: FacilityRequest, invitation_id: int) -> HttpResponse:
    found = get_object_or_404(Invitation.of(request.facility), pk=invitation_id)
    people.withdraw(invitation=found, actor=request.actor)
    messages.success(request, f"The link for {found.name} no longer works.")
    return redirect(request.facility.url("people"))


def _membership(request: FacilityRequest, membership_id: int) -> Membership:
    return get_object_or_404(Membership.of(request.facility).select_related("person", "facility"), pk=membership_id)


@facility_view(Access.MANAGE)
@form_page
def member(request: FacilityRequest, membership_id: int) -> HttpResponse:
    found = _membership(request, membership_id)
    last_day = None if found.ended else people.last_day_of(found.ends, request.facility)
    form = RoleForm(sent(request), initial={"role": found.role, "last_day": last_day})
    if form.is_valid():
        with refusals_on(form):
            if "end" in request.POST:
                people.end_membership(membership=found, actor=request.actor, reason=form.cleaned_data["reason"])
            else:
                people.change_role(membership=found, actor=request.actor, **form.cleaned_data)
            outcome = "no access now. Their entries stay" if found.ended else f"the role of {found.role}"
            messages.success(request, f"{found.person.label} has {outcome}.")
            return redirect(request.facility.url("people"))
    page = {
        "form": form,
        "membership": found,
        "person": found.person,
        "tokens": live_tokens(request.facility).filter(holder=found.person),
        "two_step": two_step.is_on(found.person),
        "may_recover": accounts.may_recover(by=request.user, person=found.person, facility=request.facility),
    }
    return render(request, "facilities/people/member.html", page)


@facility_view(Access.MANAGE)
@require_POST
def recover(request: FacilityRequest, membership_id: int) -> HttpResponse:
    person = _membership(request, membership_id).person
    if not accounts.may_recover(by=request.user, person=person, facility=request.facility):
        raise PermissionDenied("Only an administrator can make a new-password link for this account.")
    return password_link_page(request, person, request.actor, back=request.facility.url("people"))


@never_cache
def password_link_page(request: FacilityRequest, person: Person, actor: Actor, *, back: str) -> HttpResponse:
    link = full_url(request, accounts.recover(person=person, actor=actor, end_two_step="end-two-step" in request.POST))
    page = {"person": person, "link": link, "qr_code": qr_code(link), "back": back}
    return render(request, "facilities/people/password_link.html", page)


urlpatterns = [
    path("people/", members, name="people"),
    path("people/invite/", invite, name="invite"),
    path("people/invitations/<int:invitation_id>/withdraw/", withdraw, name="invitation-withdraw"),
    path("people/<int:membership_id>/", member, name="member"),
    path("people/<int:membership_id>/recover/", recover, name="member-recover"),
]
