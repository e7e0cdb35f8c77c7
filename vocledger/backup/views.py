"""The administrator's page of backups. One holds every facility, so no manager may have it."""

from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_safe

from facilities.access import administrator_view
from facilities.pages import form_page
from ledger.background import enqueue
from vocledger.backup import kept, schedule, second_folder, trial
from vocledger.backup.archive import BackupError
from vocledger.tasks import back_up


class _FolderForm(forms.Form):
    folder = forms.CharField(
        label="Folder",
        required=False,
        help_text="Its path as the server sees it, such as /mnt/usb or \\\\server\\share. Blank stops the copying.",
    )


@administrator_view
@form_page
def backups(request: HttpRequest) -> HttpResponse:
    second = second_folder.folder()
    form = _FolderForm(request.POST if "choose" in request.POST else None, initial={"folder": second and second.parent})
    if form.is_valid():
        try:
            second_folder.choose(form.cleaned_data["folder"])
        except BackupError as error:
            form.add_error("folder", str(error))
    if request.method == "POST" and not form.errors:
        enqueue(back_up, not form.is_bound and "try" not in request.POST, "try" in request.POST)
        messages.success(request, "It has started. Reload this page in a minute to see how it went.")
        return redirect("backups")
    copied = {copy.path.name for copy in second_folder.copies()}
    page = {
        "backups": [(each, each.path.stat().st_size, each.path.name in copied) for each in kept.kept_backups()],
        "troubles": schedule.troubles(),
        "folder": kept.folder(),
        "second": second,
        "shares_a_disk": second_folder.shares_a_disk(),
        "tried": trial.last_tried(),
        "trial_passed": not kept.note(trial.FAILURE),
        "form": form,
    }
    return render(request, "backups.html", page)


@administrator_view
@require_safe
def download(request: HttpRequest, name: str) -> FileResponse:
    if not (found := next((each for each in kept.kept_backups() if each.path.stem == name), None)):
        raise Http404("No such backup.")
    return FileResponse(found.path.open("rb"), as_attachment=True)


urlpatterns = [path("backups/", backups, name="backups"), path("backups/<slug:name>.zip", download, name="backup")]
