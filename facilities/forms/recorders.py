"""Choosing a recorder's file, and saying what its columns hold."""

from collections.abc import Sequence
from typing import Any

from django import forms

from ledger.files import MOST_BYTES
from ledger.widgets import choice_field
from readers.conventions import DATE_ORDER
from readers.recorder_rows import mapping_fault
from readers.recorders import LOCAL, OWN, STANDARD, TIME_ROLES, RecorderMapping, Recording
from rulebook.engine.monitoring.words import MEASURED, QUANTITIES

_CLOCKS = {LOCAL: "Local time, changing in summer", STANDARD: "Local standard time all year", "UTC+00:00": "UTC"}
_CLOCKS |= {clock: clock for clock in (f"UTC{hours:+03}:00" for hours in range(-12, 15) if hours)}


class UploadForm(forms.Form):
    file = forms.FileField(label="Recorder file", help_text="CSV, text or a workbook, as the recorder saved it.")

    def __init__(self, *arguments: Any, devices: Sequence[str], **options: Any) -> None:
        super().__init__(*arguments, **options)
        choices = {name: name for name in devices}
        self.fields["device"] = choice_field(choices, blank=len(devices) != 1, label="Control device")
        self.order_fields(["device"])

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > MOST_BYTES:
            raise forms.ValidationError(f"A file can be {MOST_BYTES >> 20} MB at most. Split it.")
        return self.cleaned_data["file"]


class MappingForm(forms.Form):
    degrees = choice_field(
        {"F": "°F", "C": "°C"}, label="Temperatures are in", required=False, help_text="A heading's own unit decides."
    )
    date_order = choice_field(
        DATE_ORDER.options,
        label="First in 03/04/2025",
        required=False,
        help_text="Left blank, the file's other dates decide, or else it is the month.",
    )
    keep_stored = forms.BooleanField(
        label="Where a time has another value already, keep that one and load the rest", required=False
    )
    reason = forms.CharField(label="Reason", required=False, max_length=2000, help_text="Needed for a closed month.")

    def __init__(
        self, *arguments: Any, recording: Recording, suggested: RecorderMapping, parameters: Sequence[str]
    ) -> None:
        super().__init__(*arguments)
        self.initial = vars(suggested).copy()
        self.recording = recording
        self.fields["clock"] = choice_field(
            {suggested.clock: suggested.clock} | _CLOCKS,
            blank=False,
            label="The recorder's clock shows",
            help_text="A time with its own UTC offset keeps it.",
        )
        if recording.sensors:
            label = f"Load only the rows whose {recording.channels[recording.sensor_place].heading} is"
            self.fields["sensor"] = choice_field(
                {name: name for name in recording.sensors[:500]}, label=label, required=False
            )
        roles = TIME_ROLES | {column: QUANTITIES[column].label for column in MEASURED}
        choices = [("", "Leave out"), *roles.items(), *((OWN + name, name) for name in parameters)]
        for place, channel in enumerate(recording.channels):
            self.fields[f"column_{place}"] = forms.ChoiceField(
                label=channel.heading,
                choices=choices,
                required=False,
                initial=suggested.roles.get(channel.key, ""),
                help_text=" · ".join(sample[:30] for sample in channel.samples[:2]),
            )

    @property
    def columns(self) -> list[forms.BoundField]:
        return [self[f"column_{place}"] for place in range(len(self.recording.channels))]

    def mapping(self) -> RecorderMapping:
        given = self.cleaned_data
        chosen = ((channel.key, given[f"column_{place}"]) for place, channel in enumerate(self.recording.channels))
        roles = {key: role for key, role in chosen if role}
        return RecorderMapping(roles, given["degrees"], given["clock"], given["date_order"], given.get("sensor", ""))

    def clean(self) -> None:
        if not self.errors and (fault := mapping_fault(self.recording, self.mapping())):
            raise forms.ValidationError(fault)
