"""The monthly demonstration under 15A NCAC 02D .0963."""

from reports.pdf.blocks import Blocks, heading
from reports.pdf.figures import in_series
from reports.pdf.limits import each_result, working
from reports.report import Report


def sections(report: Report) -> Blocks:
    rolling = report.of_check("monomer-average", "monomer-emissions")
    yield from each_result("Monthly 12-month demonstration", rolling)
    if rolling:
        yield heading("The last window, month by month", 2)
        for series in in_series(rolling):
            yield from working(series[-1])
    others = [r for r in report.judged if r.check not in ("monomer-average", "monomer-emissions")]
    yield from each_result("Filled resins, exemptions, cleaners, tests and covers", others)
