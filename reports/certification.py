"""The annual compliance certification: how each condition of the permit and of the rules stood through a period.

Compliance is continuous only where the records show it for the whole period. What is unknown is not determined.
"""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from compliance.deviations.listing import Deviation
from compliance.permit.conditions import Condition
from compliance.wording import counted
from reports.facts import Facts
from reports.kinds import CERTIFICATION, Kind
from reports.report import Report, says_if_it_applies
from rulebook.catalog import EQUATIONS, check_of
from rulebook.engine import checks
from rulebook.engine.fates import Fate
from rulebook.engine.results import Result, Status
from rulebook.rules.registry import RULES
from rulebook.words import name_key

_NOT_FROM_USAGE = ("obligations", "text_conditions")  # the tables of conditions that a day with no entry cannot hide
_BOUNDS = {True: "least", False: "most"}
_OTHER_METHODS = {
    checks.Kind.DEVICE: "The device's readings and its log.",
    checks.Kind.RECORD: "The facility's logs and records.",
}


class Compliance(StrEnum):
    CONTINUOUS = "Continuous"
    INTERMITTENT = "Intermittent"
    NOT_DETERMINED = "Not determined"


class Certified(NamedTuple):
    """`lapses` are failures that are no numbered deviation, and `doubts` are what the records leave open."""

    number: str
    name: str
    says: str
    determined_by: str
    results: Sequence[Result]
    deviations: Sequence[Deviation]
    lapses: Sequence[str] = ()
    doubts: Sequence[str] = ()

    @property
    def compliance(self) -> Compliance:
        if self.deviations or self.lapses:
            return Compliance.INTERMITTENT
        return Compliance.NOT_DETERMINED if self.doubts else Compliance.CONTINUOUS

    @property
    def basis(self) -> str:
        statuses = Counter(result.status.value for result in self.results)
        tally = ", ".join(f"{count:,} {status}" for status, count in statuses.items())
        said = [f"{counted(len(self.results), 'result')}: {tally}."] if self.results else []
        return (
            " ".join((*said, *self.lapses, *self.doubts)) or "Nothing was found against it, and no record is missing."
        )


