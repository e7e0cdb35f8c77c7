"""The kinds of report: those on the whole facility, and those that the rules declare."""

from typing import NamedTuple

from rulebook.engine.plant import Plant
from rulebook.engine.rule import Rule
from rulebook.rules.registry import RULES, Gathered


class Kind(NamedTuple):
    key: str
    title: str
    help: str
    emissions: bool = False  # it lists each year's emissions
    every: str = ""  # its usual schedule
    rule: Rule | None = None  # it holds only this rule's results

    @property
    def all_lines(self) -> bool:
        return self.rule is None or self.rule.beside is not None

    @property
    def of_emissions(self) -> bool:
        """The whole facility's emissions are its subject."""
        return self.emissions and self.all_lines


SEMIANNUAL = Kind(
    "semiannual",
    "Semiannual compliance report",
    "Each limit and its results, with every deviation, excursion and gap, for the responsible official to sign.",
    every="half-year",
)
CERTIFICATION = Kind(
    "annual-certification",
    "Annual compliance certification",
    "Each condition of the permit: how compliance was determined, whether it was continuous, and its deviations.",
    every="year",
)


def _kinds(rules: list[Rule]) -> dict[str, Kind]:
    declared = (Kind(*report, rule) for rule in rules for report in rule.reports)
    return {kind.key: kind for kind in (SEMIANNUAL, CERTIFICATION, *declared)}


KINDS = Gathered(_kinds)
TITLES = Gathered(lambda rules: {key: kind.title for key, kind in KINDS.items()})


def rules_at(plant: Plant) -> list[Rule]:
    """Those that some line is or has been under."""
    named = {line.rule for line in plant.lines}
    return [rule for rule in RULES.values() if rule.key in named]


def kinds_for(plant: Plant) -> list[Kind]:
    return [kind for kind in KINDS.values() if kind.all_lines or kind.rule in rules_at(plant)]
