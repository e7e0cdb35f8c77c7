"""Amounts far from what a line usually takes. A slipped decimal point can turn a failing day into a passing one."""

import time
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction
from django.db.models import QuerySet

from facilities.models import Facility
from ledger import services
from ledger.actors import Actor
from ledger.fields import plain
from ledger.journal import Draft
from ledger.quick import setup_version
from materials.floor.models import UnusualAmount
from materials.models import Usage
from rulebook.chemistry.units import VOLUME_UNITS, in_base_unit

ANY_MATERIAL = ""

_LATEST = 400  # entries of the line
_FEWEST = 3  # fewer entries show no habit
_TIMES_MORE, _TIMES_LESS = 5, 8
_MOST_WITH_NO_HABIT = 200  # gallons
_LB_PER_GAL = 9  # near enough to compare a weight with a volume
_MOST_CHECKED = 1000  # a larger change is an import, which has a preview of its own
_SETTLED, _KEPT_SECONDS = 50, 300  # a few more entries do not move a habit of this many


class Range(NamedTuple):
    """The sizes that need no second look."""

    least: float
    most: float
    usual: str


Habits = dict[str, Range]  # by material, and for ANY_MATERIAL

_kept: dict[tuple[int, str], tuple[Hashable, float, Habits]] = {}


def size_of(amount: Decimal, unit: str) -> float:
    """In gallons, roughly."""
    return float(in_base_unit(amount, unit)) / (1 if unit in VOLUME_UNITS else _LB_PER_GAL)


def is_one_use(entry: Mapping[str, object]) -> bool:
    """A month's total and a drum of waste are large by nature."""
    return entry.get("covers") != "month" and entry.get("purpose") != "waste"


def habits_of(facility: Facility, line: str) -> Habits:
    version, key = setup_version(facility), (facility.pk, line)
    if (kept := _kept.get(key)) and kept[0] == version and time.monotonic() < kept[1]:
        return kept[2]
    rows = Usage.current(facility).filter(line=line).exclude(covers="month").exclude(purpose="waste")
    entries: dict[str, list[tuple[float, str]]] = defaultdict(list)
    for material, amount, unit in rows.order_by("-date").values_list("material", "amount", "unit")[:_LATEST]:
        for name in (material, ANY_MATERIAL):
            entries[name].append((size_of(amount, unit), f"{plain(round(amount, 2) or amount)} {unit}"))
    habits = {name: _range(sorted(sizes), name, line) for name, sizes in entries.items() if len(sizes) >= _FEWEST}
    habits.setdefault(ANY_MATERIAL, Range(0, _MOST_WITH_NO_HABIT, "That is a great deal for one entry."))
    if len(entries[ANY_MATERIAL]) >= _SETTLED:
        _kept[key] = (version, time.monotonic() + _KEPT_SECONDS, habits)
    return habits


def _range(sizes: Sequence[tuple[float, str]], material: str, line: str) -> Range:
    """The largest and smallest tenth are left out, so that an earlier slip does not widen the range."""
    tenth = (len(sizes) + 8) // 10 if len(sizes) > _FEWEST else 0
    least = sizes[tenth][0] / _TIMES_LESS if material else 0  # a line's small amounts are often its thinners
    usual = f"{line} usually logs about {sizes[len(sizes) // 2][1]}{f' of {material}' if material else ''} at a time."
    return Range(least, sizes[-1 - tenth][0] * _TIMES_MORE, usual)


def doubt_about(habits: Habits, material: str, amount: Decimal, unit: str) -> str:
    """What is usual, if this amount is far from it. Otherwise blank."""
    habit = habits.get(material, habits[ANY_MATERIAL])
    return "" if habit.least <= size_of(amount, unit) <= habit.most else habit.usual


def note_unusual_amounts(draft: Draft) -> None:
    """However an entry was typed or sent, the manager is shown one that is far from the habit."""
    if sum(draft.counts.values()) > _MOST_CHECKED:
        return
    facility, habits = draft.facility, {}
    for row in Usage.everywhere.filter(event=draft.event):
        if row.voided or row.origin or not is_one_use(vars(row)):
            continue
        if isinstance(old := row.replaces, Usage) and (old.amount, old.unit) == (row.amount, row.unit):
            UnusualAmount.of(facility).filter(entry=old).update(entry=row)
            continue
        if row.line not in habits:
            habits[row.line] = habits_of(facility, row.line)
        if usual := doubt_about(habits[row.line], row.material, row.amount, row.unit):
            UnusualAmount.everywhere.create(facility=facility, entry=row, usual=usual)


def waiting_for_a_look(facility: Facility) -> QuerySet[Usage]:
    flagged = UnusualAmount.of(facility).filter(accepted=False).values("entry")
    return Usage.current(facility).filter(pk__in=flagged).order_by("-date", "-id")


@transaction.atomic
def accept(*, entry: Usage, actor: Actor) -> None:
    if UnusualAmount.of(entry.facility).filter(entry=entry, accepted=False).update(accepted=True):
        what = f"{plain(entry.amount)} {entry.unit} of {entry.material} on {entry.line}, {entry.date}"
        services.note(facility=entry.facility, actor=actor, summary=f"Confirmed an unusual amount: {what}")
