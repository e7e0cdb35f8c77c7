"""A facility's permit conditions of every kind, in the permit's own numbering, each with the results that judge it."""

import datetime as dt
import itertools
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet

from compliance.engine.inputs import plant_of
from compliance.models import StoredResult
from compliance.permit.describing import as_row, day_in_words, describe
from facilities.models import Facility, permits
from facilities.models.deadlines import Obligation
from facilities.models.devices import Device, Parameter
from facilities.models.inspections import Checklist
from ledger.models import Record
from ledger.tables import table_of
from materials.approval.models import TestingCondition
from rulebook import records
from rulebook.dates import DAY, start_of
from rulebook.engine.checks import EXCURSION, MONITORING_GAP
from rulebook.engine.monitoring.thresholds import label_of
from rulebook.grouping import grouped
from rulebook.rules.permit.control import REQUIRED_CONTROL, is_required
from rulebook.rules.permit.deadlines import OBLIGATION
from rulebook.rules.permit.method_24 import MATERIAL_TEST
from rulebook.rules.permit.records import ContentLimit
from rulebook.rules.permit.versions import limits_of
from rulebook.rules.permit.words import ATTESTATION, CONTENT, TOTAL
from rulebook.words import name_key

_ROMAN = re.compile(r"(X{0,3})(IX|IV|V?I{0,3})")
_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")


class Selector(NamedTuple):
    """The results of one check whose group is `group`, or begins with it and the `separator`. None is any."""

    check: str
    group: str | None = None
    line: str | None = None
    separator: str = ": "
    unless: tuple[str, ...] = ()  # other conditions, whose own names begin that way

    def takes(self, check: str, line: str, group: str) -> bool:
        if check != self.check or self.line not in (None, line):
            return False
        return self.group is None or (self._names(self.group, group) and not self._anothers(group))

    def _names(self, name: str, group: str) -> bool:
        return group == name or group.startswith(name + self.separator)

    def _anothers(self, group: str) -> bool:
        return any(self._names(name, group) for name in self.unless)

    def as_filter(self) -> Q:
        def named(name: str) -> Q:
            return Q(group=name) | Q(group__startswith=name + self.separator)

        wanted = Q(check_name=self.check) & (Q() if self.line is None else Q(line=self.line))
        wanted &= Q() if self.group is None else named(self.group)
        return Q(wanted, *(~named(name) for name in self.unless))


class _Run(NamedTuple):
    record: Any
    first: dt.date
    last: dt.date


@dataclass(frozen=True, kw_only=True)
class Condition:
    """One condition through a period. `record` is its first version in that period, and `changes` tells of the rest."""

    table: str
    record: Any
    name: str
    number: str  # blank if nobody gave one
    sentence: str
    changes: tuple[str, ...]
    determined_by: str
    owner: str
    first: dt.date | None  # None for "from the start"
    last: dt.date | None
    selectors: tuple[Selector, ...]  # none for a checklist, which has rounds and no results

    def owns(self, judged: Any) -> bool:
        """Whether a result, stored or not, or a deviation is one of this condition's."""
        check = judged.check_name if hasattr(judged, "check_name") else judged.check
        return any(each.takes(check, judged.line, judged.group) for each in self.selectors)

    def results(self, facility: Facility) -> QuerySet[StoredResult]:
        wanted = Q(*(each.as_filter() for each in self.selectors), _connector=Q.OR)
        return StoredResult.of(facility).filter(wanted) if self.selectors else StoredResult.everywhere.none()


def conditions_in(facility: Facility, first: dt.date, last: dt.date) -> list[Condition]:
    """Those in force on some day of the period."""
    found = []
    for name, runs, selectors in itertools.chain(_limits(facility), _of_devices(facility), _others(facility)):
        if inside := [run for run in runs if run.first <= last and first <= run.last]:
            found.append(_condition(name, inside, selectors))
    return sorted(_set_apart(found), key=lambda each: (not each.number, numbering(each.number), each.name.casefold()))


def numbering(number: str) -> list[tuple[int, str]]:
    """A sort key under which 2 comes before 10, and V before IX. The letters I, V and X are taken for numerals."""
    key = []
    for part in re.findall(r"\d{1,9}|[^\W\d_]+", number):
        if part.isdecimal():
            key.append((int(part), ""))
        elif roman := _ROMAN.fullmatch(part.upper()):
            key.append((10 * len(roman[1]) + _ROMAN_UNITS.index(roman[2]), ""))
        else:
            key.append((0, part.casefold()))
    return key


