"""The one place where a lower package is told what the packages above it want called, and in what order."""

from django.apps import apps
from django.db.models.signals import pre_migrate

from compliance import attention, tasks
from compliance.deadlines import calendar
from compliance.deadlines.attention import checklist_items, deadline_items
from compliance.devices.attention import device_items
from compliance.first_use.attention import first_use_items
from compliance.months.guard import guard_closed_months
from compliance.overview.floor import floor_items
from compliance.permit.coverage import permit_items
from compliance.purchases.attention import purchase_items
from facilities.jobs import load_readings, void_readings
from imports import staging
from imports.services import refuse_if_overtaken
from ledger import jobs, journal
from reports import making
from reports.attention import report_items
from reports.calendar import report_entries
from reports.models.reporting import PACKAGE, RECORD_SET
from reports.views import retention
from vocledger import verification
from vocledger.attention import backup_items, token_items
from vocledger.backup import schedule


def connect() -> None:
    journal.GUARDS[:] = [refuse_if_overtaken, guard_closed_months]
    journal.LISTENERS[:] = [tasks.queue_recompute]
    attention.SOURCES[:] = [
        *(floor_items, device_items, deadline_items, checklist_items, permit_items, first_use_items, purchase_items),
        *(report_items, backup_items, token_items),
    ]
    calendar.SOURCES[:] = [report_entries]
    jobs.KINDS.update({  # the names are stored with each job
        "load-readings": load_readings,
        "void-readings": void_readings,
        staging.PREVIEW: staging.preview_job,
        "import-commit": staging.commit_job,
        "import-void": staging.void_job,
        "report": making.make_report,
        "issue": making.issue_report,
        PACKAGE: making.make_package,
        RECORD_SET: making.make_export,
        retention.JOB: verification.verify_job,
    })  # fmt: skip
    # `reports` comes before `ledger`, so the backup is made while the triggers are still in place.
    pre_migrate.connect(schedule.back_up_before_migration, sender=apps.get_app_config("reports"))
