"""Renaming a line, material or device, merging two materials, and the list of what was renamed."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_safe

from facilities.access import Access, FacilityRequest, facility_view
from facilities.forms.people import refusals_on
from facilities.models import Line
from facilities.pages import form_page, sent
from ledger import renaming
from ledger.listing import page_of
from ledger.models import Rename
from ledger.models.renames import NAME_KINDS
from ledger.tables import table_of
from ledger.validation import Context
from materials import products
from materials.merging import described_by, merge_materials
from rulebook.words import name_key


class ReasonForm(forms.Form):
    reason = forms.CharField(label="Reason", max_length=2000, help_text="It stays on record with the change.")


class RenameForm(ReasonForm):
    new_name = forms.CharField(label="New name", max_length=200)
    field_order = ["new_name", "reason"]


def _named(request: FacilityRequest, kind: str, parameter: str = "name") -> str:
    """The line, material or device that the address names, or blank."""
    return Context(request.facility).names(kind).get(name_key(request.GET.get(parameter, "")), "")


def _page_of(request: FacilityRequest, kind: str, name: str) -> str:
    facility = request.facility
    if kind == "material":
        return products.addresses(facility, [name]).get(name) or facility.url("materials")
    if kind == "line" and (line := Line.current(facility).filter(line=name).first()):
        return facility.url("line", line.pk)
    return facility.url(f"{kind}s")


@facility_view(Access.READ)
@require_safe
def names(request: FacilityRequest) -> HttpResponse:
    known = Context(request.facility)
    page = {
        "kinds": [
            (kind, label, sorted(known.names(kind).values(), key=str.casefold)) for kind, label in NAME_KINDS.items()
        ],
        "page": page_of(request, Rename.current(request.facility).select_related("event").order_by("-id")),
    }
    return render(request, "materials/names.html", page)


@facility_view(Access.MANAGE)
@form_page
def rename(request: FacilityRequest) -> HttpResponse:
    kind = request.GET.get("kind", "")
    if kind not in NAME_KINDS or not (name := _named(request, kind)):
        return redirect(request.facility.url("names"))
    form = RenameForm(sent(request), initial={"new_name": name})
    if form.is_valid():
        with refusals_on(form):
            renaming.rename(facility=request.facility, actor=request.actor, kind=kind, name=name, **form.cleaned_data)
            new_name = form.cleaned_data["new_name"]
            messages.success(request, f"“{name}” is now “{new_name}”. Imports and the API still take the old name.")
            return redirect(_page_of(request, kind, new_name))
    typed = Context(request.facility).names(kind).get(name_key(request.POST.get("new_name", "")), name)
    page = {
        "form": form,
        "name": name,
        "kind": NAME_KINDS[kind].lower(),
        "twin": typed if kind == "material" and typed != name else "",
        "back": _page_of(request, kind, name),
    }
    return render(request, "materials/rename.html", page)


@facility_view(Access.MANAGE)
@form_page
def merge(request: FacilityRequest) -> HttpResponse:
    """First the choice of the other material, and then both side by side with what would move."""
    facility, name, into = request.facility, _named(request, "material"), _named(request, "material", "into")
    if not name:
        return redirect(facility.url("names"))
    form = ReasonForm(sent(request))
    if into and form.is_valid():
        with refusals_on(form):
            merge_materials(facility=facility, actor=request.actor, name=name, into=into, **form.cleaned_data)
            messages.success(request, f"“{name}” was merged into “{into}”.")
            return redirect(_page_of(request, "material", into))
    listed = {row.name: row for row in products.listing(facility)}
    page: dict[str, Any] = {"form": form, "name": name, "back": _page_of(request, "material", name)}
    page["others"] = [other for other in listed if other != name]
    if into and into != name:
        page |= {"into": into, "both": [listed[name], listed[into]], "moving": _moving(request, name)}
    return render(request, "materials/merge.html", page)


def _moving(request: FacilityRequest, name: str) -> list[tuple[str, int]]:
    dropped = described_by(request.facility, name)
    counts = [
        (table.title, rows.exclude(pk__in=[row.pk for row in dropped if table_of(row) is table]).count())
        for table, rows in renaming.rows_naming(request.facility, "material", name)
    ]
    return [(title, count) for title, count in counts if count]


@facility_view(Access.MANAGE)
@form_page
def undo_merge(request: FacilityRequest, record_id: int) -> HttpResponse:
    merged = get_object_or_404(Rename.of(request.facility), pk=record_id, merged=True, voided=False)
    form = ReasonForm(sent(request))
    if form.is_valid():
        with refusals_on(form):
            renaming.undo_merge(facility=request.facility, actor=request.actor, merged=merged, **form.cleaned_data)
            messages.success(request, f"“{merged.old_name}” is a material of its own again.")
            return redirect(request.facility.url("names"))
    return render(request, "materials/undo_merge.html", {"form": form, "merged": merged})


urlpatterns = [
    path("names/", names, name="names"),
    path("names/rename/", rename, name="rename"),
    path("names/merge/", merge, name="merge"),
    path("names/<int:record_id>/undo/", undo_merge, name="merge-undo"),
]
