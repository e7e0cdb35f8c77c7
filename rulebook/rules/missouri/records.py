"""The rows of the rule's own tables."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal

from rulebook.records import Row


@dataclass(frozen=True, kw_only=True)
class AreaCoated(Row):
    """A blank material means every coating of the line."""

    date: dt.date
    line: str
    material: str = ""
    area_sq_ft: Decimal


@dataclass(frozen=True, kw_only=True)
class TopcoatRate(Row):
    """A daily rate that the plant worked out under the EPA protocol itself."""

    date: dt.date
    line: str
    category: str = ""
    rate_lb_gal: Decimal
    reference: str = ""
