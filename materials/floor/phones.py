"""Phones that have gone quiet. One may hold entries that were saved with no signal and never reached the server."""

import datetime as dt
from typing import NamedTuple

from django.utils import timezone

from facilities.models import Facility
from materials.floor.models import Phone
from rulebook.dates import days_between

_QUIET_WORKING_DAYS = 2
_LONGEST_COUNTED = dt.timedelta(days=21)
_STUCK = dt.timedelta(hours=4)


class Heard(NamedTuple):
    phone: Phone
    quiet: bool


def phones_of(facility: Facility) -> list[Heard]:
    """Quiet after two whole working days, or after four hours if entries were waiting on it."""
    if not (phones := list(Phone.of(facility).order_by("heard"))):
        return []
    today, working = facility.today(), facility.profile().working_weekdays

    def is_quiet(phone: Phone) -> bool:
        last = max(phone.heard.astimezone(facility.zone).date(), today - _LONGEST_COUNTED)
        missed = sum(last < day < today and day.weekday() in working for day in days_between(last, today))
        return missed >= _QUIET_WORKING_DAYS or (phone.waiting > 0 and timezone.now() - phone.heard > _STUCK)

    return [Heard(phone, is_quiet(phone)) for phone in phones]
