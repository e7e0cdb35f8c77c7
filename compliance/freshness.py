"""Whether stored results can be shown as they are. Those that cannot are shown as updating, never as an old pass."""

from collections.abc import Iterable

from django.db.models import Exists, OuterRef

from compliance.models import ChangedAlarms, Cursor
from facilities.models import Facility
from ledger.models import Event
from rulebook.engine.judge import edition


def current_ids(facilities: Iterable[Facility], *, followed: bool = True) -> set[int]:
    """Those of the facilities whose results follow from all their records, today's date and this rulebook.

    With `followed`, their deviations must have caught up as well.
    """
    by_id = {facility.pk: facility for facility in facilities}
    later = Event.everywhere.filter(
        facility=OuterRef("facility"), sequence__gt=OuterRef("sequence"), affects_results=True
    )
    cursors = Cursor.everywhere.filter(~Exists(later), facility__in=by_id, edition=edition())
    if followed:
        cursors = cursors.filter(~Exists(ChangedAlarms.everywhere.filter(facility=OuterRef("facility"))))
    return {pk for pk, today in cursors.values_list("facility", "today") if today == by_id[pk].today()}


def is_current(facility: Facility) -> bool:
    return bool(current_ids([facility]))
