"""Adding readings without duplicates, whether they come by hand, by file or by API."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any

from facilities.models import Facility
from facilities.monitor import StoredMonitor
from facilities.tables.devices import FIGURES, READINGS
from ledger.actors import Actor
from ledger.errors import Conflict, Invalid
from ledger.fields import plain
from ledger.journal import Draft, Entry
from ledger.locks import exclusive
from ledger.tables import Values
from ledger.validation import Context, clean, clean_reason
from rulebook.words import name_key

_Seen = dict[str, dict[float, tuple[Decimal | None, ...]]]  # by quantity and second of the day; None is a dead sensor
_DAY = 86400
_FIGURES = frozenset(FIGURES)


@dataclass
class Added:
    """How many rows were stored, and how many were left out for each cause."""

    added: int = 0
    repeated: int = 0
    differing: int = 0
    marks: int = 0
    first: dt.datetime | None = None
    last: dt.datetime | None = None


def add_readings(*, facility: Facility, actor: Actor, readings: Iterable[Mapping[str, Any]], reason: str = "") -> Added:
    """Stores all the new readings or none. Each is typed values by field name, as `ledger.services.add` takes them.

    One that is stored already is only counted. One that differs from the stored value of its time raises Conflict.
    """
    with readings_draft(facility=facility, actor=actor, summary="Added readings", reason=reason) as draft:
        sieve = Sieve(Context(facility))
        draft.write(READINGS, sieve.new_entries((index, "", values) for index, values in enumerate(readings)))
        count = sieve.counts.added
        draft.event.summary = f"Added {count:,} reading{'' if count == 1 else 's'}"
    return sieve.counts


@contextmanager
def readings_draft(*, facility: Facility, actor: Actor, summary: str, reason: str) -> Iterator[Draft]:
    """Sealed at the end if it holds any row. One is open at a time, or two could both find a reading to be new."""
    reason = clean_reason(reason)
    with exclusive(f"readings-{facility.pk}", wait=True):
        draft = Draft(facility=facility, actor=actor, summary=summary, reason=reason)
        try:
            yield draft
            if any(draft.counts.values()):
                draft.seal()
        finally:
            draft.discard()


class Sieve:
    """Cleans readings, and passes on what is not yet on record. It reads each stored day once, in any order of rows."""

    def __init__(self, context: Context, *, keep_stored: bool = False, keep_both: bool = False) -> None:
        """A time has one value, or the averages would shift. `keep_both` lets the rows themselves give it several."""
        self.counts = Added()
        self._context = context
        self._monitor = StoredMonitor(context.facility)
        self._keep_stored, self._keep_both = keep_stored, keep_both
        self._days: dict[tuple[str, float], tuple[_Seen, _Seen]] = {}
        self._share: Callable[[Any], Any] = lru_cache(200_000)(lambda value: value)  # one of each keeps a year small

    def new_entries(self, rows: Iterable[tuple[int, str, Mapping[str, Any]]]) -> Iterator[Entry]:
        """Each row comes with the index that an Invalid is to carry, and its origin."""
        counts = self.counts
        for index, origin, raw in rows:
            try:
                values = clean(READINGS, raw, self._context)
                is_new = self.keep_the_new(values)
            except Invalid as error:
                error.index = index
                raise
            time = values["time"]
            if counts.first is None or time < counts.first:
                counts.first = time
            if counts.last is None or time > counts.last:
                counts.last = time
            if is_new:
                counts.added += 1
                counts.marks += "dead" in values
                yield Entry(values, origin)

    def keep_the_new(self, values: Values) -> bool:
        """Takes out of the row each figure and mark that is known already, and says whether any is left."""
        day, second = divmod(values["time"].timestamp(), _DAY)
        stored, given = self._days.get((values["device"], day)) or self._read_day(values["device"], day)
        clock, fields = self._share(second), _FIGURES.intersection(values)
        if fields and not stored and len(values) == len(fields) + 2:  # the usual row of a file, and so kept short
            for field in fields:
                if clock in given[field]:
                    break
            else:
                for field in fields:
                    given[field][clock] = self._share((values[field],))
                return True
        return self._compare(values, clock, stored, given)

    def _compare(self, values: Values, clock: float, stored: _Seen, given: _Seen) -> bool:
        dead = values.pop("dead").split("; ") if "dead" in values else []
        fields = [field for field in FIGURES if field in values] + dead
        if not fields:
            raise Invalid("Give at least one value.")
        left, differs = [], False
        for field in fields:
            quantity, figure = _quantity(field, values.get("parameter", "")), values.get(field)
            before, earlier = stored.get(quantity, {}).get(clock, ()), given[quantity].get(clock, ())
            others = [known for known in (before if self._keep_both else before + earlier) if known is not None]
            if figure in before or (before and figure is None) or (figure in earlier and not self._keep_both):
                values.pop(field, None)
            elif others and figure is not None:
                self._refuse(values, field, others[0])
                differs = True
            else:
                given[quantity][clock] = self._share((*earlier, figure))
                left.append(field)
        if marks := dead and [field for field in dead if field in left]:
            values["dead"] = "; ".join(marks)
        if left and "parameter" in values and "value" not in left:
            del values["parameter"]
        self.counts.differing += differs
        self.counts.repeated += not (left or differs)
        return bool(left)

    def _refuse(self, values: Values, field: str, stored: Decimal) -> None:
        figure = values.pop(field)
        if not self._keep_stored:
            time = values["time"].astimezone(self._context.zone)
            message = (
                f"{values['device']} already has {plain(stored)} at {time:%Y-%m-%d %H:%M:%S}, not {plain(figure)}."
            )
            raise Conflict({field: message})

    def _read_day(self, device: str, day: float) -> tuple[_Seen, _Seen]:
        """What is stored for a UTC day, and room for what the rows add to it."""
        stored: _Seen = defaultdict(dict)
        start, end = (dt.datetime.fromtimestamp(each * _DAY, dt.UTC) for each in (day, day + 1))
        for row in self._monitor.readings(device, start, end):
            clock = self._share(row.time.timestamp() % _DAY)
            for field in FIGURES:
                if (figure := getattr(row, field)) is not None or field in row.dead:
                    times = stored[_quantity(field, row.parameter)]
                    times[clock] = self._share((*times.get(clock, ()), figure))
        return self._days.setdefault((device, day), (stored, defaultdict(dict)))


def _quantity(field: str, parameter: str) -> str:
    return name_key(parameter) if field == "value" else field
