"""A report's whole workbook."""

import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from compliance.devices import daily_record
from ledger.jobs import Progress
from ledger.sheets import write_text
from reports import listings
from reports.emissions import counting_emissions
from reports.kinds import EMISSIONS
from reports.listings import Listing
from reports.report import Report, Stamp
from reports.workbook.formulas import Formula
from reports.workbook.lanes import pools_for
from reports.workbook.long_sheet import LongSheet
from reports.workbook.results import ResultsSheet, in_sheet_order
from reports.workbook.sheets import Book, Sheet, Word
from reports.workbook.usage import UsageSheet
from rulebook.chemistry.units import LB_PER_TON
from rulebook.engine import judge
from rulebook.engine.plant import Plant
from rulebook.engine.results import Status

_GUIDE = {
    "Inputs": "Blue figures are from the records: amounts on Usage, data sheets on Materials, and recipes, ingredients "
    "and tests on Figures. Change one, and each value and verdict that depends on it follows.",
    "Results": "One row for each check. Value, Limit and Verdict are formulas where “Worked out by” says so. “Same” "
    "compares them with what VOC Ledger found.",
    "Usage": "Each entry, and what it adds to each pool. Entries from before the period are there if a window needs "
    "them. Filter freely, but do not sort or add rows: the sums rely on their order.",
    "Totals": "A pool's sums for each month or day, which the longer windows add up.",
    "Contents": "What one gallon or one pound of each material or mix holds, worked out from Materials and Figures.",
    "Not formulas": "Which pool an entry falls in, which version of a material is in force, and what a control "
    "device's readings leave of its credit. “vocledger check” works those out from the record set.",
}


def write_workbook(path: Path, report: Report, stamp: Stamp, progress: Progress, *, whole: bool = False) -> None:
    """With `whole`, it also holds what the other kinds of report add."""
    title = f"{report.title}, {report.facts.facility.name}"
    with (
        tempfile.TemporaryDirectory(prefix="vocledger-", ignore_cleanup_errors=True) as folder,
        Book(Path(folder), title=title, footer=stamp.label) as book,
    ):
        with book.file:
            usage = _fill(book, report, stamp, progress, emitting=whole or report.kind.emissions)
        usage.insert_into(book.path, path)


def _fill(book: Book, report: Report, stamp: Stamp, progress: Progress, *, emitting: bool) -> LongSheet:
    facts, results = report.facts, in_sheet_order(report.results)
    plant = counting_emissions(facts.plant) if emitting else facts.plant
    emitted_pools = {substance.pool(plant): substance.name for substance in facts.substances} if emitting else {}
    pools = pools_for(results, emitted_pools, facts.first, facts.through)
    since = min([facts.first, *(pool.first for pool in pools.values())])
    if since.replace(day=1) in judge.spread_months(plant):
        since = since.replace(day=1)

    summary, checks = Sheet(book, "Summary"), ResultsSheet(book)
    emitted = Sheet(book, "Emissions") if emitting else None
    usage = UsageSheet(book, plant, pools)
    for day, uses, shares in facts.traced(plant, since, emitting=emitting):
        progress((day - since).days / ((facts.through - since).days + 1), f"Workbook: usage of {day:%B %Y}")
        usage.add_day(day, uses, shares, in_period=day >= facts.first)
    usage.sheet.offer_filter()
    checks.fill(results, plant, pools, usage)
    if emitted:
        _add_emissions(emitted, report, plant, usage)
    _add_listing(book, "Deviations", listings.deviations(report))
    _add_listing(book, "Missing days", listings.missing_days(report))
    _add_listing(book, "Tests", listings.tests(report))
    if report.kind is not EMISSIONS and report.devices:
        days: list[Sequence[object]] = [day.row() for day in facts.device_days if day.device in report.devices]
        _add_listing(book, "Device record", Listing(daily_record.HEADINGS, days))
    _add_summary(summary, report, stamp, checks.sheet)
    return usage.sheet


def _add_listing(book: Book, name: str, listing: Listing) -> None:
    if listing.rows:
        sheet = Sheet(book, name)
        sheet.head(listing.headings, [18] * len(listing.headings))
        for row in listing.rows:
            sheet.add(row)
        sheet.offer_filter()


def _add_emissions(sheet: Sheet, report: Report, plant: Plant, usage: UsageSheet) -> None:
    headings = ("Year", "Line", "From", "Substance", "CAS number", "Pounds", "Tons", "Known part (lb)", "Missing")
    sheet.head(headings, (7, 22, 12, 28, 12, 14, 12, 14, 70))
    for source, substance, total in listings.emission_parts(report):
        pounds = Formula(usage.emitted(substance.pool(plant), *source), float(total.pounds))
        tons = Formula(f"F{sheet.row}", pounds.value) / LB_PER_TON
        figures = ("unknown", "unknown", pounds, " ".join(sorted(total.missing))) if total.missing else (pounds, tons)
        activity = "cleaning" if source.cleaning else "production"
        sheet.add([source.year, source.line, activity, substance.name, substance.cas, *figures])
    sheet.offer_filter()


def _add_summary(sheet: Sheet, report: Report, stamp: Stamp, results: Sheet) -> None:
    facts, conclusion = report.facts, report.conclusion
    sheet.page.set_column(0, 0, 26, sheet.styles["label"])
    sheet.page.set_column(1, 1, 110, sheet.styles["prose"])
    sheet.page.hide_gridlines(2)
    sheet.page.fit_to_pages(1, 0)
    write_text(sheet.page, 0, 0, f"{report.title} ({stamp.label})", sheet.styles["title"])
    sheet.row = 3
    statuses = Counter(result.status for result in report.results)
    verdicts, same = (results.span(heading, 2, max(2, results.row - 1)) for heading in ("Verdict", "Same"))
    rows: list[Sequence[object]] = [
        ("Facility", facts.facility.name),
        ("Permit", facts.profile.permit_number),
        ("Period", f"{facts.first} to {facts.last}"),
        ("Made", f"{stamp.made_at:%Y-%m-%d %H:%M %Z} by {stamp.made_by}"),
        ("Journal", f"Position {facts.sequence}, hash {facts.journal_hash}"),
        ("Rulebook", judge.edition()),
        (),
        ("As VOC Ledger found", conclusion.headline),
        *(("", matter) for matter in (*conclusion.open_matters, *conclusion.remarks)),
        (),
        *(
            (f"Results: {status}", Word(f'COUNTIF({verdicts},"{status}")', statuses[status]))
            for status in (Status.PASS, Status.FAIL, Status.INCOMPLETE)
        ),
        ("Results that now differ", Word(f'{len(report.results)}-COUNTIF({same},"yes")', 0)),
        (),
        *_GUIDE.items(),
    ]
    for row in rows:
        if row and isinstance(row[1], str) and len(row[1]) > 115:
            sheet.page.set_row(sheet.row - 1, 31)
        sheet.add(row)
