"""What the records and results say of a period, at one position in the journal."""

import datetime as dt
import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any

from compliance.checked import what_is_checked
from compliance.deviations.listing import Deviation, Explanations, advice_in, deviations_in
from compliance.devices.daily_record import DailyRecord, daily_records
from compliance.engine.inputs import plant_of
from compliance.engine.recompute import recompute
from compliance.freshness import is_current
from compliance.gaps import missing_days
from compliance.permit.conditions import Condition, conditions_in
from compliance.results import results_through
from facilities.models import Facility, Profile
from facilities.models.permits import Permit
from facilities.monitor import StoredMonitor
from ledger import journal
from ledger.errors import Invalid
from ledger.locks import exclusive
from ledger.models import Event
from materials.models import Usage
from reports.export import as_of
from reports.rounds import Rounds, rounds_kept
from reports.rules.permit_emissions import Emissions, Substance, substances_in
from rulebook.chemistry.products import Product
from rulebook.engine import judge
from rulebook.engine.account import Account
from rulebook.engine.monitoring.events import DeviceEvent, device_events
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result
from rulebook.records import Use

_ATTEMPTS = 20


@dataclass(frozen=True, kw_only=True)
class Facts:
    facility: Facility
    profile: Profile
    plant: Plant
    first: dt.date
    last: dt.date
    today: dt.date
    sequence: int
    journal_hash: str
    results: list[Result]  # those that end in the period, or are still running on its last day
    deviations: list[Deviation]
    advice: list[Deviation]
    missing: dict[str, list[dt.date]]  # working days with no entry, by line
    conditions: list[Condition]  # of the permit
    account: Account
    rounds: dict[str, Rounds]
    explanations: Explanations
    permits: list[Permit]  # those in force on some day of the period
    device_events: list[DeviceEvent]
    _emissions: list[Emissions] = field(default_factory=list)

    @property
    def through(self) -> dt.date:
        return min(self.last, self.today)

    @property
    def permit_numbers(self) -> str:
        return ", ".join(
            dict.fromkeys(filter(None, (self.profile.permit_number, *(row.permit for row in self.permits))))
        )

    @cached_property
    def uses(self) -> list[Use]:
        return self._uses(self.first, self.through)

    @cached_property
    def products(self) -> dict[tuple[str, Product], None]:
        """Each version of a material or mix that was used, with the line, in the order of their first use."""
        used = (use for use in self.uses if use.amount and use.purpose != "waste")
        return dict.fromkeys((use.line, self.plant.product_on(use.material, use.date)) for use in used)

    @cached_property
    def substances(self) -> list[Substance]:
        return substances_in(product for _, product in self.products)

    @property
    def emissions(self) -> Emissions:
        if not self._emissions:
            for _ in self.traced(self.first, emitting=True):
                pass
        return self._emissions[0]

    @cached_property
    def device_days(self) -> list[DailyRecord]:
        return list(daily_records(self.facility, self.first, self.through))

    def traced(
        self, since: dt.date, *, emitting: bool = False
    ) -> Iterator[tuple[dt.date, list[Use], list[judge.Share]]]:
        """Each day with usage from `since` to the end of the period, with what its entries add to each pool.

        With `emitting`, emissions are among those pools and are added up on the way, to spare them a second pass.
        """
        earlier = self._uses(since, self.first - dt.timedelta(days=1)) if since < self.first else []
        monitor, emissions = StoredMonitor(self.facility), Emissions(self.plant, self.substances) if emitting else None
        for day, of_the_day in itertools.groupby(itertools.chain(earlier, self.uses), lambda use: use.date):
            uses = list(of_the_day)
            also = Emissions.parts if emissions and day >= self.first else lambda line_day: ()
            shares = judge.trace_day(self.plant, day, uses, monitor, also)
            if emissions and day >= self.first:
                emissions.add(shares)
            yield day, uses, shares
        if emissions:
            self._emissions.append(emissions)

    def _uses(self, first: dt.date, last: dt.date) -> list[Use]:
        stored = as_of(Usage, self.facility, self.sequence).filter(date__range=(first, last))
        held: dict[object, Any] = {}  # names and days recur, and are held once
        return [
            Use._make(held.setdefault(value, value) if isinstance(value, str | dt.date) else value for value in row)
            for row in stored.order_by("date", "id").values_list(*Use._fields).iterator()
        ]


def current_facts(facility: Facility, first: dt.date, last: dt.date) -> Facts:
    """Recomputes, then reads while the stored results cannot move."""
    for _ in range(_ATTEMPTS):
        recompute(facility, wait=True)
        with exclusive(f"results-{facility.pk}", wait=True):
            facility.refresh_from_db()
            head = journal.head(facility)
            assert head and head.sequence
            if not is_current(facility):
                continue
            facts = _read(facility, first, last, head.sequence, head.hash)
            if not Event.of(facility).filter(sequence__gt=head.sequence, changes_setup=True).exists():
                return facts
    raise Invalid("The records kept changing while they were being read. Try again in a moment.")


def _read(facility: Facility, first: dt.date, last: dt.date, sequence: int, journal_hash: str) -> Facts:
    today, plant = facility.today(), plant_of(facility)
    through, missing = min(last, today), defaultdict(list)
    for day, lines in missing_days(facility, first, through):
        for line in lines:
            missing[line].append(day)
    conditions = conditions_in(facility, first, through)
    return Facts(
        facility=facility,
        profile=facility.profile(),
        plant=plant,
        first=first,
        last=last,
        today=today,
        sequence=sequence,
        journal_hash=journal_hash,
        results=_compact(results_through(facility, through, since=first, workings=True)),
        deviations=deviations_in(facility, first, through),
        advice=advice_in(facility, first, through, doubtful_only=False),
        conditions=conditions,
        account=what_is_checked(facility, first, through),
        rounds=rounds_kept(facility, conditions, first, through),
        explanations=Explanations(facility, first, through),
        permits=list(Permit.current(facility).exclude(issued__gt=last).exclude(expires__lt=first).order_by("permit")),
        device_events=device_events(plant, StoredMonitor(facility), first, through),
        missing=dict(sorted(missing.items())),
    )


def _compact(results: Iterable[Result]) -> list[Result]:
    """Years of daily results fit in little memory: equal texts are held once, and most days' terms not at all.

    A report works through the daily result that is highest against its limit, so those that were so far keep theirs.
    """
    held: dict[Any, Any] = {}
    highest: dict[str, Decimal] = defaultdict(Decimal)
    kept = []
    for result in results:
        for name in ("check", "rule", "line", "group", "unit", "citation", "note", "pool"):
            setattr(result, name, held.setdefault(text := getattr(result, name), text))
        if result.start == result.end and len(result.working.terms) > 1 and used(result) > highest[result.check]:
            highest[result.check] = used(result)
        elif result.start == result.end:
            result.working = held.setdefault(bare := result.working._replace(terms=()), bare)
        kept.append(result)
    return kept


def used(result: Result) -> Decimal:
    """How much of its limit a result takes up: over 1 is beyond it."""
    if result.value is None or result.limit is None:
        return Decimal(-1)
    top, bottom = (result.limit, result.value) if result.at_least else (result.value, result.limit)
    return top / bottom if bottom > 0 else Decimal(10**6 if top > 0 else 0)
