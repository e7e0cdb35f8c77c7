from celery import shared_task

from vocledger.backup import schedule


@shared_task(name="reports.back_up")
def back_up(at_once: bool = False) -> None:
    schedule.back_up_daily(at_once=at_once)
