"""A digest of a report's figures and findings, and not of their wording, which tells when it is outdated."""

import hashlib
from collections.abc import Iterable, Iterator
from decimal import Decimal

from compliance.results import as_row
from ledger.fields import plain
from reports import listings
from reports.certification import Certification
from reports.models import IssuedReport
from reports.report import Report
from reports.rules.permit_emissions import VOC
from reports.rules.sections import extras_of
from rulebook.engine.results import Status

_SECOND = "2:"  # a digest without it was made by version 1.0, and takes in only what that version reported


def digest_of(report: Report) -> str:
    return _SECOND + _hashed([*_figures(report), *_since_first_release(report)])


def still_holds(issued: IssuedReport, now: Report) -> bool:
    """What a later version adds to a report does not outdate an earlier one, unless it takes its clean bill away."""
    if issued.digest.startswith(_SECOND):
        return issued.digest == digest_of(now)
    withdrawn = issued.status == Status.PASS and now.conclusion.status is not Status.PASS
    return not withdrawn and issued.digest == _hashed(_figures(now))


def _figures(report: Report) -> Iterator[object]:
    """A change to these rows would outdate every issued report."""
    facts = report.facts
    yield from (as_row(result)[:10] for result in report.results)
    yield from ((line, day) for line, days in report.missing.items() for day in days)
    for each in report.standing_deviations:
        days = max(each.start, facts.first), min(each.end, facts.last)
        own = () if each.check_name else (each.title, each.value, each.excess_lb)
        yield each.check_name, each.line, each.group, *days, each.cause, each.action, *own
    yield from ((each.check_name, each.line, each.group, each.doubtful) for each in report.advice)
    yield facts.last < facts.today
    for source, substance, total in listings.emission_parts(report) if report.kind.emissions else ():
        if report.kind.of_emissions or (source.cleaning and substance is VOC):
            yield *source, substance.key, total.pounds, bool(total.missing)
    yield from extras_of(report.kind).digested(report)


def _since_first_release(report: Report) -> Iterator[object]:
    yield report.conclusion.status
    yield from ((event.kind, event.device, event.first) for event in report.device_events)
    yield from ((each.start_time, *report.facts.explanations.of(each)) for each in report.excursions)
    yield len(report.disagreements)
    if isinstance(report, Certification):
        yield from ((row.number, row.name, row.compliance) for row in report.conditions)


def _hashed(rows: Iterable[object]) -> str:
    return hashlib.sha256("\n".join(sorted(map(_spelled, rows))).encode()).hexdigest()


def _spelled(value: object) -> str:
    if isinstance(value, list | tuple):
        return "\x1f".join(map(_spelled, value))
    return plain(Decimal(f"{value:.9f}")) if isinstance(value, Decimal) else str(value)
