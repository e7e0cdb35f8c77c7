"""Narrowing the lists of results and of missing days."""

import datetime as dt
from typing import Any

from django import forms
from django.db.models import Q, QuerySet

from compliance.models import StoredResult
from facilities.models import Facility, Line
from ledger.widgets import DayInput
from rulebook.catalog import CHECK_TITLES
from rulebook.dates import month_end
from rulebook.engine.results import Status

Stage = StoredResult.Stage
_ANY = ("", "All")


def judged_for(first: dt.date | None, last: dt.date | None) -> Q:
    """Results that end on these days, and the unfinished month and 12-month or yearly totals that hold the last day."""
    wanted = Q(end__gte=first) if first else Q()
    if last:
        month = last.replace(day=1)
        running = Q(stage=Stage.WINDOW, filed__lte=last) | Q(stage=Stage.MONTH, start=month, end=month_end(last))
        wanted &= Q(end__lte=last.replace(month=12, day=31)) & (Q(end__lte=last) | running)
    return wanted


class DaysFilter(forms.Form):
    first = forms.DateField(label="From", required=False, widget=DayInput)
    last = forms.DateField(label="To", required=False, widget=DayInput)

    line_label = "Line"
    line_fields: tuple[str, ...] = ("line",)

    def __init__(self, data: Any, *, facility: Facility) -> None:
        super().__init__(data)
        self.facility = facility
        names = {name for row in Line.current(facility).values_list(*self.line_fields) for name in row if name}
        choices = [_ANY, *((name, name) for name in sorted(names))]
        self.fields["line"] = forms.ChoiceField(label=self.line_label, required=False, choices=choices)
        self.order_fields(["first", "last", "line"])

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and last < first:
            self.add_error("last", "The last day is before the first.")


class ResultFilter(DaysFilter):
    check = forms.ChoiceField(required=False, choices=lambda: [_ANY, *CHECK_TITLES.items()])
    status = forms.ChoiceField(required=False, choices=[_ANY, *((each.value, each.title()) for each in Status)])
    search = forms.CharField(required=False, max_length=200)

    line_label, line_fields = "Line or device", ("line", "device")

    def rows(self) -> QuerySet[StoredResult]:
        """None at all where the filter is at fault."""
        if not self.is_valid():
            return StoredResult.everywhere.none()
        asked = self.cleaned_data
        exact = {"line": asked["line"], "check_name": asked["check"], "status": asked["status"]}
        rows = StoredResult.of(self.facility).filter(judged_for(asked["first"], asked["last"]))
        rows = rows.filter(**{field: value for field, value in exact.items() if value})
        if asked["search"]:
            rows = rows.filter(Q(group__icontains=asked["search"]) | Q(note__icontains=asked["search"]))
        return rows.defer("working").order_by("-end", "check_name", "line", "group", "start_time")
