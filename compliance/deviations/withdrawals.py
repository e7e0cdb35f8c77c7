"""Puts on record each result that a deviation loses, with the change that cleared it."""

import datetime as dt
from collections.abc import Mapping, Sequence
from decimal import Decimal

from compliance.deviations.advice import Thresholds, called
from compliance.deviations.findings import Found, runs, summary
from compliance.tables.deviations import WITHDRAWALS
from facilities.models import Facility
from ledger.actors import PRODUCT
from ledger.journal import Draft, Entry
from ledger.models import Event
from ledger.reach import Reach
from rulebook.dates import add_months
from rulebook.engine.results import Status

_MOST_NAMED = 3
_NO_CHANGE = "The results were worked out again from the same records, as after an update of VOC Ledger."


def record_withdrawals(facility: Facility, lost: Mapping[int, Sequence[Found]], *, after: int) -> None:
    """`after` is the journal position at which the findings last stood."""
    if not lost:
        return
    later = Event.of(facility).filter(sequence__gt=after, affects_results=True).order_by("sequence")
    events = [(event, [Reach.load(reach) for reach in event.reaches]) for event in later]
    thresholds = Thresholds(facility)
    entries = []
    for number, findings in sorted(lost.items()):
        for run in runs(findings):
            whole = summary(run)
            why = _why(events, add_months(whole["start"], -11) if run[0].rolling else whole["start"], whole["end"])
            if thresholds.of(run[-1])[0] == Status.BELOW:
                why = f"{called(run[-1].rule)} had not been reached in that month. {why}"
            values = whole | {"deviation": Decimal(number), "why": why}
            entries.append(Entry({name: values[name] for name in WITHDRAWALS.fields if values[name] is not None}))
    named = ", ".join(f"D-{number}" for number in sorted(lost)[:_MOST_NAMED])
    more = f" and {len(lost) - _MOST_NAMED:,} more" if len(lost) > _MOST_NAMED else ""
    draft = Draft(facility=facility, actor=PRODUCT, summary=f"Withdrew results of deviation {named}{more}")
    draft.write(WITHDRAWALS, entries)
    draft.seal()


def _why(events: Sequence[tuple[Event, list[Reach]]], first: dt.date, last: dt.date) -> str:
    reaching = [event for event, reaches in events if any(r.first <= last and first <= r.last for r in reaches)]
    causes = reaching or [event for event, _ in events]
    causes.sort(key=lambda event: not event.reason)
    told = [
        " — ".join(filter(None, (event.reason, f"{event.summary} ({event.actor}, audit trail no. {event.sequence}).")))
        for event in causes[:_MOST_NAMED]
    ]
    if len(causes) > _MOST_NAMED:
        told.append(f"And {len(causes) - _MOST_NAMED:,} more changes.")
    return " ".join(told) or _NO_CHANGE