class Certification(Report):
    @cached_property
    def conditions(self) -> list[Certified]:
        """The permit's own first. Every other result and deviation of the period then has a row too."""
        rows = list(map(self._of_the_permit, self.facts.conditions))
        placed = {id(each) for row in rows for each in (*row.results, *row.deviations)}
        others: dict[tuple[str, str, str], tuple[list[Result], list[Deviation]]] = defaultdict(lambda: ([], []))
        for result in self.results:
            if id(result) not in placed and not says_if_it_applies(result):
                others[result.rule, result.check, result.line][0].append(result)
        loose = [each for each in self.standing_deviations if id(each) not in placed]
        for each in loose:
            if each.check_name:
                others[each.rule, each.check_name, each.line][1].append(each)
        rows += [self._of_a_check(*key, *found) for key, found in sorted(others.items())]
        how = "It was entered by a manager."
        return rows + [
            Certified(each.citation, each.title, "", how, (), [each]) for each in loose if not each.check_name
        ]

    def _of_the_permit(self, condition: Condition) -> Certified:
        facts = self.facts
        first, last = max(condition.first or facts.first, facts.first), min(condition.last or facts.last, facts.last)
        results = [result for result in self.results if condition.owns(result)]
        cites = name_key(condition.number)
        deviations = [
            each
            for each in self.standing_deviations
            if condition.owns(each) or (cites and not each.check_name and name_key(each.citation) == cites)
        ]
        doubts = [*self._unsettled(results, deviations), *self._still_running(last)]
        if condition.table not in _NOT_FROM_USAGE:
            named = {name_key(name) for name in getattr(condition.record, "lines", "").split(";") if name.strip()}
            doubts += self._unlogged({line for line in self.lines if not named or name_key(line) in named}, first, last)
        if condition.table == "text_conditions":
            years = set(range(first.year, last.year + 1)) - {result.end.year for result in results}
            doubts += [f"Nobody has attested to it for {year}." for year in sorted(years)]
        if watched := getattr(condition.record, "device", ""):
            events = (event for event in self.device_events if event.device == watched)
            doubts += [event.what for event in events if condition.table == "devices" and not deviations]
        lapses = []
        if rounds := facts.rounds.get(condition.name) if condition.table == "checklists" else None:
            lapses += [f"It was not done for {counted(len(rounds.missed), 'period')}."] * bool(rounds.missed)
            doubts += [f"It recorded {counted(rounds.findings, 'finding')}."] * bool(rounds.findings)
            doubts += ["The inspection log does not reach back to its first day in the period."] * (not rounds.watched)
        says = " ".join((condition.sentence, *condition.changes))
        return Certified(
            condition.number, condition.name, says, condition.determined_by, results, deviations, lapses, doubts
        )

    def _of_a_check(
        self, rule: str, key: str, line: str, results: Sequence[Result], deviations: Sequence[Deviation]
    ) -> Certified:
        facts, check = self.facts, check_of(rule, key)
        equations = dict.fromkeys(EQUATIONS[name].title for result in results for name in result.working.equations)
        how = f"The daily usage log and each material's data, by: {'; '.join(equations)}."
        limits = dict.fromkeys(
            f"{result.group or check.title}, at {_BOUNDS[result.at_least]} {result.limit:f} {result.unit}."
            for result in results
            if result.limit is not None and check.kind not in _OTHER_METHODS and result.limit == round(result.limit, 4)
        )
        lines = {line} & self.lines or self.lines
        doubts = [*self._unsettled(results, deviations), *self._still_running(facts.last)]
        return Certified(
            RULES[rule].citation,
            ", ".join(filter(None, (check.title, line))),
            " ".join(list(limits)[:12]),
            how if equations else _OTHER_METHODS.get(check.kind, "The daily usage log and each material's data."),
            results,
            deviations,
            doubts=[*doubts, *self._unlogged(lines, facts.first, facts.last)],
        )

    def _unsettled(self, results: Sequence[Result], deviations: Sequence[Deviation]) -> Iterator[str]:
        statuses = Counter(result.status for result in results)
        if statuses[Status.INCOMPLETE]:
            yield "An incomplete result could be a fail."
        if statuses[Status.REVIEW]:
            yield "The responsible official must judge what is for review."
        if statuses[Status.FAIL] and not deviations:
            yield f"{counted(statuses[Status.FAIL], 'result fails', 'results fail')}, but no deviation was opened."
        if count := sum(result.status is Status.PASS and not result.final for result in results):
            yield f"{counted(count, 'pass is', 'passes are')} not final: the window is not wholly on record."

    def _still_running(self, last: dt.date) -> list[str]:
        return ["The period is not over."] * (last >= self.facts.today)

    def _unlogged(self, lines: set[str], first: dt.date, last: dt.date) -> Iterator[str]:
        if sentence := self.before_the_records(first):
            yield sentence
        if count := sum(each.count(Fate.LEFT_OVER) for each in self.account.lines if each.line in lines):
            yield f"No check took in {counted(count, 'entry', 'entries')}."
        if days := {day for line in lines for day in self.missing.get(line, ()) if first <= day <= last}:
            yield f"{counted(len(days), 'working day has', 'working days have')} no entry or idle day."

    def open_matters(self) -> Iterator[str]:
        yield from super().open_matters()
        if count := sum(row.compliance is Compliance.NOT_DETERMINED for row in self.conditions):
            yield f"Compliance is not determined for {counted(count, 'condition')}."
        if not self.facts.conditions:
            yield "No condition of the permit is on record, so none is certified here."


def report_of(kind: Kind, facts: Facts) -> Report:
    return Certification(kind, facts) if kind is CERTIFICATION else Report(kind, facts)
