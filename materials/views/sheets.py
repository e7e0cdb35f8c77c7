"""What a data sheet proposes for the material form, and its pages' pictures. No record is written."""

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import include, path
from django.views.decorators.http import require_POST, require_safe

from facilities.access import Access, FacilityRequest, facility_view
from materials.binder.showing import shown
from materials.binder.waiting import Tray
from readers.datasheets.pages import UnreadableSheet
from readers.datasheets.reading import page_picture, refusal
from readers.datasheets.sheet import MOST_BYTES


@facility_view(Access.MANAGE)
@require_POST
def proposals(request: FacilityRequest) -> HttpResponse:
    file = request.FILES.get("data_sheet")
    content = file.read(MOST_BYTES + 1) if file else b""
    if cause := refusal(content):
        return render(request, "materials/proposals.html", {"cause": cause})
    tray = Tray(request.facility, "form")
    tray.forget_the_old()
    return render(request, "materials/proposals.html", shown(request.facility, tray.read(tray.add("", content))))


@facility_view(Access.MANAGE)
@require_safe
def picture(request: FacilityRequest, sha256: str, number: int) -> HttpResponse:
    content = Tray(request.facility, "form").content(sha256) or Tray(request.facility).content(sha256)
    try:
        drawn = page_picture(content, number)
    except UnreadableSheet as error:
        raise Http404("That page cannot be drawn.") from error
    return HttpResponse(drawn, content_type="image/png", headers={"Cache-Control": "private, max-age=3600"})


urlpatterns = [
    path("materials/sheet/", proposals, name="material-sheet"),
    path("materials/sheet/<slug:sha256>/<int:number>.png", picture, name="sheet-picture"),
    path("", include("materials.binder.views")),
]
