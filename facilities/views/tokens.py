"""A manager's page for API tokens."""

from django import forms
from django.contrib import messages
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from facilities.access import Access, FacilityRequest, facility_view, managers_of
from facilities.models import ApiToken
from facilities.pages import form_page
from facilities.services.tokens import create_token, hand_over, revoke_orphans, revoke_token
from ledger.actors import Role
from ledger.errors import Invalid


class _TokenForm(forms.Form):
    name = forms.CharField(label="What will use it", max_length=80, help_text="Such as “Mixing room scale”.")
    role = forms.ChoiceField(choices=Role, help_text="An operator's token can log usage and readings, and read.")


@facility_view(Access.MANAGE)
@form_page
@never_cache
def tokens(request: FacilityRequest) -> HttpResponse:
    form, secret = _TokenForm(request.POST if request.method == "POST" else None), ""
    if form.is_valid():
        secret = create_token(facility=request.facility, actor=request.actor, **form.cleaned_data)
        form = _TokenForm()
    revoke_orphans(request.facility)
    listed = ApiToken.of(request.facility).order_by(F("revoked").desc(nulls_first=True), "-created")
    page = {
        "form": form,
        "secret": secret,
        "tokens": listed.select_related("holder"),
        "managers": managers_of(request.facility).order_by("username"),
    }
    return render(request, "api/tokens.html", page)


@facility_view(Access.MANAGE)
@require_POST
def hand(request: FacilityRequest, token_id: int) -> HttpResponse:
    token = get_object_or_404(ApiToken.of(request.facility), pk=token_id)
    to = managers_of(request.facility).filter(username=request.POST.get("to", "").replace("\0", "")).first()
    try:
        if not to:
            raise Invalid("Choose one of this facility's managers.")
        hand_over(token=token, actor=request.actor, to=to)
    except Invalid as error:
        messages.error(request, str(error))
    else:
        messages.success(request, f"{to.label} now holds the token of {token.name}.")
    return redirect(request.facility.url("tokens"))


@facility_view(Access.MANAGE)
@require_POST
def revoke(request: FacilityRequest, token_id: int) -> HttpResponse:
    token = get_object_or_404(ApiToken.of(request.facility), pk=token_id)
    revoke_token(token=token, actor=request.actor)
    messages.success(request, f"The token of {token.name} no longer works.")
    return redirect(request.facility.url("tokens"))


urlpatterns = [
    path("tokens/", tokens, name="tokens"),
    path("tokens/<int:token_id>/revoke/", revoke, name="token-revoke"),
    path("tokens/<int:token_id>/hand-over/", hand, name="token-hand-over"),
]
