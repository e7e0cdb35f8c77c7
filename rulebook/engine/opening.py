"""Monthly totals from before the daily records, and whether they make a window whole."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from rulebook.chemistry.amounts import ZERO
from rulebook.chemistry.chemicals import normalize_cas
from rulebook.chemistry.units import in_base_unit
from rulebook.dates import month_end, months_between
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure
from rulebook.engine.sums import Tally, marked
from rulebook.engine.verdicts import Case, Period
from rulebook.records import Line, OpeningTotal
from rulebook.words import name_key


class Opening(NamedTuple):
    months: dict[str, Tally]  # pounds or gallons, by "2025-03"
    figures: tuple[Figure, ...]
    whole: bool  # every month of the window that lies before the records has its total

    def added_to(self, case: Case) -> Case:
        """The case with these totals among its terms."""
        if not self.months:
            return case
        openings = {f"{month} (opening total)": tally for month, tally in self.months.items()}
        months = None if case.months is None else {**case.months, **openings}
        opened = Case(case.period, case.key, {**case.members, **openings}, months, complete=self.whole)
        for month in self.months:
            if case.members and (case.months is None or month in case.months):
                opened.note(marked("notice", f"{month} has entries as well as an opening total: both are counted."))
        return opened


def totals_by_month(plant: Plant) -> dict[dt.date, dict[str, list[OpeningTotal]]]:
    found: dict[dt.date, dict[str, list[OpeningTotal]]] = defaultdict(lambda: defaultdict(list))
    for row in plant.opening_totals:
        found[row.month.replace(day=1)][normalize_cas(row.measure) or row.measure].append(row)
    return {month: dict(measures) for month, measures in found.items()}


def opening_totals(period: Period, measures: Sequence[str], counts: Callable[[Line], bool]) -> Opening:
    """For each month, the first of `measures` that it has. A facility's total serves only if all its lines count."""
    plant = period.plant
    if not plant.opening_totals or period.window == "day":
        return Opening({}, (), period.whole)
    records_start = (plant.profile.records_start or dt.date.min).replace(day=1)
    months, figures, whole = {}, [], True
    for month in months_between(period.start, min(period.end, period.horizon.through)):
        totals = plant.remember(totals_by_month).get(month, {})
        rows = next((totals[measure] for measure in measures if measure in totals), [])
        used, covered = _rows_used(plant, month, rows, counts)
        whole = whole and (covered or month >= records_start)
        if used:
            months[f"{month:%Y-%m}"] = Tally(sum((in_base_unit(row.amount, row.unit) for row in used), ZERO))
        for row in used:
            label = f"Opening total, {month:%Y-%m}, {row.line or 'whole facility'}"
            figures.append(Figure(label, row.amount, row.unit, "opening_totals", row.id))
    return Opening(months, tuple(figures), whole)


def _rows_used(
    plant: Plant, month: dt.date, rows: Sequence[OpeningTotal], counts: Callable[[Line], bool]
) -> tuple[list[OpeningTotal], bool]:
    # Lines are often set up from the first day of the records, though they ran before it.
    lines = [plant.line_on(line.line, month_end(month)) or line for line in plant.lines_on(dt.date.max)]
    counted = {name_key(line.line) for line in lines if counts(line)}
    facility = [row for row in rows if not row.line]
    if facility and all(map(counts, lines)):
        return facility, True
    used = [row for row in rows if name_key(row.line) in counted]
    return used, bool(used) and counted <= {name_key(row.line) for row in used}
