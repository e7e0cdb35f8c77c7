"""After an upgrade, which stored results came out differently and why. A manager is shown that once."""

import datetime as dt
import itertools
from collections.abc import Iterator, Sequence
from decimal import Decimal

from django.db import transaction
from django.utils import timezone

from compliance.engine.storage import decode_working
from compliance.models import ChangedResult, StoredResult, Upgrade
from compliance.wording import Judged, against_limit
from facilities.models import Facility
from ledger.bulk import insert_rows
from ledger.seals import spelled
from ledger.templatetags.ledger import figure
from rulebook.engine.results import NO_WORKING, Status
from rulebook.words import in_a_list

_SAME = ("key", "check_name", "rule", "line", "group", "topic", "start", "end", "unit")
_BEFORE = ("status", "final", "value", "limit", "note", "working")
_COLUMNS = ("facility_id", "upgrade_id", *_SAME, *(f"{name}_before" for name in _BEFORE), "status", "final", "why")
_ALARMS = (Status.FAIL, Status.INCOMPLETE, Status.REVIEW)
_AT_ONCE = 2000
_TERMS_NAMED = 3


def keep_old_results(facility: Facility, judged_until: dt.date) -> None:
    """Call it in the transaction that removes the old version's results."""
    upgrade = Upgrade.everywhere.create(facility=facility, at=timezone.now(), judged_until=judged_until)
    stored = StoredResult.of(facility).values_list(*_SAME, *_BEFORE).iterator(_AT_ONCE)
    while rows := list(itertools.islice(stored, _AT_ONCE)):
        texts = ([value if value is None else spelled(value) for value in row] for row in rows)
        insert_rows(ChangedResult, _COLUMNS, [[facility.pk, upgrade.pk, *row, "", False, ""] for row in texts])


def compare_with_old_results(facility: Facility) -> None:
    """Call it once the results are current. It keeps only the differences, and no upgrade that made none."""
    for upgrade in Upgrade.of(facility).filter(compared=False):
        changes = list(_changes(facility, upgrade))
        with transaction.atomic():
            ChangedResult.of(facility).filter(upgrade=upgrade).delete()
            ChangedResult.everywhere.bulk_create(changes, batch_size=200)
            if changes:
                Upgrade.of(facility).filter(pk=upgrade.pk).update(compared=True)
            else:
                upgrade.delete()


def _changes(facility: Facility, upgrade: Upgrade) -> Iterator[ChangedResult]:
    """A period that was still running is left out: days may have been added to it since."""
    ended = {"end__lt": upgrade.judged_until}
    old_rows = ChangedResult.of(facility).filter(upgrade=upgrade, **ended)
    new_rows = StoredResult.of(facility).filter(**ended)
    columns = ("status_before", "final_before", "value_before", "limit_before")
    old = {row[1]: (row[0], _verdict(*row[2:])) for row in old_rows.values_list("pk", "key", *columns)}
    pairs, unmatched = [], []
    for pk, key, status, final, value, limit in new_rows.values_list("pk", "key", "status", "final", "value", "limit"):
        if key not in old:
            unmatched.append(pk)
        elif (before := old.pop(key))[1] != _verdict(status, final, value, limit):
            pairs.append((before[0], pk))
    befores = ChangedResult.everywhere.in_bulk([*(pk for pk, _ in old.values()), *(pk for pk, _ in pairs)])
    afters = StoredResult.everywhere.in_bulk([*unmatched, *(pk for _, pk in pairs)])
    for old_pk, new_pk in pairs:
        yield _change(upgrade, befores[old_pk], afters[new_pk])
    # A result whose group is only worded differently has another key, and is no change.
    gone: dict[tuple[object, ...], list[ChangedResult]] = {}
    for pk, verdict in old.values():
        gone.setdefault((*_place(befores[pk]), verdict), []).append(befores[pk])
    for new in map(afters.__getitem__, unmatched):
        if reworded := gone.get((*_place(new), _verdict(new.status, new.final, new.value, new.limit))):
            reworded.pop()
        elif new.status in _ALARMS:
            yield _change(upgrade, None, new)
    yield from (_change(upgrade, before, None) for rows in gone.values() for before in rows)


def _place(result: Judged) -> tuple[object, ...]:
    return result.check_name, result.line, result.start, result.end


def _verdict(status: str, final: bool, value: Decimal | None, limit: Decimal | None) -> tuple[object, ...]:
    """To six decimals, so that a change in the order of a sum is none. Only an alarm's being final matters."""
    return status, final and status in _ALARMS, *(each if each is None else round(each, 6) for each in (value, limit))


def _change(upgrade: Upgrade, before: ChangedResult | None, after: StoredResult | None) -> ChangedResult:
    change = ChangedResult(facility_id=upgrade.facility_id, upgrade=upgrade, final_before=False)
    for name in _SAME:
        setattr(change, name, getattr(after or before, name))
    for name in ("status", "final", "value", "limit"):
        if before:
            setattr(change, f"{name}_before", getattr(before, f"{name}_before"))
        if after:
            setattr(change, name, getattr(after, name))
    change.key, change.why = after.key if after else "", _why(before, after)
    return change


def _why(before: ChangedResult | None, after: StoredResult | None) -> str:
    """From what differs between the two calculations."""
    if not after:
        return "This version gives no such result: what it covered is judged under another one, or needs none."
    if not before:
        return f"The earlier version did not judge this. {after.note or against_limit(after)}".strip()
    reasons = [after.note] if after.note != before.note_before else []
    if after.limit != before.limit_before and None not in (after.limit, before.limit_before):
        reasons.append(
            f"The limit that holds for this period is {figure(after.limit)}, not {figure(before.limit_before)}."
        )
    if terms := _changed_terms(before.working_before, after.working):
        more = [f"{len(terms) - _TERMS_NAMED} more"] if terms[_TERMS_NAMED:] else []
        reasons.append(f"These now count differently: {in_a_list([*terms[:_TERMS_NAMED], *more])}.")
    if after.final and not before.final_before:
        reasons.append("It is now known to be final.")
    return " ".join(filter(None, reasons)) or "The rule is now worked out differently for the same records."


def _changed_terms(before: str, after: str) -> Sequence[str]:
    old, new = (decode_working(text) if text else NO_WORKING for text in (before, after))
    was, now = ({term.label: term.cells[0] for term in each.terms if term.cells} for each in (old, new))

    def shown(amounts: dict[str, Decimal | None], label: str) -> str:
        return figure(amounts[label]) if label in amounts else "nothing"

    unit = f" {new.headings[0]}" if new.headings else ""
    return [
        f"{label} ({shown(was, label)} before, {shown(now, label)}{unit if now.get(label) else ''} now)"
        for label in sorted(was.keys() | now.keys())
        if shown(was, label) != shown(now, label)
    ]
