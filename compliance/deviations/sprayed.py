"""What was used on a deviation's days, to help a manager name its cause."""

from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from compliance.deviations.listing import Deviation
from compliance.engine.inputs import plant_of, uses_by_day
from compliance.models import Finding, StoredResult
from compliance.overview.drivers import shares_of
from compliance.wording import check_of
from facilities.models import Facility
from rulebook.dates import days_between
from rulebook.engine.checks import Kind
from rulebook.figures import figures_on
from rulebook.grouping import grouped
from rulebook.records import Use

DAYS_SHOWN = 31


class Sprayed(NamedTuple):
    line: str
    material: str
    amount: Decimal
    unit: str
    entries: int
    voc_lb_gal: Decimal | None  # less water and exempt compounds
    monomer_pct: Decimal | None
    share: int | None  # its percentage of the pounds or gallons that were held against the limit


def sprayed_in(facility: Facility, deviation: Deviation, series: str) -> list[Sprayed]:
    """The largest share first. Of a long deviation, only its last `DAYS_SHOWN` days."""
    plant, days = plant_of(facility), days_between(deviation.start, deviation.end)[-DAYS_SHOWN:]
    findings = Finding.of(facility).filter(series=series, end__gte=days[0], start__lte=days[-1])
    pools = set(StoredResult.of(facility).filter(key__in=findings.values("key")).values_list("pool", flat=True)) - {""}
    added: dict[Use, Decimal] = defaultdict(Decimal)
    for share in shares_of(facility, days[0], days[-1]) if pools else ():
        if share.pool in pools:
            added[share.use] += (share.numerator or 0) * share.factor
    if not added and deviation.line:
        lines = {deviation.line}
        if deviation.check_name and check_of(deviation).kind is Kind.DEVICE:
            lines = {line.line for line in plant.lines if line.device == deviation.line}
            lines |= {
                name for row in plant.controls.devices if row.device == deviation.line for name in row.lines.split("; ")
            }
        used = (use for uses in uses_by_day(facility, days).values() for use in uses)
        added = {use: Decimal(0) for use in used if use.line in lines}
    gathered = grouped(added, lambda use: (use.line, use.material, use.unit))
    total, rows = sum(added.values()), []
    for (line, material, unit), uses in gathered.items():
        figures = figures_on(plant, material, uses[-1].date)
        amount = sum((use.amount for use in uses), Decimal(0))
        percent = round(sum(added[use] for use in uses) * 100 / total) if total > 0 else None
        rows.append(
            Sprayed(line, material, amount, unit, len(uses), figures.content_lb_gal, figures.monomer_pct, percent)
        )
    return sorted(rows, key=lambda row: (-(row.share or 0), row.line, row.material))
