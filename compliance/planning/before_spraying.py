"""Where a line will stand once a batch is saved, and what would keep it within its limits.

The advice only ever uses less, or something else. Spraying more of a lean coating would lower an average too, but it
would add to what the plant emits.
"""

import datetime as dt
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from compliance.planning.headroom import WITHIN, headroom
from compliance.planning.trial import Trial
from compliance.wording import check_of
from facilities.models import Facility
from materials.models import Usage
from rulebook.chemistry.units import WEIGHT_UNITS
from rulebook.engine.checks import Kind
from rulebook.engine.results import Result, Status
from rulebook.figures import figures_on
from rulebook.records import Use

ADDITIVES = ("thinner", "hardener")
_RECENT_DAYS = dt.timedelta(days=60)
_RECENT_ENTRIES = 1000
_SUBSTITUTES_TRIED = 3
_WORST_FIRST = {Status.FAIL: 0, Status.INCOMPLETE: 1}


class Advice(NamedTuple):
    """A change to the batch that keeps it within every limit that it counts toward."""

    kind: str  # "thinner": this much at most; "no-thinner"; "less": this much, the rest in proportion; "instead"
    use: Use


class Standing(NamedTuple):
    results: list[Result]  # the worst first
    advice: Sequence[Advice] = ()
    over_already: bool = False  # each limit that fails does so without the batch too
    lacks_coating: bool = False  # the batch is only thinner or hardener, and there is nothing for it to go into
    assumed: str = ""

    @property
    def status(self) -> str:
        return self.results[0].status if self.results else ""


def recent_uses(facility: Facility, line: str, day: dt.date) -> list[Use]:
    """Each way in which the line has lately been run, latest first, as an entry for this day in gallons or pounds."""
    stored = Usage.current(facility).filter(line=line, date__range=(day - _RECENT_DAYS, day)).order_by("-date", "-id")
    retired = facility.retired("material")
    uses = map(Use._make, stored.values_list(*Use._fields)[:_RECENT_ENTRIES])
    usual = (use for use in uses if use.purpose in ("", "production") and use.material not in retired)
    latest: dict[Use, None] = {}
    for use in usual:
        unit = "lb" if use.unit in WEIGHT_UNITS else "gal"
        latest[use._replace(date=day, amount=Decimal(1), unit=unit, id=0, batch="")] = None
    return list(latest)


def standing(facility: Facility, line: str, day: dt.date, batch: Sequence[Use]) -> Standing:
    """With a batch, the limits that it counts toward, and any other that the line does not meet."""
    trial = Trial.of(facility, day)
    own = trial.pools_of(*batch) if batch else set()
    pools = own | trial.pools_of_line(line)
    results = [*trial.results(batch, pools).values(), *trial.findings(batch, line)]
    results = sorted(
        (each for each in results if not batch or each.pool in own or each.status in _WORST_FIRST), key=_order
    )
    found = Standing(results, assumed=trial.assumed(line))
    failing = {result.pool for result in results if result.status is Status.FAIL}
    if not batch or not failing:
        return found
    on_the_line = [use for use in (*trial.uses, *batch) if use.line == line and use.purpose in ("", "production")]
    if on_the_line and all(_kind(trial, use) in ADDITIVES for use in on_the_line) and not trial.uses_on(line):
        return found._replace(lacks_coating=True)
    before = trial.results([], failing - {""})
    caused = {pool for pool in failing & own if pool not in before or before[pool].status is not Status.FAIL}
    if not caused:
        return found._replace(over_already=True)
    allowed = {result.pool for result in results if result.status not in WITHIN} - caused
    tries = _smaller_batches(trial, batch, caused), _other_coatings(trial, batch, recent_uses(facility, line, day))
    advice = [next((each for each, uses in ways if _fits(trial, uses, allowed)), None) for ways in tries]
    return found._replace(advice=[each for each in advice if each])


def _order(result: Result) -> tuple[int, bool, dt.timedelta, str]:
    is_cap = check_of(result).kind is Kind.CAP
    return _WORST_FIRST.get(result.status, 2), is_cap, result.end - result.start, result.group


def _kind(trial: Trial, use: Use) -> str:
    return trial.plant.product_on(use.material, trial.day).kind


def _fits(trial: Trial, batch: Sequence[Use], allowed: set[str]) -> bool:
    """`allowed` are the pools that are failing or unknown whatever is done with this batch."""
    results = trial.results(batch, trial.pools_of(*batch) - allowed) if batch else {}
    return all(result.status in WITHIN for result in results.values())


def _smaller_batches(trial: Trial, batch: Sequence[Use], failing: set[str]) -> Iterator[tuple[Advice, Sequence[Use]]]:
    """Less thinner first, since that leaves as much paint for the job."""
    for thinner in sorted(batch, key=lambda use: trial.plant.product_on(use.material, trial.day).inert):
        if _kind(trial, thinner) == "thinner":
            rest = [use for use in batch if use is not thinner]
            rooms = headroom(trial, thinner, only=failing, after=rest)
            if rooms and rooms[0].amount and rooms[0].amount < thinner.amount:
                less = thinner._replace(amount=rooms[0].amount)
                yield Advice("thinner", less), [*rest, less]
            if rest:
                yield Advice("no-thinner", thinner), rest
    base = _base(trial, batch)
    rest = [use for use in batch if use is not base]
    rooms = headroom(trial, base, only=failing, mixed_with=rest)
    if rooms and (most := rooms[0].amount) and most < base.amount:
        smaller = [use._replace(amount=use.amount * most / base.amount) for use in rest]
        yield Advice("less", base._replace(amount=most)), [base._replace(amount=most), *smaller]


def _base(trial: Trial, batch: Sequence[Use]) -> Use:
    return next((use for use in batch if _kind(trial, use) not in ADDITIVES), batch[0])


def _other_coatings(trial: Trial, batch: Sequence[Use], recent: Sequence[Use]) -> Iterator[tuple[Advice, list[Use]]]:
    """The same amount of the leanest coatings of the same kind and category that the line has lately used."""
    base = _base(trial, batch)
    own, leaner = figures_on(trial.plant, base.material, trial.day), {}
    for use in recent if own.kind not in ADDITIVES else ():
        figures = figures_on(trial.plant, use.material, trial.day)
        content = figures.content_lb_gal if figures.monomer_pct is None else figures.monomer_pct
        alike = (figures.kind, use.category or figures.category) == (own.kind, base.category or own.category)
        if alike and content is not None and not use.exemption and use.material != base.material:
            leaner[use.material] = content
    for material in sorted(leaner, key=leaner.__getitem__)[:_SUBSTITUTES_TRIED]:
        other = base._replace(material=material)
        yield Advice("instead", other), [other if use is base else use for use in batch]
