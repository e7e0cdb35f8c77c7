"""The rules that the product knows. A new one is a package and one line here."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

from rulebook.engine.plant import Plant
from rulebook.engine.policy import MonitoringPolicy
from rulebook.engine.results import Status
from rulebook.engine.rule import Rule
from rulebook.records import Line
from rulebook.rules.aerospace.rule import AEROSPACE
from rulebook.rules.missouri.monitoring import MARGINS
from rulebook.rules.missouri.rule import MISSOURI
from rulebook.rules.north_carolina.rule import NORTH_CAROLINA
from rulebook.rules.permit.rule import PERMIT

T = TypeVar("T")

RULES = {rule.key: rule for rule in (MISSOURI, NORTH_CAROLINA, AEROSPACE, PERMIT)}
# What a result belongs to where its line has no rule.
GENERAL = PERMIT
# A device on such a line takes Missouri's margins, as the only published ones, without citing its rule.
_GENERAL_MONITORING = MonitoringPolicy(
    "Permit", {key: row._replace(paragraph="") for key, row in MARGINS.items()}, Status.REVIEW
)


class Gathered(Mapping[str, T]):
    """A mapping that is put together from the rules, and follows them when one is registered."""

    def __init__(self, gather: Callable[[list[Rule]], dict[str, T]]) -> None:
        self._gather = gather
        self._made: tuple[list[Rule], dict[str, T]] = ([], {})

    def _now(self) -> dict[str, T]:
        rules = list(RULES.values())
        if rules != self._made[0]:
            self._made = rules, self._gather(rules)
        return self._made[1]

    def __getitem__(self, key: str) -> T:
        return self._now()[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._now())

    def __len__(self) -> int:
        return len(self._now())


# Those that a line's set-up can name.
RULEBOOK = Gathered(lambda rules: {rule.key: rule for rule in rules if not rule.beside})


@contextmanager
def registered(rule: Rule) -> Iterator[Rule]:
    """Adds a rule for a while, as a test does."""
    RULES[rule.key] = rule
    try:
        yield rule
    finally:
        del RULES[rule.key]


def rules_of(plant: Plant, line: Line) -> list[Rule]:
    """The line's own rule, if it has one, and then those that apply beside it."""
    own = [RULEBOOK[line.rule]] if line.rule in RULEBOOK else []
    return own + [rule for rule in RULES.values() if rule.beside and rule.beside(plant, line)]


def monitoring_under(rule: str) -> MonitoringPolicy:
    """`rule` is blank for a line that has none."""
    return (RULES[rule].monitoring if rule in RULES else None) or _GENERAL_MONITORING
