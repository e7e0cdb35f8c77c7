"""Which rows of a table are versions of one limit, and the days on which each version is in force."""

import datetime as dt
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Generic, TypeVar

from rulebook.chemistry.units import in_base_unit
from rulebook.dates import DAY, add_months, change_days, covers, month_end, start_of
from rulebook.engine.limits import category_key
from rulebook.engine.verdicts import Period
from rulebook.records import PermitLimit
from rulebook.rules.permit.measures import spelled
from rulebook.rules.permit.records import ContentLimit, keys_in
from rulebook.words import name_key

R = TypeVar("R", PermitLimit, ContentLimit)

_JUDGED_BY_DAY = ("hour", "shift", "each-material")


def stage_of(window: str) -> str:
    """The window of the engine's period in which a limit is judged."""
    return "day" if window in _JUDGED_BY_DAY else window


def window_around(window: str, day: dt.date) -> tuple[dt.date, dt.date]:
    """The first and last day of the window that is judged next after this day."""
    if stage_of(window) == "day" or day in (dt.date.min, dt.date.max):
        return day, day
    if window == "calendar-year":
        return day.replace(month=1, day=1), day.replace(month=12, day=31)
    return add_months(day, -11 if window == "rolling-12-months" else 0), month_end(day)


@dataclass(frozen=True, eq=False)
class Version(Generic[R]):
    """One row, and a run of days on which it is the one in force."""

    name: str
    row: R
    first: dt.date
    last: dt.date
    superseded: bool  # a later version takes over within the window that holds `last`

    @property
    def counts_from(self) -> dt.date:
        """A window counts from its own first day, even where the limit began later."""
        return window_around(self.row.window, self.first)[0]

    def judges(self, period: Period) -> bool:
        """It is in force on some day of the window so far or, for a rolling window, of its last month."""
        if stage_of(self.row.window) != period.window:
            return False
        last = min(period.end, period.horizon.through)
        first = last.replace(day=1) if period.window == "rolling-12-months" else period.start
        return self.first <= last and first <= self.last

    def cut_short(self, period: Period) -> bool:
        return self.superseded and self.last < period.end


@dataclass(frozen=True, eq=False)
class Limit(Generic[R]):
    """One limit of the permit, through all its versions. Its name is that of its results' group."""

    name: str
    rows: Sequence[R]
    versions: Sequence[Version[R]]

    def never_in_force(self) -> list[R]:
        """The rows that others cover on every one of their days."""
        return [row for row in self.rows if all(version.row is not row for version in self.versions)]


def subject_of(row: PermitLimit | ContentLimit) -> Hashable:
    """What two rows of one name must agree in to be versions of one limit."""
    own = keys_in(row.materials) if isinstance(row, PermitLimit) else (row.per, category_key(row.category))
    return spelled(row.measure), row.window, keys_in(row.lines), own


def _label(row: PermitLimit | ContentLimit) -> str:
    own = (row.materials,) if isinstance(row, PermitLimit) else (row.per, row.category)
    return ", ".join(filter(None, (row.measure, row.window, row.lines, *own)))


def _allowance(row: PermitLimit | ContentLimit) -> Decimal:
    if isinstance(row, PermitLimit):
        return in_base_unit(row.limit, row.unit)
    return Decimal("Infinity") if row.limit is None else row.limit


def limits_of(rows: Sequence[R]) -> list[Limit[R]]:
    """Rows are versions of one limit only if they agree in name and in all that they limit.

    Of limits that share a name, the one that began first keeps it, so that adding another renames no earlier result.
    """
    by_name: dict[str, dict[object, list[R]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        by_name[name_key(row.name)][subject_of(row)].append(row)
    found: list[Limit[R]] = []
    for namesakes in by_name.values():
        in_order = sorted(namesakes.values(), key=_began)
        alone = len(in_order) == 1 or _began(in_order[0]) < _began(in_order[1])
        for same in in_order:
            row, taken = same[0], {limit.name for limit in found}
            short = f"{row.name} ({row.category})" if isinstance(row, ContentLimit) and row.category else ""
            name = short if short and short not in taken else f"{row.name} ({_label(row)})"
            name = row.name if alone and same is in_order[0] else name
            found.append(Limit(name, same, _versions(name, same)))
    return found


def _began(rows: Sequence[R]) -> dt.date:
    return min(map(start_of, rows))


def _versions(name: str, rows: Sequence[R]) -> list[Version[R]]:
    """On each day the row that began last is in force. Of two that began together, the stricter is."""
    days: list[dt.date] = change_days(rows)
    runs: list[tuple[R, dt.date, dt.date]] = []
    for first, last in zip(days, [*(day - DAY for day in days[1:]), dt.date.max], strict=True):
        in_force = [row for row in rows if covers(row, first)]
        if not in_force:
            continue
        row = max(in_force, key=lambda row: (start_of(row), -_allowance(row)))
        runs.append((row, runs.pop()[1] if runs and runs[-1][0] is row else first, last))
    successors: list[dt.date] = [first for _, first, _ in runs[1:]]
    return [
        Version(name, row, first, last, successor is not None and successor <= window_around(row.window, last)[1])
        for (row, first, last), successor in zip(runs, [*successors, None], strict=True)
    ]
