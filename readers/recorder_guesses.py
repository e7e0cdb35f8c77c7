"""A first guess at what each column of a recorder's file holds."""

import re
from collections.abc import Sequence

from readers.recorders import DATE, MOMENT, OFFSET, OWN, TIME, Channel, RecorderMapping, Recording, time_role

_NOT_MEASURED = re.compile(r"set ?point|\bs[pv]\b|alarm|status|limit|\bmax|\bmin\b|minimum|ambient|stack")
_GUESSES = {
    "thermal": {"temp_f": r"combust|chamber|firebox|retention"},
    "catalytic": {"outlet_temp_f": r"outlet|\bout\b|exit|after|post", "temp_f": r"inlet|\bin\b|before|\bpre"},
    "carbon": {"outlet_ppm": r"^(?!.*inlet).*(ppm|voc|thc|conc)", "steam_lb": r"steam", "bed_temp_f": r"bed|temp"},
}


def guess_mapping(
    recording: Recording, *, device_type: str, parameters: Sequence[str] = (), earlier: RecorderMapping | None = None
) -> RecorderMapping:
    """An earlier mapping holds if this file has its columns. What the file says of its clock and degrees beats it."""
    keys = [channel.key for channel in recording.channels]
    if not (earlier and set(earlier.roles) <= set(keys)):
        earlier = RecorderMapping(_guess_roles(recording.channels, device_type, parameters))
    stated = recording.stated_degrees([keys.index(key) for key, role in earlier.roles.items() if role.endswith("_f")])
    degrees = stated.pop() if len(stated) == 1 else earlier.degrees
    sensor = earlier.sensor if earlier.sensor in recording.sensors else ""
    clock = recording.stated_clock() or earlier.clock
    return RecorderMapping(earlier.roles, degrees, clock, earlier.date_order, sensor)


def _guess_roles(channels: Sequence[Channel], device_type: str, parameters: Sequence[str]) -> dict[str, str]:
    roles: dict[str, str] = {}
    for channel in channels:
        if (role := time_role(channel)) and role not in roles.values():
            roles[channel.key] = role
    if {MOMENT, TIME} <= set(roles.values()) and DATE not in roles.values():  # a workbook's dates are midnights
        roles = {key: DATE if role == MOMENT else role for key, role in roles.items()}
    elif MOMENT in roles.values():
        roles = {key: role for key, role in roles.items() if role in (MOMENT, OFFSET)}
    in_degrees = {channel.key for channel in channels if channel.degrees}
    patterns = {OWN + name: re.escape(name.casefold()) for name in parameters} | _GUESSES.get(device_type, {})
    open_ = [
        c.key
        for c in channels
        if c.key not in roles and (c.samples or len(c.key) > 2) and not _NOT_MEASURED.search(c.key)
    ]
    for role, pattern in patterns.items():
        fitting = [key for key in open_ if key == role or (key not in patterns and re.search(pattern, key))]
        if not fitting and role == "temp_f":
            fitting = [key for key in open_ if "temp" in key or key in in_degrees] or open_
            if device_type == "thermal":  # the air going in or out says nothing of the chamber
                fitting = [key for key in fitting if not re.search("inlet|outlet", key)]
        if len(fitting) == 1:  # between two candidates, a person chooses
            roles[fitting[0]] = role
            open_.remove(fitting[0])
    return roles
