"""The rule's checks, and its place in the rulebook."""

from collections.abc import Iterator

from rulebook.engine.checks import Check, Kind
from rulebook.engine.common import (
    CONTENT_EXCESS,
    CONTROL_EFFICIENCY,
    GALLON_CAP,
    against_efficiency,
    content_check,
    judge_content,
)
from rulebook.engine.results import Figure, Result, Status
from rulebook.engine.rule import Reference, Report, Rule
from rulebook.engine.shares import Quantity
from rulebook.engine.verdicts import INCOMPLETE, Case, Layout, Verdict, average_of
from rulebook.records import Line
from rulebook.rules.missouri import applicability, auto_assembly, averaging, formulas, pools, texts
from rulebook.rules.missouri.equations import required_efficiency, solids_limit
from rulebook.rules.missouri.monitoring import MONITORING
from rulebook.rules.missouri.records import AreaCoated, TopcoatRate
from rulebook.rules.missouri.tables import EXEMPTIONS, KEY, OPTIONS, SECTORS, SUBSECTIONS, TABLE, THRESHOLDS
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

_WOULD_PASS = (
    "Averaged with the line's other categories under the same limit, it would pass. That takes the agency's approval "
    "of averaging on record."
)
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


def _judge_daily(case: Case, layout: Layout) -> Result:
    result = judge_content(case, layout)
    if result.status is Status.FAIL and averaging.WOULD_PASS in case.texts("flag"):
        result.note = f"{result.note} {_WOULD_PASS}".lstrip()
    return result


def _judge_required_control(case: Case, layout: Layout) -> Result:
    content, limit = average_of(case, layout), case.limit
    equivalent = None if limit is None else solids_limit(limit)
    required = None if content is None or equivalent is None else required_efficiency(content, equivalent)
    figures = (
        Figure("Limit in the table", limit, "lb/gal"),
        Figure("Equivalent limit (Equation 4)", equivalent, "lb/gal solids"),
        Figure("Daily average (Equation 6)", content, "lb/gal solids"),
    )
    return against_efficiency(case, layout, required, printed=False, figures=figures)


def _judge_equipment(case: Case, layout: Layout) -> Result:
    if case.texts("missing"):
        return case.result(layout, INCOMPLETE, None, None)
    note = "The rule does not list this method. If the use is excused, claim the exemption on its entry."
    return case.result(layout, Verdict(Status.FAIL), None, None, note=note)


def _needs_daily_volumes(line: Line) -> bool:
    if line.sector != "auto-assembly" or not line.category:
        return True
    return any(row.key in ("topcoat", "final-repair") for row in TABLE.named(line.sector, line.category))


def _references(line: Line) -> Iterator[Reference]:
    if line.sector == "auto-assembly":
        yield Reference("work-practice-plan", "Automobile assembly: the work practice plan of (3)(C)4.B")
    if line.method == "approved-equivalent":
        yield Reference("equivalent-equipment", f"{line.line}: the approval of its equipment", line.line)


MISSOURI = Rule(
    key=KEY,
    name="Missouri surface coating",
    called="Missouri's rule",
    title="Control of Emissions From Industrial Surface Coating Operations",
    citation=texts.CITATION,
    edition="Text effective 2011-08-30, without the amendment of 2019-03-30",
    short_addresses=True,
    checks=(
        content_check("daily-voc", "Daily VOC content", "day", _DAILY, _judge_daily),
        content_check("daily-voc-solids", "Daily VOC per pound of solids", "day", _BY_SOLIDS, _judge_daily),
        Check(
            "required-control",
            "Required control efficiency",
            Kind.EFFICIENCY,
            "day",
            _REQUIRED,
            _judge_required_control,
            at_least=True,
            formulas=formulas.REQUIRED_CONTROL,
        ),
        CONTROL_EFFICIENCY,
        content_check("monthly-voc", "Monthly VOC content", "month", _MONTHLY, judge_content),
        auto_assembly.EDP,
        auto_assembly.TOPCOAT_RATE,
        applicability.CHECK,
        Check("equipment", "Application equipment", Kind.RECORD, "day", _EQUIPMENT, _judge_equipment),
        GALLON_CAP,
    ),
    equations=texts.EQUATIONS,
    readings=texts.READINGS,
    reports=(
        Report(
            "missouri",
            "Missouri coating and control records",
            "What 10 CSR 10-5.330(4)(A) and (4)(C) list: coatings, daily volumes and averages, cleaning, tests and "
            "devices.",
            emissions=True,
        ),
    ),
    monitoring=MONITORING,
    applicability=applicability.APPLICABILITY,
    tables={"areas": AreaCoated, "topcoat_rates": TopcoatRate},
    table=TABLE,
    thresholds=THRESHOLDS,
    exemptions=EXEMPTIONS,
    sectors=SECTORS,
    options=OPTIONS,
    methods=COATING_METHODS,
    approvals={
        "equivalent-equipment": "Approval of equipment as equivalent to HVLP",
        "military": "Director's approval of a military coating",
        "production-rates": "Approval of production rates in place of usage",
        "work-practice-plan": "Work practice plan",
        "release": "Director's release from the rule",
    },
    compound_categories={"adhesives": "For two substrates, name both: “Metal; Rubber”."},
    monthly_sectors=("auto-assembly",),
    work_practices={
        sector: _PRACTICES + (_PLAN if letter == "C" else ())
        for sector, letter in SUBSECTIONS.items()
        if letter in "ABCDIJK"
    }
    | {"": _PRACTICES},  # a line may leave its sector to its materials
    line_columns=lambda line: ("system_gal",) if line.sector == "auto-assembly" else (),
    references=_references,
    needs_daily_volumes=_needs_daily_volumes,
    parts=pools.parts,
    judge_period=auto_assembly.recorded_rates,
    standing=applicability.standing,
    removal=pools.removal,
    dates=lambda plant: (row.date for row in plant.rows(TopcoatRate)),
    spread_days=lambda plant: (row.date for row in plant.rows(AreaCoated)),
)
