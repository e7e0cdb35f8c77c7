"""The sections that belong to one kind of report."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal

from ledger.templatetags.ledger import figure
from reports import kinds, listings
from reports.emissions import HAP, VOC, Total
from reports.listings import Listing
from reports.pdf.blocks import MOST_ROWS, Block, Blocks, Number, Toned, bullets, heading, paragraph, span, table
from reports.pdf.figures import in_series
from reports.pdf.limits import each_result, working
from reports.report import DEVICE_CHECKS, Report
from rulebook.chemistry.units import LB_PER_TON
from rulebook.words import OPENING_MEASURES

_MOST_WORKINGS = 60


def _all_results(report: Report) -> Blocks:
    return each_result("Results by period", [r for r in report.results if r.check not in DEVICE_CHECKS])


def _missouri(report: Report) -> Blocks:
    yield heading("Coatings and their VOC content as applied, (4)(A)1")
    yield from _or_none(listings.coatings(report), (2.5, 1.2, 1, 1, 0.9, 0.8, 1.2), "No coating was used.", "Contents")
    yield heading("Daily volume of each coating, (4)(A)2")
    if len((daily := listings.daily_volumes(report)).rows) <= MOST_ROWS:
        yield from _or_none(daily, (1.2, 2.5, 3.8, 1), "No coating was used.", "Usage")
    else:
        yield paragraph("Each day's gallons are on the workbook's Usage sheet. These are their totals.", leads=True)
        yield from table(listings.monthly_volumes(report), (3, 1.2, 1.4, 1.2, 1.2), sheet="Usage")
    judged = [result for result in report.results if result.check not in DEVICE_CHECKS]
    yield from each_result("Weighted averages and other results, (4)(A)3", judged)
    yield heading("VOC emitted in equipment cleaning, (4)(A)4")
    rows: list[Sequence[object]] = [
        (_year(report, source.year), source.line, *_pounds_and_tons(total))
        for source, substance, total in listings.emission_parts(report)
        if source.cleaning and substance is VOC
    ]
    cleaning = Listing(("Year", "Line", "Pounds", "Tons"), rows)
    yield from _or_none(cleaning, (2.4, 3, 1.6, 1.4), "No cleaning is on record for this period.", "Emissions")
    yield heading("Test results, (4)(A)5 and (4)(C)4")
    yield from _or_none(listings.tests(report), (2, 1, 1.7, 1, 1.3, 1, 0.7), "No performance test is on record.")
    laboratory = listings.laboratory_results(report)
    yield from _or_none(laboratory, (2.2, 1.4, 1, 1, 1, 0.9, 0.9), "No laboratory result covers this period.")
    if report.devices:
        yield from _device_record(report)


def _or_none(listing: Listing, widths: Sequence[float], otherwise: str, sheet: str = "") -> Blocks:
    yield from table(listing, widths, sheet=sheet) if listing.rows else [paragraph(otherwise)]


def _device_record(report: Report) -> Blocks:
    yield heading("Daily record of control devices, (4)(C)")
    devices: dict[str, list[Sequence[object]]] = defaultdict(list)
    for day in report.facts.device_days:
        if day.device in report.devices:
            hours = (day.line_hours, day.device_hours, day.maintenance_hours + day.outage_hours, day.bypass_hours)
            found = [*(f"Excursion {text}" for text in day.excursions), *(f"Gap: {text}" for text in day.gaps)]
            notes = "; ".join([*found, *day.notes, *["Paper chart checked"] * day.chart_checked])
            shown = [Number("–" if each is None else figure(each, 2)) for each in hours]
            devices[f"{day.device}. {day.type}".strip(". ")].append((day.day, *shown, day.monitored_hours, notes))
    if not devices:
        yield paragraph("No device ran in this period.")
        return
    yield paragraph("The figures are hours. A dash means that neither the log nor a schedule gives them.", leads=True)
    headings = ("Date", "Lines ran", "Device ran", "Maint., outage", "Bypass", "With readings", "Notes")
    for device, rows in devices.items():
        widths, most = (0.95, 0.55, 0.65, 0.65, 0.65, 0.8, 4.2), max(200, MOST_ROWS // len(devices))
        yield from table(Listing(headings, rows), widths, title=device, most=most, sheet="Device record")


def _north_carolina(report: Report) -> Blocks:
    rolling = report.of_check("monomer-average", "monomer-emissions")
    yield from each_result("Monthly 12-month demonstration", rolling)
    if rolling:
        yield heading("The last window, month by month", 2)
        for series in in_series(rolling):
            yield from working(series[-1])
    others = [r for r in report.results if r.check not in ("monomer-average", "monomer-emissions", *DEVICE_CHECKS)]
    yield from each_result("Filled resins, exemptions, cleaners, tests and covers", others)


def _aerospace(report: Report) -> Blocks:
    averages = report.of_check("average-voc", "average-hap")
    yield from each_result("Averages", averages)
    monthly = [result for series in in_series(averages) for result in series if result.start.day == 1 != result.end.day]
    if monthly and len(monthly) <= _MOST_WORKINGS:
        yield heading("The coatings in each month's average", 2)
        for result in monthly:
            yield from working(result)
    elif averages:
        yield paragraph("The coatings in each average are on the workbook's Usage sheet.")
    others = [r for r in report.results if r.check not in ("average-voc", "average-hap", *DEVICE_CHECKS)]
    yield from each_result("Single coatings, controls and exemptions", others)


def _year(report: Report, year: int) -> str:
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


def _pounds_and_tons(total: Total) -> tuple[object, object]:
    return _amount(total), _amount(total, LB_PER_TON, 3)


def emissions_by_year(report: Report) -> Blocks:
    emissions = report.facts.emissions
    rows: list[Sequence[object]] = [
        (_year(report, year), *(cell for each in (VOC, HAP) for cell in _pounds_and_tons(emissions.total(each, year))))
        for year in emissions.years()
    ]
    listing = Listing(("Emitted in", "VOC (lb)", "VOC (tons)", "Organic HAP (lb)", "Organic HAP (tons)"), rows)
    yield from _or_none(listing, (2, 1.5, 1.5, 1.5, 1.6), "No usage is on record for this period.")


def _emissions(report: Report) -> Blocks:
    emissions, facts = report.facts.emissions, report.facts
    for year in emissions.years():
        yield heading(f"Emissions of {_year(report, year)}")
        rows: list[Sequence[object]] = [
            (
                line or "All lines",
                *(_amount(emissions.total(VOC, year, line, cleaning)) for cleaning in (False, True)),
                *(cell for each in (VOC, HAP) for cell in _pounds_and_tons(emissions.total(each, year, line))),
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
                rows[chemical].append(("", "", line, cleaning, *_pounds_and_tons(total)))
    listed: list[Sequence[object]] = []
    for chemical, by_line in rows.items():
        cleaned, total = (emissions.total(chemical, year, cleaning=each) for each in (True, None))
        where, parts = ("All lines", by_line) if by_line[1:] else (by_line[0][2], [])
        name = Toned(chemical.name, "plain")
        listed += [(name, chemical.cas, where, _amount(cleaned), *_pounds_and_tons(total)), *parts]
    if listed:
        yield heading("By chemical", 2)
        headings = ("Hazardous air pollutant", "CAS number", "Line", "Cleaning (lb)", "All (lb)", "All (tons)")
        yield from table(Listing(headings, listed), (2.2, 1.1, 1.8, 1.2, 1.3, 1.2), sheet="Emissions")


SECTIONS: dict[kinds.Kind, Callable[[Report], Blocks]] = {
    kinds.SEMIANNUAL: _all_results,
    kinds.MISSOURI: _missouri,
    kinds.NORTH_CAROLINA: _north_carolina,
    kinds.AEROSPACE: _aerospace,
    kinds.EMISSIONS: _emissions,
}
