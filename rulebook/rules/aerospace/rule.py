"""The rule's checks, and its place in the rulebook."""

from functools import partial

from rulebook.engine.common import CONTENT_EXCESS, judge_cap, judge_content, judge_efficiency
from rulebook.engine.results import Result
from rulebook.engine.rule import Rule
from rulebook.engine.shares import Quantity
from rulebook.engine.verdicts import Case, Layout
from rulebook.rules.aerospace import pools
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


AEROSPACE = Rule(
    key=KEY,
    title="National Emission Standards for Aerospace Manufacturing and Rework Facilities",
    citation="40 CFR 63.750(f)",
    edition="With the limits of 63.745(c) and 63.747(c), and specialty coatings from 2018-12-07",
    table=TABLE,
    thresholds=THRESHOLDS,
    exemptions=EXEMPTIONS,
    options={"": ("content", "averaging", "control")},
    methods=tuple(COATING_METHODS),
    parts=pools.parts,
    judges={
        "average-voc": partial(judge_content, layout=_AVERAGE_VOC),
        "coating-voc": partial(judge_content, layout=_COATING_VOC),
        "average-hap": partial(_judge_hap, layout=_AVERAGE_HAP),
        "coating-hap": partial(_judge_hap, layout=_COATING_HAP),
        "control-efficiency": judge_efficiency,
        "exemption-cap": judge_cap,
    },
    needs_daily_volumes=lambda line: True,
)
