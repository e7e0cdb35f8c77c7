"""The steps of an import in the browser. Each long one is a job, and ends back at the import's page."""

import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import PureWindowsPath
from typing import Any

from django.core.files.uploadedfile import UploadedFile

from facilities.models import Facility
from imports import services
from imports.loading import Answers, Loading, Source
from imports.report import refusal, report_of
from imports.sources import opened
from imports.verdicts import changed_verdicts
from ledger.actors import Actor
from ledger.errors import Invalid
from ledger.jobs import Progress, job, start_job
from ledger.models import Import, Job
from ledger.tables import TABLES
from readers.problems import UnreadableFile

_UPLOAD = "upload"


def stage(*, facility: Facility, actor: Actor, files: "Sequence[UploadedFile[bytes]]", table: str = "") -> Job:
    """Several files are taken as the folder of a record set."""
    names = ["".join(filter(str.isprintable, PureWindowsPath(file.name or "file").name)) for file in files]
    name = names[0] if len(names) == 1 else f"{names[0]} and {len(names) - 1} more"
    staged = Import(facility=facility, name=name, table=table, actor_name=actor.name)
    staged.folder.mkdir(parents=True)
    with (staged.folder / _UPLOAD).open("wb") as out:
        if len(files) == 1:
            out.writelines(files[0].chunks())
        else:
            with zipfile.ZipFile(out, "w") as archive:
                for member, file in zip(names, files, strict=True):
                    with archive.open(member, "w") as packed:
                        packed.writelines(file.chunks())
    staged.save()
    return answer(staged=staged, actor=actor, answers={})


def answer(*, staged: Import, actor: Actor, answers: Answers) -> Job:
    """Reads the files again with these answers. Until that is done, the last preview cannot be committed."""
    staged.answers, staged.report["changes"] = answers, 0
    staged.save(update_fields=["answers", "report"])
    return _start(staged, actor, "import-preview", f"Reading {staged.name}")


def start_commit(*, staged: Import, actor: Actor, reason: str) -> Job:
    return _start(staged, actor, "import-commit", f"Importing {staged.name}", reason=reason)


def start_void(*, staged: Import, actor: Actor, reason: str) -> Job:
    return _start(staged, actor, "import-void", f"Voiding the import of {staged.name}", reason=reason)


def _start(staged: Import, actor: Actor, kind: str, title: str, **arguments: Any) -> Job:
    arguments["import"] = staged.pk
    started = start_job(facility=staged.facility, actor=actor, kind=kind, title=title, arguments=arguments)
    Import.everywhere.filter(pk=staged.pk).update(job=started)
    return started


@contextmanager
def _source(staged: Import) -> Iterator[Source]:
    with opened(staged.folder / _UPLOAD, name=staged.name, table=TABLES.get(staged.table)) as source:
        yield source


def _step(work: Job, before: str, run: Callable[[Import], None]) -> str:
    """A step that is refused says why on the import's page. One that was done before a crash is not done again."""
    staged = Import.of(work.facility).filter(pk=work.arguments["import"]).first()
    if not staged:
        return work.facility.url("imports")
    services.settle(staged)
    if staged.state == before:
        staged.report.pop("refused", None)
        try:
            run(staged)
        except UnreadableFile as error:
            staged.report = refusal(error.problem)
        except Invalid as error:
            services.settle(staged)
            if staged.state != before:
                return work.facility.url("import", staged.pk)
            staged.report["refused"] = str(error)
        staged.revision += 1
        staged.save(update_fields=["report", "revision"])
    return work.facility.url("import", staged.pk)


@job("import-preview")
def _preview(work: Job, progress: Progress) -> str:
    def run(staged: Import) -> None:
        with _source(staged) as source, services.drafted(staged, work.actor) as draft:
            loading = Loading(staged.facility, source, staged.answers)
            loading.run(draft, lambda share, text: progress(share / 2, text))
            report = report_of(loading, earlier=staged.report)
            if loading.changes and not loading.problem_count:
                report["verdicts"] = changed_verdicts(draft, lambda share, text: progress(0.5 + share / 2, text))
            staged.report = report

    return _step(work, Import.State.STAGED, run)


@job("import-commit")
def _commit(work: Job, progress: Progress) -> str:
    def run(staged: Import) -> None:
        with _source(staged) as source:
            reason = work.arguments["reason"]
            services.commit(staged=staged, source=source, actor=work.actor, reason=reason, progress=progress)

    return _step(work, Import.State.STAGED, run)


@job("import-void")
def _void(work: Job, progress: Progress) -> str:
    def run(staged: Import) -> None:
        services.void(staged=staged, actor=work.actor, reason=work.arguments["reason"], progress=progress)

    return _step(work, Import.State.IMPORTED, run)
