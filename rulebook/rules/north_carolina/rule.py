"""The rule's checks, and its place in the rulebook."""

import datetime as dt
from decimal import Decimal

from rulebook.chemistry.amounts import ONE, ZERO
from rulebook.chemistry.units import KG_PER_LB
from rulebook.dates import Horizon
from rulebook.engine.monitoring.boat_checks import judge_controls_month
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure, Result, Status
from rulebook.engine.rule import Rule
from rulebook.engine.shares import Quantity
from rulebook.engine.sums import marked
from rulebook.engine.verdicts import INCOMPLETE, Case, Layout, Verdict, average_of, compare, judge_average
from rulebook.rules.north_carolina import pools
from rulebook.rules.north_carolina.equations import allowance_kg
from rulebook.rules.north_carolina.tables import CATEGORIES, EXEMPTIONS, KEY, TABLE, THRESHOLDS
from rulebook.words import RESIN_METHODS

_AVERAGE = Layout(
    "%",
    ("nc-content", "nc-1"),
    (Quantity.MASS_X_CONTENT, Quantity.MASS, "% monomer"),
    ("nc-content",),
    "(content - limit) / 100 x pounds used: monomer in the material, most of which cures and is not emitted",
)
_EMISSIONS = Layout(
    "kg",
    ("nc-content", "nc-table-2", "nc-5", "nc-4", "nc-3", "nc-2"),
    ("kg of monomer VOC", Quantity.ALLOWANCE),
    ("nc-content", "nc-filled"),
    "Equation 3 - Equation 2",
)
_FILLED = Layout(
    "kg/Mg",
    ("nc-content", "nc-table-2", "nc-5"),
    ("kg of monomer VOC", Quantity.MEGAGRAMS, "kg/Mg"),
    ("nc-content", "nc-filled", "worst-version"),
    "(highest rate - limit) x Mg used",
)
_CAP = Layout("%", ("nc-cap",), (Quantity.MASS_CLAIMED, Quantity.MASS), ("exemption-caps",))
_CLEANING = Layout("%", (), (Quantity.VOC, Quantity.MASS), ("worst-version",), "VOC used - limit / 100 x pounds used")


def _judge_emissions(case: Case) -> Result:
    if case.texts("missing"):
        return case.result(_EMISSIONS, INCOMPLETE, None, None)
    emitted, allowed = case.whole.numerator, case.whole.denominator
    figures = []
    for category, tally in sorted(case.members.items()):
        mass = tally.denominator / allowance_kg({category: ONE})
        figures.append(Figure(f"{category}: mass", mass, "Mg"))
        figures.append(
            Figure(f"{category}: average PV (Equation 4)", tally.numerator / mass if mass else None, "kg/Mg")
        )
    verdict = compare(emitted, allowed, case.rounding, printed=False)
    return case.result(
        _EMISSIONS, verdict, emitted, allowed, figures=figures, excess_lb=(emitted - allowed) / KG_PER_LB
    )


def _judge_filled(case: Case) -> Result:
    span, limit = case.whole.span, case.limit
    if span is None or limit is None or case.texts("missing"):
        return case.result(_FILLED, INCOMPLETE, None, limit)
    verdict = compare(span[1], limit, case.rounding)
    excess = (span[1] - limit) * case.whole.denominator / KG_PER_LB
    return case.result(_FILLED, verdict, span[1], limit, excess_lb=excess or None)


def _judge_cap(case: Case) -> Result | None:
    if "claimed" not in case.texts("flag"):
        return None
    share, limit = average_of(case, _CAP), Decimal(case.pool.limit)
    if share is None:
        return case.result(_CAP, INCOMPLETE, None, limit)
    return case.result(_CAP, compare(share * 100, limit, case.rounding), share * 100, limit)


def _judge_cleaning(case: Case) -> Result:
    """(m) and (n). A routine cleaner over the VOC limit still passes on a low vapor pressure."""
    limit, note = Decimal(case.pool.limit), ""
    verdicts, excess = [], ZERO
    for tally in case.members.values():
        verdict = compare(tally.span[1], limit, case.rounding) if tally.span else INCOMPLETE
        if ("flag", pools.LOW_PRESSURE) in tally.marks:
            if verdict.status is not Status.PASS:
                note = f"It passes on a vapor pressure of {THRESHOLDS['vapor-pressure'].limit} mm Hg or less."
            verdict = Verdict(Status.PASS)
        elif verdict.status is Status.FAIL and ("flag", pools.NO_PRESSURE) in tally.marks:
            case.note(
                marked("missing", "It is over the VOC limit: enter its vapor pressure, on which it may still pass.")
            )
            verdict = INCOMPLETE._replace(rounding_decides=verdict.rounding_decides)
        elif verdict.status is Status.FAIL:
            excess += tally.numerator - limit / 100 * tally.denominator
        verdicts.append(verdict)
    if case.texts("missing"):
        verdicts.append(INCOMPLETE)
    worst = max(
        verdicts, key=lambda one: (one.status is Status.FAIL, one.status is Status.INCOMPLETE, one.rounding_decides)
    )
    value = case.whole.span[1] if case.whole.span else None
    note = note if worst.status is Status.PASS else ""
    return case.result(_CLEANING, worst, value, limit, excess_lb=excess if excess > 0 else None, note=note)


def _recorded(plant: Plant, month: dt.date, horizon: Horizon) -> list[Result]:
    if not any(line.rule == KEY for line in plant.lines):
        return []
    allowances = {category: allowance_kg({category: ONE}) for category in CATEGORIES}
    return judge_controls_month(plant, month, horizon, allowances=allowances)


NORTH_CAROLINA = Rule(
    key=KEY,
    title="Fiberglass Boat Manufacturing Materials",
    citation="15A NCAC 02D .0963",
    edition="Effective 2010-09-01, readopted 2020-11-01",
    table=TABLE,
    thresholds=THRESHOLDS,
    exemptions=EXEMPTIONS,
    options={"": ("content", "averaging", "control")},
    methods=tuple(RESIN_METHODS),
    work_practices={
        "": (
            "Mixing containers of 55 gallons or more have a cover with no visible gaps",
            "Lids are on all containers of material that holds VOC",
            "Spills are cleaned up",
            "Used rags are in closed containers",
            "Spent solvent is in closed containers",
        )
    },
    parts=pools.parts,
    judges={
        "monomer-average": lambda case: judge_average(case, _AVERAGE, lb_per_unit=Decimal("0.01")),
        "monomer-emissions": _judge_emissions,
        "filled-resin": _judge_filled,
        "exemption-cap": _judge_cap,
        "cleaning-solvent": _judge_cleaning,
    },
    needs_daily_volumes=lambda line: False,
    recorded=_recorded,
)
