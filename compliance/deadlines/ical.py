"""The calendar as an iCalendar file (RFC 5545)."""

import datetime as dt
import hashlib
from collections.abc import Iterable

from django.utils import timezone
from icalendar import Alarm, Calendar, Event

from compliance.deadlines.calendar import Entry
from facilities.models import Facility


def as_icalendar(facility: Facility, entries: Iterable[Entry], *, site: str) -> bytes:
    """Each event keeps its UID, so that loading a newer file updates it. `site` has no closing slash."""
    calendar = Calendar()
    calendar.add("prodid", "-//VOC Ledger//Calendar//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", f"{facility.name}: air permit")
    for entry in entries:
        event = Event()
        event.add("uid", hashlib.sha256(f"{site} {facility.pk} {entry.key}".encode()).hexdigest()[:32])
        event.add("dtstamp", timezone.now())
        event.add("dtstart", entry.date)
        event.add("dtend", entry.date + dt.timedelta(days=1))
        event.add("summary", f"{entry.title} ({facility.name})")
        event.add("categories", [entry.kind])
        event.add("transp", "TRANSPARENT")
        event.add("url", site + entry.url)
        facts = (entry.detail, entry.citation, entry.owner and f"Who sees to it: {entry.owner}", site + entry.url)
        event.add("description", "\n".join(filter(None, facts)))
        alarm = Alarm()
        alarm.add("action", "DISPLAY")
        alarm.add("description", entry.title)
        alarm.add("trigger", dt.timedelta(days=-entry.warn_days))
        event.add_component(alarm)
        calendar.add_component(event)
    return bytes(calendar.to_ical())
