"""Gathers findings into deviations again after some have changed, so that each deviation keeps its number."""

import datetime as dt
import itertools
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from django.db.models import Max
from django.utils import timezone

from compliance.deviations.findings import Found, runs, summary
from compliance.models import Finding, StoredDeviation
from facilities.models import Facility
from rulebook.dates import DAY

Row = dict[str, Any]  # the fields of a StoredDeviation

_FIELDS = [field.name for field in StoredDeviation._meta.fields if field.name not in ("id", "facility")]
_SERIES_PER_QUERY = 500


class Regathering:
    """Reads what is stored and writes nothing.

    `changed` holds the deviations to store, and `lost` the cleared findings by their deviation's number.
    """

    def __init__(
        self, facility: Facility, *, fresh: Sequence[Found], cleared: Sequence[Found], outdated: Collection[int]
    ) -> None:
        self.changed: list[Row] = []
        self.lost: dict[int, list[Found]] = defaultdict(list)
        self._facility = facility
        self._now = timezone.now()
        self._fresh, self._cleared = _by_series(fresh), _by_series(cleared)
        self._outdated = set(outdated)  # the ids of the stored findings that are about to go
        self._new: list[Row] = []
        series = sorted(self._fresh.keys() | self._cleared.keys())
        for start in range(0, len(series), _SERIES_PER_QUERY):
            for name, before, findings in self._load(series[start : start + _SERIES_PER_QUERY]):
                self._regather(name, before, findings)
        if self._new:
            highest = StoredDeviation.of(facility).aggregate(highest=Max("number"))["highest"] or 0
            self._new.sort(key=lambda row: (row["start"], row["line"], row["check_name"], row["group"]))
            self.changed += [row | {"number": number} for number, row in enumerate(self._new, highest + 1)]

    def _load(self, series: Sequence[str]) -> Iterator[tuple[str, list[Row], list[Found]]]:
        """For each series, the deviations on or beside the changed days, and all their findings as they now are."""
        spans = {}
        for name in series:
            changed = (*self._fresh[name], *self._cleared[name])
            spans[name] = (min(found.start for found in changed) - DAY, max(found.end for found in changed) + DAY)
        before = defaultdict(list)
        for row in self._within(StoredDeviation, spans).filter(merged_into=None).order_by("start").values(*_FIELDS):
            if _overlaps(row, *spans[row["series"]]):
                before[row["series"]].append(row)
        # Only the findings of these deviations: one that lies just beyond them belongs to another.
        held = {name: [row for row in rows if not row["withdrawn"]] for name, rows in before.items()}
        spans = {name: (rows[0]["start"], rows[-1]["end"]) for name, rows in held.items() if rows}
        kept = defaultdict(list)
        for pk, *fields in self._within(Finding, spans).values_list("pk", *Found._fields) if spans else ():
            found = Found._make(fields)
            first, last = spans[found.series]
            if pk not in self._outdated and first <= found.end <= last:
                kept[found.series].append(found)
        for name in series:
            yield name, before[name], [*kept[name], *self._fresh[name]]

    def _within(self, model: Any, spans: dict[str, tuple[dt.date, dt.date]]) -> Any:
        first, last = min(span[0] for span in spans.values()), max(span[1] for span in spans.values())
        return model.of(self._facility).filter(series__in=spans, end__gte=first, start__lte=last)

    def _regather(self, series: str, before: list[Row], findings: list[Found]) -> None:
        standing = [row for row in before if not row["withdrawn"]]
        for found, row in itertools.product(self._cleared[series], standing):
            if _overlaps(row, found.start, found.end):
                self.lost[row["number"]].append(found)
        after: dict[int, Row] = {}
        absorbed: dict[int, int] = {}
        for run in runs(findings):
            whole: Row = summary(run) | {"results": len(run), "withdrawn": False, "merged_into": None}
            sharing = [row for row in before if _overlaps(row, whole["start"], whole["end"])]
            sharing.sort(key=lambda row: (row["withdrawn"], row["number"]))
            if heir := next((row for row in sharing if row["number"] not in after), None):
                after[heir["number"]] = heir | whole
                absorbed |= {row["number"]: heir["number"] for row in sharing}
            else:
                origin = sharing[0] if sharing else {"number": None, "first_group": whole["group"]}
                opening = {"opened": self._now, "split_from": origin["number"], "first_group": origin["first_group"]}
                self._new.append(whole | opening)
        for row in standing:
            if (number := row["number"]) not in after:
                after[number] = row | ({"merged_into": absorbed[number]} if number in absorbed else {"withdrawn": True})
        self.changed += [after[row["number"]] for row in before if after.get(row["number"], row) != row]


def _by_series(findings: Sequence[Found]) -> dict[str, list[Found]]:
    grouped = defaultdict(list)
    for found in findings:
        grouped[found.series].append(found)
    return grouped


def _overlaps(row: Row, first: dt.date, last: dt.date) -> bool:
    return bool(row["start"] <= last and first <= row["end"])
