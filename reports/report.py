"""One kind of report on a period: what falls in it, what it can conclude, and a digest of that."""

import datetime as dt
import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from compliance.deviations.listing import Deviation
from compliance.results import as_row
from ledger.fields import plain
from reports import listings
from reports.emissions import VOC
from reports.facts import Facts
from reports.kinds import EMISSIONS, MISSOURI, SEMIANNUAL, Kind
from rulebook.dates import add_months, month_end
from rulebook.engine.results import Result, Status

DEVICE_CHECKS = ("excursion", "monitoring-gap")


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


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or f'{singular}s'}"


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
        return {"": "", "permit": " under the permit's limits"}.get(self.kind.rule, " under this rule")

    @cached_property
    def lines(self) -> set[str]:
        everything = self.kind.rule in ("", "permit")
        return {line.line for line in self.facts.plant.lines if everything or line.rule == self.kind.rule}

    @cached_property
    def devices(self) -> set[str]:
        return {line.device for line in self.facts.plant.lines if line.device and line.line in self.lines}

    def _covers(self, found: Result | Deviation, check: str) -> bool:
        if not self.kind.rule:
            return True
        if check in DEVICE_CHECKS:  # a device that two rules share is judged under one of them, and matters to both
            return found.line in self.devices
        if not check:
            return self.kind is not EMISSIONS and (not found.line or bool({*found.line.split(", ")} & self._places))
        return found.rule == self.kind.rule

    @cached_property
    def _places(self) -> set[str]:
        return self.lines | self.devices

    @cached_property
    def results(self) -> list[Result]:
        return [result for result in self.facts.results if self._covers(result, result.check)]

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

    def of_check(self, *checks: str) -> list[Result]:
        return [result for result in self.results if result.check in checks]

    @cached_property
    def excursions(self) -> list[Result]:
        return [result for result in self.of_check("excursion") if result.status is not Status.INCOMPLETE]

    @cached_property
    def incomplete(self) -> list[Result]:
        return [r for r in self.results if r.status is Status.INCOMPLETE and r.check != "monitoring-gap"]

    @cached_property
    def conclusion(self) -> Conclusion:
        found = [
            counted(len(each), name)
            for each, name in (
                (self.standing_deviations, "deviation"),
                (self.excursions, "control device excursion"),
                (self.of_check("monitoring-gap"), "monitoring gap"),
            )
            if each
        ]
        matters, remarks = list(self._open_matters()), list(self._remarks())
        if found:
            status = Status.FAIL if self.standing_deviations else Status.INCOMPLETE if matters else Status.REVIEW
            listed = f"{', '.join(found[:-1])} and {found[-1]}" if found[1:] else found[0]
            return Conclusion(status, f"This period has {listed} on record{self.scope}.", matters, remarks)
        if matters:
            return Conclusion(Status.INCOMPLETE, "Compliance cannot yet be stated for this period.", matters, remarks)
        headline = f"There were no deviations, excursions or monitoring gaps{self.scope} in this period."
        return Conclusion(Status.PASS, headline, matters, remarks)

    def _open_matters(self) -> Iterator[str]:
        facts, start = self.facts, self.facts.plant.profile.records_start
        if facts.last >= facts.today:
            yield f"The period is not over: the records are counted through {facts.through}."
        if start is None:
            yield "No usage is on record."
        elif start > facts.first and listings.has_working_day(facts, facts.first, start):
            yield f"The records start on {start}, after the period does."
        if self.incomplete:
            yield f"{counted(len(self.incomplete), 'result is', 'results are')} incomplete for want of a figure."
        if days := self.missing_days:
            yield f"{counted(len(days), 'working day has', 'working days have')} a line with no entry or idle day."
        if provisional := [r for r in self.results if r.status is Status.FAIL and not r.final]:
            yield f"{counted(len(provisional), 'result fails', 'results fail')} so far, but cannot be final yet."
        if doubtful := [each for each in self.advice if each.doubtful]:
            yield f"{counted(len(doubtful), 'finding')} would count if Missouri's rule applies, which is not settled."
        if self.kind is EMISSIONS and facts.emissions.missing():
            yield "Some emissions are unknown for want of a figure."

    def _remarks(self) -> Iterator[str]:
        if others := sum(each.stands for each in self.facts.deviations) - len(self.standing_deviations):
            yield (
                f"This report counts deviations{self.scope} alone. The period has {counted(others, 'other')}: "
                "see the compliance report."
            )
        if unexplained := self.unexplained:
            yield f"Cause and corrective action are still to be entered for {counted(len(unexplained), 'deviation')}."
        judged = [result for result in self.results if result.check != "applicability"]
        ended = min(self.facts.last, self.facts.today - dt.timedelta(days=1))
        if short := [r for r in judged if r.status is Status.PASS and not r.final and r.end <= ended]:
            yield f"{counted(len(short), 'pass', 'passes')} cannot be final: the window starts before the records."
        if below := [each for each in self.advice if not each.doubtful]:
            yield f"{counted(len(below), 'finding')} arose while Missouri's rule did not apply, and count as advice."
        if close := sum(result.rounding_decides for result in judged):
            yield f"{counted(close, 'verdict')} would differ under the other choice of rounding."
        if not judged and self.kind is not EMISSIONS:
            yield "No usage in this period was judged against a limit."

    @cached_property
    def digest(self) -> str:
        """Of its figures and findings, not their wording. A change here would outdate every issued report."""
        facts = self.facts
        rows: list[object] = [as_row(result)[:10] for result in self.results]
        rows += [(line, day) for line, days in self.missing.items() for day in days]
        for each in self.standing_deviations:
            days = max(each.start, facts.first), min(each.end, facts.last)
            own = () if each.check_name else (each.title, each.value, each.excess_lb)
            rows.append((each.check_name, each.line, each.group, *days, each.cause, each.action, *own))
        rows += [(each.check_name, each.line, each.group, each.doubtful) for each in self.advice]
        rows.append(facts.last < facts.today)
        if self.kind.emissions:
            for source, substance, total in listings.emission_parts(self):
                if self.kind is EMISSIONS or (source.cleaning and substance is VOC):
                    rows.append((*source, substance.key, total.pounds, bool(total.missing)))
        if self.kind is MISSOURI:
            rows += [*listings.daily_volumes(self).rows, *listings.coatings(self).rows, *listings.tests(self).rows]
            rows += [day.row()[:14] for day in facts.device_days if day.device in self.devices]
        return hashlib.sha256("\n".join(sorted(map(_spelled, rows))).encode()).hexdigest()


def _spelled(value: object) -> str:
    if isinstance(value, list | tuple):
        return "\x1f".join(map(_spelled, value))
    return plain(Decimal(f"{value:.9f}")) if isinstance(value, Decimal) else str(value)
