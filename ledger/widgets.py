"""Form fields and widgets that take values as people type them."""

from collections.abc import Callable, Collection, Mapping
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from ledger.fields import as_given
from readers.figures import read_figure
from readers.problems import Unreadable


class DayInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


class MomentInput(forms.DateTimeInput):
    input_type = "datetime-local"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__({"step": "any", **(attrs or {})}, format="%Y-%m-%dT%H:%M:%S")


class SuggestInput(forms.TextInput):
    """Free text with a list to pick from. It draws hundreds of choices far faster than a Select does.

    A function in place of the list is called only if the field is drawn.
    """

    def __init__(self, suggestions: Collection[str] | Callable[[], Collection[str]]) -> None:
        super().__init__({"autocomplete": "off"})
        self.suggestions = suggestions

    def render(self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None) -> SafeString:
        box = super().render(name, value, {**(attrs or {}), "list": f"{name}-suggestions"}, renderer)
        texts = self.suggestions() if callable(self.suggestions) else self.suggestions
        options = format_html_join("", '<option value="{}"></option>', ((text,) for text in texts))
        return format_html('{}<datalist id="{}-suggestions">{}</datalist>', box, name, options)


class FigureField(forms.Field):
    """A number for a named column: `2 1/2`, `33.5%`, `340 g/L` or a range, converted to the column's unit."""

    def __init__(self, column: str, **options: Any) -> None:
        super().__init__(**options)
        self.column = column

    def prepare_value(self, value: Any) -> Any:
        return as_given(value) if isinstance(value, Decimal) else value

    def to_python(self, value: Any) -> Decimal | None:
        if not (text := str(value or "").strip()):
            return None
        try:
            return read_figure(text, self.column)
        except Unreadable as error:
            raise forms.ValidationError(f"{error}.") from error


def choice_field(choices: Mapping[str, str], *, blank: bool = True, **options: Any) -> forms.ChoiceField:
    return forms.ChoiceField(choices=[*([("", "—")] if blank else []), *choices.items()], **options)


def yes_no_field(**options: Any) -> forms.NullBooleanField:
    select = forms.NullBooleanSelect()
    select.choices = [("unknown", "—"), ("true", "Yes"), ("false", "No")]
    return forms.NullBooleanField(widget=select, **options)
