"""Rolling limits that the forecast says will be crossed."""

import hashlib
from collections.abc import Iterator

from django.core.cache import cache

from compliance import wording
from compliance.attention import Item, Kind, Level
from compliance.models import Cursor
from compliance.overview.survey import Survey
from compliance.planning.cuts import cut_in_words
from compliance.planning.forecast import Outlook
from ledger.models import Event
from rulebook.engine.results import Status

_KEPT_SECONDS = 24 * 3600


def crossings(survey: Survey) -> list[Item]:
    """A forecast judges thirteen windows, so it is kept until the records or the results move on."""
    facility = survey.facility
    changes = Event.of(facility).filter(affects_results=True, sequence__isnull=False).order_by("-sequence")
    cursor = Cursor.of(facility).values_list("sequence", "today", "edition").first()
    state = (changes.values_list("hash", flat=True).first(), cursor, survey.today)
    key = f"crossings-{facility.pk}-{hashlib.sha256(repr(state).encode()).hexdigest()}"
    items: list[Item] | None = cache.get(key)
    if items is None:
        cache.set(key, items := list(_crossings(survey)), _KEPT_SECONDS)
    return items


def _crossings(survey: Survey) -> Iterator[Item]:
    over_now = {each.name for each in survey.positions if each.result.status == Status.FAIL}
    outlook = Outlook(survey.facility)
    for forecast in outlook.forecasts:
        result = forecast.crossing
        if not result or (result.check, result.line, result.group) in over_now:
            continue
        name, cut = wording.full_title_of(result), cut_in_words(survey.facility, outlook, forecast)
        reached = f"{wording.value_of(result)} against {wording.limit_of(result)}"
        yield Item(
            level=Level.WARNING,
            title=f"{name} is forecast to be crossed in {result.end:%B %Y}",
            advice=f"At the recent rate it would then stand at {reached}. {cut}",
            url=survey.facility.url("forecast"),
            action="Headroom",
            action_url=survey.facility.url("headroom"),
            alert=Kind.FORECAST,
            key=f"{result.check} {result.group} {result.end}",
        )
