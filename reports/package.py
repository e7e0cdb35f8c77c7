"""The inspection package: all that an inspector asks for about a period, in one zip."""

import datetime as dt
import hashlib
import json
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from compliance.models import StoredResult
from compliance.results import HEADINGS, as_row
from facilities.tables.visits import VISITS
from imports.sources import importable
from ledger.jobs import Progress
from ledger.models import Event, Record
from ledger.sheets import cell_text
from ledger.tables import Table
from reports.certification import Certification, report_of
from reports.export import Archive, Excerpt, add_record_set, sealed_by, sha256_of
from reports.facts import Facts
from reports.issued import issued_reports, review_reports
from reports.kinds import SEMIANNUAL, kinds_for, rules_at
from reports.manifest import FORMAT, MANIFEST
from reports.pdf.document import write_pdf
from reports.report import Stamp
from reports.workbook.book import write_workbook
from rulebook.dates import add_months, month_end
from rulebook.engine.judge import edition, month_reach
from rulebook.engine.verdicts import settled

_README = """\
Inspection package: {facility}
Period: {first} to {last}
Made with VOC Ledger on {made_at} by {made_by}, from the facility's records up to no. {position}.

reports/         Each kind of report on the period, and one workbook with formulas from the usage to each verdict.
issued/          Each report that the facility issued on a part of the period, as it was frozen. index.csv says
                 which have been superseded or outdated since.
records/         The record set: each table as CSV. {reach}
attachments/     Data sheets, test reports and approvals. A table names each by its folder, which is its SHA-256.
results.csv      Each result that ends in the period, or is still running on {through}.
corrections.csv  Each correction and void of those records: who, when, why, and the values before and after.
journal.csv      Each change that was ever made, with its hash and the hash of the one before.
manifest.json    The SHA-256 of each file. SHA256SUMS has the same, for "sha256sum -c SHA256SUMS".

To work the results out again from the records alone, with no server:

    vocledger check THIS.zip --format csv

Its rows are those of results.csv.
"""
_WITHHELD = ("", "", "Not a change to the records. Only managers can see this event.", "")
_WHOLE = "It reaches back to the first record."
_CUT = (
    "Its daily records start on {first},\n"
    "                 as far back as the period's windows need, and facility.csv gives that day as records_start."
)


def write_package(path: Path, facts: Facts, stamp: Stamp, progress: Progress) -> None:
    excerpt = _excerpt(facts)
    with Archive(path) as archive, tempfile.TemporaryDirectory(prefix="vocledger-") as scratch:
        _add_readme(archive, facts, stamp, excerpt)
        workbook = Path(scratch) / f"workbook-{facts.first}-to-{facts.last}.xlsx"
        write_workbook(
            workbook,
            Certification(SEMIANNUAL, facts),
            stamp,
            lambda share, text: progress(0.1 + 0.6 * share, text),
            whole=True,
        )
        archive.add_file(f"reports/{workbook.name}", workbook)
        for kind in kinds_for(facts.plant):
            report = report_of(kind, facts)
            progress(0.75, report.title)
            pdf = Path(scratch) / f"{report.file_name}.pdf"
            write_pdf(pdf, report, stamp, sha256_of(workbook))
            archive.add_file(f"reports/{pdf.name}", pdf)
        progress(0.9, "The record set and its history")
        _add_issued(archive, facts)
        add_record_set(archive, facts.facility, facts.sequence, folder="records/", excerpt=excerpt)
        archive.add_csv("results.csv", HEADINGS, map(as_row, facts.results))
        headings = ("journal_position", "at", "by", "reason", "table", "action", "entry", "replaces", "changed")
        archive.add_csv("corrections.csv", (*headings, "before", "after"), _corrections(facts, excerpt))
        _add_journal(archive, facts)
        _add_manifest(archive, facts, stamp)


def _excerpt(facts: Facts) -> Excerpt:
    """Twelve-month windows need eleven months before the period, and a result in those may reach further back.

    A rule that applies for good once it is reached needs them before the last window that reached it.
    """
    month, start = facts.first.replace(day=1), facts.plant.profile.records_start
    whole, months = Excerpt(None, facts.through, start), [month]
    for rule in rules_at(facts.plant):
        if rule.applicability:
            standing = StoredResult.of(facts.facility).filter(rule=rule.key, check_name=rule.applicability.check)
            earlier = standing.filter(end__lte=min(month_end(month), facts.through)).order_by("-end")
            windows = earlier.values_list("end", "value", "limit")
            reached = (end for end, value, limit in windows if value and limit and settled(value) >= limit)
            if not (latest := next(reached, None)):
                return whole
            months.append(latest.replace(day=1))
    first = (add_months(min(months), -11) - dt.timedelta(days=month_reach(facts.plant))).replace(day=1)
    return whole if start is None or first <= start else Excerpt(first, facts.through, first)


