"""What the dashboard and the alerts say about material that was bought and not logged."""

import datetime as dt
from collections.abc import Iterator

from compliance.attention import Item, Kind, Level
from compliance.purchases.stock import never_logged
from compliance.wording import counted, days
from facilities.models import Facility
from ledger.templatetags.ledger import figure

_LISTED = 3


def purchase_items(facility: Facility, today: dt.date) -> Iterator[Item]:
    found, url = list(never_logged(facility, today)), facility.url("stock")
    for material, since, gallons, last in found[:_LISTED]:
        amount = "It has come in" if gallons is None else f"{figure(gallons)} gal have come in"
        yield Item(
            level=Level.WARNING,
            title=f"{material} was bought and {'has not been logged since' if last else 'has never been logged'}",
            advice=f"{amount} since {days(since, since)}. Log what was used, or count what is on the shelf.",
            url=url,
            alert=Kind.REVIEW,
            key=f"not logged {material} {since}",
            thing="unlogged material",
        )
    if more := len(found[_LISTED:]):
        title = f"{counted(more, 'more material')} bought and not logged"
        yield Item(level=Level.WARNING, title=title, url=url, count=more, thing="unlogged material")
