"""Which module sets each rule's own report. One that has none lists its results by period."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from reports.kinds import Kind
from reports.pdf.blocks import Blocks
from reports.pdf.limits import each_result
from reports.report import Report
from reports.rules import aerospace, missouri, north_carolina, permit


class Extras(NamedTuple):
    sections: Callable[[Report], Blocks] = lambda report: each_result("Results by period", report.judged)
    digested: Callable[[Report], Iterable[object]] = lambda report: ()  # the figures that only those sections show


_EXTRAS = {
    "missouri": Extras(missouri.sections, missouri.records),
    "north-carolina": Extras(north_carolina.sections),
    "aerospace": Extras(aerospace.sections),
    "emissions": Extras(permit.sections),
}


def extras_of(kind: Kind) -> Extras:
    return _EXTRAS.get(kind.key, Extras())
