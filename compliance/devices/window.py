"""The stretch of time that a device's page shows."""

import datetime as dt
from typing import NamedTuple

from rulebook.dates import DAY, add_months, days_between, month_end, months_between

SPANS = {"year": "Year", "month": "Month", "week": "Week", "day": "Day"}


class Window(NamedTuple):
    span: str
    day: dt.date  # any day in it; for a year, one in its last month

    @property
    def first(self) -> dt.date:
        month = self.day.replace(day=1)
        week = self.day - self.day.weekday() * DAY
        return {"year": add_months(month, -11), "month": month, "week": week, "day": self.day}[self.span]

    @property
    def last(self) -> dt.date:
        return {"week": self.first + 6 * DAY, "day": self.day}.get(self.span) or month_end(self.day)

    @property
    def earlier(self) -> dt.date:
        return self.first - DAY

    @property
    def later(self) -> dt.date:
        return add_months(self.day.replace(day=1), 12) if self.span == "year" else self.last + DAY

    @property
    def title(self) -> str:
        first, last = self.first, self.last
        return {
            "year": f"{first:%b %Y} to {last:%b %Y}",
            "month": f"{first:%B %Y}",
            "week": f"Week of {first:%b} {first.day}, {first.year}",
            "day": f"{first:%A, %b} {first.day}, {first.year}",
        }[self.span]

    def parts(self) -> list["Window"]:
        """What a person can zoom in to."""
        if self.span == "year":
            return [Window("month", month) for month in months_between(self.first, self.last)]
        return [] if self.span == "day" else [Window("day", day) for day in days_between(self.first, self.last)]