def _add_readme(archive: Archive, facts: Facts, stamp: Stamp, excerpt: Excerpt) -> None:
    text = _README.format(
        facility=facts.facility.name,
        first=facts.first,
        last=facts.last,
        through=facts.through,
        made_at=f"{stamp.made_at:%Y-%m-%d at %H:%M %Z}",
        made_by=stamp.made_by,
        position=facts.sequence,
        reach=_CUT.format(first=excerpt.first) if excerpt.first else _WHOLE,
    )
    with archive.member("README.txt") as out:
        out.write(text.encode())


def _add_issued(archive: Archive, facts: Facts) -> None:
    review_reports(facts.facility)
    rows = []
    for report, state in reversed(issued_reports(facts.facility)):
        if report.start <= facts.last and facts.first <= report.end:
            name = f"{report.kind}-{report.start}-to-{report.end}-revision-{report.revision}"
            archive.add_attachment(f"issued/{name}.pdf", report.pdf)
            archive.add_attachment(f"issued/{name}.xlsx", report.workbook)
            issue = (_local(report.event.at, facts), report.event.actor, report.event.reason)
            rows.append((name, report.title, report.start, report.end, report.revision, *issue, state, report.pdf))
    headings = ("name", "title", "start", "end", "revision", "issued_at", "by", "reason", "state", "pdf_sha256")
    archive.add_csv("issued/index.csv", headings, rows)


def _local(moment: dt.datetime, facts: Facts) -> dt.datetime:
    return moment.astimezone(facts.facility.zone).replace(microsecond=0)


def _corrections(facts: Facts, excerpt: Excerpt) -> Iterator[Sequence[object]]:
    """With those that moved an entry into the period, or out of it."""
    for table in importable():
        made = sealed_by(table.model, facts.facility, facts.sequence)
        for row in made.filter(replaces__isnull=False).select_related("event", "replaces").order_by("id").iterator():
            assert row.replaces
            if not any(_is_within(table, each, excerpt, facts) for each in (row, row.replaces)):
                continue
            before, after = (_spelled(table, each, facts) for each in (row.replaces, row))
            changed = "; ".join(name for name in {**before, **after} if before.get(name) != after.get(name))
            values = ("; ".join(f"{name}: {text}" for name, text in each.items()) for each in (before, after))
            event, action = row.event, "voided" if row.voided else "corrected"
            who = (event.sequence, _local(event.at, facts), event.actor, event.reason)
            yield (
                *who,
                table.name,
                action,
                row.pk,
                row.replaces_id,
                changed,
                next(values),
                "" if row.voided else next(values),
            )


def _is_within(table: Table, row: Record, excerpt: Excerpt, facts: Facts) -> bool:
    if not (table.daily and table.date_field):
        return True
    when = getattr(row, table.date_field)
    day = _local(when, facts).date() if isinstance(when, dt.datetime) else when
    return bool((excerpt.first or dt.date.min) <= day <= excerpt.last)


def _spelled(table: Table, row: Record, facts: Facts) -> dict[str, str]:
    return {
        table.fields[field].name: cell_text(_local(value, facts) if isinstance(value, dt.datetime) else value)
        for field, value in table.values_of(row).items()
    }


def _add_journal(archive: Archive, facts: Facts) -> None:
    """Every role may download a package, so a regulator's visit keeps only its place in the chain of hashes."""
    events = Event.of(facts.facility).filter(sequence__lte=facts.sequence).order_by("sequence")
    stored = events.values_list("sequence", "contents", "at", "actor", "summary", "reason", "previous_hash", "hash")
    rows = (
        (sequence, *(_WITHHELD if VISITS.name in contents else (_local(at, facts), by, summary, reason)), *hashes)
        for sequence, contents, at, by, summary, reason, *hashes in stored.iterator()
    )
    archive.add_csv("journal.csv", ("position", "at", "by", "summary", "reason", "previous_hash", "hash"), rows)


def _add_manifest(archive: Archive, facts: Facts, stamp: Stamp) -> None:
    hashes = {}
    for name in archive.namelist():
        with archive.open(name) as member:
            hashes[name] = hashlib.file_digest(member, "sha256").hexdigest()  # type: ignore[call-overload]
    manifest = {
        "format": FORMAT,
        "facility": facts.facility.name,
        "start": facts.first.isoformat(),
        "end": facts.last.isoformat(),
        "through": facts.through.isoformat(),
        "made_at": stamp.made_at.isoformat(timespec="seconds"),
        "made_by": stamp.made_by,
        "journal_position": facts.sequence,
        "journal_hash": facts.journal_hash,
        "rulebook": edition(),
        "sha256": hashes,
    }
    sums = "".join(f"{sha256}  {name}\n" for name, sha256 in hashes.items())
    for name, text in ((MANIFEST, json.dumps(manifest, indent=1, ensure_ascii=False)), ("SHA256SUMS", sums)):
        with archive.member(name) as out:
            out.write(text.encode())
