"""Which inspections are due: each rule's work practices, the plant's own checklists, and container covers."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal
from urllib.parse import urlencode

from django.db.models import Max

from facilities.models import Facility, Line
from facilities.models.inspections import Checklist, Container, CoverInspection, InspectedItem
from ledger.models import Event
from rulebook import catalog
from rulebook.dates import DAY, MONTHS_IN, add_months, covers, start_of
from rulebook.rules.registry import RULEBOOK
from rulebook.words import name_key

COVERS = "Container covers"


@dataclass(frozen=True)
class Round:
    """A recurring inspection. `due` is the last day of the first period for which it is still to be done."""

    name: str
    every: str
    items: list[str]
    last: dt.date | None
    due: dt.date
    today: dt.date
    url: str
    since: dt.date  # the first day on which it was asked for
    owner: str = ""
    citation: str = ""

    @property
    def overdue(self) -> bool:
        return self.due < self.today

    @property
    def done(self) -> bool:
        """For the period that is running."""
        return self.due > period_end(self.every, self.today)


def overdue_inspections(facility: Facility, today: dt.date) -> list[Round]:
    """Those not done since before the last whole period began, the longest overdue first."""
    return sorted((found for found in rounds(facility, today) if found.overdue), key=lambda found: found.due)


def rounds(facility: Facility, today: dt.date) -> list[Round]:
    lines = _lines_on(facility, today)
    plans = {name_key(name): (name, "month", items, since) for name, (items, since) in _of_the_rules(lines).items()}
    owns = {name_key(own.checklist): own for own in Checklist.current(facility).order_by("checklist")}
    for key, own in owns.items():
        name, _, items, since = plans.get(key, (own.checklist, "", [], dt.date.min))
        if covers(own, today):
            added = [item.strip() for item in own.items.splitlines() if item.strip()]
            plans[key] = (name, own.every, list(dict.fromkeys(items + added)) or [name], max(since, start_of(own)))
        elif start_of(own) <= today:
            plans.pop(key, None)
    sizes = [size for line in lines if line.rule in RULEBOOK and (size := RULEBOOK[line.rule].covered_from_gal)]
    containers = _containers_on(facility, today, min(sizes)) if sizes else []
    if not plans and not containers:
        return []
    records_start = facility.profile().records_start
    begun = records_start or _first_day(facility)
    rounds_done = InspectedItem.current(facility).filter(date__lte=today).values_list("checklist").annotate(Max("date"))
    lasts = {name_key(name): date for name, date in sorted(rounds_done, key=lambda pair: pair[1])}
    found = []
    for key, (name, every, items, since) in plans.items():
        url = f"{facility.url('inspect-checklist')}?{urlencode({'checklist': name})}"
        own = owns.get(key, Checklist())
        since = max(since, records_start or own.from_date or begun)
        due = _due(every, since, lasts.get(key))
        if every == "day":  # a day's round cannot be made up for later, so it is missed and never overdue
            due = max(due, today)
        found.append(Round(name, every, items, lasts.get(key), due, today, url, since, own.owner, own.citation))
    if containers:
        checks = CoverInspection.current(facility).filter(date__lte=today)
        seen = dict(checks.values_list("container").annotate(Max("date")))
        due = min(_due("month", max(start_of(row), begun), seen.get(row.container)) for row in containers)
        names, last = [row.container for row in containers], max(seen.values(), default=None)
        found.append(Round(COVERS, "month", names, last, due, today, facility.url("inspect-covers"), begun))
    return found


def _due(every: str, since: dt.date, last: dt.date | None) -> dt.date:
    return period_end(every, max(since, period_end(every, last) + DAY) if last else since)


def period_end(every: str, day: dt.date) -> dt.date:
    if every == "day":
        return day
    if every == "week":
        return day + (6 - day.weekday()) * DAY
    months = MONTHS_IN[every]
    return add_months(day.replace(day=1), months - (day.month - 1) % months) - DAY


def _first_day(facility: Facility) -> dt.date:
    return Event.of(facility).get(sequence=1).at.astimezone(facility.zone).date()


def _lines_on(facility: Facility, day: dt.date) -> list[Line]:
    """Each line's version of that day, carrying the date from which the line has had that rule."""
    lines: dict[str, Line] = {}
    for line in sorted(Line.current(facility), key=start_of):
        if start_of(line) <= day:
            if (earlier := lines.get(line.line)) and earlier.rule == line.rule:
                line.from_date = earlier.from_date
            lines[line.line] = line
    retired = facility.retired("line")
    return [line for name, line in lines.items() if retired.get(name, dt.date.max) > day]


def _of_the_rules(lines: list[Line]) -> dict[str, tuple[list[str], dt.date]]:
    """By checklist name: the items, and the day from which some line has been under the rule."""
    found: dict[str, tuple[list[str], dt.date]] = {}
    for line in lines:
        if practices := catalog.work_practices(line.rule, line.sector):
            name = f"Work practices: {catalog.RULE_NAMES[line.rule]}"
            items, since = found.get(name, ([], dt.date.max))
            found[name] = (list(dict.fromkeys([*items, *practices])), min(since, start_of(line)))
    return found


def _containers_on(facility: Facility, day: dt.date, least_gal: Decimal) -> list[Container]:
    versions = sorted(Container.current(facility).order_by("container"), key=start_of)
    latest = {row.container: row for row in versions if start_of(row) <= day}
    return [row for row in latest.values() if covers(row, day) and row.capacity_gal >= least_gal]
