"""Giving a deviation its cause and corrective action. One that was entered by hand holds its own."""

from compliance.deviations.listing import Deviation, entered
from compliance.deviations.series import naming
from compliance.tables.deviations import ENTERED_DEVIATIONS, EXPLANATIONS
from compliance.wording import Judged
from facilities.models import Facility
from ledger.models import Record
from ledger.services import Edit

REASON = "Cause and corrective action given"  # for the correction of a row that was entered by hand


def entered_row(facility: Facility, deviation: Deviation) -> Record | None:
    """Its latest row, if it was entered by hand."""
    if deviation.check_name:
        return None
    return next(row for each, row in entered(facility) if each.label == deviation.label)


def explanation(deviation: Judged, row: Record | None, *, cause: str, action: str) -> Edit:
    """Of a deviation, or of a stored result that is only for review."""
    said = {"cause": cause, "action": action}
    if row:
        return Edit(ENTERED_DEVIATIONS, ENTERED_DEVIATIONS.values_of(row) | said, row)
    return Edit(EXPLANATIONS, naming(deviation) | said)
