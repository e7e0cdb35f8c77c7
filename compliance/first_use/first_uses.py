"""When each line first used each material, and which of those first uses a manager has still to review."""

import datetime as dt
from contextlib import suppress
from typing import NamedTuple

from django.db import DatabaseError
from django.db.models import Max, Min, Q

from facilities.models import Facility
from ledger.models import Event
from ledger.reach import Reach
from materials.approval.models import FirstUses, MaterialReview
from materials.models import Usage

# In a plant's first days everything is new.
_SETTLING_IN = dt.timedelta(days=14)


class FirstUse(NamedTuple):
    line: str
    material: str
    day: dt.date


def first_uses(facility: Facility) -> list[FirstUse]:
    """The earliest first. What was stored is brought up to the journal, by reading only from the first changed day."""
    stored = FirstUses.of(facility).first()
    found = [FirstUse(line, name, dt.date.fromisoformat(day)) for line, name, day in (stored.days if stored else ())]
    sequence, since = stored.sequence if stored else 0, dt.date.max
    # The events are read before the entries, so that a change made meanwhile is taken up next time.
    later = Event.of(facility).filter(sequence__gt=sequence).values_list("sequence", "contents", "reaches")
    for number, contents, reaches in later:
        sequence = max(sequence, number or 0)
        if "renames" in contents:
            since = dt.date.min
        elif "usage" in contents:
            since = min([since, *(Reach.load(reach).first for reach in reaches)])
    if since < dt.date.max:
        kept = {(each.line, each.material): each for each in found if each.day < since}
        entries = Usage.current(facility).filter(date__gte=since).exclude(purpose="waste")
        for line, name, day in entries.values_list("line", "material").annotate(Min("date")):
            kept.setdefault((line, name), FirstUse(line, name, day))
        found = sorted(kept.values(), key=lambda each: (each.day, each))
    if sequence != (stored.sequence if stored else 0):
        values = {"sequence": sequence, "days": [[line, name, day.isoformat()] for line, name, day in found]}
        with suppress(DatabaseError):  # a full disk must not stop a page from being read
            FirstUses.everywhere.update_or_create(facility=facility, defaults=values)
    return found


def latest_reviews(facility: Facility) -> dict[tuple[str, str], MaterialReview]:
    return {(row.line, row.material): row for row in MaterialReview.current(facility).order_by("date", "id")}


def awaiting_review(facility: Facility, uses: list[FirstUse]) -> list[FirstUse]:
    """A history that the plant brought with it is not news: only what it first used after it began to record here."""
    later = [each for each in uses if each.day > uses[0].day + _SETTLING_IN]
    if not later:
        return []
    first_entry = Usage.of(facility).order_by("id").select_related("event")[0]
    begun, reviewed = first_entry.event.at.astimezone(facility.zone).date(), latest_reviews(facility)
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
