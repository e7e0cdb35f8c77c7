"""The sections on each limit and its results."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from reports.listings import Listing
from reports.pdf.blocks import MOST_ROWS, Block, Blocks, Number, Remark, Toned, heading, note, paragraph, table
from reports.pdf.figures import chart, cited, in_series, period, subject, used, value_and_limit, verdict, worst
from reports.report import DEVICE_CHECKS, Report
from rulebook.catalog import CHECKS
from rulebook.dates import start_of
from rulebook.engine.results import Result, Status
from rulebook.words import MEASURES, WINDOWS

_MOST_CHARTS = 12


def tally(results: Sequence[Result]) -> list[object]:
    """How many there are, and how many pass, fail and are incomplete."""
    counts = Counter(result.status for result in results)
    alarms = (Toned(Number(f"{counts[s]:,}"), s) if counts[s] else 0 for s in (Status.FAIL, Status.INCOMPLETE))
    return [len(results), counts[Status.PASS], *alarms]


def limits(report: Report) -> Blocks:
    yield heading("Limits and results")
    series = in_series(result for result in report.results if result.check not in DEVICE_CHECKS)
    if not series:
        yield paragraph(f"No usage in this period was judged{report.scope or ' against a limit'}.")
    else:
        yield paragraph("Each limit is shown with the result that came nearest to it, or went furthest.", leads=True)
        rows: list[Sequence[object]] = []
        for each in series:
            shown = worst(each)
            remark, counts = f"{CHECKS[shown.check].title}. {cited(shown.citation)}", tally(each)
            if shown.check == "applicability":
                remark, counts[1:3] = f"{remark} At the end of the period: {verdict(each[-1]).text.lower()}.", "––"
            rows.append((subject(shown), *value_and_limit(shown), shown.unit, *counts, Remark(remark)))
        headings = ("Line and category, or limit", "Worst", "Limit", "Unit", "Results", "Pass", "Fail", "Incomplete")
        yield from table(Listing(headings, rows), (3.1, 0.9, 0.8, 0.95, 0.7, 0.6, 0.5, 0.95), sheet="Results")
    yield from _permit(report)
    drawn = [each for each in series if len({r.end for r in each if r.value is not None and r.limit}) > 1]
    if drawn:
        nearest = sorted(drawn, key=lambda each: (each[0].check == "applicability", -used(worst(each))))[:_MOST_CHARTS]
        yield heading("Charts", 2)
        some = f"These are the {len(nearest)} of {len(drawn)} that came nearest their limits. " * (
            len(drawn) > len(nearest)
        )
        yield paragraph(
            f"{some}A result that fails is red, one that is not final is hollow, and “?” is unknown.", leads=True
        )
        yield {"type": "charts", "charts": [chart(each) for each in drawn if any(each is near for near in nearest)]}


def _permit(report: Report) -> Blocks:
    """Those with no usage to judge are in force all the same."""
    facts = report.facts
    in_force = [
        limit
        for limit in facts.plant.limits
        if start_of(limit) <= facts.through and (limit.until or facts.first) >= facts.first
    ]
    if in_force and report.kind.rule in ("", "permit"):
        rows: list[Sequence[object]] = [
            (
                *(limit.name, limit.lines or "All", MEASURES.get(limit.measure, limit.measure)),
                *(f"{limit.limit:,f} {limit.unit}", WINDOWS[limit.window], limit.from_date or "", limit.citation),
            )
            for limit in in_force
        ]
        yield heading("The permit's limits", 2)
        headings = ("Name", "Lines", "Of", "Limit", "Over", "From", "Condition")
        yield from table(Listing(headings, rows), (2, 1.4, 1, 0.9, 1.4, 0.95, 1))


def each_result(title: str, results: Sequence[Result], *, level: int = 1) -> Blocks:
    """Daily results are listed only while they are few."""
    daily = [result for result in results if result.start == result.end]
    listed = results if len(results) <= MOST_ROWS else [result for result in results if result.start != result.end]
    if not results:
        return
    yield heading(title, level)
    if len(listed) < len(results):
        yield paragraph(f"The {len(daily):,} daily results are each on the workbook's Results sheet.")
    room = 2 * MOST_ROWS
    for series in in_series(listed):
        if room <= 0:
            yield paragraph("The remaining results are on the workbook's Results sheet.")
            break
        room -= len(series) + 2
        yield from _one_series(series)
    if any(result.rounding_decides for result in listed):
        yield note("* The other choice of rounding would give another verdict.")


def _one_series(series: Sequence[Result]) -> Blocks:
    """A note often stands on every result of a series, so each is set once, under the table."""
    notes = {text: str(count) for count, text in enumerate(dict.fromkeys(r.note for r in series if r.note), 1)}
    rows: list[Sequence[object]] = [
        (period(r), *value_and_limit(r), r.unit, verdict(r), notes.get(r.note, "")) for r in series
    ]
    yield caption(f"{CHECKS[series[0].check].title}. {subject(series[0])}")
    headings = ("Period", "Value", "Limit", "Unit", "Verdict", "Note")
    yield from table(Listing(headings, rows), (2.4, 1.3, 1.3, 1.8, 1.2, 0.5), sheet="Results")
    if notes:
        yield note("\n".join(f"{count}. {text}" for text, count in notes.items()))


def caption(text: str) -> Block:
    return {"type": "caption", "text": text}


def working(result: Result) -> Blocks:
    """The terms of a result's sum, and its other figures."""
    value, limit = value_and_limit(result)
    yield caption(f"{CHECKS[result.check].title}. {subject(result)}, {period(result)}")
    steps = result.working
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
        yield from table(Listing(("Month" if steps.terms[0].month else "Of", *steps.headings), rows), widths, most=60)
    if steps.figures:
        rows = [(each.label, each.value, each.unit) for each in steps.figures]
        yield from table(Listing(("Figure", "Value", "Unit"), rows), (5, 1.5, 1.9), most=60)
    against = f"{value} against {'a least' if result.at_least else 'a limit'} of {limit} {result.unit}: "
    yield note(f"{against * (result.value is not None)}{verdict(result).text}. {result.note}")
