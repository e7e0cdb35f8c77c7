"""When a name changes, or a new version words a group differently, deviations keep their numbers."""

from collections import defaultdict
from typing import NamedTuple

from django.db import transaction

from compliance.deviations.findings import ALARM
from compliance.deviations.series import rule_mark, series_of
from compliance.models import Finding, StoredDeviation, StoredResult
from facilities.models import Facility
from ledger.new_names import new_names


class Name(NamedTuple):
    rule: str
    check_name: str
    line: str
    group: str
    topic: str

    @property
    def place(self) -> tuple[str, str, str]:
        return rule_mark(self.rule), self.check_name, self.line


@transaction.atomic
def relabel(facility: Facility, old: Name, new: Name) -> None:
    """The findings and deviations of one series go by another name from now on."""
    renamed = {"line": new.line, "group": new.group, "topic": new.topic, "series": series_of(new)}
    for model in (Finding, StoredDeviation):
        model.of(facility).filter(**old._asdict()).update(**renamed)


def follow_new_names(facility: Facility) -> None:
    """A line, device or material that is renamed takes its deviations along."""
    if names := new_names(facility):
        for old in map(Name._make, list(StoredDeviation.of(facility).values_list(*Name._fields).distinct())):
            renamed = {label: names.in_label(getattr(old, label), "material") for label in ("group", "topic")}
            if (new := old._replace(line=names.in_label(old.line, "line", "device"), **renamed)) != old:
                relabel(facility, old, new)
        # Explanations read the same way, even where the group is a limit or category that only shares the old name.
        deviations = StoredDeviation.of(facility)
        for group in set(deviations.values_list("first_group", flat=True)):
            if (now := names.in_label(group, "material")) != group:
                deviations.filter(first_group=group).update(first_group=now)


def follow_rewording(facility: Facility) -> None:
    """Call it once every result has been worked out again."""
    before = set(map(Name._make, StoredDeviation.of(facility).values_list(*Name._fields).distinct()))
    if not before:
        return
    now = defaultdict(list)
    for name in sorted(map(Name._make, StoredResult.of(facility).values_list(*Name._fields).distinct())):
        now[name.place].append(name)
    for old in sorted(before):
        new = _successor(facility, old, now[old.place], {name.group for name in before if name.place == old.place})
        if new and (new.group, new.topic) != (old.group, old.topic):
            relabel(facility, old, new)


def _successor(facility: Facility, old: Name, candidates: list[Name], taken: set[str]) -> Name | None:
    """By its topic, else by its wording, else by its figures: version 1.0 stored no topics."""
    if same := [name for name in candidates if series_of(name) == series_of(old)]:
        return same[0]
    worded = [name for name in candidates if name.group == old.group]
    if len(worded) == 1:
        return worded[0]
    figures = ("end", "value", "limit")
    failed = set(Finding.of(facility).filter(**old._asdict()).values_list(*figures))
    alarms = StoredResult.of(facility).filter(ALARM)
    matching = [
        name
        for name in worded or [name for name in candidates if name.group not in taken]
        if failed.intersection(alarms.filter(**name._asdict()).values_list(*figures))
    ]
    return matching[0] if len(matching) == 1 else None
