"""Reviewing a facility in the background: its line on the list of facilities is stored, and its alerts are raised."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from django.db import transaction
from django.db.models import Exists, OuterRef
from django.utils import timezone

from compliance.alerts.raising import raise_alerts, recent_events
from compliance.attention import Item, Level
from compliance.freshness import current_ids, is_current
from compliance.models import Overview
from compliance.overview.concerns import concerns
from compliance.overview.glance import glance_at
from compliance.overview.survey import Survey
from compliance.wording import counted
from facilities.models import Facility
from ledger.journal import head
from ledger.locks import exclusive
from ledger.models import Event
from rulebook.engine.judge import edition
from rulebook.words import in_a_list


class Condition(NamedTuple):
    badge: str
    words: str


UPDATING = Condition("updating", "Updating")
_CONDITIONS = {
    Level.FAIL: Condition("fail", "Needs action"),
    Level.UNKNOWN: Condition("incomplete", "Records incomplete"),
    Level.WARNING: Condition("review", "Something to watch"),
    Level.DUE: Condition("due", "Something is due"),
    Level.NOTE: Condition("pass", "Nothing failing or missing"),
}


def worst_of(items: Sequence[Item]) -> Level:
    return min((item.level for item in items), default=Level.NOTE)


def count_things(items: Sequence[Item]) -> dict[Level, Counter[str]]:
    """At each level that has any, how many there are of each sort of thing."""
    counts: dict[Level, Counter[str]] = {}
    for item in sorted(items, key=lambda item: item.level):
        if item.count:
            counts.setdefault(item.level, Counter())[item.thing] += item.count
    return counts


def counts_in_words(items: Sequence[Item]) -> list[tuple[str, str]]:
    """Each level's label with its things: ("Missing", "49 days and 2 more")."""
    lines = []
    for level, things in count_things(items).items():
        if level > Level.UNKNOWN:  # what is only to be watched is of too many sorts to name
            things = Counter({"": things.total()})
        others = things.pop("", 0)
        named = [counted(count, thing) for thing, count in things.items()]
        rest = [f"{others} more" if named else str(others)] if others else []
        lines.append((level.label, in_a_list([*named, *rest])))
    return lines


def condition_at(level: int) -> Condition:
    return _CONDITIONS[Level(level)]


def overviews(facilities: Collection[Facility]) -> tuple[dict[int, Overview], set[int]]:
    """Each facility's last overview, and the ids of those for which it still holds."""
    today = {facility.pk: facility.today() for facility in facilities}
    later = Event.everywhere.filter(facility=OuterRef("facility"), sequence__gt=OuterRef("sequence"))
    stored = list(Overview.everywhere.filter(facility__in=today).annotate(behind=Exists(later)))
    fresh = {
        each.facility_id
        for each in stored
        if not each.behind and each.today == today[each.facility_id] and each.edition == edition()
    }
    return {each.facility_id: each for each in stored}, fresh & current_ids(facilities)


def review(facility: Facility) -> None:
    """Does nothing unless the results are current from start to end: the next sweep tries again."""
    with exclusive(f"review-{facility.pk}") as had, timezone.override(facility.zone):
        last = head(facility)
        if not had or not last or not is_current(facility):
            return
        survey = Survey(facility)
        survey.logbook.keep()
        items = concerns(survey)
        alerts = [*(item for item in items if item.alert), *recent_events(survey)]
        if not is_current(facility):
            return
        overview = {
            "sequence": last.sequence,
            "today": survey.today,
            "edition": edition(),
            "level": worst_of(items),
            "counts": {str(level.value): sum(things.values()) for level, things in count_things(items).items()},
            "headline": items[0].title if items else "",
            "figures": glance_at(survey)._asdict(),
        }
        with transaction.atomic():
            raise_alerts(facility, alerts)
            Overview.everywhere.update_or_create(facility=facility, defaults=overview)
