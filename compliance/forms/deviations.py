from typing import Any

from django import forms

from compliance.deviations.explaining import REASON, explanation
from compliance.deviations.listing import Deviation, Said, State, deviations_in
from compliance.wording import Judged
from facilities.models import Facility
from ledger.forms import JournalForm
from ledger.models import Record
from ledger.services import Edit
from ledger.widgets import DayInput, choice_field

_STATES: dict[str, str] = {State.UNEXPLAINED: "To explain", State.EXPLAINED: "Explained", State.WITHDRAWN: "Withdrawn"}


class DeviationFilter(forms.Form):
    first = forms.DateField(label="From", required=False, widget=DayInput)
    last = forms.DateField(label="To", required=False, widget=DayInput)
    state = choice_field(
        {"": "All", "open": "To explain, or still going on", **_STATES}, blank=False, label="State", required=False
    )
    search = forms.CharField(label="Search", required=False)

    def period(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in ("first", "last") if self.cleaned_data[name]}

    def deviations(self, facility: Facility) -> list[Deviation]:
        """The latest first, and none where the filter is at fault."""
        if not self.is_valid():
            return []
        state, search = self.cleaned_data["state"], self.cleaned_data["search"].casefold()
        return [
            each
            for each in reversed(deviations_in(facility, **self.period()))
            if (state in ("", each.state) or (state == "open" and (each.ongoing or each.state is State.UNEXPLAINED)))
            and search in " ".join((each.label, each.title, each.line, each.group, each.cause, each.action)).casefold()
        ]


class ExplanationForm(JournalForm):
    """`row` is the latest row of a deviation that was entered by hand, which holds its own explanation."""

    cause = forms.CharField(label="Cause", widget=forms.Textarea({"rows": 3}))
    action = forms.CharField(label="Corrective action", widget=forms.Textarea({"rows": 3}))

    def __init__(
        self, *arguments: Any, deviation: Judged, row: Record | None = None, said: Said | None = None, **options: Any
    ) -> None:
        super().__init__(*arguments, initial=(said or Said())._asdict(), **options)
        self.deviation, self.row = deviation, row

    def clean_reason(self) -> str:
        return REASON if self.row else ""

    def edits(self) -> list[Edit]:
        cause, action = self.cleaned_data["cause"], self.cleaned_data["action"]
        return [explanation(self.deviation, self.row, cause=cause, action=action)]
