"""The sections on what went wrong, and on what is not known."""

from collections import defaultdict
from collections.abc import Sequence

from compliance.deviations.listing import Deviation
from reports.kinds import EMISSIONS
from reports.listings import Listing
from reports.pdf import blocks
from reports.pdf.blocks import MOST_FINDINGS, Blocks, Remark, heading, paragraph, runs, span, table
from reports.pdf.figures import cited, in_series, period, subject, value_and_limit, verdict
from reports.report import Report, counted
from rulebook.catalog import CHECKS
from rulebook.engine.results import Status

_HEADINGS = ("No.", "What", "Dates", "Worst", "Limit", "Unit", "Excess (lb)")
_WIDTHS = (0.55, 3.6, 1.05, 0.85, 0.75, 0.85, 0.8)


def deviations(report: Report) -> Blocks:
    yield heading("Deviations")
    if report.standing_deviations:
        yield paragraph("Days in a row are gathered into one deviation. Each excess is an estimate.", leads=True)
        yield from _deviation_table(report, report.standing_deviations)
    elif report.conclusion.open_matters:
        yield paragraph(f"None has been found{report.scope} so far. The open matters below may still hold some.")
    else:
        yield paragraph(f"There were no deviations{report.scope} in this period.")
    if withdrawn := [each for each in report.deviations if not each.stands]:
        yield heading("Withdrawn after a correction", 2)
        yield from _deviation_table(report, withdrawn)
    if report.advice:
        yield heading("Findings while Missouri's rule was not known to apply", 2)
        yield from _deviation_table(report, report.advice)


def _deviation_table(report: Report, found: Sequence[Deviation]) -> Blocks:
    rows: list[Sequence[object]] = []
    for each in found:
        what = f"{each.title}. {': '.join(filter(None, (each.line, each.group)))}".strip(". ")
        excess = "–" if each.excess_lb is None else each.excess_lb
        remark = _remark(report, each)
        rows.append((each.label, what, span(each.start, each.end), *value_and_limit(each), each.unit, excess, remark))
    yield from table(Listing(_HEADINGS, rows), _WIDTHS, most=MOST_FINDINGS, sheet="Deviations")


def _remark(report: Report, each: Deviation) -> Remark:
    about = [
        cited(each.citation),
        f"Excess: {each.excess_method}." if each.excess_method else "",
    ]
    if each.start < report.facts.first or each.end > report.facts.last:
        about.append("Its dates and figures reach outside this period.")
    if each.unconfirmed:
        about.append("It can no longer be judged, and counts until it is known to pass.")
    said = _explained(each.cause, each.action) if each.stands else [("Why", each.why)]
    return Remark(" ".join(filter(None, about)), said)


def _explained(cause: str, action: str) -> list[tuple[str, str]]:
    if not (cause or action):
        return [("Cause and corrective action", "not yet entered.")]
    return [("Cause", cause or "not yet entered."), ("Corrective action", action or "not yet entered.")]


def monitoring(report: Report) -> Blocks:
    gaps = report.of_check("monitoring-gap")
    if not (report.devices or report.excursions or gaps):
        return
    yield heading("Excursions and monitoring gaps")
    if report.excursions:
        yield paragraph("Missouri's rule asks that an excursion be recorded. Under the others it fails.", leads=True)
        rows: list[Sequence[object]] = [
            (subject(each), period(each), *value_and_limit(each), each.unit, verdict(each))
            for each in report.excursions
        ]
        headings = ("Device and parameter", "When", "Value", "Threshold", "Unit", "Status")
        yield from table(Listing(headings, rows), (3.2, 2.1, 0.9, 0.9, 0.5, 0.9), most=MOST_FINDINGS, sheet="Results")
    else:
        unsure = gaps or report.conclusion.open_matters
        yield paragraph("No excursion was found in the readings on record." if unsure else "There were no excursions.")
    if gaps:
        rows = [(each.line, period(each), each.note.partition(". Add ")[0]) for each in gaps]
        listing = Listing(("Device", "Monitoring gap", "What is missing"), rows)
        yield from table(listing, (1.8, 2.1, 4.6), most=MOST_FINDINGS, sheet="Results")
    else:
        yield paragraph("No day with usage on record has a monitoring gap.")


def left_out(report: Report) -> Blocks:
    """What the verdicts may not count. The permit's limits count all of it."""
    if report.kind is EMISSIONS:
        return
    facts, claims = report.facts, defaultdict(list)
    for use in facts.uses:
        if use.exemption and use.line in report.lines:
            claims[use.line, use.material, use.exemption].append(use.date)
    rows: list[Sequence[object]] = [
        (line, material, span(days[0], days[-1]), f"Exemption “{name}”, on {counted(len(days), 'entry', 'entries')}")
        for (line, material, name), days in sorted(claims.items())
    ]
    for row in facts.plant.exclusions:
        first, last = max(row.from_date or facts.first, facts.first), min(row.until or facts.last, facts.last)
        if first <= last and (not row.line or row.line in report.lines):
            rows.append((row.line or "All", row.material or "All", span(first, last), f"Not subject: {row.citation}"))
    if rows:
        yield heading("Exemptions and exclusions claimed")
        yield paragraph("This usage may stand outside the rule's limits. It counts toward the permit's.", leads=True)
        yield from table(Listing(("Line", "Material", "Dates", "Claim"), rows), (1.6, 2.2, 1.9, 2.9), sheet="Usage")


def open_matters(report: Report) -> Blocks:
    if not report.conclusion.open_matters:
        return
    yield heading("Open matters")
    yield blocks.bullets(report.conclusion.open_matters)
    if report.incomplete:
        alike = defaultdict(list)
        for result in report.incomplete:
            alike[f"{CHECKS[result.check].title}. {subject(result)}", result.note].append(result.end)
        rows: list[Sequence[object]] = [(what, runs(days), need) for (what, need), days in alike.items()]
        yield heading("Incomplete results", 2)
        yield from table(Listing(("Check", "Periods ending", "What is needed"), rows), (3, 2, 3.5), sheet="Results")
    if failing := [
        r for series in in_series(report.results) for r in series if r.status is Status.FAIL and not r.final
    ]:
        rows = [(f"{CHECKS[r.check].title}. {subject(r)}", period(r), *value_and_limit(r), r.unit) for r in failing]
        yield heading("Failing so far", 2)
        yield from table(Listing(("Check", "Period", "Value", "Limit", "Unit"), rows), (4, 1.9, 0.9, 0.9, 0.8))
    if report.missing:
        rows = [(line, len(days), runs(days)) for line, days in report.missing.items()]
        yield heading("Working days with no entry", 2)
        yield from table(Listing(("Line", "Days", "Dates"), rows), (1.6, 0.6, 6.3), sheet="Missing days")
