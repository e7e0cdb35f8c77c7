"""Everything that falls due at a facility, from each source that has due dates."""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from compliance.engine.inputs import plant_of
from compliance.first_use.testing import standings_in_use
from compliance.wording import link
from facilities.models import Facility, Obligation
from facilities.services.inspections import period_end, rounds
from rulebook.dates import DAY
from rulebook.rules.permit.deadlines import Completion, timetables

# By how often it repeats. A stack test takes months to arrange; a monthly task needs a week.
_WARNING_DAYS = {"week": 1, "month": 7, "quarter": 14, "half-year": 30, "year": 30, "2-years": 90, "5-years": 180}
_WARNING_FOR_ONCE = 60


@dataclass(frozen=True, kw_only=True)
class Entry:
    date: dt.date
    kind: str  # "Deadline", "Report", "Inspection" or "Method 24"
    title: str
    url: str
    key: str  # the same for as long as it is the same task and due date
    detail: str = ""
    owner: str = ""
    citation: str = ""
    done_on: dt.date | None = None
    warn_days: int = 7
    action: str = ""  # the button that deals with it
    action_url: str = ""

    def state(self, today: dt.date) -> str:
        """ "done", "late", "overdue", "soon" or "later"."""
        if self.done_on:
            return "done" if self.done_on <= self.date else "late"
        if self.date < today:
            return "overdue"
        return "soon" if (self.date - today).days <= self.warn_days else "later"


# Each gives what is due up to the second date, as things stand on the first.
Source = Callable[[Facility, dt.date, dt.date], Iterable[Entry]]
# Those of the packages above this one. Set in `vocledger.wiring`.
SOURCES: list[Source] = []


def deadline_entries(facility: Facility, today: dt.date, last: dt.date) -> Iterator[Entry]:
    """Also each deadline's next open due date, however far off it is."""
    found = timetables(plant_of(facility), last)
    stored = {row.pk: row for row in Obligation.current(facility)} if found else {}
    for due_dates, _ in found:
        upcoming = next((due.date for due in due_dates if due.date >= today and not due.completion), last)
        for date, row, done in due_dates:
            if date <= max(last, upcoming) and (own := stored.get(row.id)):
                usual = _WARNING_DAYS.get(row.every, _WARNING_FOR_ONCE)
                yield Entry(
                    date=date,
                    kind="Deadline",
                    title=row.name,
                    url=facility.url("record", *(("completions", done.id) if done else ("obligations", row.id))),
                    key=f"deadline {row.name} {date}",
                    owner=own.owner,
                    citation=row.citation,
                    done_on=done.date if done else None,
                    warn_days=usual if own.warn_days is None else int(own.warn_days),
                    action="" if done or date > upcoming else "Record it as done",
                    action_url=link(facility, "record-add", "completions", obligation=row.name, due=date),
                )


def unused_completions(facility: Facility, last: dt.date) -> list[Completion]:
    return [row for each in timetables(plant_of(facility), last) for row in each.unused]


def inspection_entries(facility: Facility, today: dt.date, last: dt.date) -> Iterator[Entry]:
    """A daily checklist belongs on the daily round. A weekly or monthly one shows only its next date."""
    for each in rounds(facility, today):
        due = each.due
        while each.every != "day" and due <= last:
            yield Entry(
                date=due,
                kind="Inspection",
                title=each.name,
                url=facility.url("inspections"),
                key=f"inspection {each.name} {due}",
                owner=each.owner,
                citation=each.citation,
                warn_days=_WARNING_DAYS[each.every],
                action="Inspect" if due == each.due and not each.done else "",
                action_url=each.url,
            )
            if each.every in ("week", "month"):
                break
            due = period_end(each.every, max(due, period_end(each.every, today) if each.overdue else due) + DAY)


def method_24_entries(facility: Facility, today: dt.date, last: dt.date) -> Iterator[Entry]:
    for condition, standing, _ in standings_in_use(facility, today):
        if standing.good_until and standing.good_until <= last:
            yield Entry(
                date=standing.good_until,
                kind="Method 24",
                title=f"{condition.name}: {standing.material}",
                detail=standing.words,
                url=facility.url("material-tests"),
                key=f"test {condition.name} {standing.material} {standing.good_until}",
                owner=condition.owner,
                citation=condition.citation,
                warn_days=max(_WARNING_DAYS.get(condition.every, 30), 14),
            )


def entries(facility: Facility, today: dt.date, last: dt.date) -> list[Entry]:
    """The soonest first."""
    sources = (deadline_entries, inspection_entries, method_24_entries, *SOURCES)
    found = {entry.key: entry for source in sources for entry in source(facility, today, last)}
    return sorted(found.values(), key=lambda entry: (entry.date, entry.title))


def next_deadline(facility: Facility, today: dt.date) -> Entry | None:
    """The earliest deadline or report that is still open, overdue or not."""
    found = (entry for source in (deadline_entries, *SOURCES) for entry in source(facility, today, today))
    return min((entry for entry in found if not entry.done_on), key=lambda entry: entry.date, default=None)
