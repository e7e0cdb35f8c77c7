"""Something that needs a person's attention, as the dashboard lists it and an alert announces it."""

import datetime as dt
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from django.db import models

from facilities.models import Facility


class Level(models.IntegerChoices):
    """Worst first."""

    FAIL = 1, "Failing"
    UNKNOWN = 2, "Missing"
    WARNING = 3, "Watch"
    DUE = 4, "Due"
    NOTE = 5, "Notice"

    @property
    def badge(self) -> str:
        return {1: "fail", 2: "incomplete", 3: "review", 4: "due", 5: "note"}[self.value]


class Kind(models.TextChoices):
    LIMIT = "limit", "Over a limit"
    THRESHOLD = "threshold", "Near a cap"
    FORECAST = "forecast", "Forecast crossing"
    MISSING_DAY = "missing-day", "Missing day"
    EXCURSION = "excursion", "Excursion"
    REPORT = "report", "Report due"
    DEADLINE = "deadline", "Deadline"
    REVIEW = "review", "To review"


@dataclass(frozen=True, kw_only=True)
class Item:
    level: Level
    title: str
    advice: str = ""  # what to do about it
    url: str
    action: str = ""  # a manager's button, which leads to `action_url` or else to `url`
    action_url: str = ""
    idle: tuple[str, ...] = ()  # line-days that one click declares idle
    alert: Kind | None = None  # with a kind it is an alert as well, raised once for each `key`
    key: str = ""
    owner: str = ""  # the name or email address of who sees to it, who is mailed the alert whatever their role
    for_managers: bool = False  # its page is closed to others
    count: int = 1  # how many things it stands for: the dashboard counts those, and not its rows
    thing: str = ""  # what one of them is called, such as "day"


# Set in `vocledger.wiring`. Each is called on every view of the dashboard.
SOURCES: list[Callable[[Facility, dt.date], Iterable[Item]]] = []
