"""The forms of the device tables, where the usual one is not enough."""

import datetime as dt
from decimal import ROUND_DOWN, Decimal
from typing import Any

from django import forms

from facilities.forms.permits import TickedLinesForm
from facilities.models.devices import Parameter, Reading, Shift
from facilities.services.readings import add_readings
from facilities.tables.devices import FIGURES, RUNS, SCHEDULES, mean_of_runs, runs_of
from ledger.errors import Invalid
from ledger.fields import FieldColumn
from ledger.forms import JournalForm, RecordForm
from ledger.models import Record
from ledger.services import Edit
from ledger.widgets import DayInput, SuggestInput, choice_field
from rulebook.engine.monitoring.words import LOG_KINDS, QUANTITIES, WEEKDAYS


class DeviceRowForm(RecordForm):
    """The device is picked and not typed, so that a slip cannot bring a new one into being."""

    def field_for(self, column: FieldColumn) -> forms.Field:
        if column.name == "device":
            names = self.offered("device")
            only = next(iter(names)) if len(names) == 1 else None
            help_text = "" if names else "Add the device first, under Control devices."
            choices = {name: name for name in names}
            return choice_field(choices, label=column.label, initial=only, help_text=help_text)
        field = super().field_for(column)
        if column.name == "parameter":
            own = set(Parameter.current(self.facility).values_list("parameter", flat=True)) - QUANTITIES.keys()
            listed = [quantity.label for quantity in QUANTITIES.values()]
            field.widget = SuggestInput([*sorted(own), *(() if self.table.name == "readings" else listed)])
            field.initial = column.default and QUANTITIES[column.default].label
        return field


class GroupedForm(RecordForm):
    """A long form under headings, each with the first of its fields."""

    page_template = "facilities/test_form.html"
    headings: dict[str, str] = {}

    @property
    def groups(self) -> dict[str, list[forms.BoundField]]:
        names = list(self.table.fields)
        edges = [names.index(name) for name in self.headings.values()]
        spans = zip(self.headings, edges, [*edges[1:], len(names)], strict=True)
        return {title: [self[name] for name in names[first:last]] for title, first, last in spans}


class DeviceForm(GroupedForm, TickedLinesForm):
    headings = {"What it is": "device", "What the permit asks of it": "min_capture_pct"}

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        column = self.table.fields["lines"]
        self.fields["lines"].label, self.fields["lines"].help_text = column.label, column.help


class LogEntryForm(DeviceRowForm):
    """An outage is saved only with the answer to whether the line kept running. If it did, that is a bypass."""

    page_template = "facilities/log_entry_form.html"

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        kinds = LOG_KINDS | {"outage": "Outage (the device was down)"}
        self.fields["kind"] = choice_field(kinds, label="Kind")
        self.fields["line_stopped"] = forms.ChoiceField(
            label="Did the line keep running while the device was down?",
            choices=[("yes", "No, it stood still"), ("no", "Yes, so this is a bypass")],
            widget=forms.RadioSelect,
            required=False,
        )
        self.initial["line_stopped"] = "yes" if self.record and self.initial.get("line_stopped") else ""

    def clean(self) -> None:
        answer, is_outage = self.cleaned_data.get("line_stopped"), self.cleaned_data.get("kind") == "outage"
        if is_outage and not answer:
            self.add_error("line_stopped", "Say whether the line kept running.")
        self.cleaned_data["line_stopped"] = answer == "yes" if is_outage else None


class PerformanceTestForm(GroupedForm, DeviceRowForm):
    headings = {
        "Result": "device",
        "Values seen during the test": "temp_f",
        "The three runs": "run_1_minutes",
        "Methods and report": "concentration_method",
    }

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        for name in ("capture_pct", "destruction_pct"):
            self.fields[name].required = False
            self.fields[name].help_text = "Leave blank for the average of the three runs."

    def clean(self) -> None:
        typed = self.cleaned_data
        for name in ("capture", "destruction"):
            if typed.get(f"{name}_pct") is None and len(runs_of(typed, name)) == len(RUNS):
                typed[f"{name}_pct"] = mean_of_runs(typed, name).quantize(Decimal("1e-10"), ROUND_DOWN)


class ReadingForm(DeviceRowForm):
    def clean(self) -> None:
        if not self.errors and not self.cleaned_data["dead"] and all(self.cleaned_data[f] is None for f in FIGURES):
            raise forms.ValidationError("Give at least one value.")

    def save(self) -> list[Record] | None:
        if self.record or not self.is_valid():
            return super().save()
        values = self.values()
        try:
            add_readings(
                facility=self.facility, actor=self.actor, readings=[values], reason=self.cleaned_data["reason"]
            )
        except Invalid as error:
            self.show_refusal(error)
            return None
        return list(Reading.current(self.facility).filter(device=values["device"], time=values["time"]))


class WeekForm(JournalForm):
    """A device's whole week. It replaces the week that starts on the same date, if there is one."""

    from_date = forms.DateField(
        label="In force from", required=False, widget=DayInput, help_text="Leave blank for “from the start”."
    )

    def __init__(self, *arguments: Any, device: str, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.device = device
        self.stored = list(Shift.current(self.facility).filter(device=device).order_by("start"))
        newest = max((row.from_date for row in self.stored if row.from_date), default=None)
        self.initial = {"from_date": self.facility.today() if self.stored else None}
        for day, label in WEEKDAYS.items():
            shifts = [row for row in self.stored if row.from_date == newest and row.weekday == day]
            self.initial[day] = ", ".join(f"{row.start}-{row.end}" for row in shifts)
            self.fields[day] = forms.CharField(label=label, required=False, max_length=100)

    def clean(self) -> None:
        for day in WEEKDAYS:
            if any(len(times) != 2 for times in self._shifts(day)):
                self.add_error(day, "Write each shift as 06:00-15:00, with a comma between shifts.")
        if not self.errors and not any(map(self._shifts, WEEKDAYS)):
            raise forms.ValidationError("Give the hours of at least one day.")

    def _shifts(self, day: str) -> list[list[str]]:
        text = self.cleaned_data.get(day, "").replace("–", "-").replace(" to ", "-")
        return [shift.split("-") for shift in text.split(",") if shift.strip()]

    def edits(self) -> list[Edit]:
        since: dt.date | None = self.cleaned_data["from_date"]
        shared = {"device": self.device, "from_date": since}
        added = [
            Edit(SCHEDULES, shared | {"weekday": day, "start": start, "end": end})
            for day in WEEKDAYS
            for start, end in self._shifts(day)
        ]
        return [*added, *(Edit(SCHEDULES, replaces=row) for row in self.stored if row.from_date == since)]
