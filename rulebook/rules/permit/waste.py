"""Waste saves only what would have escaped.

It is first subtracted whole. When its window is judged, the share that a control device would have caught is put back.
"""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from rulebook.chemistry.amounts import ONE, ZERO, Amount, known
from rulebook.chemistry.products import Product
from rulebook.dates import months_between
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure
from rulebook.engine.shares import Part, Quantity, Rate
from rulebook.engine.sums import Marks, Pool, Tally, marked, texts_by_kind
from rulebook.engine.usage import Applied, LineDay
from rulebook.engine.verdicts import Case, Period
from rulebook.rules.permit.pools import Scope, all_versions
from rulebook.rules.permit.words import KEY, TOTAL
from rulebook.words import name_key

CREDIT = Decimal(-1)
ADJUSTMENT = "adjustment"  # the name of the figures that a workbook adds to the entries' sum
COULD_CURE = marked("flag", "waste-unknown")

_SHARES = Pool(TOTAL, KEY, "ledger", detail="emitted-shares").key
_WASTE = "waste\t"  # no name holds a tab


class _Waste(NamedTuple):
    label: str
    month: str
    material: str


def emitted_share(line_day: LineDay, applied: Applied) -> Amount:
    """What the line's control device leaves of a use. Cleaning gets no credit."""
    if applied.purpose != "production" or not line_day.line.device:
        return ONE
    control = line_day.control
    return 1 - (line_day.removal(applied) * control.credit if line_day.removal else control.removed)


def as_waste(rate: Rate, day: dt.date, material: str) -> Rate:
    """The rate under a member of its own, which tells the month and the material."""
    member = _WASTE + "\t".join(_Waste(rate.member, f"{day:%Y-%m}", material))
    marks: Marks = rate.marks | marked("reading", "waste")
    if "missing" in texts_by_kind(marks):
        marks |= COULD_CURE
    return rate._replace(member=member, marks=marks, span=None)


def _shares_needed(plant: Plant) -> bool:
    return any(scope.waste_controlled for _, scope in plant.remember(all_versions))


def share_parts(line_day: LineDay) -> Iterator[Part]:
    """Keeps which materials each line used, and what share of them escaped."""
    if not line_day.plant.remember(_shares_needed):
        return
    for use, size, applied in line_day.entries:
        if applied.purpose != "waste" and (share := known(emitted_share(line_day, applied))) is not None:
            rate = applied.remember(_share_rate)
            yield use, rate if share is ONE else rate._replace(member=f"{rate.member}{share}"), size, ONE


def _share_rate(applied: Applied) -> Rate:
    """Its member is the line and then the share, which is left off where all of it escaped."""
    member, used = f"{name_key(applied.line.line)}\t", marked("used", *_names_within(applied.product))
    return Rate(_SHARES, member, ZERO, ZERO, Quantity.NONE, Quantity.NONE, marks=used)


def _names_within(product: Product) -> set[str]:
    return {name_key(product.name)}.union(*(_names_within(part.product) for part in product.components))


def _smallest_share(period: Period, scope: Scope, waste: _Waste) -> Decimal:
    """Among that month's uses of the material on the limit's lines, or else among all their uses.

    A month with no use takes the window's latest earlier month that has some, or failing that its first later one.
    """
    assert period.history
    if not any(line.device and scope.has(line.line) for line in period.plant.lines):
        return ONE
    month, used = dt.date.fromisoformat(f"{waste.month}-01"), marked("used", name_key(waste.material))
    later = months_between(month, min(period.end, period.horizon.through))[1:]
    for each in (*reversed(months_between(period.start, month)), *later):
        shares, own = [], []
        for key, tally in period.history.month(each).items():
            line, _, share = key.removeprefix(f"{_SHARES}|").partition("\t")
            if key.startswith(_SHARES) and scope.has(line):
                shares.append(Decimal(share or 1))
                own += shares[-1:] if tally.marks >= used else []
        if shares:
            return max(min(own or shares), ZERO)
    return ONE


def settle_waste(case: Case, scope: Scope, allowed: Decimal, unit: str) -> tuple[Case, Sequence[Figure]]:
    """The case with its waste cut to what would have escaped. `allowed` is the most that its sum, in `unit`, may be."""
    wastes = {member: _Waste(*member.split("\t")[1:]) for member in case.members if member.startswith(_WASTE)}
    if not wastes:
        return case, ()
    members = {member: tally for member, tally in case.members.items() if member not in wastes}
    used = sum(tally.numerator for tally in members.values())
    months = None if case.months is None else {month: tally.copy() for month, tally in case.months.items()}
    figures = []
    for member, waste in sorted(wastes.items()):
        tally = case.members[member].copy()
        share = _smallest_share(case.period, scope, waste) if scope.waste_controlled else ONE
        if share != ONE:
            caught = -tally.numerator * (1 - share)
            tally.numerator += caught
            about = f"{waste.material} waste of {waste.month}"
            figures.append(Figure(f"{about}: smallest share of the month's uses that escaped", share * 100, "%"))
            figures.append(
                Figure(f"{about}: not credited, as it would not have escaped", caught, unit, name=ADJUSTMENT)
            )
            if months is not None:
                months[waste.month].numerator += caught
        members.setdefault(f"{waste.label} (waste)".lstrip(), Tally()).add(replace(tally, versions=()))
    case = replace(case, members=members, months=months)
    if case.whole.numerator < 0:  # the credit cannot be right, so it must not be what decides
        text = "More waste than usage is on record for this period: check the waste entries."
        case.note(marked("missing" if used > allowed else "notice", text))
    return case, figures