def _condition(name: str, runs: Sequence[_Run], selectors: tuple[Selector, ...]) -> Condition:
    record, latest = runs[0].record, runs[-1].record
    sentence, determined_by = describe(record)
    return Condition(
        table=table_of(record).name,
        record=record,
        name=name,
        number=latest.citation or record.citation,
        sentence=sentence,
        changes=tuple(f"From {day_in_words(run.first)}: {describe(run.record)[0]}" for run in runs[1:]),
        determined_by=determined_by,
        owner=getattr(latest, "owner", "") or getattr(record, "owner", ""),
        first=None if runs[0].first == dt.date.min else runs[0].first,
        last=None if runs[-1].last == dt.date.max else runs[-1].last,
        selectors=selectors,
    )


def _set_apart(conditions: Sequence[Condition]) -> Iterator[Condition]:
    """The results of “VOC: Booth 1” are not those of “VOC”."""
    every = [each for condition in conditions for each in condition.selectors]

    def apart(own: Selector) -> Selector:
        prefix = f"{own.group}{own.separator}"
        alike = (each.group for each in every if (each.check, each.line) == (own.check, own.line))
        return own._replace(unless=tuple(name for name in alike if name and name.startswith(prefix)))

    return (replace(each, selectors=tuple(map(apart, each.selectors))) for each in conditions)


_Found = Iterator[tuple[str, list[_Run], tuple[Selector, ...]]]


def _limits(facility: Facility) -> _Found:
    tables: list[tuple[str, type[Record], Any]] = [
        (TOTAL, permits.PermitLimit, records.PermitLimit),
        (CONTENT, permits.ContentLimit, ContentLimit),
    ]
    for check, model, row_class in tables:
        stored = {record.pk: record for record in model.current(facility).order_by("id")}
        for limit in limits_of([as_row(record, row_class) for record in stored.values()]):
            runs = [_Run(stored[version.row.id], version.first, version.last) for version in limit.versions]
            yield limit.name, runs, (Selector(check, limit.name),)


def _versions(rows: Iterable[Any], identity: Callable[[Any], Hashable]) -> list[list[_Run]]:
    """For the tables in which a later row of the same name takes over for good."""
    same = grouped(sorted(rows, key=lambda row: (start_of(row), row.pk or 0)), identity)
    return [[_run(row, later) for row, later in itertools.zip_longest(rows, rows[1:])] for rows in same.values()]


def _run(row: Any, later: Any) -> _Run:
    taken_over = max(start_of(later), dt.date.min + DAY) - DAY if later else dt.date.max
    return _Run(row, start_of(row), min(row.until or dt.date.max, taken_over))


def _of_devices(facility: Facility) -> _Found:
    plant, described = plant_of(facility), list(Device.current(facility))
    undescribed = {line.device for line in plant.lines if line.device} - {row.device for row in described}
    for runs in _versions([*described, *(Device(device=name) for name in sorted(undescribed))], lambda row: row.device):
        name = runs[0].record.device
        required = [
            run
            for run in runs
            if not (device := plant.controls.device_on(name, run.first)).is_equipment
            and any(is_required(plant, device, day) for day in (run.first, run.last, *map(start_of, plant.lines)))
        ]
        watched = (Selector(check.key, line=name) for check in (EXCURSION, MONITORING_GAP))
        yield name, required, (Selector(REQUIRED_CONTROL.key, name, separator=", "), *watched)
    parameters = Parameter.current(facility)
    for runs in _versions(parameters, lambda row: (row.device, name_key(row.parameter), row.holds_for)):
        row = runs[0].record
        label = label_of(row.parameter)
        selectors = (
            Selector(EXCURSION.key, label, row.device, ", "),
            Selector(MONITORING_GAP.key, label if row.every else None, row.device, ", "),
        )
        yield f"{row.device}: {label}", runs, selectors


def _others(facility: Facility) -> _Found:
    for model, check in (
        (Obligation, OBLIGATION.key),
        (TestingCondition, MATERIAL_TEST.key),
        (permits.TextCondition, ATTESTATION),
    ):
        for runs in _versions(model.current(facility), lambda row: name_key(row.name)):
            names = dict.fromkeys(run.record.name for run in runs)
            yield runs[0].record.name, runs, tuple(Selector(check, name) for name in names)
    for runs in _versions(Checklist.current(facility), lambda row: name_key(row.checklist)):
        yield runs[0].record.checklist, runs, ()
