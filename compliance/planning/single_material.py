"""How a material does with no other to average against."""

import datetime as dt
from decimal import Decimal
from typing import NamedTuple

from compliance.planning.headroom import Headroom, headroom
from compliance.planning.trial import Trial, kind_of
from rulebook.chemistry.portions import RESIN_KINDS
from rulebook.engine.checks import Kind
from rulebook.engine.plant import Plant
from rulebook.engine.results import Result
from rulebook.records import Use

BATCH = Decimal(100)


class OnLine(NamedTuple):
    line: str
    results: list[Result]


def _its_own(pools: set[str]) -> set[str]:
    """The other kinds turn on amounts and methods, and not on the material."""
    return {pool for pool in pools if kind_of(pool) in (Kind.CONTENT, Kind.EFFICIENCY)}


def natural_unit(plant: Plant, material: str, day: dt.date) -> str:
    return "lb" if plant.product_on(material, day).kind in RESIN_KINDS else "gal"


def on_each_line(plant: Plant, material: str, day: dt.date, lines: list[str]) -> list[OnLine]:
    """Its verdicts on each of the lines whose rule has a limit for it."""
    trial = Trial.alone(plant, day)
    found = []
    for line in lines:
        use = Use(day, line, material, BATCH, natural_unit(plant, material, day))
        if pools := _its_own(trial.pools_of(use)):
            found.append(OnLine(line, list(trial.results([use], pools).values())))
    return found


def most_thinner(plant: Plant, day: dt.date, *, line: str, mix: str, thinner: str, unit: str) -> Headroom | None:
    """The most thinner that `BATCH` of the mix can take on the line, both in this unit. None if no limit holds."""
    trial = Trial.alone(plant, day, [Use(day, line, mix, BATCH, unit)])
    use = Use(day, line, thinner, BATCH, unit, purpose="production")
    return next(iter(headroom(trial, use, only=_its_own(trial.pools_of_line(line)))), None)
