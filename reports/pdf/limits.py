"""The sections on each limit and its results."""

import itertools
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from reports.facts import used
from reports.listings import Listing
from reports.pdf import day_grid
from reports.pdf.blocks import MOST_ROWS, Blocks, Number, Remark, Toned, heading, note, paragraph, table
from reports.pdf.figures import chart, cited, in_series, period, subject, value_and_limit, verdict, worst
from reports.report import Report, says_if_it_applies
from rulebook.catalog import CHECKS
from rulebook.engine.results import Result, Status

_MOST_CHARTS = 12
_MOST_GRID_DAYS = 8000  # twenty series for a year
_FEWEST_FOR_A_TABLE = 3  # shorter series of one check and line share a table


def tally(results: Sequence[Result]) -> list[object]:
    """How many there are, and how many pass, fail and are incomplete."""
    counts = Counter(result.status for result in results)
    alarms = (Toned(Number(f"{counts[s]:,}"), s) if counts[s] else 0 for s in (Status.FAIL, Status.INCOMPLETE))
    return [len(results), counts[Status.PASS], *alarms]


def limits(report: Report) -> Blocks:
    yield heading("Limits and results")
    series = in_series(report.judged)
    if not series:
        yield paragraph(f"No usage in this period was judged{report.scope or ' against a limit'}.")
    else:
        yield paragraph("Each limit is shown with the result that came nearest to it, or went furthest.", leads=True)
        rows: list[Sequence[object]] = []
        for each in series:
            shown = worst(each)
            remark, counts = f"{CHECKS[shown.check].title}. {cited(shown.citation)}", tally(each)
            if says_if_it_applies(shown):
                remark, counts[1:3] = f"{remark} At the end of the period: {verdict(each[-1]).text.lower()}.", "––"
            rows.append((subject(shown), *value_and_limit(shown), shown.unit, *counts, Remark(remark)))
        headings = ("Line and category, or limit", "Worst", "Limit", "Unit", "Results", "Pass", "Fail", "Incomplete")
        yield from table(Listing(headings, rows), (3.1, 0.9, 0.8, 0.95, 0.7, 0.6, 0.5, 0.95), sheet="Results")
    drawn = [each for each in series if len({r.end for r in each if r.value is not None and r.limit}) > 1]
    if drawn:
        nearest = sorted(drawn, key=lambda each: (says_if_it_applies(each[0]), -used(worst(each))))[:_MOST_CHARTS]
        yield heading("Charts", 2)
        some = f"These are the {len(nearest)} of {len(drawn)} that came nearest their limits. " * (
            len(drawn) > len(nearest)
        )
        yield paragraph(
            f"{some}A result that fails is red, one that is not final is hollow, and “?” is unknown.", leads=True
        )
        yield {"type": "charts", "charts": [chart(each) for each in drawn if any(each is near for near in nearest)]}


def each_result(title: str, results: Sequence[Result]) -> Blocks:
    """Daily results go in grids, unless there are too many to set: then they are summed up by month."""
    if not results:
        return
    yield heading(title)
    all_series = in_series(results)
    daily = [series for series in all_series if day_grid.suits(series)]
    in_grids = sum((series[-1].end - series[0].end).days + 31 for series in daily) <= _MOST_GRID_DAYS
    if daily:
        summed = "Daily results are summed up by month here. Each of them is on the workbook's Results sheet."
        yield paragraph(day_grid.LEGEND if in_grids else summed, leads=True)
    room = MOST_ROWS
    for _, of_a_line in itertools.groupby(all_series, lambda series: (series[0].check, series[0].line)):
        brief: list[Result] = []
        for series in of_a_line:
            if day_grid.suits(series) and in_grids:
                yield from day_grid.day_grids(_title(series[0]), series)
            elif len(series) < _FEWEST_FOR_A_TABLE:
                brief += series
            elif room > 0:
                monthly = day_grid.suits(series)
                room -= len({(r.end.year, r.end.month) for r in series}) if monthly else len(series)
                yield from _by_month(series) if monthly else _listed(series)
        if brief and room > 0:
            room -= len(brief)
            yield from _listed(sorted(brief, key=lambda result: result.end))
    if room <= 0:
        yield paragraph("Any further results are on the workbook's Results sheet.")
    if any(result.rounding_decides for result in results):
        yield note("* The other choice of rounding would give another verdict.")


def _title(result: Result) -> str:
    return f"{CHECKS[result.check].title}. {subject(result)}"


def _by_month(series: Sequence[Result]) -> Blocks:
    rows: list[Sequence[object]] = []
    for month, alike in itertools.groupby(series, lambda result: f"{result.end:%b %Y}"):
        days = list(alike)
        rows.append((month, *value_and_limit(worst(days)), days[0].unit, *tally(days)))
    headings = ("Month", "Worst", "Limit", "Unit", "Results", "Pass", "Fail", "Incomplete")
    yield from table(Listing(headings, rows), (1.4, 1, 1, 1.6, 1, 1, 1, 1.1), title=_title(series[0]))


def _listed(results: Sequence[Result]) -> Blocks:
    """Results of one check and line. A note often stands on many of them, so each is set once, under the table."""
    notes = {text: str(count) for count, text in enumerate(dict.fromkeys(r.note for r in results if r.note), 1)}
    first, mixed = results[0], len({result.group for result in results}) > 1
    title = f"{CHECKS[first.check].title}. {first.line or 'Whole facility'}" if mixed else _title(first)
    rows: list[Sequence[object]] = [
        (*[r.group] * mixed, period(r), *value_and_limit(r), r.unit, verdict(r), notes.get(r.note, "")) for r in results
    ]
    headings = (
        *["Of"] * mixed,
        "Period",
        "Value",
        "At least" if first.at_least and not mixed else "Limit",
        "Unit",
        "Verdict",
        "Note",
    )
    widths = (2.6, 1.8, 0.9, 0.8, 1, 1, 0.5) if mixed else (2.4, 1.3, 1.3, 1.8, 1.2, 0.5)
    yield from table(Listing(headings, rows), widths, title=title, sheet="Results")
    if notes:
        yield note("\n".join(f"{count}. {text}" for text, count in list(notes.items())[:MOST_ROWS]))


def working(result: Result) -> Blocks:
    """The terms of a result's sum, and its other figures."""
    value, limit = value_and_limit(result)
    title, steps = f"{_title(result)}, {period(result)}", result.working
    if steps.terms:
        rows: list[Sequence[object]] = [
            (term.label, *(cell if cell is not None or index < 2 else "–" for index, cell in enumerate(term.cells)))
            for term in steps.terms
        ]
        columns = list(zip(*(term.cells for term in steps.terms), strict=True))
        if len(rows) > 1 and not any(None in column for column in columns[:2]):
            sums = [sum(filter(None, column), Decimal(0)) for column in columns[:2]]
            rows.append((Toned("Total", "plain"), *sums, *[value] * len(columns[2:])))
        widths = (3, *[1.8] * len(steps.headings))
        headings = ("Month" if steps.terms[0].month else "Of", *steps.headings)
        yield from table(Listing(headings, rows), widths, title=title, most=60)
    if steps.figures:
        rows = [(each.label, each.value, each.unit) for each in steps.figures]
        yield from table(Listing(("Figure", "Value", "Unit"), rows), (5, 1.5, 1.9), title=title * (not steps.terms))
    against = f"{value} against {'a least' if result.at_least else 'a limit'} of {limit} {result.unit}: "
    yield note(f"{against * (result.value is not None)}{verdict(result).text}. {result.note}")
