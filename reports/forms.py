from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.html import format_html

from facilities.tables.facility import PROFILE
from ledger.forms import JournalForm
from ledger.services import Edit
from ledger.widgets import DayInput
from reports.kinds import Kind
from reports.pdf.document import USUAL_CERTIFICATION


class PeriodForm(forms.Form):
    start = forms.DateField(label="First day", widget=DayInput)
    end = forms.DateField(label="Last day", widget=DayInput)


class ReportForm(PeriodForm):
    def __init__(self, *arguments: Any, kinds: Sequence[Kind], **options: Any) -> None:
        super().__init__(*arguments, **options)
        choices = [
            (kind.key, format_html("<strong>{}</strong><small>{}</small>", kind.title, kind.help)) for kind in kinds
        ]
        self.fields["kind"] = forms.ChoiceField(label="Report", choices=choices, widget=forms.RadioSelect)


class IssueForm(forms.Form):
    reason = forms.CharField(label="Reason for the revision", required=False, widget=forms.Textarea({"rows": 2}))
    confirmed = forms.BooleanField(error_messages={"required": "Check the box to confirm that you want to issue it."})

    def clean(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if name != "confirmed"}


class CertificationForm(JournalForm):
    """The part of the facility's settings that its reports print."""

    permit_number = forms.CharField(label="Permit number", required=False)
    address = forms.CharField(label="Address", required=False)
    responsible_official = forms.CharField(label="Responsible official", required=False, help_text="Name and title.")
    certification = forms.CharField(
        label="Certification wording",
        required=False,
        widget=forms.Textarea({"rows": 5}),
        help_text="Use the words that your permit or agency asks for. Leave blank for the usual wording.",
    )

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.profile = self.facility.profile()
        self.initial = {"certification": USUAL_CERTIFICATION} | PROFILE.values_of(self.profile)

    def clean_reason(self) -> str:
        return self.cleaned_data["reason"] or "Changed what the reports print"

    def edits(self) -> list[Edit]:
        changes = {name: value for name, value in self.cleaned_data.items() if name in PROFILE.fields}
        return [Edit(PROFILE, PROFILE.values_of(self.profile) | changes, self.profile)]
