"""Adding, correcting and voiding records: each call is validated, and is one transaction and one journal event."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from django.core.files import File
from django.db import transaction

from ledger import files
from ledger.actors import Actor
from ledger.errors import Conflict, Invalid
from ledger.fields import ATTACHMENT
from ledger.journal import Draft, Entry, has_key, lock_facility
from ledger.models import Attachment, Event, Record
from ledger.seals import spelled
from ledger.tables import ATTACHMENTS, Table, Values, table_of
from ledger.validation import Context, clean, clean_reason

if TYPE_CHECKING:
    from facilities.models import Facility


class Edit(NamedTuple):
    """A new row, a correction (`values` and `replaces`) or a void (`replaces` alone).

    The value of an attachment column may be a Django File, which is then stored with the row.
    """

    table: Table
    values: Mapping[str, Any] | None = None
    replaces: Record | None = None


def write(
    *, facility: Facility, actor: Actor, edits: Sequence[Edit], reason: str = "", key: str = "", summary: str = ""
) -> list[Record]:
    """Stores all the edits or none, and returns their rows. A call that repeats a `key` returns the first call's."""
    reason = clean_reason(reason, required=any(edit.replaces for edit in edits))
    edits, uploads = _take_uploads(edits)
    fingerprint = _fingerprint(edits) if key else ""
    with transaction.atomic():
        lock_facility(facility)
        if has_key(facility, key):
            earlier = Event.of(facility).get(key=key)
            if earlier.fingerprint != fingerprint:
                raise Conflict("This was already saved once with other values. Save again to store it as well.")
            return _rows(earlier, edits)
        context = Context(facility)
        attached = _new_attachments(uploads, context)
        entries = _validated(edits, context)
        draft = Draft(facility=facility, actor=actor, summary=summary or _summary(edits, entries), reason=reason)
        draft.event.key, draft.event.fingerprint = key, fingerprint
        draft.write(ATTACHMENTS, attached)
        for table in dict.fromkeys(edit.table for edit in edits):
            draft.write(table, [entry for edit, entry in zip(edits, entries, strict=True) if edit.table is table])
        for file, described in uploads:
            files.keep(file, described["sha256"])
        return _rows(draft.seal(), edits)


def add(
    *, facility: Facility, actor: Actor, table: Table, values: Mapping[str, Any], reason: str = "", key: str = ""
) -> Record:
    return write(facility=facility, actor=actor, edits=[Edit(table, values)], reason=reason, key=key)[0]


def correct(
    *, facility: Facility, actor: Actor, record: Record, changes: Mapping[str, Any], reason: str, key: str = ""
) -> Record:
    """Replaces a row by one with these fields changed. None or "" blanks a field."""
    table = table_of(record)
    edit = Edit(table, {**table.values_of(record), **changes}, record)
    return write(facility=facility, actor=actor, edits=[edit], reason=reason, key=key)[0]


def void(*, facility: Facility, actor: Actor, record: Record, reason: str, key: str = "") -> Record:
    edit = Edit(table_of(record), replaces=record)
    return write(facility=facility, actor=actor, edits=[edit], reason=reason, key=key)[0]


def attach(*, facility: Facility, actor: Actor, file: File[Any]) -> Attachment:
    """Stores a file that no row holds yet, such as an imported workbook."""
    described = files.describe(file)
    stored = Attachment.current(facility).filter(sha256=described["sha256"])
    files.keep(file, described["sha256"])
    if not stored.exists():
        add(facility=facility, actor=actor, table=ATTACHMENTS, values=described)
    return stored.earliest("id")


def note(*, facility: Facility, actor: Actor, summary: str, reason: str = "") -> Event:
    """Journals something that writes no record, such as a change of someone's role."""
    with transaction.atomic():
        return Draft(facility=facility, actor=actor, summary=summary, reason=clean_reason(reason)).seal()


def _take_uploads(edits: Sequence[Edit]) -> tuple[list[Edit], list[tuple[File[Any], Values]]]:
    """The edits with each file's SHA-256 in its place, and the files."""
    taken, uploads = [], []
    for index, edit in enumerate(edits):
        hashes = {}
        for field, value in (edit.values or {}).items():
            if isinstance(value, File):
                if value.size > files.MOST_BYTES:
                    raise Invalid({field: f"A file can be {files.MOST_BYTES >> 20} MB at most."}, index=index)
                uploads.append((value, files.describe(value)))
                hashes[field] = uploads[-1][1]["sha256"]
        taken.append(edit._replace(values={**(edit.values or {}), **hashes}) if hashes else edit)
    return taken, uploads


def _new_attachments(uploads: list[tuple[File[Any], Values]], context: Context) -> list[Entry]:
    entries = []
    for _, described in uploads:
        if described["sha256"] not in context.names(ATTACHMENT):
            context.learn_names(ATTACHMENTS, described)
            entries.append(Entry(clean(ATTACHMENTS, described, context)))
    return entries


def _validated(edits: Sequence[Edit], context: Context) -> list[Entry]:
    for index, (table, values, replaces) in enumerate(edits):
        if replaces:
            if not table.model.current(context.facility).filter(pk=replaces.pk).exists():
                raise Conflict(f"Someone has already corrected or voided this {table.singular}.", index=index)
            context.forget(table, replaces)
        context.learn_names(table, values or {})
    entries = []
    for index, (table, values, replaces) in enumerate(edits):
        if values is None and replaces:
            entries.append(Entry(table.values_of(replaces), replaces=replaces, voided=True))
            continue
        try:
            cleaned = clean(table, values or {}, context)
            context.accept(table, cleaned)
        except Invalid as error:
            error.index = index
            raise
        entries.append(Entry(cleaned, replaces=replaces))
    return entries


def _fingerprint(edits: Sequence[Edit]) -> str:
    facts = [
        (table.name, replaces and replaces.pk, values and sorted((f, spelled(v)) for f, v in values.items()))
        for table, values, replaces in edits
    ]
    return hashlib.sha256(repr(facts).encode()).hexdigest()


def _summary(edits: Sequence[Edit], entries: Sequence[Entry]) -> str:
    table, entry = edits[0].table, entries[0]
    verb = "Voided" if entry.voided else "Corrected" if entry.replaces else "Added"
    telling = [name for name, column in table.fields.items() if column.required or name in (table.identity or ())]
    words = ", ".join([spelled(entry.values[name])[:80] for name in telling if name in entry.values][:6])
    more = f" (and {len(edits) - 1} more)" if len(edits) > 1 else ""
    return f"{verb} {table.singular}: {words}{more}"


def _rows(event: Event, edits: Sequence[Edit]) -> list[Record]:
    written = {
        table: iter(table.model.everywhere.filter(event=event).order_by("position"))
        for table in {edit.table for edit in edits}
    }
    rows = [next(written[edit.table]) for edit in edits]
    for row in rows:
        row.event = event
    return rows
