"""Deadlines: each due date of an obligation is met by a completion on or before it."""

import datetime as dt
import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rulebook.dates import MONTHS_IN, add_months, covers, month_end, start_of
from rulebook.engine.checks import Check, Kind
from rulebook.engine.formulas import Formulas
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure, Result, Status, Working
from rulebook.engine.verdicts import Layout, Period
from rulebook.records import Row
from rulebook.rules.permit import formulas
from rulebook.words import name_key

READINGS = {
    "deadlines": (
        "Later due dates are whole months on from the first, and a month's last day stays the last. A completion "
        "serves the due date that it names, or else the nearest that is still open. A late one leaves it failed."
    ),
}


@dataclass(frozen=True, kw_only=True)
class Obligation(Row):
    """A later row of the same name takes over from its `from_date`, for as long as it is in force."""

    name: str
    due: dt.date
    every: str = ""
    from_date: dt.date | None = None
    until: dt.date | None = None
    citation: str = ""


@dataclass(frozen=True, kw_only=True)
class Completion(Row):
    obligation: str
    date: dt.date
    due: dt.date | None = None


TABLES = {"obligations": Obligation, "completions": Completion}


class DueDate(NamedTuple):
    date: dt.date
    obligation: Obligation
    completion: Completion | None

    @property
    def met(self) -> bool:
        return self.completion is not None and self.completion.date <= self.date


class Timetable(NamedTuple):
    due_dates: list[DueDate]  # in order
    unused: list[Completion]  # those that serve no due date


def months_on(day: dt.date, months: int) -> dt.date:
    """The same day of a later month. A month's last day stays the last."""
    last = month_end(add_months(day, months))
    return last if day == month_end(day) else last.replace(day=min(day.day, last.day))


def _due_dates(versions: Sequence[Obligation], through: dt.date) -> dict[dt.date, Obligation]:
    """Up to `through`, and each version's first one after it."""
    found = {}
    for index, row in enumerate(versions):
        step, later = MONTHS_IN.get(row.every, 0), versions[index + 1 :]
        for count in itertools.count() if step else (0,):
            due = months_on(row.due, count * step)
            replacing = [other for other in later if covers(other, due)]
            if due > (row.until or dt.date.max) or any(other.until is None for other in replacing):
                break
            if covers(row, due) and not replacing:
                found[due] = row
                if due > through:
                    break
    return found


def timetable(versions: Sequence[Obligation], completions: Sequence[Completion], through: dt.date) -> Timetable:
    """One obligation's due dates, at least up to `through` and on to the first that is still open after it."""
    versions = sorted(versions, key=start_of)
    last = max([through, *(max(row.date, row.due or row.date) for row in completions)])
    # Each completion may take one more of the later due dates.
    longest = max(MONTHS_IN.get(row.every, 0) for row in versions)
    years = min(longest * len(completions) // 12 + 1, 100)
    due_dates = _due_dates(versions, add_months(last, 12 * years))
    served: dict[dt.date, Completion] = {}
    unused = []
    for row in sorted(completions, key=lambda row: (row.due is None, row.date, row.id)):
        still_open = [due for due in due_dates if due not in served and row.due in (None, due)]
        if still_open:
            served[min((abs(due - row.date), due) for due in still_open)[1]] = row
        else:
            unused.append(row)
    return Timetable([DueDate(due, row, served.get(due)) for due, row in sorted(due_dates.items())], unused)


def timetables(plant: Plant, through: dt.date) -> list[Timetable]:
    key = (timetables, through)
    if key not in plant.memo:
        versions, completions = defaultdict(list), defaultdict(list)
        for row in plant.rows(Obligation):
            versions[name_key(row.name)].append(row)
        for done in plant.rows(Completion):
            completions[name_key(done.obligation)].append(done)
        plant.memo[key] = [timetable(rows, completions[name], through) for name, rows in sorted(versions.items())]
    found: list[Timetable] = plant.memo[key]
    return found


def first_due_dates(plant: Plant) -> list[dt.date]:
    """None once the records have a start: earlier due dates are judged with that month, and add no months."""
    return [] if plant.profile.records_start else [max(row.due, start_of(row)) for row in plant.rows(Obligation)]


def judge_deadlines(period: Period) -> Iterator[Result]:
    begun = period.plant.profile.records_start
    if period.window != "month" or (begun and period.end < begun):
        return
    first = dt.date.min if begun and period.start <= begun else period.start
    last = min(period.end, period.horizon.through)
    for due_dates, unused in timetables(period.plant, period.horizon.through):
        yield from (_result(due, unused, period) for due in due_dates if first <= due.date <= last)


def _result(due: DueDate, unused: Sequence[Completion], period: Period) -> Result:
    done = due.completion if due.completion and due.completion.date <= period.horizon.through else None
    figures = [Figure(f"Due on {due.date}", None, "", "obligations", due.obligation.id)]
    if done:
        figures.append(Figure(f"Done on {done.date}", None, "", "completions", done.id))
        late = (done.date - due.date).days
        note = f"Done on {done.date}" + (f", {late} day{'s' if late > 1 else ''} late." if late > 0 else ".")
    else:
        note = "Nothing is on record as done for this date."
        for stray in (row for row in unused if row.due):
            note += f" The completion of {stray.date} names {stray.due}, which is not an open due date."
    return Result(
        check=OBLIGATION.key,
        rule="permit",
        group=due.obligation.name,
        start=due.date,
        end=due.date,
        status=Status.PASS if due.met else Status.FAIL,
        final=due.met or period.horizon.ended(due.date),
        citation=due.obligation.citation or "Permit",
        note=note,
        lasts_until=None if due.met else done.date if done else dt.date.max,
        working=Working(figures=tuple(figures), readings=("deadlines",)),
    )


def _formulas(result: Result, plant: Plant) -> Formulas | None:
    done = next((figure for figure in result.working.figures if figure.table == "completions"), None)
    days = [row.date.toordinal() for row in plant.rows(Completion) if done and row.id == done.id]
    return formulas.deadline(result, done, days[0]) if done and days else None


_LAYOUT = Layout("", (), (), ("deadlines",))
OBLIGATION = Check("obligation", "Deadline", Kind.RECORD, "", _LAYOUT, named_by_group=True, formulas=_formulas)
