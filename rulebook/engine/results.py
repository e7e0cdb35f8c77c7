"""A verdict, and the working that lets a person check it."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple


class Status(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    INCOMPLETE = "incomplete"
    REVIEW = "review"
    EXEMPT = "exempt"
    APPLIES = "applies"
    BELOW = "below"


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


class Working(NamedTuple):
    equations: tuple[str, ...] = ()  # keys of rulebook.engine.equations.EQUATIONS
    headings: tuple[str, ...] = ()  # one for each cell of a term, with its unit
    terms: tuple[Term, ...] = ()
    figures: tuple[Figure, ...] = ()
    readings: tuple[str, ...] = ()  # keys of rulebook.engine.readings.READINGS
    notices: tuple[str, ...] = ()


NO_WORKING = Working()


@dataclass(slots=True, kw_only=True)
class Result:
    """One check of one pool in one period. No two results share check, line, group, start and end."""

    check: str
    rule: str  # a key of rulebook.words.RULES, or "permit"
    line: str = ""
    group: str = ""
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
    working: Working = NO_WORKING
