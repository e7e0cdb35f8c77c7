"""Which alerts are due, and raising each of them once."""

import datetime as dt
import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from django.utils import timezone

from compliance import wording
from compliance.alerts.outbox import post
from compliance.attention import Item, Kind, Level
from compliance.deviations.findings import GAP
from compliance.models import Alert
from compliance.overview.limits import RECENT, rows_of
from compliance.overview.missing import missing_day_items
from compliance.overview.survey import Survey
from facilities.models import Facility
from rulebook.engine import checks
from rulebook.engine.results import Status
from rulebook.rules.registry import RULES

_FLOOD = 10  # of one kind at once, as after an import
_KEPT_OF_A_FLOOD = 5
_KEYS_PER_QUERY = 5000


def recent_events(survey: Survey) -> Iterator[Item]:
    """What happened in the last five weeks, the latest first, and older deviations that have only now come to light."""
    facility = survey.facility
    recent = survey.results.filter(end__gte=survey.since).order_by("-end", "-start_time")
    alarms = rows_of(recent.filter(status__in=(Status.FAIL, Status.REVIEW)))
    for result in alarms + rows_of(recent.filter(status=Status.INCOMPLETE, check_name=GAP, final=True)):
        device = wording.check_of(result).kind is checks.Kind.DEVICE
        running = not result.final and not device
        advice = ""
        if survey.thresholds.is_advice(result):
            advice = f" Advice only: {RULES[result.rule].called} is not known to apply."
        yield Item(
            level=Level.FAIL,
            title=f"{wording.title_of(result)}: {wording.period_of(result)}{', so far' if running else ''}",
            advice=wording.against_limit(result) + advice,
            url=facility.url("working", result.key),
            alert=Kind.EXCURSION if device else Kind.REVIEW if result.status == Status.REVIEW else Kind.LIMIT,
            key=f"{result.key} so far" if running else result.key,
        )
    for each in survey.deviations.filter(end__lt=survey.since, opened__gte=timezone.now() - RECENT):
        if each.end < each.opened.astimezone(facility.zone).date() - RECENT:
            yield Item(
                level=Level.FAIL,
                title=f"{wording.title_of(each)}: {wording.period_of(each)}",
                advice=wording.against_limit(each),
                url=facility.url("deviation", f"D-{each.number}"),
                alert=Kind.LIMIT,
                key=f"D-{each.number}",
            )
    missing = itertools.islice(missing_day_items(survey), len(survey.logbook.missing(survey.since)))
    yield from (replace(item, alert=Kind.MISSING_DAY) for item in missing)


def raise_alerts(facility: Facility, items: Iterable[Item]) -> None:
    """Stores those that are new, and puts their mail in the outbox. Call it inside a transaction."""
    now = timezone.now()
    by_kind: dict[Kind, dict[str, Item]] = defaultdict(dict)
    for item in items:
        if item.alert:
            by_kind[item.alert][item.key] = item
    alerts = []
    for kind, new in by_kind.items():
        keys = list(new)
        for start in range(0, len(keys), _KEYS_PER_QUERY):
            raised = Alert.of(facility).filter(kind=kind, key__in=keys[start : start + _KEYS_PER_QUERY])
            for key in raised.values_list("key", flat=True):
                del new[key]
        shown = _KEPT_OF_A_FLOOD if len(new) > _FLOOD else len(new)
        alerts += [_alert(facility, item, now, folded=n >= shown) for n, item in enumerate(new.values())]
        if len(new) > shown:
            alerts.append(_alert(facility, _summary(facility, kind, len(new) - shown, now), now, folded=False))
    stored = Alert.everywhere.bulk_create(reversed(alerts))  # the list shows the last stored first
    owners = {item.key: item.owner for new in by_kind.values() for item in new.values() if item.owner}
    post(facility, [alert for alert in stored if not alert.folded], owners)


def _alert(facility: Facility, item: Item, now: dt.datetime, *, folded: bool) -> Alert:
    words = {"title": item.title, "text": item.advice, "url": item.url}
    return Alert(facility=facility, kind=item.alert or "", key=item.key, raised=now, folded=folded, **words)


def _summary(facility: Facility, kind: Kind, count: int, now: dt.datetime) -> Item:
    pages = {
        Kind.LIMIT: wording.link(facility, "results", status="fail"),
        Kind.EXCURSION: facility.url("devices"),
        Kind.MISSING_DAY: facility.url("missing-days"),
    }
    url = pages.get(kind, facility.url("dashboard"))
    return Item(level=Level.NOTE, title=f"{count:,} more were found at once", url=url, alert=kind, key=now.isoformat())
