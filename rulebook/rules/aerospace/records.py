"""The rows of the rule's own table."""

import datetime as dt
from dataclasses import dataclass

from rulebook.records import Row


@dataclass(frozen=True, kw_only=True)
class Inclusion(Row):
    """A coating brought into an aerospace average for a recalculation, 63.750(f)(5)(ii). `period` is that average's."""

    line: str
    material: str
    from_date: dt.date
    until: dt.date
    period: str = "month"
