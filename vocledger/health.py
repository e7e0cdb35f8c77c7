"""How the installation is doing: a page for the administrator, and a bare answer for monitors."""

import datetime as dt
import shutil
import time
from typing import NamedTuple

from celery import current_app
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from kombu.exceptions import OperationalError

from compliance.freshness import current_ids
from facilities.access import administrator_view
from facilities.models import Facility
from ledger import jobs, triggers
from vocledger.backup import schedule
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
    return Finding("Database", True, f"{connection.display_name} answers, and its records are append-only.")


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
    if failure := schedule.last_failure():
        return Finding("Backups", False, f"The last one failed, at {failure}")
    if not (kept := schedule.kept_backups()):
        return Finding("Backups", False, "None yet. The first is made within an hour of adding a facility.")
    recent = timezone.now() - kept[0].made < dt.timedelta(days=2)
    return Finding("Backups", recent, f"The last was made at {kept[0].made:%Y-%m-%d %H:%M} UTC. Copy them elsewhere.")


@administrator_view
@never_cache
@require_safe
def health(request: HttpRequest) -> HttpResponse:
    facilities = list(Facility.objects.order_by("name"))
    current = current_ids(facilities)
    brokers = [_broker()] if settings.TASK_RUNNER == "celery" else []
    page = {
        "findings": [_database(), *brokers, _worker("verdicts"), _worker("jobs"), _disk(), _backups()],
        "behind": [facility for facility in facilities if facility.pk not in current],
        "jobs": len(jobs.unfinished()),
        "mail_server": settings.EMAIL_HOST if settings.MAIL_ENABLED else "",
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
