"""A report's pages, from the summary to the certification."""

import json
import re
import subprocess
import sys
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from reports.certification import Certification
from reports.kinds import rules_at
from reports.listings import Listing
from reports.pdf import blocks, certified, checked, findings, limits
from reports.pdf.blocks import Blocks, bullets, heading, note, paragraph, table
from reports.pdf.figures import worst
from reports.report import Report, Stamp, says_if_it_applies
from reports.rules import permit
from reports.rules.sections import extras_of
from rulebook.catalog import CHECKS, EQUATIONS, READINGS
from rulebook.engine.judge import edition
from rulebook.engine.results import Status
from rulebook.engine.rule import Rule
from rulebook.grouping import grouped
from rulebook.rules.registry import RULES
from rulebook.words import ROUNDINGS

USUAL_CERTIFICATION = (
    "I certify that, based on information and belief formed after reasonable inquiry, the statements and information "
    "in this report are true, accurate and complete."
)
_SIGNING = (
    "The responsible official signs and files this report. VOC Ledger is not a CROMERR electronic reporting system."
)
_EMISSIONS = (
    "Emissions are counted as for a permit limit: all the VOC and organic HAP that a material holds, less what a "
    "line's control device removed that day. Cleaning earns no control credit, and waste is not subtracted. Resins "
    "and gel coats take the permit's emission factor. “At least” marks a total of which a part is unknown."
)
_TYPESET = Path(__file__).with_name("typeset.py")
_MOST_SUMMARY_ROWS = 9
_MOST_MATTERS = 6

# PDF/A refuses a character that no font has. These ranges are in the fonts that ship with Typst.
_UNSETTABLE = re.compile(
    "[^\n\x20-\x7e\xa0-\u024f\u0391-\u03a1\u03a3-\u03ce\u0400-\u045f\u1e00-\u1ef9\u2010-\u2026\u2030-\u2033\u2070"
    "\u2074-\u208e\u20ac\u2113\u2116\u2122\u2153-\u215e\u2190-\u2193\u2212\u2248\u2260\u2264\u2265\u200b]"
)
_LONG_WORD = re.compile(r"\S{24}(?=\S{4})")


def write_pdf(path: Path, report: Report, stamp: Stamp, workbook_sha256: str) -> None:
    facts = report.facts
    document = {
        "title": report.title,
        "facility": facts.facility.name,
        "stamp": stamp.label,
        "draft": stamp.draft,
        "made": stamp.made_at.timetuple()[:3],
        "header": facts.facility.name[:90],
        "footer": f"{stamp.label} · {facts.first} to {facts.last} · record no. {facts.sequence:,}",
        "blocks": list(_blocks(report, stamp, workbook_sha256)),
    }
    command = [sys.executable, "-P", str(_TYPESET), str(path)]
    done = subprocess.run(command, input=json.dumps(_settable(document)).encode(), capture_output=True, check=False)
    if done.returncode:
        raise RuntimeError(f"Typst stopped with {done.returncode}: {done.stderr.decode(errors='replace')[-2000:]}")


def _settable(value: Any) -> Any:
    """Spells out a character that cannot be set, and lets a very long word break."""
    if isinstance(value, str):
        if not value.isascii() or not value.isprintable():
            text = unicodedata.normalize("NFC", value).replace("\r", "").replace("\t", " ")
            value = _UNSETTABLE.sub(lambda found: f"[U+{ord(found[0]):04X}]", text)
        return _LONG_WORD.sub("\\g<0>\u200b", value) if len(value) > 27 else value
    if isinstance(value, dict):
        return {key: each if key in ("math", "hashes", "svg") else _settable(each) for key, each in value.items()}
    return [_settable(each) for each in value] if isinstance(value, list | tuple) else value


def _blocks(report: Report, stamp: Stamp, workbook_sha256: str) -> Blocks:
    own = extras_of(report.kind).sections(report)
    yield from _summary(report, stamp)
    if isinstance(report, Certification):
        yield from certified.conditions(report)
    if report.kind.of_emissions:
        yield from own
    yield from findings.deviations(report)
    yield from findings.monitoring(report)
    yield from findings.device_events(report)
    yield from findings.for_review(report)
    yield from findings.open_matters(report)
    yield from findings.disagreements(report)
    yield from checked.what_is_checked(report)
    yield from findings.left_out(report)
    if not isinstance(report, Certification):
        yield from permit.conditions(report)
        yield from limits.limits(report)
        yield from own
        yield from _method(report)
    yield from _provenance(report, stamp, workbook_sha256)
    if stamp.signed:
        profile = report.facts.profile
        wording = profile.certification or USUAL_CERTIFICATION
        yield {"type": "certification", "wording": wording, "official": profile.responsible_official, "note": _SIGNING}


def _rules(report: Report) -> list[Rule]:
    return [rule for rule in rules_at(report.facts.plant) if report.kind.all_lines or rule is report.kind.rule]


