"""The rows of the permit's own tables, as the rule reads them."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal

from rulebook.records import Printed, Row
from rulebook.words import name_key


def names_in(listed: str) -> list[str]:
    """The names of a column that separates them with ";"."""
    return [name.strip() for name in listed.split(";") if name.strip()]


def keys_in(listed: str) -> frozenset[str]:
    return frozenset(map(name_key, names_in(listed)))


@dataclass(frozen=True, kw_only=True)
class ContentLimit(Row):
    """A cap on pounds for each gallon, pound or part. With no `limit`, the permit sets none for its category."""

    name: str
    lines: str = ""
    category: str = ""
    measure: str
    per: str
    window: str
    limit: Decimal | None = None
    decimals: Decimal | None = None
    with_cleaning: bool = False
    after_control: bool = False
    waste_credit: bool = False
    from_date: dt.date | None = None
    until: dt.date | None = None
    citation: str = ""

    @property
    def printed(self) -> Decimal | None:
        return None if self.limit is None else Printed(limit=self.limit, decimals=self.decimals).printed


@dataclass(frozen=True, kw_only=True)
class Production(Row):
    date: dt.date
    line: str
    hours: Decimal | None = None
    units: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class TextCondition(Row):
    name: str
    from_date: dt.date | None = None
    until: dt.date | None = None
    citation: str = ""


@dataclass(frozen=True, kw_only=True)
class Attestation(Row):
    condition: str
    year: Decimal
    outcome: str
    attested_by: str
    date: dt.date
    note: str = ""
