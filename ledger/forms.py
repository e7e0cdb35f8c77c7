"""The form for a row of any table. A table that needs more names a subclass as its `form`."""

from __future__ import annotations

import uuid
from collections.abc import Collection
from typing import TYPE_CHECKING, Any

from django import forms
from django.utils.choices import CallableChoiceIterator

from ledger import services
from ledger.actors import Actor
from ledger.errors import Conflict, Invalid
from ledger.fields import ATTACHMENT, FieldColumn
from ledger.models import Record
from ledger.services import Edit
from ledger.tables import Table, Values
from ledger.validation import Context
from ledger.widgets import DayInput, FigureField, MomentInput, SuggestInput, choice_field, yes_no_field
from readers.columns import Kind

if TYPE_CHECKING:
    from facilities.models import Facility

_RETIRABLE = ("line", "material", "device")


def _new_key() -> str:
    return uuid.uuid4().hex


class JournalForm(forms.Form):
    """Writes its `edits` once, however often it is sent, and shows a refusal at the field that caused it."""

    page_template = "ledger/record_form.html"

    key = forms.RegexField(r"^[\w-]{8,64}$", widget=forms.HiddenInput, initial=_new_key)
    reason = forms.CharField(label="Reason for the change", required=False, max_length=2000)

    def __init__(self, *arguments: Any, facility: Facility, actor: Actor, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.facility = facility
        self.actor = actor

    def edits(self) -> list[Edit]:
        raise NotImplementedError

    def save(self) -> list[Record] | None:
        """The rows written, or None with the form's errors set."""
        if not self.is_valid():
            return None
        reason, key = self.cleaned_data["reason"], self.cleaned_data["key"]
        try:
            return services.write(facility=self.facility, actor=self.actor, edits=self.edits(), reason=reason, key=key)
        except Invalid as error:
            self.show_refusal(error)
            return None

    def show_refusal(self, error: Invalid) -> None:
        for field, message in error.errors.items():
            self.add_error(field if field in self.fields and not self[field].is_hidden else None, message)
        if isinstance(error, Conflict):
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data[self.add_prefix("key")] = _new_key()

    @property
    def asks_reason(self) -> bool:
        """A new row needs a reason only where the journal asks for one, as in a closed month."""
        return self.fields["reason"].required or bool(self["reason"].errors or self["reason"].value())


class RecordForm(JournalForm):
    """Adds a row, or corrects `record`. A column that has no field here keeps its value through a correction."""

    def __init__(self, *arguments: Any, table: Table, record: Record | None = None, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.table = table
        self.record = record
        self.known = Context(self.facility)
        self.fields["reason"].required = record is not None
        self.fields = {name: self.field_for(column) for name, column in table.fields.items()} | self.fields
        if record:
            self.initial = table.values_of(record)
        for name, column in table.fields.items():
            if column.refers_to == ATTACHMENT and self.initial.pop(name, None) and record:
                self.fields[name].help_text = "The attached file stays unless you choose another."

    def field_for(self, column: FieldColumn) -> forms.Field:
        options = {
            "label": column.label,
            "required": column.required,
            "help_text": column.help,
            "initial": column.default,
        }
        match column.kind:
            case Kind.KEYWORD:
                return choice_field(column.choices, blank=column.default is None, **options)
            case Kind.NUMBER | Kind.PERCENT:
                return FigureField(column.name, **options)
            case Kind.DATE:
                return forms.DateField(widget=DayInput, **options)
            case Kind.TIME:
                return forms.DateTimeField(widget=MomentInput, **options)
            case Kind.YES_NO:
                return yes_no_field(**options)
        if column.refers_to == ATTACHMENT:
            return forms.FileField(**options)
        return forms.CharField(widget=self._text_widget(column), **options)

    def _text_widget(self, column: FieldColumn) -> forms.Widget:
        """The names on offer are looked up when the widget is drawn, which spares a save the queries."""
        kind = column.refers_to or column.defines
        if column.refers_to not in ("", "material") and not column.many:  # materials are too many for a list
            choices = CallableChoiceIterator(lambda: [("", "—"), *((name, name) for name in self.offered(kind))])
            return forms.Select(choices=choices)
        if kind:
            return SuggestInput(lambda: self.offered(kind))
        return forms.Textarea({"rows": 2}) if column.max_length > FieldColumn.max_length else forms.TextInput()

    def offered(self, kind: str) -> Collection[str]:
        """The names of this kind to choose from. A correction may need a retired one."""
        retired = self.facility.retired(kind) if kind in _RETIRABLE and not self.record else ()
        return sorted((name for name in self.known.names(kind).values() if name not in retired), key=str.casefold)

    def values(self) -> Values:
        kept = self.table.values_of(self.record) if self.record else {}
        return kept | {
            name: self.cleaned_data[name]
            for name, column in self.table.fields.items()
            if name in self.cleaned_data and (self.cleaned_data[name] or column.refers_to != ATTACHMENT)
        }

    def edits(self) -> list[Edit]:
        return [Edit(self.table, self.values(), self.record)]


class VoidForm(JournalForm):
    reason = forms.CharField(label="Reason for voiding it", max_length=2000)

    def __init__(self, *arguments: Any, table: Table, record: Record, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._void = Edit(table, replaces=record)

    def edits(self) -> list[Edit]:
        return [self._void]
