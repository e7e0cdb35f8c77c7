"""The rule's checks, and its place in the rulebook."""

from functools import partial

from rulebook.engine.common import CONTENT_EXCESS, against_efficiency, judge_cap, judge_content, judge_efficiency
from rulebook.engine.results import Figure, Result, Status
from rulebook.engine.rule import Rule
from rulebook.engine.shares import Quantity
from rulebook.engine.verdicts import INCOMPLETE, Case, Layout, Verdict, average_of, judge_average
from rulebook.records import Line
from rulebook.rules.missouri import applicability, auto, pools
from rulebook.rules.missouri.equations import required_efficiency, solids_limit
from rulebook.rules.missouri.tables import EXEMPTIONS, KEY, OPTIONS, SUBSECTIONS, TABLE, THRESHOLDS
from rulebook.words import COATING_METHODS

_BY_VOLUME = (Quantity.VOC, Quantity.NET_GALLONS, "lb/gal")
_DAILY = Layout("lb/gal", ("mo-1", "mo-5"), _BY_VOLUME, ("mo-pools",), CONTENT_EXCESS)
_MONTHLY = _DAILY._replace(equations=("mo-1", "mo-9"))
_BY_SOLIDS = Layout(
    "lb/lb solids",
    ("mo-3", "mo-7"),
    (Quantity.VOC, Quantity.SOLIDS_LB, "lb/lb solids"),
    ("mo-pools",),
    "(content - limit) x pounds of solids",
)
_REQUIRED = Layout(
    "%",
    ("mo-2", "mo-6", "mo-4", "mo-10", "overall-efficiency"),
    (Quantity.VOC, Quantity.SOLIDS_GAL, "lb/gal solids"),
    ("mo-pools", "control-credit"),
    "VOC used x (efficiency required - efficiency achieved) / 100",
)
_EQUIPMENT = Layout("", (), (Quantity.GALLONS,), ("mo-exemptions",))

_PRACTICES = (
    "Coatings, thinners and cleaners are stored in closed containers",
    "Mixing, storage and waste containers are closed except while filling or emptying",
    "Spills are kept to a minimum",
    "Spills are cleaned up at once",
    "Coatings, thinners and cleaners are moved in closed containers or pipes",
    "Equipment is cleaned without atomizing the solvent, and spent solvent is caught in closed containers",
)
_PLAN = (
    "The work practice plan is followed for body wiping, line purging and flushing",
    "The work practice plan is followed for cleaning booth grates, walls, equipment and outside areas",
    "Solvent-laden rags are kept in closed containers",
)


def _judge_required_control(case: Case) -> Result:
    content, limit = average_of(case, _REQUIRED), case.limit
    equivalent = None if limit is None else solids_limit(limit)
    required = None if content is None or equivalent is None else required_efficiency(content, equivalent)
    figures = (
        Figure("Limit in the table", limit, "lb/gal"),
        Figure("Equivalent limit (Equation 4)", equivalent, "lb/gal solids"),
        Figure("Daily average (Equation 6)", content, "lb/gal solids"),
    )
    return against_efficiency(case, _REQUIRED, required, printed=False, figures=figures)


def _judge_equipment(case: Case) -> Result:
    if case.texts("missing"):
        return case.result(_EQUIPMENT, INCOMPLETE, None, None)
    note = "The rule does not list this method. If the use is excused, claim the exemption on its entry."
    return case.result(_EQUIPMENT, Verdict(Status.FAIL), None, None, note=note)


def _needs_daily_volumes(line: Line) -> bool:
    if line.sector != "auto-assembly" or not line.category:
        return True
    return any(row.key in ("topcoat", "final-repair") for row in TABLE.named(line.sector, line.category))


MISSOURI = Rule(
    key=KEY,
    title="Control of Emissions From Industrial Surface Coating Operations",
    citation="10 CSR 10-5.330",
    edition="Text effective 2011-08-30, without the amendment of 2019-03-30",
    table=TABLE,
    thresholds=THRESHOLDS,
    exemptions=EXEMPTIONS,
    options=OPTIONS,
    methods=tuple(COATING_METHODS),
    work_practices={
        sector: _PRACTICES + (_PLAN if letter == "C" else ())
        for sector, letter in SUBSECTIONS.items()
        if letter in "ABCDIJK"
    },
    parts=pools.parts,
    judges={
        "daily-voc": partial(judge_content, layout=_DAILY),
        "daily-voc-solids": partial(judge_average, layout=_BY_SOLIDS),
        "required-control": _judge_required_control,
        "control-efficiency": judge_efficiency,
        "monthly-voc": partial(judge_content, layout=_MONTHLY),
        "edp": auto.judge_edp,
        "topcoat-rate": auto.judge_topcoat,
        # (3)(J)8.E says "less than" fifty gallons; the other caps may be reached.
        "exemption-cap": lambda case: judge_cap(case, strict=case.pool.detail == "low-volume-each"),
        "equipment": _judge_equipment,
    },
    needs_daily_volumes=_needs_daily_volumes,
    recorded=auto.recorded_rates,
    standing=applicability.standing,
    removal=pools.removal,
)
