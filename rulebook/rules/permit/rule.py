"""The permit's checks, and its place in the rulebook."""

from collections.abc import Iterator, Sequence

from rulebook.engine.checks import Check, Kind
from rulebook.engine.results import Result
from rulebook.engine.rule import Report, Rule
from rulebook.engine.shares import Part
from rulebook.engine.usage import LineDay
from rulebook.engine.verdicts import Case, Period
from rulebook.rules.permit import control, deadlines, formulas, method_24, reconciliation, records, texts
from rulebook.rules.permit.attestations import judge_attestations
from rulebook.rules.permit.caps import judge_totals
from rulebook.rules.permit.contents import content_parts, judge_contents
from rulebook.rules.permit.counting import total_parts
from rulebook.rules.permit.pools import conditions, periods_judged
from rulebook.rules.permit.production import usual_production
from rulebook.rules.permit.waste import share_parts
from rulebook.rules.permit.words import ATTESTATION, CONTENT, KEY, TOTAL


def _parts(line_day: LineDay) -> Iterator[Part]:
    yield from total_parts(line_day)
    yield from content_parts(line_day)
    yield from share_parts(line_day)
    yield from reconciliation.logged_parts(line_day)
    yield from method_24.testing_parts(line_day)


def _judge_period(period: Period, cases: Sequence[Case]) -> Iterator[Result]:
    for (version, scope), its_period, its_cases in periods_judged(period, cases):
        judge = judge_totals if scope.check == TOTAL else judge_contents
        yield from judge(its_period, version.row, scope, its_cases)
    yield from judge_attestations(period)
    yield from deadlines.judge_deadlines(period)
    yield from reconciliation.judge_purchases(period)


PERMIT = Rule(
    key=KEY,
    name="Permit",
    called="the permit",
    title="The facility's permit",
    citation="Permit",
    short_addresses=True,
    beside=lambda plant, line: True,
    checks=(
        Check(TOTAL, "Permit limit", Kind.CAP, named_by_group=True, formulas=formulas.total),
        Check(CONTENT, "Permit content limit", Kind.CONTENT, named_by_group=True, formulas=formulas.content),
        Check(ATTESTATION, "Attested condition", Kind.RECORD, "calendar-year", named_by_group=True),
        control.REQUIRED_CONTROL,
        deadlines.OBLIGATION,
        method_24.MATERIAL_TEST,
        reconciliation.RECONCILIATION,
    ),
    equations=texts.EQUATIONS | reconciliation.EQUATIONS,
    readings=texts.READINGS | control.READINGS | deadlines.READINGS | method_24.READINGS | reconciliation.READINGS,
    reports=(
        Report(
            "emissions",
            "VOC and HAP emissions",
            "Each year's emissions by line and chemical, cleaning included, with the permit's limits.",
            emissions=True,
        ),
    ),
    tables={
        "content_limits": records.ContentLimit,
        "production": records.Production,
        "text_conditions": records.TextCondition,
        "attestations": records.Attestation,
        **deadlines.TABLES,
        **method_24.TABLES,
        **reconciliation.TABLES,
    },
    parts=_parts,
    conditions=conditions,
    assumptions=usual_production,
    judge_line_day=control.judge_required_control,
    judge_period=_judge_period,
    dates=lambda plant: [*deadlines.first_due_dates(plant), *reconciliation.count_dates(plant)],
    month_reach=reconciliation.days_between_counts,
)
