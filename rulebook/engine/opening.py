"""Monthly totals from before the daily records, and whether they make a window whole."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from rulebook.chemistry.amounts import ZERO
from rulebook.chemistry.chemicals import normalize_cas
from rulebook.chemistry.units import in_base_unit
from rulebook.dates import month_end, months_between, start_of
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure
from rulebook.engine.sums import Tally, add_sums, marked
from rulebook.engine.verdicts import Case, Period
from rulebook.records import Line, OpeningTotal
from rulebook.words import name_key


class Opening(NamedTuple):
    months: dict[str, Tally]  # pounds or gallons, by "2025-03"
    figures: tuple[Figure, ...]
    whole: bool  # every month of the window that lies before the records has its total
    problems: tuple[str, ...] = ()  # why totals that are on record cannot serve

    @property
    def found(self) -> bool:
        return bool(self.months or self.problems)

    def unfit(self, why: str) -> "Opening":
        return Opening({}, (), False, (f"The opening totals cannot serve this limit: {why}.",))

    @staticmethod
    def of_a_sum(terms: Mapping[str, "Opening"]) -> "Opening":
        """A month needs a total for each term."""
        months = add_sums(each.months for each in terms.values())
        problems = [problem for each in terms.values() for problem in each.problems]
        for term, each in terms.items():
            if lacking := sorted(months.keys() - each.months.keys()):
                problems.append(f"Enter the opening totals of {term} as well, even if 0, for {', '.join(lacking)}.")
        figures = tuple(figure for each in terms.values() for figure in each.figures)
        return Opening(months, figures, all(each.whole for each in terms.values()), tuple(problems))

    def added_to(self, case: Case) -> Case:
        """The case with these totals among its terms. One that cannot serve makes it incomplete, and finally so."""
        if not self.found and self.whole == case.period.whole:
            return case
        openings = {f"{month} (opening total)": tally for month, tally in self.months.items()}
        months = None if case.months is None else {**case.months, **openings}
        members = {**case.members, **openings}
        opened = replace(case, members=members, months=months, complete=self.whole or bool(self.problems))
        opened.note(case.whole.marks | marked("missing", *self.problems))
        for month in self.months:
            if case.members and (case.months is None or month in case.months):
                opened.note(marked("notice", f"{month} has entries as well as an opening total: both are counted."))
        return opened


def totals_by_month(plant: Plant) -> dict[dt.date, dict[str, list[OpeningTotal]]]:
    found: dict[dt.date, dict[str, list[OpeningTotal]]] = defaultdict(lambda: defaultdict(list))
    for row in plant.opening_totals:
        found[row.month.replace(day=1)][normalize_cas(row.measure) or row.measure].append(row)
    return {month: dict(measures) for month, measures in found.items()}


def opening_totals(
    period: Period, measures: Sequence[str], counts: Callable[[Line], bool], same: Callable[[str], str] = str
) -> Opening:
    """For each month, the first of `measures` that it has. `same` gives the measure that another adds up under."""
    plant = period.plant
    if not plant.opening_totals or period.window == "day":
        return Opening({}, (), period.whole)
    records_start = (plant.profile.records_start or dt.date.min).replace(day=1)
    months, figures, whole = {}, [], True
    unfit: dict[str, list[str]] = defaultdict(list)
    for month in months_between(period.start, min(period.end, period.horizon.through)):
        totals = plant.remember(totals_by_month).get(month, {})
        by_measure = ([row for key in totals if one in (key, same(key)) for row in totals[key]] for one in measures)
        used, covered, why = _rows_used(plant, month, next(filter(None, by_measure), []), counts)
        whole = whole and (covered or month >= records_start)
        if why:
            unfit[why].append(f"{month:%Y-%m}")
        if used:
            months[f"{month:%Y-%m}"] = Tally(sum((in_base_unit(row.amount, row.unit) for row in used), ZERO))
        for row in used:
            label = f"Opening total, {month:%Y-%m}, {row.line or 'whole facility'}"
            figures.append(Figure(label, row.amount, row.unit, "opening_totals", row.id, "opening"))
    problems = tuple(f"Opening totals of {', '.join(its_months)}: {why}" for why, its_months in unfit.items())
    return Opening(months, tuple(figures), whole, problems)


def _rows_used(
    plant: Plant, month: dt.date, rows: Sequence[OpeningTotal], counts: Callable[[Line], bool]
) -> tuple[list[OpeningTotal], bool, str]:
    """The rows that serve, whether they cover the month, and why not if one for the whole facility cannot serve."""
    lines = _lines_in(plant, month, counts)
    counted = {name_key(line.line) for line in lines if counts(line)}
    facility = [row for row in rows if not row.line]
    if facility and all(map(counts, lines)):
        return facility, True, ""
    firsts = (plant.line_on(row.line, month_end(month)) or _first_set_up(plant, row.line) for row in rows)
    used = [row for row, line in zip(rows, firsts, strict=True) if line and counts(line)]
    covered = bool(rows) and counted <= {name_key(row.line) for row in used}
    if not facility or covered:
        return used, covered, ""
    others = ", ".join(sorted(line.line for line in lines if not counts(line)))
    return used, False, f"one for the whole facility cannot serve, since it holds {others} too. Enter each line's own."


def _first_set_up(plant: Plant, name: str) -> Line | None:
    return next(iter(plant.line_versions(name)), None)


def _lines_in(plant: Plant, month: dt.date, counts: Callable[[Line], bool]) -> list[Line]:
    """The lines that existed in the month.

    Lines are often set up from the first day of the records though they ran before it, so those count as well where
    none of the lines wanted would have existed without them.
    """
    lines = plant.lines_on(month_end(month))
    if any(map(counts, lines)):
        return lines
    first_set_up = min(map(start_of, plant.lines), default=month)
    return plant.lines_on(max(month_end(month), first_set_up, plant.profile.records_start or month))
