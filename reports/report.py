"""One kind of report on a period: what falls in it, and what it can conclude."""

import datetime as dt
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from compliance.deviations.listing import Deviation
from compliance.wording import counted
from reports import listings
from reports.facts import Facts
from reports.kinds import SEMIANNUAL, Kind
from rulebook.catalog import CHECKS
from rulebook.dates import add_months, month_end
from rulebook.engine import checks
from rulebook.engine.account import Account
from rulebook.engine.monitoring.events import DeviceEvent
from rulebook.engine.monitoring.served import devices_of, served_among
from rulebook.engine.results import Result, Status
from rulebook.rules.registry import RULES
from rulebook.words import in_a_list

_EVENTS = {"bypass": ("bypass", "bypasses"), "outage": ("unexplained outage",), "failed-test": ("failed device test",)}


class Stamp(NamedTuple):
    """What a copy is, as each of its pages says."""

    label: str  # "Draft", "Revision 2"
    made_by: str
    made_at: dt.datetime
    draft: bool = False
    signed: bool = True  # it has a certification block
    reason: str = ""  # for a revision


class Conclusion(NamedTuple):
    status: Status
    headline: str
    open_matters: list[str]  # each keeps the report from stating that there were no deviations
    remarks: list[str]


def says_if_it_applies(result: Result) -> bool:
    """It tells whether a rule binds, and is no verdict on a limit."""
    return CHECKS[result.check].kind is checks.Kind.APPLICABILITY


