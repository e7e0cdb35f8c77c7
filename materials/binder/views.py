"""The binder's pages: dropping sheets, confirming one after another, and asking makers for what is lacking."""

import datetime as dt
import hashlib
import time
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_POST, require_safe

from facilities.access import Access, FacilityRequest, facility_view
from facilities.models import Facility
from facilities.pages import bound_form, form_page
from materials.binder import unpacking
from materials.binder.ages import newer_on_record
from materials.binder.confirming import SheetForm, newest_version, only_adds, starting_values
from materials.binder.lacking import makers_to_ask
from materials.binder.matching import Match, match
from materials.binder.showing import shown
from materials.binder.waiting import KEPT_DAYS, Tray, Waiting
from materials.models import Material
from readers.datasheets.sheet import MOST_BYTES, MOST_PAGES
from rulebook.words import name_key

_MOST_NAMED = 5
_READING_SECONDS = 2  # for one request; the page then asks for more


class Row(NamedTuple):
    waiting: Waiting
    saved: Material | None
    product: str = ""
    is_scan: bool = False
    match: Match | None = None
    maker: str = ""
    revised_on: dt.date | None = None
    is_outdated: bool = False  # the binder holds a later sheet of the same product

    @property
    def is_open(self) -> bool:
        return not (self.saved or self.waiting.skipped or self.waiting.cause)


def _makers(facility: Facility) -> dict[str, str]:
    found: dict[str, str] = {}
    for name, maker in Material.current(facility).order_by("id").values_list("material", "manufacturer"):
        found[name] = maker or found.get(name, "")
    return found


def _match(waiting: Waiting, makers: dict[str, str]) -> Match:
    read = waiting.sheet.ticked() if waiting.sheet else {}
    return match(read.get("material", ""), read.get("manufacturer", ""), waiting.name, makers)


def _rows(facility: Facility) -> list[Row]:
    """A sheet is done once a version holds it, or held it before its correction."""
    versions = Material.of(facility).exclude(data_sheet="").order_by("id")
    saved = {row.data_sheet: None if row.voided else row for row in versions}
    return [Row(each, saved.get(each.sha256)) for each in Tray(facility).everything()]


def _with_the_outdated_marked(rows: list[Row]) -> list[Row]:
    """Many makers have a product called "Thinner", so the maker must be the same too."""

    def product(row: Row) -> tuple[str, str]:
        return name_key(row.product), name_key(row.maker)

    dated = sorted((row.revised_on, product(row)) for row in rows if row.product and row.revised_on)
    newest = {key: day for day, key in dated}
    return [
        row._replace(is_outdated=row.revised_on < newest[product(row)]) if row.product and row.revised_on else row
        for row in rows
    ]


def _binder_page(request: FacilityRequest) -> HttpResponse:
    makers, rows = _makers(request.facility), []
    for row in _rows(request.facility):
        if sheet := row.waiting.sheet:
            found = None if row.saved else _match(row.waiting, makers)
            row = row._replace(product=sheet.ticked().get("material", ""), is_scan=sheet.is_scan, match=found)
            row = row._replace(revised_on=sheet.revised_on, maker=sheet.ticked().get("manufacturer", ""))
        rows.append(row)
    rows = _with_the_outdated_marked(rows)
    page = {
        "rows": rows,
        "open": [row for row in rows if row.is_open],
        "unread": sum(row.waiting.is_unread for row in rows),
        "refused": sum(bool(row.waiting.cause) for row in rows),
        "limits": {"mb": MOST_BYTES >> 20, "pages": MOST_PAGES, "files": unpacking.MOST_FILES, "days": KEPT_DAYS},
    }
    return render(request, "binder/binder.html", page)


@facility_view(Access.MANAGE)
@form_page
def binder(request: FacilityRequest) -> HttpResponse:
    tray = Tray(request.facility)
    tray.forget_the_old()
    if request.method != "POST":
        return _binder_page(request)
    if "empty" in request.POST:
        tray.empty()
        messages.success(request, "The binder is empty. What was saved from it stays on record.")
    elif not request.FILES:
        messages.error(request, "Choose some PDFs or a zip first.")
    copies = []
    for file in request.FILES.getlist("sheets"):
        for name, content, cause in unpacking.sheets_in(file.name or "", file):
            if not cause and (same := tray.get(hashlib.sha256(content).hexdigest())) and not same.cause:
                copies.append(name if name == same.name else f"{name} (the same as {same.name})")
                tray.add(same.name, content)
            else:
                tray.add(name, content, cause=cause)
    if copies:
        more = f", and {len(copies) - _MOST_NAMED} more" if len(copies) > _MOST_NAMED else ""
        messages.info(request, f"Already in the binder, and listed once: {', '.join(copies[:_MOST_NAMED])}{more}.")
    return redirect(request.facility.url("binder"))


