"""The administrator's page of backups. One holds every facility, so no manager may have it."""

import datetime as dt

from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils import timezone
from django.views.decorators.http import require_safe

from facilities.access import administrator_view
from facilities.pages import form_page
from ledger.background import enqueue
from vocledger.backup import schedule
from vocledger.backup.tasks import back_up

_LATE = dt.timedelta(hours=36)


@administrator_view
@form_page
def backups(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        enqueue(back_up, True)
        messages.success(request, "The backup has started. Reload this page to see it once it is done.")
        return redirect("backups")
    kept = schedule.kept_backups()
    page = {
        "backups": [(each, each.path.stat().st_size) for each in kept],
        "late": bool(kept) and timezone.now() - kept[0].made > _LATE,
        "failure": schedule.last_failure(),
        "folder": schedule.folder(),
    }
    return render(request, "backups.html", page)


@administrator_view
@require_safe
def download(request: HttpRequest, name: str) -> FileResponse:
    if not (kept := next((each for each in schedule.kept_backups() if each.path.stem == name), None)):
        raise Http404("No such backup.")
    return FileResponse(kept.path.open("rb"), as_attachment=True)


urlpatterns = [path("backups/", backups, name="backups"), path("backups/<slug:name>.zip", download, name="backup")]
