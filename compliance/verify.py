"""Finds stored results and deviations that do not follow from the records. It stores nothing."""

import datetime as dt
import itertools
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from django.db.models import Max

from compliance.deviations.advice import Thresholds
from compliance.deviations.findings import Found, alarms, runs, summary
from compliance.engine.inputs import load_plant
from compliance.engine.recompute import recompute
from compliance.engine.source import judged_months, source_of
from compliance.engine.storage import as_result, key_of
from compliance.freshness import is_current
from compliance.models import Cursor, Finding, StoredDeviation, StoredResult, Withdrawal
from facilities.models import Facility
from ledger.verify import Witness
from rulebook.dates import Horizon, month_end
from rulebook.engine.results import NO_WORKING, Result
from rulebook.engine.run import Kept, run, whole_plan
from rulebook.engine.verdicts import settled
from rulebook.grouping import grouped

_ATTEMPTS = 3
_MOST_LISTED = 1000


def cursor_witnesses(facility: Facility) -> list[Witness]:
    return [Witness("The stored results", at) for at in Cursor.of(facility).values_list("sequence", flat=True)]


def removed_deviations(facility: Facility) -> Iterator[str]:
    """Their numbers have no gaps, and each withdrawal names one."""
    withdrawn = {int(number) for number in Withdrawal.of(facility).values_list("deviation", flat=True)}
    numbers = set(StoredDeviation.of(facility).values_list("number", flat=True))
    for number in sorted((withdrawn | set(range(1, max(numbers, default=0)))) - numbers):
        yield f"Deviation D-{number} was removed."


def result_faults(facility: Facility) -> list[str]:
    """Judges every record again. A comparison that a new entry overtakes is made again."""
    for _ in range(_ATTEMPTS):
        recompute(facility, wait=True)
        before = _position(facility)
        differences = itertools.chain(_differences(facility), _deviation_faults(facility))
        faults = list(itertools.islice(differences, _MOST_LISTED))
        if not faults or (before == _position(facility) and is_current(facility)):
            return faults
    return ["The results could not be compared, because the records kept changing. Try again at a quiet time."]


def _position(facility: Facility) -> object:
    return Cursor.of(facility).aggregate(Max("sequence"), Max("today"))


def _differences(facility: Facility) -> Iterator[str]:
    today = facility.today()
    source = source_of(facility)._replace(plant=load_plant(facility), kept=Kept())
    stored = StoredResult.of(facility).defer("working")
    months = judged_months(facility, source.plant, today)
    for judged in run(source, Horizon(today, today), whole_plan(months, today)):
        month, due = judged.month, {key_of(result): result for result in judged.results}
        for row in stored.filter(stage__in=StoredResult.Stage.values, filed__range=(month, month_end(month))):
            found = as_result(row, facility)
            if not (result := due.pop(row.key, None)):
                yield f"A stored result does not follow from any record: {_named(found)}."
            elif _comparable(found) != _comparable(result):
                yield f"A stored result was changed: {_named(found)}. The records give {_verdict(result)}."
        yield from (f"A result is not stored: {_named(result)}." for result in due.values())
    for row in stored.exclude(filed__range=(months[0], today)) if months else stored:
        yield f"A stored result does not follow from any record: {_named(as_result(row, facility))}."


def _comparable(result: Result) -> Result:
    """Sums that were stored and read back may differ in their last digits."""
    value, limit, excess = (_settled(figure) for figure in (result.value, result.limit, result.excess_lb))
    times = [moment and moment.astimezone(dt.UTC) for moment in (result.start_time, result.end_time)]
    return replace(
        result, value=value, limit=limit, excess_lb=excess, start_time=times[0], end_time=times[1], working=NO_WORKING
    )


def _settled(figure: Decimal | None) -> Decimal | None:
    return None if figure is None else settled(figure)


def _verdict(result: Result) -> str:
    return result.status.value + ("" if result.value is None else f" at {result.value:.6g} {result.unit}".rstrip())


def _named(result: Result) -> str:
    return f"{', '.join(filter(None, (result.check, result.line, result.group)))}, {result.end}: {_verdict(result)}"


def _deviation_faults(facility: Facility) -> Iterator[str]:
    findings = grouped(map(Found._make, Finding.of(facility).values_list(*Found._fields)), lambda found: found.series)
    keys = {found.key for series in findings.values() for found in series}
    thresholds, columns = Thresholds(facility), ("key", "rule", "check_name", "line", "end")
    for alarm in alarms(facility, dt.date.min, dt.date.max).values_list(*columns, named=True):
        if alarm.key not in keys and not thresholds.is_advice(alarm):
            yield f"No deviation holds the result {alarm.check_name}, {alarm.line}, {alarm.end}."
    stored = StoredDeviation.of(facility).filter(withdrawn=False, merged_into=None)
    deviations = {(row.series, row.start): row for row in stored}
    for whole in (summary(days) for series in findings.values() for days in runs(series)):
        if not (row := deviations.pop((whole["series"], whole["start"]), None)):
            yield f"The deviation of {whole['check_name']}, {whole['line']}, from {whole['start']} no longer stands."
        elif any(getattr(row, name) != value for name, value in whole.items()):
            yield f"Deviation D-{row.number} was changed."
    yield from (f"Deviation D-{row.number} rests on no result." for row in deviations.values())
