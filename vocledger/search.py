"""The search box: a material, line, device, deviation, date or page, from a few typed letters."""

import datetime as dt
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.http import urlencode
from django.views.decorators.http import require_safe
from rapidfuzz import fuzz

from compliance.deviations.listing import deviations_in
from compliance.wording import days
from facilities.access import Access, FacilityRequest, facility_view
from facilities.models import Facility, Line
from ledger.tables import EARLIEST, LATEST
from ledger.validation import Context
from materials.products import addresses
from rulebook.dates import month_end
from vocledger.navigation import links_of

_MOST = 20  # of each kind
_NEAR = 82  # of 100: one slipped letter in six
_DAY_FORMATS = ("%Y %m %d", "%m %d %Y", "%m %d %y", "%B %d %Y", "%b %d %Y", "%d %B %Y", "%d %b %Y")
_MONTH_FORMATS = ("%Y %m", "%m %Y", "%B %Y", "%b %Y")


class Found(NamedTuple):
    title: str
    url: str
    detail: str = ""


def _holds(text: str, asked: str) -> bool:
    return all(word in text.casefold() for word in asked.casefold().split())


def _names(facility: Facility, kind: str, asked: str) -> list[str]:
    """Those that hold every word, or else those that nearly do."""
    known = sorted(set(Context(facility).names(kind).values()), key=str.casefold)
    near = (name for name in known if len(name) > 3 and fuzz.partial_ratio(asked.casefold(), name.casefold()) >= _NEAR)
    return ([name for name in known if _holds(name, asked)] or list(near))[: _MOST + 1]


def _parsed(text: str, formats: tuple[str, ...]) -> dt.date | None:
    spaced = " ".join(text.translate(str.maketrans("-/.,", "    ")).split())
    for each in formats:
        with suppress(ValueError):
            if EARLIEST <= (day := dt.datetime.strptime(spaced, each).date()) <= LATEST:
                return day
    return None


def _day(asked: str, today: dt.date) -> dt.date | None:
    """A date with no year is the latest one that has come."""
    if (back := {"today": 0, "yesterday": 1}.get(asked.casefold())) is not None:
        return today - dt.timedelta(back)
    recent = (_parsed(f"{asked} {year}", _DAY_FORMATS) for year in (today.year, today.year - 1))
    return _parsed(asked, _DAY_FORMATS) or next((day for day in recent if day and day <= today), None)


def _dates(request: FacilityRequest, asked: str) -> Iterator[Found]:
    facility = request.facility
    if day := _day(asked, facility.today()):
        yield Found(days(day, day), facility.url("day", day.isoformat()), "What was used, and the day's results")
    elif month := _parsed(asked, _MONTH_FORMATS):
        yield Found(f"{month:%B %Y}", f"{facility.url('results')}?first={month}&last={month_end(month)}", "Results")


def _materials(request: FacilityRequest, asked: str) -> Iterator[Found]:
    for name, url in addresses(request.facility, _names(request.facility, "material", asked)).items():
        yield Found(name, url)


def _lines(request: FacilityRequest, asked: str) -> Iterator[Found]:
    ids = dict(Line.current(request.facility).order_by("id").values_list("line", "pk"))
    for name in _names(request.facility, "line", asked):
        yield Found(name, request.facility.url("line", ids[name]))


def _devices(request: FacilityRequest, asked: str) -> Iterator[Found]:
    for name in _names(request.facility, "device", asked):
        yield Found(name, f"{request.facility.url('device')}?{urlencode({'device': name})}")


def _deviations(request: FacilityRequest, asked: str) -> Iterator[Found]:
    day = _day(asked, request.facility.today())
    listed = deviations_in(request.facility, day or dt.date.min, day or dt.date.max)[::-1]
    labelled = [each for each in listed if each.label.replace("-", "") == asked.upper().replace("-", "")]
    for each in labelled or listed:
        if day or labelled or _holds(" ".join((each.title, each.line, each.group, each.cause, each.action)), asked):
            detail = " · ".join(filter(None, (each.line, days(each.start, each.end), each.state.capitalize())))
            yield Found(f"{each.label}: {each.title}", request.facility.url("deviation", each.label), detail)


def _pages(request: FacilityRequest, asked: str) -> Iterator[Found]:
    for link in links_of(request.facility.pk, request.actor.role):
        if _holds(link.tab.label, asked):
            yield Found(link.tab.label, link.url, f"Under {link.item.label}")


_KINDS: dict[str, Callable[[FacilityRequest, str], Iterator[Found]]] = {
    "Dates": _dates,
    "Materials": _materials,
    "Lines": _lines,
    "Devices": _devices,
    "Deviations": _deviations,
    "Pages": _pages,
}


@facility_view(Access.READ)
@require_safe
def search(request: FacilityRequest) -> HttpResponse:
    asked = " ".join(request.GET.get("q", "").replace("\0", "").split())[:200]
    found = {kind: rows for kind, find in _KINDS.items() if asked and (rows := list(find(request, asked)))}
    if len(everything := [row for rows in found.values() for row in rows]) == 1:
        return redirect(everything[0].url)
    kinds = [(kind, rows[:_MOST], len(rows) > _MOST) for kind, rows in found.items()]
    return render(request, "search.html", {"asked": asked, "kinds": kinds})


urlpatterns = [path("f/<int:facility_id>/search/", search, name="search")]
