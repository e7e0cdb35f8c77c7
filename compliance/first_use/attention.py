"""What the dashboard and the alerts say about materials that are new to a line."""

import datetime as dt
from collections.abc import Iterator

from compliance.attention import Item, Kind, Level
from compliance.engine.inputs import plant_of
from compliance.first_use.comparison import compare
from compliance.first_use.first_uses import awaiting_review, first_uses, used_after_refusal
from compliance.wording import counted, days
from facilities.models import Facility

_LISTED = 3


def first_use_items(facility: Facility, today: dt.date) -> Iterator[Item]:
    uses, url = first_uses(facility), facility.url("new-materials")
    waiting = awaiting_review(facility, uses)[::-1]
    for use in waiting[:_LISTED]:
        yield Item(
            level=Level.WARNING,
            title=f"{use.line} first used {use.material} on {days(use.day, use.day)}",
            advice=compare(plant_of(facility), use, uses).summary,
            url=url,
            action="Review it",
            alert=Kind.REVIEW,
            key=f"first use {use.line} {use.material}",
            thing="new material",
        )
    if more := len(waiting[_LISTED:]):
        title = f"{counted(more, 'more new material')} to review"
        yield Item(level=Level.WARNING, title=title, url=url, count=more, thing="new material")
    for review, day in used_after_refusal(facility):
        yield Item(
            level=Level.FAIL,
            title=f"{review.line} used {review.material} on {days(day, day)}, after it was refused",
            advice=review.note,
            url=url,
            alert=Kind.REVIEW,
            key=f"refused {review.line} {review.material} {day}",
        )
