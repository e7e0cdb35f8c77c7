"""The sections on the permit's conditions, and on each year's emissions as its totals count them."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from ledger.templatetags.ledger import figure
from reports.listings import Listing
from reports.pdf.blocks import MOST_ROWS, Block, Blocks, Number, Toned, bullets, heading, paragraph, span, table
from reports.report import Report
from reports.rules.permit_emissions import HAP, VOC, Total
from rulebook.chemistry.units import LB_PER_TON
from rulebook.rules.permit.words import OPENING_MEASURES


def conditions(report: Report) -> Blocks:
    """Those with no usage to judge are in force all the same."""
    if report.kind.all_lines and report.facts.conditions:
        rows: list[Sequence[object]] = [
            (each.number, each.name, "\n".join((each.sentence, *each.changes))) for each in report.facts.conditions
        ]
        yield heading("The permit's conditions")
        yield from table(Listing(("No.", "Name", "What it asks"), rows), (1, 2, 5.5))


def year_words(report: Report, year: int) -> str:
    facts = report.facts
    first, last = (
        max(facts.first, facts.first.replace(year, 1, 1)),
        min(facts.through, facts.first.replace(year, 12, 31)),
    )
    return str(year) if (first.month, first.day, last.month, last.day) == (1, 1, 12, 31) else span(first, last)


def _amount(total: Total, per: Decimal | int = 1, places: int = 1) -> Number | Toned:
    if not total.missing:
        return Number(figure(total.pounds / per, places))
    return Toned(Number(f"at least {figure(total.pounds / per, places)}" if total.pounds else "unknown"), "incomplete")


def pounds_and_tons(total: Total) -> tuple[object, object]:
    return _amount(total), _amount(total, LB_PER_TON, 3)


def emissions_by_year(report: Report) -> Blocks:
    emissions = report.facts.emissions
    rows: list[Sequence[object]] = [
        (
            year_words(report, year),
            *(cell for each in (VOC, HAP) for cell in pounds_and_tons(emissions.total(each, year))),
        )
        for year in emissions.years()
    ]
    listing = Listing(("Emitted in", "VOC (lb)", "VOC (tons)", "Organic HAP (lb)", "Organic HAP (tons)"), rows)
    yield from table(listing, (2, 1.5, 1.5, 1.5, 1.6), otherwise="No usage is on record for this period.")


def sections(report: Report) -> Blocks:
    emissions, facts = report.facts.emissions, report.facts
    for year in emissions.years():
        yield heading(f"Emissions of {year_words(report, year)}")
        rows: list[Sequence[object]] = [
            (
                line or "All lines",
                *(_amount(emissions.total(VOC, year, line, cleaning)) for cleaning in (False, True)),
                *(cell for each in (VOC, HAP) for cell in pounds_and_tons(emissions.total(each, year, line))),
            )
            for line in (*emissions.lines(year), "")
        ]
        headings = ("Line", "Production VOC (lb)", "Cleaning VOC (lb)", "All VOC (lb)", "All VOC (tons)", "HAP (lb)")
        yield from table(Listing((*headings, "HAP (tons)"), rows), (2, 1.1, 1.1, 1.1, 1, 1.2, 1.1), sheet="Emissions")
        yield _bars({line: emissions.total(VOC, year, line) for line in emissions.lines(year)})
        yield from _chemicals(report, year)
    if missing := emissions.missing():
        yield heading("What the unknown emissions need")
        yield bullets(missing[:MOST_ROWS])
    if opening := [row for row in facts.plant.opening_totals if facts.first <= row.month <= facts.through]:
        yield heading("Opening totals")
        yield paragraph("These were entered for months before the daily records. They are not in the figures above.")
        rows = [
            (
                f"{row.month:%Y-%m}",
                row.line or "All",
                OPENING_MEASURES.get(row.measure, row.measure),
                row.amount,
                row.unit,
            )
            for row in sorted(opening, key=lambda row: (row.month, row.line))
        ]
        yield from table(Listing(("Month", "Line", "Of", "Amount", "Unit"), rows), (1, 2, 3.5, 1.2, 0.8))


def _bars(totals: dict[str, Total]) -> Block:
    most = max(total.pounds for total in totals.values()) or 1
    return {
        "type": "bars",
        "bars": [
            (
                line,
                max(0.0, float(total.pounds / most)),
                f"{'at least ' * bool(total.missing)}{figure(total.pounds, 0)} lb VOC",
            )
            for line, total in totals.items()
        ],
    }


def _chemicals(report: Report, year: int) -> Blocks:
    emissions, rows = report.facts.emissions, defaultdict(list)
    for chemical in report.facts.substances[2:]:
        for line in emissions.lines(year):
            if (total := emissions.total(chemical, year, line)).pounds or total.missing:
                cleaning = _amount(emissions.total(chemical, year, line, cleaning=True))
                rows[chemical].append(("", "", line, cleaning, *pounds_and_tons(total)))
    listed: list[Sequence[object]] = []
    for chemical, by_line in rows.items():
        cleaned, total = (emissions.total(chemical, year, cleaning=each) for each in (True, None))
        where, parts = ("All lines", by_line) if by_line[1:] else (by_line[0][2], [])
        name = Toned(chemical.name, "plain")
        listed += [(name, chemical.cas, where, _amount(cleaned), *pounds_and_tons(total)), *parts]
    if listed:
        yield heading("By chemical", 2)
        headings = ("Hazardous air pollutant", "CAS number", "Line", "Cleaning (lb)", "All (lb)", "All (tons)")
        yield from table(Listing(headings, listed), (2.2, 1.1, 1.8, 1.2, 1.3, 1.2), sheet="Emissions")
