"""Running a job, with progress. A job whose process died is run again, so its function must be safe to repeat."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from celery import current_app

from ledger.actors import Actor
from ledger.background import enqueue
from ledger.errors import Invalid
from ledger.faults import database_is_away, disk_is_full
from ledger.locks import exclusive
from ledger.models import Job

if TYPE_CHECKING:
    from facilities.models import Facility

logger = logging.getLogger(__name__)

Progress = Callable[[float, str], None]  # the share done, from 0 to 1, and what is happening
Work = Callable[[Job, Progress], str]  # returns the address to go to next

_MOST_ATTEMPTS = 3
KINDS: dict[str, Work] = {}  # set in `vocledger.wiring`


def start_job(*, facility: Facility, actor: Actor, kind: str, title: str, arguments: dict[str, Any]) -> Job:
    started = Job.everywhere.create(
        facility=facility,
        kind=kind,
        title=title,
        arguments=arguments,
        user_id=actor.user_id,
        actor_name=actor.name,
        actor_role=actor.role,
    )
    enqueue(current_app.tasks["ledger.run_job"], started.pk)
    return started


def unfinished() -> list[int]:
    return list(Job.everywhere.filter(state__in=[Job.State.WAITING, Job.State.RUNNING]).values_list("pk", flat=True))


def run(job_id: int) -> None:
    with exclusive(f"job-{job_id}") as had:
        stored = Job.everywhere.filter(pk=job_id)
        if not had or (found := stored.select_related("facility").get()).finished:
            return
        if found.attempts >= _MOST_ATTEMPTS:
            stored.update(state=Job.State.FAILED, message="This was interrupted each time that it was tried.")
            return
        stored.update(state=Job.State.RUNNING, attempts=found.attempts + 1)
        reported = 0.0

        def progress(share: float, message: str) -> None:
            nonlocal reported
            if time.monotonic() - reported > 0.5:
                reported = time.monotonic()
                stored.update(percent=max(0, min(99, int(share * 100))), message=message)

        try:
            next_url = KINDS[found.kind](found, progress)
        except Invalid as error:
            stored.update(state=Job.State.FAILED, message=str(error))
        except Exception as error:
            logger.exception("Job %s failed", job_id)
            message = f"It stopped on an error ({type(error).__name__}). The server's log has the details."
            if disk_is_full(error):
                message = "The server's disk is full. Tell the administrator, and try again once there is room."
            elif database_is_away(error):
                return  # still running, so a sweep takes it up
            stored.update(state=Job.State.FAILED, message=message)
        else:
            stored.update(state=Job.State.DONE, percent=100, message="", next_url=next_url)
