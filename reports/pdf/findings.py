"""The sections on what went wrong, and on what is not known."""

from collections import defaultdict
from collections.abc import Sequence

from compliance.deviations.listing import Deviation
from compliance.wording import counted
from ledger.templatetags.ledger import figure
from reports.listings import Listing
from reports.pdf import blocks
from reports.pdf.blocks import MOST_FINDINGS, Blocks, finding, heading, paragraph, runs, span, table
from reports.pdf.figures import cited, dates, in_series, period, subject, value_and_limit, verdict
from reports.report import Report
from rulebook.catalog import CHECKS
from rulebook.engine.results import Status


def deviations(report: Report) -> Blocks:
    yield heading("Deviations")
    if report.standing_deviations:
        yield paragraph("Days in a row are gathered into one deviation.", leads=True)
        yield from _each_deviation(report, report.standing_deviations)
    elif report.conclusion.open_matters:
        yield paragraph(f"None has been found{report.scope} so far. The open matters below may still hold some.")
    elif report.conclusion.status is not Status.PASS:
        yield paragraph(f"No deviation is on record{report.scope}, but the findings below need review.")
    else:
        yield paragraph(f"There were no deviations{report.scope} in this period.")
    if withdrawn := [each for each in report.deviations if not each.stands]:
        yield heading("Withdrawn after a correction", 2)
        yield from _each_deviation(report, withdrawn)
    if report.advice:
        yield heading("Findings while their rule was not known to apply", 2)
        yield from _each_deviation(report, report.advice)


def _each_deviation(report: Report, found: Sequence[Deviation]) -> Blocks:
    for each in found[:MOST_FINDINGS]:
        what = f"{each.title}. {': '.join(filter(None, (each.line, each.group)))}".strip(". ")
        said = _explained(each.cause, each.action) if each.stands else [("Why", each.why)]
        yield finding(f"{each.label} {what}".strip(), dates(each), _about(report, each), said)
    if found[MOST_FINDINGS:]:
        yield paragraph(f"The other {len(found) - MOST_FINDINGS:,} are on the workbook's Deviations sheet.")


def _about(report: Report, each: Deviation) -> str:
    about = []
    if each.value is not None:
        value, limit = value_and_limit(each)
        against = "" if each.limit is None else f", against {'a minimum' if each.at_least else 'a limit'} of {limit}"
        about.append(f"{'At worst ' * (each.results > 1)}{value} {each.unit}".strip() + f"{against}.")
    else:
        about.append(each.note)
    if each.excess_lb is not None:
        method = f", as {each.excess_method}" if each.excess_method else ""
        about.append(f"Estimated excess: {figure(each.excess_lb, 2)} lb{method}.")
    about.append(cited(each.citation))
    if each.start < report.facts.first or each.end > report.facts.last:
        about.append("Its dates and figures reach outside this period.")
    if each.unconfirmed:
        about.append("It can no longer be judged, and counts until it is known to pass.")
    return " ".join(filter(None, about))


def _explained(cause: str, action: str) -> list[tuple[str, str]]:
    if not (cause or action):
        return [("Cause and corrective action", "not yet entered.")]
    return [("Cause", cause or "not yet entered."), ("Corrective action", action or "not yet entered.")]


def monitoring(report: Report) -> Blocks:
    gaps = report.gaps
    if not (report.devices or report.excursions or gaps):
        return
    yield heading("Excursions and monitoring gaps")
    if report.excursions:
        if any(each.status is Status.REVIEW for each in report.excursions):
            yield paragraph("An excursion is for review where its rule asks only that it be recorded.", leads=True)
        for each in report.excursions[:MOST_FINDINGS]:
            value, limit = value_and_limit(each)
            against = "" if each.limit is None else f", against a threshold of {limit}"
            about = f"{each.note if each.value is None else f'{value} {each.unit}'}{against}. {verdict(each).text}."
            yield finding(subject(each), period(each), about, _explained(*report.facts.explanations.of(each)))
        if report.excursions[MOST_FINDINGS:]:
            yield paragraph("The others are on the workbook's Excursions sheet.")
    else:
        unsure = gaps or report.conclusion.open_matters
        yield paragraph("No excursion was found in the readings on record." if unsure else "There were no excursions.")
    if gaps:
        rows: list[Sequence[object]] = [(subject(each), period(each), each.note) for each in gaps]
        listing = Listing(("Device", "Monitoring gap", "What is missing"), rows)
        yield from table(listing, (1.8, 2.1, 4.6), most=MOST_FINDINGS, sheet="Results")
    else:
        yield paragraph("No day with usage on record has a monitoring gap.")


def device_events(report: Report) -> Blocks:
    if report.device_events:
        yield heading("Bypasses, outages and failed tests")
    for each in report.device_events[:MOST_FINDINGS]:
        title = f"{each.device}{''.join(f', {line}' for line in each.lines)}"
        yield finding(title, str(each.first), f"{each.what} {each.effect}", [("Note", each.note)] * bool(each.note))
    if report.device_events[MOST_FINDINGS:]:
        yield paragraph("The others are on the workbook's Device events sheet.")


def for_review(report: Report) -> Blocks:
    if found := [result for result in report.judged if result.status is Status.REVIEW]:
        yield heading("Results for review")
    for each in found[:MOST_FINDINGS]:
        said = report.facts.explanations.of(each)
        yield finding(f"{CHECKS[each.check].title}. {subject(each)}", period(each), each.note, _explained(*said))


def disagreements(report: Report) -> Blocks:
    if report.disagreements:
        yield heading("Figures that disagree")
        yield paragraph(
            "A pass that the worse figure would make a fail is incomplete until that is settled.", leads=True
        )
        yield blocks.bullets(report.disagreements[:MOST_FINDINGS])


def left_out(report: Report) -> Blocks:
    """What the verdicts may not count. The permit's limits count all of it."""
    if report.kind.of_emissions:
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
    rounds = report.facts.rounds.items() if report.kind.rule is None else ()
    if rows := [(name, len(each.missed), runs(each.missed)) for name, each in rounds if each.missed]:
        yield heading("Checklists not done", 2)
        yield from table(Listing(("Checklist", "Periods", "Their last days"), rows), (2.2, 0.8, 5.5))
    if report.missing:
        rows = [(line, len(days), runs(days)) for line, days in report.missing.items()]
        yield heading("Working days with no entry", 2)
        yield from table(Listing(("Line", "Days", "Dates"), rows), (1.6, 0.6, 6.3), sheet="Missing days")
