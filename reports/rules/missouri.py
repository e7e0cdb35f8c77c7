"""The records that 10 CSR 10-5.330(4)(A) and (4)(C) list."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from ledger.templatetags.ledger import figure
from reports import listings
from reports.listings import Listing
from reports.pdf.blocks import MOST_ROWS, Blocks, Number, heading, paragraph, table
from reports.pdf.limits import each_result
from reports.report import Report
from reports.rules.permit import pounds_and_tons, year_words
from reports.rules.permit_emissions import VOC, is_cleaning
from rulebook import words
from rulebook.chemistry.amounts import known
from rulebook.chemistry.products import Product
from rulebook.chemistry.units import to_gallons
from rulebook.figures import figures_on
from rulebook.records import Use


def sections(report: Report) -> Blocks:
    yield heading("Coatings and their VOC content as applied, (4)(A)1")
    yield from table(
        _coatings(report), (2.5, 1.2, 1, 1, 0.9, 0.8, 1.2), otherwise="No coating was used.", sheet="Contents"
    )
    yield heading("Daily volume of each coating, (4)(A)2")
    if len((daily := _daily_volumes(report)).rows) <= MOST_ROWS:
        yield from table(daily, (1.2, 2.5, 3.8, 1), otherwise="No coating was used.", sheet="Usage")
    else:
        yield paragraph("Each day's gallons are on the workbook's Usage sheet. These are their totals.", leads=True)
        yield from table(_monthly_volumes(report), (3, 1.2, 1.4, 1.2, 1.2), sheet="Usage")
    yield from each_result("Weighted averages and other results, (4)(A)3", report.judged)
    yield heading("VOC emitted in equipment cleaning, (4)(A)4")
    rows: list[Sequence[object]] = [
        (year_words(report, source.year), source.line, *pounds_and_tons(total))
        for source, substance, total in listings.emission_parts(report)
        if source.cleaning and substance is VOC
    ]
    cleaning = Listing(("Year", "Line", "Pounds", "Tons"), rows)
    yield from table(
        cleaning, (2.4, 3, 1.6, 1.4), otherwise="No cleaning is on record for this period.", sheet="Emissions"
    )
    yield heading("Test results, (4)(A)5 and (4)(C)4")
    yield from table(listings.tests(report), (2, 1, 1.7, 1, 1.3, 1, 0.7), otherwise="No performance test is on record.")
    laboratory = _laboratory_results(report)
    yield from table(laboratory, (2.2, 1.4, 1, 1, 1, 0.9, 0.9), otherwise="No laboratory result covers this period.")
    if report.devices:
        yield from _device_record(report)


def records(report: Report) -> Iterator[object]:
    yield from (*_daily_volumes(report).rows, *_coatings(report).rows, *listings.tests(report).rows)
    yield from (day.row()[:14] for day in report.facts.device_days if day.device in report.devices)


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


def _coating_uses(report: Report) -> Iterator[tuple[Use, Product, Decimal | None]]:
    """The production usage of the report's lines, with its gallons."""
    plant = report.facts.plant
    for use in report.facts.uses:
        product = plant.product_on(use.material, use.date)
        if use.line in report.lines and use.purpose != "waste" and not is_cleaning(use, product):
            yield use, product, to_gallons(use.amount, use.unit, known(product.per_gal.pounds))


def _sum(amounts: Sequence[Decimal | None]) -> Decimal | None:
    return None if None in amounts else sum(filter(None, amounts), Decimal(0))


def _coatings(report: Report) -> Listing:
    """(4)(A)1: a row for each version of a coating's or a mix's figures."""
    days, volumes = defaultdict(list), defaultdict(list)
    for use, product, gallons in _coating_uses(report):
        days[product].append(use.date)
        volumes[product].append(gallons)
    rows: list[Sequence[object]] = []
    for product in sorted(days, key=lambda product: (product.name.casefold(), days[product][0])):
        figures = figures_on(report.facts.plant, product.name, days[product][0])
        content = "" if figures.inert else figures.content_lb_gal
        kind, used = words.KINDS.get(figures.kind, ""), (days[product][0], days[product][-1])
        rows.append((product.name, kind, *used, _sum(volumes[product]), figures.voc_lb_gal, content))
    headings = ("Coating or mix", "Kind", "First used", "Last used", "Gallons", "VOC (lb/gal)")
    return Listing((*headings, "Less water and exempt (lb/gal)"), rows)


def _daily_volumes(report: Report) -> Listing:
    """(4)(A)2."""
    volumes = defaultdict(list)
    for use, _, gallons in _coating_uses(report):
        volumes[use.date, use.line, use.material].append(gallons)
    rows: list[Sequence[object]] = [(*key, _sum(volumes[key])) for key in sorted(volumes)]
    return Listing(("Date", "Line", "Coating", "Gallons"), rows)


def _monthly_volumes(report: Report) -> Listing:
    volumes, days = defaultdict(list), defaultdict(set)
    for use, _, gallons in _coating_uses(report):
        key = (use.line, use.date.replace(day=1))
        volumes[key].append(gallons)
        days[key].add(use.date)
    rows: list[Sequence[object]] = [
        (line, f"{month:%Y-%m}", len(days[line, month]), len(volumes[line, month]), _sum(volumes[line, month]))
        for line, month in sorted(volumes)
    ]
    return Listing(("Line", "Month", "Days with usage", "Entries", "Gallons"), rows)


def _laboratory_results(report: Report) -> Listing:
    facts = report.facts
    rows: list[Sequence[object]] = [
        (
            *(row.material, words.SOURCES[row.source], row.from_date or "", row.until or ""),
            *("" if figure is None else figure for figure in (row.density_lb_gal, row.voc_wt_pct, row.water_wt_pct)),
        )
        for row in facts.plant.materials
        if row.source != "manufacturer" and (row.from_date or facts.first) <= facts.through
        if (row.until or facts.first) >= facts.first
    ]
    return Listing(("Coating", "Source", "From", "Until", "Density (lb/gal)", "VOC (wt %)", "Water (wt %)"), rows)
