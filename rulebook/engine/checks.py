"""A check as its rule declares it, and the checks that the engine makes under any rule."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

from rulebook.engine.formulas import FormulasOf
from rulebook.engine.results import Result
from rulebook.engine.verdicts import Case, Layout

Judge = Callable[[Case, Layout], Result | None]


class Kind(StrEnum):
    """What sort of thing is checked, which decides how pages chart it and plan with it."""

    CONTENT = "content"  # an average or a material's own content: the amount used does not matter by itself
    EFFICIENCY = "efficiency"  # a control device's efficiency against a floor
    CAP = "cap"  # a total, or a share of one, that usage eats into
    APPLICABILITY = "applicability"  # whether the rule binds at all
    DEVICE = "device"  # a finding in a device's readings; its `line` is the device
    RECORD = "record"  # something was done, or is on record. It has no figure to chart


@dataclass(frozen=True)
class Check:
    """A blank `window`, or a blank unit in the `layout`, differs from one result to the next."""

    key: str
    title: str
    kind: Kind
    window: str = ""
    layout: Layout = Layout("", (), ())  # noqa: RUF009
    judge: Judge | None = None  # None if its rule gives the results another way
    at_least: bool = False  # the limit is a floor
    named_by_group: bool = False  # a result goes by its group, as a permit limit goes by its own name
    judges_usage: bool = False  # an entry in its pool counts as checked, as it does under any content or efficiency
    formulas: FormulasOf | None = None  # without them, a workbook shows the stored value


EXCURSION = Check("excursion", "Control device excursion", Kind.DEVICE, "day")
MONITORING_GAP = Check("monitoring-gap", "Monitoring gap", Kind.DEVICE, "day")
LINE_SETUP = Check("line-setup", "Line set-up", Kind.RECORD, "day")
BYPASS = Check("bypass", "Bypass", Kind.DEVICE, "day")  # one that no line's own results take in
UNACCOUNTED = Check("unaccounted", "Usage that nothing checked", Kind.RECORD, "day")
COMMON_CHECKS = (EXCURSION, MONITORING_GAP, BYPASS, LINE_SETUP, UNACCOUNTED)
