"""Renaming a line, material or device, and merging two. Each is one journal event, and no sealed row changes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from django.db import transaction
from django.db.models import Q, QuerySet

from ledger.actors import Actor
from ledger.errors import Conflict, Invalid
from ledger.journal import Draft, Entry, lock_facility
from ledger.models import Record, Rename
from ledger.new_names import NewNames
from ledger.tables import RENAMES, TABLES, Table, Values, table_of
from ledger.validation import Context, clean, clean_reason, identity_of
from rulebook.words import name_key

if TYPE_CHECKING:
    from facilities.models import Facility


@transaction.atomic
def rename(*, facility: Facility, actor: Actor, kind: str, name: str, new_name: str, reason: str) -> None:
    lock_facility(facility)
    context = Context(facility)
    values = clean(RENAMES, {"kind": kind, "old_name": _on_record(context, kind, name), "new_name": new_name}, context)
    old, new = values["old_name"], values["new_name"]
    taken = context.names(kind).get(name_key(new), old)
    if new == old:
        raise Invalid({"new_name": "That is its name already."})
    if ";" in new:
        raise Invalid({"new_name": "A name cannot hold “;”, which separates the names in a permit limit."})
    if taken != old:
        how = "There is already a" if name_key(taken) == name_key(new) else f"“{new}” is a former name of the"
        raise Invalid({"new_name": f"{how} {kind} “{taken}”."})
    draft = _draft(facility, actor, kind, f"Renamed the {kind} “{old}” to “{new}”", reason)
    draft.write(RENAMES, [Entry(values)])
    draft.seal()


@transaction.atomic
def merge(
    *, facility: Facility, actor: Actor, kind: str, name: str, into: str, dropped: Sequence[Record], reason: str
) -> None:
    """`dropped` are the rows that described `name`, which are voided. All its other rows become those of `into`."""
    lock_facility(facility)
    context = Context(facility)
    old, new = _on_record(context, kind, name), _on_record(context, kind, into)
    if old == new:
        raise Invalid(f"Choose another {kind} to merge it into.")
    voided = [*dropped, *_doubles(facility, kind, old, new, dropped)]
    draft = _draft(facility, actor, kind, f"Merged the {kind} “{old}” into “{new}”", reason)
    draft.write(RENAMES, [Entry({"kind": kind, "old_name": old, "new_name": new, "merged": True})])
    for row in voided:
        draft.write(table := table_of(row), [Entry(table.values_of(row), replaces=row, voided=True)])
    draft.dropped_names.discard((kind, old))  # its rows are left with the new name, and not with none
    draft.seal()


@transaction.atomic
def undo_merge(*, facility: Facility, actor: Actor, merged: Rename, reason: str) -> None:
    """Puts back what the merge voided. What was entered since stays with the name that it was stored under."""
    lock_facility(facility)
    if not Rename.current(facility).filter(pk=merged.pk, merged=True).exists():
        raise Conflict("This merge has been undone already.")
    if Rename.current(facility).filter(pk__gt=merged.pk, kind=merged.kind, new_name__iexact=merged.old_name).exists():
        raise Invalid(
            f"The name “{merged.old_name}” has since been given to what it was merged into. Rename that first."
        )
    summary = f"Undid the merge of the {merged.kind} “{merged.old_name}” into “{merged.new_name}”"
    draft = _draft(facility, actor, merged.kind, summary, reason)
    draft.write(RENAMES, [Entry(RENAMES.values_of(merged), replaces=merged, voided=True)])
    for table in (TABLES[name] for name in merged.event.contents if name != RENAMES.name):
        as_sealed = table.model.everywhere.filter(event=merged.event).select_related("replaces").order_by("id")
        draft.write(table, [Entry(table.values_of(row), row.replaces.origin) for row in as_sealed if row.replaces])
    draft.seal()


def rows_naming(facility: Facility, kind: str, name: str) -> Iterator[tuple[Table, QuerySet[Any]]]:
    """Each table that can hold such a name, with its current rows that hold this one."""
    for table in TABLES.values():
        rows, holds = table.model.current(facility), Q()
        for field, column in _name_columns(table, kind).items():
            if column.many:
                holds |= Q(pk__in=[pk for pk, cell in rows.values_list("pk", field) if name in cell.split("; ")])
            else:
                holds |= Q(**{field: name})
        if holds:
            yield table, rows.filter(holds)


def _name_columns(table: Table, kind: str) -> dict[str, Any]:
    return {field: column for field, column in table.fields.items() if kind in (column.refers_to, column.defines)}


def _on_record(context: Context, kind: str, name: str) -> str:
    if not (found := context.names(kind).get(name_key(name))):
        raise Invalid(f"There is no such {kind} as “{name[:80]}”.")
    return found


def _draft(facility: Facility, actor: Actor, kind: str, summary: str, reason: str) -> Draft:
    """Its event lists every table that can hold such a name, so that whatever is derived from one is made again."""
    draft = Draft(facility=facility, actor=actor, summary=summary, reason=clean_reason(reason, required=True))
    draft.counts.update({table: 0 for table in TABLES.values() if _name_columns(table, kind)})
    return draft


def _doubles(facility: Facility, kind: str, old: str, new: str, dropped: Sequence[Record]) -> Iterator[Record]:
    """The rows of `old` that would repeat one of `new`. Two that differ, or may be meant to add up, are refused."""
    names = NewNames([(kind, old, new)])

    def merged(table: Table, row: Record) -> Values:
        values = table.values_of(row)
        return values | {
            field: names.in_list(values[field], kind) for field in _name_columns(table, kind) & values.keys()
        }

    for table, rows in rows_naming(facility, kind, old):
        if table.identity is None or not (moving := [row for row in rows if row not in dropped]):
            continue
        staying = map(table.values_of, table.model.current(facility).exclude(pk__in=rows.values("pk")))
        taken = {identity_of(table, values): values for values in staying}
        for row in moving:
            values = merged(table, row)
            if (twin := taken.setdefault(identity_of(table, values), values)) is values:
                continue
            if twin != values or values.keys() & {"amount", "parts", "area_sq_ft"}:
                raise Invalid(
                    f"“{old}” and “{new}” each have a row under “{table.title}” for the same thing (no. {row.pk} is "
                    "one). Correct one of the two so that it stands for both, void the other, and then merge."
                )
            yield row
