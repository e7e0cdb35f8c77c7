"""Who may see a job, and what it made."""

from django.db.models import Q, QuerySet

from facilities.models import Facility
from ledger.actors import Actor, Role
from ledger.models import Job


def jobs_seen_by(facility: Facility, actor: Actor) -> QuerySet[Job]:
    """What a regulator asks for is part of their visits, and files that are being imported are not records yet.

    The pages show both to managers alone, so their jobs are seen only by managers and by whoever started them.
    """
    jobs = Job.of(facility)
    if actor.manages:
        return jobs
    private = Q(actor_role=Role.REGULATOR) | Q(kind__startswith="import")
    return jobs.filter(~private | Q(actor_name=actor.name, actor_role=actor.role))
