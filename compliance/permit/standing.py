"""Where each condition stands today, and what is next for it."""

import datetime as dt
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import Q

from compliance import wording
from compliance.deadlines.checklists import missed_periods
from compliance.deviations.listing import State, deviations_in
from compliance.engine.inputs import plant_of
from compliance.models import StoredResult
from compliance.permit.conditions import Condition
from compliance.permit.describing import day_in_words
from facilities.models import Facility
from facilities.models.devices import LogEntry, Reading
from facilities.services.inspections import rounds
from ledger.templatetags.ledger import figure
from rulebook.dates import add_months
from rulebook.engine.monitoring.words import QUANTITIES
from rulebook.engine.results import Status
from rulebook.rules.permit.deadlines import timetables
from rulebook.rules.permit.words import TOTAL
from rulebook.words import name_key

RECENT_DAYS = 30
_WORST_FIRST = (Status.FAIL, Status.INCOMPLETE, Status.REVIEW)


class Step(NamedTuple):
    text: str
    url: str = ""
    managers: bool = False  # the link is for them alone


class Standing(NamedTuple):
    """`status` names a badge. `label` is its word, where that is not the usual one."""

    status: str
    label: str = ""
    detail: str = ""
    url: str = ""
    steps: tuple[Step, ...] = ()
    final: bool = True


class Row(NamedTuple):
    condition: Condition
    standing: Standing
    deviations: int  # in the last 12 months
    results_url: str


def _badness(result: StoredResult) -> tuple[int, Any]:
    rank = len(_WORST_FIRST) - _WORST_FIRST.index(result.status) if result.status in _WORST_FIRST else 0
    share = result.value / result.limit if result.value is not None and result.limit else 0
    return rank, -share if result.at_least else share