@dataclass(frozen=True)
class Report:
    kind: Kind
    facts: Facts

    @property
    def title(self) -> str:
        half_year = self.facts.first.day == 1 and self.facts.last == month_end(add_months(self.facts.first, 5))
        return "Compliance report" if self.kind is SEMIANNUAL and not half_year else self.kind.title

    @property
    def file_name(self) -> str:
        return f"{self.kind.key}-{self.facts.first}-to-{self.facts.last}"

    @property
    def scope(self) -> str:
        """What its findings are confined to, as words to put after them."""
        return f" under {self.kind.rule.called}" if self.kind.rule else ""

    @cached_property
    def lines(self) -> set[str]:
        rule = self.kind.rule
        return {line.line for line in self.facts.plant.lines if self.kind.all_lines or (rule and line.rule == rule.key)}

    @cached_property
    def devices(self) -> set[str]:
        plant = self.facts.plant
        own = [line for line in plant.lines if line.line in self.lines]
        days = (self.facts.first, self.facts.through)
        return {
            device
            for device in devices_of(plant)
            if self.kind.all_lines or any(served_among(plant, device, day, own) for day in days)
        }

    def _covers(self, found: Result | Deviation, check: str) -> bool:
        if not self.kind.rule:
            return True
        if not check:
            return not self.kind.of_emissions and (not found.line or bool({*found.line.split(", ")} & self._places))
        if (
            CHECKS[check].kind is checks.Kind.DEVICE
        ):  # one that two rules share is judged under one, and matters to both
            return found.line in self.devices
        return found.rule == self.kind.rule.key or (CHECKS[check] in checks.COMMON_CHECKS and found.line in self.lines)

    @cached_property
    def _places(self) -> set[str]:
        return self.lines | self.devices

    @cached_property
    def results(self) -> list[Result]:
        return [result for result in self.facts.results if self._covers(result, result.check)]

    @cached_property
    def judged(self) -> list[Result]:
        """The results, but for the findings in devices' readings and logs."""
        return [result for result in self.results if CHECKS[result.check].kind is not checks.Kind.DEVICE]

    @cached_property
    def device_events(self) -> list[DeviceEvent]:
        """Those of a device that no line vents to are in every report."""
        return [each for each in self.facts.device_events if each.device in self.devices or not each.lines]

    @cached_property
    def account(self) -> Account:
        whole = self.facts.account
        return whole._replace(lines=[each for each in whole.lines if self.kind.all_lines or each.line in self.lines])

    @cached_property
    def disagreements(self) -> list[str]:
        used = (product for line, product in self.facts.products if line in self.lines)
        return sorted({sentence for product in used for sentence in product.disagreements})

    @cached_property
    def deviations(self) -> list[Deviation]:
        """With the withdrawn ones."""
        return [each for each in self.facts.deviations if self._covers(each, each.check_name)]

    @cached_property
    def standing_deviations(self) -> list[Deviation]:
        return [each for each in self.deviations if each.stands]

    @cached_property
    def advice(self) -> list[Deviation]:
        return [each for each in self.facts.advice if self._covers(each, each.check_name)]

    @cached_property
    def missing(self) -> dict[str, list[dt.date]]:
        return {line: days for line, days in self.facts.missing.items() if line in self.lines}

    @cached_property
    def missing_days(self) -> set[dt.date]:
        return {day for days in self.missing.values() for day in days}

    @cached_property
    def unexplained(self) -> list[Deviation]:
        return [each for each in self.standing_deviations if not (each.cause and each.action)]

    def of_check(self, *keys: str) -> list[Result]:
        return [result for result in self.results if result.check in keys]

    @cached_property
    def gaps(self) -> list[Result]:
        return self.of_check(checks.MONITORING_GAP.key)

    @cached_property
    def excursions(self) -> list[Result]:
        return [result for result in self.of_check(checks.EXCURSION.key) if result.status is not Status.INCOMPLETE]

    @cached_property
    def unexplained_excursions(self) -> list[Result]:
        """Those that fail are explained as deviations."""
        recorded = (each for each in self.excursions if each.status is Status.REVIEW)
        return [each for each in recorded if not all(self.facts.explanations.of(each))]

    @cached_property
    def incomplete(self) -> list[Result]:
        return [r for r in self.results if r.status is Status.INCOMPLETE and r.check != checks.MONITORING_GAP.key]

    @cached_property
    def conclusion(self) -> Conclusion:
        found = [
            counted(len(each), name)
            for each, name in (
                (self.standing_deviations, "deviation"),
                (self.excursions, "control device excursion"),
                (self.gaps, "monitoring gap"),
            )
            if each
        ]
        if reviews := sum(result.status is Status.REVIEW for result in self.judged):
            found.append(counted(reviews, "result for review", "results for review"))
        events = Counter(event.kind for event in self.device_events)
        found += [counted(count, *_EVENTS[kind]) for kind, count in events.items()]
        matters, remarks = list(self.open_matters()), list(self._remarks())
        if found:
            status = Status.FAIL if self.standing_deviations else Status.INCOMPLETE if matters else Status.REVIEW
            return Conclusion(status, f"This period has {in_a_list(found)} on record{self.scope}.", matters, remarks)
        if matters:
            return Conclusion(Status.INCOMPLETE, "Compliance cannot yet be stated for this period.", matters, remarks)
        headline = f"There were no deviations, excursions or monitoring gaps{self.scope} in this period."
        return Conclusion(Status.PASS, headline, matters, remarks)

    def before_the_records(self, first: dt.date) -> str:
        """Blank unless the records lack a working day from `first` on, because they start later."""
        start = self.facts.plant.profile.records_start
        if start is None:
            return "No usage is on record."
        late = start > first and listings.has_working_day(self.facts, first, start)
        return f"The records start on {start}, after the period does." if late else ""

    def open_matters(self) -> Iterator[str]:
        """Each keeps the report from stating that there were no deviations."""
        facts = self.facts
        if facts.last >= facts.today:
            yield f"The period is not over: the records are counted through {facts.through}."
        if sentence := self.before_the_records(facts.first):
            yield sentence
        if self.incomplete:
            yield f"{counted(len(self.incomplete), 'result is', 'results are')} incomplete for want of a figure."
        if days := self.missing_days:
            yield f"{counted(len(days), 'working day has', 'working days have')} a line with no entry or idle day."
        yield from self.account.doubts
        for name, rounds in facts.rounds.items() if self.kind.rule is None else ():
            if rounds.missed:
                yield f"The checklist “{name}” was not done for {counted(len(rounds.missed), 'period')}."
        if provisional := [r for r in self.results if r.status is Status.FAIL and not r.final]:
            yield f"{counted(len(provisional), 'result fails', 'results fail')} so far, but cannot be final yet."
        for rule, count in Counter(each.rule for each in self.advice if each.doubtful).items():
            yield f"{counted(count, 'finding')} would count if {RULES[rule].called} applies, which is not settled."
        if self.kind.of_emissions and facts.emissions.missing():
            yield "Some emissions are unknown for want of a figure."

    def _remarks(self) -> Iterator[str]:
        if others := sum(each.stands for each in self.facts.deviations) - len(self.standing_deviations):
            yield (
                f"This report counts deviations{self.scope} alone. The period has {counted(others, 'other')}: "
                "see the compliance report."
            )
        if unexplained := self.unexplained:
            yield f"Cause and corrective action are still to be entered for {counted(len(unexplained), 'deviation')}."
        judged = [result for result in self.results if not says_if_it_applies(result)]
        ended = min(self.facts.last, self.facts.today - dt.timedelta(days=1))
        if short := [r for r in judged if r.status is Status.PASS and not r.final and r.end <= ended]:
            yield f"{counted(len(short), 'pass', 'passes')} cannot be final: the window starts before the records."
        for rule, count in Counter(each.rule for each in self.advice if not each.doubtful).items():
            yield f"{counted(count, 'finding')} arose while {RULES[rule].called} did not apply, and count as advice."
        if self.disagreements:
            yield f"The figures of the materials used disagree in {counted(len(self.disagreements), 'place')}."
        if close := sum(result.rounding_decides for result in judged):
            yield f"{counted(close, 'verdict')} would differ under the other choice of rounding."
        if not judged and not self.kind.of_emissions:
            yield "No usage in this period was judged against a limit."
