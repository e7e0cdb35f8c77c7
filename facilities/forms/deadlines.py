from django import forms

from facilities.models.deadlines import Obligation
from ledger.fields import FieldColumn
from ledger.forms import RecordForm
from ledger.tables import EARLIEST, LATEST
from ledger.widgets import choice_field
from rulebook.rules.permit import deadlines
from rulebook.words import name_key


class CompletionForm(RecordForm):
    def field_for(self, column: FieldColumn) -> forms.Field:
        if column.name == "obligation":
            names = sorted(self.known.names("deadline").values(), key=str.casefold)
            help_text = "" if names else "Add the deadline first, on the calendar."
            return choice_field({name: name for name in names}, label=column.label, help_text=help_text)
        field = super().field_for(column)
        if column.name == "date":
            field.initial = self.facility.today()
        return field

    def clean(self) -> None:
        """A completion for a day on which nothing is due would serve nothing."""
        name, due = self.cleaned_data.get("obligation"), self.cleaned_data.get("due")
        if not name or not due or not EARLIEST <= due <= LATEST:
            return
        stored = Obligation.current(self.facility).values("name", "due", "every", "from_date", "until")
        versions = [deadlines.Obligation(**row) for row in stored if name_key(row["name"]) == name_key(name)]
        dates = [each.date for each in deadlines.timetable(versions, [], due).due_dates]
        if dates and due not in dates:
            nearest = min(dates, key=lambda date: abs(date - due))
            self.add_error("due", f"{name} is not due on that day. The nearest due date is {nearest}.")
