"""How the installation is doing: a page for the administrator, and a bare answer for monitors."""

import datetime as dt
import shutil
import time
from typing import NamedTuple

from celery import current_app
from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.core.mail import send_mail
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from kombu.exceptions import OperationalError

from compliance.freshness import current_ids
from facilities.access import FacilityRequest, administrator_view
from facilities.models import Facility
from facilities.pages import form_page, sent
from ledger import jobs, triggers
from vocledger import mail
from vocledger.backup import kept, schedule, second_folder
from vocledger.sqlite.base import has_wal_reset_bug
from vocledger.tasks import heartbeat_file

_LEAST_FREE_BYTES = 1024**3
_BEATS_MISSED = 4


class Finding(NamedTuple):
    part: str
    well: bool
    words: str


def _database() -> Finding:
    if triggers.missing():
        return Finding("Database", False, "The triggers that keep records append-only are missing. Restart the server.")
    version = ".".join(map(str, connection.get_database_version()))
    words = f"{connection.display_name} {version} answers, and its records are append-only."
    if connection.vendor == "sqlite" and has_wal_reset_bug():
        words += " This version has the WAL-reset bug. VOC Ledger avoids it, so let no other program write to the file."
    return Finding("Database", True, words)


def _broker() -> Finding:
    try:
        with current_app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
    except OperationalError:
        return Finding("Redis", False, "It does not answer. Entries are still saved, and results will catch up.")
    return Finding("Redis", True, "It answers.")


def _worker(queue: str) -> Finding:
    """A heartbeat takes the same way as real work: from the schedule, through the queue, to a worker."""
    part, file = f"Worker for {queue}", heartbeat_file(queue)
    advice = "Check that it and beat are running." if settings.TASK_RUNNER == "celery" else "Restart the server."
    if not file.exists():
        return Finding(part, False, f"Not heard from yet. It may still be starting. {advice}")
    silence = max(0, round(time.time() - file.stat().st_mtime))
    if silence > _BEATS_MISSED * settings.SWEEP_SECONDS:
        return Finding(part, False, f"Silent for {dt.timedelta(seconds=silence)}: busy or stopped. {advice}")
    return Finding(part, True, f"Heard from {silence} s ago.")


def _disk() -> Finding:
    free = shutil.disk_usage(settings.DATA_FOLDER).free
    return Finding("Disk", free >= _LEAST_FREE_BYTES, f"{free / 1024**3:,.1f} GB free in {settings.DATA_FOLDER}.")


def _backups() -> Finding:
    if troubles := schedule.troubles():
        return Finding("Backups", False, " ".join(f"{trouble.title}. {trouble.detail}" for trouble in troubles))
    if not (backups := kept.kept_backups()):
        return Finding("Backups", False, "None yet. The first is made within an hour of adding a facility.")
    last = f"The last was made at {backups[0].made:%Y-%m-%d %H:%M} UTC"
    if not second_folder.folder() or second_folder.shares_a_disk():
        return Finding(
            "Backups", False, f"{last}, on the same disk as the records. Name a second folder under Backups."
        )
    return Finding("Backups", True, f"{last}. Each is copied to {second_folder.folder()}.")


class _TestMailForm(forms.Form):
    to = forms.EmailField(label="Send it to")


def _send_test_mail(request: FacilityRequest, to: str) -> None:
    try:
        send_mail(
            "A test from VOC Ledger", "Mail works. Alerts and invitations will come from this address.", None, [to]
        )
    except (OSError, ValueError) as error:
        messages.error(request, mail.explained(error))
    else:
        messages.success(request, f"{settings.EMAIL_HOST} has taken the test mail for {to}. Look in that inbox.")


@administrator_view
@never_cache
@form_page
def health(request: FacilityRequest) -> HttpResponse:
    form = _TestMailForm(sent(request), initial={"to": request.user.email})
    if settings.MAIL_ENABLED and form.is_valid():
        _send_test_mail(request, form.cleaned_data["to"])
        return redirect("health")
    facilities = list(Facility.objects.order_by("name"))
    current = current_ids(facilities)
    brokers = [_broker()] if settings.TASK_RUNNER == "celery" else []
    page = {
        "findings": [_database(), *brokers, _worker("verdicts"), _worker("jobs"), _disk(), _backups()],
        "behind": [facility for facility in facilities if facility.pk not in current],
        "jobs": len(jobs.unfinished()),
        "mail_server": settings.EMAIL_HOST if settings.MAIL_ENABLED else "",
        "form": form,
        "trust_url": settings.TRUST_URL,
        "public_url": settings.PUBLIC_URL,
    }
    return render(request, "health.html", page)


@login_not_required
@never_cache
@require_safe
def healthz(request: HttpRequest) -> HttpResponse:
    """Whether entries can be taken. With `?workers`, whether results follow them too."""
    try:
        Facility.objects.exists()
    except Error:
        return HttpResponse("database\n", "text/plain", status=503)
    if "workers" in request.GET and not (_worker("verdicts").well and _worker("jobs").well):
        return HttpResponse("workers\n", "text/plain", status=503)
    return HttpResponse("ok\n", "text/plain")


urlpatterns = [path("administration/health/", health, name="health"), path("healthz", healthz, name="healthz")]
