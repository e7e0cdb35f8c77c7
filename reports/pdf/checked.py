"""The section "What is checked": where each line's entries ended up, and which records were used."""

from collections.abc import Sequence

from reports import listings
from reports.listings import Listing
from reports.pdf.blocks import Blocks, Toned, heading, paragraph, table
from reports.report import Report
from rulebook.engine.fates import Fate
from rulebook.engine.results import Status

_OPEN = (Fate.INCOMPLETE, Fate.NO_LIMIT, Fate.LEFT_OVER)


def what_is_checked(report: Report) -> Blocks:
    yield heading("What is checked")
    balance = (
        "Every entry is accounted for." if report.account.clean else "What is left open is among the open matters."
    )
    yield paragraph(f"Each entry of the period ends in a check, an exemption or a reason. {balance}", leads=True)
    for line in report.account.lines:
        title = f"{line.line}. {listings.covered_by(line)}"
        rows: list[Sequence[object]] = [
            (Toned(row.fate.label, Status.INCOMPLETE) if row.fate in _OPEN else row.fate.label, *row[1:])
            for row in line.usage
        ]
        listing = Listing(("Outcome", "Check or reason", "Citation", "Entries"), rows)
        yield from table(listing, (1.6, 4.2, 2, 0.7), title=title, otherwise=f"{title} It has no entry in this period.")
    if (records := listings.records_used(report)).rows:
        yield from table(
            records, (4, 0.5, 4), title="Limits, totals, tests and bypasses on record", sheet="Records used"
        )
