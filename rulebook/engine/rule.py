"""What a package declares to be one of the rulebook's rules. The rest of the product asks this, and names no rule."""

import datetime as dt
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from rulebook.chemistry.amounts import Amount
from rulebook.chemistry.portions import Portion
from rulebook.chemistry.products import Product
from rulebook.engine.checks import Check
from rulebook.engine.equations import Equation
from rulebook.engine.exemptions import Exemption
from rulebook.engine.limits import Limit, LimitTable
from rulebook.engine.plant import Plant
from rulebook.engine.policy import MonitoringPolicy
from rulebook.engine.results import Result
from rulebook.engine.shares import Part
from rulebook.engine.usage import Applied, LineDay
from rulebook.engine.verdicts import Case, Period
from rulebook.records import Line, Row


class Report(NamedTuple):
    """A report that holds one rule's results."""

    key: str
    title: str
    help: str
    emissions: bool = False  # it lists each year's emissions too
    every: str = ""  # its usual schedule, if it has one


class Applicability(NamedTuple):
    """A rule that binds only in the months in which `check` says "applies". In the others its results are advice."""

    check: str
    threshold: str  # "Missouri's threshold"
    measure: str  # what is held against the threshold
    months_below: str  # the label of the figure that counts the months in a row below it
    release_after: int  # how many such months allow a release
    question: str  # asked of a new facility, whose permit may already say that the rule applies


class Reference(NamedTuple):
    """An approval that changes no figure but belongs on record. A blank `line` is the whole facility."""

    subject: str
    what: str
    line: str = ""


class Condition(NamedTuple):
    """A limit that the plant has put on record. One that is never in force has its `last` before its `first`."""

    name: str
    table: str
    id: int
    first: dt.date
    last: dt.date
    covers: Callable[[str], bool]  # a line, by name
    daily: bool = False  # it is judged on each day's own volumes


class Assumption(NamedTuple):
    """A row of one of a rule's tables that planning takes for granted, as it is logged only when the day is over."""

    line: str
    row: Row
    words: str  # they follow "This counts on"


@dataclass(frozen=True, kw_only=True, eq=False)
class Rule:
    key: str
    name: str  # in lists of choices: "Missouri surface coating"
    called: str  # in a sentence: "Missouri's rule"
    title: str
    citation: str
    edition: str = ""
    also: Sequence[str] = ()  # other names that a file may give it
    checks: Sequence[Check]
    equations: Mapping[str, Equation] = field(default_factory=dict)
    readings: Mapping[str, str] = field(default_factory=dict)
    reports: Sequence[Report] = ()
    monitoring: MonitoringPolicy | None = None  # None leaves a device as it is on a line with no rule
    applicability: Applicability | None = None  # None for a rule that always binds
    # Its own tables of the record set, each with the class of its rows. `Plant.rows` gives them.
    tables: Mapping[str, type[Row]] = field(default_factory=dict)
    # A rule that no line's set-up names, and that applies beside the line's own wherever this says so.
    beside: Callable[[Plant, Line], bool] | None = None
    # Version 1.0 left the rule out of the addresses of results, and those must stay as they are.
    short_addresses: bool = False

    # Its figures and vocabulary.
    table: LimitTable = field(default_factory=lambda: LimitTable("", ()))
    thresholds: Mapping[str, Limit] = field(default_factory=dict)
    exemptions: Sequence[Exemption] = ()
    sectors: Mapping[str, str] = field(default_factory=dict)
    # By sector, or under "" for a rule without sectors: each option with its label.
    options: Mapping[str, Mapping[str, str]] = field(default_factory=lambda: {"": {"content": "Content limits"}})
    methods: Mapping[str, str] = field(default_factory=dict)
    purposes: Mapping[str, str] = field(default_factory=dict)  # beyond production, cleaning and waste
    approvals: Mapping[str, str] = field(default_factory=dict)  # the subjects of approvals that only it has
    categories: Sequence[str] = ()  # if they are not simply those of its table
    compound_categories: Mapping[str, str] = field(default_factory=dict)  # by sector: how to name two at once
    monthly_sectors: Collection[str] = ()  # where an entry may cover a whole month
    usual_unit: str = "gal"
    work_practices: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by sector; "" for a line with none
    covered_from_gal: Decimal | None = None  # containers of this size or more have their covers inspected monthly
    line_columns: Callable[[Line], Collection[str]] = lambda line: ()  # of "period" and "system_gal", those it reads
    references: Callable[[Line], Iterable[Reference]] = lambda line: ()
    material_needs: Callable[[Product], Iterable[str]] = lambda product: ()  # beyond what its kind usually needs
    resin_content: Callable[[Portion], Amount] | None = None  # the percent of monomer that it holds a resin to
    needs_daily_volumes: Callable[[Line], bool] = lambda line: False

    # What a line's usage of one day adds to the rule's pools. Each pool then goes to its check's `judge`.
    parts: Callable[[LineDay], Iterable[Part]]
    # Results of a line's day that need no sums.
    judge_line_day: Callable[[LineDay], Iterable[Result]] | None = None
    # Results that no single pool gives. It is called with the rule's own cases, even none, for each day that is judged,
    # each month, each rolling 12 months and each calendar year.
    judge_period: Callable[[Period, Sequence[Case]], Iterable[Result]] | None = None
    # A rolling result that depends on the months before it, and the state that it hands to the next month.
    standing: Callable[[Period, Sequence[Case], str], tuple[Iterable[Result], str]] | None = None
    # The fraction of each use's VOC that the line's device removes, where the tested efficiency does not say.
    removal: Callable[[LineDay], Callable[[Applied], Amount] | None] | None = None
    # Dates on which its own records give a result, so that judging starts early enough.
    dates: Callable[[Plant], Iterable[dt.date]] = lambda plant: ()
    # Days onto which it spreads a month's usage.
    spread_days: Callable[[Plant], Iterable[dt.date]] = lambda plant: ()
    # For the account: its limits on record. A result that used one holds a `Figure` with the same table and id.
    conditions: Callable[[Plant], Iterable[Condition]] = lambda plant: ()
    # How many days after a changed day a monthly result of its own can still depend on it.
    month_reach: Callable[[Plant], int] = lambda plant: 0
    # What planning assumes about a day that is still running.
    assumptions: Callable[[Plant, dt.date], Iterable[Assumption]] = lambda plant, day: ()

    def check(self, key: str) -> Check | None:
        return next((check for check in self.checks if check.key == key), None)
