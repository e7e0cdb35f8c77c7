"""What a manager looks at before issuing a report. Nothing here prevents it: a report with open matters says so."""

from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import urlencode

from django.db.models import Q

from compliance.wording import counted
from facilities.models import Facility
from ledger.models import Event
from reports.certification import Certification, Compliance
from reports.issued import QUOTED_TABLES
from reports.report import Report
from rulebook.engine.checks import EXCURSION


class Item(NamedTuple):
    done: bool
    text: str
    action: str = ""
    url: str = ""


def checklist(report: Report, differing: int) -> Iterator[Item]:
    """`differing` counts the results that the workbook's formulas do not confirm."""
    facts = report.facts

    def link(page: str, **query: str) -> str:
        return f"{facts.facility.url(page)}?{urlencode({'first': facts.first, 'last': facts.through, **query})}"

    if count := len(report.unexplained):
        text = f"{counted(count, 'deviation has', 'deviations have')} no cause or corrective action."
        yield Item(False, text, "Explain them", link("deviations", state="unexplained"))
    else:
        yield Item(True, "No deviation is waiting for its cause and corrective action.")
    if count := len(report.unexplained_excursions):
        text = f"{counted(count, 'excursion has', 'excursions have')} no cause or corrective action."
        yield Item(False, text, "Explain them", link("results", check=EXCURSION.key, status="review"))
    if count := len(report.missing_days):
        text = f"{counted(count, 'working day has', 'working days have')} a line with no entry."
        yield Item(False, text, "Log them or declare them idle", link("missing-days"))
    else:
        yield Item(True, "No working day is missing an entry.")
    if count := len(report.incomplete):
        text = f"{counted(count, 'result is', 'results are')} incomplete."
        yield Item(False, text, "See what is needed", link("results", status="incomplete"))
    else:
        yield Item(True, "No result is incomplete.")
    text = "Every entry is checked or accounted for." if report.account.clean else report.account.doubts[0]
    yield Item(report.account.clean, text, "See what is checked", link("checked"))
    if isinstance(report, Certification):
        count = sum(row.compliance is Compliance.NOT_DETERMINED for row in report.conditions)
        text = (
            f"Compliance is not determined for {counted(count, 'condition')}."
            if count
            else "Each condition is determined."
        )
        text = text if facts.conditions else "No condition of the permit is on record."
        yield Item(
            bool(facts.conditions) and not count, text, "See the permit's conditions", facts.facility.url("permit")
        )
    wording = facts.facility.url("certification")
    for what, given in (
        ("permit number", facts.permit_numbers),
        ("responsible official", facts.profile.responsible_official),
    ):
        text = f"The {what} is {given}." if given else f"The report names no {what}."
        yield Item(bool(given), text, f"Enter the {what}", wording)
    if differing:
        yield Item(False, f"The workbook's formulas differ on {counted(differing, 'result')}: see its column “Same”.")
    if facts.last >= facts.today:
        yield Item(False, "The period is not over yet.")


def changed_since(facility: Facility, position: int) -> bool:
    """Whether anything that a report draws on has been recorded after this position in the journal."""
    drawn_on = Q(affects_results=True) | Q(contents__has_any_keys=QUOTED_TABLES)
    return Event.of(facility).filter(drawn_on, sequence__gt=position).exists()
