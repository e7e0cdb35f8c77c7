"""(1)(B) and (1)(E): three tons in twelve months brings the rule in, and only the director's release ends it."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal

from rulebook.chemistry.units import LB_PER_TON
from rulebook.dates import add_months, start_of
from rulebook.engine.checks import Check, Kind
from rulebook.engine.opening import opening_totals
from rulebook.engine.plant import Plant
from rulebook.engine.results import Figure, Flag, Result, Status
from rulebook.engine.rule import Applicability
from rulebook.engine.shares import Quantity, Rate, total_rate
from rulebook.engine.sums import Pool, marked
from rulebook.engine.usage import Applied
from rulebook.engine.verdicts import Case, Layout, Period, Verdict, settled
from rulebook.rules.missouri.tables import KEY, THRESHOLDS

MONTHS_BELOW = "Months in a row below the threshold"

_THRESHOLD = THRESHOLDS["applicability"]
_POOL = Pool("applicability", KEY, "rolling-12-months", limit=str(_THRESHOLD.limit)).key
_LAYOUT = Layout("ton", ("total",), ("lb VOC before controls",), ("mo-applicability",))
CHECK = Check("applicability", "Whether the rule applies", Kind.APPLICABILITY, "rolling-12-months", _LAYOUT)
APPLICABILITY = Applicability(
    check=CHECK.key,
    threshold="Missouri's threshold",
    measure="VOC before controls",
    months_below=MONTHS_BELOW,
    release_after=int(THRESHOLDS["release"].limit),
    question="Does your permit say that Missouri's rule applies?",
)


def emissions_rate(applied: Applied) -> Rate:
    return total_rate(_POOL, "", applied.portion.emitted_lb, Quantity.VOC_EMITTED)


def standing(period: Period, cases: Sequence[Case], state: str) -> tuple[list[Result], str]:
    """The state is whether the rule "applies", has "not" been reached or was "released", and the months below."""
    plant = period.plant
    if not any(line.rule == KEY for line in plant.lines):
        return [], ""
    opening = opening_totals(period, ("voc-before-controls", "voc"), lambda line: line.rule == KEY)
    case = opening.added_to(next((case for case in cases if case.key == _POOL), None) or Case(period, _POOL, {}, {}))
    tons = case.whole.numerator / LB_PER_TON
    unsure = bool(case.texts("missing"))
    over = settled(tons) >= _THRESHOLD.limit

    stage, count = state.split() if state else ("not", "0")
    below = int(count)
    if over or unsure or not (period.whole or opening.whole):
        below = 0
    elif period.horizon.ended(period.end):
        below += 1
    if over or (stage == "not" and _on_record(plant, "rule-applies", dt.date.min, period.end)):
        stage = "applies"
    long_enough = below >= THRESHOLDS["release"].limit
    if long_enough and _on_record(plant, "release", add_months(period.end, -below), period.end):
        stage = "released"

    first = plant.profile.records_start
    if first is None or period.end < first:
        return [], f"{stage} {below}"
    status = Status.APPLIES if stage == "applies" else Status.INCOMPLETE if unsure else Status.BELOW
    case.note(marked("citation", _THRESHOLD.citation) | marked("flag", Flag.PARTLY_KNOWN if over and unsure else ""))
    result = case.result(
        _LAYOUT,
        Verdict(status),
        tons if over or not unsure else None,
        _THRESHOLD.limit,
        figures=(Figure(MONTHS_BELOW, Decimal(below), "months"), *opening.figures),
        note=_note(stage, below, over=over, unsure=unsure, long_enough=long_enough),
    )
    return [result], f"{stage} {below}"


def _on_record(plant: Plant, subject: str, first: dt.date, last: dt.date) -> bool:
    return any(
        row.subject == subject and row.rule in ("", KEY) and first <= start_of(row) <= last for row in plant.approvals
    )


def _note(stage: str, below: int, *, over: bool, unsure: bool, long_enough: bool) -> str:
    if over:
        return "The known part alone reaches the threshold." if unsure else ""
    if stage == "released":
        return "The director has released the facility from the rule."
    if stage == "applies":
        next_step = " The director's release can now be recorded." if long_enough else ""
        return f"The rule applies until the director's release. {MONTHS_BELOW}: {below}.{next_step}"
    return "" if unsure else "The rule has not been reached, so its other checks are advice."