def _summary(report: Report, stamp: Stamp) -> Blocks:
    facts, conclusion = report.facts, report.conclusion
    yield blocks.facts(
        (
            "Period",
            " to ".join(f"{day:%B} {day.day}, {day.year}" for day in (facts.first, facts.last)),
        ),
        ("Address", facts.profile.address),
        ("Permit", facts.permit_numbers or "Not entered"),
        ("Rules", "\n".join(f"{rule.citation}. {rule.edition}" for rule in _rules(report))),
        ("Reason for revision", stamp.reason),
    )
    items = [*conclusion.open_matters[:_MOST_MATTERS], *conclusion.remarks]
    if more := conclusion.open_matters[_MOST_MATTERS:]:
        items.insert(_MOST_MATTERS, f"The section “Open matters” lists {len(more):,} more.")
    yield {"type": "verdict", "tone": conclusion.status, "headline": conclusion.headline, "items": items}
    if isinstance(report, Certification):
        yield certified.tiles(report)
    counts = (
        (len(report.standing_deviations), "Deviations", Status.FAIL),
        (len(report.excursions), "Excursions", Status.REVIEW),
        (len(report.gaps), "Monitoring gaps", Status.INCOMPLETE),
        (len(report.incomplete), "Incomplete results", Status.INCOMPLETE),
        (len(report.missing_days), "Days with no entry", Status.INCOMPLETE),
    )
    yield {"type": "tiles", "tiles": [(f"{count:,}", label, tone if count else "") for count, label, tone in counts]}
    yield from permit.emissions_by_year(report) if report.kind.of_emissions else _by_check(report)
    yield {"type": "contents"}


def _by_check(report: Report) -> Blocks:
    by_check = grouped((result for result in report.judged if not says_if_it_applies(result)), lambda each: each.check)
    groups = [(CHECKS[check].title, by_check[check]) for check in CHECKS if check in by_check]
    if len(groups) > _MOST_SUMMARY_ROWS:
        others = [result for _, results in groups[_MOST_SUMMARY_ROWS - 1 :] for result in results]
        groups[_MOST_SUMMARY_ROWS - 1 :] = [("Other checks", others)]
    rows: list[Sequence[object]] = [(title, *limits.tally(results)) for title, results in groups]
    if rows:
        yield from table(Listing(("Check", "Results", "Pass", "Fail", "Incomplete"), rows), (4, 1, 1, 1, 1.2))
    standing = sorted(filter(says_if_it_applies, report.results), key=lambda result: result.end)
    for rule, last in {result.rule: result for result in standing}.items():
        yield note(f"At the end of the period, {RULES[rule].called} {_APPLICABILITY[last.status]}. {last.note}")


_APPLICABILITY = {
    Status.APPLIES: "applies",
    Status.BELOW: "is not shown to apply",
    Status.INCOMPLETE: "may or may not apply",
}


def _method(report: Report) -> Blocks:
    yield heading("Method")
    for rule in _rules(report):
        yield paragraph(f"{rule.citation}, {rule.title}. Edition used: {rule.edition}.")
    yield paragraph(
        "Each entry takes the limit, set-up, material data and test in force on its own day. A figure that is missing "
        f"is never taken for zero. Rounding: {ROUNDINGS[report.facts.plant.profile.rounding].lower()}."
    )
    equations = {key for result in report.results for key in result.working.equations}
    readings = {key for result in report.results for key in result.working.readings}
    if report.kind.emissions:
        yield paragraph(_EMISSIONS)
        equations.add("emissions")
        readings |= {"control-credit"} if report.devices else set()
    if equations:
        yield heading("Equations", 2)
    for key, equation in EQUATIONS.items():
        if key in equations:
            math = "" if equation.typst == f'"{equation.text}"' else equation.typst
            yield {"type": "equation", **equation._asdict(), "math": math}
    if averages := [r for r in report.results if len(r.working.headings) == 3 and len(r.working.terms) > 1 and r.value]:
        yield heading("One result, worked through", 2)
        yield from limits.working(worst(averages))
    if readings:
        yield heading("How we read the rules where their texts are silent", 2)
        yield bullets(reading.text for key, reading in READINGS.items() if key in readings)


def _provenance(report: Report, stamp: Stamp, workbook_sha256: str) -> Blocks:
    facts = report.facts
    yield heading("Source of this report")
    yield paragraph(
        f"Made with VOC Ledger on {stamp.made_at:%Y-%m-%d at %H:%M %Z} by {stamp.made_by}, from the facility's records "
        f"as they stood at record no. {facts.sequence:,}. The workbook that goes with it holds every "
        "entry, and formulas from there to each average and verdict.",
        leads=True,
    )
    hashes = [("Journal hash", facts.journal_hash), ("Workbook SHA-256", workbook_sha256), ("Rulebook", edition())]
    yield {"type": "hashes", "hashes": hashes}
