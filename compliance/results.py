"""A facility's results as they stood at the end of a given day, and as rows of the results file."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal

from django.db.models import Q

from compliance.engine.source import judged_months, source_of
from compliance.engine.storage import as_results
from compliance.models import StoredResult
from facilities.models import Facility
from ledger.fields import plain
from rulebook.dates import Horizon
from rulebook.engine.results import Result
from rulebook.engine.run import Plan, run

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
        source = source_of(facility, through=through)
        months = judged_months(facility, source.plant, through)[-1:]
        for judged in run(source, Horizon(through, facility.today()), Plan(months=months, windows=months)):
            yield from (result for result in judged.results if result.end >= since)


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
