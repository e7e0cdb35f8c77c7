"""Narrowing a table's list."""

from typing import Any

from django import forms
from django.db.models import Q, QuerySet

from facilities.models import Facility
from ledger.tables import Table
from ledger.validation import Context
from ledger.widgets import DayInput, SuggestInput
from readers.columns import Kind
from rulebook.words import name_key


def named_fields(table: Table) -> list[str]:
    """The table's own "line", "material" and "device" fields."""
    return [name for name, column in table.fields.items() if name in (column.refers_to, column.defines)]


class RecordFilter(forms.Form):
    first = forms.DateField(label="From", required=False, widget=DayInput)
    last = forms.DateField(label="To", required=False, widget=DayInput)
    search = forms.CharField(label="Search", required=False)
    history = forms.BooleanField(label="Show corrected and voided", required=False)

    def __init__(self, data: Any, *, facility: Facility, table: Table) -> None:
        super().__init__(data)
        self.facility, self.table = facility, table
        self._known = Context(facility)
        self._named = named_fields(table)
        if not table.date_field:
            del self.fields["first"], self.fields["last"]
        for name in self._named:
            names = SuggestInput(sorted(self._known.names(name).values()))
            self.fields[name] = forms.CharField(label=table.fields[name].label, required=False, widget=names)
        self.order_fields(["first", "last", *self._named])

    def rows(self) -> QuerySet[Any]:
        """None at all where the filter is at fault: a list that ignored a bad date would pass for a filtered one."""
        model, table = self.table.model, self.table
        if not self.is_valid():
            return model.everywhere.none()
        asked = self.cleaned_data
        rows = model.of(self.facility) if asked["history"] else model.current(self.facility)
        rows = table.within(rows, asked.get("first"), asked.get("last"), self.facility.zone)
        for name in self._named:
            if asked[name]:
                rows = rows.filter(**{name: self._known.names(name).get(name_key(asked[name]), asked[name])})
        if asked["search"]:
            texts = (name for name, column in table.fields.items() if column.kind in (Kind.TEXT, Kind.NAME))
            rows = rows.filter(Q(*((f"{name}__icontains", asked["search"]) for name in texts), _connector=Q.OR))
        return rows.order_by(*table.ordering)
