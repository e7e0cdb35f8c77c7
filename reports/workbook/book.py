"""A report's whole workbook."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from compliance.devices import daily_record
from ledger.jobs import Progress
from ledger.sheets import write_text
from reports import listings
from reports.certification import Certification, Compliance
from reports.listings import Listing
from reports.report import Report, Stamp
from reports.workbook.formulas import Formula
from reports.workbook.long_sheet import LongWorksheet
from reports.workbook.pools import pools_for
from reports.workbook.results import NOT_CHECKED, ResultsSheet, in_sheet_order
from reports.workbook.sheets import Book, Stored, Worksheet
from reports.workbook.usage import UsageSheet
from rulebook.chemistry.units import LB_PER_TON
from rulebook.engine import judge
from rulebook.engine.results import Status

_GUIDE = {
    "Inputs": "Blue figures are from the records: amounts on Usage, data sheets on Materials, and recipes, ingredients "
    "and tests on Figures. Change one, and each value and verdict that depends on it follows.",
    "Stored values": "A gray cell is VOC Ledger's own figure or verdict, which no formula here checks.",
    "Results": "One row for each check. Value, Limit and Verdict are worked out from the inputs, as far as “Worked out "
    "by” says. “Same” compares them with what VOC Ledger found.",
    "Usage": "Each entry, and what it adds to each pool. Entries from before the period are there if a window needs "
    "them. Filter freely, but do not sort or add rows: the sums rely on their order.",
    "Totals": "A pool's sums for each month or day, which the longer windows add up.",
    "Contents, Chemicals": "What one gallon or one pound of each material or mix holds, from Materials and Figures.",
    "Not formulas": "Which pool an entry falls in, which version of a material, test or limit is in force, and what a "
    "control device's readings leave of its credit. “vocledger check” works those out from the record set.",
}


def write_workbook(path: Path, report: Report, stamp: Stamp, progress: Progress, *, whole: bool = False) -> int:
    """Returns how many results its formulas do not confirm. With `whole`, it holds what every kind of report adds."""
    title = f"{report.title}, {report.facts.facility.name}"
    with (
        tempfile.TemporaryDirectory(prefix="vocledger-", ignore_cleanup_errors=True) as folder,
        Book(Path(folder), title=title, footer=stamp.label) as book,
    ):
        with book.file:
            summary = Worksheet(book, "Summary")
            if isinstance(report, Certification):
                _add_conditions(Worksheet(book, "Conditions"), report)
            checks, usage = _fill(book, report, progress, emitting=whole or report.kind.emissions)
            _add_summary(summary, report, stamp, checks)
        usage.insert_into(book.path, path)
    return checks.same["no"]


def _fill(book: Book, report: Report, progress: Progress, *, emitting: bool) -> tuple[ResultsSheet, LongWorksheet]:
    facts, plant, results = report.facts, report.facts.plant, in_sheet_order(report.results)
    emitted_pools = {substance.pool: substance.name for substance in facts.substances} if emitting else {}
    pools = pools_for(results, plant, emitted_pools, facts.first, facts.through)
    since = min([facts.first, *(pool.first for pool in pools.values())])
    if since.replace(day=1) in judge.spread_months(plant):
        since = since.replace(day=1)

    checks = ResultsSheet(book)
    emitted = Worksheet(book, "Emissions") if emitting else None
    usage = UsageSheet(book, plant, pools)
    for day, uses, shares in facts.traced(since, emitting=emitting):
        progress((day - since).days / ((facts.through - since).days + 1), f"Workbook: usage of {day:%B %Y}")
        usage.add_day(day, uses, shares, in_period=day >= facts.first)
    usage.sheet.offer_filter()
    checks.fill(results, plant, pools, usage)
    if emitted:
        _add_emissions(emitted, report, usage)
    _add_listing(book, "Deviations", listings.deviations(report))
    _add_listing(book, "Excursions", listings.excursions(report))
    _add_listing(book, "Device events", listings.device_events(report))
    _add_listing(book, "What is checked", listings.entries_checked(report))
    _add_listing(book, "Records used", listings.records_used(report))
    _add_listing(book, "Missing days", listings.missing_days(report))
    _add_listing(book, "Figures that disagree", listings.disagreements(report))
    _add_listing(book, "Tests", listings.tests(report))
    if report.devices and not report.kind.of_emissions:
        days: list[Sequence[object]] = [day.row() for day in facts.device_days if day.device in report.devices]
        _add_listing(book, "Device record", Listing(daily_record.HEADINGS, days))
    return checks, usage.sheet


def _add_listing(book: Book, name: str, listing: Listing) -> None:
    if listing.rows:
        sheet = Worksheet(book, name)
        longest = (max(len(str(cell or "")) for cell in column) for column in zip(*listing.rows[:500], strict=True))
        sheet.head(listing.headings, [min(90, max(12, length + 2)) for length in longest])
        for row in listing.rows:
            sheet.add(row)
        sheet.offer_filter()


def _add_conditions(sheet: Worksheet, report: Certification) -> None:
    """These are the product's findings. The Results sheet works out what they rest on."""
    headings = ("No.", "Condition", "What it asks", "Compliance", "How compliance was determined", "The records show")
    widths = (16, 28, 50, 15, 50, 44, 32)
    sheet.head((*headings, "Deviations"), widths, frozen=2)
    sheet.page.fit_to_pages(1, 0)
    for row in report.conditions:
        named = ", ".join(f"{each.label} ({each.start} to {each.end})" for each in row.deviations)
        texts = (row.number, row.name, row.says, row.compliance.value, row.determined_by, row.basis, named)
        lines = max(len(text) // (width - 4) + 1 for text, width in zip(texts, widths, strict=True))
        sheet.page.set_row(sheet.row - 1, min(400, 15 * lines + 4), sheet.styles["prose"])
        sheet.add(texts)
    sheet.highlight("Compliance", {Compliance.INTERMITTENT: "fail", Compliance.NOT_DETERMINED: "incomplete"})
    sheet.offer_filter()


def _add_emissions(sheet: Worksheet, report: Report, usage: UsageSheet) -> None:
    headings = ("Year", "Line", "From", "Substance", "CAS number", "Pounds", "Tons", "Known part (lb)", "Missing")
    sheet.head((*headings, "VOC Ledger's pounds"), (7, 22, 12, 28, 12, 14, 12, 14, 70))
    for source, substance, total in listings.emission_parts(report):
        months = [bucket for month, bucket in usage.buckets[substance.pool].items() if month.year == source.year]
        pounds = usage.part(substance.pool, months, source.line, cleaning=source.cleaning)
        tons = Formula(f"F{sheet.row}", pounds.value) / LB_PER_TON
        figures = (
            ("unknown", "unknown", pounds, " ".join(sorted(total.missing))) if total.missing else (pounds, tons, "", "")
        )
        activity = "cleaning" if source.cleaning else "production"
        sheet.add([source.year, source.line, activity, substance.name, substance.cas, *figures, Stored(total.pounds)])
    sheet.offer_filter()


def _add_summary(sheet: Worksheet, report: Report, stamp: Stamp, checks: ResultsSheet) -> None:
    facts, conclusion = report.facts, report.conclusion
    sheet.page.set_column(0, 0, 26, sheet.styles["label"])
    sheet.page.set_column(1, 1, 110, sheet.styles["prose"])
    sheet.page.hide_gridlines(2)
    sheet.page.fit_to_pages(1, 0)
    write_text(sheet.page, 0, 0, f"{report.title} ({stamp.label})", sheet.styles["title"])
    sheet.row = 3
    results = checks.sheet
    verdicts, same = (results.span(heading, 2, max(2, results.row - 1)) for heading in ("Verdict", "Same"))
    rows: list[Sequence[object]] = [
        ("Facility", facts.facility.name),
        ("Permit", facts.permit_numbers),
        ("Period", f"{facts.first} to {facts.last}"),
        ("Made", f"{stamp.made_at:%Y-%m-%d %H:%M %Z} by {stamp.made_by}"),
        ("Journal", f"Record no. {facts.sequence}, hash {facts.journal_hash}"),
        ("Rulebook", judge.edition()),
        (),
        ("As VOC Ledger found", conclusion.headline),
        *(("", matter) for matter in (*conclusion.open_matters, *conclusion.remarks)),
        (),
        *(
            (f"Results: {status}", Formula(f'COUNTIF({verdicts},"{status}")', checks.verdicts[status]))
            for status in (Status.PASS, Status.FAIL, Status.INCOMPLETE)
        ),
        (
            "Results that now differ",
            Formula(f'{len(report.results)}-COUNTIF({same},"yes")-COUNTIF({same},"{NOT_CHECKED}")', checks.same["no"]),
        ),
        ("Results with no formula", Formula(f'COUNTIF({same},"{NOT_CHECKED}")', checks.same[NOT_CHECKED])),
        (),
        *_GUIDE.items(),
    ]
    for row in rows:
        if row and isinstance(row[1], str) and len(row[1]) > 115:
            sheet.page.set_row(sheet.row - 1, 31)
        sheet.add(row)
