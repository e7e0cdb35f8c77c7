"""Running Celery tasks: on workers where there is a broker, and otherwise in child processes or on threads.

Nothing depends on a message arriving. Each task takes its work from the database, and the sweeps queue it again.
"""

import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from celery import current_app
from django.conf import settings
from django.db import close_old_connections, transaction

from ledger.workers import Call, Worker

logger = logging.getLogger(__name__)

_THREADS_PER_QUEUE = 2
_BROKER_REST_SECONDS = 10

_pools: dict[str, ThreadPoolExecutor] = {}
_waiting: set[Call] = set()
_guard = threading.Lock()
_broker_rests_until = 0.0


def enqueue(task: Any, *arguments: object) -> None:
    """Has the task run once the open transaction commits, in the way that `settings.TASK_RUNNER` names."""
    match settings.TASK_RUNNER:
        case "celery":
            transaction.on_commit(lambda: _send(task, arguments))
        case "local":
            transaction.on_commit(lambda: _take((task.name, *arguments)))
        case "inline":
            task(*arguments)


def _send(task: Any, arguments: tuple[object, ...]) -> None:
    global _broker_rests_until
    if time.monotonic() < _broker_rests_until:
        return
    try:
        task.apply_async(arguments, retry=False)
    except Exception as error:
        # The record is stored, so the request has succeeded. Resting spares the next requests the wait.
        _broker_rests_until = time.monotonic() + _BROKER_REST_SECONDS
        logger.warning("Could not queue %s; a sweep will: %s", task.name, error)


def run_on_a_thread(call: Call) -> Future[None] | None:
    """Returns nothing if the same call is waiting already."""
    queue = settings.CELERY_TASK_ROUTES.get(str(call[0]), {}).get("queue", settings.CELERY_TASK_DEFAULT_QUEUE)
    with _guard:
        if call in _waiting:
            return None
        _waiting.add(call)
        if queue not in _pools:
            _pools[queue] = ThreadPoolExecutor(_THREADS_PER_QUEUE, thread_name_prefix=queue)
    return _pools[queue].submit(_run, call)


def _run(call: Call) -> None:
    with _guard:
        _waiting.discard(call)
    try:
        current_app.tasks[str(call[0])](*call[1:])
    except Exception:
        logger.exception("%s failed", call[0])
    finally:
        close_old_connections()


_take: Callable[[Call], object] = run_on_a_thread


def hand_tasks_to(take: Callable[[Call], object]) -> None:
    """Where there is no broker, tasks go to `take` from now on, and not to this process's threads."""
    global _take
    _take = take


def use_child_processes() -> None:
    def route(call: Call) -> None:
        (long_work if call[0] in settings.LONG_TASKS else routine).send(call)

    def sweep() -> None:
        for name in ("results", "jobs"):
            route((settings.CELERY_BEAT_SCHEDULE[name]["task"],))

    routine, long_work = (Worker(long_work=long, on_call=route, on_crash=sweep) for long in (False, True))
    hand_tasks_to(route)


def start_scheduler() -> None:
    """Does the work of Celery's beat in a server that has no broker."""
    if settings.TASK_RUNNER == "local":
        threading.Thread(target=_keep_schedule, name="scheduler", daemon=True).start()


def _keep_schedule() -> None:
    due = dict.fromkeys(settings.CELERY_BEAT_SCHEDULE, 0.0)
    while threading.main_thread().is_alive():
        for name, entry in settings.CELERY_BEAT_SCHEDULE.items():
            if time.monotonic() >= due[name]:
                due[name] = time.monotonic() + entry["schedule"]
                _take((entry["task"],))
        time.sleep(1)
