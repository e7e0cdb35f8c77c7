"""The permit's checks, and its place in the rulebook."""

from rulebook.engine.checks import Check, Kind
from rulebook.engine.equations import Equation
from rulebook.engine.rule import Report, Rule
from rulebook.rules.permit.judging import judge_permits
from rulebook.rules.permit.totals import permit_parts

PERMIT = Rule(
    key="permit",
    name="Permit",
    called="the permit",
    title="The facility's permit",
    citation="Permit",
    short_addresses=True,
    beside=lambda plant, line: True,
    checks=(Check("permit", "Permit limit", Kind.CAP, named_by_group=True),),
    equations={
        "emissions": Equation(
            "Emissions",
            "emitted = SUM((production - waste) x (1 - E / 100) + cleaning), "
            "with waste only where the limit credits it",
            '"emitted" = sum (("production" - "waste") (1 - E / 100) + "cleaning")',
            "",
        ),
    },
    readings={
        "permit-dates": (
            "A window is held to the last version of the limit in force in it. It counts from its own first day, "
            "even if the limit began later. A month or calendar year stops counting when the limit ends."
        ),
        "waste": (
            "Waste comes off before the control credit, so on a controlled line it saves only what would escape."
        ),
    },
    reports=(
        Report(
            "emissions",
            "VOC and HAP emissions",
            "Each year's emissions by line and chemical, cleaning included, with the permit's limits.",
            emissions=True,
        ),
    ),
    parts=lambda line_day: permit_parts(line_day, line_day.removal) if line_day.plant.limits else (),
    judge_period=judge_permits,
)
