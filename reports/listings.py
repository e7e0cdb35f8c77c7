"""The tables that the PDF and the workbook share. None is unknown, and "" is blank."""

from __future__ import annotations

import datetime as dt
import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from reports.emissions import Source, Substance, Total, is_cleaning
from rulebook import words
from rulebook.chemistry.amounts import known
from rulebook.chemistry.products import Product
from rulebook.chemistry.units import to_gallons
from rulebook.dates import days_between
from rulebook.figures import figures_on
from rulebook.records import Use

if TYPE_CHECKING:
    from reports.facts import Facts
    from reports.report import Report


class Listing(NamedTuple):
    headings: Sequence[str]
    rows: list[Sequence[object]]


def has_working_day(facts: Facts, first: dt.date, before: dt.date) -> bool:
    week = days_between(first, min(before, first + dt.timedelta(days=8)))[:-1]
    return any(day.weekday() in facts.profile.working_weekdays for day in week)


def deviations(report: Report) -> Listing:
    headings = (
        *("No.", "State", "What", "Line or device", "Group", "Citation", "First day", "Last day", "Worst value"),
        *("Limit", "Unit", "Estimated excess (lb)", "Method", "Cause", "Corrective action", "Remark"),
    )
    rows: list[Sequence[object]] = [
        (
            *(each.label, each.state.value, each.title, each.line, each.group, each.citation, each.start, each.end),
            *(each.value, each.limit, each.unit, each.excess_lb, each.excess_method, each.cause, each.action),
            each.why or each.note,
        )
        for each in (*report.deviations, *report.advice)
    ]
    return Listing(headings, rows)


def missing_days(report: Report) -> Listing:
    rows: list[Sequence[object]] = [(line, day) for line, days in report.missing.items() for day in days]
    return Listing(("Line", "Working day with no entry"), rows)


def _coating_uses(report: Report) -> Iterator[tuple[Use, Product, Decimal | None]]:
    """The production usage of the report's lines, with its gallons."""
    plant = report.facts.plant
    for use in report.facts.uses:
        product = plant.product_on(use.material, use.date)
        if use.line in report.lines and use.purpose != "waste" and not is_cleaning(use, product):
            yield use, product, to_gallons(use.amount, use.unit, known(product.per_gal.pounds))


def _sum(amounts: Sequence[Decimal | None]) -> Decimal | None:
    return None if None in amounts else sum(filter(None, amounts), Decimal(0))


def coatings(report: Report) -> Listing:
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


def daily_volumes(report: Report) -> Listing:
    """(4)(A)2."""
    volumes = defaultdict(list)
    for use, _, gallons in _coating_uses(report):
        volumes[use.date, use.line, use.material].append(gallons)
    rows: list[Sequence[object]] = [(*key, _sum(volumes[key])) for key in sorted(volumes)]
    return Listing(("Date", "Line", "Coating", "Gallons"), rows)


def monthly_volumes(report: Report) -> Listing:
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


def tests(report: Report) -> Listing:
    """(4)(A)5 and (4)(C)4: those made by the end of the period."""
    rows: list[Sequence[object]] = [
        (
            *(test.device, test.date, words.DEVICE_TYPES[test.type]),
            *(test.capture_pct, test.destruction_pct, test.efficiency, test.passed),
        )
        for test in sorted(report.facts.plant.controls.tests, key=lambda test: (test.device, test.date))
        if test.device in report.devices and test.date <= report.facts.through
    ]
    return Listing(("Device", "Date", "Type", "Capture (%)", "Destruction (%)", "Overall (%)", "Passed"), rows)


def laboratory_results(report: Report) -> Listing:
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


def emission_parts(report: Report) -> Iterator[tuple[Source, Substance, Total]]:
    """Each line's production and cleaning of each year, for each substance that it did or may give off."""
    emissions = report.facts.emissions
    for source, substance in itertools.product(sorted(emissions.totals), report.facts.substances):
        if source.line in report.lines and substance.key in emissions.totals[source]:
            yield source, substance, emissions.total(substance, *source)
