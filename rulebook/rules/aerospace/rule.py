"""The rule's checks, and its place in the rulebook."""

from decimal import Decimal

from rulebook.chemistry.units import lb_gal_from_g_l
from rulebook.engine.common import CONTENT_EXCESS, CONTROL_EFFICIENCY, GALLON_CAP, content_check, judge_content
from rulebook.engine.plant import Plant
from rulebook.engine.policy import MonitoringPolicy
from rulebook.engine.results import Figure, Flag, Result, Status
from rulebook.engine.rule import Reference, Report, Rule
from rulebook.engine.shares import Quantity
from rulebook.engine.verdicts import Case, Layout, Verdict, compare, judge_average
from rulebook.records import Line
from rulebook.rules.aerospace import formulas, pools, texts
from rulebook.rules.aerospace.records import Inclusion
from rulebook.rules.aerospace.tables import EXEMPTIONS, KEY, TABLE, THRESHOLDS
from rulebook.words import COATING_METHODS

_LB_GAL_IN_G_L = lb_gal_from_g_l(Decimal(1))
_COATING_VOC = Layout("lb/gal", ("gg-content",), (Quantity.VOC, Quantity.NET_GALLONS, "lb/gal"), (), CONTENT_EXCESS)
_AVERAGE_VOC = _COATING_VOC._replace(equations=("gg-content", "gg-8"), readings=("gg-period",))
_COATING_HAP = Layout(
    "lb/gal",
    ("gg-hap",),
    (Quantity.HAP, Quantity.GALLONS_LESS_WATER, "lb/gal"),
    ("gg-hap",),
    "(HAP content - limit) x gallons less water",
)
_AVERAGE_HAP = _COATING_HAP._replace(readings=("gg-period", "gg-hap"))


def _judge_content(case: Case, layout: Layout) -> Result:
    """Each limit is printed in lb/gal and in g/L, which differ a little. Meeting either passes."""
    if not case.pool.detail:
        return judge_content(case, layout)
    metric = Decimal(case.pool.detail)

    def meets(content: Decimal, limit: Decimal, rounding: str) -> bool:
        verdicts = (compare(content, limit, rounding), compare(content / _LB_GAL_IN_G_L, metric, rounding))
        return any(verdict.status is Status.PASS for verdict in verdicts)

    def either(content: Decimal, limit: Decimal, rounding: str) -> Verdict:
        status = Status.PASS if meets(content, limit, rounding) else Status.FAIL
        return Verdict(status, meets(content, limit, "exact") != meets(content, limit, "to-limit"))

    figure = Figure("The same limit in g/L", metric, "g/L", name="metric_limit")
    result = judge_average(case, layout, figures=(figure,), against=either)
    value, limit = result.value, result.limit
    if result.status is Status.PASS and value and limit and compare(value, limit, case.rounding).status is Status.FAIL:
        met = f"It is {value / _LB_GAL_IN_G_L:.1f} g/L, which meets the same limit as the rule prints it: {metric} g/L."
        result.note, result.flags = f"{met} {result.note}".rstrip(), result.flags | {Flag.METRIC_LIMIT}
    return result


def _judge_hap(case: Case, layout: Layout) -> Result | None:
    """By the facility's choice, or because a HAP solvent is an exempt compound, 63.749(d)."""
    if case.period.plant.profile.aerospace_basis == "hap" or case.whole.marks >= pools.EXEMPT_HAP:
        return _judge_content(case, layout)
    return None


def _month_reach(plant: Plant) -> int:
    periods = {line.period for line in plant.lines} | {row.period for row in plant.rows(Inclusion)}
    return 29 if "rolling-30-days" in periods else 0


def _references(line: Line) -> list[Reference]:
    averaging = Reference("averaging", f"{line.line}: the approval of averaging", line.line)
    return [averaging] if line.option == "averaging" else []


AEROSPACE = Rule(
    key=KEY,
    name="Federal aerospace",
    called="the aerospace rule",
    title="National Emission Standards for Aerospace Manufacturing and Rework Facilities",
    citation="40 CFR 63.750(f)",
    edition="With the limits of 63.745(c) and 63.747(c), and specialty coatings from 2018-12-07",
    also=("40 CFR 63 Subpart GG", "Subpart GG"),
    short_addresses=True,
    checks=(
        content_check("average-voc", "Average VOC content", "", _AVERAGE_VOC, _judge_content, formulas.content),
        content_check("coating-voc", "VOC content of a coating", "day", _COATING_VOC, _judge_content, formulas.content),
        content_check("average-hap", "Average organic HAP content", "", _AVERAGE_HAP, _judge_hap, formulas.content),
        content_check(
            "coating-hap", "Organic HAP content of a coating", "day", _COATING_HAP, _judge_hap, formulas.content
        ),
        CONTROL_EFFICIENCY,
        GALLON_CAP,
    ),
    equations=texts.EQUATIONS,
    readings=texts.READINGS,
    reports=(
        Report(
            "aerospace",
            "Aerospace monthly averages",
            "The volume-weighted averages of 40 CFR 63.750(f), coating by coating.",
        ),
    ),
    monitoring=MonitoringPolicy("40 CFR 63.751"),
    tables={"inclusions": Inclusion},
    table=TABLE,
    thresholds=THRESHOLDS,
    exemptions=EXEMPTIONS,
    options={"": {"content": "Content limits", "averaging": "Averaging", "control": "Control device"}},
    methods=COATING_METHODS,
    line_columns=lambda line: ("period",) if line.option == "averaging" else (),
    references=_references,
    needs_daily_volumes=lambda line: True,
    parts=pools.parts,
    month_reach=_month_reach,
)
