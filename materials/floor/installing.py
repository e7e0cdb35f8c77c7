"""What lets a line's page sit on a phone's home screen and open with no signal, and how that phone reports in."""

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.contrib.staticfiles import finders
from django.http import FileResponse, HttpRequest, HttpResponse, JsonResponse
from django.templatetags.static import static
from django.urls import path
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from facilities.access import Access, FacilityRequest, facility_view
from materials.floor.models import Phone
from materials.floor.views import line_of


@login_not_required
@require_safe
@never_cache
def worker(request: HttpRequest) -> FileResponse:
    """A service worker can answer only for addresses under its own, so this one cannot lie among the static files."""
    return FileResponse(open(str(finders.find("vocledger/offline.js")), "rb"), content_type="text/javascript")  # noqa: PTH123


@facility_view(Access.RECORD)
@require_safe
def manifest(request: FacilityRequest, record_id: int) -> HttpResponse:
    line, page = line_of(request, record_id), request.facility.url("log", record_id)
    app = {
        "name": f"{line.line}: VOC Ledger",
        "short_name": line.line,
        "id": page,
        "start_url": page,
        "scope": "/",
        "display": "standalone",
        "theme_color": "#0b3c44",
        "background_color": "#f3f5f7",
        "icons": [{"src": static("vocledger/icon.png"), "sizes": "512x512", "type": "image/png"}],
    }
    return JsonResponse(app, content_type="application/manifest+json")


class _PhoneForm(forms.Form):
    key = forms.RegexField(r"^[0-9a-f]{32}$")
    waiting = forms.IntegerField(min_value=0, max_value=100_000)
    keeps_entries = forms.BooleanField(required=False)


@facility_view(Access.RECORD)
@require_POST
def report_in(request: FacilityRequest, record_id: int) -> HttpResponse:
    line, form = line_of(request, record_id), _PhoneForm(request.POST)
    if not form.is_valid():
        return JsonResponse({"errors": form.errors}, status=422)
    said = form.cleaned_data | {"person": request.actor.name, "line": line.line, "heard": timezone.now()}
    Phone.everywhere.update_or_create(facility=request.facility, key=said.pop("key"), defaults=said)
    return JsonResponse({"saved": True})


urlpatterns = [
    path("offline.js", worker, name="offline-worker"),
    path("f/<int:facility_id>/log/<int:record_id>/manifest.json", manifest, name="log-manifest"),
    path("f/<int:facility_id>/log/<int:record_id>/phone/", report_in, name="log-phone"),
]
