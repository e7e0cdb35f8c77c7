"""The averages of 40 CFR 63.750(f), coating by coating."""

from reports.pdf.blocks import Blocks, heading, paragraph
from reports.pdf.figures import in_series
from reports.pdf.limits import each_result, working
from reports.report import Report

_MOST_WORKINGS = 60


def sections(report: Report) -> Blocks:
    averages = report.of_check("average-voc", "average-hap")
    yield from each_result("Averages", averages)
    monthly = [result for series in in_series(averages) for result in series if result.start.day == 1 != result.end.day]
    if monthly and len(monthly) <= _MOST_WORKINGS:
        yield heading("The coatings in each month's average", 2)
        for result in monthly:
            yield from working(result)
    elif averages:
        yield paragraph("The coatings in each average are on the workbook's Usage sheet.")
    others = [r for r in report.judged if r.check not in ("average-voc", "average-hap")]
    yield from each_result("Single coatings, controls and exemptions", others)
