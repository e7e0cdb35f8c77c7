"""When each line first used each material, and which of those first uses a manager has still to review."""

import datetime as dt
from contextlib import suppress
from typing import NamedTuple

from django.db import DatabaseError
from django.db.models import Max, Min, Q

from facilities.models import Facility
from ledger.models import Event
from ledger.reach import Reach, merged
from materials.approval.models import FirstUses, MaterialReview
from materials.models import Usage

# In a plant's first days everything is new.
_SETTLING_IN = dt.timedelta(days=14)
_SPANS_PER_QUERY = 50

_Days = dict[tuple[str, str], dt.date]  # by line and material


class FirstUse(NamedTuple):
    line: str
    material: str
    day: dt.date


def first_uses(facility: Facility) -> list[FirstUse]:
    """The earliest first. What was stored is brought up to the journal, by reading only the days that changed."""
    stored = FirstUses.of(facility).first()
    days = {(line, name): dt.date.fromisoformat(day) for line, name, day in (stored.days if stored else ())}
    sequence, changed = stored.sequence if stored else 0, []
    # The events are read before the entries, so that a change made meanwhile is taken up next time.
    later = Event.of(facility).filter(sequence__gt=sequence).values_list("sequence", "contents", "reaches")
    for number, contents, reaches in later:
        sequence = max(sequence, number or 0)
        if "renames" in contents:
            days, changed = {}, [Reach()]
        elif "usage" in contents:
            changed += [Reach(*Reach.load(reach)[:2]) for reach in reaches]
    if changed:
        days = _after_changes(facility, days, merged(changed))
    found = sorted((FirstUse(*pair, day) for pair, day in days.items()), key=lambda each: (each.day, each))
    if sequence != (stored.sequence if stored else 0):
        values = {"sequence": sequence, "days": [[line, name, day.isoformat()] for line, name, day in found]}
        with suppress(DatabaseError):  # a full disk must not stop a page from being read
            FirstUses.everywhere.update_or_create(facility=facility, defaults=values)
    return found


def _earliest(facility: Facility, among: Q) -> _Days:
    entries = Usage.current(facility).filter(among).exclude(purpose="waste")
    return {(line, name): day for line, name, day in entries.values_list("line", "material").annotate(Min("date"))}


def _after_changes(facility: Facility, days: _Days, spans: list[Reach]) -> _Days:
    if len(spans) > _SPANS_PER_QUERY:
        spans = [Reach(spans[0].first, spans[-1].last)]
    found = _earliest(facility, Q(*(Q(date__range=span[:2]) for span in spans), _connector=Q.OR))
    in_spans = (pair for pair, day in days.items() if any(span.first <= day <= span.last for span in spans))
    # A first entry that was voided or moved leaves the next one to be found, wherever it lies.
    gone = {pair for pair in in_spans if found.get(pair, dt.date.max) > days[pair]}
    if gone:
        found |= _earliest(facility, Q(material__in={name for _, name in gone}))
    kept = {pair: day for pair, day in days.items() if pair not in gone}
    return kept | {pair: min(day, kept.get(pair, day)) for pair, day in found.items()}


def latest_reviews(facility: Facility) -> dict[tuple[str, str], MaterialReview]:
    return {(row.line, row.material): row for row in MaterialReview.current(facility).order_by("date", "id")}


def awaiting_review(facility: Facility, uses: list[FirstUse]) -> list[FirstUse]:
    """A history that the plant brought with it is not news: only what it first used after it began to record here."""
    later = [each for each in uses if each.day > uses[0].day + _SETTLING_IN]
    if not later:
        return []
    first_logged = Event.of(facility).filter(sequence__isnull=False, contents__has_key="usage").order_by("sequence")[0]
    begun, reviewed = first_logged.at.astimezone(facility.zone).date(), latest_reviews(facility)
    return [each for each in later if each.day >= begun and (each.line, each.material) not in reviewed]


def used_after_refusal(facility: Facility) -> list[tuple[MaterialReview, dt.date]]:
    """Each refusal that still stands and was not heeded, with the last day of use."""
    refused = {pair: row for pair, row in latest_reviews(facility).items() if row.decision == "refused"}
    if not refused:
        return []
    after = [Q(line=row.line, material=row.material, date__gt=row.date) for row in refused.values()]
    entries = Usage.current(facility).filter(Q(*after, _connector=Q.OR)).exclude(purpose="waste")
    return [
        (refused[line, name], day) for line, name, day in entries.values_list("line", "material").annotate(Max("date"))
    ]
