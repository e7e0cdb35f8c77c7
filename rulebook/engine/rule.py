"""What a package must offer to be one of the rulebook's rules."""

import datetime as dt
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from rulebook.chemistry.amounts import Amount
from rulebook.dates import Horizon
from rulebook.engine.exemptions import Exemption
from rulebook.engine.limits import Limit, LimitTable
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result
from rulebook.engine.shares import Part
from rulebook.engine.usage import Applied, LineDay
from rulebook.engine.verdicts import Case, Period
from rulebook.records import Line


@dataclass(frozen=True, kw_only=True)
class Rule:
    key: str
    title: str
    citation: str
    edition: str
    table: LimitTable
    thresholds: Mapping[str, Limit]
    exemptions: Sequence[Exemption]
    # By sector, or under "" for a rule without sectors.
    options: Mapping[str, Sequence[str]]
    methods: Sequence[str]
    work_practices: Mapping[str, Sequence[str]] = field(default_factory=dict)

    # What a line's usage of one day adds to the rule's pools, and the judge of each check's pools.
    parts: Callable[[LineDay], Iterable[Part]]
    judges: Mapping[str, Callable[[Case], Result | None]]
    needs_daily_volumes: Callable[[Line], bool]
    # A month's results that come from the plant's records rather than from usage.
    recorded: Callable[[Plant, dt.date, Horizon], Iterable[Result]] | None = None
    # A rolling result that depends on the months before it, and the state that it hands to the next month.
    standing: Callable[[Period, Sequence[Case], str], tuple[Iterable[Result], str]] | None = None
    # The fraction of each use's VOC that the line's device removes, where the tested efficiency does not say.
    removal: Callable[[LineDay], Callable[[Applied], Amount] | None] | None = None
