"""The keywords of the device tables, each with its label."""

from typing import NamedTuple

from rulebook.words import DEVICE_TYPES

# These need no performance test and earn no control credit.
EQUIPMENT_TYPES = {"oven": "Oven", "filter": "Filter"}
ALL_TYPES = DEVICE_TYPES | EQUIPMENT_TYPES
READING_INTERVALS = {
    "15-minutes": "Every 15 minutes",
    "hour": "Every hour",
    "8-hours": "Every 8 hours",
    "day": "Every day",
    "week": "Every week",
}
LOG_KINDS = {
    "operating": "Operating",
    "maintenance": "Maintenance (the line stood still)",
    "outage": "Outage (the line stood still)",
    "bypass": "Bypass (the line ran without it)",
    "chart-checked": "Paper chart checked",
}
AVERAGING = {"blocks": "3-hour blocks from midnight", "rolling": "Rolling 3 hours, every hour"}
HOLDS_FOR = {"average": "Each 3-hour average", "each-reading": "Every single reading"}
WEEKDAYS = {
    "monday": "Monday",
    "tuesday": "Tuesday",
    "wednesday": "Wednesday",
    "thursday": "Thursday",
    "friday": "Friday",
    "saturday": "Saturday",
    "sunday": "Sunday",
}


class Quantity(NamedTuple):
    label: str
    unit: str


QUANTITIES = {
    "temp_f": Quantity("Temperature", "°F"),
    "outlet_temp_f": Quantity("Temperature after the bed", "°F"),
    "bed_rise_f": Quantity("Rise across the bed", "°F"),
    "outlet_ppm": Quantity("Outlet concentration", "ppm"),
    "steam_lb": Quantity("Regeneration steam", "lb"),
    "bed_temp_f": Quantity("Bed temperature after regeneration", "°F"),
}
# The columns of a reading. The rise across the bed is worked out from the first two.
MEASURED = ("temp_f", "outlet_temp_f", "outlet_ppm", "steam_lb", "bed_temp_f")
PER_CYCLE = ("steam_lb", "bed_temp_f")