@facility_view(Access.MANAGE)
@require_POST
def read_more(request: FacilityRequest) -> HttpResponse:
    tray, deadline = Tray(request.facility), time.monotonic() + _READING_SECONDS
    for waiting in tray.everything():
        if waiting.is_unread:
            tray.read(waiting)
            if time.monotonic() > deadline:
                break
    return _binder_page(request)


@facility_view(Access.MANAGE)
@form_page
def confirm(request: FacilityRequest, sha256: str) -> HttpResponse:
    """`material` in the query string overrules the match, and `as` chooses between `addition` and `version`."""
    facility, tray = request.facility, Tray(request.facility)
    if not (waiting := tray.get(sha256)):
        raise Http404("That sheet is no longer in the binder.")
    if tray.read(waiting).cause:
        messages.error(request, f"{waiting.name}: {waiting.cause}")
        return redirect(facility.url("binder"))
    if "skip" in request.POST:
        waiting.skipped = True
        messages.info(request, f"{waiting.name} is skipped. It stays in the binder, where you can open it again.")
        return _go_on(request, tray.save(waiting))
    page = _choice(request, waiting)
    name, version, adds = page["material"], page["version"], page["adds"]
    initial = starting_values(waiting, facility, name, version, adds=adds)
    newer = newer_on_record(facility, name, waiting.sheet)
    is_stale = bool(newer and version and not only_adds(waiting.sheet, version))
    record = version if adds else None
    form = bound_form(request, SheetForm, waiting=waiting, is_stale=is_stale, record=record, initial=initial)
    if form.is_bound and (written := form.save()):
        messages.success(request, f"{written[0].material} is saved, with {waiting.name}.")
        return _go_on(request, waiting)
    page |= {
        "form": form,
        "newer": newer,
        "waiting": waiting,
        "left": sum(row.is_open for row in _rows(facility)),
        "back": facility.url("binder"),
        "title": "Confirm a data sheet",
    }
    return render(request, "binder/confirm.html", page | shown(facility, waiting))


def _choice(request: FacilityRequest, waiting: Waiting) -> dict[str, Any]:
    """The form is sent to an address that spells the choice out, so that a match made meanwhile cannot alter it."""
    makers = _makers(request.facility)
    found = _match(waiting, makers)
    asked = request.GET.get("material", found.material)
    name = next((each for each in makers if name_key(each) == name_key(asked)), "")
    version = newest_version(request.facility, name) if name else None
    way = request.GET.get("as") or ("addition" if version and only_adds(waiting.sheet, version) else "version")
    if version and way == "addition" and (shown_id := request.GET.get("of", "")).isdecimal() and len(shown_id) < 18:
        version = Material.of(request.facility).filter(pk=shown_id, material=name).first() or version
    return {
        "material": name,
        "version": version,
        "adds": bool(version) and way == "addition",
        "is_guess": "material" not in request.GET and not found.is_sure,
        "others": [each for each in (found.material, *found.others) if each and each != name],
        "materials": sorted(makers, key=str.casefold),
        "action": "?" + urlencode({"material": name, "as": way, "of": version.pk if version else ""}),
    }


def _go_on(request: FacilityRequest, done: Waiting) -> HttpResponse:
    rows = _rows(request.facility)
    at = next((at for at, row in enumerate(rows) if row.waiting.sha256 == done.sha256), 0)
    following = next((row for row in rows[at + 1 :] + rows[:at] if row.is_open and not _is_refused(request, row)), None)
    facility = request.facility
    return redirect(facility.url("binder-sheet", following.waiting.sha256) if following else facility.url("binder"))


def _is_refused(request: FacilityRequest, row: Row) -> bool:
    return bool(Tray(request.facility).read(row.waiting).cause)


@facility_view(Access.READ)
@require_safe
def lacking(request: FacilityRequest) -> HttpResponse:
    return render(request, "binder/lacking.html", {"makers": makers_to_ask(request.facility)})


urlpatterns = [
    path("materials/binder/", binder, name="binder"),
    path("materials/binder/read/", read_more, name="binder-read"),
    path("materials/binder/<slug:sha256>/", confirm, name="binder-sheet"),
    path("materials/lacking/", lacking, name="materials-lacking"),
]
