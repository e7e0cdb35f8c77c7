"""The permit itself, and the conditions that are no limit on usage."""

import datetime as dt
from typing import Any

from django import forms

from facilities.forms.permits import lines_field
from facilities.models.deadlines import Completion, Obligation
from facilities.models.devices import Device
from facilities.models.permits import LinePermit
from facilities.tables.deadlines import OBLIGATIONS
from facilities.tables.devices import DEVICES
from facilities.tables.permits import LINE_PERMITS
from ledger.forms import RecordForm
from ledger.models import Record
from ledger.services import Edit
from ledger.tables import Values
from ledger.widgets import DayInput, SuggestInput, choice_field
from rulebook.dates import start_of
from rulebook.engine.monitoring.words import EQUIPMENT_TYPES, QUANTITIES
from rulebook.rules.permit.records import names_in
from rulebook.words import name_key


def renewal_name(permit: str) -> str:
    """The name of the deadline by which the application to renew it is due."""
    return f"Renew permit {permit}"


class _ReasonGiven(RecordForm):
    """Adding one row may correct another. The form then says why, since the person is only adding something."""

    own_reason = ""

    def save(self) -> list[Record] | None:
        if self.is_valid() and not self.cleaned_data["reason"] and any(edit.replaces for edit in self.edits()):
            self.cleaned_data["reason"] = self.own_reason
        return super().save()


class PermitForm(_ReasonGiven):
    """The renewal goes on the calendar as a deadline, and each ticked line is put under the permit."""

    own_reason = "The permit was entered."

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        renewal = self._renewal(self.initial.get("permit", "")) if self.record else None
        self.fields["renewal"] = forms.DateField(
            label="Renewal application due",
            required=False,
            widget=DayInput,
            initial=renewal and renewal.due,
            help_text="Often 6 months before it expires. It goes on the calendar.",
        )
        named = set(LinePermit.current(self.facility).values_list("line", flat=True))
        if others := [line for line in self.offered("line") if line not in named]:
            self.fields["lines"] = lines_field(others, "Tick those that it covers. These have no permit on record yet.")
        self.order_fields(["permit", "description", "issued", "expires", "renewal"])

    def _renewal(self, permit: str) -> Obligation | None:
        rows = Obligation.current(self.facility).filter(name__iexact=renewal_name(permit))
        return max(rows, key=start_of, default=None)

    def clean(self) -> None:
        due, expires = self.cleaned_data.get("renewal"), self.cleaned_data.get("expires")
        if due and expires and due > expires:
            self.add_error("renewal", "That is after the permit expires.")

    def edits(self) -> list[Edit]:
        typed = self.cleaned_data
        lines = [Edit(LINE_PERMITS, {"line": line, "permit": typed["permit"]}) for line in typed.get("lines", ())]
        return [*super().edits(), *lines, *self._renewal_edits()]

    def _renewal_edits(self) -> list[Edit]:
        typed, earlier = self.cleaned_data, self._renewal(self.cleaned_data["permit"])
        if not typed["renewal"] or (earlier and earlier.due == typed["renewal"]):
            return []
        values = {"name": renewal_name(typed["permit"]), "due": typed["renewal"], "owner": typed["owner"]}
        if earlier is None:
            return [Edit(OBLIGATIONS, values)]
        done = Completion.current(self.facility).filter(obligation=earlier.name, date__gte=start_of(earlier)).exists()
        if done and typed["renewal"] > earlier.due:  # the next term: the last renewal keeps its result
            return [Edit(OBLIGATIONS, values | {"from_date": earlier.due + dt.timedelta(days=1)})]
        return [Edit(OBLIGATIONS, OBLIGATIONS.values_of(earlier) | values, earlier)]


class TextConditionForm(RecordForm):
    page_template = "permit/condition_form.html"
    kind = "text"

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["from_date"].initial = self.known.today.replace(month=1, day=1)
        self.fields["from_date"].help_text = "Each year from this one on needs an attestation."
        self.order_fields(["citation", "name"])


class AttestationForm(RecordForm):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["date"].initial = self.known.today
        self.fields["attested_by"].initial = self.actor.name


def _device_versions(form: RecordForm, name: str) -> list[Device]:
    return sorted(
        (row for row in Device.current(form.facility) if name_key(row.device) == name_key(name)), key=start_of
    )


class RequiredControlForm(_ReasonGiven):
    """Makes a control device required from a date, keeping what is on record about the device itself."""

    own_reason = "The permit's condition on the device was entered."
    _ASKED = ("citation", "device", "min_capture_pct", "min_destruction_pct", "min_overall_pct", "from_date", "until")

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields = {name: self.fields[name] for name in (*self._ASKED, "owner", "key", "reason")}
        self.fields["device"].help_text = "Name it as the set-up of each line that vents to it does."

    def edits(self) -> list[Edit]:
        values: Values = self.values() | {"required": True}
        since = values["from_date"] or dt.date.min
        versions = _device_versions(self, values["device"])
        kept = next((row for row in reversed(versions) if start_of(row) <= since), versions[0] if versions else None)
        if kept is None:
            return [Edit(self.table, values)]
        return [Edit(self.table, self.table.values_of(kept) | values, kept if start_of(kept) == since else None)]


class EquipmentForm(_ReasonGiven):
    """A floor or ceiling on a reading, together with the oven or filter that it is read from."""

    own_reason = "The permit's condition on the equipment was entered."

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.fields["device"].label = "Equipment"
        self.fields["device"].help_text = "Pick one, or name a new one."
        self.fields["citation"].label = "Permit condition"
        self.fields["citation"].help_text = "Its number in the permit."
        self.fields["parameter"].label = "What is read"
        self.fields["parameter"].widget = SuggestInput([*(each.label for each in QUANTITIES.values()), "Pressure drop"])
        self.fields["type"] = choice_field(
            EQUIPMENT_TYPES, label="It is a", required=False, help_text="Leave blank for a control device on record."
        )
        help_text = "For an oven or filter: the lines that it serves. Tick none for a burn-off oven."
        self.fields["lines"] = lines_field(list(self.offered("line")), help_text)
        first = ["citation", "device", "type", "lines", "parameter", "floor", "ceiling", "unit", "holds_for", "every"]
        self.order_fields(first)

    def clean(self) -> None:
        name = self.cleaned_data.get("device")
        if name and not self.cleaned_data.get("type") and name_key(name) not in self.known.names("device"):
            self.add_error("type", f"{name} is new. Say what it is, or first add it under Control devices.")

    def edits(self) -> list[Edit]:
        typed = self.cleaned_data
        described = {"device": typed["device"], "type": typed["type"], "lines": "; ".join(typed["lines"])}
        versions = _device_versions(self, typed["device"])
        if not versions:
            return [*super().edits(), *([Edit(DEVICES, described)] if typed["type"] or typed["lines"] else [])]
        latest = versions[-1]
        if set(typed["lines"]) <= set(names_in(latest.lines)):
            return super().edits()
        lines = "; ".join([*names_in(latest.lines), *typed["lines"]])
        return [*super().edits(), Edit(DEVICES, DEVICES.values_of(latest) | {"lines": lines}, latest)]
