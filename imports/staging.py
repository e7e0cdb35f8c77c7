"""The steps of an import in the browser. Each long one is a job."""

import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import PureWindowsPath
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from facilities.models import Facility
from imports import services
from imports.loading import Loading, Source
from imports.next_steps import next_page
from imports.report import refusal, report_of
from imports.sources import opened
from imports.verdicts import changed_verdicts
from ledger.actors import Actor
from ledger.errors import Conflict, Invalid
from ledger.jobs import Progress, start_job
from ledger.locks import exclusive
from ledger.models import Import, Job
from ledger.quick import setup_version
from ledger.tables import TABLES
from readers.problems import UnreadableFile

PREVIEW = "import-preview"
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
    return answer(staged=staged, actor=actor, changes={})


def answer(*, staged: Import, actor: Actor, changes: Mapping[tuple[str, str], str]) -> Job:
    """Reads the files again with these answers, by table and key, beside the earlier ones. A blank takes one back."""
    with transaction.atomic():
        stored = Import.everywhere.filter(pk=staged.pk, state=Import.State.STAGED)
        for answers in stored.select_for_update().values_list("answers", flat=True):
            for (table, key), text in changes.items():
                answers[table] = {k: v for k, v in (answers.get(table, {}) | {key: text}).items() if v}
            stored.update(answers=answers)
    return _start(staged, actor, PREVIEW, f"Reading {staged.name}")


def is_stale(staged: Import) -> bool:
    """Whether an answer has been given, or the facility's set-up has changed, since the report was made."""
    return bool(staged.report.get("read_with") != _terms(staged))


def _terms(staged: Import) -> list[Any]:
    return [staged.answers, repr(setup_version(staged.facility))]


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
    table = TABLES.get(staged.table)
    with opened(staged.folder / _UPLOAD, name=staged.name, table=table, creates=("line", "material")) as source:
        yield source


def _step(work: Job, before: str, run: Callable[[Import], None]) -> str:
    """One at a time, so that the last reading has the last answers. One done before a crash is not done again."""
    with exclusive(f"import-step-{work.facility_id}", wait=True):
        staged = Import.of(work.facility).filter(pk=work.arguments["import"]).first()
        if not staged:
            return work.facility.url("imports")
        services.settle(staged)
        if staged.state == before:
            _attempt(staged, run)
    is_new = before == Import.State.STAGED and staged.state == Import.State.IMPORTED
    return next_page(staged) if is_new else work.facility.url("import", staged.pk)


def _attempt(staged: Import, run: Callable[[Import], None]) -> None:
    """A step that is refused says why on the import's page."""
    before = staged.state
    staged.report.pop("refused", None)
    try:
        run(staged)
    except UnreadableFile as error:
        staged.report = refusal(error.problem) | {"read_with": _terms(staged)}
    except Invalid as error:
        services.settle(staged)
        if staged.state != before:
            return
        staged.report["refused"] = str(error)
    staged.revision += 1
    staged.save(update_fields=["report", "revision"])


def preview_job(work: Job, progress: Progress) -> str:
    def run(staged: Import) -> None:
        terms = _terms(staged)
        with _source(staged) as source, services.drafted(staged, work.actor) as draft:
            loading = Loading(staged.facility, source, staged.answers)
            loading.run(draft, lambda share, text: progress(share / 2, text))
            report = report_of(loading, earlier=staged.report)
            if loading.changes and not loading.problem_count:
                report["verdicts"] = changed_verdicts(draft, lambda share, text: progress(0.5 + share / 2, text))
            staged.report = report | {"read_with": terms}

    return _step(work, Import.State.STAGED, run)


def commit_job(work: Job, progress: Progress) -> str:
    def run(staged: Import) -> None:
        if is_stale(staged):
            raise Conflict("An answer or the set-up has changed since the preview. Nothing was stored: check again.")
        with _source(staged) as source:
            reason = work.arguments["reason"]
            services.commit(staged=staged, source=source, actor=work.actor, reason=reason, progress=progress)

    return _step(work, Import.State.STAGED, run)


def void_job(work: Job, progress: Progress) -> str:
    def run(staged: Import) -> None:
        services.void(staged=staged, actor=work.actor, reason=work.arguments["reason"], progress=progress)

    return _step(work, Import.State.IMPORTED, run)
