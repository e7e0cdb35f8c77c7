"""A rule with a threshold binds only once that is reached. Until then its results are advice, and open no deviation."""

import datetime as dt
from functools import cached_property

from compliance.engine.inputs import plant_of
from compliance.models import StoredResult
from compliance.wording import Judged, check_of
from facilities.models import Facility
from rulebook.engine.checks import COMMON_CHECKS, Kind
from rulebook.engine.results import Status
from rulebook.rules.registry import RULES

_BINDS = (Status.APPLIES, True)


class Thresholds:
    """Whether each such rule applied in each month from `first` to `last`."""

    def __init__(self, facility: Facility, first: dt.date = dt.date.min, last: dt.date = dt.date.max) -> None:
        self._facility, self._months = facility, (first.replace(day=1), last)

    @cached_property
    def _by_month(self) -> dict[tuple[str, dt.date], tuple[str, bool]]:
        checks = {rule.applicability.check for rule in RULES.values() if rule.applicability}
        windows = StoredResult.of(self._facility).filter(stage=StoredResult.Stage.WINDOW, filed__range=self._months)
        rows = windows.filter(check_name__in=checks).values_list("rule", "filed", "status", "final")
        return {(rule, month): (status, final) for rule, month, status, final in rows}

    @cached_property
    def _device_rules(self) -> set[tuple[str, str]]:
        return {(line.device, line.rule) for line in plant_of(self._facility).lines}

    def not_reached(self) -> dict[str, list[dt.date]]:
        """By rule, the months in which it is not known to have applied."""
        months: dict[str, list[dt.date]] = {}
        for (rule, month), (status, _) in sorted(self._by_month.items()):
            if status != Status.APPLIES:
                months.setdefault(rule, []).append(month)
        return months

    def of(self, judged: Judged) -> tuple[str, bool]:
        """The status of its rule's threshold in a result's month, and whether that is final."""
        if judged.rule not in RULES or not RULES[judged.rule].applicability:
            return _BINDS
        check = check_of(judged)
        if check.kind is Kind.APPLICABILITY or (check in COMMON_CHECKS and check.kind is not Kind.DEVICE):
            return _BINDS  # a hole in the records is one whether or not the rule applies
        standing = self._by_month.get((judged.rule, min(judged.end, self._facility.today()).replace(day=1)), _BINDS)
        if standing[0] != Status.APPLIES and check.kind is Kind.DEVICE and self._is_shared(judged):
            return _BINDS
        return standing

    def _is_shared(self, finding: Judged) -> bool:
        """The device also serves a line that is under another rule, or under the permit alone."""
        return any(device == finding.line and rule != finding.rule for device, rule in self._device_rules)

    def is_advice(self, judged: Judged) -> bool:
        return self.of(judged)[0] != Status.APPLIES


def called(rule: str) -> str:
    """The rule's name at the start of a sentence."""
    name = RULES[rule].called
    return name[0].upper() + name[1:]


def why_advice(rule: str, status: str, *, final: bool) -> str:
    if status == Status.INCOMPLETE:
        return f"It is not known whether {RULES[rule].called} applies: a figure for the 12-month total is missing."
    if final:
        return f"{called(rule)} had not been reached."
    return f"{called(rule)} has not been reached so far, but the 12 months are not whole, so it may apply."