class Survey:
    """Reads once what all the conditions need."""

    def __init__(self, facility: Facility, conditions: Sequence[Condition]) -> None:
        self.facility, self.conditions = facility, conditions
        self.today, self.plant = facility.today(), plant_of(facility)
        self.since = self.today - dt.timedelta(days=RECENT_DAYS)
        checks = {selector.check for each in conditions for selector in each.selectors}
        stored = StoredResult.of(facility).filter(end__gte=self.since, check_name__in=checks)
        self.recent = list(stored.defer("working"))
        self.deviations = [each for each in deviations_in(facility) if each.stands]

    def rows(self) -> list[Row]:
        return [self._row(condition) for condition in self.conditions]

    def _row(self, condition: Condition) -> Row:
        kinds: dict[str, Callable[[Condition], Standing]] = {
            "devices": self._control,
            "parameters": self._readings,
            "obligations": self._deadline,
            "checklists": self._checklist,
            "text_conditions": self._attested,
        }
        if condition.first and condition.first > self.today:
            standing = Standing("note", "Not yet in force", f"It begins on {day_in_words(condition.first)}.")
        else:
            standing = kinds.get(condition.table, self._limit)(condition)
        own = [each for each in self.deviations if condition.owns(each)]
        if unexplained := [each for each in own if each.state is State.UNEXPLAINED]:
            more = f", and {len(unexplained) - 1} more" if len(unexplained) > 1 else ""
            label = unexplained[-1].label
            step = Step(f"Explain deviation {label}{more}.", self.facility.url("deviation", label))
            standing = standing._replace(steps=(step, *standing.steps))
        year = sum(each.end >= add_months(self.today, -11) for each in own)
        return Row(condition, standing, year, self._results_url(condition))

    def _results_url(self, condition: Condition) -> str:
        if not condition.selectors:
            return ""
        first = condition.selectors[0]
        check = first.check if first.line is None else ""
        return wording.link(self.facility, "results", check=check, line=first.line, search=first.group)

    def _own(self, condition: Condition) -> list[StoredResult]:
        return [result for result in self.recent if condition.owns(result)]

    def _of_result(self, name: str, result: StoredResult) -> Standing:
        part = result.group.removeprefix(name).strip(":, ")
        figures = wording.value_of(result) if result.value is not None and result.limit else ""
        when = wording.days(result.start, result.end)
        detail = ", ".join(filter(None, (figures, part, when)))
        return Standing(result.status, "", detail, self.facility.url("working", result.key), final=result.final)

    def _to_complete(self, results: Sequence[StoredResult]) -> tuple[Step, ...]:
        lacking = sorted((each for each in results if each.status == Status.INCOMPLETE), key=lambda each: each.end)
        if not lacking:
            return ()
        more = f" ({wording.counted(len(lacking), 'result')} lack something.)" if len(lacking) > 1 else ""
        first_need = lacking[-1].note.partition(". ")[0].rstrip(".")
        return (Step(f"{first_need}.{more}", self.facility.url("working", lacking[-1].key)),)

    def _limit(self, condition: Condition) -> Standing:
        """Its worst recent result, or else its last one."""
        if condition.table == "content_limits" and condition.record.limit is None:
            return Standing("exempt", "No limit")
        own = self._own(condition)
        if not own and (
            last := condition.results(self.facility).order_by("-end").values_list("end", flat=True).first()
        ):
            own = list(condition.results(self.facility).filter(end=last).defer("working"))
        if not own:
            return Standing("note", "No result yet", "No usage on record falls under it.")
        result = max(own, key=lambda each: (_badness(each)[0], each.end, _badness(each)[1]))
        steps = self._to_complete(own)
        if result.status == Status.FAIL and not result.final:
            steps += (Step("See why it fails, before its period ends.", self.facility.url("working", result.key)),)
        running = result.check_name == TOTAL and result.start < self.today <= result.end
        if running and result.status == Status.PASS and result.limit is not None and result.value is not None:
            left = f"{figure(result.limit - result.value)} {result.unit} left until {day_in_words(result.end)}."
            steps += (Step(left, self.facility.url("headroom")),)
        return self._of_result(condition.name, result)._replace(steps=steps)

    def _control(self, condition: Condition) -> Standing:
        name = condition.record.device
        if not any(name_key(line.device) == name_key(name) for line in self.plant.lines):
            step = Step(f"Name {name} in the set-up of each line that vents to it.", self.facility.url("lines"))
            return Standing("incomplete", "Not checked", "No line vents to it.", steps=(step,))
        return self._watched(condition, Q())

    def _readings(self, condition: Condition) -> Standing:
        quantity = condition.record.parameter
        if quantity not in QUANTITIES:
            return self._watched(condition, Q(parameter__iexact=quantity))
        return self._watched(condition, Q(**{f"{quantity}__isnull": False}) if hasattr(Reading, quantity) else Q())

    def _watched(self, condition: Condition, its_readings: Q) -> Standing:
        """A device mostly has a result only when something is wrong, so a pass needs readings to show for it."""
        name, own = condition.record.device, self._own(condition)
        page = wording.link(self.facility, "device", device=name)
        if alarms := [each for each in own if each.status in _WORST_FIRST]:
            worst = max(alarms, key=lambda each: (_badness(each)[0], each.end))
            return self._of_result(name, worst)._replace(steps=self._to_complete(own))
        start = dt.datetime.combine(self.since, dt.time(), self.facility.zone)
        readings = Reading.current(self.facility).filter(its_readings, device=name, time__gte=start)
        charts = LogEntry.current(self.facility).filter(device=name, kind="chart-checked", end__gte=start)
        if own or readings.exists() or charts.exists():
            return Standing("pass", "", f"Nothing was found wrong in the last {RECENT_DAYS} days.", page)
        step = Step("Log its readings whenever it runs.", page)
        return Standing("note", "No readings", f"There are none in the last {RECENT_DAYS} days.", page, (step,))

    def _deadline(self, condition: Condition) -> Standing:
        due_dates = [
            due
            for timetable in timetables(self.plant, self.today)
            for due in timetable.due_dates
            if name_key(due.obligation.name) == name_key(condition.name)
        ]
        past = [due for due in due_dates if due.completion]
        standing = Standing("due", "Not yet due")
        if past and (done := past[-1].completion):
            detail = f"Done on {day_in_words(done.date)}, for {day_in_words(past[-1].date)}."
            standing = Standing("pass", "", detail) if past[-1].met else Standing("fail", "Done late", detail)
        if not (coming := next((due for due in due_dates if not due.completion), None)):
            return standing
        when = day_in_words(coming.date)
        if coming.date < self.today:
            standing = Standing("fail", "Overdue", f"It was due on {when}.")
        url = self._form("completions", obligation=condition.name, due=coming.date)
        return standing._replace(steps=(Step(f"Due on {when}. Record it when it is done.", url, managers=True),))

    @cached_property
    def _rounds(self) -> dict[str, Any]:
        return {name_key(each.name): each for each in rounds(self.facility, self.today)}

    @cached_property
    def _missed(self) -> dict[str, int]:
        missed = missed_periods(self.facility, self.since, self.today)
        return {name_key(checklist.name): len(periods) for checklist, periods in missed}

    def _checklist(self, condition: Condition) -> Standing:
        if not (found := self._rounds.get(name_key(condition.name))):
            return Standing("note", "Not in force")
        last = f"Last done on {day_in_words(found.last)}." if found.last else "It has not been done yet."
        step = Step(f"Due by {day_in_words(found.due)}.", found.url, managers=True)
        if found.overdue:
            return Standing("incomplete", "Overdue", last, steps=(step,))
        if missed := self._missed.get(name_key(condition.name)):
            detail = f"{wording.counted(missed, 'time')} in the last {RECENT_DAYS} days. {last}"
            return Standing("incomplete", "Missed", detail, steps=(step,))
        return Standing("pass" if found.done else "due", "Done" if found.done else "", last, steps=(step,))

    def _attested(self, condition: Condition) -> Standing:
        results = list(condition.results(self.facility).defer("working").order_by("end"))
        given = [each for each in results if each.status != Status.INCOMPLETE]
        lacking = [each for each in results if each.status == Status.INCOMPLETE]
        year = lacking[0].end.year if lacking else self.today.year
        steps: tuple[Step, ...] = ()
        if all(each.end.year != year for each in given):
            text = f"Attest to it for {year}{'' if lacking else ', at the end of the year'}."
            steps = (Step(text, self._form("attestations", condition=condition.name, year=year), managers=True),)
        if not results:
            return Standing("due", "Not yet attested", steps=steps)
        shown = lacking[0] if lacking else given[-1]
        label = {"pass": "Met", "fail": "Not met"}.get(shown.status, "Not attested")
        return Standing(shown.status, f"{label} in {shown.end.year}", "" if lacking else shown.note, steps=steps)

    def _form(self, table: str, **values: object) -> str:
        return wording.link(self.facility, "record-add", table, **values, next=self.facility.url("permit"))
