"""Writing to a facility's journal.

Rows are written under a draft event and count only once it is sealed. A small change does both in one transaction. A
large one writes in many short transactions, so that it never holds the database for long and is still all or nothing.
"""

from __future__ import annotations

import datetime as dt
import hashlib
import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from ledger.actors import Actor
from ledger.bulk import insert_rows
from ledger.errors import Conflict, Invalid
from ledger.fields import ATTACHMENT
from ledger.models import Event, Record
from ledger.models.renames import NAME_KINDS
from ledger.new_names import forget_new_names
from ledger.quick import first_row
from ledger.reach import Reach, merged
from ledger.seals import event_hash, row_seal, spelled
from ledger.tables import TABLES, Table, Values

if TYPE_CHECKING:
    from facilities.models import Facility

_ROWS_PER_TRANSACTION = 5000
_HEAD = """
    SELECT sequence, hash FROM ledger_event WHERE facility_id = %s AND sequence IS NOT NULL
    ORDER BY sequence DESC LIMIT 1
"""
_DRAFT_LIFE = dt.timedelta(days=1)

# The apps above this one add to these when they start.
GUARDS: list[Callable[[Draft], None]] = []  # run before a draft is sealed, and may raise Invalid
LISTENERS: list[Callable[[Event], None]] = []  # told of each sealed event


class Entry(NamedTuple):
    """Cleaned values to write. A void repeats the values of the row that it replaces."""

    values: Values
    origin: str = ""
    replaces: Record | None = None
    voided: bool = False


def head(facility: Facility) -> Event | None:
    return Event.of(facility).filter(sequence__isnull=False).order_by("-sequence").first()


def has_key(facility: Facility, key: str) -> bool:
    """Whether a request with this key has been stored."""
    return bool(key and first_row("SELECT 1 FROM ledger_event WHERE facility_id = %s AND key = %s", facility.pk, key))


def lock_facility(facility: Facility) -> None:
    """Makes the facility's other writers wait until this transaction ends. In SQLite they all do already."""
    if connection.vendor != "sqlite":
        first_row(f"SELECT 1 FROM {facility._meta.db_table} WHERE id = %s FOR NO KEY UPDATE", facility.pk)
    forget_new_names(facility)


