"""The painter's daily round: the daily checklists, and the gauges that must be read."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from django import forms
from django.utils import timezone

from compliance.engine.inputs import plant_of
from facilities.forms.inspections import Item, add_item_fields, item_values
from facilities.models import Facility, Reading
from facilities.monitor import StoredMonitor
from facilities.services.inspections import Round
from facilities.tables.devices import READINGS
from facilities.tables.inspections import INSPECTIONS
from ledger.fields import plain
from ledger.forms import JournalForm
from ledger.models import Event
from ledger.services import Edit
from ledger.widgets import FigureField
from rulebook.dates import Horizon
from rulebook.engine.monitoring import Parameter
from rulebook.engine.monitoring.gaps import MINUTES_IN, week_of
from rulebook.engine.monitoring.hours import blocks
from rulebook.engine.monitoring.served import devices_of, regime_of, watch_of
from rulebook.engine.monitoring.thresholds import Threshold, label_of
from rulebook.engine.monitoring.watch import Watch, part_of
from rulebook.engine.monitoring.words import QUANTITIES, READING_INTERVALS
from rulebook.words import name_key

_BED_ENDS = ("temp_f", "outlet_temp_f")


@dataclass(frozen=True)
class Gauge:
    device: str
    quantity: str
    unit: str
    every: str  # in words
    limits: list[Threshold]
    read: tuple[dt.datetime, Decimal] | None  # the latest reading of the period that is running

    @property
    def label(self) -> str:
        return f"{self.device}: {label_of(self.quantity)}" + (f" ({self.unit})" if self.unit else "")

    @property
    def allowed(self) -> str:
        ends = [
            f"{'at least' if each.floor else 'at most'} {plain(each.limit)}"
            for each in self.limits
            if each.limit is not None
        ]
        return " and ".join(ends)


def gauges(facility: Facility) -> list[Gauge]:
    """Each parameter that says how often it is read, and each of an oven or filter. Those that are due come first."""
    plant, today, retired = plant_of(facility), facility.today(), facility.retired("device")
    monitor, found = StoredMonitor(facility), []
    for device in devices_of(plant):
        if device in retired:
            continue
        watch = watch_of(plant, monitor, Horizon(today, today), device, today, regime_of(plant, device, today))
        rows = plant.controls.parameters_on(device, today) if watch.described.is_equipment else []
        for row in ({name_key(row.parameter): row for row in rows} | watch.timetable).values():
            # The rise across a bed is worked out from the temperatures at its two ends.
            found += [
                _gauge(watch, row, each) for each in (_BED_ENDS if row.parameter == "bed_rise_f" else [row.parameter])
            ]
    return sorted({gauge.label: gauge for gauge in found}.values(), key=lambda gauge: gauge.read is not None)


def _gauge(watch: Watch, row: Parameter, quantity: str) -> Gauge:
    if row.every == "week":
        days = (replace(watch, day=day) for day in week_of(watch.day) if day <= watch.day)
        series = [point for each in days for point in part_of(each.series(quantity), each.hours.day)]
    else:
        periods = blocks(watch.day, watch.zone, 24 * 60 if row.every == "day" else MINUTES_IN.get(row.every, 180))
        series = part_of(watch.series(quantity), next((p for p in periods if p.holds(timezone.now())), periods[-1]))
    return Gauge(
        device=watch.device,
        quantity=quantity,
        unit=QUANTITIES[quantity].unit if quantity in QUANTITIES else row.unit,
        every=READING_INTERVALS.get(row.every, "Every 3 hours"),
        limits=[each for each in watch.thresholds if name_key(each.quantity) == name_key(quantity)],
        read=series[-1] if series else None,
    )


class DailyRoundForm(JournalForm):
    """A checklist is answered whole or not at all, and a gauge may be left for later."""

    listed = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, *arguments: Any, checklists: list[Round], gauges: list[Gauge], **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.checklists, self.gauges = checklists, sorted(gauges, key=lambda gauge: gauge.label)
        self._shown = gauges
        self._items = [(checklist, item) for checklist in checklists for item in checklist.items]
        self.initial = {"listed": "|".join([*(item for _, item in self._items), *(each.label for each in self.gauges)])}
        for n, (_, item) in enumerate(self._items):
            add_item_fields(self, n, item, required=False)
        for n, gauge in enumerate(self.gauges):
            # A phone's keypad for decimals has no minus sign.
            signed = any(each.limit is not None and each.limit <= 0 for each in gauge.limits)
            box = forms.TextInput({"inputmode": "text" if signed else "decimal", "autocomplete": "off"})
            self.fields[f"gauge_{n}"] = FigureField(gauge.quantity, label=gauge.label, required=False, widget=box)

    @property
    def sections(self) -> Iterator[tuple[Round, list[Item]]]:
        for checklist in self.checklists:
            yield checklist, [Item.of(self, n) for n, (own, _) in enumerate(self._items) if own is checklist]

    @property
    def gauge_fields(self) -> list[tuple[Gauge, forms.BoundField]]:
        return [(gauge, self[f"gauge_{self.gauges.index(gauge)}"]) for gauge in self._shown]

    def clean_listed(self) -> None:
        """Answers go by position, so they must be to the list that was shown."""
        if self.cleaned_data["listed"] != self.initial["listed"]:
            raise forms.ValidationError("The list has changed.")

    def clean(self) -> None:
        given = self.cleaned_data
        begun = [own.name for n, (own, _) in enumerate(self._items) if given.get(f"outcome_{n}")]
        for n, (checklist, _) in enumerate(self._items):
            if checklist.name in begun and not given.get(f"outcome_{n}"):
                self.add_error(f"outcome_{n}", "Answer this one too.")
            elif given.get(f"outcome_{n}") == "finding" and not given.get(f"finding_{n}"):
                self.add_error(f"finding_{n}", "Say what was found.")
        if not (begun or self.values_read() or self.errors):
            raise forms.ValidationError("Nothing was filled in, so there is nothing to save.")

    def values_read(self) -> list[tuple[Gauge, Decimal]]:
        values = (self.cleaned_data.get(f"gauge_{n}") for n in range(len(self.gauges)))
        return [(gauge, value) for gauge, value in zip(self.gauges, values, strict=True) if value is not None]

    def edits(self) -> list[Edit]:
        given = self.cleaned_data
        # A form that is sent twice must give the same rows, so it takes its time from the first.
        saved = Event.of(self.facility).filter(key=given["key"]).first()
        time = Reading.of(self.facility).filter(event=saved).values_list("time", flat=True).first() if saved else None
        time = time or timezone.now().replace(microsecond=0)
        shared = {"date": time.astimezone(self.facility.zone).date(), "inspector": self.actor.name}
        edits = [
            Edit(
                INSPECTIONS, shared | item_values(given, n) | {"checklist": own.name, "item": item, "outcome": outcome}
            )
            for n, (own, item) in enumerate(self._items)
            if (outcome := given[f"outcome_{n}"])
        ]
        return edits + [
            Edit(READINGS, {"device": gauge.device, "time": time, "parameter": gauge.quantity, "value": value})
            for gauge, value in self.values_read()
        ]
