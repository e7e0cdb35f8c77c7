"""The one place where a lower package is told what the packages above it want called, and in what order."""

from django.apps import apps
from django.db.models.signals import pre_migrate

from compliance import attention, tasks
from compliance.months.guard import guard_closed_months
from imports import aliases, staging  # noqa: F401
from imports.services import refuse_if_overtaken
from ledger import jobs, journal
from reports.attention import report_items
from reports.views import retention
from vocledger import verification
from vocledger.attention import backup_items, token_items
from vocledger.backup import schedule
from vocledger.backup import tasks as backup_tasks  # noqa: F401


def connect() -> None:
    journal.GUARDS[:] = [refuse_if_overtaken, guard_closed_months]
    journal.LISTENERS[:] = [tasks.queue_recompute]
    attention.SOURCES[:] = [report_items, backup_items, token_items]
    jobs.job(retention.JOB)(verification.verify_job)
    # `reports` comes before `ledger`, so the backup is made while the triggers are still in place.
    pre_migrate.connect(schedule.back_up_before_migration, sender=apps.get_app_config("reports"))
