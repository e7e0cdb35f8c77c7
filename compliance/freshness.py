"""Whether stored results can be shown as they are. Those that cannot are shown as updating, never as an old pass."""

from collections.abc import Iterable

from compliance.engine.sql import rows
from facilities.models import Facility
from rulebook.engine.judge import edition

_CURRENT = """
    SELECT facility_id, today FROM compliance_cursor own
    WHERE facility_id IN {} AND edition = %s AND NOT EXISTS (
        SELECT 1 FROM ledger_event WHERE facility_id = own.facility_id AND sequence > own.sequence AND affects_results
    )
"""
_FOLLOWED = " AND NOT EXISTS (SELECT 1 FROM compliance_changedalarms WHERE facility_id = own.facility_id)"


def current_ids(facilities: Iterable[Facility], *, followed: bool = True) -> set[int]:
    """Those of the facilities whose results follow from all their records, today's date and this rulebook.

    With `followed`, their deviations must have caught up as well.
    """
    by_id = {facility.pk: facility for facility in facilities}
    cursors = rows(_CURRENT + (_FOLLOWED if followed else ""), by_id, edition()) if by_id else ()
    return {pk for pk, today in cursors if today == by_id[pk].today()}


def is_current(facility: Facility) -> bool:
    return bool(current_ids([facility]))
