"""(1)(B) and (1)(E): three tons in twelve months brings the rule in, and only the director's release ends it."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal

from rulebook.chemistry.amounts import Unknown
from rulebook.chemistry.portions import RESIN_KINDS
from rulebook.chemistry.units import LB_PER_TON
from rulebook.dates import add_months, covers, month_end, start_of
from rulebook.engine.checks import Check, Kind
from rulebook.engine.opening import opening_totals
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure, Flag, Result, Status
from rulebook.engine.rule import Applicability
from rulebook.engine.shares import Quantity, Rate, total_rate
from rulebook.engine.sums import Pool, marked
from rulebook.engine.usage import Applied
from rulebook.engine.verdicts import Case, Layout, Period, Verdict, settled
from rulebook.records import Approval
from rulebook.rules.missouri import formulas
from rulebook.rules.missouri.tables import KEY, THRESHOLDS

MONTHS_BELOW = "Months in a row below the threshold"

_AT_MOST = "At most, by the regulatory figure"
_UPPER_BOUND = "The value is an upper bound, since a material has only its regulatory VOC on record."
_THRESHOLD = THRESHOLDS["applicability"]
_POOL = Pool("applicability", KEY, "rolling-12-months", limit=str(_THRESHOLD.limit)).key
_LAYOUT = Layout("ton", ("total",), ("lb VOC before controls",), ("mo-applicability",))
CHECK = Check(
    "applicability",
    "Whether the rule applies",
    Kind.APPLICABILITY,
    "rolling-12-months",
    _LAYOUT,
    formulas=formulas.applicability,
)
APPLICABILITY = Applicability(
    check=CHECK.key,
    threshold="Missouri's threshold",
    measure="VOC before controls",
    months_below=MONTHS_BELOW,
    release_after=int(THRESHOLDS["release"].limit),
    question="Does your permit say that Missouri's rule applies?",
)


def emissions_rate(applied: Applied) -> Rate:
    """The regulatory figure is never below the actual one, so where it is all that is known it sets a ceiling."""
    emitted, product = applied.portion.emitted_lb, applied.product
    if isinstance(emitted, Unknown) and product.content_range and product.kind not in RESIN_KINDS:
        return total_rate(
            _POOL,
            _AT_MOST,
            applied.portion.gallons * product.content_range[1],
            Quantity.VOC_AT_MOST,
            marked("ceiling", *emitted.needs),
        )
    return total_rate(_POOL, "", emitted, Quantity.VOC_EMITTED)


def standing(period: Period, cases: Sequence[Case], state: str) -> tuple[list[Result], str]:
    """The state is whether the rule "applies", has "not" been reached or was "released", and the months below.

    After a release it also holds the last day of the sixty months that earned it.
    """
    plant = period.plant
    if not any(line.rule == KEY for line in plant.lines):
        return [], ""
    opening = opening_totals(period, ("voc-before-controls", "voc"), lambda line: line.rule == KEY)
    case = opening.added_to(next((case for case in cases if case.key == _POOL), None) or Case(period, _POOL, {}, {}))
    tons, over = _tons(case)
    unsure = bool(case.texts("missing"))

    stage, count, *earned = state.split() if state else ("not", "0")
    below = int(count)
    if over or unsure or not (period.whole or opening.whole):
        below = 0
    elif period.horizon.ended(period.end):
        below += 1
    long_enough = below >= APPLICABILITY.release_after
    if long_enough and not earned:
        earned = [month_end(add_months(period.end, APPLICABILITY.release_after - below)).isoformat()]
    if over or (stage != "released" and not long_enough):
        earned = []
    if earned and _released(plant, dt.date.fromisoformat(earned[0]), period.end):
        stage = "released"
    elif over or stage == "released" or any(start_of(row) <= period.end for row in _approvals(plant, "rule-applies")):
        stage = "applies"
    state = " ".join((stage, str(below), *earned))

    first = plant.profile.records_start
    if first is None or period.end < first:
        return [], state
    status = Status.APPLIES if stage == "applies" else Status.INCOMPLETE if unsure else Status.BELOW
    case.note(marked("citation", _THRESHOLD.citation) | marked("flag", Flag.PARTLY_KNOWN if over and unsure else ""))
    result = case.result(
        _LAYOUT,
        Verdict(status),
        tons if over or not unsure else None,
        _THRESHOLD.limit,
        figures=(Figure(MONTHS_BELOW, Decimal(below), "months"), *opening.figures, *_left_out(case)),
        note=_note(stage, below, over=over, unsure=unsure, long_enough=long_enough),
    )
    return [result], state


def _tons(case: Case) -> tuple[Decimal, bool]:
    """The window's tons, and whether they are known to reach the threshold."""
    tons = case.whole.numerator / LB_PER_TON
    reached = settled(tons) >= _THRESHOLD.limit
    if _AT_MOST not in case.members:
        return tons, reached
    if not reached:
        case.note(marked("notice", _UPPER_BOUND) | marked("flag", Flag.UPPER_BOUND))
        return tons, False
    case.note(marked("missing", *case.texts("ceiling")))
    tons -= case.members[_AT_MOST].numerator / LB_PER_TON
    return tons, settled(tons) >= _THRESHOLD.limit


def _left_out(case: Case) -> list[Figure]:
    if _AT_MOST not in case.members or Flag.UPPER_BOUND in case.texts("flag"):
        return []
    return [
        Figure("Left out: VOC known only as an upper bound", -case.members[_AT_MOST].numerator, "lb", name="adjustment")
    ]


def _approvals(plant: Plant, subject: str) -> list[Approval]:
    return [row for row in plant.approvals if row.subject == subject and row.rule in ("", KEY)]


def _released(plant: Plant, earned: dt.date, day: dt.date) -> bool:
    """A release dated before the sixty months ended releases nothing. A later finding that the rule applies ends it."""
    since = max([earned, *(start_of(row) for row in _approvals(plant, "rule-applies") if start_of(row) <= day)])
    return any(since <= start_of(row) and covers(row, day) for row in _approvals(plant, "release"))


def _note(stage: str, below: int, *, over: bool, unsure: bool, long_enough: bool) -> str:
    if over:
        return "The known part alone reaches the threshold." if unsure else ""
    if stage == "released":
        return "The director has released the facility from the rule."
    if stage == "applies":
        next_step = " The director's release can now be recorded." if long_enough else ""
        return f"The rule applies until the director's release. {MONTHS_BELOW}: {below}.{next_step}"
    return "" if unsure else "The rule has not been reached, so its other checks are advice."
