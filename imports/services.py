"""Committing an import, and voiding one. Each is one journal event, and safe to run again after a crash."""

from __future__ import annotations

import itertools
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from imports.loading import Loading, Source
from imports.report import report_of
from ledger import journal
from ledger.actors import Actor
from ledger.errors import Conflict
from ledger.jobs import Progress
from ledger.journal import Draft, Entry
from ledger.locks import exclusive
from ledger.models import Event, Import, Record
from ledger.tables import ATTACHMENTS, TABLES, Table
from ledger.validation import clean_reason

if TYPE_CHECKING:
    from facilities.models import Facility

_BATCH = 2000


class _ImportDraft(Draft):
    """Its rows were validated against the set-up as it stood when it was opened."""

    def __init__(self, *, facility: Facility, actor: Actor, summary: str, reason: str = "") -> None:
        latest = journal.head(facility)
        self.since = latest.sequence if latest else 0
        super().__init__(facility=facility, actor=actor, summary=summary, reason=reason)


def refuse_if_overtaken(draft: Draft) -> None:
    if isinstance(draft, _ImportDraft):
        meanwhile = Event.of(draft.facility).filter(sequence__gt=draft.since)
        written = {name for contents in meanwhile.values_list("contents", flat=True) for name in contents}
        if any(table.name in written and table.identity is not None for table in draft.counts):
            raise Conflict("Someone changed the same table while this was being read. Nothing was stored: try again.")


@contextmanager
def drafted(staged: Import, actor: Actor, *, reason: str = "", voiding: bool = False) -> Iterator[Draft]:
    """A draft that is discarded unless it was sealed. A facility has one at a time, so none misses another's rows."""
    number = "void_event_number" if voiding else "event_number"
    summary = f"{'Voided the import of' if voiding else 'Imported'} {staged.name}"
    with exclusive(f"import-{staged.facility_id}", wait=True):
        settle(staged)
        if staged.state != (Import.State.IMPORTED if voiding else Import.State.STAGED):
            raise Conflict(f"This import is {staged.get_state_display().lower()} already.")
        if crashed := getattr(staged, number):
            journal.discard_draft(crashed)
        draft = _ImportDraft(facility=staged.facility, actor=actor, summary=summary, reason=reason)
        stored = Import.everywhere.filter(pk=staged.pk)
        stored.update(**{number: draft.event.pk})
        try:
            yield draft
        finally:
            if Event.everywhere.filter(pk=draft.event.pk, sequence=None).exists():
                stored.update(**{number: None})
                draft.discard()
            settle(staged)


def settle(staged: Import) -> None:
    """Takes the import's state from the journal, which is where a crash leaves the truth."""
    staged.refresh_from_db(fields=["state", "event_number", "void_event_number"])
    sealed = Event.of(staged.facility).filter(sequence__isnull=False)
    for state, number in (
        (Import.State.VOIDED, staged.void_event_number),
        (Import.State.IMPORTED, staged.event_number),
    ):
        if number and sealed.filter(pk=number).exists():
            if staged.state != state:
                staged.state = state
                staged.save(update_fields=["state"])
                shutil.rmtree(staged.folder, ignore_errors=True)
            return


def discard(*, staged: Import) -> None:
    """Forgets files that were never imported, with any draft that a crash left of them."""
    with exclusive(f"import-{staged.facility_id}") as had:
        settle(staged)
        if staged.state != Import.State.STAGED or (staged.event_number and not had):
            raise Conflict("This is being read or imported just now, so it cannot be discarded.")
        if staged.event_number:
            journal.discard_draft(staged.event_number)
        shutil.rmtree(staged.folder, ignore_errors=True)
        staged.delete()


def commit(*, staged: Import, source: Source, actor: Actor, reason: str = "", progress: Progress | None = None) -> None:
    """Stores every row, or none if the report that it leaves has problems. It must come out as any preview did."""
    previewed = [table["counts"] for table in staged.report.get("tables", ())]
    with drafted(staged, actor, reason=clean_reason(reason)) as draft:
        loading = Loading(staged.facility, source, staged.answers)
        loading.run(draft, progress)
        report = report_of(loading, earlier=staged.report)
        if previewed and previewed != [table["counts"] for table in report["tables"]]:
            raise Conflict("The records have changed since the preview. Nothing was stored: check the import again.")
        staged.report = staged.report | report
        staged.save(update_fields=["report"])
        if loading.changes and not loading.problem_count:
            if any(load.counts["corrected"] or load.counts["voided"] for load in loading.read):
                draft.event.reason = draft.event.reason or f"As given in {staged.name}"
            draft.event.summary += f": {loading.changes:,} {'row' if loading.changes == 1 else 'rows'}"
            loading.keep_files()
            draft.seal()


def void(*, staged: Import, actor: Actor, reason: str, progress: Progress | None = None) -> None:
    """Voids what the import added, with any corrections since, and puts back what it replaced. The files stay."""
    with drafted(staged, actor, reason=clean_reason(reason, required=True), voiding=True) as draft:
        event = Event.of(staged.facility).get(pk=staged.event_number or 0)
        total, done = sum(count for count, _ in event.contents.values()), itertools.count(1)
        for table in (TABLES[name] for name in event.contents if name != ATTACHMENTS.name):
            rows = _undoing(table, event)
            while entries := list(itertools.islice(rows, _BATCH)):
                draft.write(table, entries)
                if progress:
                    progress(next(done) * _BATCH / total, table.title)
        draft.seal()


def _undoing(table: Table, event: Event) -> Iterator[Entry]:
    stored = table.model.of(event.facility)
    successors: dict[int | None, Record] = {row.replaces_id: row for row in stored.filter(replaces__event=event)}
    last = 0
    while rows := list(stored.filter(event=event, pk__gt=last).order_by("pk")[:_BATCH]):
        last = rows[-1].pk
        for row in rows:
            latest = successors[row.pk].history()[-1] if row.pk in successors else row
            if row.voided:
                yield Entry(table.values_of(row), row.replaces.origin if row.replaces else "")
            elif latest.voided:
                continue
            elif row.replaces:
                yield Entry(table.values_of(row.replaces), row.replaces.origin, latest)
            else:
                yield Entry(table.values_of(latest), replaces=latest, voided=True)
