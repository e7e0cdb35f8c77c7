"""What the dashboard says about the floor: amounts that need a second look, and phones that have gone quiet."""

import datetime as dt
from collections.abc import Iterator

from compliance.attention import Item, Kind, Level
from compliance.wording import days
from facilities.models import Facility
from ledger.fields import plain
from ledger.quick import has_rows
from materials.floor.models import Phone, UnusualAmount
from materials.floor.phones import phones_of
from materials.floor.unusual_amounts import waiting_for_a_look


def floor_items(facility: Facility, today: dt.date) -> Iterator[Item]:
    if has_rows(UnusualAmount, facility) and (entries := list(waiting_for_a_look(facility))):
        last = max(entries, key=lambda entry: entry.pk)
        what = f"{plain(last.amount)} {last.unit} of {last.material} on {last.line}, {days(last.date, last.date)}"
        yield Item(
            level=Level.WARNING,
            title=f"{len(entries)} unusual amounts, such as {what}" if entries[1:] else f"An unusual amount: {what}",
            advice="A slip can change a verdict. Confirm or correct each.",
            url=facility.url("unusual-amounts"),
            action="Look",
            alert=Kind.REVIEW,
            key=f"unusual amount {last.pk}",
            count=len(entries),
            thing="amount",
        )
    if has_rows(Phone, facility) and (quiet := [phone for phone, is_quiet in phones_of(facility) if is_quiet]):
        whose = f"The phone last used by {quiet[0].person} on {quiet[0].line} has"
        yield Item(
            level=Level.WARNING,
            title=f"{f'{len(quiet)} phones have' if quiet[1:] else whose} gone quiet",
            advice="Entries saved with no signal may be waiting there. Have it opened within reach of the network.",
            url=facility.url("phones"),
            for_managers=True,
            count=len(quiet),
            thing="phone",
        )
