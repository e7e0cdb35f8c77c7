from django import forms

from compliance.models import Subscription


class AlertsForm(forms.Form):
    mail = forms.ChoiceField(label="Email me alerts", choices=Subscription.Mail.choices, widget=forms.RadioSelect)
    percent = forms.IntegerField(
        label="Warn at this share of a cap (%)",
        min_value=1,
        max_value=100,
        help_text="For everyone at this facility: permit limits, exemption caps and a rule's threshold.",
    )


class ReadForm(forms.Form):
    through = forms.IntegerField(min_value=1, max_value=2**62)
