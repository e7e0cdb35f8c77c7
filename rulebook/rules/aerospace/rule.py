"""The rule's checks, and its place in the rulebook."""

from rulebook.engine.checks import Check, Kind
from rulebook.engine.common import CONTENT_EXCESS, CONTROL_EFFICIENCY, GALLON_CAP, judge_content
from rulebook.engine.plant import Plant
from rulebook.engine.policy import MonitoringPolicy
from rulebook.engine.results import Result
from rulebook.engine.rule import Reference, Report, Rule
from rulebook.engine.shares import Quantity
from rulebook.engine.verdicts import Case, Layout
from rulebook.records import Line
from rulebook.rules.aerospace import pools, texts
from rulebook.rules.aerospace.tables import EXEMPTIONS, KEY, TABLE, THRESHOLDS
from rulebook.words import COATING_METHODS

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


def _judge_hap(case: Case, layout: Layout) -> Result | None:
    """By the facility's choice, or because a HAP solvent is an exempt compound, 63.749(d)."""
    if case.period.plant.profile.aerospace_basis == "hap" or case.whole.marks >= pools.EXEMPT_HAP:
        return judge_content(case, layout)
    return None


def _month_reach(plant: Plant) -> int:
    periods = {line.period for line in plant.lines} | {row.period for row in plant.inclusions}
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
        Check("average-voc", "Average VOC content", Kind.CONTENT, "", _AVERAGE_VOC, judge_content),
        Check("coating-voc", "VOC content of a coating", Kind.CONTENT, "day", _COATING_VOC, judge_content),
        Check("average-hap", "Average organic HAP content", Kind.CONTENT, "", _AVERAGE_HAP, _judge_hap),
        Check("coating-hap", "Organic HAP content of a coating", Kind.CONTENT, "day", _COATING_HAP, _judge_hap),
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
