"""Asks which of two figures of a material is right."""

from decimal import Decimal
from typing import Any

from django import forms

from ledger.forms import RecordForm
from rulebook.chemistry.disagreements import ANSWERS, Disagreement

_SUBJECT = ("material", "about", "entered", "other")


class FigureChoiceForm(RecordForm):
    """Reached from a material's notice, it already knows the two figures, and asks only which and why."""

    page_template = "facilities/figure_choice.html"

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.disagreement = None
        try:
            material, about, entered, other = (self.initial[name] for name in _SUBJECT)
            asked = Disagreement(material, about, Decimal(entered), Decimal(other))
            choices = [(key, side[0].upper() + side[1:]) for key, side in zip(ANSWERS, asked.sides, strict=True)]
        except (KeyError, ArithmeticError):
            return
        self.disagreement = asked
        self.fields["right"] = forms.ChoiceField(label="Which is right?", choices=choices, widget=forms.RadioSelect)
        for name in _SUBJECT:
            self.fields[name].widget = forms.HiddenInput()
