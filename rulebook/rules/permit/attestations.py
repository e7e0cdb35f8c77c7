"""A condition that no record can show is judged, year by year, on a person's word."""

import datetime as dt
from collections.abc import Iterator

from rulebook.dates import start_of
from rulebook.engine.results import Figure, Result, Status, Working
from rulebook.engine.verdicts import Period
from rulebook.rules.permit.records import Attestation, TextCondition
from rulebook.rules.permit.words import ATTESTATION, KEY
from rulebook.words import name_key


def judge_attestations(period: Period) -> Iterator[Result]:
    """A year that has ended with nobody's word is incomplete. One that is still running has no row until it has one."""
    plant, year = period.plant, period.start.year
    if period.window != "calendar-year":
        return
    given = {name_key(row.condition): row for row in plant.rows(Attestation) if row.year == year}
    for condition in plant.rows(TextCondition):
        first, last = max(period.start, start_of(condition)), min(period.end, condition.until or dt.date.max)
        word, ended = given.get(name_key(condition.name)), period.horizon.ended(last)
        if first > last or not (word or ended):
            continue
        status, note, figures = Status.INCOMPLETE, f"Nobody has attested to it for {year}.", []
        if word:
            status = Status.PASS if word.outcome == "met" else Status.FAIL
            note = f"Attested by {word.attested_by} on {word.date}. {word.note}".strip()
            figures.append(Figure("Attestation", None, table="attestations", id=word.id))
        yield Result(
            check=ATTESTATION,
            rule=KEY,
            group=condition.name,
            start=first,
            end=last,
            status=status,
            final=ended or status is Status.FAIL,
            citation=condition.citation or "Permit",
            note=note,
            working=Working(figures=tuple(figures)),
        )
