"""The rule's checks, and its place in the rulebook."""

from decimal import Decimal
from functools import partial

from rulebook.chemistry.amounts import ONE, ZERO, needs, ratio
from rulebook.chemistry.products import Product
from rulebook.chemistry.units import KG_PER_LB
from rulebook.engine.checks import Check, Kind
from rulebook.engine.common import content_check
from rulebook.engine.policy import MonitoringPolicy
from rulebook.engine.results import Figure, Result, Status
from rulebook.engine.rule import Reference, Report, Rule
from rulebook.engine.shares import Quantity
from rulebook.engine.sums import marked
from rulebook.engine.verdicts import INCOMPLETE, Case, Layout, Verdict, average_of, compare, judge_average
from rulebook.rules.north_carolina import controls, formulas, pools, texts
from rulebook.rules.north_carolina.equations import allowance_kg, monomer_content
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


def _judge_emissions(case: Case, layout: Layout) -> Result:
    if case.texts("missing"):
        return case.result(layout, INCOMPLETE, None, None)
    emitted, allowed = case.whole.numerator, case.whole.denominator
    figures = []
    for category, tally in sorted(case.members.items()):
        mass = tally.denominator / allowance_kg({category: ONE})
        figures.append(Figure(f"{category}: mass", mass, "Mg"))
        figures.append(
            Figure(f"{category}: average PV (Equation 4)", tally.numerator / mass if mass else None, "kg/Mg")
        )
    verdict = compare(emitted, allowed, case.rounding, printed=False)
    return case.result(layout, verdict, emitted, allowed, figures=figures, excess_lb=(emitted - allowed) / KG_PER_LB)


def _judge_filled(case: Case, layout: Layout) -> Result:
    span, limit = case.whole.span, case.limit
    if span is None or limit is None or case.texts("missing"):
        return case.result(layout, INCOMPLETE, None, limit)
    verdict = compare(span[1], limit, case.rounding)
    excess = (span[1] - limit) * case.whole.denominator / KG_PER_LB
    return case.result(layout, verdict, span[1], limit, excess_lb=excess or None)


def _judge_cap(case: Case, layout: Layout) -> Result | None:
    if "claimed" not in case.texts("flag"):
        return None
    share, limit = average_of(case, layout), Decimal(case.pool.limit)
    if share is None:
        return case.result(layout, INCOMPLETE, None, limit)
    return case.result(layout, compare(share * 100, limit, case.rounding), share * 100, limit)


def _judge_cleaning(case: Case, layout: Layout) -> Result:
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
    return case.result(layout, worst, value, limit, excess_lb=excess if excess > 0 else None, note=note)


def _material_needs(product: Product) -> list[str]:
    """Added styrene counts as monomer, and a cleaner over the VOC limit can pass on its vapor pressure."""
    pound = product.per_lb
    if product.kind == "thinner":
        return needs(pound.monomer_lb)
    voc_pct = ratio(pound.voc_lb * 100, pound.pounds) or 0
    if product.kind == "cleaner" and product.vapor_pressure_mmhg is None and voc_pct > THRESHOLDS["cleaning"].limit:
        return [f"{product.name}: enter its vapor pressure."]
    return []


_NAME, _ROLLING = "North Carolina fiberglass boats", "rolling-12-months"
_judge_average = partial(judge_average, lb_per_unit=Decimal("0.01"))

NORTH_CAROLINA = Rule(
    key=KEY,
    name=_NAME,
    called="North Carolina's rule",
    title="Fiberglass Boat Manufacturing Materials",
    citation=texts.CITATION,
    edition="Effective 2010-09-01, readopted 2020-11-01",
    short_addresses=True,
    checks=(
        content_check("monomer-average", "12-month monomer content", _ROLLING, _AVERAGE, _judge_average),
        content_check(
            "monomer-emissions",
            "12-month monomer emissions",
            _ROLLING,
            _EMISSIONS,
            _judge_emissions,
            formulas.MONOMER_EMISSIONS,
        ),
        content_check("filled-resin", "Filled resin", "month", _FILLED, _judge_filled, formulas.FILLED_RESIN),
        Check("exemption-cap", "Exemption cap", Kind.CAP, _ROLLING, _CAP, _judge_cap, formulas=formulas.EXEMPTION_CAP),
        content_check(
            "cleaning-solvent", "Cleaning solvent", "month", _CLEANING, _judge_cleaning, formulas.cleaning_solvent
        ),
        Check("control-test", "Control device test", Kind.RECORD, judge=controls.judge_production, judges_usage=True),
        Check("container-cover", "Container cover", Kind.RECORD, "month"),
    ),
    equations=texts.EQUATIONS,
    readings=texts.READINGS,
    reports=(
        Report(
            "north-carolina",
            "North Carolina 12-month demonstration",
            "The monthly demonstration under 15A NCAC 02D .0963, with filled resins, cleaners and covers.",
        ),
    ),
    monitoring=MonitoringPolicy(f"{texts.CITATION}(g)(3)"),
    table=TABLE,
    thresholds=THRESHOLDS,
    exemptions=EXEMPTIONS,
    options={"": {"content": "Content limits", "averaging": "Averaging", "control": "Control device"}},
    methods=RESIN_METHODS,
    purposes={"cured-resin-cleaning": "Removing cured resin"},
    categories=CATEGORIES,
    usual_unit="lb",
    covered_from_gal=controls.COVERED_FROM_GAL,
    work_practices={
        "": (
            "Mixing containers of 55 gallons or more have a cover with no visible gaps",
            "Lids are on all containers of material that holds VOC",
            "Spills are cleaned up",
            "Used rags are in closed containers",
            "Spent solvent is in closed containers",
        )
    },
    references=lambda line: [Reference("rule-applies", f"{_NAME}: the permit condition that makes the rule apply")],
    resin_content=monomer_content,
    material_needs=_material_needs,
    parts=pools.parts,
    judge_period=controls.judge_month,
)
