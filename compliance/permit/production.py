"""One page on which to log the hours and the parts of a day, and of each earlier day that lacks them."""

import datetime as dt
from decimal import Decimal
from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from compliance import wording
from compliance.engine.inputs import plant_of
from facilities.access import Access, FacilityRequest, facility_view
from facilities.models import Facility
from facilities.models.permits import Production
from facilities.pages import bound_form, form_page
from facilities.tables.permits import PRODUCTION
from ledger.errors import Invalid
from ledger.forms import JournalForm
from ledger.models import Record
from ledger.services import Edit
from ledger.widgets import DayInput, FigureField
from materials.models import Usage
from rulebook.engine.plant import Plant
from rulebook.rules.permit.pools import counting_on
from rulebook.rules.permit.production import production_on

_COLUMNS = ("hours", "units")
_LOOK_BACK = dt.timedelta(days=400)  # the longest window, and a month
_MOST_ROWS = 60


class Slot(NamedTuple):
    day: dt.date
    line: str


def needed(plant: Plant, slot: Slot) -> set[str]:
    """Which of the hours and the units the line's limits need for that day."""
    scopes = [scope for _, scope in counting_on(plant, slot.day, slot.line)]
    return {"hours" for scope in scopes if scope.window == "hour"} | {
        "units" for scope in scopes if scope.per == "unit"
    }


def lacking(facility: Facility, plant: Plant, today: dt.date) -> list[Slot]:
    """The days with usage whose production a limit needs, the latest first."""
    lines = [line.line for line in plant.lines_on(today) if needed(plant, Slot(today, line.line))]
    used = Usage.current(facility).filter(line__in=lines, date__gte=today - _LOOK_BACK).exclude(purpose="waste")
    slots = map(Slot._make, used.values_list("date", "line").distinct().order_by("-date", "line"))

    def lacks(slot: Slot) -> bool:
        row = production_on(plant, slot.line, slot.day)
        given = {"hours": row.hours or None, "units": row.units} if row else {}
        return any(given.get(column) is None for column in needed(plant, slot))

    return list(filter(lacks, slots))


class DayForm(forms.Form):
    date = forms.DateField(label="Day", required=False, widget=DayInput)


class ProductionForm(JournalForm):
    """Its rows travel with it, so that what is saved is what was shown."""

    slots = forms.JSONField(widget=forms.HiddenInput)

    def __init__(self, *arguments: Any, shown: list[Slot], **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.shown = self._sent_slots() if self.is_bound else shown
        self.initial["slots"] = [[day.isoformat(), line] for day, line in self.shown]
        stored = Production.current(self.facility).filter(date__in={slot.day for slot in self.shown})
        self.stored = {Slot(row.date, row.line): row for row in stored}
        self._edited: list[int] = []
        for index, slot in enumerate(self.shown):
            for column in _COLUMNS:
                label = f"{PRODUCTION.fields[column].label}, {slot.line}, {wording.days(slot.day, slot.day)}"
                self.fields[f"{column}-{index}"] = FigureField(
                    column,
                    label=label,
                    required=False,
                    initial=getattr(self.stored.get(slot), column, None),
                    widget=forms.TextInput({"inputmode": "decimal", "aria-label": label, "size": 6}),
                )

    def _sent_slots(self) -> list[Slot]:
        try:
            sent = self.fields["slots"].clean(self.data.get("slots"))
            return [Slot(dt.date.fromisoformat(day), str(line)) for day, line in sent]
        except (forms.ValidationError, TypeError, ValueError):
            return []

    @property
    def rows(self) -> list[tuple[Slot, list[forms.BoundField]]]:
        return [(slot, [self[f"{name}-{index}"] for name in _COLUMNS]) for index, slot in enumerate(self.shown)]

    def _typed(self, index: int) -> dict[str, Decimal | None]:
        return {column: self.cleaned_data[f"{column}-{index}"] for column in _COLUMNS}

    def clean(self) -> None:
        if self.errors:
            return
        self._edited = [
            index
            for index, slot in enumerate(self.shown)
            if any(value != getattr(self.stored.get(slot), name, None) for name, value in self._typed(index).items())
        ]
        if not self._edited:
            raise forms.ValidationError("Nothing was saved, since nothing was entered or changed.")

    def edits(self) -> list[Edit]:
        edits = []
        for index in self._edited:
            slot, typed = self.shown[index], self._typed(index)
            blank = all(value is None for value in typed.values())
            values = None if blank else {"date": slot.day, "line": slot.line, **typed}
            edits.append(Edit(PRODUCTION, values, self.stored.get(slot)))
        return edits

    def save(self) -> list[Record] | None:
        """Filling in a blank needs no reason. Changing a figure does."""
        if self.is_valid() and not self.cleaned_data["reason"]:
            earlier = [(self.stored.get(self.shown[index]), self._typed(index)) for index in self._edited]
            kept = (
                getattr(row, name) in (None, value) for row, typed in earlier if row for name, value in typed.items()
            )
            if any(row for row, _ in earlier) and all(kept):
                self.cleaned_data["reason"] = "A blank figure was filled in."
        return super().save()

    def show_refusal(self, error: Invalid) -> None:
        if self._edited:
            row = self._edited[error.index]
            error.errors = {f"{name}-{row}" if name in _COLUMNS else name: text for name, text in error.errors.items()}
        super().show_refusal(error)


@facility_view(Access.RECORD)
@form_page
def production(request: FacilityRequest) -> HttpResponse:
    facility, today = request.facility, request.facility.today()
    plant, asked = plant_of(facility), DayForm(request.GET)
    day = min((asked.is_valid() and asked.cleaned_data["date"]) or today, today)
    retired = facility.retired("line")
    lines = sorted(
        (line.line for line in plant.lines_on(day) if retired.get(line.line, dt.date.max) > day), key=str.lower
    )
    earlier = [slot for slot in lacking(facility, plant, today) if slot.day != day]
    form = bound_form(request, ProductionForm, shown=[*(Slot(day, line) for line in lines), *earlier[:_MOST_ROWS]])
    if form.is_bound and (saved := form.save()):
        messages.success(request, f"Production saved for {wording.counted(len(saved), 'line-day')}.")
        return redirect(request.get_full_path())
    rows = [(slot, fields, needed(plant, slot)) for slot, fields in form.rows]
    page = {
        "form": form,
        "day": day,
        "picker": asked if asked.errors else DayForm(initial={"date": day}),
        "groups": [
            (wording.days(day, day), False, [row for row in rows if row[0].day == day]),
            ("Other days that a limit is waiting for", True, [row for row in rows if row[0].day != day]),
        ],
        "more": max(len(earlier) - _MOST_ROWS, 0),
    }
    return render(request, "permit/production.html", page)
