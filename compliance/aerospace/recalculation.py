"""40 CFR 63.750(f)(5): an inspector's Method 24 values go in all at once, and both results stay on record."""

from __future__ import annotations

import dataclasses
import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django.core.files import File

from compliance.engine.inputs import plant_of, uses_by_day
from compliance.tables.recalculations import RECALCULATIONS
from facilities.models import Facility
from ledger.services import Edit
from ledger.tables import Values
from materials.tables import INCLUSIONS, MATERIALS
from rulebook import records
from rulebook.chemistry.amounts import known
from rulebook.chemistry.units import WATER_LB_GAL
from rulebook.dates import days_between, month_end
from rulebook.engine.judge import Horizon
from rulebook.engine.monitoring import NO_READINGS
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result
from rulebook.engine.run import judge_all
from rulebook.figures import Figures, figures_on
from rulebook.rules.aerospace.records import Inclusion
from rulebook.rules.aerospace.tables import KEY

_CHECKS = ("average-voc", "average-hap", "coating-voc", "coating-hap")
_STORED_DECIMALS = 12  # three more than a comparison looks at
_LONGEST_WINDOW = dt.timedelta(days=29)


class Coating(NamedTuple):
    name: str
    last_used: dt.date
    figures: Figures


class Comparison(NamedTuple):
    before: Result | None
    after: Result

    @property
    def changed(self) -> bool:
        return self.before is None or (self.before.value, self.before.status) != (self.after.value, self.after.status)


class Inspection:
    """The days that an inspector's samples stand for, and what was used on aerospace lines in them."""

    def __init__(self, facility: Facility, first: dt.date, last: dt.date) -> None:
        self.facility, self.first, self.last = facility, first, last
        self.plant = plant_of(facility)
        # Every window that holds one of the days is needed whole.
        self._through = min(max(month_end(last), last + _LONGEST_WINDOW), facility.today())
        days = days_between(min(first.replace(day=1), first - _LONGEST_WINDOW), self._through)
        self._uses = [use for uses in uses_by_day(facility, days).values() for use in uses]
        self._coated = [
            (use, line)
            for use in self._uses
            if first <= use.date <= last and use.purpose in ("", "production")
            if (line := self.plant.line_on(use.line, use.date)) and line.rule == KEY and line.option != "control"
            if self.plant.product_on(use.material, use.date).kind not in ("thinner", "hardener", "cleaner")
        ]

    def coatings(self) -> list[Coating]:
        last_used = {use.material: use.date for use, _ in self._coated}
        return [Coating(name, day, figures_on(self.plant, name, day)) for name, day in sorted(last_used.items())]

    def periods(self) -> list[str]:
        return sorted({line.period for _, line in self._coated if line.option == "averaging"})

    def others(self) -> list[tuple[str, str]]:
        """(f)(5)(ii): each line and coating that is uncontrolled, is not yet averaged, and has daily records."""
        outside = [(use, line) for use, line in self._coated if line.option == "content" and not use.exemption]
        unfit = {(use.line, use.material) for use, line in outside if line.device or use.covers == "month"}
        unfit |= {
            (row.line, row.material)
            for row in self.plant.rows(Inclusion)
            if row.from_date <= self.first and self.last <= row.until
        }
        return sorted({(use.line, use.material) for use, _ in outside} - unfit) if self.periods() else []

    def version(self, coating: Coating, figures: Values) -> Values:
        """An `inspection` row. Given only a content, the gallons less water stay those of the plant's records."""
        row = {"material": coating.name, "source": "inspection", "from_date": self.first, "until": self.last, **figures}
        net = coating.figures.net_gal
        if figures.keys() != {"voc_regulatory_lb_gal"} or net is None:
            return row
        worked_out = {"voc_actual_lb_gal": figures["voc_regulatory_lb_gal"] * net}
        density = coating.figures.density_lb_gal
        dry = known(self.plant.product_on(coating.name, coating.last_used).per_gal.dry_gal)
        if density:
            worked_out["density_lb_gal"] = density
        if density and dry is not None and dry >= net:
            worked_out |= {
                "water_wt_pct": (1 - dry) * WATER_LB_GAL / density * 100,
                "exempt_vol_pct": (dry - net) * 100,
            }
        return row | {name: round(value, _STORED_DECIMALS) for name, value in worked_out.items()}

    def inclusion(self, line: str, material: str, period: str) -> Values:
        return {"line": line, "material": material, "from_date": self.first, "until": self.last, "period": period}

    def compare(self, versions: Sequence[Values], inclusions: Sequence[Values]) -> list[Comparison]:
        """Each result in those days that holds one of the coatings. Nothing is stored."""
        changed = dataclasses.replace(
            self.plant,
            materials=(*self.plant.materials, *(records.Material(**row) for row in versions)),
            tables={
                **self.plant.tables,
                Inclusion: (*self.plant.rows(Inclusion), *(Inclusion(**row) for row in inclusions)),
            },
        )
        before, after = self._results(self.plant), self._results(changed)
        pairs = (Comparison(before.get(place), result) for place, result in sorted(after.items()))
        touched = {row["material"] for row in (*versions, *inclusions)}
        return [
            pair for pair in pairs if pair.changed or touched & {term.material for term in pair.after.working.terms}
        ]

    def _results(self, plant: Plant) -> dict[tuple[str, str, str, dt.date, dt.date], Result]:
        results = judge_all(plant, self._uses, NO_READINGS, Horizon(self._through, self.facility.today()))
        return {
            (result.check, result.line, result.group, result.start, result.end): result
            for result in results
            if result.check in _CHECKS and result.start <= self.last and result.end >= self.first
        }

    def edits(
        self,
        versions: Sequence[Values],
        inclusions: Sequence[Values],
        *,
        date: dt.date,
        reference: str,
        report: File[Any] | None,
    ) -> list[Edit]:
        """The new values, the added coatings and both results, to be written as one event."""
        kept = [
            {
                "date": date,
                "reference": reference,
                "check_name": after.check,
                "line": after.line,
                "category": after.group[:200],
                "start": after.start,
                "end": after.end,
                "limit": after.limit,
                "value_before": _stored(before),
                "status_before": before.status.value if before else "",
                "value_after": _stored(after),
                "status_after": after.status.value,
            }
            for before, after in self.compare(versions, inclusions)
        ]
        sheets = [{**row, "data_sheet": report} for row in versions]
        tables = ((MATERIALS, sheets), (INCLUSIONS, inclusions), (RECALCULATIONS, kept))
        return [Edit(table, row) for table, rows in tables for row in rows]


def _stored(result: Result | None) -> Decimal | None:
    return None if result is None or result.value is None else round(result.value, 9)
