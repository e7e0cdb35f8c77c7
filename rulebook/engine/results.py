"""A verdict, and the working that lets a person check it."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from rulebook.words import name_key


class Status(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    INCOMPLETE = "incomplete"
    REVIEW = "review"
    EXEMPT = "exempt"
    APPLIES = "applies"
    BELOW = "below"


class Flag(StrEnum):
    """A fact about a result that code may act on. The note says the same in words, which are free to change."""

    PARTLY_KNOWN = "partly-known"  # the value is only the known part of a total
    UPPER_BOUND = "upper-bound"  # the true value is this or less
    UNWEIGHTED = "unweighted"  # the value is the highest of the materials' own contents
    STRICT = "strict"  # the value must stay under the limit, and may not reach it
    MONITORING_GAP = "monitoring-gap"  # a gap in a device's readings holds the verdict up
    DISAGREEING = "disagreeing"  # a material in it has figures that disagree
    FAILS_AT_WORST = "fails-at-worst"  # the value passes, but only on a figure or a test that is in doubt
    METRIC_LIMIT = "metric-limit"  # only the limit as it is printed in g/L is met


class Term(NamedTuple):
    """One row of a working's table: a material's part in a sum, or a month's part in a window."""

    label: str
    cells: tuple[Decimal | None, ...]
    line: str = ""
    material: str = ""
    versions: tuple[int, ...] = ()  # ids of the material rows that gave the figures
    month: str = ""  # "2025-03" where the term is one month of a window


class Figure(NamedTuple):
    """An input or a step. `table` and `id` name the record that it came from, if one did."""

    label: str
    value: Decimal | None
    unit: str = ""
    table: str = ""
    id: int = 0
    name: str = ""  # what a workbook's formula calls it; figures of one name add up


class Working(NamedTuple):
    equations: tuple[str, ...] = ()  # keys of rulebook.catalog.EQUATIONS
    headings: tuple[str, ...] = ()  # one for each cell of a term, with its unit
    terms: tuple[Term, ...] = ()
    figures: tuple[Figure, ...] = ()
    readings: tuple[str, ...] = ()  # keys of rulebook.catalog.READINGS
    notices: tuple[str, ...] = ()


NO_WORKING = Working()


@dataclass(slots=True, kw_only=True)
class Result:
    """One check of one pool in one period. No two results share their `identity` and period."""

    check: str
    rule: str  # a key of rulebook.rules.registry.RULES
    line: str = ""
    group: str = ""  # in words, for people
    topic: str = ""  # the same in keywords; blank where the group is a name that the plant gave
    start: dt.date
    end: dt.date
    start_time: dt.datetime | None = None  # a device's readings have times as well, aware and in the facility's zone
    end_time: dt.datetime | None = None
    value: Decimal | None = None
    limit: Decimal | None = None
    unit: str = ""
    status: Status
    final: bool = True
    citation: str = ""
    note: str = ""
    pool: str = ""  # the same in every period; it ties the result to the `Share`s that make it up
    at_least: bool = False  # the limit is a floor
    rounding_decides: bool = False  # the other choice of rounding gives another verdict
    excess_lb: Decimal | None = None  # estimated pounds over the limit, for a fail
    excess_method: str = ""
    lasts_until: dt.date | None = None  # a breach that outlasts its period: the day it ended, or date.max until then
    flags: frozenset[Flag] = frozenset()
    working: Working = NO_WORKING

    @property
    def identity(self) -> str:
        """The same for one check of one pool in every period, however its group is worded."""
        return "\x1f".join((self.rule, self.check, name_key(self.line), name_key(self.topic or self.group)))
