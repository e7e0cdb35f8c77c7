"""What the dashboard and the alerts say about bypasses, outages, failed tests and equipment that nothing judges."""

import datetime as dt
from collections.abc import Iterator

from compliance.attention import Item, Kind, Level
from compliance.engine.inputs import plant_of
from compliance.wording import link
from facilities.models import Facility
from facilities.monitor import StoredMonitor
from rulebook.engine.monitoring.events import DeviceEvent, device_events
from rulebook.engine.monitoring.served import devices_of

_RECENT = dt.timedelta(days=35)


def device_items(facility: Facility, today: dt.date) -> Iterator[Item]:
    """One item for each device and kind of event of the last five weeks. A failed test stays until the next test."""
    plant = plant_of(facility)
    grouped: dict[tuple[str, str], list[DeviceEvent]] = {}
    for event in device_events(plant, StoredMonitor(facility), today - _RECENT, today):
        grouped.setdefault((event.device, event.kind), []).append(event)
    for (device, kind), events in grouped.items():
        latest, page = events[-1], facility.url("dashboard")
        action, action_url = {
            "outage": ("Say whether it ran", link(facility, "record-correct", "device_log", latest.id, next=page)),
            "failed-test": ("Add a test", link(facility, "record-add", "tests", device=device, next=page)),
        }.get(kind, ("", ""))
        yield Item(
            level=Level.UNKNOWN if kind == "outage" else Level.WARNING,
            title=latest.what.removesuffix("."),
            advice=latest.effect + (f" There were {len(events)} in the last five weeks." if events[1:] else ""),
            url=link(facility, "device", device=device, span="month", day=min(latest.last, today)),
            action=action,
            action_url=action_url,
            alert=Kind.EXCURSION,
            key=f"{kind} {latest.id}",
            count=len(events),
            thing={"bypass": "bypass period", "outage": "outage"}.get(kind, "failed test"),
        )
    for device in devices_of(plant):
        unwatched = plant.controls.device_on(device, today).is_equipment and not plant.controls.parameters_on(
            device, today
        )
        if unwatched and device not in facility.retired("device"):
            yield Item(
                level=Level.NOTE,
                title=f"{device} has no operating limit, so its readings are not judged",
                url=link(facility, "device", device=device),
                action="Add one",
                action_url=link(facility, "record-add", "parameters", device=device),
            )
