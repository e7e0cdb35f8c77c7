"""The work of the jobs that `reports.services` starts. Each returns the address to go to next."""

import datetime as dt
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from django.core.files import File
from django.utils import timezone
from django.utils.text import slugify

from ledger import journal
from ledger.errors import Invalid
from ledger.jobs import Progress
from ledger.models import Job
from ledger.services import Edit, write
from reports.certification import report_of
from reports.checklist import checklist
from reports.digest import digest_of
from reports.export import export_records, sha256_of
from reports.facts import Facts, current_facts
from reports.issued import issued_from, issuing_key, latest_revision
from reports.kinds import KINDS
from reports.models import Output
from reports.package import write_package
from reports.pdf.document import write_pdf
from reports.report import Report, Stamp
from reports.tables import ISSUED
from reports.workbook.book import write_workbook
from rulebook.engine.judge import edition

KEPT_DAYS = 30


class _Files(NamedTuple):
    pdf: Path
    workbook: Path
    differing: int  # the results that the workbook's formulas do not confirm


def make_report(job: Job, progress: Progress) -> str:
    report = report_of(KINDS[job.arguments["kind"]], _facts(job, progress))
    with _new_folder() as folder:
        stamp = Stamp("Draft", job.actor_name, _now(job), draft=True)
        differing = _write_both(folder, "draft", report, stamp, progress).differing
        status, headline, matters, remarks = report.conclusion
        described: dict[str, Any] = {
            "digest": digest_of(report),
            "status": status,
            "conclusion": [headline, *matters, *remarks],
        }
        described["checklist"] = [item._asdict() for item in checklist(report, differing)]
        return _keep(job, folder, report.facts.sequence, title=report.title, **described)


def make_package(job: Job, progress: Progress) -> str:
    facts = _facts(job, progress)
    stamp = Stamp("Inspection copy", job.actor_name, _now(job), signed=False)
    with _new_folder() as folder:
        path = folder / f"{_plant_name(job)}-inspection-{facts.first}-to-{facts.last}.zip"
        write_package(path, facts, stamp, progress)
        return _keep(job, folder, facts.sequence, title=job.title)


def make_export(job: Job, progress: Progress) -> str:
    progress(0.1, "Writing the tables")
    head = journal.head(job.facility)
    with _new_folder() as folder:
        export_records(facility=job.facility, out=folder / f"{_plant_name(job)}-records-{job.facility.today()}.zip")
        return _keep(job, folder, (head and head.sequence) or 0, title=job.title)


def issue_report(job: Job, progress: Progress) -> str:
    facility, reason = job.facility, job.arguments["reason"]
    draft = Output.of(facility).get(pk=job.arguments["draft"])
    if issued := issued_from(draft):
        return facility.url("issued-report", issued.pk)
    assert draft.start and draft.end
    progress(0, "Bringing the results up to date")
    report = report_of(KINDS[draft.kind], current_facts(facility, draft.start, draft.end))
    if digest_of(report) != draft.digest:
        raise Invalid("The records have changed since this draft was made, so it was not issued. Make a new draft.")
    earlier = latest_revision(facility, draft.kind, draft.start, draft.end)
    if earlier and not reason:
        raise Invalid("This report has been issued already. A further revision needs a reason.")
    revision = int(earlier.revision) + 1 if earlier else 1
    stamp = Stamp(f"Issued, revision {revision}", job.actor_name, _now(job), reason=reason if earlier else "")
    values = {
        "kind": draft.kind,
        "start": draft.start,
        "end": draft.end,
        "revision": revision,
        "title": report.title,
        "status": report.conclusion.status.value,
        "conclusion": "\n".join(draft.conclusion),
        "journal_position": report.facts.sequence,
        "journal_hash": report.facts.journal_hash,
        "rulebook": edition(),
        "digest": digest_of(report),
    }
    summary = f"Issued revision {revision}: {report.title}, {draft.start} to {draft.end}"
    with tempfile.TemporaryDirectory(prefix="vocledger-") as folder:
        pdf, workbook, _ = _write_both(Path(folder), f"revision-{revision}", report, stamp, progress)
        with pdf.open("rb") as one, workbook.open("rb") as other:
            edit = Edit(ISSUED, values | {"pdf": File(one, pdf.name), "workbook": File(other, workbook.name)})
            (row,) = write(
                facility=facility, actor=job.actor, edits=[edit], reason=reason, key=issuing_key(draft), summary=summary
            )
    return facility.url("issued-report", row.pk)


def clear_old_outputs() -> None:
    """With the folders that a job left behind when its process died."""
    Output.everywhere.filter(made_at__lt=timezone.now() - dt.timedelta(days=KEPT_DAYS)).delete()
    kept = set(Output.everywhere.values_list("folder_name", flat=True))
    for folder in Output.root().glob("*"):
        if folder.name not in kept and timezone.now().timestamp() - folder.stat().st_mtime > 24 * 3600:
            shutil.rmtree(folder, ignore_errors=True)


def _facts(job: Job, progress: Progress) -> Facts:
    progress(0, "Bringing the results up to date")
    return current_facts(job.facility, *(dt.date.fromisoformat(job.arguments[name]) for name in ("start", "end")))


def _now(job: Job) -> dt.datetime:
    return timezone.now().astimezone(job.facility.zone)


def _plant_name(job: Job) -> str:
    return slugify(job.facility.name)[:60] or "facility"


def _write_both(folder: Path, ending: str, report: Report, stamp: Stamp, progress: Progress) -> _Files:
    pdf, workbook = (folder / f"{report.file_name}-{ending}.{suffix}" for suffix in ("pdf", "xlsx"))
    differing = write_workbook(workbook, report, stamp, lambda share, message: progress(0.1 + 0.7 * share, message))
    progress(0.85, "Setting the PDF")
    write_pdf(pdf, report, stamp, sha256_of(workbook))
    return _Files(pdf, workbook, differing)


@contextmanager
def _new_folder() -> Iterator[Path]:
    folder = Output.root() / uuid.uuid4().hex
    folder.mkdir(parents=True)
    try:
        yield folder
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise


def _keep(job: Job, folder: Path, position: int, **described: Any) -> str:
    made = {"folder_name": folder.name, "made_at": timezone.now(), "journal_position": position}
    defaults = {**job.arguments, **made, **described}
    output, _ = Output.everywhere.update_or_create(facility=job.facility, job=job, defaults=defaults)
    return job.facility.url("output", output.pk)
