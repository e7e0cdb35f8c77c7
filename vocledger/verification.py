"""The whole check of one facility: its journal against the reports and backups that quote it, and its results."""

import itertools
from collections.abc import Iterator, Sequence
from contextlib import suppress

from compliance.verify import cursor_witnesses, removed_deviations, result_faults
from facilities.models import Facility, Profile
from ledger.jobs import Progress
from ledger.models import Job
from ledger.verify import Verification, Witness, trigger_faults
from reports.models import IssuedReport
from vocledger.backup.archive import Manifest
from vocledger.backup.kept import kept_manifests

_MOST_SHOWN = 100


def faults_of(verification: Verification, backups: Sequence[Manifest], *, results: bool = False) -> Iterator[str]:
    facility = verification.facility
    witnesses = cursor_witnesses(facility)
    with suppress(ArithmeticError):  # a position that is no number: that row is named as changed
        for title, at, hashed in IssuedReport.of(facility).values_list("title", "journal_position", "journal_hash"):
            witnesses.append(Witness(f"The issued report “{title}”", int(at), hashed))
    for backup in backups:
        heads = (head for head in backup.journals if head.facility == facility.pk)
        witnesses += [Witness(backup.title, head.sequence, head.hash) for head in heads]
    sound = True
    for fault in verification.faults(witnesses):
        sound = False
        yield fault
    # One query, so that a correction of the profile cannot fall between reading the copy and the record.
    copies = Profile.current(facility).values_list("name", "time_zone", "facility__name", "facility__time_zone")
    if any(row[:2] != row[2:] for row in copies):
        yield "The facility's name or time zone differs from its settings on record."
    if sound:  # damaged records may not even be readable
        yield from removed_deviations(facility)
        if results:
            yield from result_faults(facility)


def removed_facilities(backups: Sequence[Manifest]) -> Iterator[str]:
    present = set(Facility.objects.values_list("pk", flat=True))
    for backup in backups:
        for head in backup.journals:
            if head.facility not in present:
                present.add(head.facility)
                yield f"{backup.title} holds the facility “{head.name}”, which is gone."


def verify_job(job: Job, progress: Progress) -> str:
    """What it finds is kept with the job, and not in the journal, which may be the thing at fault."""
    done = Verification(job.facility, progress)
    faults = itertools.chain(trigger_faults(), faults_of(done, kept_manifests(), results=job.arguments["results"]))
    shown = list(itertools.islice(faults, _MOST_SHOWN))
    found = {"faults": shown, "count": len(shown) + sum(1 for _ in faults)}
    job.arguments["found"] = found | {"events": done.events, "rows": done.rows, "files": done.files}
    job.save(update_fields=["arguments"])
    return job.facility.url("retention")
