from celery import shared_task

from compliance.alerts.outbox import send_due
from compliance.engine import recompute as engine
from compliance.freshness import current_ids
from compliance.overview import review as reviews
from facilities.models import Facility
from ledger.background import enqueue
from ledger.models import Event


@shared_task(name="compliance.recompute")
def recompute(facility_id: int) -> None:
    engine.recompute(Facility.objects.get(pk=facility_id))


@shared_task(name="compliance.sweep")
def sweep() -> None:
    """Takes up work whose message was lost, and moves results on as days end."""
    facilities = list(Facility.objects.all())
    for facility_id in {facility.pk for facility in facilities} - current_ids(facilities):
        enqueue(recompute, facility_id)


@shared_task(name="compliance.review")
def review(facility_id: int) -> None:
    reviews.review(Facility.objects.get(pk=facility_id))
    enqueue(mail_alerts)


@shared_task(name="compliance.review_all")
def review_all() -> None:
    """Reviews run on a schedule and not after each recompute, so that they add nothing to the wait for a verdict."""
    facilities = list(Facility.objects.all())
    for facility_id in current_ids(facilities) - reviews.overviews(facilities)[1]:
        enqueue(review, facility_id)
    enqueue(mail_alerts)


@shared_task(name="compliance.mail_alerts")
def mail_alerts() -> None:
    send_due()


def queue_recompute(event: Event) -> None:
    if event.affects_results:
        enqueue(recompute, event.facility_id)
