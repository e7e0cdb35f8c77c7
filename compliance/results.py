"""A facility's results as they stood at the end of a given day, and as rows of the results file."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal

from django.db.models import Q

from compliance.engine.inputs import plant_of
from compliance.engine.recompute import judged_months
from compliance.engine.storage import StoredHistory, as_results, carry_into
from compliance.models import StoredResult
from facilities.models import Facility
from ledger.fields import plain
from rulebook.engine import judge
from rulebook.engine.results import Result

HEADINGS = ("check", "line", "group", "start", "end", "value", "limit", "unit", "status", "final", "citation", "note")
_SMALL = Decimal("0.001")  # below this, the nine decimals of a comparison hold too few digits


def results_through(
    facility: Facility, through: dt.date, *, since: dt.date = dt.date.min, workings: bool = False
) -> Iterator[Result]:
    """Every result that ends on or after `since`, counting no day after `through`. Recompute first."""
    stored = (
        StoredResult.of(facility).filter(end__gte=since).order_by("end", "check_name", "line", "group", "start_time")
    )
    month = through.replace(day=1)
    in_the_past = through < facility.today()
    if in_the_past:
        stored = stored.filter(Q(stage=StoredResult.Stage.DAY, filed__lte=through) | Q(filed__lt=month))
    yield from as_results(stored, facility, workings=workings)
    if in_the_past:
        yield from (result for result in judge_periods_of(facility, month, through) if result.end >= since)


def judge_periods_of(
    facility: Facility, month: dt.date, through: dt.date, instead: dict[dt.date, judge.Sums] | None = None
) -> list[Result]:
    """Judges afresh, and stores nowhere, the month and the windows that end with it."""
    plant = plant_of(facility)
    if not instead and month not in judged_months(facility, plant, through):
        return []
    horizon = judge.Horizon(through=through, today=facility.today())
    history = StoredHistory(facility, through, instead)
    windows = judge.judge_windows(plant, month, history, horizon, carry_into(facility, month))
    return [*judge.judge_month(plant, month, history, horizon), *windows.results]


def as_row(result: Result) -> list[object]:
    """In the order of HEADINGS."""
    period: list[object] = [result.start, result.end]
    if result.start_time and result.end_time:
        period = [f"{moment:%Y-%m-%dT%H:%M}" for moment in (result.start_time, result.end_time)]
    figures = [_shown(result.value), _shown(result.limit), result.unit]
    verdict = [result.status.value, result.final, result.citation, result.note]
    return [result.check, result.line, result.group, *period, *figures, *verdict]


def _shown(figure: Decimal | None) -> Decimal | None:
    if figure is None:
        return None
    return Decimal(plain(Decimal(f"{figure:.6e}" if abs(figure) < _SMALL else f"{figure:.9f}")))
