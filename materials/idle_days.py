"""A day on which a line had production is not idle, however its entries come in."""

import datetime as dt

from django.db.models import QuerySet

from facilities.models import Facility, IdleDay
from facilities.tables.lines import IDLE_DAYS
from ledger.journal import Draft, Entry
from ledger.models import Event
from ledger.quick import first_row
from materials.models import Material, Usage

_ANY_DECLARED = f"SELECT 1 FROM {IdleDay._meta.db_table} WHERE facility_id = %s AND date BETWEEN %s AND %s LIMIT 1"


def production_days(
    facility: Facility, entries: QuerySet[Usage], *, including: Event | None = None
) -> set[tuple[dt.date, str]]:
    """Each day and line on which these entries show production. A month's total says nothing about one day."""
    materials = Material.current(facility, including=including)
    cleaners = set(materials.filter(kind="cleaner").values_list("material", flat=True))
    rows = entries.exclude(covers="month").values_list("date", "line", "material", "purpose")
    return {
        (day, line)
        for day, line, material, purpose in rows
        if purpose == "production" or not (purpose or material in cleaners)
    }


def withdraw_idle_days(draft: Draft) -> None:
    """Voids the earlier declarations that the draft's usage contradicts. Voiding an import then brings them back."""
    facility, event = draft.facility, draft.event
    first, last = (
        min((reach.first for reach in draft.reaches), default=dt.date.min),
        max((reach.last for reach in draft.reaches), default=dt.date.max),
    )
    if not first_row(_ANY_DECLARED, facility.pk, first.isoformat(), last.isoformat()):
        return
    entries = Usage.of(facility, including=event).filter(event=event, voided=False)
    earlier = IdleDay.current(facility, including=event).exclude(event=event).exclude(line="")
    if not (declared := list(earlier.filter(date__in=entries.values("date")))):
        return
    worked = production_days(facility, entries.filter(date__in={row.date for row in declared}), including=event)
    if voids := [row for row in declared if (row.date, row.line) in worked]:
        draft.write(IDLE_DAYS, [Entry(IDLE_DAYS.values_of(row), replaces=row, voided=True) for row in voids])
        event.reason = event.reason or "Production was logged for a day that had been declared idle."
