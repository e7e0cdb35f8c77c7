from celery import shared_task

from vocledger.backup import schedule


@shared_task(name="reports.back_up")
def back_up(at_once: bool = False, try_now: bool = False) -> None:
    schedule.look_after_backups(back_up_now=at_once, try_now=try_now)