class Draft:
    def __init__(self, *, facility: Facility, actor: Actor, summary: str, reason: str = "") -> None:
        self.facility = facility
        self.actor = actor
        self.reason_given = bool(reason)  # by the actor; the event may be given one by the product later
        self.event = Event.everywhere.create(
            facility=facility,
            at=timezone.now(),
            user_id=actor.user_id,
            actor=actor.name,
            summary=summary,
            reason=reason,
        )
        self.reaches: set[Reach] = set()
        self.counts: dict[Table, int] = defaultdict(int)
        self._digests: dict[Table, hashlib._Hash] = defaultdict(hashlib.sha256)
        self.dropped_names: set[tuple[str, str]] = set()

    def write(self, table: Table, entries: Iterable[Entry]) -> None:
        if not table.lets_write(self.actor):
            raise PermissionDenied(f"Your role cannot change {table.title.lower()}.")
        remaining = iter(entries)
        while batch := list(itertools.islice(remaining, _ROWS_PER_TRANSACTION)):
            columns = [*table.fields, "facility_id", "event_id", "position", "replaces_id", "voided", "origin", "seal"]
            rows = self._rows(table, batch)
            try:
                with transaction.atomic():
                    insert_rows(table.model, columns, rows)
            except IntegrityError as error:
                if any(entry.replaces for entry in batch):
                    raise Conflict(f"Someone else has just corrected or voided this {table.singular}.") from error
                raise

    def _rows(self, table: Table, batch: list[Entry]) -> list[tuple[object, ...]]:
        """This runs for each row of an import, so what can be looked up once is."""
        blanks = {field: None if table.model._meta.get_field(field).null else "" for field in table.fields}
        facility_id, event_id, zone, reach = self.facility.pk, self.event.pk, self.facility.zone, table.reach
        spellings: dict[int, str] = {}  # by id: rows share their dates and amounts, and 2.8 equals 2.80
        rows, seals = [], []
        for position, entry in enumerate(batch, self.counts[table]):
            values, origin, replaces, voided = entry
            texts = {}
            for field, value in values.items():
                if type(value) is not str:
                    value = spellings.get(id(value)) or spellings.setdefault(id(value), spelled(value))
                if value:
                    texts[field] = value
            if table.author_field and not replaces:
                texts.setdefault(table.author_field, self.actor.name)
            replaced_id = replaces.pk if replaces else None
            seals.append(seal := row_seal(event_id, position, texts, replaced_id, voided, origin))
            if replaces:
                self._note_replacement(table, table.values_of(replaces), entry)
            elif reach:
                self.reaches.add(reach(values, zone))
            rows.append(
                (*(blanks | texts).values(), facility_id, event_id, position, replaced_id, voided, origin, seal)
            )
        self.counts[table] += len(batch)
        self._digests[table].update("".join(seals).encode())
        return rows

    def _note_replacement(self, table: Table, old: Values, entry: Entry) -> None:
        harmless = table.reach_fields and all(old.get(f) == entry.values.get(f) for f in table.reach_fields)
        if table.reach and (entry.voided or not harmless):
            self.reaches |= {table.reach(values, self.facility.zone) for values in (old, entry.values)}
        lost = (field for field, name in old.items() if entry.voided or entry.values.get(field) != name)
        self.dropped_names |= {(kind, old[field]) for field in lost if (kind := table.fields[field].defines)}

    def seal(self) -> Event:
        """Adds the event to the journal. If this raises, the draft is still there to discard."""
        event = self.event
        with transaction.atomic():
            lock_facility(self.facility)
            self._refuse_orphans()
            for guard in GUARDS:
                guard(self)
            for table in list(self.counts):
                if table.before_seal:
                    table.before_seal(self)
            last, event.previous_hash = first_row(_HEAD, self.facility.pk) or (0, "")
            event.sequence = last + 1
            event.at = timezone.now()
            event.reaches = [reach.dump() for reach in merged(self.reaches)]
            event.contents = {t.name: [count, self._digests[t].hexdigest()] for t, count in self.counts.items()}
            event.affects_results = bool(self.reaches)
            event.changes_setup = any(table.reach and not table.daily for table in self.counts)
            event.hash = event_hash(event)
            event.save(force_update=True)
            forget_new_names(self.facility)
            for table in self.counts:
                if table.on_seal:
                    table.on_seal(self.facility)
        for listener in LISTENERS:
            listener(event)
        return event

    def _refuse_orphans(self) -> None:
        """The last row that brings a name into being stays while other rows use the name."""
        for kind, name in sorted(self.dropped_names):
            if kind == ATTACHMENT or self._naming(name, lambda column, kind=kind: column.defines == kind):
                continue
            if user := self._naming(name, lambda column, kind=kind: column.refers_to == kind):
                raise Invalid(
                    f"The {kind} “{name}” cannot be renamed or removed in this way while other records name it, as "
                    f"some under “{user.title}” do. If it is no longer used, retire it."
                    + (" To change its name, use Rename on its page." if kind in NAME_KINDS else "")
                )

    def _naming(self, name: str, wanted: Callable[..., bool]) -> Table | None:
        for table in TABLES.values():
            for field, column in table.fields.items():
                if not wanted(column):
                    continue
                rows = table.model.current(self.facility, including=self.event)
                if column.many:
                    if any(name in names.split("; ") for names in rows.values_list(field, flat=True)):
                        return table
                elif rows.filter(**{field: name}).exists():
                    return table
        return None

    def discard(self) -> None:
        discard_draft(self.event.pk)


def discard_draft(event_id: int) -> None:
    """Removes a draft and its rows. A sealed event is left alone."""
    draft = Event.everywhere.filter(pk=event_id, sequence=None)
    if not draft.exists():
        return
    for table in TABLES.values():
        rows = table.model.everywhere.filter(event_id=event_id)
        # Django's delete() would load each row to look for others that point to it, and none can.
        while rows.filter(pk__in=rows.values("pk")[:_ROWS_PER_TRANSACTION])._raw_delete(rows.db):
            pass
    draft.delete()


def discard_abandoned_drafts() -> None:
    for event_id in Event.everywhere.filter(sequence=None, at__lt=timezone.now() - _DRAFT_LIFE).values_list(
        "pk", flat=True
    ):
        discard_draft(event_id)
