"""Backups, housekeeping, and the heartbeats that the health page reads."""

from pathlib import Path

from celery import shared_task
from django.conf import settings
from django.core.management import call_command

from vocledger.backup import schedule


def heartbeat_file(queue: str) -> Path:
    return Path(settings.DATA_FOLDER) / "heartbeats" / queue


def _beat(queue: str) -> None:
    heartbeat_file(queue).parent.mkdir(exist_ok=True)
    heartbeat_file(queue).touch()


@shared_task(name="vocledger.verdicts_heartbeat")
def verdicts_heartbeat() -> None:
    _beat("verdicts")


@shared_task(name="vocledger.jobs_heartbeat")
def jobs_heartbeat() -> None:
    _beat("jobs")


@shared_task(name="vocledger.clear_sessions")
def clear_sessions() -> None:
    call_command("clearsessions")


@shared_task(name="reports.back_up")  # the name that release 1.0 may have left in a queue
def back_up(at_once: bool = False, try_now: bool = False) -> None:
    schedule.look_after_backups(back_up_now=at_once, try_now=try_now)
