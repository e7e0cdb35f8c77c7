from celery import shared_task

from facilities.models import Facility
from ledger.background import enqueue
from ledger.locks import exclusive
from reports import making
from reports.issued import review_reports
from reports.models import IssuedReport


@shared_task(name="reports.review")
def review(facility_id: int) -> None:
    with exclusive(f"issued-reports-{facility_id}") as had:
        if had:
            review_reports(Facility.objects.get(pk=facility_id))


@shared_task(name="reports.sweep")
def sweep() -> None:
    for facility_id in set(IssuedReport.everywhere.values_list("facility", flat=True)):
        enqueue(review, facility_id)
    making.clear_old_outputs()
